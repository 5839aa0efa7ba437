"""Theorem 6: one round's lengths rounded down, and the knapsack table that they allow."""

import math
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.knapsack import heaviest_sets
from ...drawing import style
from ...drawing.claims import Claim, claim
from ...drawing.panels import set_axes
from ...drawing.picture import Picture
from ...drawing.rows import draw_blocks, draw_limit, draw_span, draw_tray, row_axes
from ...drawing.storyboard import Storyboard
from ...drawing.stretches import MOST_CITIES, beside_a_star, draw_set, trips_length
from ...drawing.style import labels
from ...drawing.words import braced, indexed, number, short_number
from ...model.checks import Floats, Ints, real_number
from ...model.instances import StarInstance, require
from ...model.loads import load_of

_MOST_GRAINS = 24
Cell = tuple[int, int]


class _Round(NamedTuple):
    """best[k, c] is the most weight that leaves 1 to k offer within c grains."""

    grain: float
    sizes: Ints
    best: Floats
    path: list[Cell]  # from the last cell up to row 0
    chosen: list[int]


def _solved(star: StarInstance, budget: float, delta: float, user: str) -> _Round:
    require(star, StarInstance, user, MOST_CITIES)
    m = star.n - 1
    budget = real_number(budget, "budget", positive=True)
    delta = real_number(delta, "delta", positive=True)
    if not 1 <= m / delta < _MOST_GRAINS + 1:
        raise ValueError(f"the budget holds {m / delta:g} grains; 1 to {_MOST_GRAINS} can be drawn")
    grain = delta * budget / m
    room = math.floor(m / delta + 1e-9)
    sizes = np.floor(np.minimum(2 * star.radii / grain + 1e-9, 1e9)).astype(int)
    # Each cell keeps its set, so that its weight is a load and not a sum of sums.
    sets: list[list[list[int]]] = [[[] for _ in range(room + 1)]]
    best = np.zeros((m + 1, room + 1))
    for k in range(1, m + 1):
        sets.append(list(sets[k - 1]))
        best[k] = best[k - 1]
        for c in range(sizes[k], room + 1):
            with_leaf = [*sets[k - 1][c - sizes[k]], k]
            weight = load_of(star.weights, with_leaf)
            if Claim(weight, ">", best[k, c]).holds:
                sets[k][c] = with_leaf
                best[k, c] = weight
    chosen = sets[m][room]
    path = [(m, room)]
    for k in range(m, 0, -1):
        if k in chosen:
            room -= int(sizes[k])
        path.append((k - 1, room))
    return _Round(grain, sizes, best, path, chosen)


def rounding(star: StarInstance, budget: float, delta: float) -> Storyboard:
    """Theorem 6's rounding: each trip loses less than a grain, so a set is only a little too long.

    Args:
        star: at most 12 cities, with the centre as city 0.
        budget: the round's budget B.
        delta: the share δ of B by which a set may be too long. B must hold 1 to 24 grains of δ·B /
            (number of leaves).
    """
    solved = _solved(star, budget, delta, "rounding")
    least_delta = math.ceil(20 * (star.n - 1) / _MOST_GRAINS) / 20
    return _rounding_steps(star, budget, solved, {"delta": (least_delta, 1, 0.05)})


def rounded_trips(star: StarInstance, budget: float, grain: float) -> Storyboard:
    """Trips rounded down to whole grains: no set stops fitting, and none is much too long.

    Args:
        star: at most 12 cities, with the centre as city 0.
        budget: the round's budget B.
        grain: the length to whose multiples the trips are rounded. B must hold 1 to 24 of them.
    """
    require(star, StarInstance, "rounded_trips", MOST_CITIES)
    budget = real_number(budget, "budget", positive=True)
    delta = (star.n - 1) * real_number(grain, "grain", positive=True) / budget
    solved = _solved(star, budget, delta, "rounded_trips")
    return _rounding_steps(star, budget, solved, {"grain": (budget / 20, budget / 4, budget / 80)})


