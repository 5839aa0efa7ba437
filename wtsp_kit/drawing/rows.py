"""Lengths as blocks in a row, and the spans and budgets that measure them."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..model.checks import Floats
from . import style
from .panels import set_axes, steady_top


def row_axes(
    ax: Axes, names: Sequence[str], lengths: Any, xlabel: str = "length", room: float = 0.7
) -> None:
    """Named rows at y = 0, -1, -2, …, wide enough for `lengths`."""
    ticks = {float(-row): name for row, name in enumerate(names)}
    xlim = (0, steady_top(ax, "x", lengths))
    ylim = (1 - len(names) - room, room)
    set_axes(ax, xlim, ylim, xlabel, yticks=ticks)


def draw_blocks(
    ax: Axes,
    y: float,
    lengths: Any,
    texts: Iterable[object],
    fills: Any,
    left: float = 0,
    height: float = 0.5,
    colour: str = style.GREY,
) -> Floats:
    """Lengths end to end along the row `y`, each with its text if that fits. Returns their edges."""
    edges = left + np.cumsum([0, *lengths])
    boxes = [(a, b, y - height / 2, y + height / 2) for a, b in pairwise(edges)]
    style.boxes(ax, boxes, fills, edgecolors=colour, lw=0.8, zorder=2)
    shown = {
        (a + b) / 2: text
        for (a, b), text in zip(pairwise(edges), texts, strict=True)
        if style.text_width(ax, text) < b - a and a + b < 2 * ax.get_xlim()[1]
    }
    style.labels(ax, [(x, y) for x in shown], shown.values())
    return edges


def draw_tray(ax: Axes, left: float, budget: float, y: float, height: float) -> None:
    """A budget as a grey tray, a little higher than the blocks that go in it."""
    tray = (left, left + budget, y - 0.68 * height, y + 0.68 * height)
    style.boxes(ax, [tray], style.PALE, edgecolors=style.MUTED, lw=0.8, zorder=1)


def draw_limit(ax: Axes, x: float, rows: tuple[float, float], text: str = "") -> None:
    """A dotted upright line, with its name at the end `rows[1]`."""
    style.line(ax, (x, x), rows, color=style.INK, ls=":", lw=1.3, zorder=3)
    style.labels(ax, (x, rows[1]), [text], shift=(0, 7))


def draw_span(
    ax: Axes,
    y: float,
    ends: tuple[float, float],
    text: str,
    colour: str = style.INK,
    below: bool = False,
) -> None:
    """A measuring line, with its text above or below it and within the panel."""
    look = {"lw": 1.4, "marker": "|", "ms": 6, "mew": 1.4, "clip_on": False, "zorder": 5}
    style.line(ax, ends, (y, y), color=colour, **look)
    left, right = ax.get_xlim()
    half = 0.55 * style.text_width(ax, text)
    middle = np.clip(sum(ends) / 2, left + half, right - half)
    style.labels(ax, (middle, y), [text], colour=colour, shift=(0, -10 if below else 9))
