"""Lesson 07's exercises."""

from typing import Any

import numpy as np

from ...algorithms.sweep import sides
from ...checker.cases import COSTS, Case
from ...checker.exercise import Question, Task, number_question
from ...model.instances import PathInstance, PlaneInstance
from ...model.tours import tour_cost
from ...thief.problem import ThiefProblem

_HEIST = ThiefProblem(  # the lesson's `heist`
    points=np.array([(0, 0), (3, 0), (3, 4)]),
    profits=np.array([50, 30, 20]),
    item_weights=np.array([5, 4, 1]),
    item_cities=np.array([1, 2, 2]),
    capacity=9,
    rent=2,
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
_ONE_LINE_TWO_STARTS = tuple(
    Case(PathInstance([0, 2, 7], [1, 5, 2]), COSTS[0], order) for order in ([0, 1, 2], [1, 0, 2])
)


EXERCISES: dict[str, Question | Task] = {
    "objective_by_hand": number_question(
        lambda: _HEIST.objective([0, 2, 1], [0]),
        "The time of a leg is its length divided by the speed on it.",
    ),
    "extra_times": Task(PlaneInstance, arguments=Case.with_tour, solve=_extra_times),
    "third_run": Task(
        PathInstance,
        arguments=lambda c: {"x": c.places, "w": c.weights, "start": c.start, "f": c.f},
        solve=_third_run,
        extra_cases=_ZIGZAGS + _ONE_LINE_TWO_STARTS,
    ),
}
