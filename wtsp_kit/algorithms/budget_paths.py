"""Lesson 11, not in the paper: growing budgets buy paths on any small map. Exponential time.

A tour driven backwards leaves home full, and sheds weight as it goes. It should shed much, early.
So in each *round* a *budget* buys the heaviest *path* from city 0 that is no longer than the budget.
Each budget is beta times the last, and a *shift* from 0 to 1 multiplies them all by beta^shift. The
paths are joined and run backwards. `star_paths.py` does the same on a star, in polynomial time.
"""

import math
from bisect import bisect_right
from dataclasses import dataclass

import numpy as np

from ..model.checks import Order, real_number
from ..model.instances import Instance, require_any
from ..model.loads import subset_loads
from ..model.tours import tour_legs

MOST_CITIES = 12
BEST_GROWTH = 1 + math.sqrt(2)  # the growth at which `proven_factor` is least, for one shift

Route = tuple[float, tuple[int, ...]]  # its length, and its cities after city 0


@dataclass(frozen=True)
class Path:
    """From city 0 through `cities`, which weigh `weight`. The others but city 0 weigh `left_behind`."""

    cities: tuple[int, ...]
    length: float
    weight: float
    left_behind: float = 0.0


@dataclass(frozen=True)
class Round:
    """A budget, and the heaviest path that it buys."""

    budget: float
    path: Path


class PathMenu:
    """All the paths from city 0 that a budget might buy.

    Args:
        instance: any map of at most 12 cities. The guarantee needs metric distances.

    Attributes:
        paths: by rising length, each heavier than all that are shorter.
        tour: a shortest tour, as a path whose length includes the way home.
        nearest: the least distance above 0 from city 0, which is the first budget.

    Guarantee: for monotone f, `joined_order(menu.rounds(beta))` costs at most `proven_factor(beta)`
        times the best tour from city 0.
    Time: O(2ⁿ n²) to build, and then quick for any budgets.
    Source: lesson 11, after the minimum latency method of Blum and others (1994).

    >>> from wtsp_kit import StarInstance
    >>> menu = PathMenu(StarInstance([0, 1, 4], [0, 2, 5]))
    >>> menu.heaviest(budget=5)
    Path(cities=(2,), length=4.0, weight=5.0, left_behind=2.0)
    >>> joined_order(menu.rounds())
    [0, 2, 1]
    """

    def __init__(self, instance: Instance) -> None:
        require_any(instance, "buying paths", MOST_CITIES)
        d = instance.matrix().tolist()
        loads = subset_loads(instance.weights[1:]).tolist()
        routes = _shortest_routes(d)
        best = [min(by_end.values()) for by_end in routes]
        lengths = [length for length, _ in best]
        behind = loads[::-1]  # the complement of a set has all its bits flipped
        shortest_first = sorted(range(len(best)), key=lambda s: (lengths[s], -loads[s], behind[s]))
        self.paths: list[Path] = []
        for subset in shortest_first:
            # Two sets may differ by so little that only one of the two loads shows it.
            if (
                not self.paths
                or loads[subset] > self.paths[-1].weight
                or behind[subset] < self.paths[-1].left_behind
            ):
                length, cities = best[subset]
                self.paths.append(Path(cities, length, loads[subset], behind[subset]))
        length, cities = _extended(routes[-1], d, to=0)
        self.tour = Path(cities, length, loads[-1])
        self.nearest = min((far for far in d[0] if far > 0), default=self.tour.length)

    def heaviest(self, budget: float) -> Path:
        """The heaviest path that is no longer than `budget`."""
        return self.paths[bisect_right(self.paths, budget, key=lambda path: path.length) - 1]

    def shortest_over(self, weight: float) -> Path:
        """The shortest path that weighs more than `weight`, or the heaviest if none does."""
        return next((path for path in self.paths if path.weight > weight), self.paths[-1])

    def shortest_leaving_under(self, level: float) -> Path:
        """The shortest path that leaves less than `level` behind, or the heaviest if none does.

        Use this, and not `shortest_over(total - level)`: that difference rounds.
        """
        return next((path for path in self.paths if path.left_behind < level), self.paths[-1])

    def rounds(self, beta: float = BEST_GROWTH, shift: float = 0) -> list[Round]:
        """The first budget is the way to the nearest city, times beta to the power `shift`.

        The last is the first that affords `tour`. A budget of 0 buys what stands at the start.
        """
        if real_number(beta, "beta") < 1.01:
            raise ValueError(f"beta is {beta:g}; the budgets must grow, so expected at least 1.01")
        if real_number(shift, "shift") > 1:
            raise ValueError(f"shift is {shift:g}; expected a number from 0 to 1")
        bought = [Round(0, self.paths[0])] if self.paths[0].cities else []
        budget = self.nearest * beta**shift
        while budget < self.tour.length:
            bought.append(Round(budget, self.heaviest(budget)))
            budget = max(budget * beta, math.nextafter(budget, math.inf))
        return [*bought, Round(budget, self.tour)]


def _shortest_routes(d: list[list[float]]) -> list[dict[int, Route]]:
    """Held and Karp's table: [S][v] is the shortest route from city 0 through S that ends at v.

    City v is in the set S if bit v - 1 of S is set.
    """
    routes: list[dict[int, Route]] = [{0: (0.0, ())}]
    for subset in range(1, 1 << (len(d) - 1)):
        by_end = {}
        for end in range(1, len(d)):
            bit = 1 << (end - 1)
            if subset & bit:
                length, cities = _extended(routes[subset - bit], d, to=end)
                by_end[end] = (length, (*cities, end))
        routes.append(by_end)
    return routes


def _extended(by_end: dict[int, Route], d: list[list[float]], to: int) -> Route:
    """The route that is shortest with a last leg `to` a city: its length with that leg, and its cities."""
    return min((length + d[end][to], cities) for end, (length, cities) in by_end.items())


def joined_order(rounds: list[Round]) -> list[int]:
    """The tour that `rounds` stand for: join their paths, drop the repeats, and reverse."""
    return [0, *reversed(dict.fromkeys(city for done in rounds for city in done.path.cities))]


def proven_factor(beta: float, shifts: int = 1) -> float:
    """The bound on the mean cost of `shifts` evenly shifted tours, as a multiple of the optimum.

    >>> round(proven_factor(BEST_GROWTH), 2), round(proven_factor(3.591, 8), 2)
    (5.83, 3.89)
    """
    return (beta + 1) / (shifts * (1 - beta ** (-1 / shifts)))


def loaded_distance(instance: Instance, order: Order, load: float) -> float:
    """H: the distance that the tour travels with at least `load` on board."""
    legs = tour_legs(instance, order)
    return float(np.sum(legs.lengths[legs.loads >= load]))
