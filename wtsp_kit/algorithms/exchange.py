"""Lemma 7: postpone premature visits on a line, one exchange at a time.

A city is *premature* if it is collected while others still wait on both sides of it. The cart will
pass it again, so it could as well be collected then: the route grows no longer, and the load is
nowhere higher. That change is an *exchange*. When none is left to make, the tour always takes the
leftmost or the rightmost city that waits. A city's *rank* is its place from left to right.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from ..model.checks import Order, permutation
from ..model.costs import CostFunction
from ..model.instances import PathInstance, require
from ..model.tours import Tour, costed


@dataclass(frozen=True)
class Exchange:
    """`city` was premature in `before`; in `after` it directly follows `anchor`."""

    city: int
    anchor: int
    before: Tour
    after: Tour

    @property
    def roles(self) -> dict[str, int]:
        """The cities by their letters in the proof: v is collected on the leg from a to b."""
        follower = self.after.order[self.after.order.index(self.city) + 1]
        return {"v": self.city, "a": self.anchor, "b": follower}


def premature_cities(instance: PathInstance, order: Order) -> list[int]:
    """The cities that a tour collects while others still wait on both sides.

    Args:
        instance: a PathInstance. Of two cities at one position, the lower number counts as left.
        order: every city once, the start first. The start neither waits nor is premature.

    Returns: those cities, in the order of the tour. For monotone f some optimal tour has none.
    Time: O(n log n).
    Source: Lemma 7; lesson 03.

    >>> premature_cities(PathInstance([0, 1, 2, 3], [1, 1, 1, 1]), [0, 2, 1, 3])
    [2]
    """
    rank = _ranks(instance)
    leftmost = instance.n
    rightmost = -1
    premature = []
    collected = permutation(order, instance.n)[1:].tolist()
    for city in reversed(collected):  # so the cities seen so far are those that still wait
        if leftmost < rank[city] < rightmost:
            premature.append(city)
        leftmost = min(leftmost, rank[city])
        rightmost = max(rightmost, rank[city])
    return premature[::-1]


def postpone(order: list[int], city: int, rank: dict[int, int]) -> list[int]:
    """Move a premature `city` to the last time that the tour passes it before the leg home.

    The leg home may pass it once more, but collecting it there could make other cities premature.
    """
    ends_on_left = rank[order[-1]] < rank[city]
    rest = [other for other in order if other != city]
    far_side = [other for other in rest[1:] if (rank[other] > rank[city]) == ends_on_left]
    cut = rest.index(far_side[-1]) + 1
    return [*rest[:cut], city, *rest[cut:]]


def exchange_steps(instance: PathInstance, order: Order, f: CostFunction) -> list[Exchange]:
    """The exchanges that rid a tour of its premature visits; each removes exactly one.

    Args:
        instance: a PathInstance.
        order: every city once, the start first.
        f: any function of the load, so that the lemma can be seen to fail.

    Returns: a list of Exchange, each with the `.city` that moves, the `.anchor` that it then follows,
        the tours `.before` and `.after`, and the proof's letters as `.roles`.
    Guarantee: for monotone f, no step raises the cost.
    Time: O(n²).
    Source: the proof of Lemma 7; lesson 03.

    >>> line = PathInstance([0, 1, 2, 3], [1, 1, 1, 1])
    >>> [step.after for step in exchange_steps(line, [0, 2, 3, 1], lambda w: 1 + w)]
    [Tour(order=[0, 3, 2, 1], cost=12.0)]
    """
    return exchanges_of(instance, order, f, premature_cities(instance, order))


def exchanges_of(
    instance: PathInstance, order: Order, f: CostFunction, cities: Iterable[int]
) -> list[Exchange]:
    """Postpone these premature `cities` in turn. Any order will do: the others stay premature."""
    rank = _ranks(instance)
    steps = []
    before = costed(instance, permutation(order, instance.n), f)
    for city in cities:
        after = costed(instance, postpone(before.order, city, rank), f)
        anchor = after.order[after.order.index(city) - 1]
        steps.append(Exchange(city, anchor, before, after))
        before = after
    return steps


def _ranks(instance: PathInstance) -> dict[int, int]:
    line = require(instance, PathInstance, "the exchange argument")
    return {city: rank for rank, city in enumerate(line.left_to_right())}
