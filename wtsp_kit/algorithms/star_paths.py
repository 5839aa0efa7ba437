"""Lesson 11, not in the paper: a tour of a star within 4 of the best, in polynomial time."""

import math
from collections.abc import Iterable

import numpy as np

from ..model.checks import Floats, starts_to_try
from ..model.costs import CostFunction
from ..model.instances import StarInstance, require
from ..model.loads import require_monotone
from ..model.progress import each
from ..model.tours import Tour, cheapest, costed

# These prove the factor (1 + δ)(β + 1) / (K(1 - β^(-1/K))), which is just over 3.97.
BETA, SHIFTS, DELTA = 3.591, 16, 1 / 16
# Retracing a table takes about 53n² bytes.
MOST_CITIES = 2_000


def solve_star_by_paths(instance: StarInstance, f: CostFunction, start: int | None = 0) -> Tour:
    """A tour that costs at most 4 times the best from the same start, for monotone f.

    Growing budgets buy paths from the centre, which are joined and run backwards. Of 16 shifts of
    the budgets, the cheapest under f wins. With `start=None` every start is tried. Each takes
    O(n² log n) time, plus O(n) for every power of β between the least radius and the tour's length.

    >>> from wtsp_kit import Step
    >>> solve_star_by_paths(StarInstance([0, 1, 1, 100], [0, 100, 1, 50]), Step([50], [0, 1]))
    Tour(order=[0, 3, 2, 1], cost=3.0)
    """
    user = "solve_star_by_paths"
    require(instance, StarInstance, user, MOST_CITIES, "; for more, use solve_star with eps")
    starts = starts_to_try(start, instance.n)
    require_monotone(f, instance.weights, start, user)

    def from_start(home: int) -> Tour:
        orders = dict.fromkeys(map(tuple, shifted_orders(instance, home)))
        return cheapest(costed(instance, order, f) for order in orders)

    return cheapest(each(starts, user, from_start))


def shifted_orders(star: StarInstance, start: int = 0) -> list[list[int]]:
    """One tour for each shift. For every monotone f their mean cost is within 4 of the best."""
    others = np.delete(np.arange(star.n), start)
    at_centre = others[star.radii[others] == 0]
    leaves = others[star.radii[others] > 0]
    weightless, leaves = leaves[star.weights[leaves] == 0], leaves[star.weights[leaves] > 0]
    leaves = leaves[np.argsort(star.radii[leaves], kind="stable")]
    return [
        [start, *weightless.tolist(), *leaves[order].tolist(), *at_centre[::-1].tolist()]
        for order in _orders(star.radii[leaves], star.weights[leaves])
    ]


def _orders(radii: Floats, weights: Floats) -> list[list[int]]:
    """For each shift, the order of leaves whose radii rise and whose weights are all positive."""
    if not len(radii):
        return [[]] * SHIFTS
    # Logarithms, because the largest radius divided by the least may overflow.
    logs, log_beta = np.log(radii), math.log(BETA)
    rounds = math.ceil((math.log(2 * radii.sum()) - logs[0]) / log_beta)
    budgets = BETA ** (np.arange(SHIFTS) / SHIFTS)
    density = (np.log(weights) - logs).tolist()
    orders: list[list[int]] = [[] for _ in budgets]

    def smith(leaves: Iterable[int]) -> list[int]:
        return sorted(leaves, key=lambda leaf: (density[leaf], leaf))

    def buy(i: int) -> None:
        scaled = np.exp(np.minimum(logs - logs[0] - i * log_beta, log_beta))
        near = np.searchsorted(scaled, budgets[-1], "right")
        paths = heavy_paths(scaled[:near], weights[:near], budgets, DELTA)
        for order, path in zip(orders, paths, strict=True):
            # The farthest new leaf must be collected first. The proof lets the rest come anyhow.
            if new := sorted(set(path).difference(order)):
                order[:0] = [new[-1], *smith(new[:-1])]

    each(range(rounds), "solve_star_by_paths", buy)
    return [smith(set(range(len(radii))).difference(order)) + order for order in orders]


def heavy_paths(radii: Floats, weights: Floats, budgets: Floats, delta: float) -> list[list[int]]:
    """For each budget, a path that weighs as much as any within it, and is at most 1 + delta too long.

    `radii` and `budgets` rise. A path is a list of indices into `radii`, and pays for each leaf
    twice, but for its last and farthest once. One knapsack table serves every budget and every
    last leaf. It holds the weight left behind, in which a light leaf is not lost beside a heavy one.

    >>> heavy_paths(np.array([1.0, 2, 4]), np.array([3.0, 1, 5]), np.array([1.0, 4, 6]), 0.01)
    [[0], [2], [0, 2]]
    """
    if not (m := len(radii)):
        return [[] for _ in budgets]
    unit = delta * budgets[0] / m
    trips = (2 * radii / unit).astype(np.int64)
    free = int(np.searchsorted(trips, 1))  # these round to nothing, and join every path
    from_leaf = np.append(np.cumsum(weights[::-1])[::-1], 0)
    rooms = np.floor((budgets - radii[free:, None]) / unit).astype(np.int64)
    size = int(np.clip(rooms.max(initial=0), 0, trips.sum())) + 1
    rooms = np.minimum(rooms, size - 1)

    left = np.zeros(size)  # the least weight left behind so far, for each rounded length
    taken = np.zeros((m - free, size), dtype=bool)
    left_if_last = np.full((m - free + 1, len(budgets)), from_leaf[free])
    for row, leaf in enumerate(range(free, m)):
        room, trip = rooms[row], min(trips[leaf], size)
        behind = left[np.maximum(room, 0)] + from_leaf[leaf + 1]
        left_if_last[row + 1] = np.where(room >= 0, behind, np.inf)
        with_leaf, left = left[: size - trip], left + weights[leaf]
        np.less(with_leaf, left[trip:], out=taken[row, trip:])
        np.minimum(with_leaf, left[trip:], out=left[trip:])

    paths, steps = [], trips[free:].tolist()
    for k, last in enumerate((left_if_last.argmin(axis=0) - 1).tolist()):
        path, spare = ([free + last], int(rooms[last, k])) if last >= 0 else ([], 0)
        for row in range(last - 1, -1, -1):
            if taken[row, spare]:
                path.append(free + row)
                spare -= steps[row]
        paths.append([*range(free), *reversed(path)])
    return paths
