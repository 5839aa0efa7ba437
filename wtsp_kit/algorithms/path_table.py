"""Theorem 9 as the paper and lesson 04 state it: the full table g. Read this before `path.py`.

On a line, some optimal tour always collects the leftmost or the rightmost city that is *waiting*
(Lemma 7). So the waiting cities form an interval i..j, and the load is the weight outside it.

The m cities to collect (all but the start) stand at x[0] ≤ … ≤ x[m-1], with weights w. They count
from 0 here, and from 1 in the lesson. An *entry* g[i, j, side] is the least cost of the rest of
the tour when exactly i..j are waiting and we have just arrived at that end, to collect it next.
The *span* of an interval is j - i, and a *rate* is f(load), the price of one unit of distance.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..model.checks import Floats, whole_number
from ..model.costs import CostFunction
from ..model.instances import PathInstance, require
from ..model.jit import compilable
from ..model.loads import end_sums, load_outside, require_monotone
from ..model.tours import Tour, costed, leg_cost

LEFT = 0
RIGHT = 1
MOST_CITIES = 2_001

Pair = tuple[float, float]


def fill_table(x: Floats, w: Floats, home: float, f: CostFunction) -> Floats:
    """The table g for cities at sorted `x` that weigh `w`, and a start at the position `home`.

    Only the entries with i ≤ j are written. O(m²) time and memory.
    """
    m = len(x)
    sums = end_sums(w)
    g = np.empty((m, m, 2))
    for i in range(m):  # one city left: collect it and go home with everything
        rate = f(load_outside(sums, i + 1, i))  # outside an empty interval
        g[i, i, LEFT] = g[i, i, RIGHT] = leg_cost(rate, abs(x[i] - home))
    for span in range(1, m):
        for i in range(m - span):
            j = i + span
            rate = f(load_outside(sums, i + 1, j))  # having collected i
            g[i, j, LEFT] = min(options(g, x, x[i], i + 1, j, rate))
            rate = f(load_outside(sums, i, j - 1))  # having collected j
            g[i, j, RIGHT] = min(options(g, x, x[j], i, j - 1, rate))
    return g


@compilable  # plain Python, which lesson 08 may also compile
def options(g: Floats, x: Floats, here: float, i: int, j: int, rate: float) -> Pair:
    """The cost of finishing from `here` via the left end of i..j, and via the right."""
    return (
        leg_cost(rate, abs(here - x[i])) + g[i, j, LEFT],
        leg_cost(rate, abs(here - x[j])) + g[i, j, RIGHT],
    )


Key = tuple[int, int, int]  # (i, j, side)


@dataclass(frozen=True)
class Move:
    """One candidate for a cell: a leg of `length`, plus the value `rest` of the entry `target`.

    `total` is their cost together, and `city` is at the leg's other end. In the table g the leg
    goes to `city`, and `rest` is the cost after it. In the table h of `path_forward` the leg comes
    from `city`, and `rest` is the cost before it.
    """

    city: int
    length: float
    target: Key | None  # None for the way home
    rest: float
    total: float


@dataclass(frozen=True)
class Cell:
    """The entry `key` explained: we stand at `city`, and each of the `moves` carries `load` at `rate`.

    In g the moves leave `city`, so its weight is in the load. In h they arrive, so it is not.
    """

    key: Key | None  # None for the first leg, which is outside the table
    city: int
    load: float
    rate: float
    moves: tuple[Move, ...]

    @property
    def best(self) -> Move:
        """The cheapest move, whose total is the entry's value. A base case of h has no move."""
        return min(self.moves, key=lambda move: move.total)


class PathTable:
    """The paper's table g for one start, with the reasons behind every entry.

    Args:
        instance: a PathInstance of at most 2,001 cities.
        f: a monotone function of the load.
        start: the city where the tour begins and ends.

    Attributes:
        cities: all but the start, from left to right. Row i of the table is city `cities[i]`.
        g: g[i, j, side] is the least cost of finishing when i..j are waiting and we have arrived
            at their left (side 0) or right (1) end. It is nan where i > j.
        tour: an optimal tour from `start`. `cells()` and `walk()` explain it.

    Time: O(n²), and as much memory. `solve_path` finds the same cost much faster, from another
        table, h.
    Source: Section 4.2 and Theorem 9; lesson 04.

    >>> from wtsp_kit import Affine
    >>> table = PathTable(PathInstance([0, 1, 3, 7], [4, 9, 1, 2]), Affine(1, 1))
    >>> table.tour
    Tour(order=[0, 3, 2, 1], cost=40.0)
    >>> table.g[0, 2].tolist()  # everything waits
    [147.0, 33.0]
    """

    def __init__(self, instance: PathInstance, f: CostFunction, start: int = 0) -> None:
        require(instance, PathInstance, "PathTable", MOST_CITIES, "; solve_path needs no table")
        self.instance = instance
        self.f = f
        self.start = whole_number(start, "start", most=instance.n - 1)
        require_monotone(f, instance.weights, start, "the path DP")
        self.cities = [city for city in instance.left_to_right() if city != start]
        weights = instance.weights[self.cities]
        self._x = instance.positions[self.cities]
        self._sums = end_sums(weights)
        self.g = fill_table(self._x, weights, instance.positions[start], f)
        self.g[np.tri(len(self.cities), k=-1, dtype=bool)] = np.nan

    def cell(self, key: Key | None) -> Cell:
        """The entry (i, j, side) explained; with None, the choice of the first leg."""
        city, i, j = self._after_collecting(key)
        load = float(load_outside(self._sums, i, j))
        rate = float(self.f(load))
        if i > j:
            length = float(self.instance.distance(city, self.start))
            home = Move(self.start, length, target=None, rest=0.0, total=leg_cost(rate, length))
            return Cell(key, city, load, rate, (home,))
        totals = options(self.g, self._x, self.instance.positions[city], i, j, rate)
        moves = []
        for side, end in ((LEFT, self.cities[i]), (RIGHT, self.cities[j])):
            length = float(self.instance.distance(city, end))
            rest = float(self.g[i, j, side])
            moves.append(Move(end, length, (i, j, side), rest, float(totals[side])))
        return Cell(key, city, load, rate, tuple(moves))

    def _after_collecting(self, key: Key | None) -> tuple[int, int, int]:
        """The city where we stand, and the two ends of the interval that still waits."""
        if key is None:
            return self.start, 0, len(self.cities) - 1
        i, j, side = key
        if side == LEFT:
            return self.cities[i], i + 1, j
        return self.cities[j], i, j - 1

    def cells(self) -> Iterator[Cell]:
        """Every entry, in the order of filling."""
        m = len(self.cities)
        for span in range(m):
            for i in range(m - span):
                yield from (self.cell((i, i + span, side)) for side in (LEFT, RIGHT))

    def walk(self) -> list[Cell]:
        """The first leg, then the entries that the best moves lead through."""
        steps = [self.cell(None)]
        while (target := steps[-1].best.target) is not None:
            steps.append(self.cell(target))
        return steps

    @property
    def tour(self) -> Tour:
        """The optimal tour that `walk` spells out."""
        return costed(self.instance, [cell.city for cell in self.walk()], self.f)
