"""Practice on lesson 05: the star, and a tray for each budget, empty until its set is bought."""

from collections.abc import Mapping

from matplotlib.axes import Axes

from ...drawing.picture import Picture
from ...drawing.rows import draw_tray, row_axes
from ...drawing.stretches import draw_set
from ...drawing.style import TOUR
from ...drawing.tours import draw_star, draw_visits
from ...drawing.words import indexed
from ...practice.star import StarProblem
from ...practice.steps import Answer


def make_picture() -> Picture:
    return Picture(
        "Left: a star. Right: a tray for each round's budget, to be filled with trips.",
        layout="ab",
        size=(820, 270),
        widths=(1, 1.8),
        margins=(10, 14, 12, 38),
        gaps=(76, 0),
    )


def draw(problem: StarProblem, known: Mapping[str, Answer], asked: str, *axes: Axes) -> None:
    star_ax, rounds_ax = axes
    star = problem.instance
    points = draw_star(star_ax, star, 0)
    budgets = problem.budgets
    names = [f"{indexed('B', i)} = {budget}" for i, budget in enumerate(budgets, 1)]
    row_axes(rounds_ax, [*names, "the tour"], budgets[-1], "length of the trips")
    for row, budget in enumerate(budgets):
        draw_tray(rounds_ax, left=0, budget=budget, y=-row, height=0.6)
        bought = known.get(f"set {row + 1}", ())
        bucket = known.get(f"bucket {row + 1}", ())
        draw_set(rounds_ax, star, bought, left=0, y=-row, height=0.6, filled=bucket)
    if tour := known.get("tour"):
        draw_set(rounds_ax, star, tour[1:], left=0, y=-len(budgets), height=0.6)
        draw_visits(star_ax, star, points, list(tour), TOUR)
