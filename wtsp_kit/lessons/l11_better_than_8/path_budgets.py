"""Budgets that buy paths on any map: why their tour is good, and what shifting them gains."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.budget_paths import PathMenu, Round, joined_order, loaded_distance, proven_factor
from ...drawing import style
from ...drawing.claims import claim
from ...drawing.costs import draw_bars, draw_steps
from ...drawing.levels import full_load, level_slider, settled_level, weight_behind
from ...drawing.panels import set_axes, steady_top
from ...drawing.picture import Picture
from ...drawing.rows import draw_blocks, draw_limit, draw_span, draw_tray, row_axes
from ...drawing.storyboard import Storyboard, assume
from ...drawing.words import indexed, listed, number, route
from ...model.checks import Order, whole_number
from ...model.instances import PlaneInstance, require
from ...model.loads import load_of
from ...model.tours import Legs, tour_legs
from .drawing import draw_path, draw_walk

_GROWTH_SLIDER = {"beta": (1.5, 6, 0.1)}
_MOST_ROUNDS = 12
_MOST_TO_WALK = 20  # cities; settling a level lists the loads of all their subsets
_RAISED = str.maketrans("012345678/", "⁰¹²³⁴⁵⁶⁷⁸ᐟ")


def _beside_a_map(
    description: str, steps: Sequence[Callable[[Axes, Axes], str]], sliders: Mapping[str, Any]
) -> Storyboard:
    picture = partial(
        Picture,
        description,
        layout="ab",
        size=(820, 280),
        widths=(1, 1.5),
        margins=(44, 16, 12, 40),
        gaps=(84, 0),
    )
    return Storyboard(picture, steps, sliders=sliders)


def _menu_for_proof(town: PlaneInstance) -> PathMenu:
    menu = PathMenu(require(town, PlaneInstance, "this figure"))
    assume(town.matrix()[0, 1:].all(), "The proof needs every other city away from the start.")
    assume(town.is_metric(), "This map's rounded distances break the triangle inequality.")
    return menu


def _stops(bought: list[Round], i: int) -> list[int]:
    """The path of round i from the start. Only the last round's comes home."""
    stops = [0, *bought[i].path.cities]
    return [*stops, 0] if i == len(bought) - 1 else stops


def _leg_names(cities: list[int]) -> list[str]:
    """A bare number on a block would read as its length."""
    return [f"→{city}" for city in cities]


def backwards(town: PlaneInstance, order: Order, level: float) -> Storyboard:
    """The part of a tour under a load of at least `level`, forwards and then backwards.

    Args:
        town: The map.
        order: A tour from city 0.
        level: The load ℓ, above 0 and at most the weight that the tour collects.
    """
    level = settled_level(require(town, PlaneInstance, "this figure", _MOST_TO_WALK), level)
    legs = tour_legs(town, order)
    if order[0] != 0:
        raise ValueError(f"the tour starts at city {order[0]}; this figure starts at city 0")
    spare = weight_behind(town, level)
    stops = legs.stops.tolist()
    first_loaded = int(np.searchsorted(legs.loads, level))
    length = legs.travelled[-1]
    width = loaded_distance(town, order, level)
    width_text = f"H(ℓ) = {number(width)}"

    def draw_loads(ax: Axes, shown: Legs, xlabel: str, ylabel: str) -> float:
        """Returns the top of the panel."""
        top = steady_top(ax, "y", legs.loads)
        set_axes(ax, (0, steady_top(ax, "x", length)), (0, top), xlabel=xlabel, ylabel=ylabel)
        draw_steps(ax, shown, shown.loads, style.LOAD)
        return top

    def forward(map_ax: Axes, ax: Axes) -> str:
        draw_path(map_ax, town, stops, grey=first_loaded)
        top = draw_loads(ax, legs, "distance travelled", "load")
        style.named_level(ax, level, f"ℓ = {number(level)}")
        draw_span(ax, 0.05 * top, (length - width, length), width_text, style.TOUR)
        claim(legs.loads[first_loaded], "≥", level)
        return f"Forwards, the load is at least ℓ on the blue legs, {route(stops[first_loaded:])}."

    def backward(map_ax: Axes, ax: Axes) -> str:
        path = stops[first_loaded:][::-1]
        draw_path(map_ax, town, path)
        reverse = tour_legs(town, stops[:0:-1])
        top = draw_loads(ax, reverse, "distance walked backwards", "weight passed")
        style.named_level(ax, spare, "W − ℓ", side=1)
        draw_span(ax, 0.85 * top, (0, width), width_text, style.TOUR)
        draw_limit(ax, width, (0, 0.85 * top))
        claim(load_of(town.weights, path[1:-1]), "≤", spare)
        claim(load_of(town.weights, path[1:]), ">", spare)
        return (
            f"Backwards, the same legs are the path {route(path)}. It ends as soon as "
            f"it outweighs W − ℓ = {number(spare)}."
        )

    description = "A tour's last legs on the map and under its load; then the same legs backwards."
    return _beside_a_map(description, [forward, backward], level_slider(town))


