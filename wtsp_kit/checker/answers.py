"""What a learner's answer says, whatever container it comes in."""

import math
import numbers
import reprlib
from collections import deque
from collections.abc import Iterator, MappingView
from contextlib import suppress
from decimal import Decimal
from itertools import islice
from typing import Any

import numpy as np

from ..model.tours import Tour, typed_order

_MOST_ITEMS = 100_000
_MOST_DECIMALS = 12
_short = reprlib.Repr()
_short.maxlist = _short.maxtuple = 12
brief = _short.repr


def is_blank(answer: Any) -> bool:
    """Whether this is what a stub gives."""
    return answer is None or answer is ...


def plain(answer: Any, depth: int = 4) -> Any:
    """`answer` with its arrays, iterators and numpy numbers as lists and Python numbers."""
    if isinstance(answer, np.ndarray | np.generic):
        answer = answer.tolist()
    if isinstance(answer, Decimal):
        return float(answer)
    if isinstance(answer, Iterator | range | deque | MappingView):
        answer = list(islice(answer, _MOST_ITEMS))  # type: ignore[arg-type]
    if depth and type(answer) in (list, tuple):  # a list may hold itself
        return type(answer)(plain(item, depth - 1) for item in answer)
    return answer


def as_order(answer: Any, is_tour: bool = False) -> Any:
    """A tour may be a `Tour` or text with arrows. Where one is asked for, it may end at its start."""
    has_arrows = isinstance(answer, str) and ("→" in answer or "->" in answer)
    if has_arrows or (is_tour and isinstance(answer, str | list | tuple)):
        with suppress(ValueError):  # the judge will say what is wrong
            return typed_order(answer)
    return answer.order if isinstance(answer, Tour) else answer


def same(given: Any, right: Any) -> bool:
    """Equal up to rounding, which never excuses a whole unit."""
    given = plain(given, depth=0)
    right = plain(right, depth=0)
    if isinstance(right, list | tuple):
        is_list = isinstance(given, list | tuple)
        return is_list and len(given) == len(right) and all(map(same, given, right))
    if not isinstance(right, numbers.Real):
        return bool(given == right)
    if not isinstance(given, numbers.Real):
        return False
    if isinstance(given, int) and isinstance(right, int):
        return given == right
    slack = min(max(1e-6 * abs(float(right)), 1e-9), 1e-3)
    try:
        return math.isclose(given, right, rel_tol=1e-12, abs_tol=slack)
    except OverflowError:
        return False


def is_within(given: Any, right: Any, tolerance: float) -> bool:
    """Whether both are numbers, at most `tolerance` apart."""
    try:
        # In floats, 0.4 - 0.3 is a little more than 0.1.
        return bool(abs(given - right) <= tolerance * (1 + 1e-9))
    except (TypeError, OverflowError):
        return False


def is_rounded(given: Any, right: Any) -> bool:
    """Whether `given` is `right`, rounded to a whole number or to some decimals, but not to 0."""
    if given == 0 or not is_within(given, right, 0.5):
        return False
    decimals = next((k for k in range(_MOST_DECIMALS) if round(given, k) == given), _MOST_DECIMALS)
    return is_within(given, right, 0.5 * 10**-decimals)


def wrong_type(given: Any, right: Any) -> str:
    """Such as "a str, where a number is expected"; "" if `given` has the form of `right`."""
    if isinstance(right, numbers.Real) and not isinstance(given, numbers.Real):
        expected = "True or False" if isinstance(right, bool) else "a number"
        return f"{_type_of(given)}, where {expected} is expected"
    if isinstance(right, list | tuple):
        if not isinstance(given, list | tuple):
            return f"{_type_of(given)}, where {_type_of(right)} is expected"
        if right and all(isinstance(item, numbers.Real) for item in right):
            for item in given:
                if not isinstance(item, numbers.Real):
                    return f"a list that holds {_type_of(item)}, where numbers are expected"
    return ""


def _type_of(value: Any) -> str:
    if is_blank(value):
        return repr(value)
    name = "Tour" if isinstance(value, Tour) else type(value).__name__
    article = "an" if name[0].lower() in "aeiou" else "a"
    return f"{article} {name}"
