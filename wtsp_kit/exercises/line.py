"""Lessons 03, 04 and 08: cities on a line."""

from typing import Any

import numpy as np

from ..algorithms.exchange import exchange_steps, exchanges_of, premature_cities
from ..algorithms.path import solve_path
from ..algorithms.path_kernel import count_cells
from ..algorithms.path_table import RIGHT, PathTable
from ..algorithms.sweep import sides
from ..model.checks import permutation, whole_number
from ..model.costs import Affine
from ..model.examples import example
from ..model.instances import PathInstance
from ..model.tours import tour_cost
from .cases import COSTS, Case
from .checker import Question, Task, number_question, same, tour_fault


def _exchange_fault(order: Any) -> str:
    street = example("street")
    (step,) = exchanges_of(street, [0, 2, 4, 1, 6, 3, 5], Affine(1, 1), [4])
    if permutation(order, street.n).tolist() == step.after.order:
        return ""
    return "Not that tour. Only city 4 moves, to where it is last passed before the leg home."


def _tidy(case: Case) -> list[int]:
    steps = exchange_steps(case.instance, case.order, case.f)
    return steps[-1].after.order if steps else case.order


def _tidy_fault(case: Case, order: Any) -> str:
    if fault := tour_fault(case, order):
        return fault
    if premature := premature_cities(case.instance, order):
        return f"city {premature[0]} is premature in your tour"
    before, after = (tour_cost(case.instance, o, case.f) for o in (case.order, order))
    if after > before:
        setting = f"with weights {case.weights} and f(w) = {case.f.text}"
        return f"{setting} the cost rises from {before:g} to {after:g}"
    return ""


def _table_arguments(case: Case) -> dict[str, Any]:
    cities = [city for city in case.instance.left_to_right() if city != case.start]
    x, w = ([column[city] for city in cities] for column in (case.places, case.weights))
    return {"x": x, "w": w, "home": case.places[case.start], "f": case.f}


def _offsets(case: Case) -> Any:
    """Each city's distance from the centroid of the items; infinite if it holds none."""
    x, counts = case.instance.positions, case.instance.weights
    return np.where(counts > 0, np.abs(x - np.average(x, weights=counts)), np.inf)


def _representative_fault(case: Case, city: Any) -> str:
    offsets = _offsets(case)
    whole_number(city, "the city", most=case.instance.n - 1)
    return (
        "" if offsets[city] <= offsets.min() + 1e-9 else "that is not the item nearest the centroid"
    )


def _groups(case: Case) -> list[list[int]]:
    """Runs of up to three neighbours on one side of the start, each far to near, in any order."""
    left, _, right = sides(case.instance, case.instance.left_to_right(), case.start)
    size = 2 + case.weights[0] % 2
    runs = [side[k : k + size] for side in (left, right) for k in range(0, len(side), size)]
    return sorted(runs, key=lambda run: case.order.index(run[0]))


def _expanded(case: Case) -> list[int]:
    return [case.start, *(city for group in _groups(case) for city in group)]


EXERCISES: dict[str, Question | Task] = {
    "count_tours": number_question(
        lambda: 2 ** (10 - 1), "How many real choices are there? Is the last one a choice?"
    ),
    "exchange_by_hand": Question(_exchange_fault),
    "premature": Task(
        PathInstance,
        lambda c: {"x": c.places, "order": c.order},
        lambda c: premature_cities(c.instance, c.order),
        lambda c, cities: (
            ""
            if sorted(cities) == sorted(premature_cities(c.instance, c.order))
            else "the cities differ"
        ),
    ),
    "tidy_tour": Task(
        PathInstance,
        lambda c: {"x": c.places, "order": c.order},
        _tidy,
        _tidy_fault,
        returns_tour=True,
        # Leaving city 3 for the leg home makes city 2 premature.
        extra_cases=(Case(example("street"), COSTS[0], [0, 3, 6, 5, 4, 2, 1]),),
    ),
    "cell_by_hand": number_question(
        lambda: PathTable(example("lane"), Affine(1, 1)).g[0, 1, RIGHT],
        "City 3 is outside the interval, so it is on board; city 2 joins it before you leave.",
    ),
    "line_optimum": Task(
        PathInstance,
        _table_arguments,
        lambda c: solve_path(c.instance, c.f, c.start).cost,
        most_cities=7,
    ),
    "every_start": Task(
        PathInstance,
        lambda c: {"x": c.left_to_right().places, "w": c.left_to_right().weights, "f": c.f},
        lambda c: solve_path(c.left_to_right().instance, c.f, None).cost_by_start,  # type: ignore[attr-defined]
        pictured=lambda c: c.left_to_right().instance,
        most_cities=7,
    ),
    "count_intervals": number_question(
        lambda: 1 + count_cells(2001, 1000, 1000, 2000, 0),
        "Count the choices for each end of the interval; either end may be the start itself.",
    ),
    "representative": Task(
        PathInstance,
        lambda c: {"x": c.places, "counts": c.weights},
        lambda c: int(_offsets(c).argmin()),
        _representative_fault,
        applies=lambda c: any(c.weights),
    ),
    "expand": Task(
        PathInstance,
        lambda c: {
            "x": c.places,
            "start": c.start,
            "groups": [sorted(group) for group in _groups(c)],
        },
        _expanded,
        lambda c, order: (
            tour_fault(c, order) or ("" if same(order, _expanded(c)) else "the orders differ")
        ),
        returns_tour=True,
    ),
}