def rounds(town: PlaneInstance, beta: float) -> Storyboard:
    """The path that each budget buys, and the tour that comes of them.

    Args:
        town: A map of up to 12 cities. The start is city 0.
        beta: The growth β: each budget is so many times the one before.
    """
    bought = PathMenu(require(town, PlaneInstance, "this figure")).rounds(beta)
    assume(
        len(bought) <= _MOST_ROUNDS, f"These budgets take {len(bought)} rounds, too many to draw."
    )
    tour = [*joined_order(bought), 0]

    def draw_rounds(ax: Axes, count: int) -> list[int]:
        """The first `count` rounds. Returns the cities that they have listed."""
        names = [f"{indexed('B', i)} = {done.budget:.3g}" for i, done in enumerate(bought, 1)]
        row_axes(ax, names, bought[-1].budget)
        seen = [0]
        for i, done in enumerate(bought[:count]):
            stops = _stops(bought, i)
            fills = ["white" if city in seen else style.PALE_TOUR for city in stops[1:]]
            draw_blocks(ax, -i, town.matrix()[stops[:-1], stops[1:]], _leg_names(stops[1:]), fills)
            draw_tray(ax, left=0, budget=done.budget, y=-i, height=0.5)
            seen += [city for city in stops if city not in seen]
        return seen[1:]

    def buy(i: int, map_ax: Axes, ax: Axes) -> str:
        draw_path(map_ax, town, _stops(bought, i))
        seen = draw_rounds(ax, i + 1)
        length, budget = claim(bought[i].path.length, "≤", bought[i].budget).texts
        verb = "affords a whole tour," if i == len(bought) - 1 else "buys"
        return (
            f"In round {i + 1}, budget {budget} {verb} {route(_stops(bought, i))}: "
            f"length {length}, weight {number(bought[i].path.weight)}. "
            f"The list so far: {listed(seen) or 'empty'}."
        )

    def reverse(map_ax: Axes, ax: Axes) -> str:
        draw_path(map_ax, town, tour)
        draw_rounds(ax, len(bought))
        return f"The blue blocks, from the last to the first, are our tour: {route(tour)}."

    description = "Round by round, the path that the budget buys; then the tour that they make."
    purchases = [partial(buy, i) for i in range(len(bought))]
    return _beside_a_map(description, [*purchases, reverse], _GROWTH_SLIDER)


def proof(town: PlaneInstance, level: float, beta: float) -> Storyboard:
    """Theorem A: the lower bound, the upper bound, the same for the base, and then every layer.

    Args:
        town: A metric map of up to 12 cities, with no other city at the start, city 0.
        level: The load ℓ at which the two bounds are shown.
        beta: The growth β of the budgets.
    """
    menu = _menu_for_proof(town)
    level = settled_level(town, level)
    spare = weight_behind(town, level)
    total = full_load(town)
    needed = menu.shortest_leaving_under(level)
    bought = menu.rounds(beta)
    order = joined_order(bought)
    i = next(i for i, done in enumerate(bought) if done.budget >= needed.length)

    def lower_bound(map_ax: Axes, ax: Axes) -> str:
        draw_path(map_ax, town, [0, *needed.cities], colour=style.OPTIMAL)
        right = steady_top(ax, "x", 1.3 * bought[i].budget)
        top = 1.2 * total
        set_axes(ax, (0, right), (0, top), xlabel="length", ylabel="weight of the heaviest path")
        corners = [(path.length, path.weight) for path in menu.paths] + [(1e9, total)]
        style.line(ax, *np.transpose(corners), color=style.LOAD, lw=2, drawstyle="steps-post")
        style.named_level(ax, spare, "W − ℓ", side=1)
        for j, earlier in enumerate(bought[:i], 1):
            draw_limit(ax, earlier.budget, (0, 0.9 * top), indexed("B", j))
            claim(earlier.budget, "≤", needed.length)
        draw_limit(ax, bought[i].budget, (0, 0.9 * top), f"Bᵢ = {indexed('B', i + 1)}")
        style.marks(ax, (needed.length, needed.weight), 60, facecolors=style.OPTIMAL)
        style.line(ax, (needed.length, needed.length), (0, needed.weight), color=style.OPTIMAL)
        style.labels(ax, (needed.length, 0), ["N(ℓ)"], colour=style.OPTIMAL, shift=(4, 8), align=0)
        claim(needed.weight, ">", spare)
        length, budget = claim(needed.length, "≤", bought[i].budget).texts
        return (
            "The staircase is the most weight that each length can buy.\nIt passes "
            f"W − ℓ = {number(spare)} with the pink path, so N(ℓ) = {length}. "
            f"The first budget to afford that is Bᵢ = {budget}."
        )

    def upper_bound(map_ax: Axes, ax: Axes) -> str:
        width = loaded_distance(town, order, level)
        comparison = _compare_with_walk(map_ax, ax, town, bought, i, width, level)
        draw_walk(map_ax, town, [_stops(bought, j) for j in range(i + 1)])
        return f"The walk is grey on the map, with its ways home dashed. {comparison}"

    def base(map_ax: Axes, ax: Axes) -> str:
        width = loaded_distance(town, order, 0)
        last = len(bought) - 1
        comparison = _compare_with_walk(map_ax, ax, town, bought, last, width, level=0)
        upper_width = loaded_distance(town, order, level)
        draw_span(ax, -1.62, (0, upper_width), f"H({number(level)})", style.GREY)
        return f"Now the walk goes through all rounds. {comparison}"

    def layers(map_ax: Axes, ax: Axes) -> str:
        draw_path(map_ax, town, [*order, 0])
        comparison = _compare_layers(ax, town, menu, order, proven_factor(beta))
        draw_limit(ax, level, (0, 0.6 * ax.get_ylim()[1]), f"ℓ = {number(level)}")
        return comparison

    description = "N(ℓ) among the budgets; our tour against a walk along the paths; all levels."
    steps = [lower_bound, upper_bound, base, layers]
    return _beside_a_map(description, steps, level_slider(town) | _GROWTH_SLIDER)


