"""Short cycles that ignore weights. S5 uses these in place of Chained Lin-Kernighan.

All cities at one spot are one *stop*. A *move* swaps two edges of the cycle for two shorter ones
(2-opt), or chains two such swaps. To *descend* is to make moves until none helps. A *kick* then
swaps two adjacent runs of stops, and we descend again, keeping the result only if it is shorter.
It all works from coordinates and each stop's nearest neighbours, with no n × n matrix.
"""

import numpy as np

from ..model.checks import Floats, Ints
from ..model.instances import ROUNDINGS, PlaneInstance
from .short_tour_kernel import greedy_cycle, shorten_cycle

_NEIGHBOURS = 8
_KICK_REACH = 30
_KICKS_A_CITY = 10
_MOST_KICKS = 6_000


def nearest_neighbours(points: Floats, count: int) -> Ints:
    """For each of some distinct points, the `count` nearest others; of equally near, the first.

    The tree's own order among equals differs between C++ libraries, so it only names candidates.
    """
    from scipy.spatial import KDTree

    tree = KDTree(points)
    near = np.empty((len(points), count), dtype=np.int64)
    rows = np.arange(len(points))
    asked = count + 1
    while len(rows):
        asked = min(2 * asked, len(points))
        found = tree.query(points[rows], asked)[1]
        squares = np.square(points[found] - points[rows, None]).sum(axis=2)
        ranks = np.lexsort((found, found != rows[:, None], squares))
        near[rows] = np.take_along_axis(found, ranks, axis=1)[:, 1 : count + 1]
        squares.sort(axis=1)
        may_tie_with_more = squares[:, -1] <= squares[:, count] * (1 + 1e-9)
        rows = rows[may_tie_with_more & (asked < len(points))]
    return near


class TourSearch:
    """Finds short cycles through one set of points, a different one for each random state."""

    def __init__(self, plane: PlaneInstance) -> None:
        # Cities at one spot act as one stop, or they would fill each other's neighbour lists.
        self.stops, self.stop_of = np.unique(plane.points + 0.0, axis=0, return_inverse=True)
        self.stop_of = self.stop_of.ravel()
        self.rounding = ROUNDINGS.index(plane.rounding)
        if len(self.stops) > 3:
            self.near = nearest_neighbours(self.stops, min(_NEIGHBOURS, len(self.stops) - 1))

    def both_ways(self, rng: np.random.Generator) -> tuple[Ints, Ints]:
        """One short cycle from city 0, in each direction. Cities at city 0's spot come last."""
        count = len(self.stops)
        cycle = np.arange(count)
        if count > 3:
            cycle = greedy_cycle(self.stops, self.near, int(rng.integers(count)))
            kicks = min(_KICKS_A_CITY * count, _MOST_KICKS) if count >= 8 else 0
            reach = min(_KICK_REACH, (count - 2) // 2) + 1
            draws = rng.integers(low=[0, 1, 1], high=[count, reach, reach], size=(kicks, 3))
            shorten_cycle(self.stops, self.rounding, self.near, cycle, draws)
        place = np.argsort(cycle)
        ahead = place[self.stop_of] - place[self.stop_of[0]]
        return _from_city_0(ahead, count), _from_city_0(-ahead, count)


def _from_city_0(steps: Ints, count: int) -> Ints:
    """The cities by how many `steps` they lie ahead of city 0, on a cycle of `count` stops."""
    return np.append(0, 1 + np.argsort((steps[1:] - 1) % count, kind="stable"))
