"""`wtsp-kit score`: folders of a researcher's thief solutions, scored into one CSV file."""

import os
import uuid
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache, partial
from pathlib import Path, PurePosixPath

from ..algorithms.certified.solver import STAGES
from ..files.solution_files import StoredSolution, find_solutions, read_solution, write_solution
from ..files.text import FilePath, load_text
from ..files.ttp_files import parse_ttp
from ..model.checks import whole_number
from ..thief.problem import ThiefProblem, ThiefSolution
from .gains import MADE_FOR_THE_LINE, completed_row, score_row
from .journal import Journal
from .pairing import Pairing, beginnings, pairings
from .rows import Row
from .runner import Job, Ledger, Tables

COLUMNS = (
    "objective",
    "packing_gain",
    "tour_gain",
    "tour_gain_at_most",
    "error",
    "travel_time",
    "proved",
)
_SAVED_ENDINGS = {"packing": ".better_packing.txt", "tour": ".better_tour.txt"}


@dataclass(frozen=True)
class _Run:
    """The choices of one call. No two calls are equal, so a file cached for one is read anew."""

    effort: int
    on_line: bool
    saves: bool
    identity: uuid.UUID = field(default_factory=uuid.uuid4)


def score_solutions(
    instances: FilePath,
    solutions: FilePath,
    output: FilePath,
    overwrite: bool = False,
    workers: int | None = None,
    effort: int = 4,
    *,
    on_line: bool = False,
    save: FilePath | None = None,
) -> list[Row]:
    """Score thief solutions: the objective of each, and what a better packing or tour would gain.

    Called again, it does only what is new or has changed, and refuses to drop a row that it scored.

    Args:
        instances: a .ttp file, or a folder of them.
        solutions: a file, or a folder. A solution belongs to the instance whose name it begins with.
        output: the CSV file to write, or to go on with.
        overwrite: replace `output` and files in `save` whatever they hold, and begin anew.
        workers: the number of processes; by default one for each core. 0 starts none.
        effort: that of `solve_certified`, from 1 to 5.
        on_line: score on the flattened map, as the paper does.
        save: a folder for the better solutions that were found, one file for each gain above 0.

    Returns:
        The rows of `output`, with None in an empty cell: instance, solution, objective, packing_gain,
        tour_gain, tour_gain_at_most, error, travel_time and proved. docs/experiments.md explains them.

    Example::

        rows = score_solutions("instances", "runs", "scores.csv", save="better")
        improvable = [row["solution"] for row in rows if row["tour_gain"]]
    """
    whole_number(effort, "effort", 1, len(STAGES))
    run = _Run(effort, on_line, saves=save is not None)
    instances = Path(instances).expanduser()
    solutions = Path(solutions).expanduser()
    output = Path(output).expanduser()
    folder = None if save is None else Path(save).expanduser()
    columns = ("instance", "solution", *COLUMNS)
    setting = "--on-line" if on_line else ""
    ledger = Ledger([output], overwrite, columns, sources=(instances, solutions), setting=setting)

    jobs = []
    for pairing in pairings(instances, solutions):
        if solutions.is_file() or not _is_output(pairing.path, output, folder):
            jobs += _jobs(pairing, run)
    if not jobs:
        raise ValueError(f"found no solutions in {solutions}")

    def save_better(tables: Tables) -> None:
        if folder is not None:
            _save_better(_only_row(tables), folder, ledger.journal, overwrite)

    if folder is not None:
        folder.mkdir(parents=True, exist_ok=True)
    (rows,) = ledger.fill("Scoring", jobs, workers, on_done=save_better)
    return [{column: row.get(column) for column in columns} for row in rows]


def summary_of_scores(rows: list[Row]) -> str:
    """What the command says of the rows of `score_solutions`."""
    scored = [row for row in rows if row["objective"] is not None]
    notes = [row["error"] for row in rows if row["error"] is not None]
    summary = f"{len(scored)} of {len(rows)} scored, {len(notes)} with a note under 'error'"
    if for_the_line := [note for note in notes if MADE_FOR_THE_LINE in note]:
        summary += (
            f"\nScored in the plane, but seemingly made for the line: {len(for_the_line)}. "
            "--on-line scores on the flattened map."
        )
    return summary


