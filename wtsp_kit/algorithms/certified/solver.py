"""`solve_certified`: a better tour and a higher bound in turn, until the two meet.

The work comes in *stages*. Each improves the incumbent by local search, builds the walks, tunes the
prices, and runs the pruned search. An easy map is proved by an early, cheap stage. The next has finer
ticks, longer memories and a wider search, and begins from the last one's tour and prices.
"""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from ...model.checks import Floats, Ints, Order, permutation, whole_number
from ...model.costs import CostFunction
from ...model.instances import Instance, require_any
from ...model.loads import evaluate, require_monotone
from ...model.progress import progress
from ...model.tours import Tour, cheapest, cost_ratio, costed, rotated, tour_legs
from ..improve import improve_tour
from .prices import MOVES_A_ROUND, ROUNDING, Prices
from .search import search
from .walks import Walks

MOST_CITIES = 200
TOLERANCE = 1e-9  # a gap this small counts as none
_LEAST_LAYERS = 75  # a small map gets no wider a search than one of this many cities


class Stage(NamedTuple):
    """How hard one stage tries."""

    kicks: int  # of local search, for each city; a kick is a random change, which is then repaired
    ticks: int  # of a city, on average
    neighbours: int  # of each city
    rounds: int  # of tuning the prices
    endings: int  # that the search may keep, shared equally among at least _LEAST_LAYERS layers


STAGES = (
    Stage(kicks=4, ticks=2, neighbours=3, rounds=4, endings=500_000),
    Stage(kicks=4, ticks=6, neighbours=6, rounds=2, endings=3_000_000),
    Stage(kicks=10, ticks=12, neighbours=7, rounds=3, endings=15_000_000),
    Stage(kicks=20, ticks=24, neighbours=8, rounds=2, endings=60_000_000),
    Stage(kicks=80, ticks=48, neighbours=9, rounds=6, endings=240_000_000),
)


@dataclass(frozen=True)
class CertifiedTour(Tour):
    """A tour, and a cost that no tour from the same start can go below.

    Attributes:
        order: Every city once, the start first.
        cost: The tour's `tour_cost`.
        lower_bound: At most OPT.

    >>> tour = CertifiedTour([0, 2, 1], cost=50.0, lower_bound=40.0)
    >>> tour.gap, tour.proved
    (0.25, False)
    """

    lower_bound: float

    @property
    def gap(self) -> float:
        """cost / lower_bound - 1, or 0 if that is within a billionth."""
        excess = cost_ratio(self.cost, self.lower_bound) - 1
        return excess if excess > TOLERANCE else 0.0

    @property
    def proved(self) -> bool:
        """Whether the tour is known to be optimal, to within a billionth."""
        return self.gap == 0


def solve_certified(
    instance: Instance, f: CostFunction, start: int = 0, order: Order | None = None, effort: int = 4
) -> CertifiedTour:
    """A good tour on any map, with a lower bound that often proves it optimal.

    Priced walks give the bound, which then prunes Held–Karp. This is not in the paper: lesson 12
    proves the method and credits its sources, of which Roberti and Mingozzi (2014) is the closest.
    A proof can take exponential time, so `effort` caps the work.

    Args:
        instance: Any instance of up to 200 cities. Without numba, keep to about 15.
        f: A monotone cost function.
        start: The city where the tour begins and ends.
        order: A tour from `start` to begin from, if you have one.
        effort: The most stages to run, from 1 to 5. Each takes a few times as long as the last, and
            a proof ends the run. The default is sized for 1 GB of memory; 5 can need several.

    Returns:
        A tour that costs no more than `order`. No tour from `start` costs less than its
        `lower_bound`. Its `gap` says how far apart the two are, and `proved` whether they meet.
        More effort never widens the gap.

    Raises:
        ValueError: If there are too many cities, f is seen to decrease, or `order` is no tour from
            `start`.

    >>> from wtsp_kit import Affine, PathInstance
    >>> tour = solve_certified(PathInstance([0, 1, 3, 7], [4, 9, 1, 2]), Affine(1, 1))
    >>> tour.order, tour.cost, tour.proved
    ([0, 3, 2, 1], 40.0, True)
    """
    require_any(
        instance, "solve_certified", MOST_CITIES, "; improve_tour takes more, with no bound"
    )
    n = instance.n
    stages = STAGES[: whole_number(effort, "effort", 1, len(STAGES))]
    start = whole_number(start, "start", most=n - 1)
    require_monotone(f, instance.weights, start, "solve_certified")
    order = permutation(rotated(range(n), start) if order is None else order, n)
    if order[0] != start:
        raise ValueError(f"order begins at city {order[0]}, but start is {start}")

    # For the progress bar, a step is a move of the prices or a layer, and counts by its ticks.
    work = sum(stage.ticks * (stage.rounds * MOVES_A_ROUND + n) for stage in stages)
    with progress("solve_certified", work) as advance, np.errstate(over="ignore", invalid="ignore"):
        best = improve_tour(instance, f, order, kicks=0)
        if n <= 3:  # there are at most two tours, and both have been tried
            return CertifiedTour(best.order, best.cost, best.cost)
        cities, d, weights = _renumbered(instance, best.order)
        rates_on_arrival = evaluate(f, tour_legs(instance, best.order).loads)
        prices = Prices(d, rates_on_arrival, best.cost)
        lower_bound = 0.0
        for number, stage in enumerate(stages):
            report_step = partial(advance, stage.ticks)
            best = improve_tour(instance, f, best.order, seed=number, kicks=stage.kicks * n)
            # Far enough below the incumbent to rule out its ties, and near enough for a proof.
            ceiling = best.cost * (1 - TOLERANCE / 2)
            walks = Walks(d, weights, f, stage.ticks, stage.neighbours)
            walks_bound = prices.tune(walks, stage.rounds, ceiling, report_step)
            width = stage.endings // max(n, _LEAST_LAYERS)
            certificate = search(walks, prices, ceiling, width, report_step)
            if certificate.order:
                best = cheapest([best, costed(instance, cities[certificate.order], f)])
            # Legs were closed to tours above the ceiling, so no bound counts beyond it.
            stage_bound = min(max(walks_bound, certificate.bound), ceiling)
            lower_bound = max(lower_bound, stage_bound * (1 - ROUNDING))
            tour = CertifiedTour(best.order, best.cost, lower_bound)
            if tour.proved:
                break
    return tour


def _renumbered(instance: Instance, order: Order) -> tuple[Ints, Floats, Floats]:
    """The cities numbered along the tour `order`, with home last.

    Cities that are near each other then seldom share a bit of a memory.

    Returns:
        For each new number, the city's old one; then the distances and the weights, by new numbers.
    """
    cities = np.roll(order, -1)
    d = instance.matrix()[np.ix_(cities, cities)]
    d = np.minimum(d, d.T)  # walks are also run backward, and a matrix may be a little uneven
    weights = np.append(instance.weights[cities[:-1]], 0)
    return cities, d, weights
