"""Lesson 01: a tour's loads and cost, leg by leg."""

from dataclasses import dataclass
from typing import Self

from ..model.costs import Affine
from .dice import Dice
from .lines import BEFORE_PICK_UP, START_CARRIED, Leg, LineProblem
from .notation import added, round_trip
from .problems import Ask, Blank, Worksheet
from .steps import Kind, Step

CITIES = 6
TOO_EARLY = "You may have counted the parcel at the leg's end. It is not on board yet."
LAST_PARCEL_ONLY = "That is the last parcel alone. The earlier ones are still on board."
LOAD_FOR_F = "You may have multiplied the length by the load itself, and not by f(load)."
NO_WAY_HOME = "You may have left out the leg home."


@dataclass(frozen=True)
class CostProblem(LineProblem):
    """The tour `order`, under f(ℓ) = base + slope · ℓ. The answer is its cost."""

    order: tuple[int, ...]
    base: int
    slope: int

    topic = "cost"
    lesson = "01"
    title = "The cost of a tour"
    instructions = (
        "The distance between two cities is the difference of their positions. The cart may pass a "
        "city without collecting it. For each leg, work out its length, the load on it, f(load) and "
        "its cost. Then give the tour's cost T(π)."
    )
    asked = "T(π)"
    _final_step = "T(π)"

    @classmethod
    def drawn(cls, dice: Dice) -> Self:
        """The tour zigzags past cities, its start has a weight, and its direction matters."""
        while True:
            found = cls(
                positions=(0, *sorted(dice.sample(range(1, 13), CITIES - 1))),
                weights=dice.sample(range(1, 8), CITIES),
                order=dice.shuffled(range(CITIES)),
                base=dice.between(1, 3),
                slope=dice.between(1, 2),
            )
            start, *others = found.order
            zigzags = sum(leg.length for leg in found.legs(found.order)) > 2 * found.positions[-1]
            cost = found.cost(found.order)
            if zigzags and 200 <= cost <= 600 and cost != found.cost([start, *reversed(others)]):
                return found

    @property
    def f(self) -> Affine:
        return Affine(self.base, self.slope)

    def rate(self, load: int) -> int:
        return self.base + self.slope * load

    @property
    def statement(self) -> str:
        growth = "ℓ" if self.slope == 1 else f"{self.slope}ℓ"
        return (
            f"{self._places}, and f(ℓ) = {self.base} + {growth}. "
            f"What does the tour {round_trip(self.order)} cost?"
        )

    @property
    def tables(self) -> list[Worksheet]:
        rows: list[list[object]] = []
        for leg in self.legs(self.order):
            rate = self.rate(leg.load)
            entries = (leg.length, leg.load, rate, rate * leg.length)
            rows.append([f"{leg.here} → {leg.there}", *map(Blank, entries)])
        rows.append(["in all", "–", "–", "–", Blank(self.answer)])
        return [Worksheet("The legs", ["leg", "length", "load", "f(load)", "cost"], rows)]

    def work(self, ask: Ask) -> None:
        costs = []
        for i, leg in enumerate(self.legs(self.order), 1):
            ask(self._load_step(i, leg))
            costs.append(ask(self._cost_step(i, leg)))
        total = sum(costs)
        ask(
            Step(
                name="T(π)",
                prompt="What does the whole tour cost?",
                kind=Kind.NUMBER,
                right={total: f"T(π) = {added(costs)} = {total}."},
                hint=f"Add the costs of all {len(costs)} legs.",
                slips=[(total - costs[-1], NO_WAY_HOME), *self.cost_slips(self.order)],
            )
        )

    def _wrong_loads(self, i: int, leg: Leg) -> list[tuple[int, str]]:
        wrong = [(leg.load + self.weights[self.order[0]], START_CARRIED)]
        if i > 1:
            wrong.append((leg.load - self.weights[leg.here], BEFORE_PICK_UP))
            wrong.append((self.weights[leg.here], LAST_PARCEL_ONLY))
        return [*wrong, (leg.load + self.weights[leg.there], TOO_EARLY)]

    def _load_step(self, i: int, leg: Leg) -> Step:
        parcel = self.weights[leg.here]
        working = f"With city {leg.here} on board, leg {i} has the load "
        working += f"{leg.load - parcel} + {parcel} = {leg.load}."
        if i == 1:
            working = "Leg 1 is driven empty: the load is 0."
        return Step(
            name=f"load {i}",
            prompt=f"What is the load on leg {i}, {leg.here} → {leg.there}?",
            kind=Kind.NUMBER,
            right={leg.load: working},
            hint="Add the weights of the cities that were collected before this leg begins.",
            slips=self._wrong_loads(i, leg),
        )

    def _cost_step(self, i: int, leg: Leg) -> Step:
        rate = self.rate(leg.load)
        cost = rate * leg.length
        product = f"f({leg.load}) · d({leg.here}, {leg.there})"
        slips = [(self.rate(load) * leg.length, cause) for load, cause in self._wrong_loads(i, leg)]
        return Step(
            name=f"cost {i}",
            prompt=f"What does leg {i}, {leg.here} → {leg.there}, cost?",
            kind=Kind.NUMBER,
            right={cost: f"Leg {i} costs {product} = {rate} · {leg.length} = {cost}."},
            hint=f"Work out {product}. A distance is a difference of positions.",
            slips=[(leg.load * leg.length, LOAD_FOR_F), *slips],
        )
