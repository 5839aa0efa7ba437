"""Lesson 04: fill the table g, and trace the tour back.

The cities to collect are numbered 1 to m from left to right, so `PathTable`'s row i is city i + 1.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import count, product
from typing import Self

from ..algorithms.path_table import LEFT, RIGHT, Cell, Key, Move, PathTable
from .dice import Dice
from .lines import BEFORE_PICK_UP, START_CARRIED, LineProblem, positions_around_start
from .notation import round_trip
from .problems import Ask, Blank, Worksheet
from .steps import Kind, Step

CITIES = 5
SIDES = {LEFT: "left", RIGHT: "right"}
WRONG_SIDE = "That is the entry on the other side of the table, for the interval's other end."
READ_WRONG_SIDE = (
    "You may have read g from the wrong side of the table: left goes with the left end."
)
DEARER_WAY = "That is the dearer of the two ways."
LEG_ALONE = "That is the next leg alone. Add the g that takes over at its end."
NO_FIRST_LEG = "That entry begins on arrival at its city. Add the first leg, from the start."
NOT_AN_END = "The next city is always the leftmost or the rightmost of those that wait."
SMALLER_ENTRY = "That end has the smaller g, but the leg to it counts too."


def entry_name(key: Key | None) -> str:
    """The name of an entry's step. An interval of one city has one step for both sides."""
    if key is None:
        return "OPT"
    i, j, side = key
    return f"g({i + 1}, {j + 1})" if i == j else f"g({i + 1}, {j + 1}, {SIDES[side]})"


