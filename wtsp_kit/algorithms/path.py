"""Theorems 9 and 10, tuned: optimal tours on a line in O(n²) time and O(n log n) memory.

This fills lesson 04's table h, which `path_forward.py` spells out; read that first. Number all
cities from left to right. Some optimal tour *shrinks* onto its start, `home`: the cities that wait,
together with home, always form an interval i..j, and it collects one end at a time (Lemma 7′).
The *entry* h(i, j, side) is the least cost so far of arriving at that end of i..j. An interval's
*rate* is f of the weight outside it, its *span* is j - i, and those of one span form a *diagonal*.
Each diagonal follows from the one before, from the whole line down to h(home, home), the optimum.

Four things make it fast and small:

1. Only the current diagonal is kept.
2. To reach one entry, the *goal*, of the interval p..q, we need only the intervals that contain p..q.
3. The traceback needs the *choice* made at each entry, and all n² of them would not fit. So we keep
   a few diagonals as *checkpoints*, and work out the choices again, one stretch at a time.
4. Compiled code cannot call a Python f. So it lists the loads of a *block* of intervals, f prices
   them in one call, and compiled code goes on. A LinearSpeed (lesson 06) is *fused*: its rate is
   1 / speed, where the speed falls linearly with the load, and the loop works that out itself.
"""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..model.checks import Floats, Ints, starts_to_try
from ..model.costs import CostFunction, LinearSpeed
from ..model.instances import PathInstance, require
from ..model.jit import as_python, worth_compiling
from ..model.loads import EndSums, end_sums, evaluate, require_monotone
from ..model.progress import progress
from ..model.tours import Tour, costed, leg_cost
from .path_kernel import Choices, Speeds, count_cells, fill_loads, relax, span_within, walk_back
from .path_table import LEFT, RIGHT, Key

# f is evaluated on this many loads at a time: enough to hide Python, few enough to stay in cache.
_BLOCK = 1 << 15
# A fused block stores nothing. It ends only so that progress shows, and an interrupt is heard.
_FUSED_BLOCK = 1 << 24
# A fused speed is a difference. This many times below the top speed, it has lost three digits.
_MOST_FUSED_SLOWDOWN = 1000
# Choices take a byte an interval. A stretch with more than this is cut up, unless it is narrow.
_MOST_RECORDED = 1 << 18
# Cutting d diagonals into c stretches stores c of them, and leaves about d²/2c intervals to redo.
# Any c ≥ 2 is right. With 12 the redoing is a small part of the work, so more would gain little.
_CHECKPOINTS = 12


@dataclass(frozen=True)
class FreeStartTour(Tour):
    """The best tour from any start. `cost_by_start[t]` is the optimum from city t."""

    cost_by_start: list[float] = field(repr=False)


def solve_path(instance: PathInstance, f: CostFunction, start: int | None = 0) -> Tour:
    """An optimal tour of cities on a line.

    Args:
        instance: a PathInstance.
        f: a monotone function of the load. One that takes numpy arrays is much faster.
        start: the city where the tour begins and ends, or None for the best of all.

    Returns: a Tour, with `.order` and `.cost`. With `start=None` it also has `.cost_by_start`,
        the optimum from every city.
    Guarantee: no tour from that start costs less. An f that is seen to decrease is refused.
    Time: O(n²), also with a free start, and O(n log n) memory.
    Source: Section 4.2, Theorems 9 and 10. The free start in O(n²) is lesson 04's Theorem 10′.

    >>> from wtsp_kit import Affine
    >>> line = PathInstance([0, 1, 3, 7], [4, 9, 1, 2])
    >>> solve_path(line, Affine(1, 1))
    Tour(order=[0, 3, 2, 1], cost=40.0)
    >>> solve_path(line, Affine(1, 1), start=None).cost_by_start
    [40.0, 38.0, 64.0, 100.0]
    """
    n = require(instance, PathInstance, "solve_path").n
    starts_to_try(start, n)  # refuses a start that is no city
    require_monotone(f, instance.weights, start, "solve_path")
    cities = np.argsort(instance.positions, kind="stable")  # from left to right
    rank = np.empty(n, dtype=np.int64)  # the reverse: each city's place in that order
    rank[cities] = np.arange(n)
    work = _intervals_to_visit(n, None if start is None else int(rank[start]))
    with progress("solve_path", work) as advance, np.errstate(over="ignore"):
        table = _LeanTable(instance.positions[cities], instance.weights[cities], f, advance)
        if start is not None:
            return costed(instance, cities[table.order_from(int(rank[start]))], f)
        optima = table.optimum_of_every_start()
        tour = costed(instance, cities[table.order_from(int(optima.argmin()))], f)
        return FreeStartTour(tour.order, tour.cost, optima[rank].tolist())


def _intervals_to_visit(n: int, home: int | None) -> int:
    """An estimate for the progress bar. A free start visits all, and then one start's again."""
    if home is None:
        return n * n // 2 + _intervals_to_visit(n, n // 2)
    return (home + 1) * (n - home)


