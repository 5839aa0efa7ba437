"""S5, the paper's baseline, and the alternation of DP and repacking that goes past it.

S5 finds a short tour while ignoring all weights, and then packs for it. One such attempt is a
*restart*, and the best of many is kept. It never adapts the tour to the packing. On a line the path
DP can: that is `retour`. The new tour may make other items worth taking, so `alternate` repeats both.
"""

from collections.abc import Iterable, Iterator
from operator import attrgetter

import numpy as np

from ..algorithms.path import solve_path
from ..algorithms.short_tour import TourSearch
from ..model.checks import Ints, Order, whole_number
from ..model.instances import PathInstance, require
from ..model.progress import progress
from .packing import pack_iterative
from .problem import ThiefProblem, ThiefSolution

_MOST_DEFAULT_RESTARTS = 100
_DEFAULT_WORK = 250_000  # of all restarts together, where an item counts 1 and a city 10
_LEAST_GAIN = 1e-9  # as a share of the objective; less may be rounding

_objective = attrgetter("objective")


def solve_s5(problem: ThiefProblem, restarts: int | None = None, seed: int = 0) -> ThiefSolution:
    """A good tour and packing on any map: the best of many short tours, each packed greedily.

    This is S5, by Faulkner, Polyakovskiy, Schultz and Wagner (2015). `docs/experiments.md` lists
    where it differs from the original. A restart takes one tour search, and `pack_iterative` for
    each direction of that tour.

    Args:
        problem: Any thief problem.
        restarts: How many tours to try. By default up to 100, and fewer on large problems, which
            keeps a run to a few seconds.
        seed: The same seed gives the same solution.

    Returns:
        The best solution met. It is valid, but may be any distance from the optimum.

    >>> heist = ThiefProblem([(0, 0), (3, 0), (3, 4)], [50, 30, 20], [5, 4, 1], [1, 2, 2], 9, rent=2)
    >>> solution = solve_s5(heist, restarts=2)
    >>> solution.order, solution.picked
    ([0, 2, 1], [0, 2])
    """
    require(problem, ThiefProblem, "solve_s5")
    if restarts is None:
        affordable = _DEFAULT_WORK // (10 * problem.n + problem.n_items)
        restarts = min(_MOST_DEFAULT_RESTARTS, max(1, affordable))
    restarts = whole_number(restarts, "restarts", least=1)
    tours = short_tours(problem, restarts, seed)
    solutions = []
    with progress("solve_s5", restarts) as advance:
        for both_directions in tours:
            solutions.append(best_packed(problem, both_directions))
            advance(1)
    return max(solutions, key=_objective)


def short_tours(problem: ThiefProblem, restarts: int, seed: int = 0) -> Iterator[tuple[Ints, Ints]]:
    """For each of the `restarts`, a short tour that ignores weights, in both its directions.

    Each is searched for only when it is asked for. The same `seed` gives the same tours.
    """
    search = TourSearch(problem.map)
    rng = np.random.default_rng(whole_number(seed, "seed"))
    return (search.both_ways(rng) for _ in range(restarts))


def best_packed(problem: ThiefProblem, orders: Iterable[Order]) -> ThiefSolution:
    """The best solution that `pack_iterative` finds for any of the tours `orders`."""
    return max((pack_iterative(problem, order) for order in orders), key=_objective)


def retour(problem: ThiefProblem, solution: ThiefSolution) -> ThiefSolution:
    """The items of `solution` on the optimal tour for them, for a `problem` on a line.

    This is the paper's use of the path DP in Section 5. It takes O(n²) time.

    >>> line = ThiefProblem([(0, 0), (-2, 0), (3, 0)], [20, 30], [2, 3], [1, 2], 9, rent=1)
    >>> retour(line, line.solution([0, 1, 2], picked=[0])).order
    [0, 2, 1]
    """
    instance, f = problem.fix_packing(solution.picked)
    if not isinstance(instance, PathInstance):
        raise ValueError("the DP needs cities on a line; pass problem.on_line()")
    return problem.solution(solve_path(instance, f).order, solution.picked)


def alternate(problem: ThiefProblem, solution: ThiefSolution) -> list[ThiefSolution]:
    """Improve a solution on a line: the best tour for its items, new items for that tour, and so on.

    This is from lesson 07, and not in the paper. A round takes one `pack_iterative` and one O(n²)
    path DP. It stops at the first round that gains nothing, which need not be at the optimum.

    Args:
        problem: A problem whose cities lie on a line; see `ThiefProblem.on_line`.
        solution: Where to begin. Its objective is worked out anew, so it may come from the plane.

    Returns:
        `solution`, then its items on their best tour, then the result of each round that gained.
        The objective never falls along the list.

    >>> line = ThiefProblem([(0, 0), (-2, 0), (3, 0)], [20, 30], [2, 3], [1, 2], 9, rent=1)
    >>> history = alternate(line, line.solution([0, 1, 2], picked=[0]))
    >>> [round(reached.objective, 2) for reached in history]
    [8.0, 9.5, 35.86]
    """
    given = problem.solution(solution.order, solution.picked)
    retoured = max(retour(problem, given), given, key=_objective)  # in case rounding makes it worse
    history = [given, retoured]
    while True:
        best = history[-1]
        candidate = retour(problem, pack_iterative(problem, best.order))
        if candidate.objective <= best.objective + _LEAST_GAIN * abs(best.objective):
            return history
        history.append(candidate)
