"""Lesson 02: build Theorem 1's gadget, turn a split into a tour, and a tour into a verdict."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, combinations, permutations
from typing import NamedTuple, Self

from ..algorithms.partition import PartitionStar
from ..model.costs import CostFunction
from ..model.instances import StarInstance
from .dice import Dice
from .notation import added, listed, round_trip
from .problems import Ask, Blank, Problem, Worksheet, by_city
from .steps import ACCEPT, REFUSE, Kind, Step

NUMBERS = 5
EXTRA_IN_TOTAL = (
    "You may have counted the extra leaf in λ. It is the sum of the given numbers alone."
)
WHOLE_FOR_HALF = "That is λ. Travel is free only up to the sum of one group."
NO_EXTRA_LEAF = "That is λ. The extra leaf counts as well."
CENTRE_TOO_LIGHT = "A load of exactly K still has a finite cost, so the centre could be carried."
EXTRA_MISPLACED = "The extra leaf must be the crossing leaf, so it goes between the two groups."
REACHES_ONLY = "There the load only reaches λ/2, or stays below. The crossing leaf takes it above."
LOAD_AFTER = "That is the load after the pick-up at the crossing leaf. ℓ is the load before it."
CENTRE_CARRIED = "You may have carried the centre's weight. The start's weight is in no load."
WAY_OUT_PAID = "You may have paid for the way out to the crossing leaf. It is still free."
ONE_WAY_TRIPS = "You may have paid for each later road once. A trip goes out and back."
SPLIT_IS_NOT_ENOUGH = "The load does stand at λ/2, but the verifier looks only at the cost."
EQUAL_IS_ENOUGH = "The verifier accepts a cost of at most K, and so also one of exactly K."


class Crossing(NamedTuple):
    """The crossing leaf, its size s, and the load ℓ just before it."""

    leaf: int
    size: int
    load: int


@dataclass(frozen=True)
class ReductionProblem(Problem):
    """The leaves `group` are half of a partition. The answer is the cost of the tour `order`."""

    numbers: tuple[int, ...]
    group: tuple[int, ...]
    order: tuple[int, ...]

    topic = "reduction"
    lesson = "02"
    title = "From Partition to a star"
    instructions = (
        "Use the gadget of Theorem 1, with its extra leaf and its heavy centre, city 0. Leaf i stands "
        "for the number sᵢ. Name a leaf by its i, and not by its size. In (b), any tour of cost K "
        "will do. In (c), find the crossing leaf, the load ℓ just before it, the cost T(π), and "
        "whether the verifier accepts."
    )
    asked = "T(π) of the tour in (c)"
    _final_step = "T(π)"

    @classmethod
    def drawn(cls, dice: Dice) -> Self:
        """Of the two brackets in Step 2 of the proof, neither, the second or both are above 0."""
        is_exact, is_largest = dice.one_of([(True, True), (True, False), (False, False)])
        leaves = range(1, NUMBERS + 1)
        while True:
            numbers = dice.sample(range(1, 13), NUMBERS)
            groups = [
                group
                for group in combinations(leaves, 2)
                if 2 * sum(numbers[leaf - 1] for leaf in group) == sum(numbers)
            ]
            if not groups:
                continue
            order = (0, *dice.shuffled(range(1, NUMBERS + 2)))
            found = cls(numbers, dice.one_of(groups), order)
            crossing = found.crossing
            if (
                (crossing.load == found.half) == is_exact
                and (crossing.size == max(numbers)) == is_largest
                and crossing.leaf != found.extra_leaf  # or (c) could give (b) away
            ):
                return found

    @cached_property
    def gadget(self) -> PartitionStar:
        return PartitionStar(self.numbers)

    @cached_property
    def instance(self) -> StarInstance:
        return self.gadget.instance

    @property
    def f(self) -> CostFunction:
        return self.gadget.f

    @property
    def half(self) -> int:
        return sum(self.numbers) // 2

    @property
    def extra_leaf(self) -> int:
        return len(self.numbers) + 1

    @property
    def other_group(self) -> tuple[int, ...]:
        return tuple(leaf for leaf in range(1, self.extra_leaf) if leaf not in self.group)

    @property
    def crossing(self) -> Crossing:
        sizes = self.gadget.radii
        loads = accumulate(sizes[city] for city in self.order)
        return next(
            Crossing(leaf, sizes[leaf], load - sizes[leaf])
            for leaf, load in zip(self.order, loads, strict=True)
            if load > self.half
        )

    @property
    def _split(self) -> str:
        sizes = self.gadget.radii
        return " = ".join(added(sizes[v] for v in side) for side in (self.group, self.other_group))

    @property
    def statement(self) -> str:
        return (
            f"(a) Build the gadget for the numbers {listed(self.numbers)}; leaf {self.extra_leaf} is "
            f"the extra leaf. (b) Turn the split {self._split} into a tour of cost K. "
            f"(c) Judge the tour π = {round_trip(self.order)}, which lists the leaves by number."
        )

    @property
    def givens(self) -> Worksheet:
        return by_city("leaf i", range(1, self.extra_leaf), {"sᵢ": self.gadget.radii})

    @property
    def tables(self) -> list[Worksheet]:
        cells = {step.name: Blank(step.written(step.answer)) for step in self.steps}
        parts = {
            "(a) The gadget": ["λ", "extra leaf's size", "K", "centre's weight", "f is 0 up to"],
            "(b) From the split": ["a tour of cost K"],
            "(c) The tour π": ["crossing leaf", "ℓ", "T(π)", "verdict"],
        }
        return [
            Worksheet(title, names, [[cells[name] for name in names]])
            for title, names in parts.items()
        ]

    def work(self, ask: Ask) -> None:
        for step in (*self._gadget_steps(), self._tour_step(), *self._verifier_steps()):
            ask(step)

    def _gadget_steps(self) -> list[Step]:
        total = sum(self.numbers)
        largest = max(self.numbers)
        k = self.gadget.threshold
        return [
            Step(
                name="λ",
                prompt="What is λ?",
                kind=Kind.NUMBER,
                right={total: f"λ = {added(self.numbers)} = {total}."},
                hint="Add all the given numbers.",
                slips=[(k, EXTRA_IN_TOTAL)],
            ),
            Step(
                name="extra leaf's size",
                prompt="What is the size of the extra leaf?",
                kind=Kind.NUMBER,
                right={largest: f"The extra leaf has radius and weight sₘₐₓ = {largest}."},
                hint="No other leaf may make a cheaper crossing leaf, and a larger one is cheaper.",
            ),
            Step(
                name="K",
                prompt="What is the threshold K?",
                kind=Kind.NUMBER,
                right={k: f"K = λ + sₘₐₓ = {total} + {largest} = {k}."},
                hint="K is also what all the leaves weigh together.",
                slips=[(total, NO_EXTRA_LEAF)],
            ),
            Step(
                name="centre's weight",
                prompt="What does the centre weigh?",
                kind=Kind.NUMBER,
                right={k + 1: f"The centre weighs K + 1 = {k + 1}."},
                hint="Take the least whole number at which f is infinite.",
                slips=[(k, CENTRE_TOO_LIGHT)],
            ),
            Step(
                name="f is 0 up to",
                prompt="Up to which load is f = 0?",
                kind=Kind.NUMBER,
                right={self.half: f"f is 0 up to λ/2 = {self.half}, 1 up to {k}, and ∞ above."},
                hint="A cheap tour is to collect exactly one group for free.",
                slips=[(total, WHOLE_FOR_HALF), (k / 2, EXTRA_IN_TOTAL)],
            ),
        ]

    def _tour_step(self) -> Step:
        extra = self.extra_leaf
        halves = [
            (early, late)
            for first, second in permutations([self.group, self.other_group])
            for early in permutations(first)
            for late in permutations(second)
        ]
        right = {}
        for early, late in halves:
            tour = (0, *early, extra, *late)
            right[tour] = (
                f"Either group in any order, the extra leaf, and then the other: {round_trip(tour)}."
            )
        for tour in self._tours_of_cost_k():
            right.setdefault(tour, f"{round_trip(tour)} also has ℓ = λ/2 and s = sₘₐₓ, so T = K.")
        misplaced = [(0, *early, *late, extra) for early, late in halves]
        misplaced += [(0, extra, *early, *late) for early, late in halves]
        return Step(
            name="a tour of cost K",
            prompt=f"Turn the split {self._split} into a tour of cost K. Give the leaves' numbers.",
            kind=Kind.TOUR,
            right=right,
            hint="From the centre, bring the load to exactly λ/2, and cross at a largest leaf.",
            slips=[(tour, EXTRA_MISPLACED) for tour in misplaced],
        )

    def _tours_of_cost_k(self) -> list[tuple[int, ...]]:
        """Those on which a largest leaf takes the load from λ/2 upwards."""
        sizes = self.gadget.radii
        crossed = self.half + max(self.numbers)
        tours = []
        for leaves in permutations(range(1, self.extra_leaf + 1)):
            loads = list(accumulate(sizes[leaf] for leaf in leaves))
            if self.half in loads and loads[loads.index(self.half) + 1] == crossed:
                tours.append((0, *leaves))
        return tours

    def _verifier_steps(self) -> list[Step]:
        leaf, size, load = self.crossing
        k = self.gadget.threshold
        cost = int(self.gadget.cost(self.order))
        later = k - load - size
        earlier = self.order[1 : self.order.index(leaf)]
        loads = listed(accumulate(self.gadget.radii[city] for city in (*earlier, leaf)))
        verdict = {REFUSE: f"T(π) = {cost} is above K = {k}, so the verifier refuses."}
        if cost <= k:
            verdict = {ACCEPT: f"T(π) = {cost} is at most K = {k}, so the verifier accepts."}
        wrong_verdicts = [(REFUSE, EQUAL_IS_ENOUGH)]
        if load == self.half:
            wrong_verdicts.append((ACCEPT, SPLIT_IS_NOT_ENOUGH))
        return [
            Step(
                name="crossing leaf",
                prompt=f"Now take π = {round_trip(self.order)}. Which is its crossing leaf?",
                kind=Kind.CITY,
                right={leaf: f"On π the loads are {loads}: they pass λ/2 at leaf {leaf}."},
                hint=f"Add the leaves' weights in the order of π, until the sum is above {self.half}.",
                slips=[(city, REACHES_ONLY) for city in earlier],
            ),
            Step(
                name="ℓ",
                prompt="What is the load ℓ just before the crossing leaf?",
                kind=Kind.NUMBER,
                right={load: f"The leaves before it weigh ℓ = {load}, and its size is s = {size}."},
                hint=f"Add the weights of the leaves that π collects before leaf {leaf}.",
                slips=[(load + size, LOAD_AFTER), (load + k + 1, CENTRE_CARRIED)],
            ),
            Step(
                name="T(π)",
                prompt="What does π cost?",
                kind=Kind.NUMBER,
                right={cost: f"T(π) = s + 2(K − ℓ − s) = {size} + 2 · {later} = {cost}."},
                hint="Pay for the way back from the crossing leaf, and for every later trip.",
                slips=[(cost + size, WAY_OUT_PAID), (size + later, ONE_WAY_TRIPS)],
            ),
            Step(
                name="verdict",
                prompt="Does the verifier accept π, or refuse it?",
                kind=Kind.VERDICT,
                right=verdict,
                hint="Compare T(π) with K.",
                slips=wrong_verdicts,
            ),
        ]
