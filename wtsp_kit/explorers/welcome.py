"""Lesson 00: one weight changes, and the best route flips."""

from typing import Any

from ..algorithms.exact import solve_exact
from ..model.checks import whole_number
from ..model.costs import CostFunction
from ..model.instances import Instance, require_any
from ..model.tours import tour_cost
from ..plots.experiments import draw_curves
from ..plots.picture import Picture
from ..plots.style import number
from ..plots.tours import plot_tour
from .base import Explorer
from .controls import route, slider

_WEIGHTS = range(21)


class RouteFlip(Explorer):
    """The best route from city 0 as the weight of `city` goes from 0 to 20."""

    def __init__(self, instance: Instance, f: CostFunction, city: int) -> None:
        require_any(instance, "RouteFlip", 10)
        whole_number(city, "city", most=instance.n - 1)
        self.names = instance.names or [f"city {k}" for k in range(instance.n)]
        self.city, weights = city, instance.weights.tolist()
        self.cases = [
            instance.replace(weights=[*weights[:city], w, *weights[city + 1 :]]) for w in _WEIGHTS
        ]
        self.best = [solve_exact(case, f) for case in self.cases]
        self.curves = {
            route([*tour.order, 0]): [tour_cost(case, tour.order, f) for case in self.cases]
            for tour in self.best
        }
        self.weight = slider(
            f"weight at city {city}", weights[city], 0, _WEIGHTS[-1], width=480, label_width=110
        )
        description = (
            "Left: a map with the cheapest route. Right: the cost of each route that is ever the "
            "cheapest, against one city's weight. Where the lines cross, the best route flips."
        )
        self.launch(Picture(description, "ab", (820, 350), (1.3, 1)), [self.weight], [self.weight])

    def draw(self, *axes: Any) -> str:
        weight = self.weight.value
        best, name = self.best[weight], self.names[self.city]
        plot_tour(self.cases[weight], best.order, axes[0], optimal=True, title="The cheapest route")
        labels = (f"weight at city {self.city}", "cost", "What each route would cost")
        draw_curves(axes[1], _WEIGHTS, self.curves, (weight, best.cost), *labels)
        stops = route(self.names[city] for city in [*best.order, 0])
        return f"With weight {weight} at the {name}, the cheapest route costs {number(best.cost)}:\n{stops}"
