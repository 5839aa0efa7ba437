"""Lesson 10: the optimal tour and packing on a line, for any rent and capacity."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...drawing import style
from ...drawing.claims import claim
from ...drawing.panels import set_axes, steady_range
from ...drawing.picture import Picture
from ...drawing.tours import plot_tour
from ...drawing.words import number, route
from ...model.costs import LinearSpeed
from ...model.instances import PathInstance, require
from ...model.tours import leg_cost, tour_cost
from ...thief.problem import ThiefProblem
from ...thief.table import MOST_CAPACITY, MOST_CITIES, ThiefTable
from ...widgets.controls import row, slider
from ...widgets.explorer import Explorer
from ...widgets.handles import moved
from .drawing import draw_cell, draw_shelves

_DESCRIPTION = (
    "Left: the items on the line, those taken in colour, and under them the optimal tour. "
    "Right: the best objective for each load brought home."
)


class ThiefOptimum(Explorer):
    """The thief's optimal tour and packing on a line, with sliders for the rent and the capacity.

    Args:
        problem: Up to 9 cities on a line, with up to 4 items each. The weights and the capacity,
            of up to 40, are whole numbers.

    >>> points = [(0, 0), (4, 0), (-3, 0)]
    >>> problem = ThiefProblem(points, [30, 20], [3, 2], item_cities=[1, 2], capacity=4, rent=1)
    >>> ThiefOptimum(problem).best.stops
    (0, 2, 1, 0)
    """

    hint = "Drag a city, in either panel on the left. The coloured items are taken."
    restored = ("road",)

    def __init__(self, problem: ThiefProblem) -> None:
        road, _ = require(problem, ThiefProblem, "ThiefOptimum").fix_packing([])
        if not isinstance(road, PathInstance):
            raise ValueError("ThiefOptimum needs cities on a line; pass problem.on_line()")
        if problem.n > MOST_CITIES or problem.capacity > MOST_CAPACITY:
            raise ValueError(
                f"ThiefOptimum draws up to {MOST_CITIES} cities and a capacity of {MOST_CAPACITY}, "
                f"got {problem.n} and {problem.capacity:g}; solve_thief_on_line takes more"
            )
        if problem.capacity % 1 or (problem.item_weights % 1).any():
            raise ValueError("ThiefOptimum needs whole numbers for the weights and the capacity")
        self.problem = problem
        self.road = road
        most_rent = 4 * (problem.rent or 1.0)
        most_room = int(min(max(problem.item_weights.sum(), 2 * problem.capacity), MOST_CAPACITY))
        self.rent = slider(
            "rent", problem.rent, 0, most_rent, step=most_rent / 40, width=380, label_width=40
        )
        self.capacity = slider(
            "capacity", int(problem.capacity), 1, most_room, step=1, width=380, label_width=60
        )
        picture = Picture(
            _DESCRIPTION,
            layout="ac;bc",
            size=(820, 320),
            widths=(1.35, 1),
            heights=(1, 2),
            margins=(40, 12, 20, 36),
            gaps=(62, 22),
        )
        self.launch(picture, [row(self.rent, self.capacity)], [self.rent, self.capacity])

    def _move(self, city: int, place: float) -> None:
        self.road = moved(self.road, city, place)

    def _draw_last_cell(self, ax: Axes, table: ThiefTable, load: int) -> None:
        """The axes hold the optimum for every setting of the sliders, and so never move for one."""
        empty_handed = -2 * self.rent.max * np.ptp(self.road.positions) / self.problem.v_max
        low, high = steady_range(ax, "y", [empty_handed, self.problem.profits.sum()], share=0.04)
        set_axes(
            ax,
            xlim=(-0.04 * self.capacity.max, 1.08 * self.capacity.max),
            ylim=(low, high),
            xlabel="load ℓ",
            ylabel="objective",
            title="The last cell",
        )
        style.line(ax, (table.capacity,) * 2, (low, high), color=style.INK, ls=":", lw=1)
        style.labels(ax, (table.capacity, low), ["C"], size=9, shift=(7, 8))
        in_view = {weight: label for weight, label in table.home.items() if label.value >= low}
        draw_cell(ax, in_view, numbered=False)
        style.marks(ax, (load, table.best.value), 130, facecolors=style.OPTIMAL, zorder=5)

    def draw(self, *axes: Any) -> str:
        shelves_ax, cell_ax, tour_ax = axes
        problem = self.problem
        capacity = self.capacity.value
        f = LinearSpeed(problem.v_max, problem.v_min, capacity)
        weights = problem.item_weights.astype(int)
        items = zip(problem.item_cities, problem.profits, weights, strict=True)
        table = ThiefTable(self.road, items, t=0, f=f, capacity=capacity, rent=self.rent.value)
        self.best = table.best
        objective, stops, picked = table.best
        line = table.loaded(picked)
        load = sum(table.items[item].weight for item in picked)

        title = "The optimal packing and tour"
        draw_shelves(shelves_ax, table, picked, title=title, below=0.14, xlabel="")
        plot_tour(line, stops[:-1], tour_ax, optimal=True)
        self._draw_last_cell(cell_ax, table, load)
        for ax in (shelves_ax, tour_ax):
            self.screen.cities(ax, drag=self._move)

        profit = table.profit(picked)
        time = tour_cost(line, stops[:-1], f)
        claim(profit - leg_cost(time, table.rent), "=", objective)
        claim(objective, "≥", max(label.value for label in table.home.values()))
        return (
            f"An optimal tour is {route(stops)}, with {len(picked)} of the "
            f"{problem.n_items} items and a load of {load}.\n"
            f"Profit {number(profit)} − rent {number(table.rent)} × travel time "
            f"{number(time)} = objective {number(objective)}."
        )
