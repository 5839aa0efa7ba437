"""Tours: written as CSV, and read from CSV or as LKH, Concorde and linkern write them."""

from collections.abc import Mapping, Sequence
from functools import partial

from ..model.checks import Order, permutation
from ..model.instances import Instance, require_any
from .kinds import TOUR_FORMS, counted_tour, keywords, other_format
from .saving import save_bytes
from .sections import Sections
from .table import CsvRows, Header, find_header, rows_bytes
from .text import FileFormatError, FilePath, TextFile, load_text, quoted, readable, warning_of
from .tsplib_files import file_numbering


def write_tour(instance: Instance, order: Order, path: FilePath, overwrite: bool = False) -> None:
    """Save a tour as CSV: one row a city, with its number and name, the start first.

    Args:
        instance: the map, which gives the names.
        order: every city once, counted from 0.
        path: the file to write, in a folder that exists.
        overwrite: whether a file of that name may be replaced.

    Raises:
        ValueError: `order` is no tour of `instance`.
        FileExistsError: the file exists, and `overwrite` is False.
        OSError: the file cannot be written. An old one stays as it was.

    >>> import tempfile, wtsp_kit as wk
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_tour(wk.example("lane"), [0, 3, 1, 2], f"{folder}/tour.csv")
    ...     read_tour(f"{folder}/tour.csv")
    [0, 3, 1, 2]
    """
    save_bytes(path, tour_bytes(instance, order), overwrite)


def tour_bytes(
    instance: Instance, order: Order, further: Mapping[str, Sequence[object]] | None = None
) -> bytes:
    """`further` has more columns, by name, which `read_tour` passes over."""
    require_any(instance, "write_tour")
    cities = permutation(order, instance.n).tolist()
    names = [instance.names[city] if instance.names else "" for city in cities]
    columns = {"city": cities, "name": names, **(further or {})}
    return readable(rows_bytes(columns, zip(*columns.values(), strict=True)), parse_tour)


def read_tour(
    path: FilePath, encoding: str | None = None, *, instance: Instance | None = None
) -> list[int]:
    """Read a tour that `write_tour`, the workbench, LKH, Concorde or linkern wrote.

    Args:
        path: the file, whatever it is called.
        encoding: the file's encoding, such as "cp1250". By default it is detected.
        instance: the tour's map. With it the size is checked, the numbers follow a depot that
            became city 0, and a warning says if another program's cycle begins elsewhere.

    Returns:
        The cities in the file's order, counted from 0, without the way home.

    Raises:
        FileFormatError: a ValueError with the line and the cause.
        ValueError: the tour has another number of cities than `instance`.
        OSError: the file cannot be opened.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "best.tour")
    ...     _ = path.write_text("TOUR_SECTION\\n1 3 2 -1\\n")
    ...     read_tour(path)
    [0, 2, 1]
    """
    return warning_of(partial(_parse_with_notes, instance), load_text(path, encoding))


def _parse_with_notes(instance: Instance | None, file: TextFile, notes: list[Warning]) -> list[int]:
    order = parse_tour(file, instance)
    if instance is not None and order[0] != 0 and tour_header(file) is None:
        doubt = f"the cycle begins at city {order[0]}, not at city 0, and its cost depends on that"
        notes.append(file.warning(1, doubt))
    return order


def tour_header(file: TextFile) -> Header | None:
    """The header of a tour in CSV. Only this form states a start: the others hold a cycle."""
    return None if "TOUR" in keywords(file) else find_header(file, {"city"})


def parse_tour(file: TextFile, instance: Instance | None = None) -> list[int]:
    header = tour_header(file)
    order = tour_in_column(file, header, "city") if header else _other_programs_tour(file)
    if instance is None:
        return order
    if len(order) != instance.n:
        raise ValueError(
            f"{file.name} visits {len(order):,} cities, but the map has {instance.n:,}"
        )
    if header:
        return order
    cities = file_numbering(instance)
    return [cities[number] for number in order]


def _other_programs_tour(file: TextFile) -> list[int]:
    if error := other_format(file, "tour"):
        raise error if TOUR_FORMS in str(error) else FileFormatError(f"{error}. {TOUR_FORMS}")
    if keywords(file):
        return Sections(file).tour()
    if cities := counted_tour(file):
        return cities.tour(None)
    first_line = file.text.lstrip().partition("\n")[0]
    raise file.error(
        1, f"found no tour in this file, which begins {quoted(first_line)}. {TOUR_FORMS}"
    )


def tour_in_column(file: TextFile, header: Header, column: str) -> list[int]:
    sheet = CsvRows(file, header, [column])
    lines = []
    cities = []
    for line, row in sheet.rows():
        lines.append(line)
        cities.append(sheet.numbers.read(row[column], line, "city"))
    if len(cities) > 1 and cities[0] == cities[-1]:
        cities.pop()  # the way home
    seen = set()
    for line, city in zip(lines, cities, strict=False):
        if city % 1 or city >= len(cities) or city in seen:
            cause = f"a CSV tour counts from 0, and has each city up to {len(cities) - 1} once"
            raise file.error(line, f"{column} {city:g} does not fit; {cause}")
        seen.add(city)
    return [int(city) for city in cities]
