"""Files of `KEY: value` lines and sections: TSPLIB, CVRPLIB, and the thief's problems and plans."""

import io
import re
from array import array
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..model.checks import MOST_CITIES, MOST_ITEMS, Floats, Ints
from .lists import NumberList
from .text import LINE_START, PADDING, NumberReader, TextFile, is_number, quoted, row_cells

EDGE_TYPES = {"CEIL_2D": "ceil", "EUC_2D": "nearest", "EXACT_2D": None}

_TEXTS = ("PROBLEM NAME", "KNAPSACK DATA TYPE", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT")
_COUNTS = {"DIMENSION": MOST_CITIES, "NUMBER OF ITEMS": MOST_ITEMS}
_NUMBERS = (*_COUNTS, "CAPACITY OF KNAPSACK", "MIN SPEED", "MAX SPEED", "RENTING RATIO", "SCALE")
_SPELLINGS = {key.replace(" ", "_"): key for key in (*_TEXTS, *_NUMBERS, "ITEMS SECTION")}


def _line(pattern: str) -> re.Pattern[str]:
    """A tilde in `pattern` stands for whatever joins the words of a key."""
    return re.compile(LINE_START + pattern.replace("~", r"[ \t\xa0_]{1,9}"), re.M | re.I)


def _any_of(keys: tuple[str, ...]) -> str:
    return re.sub("[ _]", "~", f"(?:{'|'.join(keys)})") + r"\b"


# Before a word, the key of a number only begins a title.
_SETTING = _line(rf"({_any_of(_TEXTS)}|{_any_of(_NUMBERS)}(?! *[A-Z]))(.*)")
_HEADING = _line(
    r'(?:((?:[A-Z_]{1,40}_|(?:ITEMS|NODE~COORD)~)SECTION|EOF)\b[ \t;,":]*+(?:[^-\d\n].*)?'
    r"|([^\W\d][^:\n]{0,60}):)"
)
_COMMENT = re.compile(r"^([-+.\deE \t,;\"]*+)#.*", re.MULTILINE)
# These say nothing about distances or loads.
_HARMLESS = re.compile("NAME|COMMENT|TYPE|CAPACITY|VEHICLES|DISPLAY|NODE_COORD|BEST|OPTIM|EOF")


class NumberedRows(NamedTuple):
    """A section's rows, sorted by the number that each begins with."""

    numbers: Floats
    values: Floats  # the other columns
    lines: Ints


class Plane(NamedTuple):
    numbers: Floats
    points: Floats
    rounding: str | None


class Sections:
    """A file cut at its keywords. `parts[key]` is what follows the key.

    A setting of ours takes one line, anywhere. Any other `KEY:` line ends the section above it.
    """

    def __init__(self, file: TextFile) -> None:
        self.file = file
        self.numbers = NumberReader(file)
        self.parts: dict[str, NumberList] = {}
        self._used: set[str] = set()
        body = replace(file, text=_COMMENT.sub(r"\1", _SETTING.sub("", file.text)))
        for match, after in pairwise([*_HEADING.finditer(body.text), None]):
            assert match is not None
            end = after.start() if after else len(body.text)
            self._add(match[1] or match[2], NumberList(body, match.end(), end))
        for match in _SETTING.finditer(file.text):
            self._add(match[1], NumberList(file, *match.span(2)))

    def _add(self, word: str, part: NumberList) -> None:
        key = "_".join(word.upper().replace("_", " ").split())
        key = _SPELLINGS.get(key, key)
        first = self.parts.setdefault(key, part)
        if first is not part and key.endswith("SECTION"):
            raise part.error(f"{key} comes twice; one file holds one problem or tour")
        if key in (*_TEXTS, *_NUMBERS) and _value(first.text) != _value(part.text):
            raise part.error(f"{key} was already given on line {first.line}")

    def __getitem__(self, key: str) -> NumberList:
        self.require(key)
        self._used.add(key)
        return self.parts[key]

    def require(self, key: str) -> None:
        if key not in self.parts:
            guess = "" if "EOF" in self.parts else "; is the file cut short?"
            raise self.file.error(self.file.last_line, f"found no {key}{guess}")

    def choice(self, key: str, *known: str) -> str:
        if (value := _value(self[key].text).upper().partition(" ")[0]) not in known:
            raise self[key].error(f"{key} is {quoted(value)}; expected one of {', '.join(known)}")
        return value

    def number(self, key: str, positive: bool = False) -> float:
        number = self.numbers.read(_value(self[key].text), self[key].line, key)
        if positive and not number:
            raise self[key].error(f"{key} is 0; it must be positive")
        return number

    def count(self, key: str) -> int | None:
        if key not in self.parts:
            return None
        if (count := self.number(key)) % 1 or count > _COUNTS[key]:
            cause = f"expected a whole number up to the limit of {_COUNTS[key]:,}"
            raise self[key].error(f"{key} is {count:.12g}; {cause}")
        return int(count)

    def require_count(self, key: str, found: int, noun: str, section: str) -> None:
        if (claimed := self.count(key)) not in (None, found):
            raise self[section].error(f"{section} has {found:,} {noun}, but {key} says {claimed:,}")

    def tour(self) -> list[int]:
        part = self["TOUR_SECTION"]
        cities, *rest = re.split(r"[-−]1\b", part.text)
        if "".join(rest).strip(PADDING):
            raise part.error("more follows the -1 that ends the tour; keep one tour")
        if not (rest or self.parts.keys() & {"EOF", "DIMENSION"}):
            raise part.error("no -1 ends the tour; is the file cut short?")
        order = replace(part, end=part.start + len(cities)).tour(None)
        self.require_count("DIMENSION", len(order), "cities", "TOUR_SECTION")
        return order

    def rows(self, section: str) -> Iterator[tuple[int, str]]:
        return enumerate(io.StringIO(self[section].text), self[section].line)

    def table(self, section: str, *columns: str, extra: bool = False) -> NumberedRows:
        """One row for each city or item. The first of `columns` is its number.

        With `extra`, a further column of numbers is passed over if all rows have it.
        """
        of_items = section == "ITEMS SECTION"
        key = "NUMBER OF ITEMS" if of_items else "DIMENSION"
        noun = "items" if of_items else "cities"
        self.count(key)  # refuses too large a claim at once
        rows, lines = self._read_rows(section, columns, extra)
        self.require_count(key, len(rows), noun, section)
        least = 0 if of_items else 1
        if not least <= len(rows) <= _COUNTS[key]:
            raise self[section].error(f"{len(rows):,} {noun}; expected 1 to {_COUNTS[key]:,}")
        order = np.argsort(rows[:, 0], kind="stable")
        table = NumberedRows(numbers=rows[order, 0], values=rows[order, 1:], lines=lines[order])
        jumps = np.flatnonzero(np.diff(table.numbers) != 1)
        if jumps.size:
            row = jumps[0] + 1
            cause = f"{columns[0]} {table.numbers[row]:g} follows {table.numbers[row - 1]:g}"
            raise self.file.error(
                table.lines[row], f"{cause}; expected each number once, with no gap"
            )
        return table

    def _read_rows(
        self, section: str, columns: tuple[str, ...], extra: bool
    ) -> tuple[Floats, Ints]:
        """The numbers under `columns`, as the file orders them; and the line of each row."""
        values = array("d")
        lines = array("q")
        width = len(columns)
        signed = "x" in columns
        is_wider = set() if extra else {False}  # all rows must agree
        for line, text in self.rows(section):
            cells = row_cells(text)
            if not cells:
                continue
            is_wider.add(len(cells) > width and is_number(cells[width]))
            if len(cells) < width or len(is_wider) > 1:
                cause = f"expected {', '.join(columns)}, got {quoted(text.strip())}"
                guess = "; is it cut short?" if len(cells) < width else ""
                raise self.file.error(line, cause + guess)
            for cell, column in zip(cells, columns, strict=False):
                values.append(self.numbers.read(cell, line, column, signed))
            lines.append(line)
        return np.reshape(values, (-1, width)), np.array(lines)

    def plane(self, notes: list[Warning], extra: bool = False) -> Plane:
        rounding = EDGE_TYPES[self.choice("EDGE_WEIGHT_TYPE", *EDGE_TYPES)]
        cities = self.table("NODE_COORD_SECTION", "city number", "x", "y", extra=extra)
        points = cities.values * self.scale
        spacing = np.ptp(points, axis=0).max() / len(points) ** 0.5
        if rounding and 0 < spacing < 1 and (points % 1).any():
            cause = "distances are rounded to whole numbers, but the cities lie less than 1 apart"
            notes.append(self["EDGE_WEIGHT_TYPE"].warning(f"{cause}; EXACT_2D does not round"))
        return Plane(cities.numbers, points, rounding)

    @property
    def scale(self) -> float:
        """LKH's factor on all distances, before they are rounded."""
        return self.number("SCALE", positive=True) if "SCALE" in self.parts else 1

    def finish(self, notes: list[Warning]) -> None:
        """Name what the reader has passed over, if it holds numbers."""
        self.numbers.finish()
        for key, part in self.parts.items():
            has_numbers = key.endswith("SECTION") or is_number(_value(part.text))
            if has_numbers and key not in self._used and not _HARMLESS.match(key):
                notes.append(part.warning(f"{quoted(key)} is ignored, though it may matter"))


def _value(text: str) -> str:
    """The value on a key's line, without further columns or a comment."""
    return re.split(r'[;\t"#\n]|,(?!\d)', text.lstrip(' \t\xa0;,":='))[0].strip()
