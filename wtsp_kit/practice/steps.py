"""One step of a problem: what it asks, which answers are right, and what the wrong ones mean."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any

from .notation import braced, round_trip, signed

Answer = Any  # of the type that its step's `Kind` names

ACCEPT = "accept"
REFUSE = "refuse"
_VERDICTS = {ACCEPT: ACCEPT, "accepts": ACCEPT, "yes": ACCEPT}
_VERDICTS |= {REFUSE: REFUSE, "refuses": REFUSE, "reject": REFUSE, "no": REFUSE}
_NOTHING = ("none", "empty", "{}", "∅")


class Kind(Enum):
    """What a step asks for. The value says how to give it."""

    NUMBER = "Type a number."
    CITY = "Click a city, or type its number."  # an int, or None for no city
    CITIES = "Click the cities and press Check, or type their numbers."  # a sorted tuple
    TOUR = "Click the cities in order and press Check, or type their numbers."  # a tuple, from 0
    VERDICT = f"Type {ACCEPT} or {REFUSE}."


@dataclass(frozen=True)
class Step:
    """One thing to work out.

    Attributes:
        name: what it is called, such as "g(1, 2, left)". No other step of its problem has it.
        prompt: the question.
        kind: what sort of answer it takes.
        right: every right answer, each with the working that leads to it. The key has the first.
        hint: how to go about it, without the result.
        slips: what some known slips lead to, each with its cause, the likeliest first.
    """

    name: str
    prompt: str
    kind: Kind
    right: Mapping[Answer, str]
    hint: str
    slips: Sequence[tuple[Answer, str]] = ()

    @property
    def answer(self) -> Answer:
        return next(iter(self.right))

    @property
    def mistakes(self) -> dict[Answer, str]:
        """The likeliest cause of each wrong answer that we know."""
        return {wrong: cause for wrong, cause in reversed(self.slips) if wrong not in self.right}

    def written(self, answer: Answer) -> str:
        """An answer of this step's kind, in the lessons' notation. `read` reads it back."""
        if answer is None or answer == ():
            return "none"
        if self.kind is Kind.CITIES:
            return braced(answer)
        if self.kind is Kind.TOUR:
            return round_trip(answer)
        return signed(answer) if self.kind is Kind.NUMBER else str(answer)

    def read(self, text: str, n: int) -> Answer:
        """The answer that a student has typed, on an instance of n cities.

        Raises a ValueError, with words for the student, if `text` is no answer of this kind.
        """
        text = text.strip().lower()
        if self.kind is Kind.NUMBER:
            return _read_number(text)
        if self.kind is Kind.VERDICT:
            if text not in _VERDICTS:
                raise ValueError(self.kind.value)
            return _VERDICTS[text]
        if text in _NOTHING and self.kind is not Kind.TOUR:
            return None if self.kind is Kind.CITY else ()
        cities = _read_cities(text, n, otherwise=self.kind.value)
        if self.kind is Kind.TOUR:
            return _as_tour(cities, n)
        if self.kind is Kind.CITIES:
            return tuple(sorted(set(cities)))
        if len(cities) > 1:
            raise ValueError("This step asks for one city.")
        return cities[0]


def _read_number(text: str) -> float:
    plain = re.sub(r",(?=\d{3}$)", "", text).replace("−", "-")  # as in 1,206
    if not re.fullmatch(r"[+-]?\d{1,9}(\.\d+)?", plain):
        raise ValueError("This step asks for one number: type it in the box.")
    value = float(plain)
    return int(value) if value.is_integer() else value


def _read_cities(text: str, n: int, otherwise: str) -> list[int]:
    """No problem has more than ten cities, so each digit is one."""
    digits = re.sub(r"city|leaf|->|(?<=\d)-|[\s,;{}()\[\]→]", "", text)
    if not re.fullmatch(r"[0-9]+", digits):
        raise ValueError(otherwise)
    cities = [int(digit) for digit in digits]
    if max(cities) >= n:
        raise ValueError(f"The cities are numbered from 0 to {n - 1}.")
    return cities


def _as_tour(cities: list[int], n: int) -> tuple[int, ...]:
    """The way home may be left out, and so may the start if it is city 0."""
    if len(cities) > 1 and cities[0] == cities[-1]:
        cities = cities[:-1]
    if 0 not in cities:
        cities = [0, *cities]
    if sorted(cities) != list(range(n)):
        raise ValueError(f"A tour lists each of the cities 0 to {n - 1} once.")
    return tuple(cities)
