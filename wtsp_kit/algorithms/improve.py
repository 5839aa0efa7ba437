"""Local search on the load-dependent cost, for the cases that the paper leaves open."""

import math

import numpy as np

from ..model.checks import Floats, Order, permutation, whole_number
from ..model.costs import CostFunction
from ..model.instances import Instance, require_any
from ..model.loads import evaluate, running_loads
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
    """A tour from the same start that costs no more than `order`. Any distances, any f.

    Applies 2-opt and Or-opt moves until none helps, then `kicks` times perturbs the tour and
    descends again (by default 1,000 + 20n times, at most 15,000). There is no further guarantee.

    >>> from wtsp_kit import Affine, PathInstance
    >>> improve_tour(PathInstance([0, 1, 3, 7], [4, 9, 1, 2]), Affine(1, 1), [0, 1, 2, 3])
    Tour(order=[0, 3, 2, 1], cost=40.0)
    """
    require_any(instance, "improve_tour", MOST_CITIES, "; it keeps all n × n distances in memory")
    n, cities = instance.n, permutation(order, instance.n)
    rng = np.random.default_rng(whole_number(seed, "seed"))
    kicks = min(1_000 + 20 * n, 15_000) if kicks is None else whole_number(kicks, "kicks")
    rounds = 1 + kicks // _KICKS_A_ROUND
    best = costed(instance, cities, f)
    if n <= 3:
        return cheapest([best, costed(instance, other_way(cities), f)])
    d, weights = instance.matrix(), instance.weights.copy()
    weights[cities[0]] = 0
    table, step = _tabulate(f, weights)
    count = n - 1 if n <= _SMALL else _NEIGHBOURS
    near = np.array([np.argsort(row, kind="stable")[: count + 1].copy() for row in d])
    stops, reach = np.append(cities, cities[0]), min(_KICK_REACH, n - 2) + 1
    with progress("improve_tour", rounds) as advance:
        for done in range(rounds):
            size = _KICKS_A_ROUND if done else kicks % _KICKS_A_ROUND
            draws = rng.integers([1, 1, 1, 0], [n - 1, reach, reach, 4], (size, 4))
            search(d, near, weights / step, table, stops, draws)
            # f itself, not its table, has the last word.
            best = cheapest([best, costed(instance, stops[:-1], f)])
            advance(1)
    return best


def _tabulate(f: CostFunction, weights: Floats) -> tuple[Floats, float]:
    """f as rows (value, slope) on a grid of loads, since compiled code cannot call any Python f.

    The grid's step is a power of two, so whole-number loads up to 65,536 are looked up exactly.
    Infinite rates become huge finite ones, which lets the search work its way out of them.
    """
    total = float(running_loads(weights)[-1])
    step = 2.0 ** math.ceil(math.log2(max(total / _TABLE_CELLS, 1e-300)))
    if (weights == np.floor(weights)).all():
        step = max(step, 1.0)
    loads = np.append(np.arange(math.ceil(total / step)) * step, total)
    rates = evaluate(f, loads)
    largest = rates[np.isfinite(rates)].max(initial=0) or 1
    rates = np.minimum(rates / largest, 1e6)
    slopes = np.append(np.diff(rates) / np.diff(loads / step), 0)
    return np.column_stack([rates, slopes]), step
