"""Lesson 07: the paper's Figures 3 and 4, for any problem, capacity and rent."""

from typing import Any

import numpy as np

from ...drawing import style
from ...drawing.claims import claim
from ...drawing.costs import plot_bars
from ...drawing.picture import Picture
from ...drawing.scene import Cart
from ...drawing.tours import MOST_LABELLED, plot_tour
from ...drawing.words import number
from ...experiments.thief import contenders, saving
from ...files.datasets import Problems
from ...model.checks import Ints
from ...model.loads import load_of
from ...model.progress import silently
from ...model.tours import Tour
from ...thief.packing import pack_iterative
from ...thief.problem import ThiefProblem
from ...thief.s5 import best_packed, short_tours
from ...widgets.controls import dropdown, row, slider
from ...widgets.explorer import Explorer
from ...widgets.screen import MOST_RACED

_TOURS_KEPT = 3
_DESCRIPTION = "S5's tour and the DP's for the same items, and their travel times beside a sweep's."


class ThiefTours(Explorer):
    """S5's tour against the DP's for the same items, for any capacity and rent.

    S5's tours ignore weights, so they are found once; a slider only repacks the best few.

    Args:
        problems: Thief problems by name, for the menu.
        restarts: How many short tours S5 looks for.

    >>> import wtsp_kit as wk
    >>> explorer = ThiefTours({"small": wk.generate_ttp(8)}, restarts=2)
    """

    restored = ("problems",)

    def __init__(self, problems: Problems, restarts: int = 10) -> None:
        if not problems:
            raise ValueError("ThiefTours needs at least one problem, got none")
        self.problems = dict(problems)
        self.restarts = restarts
        self._tours: dict[tuple[str, bytes], list[Ints]] = {}
        self.name = dropdown("problem", problems, width=440)
        maps = [("in the plane", False), ("on the line", True)]
        self.flat = dropdown("S5 searches", maps, width=230)
        self.capacity = slider(
            "capacity ×", 1, low=0.1, high=2, step=0.1, width=360, label_width=70
        )
        self.rent = slider("rent ×", 1, low=0, high=4, step=0.1, width=360, label_width=70)
        picture = Picture(
            _DESCRIPTION,
            layout="abc",
            size=(820, 280),
            widths=(8, 8, 5),
            margins=(50, 12, 24, 40),
            gaps=(54, 0),
        )
        rows = [row(self.name, self.flat), row(self.capacity, self.rent)]
        self.launch(picture, rows, [self.name, self.flat, self.capacity, self.rent])

    @property
    def problem(self) -> ThiefProblem:
        """The chosen problem, with its cities where they were dragged."""
        return self.problems[self.name.value]

    def _move(self, city: int, x: float) -> None:
        points = np.array(self.problem.points)
        points[city, 0] = x
        self.problems = self.problems | {self.name.value: self.problem.replace(points=points)}

    def _best_tours(self, problem: ThiefProblem) -> list[Ints]:
        key = (self.name.value, problem.points.tobytes())
        if key not in self._tours:
            tours = [order for pair in short_tours(problem, self.restarts) for order in pair]
            tours.sort(key=lambda order: -pack_iterative(problem, order).objective)
            self._tours[key] = tours[:_TOURS_KEPT]
        return self._tours[key]

    def draw(self, *axes: Any) -> str:
        s5_ax, dp_ax, bars_ax = axes
        given = self.problem.on_line() if self.flat.value else self.problem
        problem = given.replace(
            capacity=given.capacity * self.capacity.value, rent=given.rent * self.rent.value
        )
        solution = best_packed(problem, self._best_tours(given))
        flat = problem.on_line()
        with silently():
            line, tours = contenders(flat, solution)

        s5 = Cart("S5", line, tours["S5"].order, s5_ax)
        dp = Cart("the DP", line, tours["DP"].order, dp_ax, colour=style.OPTIMAL)
        plot_tour(line, s5.order, s5_ax, title="S5's tour")
        plot_tour(line, dp.order, dp_ax, optimal=True, title="The DP's tour, same items")
        for ax in (s5_ax, dp_ax):
            self.screen.cities(ax, drag=self._move)
        self.screen.race(flat.f, [s5, dp])
        self.hint = _hint(line.n)
        times = {name: tour.cost for name, tour in tours.items()}
        colours = [style.TOUR, style.MUTED, style.OPTIMAL]
        plot_bars(times, "", "travel time", bars_ax, colours=colours, title="Travel time")

        filled = load_of(line.weights, range(line.n)) / flat.capacity
        before = flat.objective(s5.order, solution.picked)
        after = flat.objective(dp.order, solution.picked)
        return (
            f"S5 picks {len(solution.picked)} of {flat.n_items} items, filling {filled:.0%} of the "
            f"knapsack. The DP saves {_saved(tours['S5'], tours['DP'])} of S5's travel time, and "
            f"{_saved(tours['sweep'], tours['DP'])} of the sweep's. "
            f"The objective goes from {number(before)} to {number(after)}."
        )


def _saved(other: Tour, best: Tour) -> str:
    claim(best.cost, "≤", other.cost)
    return f"{saving(other, best):z.2f}%"


def _hint(cities: int) -> str:
    if cities > MOST_RACED:
        return f"Choose a problem of up to {MOST_RACED} cities to race the two tours."
    if cities > MOST_LABELLED:
        return "Press Race to drive both tours."
    return "Press Race to drive both tours. Drag a city."
