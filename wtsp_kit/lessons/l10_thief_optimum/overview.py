"""The table seen whole: one tour counted from both ends, and every cell in its place."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.path import solve_path
from ...drawing import style
from ...drawing.panels import set_axes
from ...drawing.picture import Picture
from ...drawing.storyboard import Storyboard, assume
from ...drawing.tours import plot_tour
from ...drawing.waiting import draw_waiting
from ...drawing.words import added, number, short_number
from ...model.costs import CostFunction
from ...model.instances import PathInstance
from ...model.tours import tour_legs
from ...thief.table import Entry, ThiefTable
from .drawing import Items

_HALF_WIDTH = 0.42  # of an interval's box, on a grid of unit squares
_HALF_HEIGHT = 0.33
_LINE_HEIGHT = 0.19
_LABELS_A_LINE = 4


def both_ways(line: PathInstance, f: CostFunction, t: int) -> Storyboard:
    """An optimal tour with its shrinking interval, and at each stop the cost so far and of the rest.

    Args:
        line: A few cities, with their weights.
        f: A monotone cost function.
        t: The start.
    """
    order = solve_path(line, f, t).order
    stops = [*order, t]
    cities = line.left_to_right()
    costs = tour_legs(line, order).costs(f)

    def row(k: int) -> list[str]:
        ranks = [cities.index(city) for city in stops[k:]]
        interval = f"{min(ranks)}..{max(ranks)}"
        side = "left" if ranks[0] == min(ranks) else "right"
        state = interval if len(ranks) == 1 else f"{interval}, {side}"
        return [state, number(costs[k:].sum()), number(costs[:k].sum())]

    def draw(tour_ax: Axes, text_ax: Axes) -> str:
        plot_tour(line, order, tour_ax, title="")
        draw_waiting(tour_ax, line, order, with_start=True)
        set_axes(text_ax, (-0.5, 2.5), tour_ax.get_ylim())
        text_ax.set_axis_off()
        headings = ["state on arrival", "lesson 04: the rest", "now: so far"]
        _, top = text_ax.get_ylim()
        style.labels(text_ax, [(column, top) for column in range(3)], headings, 9.5, shift=(0, 8))
        for k in range(1, len(stops)):
            style.labels(text_ax, [(column, k) for column in range(3)], row(k), size=10)
        return (
            f"The legs cost {added(costs)} = {number(costs.sum())}. Read upward: each row belongs "
            "to the stop beside it, and the band is the interval."
        )

    picture = partial(
        Picture,
        "A tour with its shrinking interval. Beside each stop: its state, and two ways to count.",
        layout="ab",
        size=(820, 240),
        margins=(46, 14, 26, 38),
        gaps=(16, 0),
    )
    return Storyboard(picture, [draw], start=t)


def _lines(table: ThiefTable, entry: Entry, blank: tuple[Entry, int] | None) -> list[str]:
    """The labels of a cell as text, a few on each line."""
    labels = []
    for load, journey in table.cells[entry].items():
        value = "?" if (entry, load) == blank else short_number(round(journey.value, 1))
        labels.append(f"{load}: {value}")
    firsts = range(0, len(labels), _LABELS_A_LINE)
    return [",  ".join(labels[first : first + _LABELS_A_LINE]) for first in firsts]


def _sides(i: int, j: int, home: int) -> list[str]:
    """Where a shrinking tour can arrive in i..j: at the start only when nothing else waits."""
    return [side for side, end in (("left", i), ("right", j)) if end != home] or ["left"]


def whole_table(
    road: PathInstance, items: Items, blank: tuple[Entry, int] | None = None, **terms: Any
) -> Storyboard:
    """Every cell of a small table, in a box for each interval, with an arrow from each source.

    Args:
        road: Up to 4 cities, with at most one to the left of the start and two to its right.
        items: Triples (city, profit, weight).
        blank: A cell and a load, whose value is left for the reader to find.
        **terms: `t`, `f`, `capacity` (up to 7) and `rent`, as for `shelves`.
    """
    table = ThiefTable(road, items, **terms)
    home = table.cities.index(table.t)
    m = road.n - 1
    assume(
        home <= 1 and m - home <= 2 and table.capacity < 2 * _LABELS_A_LINE,
        "The picture has room for one city left of the start, two right of it, and capacity 7.",
    )

    def draw_box(ax: Axes, i: int, j: int) -> None:
        left = m - j - _HALF_WIDTH
        top = i - _HALF_HEIGHT
        edges = (left, left + 2 * _HALF_WIDTH, top, top + 2 * _HALF_HEIGHT)
        style.boxes(ax, [edges], "white", edgecolors=style.MUTED, zorder=0)
        height = top + 0.13
        style.labels(ax, (m - j, height), [f"{i}..{j}"], size=10, colour=style.TOUR)
        for side in _sides(i, j, home):
            name = "home" if i == j else side
            style.labels(ax, (left + 0.02, height + _LINE_HEIGHT), [name], 9, style.TOUR, align=0)
            for text in _lines(table, (i, j, side), blank):
                height += _LINE_HEIGHT
                style.labels(ax, (left + 0.17, height), [text], size=9, align=0)

    def draw_arrow(ax: Axes, tail: tuple[float, float], way: tuple[float, float]) -> None:
        head = np.add(tail, way)
        style.segments(ax, [(tail, head)], style.INK, lw=1.4)
        rightward, downward = way
        style.arrowheads(ax, head, [(rightward, -downward)], style.INK)

    def draw(ax: Axes) -> str:
        set_axes(ax, (-0.45, 2.45), (1.38, -0.38))
        ax.set_axis_off()
        for i in range(home + 1):
            for j in range(home, m + 1):
                draw_box(ax, i, j)
                if j > home:
                    draw_arrow(ax, (m - j + _HALF_WIDTH, i), way=(0.13, 0))
                if i < home:
                    draw_arrow(ax, (m - j, i + _HALF_HEIGHT), way=(0, 0.27))
        return (
            "Each box is an interval, with its cells as load: value. An arrow to the right packs "
            "at the right end, and an arrow down packs at the left end. "
            f"The optimum is {number(table.best.value)}."
        )

    picture = partial(
        Picture,
        "The thief's table as a grid of intervals, with arrows from the whole line to home.",
        size=(820, 200),
        margins=(6, 6, 4, 4),
    )
    return Storyboard(picture, [draw], weighs=False, sliders={"rent": (0, 4, 0.25)}, start=table.t)
