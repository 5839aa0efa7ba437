"""Checkers for the lessons' exercises, and the parts for exercises of your own."""

from collections import ChainMap
from collections.abc import Iterator, Mapping
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import Any

from ..checker.exercise import Question, Report, Task, number_question, tour_fault
from ..checker.progress import progress, record


class _LessonExercises(Mapping[str, Question | Task]):
    """One lesson's `EXERCISES`, loaded when a search first reaches that lesson."""

    def __init__(self, lesson: str) -> None:
        self._module = f"wtsp_kit.lessons.{lesson}.exercises"

    @cached_property
    def _exercises(self) -> dict[str, Question | Task]:
        return import_module(self._module).EXERCISES

    def __getitem__(self, name: str) -> Question | Task:
        return self._exercises[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._exercises)

    def __len__(self) -> int:
        return len(self._exercises)


_FILES = sorted(Path(__file__).parents[1].glob("lessons/*/exercises.py"))
_LESSONS: list[Any] = [_LessonExercises(file.parent.name) for file in _FILES]
# Searched in the lessons' order, so that no lesson loads a later one.
EXERCISES: ChainMap[str, Question | Task] = ChainMap({}, *_LESSONS)


def check(name: str | Question | Task, answer: Any) -> Report:
    """Judge an answer to an exercise. Make this the last line of a cell to see the report.

    Args:
        name: the name of one of the course's exercises, or a `Question` or `Task` of your own.
        answer: a value or a function, as the exercise asks.

    Returns:
        A report, which is true if the answer passed.

    >>> bool(check("tour_cost", lambda *case: 0))
    False
    """
    exercise = name if isinstance(name, Question | Task) else EXERCISES.get(name)
    if exercise is None:
        raise ValueError(f"no exercise is called {name!r}; choose from {', '.join(EXERCISES)}")
    return record(name, exercise.check(answer))


__all__ = ["Question", "Task", "check", "number_question", "progress", "tour_fault"]
