"""Lesson 06's exercises."""

from typing import Any

import numpy as np

from ...algorithms.start import Balance, balance, sharp_bound, slowdown
from ...checker.cases import COSTS, Case
from ...checker.exercise import Question, Task, number_question
from ...model.checks import whole_number
from ...model.instances import PlaneInstance
from ...model.tours import other_way, rotated, tour_legs

EPS = 0.5
_V_MIN = 0.1
# No start of this cycle is right for every ε.
_UNEVEN = PlaneInstance([(0, 0), (1, 0), (9, 0), (2, 0)], weights=[1, 1, 2, 2])


def cycle_from(case: Case, start: Any) -> list[int]:
    n = case.instance.n
    return rotated(range(n), whole_number(start, "the start", most=n - 1))


def cycle_arguments(case: Case) -> dict[str, Any]:
    lengths = tour_legs(case.instance, cycle_from(case, 0)).lengths
    return {"lengths": lengths.astype(int).tolist(), "w": case.weights}


def _fastest(case: Case) -> int:
    return min(range(case.instance.n), key=lambda start: _slowdown(case, start))


def _slowdown(case: Case, start: Any) -> float:
    return slowdown(case.instance, cycle_from(case, start), _V_MIN)


def _fastest_fault(case: Case, start: Any) -> str:
    ratio = _slowdown(case, start) / _slowdown(case, _fastest(case))
    return f"from city {start} a lap takes {ratio:.3g} times the least" if ratio > 1 + 1e-9 else ""


def eps_of(case: Case) -> float:
    """The case's f chooses, since the learner is not given that."""
    return [EPS, 2.0, 0.125][COSTS.index(case.f)]


def _backwards(case: Case, start: Any) -> Balance:
    """A delivery tour, filmed and played backwards, is a collection."""
    return balance(case.instance, other_way(cycle_from(case, start)), eps_of(case))


def _delivery_fault(case: Case, start: Any) -> str:
    sums = _backwards(case, start).prefix
    leg = case.instance.n - int(sums.argmin())
    return f"from city {start} the cart is too slow on leg {leg}" if sums.min() < -1e-9 else ""


def _eps_fault(eps: Any) -> str:
    bound = sharp_bound(1000, eps)
    least = min(sharp_bound(1000, choice) for choice in np.linspace(0.01, 1, 1000))
    if bound <= least + 0.001:
        return ""
    return f"With ε = {float(eps):g} the bound is {bound:.4f}. It can be lower."


EXERCISES: dict[str, Question | Task] = {
    "lowest_by_hand": number_question(
        lambda: float(np.cumsum([0, 2, -3, 1, -2, 4]).argmin()),
        "Write down the sum on arrival at each city, with 0 at city 0.",
    ),
    "delivery_start": Task(
        PlaneInstance,
        arguments=lambda c: cycle_arguments(c) | {"eps": eps_of(c)},
        solve=lambda c: -_backwards(c, 0).lowest % c.instance.n,
        fault=_delivery_fault,
        applies=lambda c: any(c.weights),
        extra_cases=tuple(Case(_UNEVEN, f, [0, 1, 2, 3]) for f in COSTS),
    ),
    "best_eps": Question(_eps_fault),
    "fastest_start": Task(
        PlaneInstance,
        arguments=cycle_arguments,
        solve=_fastest,
        fault=_fastest_fault,
        applies=lambda c: any(c.weights),
    ),
}
