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
from ..model.tours import cost_ratio, tour_cost
from .cases import Case
from .checker import Question, Task, number_question, tour_fault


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
    "tour_cost": Task(PlaneInstance, Case.with_tour, lambda c: tour_cost(c.instance, c.order, c.f)),
    "best_tour": Task(
        PlaneInstance,
        lambda c: {"d": c.distances, "w": c.weights, "start": c.start, "f": c.f},
        lambda c: solve_exact(c.instance, c.f, c.start).order,
        lambda c, order: tour_fault(c, order, solve_exact(c.instance, c.f, c.start).cost),
        returns_tour=True,
    ),
    "toll_formula": Question(_toll_fault),
    "sweep_loses": Question(_sweep_fault),
}