def _compare_with_walk(
    map_ax: Axes, ax: Axes, town: PlaneInstance, bought: list[Round],
    last: int, width: float, level: float,
) -> str:  # fmt: skip
    """Three rows: the budgets up to round `last`, the walk along their paths, and our tour.

    `width` is our tour's H(level). At the level 0, that includes the way home.
    """
    walk = [stop for j in range(last + 1) for stop in _stops(bought, j)]
    walked = town.distance(walk[:-1], walk[1:])
    fills = ["white" if city in walk[:k] else style.PALE_TOUR for k, city in enumerate(walk)]
    ours = list(dict.fromkeys(walk))
    if level == 0:
        ours.append(0)
        fills[-1] = style.PALE_TOUR
    paying = [j for j in range(last) for _way in ("out", "home")] + [last]
    budgets = [bought[j].budget for j in paying]

    draw_path(map_ax, town, ours, lengths=level == 0)  # otherwise the walk needs the room
    row_axes(ax, ["budgets", "the walk", "our tour,\nbackwards"], [sum(budgets)], room=0.8)
    draw_blocks(ax, 0, budgets, [indexed("B", j + 1) for j in paying], style.PALE)
    draw_blocks(ax, -1, walked, _leg_names(walk[1:]), fills[1:])
    draw_blocks(ax, -2, town.distance(ours[:-1], ours[1:]), _leg_names(ours[1:]), style.PALE_TOUR)
    name = f"H({number(level)})"
    draw_span(ax, -2.4, (0, width), name, style.TOUR, below=True)
    claim(width, "≤", sum(walked))
    claim(sum(walked), "≤", sum(budgets))
    return (
        f"Its length is {number(sum(walked))}, and the budgets allow it {number(sum(budgets))}. "
        f"Our tour skips the repeated stops (white), and has {name} = {number(width)}."
    )


def _compare_layers(
    ax: Axes, town: PlaneInstance, menu: PathMenu, order: list[int], factor: float
) -> str:
    """H(ℓ)/N(ℓ) under the proven `factor`, at 0 and at every level where it may change."""
    loads = [*tour_legs(town, order).loads, *(path.left_behind for path in menu.paths)]
    tops = sorted({settled_level(town, load) for load in loads if load > 0})
    ratios = [
        loaded_distance(town, order, level) / menu.shortest_leaving_under(level).length
        for level in tops
    ]
    at_zero = loaded_distance(town, order, 0) / menu.tour.length

    right = steady_top(ax, "x", full_load(town))
    set_axes(ax, (0, right), (0, 1.15 * factor), xlabel="level ℓ", ylabel="H(ℓ) / N(ℓ)")
    style.named_level(ax, factor, f"proven: {factor:.3g}", side=1)
    style.line(ax, [0, *tops], [at_zero, *ratios], color=style.TOUR, lw=2, drawstyle="steps-pre")
    style.marks(ax, (0, at_zero), 40, facecolors=style.TOUR, clip_on=False)
    worst = max(at_zero, *ratios)
    claim(worst, "≤", factor)
    return (
        f"At every level, H(ℓ)/N(ℓ) stays within {factor:.3g}. "
        f"Here it reaches {worst:.2f}. The dot is the level 0."
    )


