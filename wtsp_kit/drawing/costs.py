"""Costs: the area under f(load), the curve of f, and bars."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon

from ..model.checks import Floats, Order
from ..model.costs import CostFunction
from ..model.instances import Instance
from ..model.loads import evaluate
from ..model.tours import Legs, tour_legs
from . import style
from .panels import set_axes, steady_top
from .picture import axes_or_new, styled
from .style import labels
from .tours import stride_for
from .words import number, short_number


def draw_steps(
    ax: Axes, legs: Legs, heights: Floats, colour: str, fill: str = "", **look: Any
) -> None:
    """One level a leg, along the distance travelled. Infinite levels leave through the top."""
    stride = stride_for(len(heights))
    edges = np.append(legs.travelled[: len(heights) : stride], legs.travelled[len(heights)])
    x = np.repeat(edges, 2)
    levels = np.minimum(heights[::stride], 2 * ax.get_ylim()[1])
    y = np.concatenate([[0], np.repeat(levels, 2), [0]])
    if fill:
        ax.add_artist(Polygon(np.column_stack([x, y]), color=fill, lw=0))
    style.line(ax, x, y, color=colour, **{"lw": 1.8, **look})


def area_axes(ax: Axes, tours: Sequence[Legs], f: CostFunction, title: str) -> list[Floats]:
    """Axes for f(load) along any of `tours`. Returns those rates."""
    rates = [evaluate(f, legs.loads) for legs in tours]
    right = steady_top(ax, "x", [legs.travelled[-1] for legs in tours])
    top = steady_top(ax, "y", np.concatenate(rates))
    set_axes(ax, (0, right), (0, top), "distance travelled", "f(load)", title)
    return rates


def plot_area(
    instance: Instance,
    order: Order,
    f: CostFunction,
    ax: Axes | None = None,
    optimum: Order | None = None,
    legs_shown: int | None = None,
    title: str = "The cost is this area",
    label: str = "this tour",
) -> Any:
    """Draw f(load) along the distance travelled, so that the area under it is the tour's cost.

    Args:
        instance, order, f: as for `tour_cost`.
        ax: the matplotlib Axes to draw on; by default, those of a new `Picture`.
        optimum: a second tour, to outline on top.
        legs_shown: how many of the first tour's legs to draw; by default all.
        title: stands above the panel.
        label: the first tour's name in the legend.

    Returns:
        The figure.

    >>> from wtsp_kit import Affine, example
    >>> picture = plot_area(example("lane"), [0, 1, 2, 3], Affine(1, 1), optimum=[0, 3, 2, 1])
    """
    description = "f(load) against distance travelled; the area under it is the tour's cost."
    ax = axes_or_new(ax, description)
    tours = [tour_legs(instance, tour) for tour in (order, optimum) if tour is not None]
    with styled(ax):
        rates = area_axes(ax, tours, f, title)
        draw_steps(ax, tours[0], rates[0][:legs_shown], style.TOUR, style.PALE_TOUR, label=label)
        if optimum is not None:
            draw_steps(ax, tours[1], rates[1], style.OPTIMAL, ls="--", label="optimal tour")
    return ax.figure


def plot_cost_function(
    f: CostFunction, most_load: float, ax: Axes | None = None, title: str = "", bare: bool = False
) -> Any:
    """Draw the curve of f, shaded where it is infinite.

    Args:
        f: any cost function.
        most_load: the curve runs from load 0 to this one.
        ax: the matplotlib Axes to draw on; by default, those of a new `Picture`.
        title: stands above the panel.
        bare: whether to leave out the title, the axes' labels and most ticks, for a small panel.

    Returns:
        The figure.

    >>> picture = plot_cost_function(lambda w: 1 + w / 10, most_load=30)
    """
    ax = axes_or_new(ax, "The cost function f against the load.")
    loads = np.linspace(0, most_load, 300)
    rates = evaluate(f, loads)
    right = steady_top(ax, "x", most_load)
    top = steady_top(ax, "y", rates)
    with styled(ax):
        if bare:
            xticks = {0.0: "0", right: short_number(right)}
            yticks = {0.0: "0", top: short_number(top)}
            set_axes(ax, (0, right), (-0.04 * top, top), xticks=xticks, yticks=yticks)
            labels(ax, (0.05 * right, 0.85 * top), ["f(w)"], align=0)
        else:
            set_axes(ax, (0, right), (-0.04 * top, top), "load", "f(load)", title)
        style.line(ax, loads, np.minimum(rates, 2 * top), color=style.LOAD, lw=2)
        endless = loads[np.isinf(rates)]
        if len(endless):
            style.shade(ax, endless[0], right)
            labels(ax, ((endless[0] + right) / 2, top / 2), "∞", size=12, colour=style.ON_PALE)
    return ax.figure


def draw_bars(
    ax: Axes, x: Any, heights: Any, colours: Any, width: float = 0.7, **look: Any
) -> None:
    tops = np.minimum(heights, ax.get_ylim()[1])
    bars = [(at - width / 2, at + width / 2, 0, top) for at, top in zip(x, tops, strict=True)]
    style.boxes(ax, bars, colours, **look)


def plot_bars(
    values: Mapping[Any, float],
    xlabel: str,
    ylabel: str,
    ax: Axes | None = None,
    colours: Sequence[str] | None = None,
    title: str = "",
    bound: float | None = None,
) -> Any:
    """Draw one labelled bar for each value.

    Args:
        values: the height of each bar, by its name.
        xlabel, ylabel, title: plain text.
        ax: the matplotlib Axes to draw on; by default, those of a new `Picture`.
        colours: one for each bar. By default the lowest has the colour of the optimum.
        bound: is drawn as a line, and sets the scale.

    Returns:
        The figure.

    >>> picture = plot_bars({0: 40, 1: 38, 2: 64}, xlabel="start", ylabel="cost")
    """
    ax = axes_or_new(ax, f"A bar chart of {ylabel} by {xlabel}.")
    heights = np.array(list(values.values()), dtype=float)
    x = np.arange(len(values))
    top = steady_top(ax, "y", 1.08 * heights if bound is None else 1.4 * bound)
    ticks = {float(k): str(key) for k, key in enumerate(values)}
    if colours is None:
        colours = [style.OPTIMAL if h == heights.min() else style.PALE_TOUR for h in heights]
    texts = [short_number(float(f"{h:.3g}") if h < 100 else round(h, 0)) for h in heights]
    with styled(ax):
        set_axes(ax, (-0.6, len(values) - 0.4), (0, top), xlabel, ylabel, title, xticks=ticks)
        draw_bars(ax, x, heights, colours)
        if bound is None:
            above = np.column_stack([x, np.minimum(heights, 0.88 * top)])
            labels(ax, above, texts, size=7.5, shift=(0, 6))
        else:  # the numbers stand at the foot, clear of the bound's line
            style.level(ax, bound, color=style.INK, ls=":")
            feet = np.column_stack([x, np.zeros(len(x))])
            labels(ax, feet, texts, size=7.5, colour=style.ON_PALE, shift=(0, 6))
    return ax.figure


def draw_gauge(ax: Axes, value: float, limit: float, ylabel: str, name: str, top: float) -> None:
    """One bar against a line that it should stay under."""
    set_axes(ax, (-1, 1), (0, top), ylabel=ylabel, xticks={})
    height = min(value, top)
    style.line(ax, (0, 0), (0, height), color=style.PALE_TOUR, lw=24, solid_capstyle="butt")
    style.level(ax, limit, color=style.INK, ls=":", lw=1.4)
    rise = -8 if limit < height < limit + 0.1 * top else 7  # clear of the top of the bar
    labels(ax, (0, limit), [f"{name} {number(limit)}"], size=8, shift=(0, rise))
    labels(ax, (0, 0), [number(value)], size=9, colour=style.TOUR, shift=(0, -9))
