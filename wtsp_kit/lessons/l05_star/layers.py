"""Lemma 3: the cost in layers, the final stretch, and H against D."""

from functools import partial
from itertools import repeat
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.budget_paths import loaded_distance
from ...algorithms.exact import solve_exact
from ...algorithms.star import final_stretch, heavy_distance
from ...drawing import style
from ...drawing.claims import claim
from ...drawing.costs import draw_steps
from ...drawing.levels import draw_widths, level_slider, settled_level, weight_behind
from ...drawing.panels import set_axes, steady_top
from ...drawing.rows import draw_blocks, draw_span
from ...drawing.storyboard import Storyboard, assume
from ...drawing.stretches import MOST_CITIES, beside_a_star, draw_strip, trips_length
from ...drawing.style import labels
from ...drawing.words import added, braced, number
from ...model.checks import Floats, Order
from ...model.costs import Affine, CostFunction
from ...model.instances import StarInstance, require
from ...model.loads import evaluate, load_of, require_monotone
from ...model.tours import tour_cost, tour_legs

Panels = tuple[Axes, ...]
_AFFINE = Affine(5, 1)
_SHADES = (style.PALE_TOUR, "#E3F0F8")
_OVER_A_STRIP = (7, 1)  # the heights of a plot and of the trips under it


def _plot_over_trips(
    axes: Panels, star: StarInstance, order: Order, ylabel: str, highest: float, filled: list[int]
) -> Axes:
    """The tour's trips under an empty plot, which is returned."""
    ax, strip_ax = axes
    right = steady_top(ax, "x", 2 * star.radii.sum())
    set_axes(ax, (0, right), (0, steady_top(ax, "y", highest)), ylabel=ylabel, xticks={})
    set_axes(strip_ax, (0, right), (-0.6, 0.6), xlabel="distance travelled", yticks={})
    draw_strip(strip_ax, star, order, y=0, height=1, filled=filled)
    return ax


def _widths(star: StarInstance, order: Order, levels: Floats) -> Floats:
    """H at each level."""
    return np.array([loaded_distance(star, order, level) for level in levels])


def layers(
    star: StarInstance, order: Order, rival: Order | None = None, f: CostFunction = _AFFINE
) -> Storyboard:
    """The area under f(load), cut into upright strips, then into flat layers, and compared.

    Args:
        star: at most 12 cities, with the centre as city 0.
        order: the tour π.
        rival: the tour π*, from the same start. By default, an optimal one.
        f: a monotone cost of one unit of distance, as a function of the load.
    """
    require(star, StarInstance, "layers", MOST_CITIES)
    legs = tour_legs(star, order)
    start = int(order[0])
    if rival is None:
        rival = solve_exact(star, f, start).order
    other = tour_legs(star, rival)
    if legs.stops[0] != other.stops[0]:
        raise ValueError("the two tours must have the same start")
    require_monotone(f, star.weights, start, "layers")
    levels = np.unique(legs.loads)
    length = legs.travelled[-1]
    rates = evaluate(f, legs.loads)
    heights = evaluate(f, levels)
    widths = _widths(star, order, levels)
    assume(len(levels) > 1, "With no weight to carry there are no layers. Raise a weight.")
    assume(np.isfinite(heights).all(), "The load no longer fits: f is infinite at the full load.")
    thicknesses = np.diff(heights, prepend=0)
    j = 1 + int(thicknesses[1:].argmax())  # the thickest layer above the base
    level = number(levels[j])
    top = heights[j]

    def outline(axes: Panels) -> Axes:
        ax = _plot_over_trips(axes, star, order, "f(load)", heights[-1], [])
        draw_steps(ax, legs, rates, style.TOUR)
        return ax

    def upright(*axes: Axes) -> str:
        strips = zip(legs.travelled, legs.travelled[1:], repeat(0), rates)
        style.boxes(outline(axes), strips, _SHADES, edgecolors="white")
        areas = legs.costs(f)
        total = claim(sum(areas), "=", tour_cost(star, order, f))
        return f"Upright strips, one for each leg: T = {added(areas)} = {number(total.right)}."

    def flat(*axes: Axes) -> str:
        ax = outline(axes)
        slabs = zip(length - widths, repeat(length), [0, *heights], heights)
        style.boxes(ax, slabs, [style.PALE, *_SHADES * len(levels)], edgecolors="white")
        shown = [0, *np.flatnonzero(thicknesses[1:]) + 1]  # where f is flat, there is no layer
        terms = (f"{number(thicknesses[k])}·{number(widths[k])}" for k in shown)
        total = claim(float(thicknesses @ widths), "=", tour_cost(star, order, f))
        return f"Flat layers, from the grey base f(0)·L up: T = {' + '.join(terms)} = {number(total.left)}."

    def one_layer(*axes: Axes) -> str:
        ax = outline(axes)
        style.boxes(ax, [(length - widths[j], length, heights[j - 1], top)], style.PALE_LOAD)
        for height in heights[j - 1 : j + 1]:
            style.level(ax, height, color=style.INK, ls=":", lw=1)
        labels(ax, (0, top), [f"f(ℓⱼ) = {number(top)}"], size=9, shift=(4, 7), align=0)
        y = top - 0.8 * thicknesses[j]
        draw_span(ax, y, (length - widths[j], length), f"H(ℓⱼ) = {number(widths[j])}")
        claim(levels[j - 1], "<", levels[j])
        return (
            f"Where this layer begins, the load rises from ℓⱼ₋₁ = {number(levels[j - 1])} to "
            f"ℓⱼ = {level}. It is {number(top)} − {number(heights[j - 1])} thick, and "
            f"H({level}) = {number(widths[j])} wide."
        )

    def both(*axes: Axes) -> str:
        ax = outline(axes)
        cuts = np.union1d(levels, other.loads)
        draw_steps(ax, other, evaluate(f, other.loads), style.OPTIMAL, ls="--")
        marks = evaluate(f, cuts)
        k = 1 + int(np.diff(marks).argmax())
        lines = [[(0, height), (length, height)] for height in marks]
        style.segments(ax, lines, style.PALE, lw=0.7, zorder=0)
        at = number(cuts[k])
        band = marks[k - 1 : k + 1]
        mine = loaded_distance(star, order, cuts[k])
        theirs = loaded_distance(star, rival, cuts[k])
        style.boxes(ax, [(length - mine, length, *band)], style.PALE_LOAD)
        hatched = {"edgecolors": style.OPTIMAL, "hatch": "///", "linewidths": 0}
        style.boxes(ax, [(length - theirs, length, *band)], "none", **hatched)
        _measure(ax, length, mine, 0, f"H({at}) = {number(mine)}", style.TOUR)
        _measure(ax, length, theirs, 1, f"H*({at}) = {number(theirs)}", style.OPTIMAL)
        widths_are = f"The widths are {number(mine)} and {number(theirs)}."
        return f"Cut at the loads of π* too. Its hatched layer is as thick as ours. {widths_are}"

    description = "The area under f(load), cut into upright strips and then into flat layers."
    return beside_a_star(
        star, description, [upright, flat, one_layer, both], heights=_OVER_A_STRIP, start=start
    )


