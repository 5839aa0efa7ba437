"""What a file is, judged by content: in the wild, solutions are named .ttp and problems .txt."""

import re
from dataclasses import replace
from itertools import islice
from typing import Literal

from .lists import NumberList
from .table import DEGREES, PLACES, WEIGHTS, find_header
from .text import LINE_START, FileFormatError, TextFile, is_number

Kind = Literal["instance", "problem", "tour", "solution"]

# A list opens a line, or follows a label or the list before. "[draft]" is a title, not a list.
SQUARE_LIST = re.compile(
    r"(?:^|(?<=\])|(tour|route|plan|packing|items|picked)[ \t]?[:=]?)"
    r'[ \t\xa0;,"]{0,200}\[(?![^\W\d][^\],;]{0,200}\])',
    re.MULTILINE | re.IGNORECASE,
)
ROUND_LIST = re.compile(
    LINE_START + r'(tsp[\s;,"]{1,9}tour|picking[\s;,"]{1,9}plan)[ \t\xa0;,":]{1,200}(?:\(|(?=\)))',
    re.MULTILINE | re.IGNORECASE,
)
NUMBER_LINE = re.compile(LINE_START + r'\d[\d \t\xa0;,"]*$', re.MULTILINE | re.ASCII)

_KEYWORD = re.compile(
    LINE_START
    + r"(?:(TOUR|PP|NODE.COORD|EDGE.WEIGHT|DEMAND|ITEMS).SECTION|CAPACITY.OF.(KNAPSACK))",
    re.MULTILINE | re.IGNORECASE,
)
_READERS = {
    "instance": "an instance; use read_instance",
    "problem": "a Traveling Thief problem; use read_ttp",
    "tour": "a tour, which has neither weights nor items; use read_tour",
    "solution": "a solution (a tour and its items); use read_solution",
}
_UNREAD = {
    r"\A\s*\{": "this is JSON, which no reader here takes",
    r"\A\s*<[!?h]": "this is a web page or XML; download the raw file",
    r"\Aversion https://git-lfs": "this is a Git LFS pointer; fetch the file with git lfs pull",
    r"^Route *#\d+ *:": "this is a CVRPLIB solution, with a route for each vehicle, not one tour",
    r"^ *CUST +NO": "this is Solomon's format; make it a CSV with the columns x, y, weight",
    r"\A(\d+\.\d{8,} \d+\.\d{8,}\n)+\s*\Z": (
        "this has no header, and looks like the objective values of a .f file, "
        "whose tours are in the .x file"
    ),
}
TOUR_FORMS = (
    "A tour is read from a CSV with the header 'city' and one city a row, from a TOUR_SECTION, "
    "from Concorde's count followed by the cities, or from linkern's edges"
)
NO_WEIGHTS = (
    "this is a TSPLIB .tsp file, which has no weights (no items and no DEMAND_SECTION); "
    "make it a CSV with the columns x, y, weight"
)


def keywords(file: TextFile) -> set[str]:
    """The TSPLIB-like sections in the file, by their first word."""
    words = (match[1] or match[2] for match in _KEYWORD.finditer(file.text))
    return {re.split(r"[\W_]", word)[0].upper() for word in words}


def file_kind(file: TextFile) -> Kind | None:
    found = keywords(file)
    if found <= {"KNAPSACK"} and find_header(file, WEIGHTS, PLACES):  # a title may name a capacity
        return "instance"
    if found & {"ITEMS", "KNAPSACK"}:
        return "problem"
    if "PP" in found:
        return "solution"
    if found:
        return "tour" if found == {"TOUR"} else "instance"
    if file.text.lstrip().startswith("{"):
        return None
    places = find_header(file, PLACES | DEGREES | WEIGHTS)
    cities = find_header(file, {"city"})
    if cities and not (places and places.line <= cities.line):
        is_numeric = dict(zip(cities.columns, map(is_number, cities.first_row), strict=False))
        # Numbers beside a name, or three beside a number, make it a sheet of places.
        most_numbers = 3 if is_numeric.get("city") else 0
        return "tour" if sum(is_numeric.values()) <= most_numbers else "instance"
    if SQUARE_LIST.search(file.text) or ROUND_LIST.search(file.text):
        return "solution"
    if places:
        return "instance"  # with a column missing, as its reader will say
    if counted_tour(file):
        return "tour"
    return "solution" if _has_flags(file) else None


def counted_tour(file: TextFile) -> NumberList | None:
    """The cities under their count, as Concorde has them; or linkern's edges, each with a length."""
    if not (head := re.search(r"^ *(\d{1,6})( +\1)? *$", file.text, re.MULTILINE | re.ASCII)):
        return None
    top = file.text[: head.end()]
    rest = file.text[head.end() :]
    n = int(head[1])
    counts_edges = head[2] is not None
    numbers = rest.split(maxsplit=3 * n)
    if counts_edges:
        origins = numbers[0::3]
        destinations = numbers[1::3]
        if len(numbers) != 3 * n or destinations != origins[1:] + origins[:1]:
            return None
        numbers = origins
        rest = "\n".join(["", *origins])
    elif NUMBER_LINE.search(file.text, 0, head.start()):
        return None
    if not (1 < n == len(numbers) and "".join(numbers).isdigit()):
        return None
    return NumberList(replace(file, text=top + rest), len(top), len(top + rest))


def is_lone_list(file: TextFile) -> bool:
    """One list in square brackets: a printed tour, or a solution that has lost its items."""
    first = SQUARE_LIST.search(file.text)
    return first is not None and file.text.count("]", first.end()) == 1


def _has_flags(file: TextFile) -> bool:
    """A row of different numbers, and then a row of zeros and ones."""
    rows = [match[0][:10_000] for match in islice(NUMBER_LINE.finditer(file.text), 2)]
    if len(rows) < 2:
        return False
    tour, flags = (re.findall(r"\d+", row)[:1_000] for row in rows)
    return len(set(tour)) > max(2, len(tour) - 2) and set(flags) <= {"0", "1"}


def other_format(file: TextFile, wanted: Kind | None) -> FileFormatError | None:
    """The error for a file that is recognisably something other than `wanted`."""
    if wanted != "instance" and keywords(file) - {"TOUR"} in ({"NODE"}, {"EDGE"}, {"NODE", "EDGE"}):
        return file.error(1, NO_WEIGHTS)
    kind = file_kind(file)
    if kind is not None and kind == wanted:
        return None
    if kind == "solution" and is_lone_list(file):
        cause = "this is one list in brackets, where a solution has two: the tour and the items"
        return file.error(1, f"{cause}. {TOUR_FORMS}")
    if kind is not None:
        return file.error(1, f"this is {_READERS[kind]}")
    for pattern, cause in _UNREAD.items():
        if match := re.search(pattern, file.text[:100_000], re.MULTILINE):
            return file.error(file.line_at(match.start()), cause)
    return None
