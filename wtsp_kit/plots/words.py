"""Lists, routes and sums, as captions and labels write them."""

from collections.abc import Iterable

from .style import number

_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def listed(things: Iterable[object]) -> str:
    return ", ".join(map(str, things))


def braced(things: Iterable[object]) -> str:
    return "{" + listed(things) + "}"


def route(stops: Iterable[object]) -> str:
    return " → ".join(map(str, stops))


def added(terms: Iterable[float]) -> str:
    return " + ".join(map(number, terms))


def indexed(symbol: str, index: int) -> str:
    return symbol + str(index).translate(_LOWERED)
