"""Lemma 11: the account of a cycle, the speed against its lower bound, and the duration as an area."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.start import Balance, balance, speed_floor, speed_loss
from ...drawing import style
from ...drawing.costs import draw_bars
from ...drawing.panels import forget_limits, set_axes, steady_top
from ...drawing.scene import record_on
from ...drawing.storyboard import assume
from ...drawing.tours import MOST_LABELLED, plot_tour
from ...drawing.words import number
from ...model.checks import Floats
from ...model.instances import Instance, require_any
from ...model.tours import tour_legs


class Lap(NamedTuple):
    """Where a lap's legs end, and how fast they are driven."""

    along: Floats  # the distance at each stop
    speeds: Floats  # on each leg


def cycle_of(instance: Instance) -> list[int]:
    """The cycle 0, 1, …, n - 1, if it can be scaled and drawn."""
    require_any(instance, "this figure", MOST_LABELLED)
    cycle = list(range(instance.n))
    has_both = instance.weights.any() and tour_legs(instance, cycle).lengths.any()
    assume(has_both, "The figure compares the lap's length with its weight, so neither may be 0.")
    return cycle


def draw_cycle(ax: Axes, instance: Instance, order: list[int]) -> None:
    """Each tag holds the scaled weight, by which the speed drops at that city."""
    record_on(ax, instance)  # a drag moves the cities of the instance as it was given
    scaled = instance.replace(weights=instance.weights / (instance.weights.mean() or 1))
    plot_tour(scaled, order, ax, title="The cycle, with scaled weights")


def scaled_lap(instance: Instance, order: list[int], v_min: float = 0) -> Lap:
    """The lap along `order`, with its length and its full speed scaled to n.

    `v_min` is the share of the speed left under all the weight.
    """
    speeds = instance.n / speed_loss(instance, 1, v_min)(tour_legs(instance, order).loads)
    along = np.append(0, np.cumsum(balance(instance, order).lengths))
    return Lap(along, speeds)


def top_for(ax: Axes, ylabel: str, values: Any) -> float:
    """`steady_top`, for a panel that may have shown another quantity in the step before."""
    if ax.get_ylabel() != ylabel:
        forget_limits(ax)
    return steady_top(ax, "y", values)


def draw_stops(ax: Axes, order: list[int], ylim: style.Limits, ylabel: str, title: str) -> None:
    """Axes with one place for each city reached."""
    n = len(order)
    set_axes(
        ax, (-0.5, n + 0.5), ylim, xlabel=" \ncity reached", ylabel=ylabel, title=title, xticks={}
    )
    style.level(ax, 0, color=style.INK, lw=0.7)
    # Drawn, not ticks: they change with the start, and ticks would cost a new background.
    feet = [(k, ax.get_ylim()[0]) for k in range(n + 1)]
    style.labels(ax, feet, [*order, order[0]], size=8, shift=(0, -9))


def draw_prefix_sums(
    ax: Axes,
    scaled: Balance,
    order: list[int],
    title: str,
    mark_lowest: bool,
    laps: int = 1,
    room: float = 1,
) -> None:
    """A bar for each leg's Δ, and their running sum on arrival at each city.

    The axis reaches `room` times as far as the sums need.
    """
    a = np.tile(scaled.a, laps)
    top = top_for(ax, "balance", room * np.ptp(scaled.prefix).round(9))
    sums = np.append(0, np.cumsum(a))
    draw_stops(ax, order * laps, (-top, top), "balance", title)
    draw_bars(ax, np.arange(len(a)) + 0.5, a, "#CFCFCF", label="Δ of one leg")
    look = {"color": style.TOUR, "marker": "o", "ms": 3.5, "label": "balance (prefix sum)"}
    style.line(ax, range(len(sums)), sums, **look)
    if mark_lowest:
        places = scaled.lowest + len(order) * np.arange(laps)
        style.ring(ax, np.column_stack([places, sums[places]]), 130, "lowest point")
    else:
        below = np.flatnonzero(sums < -1e-9)
        if below.size:
            style.marks(ax, np.column_stack([below, sums[below]]), 30, facecolors=style.MARKED)


def draw_balance(
    ax: Axes, account: Balance, order: list[int], title: str, mark_lowest: bool = False
) -> None:
    """`draw_prefix_sums`, with each balance written beside its point."""
    draw_prefix_sums(ax, account, order, title, mark_lowest, room=1.2)
    for j, value in enumerate(account.prefix):
        shift = (0, 12) if value >= 0 else (0, -14)
        style.labels(ax, (j, value), [number(round(value, 2))], size=8.5, shift=shift)


def draw_speed(ax: Axes, along: Floats, speeds: Floats, title: str = "") -> None:
    n = len(speeds)
    set_axes(ax, (0, n), (0, 1.08 * n), xlabel="distance z", ylabel="speed", title=title)
    style.line(ax, along, [n, *speeds], color=style.TOUR, lw=1.8, drawstyle="steps-pre")


def draw_floor(ax: Axes, n: int, eps: float, label: str = "") -> None:
    ends = np.array([0, n])
    style.line(ax, ends, speed_floor(n, ends, eps), color=style.INK, ls=":", label=label)


def draw_duration(
    ax: Axes, along: Floats, speeds: Floats, highest: float = 0, labelled: bool = True
) -> Floats:
    """A rectangle for each leg under 1/speed, `labelled` with its area. Returns the areas.

    The axis reaches at least to `highest`. A leg at speed 0 leaves through the top.
    """
    lengths = np.diff(along)
    paces = np.divide(1, speeds, out=np.full(len(speeds), np.inf), where=speeds > 0)
    top = top_for(ax, "1 / speed", [*paces, highest])
    set_axes(
        ax,
        (0, round(along[-1], 9)),
        (0, top),
        xlabel="distance z",
        ylabel="1 / speed",
        title="The duration is this area",
    )
    heights = np.minimum(paces, 2 * top)
    times = lengths * np.where(lengths > 0, paces, 0)
    legs = [(a, b, 0, height) for a, b, height in zip(along, along[1:], heights, strict=False)]
    style.boxes(ax, legs, style.PALE_TOUR, edgecolors=style.TOUR, lw=0.8)
    tops = np.column_stack([along[:-1] + lengths / 2, np.minimum(heights, 0.92 * top)])
    is_wide = lengths > 0.06 * along[-1]
    stands_out = (lengths > 0) & (np.diff(heights, prepend=0) > 0.07 * top)
    roomy = is_wide | stands_out
    if labelled:
        areas = map(number, times[roomy].round(2))
        style.labels(ax, tops[roomy], areas, size=8, shift=(0, 6), align=0.7)
    return times
