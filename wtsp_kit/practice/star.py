"""Lesson 05: buy each round's set, and read off the buckets and the tour."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import chain, combinations, permutations, product
from typing import Self

from ..model.instances import StarInstance
from .dice import Dice
from .notation import braced, indexed, round_trip
from .problems import Ask, Blank, Problem, Worksheet, by_city
from .steps import Kind, Step

LEAVES = 6
ONE_WAY = "That set is too long. You may have counted each road once: a trip goes out and back."
TOO_LONG = "The trips to that set are longer than the budget."
ONLY_NEW = "You may have left out the leaves that were bought before. A round chooses from all."
KEPT_OLD = "You may have kept the last round's set. A round chooses afresh, and may drop leaves."
TOO_LIGHT = "That set fits the budget, but a heavier one fits too."
WHOLE_SET = "That is the whole set. Leaves that an earlier round bought are not in the bucket."
LAST_ROUND_ONLY = "You may have looked only at the round before. Every earlier round counts."
FIRST_TO_LAST = "That takes the buckets from the first to the last. Bucket 1 belongs at the end."
SORTED = "That is Smith's rule, by rising weight per radius. The buckets give another order."

Leaves = tuple[int, ...]


@dataclass(frozen=True)
class StarProblem(Problem):
    """The smallest radius is 1. The answer is the tour, with each bucket by rising number.

    The algorithm never looks at `f`, so the question does not name it.
    """

    radii: tuple[int, ...]
    weights: tuple[int, ...]

    topic = "star"
    lesson = "05"
    title = "Buckets on a star"
    instructions = (
        "The trip to a leaf is twice as long as its radius. Round i has the budget Bᵢ = 2ⁱ, and buys "
        "a heaviest set Jᵢ whose trips fit the budget together, choosing from all leaves. The "
        "leaves of Jᵢ that are in no earlier set form bucket i. The tour visits the buckets from the "
        "last to the first. Within a bucket, take the leaves by rising number."
    )
    asked = "the tour"
    _final_step = "tour"

    @classmethod
    def drawn(cls, dice: Dice) -> Self:
        """Five rounds without a tie, of which one drops a leaf. No sorting gives the buckets."""
        while True:
            radii = dice.shuffled([1, *dice.several(LEAVES - 1, 1, 5)])
            if not 13 <= sum(radii) <= 16:
                continue
            found = cls((0, *radii), (0, *dice.sample(range(1, 10), LEAVES)))
            choices = [found._heaviest(budget) for budget in found.budgets]
            if any(len(sets) > 1 for sets in choices):
                continue
            bought = [sets[0] for sets in choices]
            drops = any(set(bought[i]) - set(bought[i + 1]) for i in range(len(bought) - 1))
            if drops and not found._is_sorted(buckets_of(bought)):
                return found

    def _is_sorted(self, buckets: list[Leaves]) -> bool:
        """Whether sorting by weight, radius or weight per radius could give the same tour."""
        worths: list[Callable[[int], Fraction | int]] = [
            lambda leaf: self.weights[leaf],
            lambda leaf: -self.radii[leaf],
            self._weight_per_radius,
        ]
        pairs = [pair for two in combinations(buckets, 2) for pair in product(*two)]
        return any(all(worth(late) >= worth(early) for late, early in pairs) for worth in worths)

    def _weight_per_radius(self, leaf: int) -> Fraction:
        return Fraction(self.weights[leaf], self.radii[leaf])

    @cached_property
    def instance(self) -> StarInstance:
        return StarInstance(self.radii, self.weights)

    @property
    def leaves(self) -> range:
        return range(1, len(self.radii))

    @property
    def budgets(self) -> list[int]:
        budgets = [2]
        while budgets[-1] < 2 * sum(self.radii):
            budgets.append(2 * budgets[-1])
        return budgets

    def _weight(self, leaves: Iterable[int]) -> int:
        return sum(self.weights[leaf] for leaf in leaves)

    @cached_property
    def _lengths(self) -> dict[Leaves, int]:
        """len(J) for every set J of leaves."""
        lengths: dict[Leaves, int] = {(): 0}
        for leaf in self.leaves:
            trip = 2 * self.radii[leaf]
            lengths |= {(*others, leaf): length + trip for others, length in lengths.items()}
        return lengths

    def _heaviest(self, budget: int) -> list[Leaves]:
        fitting = {J: self._weight(J) for J, length in self._lengths.items() if length <= budget}
        most = max(fitting.values())
        return [J for J, weight in fitting.items() if weight == most]

    @property
    def statement(self) -> str:
        return (
            "A tour of this star starts at the centre, city 0. Carry out the doubling algorithm: "
            "find the set that each round buys, the buckets, and the tour."
        )

    @property
    def givens(self) -> Worksheet:
        return by_city("leaf", self.leaves, {"radius": self.radii, "weight": self.weights})

    @property
    def tables(self) -> list[Worksheet]:
        rows = []
        for i, budget in enumerate(self.budgets, 1):
            bought = self.key[f"set {i}"]
            bucket = self.key[f"bucket {i}"]
            entries = [braced(bought), self._lengths[bought], self._weight(bought)]
            rows.append(
                [i, budget, *map(Blank, entries), Blank(braced(bucket) if bucket else "empty")]
            )
        return [
            Worksheet(
                "The rounds", ["i", "Bᵢ", "Jᵢ", "its trips' length", "its weight", "bucket i"], rows
            )
        ]

    def work(self, ask: Ask) -> None:
        bought: list[Leaves] = []
        for budget in self.budgets:
            bought.append(ask(self._set_step(budget, earlier=bought)))
            ask(_bucket_step(bought))
        ask(self._tour_step(buckets_of(bought)))

    def _set_step(self, budget: int, earlier: list[Leaves]) -> Step:
        i = len(earlier) + 1
        name = indexed("J", i)
        heaviest = self._heaviest(budget)
        old = set(chain(*earlier))
        last = set(earlier[-1]) if earlier else set()
        drops = not any(last <= set(J) for J in heaviest)
        repeats = all(old & set(J) for J in heaviest)

        def cause(leaves: Leaves) -> str:
            if self._lengths[leaves] > budget:
                return ONE_WAY if self._lengths[leaves] <= 2 * budget else TOO_LONG
            if repeats and leaves and not old & set(leaves):
                return ONLY_NEW
            return KEPT_OLD if drops and last <= set(leaves) else TOO_LIGHT

        return Step(
            name=f"set {i}",
            prompt=f"Round {i} has the budget {budget}. Which set {name} does it buy?",
            kind=Kind.CITIES,
            right={
                J: f"Budget {budget} buys {name} = {braced(J)}, of length {self._lengths[J]} "
                f"and weight {self._weight(J)}."
                for J in heaviest
            },
            hint=f"Find the heaviest set of leaves whose radii add up to at most {budget // 2}.",
            slips=[(J, cause(J)) for J in self._lengths],
        )

    def _tour_step(self, buckets: list[Leaves]) -> Step:
        working = "The buckets, from the last to the first, give the tour {}."
        smith = (0, *sorted(self.leaves, key=self._weight_per_radius))
        return Step(
            name="tour",
            prompt="Which tour do the buckets give?",
            kind=Kind.TOUR,
            right={tour: working.format(round_trip(tour)) for tour in _tours(buckets[::-1])},
            hint="From the centre, take the last bucket first. Within a bucket, any order will do.",
            slips=[*((tour, FIRST_TO_LAST) for tour in _tours(buckets)), (smith, SORTED)],
        )


def buckets_of(bought: list[Leaves]) -> list[Leaves]:
    """For each round's set, its leaves that are in no earlier one."""
    return [
        tuple(leaf for leaf in leaves if leaf not in chain(*bought[:i]))
        for i, leaves in enumerate(bought)
    ]


def _bucket_step(bought: list[Leaves]) -> Step:
    i = len(bought)
    bucket = buckets_of(bought)[-1]
    return Step(
        name=f"bucket {i}",
        prompt=f"Which leaves form bucket {i}? If it is empty, type none.",
        kind=Kind.CITIES,
        right={bucket: f"Bucket {i} is {braced(bucket) if bucket else 'empty'}."},
        hint=f"Take the leaves of {indexed('J', i)} that are in no earlier set.",
        slips=[(bought[-1], WHOLE_SET), (buckets_of(bought[-2:])[-1], LAST_ROUND_ONLY)],
    )


def _tours(buckets: list[Leaves]) -> list[Leaves]:
    """Every tour that takes these buckets in turn."""
    return [(0, *chain(*orders)) for orders in product(*map(permutations, buckets))]
