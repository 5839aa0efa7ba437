"""Lesson 11, not in the paper: a tour of a star within 4 of the best, in polynomial time.

As in `budget_paths.py`, each *round* has a *budget*, BETA times the last, which buys the heaviest
*path* from the centre that is no longer. The paths are joined and run backwards. A *shift*
multiplies all budgets by one number between 1 and BETA, and the cheapest of the shifts' tours wins.

On a star, a path pays a round *trip* (twice the radius) for each leaf but its last, from which it
need not return. So the last leaf should be the farthest, and the others are a knapsack, which we
solve with lengths rounded down to whole *units*. That stretches a path by at most 1 + DELTA.
"""

import math
from collections.abc import Iterable

import numpy as np

from ..model.checks import Floats, Ints, starts_to_try
from ..model.costs import CostFunction
from ..model.instances import StarInstance, require
from ..model.loads import comparable_weights, require_monotone
from ..model.progress import map_with_progress
from ..model.tours import Tour, cheapest, costed

# These prove the factor (1 + δ)(β + 1) / (K(1 - β^(-1/K))), which is just over 3.97.
BETA = 3.591
SHIFTS = 16
DELTA = 1 / 16
# Retracing a table takes about 53n² bytes.
MOST_CITIES = 2_000


def solve_star_by_paths(instance: StarInstance, f: CostFunction, start: int | None = 0) -> Tour:
    """A tour of a star that costs at most 4 times the best.

    Growing budgets buy paths from the centre, which are joined and run backwards. Of 16 shifts of
    the budgets, the cheapest under f wins.

    Args:
        instance: a StarInstance of at most 2,000 cities.
        f: a monotone function of the load.
        start: the city where the tour begins and ends, or None to try every one.

    Returns: a Tour, with `.order` and `.cost`.
    Guarantee: at most 4 times the cost of the best tour from the same start.
    Time: for each start O(n² log n), plus O(n) for every power of 3.591 between the least radius
        and the tour's length.
    Source: lesson 11, which proves it; the paper's Theorem 5 has the factor 8.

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

    return cheapest(map_with_progress(starts, user, from_start))


def shifted_orders(star: StarInstance, start: int = 0) -> list[list[int]]:
    """One tour for each shift. For every monotone f their mean cost is within 4 of the best."""
    others = np.delete(np.arange(star.n), start)
    at_centre = others[star.radii[others] == 0]
    leaves = others[star.radii[others] > 0]
    weightless = leaves[star.weights[leaves] == 0]
    leaves = leaves[star.weights[leaves] > 0]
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
    logs = np.log(radii)
    log_beta = math.log(BETA)
    rounds = math.ceil((math.log(2 * radii.sum()) - logs[0]) / log_beta)
    budgets = BETA ** (np.arange(SHIFTS) / SHIFTS)
    density = (np.log(weights) - logs).tolist()
    stand_ins = comparable_weights(weights)  # once, for all rounds
    orders: list[list[int]] = [[] for _ in budgets]

    def smith(leaves: Iterable[int]) -> list[int]:
        """By rising weight per radius, which is best for affine f."""
        return sorted(leaves, key=lambda leaf: (density[leaf], leaf))

    def buy(i: int) -> None:
        """Round i, in lengths scaled so that the first shift's budget is 1."""
        scaled = np.exp(np.minimum(logs - logs[0] - i * log_beta, log_beta))
        near = np.searchsorted(scaled, budgets[-1], "right")
        paths = heavy_paths(scaled[:near], stand_ins[:near], budgets, DELTA)
        for order, path in zip(orders, paths, strict=True):
            # The farthest new leaf must be collected first. The proof lets the rest come anyhow.
            new = sorted(set(path).difference(order))
            if new:
                order[:0] = [new[-1], *smith(new[:-1])]

    map_with_progress(range(rounds), "solve_star_by_paths", buy)
    return [smith(set(range(len(radii))).difference(order)) + order for order in orders]


def heavy_paths(radii: Floats, weights: Floats, budgets: Floats, delta: float) -> list[list[int]]:
    """For each budget, a path that weighs as much as any within it, and is at most 1 + delta too long.

    `radii` and `budgets` rise. A path is a list of indices into `radii`, and pays for each leaf
    twice, but for its last and farthest once. One knapsack table serves every budget and every
    last leaf. It holds the weight left behind, in which a light leaf is not lost beside a heavy one.

    >>> heavy_paths(np.array([1.0, 2, 4]), np.array([3.0, 1, 5]), np.array([1.0, 4, 6]), 0.01)
    [[0], [2], [0, 2]]
    """
    m = len(radii)
    if not m:
        return [[] for _ in budgets]
    unit = delta * budgets[0] / m
    trips = (2 * radii / unit).astype(np.int64)
    free = int(np.searchsorted(trips, 1))  # these round to nothing, and join every path
    # The hair keeps a path that fits exactly from being lost to the rounding of this division.
    rooms = np.floor((budgets - radii[free:, None]) / unit + 1e-6).astype(np.int64)
    paths = _best_paths(trips[free:], comparable_weights(weights)[free:], rooms)
    return [[*range(free), *(free + leaf for leaf in path)] for path in paths]


def _best_paths(trips: Ints, weights: Floats, rooms: Ints) -> list[list[int]]:
    """For each budget k, the path that leaves the least weight behind.

    If `leaf` is the last of a path, the trips to the leaves before it may take rooms[leaf, k] units.
    """
    m, budgets = rooms.shape
    size = int(np.clip(rooms.max(initial=0), 0, trips.sum())) + 1
    rooms = np.minimum(rooms, size - 1)
    weight_from = np.append(np.cumsum(weights[::-1])[::-1], 0)

    behind = np.zeros(size)  # of the leaves so far, the least weight left out within each length
    taken = np.zeros((m, size), dtype=bool)
    behind_if_last = np.full((m + 1, budgets), weight_from[0])  # row 0 is the empty path
    for leaf in range(m):
        room = rooms[leaf]
        in_all = behind[np.maximum(room, 0)] + weight_from[leaf + 1]
        behind_if_last[leaf + 1] = np.where(room >= 0, in_all, np.inf)
        trip = min(trips[leaf], size)
        with_leaf = behind[: size - trip]
        behind = behind + weights[leaf]
        np.less(with_leaf, behind[trip:], out=taken[leaf, trip:])
        np.minimum(with_leaf, behind[trip:], out=behind[trip:])

    lengths = trips.tolist()

    def traceback(last: int, room: int) -> list[int]:
        backwards = [last]
        for leaf in range(last - 1, -1, -1):
            if taken[leaf, room]:
                backwards.append(leaf)
                room -= lengths[leaf]
        return backwards[::-1]

    lasts = (behind_if_last.argmin(axis=0) - 1).tolist()
    return [
        traceback(last, int(rooms[last, k])) if last >= 0 else [] for k, last in enumerate(lasts)
    ]
