"""Lesson 04: the table fills cell by cell, and then the traceback draws the tour."""

from typing import Any

from matplotlib.axes import Axes

from ...algorithms.path_table import PathTable
from ...drawing.claims import claim
from ...drawing.panels import set_axes
from ...drawing.picture import Picture
from ...drawing.style import GREY, labels
from ...drawing.tours import plot_tour
from ...drawing.words import number, route, short_number
from ...model.costs import CostFunction
from ...model.instances import PathInstance, require
from ...widgets.explorer import Explorer
from ...widgets.load_panel import LoadPanel
from . import drawing


class TableFilling(Explorer):
    """The path DP's table as it fills cell by cell, and then the traceback that draws the tour.

    Args:
        instance: 2 to 9 cities on a line.
        f: a monotone cost of one unit of distance, as a function of the load.
        start: the city where the tour begins and ends.
        frame: the frame to show first, counted from 1. By default, most of the table is filled.
        hide_unfilled: whether the entries still to come are blank, and not faint. A cell then
            opens on a click, and not under the pointer.

    >>> from wtsp_kit import Affine, example
    >>> shown = TableFilling(example("lane"), Affine(1, 1))
    >>> shown.go_to(shown.frames)  # the end of the traceback
    """

    hint = "Point at or click any cell to see its interval and its options. Drag a city along the line."

    def __init__(
        self,
        instance: PathInstance,
        f: CostFunction,
        start: int = 0,
        frame: int | None = None,
        *,
        hide_unfilled: bool = False,
    ) -> None:
        require(instance, PathInstance, "TableFilling", 9)
        if instance.n < 2:
            raise ValueError("TableFilling needs a city to collect besides the start, got none")
        self.panel = LoadPanel(instance, f, city=instance.n - 1)
        self.start = start
        self.hide_unfilled = hide_unfilled
        if hide_unfilled:
            self.hint = "Work out an entry, and then click its cell. Drag a city along the line."
        self.keys = [cell.key for cell in PathTable(instance, f, start).cells() if cell.key]
        self.frames = len(self.keys) + instance.n
        description = (
            "The two halves of the DP's table, with the present cell outlined and the two cells that it "
            "reads shaded; the tour as far as it is known; and below, the cell's interval on the line "
            "with an arc and a sum for each of its two candidate moves."
        )
        picture = Picture(
            description,
            layout="aabc;deec",
            size=(820, 310),
            widths=(50, 114, 206, 278),
            heights=(1, 1),
            margins=(34, 12, 22, 36),
            gaps=(42, 22),
        )
        self.launch(picture, [self.panel], self.panel.inputs, step=frame or 3 * len(self.keys) // 4)

    def draw(self, *axes: Any) -> str:
        *halves, tour_ax, first_leg_ax, line_ax = axes
        line, f = self.panel.case(self.start)
        table = PathTable(line, f, self.start)
        frame = self.player("step", self.frames, first=1)
        whole_walk = table.walk()
        optimum = whole_walk[0].best.total
        walk = whole_walk[: max(frame - len(self.keys), 0)]
        cell = walk[-1] if walk else table.cell(self.keys[frame - 1])
        walked = {step.key: drawing.WALKED for step in walk}
        filled = self.keys[:frame]
        faint = not self.hide_unfilled
        drawing.draw_table(halves, "g", table, filled, cell, tints=walked, faint=faint)
        drawing.draw_options(line_ax, table, self.start, cell)
        self.screen.cities(line_ax, drag=self.panel.move)
        if walk:
            stops = [self.start, *(step.best.city for step in walk if step.best.target)]
            title = "Hollow cities still wait" if len(stops) < line.n else "The tour"
            plot_tour(line, stops, tour_ax, optimal=True, title=title)
            self.screen.cities(tour_ax, drag=self.panel.move)
        else:
            set_axes(tour_ax, (-1, 1), (-1, 1), xticks={}, yticks={})
            labels(tour_ax, (0, 0), ["The traceback will draw the tour here."], size=9, colour=GREY)
        self._offer_cells(halves, table, frame)
        self._first_leg(first_leg_ax, optimum, walked=len(walk))

        if frame == self.frames:
            tour = table.tour
            claim(tour.cost, "=", optimum)
            drawing.claim_optimal(tour.cost, line, f, self.start)
            stops_text = route([*tour.order, self.start])
            return f"Home. An optimal tour is {stops_text}, and it costs {number(tour.cost)}."
        return f"{'Traceback' if walk else 'Filling'}. {drawing.in_words(table, cell)}"

    def _offer_cells(self, halves: list[Axes], table: PathTable, frame: int) -> None:
        """Picking a cell goes to the frame that fills it."""
        hover = not self.hide_unfilled
        for step, key in enumerate(self.keys, 1):
            i, j, side = key
            name = drawing.entry_name("g", table.cities, key)
            is_hidden = self.hide_unfilled and step > frame
            label = f"cell {name}" if is_hidden else f"cell {name} = {number(table.g[key])}"
            self.screen.spot(halves[side], name, label, (j, i), (1, 1), step=step, hover=hover)

    def _first_leg(self, ax: Axes, optimum: float, walked: int) -> None:
        """One more cell, outside the table. The traceback begins here."""
        set_axes(ax, (-0.55, 0.55), (-2, 2), xticks={}, yticks={})
        at = (0, 0)
        drawing.draw_cells(ax, [at], [drawing.WALKED if walked else "white"])
        labels(ax, at, [short_number(optimum) if walked else "?"], size=8)
        labels(ax, (0, 0.5), ["first leg"], size=8, shift=(0, 7))
        if walked == 1:
            drawing.outline_box(ax, at)
        label = "the first leg, where the traceback begins"
        step = len(self.keys) + 1
        self.screen.spot(
            ax, "first leg", label, at, (1, 1), step=step, hover=not self.hide_unfilled
        )
