"""Lesson 02's exercises."""

from collections import Counter
from typing import Any

from ...algorithms.exact import solve_exact
from ...algorithms.partition import PartitionStar, partition_to_star
from ...checker.cases import COSTS, Case
from ...checker.exercise import Question, Task, number_question
from ...model.costs import Step
from ...model.instances import StarInstance
from .figures import twins_swapped


def balanced(case: Case) -> tuple[PartitionStar, list[int]]:
    """The case's radii, topped up so that they have a partition; and the positions of one half."""
    numbers = case.places[1:]
    half = [city - 1 for city in case.order[1::2]]
    surplus = 2 * sum(numbers[k] for k in half) - sum(numbers)
    if surplus < 0:
        half.append(len(numbers))
    if surplus:
        numbers.append(abs(surplus))
    return partition_to_star(numbers), sorted(half)


def _accepted_tour(case: Case) -> list[int]:
    """Half of the time the extra leaf has changed places with its twin."""
    star, half = balanced(case)
    return twins_swapped(star, star.tour_for(half)) if case.weights[0] % 2 else star.tour_for(half)


def _half_fault(case: Case, half: Any) -> str:
    star, _ = balanced(case)
    numbers = star.numbers
    if Counter(half) - Counter(numbers):
        return "your half holds a number that is not among the numbers, or holds one too often"
    if 2 * sum(half) != sum(numbers):
        return f"your half sums to {sum(half)}, not {sum(numbers) // 2}"
    shown_halves = star.verify(_accepted_tour(case)).partition or ()
    if sorted(half) not in map(sorted, shown_halves):
        return "that is a half, but not one that this tour shows"
    return ""


def _one_half(case: Case) -> list[int]:
    star, half = balanced(case)
    return [star.numbers[k] for k in half]


def _lean(case: Case) -> PartitionStar:
    """The gadget with no extra leaf. Half of the time its numbers are sure to have a partition."""
    numbers = balanced(case)[0].numbers if case.weights[0] % 2 else case.places[1:]
    return partition_to_star(numbers, extra_leaf=False)


def _gadget(case: Case) -> PartitionStar:
    return partition_to_star(case.places[1:])


def _target(case: Case) -> int:
    """From 0 to the sum of the numbers. It comes from the weights, which the learner never sees."""
    return sum(case.weights) % (sum(case.places) + 1)


def _threshold_fault(star: PartitionStar, target: float, threshold: Any) -> str:
    """With f = 0 up to `target`, the optimum must meet `threshold` just if a group sums to that."""
    cost = solve_exact(star.instance, Step([target], [0, 1])).cost
    sums = {0}
    for size in star.numbers:
        sums |= {total + size for total in sums}
    if (cost <= threshold) == (target in sums):
        return ""
    which = "a" if target in sums else "no"
    return f"the cheapest tour costs {cost:g}, and {which} group sums to {target:g}"


EXERCISES: dict[str, Question | Task] = {
    "star_by_hand": number_question(
        lambda: partition_to_star([2, 3, 5]).cost([0, 1, 3, 2, 4]),
        "Find the leaf at which the load first passes λ/2. The way out to it costs nothing.",
    ),
    "read_half": Task(
        StarInstance,
        arguments=lambda c: {"numbers": list(balanced(c)[0].numbers), "order": _accepted_tour(c)},
        solve=_one_half,
        fault=_half_fault,
        pictured=lambda c: balanced(c)[0].instance,
    ),
    "lean_threshold": Task(
        StarInstance,
        arguments=lambda c: {"numbers": list(_lean(c).numbers)},
        solve=lambda c: sum(_lean(c).numbers) - max(_lean(c).numbers),
        fault=lambda c, threshold: _threshold_fault(_lean(c), sum(_lean(c).numbers) / 2, threshold),
        pictured=lambda c: _lean(c).instance,
    ),
    "subset_sum_threshold": Task(
        StarInstance,
        arguments=lambda c: {"numbers": c.places[1:], "target": _target(c)},
        solve=lambda c: 2 * (sum(c.places) - _target(c)) + max(c.places),
        fault=lambda c, threshold: _threshold_fault(_gadget(c), _target(c), threshold),
        pictured=lambda c: _gadget(c).instance,
        # No group of 2, 2, 3 sums to 6, and the cheapest tour misses the threshold by only 1.
        extra_cases=(Case(StarInstance([0, 2, 2, 3], [6, 0, 0, 0]), COSTS[0], [0, 1, 2, 3]),),
    ),
}
