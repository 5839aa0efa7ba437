"""The best packing over a graph of tours: fronts run forward, pruned by a bound that ran backward.

This is lesson 10's table with both its improvements, Pareto fronts and branch and bound. It works on
the stops of `routes.py`, with the labels, fronts and tags of `front_kernel.py`, and the prices,
lines and intercepts of `bound_kernel.py`.

We have no incumbent, so we guess its objective, and call the guess the *goal*. A *pass* goes through
the stops in order, and keeps only the labels that may still reach the goal. If any comes home, the
highest is optimal. The first goal lies just under the bound for the whole trip, where a pass costs
next to nothing, and each failure lowers it.
"""

from collections.abc import Callable
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from ..model.checks import Floats, Ints
from ..model.progress import progress
from .bound_kernel import fill_intercepts
from .front_kernel import Front, drive_front, pack_front
from .problem import SpeedLaw, ThiefProblem
from .routes import NO_STOP, Routes

# These three keep a run within 1 GB.
MOST_KEPT = 12_000_000  # labels in one pass
LONGEST_FRONT = 1_000_000
_MOST_BOUND_NUMBERS = 1 << 24  # intercepts and surpluses

_MOST_PRICES = 8192
_PRICE_BANDS = 16
_INTERCEPTS_A_CALL = 1 << 20  # between two reports of progress
_BATCH = 32  # items packed in one call; each needs a bit of the tag
_FIRST_SHORTFALL = 1 / 256  # of the goal under the bound, as a share of an item's mean profit
_SHORTFALL_GROWTH = 1.5
_NO_LABELS = Front(loads=np.empty(0), values=np.empty(0), tags=np.empty(0, dtype=np.int64))


class TooManyPackings(ValueError):
    """The bound leaves more labels than there is memory for."""


def best_items(problem: ThiefProblem, routes: Routes, label: str) -> list[int]:
    """The items of an optimal solution among the tours of `routes`.

    A pass takes O(capacity) time at worst for each stop, and for each item on offer there.

    Args:
        problem: Its item weights must be whole numbers.
        routes: The tours to choose from.
        label: The name on the progress bar.

    Raises:
        TooManyPackings: If a pass outgrows `MOST_KEPT` or `LONGEST_FRONT`.
    """
    with progress(label, 2) as advance:  # one unit for the bound, and one for all passes
        search = _Search(problem, routes)
        bound = search.fill_bound(advance)
        shortfall = max(search.mean_profit * _FIRST_SHORTFALL, 1e-12 * abs(bound))
        bar_left = 1.0
        while True:
            share = bar_left / 8  # the number of passes is unknown, so none gets all that is left
            picked = search.run_pass(bound - shortfall, advance, share)
            if picked is not None:
                advance(2)
                return picked
            shortfall *= _SHORTFALL_GROWTH
            bar_left -= share


