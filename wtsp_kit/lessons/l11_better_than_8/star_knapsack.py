"""On a star, the heaviest path is a knapsack in which one leaf pays half."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.star_paths import heavy_paths
from ...drawing import style
from ...drawing.claims import claim
from ...drawing.panels import set_axes
from ...drawing.rows import draw_blocks, draw_limit, draw_span, row_axes
from ...drawing.storyboard import Storyboard, assume
from ...drawing.stretches import beside_a_star
from ...drawing.words import number
from ...model.checks import real_number
from ...model.instances import StarInstance, require
from ...model.loads import load_of

_MOST_COLUMNS = 16
_HAIR = 1e-6  # as in `heavy_paths`, so that a room of whole grains is not rounded down by one


def knapsack(star: StarInstance, budget: float, delta: float) -> Storyboard:
    """The path that a budget buys on a star: its true length, its rounded length, and the table.

    Args:
        star: A star of up to 9 cities.
        budget: The length B that the path may have.
        delta: The share δ by which rounding may make it longer; from (leaves)/16 to 1.
    """
    require(star, StarInstance, "this figure", 9)
    leaves = 1 + np.argsort(star.radii[1:], kind="stable")
    radii = star.radii[leaves]
    weights = star.weights[leaves]
    m = len(leaves)
    real_number(budget, "budget", positive=True)
    if m / real_number(delta, "delta", positive=True) > _MOST_COLUMNS or delta > 1:
        raise ValueError(f"there is room to draw a delta from {m}/{_MOST_COLUMNS} to 1")
    path = heavy_paths(radii, weights, np.array([budget]), delta)[0]
    assume(path, "This budget buys nothing: no leaf with any weight is within it.")
    *nearer, last = path
    names = leaves[path].tolist()
    fills = [style.PALE_TOUR] * len(nearer) + [style.PALE_LOAD]

    grain = delta * budget / m
    stretched = (1 + delta) * budget
    trips = (2 * radii / grain).astype(int)
    rooms = np.floor((budget - radii) / grain + _HAIR).astype(int)
    true_lengths = [*2 * radii[nearer], radii[last]]
    rounded_lengths = [*grain * trips[nearer], radii[last]]

    def draw_rows(ax: Axes, rows: dict[str, Any], longest: float) -> None:
        row_axes(ax, list(rows), longest)
        for row, lengths in enumerate(rows.values()):
            draw_blocks(ax, -row, lengths, names, fills, height=0.35)

    def last_pays_half(ax: Axes) -> str:
        whole_trips = 2 * radii[path]
        draw_rows(ax, {"whole trips": whole_trips, "path": true_lengths}, whole_trips.sum())
        claim(radii[last], "≥", radii[path].max())
        return (
            f"A path does not come back from its last leaf, so it ends at the farthest, "
            f"{names[-1]}: length {number(sum(true_lengths))} in place of {number(whole_trips.sum())}."
        )

    def rounding(ax: Axes) -> str:
        draw_rows(ax, {"true": true_lengths, "rounded": rounded_lengths}, stretched)
        ruler = [[(x, -1.3), (x, 0.3)] for x in np.arange(0, stretched, grain)]
        style.segments(ax, ruler, style.PALE, lw=1, zorder=1)
        draw_span(ax, -1.4, (0, grain), "one grain", below=True)
        draw_limit(ax, budget, (-1.3, 0.45), "B")
        draw_limit(ax, stretched, (-1.3, 0.45), "(1 + δ)B")
        rounded, _ = claim(sum(rounded_lengths), "≤", budget).texts
        true, _ = claim(sum(true_lengths), "<", stretched).texts
        return (
            f"With its trips rounded down to multiples of {number(grain)}, the path takes "
            f"{rounded} ≤ B.\nIts true length is {true} < (1 + δ)B."
        )

    def table(ax: Axes) -> str:
        size = int(budget / grain + _HAIR) + 1
        set_axes(
            ax,
            xlim=(-0.5, 1.4 * size),
            ylim=(0.5 - m, 1),
            xlabel="room, in grains",
            xticks={float(room): str(room) for room in range(size)},
            yticks={float(-row): f"before {leaf}" for row, leaf in enumerate(leaves)},
        )
        style.labels(ax, (size, 0.75), ["with that leaf last"], align=0)
        best = np.zeros(size)
        for row, (room, trip, weight) in enumerate(zip(rooms, trips, weights, strict=True)):
            highlight = style.PALE_LOAD if row == last else style.PALE_TOUR
            cells = [highlight if column == room else "white" for column in range(size)]
            draw_blocks(ax, -row, np.ones(size), map(number, best), cells, left=-0.5, height=0.7)
            reading = "out of reach"
            if room >= 0:
                total = best[room] + weight
                reading = f"{number(best[room])} + {number(weight)} = {number(total)}"
                claim(total, "=" if row == last else "≤", load_of(weights, path))
            colour = style.MARKED if row == last else style.INK
            style.labels(ax, (size, -row), [reading], size=9, colour=colour, align=0)
            if trip < size:
                best[trip:] = np.maximum(best[trip:], best[: size - trip] + weight)
        return (
            "The row before leaf v holds the most weight of the nearer leaves, for each room.\n"
            f"With v last, the room is B − rᵥ, rounded down: the coloured cell. Leaf {names[-1]} wins."
        )

    description = "A path on a star, its length before and after rounding, and the knapsack table."
    colours = dict.fromkeys(range(star.n), "white") | dict(zip(names, fills, strict=True))
    return beside_a_star(
        star,
        description,
        [last_pays_half, rounding, table],
        fills=[colours],
        sliders={"budget": (1, 2 * radii.sum(), 1.0)},
    )
