"""Lesson 08's exercises."""

from itertools import pairwise
from typing import Any

import numpy as np

from ...algorithms.path_kernel import count_cells
from ...checker.cases import COSTS, Case
from ...checker.exercise import Question, Task, number_question
from ...model.checks import permutation, whole_number
from ...model.instances import PathInstance

_ONE_LINE_TWO_COUNTS = tuple(
    Case(PathInstance([0, 2, 7], [1, 1, 1]), COSTS[0], order) for order in ([0, 1, 2], [1, 0, 2])
)


def _offsets(case: Case) -> Any:
    """Each city's distance from the centroid of the items; infinite if it holds none."""
    x = case.instance.positions
    counts = case.instance.weights
    return np.where(counts > 0, np.abs(x - np.average(x, weights=counts)), np.inf)


def _representative_fault(case: Case, city: Any) -> str:
    offsets = _offsets(case)
    whole_number(city, "the city", most=case.instance.n - 1)
    if offsets[city] > offsets.min() + 1e-9:
        return "that is not the item nearest the centroid"
    return ""


def _cluster_count(case: Case) -> int:
    return 1 + case.start


def _cut_at_gaps(case: Case) -> list[list[int]]:
    cities = np.array(case.instance.left_to_right())
    widest = np.argsort(-np.diff(case.instance.positions[cities]))[: _cluster_count(case) - 1]
    cuts = [0, *np.sort(widest) + 1, len(cities)]
    return [cities[a:b].tolist() for a, b in pairwise(cuts)]


def _total_width(case: Case, clusters: list[list[int]]) -> float:
    return sum(np.ptp(case.instance.positions[cluster]) for cluster in clusters)


def _narrow_fault(case: Case, answer: Any) -> str:
    clusters = [list(cluster) for cluster in answer]
    k = _cluster_count(case)
    if len(clusters) != k or not all(clusters):
        return f"there must be {k} clusters, and none may be empty"
    permutation([city for cluster in clusters for city in cluster], case.instance.n)
    yours = _total_width(case, clusters)
    least = _total_width(case, _cut_at_gaps(case))
    return "" if yours == least else f"your widths add up to {yours:g}, where {least:g} is possible"


EXERCISES: dict[str, Question | Task] = {
    "count_intervals": number_question(
        lambda: 1 + count_cells(2001, 1000, 1000, 2000, 0),
        "Count the choices for each end of the interval; either end may be the start itself.",
    ),
    "representative": Task(
        PathInstance,
        arguments=lambda c: {"x": c.places, "counts": c.weights},
        solve=lambda c: int(_offsets(c).argmin()),
        fault=_representative_fault,
        applies=lambda c: any(c.weights),
    ),
    "narrow_clusters": Task(
        PathInstance,
        arguments=lambda c: {"x": c.places, "k": _cluster_count(c)},
        solve=_cut_at_gaps,
        fault=_narrow_fault,
        extra_cases=_ONE_LINE_TWO_COUNTS,
    ),
}
