"""One exchange of Lemma 7, in the proof's letters: on the tour, and in the load along it."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from ..algorithms.exchange import Exchange
from ..model.instances import PathInstance
from ..model.tours import tour_legs
from . import style
from .costs import draw_steps
from .tours import city_areas


def name_cities(
    ax: Axes, line: PathInstance, roles: Mapping[str, int], order: list[int] | None = None
) -> None:
    """Each letter beside its city: on `order` drawn against time, or else under a flat line."""
    areas = city_areas(line)
    for letter, city in roles.items():
        point = (line.positions[city], order.index(city) if order else 0)
        dx, dy = _free_side(line, order, city) if order else (0, -1.15)
        clear = 0.5 * areas[city] ** 0.5 + 9
        style.labels(ax, point, [letter], 12, style.MARKED, (round(dx * clear), round(dy * clear)))


def _free_side(line: PathInstance, order: list[int], city: int) -> tuple[float, float]:
    """A direction from `city` that avoids both of its legs, and its weight at the upper right."""
    k, x = order.index(city), line.positions
    before, after = (x[order[at]] - x[city] for at in (abs(k - 1), (k + 1) % len(order)))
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
    order, (v, a, b) = step.before.order, line.positions[list(step.roles.values())]
    now, later = order.index(step.city), order.index(step.anchor)
    passing = later + (v - a) / (b - a or 1)
    style.line(ax, (a, b), (later, later + 1), color=style.TOUR, lw=3.6)
    style.line(ax, (v, v), (now, passing), color=style.MARKED, ls="--", lw=1.2)
    style.marks(ax, (v, passing), 55, facecolors=style.MARKED, zorder=5)


def draw_shortcut(ax: Axes, line: PathInstance, step: Exchange) -> None:
    """On the tour before the exchange: the direct way past v's old stop."""
    now = step.before.order.index(step.city)
    ends = line.positions[step.before.order[now - 1 : now + 2 : 2]]
    style.line(ax, ends, (now - 1, now + 1), color=style.INK, ls=":", lw=1.8)


def draw_waiting(ax: Axes, line: PathInstance, order: list[int], with_start: bool) -> None:
    """Behind each leg of `order`, the stretch of road on which cities are still waiting."""
    bands = []
    for leg in range(line.n - 1):
        x = line.positions[order[leg + 1 :] + order[:1] * with_start]
        low, high = np.add((x.min(), x.max()), 0.012 * np.diff(ax.get_xlim()) * (-1, 1))
        bands.append((low, high, leg, leg + 1))
    style.boxes(ax, bands, style.PALE_LOAD, edgecolors="white", alpha=0.55, zorder=0.5)


def draw_loads(
    ax: Axes, line: PathInstance, order: list[int], step: Exchange | None, longest: float = 0
) -> None:
    """The load along `order`, and along the same road if the premature city were left for later."""
    legs = tour_legs(line, order)
    right = style.steady_top(ax, "x", max(longest, legs.travelled[-1]))
    top = style.steady_top(ax, "y", legs.loads)
    style.dress(ax, (0, right), (0, top), "distance travelled", "load", "The load along this road")
    draw_steps(ax, legs, legs.loads, style.TOUR, style.PALE_LOAD)
    if not step:
        return
    now, later = order.index(step.city), order.index(step.anchor)
    passing = legs.travelled[later] + line.distance(step.anchor, step.city)
    edges = np.repeat([*legs.travelled[now : later + 1], passing], 2)[1:-1]
    heavier = np.repeat(legs.loads[now : later + 1], 2)
    lighter = heavier - line.weights[step.city]
    strip = np.column_stack([[*edges, *edges[::-1]], [*heavier, *lighter[::-1]]])
    spared = PolyCollection([strip], facecolors=style.MARKED, alpha=0.4, lw=0, zorder=1.5)
    ax.add_collection(spared, autolim=False)
    style.line(ax, edges, lighter, color=style.INK, ls=":", lw=1.6)
    style.marks(ax, (passing, lighter[-1]), 55, facecolors=style.MARKED)
