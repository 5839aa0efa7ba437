"""A tour's cost is an area: the figure of lesson 01, which lesson 07 shows again."""

from functools import partial

from matplotlib.axes import Axes

from ..model.checks import Order
from ..model.costs import CostFunction
from ..model.instances import Instance, PathInstance
from ..model.loads import evaluate
from ..model.tours import other_way, tour_cost, tour_legs
from . import style
from .claims import claim
from .costs import draw_bars, draw_steps
from .panels import set_axes, steady_top
from .picture import Picture
from .storyboard import Storyboard
from .tours import plot_tour, ring_cities
from .words import added, number


def rectangles(instance: Instance, order: Order, f: CostFunction) -> Storyboard:
    """A tour's cost as an area: one leg's rectangle, all of them, and the tour in reverse.

    Args:
        instance: the cities.
        order: the tour, with its start first.
        f: the cost of one unit of distance, as a function of the load.
    """
    forward = list(order)
    backward = other_way(forward)
    legs = tour_legs(instance, forward)
    rates = evaluate(f, legs.loads)
    leg = max(instance.n - 2, 0)

    def staircase(left: Axes, right: Axes, tour: list[int], shaded: list[int]) -> None:
        own = tour_legs(instance, tour)
        heights = evaluate(f, own.loads)
        middles = own.travelled[:-1] + own.lengths / 2
        plot_tour(instance, tour, left, title="The tour")
        top = steady_top(right, "y", 1.1 * rates)
        end = steady_top(right, "x", own.travelled)
        set_axes(
            right,
            (0, end),
            (0, top),
            xlabel="distance travelled",
            ylabel="f(load)",
            title="What a unit of road costs",
        )
        draw_steps(right, own, heights, style.TOUR)
        look = {"edgecolors": style.TOUR, "lw": 0.6}
        for k in shaded:
            draw_bars(right, middles[[k]], heights[[k]], style.PALE_TOUR, own.lengths[k], **look)
            area = number(own.costs(f)[k])
            if style.text_width(right, area) < 1.2 * own.lengths[k]:
                style.labels(right, (middles[k], min(heights[k], 0.9 * top)), [area], shift=(0, 7))

    def one_leg(left: Axes, right: Axes) -> str:
        staircase(left, right, forward, [leg])
        rate = rates[leg]
        length = legs.lengths[leg]
        here, there = legs.stops[leg : leg + 2]
        if isinstance(instance, PathInstance):
            ends = instance.positions[[here, there]]
            style.line(left, ends, (leg, leg + 1), color=style.MARKED, lw=1.8)
            ring_cities(left, [here, there])
        return (
            f"Over the leg {here} → {there} the load stays {number(legs.loads[leg])}, so the plot is "
            f"flat. The rectangle is d({here}, {there}) = {number(length)} wide and "
            f"f({number(legs.loads[leg])}) = {number(rate)} high: its area is that leg's cost."
        )

    def summed(tour: list[int]) -> str:
        areas = tour_legs(instance, tour).costs(f)
        total = claim(sum(areas), "=", tour_cost(instance, tour, f))
        return f"{added(areas)} = {number(total.right)}"

    def all_legs(left: Axes, right: Axes) -> str:
        staircase(left, right, forward, list(range(instance.n)))
        return f"Each leg has its rectangle, and together they fill the area: T(π) = {summed(forward)}."

    def in_reverse(left: Axes, right: Axes) -> str:
        staircase(left, right, backward, list(range(instance.n)))
        draw_steps(right, legs, rates, style.INK, ls=":", lw=1.2)
        reverse = tour_legs(instance, backward)
        claim(reverse.travelled[-1], "=", legs.travelled[-1])
        claim(evaluate(f, reverse.loads)[-1], "=", rates[-1])
        return (
            f"The same tour in reverse: {summed(backward)}. Its staircase is as wide as the first "
            "(dotted), and ends as high. Compare where they climb."
        )

    description = (
        "Left: a tour. Right: f(load) along the distance travelled, a staircase with one rectangle "
        "for each leg; the rectangles' areas add up to the tour's cost."
    )
    picture = partial(Picture, description, layout="ab", size=(820, 270), margins=(50, 16, 24, 40))
    return Storyboard(picture, [one_leg, all_legs, in_reverse], start=int(forward[0]))