def _is_output(path: Path, output: Path, folder: Path | None) -> bool:
    """The scores and the better solutions may lie among the solutions, and are not scored."""
    real = Path(os.path.realpath(path))
    if folder is not None and path.name.endswith(tuple(_SAVED_ENDINGS.values())):
        return real.is_relative_to(folder.resolve())
    return real == output.resolve()


def _jobs(pairing: Pairing, run: _Run) -> list[Job]:
    """One for each solution in the file."""
    count = 1
    with suppress(ValueError, OSError):  # the job will say what is wrong
        count = len(_solutions_in(pairing.path, run))
    instance = pairing.instances[0].stem if pairing.instances else None
    inputs = (*pairing.instances, pairing.path, run.effort)
    jobs = []
    for index in range(count):
        label = f"{pairing.name} #{index + 1}" if count > 1 else pairing.name
        names = {"instance": instance, "solution": label}
        job = Job(
            names,
            work=partial(_score, names, pairing, index, run),
            inputs=(*inputs, "on the line") if run.on_line else inputs,
            reuse=partial(_reuse, pairing, index, run),
        )
        jobs.append(job)
    return jobs


def _score(names: Row, pairing: Pairing, index: int, run: _Run) -> Tables:
    problem, given, notes = _read(pairing, index, run)
    return [[names | score_row(problem, given, run.effort, notes)]]


def _reuse(pairing: Pairing, index: int, run: _Run, tables: Tables) -> Tables | None:
    """Older journals lack the last two columns, and the better solutions."""
    row = _only_row(tables)
    has_gain = row.get("packing_gain") or row.get("tour_gain")
    if run.saves and has_gain and "better" not in row:
        return None
    if "travel_time" in row:
        return tables
    try:
        problem, given, _ = _read(pairing, index, run)
    except (ValueError, OSError):  # the job will say what is wrong
        return None
    completed = completed_row(problem, given, row)
    return None if completed is None else [[completed]]


def _only_row(tables: Tables) -> Row:
    return tables[0][0]


def _read(pairing: Pairing, index: int, run: _Run) -> tuple[ThiefProblem, ThiefSolution, list[str]]:
    """The problem, the solution, and any warnings about the problem's file."""
    _require_file(pairing.path)
    if not pairing.instances:
        raise ValueError("no instance has a name that this file's name begins with")
    if len(pairing.instances) > 1:
        first, second, *_ = pairing.instances
        raise ValueError(f"{first} and {second} have one name; keep one of them")
    problem, notes = _problem_in(pairing.instances[0], run)
    order, picked = _solutions_in(pairing.path, run)[index].read(problem)
    return problem, ThiefSolution(order, picked, problem.objective(order, picked)), notes


def _require_file(path: Path) -> None:
    if not os.path.isfile(path):
        raise ValueError(
            f"{path} is a broken link, a folder that may not be read, or no plain file"
        )


# Jobs in a row mostly share a file, which may hold thousands of solutions.
@lru_cache(maxsize=1)
def _solutions_in(path: Path, run: _Run) -> tuple[StoredSolution, ...]:
    _require_file(path)
    return find_solutions(load_text(path))


@lru_cache(maxsize=1)
def _problem_in(path: Path, run: _Run) -> tuple[ThiefProblem, list[str]]:
    _require_file(path)
    warnings: list[Warning] = []
    problem = parse_ttp(load_text(path), warnings)
    if run.on_line:
        problem = problem.on_line()
    return problem, [str(warning) for warning in warnings]


def _save_better(row: Row, folder: Path, journal: Journal, overwrite: bool) -> None:
    """Each file's name begins with its instance's, so that the folder can be scored in turn."""
    name = PurePosixPath(row["solution"])
    if row["instance"] not in beginnings(name.name):
        name = name.with_name(f"{row['instance']}.{name.name}")
    for half, (order, picked) in row.get("better", {}).items():
        path = folder / f"{name}{_SAVED_ENDINGS[half]}"
        with suppress(ValueError, OSError):
            if read_solution(path) == (order, picked):
                continue
        path.parent.mkdir(parents=True, exist_ok=True)
        write_solution(order, picked, path, overwrite or (path.is_file() and journal.knows(path)))
        journal.note_version(path.read_bytes())
