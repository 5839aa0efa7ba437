"""A tour, its legs, and the paper's cost T(π).

An *order* lists every city once, the *start* first. The cart leaves the start empty, collects each
city as it arrives, and comes home. A *leg* is one drive between two stops. Its *load* is the weight
collected before it, and it costs its length times the *rate* f(load).
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .checks import Floats, Ints, Order, permutation
from .costs import CostFunction
from .instances import Instance, require_any
from .jit import compilable
from .loads import evaluate, running_loads

_BETWEEN = r"\s,;()\[\]→⟶⇒=>–—-"


@dataclass(frozen=True)
class Tour:
    """What a solver returns.

    Attributes:
        order: every city once, the start first. The way home is implied.
        cost: the `tour_cost` of that order, which may be infinite.

    >>> Tour(order=[0, 2, 1], cost=7.0).order
    [0, 2, 1]
    """

    order: list[int]
    cost: float


class Legs(NamedTuple):
    """Leg k runs from stops[k] to stops[k + 1]; the last stop is the start again."""

    stops: Ints
    lengths: Floats
    loads: Floats

    @property
    def travelled(self) -> Floats:
        """The distance covered on arrival at each stop."""
        return np.concatenate([[0.0], np.cumsum(self.lengths)])

    def costs(self, f: CostFunction) -> Floats:
        """The cost of each leg under `f`."""
        with np.errstate(over="ignore"):
            return np.where(self.lengths > 0, evaluate(f, self.loads), 0) * self.lengths


@compilable
def leg_cost(rate: float, length: float) -> float:
    """rate × length, where standing still is free even at an infinite rate."""
    return rate * length if length > 0 else 0.0


def tour_legs(instance: Instance, order: Order) -> Legs:
    """The length of every leg of a tour, and the load on it. O(n).

    Args:
        instance: any kind of map.
        order: every city once, the start first.

    Returns: Legs, with the arrays `.stops` (the order, and the start again), `.lengths` and `.loads`.
        The start's weight is never carried. A load does not depend on the order in which its
        weights were collected, not even by rounding.
    Source: Section 2; lesson 01.

    >>> from wtsp_kit import PathInstance
    >>> legs = tour_legs(PathInstance([0, 1, 3, 7], [4, 9, 1, 2]), [0, 3, 2, 1])
    >>> legs.lengths.tolist(), legs.loads.tolist()
    ([7.0, 4.0, 2.0, 1.0], [0.0, 2.0, 3.0, 12.0])
    """
    require_any(instance, "a tour")
    cities = permutation(order, instance.n)
    stops = np.append(cities, cities[0])
    loads = running_loads(instance.weights[cities[1:]])
    return Legs(stops, instance.distance(stops[:-1], stops[1:]), loads)


def tour_cost(instance: Instance, order: Order, f: CostFunction) -> float:
    """The cost of a tour: the sum over its legs of f(load) × length. O(n).

    Args:
        instance: any kind of map.
        order: every city once, the start first. The way home is implied.
        f: the price of one unit of distance, as a function of the load.

    Returns: a float that may be infinite, but is never nan: a leg of length 0 is free under any f.
    Source: T(π) of Section 2; lesson 01.

    >>> from wtsp_kit import PathInstance
    >>> tour_cost(PathInstance([0, 1, 3, 7], [4, 9, 1, 2]), [0, 3, 2, 1], lambda w: 1 + w)
    40.0
    """
    with np.errstate(over="ignore"):
        return float(tour_legs(instance, order).costs(f).sum())


def costed(instance: Instance, order: Order, f: CostFunction) -> Tour:
    """`order` with its `tour_cost`. Every solver gets the cost that it reports from here."""
    cities = np.asarray(order)
    return Tour(cities.tolist(), tour_cost(instance, cities, f))


def typed_order(typed: str | Order, names: Sequence[str] | None = None) -> list[int]:
    """The cities that a person typed or listed, by number or by one of `names`, less the way home.

    >>> typed_order("0 → 2 → 1 → 0"), typed_order("[mill, 0]", ["farm", "mill"])
    ([0, 2, 1], [1, 0])
    """
    cities = _cities_in(typed, names or ()) if isinstance(typed, str) else list(typed)
    comes_home = len(cities) > 1 and cities[0] == cities[-1]
    return cities[:-1] if comes_home else cities


def _cities_in(text: str, names: Sequence[str]) -> list[int]:
    named = {name: city for city, name in enumerate(names) if name and not name.isdigit()}
    longest_first = sorted(named, key=len, reverse=True)
    any_word = "|".join([*map(re.escape, longest_first), f"[^{_BETWEEN}]+"])
    negative = r"(?<![^\s,;(\[])-\d+"  # any other dash joins two cities
    cities = []
    for word in re.findall(f"{negative}|(?:{any_word})(?![^{_BETWEEN}])", text):
        if word in named:
            cities.append(named[word])
        elif re.fullmatch("[0-9]{1,9}", word):
            cities.append(int(word))
        else:
            raise ValueError(f"{word[:20]!r} is no city; type a tour such as 0 → 2 → 1 → 0")
    return cities


def cheapest(tours: Iterable[Tour]) -> Tour:
    """The tour of least cost; of several, the first."""
    return min(tours, key=lambda tour: tour.cost)


def rotated(order: Order, steps: int) -> list[int]:
    """The same cycle, begun `steps` cities later."""
    return np.roll(order, -steps).tolist()


def other_way(order: Order) -> list[int]:
    """The same cycle from the same start, in the other direction."""
    return rotated(order[::-1], -1)


def cost_ratio(cost: float, reference: float) -> float:
    """cost / reference, taking 0/0 and ∞/∞ as 1."""
    if cost == reference:
        return 1.0
    return cost / reference if reference else np.inf


def percent_above(cost: float, reference: float) -> float:
    """By how many percent `cost` exceeds `reference`."""
    return 100 * (cost_ratio(cost, reference) - 1)
