"""Two reasons to drop a label: a lighter one dominates it, or its bound is too low."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...drawing import style
from ...drawing.claims import Claim, claim
from ...drawing.storyboard import Storyboard
from ...drawing.words import listed, number
from ...model.instances import PathInstance
from ...thief.table import Cell, Entry, ThiefTable
from .drawing import (
    Items,
    beside_the_road,
    cell_at,
    cell_name,
    city_of,
    draw_cell,
    draw_hollow,
    draw_moves,
    draw_state,
    points_of,
    waiting_cities,
    waiting_items,
)


def useless_load(road: PathInstance, items: Items, entry: Entry, **terms: Any) -> Storyboard:
    """A label that a lighter one dominates, both with one future, and the cell's Pareto front.

    Args:
        road: Up to 9 cities.
        items: Triples (city, profit, weight).
        entry: The cell (i, j, side), where i and j count the cities from the left.
        **terms: `t`, `f`, `capacity` and `rent`, as for `shelves`.
    """
    table = ThiefTable(road, items, **terms)
    cell = cell_at(table, entry)
    front = _pareto_front(cell)
    dominated = [load for load in cell if load not in front]
    heavy = min(dominated, default=0)
    light = max(load for load in front if load <= heavy)
    future = _same_future(table, entry, {light: cell[light], heavy: cell[heavy]})
    in_view = [cell, *future]

    def name_pair(ax: Axes) -> None:
        names = ["light", "heavy"]
        points = points_of(future[0])
        style.labels(ax, points, names, size=9, colour=style.MARKED, shift=(-7, 0), align=1)

    def compare(*axes: Axes) -> str:
        ax = draw_state(axes, table, entry, in_view)
        draw_cell(ax, cell)
        if not dominated:
            for lighter, heavier in pairwise(cell.values()):
                claim(heavier.value, ">", lighter.value)
            return f"In {cell_name(entry)} every heavier label is higher, so none is dominated."
        _, right = ax.get_xlim()
        bottom, _ = ax.get_ylim()
        style.boxes(ax, [(light, right, bottom, cell[light].value)], style.PALE)
        name_pair(ax)
        claim(cell[light].value, "≥", cell[heavy].value)
        return (
            f"In {cell_name(entry)}, the label at load {light} dominates the one at load {heavy}, "
            "and any other in the grey corner."
        )

    def follow(*axes: Axes) -> str:
        ax = draw_state(axes, table, entry, in_view)
        light_way, heavy_way = zip(*map(points_of, future), strict=True)
        style.line(ax, *np.transpose(light_way), color=style.TOUR)
        style.line(ax, *np.transpose(heavy_way), color=style.INK, ls=":")
        draw_hollow(ax, future[0])
        draw_cell(ax, future[-1])
        name_pair(ax)
        light_end, heavy_end = future[-1].values()
        claim(light_end.value, "≥", heavy_end.value)
        return (
            "The light thief copies the heavy one. An item (slanted) moves both alike, and on a leg "
            "(upright) the light one falls no farther. So he ends (filled) at least as high."
        )

    def staircase(*axes: Axes) -> str:
        ax = draw_state(axes, table, entry, in_view)
        corners = [*points_of(front), (table.capacity, front[max(front)].value)]
        style.line(ax, *np.transpose(corners), color=style.PALE_TOUR, drawstyle="steps-post")
        draw_hollow(ax, cell)
        draw_cell(ax, front, numbered=False)
        return f"The Pareto front, a rising staircase, keeps {len(front)} of {len(cell)} labels."

    description = "A cell as value against load, in which a lighter label dominates a heavier one."
    steps = [compare, follow, staircase] if dominated else [compare, staircase]
    return beside_the_road(table, description, steps)


def _pareto_front(cell: Cell) -> Cell:
    """The labels that are higher than every lighter one, by more than rounding."""
    front = {0: cell[0]}
    for load, label in cell.items():
        if Claim(label.value, ">", front[max(front)].value).holds:
            front[load] = label
    return front


def _same_future(table: ThiefTable, entry: Entry, pair: Cell) -> list[Cell]:
    """Two labels on one way home, move by move. They take what the heavier can still drive with."""
    _, _, side = entry
    waiting = waiting_cities(table, entry)
    home = waiting.index(table.t)
    from_left = waiting[:home]
    from_right = waiting[:home:-1]
    way = from_left + from_right if side == "left" else from_right + from_left
    moves = [pair]
    for city in [*way, table.t]:
        arrived = table.drive(moves[-1], city)
        if len(arrived) < len(pair):
            break
        moves.append(arrived)
        for item in table.shelves[city]:
            taken = table.taking(moves[-1], item)
            if len(taken) == len(pair) and np.isfinite(table.rates[max(taken)]):
                moves.append(taken)
    return moves


def hopeless_load(
    road: PathInstance, items: Items, entry: Entry, goal: float, **terms: Any
) -> Storyboard:
    """Each label of a cell with its upper bound, held against the incumbent's objective.

    Args:
        road: Up to 9 cities.
        items: Triples (city, profit, weight).
        entry: The cell (i, j, side), where i and j count the cities from the left.
        goal: The objective of the incumbent, the best solution known.
        **terms: `t`, `f`, `capacity` and `rent`, as for `shelves`.
    """
    table = ThiefTable(road, items, **terms)
    cell = cell_at(table, entry)
    on_offer = table.profit(waiting_items(table, entry))
    distance_home = float(road.distance(city_of(cell), table.t))
    bounds = {
        load: label._replace(value=label.value + on_offer)
        for load, label in table.drive(cell, table.t).items()
    }
    kept = {load: cell[load] for load in bounds if Claim(bounds[load].value, "≥", goal).holds}
    at_goal = {0: cell[0]._replace(value=goal)}

    def draw_bounds(axes: Sequence[Axes], filled: Cell) -> Axes:
        ax = draw_state(axes, table, entry, [cell, bounds, at_goal])
        draw_moves(ax, cell, bounds)
        draw_cell(ax, filled)
        draw_cell(ax, bounds, style.INK)
        return ax

    def bounded(*axes: Axes) -> str:
        draw_bounds(axes, cell)
        toll = table.rent * distance_home
        return (
            f"Each bound (black) adds {number(on_offer)} − {number(toll)} · f(ℓ) to its "
            "label: every item still on offer, as if it weighed nothing, and the straight way home. "
            "No solution ends above its bound."
        )

    def pruned(*axes: Axes) -> str:
        ax = draw_bounds(axes, kept)
        style.named_level(ax, goal, number(goal), side=1)
        for load, bound in bounds.items():
            claim(bound.value, "≥" if load in kept else "<", goal)
        is_attainable = Claim(goal, "≤", table.best.value).holds
        claim(goal, "≤" if is_attainable else ">", table.best.value)
        name = "the incumbent" if is_attainable else "a guess above the optimum"
        return (
            f"The dotted line, {number(goal)}, is {name}. A label whose bound lies under it is "
            f"dropped (hollow). Loads kept: {listed(kept) or 'none'}."
        )

    description = "A cell as value against load, each label's upper bound, and the incumbent."
    return beside_the_road(table, description, [bounded, pruned])
