"""Lesson 05: the geometric buckets, and the hunt for a bad ratio."""

from typing import Any

import ipywidgets as widgets
import numpy as np

from ..algorithms.exact import solve_exact
from ..algorithms.star import heavy_distance, solve_star, star_buckets
from ..model.costs import CostFunction
from ..model.instances import StarInstance, require, require_any
from ..model.tours import Tour, cost_ratio, tour_legs
from ..plots.costs import plot_area
from ..plots.picture import Picture
from ..plots.star import draw_envelope, draw_gauge, draw_round, draw_trips
from ..plots.style import number
from ..plots.tours import plot_tour
from .base import Explorer
from .controls import CitySliders, Stepper, dropdown, route, row
from .cost_control import LoadPanel


def _comparison(ours: Tour, best: Tour) -> str:
    return (
        f"The algorithm's tour {route(ours.order)} costs {number(ours.cost)}, the optimum "
        f"{number(best.cost)}: ratio {number(cost_ratio(ours.cost, best.cost))}."
    )


class Buckets(Explorer):
    """The star algorithm round by round, with Lemma 4 and the ratio beside it."""

    def __init__(self, instance: StarInstance, f: CostFunction, first_round: int = 3) -> None:
        require_any(require(instance, StarInstance, "Buckets"), "Buckets", 9)
        self.panel = LoadPanel(instance, f)
        self.stepper = Stepper("round i", first_round, 64, 280, first=1)
        self.start = dropdown(
            "start", [("centre", 0), *((f"leaf {k}", k) for k in range(1, instance.n))], 130
        )
        # 0 stands for exact, because a dropdown shows the value None as a blank.
        self.eps = dropdown("knapsack", [("exact", 0), ("ε = 0.5", 0.5), ("ε = 4", 4)], 170)
        description = (
            "A star with the leaves bought in this round ringed; D(w) of the algorithm's tour, of "
            "the optimal tour, and four times the latter; the cost ratio against 8; and the round trips "
            "placed so far, filling the tour from its end."
        )
        picture = Picture(
            description, "abc;ddd", (820, 400), (3.2, 4, 1), (9, 1), (14, 16, 24, 60), (56, 62)
        )
        inputs = [*self.panel.inputs, self.stepper.slider, self.start, self.eps]
        self.launch(picture, [self.panel, row(self.stepper, self.start, self.eps)], inputs)

    def draw(self, *axes: Any) -> str:
        star, f, start = self.panel.instance, self.panel.f, self.start.value
        eps = self.eps.value or None
        ours, best = solve_star(star, f, start, eps), solve_exact(star, f, start)
        buckets = star_buckets(star, start, eps)
        done, limit = buckets[: self.stepper.within(len(buckets))], 8 + self.eps.value
        levels = np.union1d(*(tour_legs(star, tour.order).loads for tour in (ours, best)))
        draw_round(axes[0], star, start, done)
        curves = [heavy_distance(star, tour.order, levels) for tour in (ours, best)]
        draw_envelope(axes[1], levels, curves[0], curves[1], limit / 2)
        draw_gauge(
            axes[2],
            cost_ratio(ours.cost, best.cost),
            limit,
            "cost / optimum",
            "limit",
            1.12 * limit,
        )
        draw_trips(axes[3], star, done, 2 * float(star.radii.sum() - star.radii[start]))
        if not done:
            return f"No leaf needs a round trip.\n{_comparison(ours, best)}"
        bucket = done[-1]
        chosen, new = (
            ", ".join(map(str, leaves)) or "none" for leaves in (bucket.chosen, bucket.new)
        )
        length, weight = 2 * star.radii[bucket.chosen].sum(), star.weights[bucket.chosen].sum()
        return (
            f"Round {len(done)}: budget {number(bucket.budget)} buys leaves {{{chosen}}}, of length "
            f"{number(length)} and weight {number(weight)}. New: {new}.\n{_comparison(ours, best)}"
        )


class StarChallenge(Explorer):
    """Move radii, weights and f to make the algorithm look as bad as possible."""

    def __init__(self, instance: StarInstance, f: CostFunction) -> None:
        require_any(require(instance, StarInstance, "StarChallenge"), "StarChallenge", 9)
        self.panel, self.record = LoadPanel(instance, f, most_weight=30), 1.0
        self.radii = CitySliders("radius", instance.radii, least=1, most=40)
        self.radii.sliders[0].layout.visibility = "hidden"  # keeps the columns in line
        self.panel.children = (self.panel.cost, widgets.VBox([self.panel.weights, self.radii]))
        description = (
            "The star with the algorithm's visiting order; f(load) along its tour and along the "
            "optimal one; and the ratio of their costs against 8."
        )
        picture = Picture(
            description, "abc", (820, 300), (3, 4.2, 1), margins=(10, 16, 26, 66), gaps=(56, 0)
        )
        self.launch(picture, [self.panel], [*self.panel.inputs, self.radii])

    def draw(self, *axes: Any) -> str:
        star, f = self.panel.instance.replace(radii=[0, *self.radii.value[1:]]), self.panel.f
        ours, best = solve_star(star, f), solve_exact(star, f)
        ratio = cost_ratio(ours.cost, best.cost)
        self.record = max(self.record, ratio)
        plot_tour(star, ours.order, axes[0], title="The algorithm's order")
        plot_area(star, ours.order, f, axes[1], best.order, label="algorithm")
        draw_gauge(axes[2], ratio, 8, "cost / optimum", "limit", 9)
        return f"{_comparison(ours, best)}\nYour record: {number(self.record)}."
