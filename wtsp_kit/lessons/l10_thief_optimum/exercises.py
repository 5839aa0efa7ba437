"""Lesson 10's exercises."""

from dataclasses import dataclass
from itertools import pairwise
from math import inf
from typing import Any

from ...checker.cases import COSTS, Case
from ...checker.exercise import Question, Task, number_question
from ...model.costs import Affine
from ...model.instances import Instance, PathInstance, PlaneInstance
from ...thief.table import ThiefTable

_ITEMS = [(0, 20, 3), (2, 6, 1), (2, 24, 3), (3, 26, 1)]
_NO_SWEEP = Case(PathInstance([0, 2, 3, 4, 5], [0, 3, 1, 1, 0]), COSTS[0], [2, 4, 0, 1, 3])
_STREET = PathInstance([0, 1, 3, 4, 6], [1, 2, 1, 3, 2])
_STREET_IN_THE_PLANE = PlaneInstance([(x, 0) for x in _STREET.positions], _STREET.weights)
# Too large to try every packing, or every tour.
_MANY_ITEMS = Case(
    PlaneInstance([(k, 0) for k in range(24)], [1, 2, 3] * 8), COSTS[0], [*range(24)]
)
_LONG_LINE = Case(PathInstance(range(9), [1, 2, 3] * 3), COSTS[0], [4, 0, 1, 2, 3, 5, 6, 7, 8])


@dataclass(frozen=True)
class _CaseWithTerms(Case):
    capacity: int
    rent: int


def _one_number_apart(instance: Instance) -> tuple[Case, ...]:
    """A case of five cities, and the same but for its capacity, its rent, or its start."""
    return (
        _CaseWithTerms(instance, COSTS[0], [0, 1, 2, 3, 4], capacity=6, rent=1),
        _CaseWithTerms(instance, COSTS[0], [0, 1, 2, 3, 4], capacity=2, rent=1),
        _CaseWithTerms(instance, COSTS[0], [0, 1, 2, 3, 4], capacity=6, rent=2),
        _CaseWithTerms(instance, COSTS[0], [4, 1, 2, 3, 0], capacity=6, rent=1),
    )


def _entry_by_hand() -> float:
    lane = PathInstance([0, 1, 3, 7], [0] * 4)
    table = ThiefTable(lane, _ITEMS, t=1, f=Affine(1, 1), capacity=6, rent=1)
    return table.cells[0, 1, "left"][2].value


def _capacity(case: Case) -> int:
    if isinstance(case, _CaseWithTerms):
        return case.capacity
    thirds = (2, 1, 2, 0)[case.start % 4]
    return 1 + thirds * sum(case.weights) // 3


def _rent(case: Case) -> int:
    return case.rent if isinstance(case, _CaseWithTerms) else 1 + case.order[-1] % 3


def _terms(case: Case) -> dict[str, Any]:
    return {"f": case.f, "capacity": _capacity(case), "rent": _rent(case)}


def _profits(case: Case) -> list[int]:
    """One item a city. Profits differ widely, so that some pay and some do not under each f."""
    return [
        (5, 40, 150, 900)[(city + w) % 4] for city, w in zip(case.order, case.weights, strict=True)
    ]


def _tour_arguments(case: Case) -> dict[str, Any]:
    given = {"d": case.distances, "order": case.order}
    return given | {"profits": _profits(case), "weights": case.weights} | _terms(case)


def _best_packing(case: Case) -> float:
    profits = _profits(case)
    weights = case.weights
    distances = case.distances
    cell = {0: 0.0}
    for u, v in pairwise([*case.order, case.start]):
        toll = _rent(case) * distances[u][v]
        cell = {load: value - toll * case.f(load) for load, value in cell.items()}
        taken = {load + weights[v]: value + profits[v] for load, value in cell.items()}
        cell |= {load: value for load, value in taken.items() if value > cell.get(load, -inf)}
    capacity = _capacity(case)
    return max(value for load, value in cell.items() if load <= capacity)


def _lazy_arguments(case: Case) -> dict[str, Any]:
    row = case.left_to_right()
    given = {"x": row.places, "t": case.start}
    return given | {"profits": _profits(case), "weights": row.weights} | _terms(case)


def _lazy_optimum(case: Case) -> float:
    """Staying at home, or the best stretch of the line to visit whole."""
    row = case.left_to_right()
    x = row.places
    t = case.start
    profits = _profits(case)

    def optimum(i: int, j: int) -> float:
        if i == j:
            return profits[t] if row.weights[t] <= _capacity(case) else 0
        items = [(v - i, profits[v], row.weights[v]) for v in range(i, j + 1)]
        stretch = PathInstance(x[i : j + 1], [0] * len(items))
        return ThiefTable(stretch, items, t=t - i, **_terms(case)).best.value

    return max(optimum(i, j) for i in range(t + 1) for j in range(t, len(x)))


EXERCISES: dict[str, Question | Task] = {
    "entry_by_hand": number_question(
        _entry_by_hand, "Which two items weigh 2 together, and in which order are they collected?"
    ),
    "pack_for_tour": Task(
        PlaneInstance,
        arguments=_tour_arguments,
        solve=_best_packing,
        most_cities=5,
        extra_cases=(*_one_number_apart(_STREET_IN_THE_PLANE), _MANY_ITEMS),
    ),
    "lazy_thief": Task(
        PathInstance,
        arguments=_lazy_arguments,
        solve=_lazy_optimum,
        pictured=lambda c: c.left_to_right().instance,
        most_cities=5,
        extra_cases=(_NO_SWEEP, *_one_number_apart(_STREET), _LONG_LINE),
    ),
}
