"""The score of one thief solution: its objective, and what a better packing or tour would gain."""

import math
from typing import NamedTuple

import numpy as np

from ..algorithms.certified.solver import TOLERANCE, solve_certified
from ..algorithms.improve import improve_tour
from ..algorithms.path import solve_path
from ..model.instances import PathInstance
from ..model.tours import Tour
from ..thief.optimum import pack_exact
from ..thief.problem import ThiefProblem, ThiefSolution
from .rows import Row

MADE_FOR_THE_LINE = "this looks made for the flattened map"


class _BestTour(NamedTuple):
    tour: Tour | None = None
    lower_bound: float | None = None
    proved: bool = False


def score_row(problem: ThiefProblem, given: ThiefSolution, effort: int, notes: list[str]) -> Row:
    """The figures of `wtsp-kit score`. `notes` are earlier warnings, which open the cell "error".

    Under "better" is the [order, picked] behind each gain above 0, as "packing" or "tour".
    """
    notes = list(notes)
    time = problem.travel_time(given.order, given.picked)
    row: Row = {"objective": given.objective, "travel_time": time}
    better = {}

    def rent_saved(shorter: float) -> float:
        return problem.rent * (time - shorter) if problem.rent and shorter < time else 0.0

    try:
        repacked = pack_exact(problem, given.order)
    except ValueError as refusal:
        notes.append(f"no packing_gain: {refusal}")
    else:
        row["packing_gain"] = 0.0
        if repacked.objective > given.objective:
            row["packing_gain"] = repacked.objective - given.objective
            better["packing"] = [given.order, repacked.picked]

    best = _best_tour(problem, given, effort, notes)
    if best.tour is not None:
        row["tour_gain"] = rent_saved(best.tour.cost)
        if row["tour_gain"] > 0:
            better["tour"] = [best.tour.order, given.picked]
    if best.lower_bound is not None:
        row["tour_gain_at_most"] = rent_saved(best.lower_bound)
    row["proved"] = bool(best.proved or not problem.rent)  # with no rent, every tour is as good
    row["better"] = better
    row["error"] = _joined(*notes, _word_on_the_line(problem, given, row))
    return row


def completed_row(problem: ThiefProblem, given: ThiefSolution, old: Row) -> Row | None:
    """A row from before "travel_time" and "proved", with both. None if that needs a solver."""
    time = problem.travel_time(given.order, given.picked)
    if math.isinf(time):
        return None
    row: Row = old | {"travel_time": time, "proved": not problem.rent}
    if "tour_gain_at_most" in row:
        least_rent = problem.rent * time - row["tour_gain_at_most"]
        row["proved"] = row["tour_gain_at_most"] - row["tour_gain"] <= TOLERANCE * least_rent
    row["error"] = _joined(old["error"], _word_on_the_line(problem, given, row))
    return row


def _joined(*notes: str | None) -> str | None:
    return ". ".join(filter(None, notes)) or None


def _best_tour(
    problem: ThiefProblem, given: ThiefSolution, effort: int, notes: list[str]
) -> _BestTour:
    """For the given packing. Each solver that refuses adds its reason to `notes`."""
    instance, f = problem.fix_packing(given.picked)
    try:
        if isinstance(instance, PathInstance):
            optimal = solve_path(instance, f)
            return _BestTour(optimal, optimal.cost, proved=True)
        certified = solve_certified(instance, f, start=0, order=given.order, effort=effort)
        return _BestTour(certified, certified.lower_bound, certified.proved)
    except ValueError as refusal:
        notes.append(f"no tour_gain_at_most: {refusal}")
    try:
        return _BestTour(improve_tour(instance, f, given.order))
    except ValueError as refusal:
        notes.append(f"no tour_gain: {refusal}")
    return _BestTour()


def _word_on_the_line(problem: ThiefProblem, given: ThiefSolution, row: Row) -> str:
    """A note for a tour that ignores y and is poor for it, or ""."""
    is_poor = row.get("tour_gain", math.inf) > problem.rent * row["travel_time"] / 5
    if not (is_poor and _ignores_y(problem, given.order)):
        return ""
    objective = problem.on_line().objective(given.order, given.picked)
    return f"{MADE_FOR_THE_LINE}, where its objective is {objective:,.2f}; see --on-line"


def _ignores_y(problem: ThiefProblem, order: list[int]) -> bool:
    """Whether the tour sweeps the map's width about once, while it jumps up and down."""
    width, height = np.ptp(problem.points, axis=0)
    if not (width and height):
        return False
    stops = problem.points[[*order, order[0]]]
    along_x, along_y = np.abs(np.diff(stops, axis=0)).sum(axis=0)
    round_trips_x = along_x / (2 * width)
    round_trips_y = along_y / (2 * height)
    return bool(round_trips_x <= 2 and round_trips_y > 2 * round_trips_x)
