"""Checkers for the lessons' exercises."""

from typing import Any

from . import line, problem, reduction, star, start, thief
from .checker import Question, Report, Task

EXERCISES: dict[str, Question | Task] = {
    name: exercise
    for topic in (problem, reduction, line, star, start, thief)
    for name, exercise in topic.EXERCISES.items()
}


def check(name: str, answer: Any) -> Report:
    """Judge a value or a function. Make this the last line of a cell to see the report."""
    if name not in EXERCISES:
        raise ValueError(f"no exercise is called {name!r}; choose from {', '.join(EXERCISES)}")
    return EXERCISES[name].check(answer)


__all__ = ["check"]
