"""S5, the paper's baseline, and the alternation of DP and repacking that goes past it."""

from collections.abc import Iterable, Iterator

import numpy as np

from ..algorithms.path import solve_path
from ..algorithms.short_tour import TourSearch
from ..model.checks import Ints, Order, whole_number
from ..model.instances import PathInstance, require
from ..model.progress import each
from .packing import pack_iterative
from .problem import ThiefProblem, ThiefSolution


def solve_s5(problem: ThiefProblem, restarts: int | None = None, seed: int = 0) -> ThiefSolution:
    """The best of `restarts` short, weight-blind tours, each packed by PackIterative both ways.

    By default up to 100 restarts, fewer on large problems, which keeps a run to a few seconds.
    `docs/experiments.md` lists where this differs from the original S5.
    """
    require(problem, ThiefProblem, "solve_s5")
    if restarts is None:
        restarts = min(100, max(1, 250_000 // (10 * problem.n + problem.n_items)))
    rounds = range(whole_number(restarts, "restarts", least=1))
    tours = short_tours(problem, restarts, seed)
    found = each(rounds, "solve_s5", lambda _: best_packed(problem, next(tours)))
    return max(found, key=lambda solution: solution.objective)


def short_tours(problem: ThiefProblem, restarts: int, seed: int = 0) -> Iterator[tuple[Ints, Ints]]:
    """The weight-blind cycle of each restart, in both directions."""
    search, rng = TourSearch(problem.map), np.random.default_rng(whole_number(seed, "seed"))
    return (search.both_ways(rng) for _ in range(restarts))


def best_packed(problem: ThiefProblem, orders: Iterable[Order]) -> ThiefSolution:
    return max((pack_iterative(problem, order) for order in orders), key=lambda s: s.objective)


def retour(problem: ThiefProblem, solution: ThiefSolution) -> ThiefSolution:
    """The same items on the optimal tour for them: the paper's use of the DP."""
    instance, f = problem.fix_packing(solution.picked)
    if not isinstance(instance, PathInstance):
        raise ValueError("the DP needs cities on a line; pass problem.on_line()")
    return problem.solution(solve_path(instance, f).order, solution.picked)


def alternate(problem: ThiefProblem, solution: ThiefSolution) -> list[ThiefSolution]:
    """`solution`, its `retour`, and each further round of repacking and DP that gains.

    The objective never falls along the list.
    """
    given = problem.solution(solution.order, solution.picked)
    history = [given, max(retour(problem, given), given, key=lambda s: s.objective)]
    while True:
        best = history[-1]
        candidate = retour(problem, pack_iterative(problem, best.order))
        if candidate.objective <= best.objective + 1e-9 * abs(best.objective):
            return history
        history.append(candidate)
