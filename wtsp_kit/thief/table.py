"""Lesson 10's table as its pictures need it: small, unpruned, and with the journey to each label.

A *journey* is the beginning of a solution with a shrinking tour, and its *value* is its profit minus
its rent so far. The *cell* V(i, j, side) holds, for each load, the best journey that has visited
exactly the cities outside i..j and has just arrived at that side of the interval. A cell is made
from its two *sources*: each is packed and driven, and the better of the two is kept.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..model.checks import real_number, whole_number
from ..model.costs import CostFunction
from ..model.instances import PathInstance, require
from ..model.loads import evaluate, require_rising
from ..model.tours import leg_cost

MOST_CITIES = 9
MOST_ITEMS_A_CITY = 4
MOST_CAPACITY = 40

Entry = tuple[int, int, str]  # the i, the j and the side, "left" or "right", that name a cell


class Item(NamedTuple):
    """Something to steal, and where it lies."""

    city: int
    profit: float
    weight: int


class Journey(NamedTuple):
    """The beginning of a solution."""

    value: float  # its profit minus its rent so far
    stops: tuple[int, ...]  # the cities so far, the start first
    picked: tuple[int, ...]  # the numbers of the items taken


Cell = dict[int, Journey]  # the best journey for each load that can be reached; 0 always can


def better(*cells: Cell) -> Cell:
    """For each load, in rising order, the best journey in any of the `cells`. The first wins a tie.

    >>> better({0: Journey(-3, (0, 1), ())}, {0: Journey(-2, (0, 2), ())})
    {0: Journey(value=-2, stops=(0, 2), picked=())}
    """
    best: Cell = {}
    for cell in cells:
        for load, journey in cell.items():
            # Rounding must not decide between equal journeys, or pictures would flicker.
            if load not in best or journey.value > best[load].value + 1e-9:
                best[load] = journey
    return dict(sorted(best.items()))


class ThiefTable:
    """Every cell of lesson 10's table, and an optimal solution, for a small problem on a line.

    It makes O(n · (n + items) · capacity) journeys. `solve_thief_on_line` takes large problems.

    Args:
        road: From 2 to 9 cities. Their own weights play no part.
        items: Triples (city, profit, weight), with whole-number weights; at most 4 in a city.
        t: The start.
        f: The time for a unit of road under each load. It must be monotone.
        capacity: The greatest load, a whole number up to 40.
        rent: The cost of one unit of time.

    Attributes:
        cells: `cells[i, j, side]` is V(i, j, side), where i and j count the cities from the left.
        cities: The cities from left to right.
        shelves: For each city, the numbers of its items.
        rates: f at each load up to the capacity.
        home: The last cell, packed at t. Its journeys are whole solutions.
        best: The best of those, which is optimal.

    >>> lane = PathInstance([0, 1, 3, 7], weights=[0, 0, 0, 0])
    >>> items = [(0, 20, 3), (2, 6, 1), (2, 24, 3), (3, 26, 1)]
    >>> table = ThiefTable(lane, items, t=1, f=lambda load: 1 + load, capacity=6, rent=1)
    >>> {load: journey.value for load, journey in table.cells[1, 2, "right"].items()}
    {0: -12.0, 1: 10.0, 3: -5.0, 4: 11.0}
    >>> table.best
    Journey(value=28.0, stops=(1, 0, 3, 2, 1), picked=(3, 1, 2))
    """

    def __init__(
        self,
        road: PathInstance,
        items: Iterable[Sequence[float]],
        t: int,
        f: CostFunction,
        capacity: int,
        rent: float,
    ) -> None:
        self.road = require(road, PathInstance, "this picture")
        whole_number(road.n, "the number of cities", least=2, most=MOST_CITIES)
        self.t = whole_number(t, "t", most=road.n - 1)
        self.rent = real_number(rent, "rent")
        self.capacity = whole_number(capacity, "capacity", most=MOST_CAPACITY)
        self.items = [_checked_item(item, road.n) for item in items]
        self.shelves = [
            [k for k, item in enumerate(self.items) if item.city == city] for city in range(road.n)
        ]
        fullest = max(map(len, self.shelves))
        whole_number(fullest, "the number of items in one city", most=MOST_ITEMS_A_CITY)
        self.rates = _checked_rates(f, self.capacity)
        self.cities = road.left_to_right()
        self._positions = road.positions.tolist()

        self.cells: dict[Entry, Cell] = {}
        home = self.cities.index(t)
        for i in range(home + 1):
            for j in range(road.n - 1, home - 1, -1):
                self._fill_interval(i, j)
        self.home = self.pack(self.cells[home, home, "left"])
        self.best = max(self.home.values(), key=lambda journey: round(journey.value, 9))

    def _fill_interval(self, i: int, j: int) -> None:
        """Add both cells of the interval i..j to `cells`, which must already hold their sources."""
        leaving = [self.pack(self.cells[entry]) for entry in self.sources(i, j)]
        if not leaving:  # the base case: the empty thief sets out from t
            leaving = [{0: Journey(0.0, stops=(self.t,), picked=())}]
        for side, end in (("left", i), ("right", j)):
            arriving = [self.drive(cell, self.cities[end]) for cell in leaving]
            self.cells[i, j, side] = better(*arriving)

    def sources(self, i: int, j: int) -> list[Entry]:
        """The cells that the interval i..j can follow."""
        return [entry for entry in ((i, j + 1, "right"), (i - 1, j, "left")) if entry in self.cells]

    def taking(self, cell: Cell, item: int) -> Cell:
        """The journeys of `cell` that have room for the item with this number, after taking it."""
        _, profit, weight = self.items[item]
        return {
            load + weight: Journey(value + profit, stops, (*picked, item))
            for load, (value, stops, picked) in cell.items()
            if load + weight <= self.capacity
        }

    def pack(self, cell: Cell) -> Cell:
        """`cell` after each item of the city where its journeys stand has been taken or left."""
        city = cell[0].stops[-1]
        for item in self.shelves[city]:
            cell = better(cell, self.taking(cell, item))
        return cell

    def drive(self, cell: Cell, city: int) -> Cell:
        """`cell` after a leg to `city`, without the journeys that would never arrive."""
        arrived = {}
        for load, (value, stops, picked) in cell.items():
            length = abs(self._positions[stops[-1]] - self._positions[city])
            rent_paid = leg_cost(self.rates[load], self.rent * length)
            if rent_paid < math.inf:
                arrived[load] = Journey(value - rent_paid, (*stops, city), picked)
        return arrived

    def loaded(self, picked: Iterable[int]) -> PathInstance:
        """The Weighted TSP that is left if the items numbered in `picked` are taken."""
        weights = [0] * self.road.n
        for item in picked:
            weights[self.items[item].city] += self.items[item].weight
        return self.road.replace(weights=weights)

    def profit(self, picked: Iterable[int]) -> float:
        """The profit of the items numbered in `picked`."""
        return sum(self.items[item].profit for item in picked)


def _checked_item(item: Sequence[float], n: int) -> Item:
    """A triple as an `Item` in one of n cities, or an error that says what is wrong with it."""
    if not hasattr(item, "__len__") or len(item) != 3:
        raise ValueError(f"an item is a triple (city, profit, weight), got {item!r}")
    city, profit, weight = item
    return Item(
        whole_number(city, "an item's city", most=n - 1),
        real_number(profit, "an item's profit"),
        whole_number(weight, "an item's weight"),
    )


def _checked_rates(f: CostFunction, capacity: int) -> list[float]:
    """f at each whole load up to `capacity`, or an error if it falls or the thief cannot set out."""
    loads = np.arange(capacity + 1.0)
    require_rising(f, loads, ", but the table needs a monotone (non-decreasing) f")
    rates = evaluate(f, loads).tolist()
    if math.isinf(rates[0]):
        raise ValueError("f(0) is infinite, so even an empty thief cannot move")
    return rates
