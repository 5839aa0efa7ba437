"""Theorem 1: Partition reduces to the W-TSP on a star.

*Partition* asks whether some numbers split into two halves of equal sum. The *gadget* is a star with
a leaf for each number, which is both its radius and its weight. Driving is free up to half the sum,
and costs 1 above it. So a cheap tour collects as near to half as it can for free. An *extra leaf*,
a twin of the largest number, is what tips the load over, and a *heavy centre*, too heavy to carry,
forces the start. A tour meets the *threshold* exactly if the free part is one half of a partition.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate

from ..model.checks import LARGEST_VALUE, Order, indices, permutation, whole_number
from ..model.costs import Step
from ..model.instances import StarInstance
from .exact import solve_exact


@dataclass(frozen=True)
class Verdict:
    """True when the tour is accepted. `cost` is exact: an int, or infinity.

    `partition` holds two lists of numbers with equal sums, or None; `reason` says why.
    """

    accepted: bool
    cost: int | float | None
    partition: tuple[list[int], list[int]] | None
    reason: str

    def __bool__(self) -> bool:
        return self.accepted


@dataclass(frozen=True)
class PartitionStar:
    """City 0 is the centre, city k + 1 stands for numbers[k], and the extra leaf comes last.

    `instance` and `f` hold floats, which round above 2⁵³. `threshold`, `cost` and `verify` use
    integers and are always exact.
    """

    numbers: tuple[int, ...]
    extra_leaf: bool = True
    heavy_centre: bool = True

    @property
    def threshold(self) -> int:
        """The cost that a tour can meet exactly if there is a partition."""
        return sum(self.numbers) + max(self.numbers)

    @property
    def radii(self) -> list[int]:
        extra = [max(self.numbers)] if self.extra_leaf else []
        return [0, *self.numbers, *extra]

    @property
    def weights(self) -> list[int]:
        return [self.threshold + 1 if self.heavy_centre else 0, *self.radii[1:]]

    @property
    def instance(self) -> StarInstance:
        self._require_floats()
        return StarInstance(self.radii, self.weights)

    @property
    def f(self) -> Step:
        """0 up to half the sum, 1 up to the weight of all leaves, and infinite above."""
        self._require_floats()
        return Step([sum(self.numbers) / 2, float(self.threshold)], [0, 1, math.inf])

    def _require_floats(self) -> None:
        if self.threshold >= LARGEST_VALUE:
            raise ValueError("these numbers are too large for floats; only verify can work on them")

    def has_partition(self) -> bool:
        """Decided by listing subset sums, without any tour. For small inputs."""
        sums = {0}
        for number in self.numbers:
            sums |= {total + number for total in sums}
        return any(2 * total == sum(self.numbers) for total in sums)

    def tour_for(self, first_half: Iterable[int]) -> list[int]:
        """The tour that collects numbers[k] for each k given, then the extra leaf, then the rest."""
        m = len(self.numbers)
        early = (indices(first_half, "first_half", m, "position") + 1).tolist()
        late = sorted(set(range(1, m + 1)) - set(early))
        extra = [m + 1] if self.extra_leaf else []
        return [0, *early, *extra, *late]

    def cost(self, order: Order) -> int | float:
        """T(π) from the numbers alone, in integers. No solver shares this code."""
        radii = self.radii
        weights = self.weights
        cities = permutation(order, len(radii)).tolist()
        total = sum(self.numbers)
        heaviest = self.threshold
        cost = 0
        loads = accumulate((weights[city] for city in cities[1:]), initial=0)
        for here, there, load in zip(cities, cities[1:] + cities[:1], loads, strict=True):
            if load > heaviest:
                return math.inf
            if 2 * load > total:
                cost += radii[here] + radii[there]
        return cost

    def verify(self, order: Order) -> Verdict:
        """Accept a tour that costs at most the threshold, and read a partition off it."""
        try:
            cost = self.cost(order)
        except ValueError as error:
            return Verdict(accepted=False, cost=None, partition=None, reason=f"not a tour: {error}")
        if cost == math.inf:
            reason = "the tour carries the centre's weight, at infinite cost"
            return Verdict(accepted=False, cost=cost, partition=None, reason=reason)
        if cost > self.threshold:
            reason = f"the tour costs {_text(cost)}, above the threshold {_text(self.threshold)}"
            return Verdict(accepted=False, cost=cost, partition=None, reason=reason)
        first, second = self._halves(order)
        if sum(first) != sum(second):
            reason = "the tour meets the threshold but shows no partition: the gadget is incomplete"
            return Verdict(accepted=True, cost=cost, partition=None, reason=reason)
        reason = f"both halves sum to {_text(sum(first))}"
        return Verdict(accepted=True, cost=cost, partition=(first, second), reason=reason)

    def _halves(self, order: Order) -> tuple[list[int], list[int]]:
        """The leaves collected for free, and the other numbers.

        The extra leaf may be among the free ones; it then stands in for its twin, a largest number.
        """
        radii = self.radii
        total = sum(self.numbers)
        rest = list(self.numbers)
        sizes = [radii[city] for city in order[1:] if city]
        free = [s for s, load in zip(sizes, accumulate(sizes), strict=True) if 2 * load <= total]
        for size in free:
            if size in rest:
                rest.remove(size)
        return free, rest


def _text(number: int | float) -> str:
    """Python refuses to print integers of more than 4,300 digits."""
    return str(number) if number < 10**4000 else f"about 10^{math.log10(number):.0f}"


def partition_to_star(
    numbers: Iterable[int], *, extra_leaf: bool = True, heavy_centre: bool = True
) -> PartitionStar:
    """The star that stands for an instance of Partition.

    Args:
        numbers: one or more positive integers.
        extra_leaf, heavy_centre: False takes that part out of the gadget, to show what it is for.

    Returns: a PartitionStar, with `.instance`, `.f`, `.threshold`, `.tour_for(positions)` and
        `.verify(order)`. The verifier is exact; `.instance` and `.f` round above 2⁵³.
    Guarantee: the whole gadget has a tour of cost at most `.threshold`, with a free start, exactly if
        `numbers` split into two halves of equal sum.
    Time: O(n).
    Source: Section 3, Theorem 1; lesson 02.

    >>> star = partition_to_star([3, 1, 2])
    >>> star.verify(star.tour_for([1, 2])).partition
    ([1, 2], [3])
    >>> star.verify(star.tour_for([1])).reason
    'the tour costs 13, above the threshold 9'
    """
    if not isinstance(numbers, Iterable):
        raise ValueError(f"numbers is {numbers!r}; expected a list of positive integers")
    values = tuple(whole_number(s, f"numbers[{k}]", least=1) for k, s in enumerate(numbers))
    if not values:
        raise ValueError("numbers is empty; expected at least one positive integer")
    return PartitionStar(values, extra_leaf, heavy_centre)


def cheapest_order(star: PartitionStar) -> list[int]:
    """An optimal tour of a small gadget, from the best start."""
    return solve_exact(star.instance, star.f, start=None).order
