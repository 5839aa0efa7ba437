"""Lesson 11's exercises."""

from itertools import count
from typing import Any

import numpy as np

from ...algorithms.budget_paths import PathMenu, joined_order, proven_factor
from ...algorithms.exact import solve_exact
from ...checker.cases import COSTS, Case
from ...checker.exercise import Question, Task, number_question
from ...model.instances import Instance, PathInstance, StarInstance, require_any
from ...model.loads import require_monotone
from ...model.tours import cost_ratio, tour_cost

# Ten other cities are too many to try all orders, and 24 to try all sets.
_STREET = PathInstance([5, 1, 9, 4, 7, 2, 8, 6, 3, 0, 29], [3, 2, 5, 1, 4, 2, 6, 1, 3, 2, 9])
_STARS = [StarInstance(np.arange(n) * 7 % 26, np.arange(n) * 5 % 9) for n in (11, 25)]
# Each pair differs only in what the learner is not given, which sets the budget or the level.
_TWO_BUDGETS = tuple(
    Case(PathInstance([x, x + 2, x + 7], [0, 1, 3]), COSTS[0], [0, 1, 2]) for x in (0, 1)
)
_TWO_LEVELS = tuple(Case(StarInstance([0, 1, 3], [0, 1, 3]), f, [0, 1, 2]) for f in COSTS[::2])


def _large(*instances: Instance) -> tuple[Case, ...]:
    return tuple(Case(instance, COSTS[0], list(range(instance.n))) for instance in instances)


def _from_start(case: Case) -> PathInstance:
    """The case's line, renumbered so that its start is city 0."""
    return case.renumbered(case.order).instance


def _budget(case: Case) -> int:
    return (3 * sum(case.places) + case.start) % 25


def _line_arguments(case: Case) -> dict[str, Any]:
    line = _from_start(case)
    return {
        "positions": (line.positions - line.positions[0]).astype(int).tolist(),
        "w": line.weights.astype(int).tolist(),
        "budget": _budget(case),
    }


def _level(case: Case) -> int:
    return 1 + (sum(case.places) + COSTS.index(case.f)) % sum(case.weights[1:])


def _one_step_optimum(case: Case) -> int:
    """The shortest path that outweighs W − level, by a table over the weights."""
    spare = sum(case.weights[1:]) - _level(case)
    shortest = {0: 0}  # for each weight, the shortest trips to the nearer leaves
    lengths = []
    for radius, weight in sorted(zip(case.places[1:], case.weights[1:], strict=True)):
        for load, trips in list(shortest.items()):
            if load + weight > spare:
                lengths.append(trips + radius)
            longer = trips + 2 * radius
            shortest[load + weight] = min(shortest.get(load + weight, longer), longer)
    return min(lengths)


def _fewest_shifts() -> float:
    growths = np.arange(2, 5, 0.01).tolist()
    return next(k for k in count(1) if min(proven_factor(beta, k) for beta in growths) < 4)


def _ratio_fault(answer: Any) -> str:
    instance, f = answer
    require_any(instance, "this exercise", 10)
    require_monotone(f, instance.weights, 0, "this exercise")
    if not instance.is_metric():
        return "Those distances break the triangle inequality; the map must be metric."
    order = joined_order(PathMenu(instance).rounds())
    ratio = cost_ratio(tour_cost(instance, order, f), solve_exact(instance, f).cost)
    return "" if ratio >= 5.8 else f"The ratio there is {ratio:.3f}; aim for 5.8 or more."


EXERCISES: dict[str, Question | Task] = {
    "fewest_shifts": number_question(
        _fewest_shifts, "For each M, try many values of β: the best one changes with M."
    ),
    "heaviest_on_line": Task(
        PathInstance,
        arguments=_line_arguments,
        solve=lambda c: PathMenu(_from_start(c)).heaviest(_budget(c)).weight,
        pictured=lambda c: PathInstance(_line_arguments(c)["positions"], _from_start(c).weights),
        extra_cases=_TWO_BUDGETS + _large(_STREET),
    ),
    "one_step_optimum": Task(
        StarInstance,
        arguments=lambda c: {"r": c.places, "w": c.weights, "level": _level(c)},
        solve=_one_step_optimum,
        applies=lambda c: sum(c.weights[1:]) > 0,
        extra_cases=_TWO_LEVELS + _large(*_STARS),
    ),
    "bad_for_paths": Question(_ratio_fault),
}
