"""Practice on lesson 06: the cycle with its legs' lengths, and the account as far as it is kept."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes

from ...drawing import style
from ...drawing.picture import Picture
from ...drawing.placement import Label, Spot, add_labels
from ...drawing.tours import plot_tour, ring_cities
from ...drawing.words import number
from ...practice.start import StartProblem
from ...practice.steps import Answer
from .drawing import draw_stops

_LEAST_TOP = 12  # of the axis, so that a blank one tells nothing about the balances


def make_picture() -> Picture:
    description = "Left: a cycle, with the length of each leg. Right: room for its balance."
    return Picture(
        description, layout="ab", size=(820, 300), widths=(1.4, 1), margins=(40, 16, 8, 44)
    )


def draw(problem: StartProblem, known: Mapping[str, Answer], asked: str, *axes: Axes) -> None:
    map_ax, balance_ax = axes
    cycle = list(range(problem.instance.n))
    plot_tour(problem.instance, cycle, map_ax)
    changes = [known[name] for name in known if name.startswith("change")]
    balances = [0, *(known[name] for name in known if name.startswith("balance"))]
    top = max(_LEAST_TOP, *(abs(value) + 4 for value in [*changes, *balances]))
    draw_stops(balance_ax, cycle, (-top, top), "balance", "")

    for here, there in problem.cycle:
        ends = problem.instance.points[[here, there]]
        right, up = np.sign(ends[1] - ends[0])
        inward = (-up, right)  # the cycle runs anticlockwise
        arrow = Spot(ends.mean(axis=0), 5)
        length = str(problem.lengths[here])
        add_labels(map_ax, [Label(arrow, length, towards=inward, colour=style.TOUR)])
        if asked in (f"change {here + 1}", f"balance {here + 1}"):
            style.line(map_ax, *ends.T, color=style.MARKED, lw=7, alpha=0.6)

    bars = [(leg + 0.2, leg + 0.8, 0, change) for leg, change in enumerate(changes)]
    style.boxes(balance_ax, bars, style.PALE)
    style.line(balance_ax, range(len(balances)), balances, color=style.TOUR, marker="o", ms=3.5)
    for city, balance in enumerate(balances):
        away_from_zero = (0, -12 if balance < 0 else 9)
        style.labels(balance_ax, (city, balance), [number(balance)], shift=away_from_zero)
    if "start" in known:
        start = known["start"]
        ring_cities(map_ax, [start])
        style.ring(balance_ax, (start, balances[start]), 130)
