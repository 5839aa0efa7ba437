"""Every solver on one case, side by side, with the reason where one does not apply."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from ..algorithms import exact, improve, star_paths, start
from ..algorithms.certified import solver as certified
from ..algorithms.clustering import solve_clustered
from ..algorithms.exact import solve_exact
from ..algorithms.improve import improve_tour
from ..algorithms.path import solve_path
from ..algorithms.star import solve_star
from ..algorithms.star_paths import solve_star_by_paths
from ..algorithms.start import christofides_cycle, duration_bound, select_start
from ..algorithms.sweep import solve_sweep
from ..model.checks import Order, permutation, starts_to_try
from ..model.costs import Affine, CostFamily, CostFunction, LinearSpeed, speed_under
from ..model.formula import Formula
from ..model.instances import Instance, PathInstance, StarInstance, require_any
from ..model.jit import HAS_NUMBA, compile_clock
from ..model.progress import map_with_progress, silently
from ..model.tours import Tour, costed, percent_above, rotated
from .rows import Row

OPTIMAL = "optimal"
ALWAYS = 10**9
_KICKS = None if HAS_NUMBA else 20  # in plain Python the usual thousand would take minutes


@dataclass(frozen=True)
class Case:
    """What every solver is given. A `start` of None is free, and `order` is the user's tour."""

    instance: Instance
    f: CostFunction
    start: int | None = 0
    order: Order | None = None

    def __post_init__(self) -> None:
        require_any(self.instance, "compare_solvers")
        starts_to_try(self.start, self.instance.n)

    @cached_property
    def given(self) -> list[int]:
        """The user's tour, or else the cities as listed, turned to begin at a fixed start."""
        n = self.instance.n
        order = np.arange(n) if self.order is None else permutation(self.order, n)
        place_of_start = 0 if self.start is None else int(np.argmax(order == self.start))
        return rotated(order, place_of_start)


class Sizes(NamedTuple):
    """A number of cities for each kind of start."""

    fixed_start: int
    free_start: int


_NEVER = Sizes(fixed_start=0, free_start=0)


@dataclass(frozen=True)
class Solver:
    """One row of the comparison.

    Attributes:
        name, guarantee: as the row shows them.
        solve: runs the solver on a case.
        quick: the most cities that take no noticeable time.
        kind: the kind of map that it needs.
        obstacle: any other reason why it cannot take a case, or "".
        quick_in_python: a cap on `quick` where there is no compiler.
        uses_tour: whether its result depends on the user's tour.
    """

    name: str
    guarantee: str
    solve: Callable[[Case], Tour]
    quick: Sizes
    kind: type = Instance
    obstacle: Callable[[Case], str] = lambda case: ""
    quick_in_python: int = 200
    uses_tour: bool = False

    def why_not(self, case: Case) -> str:
        if not isinstance(case.instance, self.kind):
            return "needs cities on a line" if self.kind is PathInstance else "needs a star"
        return self.obstacle(case)

    def is_slow(self, case: Case) -> bool:
        most = self.quick.free_start if case.start is None else self.quick.fixed_start
        if most == ALWAYS:
            return False
        if not isinstance(case.f, CostFamily | Formula):  # it may have to be called load by load
            most = min(most, 200)
        if not HAS_NUMBA:
            most = min(most, self.quick_in_python)
        return case.instance.n > most and not self.why_not(case)

    def row(self, case: Case, run: bool = True) -> Row:
        """The result; or no tour, and in "note" why not."""
        row: Row = dict.fromkeys(
            ("solver", "cost", "gap", "seconds", "guarantee", "order", "bound")
        )
        row |= {"solver": self.name, "guarantee": self.guarantee, "note": self.why_not(case)}
        if row["note"] or not run:
            return row
        try:
            _rehearse(self)
            began = time.perf_counter()
            with compile_clock() as compiling:
                tour = self.solve(case)
        except (ValueError, ImportError) as refusal:  # a browser may fail to fetch a library
            return row | {"note": str(refusal)}
        row |= {
            "cost": tour.cost,
            "order": tour.order,
            "seconds": max(time.perf_counter() - began - compiling(), 0),
        }
        if isinstance(tour, certified.CertifiedTour):
            row |= {
                "bound": tour.lower_bound,
                "guarantee": OPTIMAL if tour.proved else self.guarantee,
            }
        if self.solve is _linear_speed:
            bound = f"within {1.5 * duration_bound(case.instance.n):.1f}×"
            row["guarantee"] = bound if case.instance.is_metric() else "void: not metric"
        return row


@cache
def _rehearse(solver: Solver) -> None:
    """A solver's first run imports and sets up its libraries, which is no part of its time."""
    kind = StarInstance if solver.kind is StarInstance else PathInstance
    with silently():
        solver.solve(Case(kind([0, 1, 2], [0, 1, 1]), Affine(1, 1)))


def _linear_speed_obstacle(case: Case) -> str:
    f = case.f
    if not isinstance(f, LinearSpeed):
        return "needs f to be the thief's linear loss of speed"
    if speed_under(case.instance.weights.sum(), f.v_max, f.v_min, f.capacity) < 0:
        return "needs a speed of at least 0 with every weight on board"
    if case.start is not None:
        return "chooses the start itself, so it needs a free start"
    return _too_many(start.MOST_CITIES)(case)


