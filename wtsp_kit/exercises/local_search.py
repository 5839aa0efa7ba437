"""Lesson 09: local search."""

from typing import Any

from ..algorithms.exact import solve_exact
from ..model.costs import Affine
from ..model.instances import PlaneInstance, require_any
from ..model.tours import Tour, cheapest, cost_ratio, costed, tour_cost
from .cases import Case
from .checker import Question, Task, tour_fault


def _reversals(order: list[int]) -> list[list[int]]:
    cuts = [(i, j) for i in range(1, len(order)) for j in range(i + 1, len(order) + 1)]
    return [order[:i] + order[i:j][::-1] + order[j:] for i, j in cuts]


def _best_reversal(case: Case) -> list[int]:
    return cheapest(costed(case.instance, order, case.f) for order in _reversals(case.order)).order


def _reversal_fault(case: Case, order: Any) -> str:
    fault = tour_fault(case, order, tour_cost(case.instance, _best_reversal(case), case.f))
    return fault or (
        "" if list(order) in _reversals(case.order) else "one reversal does not give that tour"
    )


def _moves(order: list[int]) -> list[list[int]]:
    rests = {city: [other for other in order if other != city] for city in order[1:]}
    places = range(1, len(order))
    return [[*rest[:k], city, *rest[k:]] for city, rest in rests.items() for k in places]


def _best_move(case: Case) -> Tour:
    return cheapest(costed(case.instance, order, case.f) for order in _moves(case.order))


def _move_fault(case: Case, order: Any) -> str:
    fault = tour_fault(case, order, _best_move(case).cost)
    is_reached = fault or list(order) in _moves(case.order)
    return fault if is_reached else "moving one city does not give that tour"


def _stuck_fault(instance: Any) -> str:
    require_any(instance, "this exercise", 12)
    f, listed = Affine(1, 1), list(range(instance.n))
    cost = tour_cost(instance, listed, f)
    rival = cheapest(costed(instance, order, f) for order in [listed, *_reversals(listed)])
    if rival.cost < cost * (1 - 1e-9):
        return f"One reversal gives {rival.order}, which costs {rival.cost:g} in place of {cost:g}."
    ratio = cost_ratio(cost, solve_exact(instance, f).cost)
    if ratio < 1.25:
        return f"No reversal helps, but the tour costs only {ratio:.3g} times the optimum."
    return ""


EXERCISES: dict[str, Question | Task] = {
    "best_reversal": Task(
        PlaneInstance, Case.with_tour, _best_reversal, _reversal_fault, returns_tour=True
    ),
    "best_move": Task(
        PlaneInstance, Case.with_tour, lambda c: _best_move(c).order, _move_fault, returns_tour=True
    ),
    "reversals_stuck": Question(_stuck_fault),
}
