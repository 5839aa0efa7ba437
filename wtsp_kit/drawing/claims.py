"""The comparisons that a caption makes, as data, so that a test can check each one."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Literal

from .words import number

Relation = Literal["<", "≤", "=", "≥", ">"]


@dataclass(frozen=True)
class Claim:
    """That `left` stands in `relation` to `right`. As text it reads "3 < 5"."""

    left: float
    relation: Relation
    right: float

    @property
    def holds(self) -> bool:
        """Numbers that differ only by rounding count as equal, so neither is the smaller."""
        if math.isclose(self.left, self.right, rel_tol=1e-9, abs_tol=1e-11):
            return self.relation in ("≤", "=", "≥")
        if self.left < self.right:
            return self.relation in ("<", "≤")
        return self.left > self.right and self.relation in (">", "≥")

    @property
    def texts(self) -> tuple[str, str]:
        """Both numbers, with enough digits to tell them apart where one is the smaller."""
        texts = (number(self.left), number(self.right))
        for digits in range(5, 12):
            if self.relation not in ("<", ">") or texts[0] != texts[1]:
                break
            texts = (f"{self.left:.{digits}g}", f"{self.right:.{digits}g}")
        return texts

    def __str__(self) -> str:
        return f" {self.relation} ".join(self.texts)


_record: ContextVar[list[Claim] | None] = ContextVar("claims", default=None)


def claim(left: float, relation: Relation, right: float) -> Claim:
    """State a comparison that the caption makes, in signs or in words.

    >>> f"The detour costs more: {claim(7, '>', 4)}."
    'The detour costs more: 7 > 4.'
    """
    made = Claim(float(left), relation, float(right))
    record = _record.get()
    if record is not None:
        record.append(made)
    return made


@contextmanager
def recorded_claims() -> Iterator[list[Claim]]:
    """Collect every claim that is made inside the `with` block."""
    claims: list[Claim] = []
    token = _record.set(claims)
    try:
        yield claims
    finally:
        _record.reset(token)
