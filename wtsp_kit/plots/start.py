"""Lemma 11: the paper's Figure 2, and the speed against its floor."""

import numpy as np
from matplotlib.axes import Axes

from ..algorithms.start import Balance, speed_floor
from ..model.checks import Floats
from . import style
from .costs import draw_bars


def draw_prefix_sums(
    ax: Axes, scaled: Balance, order: list[int], reach: float, title: str, mark_lowest: bool
) -> None:
    """A bar for each leg's a, and their running sum on arrival at each city."""
    n, top = len(order), style.steady_top(ax, "y", reach)
    style.dress(ax, (-0.5, n + 0.5), (-top, top), " \ncity reached", "sum of a", title, {})
    draw_bars(ax, np.arange(n) + 0.5, scaled.a, "#CFCFCF", label="a of one leg")
    ax.axhline(0, color=style.INK, lw=0.7)
    ax.plot(scaled.prefix, color=style.TOUR, marker="o", ms=3.5, label="prefix sum")
    # Drawn, not ticks: they change with the start, and ticks would cost a new background.
    style.labels(ax, [(k, -top) for k in range(n + 1)], [*order, order[0]], 8, shift=(0, -7))
    if mark_lowest:
        style.ring(ax, (scaled.lowest, scaled.prefix[scaled.lowest]), 130, "lowest point")
    elif (below := np.flatnonzero(scaled.prefix < -1e-9)).size:
        style.marks(ax, np.column_stack([below, scaled.prefix[below]]), 30, facecolors=style.MARKED)


def draw_speed(ax: Axes, scaled: Balance, speeds: Floats, eps: float) -> None:
    n = len(speeds)
    style.dress(
        ax, (0, n), (0, 1.08 * n), "distance (scaled)", "speed (scaled)", "Speed against its floor"
    )
    edges = np.append(0, np.cumsum(scaled.lengths))
    ax.plot(edges, np.append(speeds, speeds[-1]), color=style.TOUR, lw=1.8, drawstyle="steps-post")
    along = np.array([0, n - eps, n])
    ax.plot(
        along,
        speed_floor(n, along, eps),
        color=style.INK,
        ls=":",
        label="proven for the lowest point",
    )
