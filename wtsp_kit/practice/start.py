"""Lesson 06: keep the account of a cycle, and start at its lowest point.

The account is in whole numbers and has no ε. It is the lesson's scaled account, multiplied by L/n.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Self

from ..algorithms.start import select_start, speed_loss
from ..model.costs import CostFunction
from ..model.instances import PlaneInstance
from .dice import Dice
from .notation import added, indexed, signed
from .problems import Ask, Blank, Problem, Worksheet
from .steps import Kind, Step

CITIES = 8
NO_WAY_HOME = "You may have left out the leg back to city 0."
START_LEFT_OUT = "You may have left out city 0. The account counts every city's weight."
UPSIDE_DOWN = "That is weight for each unit of road. The price is road for each unit of weight."
WRONG_END = "You may have used the weight where the leg begins. It pays for the city at its end."
WRONG_SIGN = "The sign is the other way round: travelling earns, and collecting spends."
NO_PRICE = "You may have forgotten to multiply the weight by its price."
ONE_LEG_ONLY = "That is this leg's Δ alone. The balance adds up all the legs so far."
HEAVIEST = "That city is a heaviest one, but the balance is not lowest there."
HIGHEST = "The balance is highest there, so from there it would never be above 0."
STEEPEST = "The leg to that city has the lowest Δ. What counts is the lowest sum of them."
ONE_EARLY = "The leg to the lowest point begins there. Start where it ends."

Point = tuple[int, int]


@dataclass(frozen=True)
class StartProblem(Problem):
    """The cycle is 0 → 1 → … → 0, and its legs run along the axes. The answer is the start."""

    points: tuple[Point, ...]
    weights: tuple[int, ...]

    topic = "start"
    lesson = "06"
    title = "Where to start a cycle"
    instructions = (
        "Use no ε. Travelling earns 1 for each unit of road. Collecting spends a fixed price for each "
        "unit of weight: the cycle's length L divided by the weight of all cities, so that a lap adds "
        "0. So a leg changes the balance by Δ = its length − price × the weight of the city that "
        "it reaches. Begin with the balance 0 at city 0, and find the start from which it is "
        "never negative."
    )
    asked = "the start"
    _final_step = "start"

    @classmethod
    def drawn(cls, dice: Dice) -> Self:
        """One point is lowest. It is not city 0, a heaviest city, or the end of the steepest drop."""
        while True:
            weights = dice.several(CITIES, 1, 5)
            if not 16 <= sum(weights) <= 22:
                continue
            found = cls(_notched_rectangle(dice, half_way_round=sum(weights)), weights)
            balances = found.balances[:-1]
            start = balances.index(min(balances))
            if (
                start != 0
                and balances.count(min(balances)) == 1
                and weights[start] < max(weights)
                and found.changes[start - 1] > min(found.changes)
                and select_start(found.instance, range(CITIES))[0] == start  # so ε changes nothing
            ):
                return found

    @cached_property
    def instance(self) -> PlaneInstance:
        return PlaneInstance(self.points, self.weights)

    @property
    def f(self) -> CostFunction:
        return speed_loss(self.instance, v_max=1, v_min=0)

    @property
    def cycle(self) -> list[tuple[int, int]]:
        """The two ends of each leg."""
        n = len(self.points)
        return [(city, (city + 1) % n) for city in range(n)]

    @cached_property
    def lengths(self) -> list[int]:
        ends = [(self.points[here], self.points[there]) for here, there in self.cycle]
        return [abs(x - next_x) + abs(y - next_y) for (x, y), (next_x, next_y) in ends]

    @property
    def price(self) -> int:
        return sum(self.lengths) // sum(self.weights)

    @cached_property
    def changes(self) -> list[int]:
        """Δ for each leg."""
        return [self.lengths[here] - self.price * self.weights[there] for here, there in self.cycle]

    @property
    def balances(self) -> list[int]:
        """At city 0, and after each leg."""
        return list(accumulate(self.changes, initial=0))

    @property
    def statement(self) -> str:
        return (
            f"A thief follows the cycle 0 → 1 → … → {len(self.points) - 1} → 0. "
            "Keep the account from city 0, without ε, and pick the start."
        )

    @property
    def givens(self) -> Worksheet:
        rows = [["weight", *self.weights], ["length of the leg to the next city", *self.lengths]]
        return Worksheet("Given", ["city", *map(str, range(len(self.points)))], rows)

    @property
    def tables(self) -> list[Worksheet]:
        totals = [Blank(self.key[name]) for name in ("L", "weight", "price")]
        legs = [f"{here} → {there}" for here, there in self.cycle]
        rows = [
            ["Δ", *(Blank(signed(change)) for change in self.changes)],
            ["balance at its end", *(Blank(signed(balance)) for balance in self.balances[1:])],
        ]
        return [
            Worksheet("The price of weight", ["L", "weight of all cities", "price"], [totals]),
            Worksheet("The account", ["leg", *legs], rows),
        ]

    def work(self, ask: Ask) -> None:
        for step in self._price_steps():
            ask(step)
        for here, there in self.cycle:
            ask(self._change_step(here, there))
            ask(self._balance_step(here, there))
        ask(self._start_step())

    def _price_steps(self) -> list[Step]:
        length = sum(self.lengths)
        weight = sum(self.weights)
        return [
            Step(
                name="L",
                prompt="What is the cycle's length L?",
                kind=Kind.NUMBER,
                right={length: f"L = {added(self.lengths)} = {length}."},
                hint="Add the lengths of all legs. Each is written on its road.",
                slips=[(length - self.lengths[-1], NO_WAY_HOME)],
            ),
            Step(
                name="weight",
                prompt="What do all the cities weigh together?",
                kind=Kind.NUMBER,
                right={weight: f"The cities weigh {added(self.weights)} = {weight}."},
                hint="Add the numbers on all the orange tags.",
                slips=[(weight - self.weights[0], START_LEFT_OUT)],
            ),
            Step(
                name="price",
                prompt="A unit of road earns 1. At what price for a unit of weight does a lap add 0?",
                kind=Kind.NUMBER,
                right={
                    self.price: f"A unit of weight has the price {length}/{weight} = {self.price}."
                },
                hint="A lap earns L, and must spend just as much on the weight of all cities.",
                slips=[(weight / length, UPSIDE_DOWN)],
            ),
        ]

    def _change_step(self, here: int, there: int) -> Step:
        name = indexed("Δ", here + 1)
        length = self.lengths[here]
        weight = self.weights[there]
        change = self.changes[here]
        slips = [
            (length - self.price * self.weights[here], WRONG_END),
            (-change, WRONG_SIGN),
            (length - weight, NO_PRICE),
        ]
        if there == 0:
            slips.insert(0, (length, START_LEFT_OUT))
        return Step(
            name=f"change {here + 1}",
            prompt=f"What is {name}, the change of the balance on the leg {here} → {there}?",
            kind=Kind.NUMBER,
            right={change: f"{name} = {length} − {self.price} · {weight} = {signed(change)}."},
            hint=f"Take the leg's length, minus the price times the weight of city {there}.",
            slips=slips,
        )

    def _balance_step(self, here: int, there: int) -> Step:
        before, after = self.balances[here : here + 2]
        change = self.changes[here]
        sum_text = f"{signed(before)} {'−' if change < 0 else '+'} {abs(change)} = {signed(after)}"
        return Step(
            name=f"balance {here + 1}",
            prompt=f"What is the balance after that leg, at city {there}?",
            kind=Kind.NUMBER,
            right={after: f"The balance at city {there} is {sum_text}."},
            hint=f"Add {indexed('Δ', here + 1)} to the balance at city {here}, {signed(before)}.",
            slips=[(change, ONE_LEG_ONLY), (before - change, WRONG_SIGN)],
        )

    def _start_step(self) -> Step:
        balances = self.balances[:-1]
        cities = range(len(balances))
        lowest = [city for city in cities if balances[city] == min(balances)]
        working = f"The balance is lowest, {signed(min(balances))}, at city {{}}: start there."
        return Step(
            name="start",
            prompt="From which start is the balance never negative?",
            kind=Kind.CITY,
            right={city: working.format(city) for city in lowest},
            hint="A new start moves the whole curve up or down, so that it is 0 at that city.",
            slips=[
                *((city, HEAVIEST) for city in cities if self.weights[city] == max(self.weights)),
                *((city, HIGHEST) for city in cities if balances[city] == max(balances)),
                *((cities[city - 1], ONE_EARLY) for city in lowest),
                *(
                    (city, STEEPEST)
                    for city in cities
                    if self.changes[city - 1] == min(self.changes)
                ),
            ],
        )


def _notched_rectangle(dice: Dice, half_way_round: int) -> tuple[Point, ...]:
    """Eight corners in order, from any of them. Two opposite corners of a rectangle are cut out."""
    height = dice.between(7, 9)
    width = half_way_round - height
    left = dice.between(2, 4)
    right = width - dice.between(2, 4)
    low = dice.between(2, 3)
    high = height - dice.between(2, 3)
    corners = [(0, 0), (right, 0), (right, low), (width, low)]
    corners += [(width, height), (left, height), (left, high), (0, high)]
    first = dice.between(0, len(corners) - 1)
    return (*corners[first:], *corners[:first])
