"""Lesson 00: the shortest loop races the cheapest route."""

from typing import Any

from ...algorithms.exact import solve_exact
from ...drawing.claims import Claim, claim
from ...drawing.picture import Picture
from ...drawing.scene import Cart
from ...drawing.style import OPTIMAL
from ...drawing.tours import plot_tour
from ...drawing.words import number
from ...model.checks import whole_number
from ...model.costs import Constant, CostFunction
from ...model.instances import Instance, require_any
from ...model.tours import Tour, cheapest, costed, other_way, tour_cost
from ...widgets.explorer import Explorer
from ...widgets.load_panel import LoadPanel


class RouteFlip(Explorer):
    """The shortest loop and the cheapest route from city 0, with two carts that race along them.

    Args:
        instance: at most 10 cities.
        f: the cost of one unit of distance, as a function of the load.
        city: the city whose weight gets a slider.

    >>> from wtsp_kit import Affine, example
    >>> shown = RouteFlip(example("village"), Affine(1, 0.1), city=5)
    """

    hint = "Press Race. Drag any city, on either map, and both routes follow."

    def __init__(self, instance: Instance, f: CostFunction, city: int) -> None:
        require_any(instance, "RouteFlip", 10)
        whole_number(city, "city", most=instance.n - 1)
        self.panel = LoadPanel(instance, f, most_weight=20, city=city)
        description = (
            "Two maps of the same cities. Left: the shortest loop. Right: the cheapest route, which "
            "may be longer but collects heavy parcels later. A cart can race along each."
        )
        picture = Picture(
            description, layout="ab", size=(820, 290), margins=(44, 12, 26, 40), gaps=(48, 0)
        )
        self.launch(picture, [self.panel], self.panel.inputs)

    def draw(self, *axes: Any) -> str:
        instance, f = self.panel.case()
        best = solve_exact(instance, f)
        loop = solve_exact(instance, Constant()).order
        # The loop is driven in its better direction, or the race would not be fair.
        short = cheapest(costed(instance, way, f) for way in (loop, other_way(loop)))
        plot_tour(instance, short.order, axes[0], title="The shortest loop")
        plot_tour(instance, best.order, axes[1], optimal=True, title="The cheapest route")
        for ax in axes:
            self.screen.cities(ax, drag=self.panel.move)
        carts = [
            Cart("shortest loop", instance, short.order, axes[0]),
            Cart("cheapest route", instance, best.order, axes[1], colour=OPTIMAL),
        ]
        self.screen.race(f, carts, autoplay=True)
        return _verdict(instance, short, best)


def _verdict(instance: Instance, short: Tour, best: Tour) -> str:
    short_length = tour_cost(instance, short.order, Constant())
    length = tour_cost(instance, best.order, Constant())
    claim(short_length, "≤", length)
    loop = f"The shortest loop is {number(short_length)} long and costs {number(short.cost)}."
    if not Claim(best.cost, "<", short.cost).holds:
        claim(best.cost, "=", short.cost)
        return f"{loop}\nNo route is cheaper: it is a tie."
    claim(best.cost, "<", short.cost)
    winner = "the longer route" if Claim(length, ">", short_length).holds else "it"
    return (
        f"{loop}\nThe cheapest route is {number(length)} long and costs {number(best.cost)}: "
        f"{winner} wins."
    )
