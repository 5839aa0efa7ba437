"""PackIterative (Faulkner, Polyakovskiy, Schultz and Wagner, 2015): choose items for a fixed tour."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from ..model.checks import Floats, Ints, Order
from ..model.costs import pace
from ..model.jit import compiled
from ..model.tours import leg_cost, tour_legs
from .problem import ThiefProblem, ThiefSolution

_FIRST_EXPONENT, _FIRST_STEP, _MOST_ROUNDS, _CLOSE_ENOUGH = 5.0, 2.5, 19, 0.1
_CHECKS = 100


def pack_iterative(problem: ThiefProblem, order: Order) -> ThiefSolution:
    """A good packing for `order`: greedy by (profit / weight)^α / distance left, with α searched."""
    legs = tour_legs(problem.map, order)
    # Items at the start are collected on coming home, after the last leg.
    stop = np.argsort(legs.stops[1:])[problem.item_cities] + 1
    distance_left = np.maximum(legs.travelled[-2] - legs.travelled[stop], 0)
    with np.errstate(all="ignore"):
        density = np.log(problem.profits) - np.log(problem.item_weights)
    # Logarithms keep powers in range; the floor ranks the last city's items by density, not at random.
    nearness = -np.log(distance_left + 1e-12 * (legs.travelled[-1] or 1))
    speed = (problem.v_max, problem.v_min, problem.capacity)

    @cache
    def pack(alpha: float) -> tuple[float, Ints]:
        ranked = np.argsort(-(alpha * density + nearness), kind="stable")
        profits, weights = problem.profits[ranked], problem.item_weights[ranked]
        objective, taken = _pack(profits, weights, stop[ranked], legs.lengths, speed, problem.rent)
        return objective, ranked[taken]

    alpha, step = _FIRST_EXPONENT, _FIRST_STEP
    for _ in range(_MOST_ROUNDS):
        trio = {exponent: pack(exponent)[0] for exponent in (alpha, alpha - step, alpha + step)}
        alpha, step = max(trio, key=lambda exponent: trio[exponent]), step / 2
        if max(trio.values()) - min(trio.values()) < _CLOSE_ENOUGH:
            break
    return problem.solution(order, pack(alpha)[1])


@compiled
def _time(lengths: Floats, added: Floats, speed: tuple[float, float, float]) -> float:
    time = load = 0.0
    for k in range(len(lengths)):
        load += added[k]
        time += leg_cost(pace(load, speed[0], speed[1], speed[2]), lengths[k])
    return time


@compiled
def _pack(
    profits: Floats,
    weights: Floats,
    stop: Ints,
    lengths: Floats,
    speed: tuple[float, float, float],
    rent: float,
) -> tuple[float, NDArray[np.bool_]]:
    """Add the ranked items that fit, a batch at a time; undo a harmful batch and halve the size."""
    m, added = len(profits), np.zeros(len(lengths) + 1)
    taken = np.zeros(m, dtype=np.bool_)
    best, profit, load = -rent * _time(lengths, added, speed), 0.0, 0.0
    first, batch, failures = 0, max(m // _CHECKS, 1), 0
    while first < m and failures < _CHECKS:
        last, gained, loaded = min(first + batch, m), 0.0, load
        for item in range(first, last):
            if loaded + weights[item] <= speed[2]:
                taken[item], gained, loaded = True, gained + profits[item], loaded + weights[item]
                added[stop[item]] += weights[item]
        objective = best
        if gained or loaded > load:
            objective = profit + gained - leg_cost(_time(lengths, added, speed), rent)
        if objective >= best:
            best, profit, load, first = objective, profit + gained, loaded, last
            continue
        for item in range(first, last):
            if taken[item]:
                taken[item] = False
                added[stop[item]] -= weights[item]
        if batch == 1:
            first, failures = last, failures + 1
        batch = max(batch // 2, 1)
    return best, taken
