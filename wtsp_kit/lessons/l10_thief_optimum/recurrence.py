"""How one cell of the thief's table is made, and how the optimum passes through the table."""

from collections.abc import Callable
from functools import partial
from typing import Any

from matplotlib.axes import Axes

from ...drawing import style
from ...drawing.claims import claim
from ...drawing.storyboard import Storyboard
from ...drawing.words import number, short_number
from ...model.instances import PathInstance
from ...model.tours import leg_cost, tour_legs
from ...thief.table import Entry, ThiefTable, better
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
)


def one_cell(road: PathInstance, items: Items, entry: Entry, **terms: Any) -> Storyboard:
    """How a cell is made: a source, its items, the drive, and the other source.

    Args:
        road: Up to 9 cities.
        items: Triples (city, profit, weight).
        entry: The cell (i, j, side), where i and j count the cities from the left.
        **terms: `t`, `f`, `capacity` and `rent`, as for `shelves`.
    """
    table = ThiefTable(road, items, **terms)
    target = cell_at(table, entry)
    i, j, _ = entry
    sources = table.sources(i, j)
    if not sources:
        raise ValueError(f"{cell_name(entry)} is a base case; choose a shorter interval")
    first = table.cells[sources[0]]
    origin = city_of(first)
    destination = city_of(target)
    packed = [table.pack(table.cells[source]) for source in sources]
    driven = [table.drive(cell, destination) for cell in packed]
    stages = [first]  # before each item of the origin, and after the last
    for item in table.shelves[origin]:
        stages.append(better(stages[-1], table.taking(stages[-1], item)))
    in_view = [*stages, *driven]

    def arrive(*axes: Axes) -> str:
        ax = draw_state(axes, table, sources[0], in_view)
        draw_cell(ax, first)
        return (
            f"The cell {cell_name(sources[0])}. The thief has arrived at city {origin}. Each label "
            "is a load that he can have, with the best value for it."
        )

    def pack(k: int, *axes: Axes) -> str:
        item = table.shelves[origin][k]
        _, profit, weight = table.items[item]
        before, after = stages[k : k + 2]
        taken = table.taking(before, item)
        ax = draw_state(axes, table, sources[0], in_view)
        draw_moves(ax, before, taken)
        draw_hollow(ax, taken)
        draw_cell(ax, after)
        new = {load: label for load, label in after.items() if item in label.picked}
        style.ring(ax, points_of(new), areas=130)
        return (
            f"Pack. Taking the item of profit {number(profit)} and weight {weight} copies each label "
            f"{weight} to the right and {number(profit)} up, if it fits. Each load keeps its "
            "higher label; the new labels are ringed."
        )

    def drive(*axes: Axes) -> str:
        ax = draw_state(axes, table, entry, in_view, leg_from=origin)
        draw_moves(ax, packed[0], driven[0])
        draw_cell(ax, driven[0])
        distance = float(road.distance(origin, destination))
        return (
            f"Drive from city {origin} to city {destination}. Each label falls by "
            f"R × f(ℓ) × distance = {number(table.rent)} × f(ℓ) × {number(distance)}."
        )

    def choose(*axes: Axes) -> str:
        other_origin = city_of(packed[1])
        ax = draw_state(axes, table, entry, in_view, leg_from=other_origin, colour=style.INK)
        for cell, colour in zip(driven, (style.TOUR, style.INK), strict=True):
            winners = {load: label for load, label in cell.items() if target[load] == label}
            draw_hollow(ax, cell, colour)
            draw_cell(ax, winners, colour)
            losers = {load: label for load, label in cell.items() if load not in winners}
            values = [short_number(round(label.value, 1)) for label in losers.values()]
            style.labels(ax, points_of(losers), values, size=8, shift=(9, -1), align=0)
            for load, label in cell.items():
                claim(target[load].value, "≥", label.value)
        return (
            f"The better of two. Black: the same from {cell_name(sources[1])}, at city "
            f"{other_origin}. Each load keeps its higher label, and the filled ones are the cell "
            f"{cell_name(entry)}."
        )

    packs = [partial(pack, k) for k in range(len(table.shelves[origin]))]
    steps: list[Callable[..., str]] = [arrive, *packs, drive]
    if len(sources) > 1:
        steps.append(choose)
    description = "The line, with a band where cities wait; a cell as value against load."
    return beside_the_road(table, description, steps)


def _entry_on_arrival(table: ThiefTable, remaining_stops: tuple[int, ...]) -> Entry:
    ranks = [table.cities.index(city) for city in remaining_stops]
    return min(ranks), max(ranks), "left" if ranks[0] == min(ranks) else "right"


def way_home(road: PathInstance, items: Items, **terms: Any) -> Storyboard:
    """The optimal solution as a way through the table: one label at each stop.

    Args:
        road: Up to 9 cities.
        items: Triples (city, profit, weight).
        **terms: `t`, `f`, `capacity` and `rent`, as for `shelves`.
    """
    table = ThiefTable(road, items, **terms)
    optimum, stops, picked = table.best
    home = len(stops) - 1
    entries = {k: _entry_on_arrival(table, stops[k:]) for k in range(1, len(stops))}
    cells = {k: table.cells[entry] for k, entry in entries.items()} | {home: table.home}
    times = tour_legs(table.loaded(picked), stops[:-1]).costs(terms["f"])

    def stop(k: int, *axes: Axes) -> str:
        on_board = [item for item in picked if k == home or table.items[item].city in stops[1:k]]
        load = sum(table.items[item].weight for item in on_board)
        profit = table.profit(on_board)
        label = cells[k][load]
        ax = draw_state(axes, table, entries[k], cells.values(), leg_from=stops[k - 1])
        draw_cell(ax, cells[k])
        style.corner_note(ax, f"optimum {number(optimum)}", style.OPTIMAL)
        style.marks(ax, (load, label.value), 130, facecolors=style.OPTIMAL, zorder=5)
        claim(label.value, "=", profit - leg_cost(times[:k].sum(), table.rent))
        account = f"profit {number(profit)} and load {load}"
        if k == home:
            claim(optimum, "=", max(other.value for other in table.home.values()))
            return (
                f"Home, with {account}. In the last cell, after t's own items, the highest label is "
                f"the optimum: {number(optimum)}."
            )
        return (
            f"An optimal solution arrives at city {stops[k]} with {account}. That is the pink "
            f"label of {cell_name(entries[k])}."
        )

    description = "The optimal solution stop by stop, and its label in each cell on the way."
    return beside_the_road(table, description, [partial(stop, k) for k in entries])
