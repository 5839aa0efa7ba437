"""Theorem D: on some stars, no tour is within less than 3 + 2√2 of the optimum for every f."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.budget_paths import loaded_distance
from ...algorithms.star import final_stretch
from ...drawing import style
from ...drawing.claims import Claim, claim
from ...drawing.costs import draw_bars
from ...drawing.levels import load_before
from ...drawing.panels import set_axes
from ...drawing.picture import Picture
from ...drawing.rows import draw_span, row_axes
from ...drawing.storyboard import Storyboard, assume
from ...drawing.stretches import MOST_CITIES, beside_a_star, draw_set, trips_length
from ...drawing.words import added, listed, number
from ...model.checks import Ints, Order, real_number
from ...model.instances import StarInstance, require
from ...model.loads import running_loads

_MOST_RECORDS = 40
_BEST_FACTOR = 3 + 8**0.5


def _leaves_outward(star: StarInstance) -> Ints:
    """The leaves by rising radius, if the proof applies to them."""
    outward = 1 + np.argsort(star.radii[1:])
    weights = star.weights[outward]
    with_nearer = zip(weights, running_loads(weights)[:-1], strict=True)
    assume(
        star.n > 1
        and np.diff([0, *star.radii[outward]]).all()
        and all(Claim(weight, ">", nearer).holds for weight, nearer in with_nearer),
        "The proof needs different radii above 0, and each leaf to outweigh all nearer ones together.",
    )
    return outward


def records(star: StarInstance, order: Order) -> Storyboard:
    """The leaves that set a record when the tour is read backwards, and the jump that hurts it most.

    Args:
        star: A star whose radii all differ, and whose every leaf outweighs all nearer ones together.
        order: A tour from the centre.
    """
    radii = require(star, StarInstance, "records", MOST_CITIES).radii
    outward = _leaves_outward(star)
    backwards = final_stretch(star, order, star.weights[outward[0]])[::-1]
    setters = [v for k, v in enumerate(backwards) if radii[v] == radii[backwards[: k + 1]].max()]
    # A jump in f can ask for the leaf just beyond one record. Then π pays as far as the next.
    asked = [outward[radii[outward] > record][0] for record in (0, *radii[setters[:-1]])]
    paid = 2 * radii[setters].cumsum() - radii[setters]
    worst = int((paid / radii[asked]).argmax())

    def find_records(ax: Axes) -> str:
        row_axes(ax, ["π,\nbackwards", "its records"], trips_length(star, backwards))
        for row, leaves in enumerate((backwards, setters)):
            draw_set(ax, star, leaves, left=0, y=-row, height=0.4, filled=setters)
        return f"The records are the radii {listed(map(number, radii[setters]))}."

    def set_the_jump(ax: Axes) -> str:
        leaf = int(asked[worst])
        optimum = radii[leaf]
        jump = load_before(star, [v for v in outward if radii[v] < optimum])
        row_axes(ax, ["π's records", "π*,\nbackwards"], trips_length(star, backwards))
        draw_set(ax, star, setters, left=0, y=0, height=0.4, filled=setters[: worst + 1])
        draw_set(ax, star, [leaf], left=0, y=-1, height=0.4, filled=[leaf], rival=True)
        draw_span(ax, -0.3, (0, paid[worst]), f"T ≥ {number(paid[worst])}", style.TOUR, below=True)
        draw_span(ax, -1.3, (0, optimum), f"OPT = {number(optimum)}", style.OPTIMAL, below=True)
        claim(loaded_distance(star, order, jump), "≥", paid[worst])
        terms = added([*2 * radii[setters[:worst]], radii[setters[worst]]])
        return (
            f"Let f jump at the load {number(jump)}, which asks for leaf {leaf} or "
            f"a farther one. Then π pays at least {terms}, which is "
            f"{paid[worst] / optimum:.2f} times OPT."
        )

    description = (
        "A tour of a star read backwards, its records, and what one jump in f makes it pay."
    )
    fills = dict.fromkeys(backwards, "white") | dict.fromkeys(setters, style.PALE_TOUR)
    steps = [find_records, set_the_jump]
    return beside_a_star(star, description, steps, fills=[fills], weighs=False)


def falling_ratios(factor: float) -> Storyboard:
    """The most by which each record can multiply the records' sum, until none can be set.

    Args:
        factor: The proof's c′, the ratio that the tour is supposed to keep.
    """
    ratios = [real_number(factor, "factor") - 1]
    while ratios[-1] > 1 and len(ratios) < _MOST_RECORDS - 1:
        ratios.append(factor - 1 - factor / ratios[-1])

    def draw(ax: Axes) -> str:
        set_axes(
            ax, (1, _MOST_RECORDS + 1), (0, 5.2), xlabel="record j", ylabel="upper bound on τⱼ"
        )
        draw_bars(ax, range(2, len(ratios) + 2), np.maximum(ratios, 0), style.PALE_TOUR)
        style.named_level(ax, 1, "a record needs τ > 1", side=1)
        opening = f"With c′ = {factor:g},"
        if ratios[-1] <= 1:
            claim(factor, "<", _BEST_FACTOR)
            return f"{opening} there can be at most {len(ratios)} records."
        claim(min(ratios), "≥", 1)
        if factor >= _BEST_FACTOR:
            return f"{opening} the bound never reaches 1."
        return f"{opening} the bound reaches 1 only beyond this picture."

    description = "Bars that fall from record to record, until they pass below 1."
    picture = partial(Picture, description, size=(820, 220), margins=(56, 16, 10, 40))
    return Storyboard(picture, [draw], sliders={"factor": (4, 6, 0.02)})
