"""Section 5.1 and Table 1: how much the path DP improves the tour of S5.

And past the paper: how far S5 is from the optimum of tour and packing together.
"""

import math
from numbers import Real
from pathlib import Path

from ..algorithms.path import solve_path
from ..algorithms.sweep import solve_sweep
from ..files.datasets import Problems
from ..files.solution_files import choose, find_solutions
from ..files.text import FilePath, load_text
from ..model.instances import PathInstance, require
from ..model.progress import map_with_progress
from ..model.tours import Tour, cost_ratio, costed
from ..thief.optimum import pack_exact, solve_thief_on_line
from ..thief.problem import ThiefProblem, ThiefSolution
from ..thief.s5 import alternate, retour, solve_s5
from .rows import Row, summarise

PAPER = {"mean": 13.58, "min": 0.0, "max": 69.71}
_BASELINES = {
    "line": "S5 on the line",
    "plane": "S5 in the plane, measured on the line",
    "given_line": "given solutions for the line",
    "given_plane": "given solutions for the plane, measured on the line",
    "sweep": "plain sweep",
}


def contenders(line: ThiefProblem, solution: ThiefSolution) -> tuple[PathInstance, dict[str, Tour]]:
    """The W-TSP that a solution's packing leaves, with its own tour, the sweep's and the DP's."""
    flat, f = line.fix_packing(solution.picked)
    instance = require(flat, PathInstance, "the comparison")
    tours = {
        "S5": costed(instance, solution.order, f),
        "sweep": solve_sweep(instance, f),
        "DP": solve_path(instance, f),
    }
    return instance, tours


def saving(before: Tour, after: Tour) -> float:
    """The travel time saved, in percent."""
    return 100 * (1 - cost_ratio(after.cost, before.cost))


def baselines_of(
    name: str,
    problem: ThiefProblem,
    settings: tuple[str, ...],
    restarts: int | None = None,
    seed: int = 0,
    solutions: FilePath | None = None,
) -> dict[str, ThiefSolution]:
    """S5's solution, and any that is given, for each of the `settings` "line" and "plane"."""
    line = problem.on_line()
    found = {}
    for setting in settings:
        found[setting] = solve_s5(line if setting == "line" else problem, restarts, seed)
    if solutions is not None:
        for setting in settings:
            file = load_text(Path(solutions, f"{name}.{setting}.txt"))
            order, picked = choose(find_solutions(file), index=None).read(line)
            found[f"given_{setting}"] = line.solution(order, picked)
    return found


def thief_rows(
    problems: Problems,
    restarts: int | None = None,
    seed: int = 0,
    solutions: FilePath | None = None,
) -> list[Row]:
    """What the DP, and then alternating, gain over each baseline on the line (Section 5.1).

    Args:
        problems: thief problems by name, as `shipped_problems` gives them.
        restarts, seed: those of `solve_s5`.
        solutions: a folder of further baselines, named `<problem>.line.txt` and `<problem>.plane.txt`.

    Returns:
        One row a problem. Each baseline, such as "line", has the columns `line_time`, `line_dp_time`,
        `line_saving` (in percent), `line_objective`, `line_dp_objective` and
        `line_alternated_objective`. Every figure is measured on the line: "plane" in a column's name
        says only where the baseline was found.

    Example::

        rows = thief_rows(wk.shipped_problems(), restarts=10)
        plots.show_table(table_1(rows))
    """

    def measure(name: str) -> Row:
        found = baselines_of(name, problems[name], ("line", "plane"), restarts, seed, solutions)
        return savings_row(name, problems[name].on_line(), found)

    return map_with_progress(problems, "Table 1", measure, always=True)


def savings_row(name: str, line: ThiefProblem, baselines: dict[str, ThiefSolution]) -> Row:
    """One row of `thief_rows`."""
    row: Row = {"instance": name, "n": line.n, "items": line.n_items}
    for key, solution in baselines.items():
        _, tours = contenders(line, solution)
        history = alternate(line, solution)
        row |= {
            f"{key}_time": tours["S5"].cost,
            f"{key}_dp_time": tours["DP"].cost,
            f"{key}_saving": saving(tours["S5"], tours["DP"]),
            f"{key}_objective": history[0].objective,
            f"{key}_dp_objective": history[1].objective,
            f"{key}_alternated_objective": history[-1].objective,
        }
        if key == "line":
            row["sweep_saving"] = saving(tours["sweep"], tours["DP"])
    return row


def table_1(rows: list[Row]) -> list[Row]:
    """The travel time that the DP saves, in percent, under the figures of the paper's Table 1.

    Args:
        rows: those of `thief_rows`.

    Returns:
        For each baseline, the mean, least and most saved, and how often it was already optimal.

    Example::

        plots.show_table(table_1(rows), digits=2)
    """
    table: list[Row] = [{"baseline": "the paper's Table 1", **PAPER, "already optimal": ""}]
    for key, label in _BASELINES.items():
        if savings := [row[f"{key}_saving"] for row in rows if f"{key}_saving" in row]:
            figures = {name: value for name, value in summarise(savings).items() if name in PAPER}
            optimal = f"{sum(value < 1e-9 for value in savings)} of {len(savings)}"
            table.append({"baseline": label, **figures, "already optimal": optimal})
    return table


