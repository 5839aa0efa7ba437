"""Random choices that depend on nothing but a seed.

Python and numpy may change how their generators shuffle and sample. A hash stays as it is, so a
sheet that was printed years ago still has its key.
"""

import hashlib
import unicodedata
from collections.abc import Iterable, Sequence
from numbers import Integral, Real
from typing import TypeVar

Seed = int | float | str
Thing = TypeVar("Thing")


def seed_text(seed: Seed) -> str:
    """The seed as text. A whole number has one spelling, and so has a letter with an accent."""
    if isinstance(seed, str):
        return unicodedata.normalize("NFC", seed)
    if isinstance(seed, Integral):
        return str(int(seed))
    if isinstance(seed, Real):
        return str(int(seed)) if float(seed).is_integer() else repr(float(seed))
    raise ValueError(f"the seed is {seed!r}; expected a number or a text")


class Dice:
    """Each throw hashes the one before it."""

    def __init__(self, seed: str) -> None:
        self._state = seed.encode("utf-8", "surrogatepass")

    def between(self, low: int, high: int) -> int:
        """A whole number from `low` to `high`, both included."""
        self._state = hashlib.sha256(self._state).digest()
        return low + int.from_bytes(self._state, "big") % (high - low + 1)

    def several(self, count: int, low: int, high: int) -> tuple[int, ...]:
        return tuple(self.between(low, high) for _ in range(count))

    def one_of(self, things: Sequence[Thing]) -> Thing:
        return things[self.between(0, len(things) - 1)]

    def sample(self, things: Iterable[Thing], count: int) -> tuple[Thing, ...]:
        """`count` different ones of `things`, in a random order."""
        rest = list(things)
        return tuple(rest.pop(self.between(0, len(rest) - 1)) for _ in range(count))

    def shuffled(self, things: Sequence[Thing]) -> tuple[Thing, ...]:
        return self.sample(things, len(things))
