"""Theorems 9 and 10, tuned: optimal tours on a line in O(n²) time and O(n log n) memory."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from ..model.checks import Floats, Ints, starts_to_try
from ..model.costs import CostFunction, LinearSpeed
from ..model.instances import PathInstance, require
from ..model.loads import evaluate, require_monotone
from ..model.progress import progress
from ..model.tours import Tour, costed, leg_cost
from .path_kernel import Choices, count_cells, fill_loads, pack_line, relax, span_within, walk_back
from .path_table import LEFT

# f is evaluated on this many loads at a time: enough to hide Python, few enough to stay in cache.
_BLOCK = 1 << 15
_FUSED_BLOCK = 1 << 24
# Choices are recorded for at most this many cells; longer stretches are cut at checkpoints.
_MOST_RECORDED = 1 << 18
_CHECKPOINTS = 12

Target = tuple[int, int, int]


@dataclass(frozen=True)
class FreeStartTour(Tour):
    """The best tour from any start. `cost_by_start[t]` is the optimum from city t."""

    cost_by_start: list[float] = field(repr=False)


def solve_path(instance: PathInstance, f: CostFunction, start: int | None = 0) -> Tour:
    """An optimal tour of cities on a line, for monotone f. O(n²), also with a free start.

    With `start=None` the result also has `.cost_by_start`, the optimum from every city.

    >>> from wtsp_kit import Affine
    >>> line = PathInstance([0, 1, 3, 7], [4, 9, 1, 2])
    >>> solve_path(line, Affine(1, 1))
    Tour(order=[0, 3, 2, 1], cost=40.0)
    >>> solve_path(line, Affine(1, 1), start=None).cost_by_start
    [40.0, 38.0, 64.0, 100.0]
    """
    n = require(instance, PathInstance, "solve_path").n
    starts_to_try(start, n)
    require_monotone(f, instance.weights, start, "solve_path")
    cities = np.argsort(instance.positions, kind="stable")
    rank = np.empty(n, dtype=np.int64)
    rank[cities] = np.arange(n)
    home = n // 2 if start is None else int(rank[start])
    cells = (home + 1) * (n - home) + (n * n // 2 if start is None else 0)
    with progress("solve_path", cells) as advance:
        line = _Line(instance.positions[cities], instance.weights[cities], f, advance)
        if start is not None:
            return costed(instance, cities[line.order_from(home)], f)
        optima = line.optimum_of_every_start()
        tour = costed(instance, cities[line.order_from(int(optima.argmin()))], f)
        return FreeStartTour(tour.order, tour.cost, optima[rank].tolist())


class _Line:
    """The DP over sorted cities, run forward from the whole line; see `path_kernel`."""

    def __init__(
        self, x: Floats, w: Floats, f: CostFunction, advance: Callable[[int], None]
    ) -> None:
        self.n, self.x, self.f, self.advance = len(x), x, f, advance
        self.line = pack_line(x, w)
        self.loads = np.empty(max(_BLOCK, self.n))
        self.empty_rate = float(evaluate(f, np.zeros(1))[0])

    def order_from(self, home: int) -> Ints:
        first_legs = (float(self.x[home] - self.x[0]), float(self.x[-1] - self.x[home]))
        state = self._whole_line(*(leg_cost(self.empty_rate, leg) for leg in first_legs))
        order = np.full(self.n, home)
        self._trace(state, self.n - 1, (home, home, LEFT), order)
        return order

    def optimum_of_every_start(self) -> Floats:
        left_first, right_first = self._whole_line(0, np.inf), self._whole_line(np.inf, 0)
        self._sweep([left_first, right_first], self.n - 1, 0, self.n - 1, 0)
        lengths = np.stack([self.x - self.x[0], self.x[-1] - self.x])
        first_legs = np.where(lengths > 0, self.empty_rate, 0) * lengths
        return np.minimum(first_legs[0] + left_first[0], first_legs[1] + right_first[0])

    def _whole_line(self, at_left: float, at_right: float) -> Floats:
        state = np.full((2, self.n), np.inf)
        state[0, -1], state[1, 0] = at_left, at_right
        return state

    def _sweep(
        self,
        states: list[Floats],
        p: int,
        q: int,
        span: int,
        last_span: int,
        choices: Choices | None = None,
    ) -> None:
        """`relax`, a block at a time. Back in Python after each, so an interrupt is heard."""
        f, rates, speed, block = self.f, None, (0.0, 0.0, 0.0), len(self.loads)
        if fused := type(f) is LinearSpeed:
            speed, block = (f.v_max, f.v_min, f.capacity), max(_FUSED_BLOCK, self.n)
        while span > last_span:
            reached = span_within(self.n, p, q, span, last_span, block)
            if not fused:
                used = fill_loads(self.line, p, q, span, reached, self.loads)
                rates = evaluate(f, self.loads[:used])
            for state in states:
                used = relax(state, self.line, p, q, span, reached, rates, speed, choices)
            self.advance(used)
            span, choices = reached, None if choices is None else choices[used:]

    def _trace(self, state: Floats, span: int, target: Target, order: Ints) -> Target:
        """Write into `order` the best way from `state` to `target`; return where that way begins.

        Choices for the whole table would not fit in memory. So a long stretch is run once, keeping
        checkpoints, and then again piece by piece from the back, when the piece's end is known and
        only the narrow cone of intervals around it is needed.
        """
        p, q, side = target
        cells = count_cells(self.n, p, q, span, q - p)
        if cells <= max(_MOST_RECORDED, 8 * (span - (q - p))):
            choices = np.empty(cells, dtype=np.uint8)
            self._sweep([state], p, q, span, q - p, choices)
            return walk_back(choices, p, q, side, span, order)
        stride = -(-(span - (q - p)) // _CHECKPOINTS)
        checkpoints = [(span, state)]
        for stop in range(span - stride, q - p, -stride):
            state = state.copy()
            self._sweep([state], p, q, stop + stride, stop)
            checkpoints.append((stop, state))
        while checkpoints:
            span, state = checkpoints.pop()
            target = self._trace(state, span, target, order)
        return target
