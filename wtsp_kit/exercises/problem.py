"""Lessons 01 and 09: any distances."""

from typing import Any

import numpy as np

from ..algorithms.exact import solve_exact
from ..algorithms.path import solve_path
from ..algorithms.sweep import solve_sweep
from ..model.costs import Affine
from ..model.examples import example
from ..model.formula import Formula
from ..model.instances import PlaneInstance
from ..model.tours import cheapest, cost_ratio, costed, tour_cost
from .cases import Case
from .checker import Question, Task, number_question, tour_fault


def _with_order(case: Case) -> dict[str, Any]:
    return {"d": case.distances, "w": case.weights, "order": case.order, "f": case.f}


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


def _toll_fault(text: Any) -> str:
    loads = np.arange(0, 30, 0.5)
    given, right = Formula(text)(loads), 2 + np.maximum(loads - 10, 0) / 2
    if (wrong := ~np.isclose(given, right)).any():
        return f"At load {loads[wrong][0]:g} your formula gives {given[wrong][0]:g}, not {right[wrong][0]:g}."
    return ""


def _sweep_fault(line: Any) -> str:
    ratio = cost_ratio(solve_sweep(line, Affine(1, 1)).cost, solve_path(line, Affine(1, 1)).cost)
    return "" if ratio >= 3 else f"The sweep costs {ratio:.2f} times the optimum there; aim for 3."


EXERCISES: dict[str, Question | Task] = {
    "lane_by_hand": number_question(
        lambda: tour_cost(example("lane"), [2, 3, 1, 0], Affine(1, 1)),
        "There are four legs, the first is travelled empty, and the start's weight is never carried.",
    ),
    "tour_cost": Task(PlaneInstance, _with_order, lambda c: tour_cost(c.instance, c.order, c.f)),
    "best_tour": Task(
        PlaneInstance,
        lambda c: {"d": c.distances, "w": c.weights, "start": c.start, "f": c.f},
        lambda c: solve_exact(c.instance, c.f, c.start).order,
        lambda c, order: tour_fault(c, order, solve_exact(c.instance, c.f, c.start).cost),
        returns_tour=True,
    ),
    "toll_formula": Question(_toll_fault),
    "sweep_loses": Question(_sweep_fault),
    "best_reversal": Task(
        PlaneInstance, _with_order, _best_reversal, _reversal_fault, returns_tour=True
    ),
}
