"""Lesson 03: find a premature city and its new place, until none is left."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count, pairwise
from typing import Self

from ..algorithms.exchange import postpone
from .dice import Dice
from .lines import LineProblem, positions_around_start
from .notation import added, listed, round_trip
from .problems import Ask, Blank, Worksheet
from .steps import Answer, Kind, Step

CITIES = 8
EXCHANGES = 3
THE_START = "The start is never collected, so it cannot be premature."
START_AS_WAITING = "You may have counted the start as waiting. It does not count."
AN_END = "When that city is collected, nothing waits on one of its sides."
ONE_IS_LEFT = "At least one city is still premature."
EARLIER_PASS = "The leg from there passes v, but a later leg does so too, before the leg home."
LEG_HOME = "That is the leg home. The exchange leaves it alone, since b must be waiting."
B_FOR_A = "That is b, where the leg ends. The leg begins at a."

Order = tuple[int, ...]


@dataclass(frozen=True)
class ExchangeProblem(LineProblem):
    """The answer is the tour that the exchanges make of `order`, in whichever order they come."""

    order: Order

    topic = "exchange"
    lesson = "03"
    title = "Exchanges on a line"
    instructions = (
        "A city v is premature if, when it is collected, other cities still wait on both its sides; "
        "the start does not count as waiting. An exchange takes v out of the tour, and collects it on "
        "the last leg a → b that passes it before the leg home. Take the premature cities in any "
        "order: the final tour is the same. Then work out that tour's cost."
    )
    asked = "the final tour"

    @classmethod
    def drawn(cls, dice: Dice) -> Self:
        """Some city is passed more than once, some by the leg home, and the start misleads.

        The last city is no end of the line, or the answer would be the cities from end to end.
        """
        while True:
            found = cls(
                positions=positions_around_start(dice, CITIES, farthest=14),
                weights=dice.several(CITIES, 1, 4),
                order=(0, *dice.shuffled(range(1, CITIES))),
            )
            order = found.order
            premature = found.premature(order)
            if (
                len(premature) == EXCHANGES
                and found._is_between(order[-1], order[1:])
                and any(len(found._passes(order, v)) > 1 for v in premature)
                and any(found._is_between(v, (order[-1], 0)) for v in premature)
                and found._premature_with_start(order) != premature
                and found.cost(found.answer) <= 500
            ):
                return found

    def _is_between(self, city: int, others: Sequence[int]) -> bool:
        places = [self.positions[other] for other in others]
        return min(places) < self.positions[city] < max(places)

    def premature(self, order: Order) -> list[int]:
        return [v for k, v in enumerate(order) if k and self._is_between(v, order[k:])]

    def _premature_with_start(self, order: Order) -> list[int]:
        """What one finds who counts the start as waiting."""
        return [v for k, v in enumerate(order) if k and self._is_between(v, (*order[k:], 0))]

    def _passes(self, order: Order, v: int) -> list[int]:
        """Where the legs begin that pass v, after it is collected and before the leg home."""
        return [a for a, b in pairwise(order[order.index(v) :]) if self._is_between(v, (a, b))]

    def exchanged(self, order: Order, v: int) -> Order:
        return tuple(postpone(list(order), v, dict(enumerate(self.positions))))

    @property
    def answer(self) -> Answer:
        order = self.order
        for v in self.premature(order):
            order = self.exchanged(order, v)
        return order

    @property
    def answer_text(self) -> str:
        return round_trip(self.answer)

    @property
    def statement(self) -> str:
        return (
            f"{self._places}, and f(ℓ) = 1 + ℓ. The tour {round_trip(self.order)} costs "
            f"{self.cost(self.order)}. Make Lemma 7's exchanges until no city is premature."
        )

    @property
    def tables(self) -> list[Worksheet]:
        rows = []
        order = self.order
        for made, v in enumerate(self.premature(order), 1):
            order = self.exchanged(order, v)
            a, _, b = order[order.index(v) - 1 : order.index(v) + 2]
            rows.append([made, *map(Blank, (v, a, b, round_trip(order)))])
        return [
            Worksheet("The exchanges, in any order", ["exchange", "v", "a", "b", "new tour"], rows),
            Worksheet("After the last exchange", ["the tour's cost"], [[Blank(self.cost(order))]]),
        ]

    def work(self, ask: Ask) -> None:
        order = self.order
        for number in count(1):
            v = ask(self._city_step(number, order))
            if v is None:
                break
            ask(self._place_step(number, order, v))
            order = self.exchanged(order, v)
        costs = self.leg_costs(order)
        ask(
            Step(
                name="cost",
                prompt=f"What does the final tour {round_trip(order)} cost?",
                kind=Kind.NUMBER,
                right={sum(costs): f"The final tour costs {added(costs)} = {sum(costs)}."},
                hint="Add f(load) · length over the legs, with the leg home. The first is empty.",
                slips=self.cost_slips(order),
            )
        )

    def _city_step(self, number: int, order: Order) -> Step:
        right: dict[Answer, str] = {}
        for v in self.premature(order):
            waiting = sorted(order[order.index(v) + 1 :])
            left = [city for city in waiting if self.positions[city] < self.positions[v]]
            others = [city for city in waiting if city not in left]
            right[v] = (
                f"v = {v} is premature: it leaves {listed(left)} waiting on its left, "
                f"and {listed(others)} on its right."
            )
        return Step(
            name=f"v {number}",
            prompt=f"Name a premature city of {round_trip(order)}, or type none.",
            kind=Kind.CITY,
            right=right or {None: "No city is premature: each is an end of those that wait."},
            hint="The cities that wait are those later in the tour. Are there some on both sides?",
            slips=[
                (0, THE_START),
                (None, ONE_IS_LEFT),
                *((city, START_AS_WAITING) for city in self._premature_with_start(order)),
                *((city, AN_END) for city in order),
            ],
        )

    def _place_step(self, number: int, order: Order, v: int) -> Step:
        *earlier, a = self._passes(order, v)
        b = order[order.index(a) + 1]
        slips = [(city, EARLIER_PASS) for city in earlier]
        if self._is_between(v, (order[-1], 0)):
            slips.append((order[-1], LEG_HOME))
        working = (
            f"Before the leg home, the last leg to pass {v} is from a = {a} to b = {b}. "
            f"The tour becomes {round_trip(self.exchanged(order, v))}."
        )
        return Step(
            name=f"a {number}",
            prompt=f"The exchange collects v = {v} on a later leg a → b. Which city is a?",
            kind=Kind.CITY,
            right={a: working},
            hint="On which side of v is the last city collected? a is the last on the other side.",
            slips=[*slips, (b, B_FOR_A)],
        )