def _linear_speed(case: Case) -> Tour:
    """`solve_linear_speed` without its warning: the row says when the guarantee is void."""
    order = select_start(case.instance, christofides_cycle(case.instance))
    return costed(case.instance, order, case.f)


def _certified_obstacle(case: Case) -> str:
    most = certified.MOST_CITIES if HAS_NUMBA else 15  # plain Python is a hundred times slower
    if too_many := _too_many(most)(case):
        return too_many
    return "needs a fixed start" if case.start is None else ""


def _as_given(case: Case) -> Tour:
    return costed(case.instance, case.given, case.f)


def _improved(case: Case) -> Tour:
    return improve_tour(case.instance, case.f, case.given, kicks=_KICKS)


def _on_case(solver: Callable[..., Tour], **options: float) -> Callable[[Case], Tour]:
    return lambda case: solver(case.instance, case.f, case.start, **options)


def _too_many(most: int) -> Callable[[Case], str]:
    return lambda case: f"takes at most {most:,} cities" if case.instance.n > most else ""


SOLVERS = (
    Solver(
        name="as given",
        guarantee="none",
        solve=_as_given,
        quick=Sizes(fixed_start=ALWAYS, free_start=ALWAYS),
        uses_tour=True,
    ),
    Solver(
        name="solve_exact",
        guarantee=OPTIMAL,
        solve=_on_case(solve_exact),
        quick=Sizes(fixed_start=14, free_start=11),
        obstacle=_too_many(exact.MOST_CITIES),
        quick_in_python=9,
    ),
    Solver(
        name="solve_path",
        guarantee=OPTIMAL,
        solve=_on_case(solve_path),
        quick=Sizes(fixed_start=3_000, free_start=1_500),
        kind=PathInstance,
    ),
    Solver(
        name="solve_sweep",
        guarantee="none",
        solve=_on_case(solve_sweep),
        quick=Sizes(fixed_start=20_000, free_start=80),
        kind=PathInstance,
    ),
    Solver(
        name="solve_clustered",
        guarantee="none",
        solve=_on_case(solve_clustered),
        quick=_NEVER,
        kind=PathInstance,
    ),
    Solver(
        name="solve_star",
        guarantee="within 8×",
        solve=_on_case(solve_star),
        quick=Sizes(fixed_start=18, free_start=14),
        kind=StarInstance,
    ),
    Solver(
        name="solve_star, eps=0.5",
        guarantee="within 8.5×",
        solve=_on_case(solve_star, eps=0.5),
        quick=Sizes(fixed_start=200, free_start=25),
        kind=StarInstance,
    ),
    Solver(
        name="solve_star_by_paths",
        guarantee="within 4×",
        solve=_on_case(solve_star_by_paths),
        quick=Sizes(fixed_start=60, free_start=8),
        kind=StarInstance,
        obstacle=_too_many(star_paths.MOST_CITIES),
    ),
    Solver(
        name="solve_linear_speed",
        guarantee="O(log n)",
        solve=_linear_speed,
        quick=Sizes(fixed_start=25, free_start=25),
        obstacle=_linear_speed_obstacle,
    ),
    Solver(
        name="improve_tour",
        guarantee="no worse than given",
        solve=_improved,
        quick=_NEVER,
        obstacle=_too_many(improve.MOST_CITIES),
        uses_tour=True,
    ),
    Solver(
        name="solve_certified",
        guarantee="a lower bound",
        solve=_on_case(certified.solve_certified, effort=3 if HAS_NUMBA else 1),
        quick=_NEVER,
        obstacle=_certified_obstacle,
    ),
)


def with_gaps(rows: list[Row]) -> list[Row]:
    """Fill in each tour's gap to the optimum, in percent, if that is known and finite."""
    optima = (row["cost"] for row in rows if row["order"] and row["guarantee"] == OPTIMAL)
    optimum = min(optima, default=math.inf)
    if math.isinf(optimum):
        return rows
    return [
        row | {"gap": percent_above(row["cost"], optimum)} if row["order"] else row for row in rows
    ]


def compare_solvers(
    instance: Instance, f: CostFunction, start: int | None = 0, order: Order | None = None
) -> list[Row]:
    """Run every solver that applies to one instance.

    Args:
        instance: any map, with its weights.
        f: the cost function.
        start: the first city, or None to let each solver choose.
        order: a tour of your own, to be costed and improved. By default, the cities as listed.

    Returns:
        One row a solver: solver, cost, gap (in percent above the optimum, if that is known), seconds,
        guarantee, order, and a note that says why if it has no tour. In the row of `solve_certified`,
        bound is a cost that no tour from the start can go below.

    Example::

        plots.show_table(compare_solvers(wk.example("lane"), wk.Affine(1, 1)))
    """
    case = Case(instance, f, start, order)
    _as_given(case)  # a bad f is the caller's error, not a solver's refusal
    return with_gaps(map_with_progress(SOLVERS, "compare_solvers", lambda solver: solver.row(case)))
