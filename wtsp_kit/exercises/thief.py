"""Lesson 07."""

from typing import Any

import numpy as np

from ..algorithms.sweep import solve_sweep
from ..model.instances import PathInstance
from ..model.tours import tour_cost
from ..thief.problem import ThiefProblem
from .cases import Case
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
}
