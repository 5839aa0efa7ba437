"""Practice on lesson 01: the tour, and a rectangle of its area for each leg that is done."""

from collections.abc import Mapping

from matplotlib.axes import Axes

from ...drawing import style
from ...drawing.panels import set_axes
from ...drawing.picture import Picture
from ...drawing.tours import plot_tour
from ...practice.cost import CostProblem
from ...practice.steps import Answer


def make_picture() -> Picture:
    description = "Left: a tour on a line, against time. Right: room for the area that is its cost."
    return Picture(description, layout="ab", size=(820, 260), margins=(44, 16, 22, 38))


def draw(problem: CostProblem, known: Mapping[str, Answer], asked: str, *axes: Axes) -> None:
    tour_ax, area_ax = axes
    plot_tour(problem.instance, problem.order, tour_ax, title="The tour")
    legs = problem.legs(problem.order)
    set_axes(
        area_ax,
        (0, 1.05 * sum(leg.length for leg in legs)),
        (0, 1.15 * problem.rate(sum(problem.weights))),
        xlabel="distance travelled",
        ylabel="f(load)",
        title="The cost is this area",
    )
    travelled = 0
    for i, leg in enumerate(legs, 1):
        ends = (travelled, travelled + leg.length)
        travelled += leg.length
        rate = problem.rate(leg.load)
        if asked in (f"load {i}", f"cost {i}"):
            x = [problem.positions[leg.here], problem.positions[leg.there]]
            style.line(tour_ax, x, (i - 1, i), color=style.MARKED, lw=1.8)
        if f"load {i}" in known:
            style.line(area_ax, ends, (rate, rate), color=style.TOUR, lw=1.8)
        if f"cost {i}" in known:
            style.boxes(area_ax, [(*ends, 0, rate)], style.PALE_TOUR, edgecolors=style.TOUR, lw=0.6)
            style.labels(area_ax, (sum(ends) / 2, rate), [known[f"cost {i}"]], shift=(0, 7))
