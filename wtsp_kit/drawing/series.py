"""Measured series."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from ..experiments.rows import Row, fitted_slope, medians_by_size
from . import style
from .panels import set_axes, steady_top
from .picture import WIDTH, axes_or_new, styled
from .words import short_number


class _Series(NamedTuple):
    label: str
    colour: str
    marker: str
    dashes: str = "-"


_SERIES = {
    "textbook": _Series("textbook DP", style.INK, marker="s"),
    "tuned": _Series("tuned DP", style.OPTIMAL, marker="o"),
    "clustered": _Series("clustered, in all", style.TOUR, marker="D"),
    "sweep": _Series("plain sweep", style.MUTED, marker="v"),
    "k_means": _Series("k-means alone", style.LOAD, marker="^"),
    "textbook_small": _Series("textbook DP on clusters", style.TOUR, marker="x", dashes="--"),
}


def _against_size(
    ax: Axes, sizes: list[int], room: float, ylim: style.Limits, ylabel: str, title: str, log: str
) -> None:
    """A tick at each size, but for one that would touch the last, and `room` for labels after it."""
    shown = [n for n in sizes if len(sizes) < 4 or n != sizes[-2] or sizes[-1] >= 2 * n]
    ticks = {float(n): short_number(n) for n in shown}
    xlim = (sizes[0] / 1.2, sizes[-1] * room)
    set_axes(ax, xlim, ylim, "cities n", ylabel, title, xticks=ticks, log=log)


def plot_runtimes(
    rows: list[Row], columns: list[str], ax: Axes | None = None, title: str = "", fit_from: int = 0
) -> Any:
    """Draw median times against n on log scales, each line with its slope.

    Args:
        rows: from `experiments.scaling_rows` or `clustering_rows`.
        columns: the times to draw, out of "textbook", "tuned", "clustered", "sweep", "k_means"
            and "textbook_small".
        ax: the matplotlib Axes to draw on; by default, those of a new `Picture`.
        title: stands above the panel.
        fit_from: the smallest n that counts for a slope.

    Returns:
        The figure.

    >>> picture = plot_runtimes([{"n": 10, "tuned": 0.1}, {"n": 20, "tuned": 0.4}], ["tuned"])
    """
    description = "Running time against the number of cities, on log scales."
    ax = axes_or_new(ax, description, size=(WIDTH, 340))
    medians = [medians_by_size(rows, column) for column in columns]
    sizes = list(medians[0])
    times = 1000 * np.array([list(by_size.values()) for by_size in medians])
    lowest = times.min() / 2
    highest = times.max() * 2
    label_heights = np.exp(_apart(np.log(times[:, -1]), gap=0.07 * np.log(highest / lowest)))
    with styled(ax):
        _against_size(ax, sizes, 2.1, (lowest, highest), "milliseconds", title, log="xy")
        for column, values, height in zip(columns, times, label_heights, strict=True):
            label, colour, marker, dashes = _SERIES[column]
            style.line(ax, sizes, values, color=colour, marker=marker, ms=4, label=label, ls=dashes)
            text = f"slope {fitted_slope(rows, column, fit_from):.1f}"
            end = (sizes[-1], height)
            style.labels(ax, end, [text], size=8, colour=colour, shift=(6, 0), align=0)
    return ax.figure


def _apart(heights: Any, gap: float) -> Any:
    """`heights`, each raised as far as needed to stay `gap` above the one below."""
    rising = np.argsort(heights)
    steps = gap * np.arange(len(heights))
    return (np.maximum.accumulate(heights[rising] - steps) + steps)[np.argsort(rising)]


def plot_growth(rows: list[Row], ax: Axes | None = None) -> Any:
    """Draw slowdown against n on a logarithmic axis, where growth like log n is a straight line.

    Args:
        rows: from `experiments.growth_rows`.
        ax: the matplotlib Axes to draw on; by default, those of a new `Picture`.

    Returns:
        The figure.

    >>> from wtsp_kit.experiments import growth_rows
    >>> picture = plot_growth(growth_rows([4, 8]))
    """
    description = "Slowdown against log n: the chosen start stays under the bound."
    ax = axes_or_new(ax, description, size=(WIDTH, 320))
    sizes = [row["n"] for row in rows]
    looks: Mapping[str, dict[str, Any]] = {
        "bound": {"color": style.INK, "ls": ":"},
        "equal weights": {"color": style.TOUR, "marker": "s"},
        "uneven weights": {"color": style.TOUR, "marker": "o", "ls": "--"},
    }
    with styled(ax):
        _against_size(ax, sizes, 1.3, (0, 1.1 * rows[-1]["bound"]), "slowdown", title="", log="x")
        for column, look in looks.items():
            style.line(ax, sizes, [row[column] for row in rows], ms=4, label=column, **look)
    return ax.figure


def plot_gaps(rows: list[Row], ax: Axes | None = None) -> Any:
    """Draw a bar for each thief problem: its gap to the optimum, split by what the tour can mend.

    Args:
        rows: from `experiments.gap_rows`. One with no gap is left out.
        ax: the matplotlib Axes to draw on; by default, those of a new `Picture`.

    Returns:
        The figure.

    >>> picture = plot_gaps([{"instance": "a", "gap": 3, "tour can mend": 1, "tour cannot mend": 2}])
    """
    rows = [row for row in rows if "gap" in row]
    if not rows:
        raise ValueError("there is no gap to draw; pass the rows of experiments.gap_rows")
    description = "A bar for each problem: the gap that the tour can mend, and the rest."
    ax = axes_or_new(ax, description, size=(WIDTH, 90 + 22 * len(rows)), margins=(290, 16, 8, 62))
    right = steady_top(ax, "x", [1.08 * row["gap"] for row in rows])
    names = {float(k): row["instance"][-44:] for k, row in enumerate(rows)}
    totals = [f"{row['gap']:.2f}" for row in rows]
    ends = np.zeros(len(rows))
    with styled(ax):
        set_axes(ax, (0, right), (len(rows) - 0.4, -0.6), "% below the optimum", yticks=names)
        for part, colour in (("tour can mend", style.TOUR), ("tour cannot mend", style.LOAD)):
            widths = np.minimum([row[part] for row in rows], right - ends)
            ax.barh(list(names), widths, height=0.66, left=ends, color=colour, label=f"the {part}")
            ends = ends + widths
        tips = np.column_stack([ends, list(names)])
        style.labels(ax, tips, totals, size=8, shift=(4, 0), align=0)
    return ax.figure
