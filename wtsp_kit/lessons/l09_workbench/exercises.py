"""Lesson 09's exercises."""

from typing import Any

import numpy as np

from ...algorithms.exact import solve_exact
from ...algorithms.path import solve_path
from ...algorithms.sweep import solve_sweep
from ...checker.cases import Case
from ...checker.exercise import Question, Task, tour_fault
from ...model.costs import Affine
from ...model.formula import Formula
from ...model.instances import PlaneInstance, require_any
from ...model.tours import Tour, cheapest, cost_ratio, costed, tour_cost


def reversals(order: list[int]) -> list[list[int]]:
    cuts = [(i, j) for i in range(1, len(order)) for j in range(i + 1, len(order) + 1)]
    return [order[:i] + order[i:j][::-1] + order[j:] for i, j in cuts]


def _moves(order: list[int]) -> list[list[int]]:
    rests = {city: [other for other in order if other != city] for city in order[1:]}
    places = range(1, len(order))
    return [[*rest[:k], city, *rest[k:]] for city, rest in rests.items() for k in places]


def _best_move(case: Case) -> Tour:
    return cheapest(costed(case.instance, order, case.f) for order in _moves(case.order))


def _move_fault(case: Case, order: Any) -> str:
    if fault := tour_fault(case, order, _best_move(case).cost):
        return fault
    return "" if list(order) in _moves(case.order) else "moving one city does not give that tour"


def _stuck_fault(instance: Any) -> str:
    require_any(instance, "this exercise", 12)
    f = Affine(1, 1)
    listed = list(range(instance.n))
    cost = tour_cost(instance, listed, f)
    rival = cheapest(costed(instance, order, f) for order in [listed, *reversals(listed)])
    if rival.cost < cost * (1 - 1e-9):
        return f"One reversal gives {rival.order}, which costs {rival.cost:g} in place of {cost:g}."
    ratio = cost_ratio(cost, solve_exact(instance, f).cost)
    if ratio < 1.25:
        return f"No reversal helps, but the tour costs only {ratio:.3g} times the optimum."
    return ""


def _toll_fault(text: Any) -> str:
    loads = np.arange(0, 30, 0.5)
    given = Formula(text)(loads)
    right = 2 + np.maximum(loads - 10, 0) / 2
    wrong = np.flatnonzero(~np.isclose(given, right))
    if not wrong.size:
        return ""
    k = wrong[0]
    return f"At load {loads[k]:g} your formula gives {given[k]:g}, not {right[k]:g}."


def _sweep_fault(line: Any) -> str:
    ratio = cost_ratio(solve_sweep(line, Affine(1, 1)).cost, solve_path(line, Affine(1, 1)).cost)
    return "" if ratio >= 3 else f"The sweep costs {ratio:.2f} times the optimum there; aim for 3."


EXERCISES: dict[str, Question | Task] = {
    "best_move": Task(
        PlaneInstance, Case.with_tour, lambda c: _best_move(c).order, _move_fault, returns_tour=True
    ),
    "reversals_stuck": Question(_stuck_fault),
    "toll_formula": Question(_toll_fault),
    "sweep_loses": Question(_sweep_fault),
}
