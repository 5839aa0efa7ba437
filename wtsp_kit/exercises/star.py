"""Lesson 05."""

from typing import Any

import numpy as np

from ..algorithms.exact import solve_exact
from ..algorithms.star import bucket_order, heavy_distance, smith_tour, solve_star, star_buckets
from ..model.instances import StarInstance
from ..model.tours import cost_ratio
from .cases import COSTS, Case
from .checker import Question, Task, tour_fault


def _level(case: Case) -> int:
    return (sum(case.weights[1:]) + 1) // 2


def _bucket_fault(case: Case, order: Any) -> str:
    if fault := tour_fault(case, order):
        return fault
    first_round = {
        leaf: i for i, bucket in enumerate(star_buckets(case.instance)) for leaf in bucket.new
    }
    rounds = [first_round[leaf] for leaf in list(order)[1:]]
    return (
        ""
        if rounds == sorted(rounds, reverse=True)
        else "a leaf bought early comes before one bought later"
    )


def _ratio_fault(answer: Any) -> str:
    star, f = answer
    ratio = cost_ratio(solve_star(star, f).cost, solve_exact(star, f).cost)
    return "" if ratio >= 4 else f"The ratio there is {ratio:.2f}; aim for 4 or more."


EXERCISES: dict[str, Question | Task] = {
    "heavy_distance": Task(
        StarInstance,
        lambda c: {"r": c.places, "w": c.weights, "order": c.order, "level": _level(c)},
        lambda c: float(heavy_distance(c.instance, c.order, np.array([_level(c)]))[0]),
    ),
    "bucket_tour": Task(
        StarInstance,
        lambda c: {"sets": [set(bucket.chosen) for bucket in star_buckets(c.instance)]},
        lambda c: bucket_order(c.instance, star_buckets(c.instance)),
        _bucket_fault,
        returns_tour=True,
    ),
    "affine_tour": Task(
        StarInstance,
        lambda c: {"r": c.places, "w": c.weights},
        lambda c: smith_tour(c.instance, c.f).order,
        lambda c, order: tour_fault(c, order, solve_exact(c.instance, c.f).cost),
        returns_tour=True,
        applies=lambda c: c.f == COSTS[0],
    ),
    "bad_star": Question(_ratio_fault),
}
