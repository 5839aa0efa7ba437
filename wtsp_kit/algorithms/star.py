"""Theorems 5 and 6: a tour of a star within 8, or 8 + ε, of the best from the same start.

Each leaf costs a round *trip* from the centre, twice its radius. A good tour ends with a short
stretch that collects much weight, so that little distance is driven heavy. We build it from the
back. In each *round* a *budget* of length, twice the last, buys the heaviest set of leaves whose
trips fit (`knapsack.py`). The leaves that no earlier round bought are that round's *bucket*. The
tour collects the last bucket first, and never looks at f.

The proof compares D(x), the length of the trips that return with a load of at least x, the
*level*. Ours is within a constant of the optimum's at every level (Lemma 4), and so is the cost
under any monotone f (Lemma 3).
"""

from dataclasses import dataclass

import numpy as np

from ..model.checks import Floats, Ints, Order, real_number, starts_to_try, whole_number
from ..model.costs import CostFunction
from ..model.instances import StarInstance, require
from ..model.loads import comparable_weights, require_monotone
from ..model.progress import map_with_progress
from ..model.tours import Tour, cheapest, costed, tour_legs
from .knapsack import heaviest_sets, stretched_set


@dataclass(frozen=True)
class Bucket:
    """Round i: `budget` buys the leaves `chosen`, of which `new` are in no earlier round's set."""

    budget: float
    chosen: list[int]
    new: list[int]


def solve_star(
    instance: StarInstance, f: CostFunction, start: int | None = 0, eps: float | None = None
) -> Tour:
    """A tour of a star that costs at most 8 times the best, or 8 + eps times.

    Args:
        instance: a StarInstance.
        f: a monotone function of the load. It is used only to cost the tour and to compare starts.
        start: the city where the tour begins and ends, or None to try every one.
        eps: None for exact knapsack sets, or a number above 0 for rounded ones.

    Returns: a Tour, with `.order` and `.cost`.
    Guarantee: at most 8 (or 8 + eps) times the cost of the best tour from the same start.
    Time: with `eps`, O(n³/eps) or better for each start. Exact sets can take exponential time, and
        are refused when they would.
    Source: Section 4.1, Theorems 5 and 6; lesson 05.

    >>> from wtsp_kit import Step
    >>> solve_star(StarInstance([0, 1, 1, 100], [0, 100, 1, 50]), Step([50], [0, 1]))
    Tour(order=[0, 3, 2, 1], cost=3.0)
    """
    starts = starts_to_try(start, require(instance, StarInstance, "solve_star").n)
    require_monotone(f, instance.weights, start, "solve_star")

    def from_start(home: int) -> Tour:
        order = bucket_order(instance, star_buckets(instance, home, eps), home)
        return costed(instance, order, f)

    return cheapest(map_with_progress(starts, "solve_star", from_start))


def star_buckets(instance: StarInstance, start: int = 0, eps: float | None = None) -> list[Bucket]:
    """The rounds of `solve_star`: double a budget, and buy the heaviest set of leaves with each.

    Args:
        instance: a StarInstance.
        start: the city that is not collected. Cities of radius 0 are in no round either.
        eps: None for exact sets. With a number above 0, each set is at least as heavy as the exact
            one, and up to 1 + eps/8 times its budget long.

    Returns: a Bucket for each round, with `.budget`, `.chosen` and `.new`. The first budget is the
        shortest round trip, and the last covers all leaves.
    Time: as for `solve_star`.
    Source: Section 4.1, after Epstein and others on sequencing jobs on an unreliable machine.

    >>> for bucket in star_buckets(StarInstance([0, 1, 2], [0, 1, 5])):
    ...     print(bucket)
    Bucket(budget=2.0, chosen=[1], new=[1])
    Bucket(budget=4.0, chosen=[2], new=[2])
    Bucket(budget=8.0, chosen=[1, 2], new=[])
    """
    leaves = _leaves_to_fetch(instance, start)
    delta = None if eps is None else real_number(eps, "eps", positive=True) / 8
    if not len(leaves):
        return []
    trips = 2 * instance.radii[leaves]
    weights = comparable_weights(instance.weights[leaves])  # once, for all rounds
    budgets = [float(trips.min())]  # 2, in units of the smallest radius
    while budgets[-1] < trips.sum():
        budgets.append(2 * budgets[-1])
    if delta is None:
        sets = heaviest_sets(trips, weights, budgets[:-1])
    else:
        sets = [stretched_set(trips, weights, budget, delta) for budget in budgets[:-1]]
    buckets = []
    seen = set[int]()
    for budget, items in zip(budgets, [*sets, range(len(leaves))], strict=True):
        chosen = leaves[items].tolist()
        buckets.append(Bucket(budget, chosen, smith_order(instance, set(chosen) - seen)))
        seen.update(chosen)
    return buckets


