"""Budgets of the reader's own choice, and the level at which their stacked sets do worst."""

import math
from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.knapsack import heaviest_sets
from ...algorithms.star import final_stretch, heavy_distance, smith_order
from ...drawing import style
from ...drawing.claims import claim
from ...drawing.levels import full_load
from ...drawing.panels import set_axes, steady_top
from ...drawing.picture import WIDTH, Picture
from ...drawing.storyboard import assume
from ...drawing.stretches import MOST_CITIES
from ...drawing.tours import draw_star
from ...drawing.words import listed, number
from ...model.checks import Floats, real_number
from ...model.instances import StarInstance, require
from ...model.loads import comparable_weights, subset_loads
from ...widgets.explorer import Explorer
from ...widgets.load_panel import LoadPanel
from .endings import least_stretches

_MOST_OFFERED = 40


def stacked_tour(star: StarInstance, budgets: Iterable[float]) -> list[int]:
    """Each budget's heaviest set, the smallest budget's last. Leaves that none buys go first."""
    weights = comparable_weights(star.weights[1:])
    ending: list[int] = []
    for items in heaviest_sets(2 * star.radii[1:], weights, [*sorted(budgets)]):
        bought = {int(item) + 1 for item in items}
        ending = smith_order(star, bought - set(ending)) + ending
    return [0, *smith_order(star, set(range(1, star.n)) - set(ending)), *ending]


class Stacking(Explorer):
    """Budgets to switch on and off, and how far their stacked sets are from the best at each level.

    Args:
        instance: a star of at most 12 cities. Every leaf's radius is above 0.
        budgets: those that are switched on at the outset.

    >>> from wtsp_kit import example
    >>> shown = Stacking(example("hub"), budgets=[2, 16])
    >>> shown.screen.touch("click", "budget 4")
    >>> shown.budgets
    [2.0, 4.0, 16.0]
    """

    hint = "Click a box in the row of budgets to switch that budget on or off."
    restored = ("budgets",)

    def __init__(self, instance: StarInstance, budgets: Iterable[float] = ()) -> None:
        require(instance, StarInstance, "Stacking", MOST_CITIES)
        trips = 2 * instance.radii[1:]
        assume(len(trips) and trips.all(), "Budgets need leaves, each with a radius above 0.")
        self.budgets = sorted({float(real_number(b, "a budget", positive=True)) for b in budgets})
        self._gap = float(trips.min() * math.ceil(trips.sum() / trips.min() / _MOST_OFFERED))
        multiples = self._gap * np.arange(1, trips.sum() // self._gap + 1)
        self._offered = sorted({*multiples.tolist(), *self.budgets})
        self._right = max(trips.sum(), self._offered[-1]) + self._gap
        self.panel = LoadPanel(instance)
        picture = Picture(
            "A star, a row of budgets, and how many times each best length our final stretch is.",
            layout="ab;ac",
            size=(WIDTH, 270),
            widths=(250, 490),
            heights=(1, 8),
            margins=(0, 10, 20, 38),
            gaps=(66, 26),
        )
        picture.axes[0].set_position((0, 0, 250 / WIDTH, 1))
        self.launch(picture, [self.panel], self.panel.inputs)

    def _toggle(self, budget: float) -> None:
        self.budgets = sorted(set(self.budgets) ^ {budget})

    def draw(self, *axes: Any) -> str:
        star_ax, budgets_ax, ratios_ax = axes
        star = self.panel.instance
        assume(full_load(star) > 0, "With no weight to carry there are no levels. Raise a weight.")
        order = stacked_tour(star, self.budgets)
        # Nothing changes between two loads that sets of leaves have, so these stand for all levels.
        levels = np.setdiff1d(subset_loads(star.weights[1:]), [0])
        least = least_stretches(star, levels)
        ours = heavy_distance(star, order, levels)
        ratios = ours / least
        worst = int(ratios.argmax())
        stretch = final_stretch(star, order, levels[worst])

        draw_star(star_ax, star, 0, fills=dict.fromkeys(stretch, style.PALE_TOUR))
        self._draw_budgets(budgets_ax)
        self._draw_ratios(ratios_ax, least, ratios, worst)

        claim(least[worst], "≤", ours[worst])
        trips = " + ".join(number(2 * star.radii[leaf]) for leaf in stretch)
        total = f" = {number(ours[worst])}" if len(stretch) > 1 else ""
        return (
            f"Budgets: {listed(map(number, self.budgets)) or 'none'}. "
            f"The highest bar (ringed) is at the best length {number(least[worst])}.\n"
            f"There our final stretch (the blue leaves) has the length {trips}{total}: "
            f"ratio {number(ratios[worst])}."
        )

    def _draw_budgets(self, ax: Axes) -> None:
        set_axes(ax, (0, self._right), (-0.6, 0.6), xticks={}, yticks={0: "budgets"})
        half = self._gap / 2
        boxes = [(budget - half, budget + half, -0.5, 0.5) for budget in self._offered]
        fills = [style.INK if budget in self.budgets else "white" for budget in self._offered]
        style.boxes(ax, boxes, fills, edgecolors=style.MUTED, lw=0.8)
        for k, budget in enumerate(self._offered):
            if budget in self.budgets:  # neighbours take turns above and below, for room
                side = 1 if k % 2 else -1
                style.labels(ax, (budget, side / 2), [number(budget)], size=8, shift=(0, 7 * side))
        for budget in self._offered:
            name = f"budget {number(budget)}"
            toggle = partial(self._toggle, budget)
            label = f"{name}: switch {'off' if budget in self.budgets else 'on'}"
            self.screen.spot(ax, name, label, (budget, 0), box=(self._gap, 1), click=toggle)

    def _draw_ratios(self, ax: Axes, least: Floats, ratios: Floats, worst: int) -> None:
        """A bar for each best length, as high as the worst of the levels that have it."""
        set_axes(
            ax,
            xlim=(0, self._right),
            ylim=(0, steady_top(ax, "y", max(4.5, ratios[worst]))),
            xlabel="best length",
            ylabel="our length / best length",
        )
        half = 0.4 * self._gap
        bars = [(x - half, x + half, 0, ratios[least == x].max()) for x in np.unique(least)]
        style.boxes(ax, bars, style.PALE_TOUR, edgecolors=style.TOUR, lw=0.6)
        style.ring(ax, (least[worst], ratios[worst]), 130)
