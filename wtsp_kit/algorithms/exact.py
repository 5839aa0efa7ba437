"""The yardstick: an exact DP over subsets, for any distances and any f.

The load depends only on the set of cities collected, and not on their order. So the DP of Bellman,
Held and Karp carries over from the TSP: table[S, v] is the least cost of collecting the set S and
then arriving at v. A set is a number whose bit k says whether it holds city k, and rates[S] is f of
its load. The cities are renumbered so that the start, *home*, is the last; it is in no set.
"""

import numpy as np

from ..model.checks import Floats, starts_to_try
from ..model.costs import CostFunction
from ..model.instances import Instance, require_any
from ..model.jit import compiled, worth_compiling
from ..model.loads import evaluate, subset_loads
from ..model.progress import map_with_progress
from ..model.tours import Tour, cheapest, costed, leg_cost

MOST_CITIES = 20


def solve_exact(instance: Instance, f: CostFunction, start: int | None = 0) -> Tour:
    """An optimal tour of up to 20 cities.

    Args:
        instance: any kind of map. Its distances need not be metric.
        f: any function of the load. It need not be monotone.
        start: the city where the tour begins and ends, or None for the best of all.

    Returns: a Tour, with `.order` and `.cost`.
    Guarantee: no tour from that start costs less.
    Time: O(2ⁿ n²) for each start, and O(2ⁿ n) memory.
    Source: the DP over sets of Bellman (1962) and of Held and Karp (1962); not in the paper.

    >>> from wtsp_kit import Affine, PathInstance
    >>> solve_exact(PathInstance([0, 1, 3, 7], [4, 9, 1, 2]), Affine(1, 1), start=None)
    Tour(order=[1, 3, 2, 0], cost=38.0)
    """
    advice = "; use solve_path on a line, solve_star on a star, and improve_tour elsewhere"
    require_any(instance, "solve_exact", MOST_CITIES, advice)
    starts = starts_to_try(start, instance.n)
    distances = instance.matrix()
    table = np.empty((1 << (instance.n - 1), instance.n))
    fill = _fill if worth_compiling(instance.n) else _fill_by_size

    def best_from(home: int) -> Tour:
        cities = np.append(np.delete(np.arange(instance.n), home), home)
        rates = evaluate(f, subset_loads(instance.weights[cities[:-1]]))
        d = distances[np.ix_(cities, cities)]
        fill(table, d, rates)
        return costed(instance, cities[_walk_back(table, d, rates)], f)

    return cheapest(map_with_progress(starts, "solve_exact", best_from))


@compiled
def _fill(table: Floats, d: Floats, rates: Floats) -> None:
    """Fill the table set by set. `last` is the city that was collected last."""
    n = len(d)
    for city in range(n):
        table[0, city] = leg_cost(rates[0], d[n - 1, city])
    for collected in range(1, len(table)):
        row = table[collected]
        rate = rates[collected]
        row[:] = np.inf
        for last in range(n - 1):
            if collected >> last & 1:
                so_far = table[collected ^ (1 << last), last]
                lengths = d[last]
                for city in range(n):
                    cost = so_far + leg_cost(rate, lengths[city])
                    row[city] = cost if cost < row[city] else row[city]


def _fill_by_size(table: Floats, d: Floats, rates: Floats) -> None:
    """The same table in whole arrays, all sets of one size at once: quick with no compiler."""
    sets = np.arange(len(table))
    lasts = np.arange(len(d) - 1)
    sizes = np.bitwise_count(sets)
    table[:] = np.inf
    with np.errstate(invalid="ignore", over="ignore"):
        table[0] = np.where(d[-1] > 0, rates[0] * d[-1], 0)
        for size in range(1, len(d)):
            layer = sets[sizes == size]
            # Where `last` is not in the set, this reads a larger set's row, which is still infinite.
            so_far = table[layer[:, None] ^ (1 << lasts), lasts]
            best = table[layer]
            rate = rates[layer, None]
            for last in lasts:
                legs = np.where(d[last] > 0, rate * d[last], 0)
                np.minimum(best, so_far[:, last, None] + legs, out=best)
            table[layer] = best


def _walk_back(table: Floats, d: Floats, rates: Floats) -> list[int]:
    """The optimal order, read from its end: before each city, the one that explains its entry."""
    home = len(d) - 1
    backwards = [home]
    collected = len(table) - 1
    while collected:
        rate = float(rates[collected])
        lengths = d[:, backwards[-1]].tolist()
        cost_via = {
            city: float(table[collected ^ (1 << city), city]) + leg_cost(rate, lengths[city])
            for city in range(home)
            if collected >> city & 1
        }
        last = min(cost_via, key=cost_via.__getitem__)
        backwards.append(last)
        collected ^= 1 << last
    return [home, *backwards[:0:-1]]
