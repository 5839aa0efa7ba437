"""The star algorithm at work, and the reduction's star."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from ..algorithms.partition import PartitionStar
from ..algorithms.star import Bucket
from ..model.checks import Floats
from ..model.instances import StarInstance
from . import style
from .tours import city_areas, draw_star, draw_visits


def draw_gadget(ax: Axes, star: PartitionStar, order: list[int]) -> None:
    """The reduction's star, with weights in place of city numbers and the extra leaf in white."""
    instance, extra = star.instance, {len(star.numbers) + 1: "white"}
    points = draw_star(
        ax, instance, order[0], "The star (white: the extra leaf)", extra, star.weights
    )
    draw_visits(ax, instance, points, order, style.TOUR)


def draw_round(ax: Axes, star: StarInstance, start: int, buckets: list[Bucket]) -> None:
    """The star after the rounds `buckets`: the last one's set is ringed, and its new leaves filled."""
    fills = {leaf: "white" for bucket in buckets for leaf in bucket.new}
    chosen, new = (buckets[-1].chosen, buckets[-1].new) if buckets else ([], [])
    points = draw_star(
        ax,
        star,
        start,
        "The set that this budget buys",
        fills | dict.fromkeys(new, style.PALE_TOUR),
    )
    beyond = points[1:] * (1 + 0.4 / np.hypot(*points[1:].T))[:, None]
    style.labels(ax, beyond, (f"r={style.number(r)}" for r in star.radii[1:]), 7.5, "#555555")
    style.ring(ax, points[chosen], (np.sqrt(city_areas(star)[chosen]) + 4) ** 2, "bought")


def draw_trips(ax: Axes, star: StarInstance, buckets: list[Bucket], total: float) -> None:
    """The round trips placed so far, filling the tour from its end."""
    style.dress(
        ax,
        (0, total or 1),
        (0, 1),
        "distance travelled",
        title="The tour, built from the back",
        yticks={},
    )
    leaves = [leaf for bucket in buckets for leaf in reversed(bucket.new)]
    ends = total - np.cumsum([0, *(2 * star.radii[leaves])])
    boxes = [[(a, 0.08), (b, 0.08), (b, 1), (a, 1)] for a, b in zip(ends[1:], ends, strict=False)]
    is_new = [leaf in buckets[-1].new for leaf in leaves]
    for wanted, colour, label in (
        (True, style.PALE_TOUR, "new"),
        (False, "white", "placed earlier"),
    ):
        own = [box for box, new in zip(boxes, is_new, strict=True) if new == wanted]
        look = {"facecolors": colour, "edgecolors": style.TOUR, "label": label, "clip_on": False}
        ax.add_collection(PolyCollection(own, **look), autolim=False)  # type: ignore[arg-type]
    style.labels(ax, [(middle, 0.54) for middle in (ends[1:] + ends[:-1]) / 2], leaves)


def draw_envelope(ax: Axes, levels: Floats, ours: Floats, optimal: Floats, factor: float) -> None:
    """D(w) of the algorithm's tour and of the optimal one, and Lemma 4's multiple of the latter."""
    limits = (0, style.steady_top(ax, "x", levels)), (0, style.steady_top(ax, "y", 1.6 * ours))
    style.dress(ax, *limits, "load w", "D(w)", "Distance of trips that return with load ≥ w")
    look = {"drawstyle": "steps-pre", "lw": 1.8}
    ax.plot(levels, ours, color=style.TOUR, label="algorithm", **look)  # type: ignore[arg-type]
    ax.plot(levels, optimal, color=style.OPTIMAL, ls="--", label="optimal tour", **look)  # type: ignore[arg-type]
    ax.plot(
        levels,
        factor * optimal,
        color=style.INK,
        ls=":",
        drawstyle="steps-pre",
        label=f"{factor:g} × optimal",
    )


def draw_gauge(ax: Axes, value: float, limit: float, ylabel: str, name: str, top: float) -> None:
    """One bar against a line that it should stay under."""
    style.dress(ax, (-1, 1), (0, top), ylabel=ylabel, xticks={})
    height = min(value, top)
    ax.plot((0, 0), (0, height), color=style.PALE_TOUR, lw=24, solid_capstyle="butt")
    ax.axhline(limit, color=style.INK, ls=":", lw=1.4)
    clear = height if limit < height < limit + 0.1 * top else limit  # of the top of the bar
    style.labels(ax, (0, clear), [f"{name} {style.number(limit)}"], 8, shift=(0, 7))
    style.labels(ax, (0, 0), [style.number(value)], 9, style.TOUR, shift=(0, -9))
