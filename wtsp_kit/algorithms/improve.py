"""Local search on the load-dependent cost, for the cases that the paper leaves open.

A *move* reverses a run of the tour (2-opt), or carries a run of up to three cities elsewhere
(Or-opt). To *descend* is to make moves that help, until none does. A *kick* then swaps two random
runs, to leave that local optimum, and we descend again. Only moves that bring a city next to one of
its nearest *neighbours* are tried.

The compiled search steers by a table of f and by plain sums, so it may misjudge a load at the edge
of a step. What it finds is kept only if `tour_cost` says that it is better.
"""

import math

import numpy as np

from ..model.checks import Floats, Ints, Order, permutation, whole_number
from ..model.costs import CostFunction
from ..model.instances import Instance, require_any
from ..model.loads import evaluate, total_load
from ..model.progress import progress
from ..model.tours import Tour, cheapest, costed, other_way
from .improve_kernel import search

MOST_CITIES = 5_000
_NEIGHBOURS = 8
# Up to this size every city counts as a neighbour of every other.
_SMALL = 24
_TABLE_CELLS = 1 << 16
_KICKS_A_ROUND = 100
_KICK_REACH = 50


def improve_tour(
    instance: Instance, f: CostFunction, order: Order, seed: int = 0, kicks: int | None = None
) -> Tour:
    """Improve a tour by local search: 2-opt and Or-opt moves, restarted by random kicks.

    Args:
        instance: any kind of map, of at most 5,000 cities.
        f: any function of the load. The search steers by a table of it, which is exact for
            whole-number loads up to 65,536 and interpolated otherwise.
        order: the tour to begin with: every city once, the start first.
        seed: the same seed gives the same tour.
        kicks: how often to perturb the tour and descend again; by default 1,000 + 20n, and at most
            15,000.

    Returns: a Tour, with its true `.cost`.
    Guarantee: it has the same start, and costs no more than `order`. There is no other.
    Time: O(n² log n) to set up, then O(n) or more for each kick; O(n²) memory.
    Source: iterated local search, with the moves of Croes (1958) and Or (1976); not in the paper.

    >>> from wtsp_kit import Affine, PathInstance
    >>> improve_tour(PathInstance([0, 1, 3, 7], [4, 9, 1, 2]), Affine(1, 1), [0, 1, 2, 3])
    Tour(order=[0, 3, 2, 1], cost=40.0)
    """
    require_any(instance, "improve_tour", MOST_CITIES, "; it keeps all n × n distances in memory")
    n = instance.n
    cities = permutation(order, instance.n)
    rng = np.random.default_rng(whole_number(seed, "seed"))
    kicks = min(1_000 + 20 * n, 15_000) if kicks is None else whole_number(kicks, "kicks")
    rounds = 1 + kicks // _KICKS_A_ROUND
    best = costed(instance, cities, f)
    if n <= 3:
        return cheapest([best, costed(instance, other_way(cities), f)])
    d = instance.matrix()
    weights = instance.weights.copy()
    weights[cities[0]] = 0
    table, step = _tabulate(f, weights)
    count = n - 1 if n <= _SMALL else _NEIGHBOURS
    # Each row of `near` holds its own city too. The copy lets go of the rest of the sorted row.
    near = np.array([np.argsort(row, kind="stable")[: count + 1].copy() for row in d])
    stops = np.append(cities, cities[0])
    with progress("improve_tour", rounds) as advance:
        for done in range(rounds):
            size = _KICKS_A_ROUND if done else kicks % _KICKS_A_ROUND
            search(d, near, weights / step, table, stops, _random_kicks(rng, n, size))
            # f itself, not its table, has the last word.
            best = cheapest([best, costed(instance, stops[:-1], f)])
            advance(1)
    return best


def _random_kicks(rng: np.random.Generator, n: int, count: int) -> Ints:
    """A row for each kick: where it begins, the sizes of its two runs, and which are reversed."""
    longest = min(_KICK_REACH, n - 2)
    return rng.integers(
        low=[1, 1, 1, 0], high=[n - 1, longest + 1, longest + 1, 4], size=(count, 4)
    )


def _tabulate(f: CostFunction, weights: Floats) -> tuple[Floats, float]:
    """f as rows (rate, slope) on a grid of loads, and its step. Compiled code cannot call a Python f.

    The grid's step is a power of two, so whole-number loads up to 65,536 are looked up exactly.
    Infinite rates become huge finite ones, which lets the search work its way out of them.
    """
    total = total_load(weights)
    step = 2.0 ** math.ceil(math.log2(max(total / _TABLE_CELLS, 1e-300)))
    if (weights == np.floor(weights)).all():
        step = max(step, 1.0)
    loads = np.append(np.arange(math.ceil(total / step)) * step, total)
    rates = evaluate(f, loads)
    largest = rates[np.isfinite(rates)].max(initial=0) or 1
    rates = np.minimum(rates / largest, 1e6)
    slopes = np.append(np.diff(rates) / np.diff(loads / step), 0)
    return np.column_stack([rates, slopes]), step