def _load_plot(axes: Panels, star: StarInstance, order: Order, level: float) -> Axes:
    """The load along the tour. It steps up at each leaf, which is halfway through the trip."""
    legs = tour_legs(star, order)
    stretch = final_stretch(star, order, level)
    ax = _plot_over_trips(axes, star, order, "load", legs.loads[-1], stretch)
    draw_steps(ax, legs, legs.loads, style.LOAD)
    style.named_level(ax, level, f"ℓ = {number(level)}", side=1)
    loads, first = np.unique(legs.loads, return_index=True)  # a weightless leaf adds no label
    turns = np.column_stack([legs.travelled[first], loads])[1:]
    labels(ax, turns, map(number, loads[1:]), shift=(1, 6), align=0)
    return ax


def _measure(ax: Axes, end: float, length: float, row: int, text: str, colour: str) -> None:
    """A span of `length` that reaches the tour's `end`, in a `row` counted from the bottom."""
    y = (0.04 + 0.17 * row) * ax.get_ylim()[1]
    draw_span(ax, y, (end - length, end), text, colour)


def one_stretch(star: StarInstance, order: Order, level: float) -> Storyboard:
    """The final stretch at one level and its length D(ℓ), found from the front and from the back.

    Args:
        star: at most 12 cities, with the centre as city 0.
        order: a tour that starts at the centre.
        level: the level ℓ: above 0, and at most the whole load.
    """
    require(star, StarInstance, "one_stretch", MOST_CITIES)
    level = settled_level(star, level)
    behind = weight_behind(star, level)
    stretch = final_stretch(star, order, level)
    legs = tour_legs(star, order)
    total = legs.loads[-1]
    end = legs.travelled[-1]
    length = trips_length(star, stretch)
    x = number(level)
    crossing = len(legs.loads) - len(stretch)
    before = legs.loads[crossing - 1]

    def from_the_front(*axes: Axes) -> str:
        ax = _load_plot(axes, star, order, level)
        style.ring(ax, (legs.travelled[crossing], level), 90)
        _measure(ax, end, length, 0, f"D({x}) = {number(length)}", style.TOUR)
        trips = added(2 * star.radii[stretch])
        claim(before, "<", level)
        claim(legs.loads[crossing], "≥", level)
        claim(length, "=", heavy_distance(star, order, np.array([level]))[0])
        return (
            f"The load first reaches {x} at leaf {stretch[0]}. The final stretch is S = "
            f"{braced(stretch)}, and D({x}) = {trips} = {number(length)}."
        )

    def from_the_back(*axes: Axes) -> str:
        ax = _load_plot(axes, star, order, level)
        style.line(ax, (end - length, end), (before, before), color=style.TOUR, ls=":", lw=1.2)

        def up_to_total(x: float, low: float, text: str, text_y: float, colour: str) -> None:
            style.line(ax, (x, x), (low, total), color=colour, lw=1.5, marker="_", ms=7, mew=1.5)
            labels(ax, (x, text_y), [text], size=9, colour=colour, shift=(-5, 0), align=1)

        weight = load_of(star.weights, stretch)
        up_to_total(0.27 * end, level, f"W − ℓ = {number(behind)}", 1.06 * total, style.INK)
        up_to_total(
            0.96 * end, before, f"w(S) = {number(weight)}", (before + level) / 2, style.TOUR
        )
        style.line(ax, (0, end), (total, total), color=style.MUTED, ls=":", lw=1.2)
        too_light = claim(load_of(star.weights, stretch[1:]), "≤", behind)
        behind_text, stretch_text = claim(behind, "<", weight).texts
        return (
            f"From the back: w(S without leaf {stretch[0]}) = {number(too_light.left)}"
            f"  ≤  W − ℓ = {behind_text}  <  w(S) = {stretch_text}."
        )

    description = "The load along a tour, a level, and the trips that return with that much."
    steps = [from_the_front, from_the_back]
    fills = [dict.fromkeys(stretch, style.PALE_TOUR)]
    return beside_a_star(
        star, description, steps, heights=_OVER_A_STRIP, fills=fills, sliders=level_slider(star)
    )


