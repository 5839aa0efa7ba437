"""Instances: written as CSV, and read from CSV or CVRPLIB."""

import re
from typing import Any

from ..model.instances import ROUNDINGS, Instance, PathInstance, PlaneInstance, StarInstance
from . import table
from .kinds import file_kind, keywords, other_format
from .saving import save_bytes
from .table import DEGREES, PLACES, WEIGHTS, CsvRows, Header, find_header, no_header
from .text import FilePath, TextFile, is_number, load_text, quoted, readable, warning_of
from .tsplib_files import parse_vrp

COLUMNS: dict[type, list[str]] = {
    PathInstance: ["x"],
    PlaneInstance: ["x", "y"],
    StarInstance: ["radius"],
}
_EXPECTED = "'x, weight', 'x, y, weight' or 'radius, weight'"
_PROJECT = "latitude and longitude are degrees; project them to x and y, in kilometres for example"
# The groups tell the units apart, however they are spelt.
_LENGTH = re.compile(r"\b(?:([kcm]?)(?:ilo|enti|illi)?m(?:eter|etre)?|(mi)(?:le)?|(f)(?:ee)?t)s?\b")
_TOTAL = re.compile(r"(?i)((grand |sub-?)?totals?|totale|sum(me|a)?|gesamt|mean|average)\W*")


class EncodingGuessWarning(UserWarning):
    """Names were read in a code page that the file does not state."""


def read_instance(path: FilePath, encoding: str | None = None) -> Instance:
    """Read a line, a plane, a star or a table of distances. docs/file-formats.md has the forms.

    Args:
        path: a CSV file with the columns `x, weight`, `x, y, weight` or `radius, weight`, whose
            first row is city 0; or a CVRPLIB file, whose depot becomes city 0.
        encoding: the file's encoding, such as "cp1250". By default it is detected.

    Returns:
        A PathInstance, PlaneInstance, StarInstance or MatrixInstance. A warning names whatever
        was guessed, renumbered or passed over.

    Raises:
        FileFormatError: a ValueError with the line and the cause.
        OSError: the file cannot be opened.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "road.csv")
    ...     _ = path.write_text("x;weight\\n0;0\\n2,5;4\\n")
    ...     read_instance(path).positions.tolist()
    [0.0, 2.5]
    """
    return warning_of(parse_instance, load_text(path, encoding))


def parse_instance(file: TextFile, notes: list[Warning] | None = None) -> Instance:
    """Whatever the user should know about the reading is added to `notes`."""
    notes = [] if notes is None else notes
    kind = file_kind(file)
    if kind == "instance" and keywords(file) - {"KNAPSACK"}:
        return parse_vrp(file, notes)
    if kind != "instance" or not (header := find_header(file, WEIGHTS, PLACES)):
        raise _why_not(file)
    return _parse_csv(file, header, notes)


def _parse_csv(file: TextFile, header: Header, notes: list[Warning]) -> Instance:
    axes: list[str] = [column for column in ("x", "y", "radius") if column in header.columns]
    weight = "weight" if "weight" in header.columns else "demand"
    sheet = CsvRows(file, header, [*axes, weight])
    _check_axes(file, header, axes, notes)
    places = []
    weights = []
    names = []
    roundings: set[str | None] = set()
    for line, row in sheet.rows():
        places.append([sheet.numbers.read(row[c], line, c, signed=c != "radius") for c in axes])
        weights.append(sheet.numbers.read(row[weight], line, weight))
        city = row.get("city", "")
        names.append(table.unescaped(row.get("name", "" if is_number(city) else city)))
        if "y" in axes:
            roundings.add(row.get("rounding", "").lower() or None)
        if len(roundings) > 1 or not roundings <= set(ROUNDINGS):
            raise file.error(line, "the rounding must be 'ceil', 'nearest' or empty in all rows")
        if axes == ["radius"] and places[0] != [0]:
            raise file.error(line, "the first row of a star is its centre, so its radius must be 0")
        for total in filter(_TOTAL.fullmatch, row.values()):
            doubt = f"{quoted(total)} is read as a city; if it sums up the others, delete the row"
            notes.append(file.warning(line, doubt))
    if file.guessed and (unsure := next((name for name in names if not name.isascii()), None)):
        doubt = f"{file.name} is not UTF-8, so its names were read as {file.guessed}"
        advice = f"if {quoted(unsure)} looks wrong, save the file as UTF-8 or pass encoding="
        notes.append(EncodingGuessWarning(f"{doubt}; {advice}"))
    if "y" in axes:
        return PlaneInstance(places, weights, names, roundings.pop())
    line_or_star = PathInstance if axes == ["x"] else StarInstance
    return line_or_star([x for (x,) in places], weights, names)


