"""Exact answers for the thief: the best packing for a tour, and the optimum on a line.

Both solvers do the same three things. They refuse a problem that is too large, describe the tours
that may be used (`routes.py`), and search those for the best packing (`search.py`). The time is
*pseudo-polynomial*: it grows with the capacity as a number, so item weights must be whole numbers.
"""

from typing import NamedTuple

import numpy as np

from ..model.checks import Floats, Order
from ..model.instances import PathInstance, require
from ..model.progress import silently
from ..model.tours import tour_legs
from .problem import ThiefProblem, ThiefSolution
from .routes import Routes, count_intervals, one_tour, shrinking_intervals
from .s5 import retour
from .search import LONGEST_FRONT, MOST_KEPT, TooManyPackings, best_items

MOST_ITEMS = 6_000
MOST_CITIES = 100_000
MOST_INTERVALS = 100_000
# Cities × items. Measured: generated problems of these sizes stay within the search's memory.
MOST_SIZE = 5_000_000
MOST_CORRELATED_SIZE = 500_000
_STRONG_CORRELATION = 0.9
# Sums of whole numbers are exact well past this, and the bound's products stay finite.
_LARGEST = 1e15


class _Solver(NamedTuple):
    """What an error message says of a solver: its name, and what to do when it refuses."""

    name: str
    advice: str


_ON_LINE = _Solver("solve_thief_on_line", "use alternate(problem, solve_s5(problem)), a heuristic")
_FOR_TOUR = _Solver("pack_exact", "use pack_iterative(problem, order), a heuristic")


def solve_thief_on_line(problem: ThiefProblem) -> ThiefSolution:
    """An optimal tour and packing together, for cities on a line.

    This is lesson 10's table over intervals and loads, which is not in the paper. One pass takes
    O(n · (n + items) · capacity) time at worst, but a bound prunes nearly all of it.

    Args:
        problem: Its cities lie on a line (see `ThiefProblem.on_line`), and its item weights are
            whole numbers. It may have up to 6,000 items; cities × items up to 5 million, or 500,000
            if profits and weights are strongly correlated; and 100,000 intervals around the start,
            so any 631 different positions.

    Returns:
        A solution whose objective no other tour and packing exceeds.

    Raises:
        ValueError: At once, for any other problem. Also during the run, to stay within 1 GB, once
            the bound has let 12 million partial packings through.

    >>> line = ThiefProblem([(0, 0), (-2, 0), (3, 0)], [20, 30, 9], [2, 3, 4], [1, 2, 2], 9, rent=1)
    >>> best = solve_thief_on_line(line)
    >>> best.order, best.picked, round(best.objective, 2)
    ([0, 2, 1], [0, 1], 35.86)
    """
    require(problem, ThiefProblem, _ON_LINE.name)
    line, _ = problem.fix_packing([])
    if not isinstance(line, PathInstance):
        raise ValueError(
            f"{_ON_LINE.name} needs cities on a line, with equal y and unrounded distances; pass "
            "problem.on_line() to flatten the map, or use solve_s5 and pack_exact on it as it is"
        )
    shortest_tour = 2 * float(np.ptp(line.positions))
    _require_tractable(problem, _ON_LINE, shortest_tour, count_intervals(line.positions))
    routes = shrinking_intervals(line.positions, _city_weights(problem))
    picked = _best_items_or_refuse(problem, _ON_LINE, routes)
    # The search remembers only the items. The path DP finds their best tour again.
    with silently():
        return retour(problem, problem.solution(range(problem.n), picked))


def pack_exact(problem: ThiefProblem, order: Order) -> ThiefSolution:
    """The best packing for a given tour, on any map.

    This is the DP of Neumann, Polyakovskiy, Skutella, Stougie and Wu (2018). One pass takes
    O(n + items · capacity) steps at worst, and a bound prunes it.

    Args:
        problem: Its item weights are whole numbers. The limits on items, and on cities × items, are
            those of `solve_thief_on_line`.
        order: The tour: every city once, beginning with city 0.

    Returns:
        A solution with that tour, whose objective no other packing exceeds.

    Raises:
        ValueError: At once, for any other problem or tour. Also during the run, to stay within
            1 GB, once the bound has let 12 million partial packings through.

    >>> heist = ThiefProblem([(0, 0), (3, 0), (3, 4)], [50, 30, 20], [5, 4, 1], [1, 2, 2], 9, rent=2)
    >>> pack_exact(heist, [0, 2, 1]).picked
    [0, 2]
    """
    require(problem, ThiefProblem, _FOR_TOUR.name)
    problem.travel_time(order, [])  # refuses a bad order
    legs = tour_legs(problem.map, order)
    _require_tractable(problem, _FOR_TOUR, float(legs.lengths.sum()), intervals=0)
    routes = one_tour(legs, _city_weights(problem))
    return problem.solution(order, _best_items_or_refuse(problem, _FOR_TOUR, routes))


def _city_weights(problem: ThiefProblem) -> Floats:
    """The weight on offer at each city. An item that can never fit counts as just the capacity."""
    capped = np.minimum(problem.item_weights, np.ceil(problem.capacity))
    return np.bincount(problem.item_cities, capped, problem.n).astype(float)


def _require_tractable(
    problem: ThiefProblem, solver: _Solver, tour_length: float, intervals: int
) -> None:
    """Refuse fractional weights, and a problem beyond any of the limits, with `solver`'s advice."""
    fractional = np.flatnonzero(problem.item_weights % 1)
    if fractional.size:
        item = fractional[0]
        raise ValueError(
            f"{solver.name} needs whole-number item weights, but item {item} weighs "
            f"{problem.item_weights[item]}; scale the weights and the capacity, or {solver.advice}"
        )

    def require_at_most(most: float, what: str, amount: float) -> None:
        if not amount <= most:
            raise ValueError(
                f"{solver.name} takes at most {most:,.9g} {what}, got {amount:,.9g}; {solver.advice}"
            )

    size = problem.n * problem.n_items
    least_rent = problem.rent * tour_length / problem.v_max
    require_at_most(MOST_ITEMS, "items", problem.n_items)
    require_at_most(MOST_CITIES, "cities", problem.n)
    require_at_most(_LARGEST, "in total weight", _city_weights(problem).sum())
    require_at_most(_LARGEST, "in total profit", problem.profits.sum())
    require_at_most(_LARGEST, "in rent for an empty tour", least_rent)
    if size > MOST_CORRELATED_SIZE and _is_strongly_correlated(problem):
        what = "cities × items with strongly correlated profits and weights"
        require_at_most(MOST_CORRELATED_SIZE, what, size)
    require_at_most(MOST_SIZE, "cities × items", size)
    require_at_most(MOST_INTERVALS, "intervals around the start", intervals)


def _is_strongly_correlated(problem: ThiefProblem) -> bool:
    """Whether profit closely follows weight. Then the bound rules out few packings."""
    weights = np.minimum(problem.item_weights, problem.capacity)
    (profit_variance, covariance), (_, weight_variance) = np.cov(problem.profits, weights)
    return bool(covariance > _STRONG_CORRELATION * np.sqrt(profit_variance * weight_variance))


def _best_items_or_refuse(problem: ThiefProblem, solver: _Solver, routes: Routes) -> list[int]:
    """`best_items`, or an error with `solver`'s advice if the search outgrows its memory."""
    try:
        return best_items(problem, routes, solver.name)
    except TooManyPackings:
        raise ValueError(
            f"{solver.name} keeps at most {MOST_KEPT:,} partial packings, {LONGEST_FRONT:,} of them "
            f"at one stop, and this problem has more that may be optimal; {solver.advice}"
        ) from None
