"""The tours that a search may choose from, as a graph without cycles.

stop
    A node of the graph: where the thief has just arrived, and what lies behind him. On a line it is
    a cell V(i, j, side) of lesson 10. On a fixed tour it is a position in that tour.
way
    An edge of the graph: a leg that the thief may drive next. A stop has at most two.
site
    The cities whose items are on offer at a stop: one city, or all that share a position on the
    line. Many stops may have the same site, but a tour meets each site once.
"""

from typing import NamedTuple

import numpy as np

from ..model.checks import Floats, Ints
from ..model.tours import Legs

NO_STOP = -1


class Routes(NamedTuple):
    """A graph in which every tour leads from stop 0 to the last stop, through rising numbers.

    Stop 0 is the departure. Its site, 0, has no cities: the start's items are offered at the last
    stop, on coming home.
    """

    site_of_city: Ints
    site_of_stop: Ints
    onward: Ints  # entry [stop, way] is the stop that this way leads to, or NO_STOP
    lengths: Floats  # entry [stop, way] is the length of that leg
    heaviest: Floats  # for each stop, the weight of all that has been on offer when it is left


def one_tour(legs: Legs, city_weights: Floats) -> Routes:
    """The graph of the one tour with these `legs`: a chain, in which stop k follows k legs.

    `city_weights` is the weight on offer at each city.
    """
    stops = np.arange(len(legs.stops))
    collected = legs.stops[1:]
    return Routes(
        site_of_city=np.argsort(collected) + 1,
        site_of_stop=stops,
        onward=np.append(stops[1:], NO_STOP)[:, None],
        lengths=np.append(legs.lengths, 0)[:, None],
        heaviest=np.cumsum(np.append(0, city_weights[collected])),
    )


def count_intervals(positions: Floats) -> int:
    """How many intervals i..j hold city 0, if cities at the same position count as one.

    >>> count_intervals(np.array([0.0, -2, 3, 3, 5]))
    6
    """
    x = np.unique(positions)
    left_ends = int((x <= positions[0]).sum())
    right_ends = int((x >= positions[0]).sum())
    return left_ends * right_ends


def shrinking_intervals(positions: Floats, city_weights: Floats) -> Routes:
    """The graph of all shrinking tours (Lemma 7) from city 0, for cities at these `positions`.

    `city_weights` is the weight on offer at each city. Cities at one position are merged into a
    *place*, since nothing is lost by collecting them all on the last visit. Way 0 leads to the left
    end of the places that still wait, and way 1 to the right end.

    With one city on each side of the start, there are two tours, by stops 1, 4 or by stops 2, 3:

    >>> shrinking_intervals(np.array([0.0, -2, 3]), np.zeros(3)).onward.tolist()
    [[1, 2], [-1, 4], [3, -1], [5, -1], [5, -1], [-1, -1]]
    """
    x, place_of_city = np.unique(positions, return_inverse=True)
    home = place_of_city[0]
    last = len(x) - 1
    i, j, side = _cells(home, last)
    # The spare row and column stand for the intervals that have shrunk past home.
    stop_of_cell = np.full((home + 2, last - home + 2, 2), NO_STOP)
    stop_of_cell[i, j - home, side] = 1 + np.arange(len(i))
    place_of_cell = np.where(side, j, i)

    # From here on there is an entry for each stop: the departure, and then the cells.
    place = np.append(home, place_of_cell)
    first_waiting = np.append(0, np.where(side, i, i + 1))
    last_waiting = np.append(last, np.where(side, j - 1, j))
    onward = stop_of_cell[first_waiting, last_waiting - home]
    weight_left_of = np.cumsum(np.append(0, np.bincount(place_of_city, city_weights)))
    weight_right_of = weight_left_of[-1] - weight_left_of[1:]
    return Routes(
        site_of_city=place_of_city + 1,
        site_of_stop=np.append(0, place_of_cell + 1),
        onward=onward,
        lengths=np.abs(x[place[onward]] - x[place, None]),
        heaviest=weight_left_of[first_waiting] + weight_right_of[last_waiting],
    )


def _cells(home: int, last: int) -> tuple[Ints, Ints, Ints]:
    """The i, the j and the side (0 for left, 1 for right) of each cell, widest interval first.

    The places run from 0 to `last`. Cells that arrive at `home` while others wait are left out, and
    coming home is the one cell V(home, home, left).
    """
    i, j, side = np.mgrid[: home + 1, home : last + 1, :2].reshape(3, -1)
    arrives_at = np.where(side, j, i)
    is_homecoming = (i == j) & (side == 0)
    needed = np.flatnonzero((arrives_at != home) | is_homecoming)
    widest_first = needed[np.argsort((i - j)[needed], kind="stable")]
    return i[widest_first], j[widest_first], side[widest_first]
