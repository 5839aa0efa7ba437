"""Lesson 03: step through the exchanges of Lemma 7."""

from typing import Any

import numpy as np

from ..algorithms.exchange import exchange_steps, premature_cities
from ..model.checks import Order
from ..model.costs import CostFunction
from ..model.instances import PathInstance, require, require_any
from ..model.tours import costed, tour_legs
from ..plots import style
from ..plots.costs import plot_bars
from ..plots.exchange import draw_exchange, draw_loads
from ..plots.picture import Picture
from .base import Explorer
from .controls import Stepper, button, route, row, text_box, whole_numbers
from .cost_control import LoadPanel


class Exchanges(Explorer):
    """From any tour, one postponed city at a time, to a tour with no premature visit."""

    def __init__(self, instance: PathInstance, f: CostFunction, order: Order) -> None:
        require_any(require(instance, PathInstance, "Exchanges"), "Exchanges", 9)
        self.panel, self._rng = LoadPanel(instance, f), np.random.default_rng(0)
        self.order = text_box(
            "tour", ", ".join(map(str, order)), 200, "the start first, then Enter"
        )
        self.stepper = Stepper("exchanges", 0, instance.n, 290)
        description = (
            "Left: a tour on the line against time, with a premature city ringed and the tour after "
            "the exchange dotted. Middle: the load along both. Right: the cost after each exchange."
        )
        controls = row(self.order, button("Shuffle", self.shuffle, "a random tour"), self.stepper)
        inputs = [*self.panel.inputs, self.order, self.stepper.slider]
        self.launch(
            Picture(description, "abc", (820, 330), (1.5, 1.25, 1), gaps=(52, 0)),
            [self.panel, controls],
            inputs,
        )

    def shuffle(self) -> None:
        others = 1 + self._rng.permutation(self.panel.instance.n - 1)
        with self.holding():
            self.order.value, self.stepper.slider.value = ", ".join(map(str, [0, *others])), 0
        self.refresh()

    def draw(self, *axes: Any) -> str:
        line, f, first = self.panel.instance, self.panel.f, whole_numbers(self.order.value)
        steps = exchange_steps(line, first, f)
        tours = [costed(line, first, f), *(step.after for step in steps)]
        done = self.stepper.within(len(steps))
        tour, step = tours[done], steps[done] if done < len(steps) else None
        draw_exchange(axes[0], line, tour.order, step)
        draw_loads(axes[1], line, tour.order, step, tour_legs(line, first).travelled[-1])
        colours = [style.TOUR if k == done else style.PALE_TOUR for k in range(len(tours))]
        plot_bars(
            dict(enumerate(t.cost for t in tours)),
            "exchanges made",
            "cost",
            axes[2],
            colours,
            "The cost",
        )
        now = f"{route([*tour.order, first[0]])} costs {style.number(tour.cost)}."
        if step is None:
            return f"{now}\nNo visit is premature: every city is an end of what is left when it is collected."
        change = step.after.cost - tour.cost
        verb = "RISES to" if change > 1e-9 * tour.cost else "falls to" if change < 0 else "stays at"
        return (
            f"{now} Premature: {', '.join(map(str, premature_cities(line, tour.order)))}.\n"
            f"Next, collect city {step.city} right after city {step.anchor}, on the way past: "
            f"the cost {verb} {style.number(step.after.cost)}."
        )
