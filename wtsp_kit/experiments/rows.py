"""What all experiments share: timing, summaries and saving. A row is a dict from column to value."""

import time
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..files.saving import save_bytes
from ..files.table import rows_bytes
from ..files.text import FilePath

Row = dict[str, Any]


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The shortest of a few runs, which is the one least disturbed by other processes."""
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return min(times)


def summarise(values: Sequence[float]) -> Row:
    return {
        "mean": float(np.mean(values)),
        "median": float(np.median(values)),
        "min": float(np.min(values)),
        "max": float(np.max(values)),
    }


def medians_by_size(rows: list[Row], column: str) -> dict[int, float]:
    sizes = sorted({row["n"] for row in rows})
    return {n: float(np.median([row[column] for row in rows if row["n"] == n])) for n in sizes}


def fitted_slope(rows: list[Row], column: str, fit_from: int = 0) -> float:
    """The exponent p of the best fit column ≈ c·nᵖ, on log scales.

    Args:
        rows: measurements, with the size under "n". Of several with one size, the median counts.
        column: the measure to fit, such as a solver's seconds.
        fit_from: leave out the sizes below this, where fixed work hides the slope.

    >>> round(fitted_slope([{"n": 10, "steps": 300}, {"n": 20, "steps": 1200}], "steps"), 6)
    2.0
    """
    medians = medians_by_size([row for row in rows if row["n"] >= fit_from], column)
    if len(medians) < 2:
        raise ValueError("a slope needs rows of at least two sizes n")
    slope, _ = np.polyfit(np.log(list(medians)), np.log(list(medians.values())), deg=1)
    return float(slope)


def save_rows(rows: list[Row], path: FilePath, overwrite: bool = False) -> None:
    """Save an experiment's rows as CSV, in which no text can run as a spreadsheet's formula.

    Args:
        rows: dicts. Every key of any of them becomes a column.
        path: the file to write.
        overwrite: replace the file if it exists.

    Example::

        save_rows(growth_rows(), "growth.csv")
    """
    save_bytes(path, table_bytes(rows), overwrite)


def table_bytes(rows: list[Row], columns: Sequence[str] = ()) -> bytes:
    """CSV with the given `columns`; or else with all that the rows have, and "error" last."""
    if not columns:
        found = dict.fromkeys(column for row in rows for column in row)
        columns = sorted(found, key=lambda column: column == "error")
    return rows_bytes(columns, ([row.get(column) for column in columns] for row in rows))
