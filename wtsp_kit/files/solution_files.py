"""Solutions of a thief problem, as the common solvers write them: a tour and then a packing."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Literal

from ..model.checks import MOST_CITIES, MOST_ITEMS, Order, indices, permutation, whole_number
from ..thief.problem import ThiefProblem
from .kinds import NUMBER_LINE, ROUND_LIST, SQUARE_LIST, keywords, other_format
from .lists import NumberList
from .saving import save_bytes
from .sections import Sections
from .text import LINE_START, FilePath, TextFile, load_text, readable

MOST_SOLUTIONS = 10_000

Solution = tuple[list[int], list[int]]
# The items picked; or for every item, 1 if it is picked; or for every item, its city if picked.
Packing = Literal["items", "flags", "cities"]

# Some solvers cut the last comma off their list, and so the "[" off an empty one.
_SQUARE_OR_EMPTY = re.compile(rf"{SQUARE_LIST.pattern}|{LINE_START}(?=\])", SQUARE_LIST.flags)
_FILLED_LINE = re.compile(LINE_START + r'[^\s;,"].*', re.MULTILINE)
_EXPECTED = "expected two lists, the tour and the items, such as [1,3,2] and [4,7]"


@dataclass(frozen=True)
class StoredSolution:
    """Where a solution stands in its file. A file may hold hundreds, so each is read on request."""

    tour: NumberList
    packing: NumberList
    style: Packing
    sections: Sections | None = None

    def read(self, problem: ThiefProblem | None = None) -> Solution:
        """(order, picked), checked against the problem if there is one."""
        if self.sections:
            order = self.sections.tour()
        else:  # flags number no items, so a tour beside them may safely count from 0
            order = self.tour.tour(None if self.style == "flags" else 1)
        if problem is not None and len(order) != problem.n:
            raise self._misfit(f"the tour has {len(order):,} cities, the problem {problem.n:,}")
        picked = self.packing.items() if self.style == "items" else self._plan(len(order), problem)
        if problem is not None:
            try:
                problem.objective(order, picked)
            except ValueError as error:
                raise self._misfit(f"counting from 0, {error}") from None
        return order, picked

    def _plan(self, n: int, problem: ThiefProblem | None) -> list[int]:
        """The items picked, from a packing that has one entry for every item."""
        if self.style == "flags":
            entries = self.packing.entries("flag (0 or 1)", most=1)
        else:
            entries = self.packing.entries("city of an item", most=n)
        plan = [number for number, _ in entries]
        picked = [item for item, number in enumerate(plan) if number]
        if self.sections:
            self.sections.require_count("NUMBER OF ITEMS", len(plan), "items", "PP_SECTION")
        if problem is not None and len(plan) != problem.n_items:
            raise self._misfit(f"the plan has {len(plan):,} items, the problem {problem.n_items:,}")
        if problem is not None and max(plan, default=0) > 1:
            for item in picked:
                if plan[item] != (home := problem.item_cities[item] + 1):
                    raise self._misfit(f"item {item + 1} lies at city {home}, not {plan[item]}")
        return picked

    def _misfit(self, cause: str) -> ValueError:
        return self.tour.error(f"the solution does not fit the problem: {cause}")


def read_solution(
    path: FilePath, encoding: str | None = None, *, index: int | None = None
) -> Solution:
    """Read a thief's solution, in any of the forms that docs/file-formats.md lists.

    Args:
        path: the file, whatever it is called.
        encoding: the file's encoding, such as "cp1250". By default it is detected.
        index: which solution to read, counted from 0, if the file holds several.

    Returns:
        (order, picked): the tour and the items that are picked, both counted from 0.

    Raises:
        FileFormatError: a ValueError with the line and the cause; also for several solutions
            and no `index`.
        OSError: the file cannot be opened.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "answer.txt")
    ...     _ = path.write_text("[1,3,2]\\n[4]\\n")
    ...     read_solution(path)
    ([0, 2, 1], [3])
    """
    return parse_solution(load_text(path, encoding), index)


def parse_solution(file: TextFile, index: int | None = None) -> Solution:
    return choose(find_solutions(file), index).read()


def choose(solutions: tuple[StoredSolution, ...], index: int | None) -> StoredSolution:
    if index is not None:
        return solutions[whole_number(index, "index", most=len(solutions) - 1)]
    if len(solutions) > 1:
        solutions[0].read()  # a file of something else should not be called a file of solutions
        raise solutions[1].tour.error(
            f"the file holds {len(solutions):,} solutions; "
            f"choose one with index=0 to {len(solutions) - 1}"
        )
    return solutions[0]


def find_solutions(file: TextFile) -> tuple[StoredSolution, ...]:
    if "PP" in keywords(file):
        sections = Sections(file)
        if not sections.parts.keys() & {"EOF", "NUMBER OF ITEMS"}:
            raise file.error(file.last_line, "no EOF ends the plan; is the file cut short?")
        return (
            StoredSolution(sections["TOUR_SECTION"], sections["PP_SECTION"], "cities", sections),
        )
    style: Packing
    if ROUND_LIST.search(file.text):
        style = "cities"
        lists = _bracketed(file, ROUND_LIST, "()")
    elif SQUARE_LIST.search(file.text):
        style = "items"
        lists = _bracketed(file, _SQUARE_OR_EMPTY, "[]")
    elif error := other_format(file, "solution"):
        raise error
    else:
        style = "flags"
        lists = _lines(file)
    found = list(islice(lists, 2 * MOST_SOLUTIONS + 1))
    if not found:
        raise file.error(1, f"no list; {_EXPECTED}")
    if len(found) > 2 * MOST_SOLUTIONS:
        raise found[-1].error(f"more solutions than the limit of {MOST_SOLUTIONS:,}")
    if len(found) % 2:
        found[0].tour(None)
        raise file.error(file.last_line, f"the list of items is missing; {_EXPECTED}")
    return tuple(StoredSolution(found[k], found[k + 1], style) for k in range(0, len(found), 2))


def _bracketed(file: TextFile, opening: re.Pattern[str], brackets: str) -> Iterator[NumberList]:
    left, right = tuple(brackets)
    end = -1
    is_tour = True
    while match := opening.search(file.text, end + 1):
        end = file.text.find(right, match.end())
        part = NumberList(file, match.end(), end)
        if end < 0 or file.text.find(left, part.start, end) >= 0:
            raise part.error(f"the list has no closing {right}; is it cut short?")
        if match[1] and match[1].lower().endswith(("tour", "route")) != is_tour:
            raise part.error("expected a tour and then its items, in turn")
        yield part
        is_tour = not is_tour


def _lines(file: TextFile) -> Iterator[NumberList]:
    """Every line from the first that holds only whole numbers."""
    if first := NUMBER_LINE.search(file.text):
        for line in _FILLED_LINE.finditer(file.text, first.start()):
            yield NumberList(file, *line.span())


def write_solution(order: Order, picked: Order, path: FilePath, overwrite: bool = False) -> None:
    """Save a thief's solution as two lists counted from 1, so that `read_solution` gives it back.

    Args:
        order: the tour, with every city once, counted from 0.
        picked: the items that are picked, counted from 0.
        path: the file to write, in a folder that exists.
        overwrite: whether a file of that name may be replaced.

    Raises:
        ValueError: `order` is no tour, or an item is listed twice.
        FileExistsError: the file exists, and `overwrite` is False.
        OSError: the file cannot be written. An old one stays as it was.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "answer.txt")
    ...     write_solution([0, 2, 1], [3], path)
    ...     path.read_text().split()
    ['[1,3,2]', '[4]']
    """
    save_bytes(path, solution_bytes(order, picked), overwrite)


def solution_bytes(order: Order, picked: Order) -> bytes:
    cities = indices(order, "order", MOST_CITIES, "city")
    lists = (permutation(cities, len(cities)), indices(picked, "picked", MOST_ITEMS, "item"))
    text = "".join(f"[{','.join(map(str, numbers + 1))}]\n" for numbers in lists)
    return readable(text.encode(), parse_solution)
