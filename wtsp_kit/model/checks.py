"""Turn what a caller passed into clean values, or raise a ValueError that says what is wrong.

`name` is always what the message calls the value. An *order* lists every city once, the start first.
"""

import math
import numbers
import reprlib
import warnings
from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Order = Sequence[int] | Ints

# Leaves room to add and subtract values without overflow.
LARGEST_VALUE = 1e300
# The largest public benchmark has 85,900 cities and 858,990 items.
MOST_CITIES = 200_000
MOST_ITEMS = 2_000_000
# All distances between this many cities take 200 MB.
MOST_MATRIX_CITIES = 5_000


def real_array(values: Any, name: str, ndim: int = 1, signed: bool = False) -> Floats:
    """A read-only copy of `values`, all finite and, unless `signed`, none negative."""
    shape = "a list of numbers" if ndim == 1 else "rows of numbers, all of one length"
    _require_unmasked(values, name)
    try:
        if np.iscomplexobj(values):
            raise TypeError
        array = np.array(values, dtype=np.float64)
        if array.ndim != ndim:
            raise TypeError
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} must be {shape}, got {reprlib.repr(values)}") from None
    good = (array >= (-LARGEST_VALUE if signed else 0)) & (array <= LARGEST_VALUE)
    if not good.all():
        where = np.argwhere(~good)[0].tolist()
        expected = "a finite number" if signed else "a finite, non-negative number"
        raise ValueError(f"{name}{where} is {array[tuple(where)]:g}; expected {expected}")
    array.flags.writeable = False
    return array


def _require_unmasked(values: Any, name: str) -> None:
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked or missing entries; fill them in, or drop their rows")


def require_aligned(**columns: Any) -> None:
    """Columns are paired by position. Say so if their pandas labels, or "names", pair otherwise."""
    labels = {key: list(column.index) for key, column in columns.items() if hasattr(column, "iloc")}
    names = columns.get("names")
    if labels and isinstance(names, Collection) and set(names) in map(set, labels.values()):
        labels.setdefault("names", list(names))
    for (one, ours), (other, theirs) in pairwise(labels.items()):
        if ours != theirs:
            doubt = f"{one} and {other} are paired by position, though their labels differ"
            warnings.warn(f"{doubt}; .loc[labels] puts a Series in order", stacklevel=4)


def real_number(value: Any, name: str, positive: bool = False) -> float:
    """`value` as a finite float that is at least 0, or above 0 if `positive`."""
    try:
        number = float(value) if isinstance(value, numbers.Real) else math.nan
    except OverflowError:
        number = math.inf
    if 0 < number < math.inf or (number == 0 and not positive):
        return number
    bound = "above 0" if positive else "of at least 0"
    raise ValueError(f"{name} is {reprlib.repr(value)}; expected a finite number {bound}")


def whole_number(value: Any, name: str, least: int = 0, most: int | None = None) -> int:
    """`value` as an int from `least` to `most`. A float or a bool is refused."""
    is_whole = isinstance(value, numbers.Integral) and not isinstance(value, bool)
    if is_whole and least <= value <= (math.inf if most is None else most):
        return int(value)
    span = f"of at least {least}" if most is None else f"from {least} to {most}"
    raise ValueError(f"{name} is {reprlib.repr(value)}; expected a whole number {span}")


def indices(values: Any, name: str, count: int, noun: str, distinct: bool = True) -> Ints:
    """`values` as numbers from 0 to count - 1."""
    _require_unmasked(values, name)
    try:
        array = np.asarray(values if isinstance(values, np.ndarray) else list(values))
        if array.ndim != 1 or (array.size and array.dtype.kind not in "iu"):
            raise TypeError
    except (TypeError, ValueError):
        raise ValueError(
            f"{name} must be a list of {noun} numbers (integers), got {reprlib.repr(values)}"
        ) from None
    outside = array[(array < 0) | (array >= count)]
    if outside.size:
        raise ValueError(f"{name} names {noun} {outside[0]}; expected numbers 0 to {count - 1}")
    array = array.astype(np.int64)
    if distinct and array.size and (uses := np.bincount(array)).max() > 1:
        raise ValueError(f"{name} lists {noun} {uses.argmax()} more than once")
    return array


def permutation(order: Any, n: int) -> Ints:
    """`order` as an array that holds each of n cities once."""
    cities = indices(order, "order", n, "city")
    if len(cities) < n:
        missing = np.setdiff1d(np.arange(n), cities)[0]
        raise ValueError(f"order leaves out city {missing}; it must list all {n} cities once")
    return cities


def starts_to_try(start: int | None, n: int) -> range:
    """The one given start, or every city when `start` is None."""
    if start is None:
        return range(n)
    return range(whole_number(start, "start", most=n - 1), start + 1)
