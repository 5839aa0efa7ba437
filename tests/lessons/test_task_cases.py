"""An answer that ignores an argument must not pass, so each task's cases have to vary them all."""

from collections import defaultdict
from importlib import import_module
from itertools import permutations
from numbers import Real

import pytest

from wtsp_kit.exercises import EXERCISES, Task

TASKS = {name: task for name, task in EXERCISES.items() if isinstance(task, Task)}
ARGUMENTS = [
    (name, argument) for name, task in TASKS.items() for argument in task.arguments(task.cases[0])
]
PAIRED_LESSONS = [
    "l01_problem",
    "l02_hardness",
    "l03_exchange",
    "l04_path_dp",
    "l05_star",
    "l06_start",
    "l07_thief",
    "l08_clustering",
    "l10_thief_optimum",
    "l11_better_than_8",
    "l12_certified",
]
PAIRED_NUMBERS = [
    (name, argument)
    for lesson in PAIRED_LESSONS
    for name, task in import_module(f"wtsp_kit.lessons.{lesson}.exercises").EXERCISES.items()
    if isinstance(task, Task)
    for argument, value in task.arguments(task.cases[0]).items()
    if isinstance(value, Real)
]


@pytest.mark.parametrize(("name", "argument"), ARGUMENTS)
def test_every_argument_takes_several_values(name, argument):
    task = TASKS[name]
    assert len({repr(task.arguments(case)[argument]) for case in task.cases}) > 1


@pytest.mark.parametrize(("name", "argument"), PAIRED_NUMBERS)
def test_a_number_cannot_be_guessed_from_the_other_arguments(name, argument):
    """Two cases differ in it alone, and the answer to one is wrong for the other."""
    task = TASKS[name]
    alike = defaultdict(list)
    for case in task.cases:
        others = {key: value for key, value in task.arguments(case).items() if key != argument}
        alike[repr(others)].append(case)
    pairs = (pair for cases in alike.values() for pair in permutations(cases, 2))
    assert any(task.judge(one, task.solve(other)) for one, other in pairs)
