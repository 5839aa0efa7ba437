"""A tour on a line with the cities that still wait, and the letters of an exchange."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes

from ..algorithms.exchange import Exchange
from ..model.checks import Order, permutation
from ..model.instances import PathInstance, require
from . import style
from .panels import set_axes, steady_range
from .style import labels
from .tours import MOST_LABELLED, city_areas, draw_cities, plot_tour
from .words import number

UNTAKEN = "#C4C4C4"
TIMELINE_MARGINS = (40, 12, 24, 38)


def name_cities(
    ax: Axes, line: PathInstance, roles: Mapping[str, int], order: list[int] | None = None
) -> None:
    """Each letter beside its city: on `order` drawn against time, or else under a flat line."""
    areas = city_areas(line)
    for letter, city in roles.items():
        point = (line.positions[city], order.index(city) if order else 0)
        dx, dy = _free_side(line, order, city) if order else (0, -1.15)
        clear = 0.5 * areas[city] ** 0.5 + 9
        style.labels(
            ax,
            point,
            [letter],
            size=12,
            colour=style.MARKED,
            shift=(round(dx * clear), round(dy * clear)),
        )


def _free_side(line: PathInstance, order: list[int], city: int) -> tuple[float, float]:
    """A direction from `city` that avoids both of its legs, and its weight at the upper right."""
    k = order.index(city)
    x = line.positions
    before = x[order[abs(k - 1)]] - x[city]
    after = x[order[(k + 1) % len(order)]] - x[city]
    from_left = before < 0
    if k == 0:  # the axis runs just under the start
        return (1.1, -0.1) if from_left else (-1.0, 0)
    if from_left == (after < 0):
        return (0.9, -0.4) if from_left else (-0.7, -0.7)
    if from_left and before + after > 0:  # a shortcut past the city would run on its right
        return (-0.9, 0.5)
    return (0.8, -0.6) if from_left else (-0.8, -0.6)


def draw_passing(ax: Axes, line: PathInstance, step: Exchange) -> None:
    """On the tour before the exchange: the leg from a to b, and v's move up to it."""
    order = step.before.order
    v, a, b = line.positions[list(step.roles.values())]
    now = order.index(step.city)
    later = order.index(step.anchor)
    passing = later + (v - a) / (b - a or 1)
    style.line(ax, (a, b), (later, later + 1), color=style.MARKED, lw=1.8)
    style.line(ax, (v, v), (now, passing), color=style.MARKED, ls="--", lw=1.2)
    style.marks(ax, (v, passing), 55, facecolors=style.MARKED, zorder=5)


def draw_waiting(ax: Axes, line: PathInstance, order: list[int], with_start: bool) -> None:
    """Behind each leg of `order`, the stretch of road on which cities are still waiting."""
    stops = [*order, order[0]] if with_start else order
    left, right = ax.get_xlim()
    margin = 0.012 * (right - left)
    bands = []
    for leg in range(line.n - 1):
        x = line.positions[stops[leg + 1 :]]
        bands.append((x.min() - margin, x.max() + margin, leg, leg + 1))
    style.boxes(ax, bands, style.PALE_LOAD, edgecolors="white", alpha=0.55, zorder=0.5)


def draw_line(
    ax: Axes, line: PathInstance, start: int, waiting: Sequence[int] = (), title: str = ""
) -> None:
    """The line, with a band under the `waiting` cities and those on board in grey, if any wait."""
    x = line.positions
    limits = steady_range(ax, "x", x, 0.1)
    set_axes(ax, limits, (-1.25, 1.25), xlabel="position", title=title, yticks={})
    style.level(ax, 0, color=style.MUTED, lw=1)
    on_board = {}
    if len(waiting):
        band = x[list(waiting)]
        style.line(ax, (band.min(), band.max()), (0, 0), color=style.PALE_LOAD, lw=11, alpha=0.8)
        on_board = {city: UNTAKEN for city in range(line.n) if city not in waiting}
    draw_cities(ax, line, range(line.n), np.column_stack([x, np.zeros(line.n)]), start, on_board)


def small_order(line: PathInstance, order: Order) -> list[int]:
    """`order` as a list, if it is a tour of a line whose cities can all be labelled."""
    require(line, PathInstance, "this figure", MOST_LABELLED - 1)
    return permutation(order, line.n).tolist()


def draw_headed_tour(
    ax: Axes, line: PathInstance, order: list[int], headline: str, cost: float | None = None
) -> None:
    """A tour against time, under a headline and with its cost in a corner.

    A title that changes from step to step would redraw the background, so the headline is a label.
    """
    plot_tour(line, order, ax)
    labels(ax, (sum(ax.get_xlim()) / 2, ax.get_ylim()[1]), [headline], size=9.5, shift=(0, 9))
    style.corner_note(ax, "" if cost is None else f"cost {number(cost)}")
