"""The thief's problem on a line, and why a shrinking tour is enough."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.path import solve_path
from ...drawing import style
from ...drawing.claims import claim
from ...drawing.costs import plot_cost_function
from ...drawing.picture import Picture
from ...drawing.storyboard import Storyboard, assume
from ...drawing.tours import plot_tour
from ...drawing.waiting import draw_waiting
from ...drawing.words import number
from ...model.checks import Order, indices, permutation
from ...model.instances import PathInstance
from ...model.tours import leg_cost, tour_cost
from ...thief.table import ThiefTable
from .drawing import Items, beside_the_road, draw_shelves


def shelves(road: PathInstance, items: Items, **terms: Any) -> Storyboard:
    """The line and its items, and the time that a unit of road takes at each load.

    Args:
        road: Up to 9 cities. Their own weights play no part.
        items: Triples (city, profit, weight), with whole weights; up to 4 in a city.
        **terms: The start `t`, a monotone `f`, a whole `capacity` of up to 40, and the `rent`.
    """
    table = ThiefTable(road, items, **terms)

    def draw(left: Axes, right: Axes) -> str:
        draw_shelves(left, table, range(len(table.items)), below=0.2)
        plot_cost_function(terms["f"], table.capacity, right)
        empty, full = claim(table.rates[0], "≤", table.rates[-1]).texts
        return (
            "Items: the profit on blue, and the weight on orange. A unit of road takes the time "
            f"{empty} when empty, and {full} when full."
        )

    picture = partial(
        Picture,
        "Cities with their items, and the curve of f.",
        layout="ab",
        size=(820, 150),
        widths=(3, 1),
        margins=(14, 14, 10, 38),
    )
    return Storyboard(picture, [draw], weighs=False, start=table.t)


def same_items(
    road: PathInstance, items: Items, order: Order, picked: Order, **terms: Any
) -> Storyboard:
    """A solution, and then its packing on a tour whose interval shrinks onto t.

    Args:
        road: Up to 9 cities.
        items: Triples (city, profit, weight).
        order: The solution's tour, from `t`.
        picked: The places in `items` of those that it takes.
        **terms: `t`, `f`, `capacity` and `rent`, as for `shelves`.
    """
    table = ThiefTable(road, items, **terms)
    f = terms["f"]
    taken = indices(picked, "picked", len(table.items), "item").tolist()
    line = table.loaded(taken)
    profit = table.profit(taken)
    load = sum(table.items[item].weight for item in taken)
    if permutation(order, road.n)[0] != table.t or load > table.capacity:
        raise ValueError("a solution must begin at t, and its items must fit the capacity")
    assume(
        np.isfinite(table.rates[load]),
        "The load no longer fits: with these items, f is infinite and the thief stands still.",
    )
    best = solve_path(line, f, table.t)

    def draw_solution(left: Axes, right: Axes, tour: Order) -> str:
        """Returns the sum that gives its objective."""
        draw_shelves(left, table, taken, title="The packing")
        plot_tour(line, tour, right, title="The tour")
        time = tour_cost(line, tour, f)
        objective = number(profit - leg_cost(time, table.rent))
        style.corner_note(right, f"objective {objective}")
        return f"profit {number(profit)} − {number(table.rent)} × time {number(time)} = {objective}"

    def given(left: Axes, right: Axes) -> str:
        account = draw_solution(left, right, order)
        return (
            "A solution. The coloured items are taken, and give the cities their weights: "
            f"{account}."
        )

    def retoured(left: Axes, right: Axes) -> str:
        account = draw_solution(left, right, best.order)
        draw_waiting(right, line, best.order, with_start=True)
        claim(best.cost, "≤", tour_cost(line, order, f))
        return (
            f"The same items on a best tour: {account}. The bands show its interval, which "
            "shrinks onto t."
        )

    return beside_the_road(table, "A packing, and a tour that collects it.", [given, retoured])