def _rounding_steps(
    star: StarInstance, budget: float, solved: _Round, sliders: dict[str, tuple[float, ...]]
) -> Storyboard:
    m = star.n - 1
    grain = solved.grain
    sizes = solved.sizes
    stretched = budget + m * grain
    trips = 2 * star.radii
    exact = [k + 1 for k in heaviest_sets(trips[1:], star.weights[1:], [budget])[0]]

    def frame(ax: Axes, names: list[str]) -> None:
        row_axes(ax, names, max(stretched, 1.25 * trips.max()), room=0.9)
        rows = 0.5 - len(names), 0.5
        lines = [[(at, y) for y in rows] for at in grain * np.arange(solved.best.shape[1])]
        style.segments(ax, lines, "#D0D0D0", lw=0.7, zorder=1.5)
        draw_limit(ax, budget, rows, f"B = {number(budget)}")

    def rounded_row(ax: Axes, leaves: list[int], y: float, height: float) -> None:
        draw_blocks(
            ax,
            y,
            grain * sizes[leaves],
            leaves,
            style.PALE_TOUR,
            left=0,
            height=height,
            colour=style.TOUR,
        )

    def cut(ax: Axes) -> str:
        frame(ax, [f"{indexed('2r', v)} = {number(trips[v])}" for v in range(1, m + 1)])
        draw_span(ax, 0.55, (0, grain), "one grain")
        for row, leaf in enumerate(range(1, m + 1)):
            kept = grain * sizes[leaf]
            style.boxes(ax, [(kept, trips[leaf], -row - 0.25, 0.25 - row)], style.MARKED, zorder=2)
            rounded_row(ax, [leaf], -row, 0.5)
            claim(trips[leaf] - kept, "<", grain)
            text = f"{sizes[leaf]} grains + {number(max(trips[leaf] - kept, 0))}"
            labels(ax, (max(budget, trips[leaf]), -row), [text], size=9, shift=(8, 0), align=0)
        return (
            f"The grain is {number(grain)}, so B holds {solved.best.shape[1] - 1} whole "
            "grains. Rounding down hides less than one grain of each trip (red)."
        )

    def compare(leaves: list[int], name: str, ax: Axes) -> str:
        frame(ax, ["rounded", "true"])
        draw_tray(ax, left=0, budget=budget, y=0, height=0.35)
        rounded_row(ax, leaves, 0, 0.35)
        draw_set(ax, star, leaves, left=0, y=-1, height=0.35)
        weight = load_of(star.weights, leaves)
        length = trips_length(star, leaves)
        claim(grain * sizes[leaves].sum(), "≤", budget)
        claim(length, "≤", stretched)
        claim(weight, "≥", load_of(star.weights, exact))
        return (
            f"{name} is {braced(leaves)}: weight {number(weight)}, {sizes[leaves].sum()} grains, "
            f"true length {number(length)}."
        )

    def bought(ax: Axes) -> str:
        caption = compare(solved.chosen, "The heaviest set that fits when rounded", ax)
        draw_limit(ax, stretched, (-1.5, 0.7), f"B + {m} grains = {number(stretched)}")
        return caption

    kept = partial(
        compare, exact, "What fitted still fits. The heaviest set within the true budget"
    )
    description = "Trips on a ruler of grains, rounded down, and two sets against the budget."
    return beside_a_star(star, description, [cut, kept, bought], sliders=sliders)


def table(star: StarInstance, budget: float, delta: float) -> Storyboard:
    """The knapsack table of the rounded trips: one cell worked out, and then the traceback.

    Args:
        star: at most 12 cities, with the centre as city 0.
        budget: the round's budget B.
        delta: the share δ of B by which a set may be too long. B must hold 1 to 24 grains of δ·B /
            (number of leaves).
    """
    solved = _solved(star, budget, delta, "table")
    best = solved.best
    sizes = solved.sizes
    m = best.shape[0] - 1
    room = best.shape[1] - 1

    def grid(ax: Axes, upto: Cell, fills: dict[Cell, str]) -> None:
        names = {0.0: "no leaf"} | {
            float(k): f"+ leaf {k}: {sizes[k]} grains, weight {number(star.weights[k])}"
            for k in range(1, m + 1)
        }
        columns = {float(c): str(c) for c in range(room + 1)}
        set_axes(
            ax,
            (-0.5, room + 0.5),
            (m + 0.5, -0.5),
            xlabel="room, in grains",
            xticks=columns,
            yticks=names,
        )
        cells = [(k, c) for k in range(m + 1) for c in range(room + 1)]
        boxes = [(c - 0.5, c + 0.5, k - 0.5, k + 0.5) for k, c in cells]
        style.boxes(ax, boxes, [fills.get(cell, "white") for cell in cells], edgecolors=style.PALE)
        known = [cell for cell in cells if cell <= upto]
        labels(ax, [(c, k) for k, c in known], (short_number(best[cell]) for cell in known))

    def arrow(ax: Axes, source: Cell, target: Cell) -> None:
        k0, c0 = source
        k1, c1 = target
        inset = 0.28 * np.sign(k1 - k0)
        style.line(ax, (c0, c1), (k0 + inset, k1 - inset), color=style.MARKED, lw=1.6, zorder=5)

    def one_cell(ax: Axes) -> str:
        k = max(solved.chosen, default=m)
        c = next(c for row, c in solved.path if row == k)
        rest = c - int(sizes[k])
        without = number(best[k - 1, c])
        sources = [(k - 1, c)]
        if rest >= 0:
            sources.append((k - 1, rest))
        grid(ax, (k, c), dict.fromkeys(sources, style.PALE_LOAD) | {(k, c): style.PALE_TOUR})
        for source in sources:
            arrow(ax, source, (k, c))
        if rest < 0:
            claim(best[k, c], "=", best[k - 1, c])
            return f"Leaf {k} does not fit, so the cell copies the one above: {without}."
        with_leaf = best[k - 1, rest] + star.weights[k]
        claim(best[k, c], "=", max(best[k - 1, c], with_leaf))
        return (
            f"Without leaf {k}: best({k - 1}, {c}) = {without}. With it: best({k - 1}, {c} − "
            f"{sizes[k]}) + {number(star.weights[k])} = {number(with_leaf)}. "
            f"So best({k}, {c}) = {number(best[k, c])}."
        )

    def traceback(ax: Axes) -> str:
        taken = {cell: style.PALE_TOUR for cell in solved.path if cell[0] in solved.chosen}
        grid(ax, (m, room), dict.fromkeys(solved.path, style.PALE) | taken)
        for source, target in pairwise(solved.path):
            arrow(ax, source, target)
        for k, c in solved.path[:-1]:
            claim(best[k, c], ">" if k in solved.chosen else "=", best[k - 1, c])
        return (
            f"Traceback: a blue cell beats the one above it, so take its leaf and "
            f"jump left. The set is {braced(solved.chosen)}."
        )

    description = "The knapsack table: a row for each leaf, and a column for each number of grains."
    picture = partial(Picture, description, size=(820, 50 + 32 * (m + 1)), margins=(180, 14, 8, 40))
    return Storyboard(picture, [one_cell, traceback])