def h_against_d(star: StarInstance, order: Order, level: float | None = None) -> Storyboard:
    """Lemma 3: H falls short of D by one way out, at one level, at the top level, and at all.

    Args:
        star: at most 12 cities, with the centre as city 0.
        order: a tour that starts at the centre.
        level: the first step's level ℓ, above 0 and at most the whole load. Without one, that is
            the whole load, and there is no slider for it.
    """
    require(star, StarInstance, "h_against_d", MOST_CITIES)
    legs = tour_legs(star, order)
    end = legs.travelled[-1]
    total = legs.loads[-1]
    assume(total > 0, "With no weight to carry there are no levels. Raise a weight.")
    sliders = {} if level is None else level_slider(star)
    level = settled_level(star, total if level is None else level)

    def compare(at: float, opening: str, *axes: Axes) -> str:
        ax = _load_plot(axes, star, order, at)
        stretch = final_stretch(star, order, at)
        x = number(at)
        whole = trips_length(star, stretch)
        way_out = star.radii[stretch[0]]
        style.shade(ax, end - whole, end - whole + way_out)
        _measure(ax, end, whole, 0, f"D({x}) = {number(whole)}", style.TOUR)
        _measure(ax, end, whole - way_out, 1, f"H({x}) = {number(whole - way_out)}", style.MARKED)
        claim(whole - way_out, "=", loaded_distance(star, order, at))
        return (
            f"{opening}H({x}) lacks the way out to leaf {stretch[0]} (grey): {number(whole)} − "
            f"{number(way_out)} = {number(whole - way_out)}."
        )

    def everywhere(ax: Axes, strip_ax: Axes) -> str:
        right = 1.02 * total
        set_axes(ax, (0, right), (0, steady_top(ax, "y", end)), ylabel="distance", xticks={})
        set_axes(strip_ax, (0, right), (-0.6, 0.6), xlabel="level ℓ", yticks={})
        draw_blocks(strip_ax, 0, np.diff(legs.loads), legs.stops[1:-1], "white", height=1)
        levels = np.unique(legs.loads)
        whole = heavy_distance(star, order, levels)
        loaded = _widths(star, order, levels)
        draw_widths(
            ax,
            levels,
            ("D(ℓ)", whole, style.TOUR, "-"),
            ("H(ℓ)", loaded, style.MARKED, "--"),
            ("D(ℓ) / 2", whole / 2, style.INK, ":"),
        )
        for d, h in zip(whole, loaded, strict=True):
            claim(d / 2, "≤", h)
            claim(h, "≤", d)
        return "At every level, H stays between D / 2 and D. These blocks name each level's crossing leaf."

    description = "H(ℓ) and D(ℓ) along one tour: they differ by the way out to the crossing leaf."
    top = settled_level(star, total)
    steps: list[Any] = [
        partial(compare, level, ""),
        partial(compare, top, "At the top level, "),
        everywhere,
    ]
    fills = [dict.fromkeys(final_stretch(star, order, at), style.PALE_TOUR) for at in (level, top)]
    return beside_a_star(
        star,
        description,
        steps,
        heights=_OVER_A_STRIP,
        fills=[*fills, {}],
        sliders=sliders,
    )
