"""`wtsp-kit tables`: all the paper's experiments, saved as rows and summed up as tables."""

from functools import partial
from pathlib import Path

from ..files.ttp_files import read_ttp
from ..thief.problem import ThiefProblem
from . import clustering, thief
from .rows import Row, fitted_slope
from .runner import Job, Ledger, Tables

SIZES = tuple(4_000 << k for k in range(6))
_FIT_FROM = 16_000
# Marks the columns of solutions that were found in the plane: like all, they are measured on the line.
_ON_LINE = "_on_line"


def rerun_tables(
    folder: Path, files: list[Path], solutions: Path | None, overwrite: bool, workers: int | None
) -> dict[str, list[Row]]:
    """Fill `folder` with CSV files, and return each table by its title. `files` are `.ttp` files."""
    # All are opened first, so that a file of the user's stops the run before any work.
    thief_ledger = Ledger([folder / "table_1.csv", folder / "true_gaps.csv"], overwrite)
    clustered_ledger = Ledger([folder / "table_1_clustered.csv"], overwrite)
    timed_ledger = Ledger([folder / "table_2.csv"], overwrite)
    scaling_ledger = Ledger([folder / "scaling.csv"], overwrite)

    jobs = [_thief_job(path, solutions) for path in files]
    savings, gaps = thief_ledger.fill("Table 1 and true gaps", jobs, workers)
    jobs = [Job({"instance": path.stem}, partial(_clustered_file, path), (path,)) for path in files]
    (clustered,) = clustered_ledger.fill("Clustering them", jobs, workers)

    # What is timed runs alone.
    made = clustering.synthetic_problems(repeats=5)
    jobs = [Job({"instance": name}, partial(_clustered, name, made[name])) for name in made]
    (timed,) = timed_ledger.fill("Table 2", jobs, workers=0)
    jobs = [Job({"n": n}, partial(_scaled, n)) for n in SIZES]
    (scaling,) = scaling_ledger.fill("Larger lines", jobs, workers=0)

    tables = _summaries(
        gaps=gaps,
        savings=_succeeded(savings),
        clustered=_succeeded(clustered),
        timed=_succeeded(timed),
        scaling=_succeeded(scaling),
    )
    failed = [row for row in (*savings, *clustered, *timed, *scaling) if "error" in row]
    tables["Left out"] = [row for k, row in enumerate(failed) if row not in failed[:k]]
    return {title: rows for title, rows in tables.items() if rows}


def _succeeded(rows: list[Row]) -> list[Row]:
    return [row for row in rows if "error" not in row]


def _thief_job(path: Path, solutions: Path | None) -> Job:
    inputs = [path]
    if solutions:
        inputs += [solutions / f"{path.stem}.{setting}.txt" for setting in ("line", "plane")]
    return Job({"instance": path.stem}, partial(_savings_and_gaps, path, solutions), tuple(inputs))


def _savings_and_gaps(path: Path, solutions: Path | None) -> Tables:
    problem = read_ttp(path)
    line = problem.on_line()
    baselines = thief.baselines_of(path.stem, problem, ("line", "plane"), solutions=solutions)
    savings = {
        column + _ON_LINE if "plane" in column else column: value
        for column, value in thief.savings_row(path.stem, line, baselines).items()
    }
    for_the_line = {key: solution for key, solution in baselines.items() if "line" in key}
    return [[savings], thief.gaps_of(path.stem, line, for_the_line)]


def _clustered(name: str, problem: ThiefProblem) -> Tables:
    return [clustering.clustering_rows({name: problem})]


def _clustered_file(path: Path) -> Tables:
    return _clustered(path.stem, read_ttp(path))


def _scaled(n: int) -> Tables:
    return [clustering.scaling_rows([n])]


def _cost_table(rows: list[Row]) -> list[Row]:
    if not rows:
        return []
    cost, _ = clustering.table_2(rows)
    return cost


def _summaries(
    gaps: list[Row], savings: list[Row], clustered: list[Row], timed: list[Row], scaling: list[Row]
) -> dict[str, list[Row]]:
    savings = [{key.removesuffix(_ON_LINE): row[key] for key in row} for row in savings]
    last = scaling[-1]
    columns = ("tuned", "clustered", "sweep")
    growth = {
        "slope, textbook": fitted_slope(timed, "textbook"),
        **{f"slope from {_FIT_FROM:,}, {c}": fitted_slope(scaling, c, _FIT_FROM) for c in columns},
        f"clustering / sweep at {last['n']:,}": last["clustered"] / last["sweep"],
        "clustering overtakes the textbook DP at": clustering.crossing(timed, "textbook"),
        "clustering overtakes the tuned DP at": clustering.crossing(scaling, "tuned"),
    }
    return {
        "Table 1 (%)": thief.table_1(savings),
        "Alternating DP and repacking (%)": thief.alternation_table(savings) if savings else [],
        "True gaps, below the optimum of tour and packing (%)": thief.gap_table(gaps),
        "Clustering those problems, cost (%)": _cost_table(clustered),
        f"Table 2, cost, on {len(timed)} generated problems (%)": _cost_table(timed),
        "Table 2, time": clustering.speed_table(timed),
        "Whose tour is cheaper?": [clustering.sweep_against_clustering(timed)],
        "Time against n": [{"figure": name, "value": value} for name, value in growth.items()],
    }
