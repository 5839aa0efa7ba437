"""Text files as people save them: the one place that decodes input and reads its numbers."""

import codecs
import json
import os
import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from ..model.checks import LARGEST_VALUE
from .code_pages import guess_code_page

MOST_BYTES = 100_000_000

# What a spreadsheet may put around a value, and a pattern for it at the start of a line.
PADDING = ' \t\n\xa0;,"'
LINE_START = r'^[ \t\xa0;,"]{0,200}+'
_MOST_CELLS = 5  # the rest of a row is never looked at

FilePath = str | os.PathLike[str]
Parsed = TypeVar("Parsed")

_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)
_NUMBER = re.compile(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


class FileFormatError(ValueError):
    """A file that is refused. The message names the file, the line and the cause."""


@dataclass(frozen=True)
class TextFile:
    """Decoded text with every line end as "\\n". `guessed` names the code page, if one was guessed."""

    name: str
    text: str
    guessed: str | None = None

    def error(self, line: int, cause: str) -> FileFormatError:
        return FileFormatError(f"{self.name}, line {line}: {cause}")

    def warning(self, line: int, doubt: str) -> UserWarning:
        return UserWarning(*self.error(line, doubt).args)

    def line_at(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1

    @property
    def last_line(self) -> int:
        return self.line_at(len(self.text.rstrip()))


def quoted(text: str) -> str:
    """A piece of a user's file, short enough for a message."""
    return repr(text if len(text) <= 40 else text[:40] + "…")


def load_text(path: FilePath, encoding: str | None = None) -> TextFile:
    with Path(path).open("rb") as file:
        return decode(file.read(MOST_BYTES + 1), Path(path).name, encoding)


def warning_of(parse: Callable[[TextFile, list[Warning]], Parsed], file: TextFile) -> Parsed:
    """What `parse` reads, with its notes issued as warnings to the reader's caller."""
    notes: list[Warning] = []
    parsed = parse(file, notes)
    for note in notes:
        warnings.warn(note, stacklevel=3)
    return parsed


def decode(data: bytes, name: str, encoding: str | None = None) -> TextFile:
    if len(data) > MOST_BYTES:
        raise FileFormatError(f"{name}: the file is over the limit of {MOST_BYTES // 10**6} MB")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b")):
        raise FileFormatError(f"{name}: this is a workbook or archive; save it as CSV or unpack it")
    marked = encoding or _marked_encoding(data)
    guessed = None
    try:
        text = data.decode(marked or "utf-8")
    except LookupError:
        raise FileFormatError(f"{name}: unknown encoding {encoding!r}") from None
    except UnicodeError as error:
        if marked:
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            cause = f"not valid {marked} text; the file may be damaged or cut short"
            raise FileFormatError(f"{name}, line {line}: {cause}") from None
        guessed = guess_code_page(data)
        text = data.decode(guessed, errors="replace")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    file = TextFile(name, text.lstrip("\ufeff").rstrip("\x1a"), guessed)
    if "\0" in file.text:
        raise file.error(file.line_at(file.text.index("\0")), "binary data; expected a text file")
    if not file.text.strip():
        raise file.error(1, "the file is empty")
    return file


def _marked_encoding(data: bytes) -> str | None:
    if data.startswith(_MARKS):
        return json.detect_encoding(data).removesuffix("-sig")
    head = data[:2000]
    if head.count(0) > len(head) // 4:  # UTF-16 without a mark: digits and commas have a zero byte
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    # UTF-8 with a stray byte is damaged UTF-8: read in a code page, all its accents would garble.
    sample = data[:1_000_000].decode("utf-8", errors="replace")
    accents = len(sample) - len(sample.encode("ascii", errors="ignore"))
    return "utf-8" if accents > 2 * sample.count("\ufffd") + 1 else None


def readable(data: bytes, parse: Callable[[TextFile], object]) -> bytes:
    """`data`, once its own reader has accepted it."""
    try:
        parse(decode(data, "the file"))
    except FileFormatError as error:
        raise ValueError(f"nothing was saved, as it could not be read back ({error})") from None
    return data


def row_cells(text: str) -> list[str]:
    """Split a row at semicolons, else at white space, else at commas."""
    if ";" not in text and "," not in text and '"' not in text:
        return text.split(maxsplit=_MOST_CELLS)
    row = text.replace('"', " ").rstrip(PADDING).strip()
    if ";" in row:
        return [cell.strip() for cell in row.split(";", _MOST_CELLS)]
    words = row.split(maxsplit=_MOST_CELLS)
    if len(words) >= 3 and not any("," in (word[0], word[-1]) for word in words[:3]):
        return words
    return [cell.strip() for cell in row.split(",", _MOST_CELLS)] if row else []


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text.strip().replace("\N{MINUS SIGN}", "-")) is not None


def typed_number(text: str) -> float:
    """A number as typed into a box, with a decimal point or a decimal comma.

    >>> typed_number("2,5"), typed_number("-1.25e2")
    (2.5, -125.0)
    """
    plain = text.strip().replace("\N{MINUS SIGN}", "-")
    if not is_number(plain):
        raise ValueError(f"{quoted(plain)} is not a number; type one such as 2.5")
    with_point = plain.replace(",", ".")
    if "," in plain and _MAYBE_THOUSANDS.fullmatch(plain):
        raise ValueError(f"{plain!r} is ambiguous; type {plain.replace(',', '')} or {with_point}")
    return float(with_point)


class NumberReader:
    """Reads the numbers of one file, which may use decimal points or decimal commas but not both.

    `usual` is the decimal mark that the file's layout suggests. With the other mark, "1,234" might
    be a thousand and more; `finish` refuses it unless another number has settled the matter.
    """

    def __init__(self, file: TextFile, usual: str = ".") -> None:
        self.file = file
        self.usual = usual
        self.first_use: dict[str, tuple[int, str]] = {}
        self.settled = {usual}

    def read(self, text: str, line: int, what: str, signed: bool = False) -> float:
        if len(text) < 20 and text.isdigit() and text.isascii():
            return float(text)
        plain = text.strip().replace("\N{MINUS SIGN}", "-")
        if not plain:
            raise self.file.error(line, f"the {what} is missing")
        if not _NUMBER.fullmatch(plain):
            hint = ", without units or thousands separators" if re.search(r"\d", plain) else ""
            raise self.file.error(line, f"the {what} is {quoted(plain)}; expected a number{hint}")
        for mark in {",", "."}.intersection(plain):
            self.first_use.setdefault(mark, (line, plain))
            if mark not in self.settled and not _MAYBE_THOUSANDS.fullmatch(plain):
                self.settled.add(mark)
        value = float(plain.replace(",", "."))
        if not abs(value) <= LARGEST_VALUE:
            raise self.file.error(line, f"the {what} {quoted(plain)} is too large")
        if value < 0 and not signed:
            raise self.file.error(line, f"the {what} is {plain[:40]}; it cannot be negative")
        return value

    def finish(self) -> None:
        if len(self.first_use) == 2:
            (line, text), (later, other) = self.first_use.values()
            cause = f"{quoted(other)} is ambiguous beside {quoted(text)} on line {line}"
            raise self.file.error(later, f"{cause}; use one decimal mark, and none for thousands")
        for mark in self.first_use.keys() - self.settled:
            line, text = self.first_use[mark]
            advice = f"{text.replace(mark, '')} for thousands, or {text.replace(mark, self.usual)}"
            raise self.file.error(line, f"{text!r} is ambiguous: write {advice} for a decimal")


def number_text(value: float) -> str:
    """The shortest text that reads back as the same float."""
    return repr(float(value)).removesuffix(".0")
