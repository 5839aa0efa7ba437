"""Whole numbers, sets and tours, as the lessons write them."""

from collections.abc import Iterable, Sequence

_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def signed(value: float) -> str:
    return f"{value:.12g}".replace("-", "−")


def listed(things: Iterable[object]) -> str:
    return ", ".join(map(str, things))


def braced(cities: Iterable[int]) -> str:
    return "{" + listed(cities) + "}"


def added(terms: Iterable[int]) -> str:
    return " + ".join(map(str, terms))


def indexed(symbol: str, index: int) -> str:
    return symbol + str(index).translate(_LOWERED)


def round_trip(order: Sequence[int]) -> str:
    """A tour, with the way home."""
    return " → ".join(map(str, [*order, order[0]]))
