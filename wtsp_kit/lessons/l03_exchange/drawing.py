"""One exchange of Lemma 7, in the proof's letters: on the tour, and in its area."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.exchange import Exchange
from ...drawing import style
from ...drawing.costs import draw_steps
from ...drawing.panels import set_axes, steady_top
from ...model.costs import CostFunction
from ...model.instances import PathInstance
from ...model.loads import evaluate
from ...model.tours import tour_legs


def draw_shortcut(ax: Axes, line: PathInstance, step: Exchange) -> None:
    """On the tour before the exchange: the direct way past v's old stop."""
    now = step.before.order.index(step.city)
    ends = line.positions[step.before.order[now - 1 : now + 2 : 2]]
    style.line(ax, ends, (now - 1, now + 1), color=style.INK, ls=":", lw=1.8)


def shade_change(ax: Axes, edges: Sequence[Sequence[float]]) -> None:
    """In red, the rectangles (left, right, bottom, top) by which an exchange changes the area."""
    style.boxes(ax, edges, "white", lw=0, zorder=1.4)  # or the blue would turn the red brown
    style.boxes(ax, edges, style.MARKED, alpha=0.55, lw=0, zorder=1.5)


def draw_loads(
    ax: Axes,
    line: PathInstance,
    order: list[int],
    step: Exchange | None,
    longest: float = 0,
    f: CostFunction = float,
) -> None:
    """f(load) along `order`, and along the same road if the premature city were left for later."""
    legs = tour_legs(line, order)
    rates = evaluate(f, legs.loads)
    right = steady_top(ax, "x", max(longest, legs.travelled[-1]))
    top = steady_top(ax, "y", rates)
    set_axes(
        ax,
        (0, right),
        (0, top),
        xlabel="distance travelled",
        ylabel="f(load)",
        title="The cost is this area",
    )
    draw_steps(ax, legs, rates, style.TOUR, style.PALE_TOUR)
    if not step:
        return
    now = order.index(step.city)
    later = order.index(step.anchor)
    passing = legs.travelled[later] + line.distance(step.anchor, step.city)
    edges = [*legs.travelled[now : later + 1], passing]
    without = evaluate(f, tour_legs(line, step.after.order).loads[now - 1 : later])
    lighter = np.minimum(without, 2 * top)
    heavier = np.minimum(rates[now : later + 1], 2 * top)
    shade_change(ax, list(zip(edges, edges[1:], lighter, heavier, strict=False)))
    style.line(ax, np.repeat(edges, 2)[1:-1], lighter.repeat(2), color=style.INK, ls=":", lw=1.6)
    style.marks(ax, (passing, lighter[-1]), 55, facecolors=style.MARKED)
