"""Lesson 06: the paper's Figure 2, live."""

from typing import Any

import ipywidgets as widgets
import numpy as np

from ..algorithms.start import balance, duration_bound, speed_loss
from ..experiments.growth import slowdown
from ..model.instances import Instance, require_any
from ..model.tours import rotated, tour_legs
from ..plots import style
from ..plots.costs import plot_bars
from ..plots.picture import Picture
from ..plots.start import draw_prefix_sums, draw_speed
from ..plots.tours import plot_tour
from .base import Explorer
from .controls import CitySliders, button, row, slider


class StartChooser(Explorer):
    """The cycle 0, 1, …, n - 1, begun wherever you like."""

    def __init__(self, instance: Instance, start: int | None = None) -> None:
        require_any(instance, "StartChooser", 10)
        self.given, self.cycle = instance, list(range(instance.n))
        self.lowest = balance(instance, self.cycle).lowest
        self.start = slider(
            "start city", self.lowest if start is None else start, 0, instance.n - 1, label_width=65
        )
        self.eps = slider("ε", 0.1, 0.02, 1, 0.02, label_width=65)
        self.v_min = slider("ν_min", 0, 0, 0.9, 0.05, label_width=65)
        self.weights = CitySliders("weight", instance.weights)
        jump = button("Go to the lowest point", lambda: setattr(self.start, "value", self.lowest))
        description = (
            "Above: the cycle, its prefix sums from city 0 with the lowest point ringed, and the sums "
            "from your start. Below: speed along your tour against the proven floor, and the slowdown "
            "of every start against the bound."
        )
        picture = Picture(
            description, "aabbcc;dddeee", (820, 430), margins=(46, 14, 24, 62), gaps=(52, 66)
        )
        sliders = [self.start, self.eps, self.v_min]
        self.launch(
            picture, [row(widgets.VBox(sliders), self.weights, jump)], [*sliders, self.weights]
        )

    def draw(self, *axes: Any) -> str:
        instance, n = self.given.replace(weights=self.weights.value), self.given.n
        start, eps, v_min = self.start.value, self.eps.value, self.v_min.value
        order = rotated(self.cycle, start)
        listed, yours = balance(instance, self.cycle, eps), balance(instance, order, eps)
        self.lowest, reach = listed.lowest, float(np.ptp(listed.prefix))
        slowdowns = {
            city: slowdown(instance, rotated(self.cycle, city), v_min) for city in self.cycle
        }
        bound = duration_bound(n, eps)
        plot_tour(instance, order, axes[0], title="The cycle")
        draw_prefix_sums(axes[1], listed, self.cycle, reach, "Sums from city 0", mark_lowest=True)
        draw_prefix_sums(axes[2], yours, order, reach, "Sums from your start", mark_lowest=False)
        draw_speed(
            axes[3],
            yours,
            n / speed_loss(instance, 1, v_min)(tour_legs(instance, order).loads),
            eps,
        )
        colours = [style.PALE_START if city == start else style.PALE_TOUR for city in self.cycle]
        plot_bars(
            slowdowns,
            "start city",
            "slowdown",
            axes[4],
            colours,
            "Every start against the bound",
            bound=bound,
        )
        sums = (
            "stay at or above 0"
            if yours.prefix.min() > -1e-9
            else "dip below 0, so nothing is promised"
        )
        best = min(slowdowns, key=lambda city: slowdowns[city])
        return (
            f"From city {start} the sums {sums}. The slowdown is {style.number(slowdowns[start])}; the bound "
            f"is {style.number(bound)}.\n"
            f"The lowest point is at city {self.lowest}. The fastest start is city {best}."
        )
