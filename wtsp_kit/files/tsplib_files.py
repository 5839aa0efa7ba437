"""CVRPLIB instances, whose demands become weights."""

import re
from array import array

import numpy as np

from ..model.checks import MOST_MATRIX_CITIES, Floats
from ..model.instances import Instance, MatrixInstance, PlaneInstance
from .kinds import NO_WEIGHTS
from .sections import EDGE_TYPES, Sections
from .text import PADDING, TextFile, quoted

# The upper triangle by columns lists the same numbers as the lower one by rows.
_LOWER = ("LOWER_ROW", "UPPER_COL", "LOWER_DIAG_ROW", "UPPER_DIAG_COL")
_UPPER = ("UPPER_ROW", "LOWER_COL", "UPPER_DIAG_ROW", "LOWER_DIAG_COL")
_NEVER_WEIGHTS = re.compile("NODE_COORD|EDGE_|DEPOT|DISPLAY|FIXED_EDGES|TOUR")


def parse_vrp(file: TextFile, notes: list[Warning]) -> Instance:
    sections = Sections(file)
    _require_demands(sections)
    demands = sections.table("DEMAND_SECTION", "city number", "demand")
    numbers = demands.numbers
    weights = demands.values.ravel()
    n = len(weights)
    depot = _depot(sections, numbers)
    names = None
    order = [depot, *range(depot), *range(depot + 1, n)]
    if depot:
        names = [f"{number:.0f}" for number in numbers[order]]
        note = f"the depot, number {names[0]}, is now city 0, and cities are named by their numbers"
        notes.append(sections["DEPOT_SECTION"].warning(f"{note}; give read_tour this instance"))
    instance: Instance
    if sections.choice("EDGE_WEIGHT_TYPE", *EDGE_TYPES, "EXPLICIT") == "EXPLICIT":
        distances = _matrix(sections, n)[np.ix_(order, order)]
        try:
            instance = MatrixInstance(distances, weights[order], names)
        except ValueError as error:
            raise sections["EDGE_WEIGHT_SECTION"].error(f"counting from 0, {error}") from None
    else:
        plane = sections.plane(notes)
        if not np.array_equal(plane.numbers, numbers):
            raise sections["DEMAND_SECTION"].error("these are not the cities of NODE_COORD_SECTION")
        instance = PlaneInstance(plane.points[order], weights[order], names, plane.rounding)
    sections.finish(notes)
    return instance


def _require_demands(sections: Sections) -> None:
    if "DEMAND_SECTION" in sections.parts:
        return
    others = [k for k in sections.parts if k.endswith("SECTION") and not _NEVER_WEIGHTS.match(k)]
    if others:
        cause = f"weights are read from a DEMAND_SECTION, not from a {' or a '.join(others[:5])}"
        raise sections[others[0]].error(cause)
    if "CAPACITY" not in sections.parts:
        raise sections.file.error(1, NO_WEIGHTS)
    sections.require("DEMAND_SECTION")


def file_numbering(instance: Instance) -> list[int]:
    """The instance's cities as its file listed them, before `parse_vrp` put the depot first."""
    names = instance.names or ()
    if names and all(re.fullmatch("[0-9]{1,9}", name) for name in names):
        depot, *others = map(int, names)
        first = min([depot, *others])
        if others == [number for number in range(first, first + len(names)) if number != depot]:
            return np.argsort([depot, *others]).tolist()
    return list(range(instance.n))


def _depot(sections: Sections, numbers: Floats) -> int:
    if "DEPOT_SECTION" not in sections.parts:
        return 0
    text = re.sub(r"[-−]1\b", "", sections["DEPOT_SECTION"].text).strip(PADDING)
    if not (re.fullmatch("[0-9]{1,9}", text) and int(text) in numbers):
        cause = f"expected one depot from {numbers[0]:g} to {numbers[-1]:g}, where the tour starts"
        raise sections["DEPOT_SECTION"].error(f"{cause}, got {quoted(text)}")
    return int(int(text) - numbers[0])


def _matrix(sections: Sections, n: int) -> Floats:
    section = "EDGE_WEIGHT_SECTION"
    layout = sections.choice("EDGE_WEIGHT_FORMAT", "FULL_MATRIX", *_LOWER, *_UPPER)
    if n > MOST_MATRIX_CITIES:
        raise sections[section].error(f"a matrix is limited to {MOST_MATRIX_CITIES:,} cities")
    given = _given_entries(layout, n)
    values = array("d")
    for line, text in sections.rows(section):
        cells = (cell[0].strip(",") for cell in re.finditer(r'[^\s;"]+', text))
        values.extend(sections.numbers.read(cell, line, "distance", True) for cell in cells if cell)
    if len(values) != given.sum():
        cause = f"{len(values):,} distances, but a {layout} of {n} cities has {given.sum():,}"
        raise sections[section].error(cause)
    distances = np.zeros((n, n))
    distances[given] = values
    np.fill_diagonal(distances, 0)  # many files bar a city's way to itself with a large number
    return np.where(given, distances, distances.T) * sections.scale


def _given_entries(layout: str, n: int) -> np.ndarray:
    """True where the file lists a distance, reading row by row."""
    if layout == "FULL_MATRIX":
        return np.ones((n, n), dtype=bool)
    lower = np.tri(n, k=0 if "DIAG" in layout else -1, dtype=bool)
    return lower.T if layout in _UPPER else lower
