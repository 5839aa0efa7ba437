"""The path DP at work: a table as two triangles, and one cell's options, drawn and in words."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.exact import solve_exact
from ...algorithms.path_forward import ForwardTable
from ...algorithms.path_table import LEFT, RIGHT, Cell, Key, Move, PathTable
from ...drawing import style
from ...drawing.claims import claim
from ...drawing.panels import padded, set_axes
from ...drawing.waiting import UNTAKEN, draw_line
from ...drawing.words import number, short_number
from ...model.costs import CostFunction
from ...model.instances import PathInstance
from ...model.loads import load_of
from ...model.tours import leg_cost

SIDES = {LEFT: "left", RIGHT: "right"}
WALKED = "#EBC9DC"
_UNFILLED = "#CFCFCF"

Centre = tuple[float, float]


def entry_name(letter: str, cities: Sequence[int], key: Key) -> str:
    i, j, side = key
    return f"{letter}({cities[i]}, {cities[j]}, {SIDES[side]})"


def draw_cells(ax: Axes, centres: Sequence[Centre], fills: Sequence[str], **look: Any) -> None:
    edges = [(x - 0.5, x + 0.5, y - 0.5, y + 0.5) for x, y in centres]
    style.boxes(ax, edges, fills, **{"edgecolors": "#D0D0D0", "lw": 0.7} | look)


def outline_box(ax: Axes, centre: Centre) -> None:
    draw_cells(ax, [centre], ["none"], edgecolors=style.MARKED, lw=2.2, clip_on=False, zorder=2)


def draw_triangle(
    ax: Axes, cities: Sequence[int], title: str, fills: Mapping[tuple[int, int], str]
) -> None:
    """A box at (j, i) for each interval i..j. Rows and columns bear the cities' own numbers."""
    m = len(cities)
    set_axes(ax, (-0.55, m - 0.45), (m - 0.45, -0.55), title=title, xticks={}, yticks={})
    draw_cells(ax, [(j, i) for i, j in fills], [*fills.values()], lw=0)
    # The grid is one broken line, which is much quicker than a box for each cell.
    across = [[(max(k - 1, 0), k), (m, k), (np.nan, np.nan)] for k in range(m + 1)]
    upright = [[(k, 0), (k, min(k + 1, m)), (np.nan, np.nan)] for k in range(m + 1)]
    style.line(ax, *np.vstack(across + upright).T - 0.5, color="#D0D0D0", lw=0.7, zorder=1)
    # Not ticks: those would redraw the background whenever one city is dragged past another.
    rows = [f"i={city}" for city in cities]
    columns = [f"j={city}" for city in cities]
    style.labels(
        ax, [(-0.5, k) for k in range(m)], rows, size=7.5, colour="#555555", shift=(-4, 0), align=1
    )
    style.labels(
        ax, [(k, m - 0.5) for k in range(m)], columns, size=7.5, colour="#555555", shift=(0, -8)
    )


def draw_table(
    halves: Sequence[Axes],
    letter: str,
    table: PathTable | ForwardTable,
    filled: Collection[Key],
    cell: Cell | None = None,
    tints: Mapping[Any, str] = {},
    faint: bool = False,
) -> None:
    """A triangle for each side, with `cell` outlined and the entries that it reads shaded.

    Entries that are not `filled` yet are blank, or `faint`.
    """
    values = table.g if isinstance(table, PathTable) else table.h
    m = len(table.cities)

    def write(ax: Axes, keys: list[Key], colour: str) -> None:
        texts = [short_number(values[key]) for key in keys]
        style.labels(
            ax, [(j, i) for i, j, _ in keys], texts, size=np.clip(42 / m, 6, 8), colour=colour
        )

    fills = dict(tints)
    if cell:
        fills |= {move.target: UNTAKEN for move in options_of(cell)}
        fills[cell.best.target] = style.PALE_TOUR
    for (side, word), ax in zip(SIDES.items(), halves, strict=True):
        keys = [(i, j, side) for i in range(m) for j in range(i, m)]
        own = {key[:2]: fills[key] for key in keys if key in fills}
        draw_triangle(ax, table.cities, f"{letter}(i, j, {word})", own)
        write(ax, [key for key in keys if key in filled], style.INK)
        if faint:
            write(ax, [key for key in keys if key not in filled], _UNFILLED)
    if cell and cell.key:
        i, j, side = cell.key
        outline_box(halves[side], (j, i))


def options_of(cell: Cell) -> list[Move]:
    """The moves that differ: an interval of one city has the same city at both ends."""
    return list(cell.moves[: len({move.city for move in cell.moves})])


def draw_options(ax: Axes, table: PathTable | ForwardTable, start: int, cell: Cell) -> None:
    """A cell on the line: its interval, and an arc for each leg out of it (g) or into it (h)."""
    i, j = cell.key[:2] if cell.key else (0, len(table.cities) - 1)
    draw_line(ax, table.instance, start, table.cities[i : j + 1])
    x = table.instance.positions
    style.ring(ax, (x[cell.city], 0), 640)
    for move, up in zip(options_of(cell), (1, -1), strict=False):
        terms = [f"{number(cell.rate)} × {number(move.length)}"]
        if move.target:
            terms.append(number(move.rest))
        here, there = x[cell.city], x[move.city]
        if isinstance(table, ForwardTable):
            terms.reverse()
            here, there = there, here
        claim(leg_cost(cell.rate, move.length) + move.rest, "=", move.total)
        text = f"{' + '.join(terms)} = {number(move.total)}"
        draw_arc(ax, here, there, up, text, move is cell.best)


def draw_arc(ax: Axes, here: float, there: float, up: int, text: str, is_best: bool) -> None:
    """A leg above the line if `up` is 1, below it if -1."""
    colour = style.TOUR if is_best else style.GREY
    along = np.linspace(0, 1, 30)
    height = up * (0.42 + 0.3 * np.sin(np.pi * along) ** 0.5)
    style.line(ax, here + along * (there - here), height, color=colour, lw=1.6)
    style.arrowheads(ax, (there, height[-1] + 0.03 * up), [(0, -up)], colour, 55)
    middle = np.clip((here + there) / 2, *padded(ax.get_xlim(), -0.15))
    style.labels(ax, (middle, up * 0.99), [text], size=9, colour=colour)


def in_words(table: PathTable, cell: Cell) -> str:
    """A cell of g, or the first leg: its load, and its choice."""
    best = cell.best
    rate = f"load {number(cell.load)}, at f = {number(cell.rate)}"
    state = f"The first leg. We leave the start with {rate}."
    if cell.key:
        name = entry_name("g", table.cities, cell.key)
        i, j, _ = cell.key
        before = load_of(table.instance.weights, table.cities[:i] + table.cities[j + 1 :])
        state = (
            f"{name}. We arrive with load {number(before)}, collect city {cell.city}, "
            f"and leave with {rate}."
        )
    ways = [f"via city {move.city} for {number(move.total)}" for move in options_of(cell)]
    if len(ways) == 2:
        claim(best.total, "=", min(move.total for move in cell.moves))
        choice = f"Finish {' or '.join(ways)}: take {number(best.total)}."
    elif best.target:
        choice = f"Finish {ways[0]}."
    else:
        choice = f"Go home for {number(best.total)}."
    return f"{state}\n{choice}"


def claim_optimal(cost: float, line: PathInstance, f: CostFunction, start: int) -> None:
    """That `cost` is the optimum from `start`, as found by a solver that knows nothing of lines."""
    claim(cost, "=", solve_exact(line, f, start).cost)
