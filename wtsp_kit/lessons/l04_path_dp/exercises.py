"""Lesson 04's exercises."""

from functools import cache
from typing import Any

import numpy as np

from ...algorithms.exact import solve_exact
from ...algorithms.path import solve_path
from ...algorithms.path_table import RIGHT, PathTable
from ...checker.cases import COSTS, Case
from ...checker.exercise import Question, Task, number_question
from ...model.costs import Affine
from ...model.examples import example
from ...model.instances import MatrixInstance, PathInstance

_NO_SWEEP = Case(PathInstance([2, 14, 16, 0, 36], [5, 1, 2, 0, 2]), COSTS[0], [3, 0, 1, 2, 4])
# Too large to try every order.
_ZIGZAG = PathInstance([(-1) ** k * k * k for k in range(14)], [(14 - k) ** 3 for k in range(14)])
_LONG_LINE = Case(_ZIGZAG, COSTS[0], [*range(14)])
# As rings, these differ only in their length.
_SHORT_RING = Case(PathInstance([0, 2, 9], [1, 1, 1]), COSTS[0], [0, 1, 2])
_LONG_RING = _SHORT_RING.renumbered([1, 2, 0])


def _start_first(case: Case) -> Case:
    """The lesson's numbering: the start is city 0, and the others follow from left to right."""
    return case.renumbered(sorted(case.instance.left_to_right(), key=lambda v: v != case.start))


def _line_arguments(case: Case) -> dict[str, Any]:
    line = _start_first(case)
    return {"x": line.places, "w": line.weights, "f": case.f}


def _no_return_optimum(case: Case) -> int:
    x, w, f = _line_arguments(case).values()

    @cache
    def finish(here: int, i: int, j: int) -> int:
        """The least cost from city `here`, while i..j wait."""
        if i > j:
            return 0
        rate = f(sum(w[1:i]) + sum(w[j + 1 :]))
        via_left = rate * abs(x[here] - x[i]) + finish(i, i + 1, j)
        via_right = rate * abs(x[here] - x[j]) + finish(j, i, j - 1)
        return min(via_left, via_right)

    return finish(0, 1, len(x) - 1)


def _most_for_cheese(case: Case) -> int:
    values = case.left_to_right().weights

    @cache
    def income(i: int, j: int, month: int) -> int:
        """The most that the cheeses i..j earn from `month` on."""
        if i > j:
            return 0
        left_first = month * values[i] + income(i + 1, j, month + 1)
        right_first = month * values[j] + income(i, j - 1, month + 1)
        return max(left_first, right_first)

    return income(0, len(values) - 1, 1)


def _least_latency(case: Case) -> float:
    """Played backwards, a customer's wait is the ride of a parcel of weight 1."""
    x = _start_first(case).places
    return solve_path(PathInstance(x, [1] * len(x)), Affine(0, 1)).cost


def _ring_arguments(case: Case) -> dict[str, Any]:
    """The line's two ends joined by a short road, and measured from the start."""
    length = max(case.places) - min(case.places) + 1 + case.start
    around = [(place - case.places[case.start]) % length for place in case.places]
    cities = sorted(range(len(around)), key=around.__getitem__)
    x = [around[city] for city in cities]
    w = [case.weights[city] for city in cities]
    return {"x": x, "w": w, "length": length, "f": case.f}


def _ring(case: Case) -> MatrixInstance:
    x, w, length, _ = _ring_arguments(case).values()
    apart = np.abs(np.subtract.outer(x, x))
    return MatrixInstance(np.minimum(apart, length - apart), w)


EXERCISES: dict[str, Question | Task] = {
    "table_by_hand": number_question(
        lambda: PathTable(example("lane"), Affine(1, 1)).g[1, 2, RIGHT],
        "City 1 is outside the interval, so it is on board; city 3 joins it before you leave.",
    ),
    "no_return": Task(
        PathInstance,
        arguments=_line_arguments,
        solve=_no_return_optimum,
        pictured=lambda c: _start_first(c).instance,
        extra_cases=(_LONG_LINE,),
    ),
    "cheese_cellar": Task(
        PathInstance,
        arguments=lambda case: {"values": case.left_to_right().weights},
        solve=_most_for_cheese,
        pictured=None,
        extra_cases=(Case(PathInstance(range(40), [2, 9, 1, 5] * 10), COSTS[0], [*range(40)]),),
    ),
    "least_latency": Task(
        PathInstance,
        arguments=lambda case: {"x": _start_first(case).places},
        solve=_least_latency,
        pictured=None,
        extra_cases=(_LONG_LINE,),
    ),
    "ring_road": Task(
        PathInstance,
        arguments=_ring_arguments,
        solve=lambda case: solve_exact(_ring(case), case.f).cost,
        pictured=_ring,
        most_cities=7,
        extra_cases=(_SHORT_RING, _LONG_RING, _NO_SWEEP, _LONG_LINE),
    ),
}
