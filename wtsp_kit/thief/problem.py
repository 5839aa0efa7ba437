"""A Traveling Thief problem, and the Weighted TSP that is left once its packing is fixed.

The thief starts at city 0, visits every city once, and returns. On the way he takes some items, his
*packing*, whose weight may not pass the *capacity* of his knapsack. His speed falls linearly with
the load, from `v_max` when empty to `v_min` when full, and he pays *rent* for each unit of time:

    objective = profit of the packing - rent × travel time.

Items at city 0 are taken on coming home. They must fit, but are never carried.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from ..model.checks import (
    Floats,
    Ints,
    Order,
    indices,
    permutation,
    real_array,
    real_number,
    require_aligned,
)
from ..model.costs import LinearSpeed
from ..model.instances import ArrayRecord, Instance, PathInstance, PlaneInstance, one_line
from ..model.tours import tour_cost


class SpeedLaw(NamedTuple):
    """The numbers of a `LinearSpeed`, in a form that compiled code can read."""

    v_max: float
    v_min: float
    capacity: float


@dataclass(frozen=True)
class ThiefSolution:
    """A tour and a packing, with their objective. `ThiefProblem.solution` makes and checks one.

    Attributes:
        order: Every city once, beginning with city 0.
        picked: The numbers of the items taken, in rising order.
        objective: Profit minus rent × travel time.

    >>> ThiefProblem([(0, 0), (3, 0)], [50], [5], [1], capacity=9, rent=2).solution([0, 1], [0])
    ThiefSolution(order=[0, 1], picked=[0], objective=32.0)
    """

    order: list[int]
    picked: list[int]
    objective: float


@dataclass(frozen=True, eq=False, repr=False)
class ThiefProblem(ArrayRecord):
    """A Traveling Thief problem, as in Section 5 and the benchmark of Polyakovskiy and others (2014).

    It is immutable: `replace` makes a changed copy. Cities and items count from 0. No method takes
    more than O(n + items) time, apart from sorting.

    Args:
        points: The cities, as pairs (x, y). Every tour starts at city 0.
        profits: Each item's profit.
        item_weights: Each item's weight.
        item_cities: The city where each item lies.
        capacity: The most that a packing may weigh.
        rent: The cost of one unit of time.
        v_max: The speed with an empty knapsack.
        v_min: The speed with a full one.
        rounding: How distances are rounded: "ceil" as in the benchmark, "nearest", or None.
        name: A name for tables and files.
        knapsack_type: A description of how profits and weights are related.

    >>> heist = ThiefProblem([(0, 0), (3, 0), (3, 4)], [50, 30], [5, 4], [1, 2], capacity=9, rent=2)
    >>> heist.travel_time([0, 2, 1], picked=[0]), heist.objective([0, 2, 1], picked=[0])
    (15.0, 20.0)
    """

    points: Floats
    profits: Floats
    item_weights: Floats
    item_cities: Ints
    capacity: float
    rent: float
    v_max: float = 1.0
    v_min: float = 0.1
    rounding: str | None = "ceil"
    name: str = ""
    knapsack_type: str = ""

    def __post_init__(self) -> None:
        require_aligned(
            profits=self.profits, item_weights=self.item_weights, item_cities=self.item_cities
        )
        self._set(points=real_array(self.points, "points", ndim=2, signed=True))
        cities = indices(self.item_cities, "item_cities", self.map.n, "city", distinct=False)
        cities.flags.writeable = False
        self._set(
            profits=real_array(self.profits, "profits"),
            item_weights=real_array(self.item_weights, "item_weights"),
            item_cities=cities,
            rent=real_number(self.rent, "rent"),
            name=one_line(self.name),
            knapsack_type=one_line(self.knapsack_type),
        )
        f = self.f  # checks its three numbers, and makes them floats
        self._set(v_max=f.v_max, v_min=f.v_min, capacity=f.capacity)
        if not len(self.profits) == len(self.item_weights) == len(cities):
            raise ValueError(
                f"got {len(self.profits)} profits, {len(self.item_weights)} item weights and "
                f"{len(cities)} item cities; expected one of each for every item"
            )

    @property
    def n(self) -> int:
        """The number of cities."""
        return len(self.points)

    @property
    def n_items(self) -> int:
        """The number of items."""
        return len(self.profits)

    @property
    def room(self) -> float:
        """The most that a packing may weigh: the capacity, and a margin where sums are rounded."""
        sums_are_exact = self.capacity < 2**53 and not (self.item_weights % 1).any()
        return self.capacity if sums_are_exact else self.capacity * (1 + 1e-12)

    @property
    def f(self) -> LinearSpeed:
        """The time for one unit of distance, as a function of the load."""
        return LinearSpeed(self.v_max, self.v_min, self.capacity)

    @property
    def map(self) -> PlaneInstance:
        """The cities alone, with no weights."""
        return PlaneInstance(self.points, np.zeros(self.n), rounding=self.rounding)

    def on_line(self) -> Self:
        """The same problem with every y set to 0, as in Section 5. Distances are exactly |Δx|."""
        return self.replace(points=self.points * [1, 0], rounding=None)

    def fix_packing(self, picked: Order) -> tuple[Instance, LinearSpeed]:
        """The Weighted TSP that remains if the thief takes the items numbered in `picked`.

        Returns:
            An instance and its f, under which a tour's cost is its travel time. A city weighs what
            is taken there. It is a `PathInstance` if the cities lie on a horizontal line and
            rounding changes no distance, and otherwise a `PlaneInstance`.

        Raises:
            ValueError: If an item is unknown or repeated, or the packing does not fit.

        >>> heist = ThiefProblem([(0, 0), (3, 0)], [50, 30], [5, 4], [1, 1], capacity=9, rent=2)
        >>> line, f = heist.fix_packing([0, 1])
        >>> line.weights.tolist(), f(0)
        ([0.0, 9.0], 1.0)
        """
        items = indices(picked, "picked", self.n_items, "item")
        weights = np.bincount(self.item_cities[items], self.item_weights[items], self.n)
        if weights.sum() > self.room:
            raise ValueError(
                f"the picked items weigh {weights.sum():.16g}, over the capacity {self.capacity:.16g}"
            )
        x, y = self.points.T
        is_level = np.ptp(y) == 0
        distances_are_exact = self.rounding is None or not (x % 1).any()
        if is_level and distances_are_exact:
            return PathInstance(x, weights), self.f
        return self.map.replace(weights=weights), self.f

    def travel_time(self, order: Order, picked: Order) -> float:
        """The time of the tour `order`, which begins at city 0, with the items `picked`."""
        first = permutation(order, self.n)[0]
        if first != 0:
            raise ValueError(f"order starts at city {first}; the thief starts at city 0")
        instance, f = self.fix_packing(picked)
        return tour_cost(instance, order, f)

    def objective(self, order: Order, picked: Order) -> float:
        """Profit minus rent × travel time, for the tour `order` and the items `picked`.

        A packing over capacity raises ValueError.
        """
        items = indices(picked, "picked", self.n_items, "item")
        time = self.travel_time(order, items)
        rent_paid = self.rent * time if self.rent else 0  # the time may be infinite
        return float(self.profits[items].sum() - rent_paid)

    def solution(self, order: Any, picked: Any) -> ThiefSolution:
        """The tour `order` and the items `picked`, checked and put together with their objective."""
        objective = self.objective(order, picked)
        return ThiefSolution(list(map(int, order)), sorted(map(int, picked)), objective)

    def __repr__(self) -> str:
        return f"<ThiefProblem {self.name!r}: {self.n} cities, {self.n_items} items>"
