"""Lesson 02: from numbers to a star, and from a choice of leaves to a cost."""

from collections.abc import Sequence
from typing import Any

import ipywidgets as widgets

from ..algorithms.partition import PartitionStar, cheapest_order, fooling_numbers, partition_to_star
from ..plots.costs import plot_area, plot_cost_function
from ..plots.picture import Picture
from ..plots.star import draw_gadget, draw_gauge
from ..plots.style import number, steady_top
from .base import Explorer
from .controls import button, checkbox, route, row, text_box, whole_numbers

_MOST_NUMBERS = 8


class Reduction(Explorer):
    """Type numbers, and choose which of their leaves go before the extra leaf."""

    def __init__(
        self, numbers: Sequence[int] = (3, 1, 4, 2, 6), first: Sequence[int] = (0, 2)
    ) -> None:
        self.numbers = text_box("numbers", ", ".join(map(str, numbers)), 250, "then press Enter")
        self.extra_leaf, self.heavy_centre = (
            checkbox("extra leaf", True),
            checkbox("heavy centre", True),
        )
        self.cheapest = checkbox("show the cheapest tour", False)
        self.early = [
            widgets.ToggleButton(k in first, layout={"width": "auto"}) for k in range(_MOST_NUMBERS)
        ]
        self.fool = button("Load numbers that fool it", self._load_fooling)
        description = (
            "The star built from the numbers, its step function f, f(load) along the chosen tour, and "
            "that tour's cost against the threshold."
        )
        picture = Picture(
            description,
            "abcd",
            (820, 320),
            (3.3, 1.7, 2.4, 0.9),
            margins=(4, 16, 26, 66),
            gaps=(52, 0),
        )
        parts = [self.extra_leaf, self.heavy_centre]
        rows = [
            row(self.numbers, *parts, self.cheapest),
            row(widgets.Label("collect before the extra leaf:"), *self.early, self.fool),
        ]
        for part in parts:
            part.observe(self._show_cheapest, "value")
        self.launch(picture, rows, [self.numbers, *parts, self.cheapest, *self.early])

    def _show_cheapest(self, _: object) -> None:
        with self.holding():
            self.cheapest.value = not (self.extra_leaf.value and self.heavy_centre.value)

    def _load_fooling(self) -> None:
        if numbers := fooling_numbers(self.extra_leaf.value, self.heavy_centre.value):
            self.cheapest.value, self.numbers.value = True, ", ".join(map(str, numbers))

    def draw(self, *axes: Any) -> str:
        numbers = whole_numbers(self.numbers.value)
        if len(numbers) > _MOST_NUMBERS:
            raise ValueError(
                f"got {len(numbers)} numbers; the picture holds at most {_MOST_NUMBERS}"
            )
        star = partition_to_star(
            numbers, extra_leaf=self.extra_leaf.value, heavy_centre=self.heavy_centre.value
        )
        for k, toggle in enumerate(self.early):
            toggle.layout.display = None if k < len(numbers) else "none"
            toggle.description, toggle.disabled = (
                "".join(map(str, numbers[k : k + 1])),
                self.cheapest.value,
            )
        self.fool.layout.display = "none" if star.extra_leaf and star.heavy_centre else None
        chosen = [k for k in range(len(numbers)) if self.early[k].value]
        order = cheapest_order(star) if self.cheapest.value else star.tour_for(chosen)
        cost = star.cost(order)
        draw_gadget(axes[0], star, order)
        plot_cost_function(star.f, 1.25 * star.threshold, axes[1], "Its f")
        plot_area(star.instance, order, star.f, axes[2], label="")
        draw_gauge(
            axes[3],
            cost,
            star.threshold,
            "cost",
            "K =",
            steady_top(axes[3], "y", 2 * star.threshold),
        )
        stops = route(_name(star, city) for city in [*order, order[0]])
        return (
            f"λ = {sum(numbers)}. The tour {stops} costs {number(cost)}.\n{_verdict(star, order)}"
        )


def _name(star: PartitionStar, city: int) -> str:
    return "centre" if city == 0 else "extra" if city > len(star.numbers) else str(star.radii[city])


def _verdict(star: PartitionStar, order: list[int]) -> str:
    verdict = star.verify(order)
    if verdict.partition:
        first, second = (" + ".join(map(str, half)) for half in verdict.partition)
        return f"Accepted, and it shows the partition {first} = {second}."
    if not verdict:
        return f"Refused: {verdict.reason}."
    if star.has_partition():
        return "Accepted, though this tour shows no partition. These numbers do have one."
    return "Fooled! The tour is within the threshold, but these numbers have no partition."
