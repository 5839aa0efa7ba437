"""Lesson 06. The cycle is always 0, 1, …, n - 1."""

from typing import Any

import numpy as np

from ..algorithms.start import Balance, balance, sharp_bound
from ..experiments.growth import slowdown
from ..model.checks import whole_number
from ..model.instances import PlaneInstance
from ..model.tours import other_way, rotated, tour_legs
from .cases import Case
from .checker import Question, Task, number_question

_EPS, _V_MIN = 0.5, 0.1


def _from(case: Case, start: Any) -> list[int]:
    n = case.instance.n
    return rotated(range(n), whole_number(start, "the start", most=n - 1))


def _cycle(case: Case) -> dict[str, Any]:
    return {
        "lengths": tour_legs(case.instance, _from(case, 0)).lengths.astype(int).tolist(),
        "w": case.weights,
    }


def _dip_fault(case: Case, start: Any) -> str:
    lowest = balance(case.instance, _from(case, start), _EPS).prefix.min()
    return f"from city {start} the sums dip to {lowest:.3g}" if lowest < -1e-9 else ""


def _slowdowns(case: Case) -> Any:
    return np.array(
        [slowdown(case.instance, _from(case, k), _V_MIN) for k in range(case.instance.n)]
    )


def _fastest_fault(case: Case, start: Any) -> str:
    slowdowns = _slowdowns(case)
    ratio = slowdowns[_from(case, start)[0]] / slowdowns.min()
    return (
        f"from city {start} the cycle takes {ratio:.3g} times the least" if ratio > 1 + 1e-9 else ""
    )


def _backwards(case: Case, start: Any) -> Balance:
    """A delivery round, filmed and played backwards, is a collection."""
    order = _from(case, start)
    return balance(case.instance, other_way(order), _EPS)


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
    "good_start": Task(
        PlaneInstance,
        lambda c: _cycle(c) | {"eps": _EPS},
        lambda c: balance(c.instance, _from(c, 0), _EPS).lowest,
        _dip_fault,
        applies=lambda c: any(c.weights),
    ),
    "delivery_start": Task(
        PlaneInstance,
        lambda c: _cycle(c) | {"eps": _EPS},
        lambda c: -_backwards(c, 0).lowest % c.instance.n,
        _delivery_fault,
        applies=lambda c: any(c.weights),
    ),
    "best_eps": Question(_eps_fault),
    "fastest_start": Task(
        PlaneInstance,
        _cycle,
        lambda c: int(_slowdowns(c).argmin()),
        _fastest_fault,
        applies=lambda c: any(c.weights),
    ),
}
