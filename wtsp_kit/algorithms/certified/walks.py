"""The relaxation: walks that know their load roughly, and only a few of the cities behind them.

A *walk* leaves home empty, collects a city at every stop, and comes home when it is full. It may
collect one city twice and another never. Every tour is a walk, and is never overcharged as one, so
the cheapest walk costs at most OPT (lesson 12, Lemma A). These words are used throughout:

ticks
    The unit of load. Each city but home has a whole number of ticks, at least 1, roughly in
    proportion to its weight. A walk is *full* when it has as many as all cities together.
rate
    The cost of a unit of distance with t ticks aboard: f of the least true load of any set of
    cities that has t ticks. As f is monotone, no tour pays less than that. If no set has t ticks,
    no walk may carry that many.
state
    A pair (v, t): the walk has just collected city v, and now has t ticks aboard.
memory
    The earlier stops that a walk remembers, and may not go to. Each city has a few *neighbours*,
    its nearest cities. A stop is remembered as long as it is a neighbour of every later stop.
window
    The fewest and the most ticks that a walk may carry on a leg u → v. A leg whose window is empty
    is *closed*. Windows narrow as we learn where no tour below the ceiling can go.
gain
    The prices that a walk earns on a leg; see `prices.py`. Its *net cost* is its cost less its
    gains.
"""

from typing import NamedTuple

import numpy as np

from ...model.checks import Floats, Ints
from ...model.costs import CostFunction
from ...model.loads import evaluate, require_rising, split_weights
from .kernel import BITS, Network, WalkTable, Windows, fill_walk_table, find_windows

_MOST_WALKS_A_STATE = 16


class Walk(NamedTuple):
    """A walk's net cost, and its stops from home to home."""

    cost: float
    stops: Ints


