"""Lesson 06: choose the start of a cycle, and watch its balance, speed and slowdown."""

from typing import Any

from ...algorithms.start import balance, sharp_bound, slowdown
from ...drawing import style
from ...drawing.claims import claim
from ...drawing.costs import plot_bars
from ...drawing.picture import Picture
from ...drawing.words import number
from ...model.checks import whole_number
from ...model.instances import Instance, require_any
from ...model.tours import rotated
from ...widgets.controls import slider
from ...widgets.explorer import Explorer
from ...widgets.load_panel import LoadPanel
from .drawing import draw_cycle, draw_floor, draw_prefix_sums, draw_speed, scaled_lap


class StartChooser(Explorer):
    """A cycle begun at the city that you click: its balance, its speed, and every start's slowdown.

    Frame k is the start k.

    Args:
        instance: at most 10 cities, which form the cycle 0, 1, …, n - 1.
        start: the start to show first; by default the lowest point.

    >>> from wtsp_kit import example
    >>> shown = StartChooser(example("ring"), start=3)
    """

    hint = "Click a city, or the ring at the lowest point, to start there. Drag a city to move it."

    def __init__(self, instance: Instance, start: int | None = None) -> None:
        require_any(instance, "StartChooser", 10)
        self.cycle = list(range(instance.n))
        if start is None:
            start = balance(instance, self.cycle).lowest
        self.eps = slider("ε", value=0.1, low=0.02, high=1, step=0.02, width=210, label_width=None)
        self.v_min = slider(
            "f: νₘᵢₙ", value=0, low=0, high=0.9, step=0.05, width=230, label_width=None
        )
        self.panel = LoadPanel(instance, city=0, beside=[self.v_min, self.eps])
        description = (
            "Left: the cycle. Middle: the balance from your start with its lowest point ringed, and "
            "the speed against its lower bound. Right: the slowdown of every start against the bound."
        )
        picture = Picture(
            description,
            layout="abd;acd",
            size=(820, 310),
            widths=(1.2, 1, 1),
            margins=(40, 10, 22, 54),
            gaps=(50, 52),
        )
        first = whole_number(start, "start", most=instance.n - 1)
        self.launch(picture, [self.panel], [self.panel, self.eps, self.v_min], step=first)

    def draw(self, *axes: Any) -> str:
        map_ax, balance_ax, bars_ax, speed_ax = axes
        instance = self.panel.instance
        cycle = self.cycle
        start = self.player("start city", cycle[-1], shown=False)
        eps = self.eps.value
        v_min = self.v_min.value
        order = rotated(cycle, start)
        yours = balance(instance, order, eps)
        bound = sharp_bound(instance.n, eps)
        slowdowns = {city: slowdown(instance, rotated(cycle, city), v_min) for city in cycle}
        draw_cycle(map_ax, instance, order)
        draw_prefix_sums(balance_ax, yours, order, "From your start", mark_lowest=True)
        draw_speed(speed_ax, *scaled_lap(instance, order, v_min))
        draw_floor(speed_ax, instance.n, eps, "bound for the lowest point")
        colours = [style.PALE_START if city == start else style.PALE_TOUR for city in cycle]
        title = "Every start against the bound"
        plot_bars(
            slowdowns,
            xlabel="start city",
            ylabel="slowdown",
            ax=bars_ax,
            colours=colours,
            title=title,
            bound=bound,
        )
        starts = {city: city for city in cycle}
        self.screen.cities(map_ax, drag=self.panel.move, says="start here", steps=starts)
        lowest = order[yours.lowest]
        point = (yours.lowest, yours.prefix[yours.lowest])
        self.screen.spot(balance_ax, "lowest", f"start at city {lowest}", point, step=lowest)
        least = round(yours.prefix.min(), 9)
        if least < 0:
            claim(least, "<", 0)
            sums = "dips below 0, so nothing is promised"
        else:
            claim(slowdowns[start], "≤", bound)
            sums = "stays at or above 0"
        claim(slowdowns[lowest], "≤", bound)
        fastest = min(slowdowns, key=slowdowns.__getitem__)
        return (
            f"From city {start} the balance {sums}. The slowdown is "
            f"{number(slowdowns[start])}; the bound is {number(bound)}.\n"
            f"The lowest point is at city {lowest}. The fastest start is city {fastest}."
        )
