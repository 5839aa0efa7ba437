"""A class's names: a list with one on each line, or a table as a spreadsheet saves it."""

import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from .table import CsvRows, Header, find_header, no_header, unescaped
from .text import FilePath, TextFile, load_text

_WHOLE_NAMES = ("name", "full name", "student name", "student")
_FIRST_NAMES = ("first name", "firstname", "given name", "forename")
_LAST_NAMES = ("last name", "lastname", "family name", "surname")
_IDS = ("id", "student id", "id number", "student number", "email", "e-mail", "email address")
_QUOTED = re.compile(r'"((?:[^"]|"")*)"')


class Student(NamedTuple):
    name: str
    id: str = ""  # whatever the roster has to tell two of one name apart


def read_roster(path: FilePath) -> list[Student]:
    """The students of a roster, in its order. docs/practice.md has the forms."""
    file = load_text(path)
    header = find_header(file, {*_WHOLE_NAMES, *_FIRST_NAMES, *_LAST_NAMES})
    if header:
        return _from_table(file, header)
    lines = [line.strip() for line in file.text.splitlines() if line.strip()]
    # In a plain list a comma belongs to a name, as in "Lovelace, Ada".
    delimiters = "[,;\t]" if Path(path).suffix.lower() == ".csv" else "[;\t]"
    if any(re.search(delimiters, _QUOTED.sub("", line)) for line in lines):
        raise no_header(file, "'name', or 'first name' and 'last name'")
    return [Student(_tidied(_unquoted(line))) for line in lines]


def _from_table(file: TextFile, header: Header) -> list[Student]:
    students = []
    for line, cells in CsvRows(file, header, numeric=[], things="students").rows():
        first = _cell(cells, _FIRST_NAMES)
        last = _cell(cells, _LAST_NAMES)
        whole = _cell(cells, _WHOLE_NAMES)
        # Beside a first name, a column "name" holds either the last name or both.
        name = whole if whole and first in whole and last in whole else f"{first} {last or whole}"
        if not name.strip():
            raise file.error(line, "this row has no name")
        students.append(Student(_tidied(name), _cell(cells, _IDS)))
    return students


def _cell(cells: dict[str, str], columns: Iterable[str]) -> str:
    """The first of these columns that is filled."""
    return next((unescaped(cells[column]) for column in columns if cells.get(column)), "")


def _unquoted(line: str) -> str:
    quoted = _QUOTED.fullmatch(line)
    return quoted[1].replace('""', '"') if quoted else line


def _tidied(name: str) -> str:
    """One spelling, since a name chooses its problems."""
    return unicodedata.normalize("NFC", " ".join(name.split()))
