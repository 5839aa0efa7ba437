"""Lesson 03's exercises."""

from typing import Any

from ...algorithms.exchange import exchange_steps, exchanges_of, premature_cities
from ...checker.cases import COSTS, Case
from ...checker.exercise import Question, Task, tour_fault
from ...model.checks import permutation
from ...model.costs import Affine
from ...model.examples import example
from ...model.instances import PathInstance
from ...model.tours import tour_cost, typed_order


def _exchange_fault(order: Any) -> str:
    street = example("street")
    (step,) = exchanges_of(street, [0, 2, 4, 1, 6, 3, 5], Affine(1, 1), [4])
    if permutation(typed_order(order), street.n).tolist() == step.after.order:
        return ""
    return "Not that tour. Only city 4 moves, to where it is last passed before the leg home."


def _premature_fault(case: Case, cities: Any) -> str:
    is_right = sorted(cities) == sorted(premature_cities(case.instance, case.order))
    return "" if is_right else "the cities differ"


def _tidy(case: Case) -> list[int]:
    steps = exchange_steps(case.instance, case.order, case.f)
    return steps[-1].after.order if steps else case.order


def _tidy_fault(case: Case, order: Any) -> str:
    if fault := tour_fault(case, order):
        return fault
    if premature := premature_cities(case.instance, order):
        return f"city {premature[0]} is premature in your tour"
    before = tour_cost(case.instance, case.order, case.f)
    after = tour_cost(case.instance, order, case.f)
    if after > before:
        setting = f"with weights {case.weights} and f(w) = {case.f.text}"
        return f"{setting} the cost rises from {before:g} to {after:g}"
    return ""


EXERCISES: dict[str, Question | Task] = {
    "exchange_by_hand": Question(_exchange_fault),
    "premature": Task(
        PathInstance,
        arguments=lambda c: {"x": c.places, "order": c.order},
        solve=lambda c: premature_cities(c.instance, c.order),
        fault=_premature_fault,
    ),
    "tidy_tour": Task(
        PathInstance,
        arguments=lambda c: {"x": c.places, "order": c.order},
        solve=_tidy,
        fault=_tidy_fault,
        returns_tour=True,
        # Leaving city 3 for the leg home makes city 2 premature.
        extra_cases=(Case(example("street"), COSTS[0], [0, 3, 6, 5, 4, 2, 1]),),
    ),
}
