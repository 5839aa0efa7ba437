"""The files that Save writes, and what their extra columns bring back.

The tour's CSV has a solver's tour under `city`, which `read_tour` reads, and the user's beside it.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...experiments.rows import Row
from ...files.cost_text import COST_COLUMN, UNWRITTEN, cost_text
from ...files.instance_files import COLUMNS, instance_bytes
from ...files.solution_files import solution_bytes
from ...files.table import CsvRows
from ...files.text import TextFile
from ...files.tour_files import tour_bytes, tour_header, tour_in_column
from ...files.ttp_files import ttp_bytes

if TYPE_CHECKING:
    from .state import State

_FOUND_BY = "found by"
_YOURS = "your tour"
_FREE = "free start"
NO_CSV_FORM = (
    "The instance and f are not saved, since a table of distances has no CSV form: "
    "keep the file that it came from."
)


@dataclass(frozen=True)
class SavedTours:
    yours: list[int]
    solvers: list[int]
    is_free: bool


def has_csv_form(state: "State") -> bool:
    return type(state.case.instance) in COLUMNS


def files_of(state: "State", shown: Row, picture: bytes) -> dict[str, bytes]:
    """Each file's bytes, by the ending of its name. `shown` is the row on the middle map."""
    case = state.case
    files = {}
    if has_csv_form(state):
        files[".csv"] = instance_bytes(case.instance, (COST_COLUMN, cost_text(case.f)))
    blanks = [""] * (case.instance.n - 1)
    further: dict[str, list[object]] = {
        _FOUND_BY: [shown["solver"], *blanks],
        _YOURS: [*case.given],
        _FREE: ["yes" if case.start is None else "no", *blanks],
    }
    files["-tour.csv"] = tour_bytes(case.instance, shown["order"], further)
    files[".png"] = picture
    if thief := state.thief:
        order = case.given if case.given[0] == 0 else thief.solution.order  # a thief starts at 0
        files["-problem.ttp"] = ttp_bytes(thief.problem)
        files["-solution.txt"] = solution_bytes(order, thief.solution.picked)
    return files


def omission(state: "State") -> str:
    """What the files cannot hold, if anything."""
    if not has_csv_form(state):
        return NO_CSV_FORM
    if cost_text(state.case.f).startswith(UNWRITTEN):
        return "Of a Python function f, only the name is saved."
    return ""


def saved_tours(file: TextFile) -> SavedTours | None:
    """None for a file that holds one tour, and does not say whose it is."""
    header = tour_header(file)
    if header is None or _YOURS not in header.columns:
        return None
    rows = CsvRows(file, header, ["city"]).rows()
    return SavedTours(
        yours=tour_in_column(file, header, _YOURS),
        solvers=tour_in_column(file, header, "city"),
        is_free=any(row.get(_FREE, "").lower() == "yes" for _, row in rows),
    )