def alternation_table(rows: list[Row]) -> list[Row]:
    """What alternating the DP and repacking makes of each baseline.

    Args:
        rows: those of `thief_rows`.

    Returns:
        For each baseline, its mean objective at first, after the DP and after alternating, in percent
        of what S5 reaches on the line.

    Example::

        plots.show_table(alternation_table(rows), digits=2)
    """
    stages = {"at first": "", "after the DP": "_dp", "after alternating": "_alternated"}

    def mean_share(column: str) -> float:
        gaps = [
            (row[column] - row["line_objective"]) / (abs(row["line_objective"]) or 1)
            for row in rows
        ]
        return 100 + 100 * summarise(gaps)["mean"]

    table = []
    for key, label in _BASELINES.items():
        if f"{key}_objective" in rows[0]:
            shares = {stage: mean_share(f"{key}{end}_objective") for stage, end in stages.items()}
            table.append({"starting from": label, **shares})
    return table


def true_gap(
    line: ThiefProblem, solution: ThiefSolution, optimum: float | ThiefSolution
) -> dict[str, float]:
    """How far a solution is below the optimum of tour and packing together.

    Args:
        line: a thief problem on a line, such as `problem.on_line()`.
        solution: the solution to judge.
        optimum: what `solve_thief_on_line` returns, or its objective.

    Returns:
        The "gap" in percent of the optimum's size, and its two parts. The best "tour can mend" one
        for the same items. The rest, which the "tour cannot mend", needs other items.

    >>> line = ThiefProblem([(0, 0), (-2, 0), (3, 0)], [20, 30, 9], [2, 3, 4], [1, 2, 2], 9, rent=1)
    >>> gap = true_gap(line, line.solution([0, 1, 2], [1]), solve_thief_on_line(line))
    >>> {part: round(percent) for part, percent in gap.items()}
    {'gap': 48, 'tour can mend': 0, 'tour cannot mend': 48}
    """
    optimum = optimum.objective if isinstance(optimum, ThiefSolution) else optimum
    given = line.objective(solution.order, solution.picked)
    retoured = retour(line, solution).objective
    if not (isinstance(optimum, Real) and retoured - 1e-6 * abs(retoured) <= optimum < math.inf):
        raise ValueError(f"{optimum!r} is not the optimum: these items can reach {retoured:.12g}")
    return {
        "gap": _shortfall(given, optimum, optimum),
        "tour can mend": _shortfall(given, retoured, optimum),
        "tour cannot mend": _shortfall(retoured, optimum, optimum),
    }


def _shortfall(low: float, high: float, optimum: float) -> float:
    if low >= high or math.isclose(low, high, rel_tol=1e-12):
        return 0.0
    return 100 * (high - low) / abs(optimum) if optimum else math.inf


def gap_rows(
    problems: Problems,
    restarts: int | None = None,
    seed: int = 0,
    solutions: FilePath | None = None,
) -> list[Row]:
    """The `true_gap` of S5, and of any given solutions, on each problem's flattened map.

    Args:
        problems: thief problems by name, as `shipped_problems` gives them.
        restarts, seed: those of `solve_s5`.
        solutions: a folder of further baselines, named `<problem>.line.txt`.

    Returns:
        One row for each problem and baseline. "after repacking" is the gap that is left by the DP
        and then `pack_exact`. A problem that `solve_thief_on_line` refuses gets one row, with the
        reason under "refused".

    Example::

        rows = gap_rows(wk.shipped_problems(), restarts=10)
        plots.plot_gaps(rows)
    """

    def measure(name: str) -> list[Row]:
        found = baselines_of(name, problems[name], ("line",), restarts, seed, solutions)
        return gaps_of(name, problems[name].on_line(), found)

    return [
        row
        for rows in map_with_progress(problems, "True gaps", measure, always=True)
        for row in rows
    ]


def gaps_of(name: str, line: ThiefProblem, baselines: dict[str, ThiefSolution]) -> list[Row]:
    """One problem's share of `gap_rows`."""
    try:
        optimum = solve_thief_on_line(line).objective
    except ValueError as refusal:
        return [{"instance": name, "refused": str(refusal)}]
    rows = []
    for key, solution in baselines.items():
        repacked = pack_exact(line, retour(line, solution).order).objective
        row = {
            "instance": name,
            "baseline": _BASELINES[key],
            "objective": solution.objective,
            "optimum": optimum,
            **true_gap(line, solution, optimum),
            "after repacking": _shortfall(repacked, optimum, optimum),
        }
        rows.append(row)
    return rows


def gap_table(rows: list[Row]) -> list[Row]:
    """Sum up the true gaps, in percent of the optimum.

    Args:
        rows: those of `gap_rows`.

    Returns:
        For each baseline its means, its worst gap and how often it is optimal; and then a row for
        each problem that was left out.

    Example::

        plots.show_table(gap_table(rows), digits=2)
    """
    table: list[Row] = []
    for label in _BASELINES.values():
        if own := [row for row in rows if row.get("baseline") == label]:
            parts = ("gap", "tour can mend", "tour cannot mend", "after repacking")
            means = {part: summarise([row[part] for row in own])["mean"] for part in parts}
            gaps = [row["gap"] for row in own]
            optimal = f"{gaps.count(0)} of {len(own)}"
            table.append({"baseline": label, **means, "worst gap": max(gaps), "optimal": optimal})
    return table + [
        {"baseline": f"left out: {row['instance']} ({row['refused']})"}
        for row in rows
        if "refused" in row
    ]
