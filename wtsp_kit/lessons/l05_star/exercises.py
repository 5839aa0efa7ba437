"""Lesson 05's exercises. `check` finds each by its name in EXERCISES."""

from typing import Any

import numpy as np

from ...algorithms.exact import solve_exact
from ...algorithms.knapsack import heaviest_sets
from ...algorithms.star import heavy_distance, solve_star
from ...checker.answers import brief, same
from ...checker.cases import COSTS, Case
from ...checker.exercise import Question, Task
from ...model.instances import StarInstance, require
from ...model.loads import require_monotone
from ...model.tours import cost_ratio, tour_cost, tour_legs

# All sets of its leaves can be tried in a moment, but not all orders.
_TEN_LEAVES = StarInstance([0, 4, 1, 7, 3, 9, 2, 8, 5, 6, 3], [2, 5, 1, 9, 2, 7, 3, 4, 6, 8, 0])


def _some_level(case: Case) -> int:
    """A low, middle or top level. The case's f chooses, since the learner is not given that."""
    total = sum(case.weights[1:])
    return [(total + 1) // 2, total, (total + 3) // 4][COSTS.index(case.f)]


def _heavy_distance(case: Case) -> float:
    levels = np.array([_some_level(case)])
    return float(heavy_distance(case.instance, case.order, levels)[0])


def _ratio_fault(answer: Any) -> str:
    star, f = answer
    ratio = cost_ratio(solve_star(star, f).cost, solve_exact(star, f).cost)
    return "" if ratio >= 4 else f"The ratio there is {ratio:.2f}; aim for 4 or more."


def _level(case: Case) -> int:
    """A level from 1 to W, which varies with the case's tour."""
    return 1 + (7 * case.order[-1] + 3 * case.order[1]) % sum(case.weights[1:])


def _least_stretch(case: Case) -> int:
    """The least budget that buys a set of more than W − level."""
    trips = 2 * case.instance.radii[1:]
    weights = case.instance.weights[1:]
    sets = heaviest_sets(trips, weights, range(int(trips.sum()) + 1))
    to_beat = weights.sum() - _level(case)  # exact, since a case has whole weights
    return next(budget for budget, chosen in enumerate(sets) if weights[chosen].sum() > to_beat)


def _growth_fault(factor: Any) -> str:
    if not callable(factor):
        return "Give a function of β, such as lambda beta: 4 * beta."
    if not same(factor(2.0), 8):
        return f"At β = 2 your factor is {brief(factor(2.0))}, where Theorem 5 has 8."
    for beta in (3.0, 1.5, 1.1, 10.0):
        if not same(factor(beta), 2 * beta**2 / (beta - 1)):
            return f"At β = {beta:g} it is not {brief(factor(beta))}. Both bounds in Lemma 4 depend on β."
    return ""


def _half_lost_fault(answer: Any) -> str:
    if not isinstance(answer, list | tuple) or len(answer) != 4:
        return "Give four things: the star, the tours π and π*, and f."
    star, ours, rival, f = answer
    require(star, StarInstance, "the exercise")
    legs = [tour_legs(star, order) for order in (ours, rival)]
    if any(own.stops[0] != 0 for own in legs):
        return "Both tours must start at the centre, city 0."
    require_monotone(f, star.weights, 0, "Lemma 3")
    levels = np.union1d(legs[0].loads, legs[1].loads)
    curves = [heavy_distance(star, order, levels) for order in (ours, rival)]
    for x, mine, theirs in zip(levels, *curves, strict=True):
        if mine > theirs * (1 + 1e-9):
            return f"At level {x:g}, D = {mine:g} is above D* = {theirs:g}."
    ratio = cost_ratio(tour_cost(star, ours, f), tour_cost(star, rival, f))
    return "" if ratio >= 1.9 else f"D stays within D*, but T / T* is {ratio:.4g}; aim for 1.9."


EXERCISES: dict[str, Question | Task] = {
    "heavy_distance": Task(
        StarInstance,
        arguments=lambda c: {
            "r": c.places,
            "w": c.weights,
            "order": c.order,
            "level": _some_level(c),
        },
        solve=_heavy_distance,
        applies=lambda c: _some_level(c) > 0,
        extra_cases=tuple(Case(_TEN_LEAVES, f, list(range(11))) for f in COSTS),
    ),
    "bad_star": Question(_ratio_fault),
    "least_stretch": Task(
        StarInstance,
        arguments=lambda c: {"r": c.places, "w": c.weights, "level": _level(c)},
        solve=_least_stretch,
        applies=lambda c: sum(c.weights[1:]) > 0,
        extra_cases=(
            Case(_TEN_LEAVES, COSTS[0], list(range(11))),
            Case(_TEN_LEAVES, COSTS[0], [0, *range(10, 0, -1)]),
        ),
    ),
    "growth_factor": Question(_growth_fault),
    "half_lost": Question(_half_lost_fault),
}