class Walks:
    """All the walks on one map, with a table in which to find the cheapest.

    This is state-space relaxation (Christofides, Mingozzi and Toth, 1981), with the memory of
    ng-routes (Baldacci, Mingozzi and Roberti, 2011). With T ticks in all, one pass over the table
    takes O(n² T) time, and less as legs close.

    Args:
        d: The distances, a symmetric matrix. Home is the last city.
        weights: The cities' weights, with 0 for home.
        f: A monotone cost function.
        mean_ticks: About how many ticks a city gets. With 0, each gets exactly one.
        neighbours: How many neighbours a city gets. With 0, walks remember nothing.

    Attributes:
        ticks: Each city's ticks.
        full: Their sum.
        rates: The rate for each number of ticks, or NaN if no set of cities has that many.
        is_neighbour: Entry [u, v] is 1 if v is a neighbour of u, and else 0.
        windows: The present windows of all legs. `narrow` replaces them.
        table: The walks that the last pass found.

    Three cities lie at 1, 2 and 9 on a line, and home at 0. With no memory, a walk avoids the far
    city by collecting a near one twice. With one neighbour each, it cannot.

    >>> from wtsp_kit import Constant
    >>> x, weights = np.array([1.0, 2, 9, 0]), np.array([1.0, 1, 1, 0])
    >>> d, no_gains = abs(x - x[:, None]), np.zeros((4, 4))
    >>> walks = Walks(d, weights, Constant(), mean_ticks=1, neighbours=0)
    >>> walks.cheapest(walks.network(walks.windows), no_gains)
    Walk(cost=4.0, stops=array([3, 0, 1, 0, 3]))
    >>> walks = Walks(d, weights, Constant(), mean_ticks=1, neighbours=1)
    >>> walks.cheapest(walks.network(walks.windows), no_gains).cost
    18.0
    """

    def __init__(
        self, d: Floats, weights: Floats, f: CostFunction, mean_ticks: int, neighbours: int
    ) -> None:
        self.n = len(d)
        self.d = d
        self.weights = weights
        self.f = f
        self.ticks = _share_out_ticks(weights, mean_ticks)
        self.full = int(self.ticks.sum())
        self.rates = _rates_by_ticks(weights, self.ticks, f)
        self.is_neighbour = _choose_neighbours(d, neighbours)
        self.windows = _widest_windows(self.ticks)
        self.table = _empty_table(states=(self.full + 1) * self.n)

    def network(self, windows: Windows) -> Network:
        """List the legs that `windows` leave open, in the form that the compiled loops read."""
        u, v = np.nonzero(windows.fewest <= windows.most)
        # Into each city, short legs come first: their walks tend to beat the others.
        by_target = np.lexsort((self.d[u, v], v))
        u, v = u[by_target], v[by_target]
        city_bits = 1 << (np.arange(self.n, dtype=np.int64) % BITS)
        neighbour_bit = self.is_neighbour * city_bits
        common_neighbour_bits = neighbour_bit @ self.is_neighbour.T
        return Network(
            first_into=np.searchsorted(v, np.arange(self.n + 1)),
            origin=u,
            target=v,
            length=self.d[u, v],
            fewest=windows.fewest[u, v],
            most=windows.most[u, v],
            barred_by=neighbour_bit[u, v],
            kept=common_neighbour_bits[u, v],
            learnt=neighbour_bit[v, u],
        )

    def cheapest(self, legs: Network, gains: Floats) -> Walk:
        """Fill `table`, and return the full walk of least net cost that uses only `legs`.

        The leg u → v earns `gains[u, v]`. If there is no such walk of finite cost, the result has
        an infinite cost and no stops. Where a state ran out of room and forgot cities, the walk may
        return to one too soon; that only lowers its cost, which stays a bound.
        """
        self._fill_table(legs, gains, self.rates)
        table = self.table
        home_and_full = self.full * self.n + (self.n - 1)
        best = table.first[home_and_full]
        if best == table.first[home_and_full + 1]:
            return Walk(np.inf, np.empty(0, np.int64))
        entries = [best]
        while entries[-1] != 0:  # entry 0 is the walk that has not yet left home
            entries.append(table.parent[entries[-1]])
        states = np.searchsorted(table.first, entries[::-1], side="right") - 1
        return Walk(float(table.cost[best]), states % self.n)

    def narrow(self, gains: Floats, limit: float, share: float) -> tuple[float, Network]:
        """Narrow `windows` for good, sparing every walk whose net cost is below `limit`.

        No walk that takes a leg with t ticks costs less than the cheapest way to that leg, plus
        the leg, plus the cheapest way home from it. If that reaches the limit, t is not needed.

        Returns:
            The least net cost of any walk, before the narrowing. And the *core*: the legs under
            still narrower windows, whose limit lies only `share` of the way from that least cost
            up to `limit`. The core is quick to search, but may miss the optimal tour, so it gives
            no bound.
        """
        way_home = self._ways_home(gains)
        legs = self.network(self.windows)
        least = self.cheapest(legs, gains).cost
        way_there = self._least_costs()
        gain = gains[legs.origin, legs.target]

        def windows_below(net_cost: float) -> Windows:
            windows = Windows(
                fewest=np.full((self.n, self.n), self.full + 1, np.int64),
                most=np.full((self.n, self.n), -1, np.int64),
            )
            find_windows(windows, legs, gain, self.rates, way_there, way_home, net_cost)
            return windows

        self.windows = windows_below(limit)
        core = windows_below((1 - share) * least + share * limit)
        return least, self.network(core)

    def _ways_home(self, gains: Floats) -> Floats:
        """Entry [v, t] is the least net cost to finish a walk that arrives at v with t ticks.

        Those t ticks do not yet include v's. Read backward, the end of a walk is the beginning of
        one, so the same loop finds it. Each leg is turned round, and where the walk really carries
        t ticks, its mirror image has collected the other `full - t`.
        """
        mirrored = Windows(
            fewest=self.full - self.windows.most.T, most=self.full - self.windows.fewest.T
        )
        self._fill_table(self.network(mirrored), gains.T, self.rates[::-1].copy())
        return self._least_costs()[:, ::-1].copy()

    def _fill_table(self, legs: Network, gains: Floats, rates: Floats) -> None:
        """Overwrite `table` with the walks over `legs`, at these gains and rates."""
        gain = gains[legs.origin, legs.target]
        fill_walk_table(self.table, legs, gain, self.ticks, rates, _MOST_WALKS_A_STATE)

    def _least_costs(self) -> Floats:
        """Entry [v, t] is the least net cost in `table` of a walk to the state (v, t), or ∞."""
        first = self.table.first
        is_reached = np.diff(first) > 0
        by_state = np.where(is_reached, self.table.cost[first[:-1]], np.inf)
        return by_state.reshape(-1, self.n).T.copy()


