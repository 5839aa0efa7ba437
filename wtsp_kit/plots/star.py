"""The star algorithm at work."""

from matplotlib.axes import Axes

from ..algorithms.star import Bucket
from ..model.checks import Floats
from ..model.instances import StarInstance
from . import style
from .stretches import draw_set, trips_length
from .tours import draw_star, ring_cities


def draw_round(
    ax: Axes, star: StarInstance, start: int, buckets: list[Bucket], title: str = ""
) -> None:
    """The star after the rounds `buckets`: the last one's set is ringed, and its new leaves blue."""
    fills = {leaf: "white" for bucket in buckets for leaf in bucket.new}
    chosen, new = (buckets[-1].chosen, buckets[-1].new) if buckets else ([], [])
    draw_star(ax, star, start, title, fills | dict.fromkeys(new, style.PALE_TOUR))
    ring_cities(ax, chosen)


def draw_trips(ax: Axes, star: StarInstance, buckets: list[Bucket], total: float) -> None:
    """The round trips placed so far, filling the tour from its end."""
    right = style.steady_top(ax, "x", total)
    style.dress(ax, (0, right), (-0.6, 0.6), "the round trips, placed from the back", yticks={})
    leaves = [leaf for bucket in reversed(buckets) for leaf in bucket.new]
    style.boxes(ax, [(0, total, -0.5, 0.5)], style.PALE)
    new = buckets[-1].new if buckets else []
    draw_set(ax, star, leaves, total - trips_length(star, leaves), 0, 1, new)


def draw_envelope(ax: Axes, levels: Floats, ours: Floats, optimal: Floats, factor: float) -> None:
    """D(x) of the algorithm's tour and of the optimal one, and Lemma 4's multiple of the latter."""
    limits = (0, style.steady_top(ax, "x", levels)), (0, style.steady_top(ax, "y", 1.6 * ours))
    style.dress(ax, *limits, "level x", "length of the final stretch", "Lemma 4, at every level")
    for curve, colour, dashes, label in (
        (ours, style.TOUR, "-", "D(x), the algorithm"),
        (optimal, style.OPTIMAL, "--", "D*(x), the optimal tour"),
        (factor * optimal, style.INK, ":", f"{factor:g} · D*(x)"),
    ):
        style.line(
            ax, levels, curve, color=colour, ls=dashes, lw=1.7, drawstyle="steps-pre", label=label
        )


def draw_gauge(ax: Axes, value: float, limit: float, ylabel: str, name: str, top: float) -> None:
    """One bar against a line that it should stay under."""
    style.dress(ax, (-1, 1), (0, top), ylabel=ylabel, xticks={})
    height = min(value, top)
    style.line(ax, (0, 0), (0, height), color=style.PALE_TOUR, lw=24, solid_capstyle="butt")
    style.level(ax, limit, color=style.INK, ls=":", lw=1.4)
    rise = -8 if limit < height < limit + 0.1 * top else 7  # clear of the top of the bar
    style.labels(ax, (0, limit), [f"{name} {style.number(limit)}"], 8, shift=(0, rise))
    style.labels(ax, (0, 0), [style.number(value)], 9, style.TOUR, shift=(0, -9))
