"""Practice on lesson 04: the line with the present interval, and the table as far as it is filled."""

from collections.abc import Mapping

from matplotlib.axes import Axes

from ...drawing import style
from ...drawing.picture import Picture
from ...drawing.tours import ring_cities
from ...drawing.waiting import draw_line
from ...practice.path import PathProblem, entry_name
from ...practice.steps import Answer
from .drawing import WALKED, draw_table, outline_box


def make_picture() -> Picture:
    return Picture(
        "Left: cities on a line. Right: the two halves of the table g, to be filled.",
        layout="abc",
        size=(820, 230),
        widths=(2.1, 1, 1),
        margins=(14, 12, 24, 38),
        gaps=(44, 0),
    )


def draw(problem: PathProblem, known: Mapping[str, Answer], asked: str, *axes: Axes) -> None:
    line_ax, *halves = axes
    table = problem.table
    cells = {cell.key: cell for cell in table.cells() if cell.key}
    filled = [key for key in cells if entry_name(key) in known]
    outlined = [key for key in cells if entry_name(key) == asked]

    cell = table.cell(None)
    walked = {}
    for name, city in known.items():
        if name.startswith("stop"):
            [target] = [move.target for move in cell.moves if move.city == city]
            cell = table.cell(target)
            walked[target] = WALKED
    draw_table(halves, "g", table, filled, tints=walked)
    for i, j, side in outlined:
        outline_box(halves[side], (j, i))

    if outlined:
        cell = cells[outlined[0]]
    waiting = table.cities[cell.key[0] : cell.key[1] + 1] if cell.key else table.cities
    draw_line(line_ax, problem.instance, 0, waiting if asked else [])
    places = [(x, -0.45) for x in problem.positions]
    style.labels(line_ax, places, [f"x={x}" for x in problem.positions], size=7, colour=style.GREY)
    if asked:
        ring_cities(line_ax, [cell.city])
    if "OPT" in known:
        style.corner_note(line_ax, f"OPT = {known['OPT']:g}")
