"""Lesson 01's exercises."""

from ...algorithms.exact import solve_exact
from ...checker.cases import Case
from ...checker.exercise import Question, Task, number_question, tour_fault
from ...model.costs import Affine
from ...model.examples import example
from ...model.instances import PlaneInstance
from ...model.tours import Tour, other_way, tour_cost


def _delivery_cost(case: Case) -> float:
    """A delivery tour, played backwards, is a collecting tour."""
    return tour_cost(case.instance, other_way(case.order), case.f)


def _optimum(case: Case) -> Tour:
    return solve_exact(case.instance, case.f, case.start)


EXERCISES: dict[str, Question | Task] = {
    "delivery_cost": Task(PlaneInstance, arguments=Case.with_tour, solve=_delivery_cost),
    "lane_by_hand": number_question(
        lambda: tour_cost(example("lane"), [2, 3, 1, 0], Affine(1, 1)),
        "There are four legs, the first is travelled empty, and the start's weight is never carried.",
    ),
    "best_tour": Task(
        PlaneInstance,
        arguments=lambda c: {"d": c.distances, "w": c.weights, "start": c.start, "f": c.f},
        solve=lambda case: _optimum(case).order,
        fault=lambda case, order: tour_fault(case, order, _optimum(case).cost),
        returns_tour=True,
    ),
}
