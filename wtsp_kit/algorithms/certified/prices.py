"""Prices that make cheating unprofitable, and the search for good ones.

As in lesson 12, a walk earns a city's price at every visit, and *owes* the sum of all prices. On
tight clusters that is not enough: a walk circles in one, and avoids the long journeys. So prices
are put on *groups*. Each city alone is a group, and so is each *cluster*, a set of cities that lies
far from the rest. A leg that enters a group from outside earns its price. The sum of the prices
that a leg earns is its *gain*, and

    priced cost = cost - gains + owed = net cost + owed.

A tour enters each city once, so a city's price may have either sign. It enters each cluster at
least once, so that price must not be negative. Then no tour's priced cost is above its cost, and
the least priced cost of a walk is at most OPT (Lemma B).
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.checks import Floats, Ints
from .ascent import Ascent
from .kernel import Network
from .walks import Walks

ROUNDING = 1e-12  # more than floats can lose along one tour, as a share of what is added up
MOVES_A_ROUND = 50

_APART = 2  # a cluster lies this many times further from the rest than its own longest link
_FIRST_CORE_SHARE = 0.4
_MOST_CORE_SHARE = 0.9
_HUGE_COST = 1e250  # sums of prices on this scale might overflow


class Terms(NamedTuple):
    """What a walk earns and owes under some prices."""

    gains: Floats  # entry [u, v] is the gain of the leg u → v
    owed: float  # the sum of all prices, less a margin so that rounding cannot raise a bound


class Prices:
    """The groups of one map, and the best prices found for them so far.

    This is Lagrangian relaxation, as Held and Karp (1970) used it for the TSP. Finding the groups
    takes O(n² log n) time. A group's first price is a guess at what it costs to enter it.

    Args:
        d: The distances, a symmetric matrix. Home is the last city.
        rates: For each city, f of the load with which a good tour arrives there.
        cost: That tour's cost, which sets the scale of the prices and of their moves.

    Attributes:
        groups: Entry [g, v] says whether city v is in group g. The first n groups are the cities.
        values: A number for each group. A city's price is that number, and a cluster's is its
            absolute value, so that the numbers may move freely.

    On the map of the example in `Walks`, prices raise the bound from 4 to 10. OPT is 18.

    >>> from wtsp_kit import Constant
    >>> x, weights = np.array([1.0, 2, 9, 0]), np.array([1.0, 1, 1, 0])
    >>> d = abs(x - x[:, None])
    >>> walks = Walks(d, weights, Constant(), mean_ticks=1, neighbours=0)
    >>> prices = Prices(d, rates=np.ones(4), cost=20)
    >>> round(prices.tune(walks, rounds=2, ceiling=20, report_step=lambda: None), 3)
    10.0
    """

    def __init__(self, d: Floats, rates: Floats, cost: float) -> None:
        self.n = len(d)
        groups = list(np.eye(self.n, dtype=bool))
        ways_in = list(np.sort(d)[:, 1])  # from each city's nearest other city
        for cluster, way_in in _clusters(d):
            groups.append(cluster)
            ways_in.append(way_in)
        self.groups = np.array(groups)
        scale = cost if cost < _HUGE_COST else 0.0
        least_rates = [rates[group].min() for group in groups]
        self.values = np.fmin(np.multiply(ways_in, least_rates), scale)
        self._core_share = _FIRST_CORE_SHARE
        self._ascent = Ascent(len(groups), stride=scale / self.n / 10)

    def terms(self, values: Floats) -> Terms:
        """The gains of all legs, and what a walk owes, if the groups have these `values`."""
        prices = np.append(values[: self.n], abs(values[self.n :]))
        # Entry [u, v] adds up the prices of the groups that hold v but not u.
        gains = (~self.groups.T * prices) @ self.groups
        return Terms(gains, owed=float(prices.sum() - ROUNDING * abs(prices).sum()))

    def tune(
        self, walks: Walks, rounds: int, ceiling: float, report_step: Callable[[], None]
    ) -> float:
        """Improve `values`, and return the best bound met. Also narrows the windows of `walks`.

        The bound is for tours below the ceiling only, so the caller must cap it there.

        A round moves the prices many times, and for speed looks only at the core, the most
        promising legs (see `Walks.narrow`). The core gives no bound, so the prices are judged on
        all open legs before the first round and after each.

        Args:
            walks: The walks whose least priced cost is to rise.
            rounds: How many rounds to make, at most. None is made once the bound is at the ceiling.
            ceiling: Only tours that cost less are sought.
            report_step: Called before each move, to show progress. It may raise to stop the run.
        """
        self._ascent.loosen()  # these walks are not the previous stage's
        bound = -np.inf
        best_values = self.values
        for rounds_left in range(rounds, -1, -1):
            gains, owed = self.terms(self.values)
            least_net_cost, core = walks.narrow(gains, ceiling - owed, self._core_share)
            if least_net_cost + owed > bound:
                bound = least_net_cost + owed
                best_values = self.values
            else:  # the last round was misled by too small a core
                self._core_share = min(_MOST_CORE_SHARE, 2 * self._core_share)
            if rounds_left and bound < ceiling:
                self._climb(walks, core, ceiling, report_step)
        self.values = best_values
        return bound

    def _climb(
        self, walks: Walks, core: Network, ceiling: float, report_step: Callable[[], None]
    ) -> None:
        """One round: move the prices, and leave in `values` those that did best on the `core`."""
        self._ascent.end_run()
        values = self.values
        best_priced_cost = -np.inf
        for _ in range(MOVES_A_ROUND):
            report_step()
            gains, owed = self.terms(values)
            walk = walks.cheapest(core, gains)
            if walk.cost + owed > best_priced_cost:
                best_priced_cost = walk.cost + owed
                self.values = values
            slope = self._slope(walk.stops, values)
            if best_priced_cost >= ceiling or not slope.any():
                return
            values = values + self._ascent.move(slope)

    def _slope(self, stops: Ints, values: Floats) -> Floats:
        """How the priced cost of the walk through `stops` changes with each of the `values`.

        This is the lesson's 1 - visits. It changes sign for a cluster whose value is negative,
        since raising that value lowers the price.
        """
        enters = self.groups[:, stops[1:]] & ~self.groups[:, stops[:-1]]
        slope = 1.0 - enters.sum(axis=1)
        slope[self.n :] *= np.where(values[self.n :] < 0, -1, 1)
        return slope


def _clusters(d: Floats) -> Iterator[tuple[NDArray[np.bool_], float]]:
    """Each cluster, as a mask of its cities, with the extra distance that it takes to enter it.

    Kruskal's algorithm joins the cities into ever larger components, by the shortest links first.
    A component is a cluster if the link that joins it to another is much longer than any inside
    it. If it holds home, the rest of the map stands for it: a tour enters both equally often.
    """
    n = len(d)
    home = n - 1
    component_of = np.arange(n)
    longest_link = np.zeros(n)  # inside each component
    shortest_first = np.unravel_index(np.argsort(d, axis=None, kind="stable"), d.shape)
    for u, v in zip(*shortest_first, strict=True):
        if component_of[u] == component_of[v]:
            continue
        for component in (component_of[u], component_of[v]):
            inside = component_of == component
            if 1 < inside.sum() < n - 1 and d[u, v] > _APART * longest_link[component]:
                cluster = ~inside if inside[home] else inside
                yield cluster, d[u, v] - longest_link[component]
        longest_link[component_of[u]] = d[u, v]
        component_of[component_of == component_of[v]] = component_of[u]
