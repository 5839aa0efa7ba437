"""Lesson 02: from numbers to a star, and from a choice of leaves to a cost."""

from collections.abc import Sequence
from typing import Any

import ipywidgets as widgets
import traitlets

from ...algorithms.partition import cheapest_order
from ...drawing.costs import draw_gauge
from ...drawing.panels import steady_top
from ...drawing.picture import Picture
from ...drawing.words import indexed, route
from ...widgets.controls import checkbox, row, slider, when_moved
from ...widgets.explorer import Explorer
from ...widgets.steps import Steps
from .drawing import crossing, draw_crossing, draw_f, draw_gadget, draw_load, verdict
from .figures import drawable_star


class NumberSliders(widgets.HBox):
    """What `LoadPanel` is to an instance, for the numbers that fix a star, its weights and its f."""

    value = traitlets.Tuple()

    def __init__(self, numbers: Sequence[int], beside: Sequence[Any] = ()) -> None:
        most = max(12, *numbers)
        self.sliders = [
            when_moved(
                slider(
                    indexed("s", k), value=s, low=1, high=most, step=1, width=160, label_width=None
                ),
                self._collect,
            )
            for k, s in enumerate(numbers, 1)
        ]
        children = [*beside, *self.sliders]
        super().__init__(children, value=tuple(numbers), layout={"flex_flow": "row wrap"})
        self.inputs = [self]
        self.given = self.value

    def case(self, start: int = 0) -> tuple[list[int], None]:
        return list(self.value), None

    def move(self, leaf: int, size: float) -> None:
        control = self.sliders[leaf - 1]
        control.max = max(control.max, round(size))
        control.value = round(size)

    def restore(self) -> None:
        for leaf, size in enumerate(self.given, 1):
            self.move(leaf, size)

    def _collect(self, _: float) -> None:
        self.value = tuple(control.value for control in self.sliders)


class GadgetSteps(Steps):
    """The steps of one of lesson 02's figures, with a slider and a leaf to drag for each number.

    Args:
        figure: a function that takes a list of numbers first, and returns a `Storyboard`.
        arguments: those of `figure`; so are any keywords.

    >>> from wtsp_kit.lessons.l02_hardness import figures
    >>> shown = GadgetSteps(figures.gadget, [3, 1, 4])
    """

    def make_panel(self, first: Any, f: Any, beside: list[Any]) -> NumberSliders:
        return NumberSliders(first, beside)

    def offer_drags(self, axes: Sequence[Any]) -> str:
        leaves = range(1, len(self.panel.value) + 1)
        self.screen.cities(axes[0], self.panel.move, movable=leaves, whole=True)
        return "Drag a leaf along its road to change its number."


class Reduction(Explorer):
    """The star of Theorem 1, a tour chosen by clicking leaves, and the verifier's verdict on it.

    Args:
        numbers: the whole numbers of the Partition problem; at most 8.
        first: the positions in `numbers` of the leaves that at first go before the extra leaf.

    >>> shown = Reduction([3, 1, 4], first=[2])
    """

    hint = "Click a leaf to put it in the first group, or take it out. Drag it to change its size."
    restored = ("group",)

    def __init__(
        self, numbers: Sequence[int] = (3, 1, 4, 2, 6), first: Sequence[int] = (0, 2)
    ) -> None:
        self.panel = NumberSliders(drawable_star(numbers).numbers)
        self.group = [k for k in dict.fromkeys(first) if k < len(numbers)]
        self.extra_leaf = checkbox("extra leaf", True)
        self.heavy_centre = checkbox("heavy centre", True)
        self.cheapest = checkbox("show an optimal tour", False)
        description = (
            "The star built from the numbers; its f; the load along the chosen tour, with ℓ, s and "
            "the stretch that is paid for; and that tour's cost against the threshold."
        )
        picture = Picture(
            description,
            layout="abcd",
            size=(820, 296),
            widths=(5.8, 2.2, 7.6, 1.4),
            margins=(16, 14, 14, 38),
            gaps=(50, 0),
        )
        boxes = [self.cheapest, self.extra_leaf, self.heavy_centre]
        self.launch(picture, [self.panel, row(*boxes)], [self.panel, *boxes])

    def _toggle(self, leaf: int) -> None:
        others = [k for k in self.group if k != leaf - 1]
        self.group = others if leaf - 1 in self.group else [*others, leaf - 1]
        self.cheapest.value = False

    def draw(self, *axes: Any) -> str:
        star_ax, f_ax, load_ax, gauge_ax = axes
        star = drawable_star(self.panel.value, self.extra_leaf.value, self.heavy_centre.value)
        order = cheapest_order(star) if self.cheapest.value else star.tour_for(self.group)
        cost = star.cost(order)
        cross = crossing(star, order)
        group = [] if self.cheapest.value else [k + 1 for k in self.group]
        draw_gadget(star_ax, star, order, group, [order[cross.place]] if cross else [])
        draw_f(f_ax, star)
        along = draw_load(load_ax, star, order)
        if cross:
            draw_crossing(load_ax, along, cross)
        top = steady_top(gauge_ax, "y", 2 * star.threshold)
        draw_gauge(gauge_ax, cost, star.threshold, ylabel="cost", name="K =", top=top)
        says = "put it in the first group, or take it out"
        leaves = range(1, len(star.numbers) + 1)
        self.screen.cities(
            star_ax,
            drag=self.panel.move,
            click=self._toggle,
            says=says,
            clickable=leaves,
            movable=leaves,
            whole=True,
        )
        tour = f"The tour {route([*order, order[0]])} costs {cost}."
        return f"λ = {sum(star.numbers)}. {tour}\n{verdict(star, order)}"