def _check_axes(file: TextFile, header: Header, axes: list[str], notes: list[Warning]) -> None:
    if axes not in COLUMNS.values():
        cause = f"the columns {', '.join(axes)} are ambiguous; expected {_EXPECTED}"
        raise file.error(header.line, cause)
    units = [header.units[axis] for axis in axes]
    if {*re.findall("[a-z]+|°", " ".join(units))} & {*DEGREES, "°", "deg", "degree", "degrees"}:
        raise file.error(header.line, _PROJECT)
    if len({length.groups() for length in map(_LENGTH.search, units) if length}) > 1:
        cause = f"x is in {quoted(units[0])} but y in {quoted(units[1])}; use one unit"
        raise file.error(header.line, cause)
    further = "z" if "y" in axes else "y|z|north(ing)?|lat(itude)?"
    for column in header.columns:
        if re.search(f"(?<![a-z])({further})(coord|pos|val|(?![a-z]))", column):
            doubt = f"the column {quoted(column)} looks like an axis, but only x and y are read"
            notes.append(file.warning(header.line, doubt))


def _why_not(file: TextFile) -> ValueError:
    """The error for a file that is neither CVRPLIB nor a table with the right columns."""
    header = find_header(file, PLACES | WEIGHTS | DEGREES | {"city"})
    is_sheet = header and not keywords(file) and set(header.columns) - {"city", "name"}
    if not (header and is_sheet and file_kind(file) != "solution"):
        return other_format(file, "instance") or no_header(file, _EXPECTED)
    if DEGREES & {*header.columns} and not PLACES & {*header.columns}:
        return file.error(header.line, _PROJECT)
    missing = "'weight'" if PLACES & {*header.columns} else "'x' (or 'radius')"
    cause = f"the column {missing} is missing from {quoted(', '.join(header.columns))}"
    return file.error(header.line, f"{cause}; expected {_EXPECTED}")


def write_instance(instance: Instance, path: FilePath, overwrite: bool = False) -> None:
    """Save an instance as CSV, so that `read_instance` gives an equal one back.

    Args:
        instance: a line, a plane or a star.
        path: the file to write, in a folder that exists.
        overwrite: whether a file of that name may be replaced.

    Raises:
        ValueError: the instance is a MatrixInstance, which has no CSV form, or is over a limit.
        FileExistsError: the file exists, and `overwrite` is False.
        OSError: the file cannot be written. An old one stays as it was.

    >>> import tempfile
    >>> road = PathInstance([0, 2.5], [0, 4])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_instance(road, f"{folder}/road.csv")
    ...     read_instance(f"{folder}/road.csv") == road
    True
    """
    save_bytes(path, instance_bytes(instance), overwrite)


def instance_bytes(instance: Instance, once: tuple[str, str] | None = None) -> bytes:
    """`once` is the name of a further column, and the one value in it."""
    if type(instance) not in COLUMNS:
        raise ValueError(f"CSV holds a line, a plane or a star, not a {type(instance).__name__}")
    coordinates = instance.places.reshape(instance.n, -1).T.tolist()
    columns: dict[str, Any] = dict(zip(COLUMNS[type(instance)], coordinates, strict=True))
    columns["weight"] = instance.weights.tolist()
    if instance.names:
        columns["name"] = instance.names
    if isinstance(instance, PlaneInstance) and instance.rounding:
        columns["rounding"] = [instance.rounding] * instance.n
    if once:
        name, value = once
        columns[name] = [value] + [""] * (instance.n - 1)
    return readable(table.rows_bytes(columns, zip(*columns.values(), strict=True)), parse_instance)
