"""Theorems 9 and 10, tuned: optimal tours on a line in O(n²) time and O(n log n) memory."""

from bisect import bisect_left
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
# A speed this many times below the top speed has lost three digits to cancellation.
_MOST_FUSED_SLOWDOWN = 1000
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


def _fused_speeds(line: Floats, f: CostFunction) -> tuple[Floats, int]:
    """The `speeds` from which `relax` works out a LinearSpeed itself, and the least span they serve.

    That halves the time, but rounds differently from f. Near a standstill rounding decides between
    finite and infinite, so the short spans, which carry the most, are left to f.
    """
    n = line.shape[1] - 2
    if type(f) is not LinearSpeed:
        return np.empty((2, 0)), n
    below, above = line[1, :-1] + line[2, :-1], line[3, :-1] + line[4, :-1]

    def far_from_standstill(span: int) -> bool:
        heaviest = (below[: n - span] + above[span + 1 :]).max()
        return bool(f(heaviest) < _MOST_FUSED_SLOWDOWN * f(0))

    with np.errstate(all="ignore"):
        speeds = (f.v_max - f.v_min) * (np.stack([below, above]) / f.capacity)
    speeds[0] = f.v_max - speeds[0]
    least_span = (
        0 if far_from_standstill(0) else bisect_left(range(n), True, key=far_from_standstill)
    )
    return speeds, least_span


class _Line:
    """The DP over sorted cities, run forward from the whole line; see `path_kernel`."""

    def __init__(
        self, x: Floats, w: Floats, f: CostFunction, advance: Callable[[int], None]
    ) -> None:
        self.n, self.x, self.f, self.advance = len(x), x, f, advance
        self.line = pack_line(x, w)
        self.speeds, self.least_fused_span = _fused_speeds(self.line, f)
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
        while span > last_span:
            if span > self.least_fused_span:
                stop, block = max(last_span, self.least_fused_span), max(_FUSED_BLOCK, self.n)
                reached, rates = span_within(self.n, p, q, span, stop, block), None
            else:
                reached = span_within(self.n, p, q, span, last_span, len(self.loads))
                used = fill_loads(self.line, p, q, span, reached, self.loads)
                rates = evaluate(self.f, self.loads[:used])
            for state in states:
                used = relax(state, self.line, p, q, span, reached, rates, self.speeds, choices)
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
