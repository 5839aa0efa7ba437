"""Your turn: the student carries out a lesson's algorithm on a fresh problem.

Each topic's picture is in its lesson's `practice.py`, which is loaded when it is first needed.
That module has `make_picture()`, and `draw(problem, known, asked, *axes)`: `known` holds the answers
of the finished steps, and `asked` names the present step. The first panel has the cities.
"""

import random
from collections.abc import Iterable
from importlib import import_module
from typing import Any

import ipywidgets as widgets

from ..drawing.outputs import escape
from ..drawing.picture import Picture
from ..drawing.theme import course_style
from ..drawing.tours import ring_cities
from ..drawing.words import listed
from ..practice import TOPICS, Attempt, Kind, Problem, known_topic, problem
from ..practice.dice import Dice, Seed, seed_text
from ..widgets.answer_box import AnswerBox
from ..widgets.canvas import Canvas
from ..widgets.controls import button, row
from ..widgets.explorer import Explorer

_LESSONS = {
    "cost": "l01_problem",
    "reduction": "l02_hardness",
    "exchange": "l03_exchange",
    "path": "l04_path_dp",
    "star": "l05_star",
    "start": "l06_start",
}
_FIRST_SEED = 1  # fixed, so that a lesson's saved output is the same at every run
_SEEDS = range(2, 100_000)


def _drawing_of(topic: str) -> Any:
    return import_module(f"..lessons.{_LESSONS[topic]}.practice", __package__)


def picture_of(shown: Problem, solved: bool = False) -> Picture:
    """A problem's picture, for paper: blank, or with all its steps done."""
    drawing = _drawing_of(shown.topic)
    picture: Picture = drawing.make_picture()
    with course_style():
        drawing.draw(shown, shown.key if solved else {}, "", *picture.axes)
    return picture


def _topics(topic: str | Iterable[str]) -> list[str]:
    if topic == "mixed":
        return list(TOPICS)
    if isinstance(topic, str) or not isinstance(topic, Iterable):
        return [known_topic(topic)]
    topics = [known_topic(name) for name in topic]
    if not topics:
        raise ValueError(f"the list of topics is empty; the topics are {', '.join(TOPICS)}")
    return topics


class Practice(Explorer):
    """A problem to work step by step, by clicking or typing, with a reply to every answer.

    Args:
        topic: "cost", "reduction", "exchange", "path", "star" or "start", for lessons 01 to 06.
            With a list of them, or "mixed" for all, each new problem has the next topic.
        seed: a number or a text that chooses the first problem. Later ones are drawn at random.

    Attributes:
        attempt: the `problem` on show, and the steps done so far.
        seed: that problem's seed.

    >>> shown = Practice("cost")
    >>> shown.answer("0")
    >>> shown.attempt.known
    {'load 1': 0}
    """

    restore_label = "Start again"

    def __init__(self, topic: str | Iterable[str], seed: Seed | None = None) -> None:
        first_seed = _FIRST_SEED if seed is None else seed
        self._topics = list(Dice(seed_text(first_seed)).shuffled(_topics(topic)))
        self._statement = widgets.HTML()
        self._begin(first_seed)
        controls = row(
            AnswerBox(self.answer),
            button("Show this step", self.show_step),
            button("Another problem", self.another),
        )
        picture = self._drawing.make_picture()
        self.launch(picture, [self._statement], inputs=[], below=[controls])

    def _begin(self, seed: Seed) -> None:
        self.seed = seed
        self.attempt = Attempt(problem(self._topics[0], seed))
        self._picked: list[int] = []
        self._reply = ""
        shown = self.attempt.problem
        self._statement.value = (
            f'<div style="line-height:1.35"><b>{escape(shown.title)}</b> '
            f"(seed {escape(seed_text(seed))}). {escape(shown.statement)}</div>"
        )

    @property
    def _drawing(self) -> Any:
        return _drawing_of(self._topics[0])

    def another(self) -> None:
        """Go on to a problem that is drawn at random."""
        with self.holding():
            self._topics.append(self._topics.pop(0))
            self._begin(random.SystemRandom().choice(_SEEDS))  # whatever a cell has seeded
            self.screen.picture = self._drawing.make_picture()
            self.screen.canvas = Canvas(self.screen.picture)
        self.refresh()

    def restore(self) -> None:
        """Begin the present problem again."""
        with self.holding():
            self._begin(self.seed)
        super().restore()

    def answer(self, text: str) -> None:
        """Check a typed answer, or with no text the cities that were clicked.

        What is no answer to this step at all does not count as a try.
        """
        with self.holding():
            if self.attempt.is_finished:
                return
            try:
                given = self.attempt.step.read(
                    text.strip() or listed(self._picked), self.attempt.problem.instance.n
                )
            except ValueError as complaint:
                self._reply = str(complaint)
            else:
                self._reply = self.attempt.give(given)
                self._picked = []
        self.refresh()

    def show_step(self) -> None:
        """Give the present step away, with its working."""
        with self.holding():
            if self.attempt.is_finished:
                return
            self._reply = self.attempt.show()
            self._picked = []
        self.refresh()

    def _clicked(self, city: int) -> None:
        if self.attempt.is_finished:
            return
        kind = self.attempt.step.kind
        if kind is Kind.CITY:
            self.answer(str(city))
        elif kind not in (Kind.CITIES, Kind.TOUR):
            self._reply = "This step takes no city: type your answer in the box."
        elif city in self._picked:
            self._picked.remove(city)
        else:
            self._picked.append(city)

    def draw(self, *axes: Any) -> str:
        attempt = self.attempt
        asked = "" if attempt.is_finished else attempt.step.name
        self._drawing.draw(attempt.problem, attempt.known, asked, *axes)
        # At every step, since a city that lost its handle would lose the keyboard's focus too.
        self.screen.cities(axes[0], click=self._clicked, says="choose it")
        if self._picked:
            ring_cities(axes[0], self._picked)
        count = len(attempt.steps)
        if attempt.is_finished:
            self.hint = "Press Another problem for a new one."
            task = f"Done: {attempt.right_at_first_try} of {count} steps were right at first try."
        else:
            self.hint = attempt.step.kind.value
            task = f"Step {len(attempt.known) + 1} of {count}. {attempt.step.prompt}"
        if self._picked:
            task += f" Chosen: {listed(self._picked)}; a second click takes one back."
        return f"{self._reply}\n{task}".strip()

    def still_text(self) -> str:
        return f"{self.attempt.problem.statement}\n{self.caption}"

    def record(self) -> dict[str, Any]:
        """As for every explorer, and under "problem" the question and its solution, as plain text."""
        shown = self.attempt.problem
        words = {
            "title": shown.title,
            "question": shown.question.split("\n\n"),
            "givens": {"header": list(shown.givens.header), "rows": shown.givens.filled},
            "solution": shown.solution,
            "answer": f"{shown.asked}: {shown.answer_text}",
        }
        return super().record() | {"problem": words}
