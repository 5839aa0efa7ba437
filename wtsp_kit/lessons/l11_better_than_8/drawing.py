"""A path on a map, with the length of each leg."""

from collections import Counter
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...drawing import style
from ...drawing.tours import plot_tour
from ...drawing.words import short_number
from ...model.checks import Floats
from ...model.instances import PlaneInstance


def draw_path(
    ax: Axes,
    town: PlaneInstance,
    stops: list[int],
    grey: int = 0,
    colour: str = style.TOUR,
    lengths: bool = True,
) -> None:
    """The map, and the legs through `stops`, of which the first `grey` have no colour.

    With `lengths`, each leg bears its length.
    """
    plot_tour(town, (), ax)
    tails = town.points[stops[:-1]]
    heads = town.points[stops[1:]]
    colours: Any = [style.MUTED] * grey + [colour] * (len(tails) - grey)
    style.segments(ax, np.stack([tails, heads], axis=1), colours, lw=2.4)
    style.arrowheads(ax, (tails + heads) / 2, heads - tails, colours, area=110)
    if not lengths:
        return
    gap = 0.055 * np.ptp(ax.get_xlim())
    along_legs = np.linspace(tails, heads, 9)
    weight_tags = town.points + 0.7 * gap
    for leg, (tail, head) in enumerate(zip(tails, heads, strict=True)):
        obstacles = np.vstack([*np.delete(along_legs, leg, axis=1), weight_tags])
        place = _clearer_side(tail, head, gap, obstacles)
        length = round(float(town.distance(stops[leg], stops[leg + 1])), 1)
        style.labels(ax, place, [short_number(length)], colour=colours[leg])


def draw_walk(ax: Axes, town: PlaneInstance, paths: list[list[int]]) -> None:
    """On a drawn map, each of `paths` in grey, and after all but the last a dashed way home."""
    legs = [(tail, head, "-") for path in paths for tail, head in pairwise(path)]
    legs += [(path[-1], 0, "--") for path in paths[:-1]]
    along = np.linspace(0, 1, 21)[:, None]
    times: Counter[tuple[int, int]] = Counter()
    for tail, head, dashes in legs:
        times[tail, head] += 1
        dx, dy = leg = town.points[head] - town.points[tail]
        # Each leg bows to its right, and more when it is repeated, so that none hides another.
        right = np.array([dy, -dx]) / (np.hypot(dx, dy) or 1)
        bow = 0.055 * np.ptp(ax.get_xlim()) * times[tail, head] * right
        curve = town.points[tail] + along * leg + 4 * along * (1 - along) * bow
        style.line(ax, *curve.T, color=style.GREY, lw=1.2, ls=dashes, zorder=1)
        style.arrowheads(ax, curve[10:11], leg[None], style.GREY, area=45)


def _clearer_side(tail: Floats, head: Floats, gap: float, obstacles: Floats) -> Floats:
    """Of the two points at `gap` from a leg's middle, the one farther from all `obstacles`."""
    dx, dy = head - tail
    sides = (tail + head) / 2 + np.outer([gap, -gap], [dy, -dx]) / (np.hypot(dx, dy) or 1)
    room = np.linalg.norm(sides[:, None] - obstacles, axis=2).min(axis=1)
    return sides[room.argmax()]
