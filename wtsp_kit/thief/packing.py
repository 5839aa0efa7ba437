"""PackIterative: choose items for a fixed tour, greedily.

A good item is valuable, light, and lies near the tour's end. So each item gets a *score*,

    (profit / weight)^α / (distance from its city to the tour's last city),

and items are tried in order of falling score. The *exponent* α sets how much the first two virtues
count against the third. No one α suits all problems, so we search for a good one.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..model.checks import Floats, Ints, Order
from ..model.costs import pace
from ..model.jit import compiled
from ..model.tours import leg_cost, tour_legs
from .problem import SpeedLaw, ThiefProblem, ThiefSolution

_FIRST_EXPONENT = 5.0
_FIRST_STEP = 2.5
_MOST_ROUNDS = 19
_CLOSE_ENOUGH = 0.1  # the search for α ends once three objectives differ by less
_BATCHES = 100  # at first, the items are tried in about this many batches
_MOST_FAILURES = 100


class _Packing(NamedTuple):
    objective: float
    picked: Ints


def pack_iterative(problem: ThiefProblem, order: Order) -> ThiefSolution:
    """A good packing for a given tour, found quickly.

    This is PackIterative, by Faulkner, Polyakovskiy, Schultz and Wagner (2015). It makes at most 39
    greedy packings. Each sorts the items, and times the tour, in O(n), once for each batch of them.

    Args:
        problem: Any thief problem.
        order: The tour: every city once, beginning with city 0.

    Returns:
        A solution with that tour. It fits, and is no worse than taking nothing, but may be far from
        the best packing. `pack_exact` finds that.

    >>> heist = ThiefProblem([(0, 0), (3, 0), (3, 4)], [50, 30, 20], [5, 4, 1], [1, 2, 2], 9, rent=2)
    >>> pack_iterative(heist, [0, 2, 1]).picked
    [0, 2]
    """
    legs = tour_legs(problem.map, order)
    # Items at the start are collected on coming home, after the last leg.
    stop_of_city = np.argsort(legs.stops[1:]) + 1
    stops = stop_of_city[problem.item_cities]
    distance_left = np.maximum(legs.travelled[-2] - legs.travelled[stops], 0)
    # Logarithms keep powers in range; the floor ranks the last city's items by density, not at random.
    floor = 1e-12 * (legs.travelled[-1] or 1)
    log_distance = np.log(distance_left + floor)
    with np.errstate(all="ignore"):
        log_density = np.log(problem.profits) - np.log(problem.item_weights)
    law = SpeedLaw(problem.v_max, problem.v_min, problem.capacity)

    @cache
    def packing_for(alpha: float) -> _Packing:
        """The greedy packing for the scores with this exponent."""
        log_score = alpha * log_density - log_distance
        ranked = np.argsort(-log_score, kind="stable")
        profits = problem.profits[ranked]
        weights = problem.item_weights[ranked]
        objective, is_taken = _pack_greedily(
            profits, weights, stops[ranked], legs.lengths, law, problem.rent
        )
        return _Packing(objective, ranked[is_taken])

    # Move to the best of α and its two neighbours, and halve the step.
    alpha = _FIRST_EXPONENT
    step = _FIRST_STEP
    for _ in range(_MOST_ROUNDS):
        exponents = [alpha, alpha - step, alpha + step]
        objectives = [packing_for(exponent).objective for exponent in exponents]
        alpha = exponents[objectives.index(max(objectives))]
        step /= 2
        if max(objectives) - min(objectives) < _CLOSE_ENOUGH:
            break
    return problem.solution(order, packing_for(alpha).picked)


@compiled
def _pack_greedily(
    profits: Floats, weights: Floats, stops: Ints, lengths: Floats, law: SpeedLaw, rent: float
) -> tuple[float, NDArray[np.bool_]]:
    """Go through the items in the given order, and take those that fit and do no harm.

    Timing the tour is slow, so items are added a *batch* at a time. A batch that lowers the
    objective is undone, and tried again at half the size. A single item that does so is a
    *failure*, and is left behind. After many failures the rest are not tried.

    Args:
        profits, weights: Those of the items, best score first.
        stops: For each item, the number of legs driven before it is taken.
        lengths: The legs of the tour.
        law, rent: Those of the problem.

    Returns:
        The objective, and for each item whether it is taken.
    """
    count = len(profits)
    is_taken = np.zeros(count, dtype=np.bool_)
    weight_at_stop = np.zeros(len(lengths) + 1)
    best = -rent * _travel_time(lengths, weight_at_stop, law)
    profit = 0.0
    load = 0.0
    begin = 0
    batch_size = max(count // _BATCHES, 1)
    failures = 0
    while begin < count and failures < _MOST_FAILURES:
        end = min(begin + batch_size, count)
        batch_profit = 0.0
        new_load = load
        for item in range(begin, end):
            if new_load + weights[item] <= law.capacity:
                is_taken[item] = True
                batch_profit += profits[item]
                new_load += weights[item]
                weight_at_stop[stops[item]] += weights[item]
        objective = best
        if batch_profit > 0 or new_load > load:
            time = _travel_time(lengths, weight_at_stop, law)
            objective = profit + batch_profit - leg_cost(time, rent)  # here ∞ × 0 is 0
        if objective >= best:
            best = objective
            profit += batch_profit
            load = new_load
            begin = end
        else:
            for item in range(begin, end):
                if is_taken[item]:
                    is_taken[item] = False
                    weight_at_stop[stops[item]] -= weights[item]
            if batch_size == 1:
                failures += 1
                begin = end
            batch_size = max(batch_size // 2, 1)
    return best, is_taken


@compiled
def _travel_time(lengths: Floats, weight_at_stop: Floats, law: SpeedLaw) -> float:
    """The time for legs of these `lengths`, if `weight_at_stop[k]` is taken just before leg k."""
    time = 0.0
    load = 0.0
    for k in range(len(lengths)):
        load += weight_at_stop[k]
        time += leg_cost(pace(load, law.v_max, law.v_min, law.capacity), lengths[k])
    return time