class _LeanTable:
    """The table h for cities at sorted `x` that weigh `w`, of which one diagonal exists at a time.

    `advance` is told how many intervals have been visited.
    """

    def __init__(
        self, x: Floats, w: Floats, f: CostFunction, advance: Callable[[int], None]
    ) -> None:
        self.n = len(x)
        self.x = x
        self.f = f
        self.advance = advance
        self.padded_x = np.concatenate([x[:1], x, x[-1:]])
        self.sums = end_sums(w)
        self.speeds, self.least_fused_span = _fused_speeds(self.sums, f)
        self.block_of_loads = np.empty(max(_BLOCK, self.n))
        self.empty_rate = float(evaluate(f, np.zeros(1))[0])
        self.is_compiled = worth_compiling(self.n)

    def order_from(self, home: int) -> Ints:
        """An optimal order from `home`."""
        diagonal = self._base_cases(
            at_left=leg_cost(self.empty_rate, float(self.x[home] - self.x[0])),
            at_right=leg_cost(self.empty_rate, float(self.x[-1] - self.x[home])),
        )
        order = np.full(self.n, home)
        self._trace(diagonal, self.n - 1, (home, home, LEFT), order)
        return order

    def optimum_of_every_start(self) -> Floats:
        """Theorem 10′: the lesson's tables h₀ and hₘ leave out the first leg, so all starts share them."""
        left_first = self._base_cases(at_left=0, at_right=np.inf)
        right_first = self._base_cases(at_left=np.inf, at_right=0)
        self._fill([left_first, right_first], p=self.n - 1, q=0, span=self.n - 1, last_span=0)
        via_left = self._empty_legs(self.x - self.x[0]) + left_first[LEFT]
        via_right = self._empty_legs(self.x[-1] - self.x) + right_first[LEFT]
        return np.minimum(via_left, via_right)

    def _empty_legs(self, lengths: Floats) -> Floats:
        return np.where(lengths > 0, self.empty_rate, 0) * lengths

    def _base_cases(self, at_left: float, at_right: float) -> Floats:
        """The diagonal of the whole line, given the costs of arriving at its two ends."""
        diagonal = np.full((2, self.n), np.inf)
        diagonal[LEFT, -1] = at_left  # each is filed under the other end; see `path_kernel`
        diagonal[RIGHT, 0] = at_right
        return diagonal

    def _fill(
        self,
        diagonals: list[Floats],
        p: int,
        q: int,
        span: int,
        last_span: int,
        choices: Choices | None = None,
    ) -> None:
        """Take each of `diagonals`, in place, from `span` down to `last_span`, towards p..q.

        It works a block at a time, and is back in Python after each, so an interrupt is heard.
        """
        while span > last_span:
            reached, rates = self._next_block(p, q, span, last_span)
            for diagonal in diagonals:
                visited = self._run(
                    relax, diagonal, self.padded_x, p, q, span, reached, rates, self.speeds, choices
                )
            self.advance(visited)
            span = reached
            if choices is not None:
                choices = choices[visited:]

    def _next_block(self, p: int, q: int, span: int, last_span: int) -> tuple[int, Floats | None]:
        """The span at which the next block ends, and its intervals' rates (None if it is fused)."""
        if span > self.least_fused_span:
            stop = max(last_span, self.least_fused_span)
            return self._run(span_within, self.n, p, q, span, stop, max(_FUSED_BLOCK, self.n)), None
        loads = self.block_of_loads
        reached = self._run(span_within, self.n, p, q, span, last_span, len(loads))
        count = self._run(fill_loads, self.sums, p, q, span, reached, loads)
        return reached, evaluate(self.f, loads[:count])

    def _trace(self, diagonal: Floats, span: int, goal: Key, order: Ints) -> Key:
        """Write into `order` the best way to `goal` from `diagonal`, which has this `span`.

        Returns the entry of that diagonal at which the way begins.
        """
        p, q, side = goal
        goal_span = q - p
        steps = span - goal_span
        intervals = self._run(count_cells, self.n, p, q, span, goal_span)
        # A narrow stretch, of up to 8 bytes a step, takes less room than one checkpoint would.
        if intervals <= max(_MOST_RECORDED, 8 * steps):
            choices = np.empty(intervals, dtype=np.uint8)
            self._fill([diagonal], p, q, span, goal_span, choices)
            return self._run(walk_back, choices, p, q, side, span, order)

        stride = math.ceil(steps / _CHECKPOINTS)
        checkpoints = [(span, diagonal)]
        for stop in range(span - stride, goal_span, -stride):
            diagonal = diagonal.copy()
            self._fill([diagonal], p, q, stop + stride, stop)
            checkpoints.append((stop, diagonal))
        # From the back: where one stretch begins is the goal of the one before. A stretch is
        # short, so few of its intervals contain that goal, and this second pass is cheap.
        while checkpoints:
            span, diagonal = checkpoints.pop()
            goal = self._trace(diagonal, span, goal, order)
        return goal

    def _run(self, kernel: Callable[..., Any], *arguments: Any) -> Any:
        return kernel(*arguments) if self.is_compiled else as_python(kernel)(*arguments)


def _fused_speeds(sums: EndSums, f: CostFunction) -> tuple[Speeds, int]:
    """The speeds from which `relax` prices a LinearSpeed itself, and the least span that they serve.

    That halves the time, but rounds differently from f. Near a *standstill*, where the load brings
    the speed to 0, rounding decides between a finite and an infinite rate. So the short spans, which
    carry the most, are left to f if they come near one. So are all spans of any other f.
    """
    n = sums.before.shape[1] - 1
    if type(f) is not LinearSpeed:
        return Speeds(np.empty(0), np.empty(0)), n
    # Fused speeds are not exact anyway, so the coarse and the fine part may be joined early.
    weight_before = sums.before.sum(axis=0)
    weight_onward = sums.onward.sum(axis=0)

    def far_from_standstill(span: int) -> bool:
        heaviest = (weight_before[: n - span] + weight_onward[span + 1 :]).max()
        return bool(f(heaviest) < _MOST_FUSED_SLOWDOWN * f(0))

    loss = f.v_max - f.v_min
    with np.errstate(all="ignore"):
        speeds = Speeds(
            after_left=f.v_max - loss * (weight_before / f.capacity),
            lost_to_right=loss * (weight_onward / f.capacity),
        )
    if far_from_standstill(0):
        return speeds, 0
    return speeds, bisect_left(range(n), True, key=far_from_standstill)
