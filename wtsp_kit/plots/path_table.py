"""The path DP at work: the two halves of the table, and one cell's choice on the line."""

from collections.abc import Collection

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from ..algorithms.path_table import LEFT, Cell, Key, PathTable
from . import style
from .tours import draw_cities

_BOX = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])
_UNTAKEN = "#C4C4C4"


def draw_half(
    ax: Axes,
    table: PathTable,
    side: int,
    filled: Collection[Key],
    cell: Cell,
    walked: Collection[Key | None],
) -> None:
    """g[·, ·, side], with the present `cell` outlined and the entries that it reads shaded."""
    m = len(table.cities)
    ticks = {float(k): str(city) for k, city in enumerate(table.cities)}
    title = "g(i, j, left): standing at i" if side == LEFT else "g(i, j, right): standing at j"
    style.dress(ax, (-0.55, m - 0.45), (m - 0.45, -0.55), "j", "i", title, ticks, ticks)
    keys = [(i, j, side) for i in range(m) for j in range(i, m)]
    fills = dict.fromkeys(walked, "#EBC9DC") | {move.target: _UNTAKEN for move in cell.moves}
    fills[cell.best.target] = style.PALE_TOUR
    ax.add_collection(
        PolyCollection(
            [_BOX + np.array([j, i]) for i, j, _ in keys],
            facecolors=[fills.get(key, "#F6F6F6" if key in filled else "white") for key in keys],
            edgecolors="#D0D0D0",
            lw=0.7,
        ),
        autolim=False,
    )
    shown = [key for key in keys if key in filled]
    texts = [style.short_number(table.g[key]) for key in shown]
    style.labels(ax, [(j, i) for i, j, _ in shown], texts, 8 if m <= 6 else 6.5)
    if cell.key and cell.key[2] == side:
        outline = _BOX[[0, 1, 2, 3, 0, 1]] + np.array([cell.key[1], cell.key[0]])
        ax.plot(*outline.T, color=style.MARKED, lw=2.2, clip_on=False)


def draw_choice(ax: Axes, table: PathTable, cell: Cell) -> None:
    """The line: what is on board, the interval that is left, and an arc for each candidate move."""
    line, x = table.instance, table.instance.positions
    style.dress(ax, style.padded(x, 0.05), (-1.25, 1.25), "position", yticks={})
    i, j = cell.key[:2] if cell.key else (0, len(table.cities) - 1)
    ax.axhline(0, color=style.MUTED, lw=1)
    interval = x[[table.cities[i], table.cities[j]]]
    ax.plot(interval, (0, 0), color=style.PALE_LOAD, lw=9, alpha=0.7, label="interval i..j")
    collected = dict.fromkeys(table.cities[:i] + table.cities[j + 1 :], "white")
    points = np.column_stack([x, np.zeros(line.n)])
    draw_cities(ax, line, range(line.n), points, table.start, collected)
    style.ring(ax, points[cell.city], 640, "you are here")
    along = np.linspace(0, 1, 30)
    for move, up in zip(cell.moves, (1, -1), strict=False):
        is_best = move is cell.best
        colour = style.TOUR if is_best else "#666666"
        arc = x[cell.city] + along * (x[move.city] - x[cell.city])
        height = up * (0.33 + 0.35 * np.sin(np.pi * along) ** 0.5)
        ax.plot(arc, height, color=colour, lw=2 if is_best else 1.2, label="best move" * is_best)
        style.arrowheads(ax, (arc[-1], height[-1] + 0.05 * up), [(0, -up)], colour, 55)
        rate, length, rest, total = map(
            style.number, (cell.rate, move.length, move.rest, move.total)
        )
        text = (
            f"{rate} × {length} + {rest} = {total}"
            if move.target
            else f"{rate} × {length} = {total}"
        )
        middle = np.clip(arc[15], *style.padded(x, -0.08))
        style.labels(ax, (middle, up * 0.97), [text], 9, colour)
