"""Which exercises have passed in this kernel."""

from dataclasses import dataclass
from typing import NamedTuple

from ..drawing.outputs import Printable, escape
from .exercise import Question, Task
from .report import FAILED, LOOKS, PASSED, UNTOUCHED, Report, boxed

Exercise = str | Question | Task

_WORDS = {PASSED: "passed", FAILED: "not right yet", UNTOUCHED: "not tried"}
# The latest status of each exercise, in the order of their first checks.
_statuses: dict[Exercise, str] = {}


class Standing(NamedTuple):
    name: str
    status: str


@dataclass(frozen=True, repr=False)
class Progress(Printable):
    """What `progress` returns. It is true if it lists some exercises, and all of them have passed.

    Attributes:
        standings: each exercise's `name`, and the `status` of its latest report.
    """

    standings: tuple[Standing, ...]

    @property
    def passed(self) -> list[str]:
        """The names of the exercises that have passed."""
        return [name for name, status in self.standings if status == PASSED]

    def __bool__(self) -> bool:
        return 0 < len(self.passed) == len(self.standings)

    def __repr__(self) -> str:
        return "\n".join(self._lines())

    def _repr_html_(self) -> str:
        return boxed("<br>".join(map(escape, self._lines())), PASSED if self else UNTOUCHED)

    def _lines(self) -> list[str]:
        if not self.standings:
            return ["No exercise has been checked yet. Run their cells, and then this one."]
        lines = [f"Exercises passed: {len(self.passed)} of {len(self.standings)}"]
        for name, status in self.standings:
            lines.append(f"{LOOKS[status].sign} {name}: {_WORDS[status]}")
        return lines


def record(exercise: Exercise, report: Report) -> Report:
    """Keep the verdict on `exercise` for `progress`, and hand `report` back."""
    _statuses[_key(exercise)] = report.status
    return report


def progress(*names: Exercise) -> Progress:
    """List exercises, and which of them have passed. Make this the last line of a lesson's last cell.

    The latest `check` of each counts. A kernel that is restarted knows of none.

    Args:
        names: the exercises, as `check` takes them: each a name, a `Question` or a `Task`. With
            none, all that have been checked in this kernel are listed, tried or not.

    Returns:
        A `Progress`, which shows itself, and is true if all have passed.

    >>> from wtsp_kit.exercises import check, number_question
    >>> legs = number_question(4, "Count the way home too.", name="legs")
    >>> check(legs, 4)
    ✓ Right.
    >>> progress(legs, "loads")
    Exercises passed: 1 of 2
    ✓ legs: passed
    ○ loads: not tried
    """
    keys = dict.fromkeys(map(_key, names)) or _statuses
    standings = []
    for number, key in enumerate(keys, start=1):
        name = key if isinstance(key, str) else f"exercise {number}"
        standings.append(Standing(name, _statuses.get(key, UNTOUCHED)))
    return Progress(tuple(standings))


def _key(exercise: Exercise) -> Exercise:
    """Its name if it has one, which stays the same when the cell that makes it is run again."""
    if isinstance(exercise, Question | Task):
        return exercise.name or exercise
    if not isinstance(exercise, str):
        raise ValueError(
            f"expected the name of an exercise, a Question or a Task, not {exercise!r}"
        )
    return exercise