@dataclass(frozen=True)
class PathProblem(LineProblem):
    """The start is city 0, and the answer is OPT."""

    topic = "path"
    lesson = "04"
    title = "The path DP"
    instructions = (
        "g(i, j, left) is the least cost of the rest of the tour when exactly the cities i..j are "
        "waiting, and we have just arrived at i, to collect it next; g(i, j, right) likewise, at j. "
        "We always go on to an end of the interval that waits, and at last home. The start's weight "
        "is in no load. Fill both tables, add the first leg to get OPT, and trace the tour back."
    )
    asked = "OPT"
    _final_step = "OPT"

    @classmethod
    def drawn(cls, dice: Dice) -> Self:
        """One tour is optimal, and it is no sweep."""
        while True:
            found = cls(
                positions=positions_around_start(dice, CITIES, farthest=12),
                weights=dice.several(CITIES, 1, 6),
            )
            best, second, *_ = sorted(map(found.cost, _end_first_tours(CITIES)))
            if best < second and best < min(map(found.cost, found._sweeps())):
                return found

    def _sweeps(self) -> list[list[int]]:
        cities = range(1, len(self.positions))
        left = [city for city in cities if self.positions[city] < self.positions[0]]
        right = [city for city in reversed(cities) if city not in left]
        return [[0, *left, *right], [0, *right, *left]]

    @cached_property
    def table(self) -> PathTable:
        return PathTable(self.instance, self.f)

    @property
    def statement(self) -> str:
        return (
            f"{self._places}. The start is city 0, and f(ℓ) = 1 + ℓ. "
            "Fill the table g, find OPT, and trace an optimal tour back."
        )

    @property
    def tables(self) -> list[Worksheet]:
        places = range(len(self.table.cities))
        header = ["", *(f"j = {j + 1}" for j in places)]
        halves = []
        for side, word in SIDES.items():
            rows = []
            for i in places:
                entries = [Blank(self.key[entry_name((i, j, side))]) for j in places[i:]]
                rows.append([f"i = {i + 1}", *["–"] * i, *entries])
            halves.append(Worksheet(f"g(i, j, {word})", header, rows))
        moves = self.table.cell(None).moves
        names = [*(f"via city {move.city}" for move in moves), "OPT", "an optimal tour"]
        results = [*(int(move.total) for move in moves), self.answer]
        row = [*map(Blank, results), Blank(round_trip(self.table.tour.order))]
        return [*halves, Worksheet("The first leg, and the traceback", names, [row])]

    def work(self, ask: Ask) -> None:
        cells = {entry_name(cell.key): cell for cell in self.table.cells()}
        cell = self.table.cell(None)
        for entry in (*cells.values(), cell):
            ask(self._entry_step(entry))
        order = [0]
        for number in count(1):
            if len(_ways(cell)) == 1:
                break
            order.append(ask(self._traceback_step(number, cell, order)))
            [move] = [move for move in cell.moves if move.city == order[-1]]
            cell = self.table.cell(move.target)

    def _entry_step(self, cell: Cell) -> Step:
        name = entry_name(cell.key)
        value = int(cell.best.total)
        ways = _ways(cell)
        sums = ", ".join(_in_numbers(cell, move) for move in ways)
        if len(ways) == 2:
            sums = f"min({sums})"
        formulas = " and ".join(_in_symbols(cell, move) for move in ways)
        formulas = f"the smaller of {formulas}" if len(ways) == 2 else formulas
        load = f"with city {cell.city} and all outside the interval on board"
        prompt = f"What is {name}?"
        if cell.key is None:
            load = "as we leave the start"
            prompt = "Now add the first leg. What is OPT?"
        return Step(
            name=name,
            prompt=prompt,
            kind=Kind.NUMBER,
            right={value: f"The load is {cell.load:g}, so {name} = {sums} = {value}."},
            hint=f"Take {formulas}, where ℓ is the load {load}.",
            slips=[(int(wrong), cause) for wrong, cause in self._entry_slips(cell)],
        )

    def _entry_slips(self, cell: Cell) -> list[tuple[float, str]]:
        def with_rate(rate: float) -> float:
            return min(rate * move.length + move.rest for move in cell.moves)

        def on_other_side(key: Key) -> float:
            i, j, side = key
            return self.table.g[i, j, RIGHT if side == LEFT else LEFT]

        slips = [(with_rate(cell.rate + self.weights[0]), START_CARRIED)]
        if cell.key:
            slips.append((with_rate(cell.rate - self.weights[cell.city]), BEFORE_PICK_UP))
            slips.append((on_other_side(cell.key), WRONG_SIDE))
        else:
            slips.append((min(move.rest for move in cell.moves), NO_FIRST_LEG))
        slips.append((max(move.total for move in cell.moves), DEARER_WAY))
        misread = [
            cell.rate * move.length + on_other_side(move.target)
            for move in cell.moves
            if move.target
        ]
        if misread:
            slips.append((min(misread), READ_WRONG_SIDE))
            slips.append((cell.rate * cell.best.length, LEG_ALONE))
        return slips

    def _traceback_step(self, number: int, cell: Cell, order: list[int]) -> Step:
        value = cell.best.total
        right = {}
        for move, other in (cell.moves, cell.moves[::-1]):
            if move.total > value:
                continue
            right[move.city] = (
                f"{entry_name(cell.key)} = {_in_numbers(cell, move)} comes from "
                f"{entry_name(move.target)}, so city {move.city} is next."
            )
            if abs(move.city - other.city) == 1:
                tour = round_trip([*order, move.city, other.city])
                right[move.city] += f" Only city {other.city} is left: the tour is {tour}."
        smaller = min(cell.moves, key=lambda move: move.rest)
        return Step(
            name=f"stop {number}",
            prompt=f"Trace back. Which city does an optimal tour collect after city {cell.city}?",
            kind=Kind.CITY,
            right=right,
            hint=f"Which of the two ways gave {entry_name(cell.key)} = {value:g}?",
            slips=[
                (smaller.city, SMALLER_ENTRY),
                *((move.city, DEARER_WAY) for move in cell.moves),
                *((city, NOT_AN_END) for city in range(len(self.positions))),
            ],
        )


def _end_first_tours(n: int) -> list[list[int]]:
    tours = []
    for ends in product((0, -1), repeat=n - 2):
        waiting = list(range(1, n))
        taken = [waiting.pop(end) for end in ends]
        tours.append([0, *taken, *waiting])
    return tours


def _ways(cell: Cell) -> list[Move]:
    """An interval of one city has the same city at both ends, and so one way to it."""
    return list({move.city: move for move in cell.moves}.values())


def _in_numbers(cell: Cell, move: Move) -> str:
    leg = f"{cell.rate:g} · {move.length:g}"
    return f"{leg} + {move.rest:g}" if move.target else leg


def _in_symbols(cell: Cell, move: Move) -> str:
    leg = f"f(ℓ) · d({cell.city}, {move.city})"
    return f"{leg} + {entry_name(move.target)}" if move.target else leg
