"""Lesson 01: build a tour, and race it against the optimum."""

import math
from typing import Any

from ...algorithms.exact import solve_exact
from ...drawing.claims import claim
from ...drawing.costs import plot_area
from ...drawing.picture import Picture
from ...drawing.scene import Cart
from ...drawing.style import OPTIMAL
from ...drawing.tours import plot_tour
from ...drawing.words import number, route
from ...model.costs import CostFunction
from ...model.instances import Instance, require_any
from ...model.tours import other_way, percent_above, tour_legs
from ...widgets.controls import button, checkbox, row
from ...widgets.explorer import Explorer
from ...widgets.load_panel import LoadPanel


class TourBuilder(Explorer):
    """A tour that you build by clicking the cities, with its cost as an area beside the optimum's.

    Args:
        instance: at most 9 cities.
        f: the cost of one unit of distance, as a function of the load.

    >>> from wtsp_kit import Affine, example
    >>> shown = TourBuilder(example("village"), Affine(1, 1))
    >>> shown.visit(3)
    >>> shown.order
    [0, 3]
    """

    hint = "Click the cities in the order of your tour, the start first. Drag one to move it."
    restored = ("order",)

    def __init__(self, instance: Instance, f: CostFunction) -> None:
        require_any(instance, "TourBuilder", 9)
        self.n = instance.n
        self.order = list(range(instance.n))
        self.panel = LoadPanel(instance, f)
        self.reveal = checkbox("show the optimal order", False)
        reverse = button("Reverse", lambda: self._show_tour(other_way(self.order)))
        description = (
            "Left: your tour on the map. Right: f(load) along the distance travelled, shaded for your "
            "tour and dashed for the optimal one; each area is that tour's cost."
        )
        self.launch(
            Picture(
                description,
                layout="ab",
                size=(820, 280),
                widths=(1.15, 1),
                margins=(44, 16, 26, 62),
            ),
            [self.panel, row(reverse, self.reveal)],
            [*self.panel.inputs, self.reveal],
        )

    def visit(self, city: int) -> None:
        """Go to `city` next. On a finished tour this begins a new one from the same start."""
        order = self.order[:1] if len(self.order) == self.n else self.order
        self._show_tour(order if city in order else [*order, city])

    def _clicked(self, city: int) -> None:
        """Begin a tour at `city`, go there next, or go back to it."""
        if len(self.order) == self.n:
            self._show_tour([city])
        elif city in self.order:
            self._show_tour(self.order[: self.order.index(city)] or [city])
        else:
            self.visit(city)

    def _show_tour(self, order: list[int]) -> None:
        self.order = order
        self.refresh()

    def draw(self, *axes: Any) -> str:
        order = self.order
        instance, f = self.panel.case(order[0])
        best = solve_exact(instance, f, order[0])
        waiting = sorted(set(range(self.n)) - set(order))
        legs = len(order) - 1 if waiting else self.n
        cost = float(tour_legs(instance, order + waiting).costs(f)[:legs].sum())
        plot_tour(instance, order, axes[0], title="Your tour")
        plot_area(instance, order + waiting, f, axes[1], best.order, legs, label="your tour")
        says = "go there next, or take it back" if waiting else "begin a new tour here"
        self.screen.cities(axes[0], drag=self.panel.move, click=self._clicked, says=says)
        optimum = f"The optimum from city {order[0]} costs {number(best.cost)}"
        optimum += f": {route([*best.order, order[0]])}." if self.reveal.value else "."
        if waiting:
            return (
                f"So far {route(order)} costs {number(cost)}; {len(waiting)} still to visit. "
                f"Click a visited city to take it back.\n{optimum}"
            )
        carts = [
            Cart("your tour", instance, order, axes[0], axes[1]),
            Cart("optimum", instance, best.order, axes[0], axes[1], colour=OPTIMAL),
        ]
        self.screen.race(f, carts)
        verdict = _verdict(cost, best.cost)
        return f"Your tour {route([*order, order[0]])} costs {number(cost)}: {verdict}\n{optimum}"


def _verdict(cost: float, optimum: float) -> str:
    if math.isinf(cost):
        return "the load no longer fits."
    gap = percent_above(cost, optimum)
    if gap < 1e-7:
        claim(cost, "=", optimum)
        return "optimal!"
    claim(cost, ">", optimum)
    return f"{number(round(gap, 1) or gap)}% above the optimum."
