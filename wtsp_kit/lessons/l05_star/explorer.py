"""Lesson 05's explorers: the algorithm round by round, and the hunt for a bad ratio."""

from typing import Any

import numpy as np

from ...algorithms.exact import solve_exact
from ...algorithms.star import bucket_order, heavy_distance, solve_star, star_buckets
from ...drawing import style
from ...drawing.claims import claim
from ...drawing.costs import draw_gauge, plot_area
from ...drawing.levels import draw_widths
from ...drawing.panels import set_axes, steady_top
from ...drawing.picture import Picture
from ...drawing.stretches import trips_length
from ...drawing.tours import draw_star, plot_tour, ring_cities
from ...drawing.words import braced, listed, number, route
from ...model.costs import CostFunction
from ...model.instances import StarInstance, require
from ...model.loads import load_of, require_monotone
from ...model.tours import Tour, cost_ratio, costed, tour_legs
from ...widgets.controls import dropdown
from ...widgets.explorer import Explorer
from ...widgets.load_panel import LoadPanel
from .drawing import draw_trips, round_fills


def _comparison(ours: Tour, best: Tour, limit: float = 8) -> str:
    claim(best.cost, "≤", ours.cost)
    claim(ours.cost, "≤", limit * best.cost)
    return (
        f"The algorithm's tour {route(ours.order)} costs {number(ours.cost)}, the optimum "
        f"{number(best.cost)}: ratio {number(cost_ratio(ours.cost, best.cost))}."
    )


def _draw_lemma_4(ax: Any, star: StarInstance, ours: Tour, best: Tour, factor: float) -> None:
    levels = np.union1d(tour_legs(star, ours.order).loads, tour_legs(star, best.order).loads)
    mine = heavy_distance(star, ours.order, levels)
    theirs = heavy_distance(star, best.order, levels)
    right = steady_top(ax, "x", levels)
    top = steady_top(ax, "y", factor * theirs)
    set_axes(
        ax,
        (0, right),
        (0, top),
        xlabel="level ℓ",
        ylabel="length of the final stretch",
        title="Lemma 4, at every level",
    )
    draw_widths(
        ax,
        levels,
        (f"{factor:g} · D*(ℓ)", factor * theirs, style.INK, ":"),
        ("our D(ℓ)", mine, style.TOUR, "-"),
        ("D*(ℓ)", theirs, style.OPTIMAL, "--"),
    )
    for length, rival_length in zip(mine, theirs, strict=True):
        claim(length, "≤", factor * rival_length)


class Buckets(Explorer):
    """The star algorithm round by round, with Lemma 4 at every level and the ratio beside it.

    Args:
        instance: a star of at most 9 cities.
        f: a monotone cost of one unit of distance, as a function of the load.
        first_round: the round to show first, counted from 1.

    >>> from wtsp_kit import Step, example
    >>> shown = Buckets(example("hub"), Step([25], [0, 1]))
    """

    hint = "Drag a leaf along its road, or click a city to start there."
    restored = ("start",)

    def __init__(self, instance: StarInstance, f: CostFunction, first_round: int = 3) -> None:
        require(instance, StarInstance, "Buckets", 9)
        # 0 stands for exact, because a dropdown shows the value None as a blank.
        self.eps = dropdown("knapsack", [("exact", 0), ("ε = 0.5", 0.5), ("ε = 4", 4)], width=170)
        self.panel = LoadPanel(instance, f, beside=[self.eps])
        self.start = 0
        description = "A round on the star, Lemma 4 at all levels, the ratio, and the tour so far."
        picture = Picture(
            description,
            layout="abc;add",
            size=(820, 290),
            widths=(4.2, 5.6, 1),
            heights=(8, 1),
            margins=(4, 14, 24, 38),
            gaps=(50, 42),
        )
        picture.axes[0].set_position((0, 0, 0.34, 0.92))  # the star needs no room for ticks
        self.launch(picture, [self.panel], [*self.panel.inputs, self.eps], step=first_round)

    def _start_at(self, city: int) -> None:
        self.start = city

    def draw(self, *axes: Any) -> str:
        star_ax, lemma_ax, gauge_ax, trips_ax = axes
        start = self.start
        star, f = self.panel.case(start)
        require_monotone(f, star.weights, start, "Buckets")
        buckets = star_buckets(star, start, self.eps.value or None)
        limit = 8 + self.eps.value
        ours = costed(star, bucket_order(star, buckets, start), f)
        best = solve_exact(star, f, start)
        done = buckets[: self.player("round", len(buckets), first=1)]
        draw_star(star_ax, star, start, title="Ringed: bought. Blue: new.", fills=round_fills(done))
        ring_cities(star_ax, done[-1].chosen if done else [])
        self.screen.cities(star_ax, drag=self.panel.move, click=self._start_at, says="start here")
        _draw_lemma_4(lemma_ax, star, ours, best, limit / 2)
        ratio = cost_ratio(ours.cost, best.cost)
        draw_gauge(gauge_ax, ratio, limit, ylabel="cost / optimum", name="limit", top=1.12 * limit)
        draw_trips(trips_ax, star, done, trips_length(star, ours.order[1:]))
        if not done:
            return f"No leaf needs a trip.\n{_comparison(ours, best, limit)}"
        budget = done[-1].budget
        chosen = done[-1].chosen
        new = listed(done[-1].new) or "none"
        return (
            f"Round {len(done)}: budget {number(budget)} buys leaves {braced(chosen)}, of length "
            f"{number(trips_length(star, chosen))} and weight {number(load_of(star.weights, chosen))}. "
            f"New: {new}.\n{_comparison(ours, best, limit)}"
        )


class StarChallenge(Explorer):
    """The star algorithm's tour against the optimum, on a star to change for a worse ratio.

    Args:
        instance: a star of at most 9 cities.
        f: a monotone cost of one unit of distance, as a function of the load.

    >>> from wtsp_kit import Step, example
    >>> shown = StarChallenge(example("hub"), Step([9], [0, 1]))
    """

    hint = "Drag a leaf along its road. Let go at the rim, and the picture makes more room."
    restored = ("highest_ratio",)

    def __init__(self, instance: StarInstance, f: CostFunction) -> None:
        require(instance, StarInstance, "StarChallenge", 9)
        self.panel = LoadPanel(instance, f, most_weight=30)
        self.highest_ratio = 1.0
        description = "The algorithm's tour, its area against the optimum's, and their ratio."
        picture = Picture(
            description,
            layout="abc",
            size=(820, 300),
            widths=(4.2, 5, 1),
            margins=(24, 16, 26, 62),
            gaps=(54, 0),
        )
        self.launch(picture, [self.panel], self.panel.inputs)

    def draw(self, *axes: Any) -> str:
        star_ax, area_ax, gauge_ax = axes
        star, f = self.panel.case()
        ours = solve_star(star, f)
        best = solve_exact(star, f)
        ratio = cost_ratio(ours.cost, best.cost)
        self.highest_ratio = max(self.highest_ratio, ratio)
        plot_tour(star, ours.order, star_ax, title="The algorithm's order")
        self.screen.cities(star_ax, drag=self.panel.move)
        plot_area(star, ours.order, f, area_ax, best.order, label="algorithm")
        draw_gauge(gauge_ax, ratio, 8, ylabel="cost / optimum", name="limit", top=9)
        budgets = ", ".join(number(bucket.budget) for bucket in star_buckets(star)) or "none"
        return f"{_comparison(ours, best)}\nBudgets: {budgets}. Your record: {number(self.highest_ratio)}."
