"""Read and write `.ttp` files, in which cities and items count from 1."""

from typing import Any

import numpy as np

from ..model.checks import Floats
from ..model.instances import require
from ..thief.problem import ThiefProblem
from .kinds import keywords, other_format
from .saving import save_bytes
from .sections import EDGE_TYPES, Sections
from .text import PADDING, FilePath, TextFile, load_text, number_text, readable, warning_of

_TEXTS = {"PROBLEM NAME": "name", "KNAPSACK DATA TYPE": "knapsack_type"}
_NUMBERS = {
    "CAPACITY OF KNAPSACK": "capacity",
    "MIN SPEED": "v_min",
    "MAX SPEED": "v_max",
    "RENTING RATIO": "rent",
}


def read_ttp(path: FilePath, encoding: str | None = None) -> ThiefProblem:
    """Read a Traveling Thief problem. Its first city and its first item become number 0.

    Args:
        path: a `.ttp` file, as in the public benchmarks.
        encoding: the file's encoding, such as "cp1250". By default it is detected.

    Returns:
        The ThiefProblem. A warning names any setting that was passed over and may matter.

    Raises:
        FileFormatError: a ValueError with the line and the cause.
        OSError: the file cannot be opened.

    >>> from wtsp_kit.files.bundled import course_root
    >>> problem = read_ttp(course_root() / "data" / "generated51_n250_uncorr_05.ttp")
    >>> problem.n, problem.n_items
    (51, 250)
    """
    return warning_of(parse_ttp, load_text(path, encoding))


def parse_ttp(file: TextFile, notes: list[Warning] | None = None) -> ThiefProblem:
    if not keywords(file) & {"ITEMS", "KNAPSACK"}:
        cause = "not a TTP file: expected a header such as 'DIMENSION: 51' and an ITEMS SECTION"
        raise other_format(file, "problem") or file.error(1, cause)
    notes = [] if notes is None else notes
    sections = Sections(file)
    for key in ("DIMENSION", "NUMBER OF ITEMS"):  # without these, lost rows would go unseen
        sections.require(key)
    given: dict[str, Any] = {field: _text(sections, key) for key, field in _TEXTS.items()}
    for key, field in _NUMBERS.items():
        given[field] = sections.number(key, positive=field in ("capacity", "v_max"))
    if given["v_min"] > given["v_max"]:
        raise sections["MIN SPEED"].error("MIN SPEED is above MAX SPEED")
    plane = sections.plane(notes, extra=True)
    items = sections.table("ITEMS SECTION", "item number", "profit", "weight", "city", extra=True)
    sections.finish(notes)
    profits, weights, homes = items.values.T
    homeless = np.flatnonzero(~np.isin(homes, plane.numbers))
    if homeless.size:
        item = homeless[0]
        cause = f"cities run from {plane.numbers[0]:g} to {plane.numbers[-1]:g}"
        raise file.error(items.lines[item], f"the item lies at city {homes[item]:g}, but {cause}")
    cities = np.searchsorted(plane.numbers, homes)
    return ThiefProblem(plane.points, profits, weights, cities, rounding=plane.rounding, **given)


def _text(sections: Sections, key: str) -> str:
    text = sections[key].text if key in sections.parts else ""
    if text.startswith(": \t") and "\t" not in text[3:]:
        return text[3:]  # as write_ttp lays it out, so any quotes belong to the name
    return text.lstrip(PADDING).removeprefix(":").strip(PADDING)


def write_ttp(problem: ThiefProblem, path: FilePath, overwrite: bool = False) -> None:
    """Save a Traveling Thief problem, so that `read_ttp` gives an equal one back.

    Args:
        problem: the ThiefProblem. The file counts its cities and items from 1.
        path: the file to write, in a folder that exists.
        overwrite: whether a file of that name may be replaced.

    Raises:
        ValueError: `read_ttp` would refuse the file, as for a number that is too large.
        FileExistsError: the file exists, and `overwrite` is False.
        OSError: the file cannot be written. An old one stays as it was.

    >>> import tempfile
    >>> problem = ThiefProblem([(0, 0), (3, 4)], [50], [5], [1], capacity=9, rent=2)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_ttp(problem, f"{folder}/tiny.ttp")
    ...     read_ttp(f"{folder}/tiny.ttp") == problem
    True
    """
    save_bytes(path, ttp_bytes(problem), overwrite)


def ttp_bytes(problem: ThiefProblem) -> bytes:
    require(problem, ThiefProblem, "write_ttp")
    edges = next(name for name, rounding in EDGE_TYPES.items() if rounding == problem.rounding)
    items = np.column_stack([problem.profits, problem.item_weights, problem.item_cities + 1])
    lines = [
        *(f"{key}: \t{getattr(problem, field)}" for key, field in _TEXTS.items()),
        f"DIMENSION:\t{problem.n}",
        f"NUMBER OF ITEMS: \t{problem.n_items}",
        *(f"{key}: \t{number_text(getattr(problem, field))}" for key, field in _NUMBERS.items()),
        f"EDGE_WEIGHT_TYPE:\t{edges}",
        "NODE_COORD_SECTION\t(INDEX, X, Y):",
        *_numbered(problem.points),
        "ITEMS SECTION\t(INDEX, PROFIT, WEIGHT, ASSIGNED NODE NUMBER):",
        *_numbered(items),
    ]
    return readable("".join(line + "\n" for line in lines).encode(), parse_ttp)


def _numbered(rows: Floats) -> list[str]:
    return ["\t".join(map(number_text, [k, *row])) for k, row in enumerate(rows.tolist(), 1)]