def _leaves_to_fetch(instance: StarInstance, start: int) -> Ints:
    n = require(instance, StarInstance, "star_buckets").n
    is_other = np.arange(n) != whole_number(start, "start", most=n - 1)
    return np.flatnonzero(is_other & (instance.radii > 0))


def bucket_order(star: StarInstance, buckets: list[Bucket], start: int = 0) -> list[int]:
    """The last bucket first. Cities of radius 0 are free to reach, and go last."""
    fetched = [leaf for bucket in reversed(buckets) for leaf in bucket.new]
    at_centre = np.flatnonzero(star.radii == 0).tolist()
    return [start, *fetched, *(city for city in reversed(at_centre) if city != start)]


def smith_order(instance: StarInstance, leaves: set[int]) -> list[int]:
    """`leaves` by rising weight per radius, which is the optimal order for affine f."""
    radii = instance.radii.tolist()
    weights = instance.weights.tolist()
    return sorted(leaves, key=lambda v: (weights[v] / radii[v] if radii[v] else np.inf, v))


def smith_tour(instance: StarInstance, f: CostFunction) -> Tour:
    """The tour from the centre that takes the leaves by rising weight per radius.

    Args:
        instance: a StarInstance.
        f: any function of the load. It is used only to cost the tour.

    Returns: a Tour, with `.order` and `.cost`.
    Guarantee: optimal from the centre if f is affine; none for any other f.
    Time: O(n log n).
    Source: Smith's rule (1956) for scheduling jobs; lesson 05.

    >>> smith_tour(StarInstance([0, 1, 2], [0, 5, 1]), lambda w: 1 + w)
    Tour(order=[0, 2, 1], cost=15.0)
    """
    leaves = set(range(1, require(instance, StarInstance, "smith_tour").n))
    return costed(instance, [0, *smith_order(instance, leaves)], f)


def heavy_distance(instance: StarInstance, order: Order, levels: Floats) -> Floats:
    """D(x) for each x in `levels`: the length of the round trips that return with at least x.

    The road between a leaf start and the centre is no round trip, and does not count.
    """
    legs = tour_legs(instance, order)
    trips = 2 * instance.radii[legs.stops[1:-1]]
    from_trip = np.append(np.cumsum(trips[::-1])[::-1], 0)
    return from_trip[np.searchsorted(legs.loads[1:], levels)]


def final_stretch(instance: StarInstance, order: Order, level: float) -> list[int]:
    """The leaf at which a tour from the centre first carries `level`, and all leaves after it.

    >>> final_stretch(StarInstance([0, 1, 2, 3], [0, 5, 1, 4]), [0, 1, 2, 3], 6)
    [2, 3]
    """
    legs = tour_legs(require(instance, StarInstance, "final_stretch"), order)
    if legs.stops[0] != 0:
        raise ValueError(f"the tour starts at leaf {legs.stops[0]}; it must start at the centre, 0")
    if real_number(level, "level", positive=True) > legs.loads[-1]:
        raise ValueError(f"no load reaches {level:g}: all leaves together weigh {legs.loads[-1]:g}")
    return legs.stops[np.searchsorted(legs.loads, level) : -1].tolist()