class _Search:
    """What all passes share: the items, sorted by site, and the bound at every stop."""

    def __init__(self, problem: ThiefProblem, routes: Routes) -> None:
        self.routes = routes
        self.rent = problem.rent
        self.law = SpeedLaw(problem.v_max, problem.v_min, problem.capacity)
        self.room = float(np.floor(problem.room))
        self.stop_count = len(routes.site_of_stop)
        self.site_count = int(routes.site_of_stop.max()) + 1

        useful = np.flatnonzero((problem.item_weights <= self.room) & (problem.profits > 0))
        sites = routes.site_of_city[problem.item_cities[useful]]
        # At a site, heavy items come first: the bound then rules out a wrong choice early.
        by_site = np.lexsort((-problem.item_weights[useful], sites))
        self.items = useful[by_site]  # their numbers in the problem
        self.sites = sites[by_site]
        self.profits = problem.profits[self.items]
        self.weights = problem.item_weights[self.items]
        # The items of site s are first_item[s] up to, but not including, first_item[s + 1].
        self.first_item = np.searchsorted(self.sites, np.arange(self.site_count + 1)).tolist()
        self.mean_profit = float(self.profits.mean()) if len(useful) else 1.0

        affordable = _MOST_BOUND_NUMBERS // (self.stop_count + len(self.first_item))
        price_count = min(_PRICE_BANDS + 2 * len(useful), _MOST_PRICES, affordable)
        self.prices = _choose_prices(self.profits, self.weights, price_count)
        self.intercepts = np.empty((self.stop_count, len(self.prices)))

    def fill_bound(self, advance: Callable[[float], None]) -> float:
        """Work out the lines of every stop, and return an upper bound on the optimum.

        `advance` is told of one unit of progress in all.
        """
        surpluses = np.zeros((self.site_count, len(self.prices)))
        for site, profit, weight in zip(self.sites, self.profits, self.weights, strict=True):
            surpluses[site] += np.maximum(0, profit - self.prices * weight)
        stops_a_call = _INTERCEPTS_A_CALL // len(self.prices)
        for end in range(self.stop_count, 0, -stops_a_call):
            begin = max(0, end - stops_a_call)
            fill_intercepts(
                self.intercepts,
                begin,
                end,
                self.routes,
                surpluses,
                self.prices,
                self.law,
                self.rent,
                self.room,
            )
            advance((end - begin) / self.stop_count)
        return float(self.intercepts[0].min())  # the lowest line at the departure, with no load

    def run_pass(
        self, goal: float, advance: Callable[[float], None], share: float
    ) -> list[int] | None:
        """The items of an optimal solution, or None if its objective is below `goal`.

        `advance` is told of at most `share` units of progress in all.
        """
        trail = _Trail()
        empty_thief = Front(loads=np.zeros(1), values=np.zeros(1), tags=np.zeros(1, dtype=np.int64))
        fronts = {0: empty_thief}  # of the stops that labels have reached and not yet left
        queue = [0]  # the same stops, as a heap: most others are never reached
        previous_stop = 0
        while queue:
            stop = heappop(queue)
            front = self._pack(fronts.pop(stop), stop, goal, trail, advance)
            if len(front.loads):
                if stop == self.stop_count - 1:
                    highest_tag = int(front.tags[-1])
                    return self.items[trail.items_of(highest_tag)].tolist()
                self._drive_on(front, stop, goal, fronts, queue)
            advance(share * (stop - previous_stop) / self.stop_count)
            previous_stop = stop
        return None

    def _pack(
        self,
        front: Front,
        stop: int,
        goal: float,
        trail: "_Trail",
        advance: Callable[[float], None],
    ) -> Front:
        """`front` after the items on offer at `stop`. The choices are recorded in `trail`."""
        site = self.routes.site_of_stop[stop]
        begin = self.first_item[site]
        end = self.first_item[site + 1]
        intercepts = self.intercepts[stop].copy()  # packing changes them
        # A stop with no items gets one empty batch, so that the trail's limits bound all work.
        for first in range(begin, max(end, begin + 1), _BATCH):
            batch = slice(first, min(first + _BATCH, end))
            profits = self.profits[batch]
            weights = self.weights[batch]
            packed = pack_front(
                front, profits, weights, self.room, intercepts, self.prices, goal, LONGEST_FRONT
            )
            front = trail.record(Front(*packed), first)
            advance(0)  # a chance to be stopped
        return front

    def _drive_on(
        self, front: Front, stop: int, goal: float, fronts: dict[int, Front], queue: list[int]
    ) -> None:
        """Drive `front` along each way from `stop`, and add what arrives to `fronts` and `queue`."""
        for way, there in enumerate(self.routes.onward[stop].tolist()):
            if there == NO_STOP:
                continue
            toll = self.rent * self.routes.lengths[stop, way]
            rivals = fronts.get(there, _NO_LABELS)
            intercepts = self.intercepts[there]
            arrived = Front(
                *drive_front(front, toll, self.law, rivals, intercepts, self.prices, goal)
            )
            if len(arrived.loads):
                if there not in fronts:
                    heappush(queue, there)
                fronts[there] = arrived


def _choose_prices(profits: Floats, weights: Floats, count: int) -> Floats:
    """At most `count` rising prices, from 0 up to the greatest profit for a unit of weight.

    An item's surplus ends at the price profit / weight. The prices lie close together where that
    happens to many items: each of some bands holds equally many items, and equally many prices.
    """
    densities = np.append(0, profits[weights > 0] / weights[weights > 0])
    band_edges = np.quantile(densities, np.linspace(0, 1, _PRICE_BANDS + 1))
    spread_evenly = np.linspace(0, _PRICE_BANDS, count)
    return np.unique(np.interp(spread_evenly, np.arange(_PRICE_BANDS + 1), band_edges))


class _Batch(NamedTuple):
    """The labels that were left after packing one batch of items."""

    first_number: int  # they are numbered from here on
    first_item: int  # bit b of a tag stands for item first_item + b
    tags: Ints


class _Trail:
    """Where every label of a pass came from, so that the best one's items can be found again.

    After each batch of items, every label gets a new *number*; the empty thief's is 0. The low
    `_BATCH` bits of a tag say which items of the present batch were taken. The bits above them hold
    the number that the label had before this batch.
    """

    def __init__(self) -> None:
        self.batches: list[_Batch] = []
        self.next_number = 1

    def record(self, front: Front, first_item: int) -> Front:
        """Keep the tags of `front`, just packed from `first_item` on; return it with fresh tags."""
        first_number = self.next_number
        self.next_number += len(front.tags)
        if len(front.tags) > LONGEST_FRONT or self.next_number > MOST_KEPT:
            raise TooManyPackings
        self.batches.append(_Batch(first_number, first_item, front.tags))
        numbers = np.arange(first_number, self.next_number, dtype=np.int64)
        return Front(front.loads, front.values, numbers << _BATCH)

    def items_of(self, tag: int) -> list[int]:
        """The items taken by the label with this fresh `tag`, as places in `_Search.items`."""
        taken = []
        number = tag >> _BATCH
        for batch in reversed(self.batches):
            if number >= batch.first_number:
                tag = int(batch.tags[number - batch.first_number])
                taken += [batch.first_item + bit for bit in range(_BATCH) if (tag >> bit) & 1]
                number = tag >> _BATCH
        return taken
