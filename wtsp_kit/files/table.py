"""Tables with a header row, as spreadsheets, pandas and numpy write them."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Set
from dataclasses import dataclass
from itertools import islice, pairwise, product
from typing import Any

from ..model.checks import MOST_CITIES
from .text import FileFormatError, NumberReader, TextFile, is_number, number_text, quoted

PLACES = frozenset({"x", "y", "radius"})
WEIGHTS = frozenset({"weight", "demand"})
DEGREES = frozenset({"lat", "latitude", "lon", "long", "lng", "longitude"})
KNOWN = PLACES | {"weight", "name", "rounding", "city"}
MOST_TITLE_LINES = 1_000

_DELIMITERS = ",;\t|"
_LONGEST_HEADER = 100_000
# A line, or several if a cell in quotes is wrapped.
_RECORD = re.compile(r'(?:(?<![^,;\t|\n])"[^"]{0,200}"(?![^,;\t|\n])|[^"\n]++|")++')
_UNIT = re.compile(r"\s{0,9}[(\[]([^()\[\]]*)[)\]]")
# A spreadsheet would run these as formulas. Text that only looks escaped is escaped too.
_NEEDS_ESCAPE = re.compile(r"'*[=+\-@\t\r]")


@dataclass(frozen=True)
class Header:
    """`delimiter` is that of the rows below; a space stands for any white space."""

    line: int
    delimiter: str
    columns: list[str]
    units: dict[str, str]
    first_row: list[str]


def find_header(file: TextFile, *needed: Set[str]) -> Header | None:
    """The first line that names a column of each set in `needed`; if possible, one above numbers."""
    filled = (match for match in _RECORD.finditer(file.text) if match[0].strip())
    top = [(m.end(), m[0][:_LONGEST_HEADER]) for m in islice(filled, MOST_TITLE_LINES + 2)]
    pairs = islice(pairwise([*top, (0, "")]), MOST_TITLE_LINES + 1)
    worded = [(end, text, row) for (end, text), (_, row) in pairs if re.search("[A-Za-z]", text)]
    bare = None
    for delimiters in (_DELIMITERS, " "):
        for (end, text, below), delimiter in product(worded, delimiters):
            columns, units = _column_names(text, delimiter)
            if not all(names & set(columns) for names in needed):
                continue
            fitting = _row_delimiter(below, len(columns), delimiter)
            if delimiter == " " and (not fitting or ":" in text):
                continue  # words with spaces between are a title, unless a row fits below them
            # numpy.savetxt writes its header as a comment, whatever divides the rows.
            free = delimiter == " " or (text.lstrip().startswith("#") and delimiter not in below)
            used = fitting if free and fitting else delimiter
            header = Header(file.line_at(end), used, columns, units, _split(below.strip(), used))
            if any(map(is_number, header.first_row)):
                return header
            bare = bare or header
    return bare


def no_header(file: TextFile, expected: str) -> FileFormatError:
    first = file.text.lstrip().partition("\n")[0]
    long = file.last_line > MOST_TITLE_LINES + 1
    where = f" under a title of at most {MOST_TITLE_LINES:,} lines" if long else ""
    cause = f"found no header with the columns {expected}{where}; the file begins {quoted(first)}"
    return file.error(file.line_at(file.text.index(first)), cause)


def _row_delimiter(row: str, width: int, likely: str) -> str | None:
    for delimiter in likely + _DELIMITERS + " ":
        cells = _split(row.strip(), delimiter)
        if len(cells) == width and any(map(is_number, cells)):
            return delimiter
    return None


def _split(line: str, delimiter: str) -> list[str]:
    try:
        lines = [_tidied(line, delimiter)]
        return next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return []


def _column_names(line: str, delimiter: str) -> tuple[list[str], dict[str, str]]:
    """In lower case; and apart from them their units, which follow in brackets or on a new line."""
    if delimiter == " ":  # a unit joins its name
        line = _UNIT.sub(lambda unit: "(" + unit[1].replace(" ", "_"), line).strip().lstrip("#")
    names = []
    units = {}
    for cell in _split(line, delimiter):
        title, *unit = re.split(r"[(\[\n]", cell.lower().strip(), maxsplit=1)
        name = title.strip().lstrip("# ")
        names.append(name)
        units[name] = "".join(unit).strip("()[] ")
    return names, units


def _tidied(line: str, delimiter: str) -> str:
    if delimiter == " ":
        return " ".join(line.split())
    # Spaces after a closing quote are harmless, but strict mode would refuse them.
    if '" ' not in line and '"\xa0' not in line:
        return line
    return re.sub(f'(?<=[^"])"[ \xa0]+(?=[{delimiter}\n]|$)', '"', line)


class CsvRows:
    """The rows under a header. The columns `numeric` are those that must hold numbers.

    Messages call the rows `things`.
    """

    def __init__(
        self, file: TextFile, header: Header, numeric: list[str], things: str = "cities"
    ) -> None:
        self.things = things
        self.file = file
        self.header = header
        self.numeric = [header.columns.index(column) for column in numeric]
        self.numbers = NumberReader(file, "," if header.delimiter == ";" else ".")
        for column in sorted(KNOWN):
            if header.columns.count(column) > 1:
                raise file.error(header.line, f"the column {column!r} appears twice")

    def rows(self) -> Iterator[tuple[int, dict[str, str]]]:
        """Each row's line, and its cells by the name of their column."""
        columns = self.header.columns
        count = 0
        shifted = True  # so far, every row would also fit one column further right
        width = max(k for k, column in enumerate(columns) if column) + 1
        least = width - 1 if columns[width - 1] == "name" else width
        for line, cells in self._cells():
            if len(cells) < least:
                cause = f"{len(cells)} values under {width} columns; is the row cut short?"
                raise self.file.error(line, cause)
            if any(cells[len(columns) :]):
                raise self.file.error(
                    line,
                    f"{len(cells)} values under {len(columns)} columns; give every column a name, "
                    f"and put quotes around a value that holds a {self.header.delimiter!r}",
                )
            count += 1
            if count > MOST_CITIES:
                raise self.file.error(line, f"more {self.things} than the limit of {MOST_CITIES:,}")
            is_longer = len(cells) > len(columns)
            shifted = shifted and is_longer and all(is_number(cells[k + 1]) for k in self.numeric)
            yield line, dict(zip(columns, cells, strict=False))
        if not count:
            raise self.file.error(self.header.line, f"no {self.things} follow the header")
        if shifted:
            raise self.file.error(
                self.header.line,
                "every row has one value more than the header, so the first column may be an "
                "index without a name; name it, or remove the mark that ends each row",
            )
        self.numbers.finish()

    def _cells(self) -> Iterator[tuple[int, list[str]]]:
        line = self.header.line
        delimiter = self.header.delimiter
        below = islice(io.StringIO(self.file.text), line, None)
        lines = (_tidied(text, delimiter) for text in below)
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            for row in reader:
                line = self.header.line + reader.line_num
                cells = [cell.strip() for cell in row]
                if any(cells) and not _is_comment(cells):
                    yield line, cells
        except csv.Error as error:
            cause = f"a quote is not closed, or a value is too long ({error})"
            raise self.file.error(line + 1, cause) from None


def _is_comment(cells: list[str]) -> bool:
    return cells[0].startswith("# ") and not any(map(is_number, cells))


def rows_bytes(header: Iterable[str], rows: Iterable[Iterable[Any]]) -> bytes:
    """CSV in which no text can run as a spreadsheet formula."""
    text = io.StringIO()
    csv.writer(text).writerows(map(_cell, row) for row in (header, *rows))
    # Without the mark, Excel garbles accents. A file's name may be no valid Unicode.
    encoding = "utf-8" if text.getvalue().isascii() else "utf-8-sig"
    return text.getvalue().encode(encoding, errors="backslashreplace")


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        return "'" + value if _NEEDS_ESCAPE.match(value) else value
    return number_text(value) if isinstance(value, float) else value


def unescaped(cell: str) -> str:
    """The text that `rows_bytes` was given."""
    return cell.removeprefix("'") if _NEEDS_ESCAPE.match(cell) else cell
