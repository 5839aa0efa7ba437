"""The thief on a line: items on their shelves, and a cell as value against load."""

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from ...drawing import style
from ...drawing.panels import set_axes, steady_range
from ...drawing.picture import Picture
from ...drawing.scene import record_on
from ...drawing.storyboard import Storyboard, assume
from ...drawing.tours import draw_cities
from ...drawing.words import number, short_number
from ...model.checks import Floats
from ...thief.table import Cell, Entry, ThiefTable

Items = Sequence[Sequence[float]]

_FIRST_SHELF = 21  # in points above the road
_SHELF_HEIGHT = 12
_ITEM_WIDTH = 0.08  # as a share of the panel
_MOST_NUMBERED = 13


def beside_the_road(
    table: ThiefTable, description: str, steps: Sequence[Callable[..., str]]
) -> Storyboard:
    """Steps that draw on two panels, with a slider for the rent."""
    picture = partial(
        Picture,
        description,
        layout="ab",
        size=(820, 220),
        widths=(1.1, 1),
        margins=(14, 14, 24, 38),
    )
    return Storyboard(picture, steps, weighs=False, sliders={"rent": (0, 4, 0.25)}, start=table.t)


def cell_name(entry: Entry) -> str:
    i, j, side = entry
    return f"V({i}, {j}, {side})"


def cell_at(table: ThiefTable, entry: Entry) -> Cell:
    assume(
        entry in table.cells,
        f"There is no cell {entry}: the interval must hold the start, which is number "
        f'{table.cities.index(table.t)} from the left, and the side is "left" or "right".',
    )
    return table.cells[entry]


def waiting_cities(table: ThiefTable, entry: Entry) -> list[int]:
    i, j, _ = entry
    return table.cities[i : j + 1]


def waiting_items(table: ThiefTable, entry: Entry) -> list[int]:
    return [item for city in waiting_cities(table, entry) for item in table.shelves[city]]


def city_of(cell: Cell) -> int:
    """Where all journeys of `cell` have arrived."""
    return cell[0].stops[-1]


def draw_shelves(
    ax: Axes, table: ThiefTable, shown: Collection[int],
    title: str = "", below: float = 0.3, xlabel: str = "position",
) -> None:  # fmt: skip
    """The road, and above each city its items as profit and weight; in colour if `shown`.

    `below` is the share of the panel that stays free under the road.
    """
    road = table.road
    left, right = steady_range(ax, "x", road.positions, share=0.1)
    set_axes(ax, (left, right), (-below, 1 - below), xlabel=xlabel, title=title, yticks={})
    style.level(ax, 0, color=style.MUTED, lw=1, zorder=0)
    points = np.column_stack([road.positions, np.zeros(road.n)])
    draw_cities(ax, road, range(road.n), points, start=table.t, weighed=False)
    record_on(ax, road).holds = {city: _in_words(table, city, shown) for city in range(road.n)}
    heights = _FIRST_SHELF + _SHELF_HEIGHT * _free_shelves(table, _ITEM_WIDTH * (right - left))
    for item, (city, profit, weight) in enumerate(table.items):
        for value, aside, colour in (
            (profit, -4.4, style.PALE_TOUR),
            (weight, 8, style.WEIGHT_TAG),
        ):
            fill = colour if item in shown else "white"
            style.tags(ax, [points[city]], [short_number(value)], [(aside, heights[item])], fill)


def _in_words(table: ThiefTable, city: int, shown: Collection[int]) -> str:
    words = [
        f"{'a coloured' if item in shown else 'an uncoloured'} item of profit "
        f"{number(table.items[item].profit)} and weight {table.items[item].weight}"
        for item in table.shelves[city]
    ]
    return ", ".join(words) or "no items"


def _free_shelves(table: ThiefTable, width: float) -> Floats:
    """The lowest free shelf for each item, so that close cities do not hide each other's."""
    shelves = np.zeros(len(table.items))
    free_from = np.full(len(table.items), -np.inf)
    for city in table.cities:
        place = table.road.positions[city]
        for item in table.shelves[city]:
            lowest = np.argmax(free_from <= place)
            shelves[item] = lowest
            free_from[lowest] = place + width
    return shelves


def draw_state(
    axes: Sequence[Axes], table: ThiefTable, entry: Entry, cells: Iterable[Cell],
    leg_from: int | None = None, colour: str = style.TOUR,
) -> Axes:  # fmt: skip
    """A band under the waiting cities, a ring on the thief, and the leg that he has come by.

    Returns the second panel, set for value against load with room for all of `cells`.
    """
    road_ax, cell_ax = axes
    _, _, side = entry
    band = table.road.positions[waiting_cities(table, entry)]
    draw_shelves(road_ax, table, waiting_items(table, entry))
    style.line(road_ax, band, np.zeros(len(band)), color=style.PALE_LOAD, lw=11, alpha=0.8)
    here = band[0] if side == "left" else band[-1]
    style.ring(road_ax, (here, 0))
    if leg_from is not None:
        there = table.road.positions[leg_from]
        style.line(road_ax, (there, here), (-0.17, -0.17), color=colour, lw=2)
        style.arrowheads(road_ax, (here, -0.17), [(here - there, 0)], colour)
    values = [journey.value for cell in cells for journey in cell.values()]
    most_load = table.capacity or 1
    set_axes(
        cell_ax,
        xlim=(-0.1 * most_load, 1.13 * most_load),
        ylim=steady_range(cell_ax, "y", values, share=0.14),
        xlabel="load ℓ",
        ylabel="value: profit − rent so far",
    )
    return cell_ax


def points_of(cell: Cell) -> list[tuple[int, float]]:
    return [(load, journey.value) for load, journey in cell.items()]


def draw_cell(ax: Axes, cell: Cell, colour: str = style.TOUR, numbered: bool = True) -> None:
    style.marks(ax, points_of(cell), 42, facecolors=colour, edgecolors="none")
    if numbered and len(cell) <= _MOST_NUMBERED:
        values = [short_number(round(journey.value, 1)) for journey in cell.values()]
        style.labels(ax, points_of(cell), values, size=8, shift=(9, 0), align=0)


def draw_hollow(ax: Axes, cell: Cell, colour: str = style.MUTED) -> None:
    style.marks(ax, points_of(cell), 42, facecolors="white", edgecolors=colour, zorder=3.5)


def draw_moves(ax: Axes, before: Cell, after: Cell) -> None:
    """`before`, hollow, with a line to where each label goes. Only the heaviest can go nowhere."""
    style.segments(ax, zip(points_of(before), points_of(after), strict=False), style.MUTED, lw=0.9)
    draw_hollow(ax, before)