def shifts(town: PlaneInstance, level: float, beta: float, count: int) -> Storyboard:
    """By how much the budgets of evenly spaced shifts overshoot the lower bound N(ℓ).

    Args:
        town: A metric map of up to 12 cities, with no other city at the start, city 0.
        level: The load ℓ.
        beta: The growth β of the budgets.
        count: The number of shifts, M, from 1 to 8.
    """
    menu = _menu_for_proof(town)
    level = settled_level(town, level)
    count = whole_number(count, "count", least=1, most=8)
    needed = menu.shortest_leaving_under(level)
    budgets = [[done.budget for done in menu.rounds(beta, k / count)] for k in range(count)]
    first_enough = [next(budget for budget in row if budget >= needed.length) for row in budgets]
    overshoots = np.array(first_enough) / needed.length

    def in_turn(map_ax: Axes, ax: Axes) -> str:
        draw_path(map_ax, town, [0, *needed.cities], colour=style.OPTIMAL)
        left = menu.nearest / 1.2
        right = 1.1 * max(map(max, budgets))
        bottom = -0.5 - count
        ticks = {budget: f"{budget:.3g}" for budget in budgets[0]}
        rows = {float(-k): f"list {k + 1}" for k in range(count)}
        rows[-count] = "together"
        xlabel = "budget (log scale)"
        set_axes(ax, (left, right), (bottom, 0.9), xlabel, xticks=ticks, yticks=rows, log="x")
        style.segments(ax, [[(left, y), (right, y)] for y in rows], style.PALE, lw=1, zorder=0)
        for k, (row, first) in enumerate(zip(budgets, first_enough, strict=True)):
            style.line(ax, (needed.length, first), (-k, -k), color=style.TOUR, lw=3)
            fills = [style.TOUR if budget == first else style.MUTED for budget in row]
            for y in (-k, -count):
                style.marks(ax, [(budget, y) for budget in row], 40, facecolors=fills, lw=0)
            values = [f"{budget:.3g}" for budget in row]
            style.labels(ax, [(budget, -k) for budget in row], values, shift=(0, -10))
            text = f"× {overshoots[k]:.2f}"
            style.labels(ax, (needed.length, -k), [text], colour=style.TOUR, shift=(5, 9), align=0)
        draw_limit(ax, needed.length, (bottom, 0.55), "N(ℓ)")
        return (
            f"At ℓ = {number(level)}, the pink path gives N(ℓ) = {number(needed.length)}. "
            "In each list, the first budget that affords it is blue, with its overshoot. "
            "In the bottom row, the blue budgets are neighbours."
        )

    def ranked(map_ax: Axes, ax: Axes) -> str:
        draw_path(map_ax, town, [0, *needed.cities], colour=style.OPTIMAL)
        ranks = np.arange(1, count + 1)
        bars = np.sort(overshoots)
        ceilings = beta ** (ranks / count)
        set_axes(
            ax,
            xlim=(0.4, count + 0.6),
            ylim=(0, 1.15 * beta),
            xlabel="rank j",
            ylabel="overshoot Bᵢ/N(ℓ)",
            xticks={float(j): str(j) for j in ranks},
        )
        draw_bars(ax, ranks, bars, style.PALE_TOUR, edgecolors=style.TOUR)
        style.labels(ax, [(j, 0.5) for j in ranks], [f"{bar:.2f}" for bar in bars])
        for j, bar, ceiling in zip(ranks, bars, ceilings, strict=True):
            style.line(ax, (j - 0.4, j + 0.4), (ceiling, ceiling), color=style.INK, ls=":")
            power = f"{j}/{count}".translate(_RAISED) if j < count else ""
            style.labels(ax, (j, ceiling), [f"β{power}"], size=10, shift=(0, 9))
            claim(bar, "≤", ceiling)
        return (
            "Sorted, each overshoot stays under its own power of β. The mean of the bars is "
            f"{overshoots.mean():.2f}, and that of the dotted lines {ceilings.mean():.2f}. "
            f"One shift alone may come near β = {beta:g}."
        )

    description = "The budgets of evenly spaced shifts around N(ℓ), and their overshoots."
    return _beside_a_map(description, [in_turn, ranked], level_slider(town) | _GROWTH_SLIDER)