def least_loads(weights: Floats, ticks: Ints) -> Floats:
    """For each t from 0 to the sum of `ticks`, the least load of a set with exactly t ticks.

    City v weighs `weights[v]` and has `ticks[v]` ticks, at least 1. Where no set has t ticks, the
    entry is ∞. This is the knapsack table of lesson 12's exercise 4, and takes O(n · ticks in all).
    A load is kept in the two parts of `split_weights`, so that it rounds as in `tour_cost`.

    >>> least_loads(np.array([5.0, 1, 2]), np.array([3, 1, 3])).tolist()
    [0.0, 1.0, inf, 2.0, 3.0, inf, 7.0, 8.0]
    """
    least = np.zeros((2, ticks.sum() + 1))  # a row for each part
    least[0, 1:] = np.inf
    for parts, size in zip(split_weights(weights).T, ticks, strict=True):
        with_city = least[:, :-size] + parts[:, None]
        without_city = least[:, size:]
        with np.errstate(invalid="ignore"):  # ∞ - ∞, where neither set exists
            is_lighter = (with_city - without_city).sum(axis=0) < 0
        least[:, size:] = np.where(is_lighter, with_city, without_city)
    return least.sum(axis=0)


def _share_out_ticks(weights: Floats, mean_ticks: int) -> Ints:
    """Each city's ticks: its share by weight of `mean_ticks` × n, but at least 1. Home has 0."""
    shares = weights / (weights.sum() or 1)
    ticks = np.maximum(1, np.rint(mean_ticks * len(weights) * shares)).astype(np.int64)
    ticks[-1] = 0
    return ticks


def _rates_by_ticks(weights: Floats, ticks: Ints, f: CostFunction) -> Floats:
    """The rate for each number of ticks, or NaN if no set of cities has that many."""
    loads = least_loads(weights[:-1], ticks[:-1])
    possible = np.isfinite(loads)
    require_rising(f, np.unique(loads[possible]), ", but solve_certified needs a monotone f")
    rates = np.full(len(loads), np.nan)
    rates[possible] = evaluate(f, loads[possible])
    return rates


def _choose_neighbours(d: Floats, count: int) -> Ints:
    """A matrix whose row u marks up to `count` cities near u. Home has none, and is none."""
    n = len(d)
    is_neighbour = np.zeros((n, n), np.int64)
    for u in range(n - 1):
        nearest = [v for v in np.argsort(d[u, :-1], kind="stable") if v != u][:count]
        bits_taken = set()
        for v in nearest:
            if v % BITS not in bits_taken:  # a memory cannot tell two cities with one bit apart
                bits_taken.add(v % BITS)
                is_neighbour[u, v] = 1
    return is_neighbour


def _widest_windows(ticks: Ints) -> Windows:
    """The windows that every tour keeps to: on a leg u → v, u is aboard and v is not."""
    n = len(ticks)
    home = n - 1
    full = ticks.sum()
    fewest = np.tile(ticks[:, None], (1, n))
    most = np.tile(full - ticks, (n, 1))
    most[home, :] = 0
    fewest[:, home] = full
    np.fill_diagonal(most, -1)  # no leg leads from a city to itself
    return Windows(fewest, most)


def _empty_table(states: int) -> WalkTable:
    """A table with room for the walks of this many states."""
    entries = states * _MOST_WALKS_A_STATE
    return WalkTable(
        first=np.zeros(states + 1, np.int64),
        cost=np.empty(entries),
        memory=np.empty(entries, np.int64),
        parent=np.empty(entries, np.int64),
    )
