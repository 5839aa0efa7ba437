"""Lesson 01: build a tour, and see it against the optimum."""

from functools import partial
from typing import Any

import ipywidgets as widgets

from ..algorithms.exact import solve_exact
from ..model.costs import CostFunction
from ..model.instances import Instance, require_any
from ..model.tours import percent_above, rotated, tour_legs
from ..plots.costs import plot_area
from ..plots.picture import Picture
from ..plots.style import number
from ..plots.tours import plot_tour
from .base import Explorer
from .controls import button, checkbox, dropdown, route, row
from .cost_control import LoadPanel


class TourBuilder(Explorer):
    """Click the cities in the order of your tour."""

    def __init__(self, instance: Instance, f: CostFunction) -> None:
        require_any(instance, "TourBuilder", 9)
        self.n, self.order = instance.n, list(range(instance.n))
        self.panel = LoadPanel(instance, f)
        self.start = dropdown("start", range(self.n), 95)
        self.reveal = checkbox("show the optimal order", False)
        self.cities = [
            button(str(city), partial(self.visit, city), f"go to city {city}")
            for city in range(self.n)
        ]
        edits = (
            button("Undo", lambda: self._set(self.order[:-1] or self.order)),
            button("Clear", lambda: self._set(self.order[:1])),
            button("Reverse", lambda: self._set(self.order[:1] + self.order[:0:-1])),
        )
        description = (
            "Left: your tour on the map. Right: f(load) along the distance travelled, shaded for your "
            "tour and dashed for the optimal one; each area is that tour's cost."
        )
        controls = row(self.start, widgets.Label("next city:"), *self.cities, *edits, self.reveal)
        self.launch(
            Picture(description, "ab"), [self.panel, controls], [*self.panel.inputs, self.reveal]
        )
        self.start.observe(self._restart, "value")

    def visit(self, city: int) -> None:
        """Go to `city` next. On a finished tour this begins a new one."""
        order = self.order[:1] if len(self.order) == self.n else self.order
        self._set(order if city in order else [*order, city])

    def _restart(self, _: object) -> None:
        start = self.start.value
        at = self.order.index(start) if len(self.order) == self.n else None
        self._set([start] if at is None else rotated(self.order, at))

    def _set(self, order: list[int]) -> None:
        self.order = order
        self.refresh()

    def draw(self, *axes: Any) -> str:
        instance, f, order = self.panel.instance, self.panel.f, self.order
        best, waiting = solve_exact(instance, f, order[0]), sorted(set(range(self.n)) - set(order))
        for city, control in enumerate(self.cities):
            control.disabled = city == order[0] or (bool(waiting) and city in order)
        legs = len(order) - 1 if waiting else self.n
        cost = float(tour_legs(instance, order + waiting).costs(f)[:legs].sum())
        plot_tour(instance, order, axes[0], title="Your tour")
        plot_area(instance, order + waiting, f, axes[1], best.order, legs, label="your tour")
        optimum = f"The optimum from city {order[0]} costs {number(best.cost)}"
        optimum += f": {route([*best.order, order[0]])}." if self.reveal.value else "."
        if waiting:
            return f"So far {route(order)} costs {number(cost)}; {len(waiting)} still to visit.\n{optimum}"
        gap = percent_above(cost, best.cost)
        verdict = "optimal!" if gap < 1e-7 else f"{number(round(gap, 1))}% above the optimum."
        return f"Your tour {route([*order, order[0]])} costs {number(cost)}: {verdict}\n{optimum}"
