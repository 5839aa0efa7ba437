"""Lesson 03: make the exchanges of Lemma 7, in any order."""

from typing import Any

import numpy as np

from ...algorithms.exchange import exchanges_of, premature_cities
from ...drawing import style
from ...drawing.claims import Claim, claim
from ...drawing.costs import plot_bars
from ...drawing.picture import Picture
from ...drawing.tours import plot_tour, ring_cities
from ...drawing.waiting import draw_passing, name_cities
from ...drawing.words import listed, number, route
from ...model.checks import Order, permutation
from ...model.costs import CostFunction
from ...model.instances import PathInstance, require
from ...model.tours import costed, tour_legs, typed_order
from ...widgets.controls import button, row, text_box
from ...widgets.explorer import Explorer
from ...widgets.load_panel import LoadPanel
from . import drawing


class Exchanges(Explorer):
    """Lemma 7's exchanges, made in any order, from a tour to one with no premature city.

    Args:
        instance: at most 9 cities on a line.
        f: the cost of one unit of distance, as a function of the load. It need not be monotone.
        order: the tour to begin with, its start first.

    >>> from wtsp_kit import Affine, example
    >>> shown = Exchanges(example("street"), Affine(1, 1), [0, 3, 5, 2, 4, 6, 1])
    """

    hint = (
        "Click a ringed city to exchange it, or drag any city along the line. ‹ undoes an exchange."
    )
    restored = ("_chosen",)

    def __init__(self, instance: PathInstance, f: CostFunction, order: Order) -> None:
        require(instance, PathInstance, "Exchanges", 9)
        self.panel = LoadPanel(instance, f)
        self._rng = np.random.default_rng(0)
        self.order = text_box("tour", listed(order), width=200, hint="the start first, then Enter")
        self._chosen: list[int] = []  # these are exchanged first, and the rest in tour order
        self.order.observe(self._begin_again, "value")
        description = (
            "Left: a tour on the line against time, with its premature cities ringed, and v, a and b "
            "of the next exchange marked. Middle: its area, with a strip for stage 1 of that exchange. "
            "Right: the cost after each exchange."
        )
        picture = Picture(
            description,
            layout="abc",
            size=(820, 270),
            widths=(1.9, 1.2, 1),
            margins=(40, 10, 24, 40),
            gaps=(50, 0),
        )
        self.launch(
            picture,
            [self.panel, row(self.order, button("Shuffle", self.shuffle, "a random tour"))],
            [*self.panel.inputs, self.order],
        )

    def shuffle(self) -> None:
        others = 1 + self._rng.permutation(self.panel.instance.n - 1)
        self.order.value = listed([0, *others])

    def _begin_again(self, _: object) -> None:
        self._chosen = []
        self.step = 0

    def _exchange(self, city: int) -> None:
        self._chosen = [*self._queue[: self.step], city]
        self.step += 1

    def draw(self, *axes: Any) -> str:
        tour_ax, area_ax, cost_ax = axes
        first = permutation(typed_order(self.order.value), self.panel.instance.n).tolist()
        line, f = self.panel.case(first[0])
        premature = premature_cities(line, first)
        self._queue = [c for c in dict.fromkeys(self._chosen + premature) if c in premature]
        steps = exchanges_of(line, first, f, self._queue)
        tours = [costed(line, first, f), *(step.after for step in steps)]
        done = self.player("exchanges made", len(steps))
        tour = tours[done]
        remaining = self._queue[done:]
        step = steps[done] if remaining else None

        plot_tour(line, tour.order, tour_ax, title="The tour")
        longest = tour_legs(line, first).travelled[-1]
        drawing.draw_loads(area_ax, line, tour.order, step, longest=longest, f=f)
        costs = {made: tour.cost for made, tour in enumerate(tours)}
        colours = [style.TOUR if made == done else style.PALE_TOUR for made in costs]
        plot_bars(
            costs, xlabel="exchanges made", ylabel="", ax=cost_ax, colours=colours, title="The cost"
        )
        self.screen.cities(
            tour_ax,
            drag=self.panel.move,
            click=self._exchange,
            says="premature; exchange it",
            clickable=remaining,
            steps=dict.fromkeys(remaining[:1], done + 1),
        )
        now = f"{route([*tour.order, first[0]])} costs {number(tour.cost)}."
        if step is None:
            claim(len(premature_cities(line, tour.order)), "=", 0)
            return f"{now}\nNo city is premature: each is collected as an end of those that wait."
        ring_cities(tour_ax, remaining)
        name_cities(tour_ax, line, step.roles, tour.order)
        draw_passing(tour_ax, line, step)
        drawing.draw_shortcut(tour_ax, line, step)
        v, a, b = step.roles.values()
        return (
            f"{now} Premature: {listed(sorted(remaining))}.\n"
            f"Next, collect v = {v} on the way from a = {a} to b = {b}: the cost "
            f"{_change(tour.cost, step.after.cost)}."
        )


def _change(before: float, after: float) -> str:
    if Claim(after, "=", before).holds:
        claim(after, "=", before)
        return f"stays at {number(after)}"
    if after < before:
        claim(after, "<", before)
        return f"falls to {number(after)}"
    claim(after, ">", before)
    return f"RISES to {number(after)}"
