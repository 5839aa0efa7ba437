"""Practice on lesson 03: the present tour against time, and the tour before the last exchange."""

from collections.abc import Mapping

from matplotlib.axes import Axes

from ...algorithms.exchange import exchanges_of
from ...drawing.panels import set_axes
from ...drawing.picture import Picture
from ...drawing.tours import plot_tour, ring_cities
from ...drawing.waiting import draw_passing, name_cities
from ...practice.exchange import ExchangeProblem
from ...practice.steps import Answer

_LAST = "The last exchange"


def make_picture() -> Picture:
    description = "Left: a tour on a line, against time. Right: room for the last exchange made."
    return Picture(description, layout="ab", size=(820, 270), margins=(44, 16, 22, 38))


def draw(problem: ExchangeProblem, known: Mapping[str, Answer], asked: str, *axes: Axes) -> None:
    tour_ax, last_ax = axes
    line = problem.instance
    moved = [known[f"v {k}"] for k in range(1, line.n) if f"a {k}" in known]
    made = exchanges_of(line, problem.order, problem.f, moved)
    order = made[-1].after.order if made else list(problem.order)
    plot_tour(line, order, tour_ax, title="The tour")
    v = known.get(f"v {len(made) + 1}")
    if v is not None:
        ring_cities(tour_ax, [v])
        name_cities(tour_ax, line, {"v": v}, order)
    if not made:
        set_axes(last_ax, tour_ax.get_xlim(), tour_ax.get_ylim(), "position", title=_LAST)
        return
    last = made[-1]
    plot_tour(line, last.before.order, last_ax, title=_LAST)
    name_cities(last_ax, line, last.roles, last.before.order)
    draw_passing(last_ax, line, last)
