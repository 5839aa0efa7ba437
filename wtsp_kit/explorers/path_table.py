"""Lesson 04: the table fills cell by cell, and then the walk through it draws the tour."""

from typing import Any

from ..algorithms.path_table import LEFT, RIGHT, Cell, PathTable
from ..model.costs import CostFunction
from ..model.instances import PathInstance, require, require_any
from ..plots.path_table import draw_choice, draw_half
from ..plots.picture import Picture
from ..plots.style import number
from ..plots.tours import plot_tour
from .base import Explorer
from .controls import Stepper, button, route, row
from .cost_control import LoadPanel


class TableFilling(Explorer):
    """Play, pause and scrub through the path DP. `frame` counts from 1."""

    def __init__(
        self, instance: PathInstance, f: CostFunction, start: int = 0, frame: int | None = None
    ) -> None:
        require_any(require(instance, PathInstance, "TableFilling"), "TableFilling", 9)
        if instance.n < 2:
            raise ValueError("TableFilling needs a city to collect besides the start, got none")
        self.panel, self.start = LoadPanel(instance, f), start
        self.keys = [cell.key for cell in PathTable(instance, f, start).cells() if cell.key]
        self.frames = len(self.keys) + instance.n
        self.stepper = Stepper("step", frame or 3 * len(self.keys) // 4, self.frames, 470, first=1)
        skip = button("Skip to the walk", lambda: self.go_to(len(self.keys) + 1))
        description = (
            "The two halves of the DP's table, with the present cell outlined and the two cells that it "
            "reads shaded; the tour as far as it is known; and below, the cell's interval on the line "
            "with an arc and a sum for each of its two candidate moves."
        )
        picture = Picture(
            description, "abc;ddd", (820, 410), (1, 1, 0.8), (1.45, 1), (40, 12, 24, 58), (42, 40)
        )
        self.launch(
            picture,
            [self.panel, row(self.stepper, skip)],
            [*self.panel.inputs, self.stepper.slider],
        )

    def go_to(self, frame: int) -> None:
        self.stepper.slider.value = frame

    def draw(self, *axes: Any) -> str:
        table, frame = (
            PathTable(self.panel.instance, self.panel.f, self.start),
            self.stepper.slider.value,
        )
        walk = table.walk()[: frame - len(self.keys)] if frame > len(self.keys) else []
        cell = walk[-1] if walk else table.cell(self.keys[frame - 1])
        for side in (LEFT, RIGHT):
            draw_half(
                axes[side], table, side, set(self.keys[:frame]), cell, [step.key for step in walk]
            )
        stops = [self.start, *(step.best.city for step in walk if step.best.target)]
        title = "The tour, read off at the end"
        plot_tour(table.instance, stops, axes[2], optimal=True, title=title)
        draw_choice(axes[3], table, cell)
        if frame == self.frames:
            tour = table.tour
            stops_text = route([*tour.order, self.start])
            return f"Home. The optimal tour is {stops_text}, and it costs {number(tour.cost)}."
        return f"{'Walking' if walk else 'Filling'}: {_situation(table, cell)}\n{_choice(cell)}"


def _situation(table: PathTable, cell: Cell) -> str:
    rate = f"the load is {number(cell.load)} and f = {number(cell.rate)}"
    if cell.key is None:
        return f"the first leg. At the start, {rate}."
    i, j, side = cell.key
    name = f"g({table.cities[i]}, {table.cities[j]}, {'left' if side == LEFT else 'right'})"
    return f"{name}. With city {cell.city} and everything outside the interval collected, {rate}."


def _choice(cell: Cell) -> str:
    if cell.best.target is None:
        return f"Nothing is left: go home for {number(cell.best.total)}."
    left, right = (f"city {move.city} for {number(move.total)}" for move in cell.moves)
    return f"Finish via the left end, {left}, or the right end, {right}: take {number(cell.best.total)}."
