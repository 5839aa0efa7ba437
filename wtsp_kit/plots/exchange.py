"""One exchange of Lemma 7: the two tours, and the load along each."""

from matplotlib.axes import Axes

from ..algorithms.exchange import Exchange
from ..model.instances import PathInstance
from ..model.tours import tour_legs
from . import style
from .costs import draw_steps
from .tours import city_areas, plot_tour


def draw_exchange(ax: Axes, line: PathInstance, order: list[int], step: Exchange | None) -> None:
    """The tour `order`, and the exchange that comes next."""
    plot_tour(line, order, ax, title="The tour", label="before")
    if not step:
        return
    x, now, later = (
        line.positions[[*order, order[0]]],
        order.index(step.city),
        order.index(step.anchor),
    )
    ax.plot(
        x[[now - 1, now + 1]], (now - 1, now + 1), color=style.INK, ls=":", lw=1.4, label="after"
    )
    area = (city_areas(line)[step.city] ** 0.5 + 6) ** 2
    style.ring(ax, (x[now], now), area, "premature city")
    passing = later + (x[now] - x[later]) / (x[later + 1] - x[later] or 1)
    style.marks(
        ax, (x[now], passing), 55, facecolors=style.MARKED, label="where it is passed again"
    )


def draw_loads(
    ax: Axes, line: PathInstance, order: list[int], step: Exchange | None, longest: float
) -> None:
    """The load along `order`, and along the same road if the premature city were left for later."""
    legs = tour_legs(line, order)
    limits = (0, style.steady_top(ax, "x", longest)), (0, style.steady_top(ax, "y", legs.loads))
    style.dress(ax, *limits, "distance travelled", "load", "The load along this road")
    draw_steps(ax, legs, legs.loads, style.TOUR, style.PALE_LOAD)
    if not step:
        return
    now, later = order.index(step.city), order.index(step.anchor)
    passing = legs.travelled[later] + line.distance(step.anchor, step.city)
    edges = [*legs.travelled[now : later + 1], passing]
    lighter = [*(legs.loads[now : later + 1] - line.weights[step.city]), legs.loads[later]]
    ax.plot(edges, lighter, color=style.INK, ls=":", lw=1.6, drawstyle="steps-post")
    style.marks(ax, (passing, lighter[-2]), 55, facecolors=style.MARKED)
