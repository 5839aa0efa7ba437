"""What the three topics on a line share: a tour's legs in whole numbers, and two common slips."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ..model.instances import PathInstance
from .dice import Dice
from .notation import listed
from .problems import Problem, Worksheet, by_city

START_CARRIED = "You may have carried the start's weight. It is already home, and is in no load."
BEFORE_PICK_UP = "You may have used the load from before the pick-up. A leg begins after it."


class Leg(NamedTuple):
    here: int
    there: int
    length: int
    load: int


@dataclass(frozen=True)
class LineProblem(Problem):
    positions: tuple[int, ...]
    weights: tuple[int, ...]

    @cached_property
    def instance(self) -> PathInstance:
        return PathInstance(self.positions, self.weights)

    @property
    def givens(self) -> Worksheet:
        cities = range(len(self.positions))
        return by_city("city", cities, {"position": self.positions, "weight": self.weights})

    @property
    def _places(self) -> str:
        last = len(self.positions) - 1
        return f"The cities 0 to {last} stand on a line at {listed(self.positions)}"

    def rate(self, load: int) -> int:
        """f, in whole numbers."""
        return 1 + load

    def legs(self, order: Sequence[int]) -> list[Leg]:
        legs = []
        load = 0
        for here, there in zip(order, [*order[1:], order[0]], strict=True):
            legs.append(Leg(here, there, abs(self.positions[here] - self.positions[there]), load))
            load += self.weights[there]
        return legs

    def leg_costs(self, order: Sequence[int], extra_load: int = 0) -> list[int]:
        return [self.rate(leg.load + extra_load) * leg.length for leg in self.legs(order)]

    def cost(self, order: Sequence[int]) -> int:
        return sum(self.leg_costs(order))

    def cost_slips(self, order: Sequence[int]) -> list[tuple[int, str]]:
        """What the two slips make of a whole tour's cost."""
        legs = self.legs(order)
        late_loads = [0, *(leg.load for leg in legs[:-1])]
        late = sum(self.rate(load) * leg.length for load, leg in zip(late_loads, legs, strict=True))
        carried = sum(self.leg_costs(order, extra_load=self.weights[order[0]]))
        return [(carried, START_CARRIED), (late, BEFORE_PICK_UP)]


def positions_around_start(dice: Dice, n: int, farthest: int) -> tuple[int, ...]:
    """City 0 has cities on both sides. The others are numbered from left to right, from position 0."""
    others = [0, *sorted(dice.sample(range(1, farthest + 1), n - 1))]
    start = others.pop(dice.between(1, n - 2))
    return (start, *others)
