"""What the problems of all topics share: a question, steps, tables to fill, and a solution."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple, Self

from ..model.costs import Affine, CostFunction
from ..model.instances import Instance
from .dice import Dice
from .steps import Answer, Step

Ask = Callable[[Step], Answer]


class Blank(NamedTuple):
    """A cell that the student fills in, with what belongs there."""

    content: object


@dataclass(frozen=True)
class Worksheet:
    """A table for paper. `blank` and `filled` are its rows under the `header`, as plain text."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[object]]

    @property
    def blank(self) -> list[list[str]]:
        """A cell is empty exactly if the student is to fill it."""
        return [["" if isinstance(cell, Blank) else str(cell) for cell in row] for row in self.rows]

    @property
    def filled(self) -> list[list[str]]:
        return [
            [str(cell.content if isinstance(cell, Blank) else cell) for cell in row]
            for row in self.rows
        ]


def by_city(name: str, cities: Sequence[int], rows: dict[str, Sequence[int]]) -> Worksheet:
    """A table of givens, with a column for each of `cities`."""
    body = [[label, *(values[city] for city in cities)] for label, values in rows.items()]
    return Worksheet("Given", [name, *map(str, cities)], body)


class Problem(ABC):
    """A problem to work by hand. All its words are plain text. Equal problems compare equal.

    Attributes:
        topic: its name in `TOPICS`.
        lesson: the number of the lesson that teaches it, such as "04".
        title: a few words for a heading.
        instructions: what to do, with the lesson's conventions, for a student who works on paper.
        asked: what the final answer is, to stand before an empty box.
    """

    topic: ClassVar[str]
    lesson: ClassVar[str]
    title: ClassVar[str]
    instructions: ClassVar[str]
    asked: ClassVar[str]
    _final_step: ClassVar[str]

    @classmethod
    @abstractmethod
    def drawn(cls, dice: Dice) -> Self:
        """Draw until a problem needs the lesson's idea. A change here changes every seed's."""

    @property
    @abstractmethod
    def instance(self) -> Instance:
        """The cities, numbered as in the question."""

    @property
    def f(self) -> CostFunction:
        return Affine(1, 1)

    @property
    @abstractmethod
    def statement(self) -> str:
        """What is given besides the picture, and what is wanted."""

    @property
    @abstractmethod
    def givens(self) -> Worksheet:
        """The instance as a table, so that no number must be read off a picture."""

    @property
    @abstractmethod
    def tables(self) -> list[Worksheet]:
        """The tables to fill."""

    @abstractmethod
    def work(self, ask: Ask) -> None:
        """Call `ask` with each step in turn. It returns the right answer to go on from."""

    @property
    def question(self) -> str:
        """Two paragraphs, which with `givens` are all that a printed sheet needs."""
        return f"{self.statement}\n\n{self.instructions}"

    def steps_after(self, answers: Sequence[Answer]) -> list[Step]:
        """All the steps, if the first ones get these right `answers`, and the others the key's."""
        steps: list[Step] = []

        def ask(step: Step) -> Answer:
            place = len(steps)
            steps.append(step)
            return answers[place] if place < len(answers) else step.answer

        self.work(ask)
        return steps

    @cached_property
    def steps(self) -> list[Step]:
        return self.steps_after([])

    @cached_property
    def key(self) -> dict[str, Answer]:
        """Each step's answer, by the step's name."""
        return {step.name: step.answer for step in self.steps}

    @property
    def answer(self) -> Answer:
        """The final answer. On paper it is the only right one."""
        return self.key[self._final_step]

    @property
    def answer_text(self) -> str:
        [step] = [step for step in self.steps if step.name == self._final_step]
        return step.written(self.answer)

    @property
    def solution(self) -> list[str]:
        """The worked solution: a line for each step."""
        return [step.right[step.answer] for step in self.steps]
