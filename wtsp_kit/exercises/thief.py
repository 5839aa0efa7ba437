"""Lessons 07 and 08: the thief, the sweep and clusters."""

from itertools import pairwise
from typing import Any

import numpy as np

from ..algorithms.sweep import sides, solve_sweep
from ..model.checks import permutation
from ..model.instances import PathInstance, PlaneInstance
from ..model.tours import tour_cost
from ..thief.problem import ThiefProblem
from .cases import COSTS, Case
from .checker import Question, Task, number_question, same, tour_fault

_HEIST = ThiefProblem(
    np.array([(0, 0), (3, 0), (3, 4)]),
    np.array([50, 30, 20]),
    np.array([5, 4, 1]),
    np.array([1, 2, 2]),
    capacity=9,
    rent=2,
)


def _items(case: Case) -> dict[str, Any]:
    """Items that add up to the case's weights, among others that are left behind."""
    items = [
        (city, weight, is_picked)
        for city in case.order
        for weight, is_picked in (
            (case.weights[city] // 2, True),
            (7, False),
            (-(-case.weights[city] // 2), True),
        )
        if weight
    ]
    return {
        "n": case.instance.n,
        "item_cities": [city for city, _, _ in items],
        "item_weights": [weight for _, weight, _ in items],
        "picked": [k for k, (_, _, is_picked) in enumerate(items) if is_picked],
    }


def _sweep_fault(case: Case, order: Any) -> str:
    cost = solve_sweep(case.instance, case.f, case.start).cost
    fault = tour_fault(case, order, cost)
    return fault or (
        ""
        if same(tour_cost(case.instance, order, case.f), cost)
        else "your tour is cheaper, but no sweep"
    )


def _extra_times(case: Case) -> list[float]:
    def cost(added: Any) -> float:
        heavier = case.instance.replace(weights=case.instance.weights + added)
        return tour_cost(heavier, case.order, case.f)

    return [cost(one_more) - cost(0) for one_more in np.eye(case.instance.n)]


def _third_run(case: Case) -> float:
    left, _, right = sides(case.instance, case.instance.left_to_right(), case.start)
    return min(
        tour_cost(case.instance, [case.start, *first[:k], *second, *first[k:]], case.f)
        for first, second in ((left, right), (right, left))
        for k in range(len(first) + 1)
    )


def _cluster_count(case: Case) -> int:
    return 1 + case.start


def _cut_at_gaps(case: Case) -> list[list[int]]:
    cities = np.array(case.instance.left_to_right())
    widest = np.argsort(-np.diff(case.instance.positions[cities]))[: _cluster_count(case) - 1]
    cuts = [0, *np.sort(widest) + 1, len(cities)]
    return [cities[a:b].tolist() for a, b in pairwise(cuts)]


def _narrow_fault(case: Case, answer: Any) -> str:
    clusters, k = [list(cluster) for cluster in answer], _cluster_count(case)
    if len(clusters) != k or not all(clusters):
        return f"there must be {k} clusters, and none may be empty"
    permutation([city for cluster in clusters for city in cluster], case.instance.n)
    yours, least = (
        sum(np.ptp(case.instance.positions[cluster]) for cluster in chosen)
        for chosen in (clusters, _cut_at_gaps(case))
    )
    return "" if yours == least else f"your widths add up to {yours:g}, where {least:g} is possible"


# Random lines seldom need a third run, and almost never a fourth.
_ZIGZAGS = tuple(
    Case(PathInstance([20 + side * x for x in places], weights), COSTS[1], list(range(len(places))))
    for side in (1, -1)
    for places, weights in (
        ([0, 18, -6, 1], [0, 1, 3, 9]),
        ([0, 18, 17, -8, 2, 1], [0, 0, 1, 3, 5, 9]),
        ([0, 20, -12, 4, -1], [0, 1, 2, 5, 30]),
    )
)

EXERCISES: dict[str, Question | Task] = {
    "objective_by_hand": number_question(
        lambda: _HEIST.objective([0, 2, 1], [0]),
        "The time of a leg is its length divided by the speed on it.",
    ),
    "city_weights": Task(PathInstance, _items, lambda c: c.weights),
    "best_sweep": Task(
        PathInstance,
        lambda c: {"x": c.places, "w": c.weights, "start": c.start, "f": c.f},
        lambda c: solve_sweep(c.instance, c.f, c.start).order,
        _sweep_fault,
        returns_tour=True,
    ),
    "extra_times": Task(
        PlaneInstance,
        Case.with_tour,
        _extra_times,
    ),
    "third_run": Task(
        PathInstance,
        lambda c: {"x": c.places, "w": c.weights, "start": c.start, "f": c.f},
        _third_run,
        extra_cases=_ZIGZAGS,
    ),
    "narrow_clusters": Task(
        PathInstance,
        lambda c: {"x": c.places, "k": _cluster_count(c)},
        _cut_at_gaps,
        _narrow_fault,
    ),
}
