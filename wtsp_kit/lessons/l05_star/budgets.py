"""The doubling budgets: the rounds by hand, and Lemma 4's two final stretches."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.star import bucket_order, final_stretch
from ...drawing import style
from ...drawing.claims import claim
from ...drawing.costs import draw_bars
from ...drawing.levels import level_slider, narrowest_tour, reaches, settled_level, weight_behind
from ...drawing.panels import set_axes, steady_top
from ...drawing.rows import draw_blocks, draw_limit, draw_span, draw_tray, row_axes
from ...drawing.storyboard import Storyboard
from ...drawing.stretches import beside_a_star, draw_rounds, draw_set, rounds_of, trips_length
from ...drawing.words import added, braced, indexed, number, route
from ...model.checks import Order
from ...model.instances import StarInstance
from ...model.loads import load_of
from .drawing import round_fills

_BLOCK = 0.1  # a block's height, on a panel of height 1


def rounds(star: StarInstance, city: int | None = None) -> Storyboard:
    """What each doubled budget buys, and the tour that the buckets make.

    Args:
        star: at most 12 cities, with the centre as city 0. Every leaf's radius is above 0.
        city: the city whose weight gets a slider; by default the heaviest.
    """
    buckets = rounds_of(star, "rounds")
    order = bucket_order(star, buckets)
    count = len(buckets)

    def buy(last: int, ax: Axes) -> str:
        draw_rounds(ax, star, buckets, last)
        bucket = buckets[last - 1]
        claim(trips_length(star, bucket.chosen), "≤", bucket.budget)
        return (
            f"Budget {number(bucket.budget)} buys {indexed('J', last)} = {braced(bucket.chosen)}, "
            f"of length {number(trips_length(star, bucket.chosen))}. "
            f"Bucket {last} is {braced(bucket.new) if bucket.new else 'empty'}."
        )

    def lay_out(ax: Axes) -> str:
        left = trips_length(star, order)
        names = [f"bucket {i + 1}" for i in range(count)]
        row_axes(ax, [*names, "the tour"], left, "distance travelled")
        for i, bucket in enumerate(buckets):
            left -= trips_length(star, bucket.new)
            draw_set(ax, star, bucket.new, left=left, y=-i, height=0.6, filled=bucket.new)
            draw_limit(ax, left, (-i - 0.3, 0.3 - count))
        draw_set(ax, star, order[1:], left=0, y=-count, height=0.6)
        return f"The buckets, from the last to the first, are the tour {route([*order, 0])}."

    steps = [partial(buy, last) for last in range(1, count + 1)]
    description = "Each budget as a tray that holds the trips it buys; then the buckets as a tour."
    fills = [round_fills(buckets[:last]) for last in range(1, count + 1)]
    return beside_a_star(star, description, [*steps, lay_out], fills=[*fills, {}], city=city)


def two_stretches(star: StarInstance, rival: Order | None = None, level: float = 1) -> Storyboard:
    """Lemma 4 at one level: our final stretch and a rival's, measured against the budgets.

    Args:
        star: at most 12 cities, with the centre as city 0. Every leaf's radius is above 0.
        rival: the tour π*, from the centre. By default, the tour that is best at this level.
        level: the level ℓ: above 0, and at most the whole load.
    """
    buckets = rounds_of(star, "two_stretches")
    level = settled_level(star, level)
    to_beat = weight_behind(star, level)
    order = bucket_order(star, buckets)
    best = narrowest_tour(star, level) if rival is None else rival
    ours = final_stretch(star, order, level)
    theirs = final_stretch(star, best, level)
    # Round 0 has half the first budget, which buys nothing.
    sets = [[], *(bucket.chosen for bucket in buckets)]
    budgets = [buckets[0].budget / 2, *(bucket.budget for bucket in buckets)]
    weights = [load_of(star.weights, chosen) for chosen in sets]
    i = next(k for k, chosen in enumerate(sets) if reaches(star, chosen, level))
    x = number(level)
    short = trips_length(star, ours)
    long = trips_length(star, theirs)
    last_budget = indexed("B", i - 1)
    last_set = indexed("J", i - 1)

    def frame(ax: Axes, rows: dict[float, str]) -> float:
        """Returns where the tours end: everything is lined up on the right."""
        end = steady_top(ax, "x", max(trips_length(star, order), 2 * budgets[i]))
        label = "length, lined up at the end of the tour"
        set_axes(ax, (0, end), (0, 1), xlabel=label, xticks={}, yticks=rows)
        return 0.99 * end

    def tour_row(ax: Axes, end: float, y: float, is_best: bool) -> None:
        tour = best if is_best else order
        stretch = theirs if is_best else ours
        mark = "*" if is_best else ""
        colour = style.OPTIMAL if is_best else style.TOUR
        length = trips_length(star, stretch)
        left = end - trips_length(star, tour)
        draw_set(
            ax, star, list(tour[1:]), left=left, y=y, height=_BLOCK, filled=stretch, rival=is_best
        )
        weight = number(load_of(star.weights, stretch))
        text = f"w(S{mark}) = {weight},   D{mark}({x}) = {number(length)}"
        draw_span(ax, y + 0.085, (end - length, end), text, colour)

    def find_the_round(ax: Axes) -> str:
        places = np.arange(len(sets))
        ticks = {float(k): indexed("J", k) for k in range(len(sets))}
        top = steady_top(ax, "y", 1.08 * weights[-1])
        set_axes(
            ax,
            (-0.6, len(sets) - 0.4),
            (0, top),
            xlabel="the set bought",
            ylabel="weight",
            xticks=ticks,
        )
        draw_bars(ax, places, weights, [style.PALE_TOUR if k == i else style.PALE for k in places])
        style.labels(ax, [(k, top) for k in places], map(number, weights), size=9, shift=(0, -6))
        style.named_level(ax, to_beat, f"W − ℓ = {number(to_beat)}")
        claim(weights[i - 1], "≤", to_beat)
        claim(weights[i], ">", to_beat)
        return (
            f"A final stretch must weigh more than W − ℓ = {number(weights[-1])} − {x} = "
            f"{number(to_beat)}. The first set that does is {indexed('J', i)}, so i = {i}."
        )

    def ours_is_short(ax: Axes) -> str:
        left = end = frame(ax, {0.72: "our tour π", 0.42: "budgets"})
        tour_row(ax, end, 0.72, is_best=False)
        for k in range(1, i + 1):
            left -= budgets[k]
            draw_tray(ax, left=left, budget=budgets[k], y=0.42, height=_BLOCK)
            draw_set(
                ax,
                star,
                sets[k],
                left=left,
                y=0.42,
                height=_BLOCK,
                filled=set(buckets[k - 1].new) & set(ours),
            )
        names = [indexed("B", k) for k in range(i, 0, -1)]
        draw_blocks(ax, 0.54, budgets[i:0:-1], names, "none", left=left, colour="none")
        terms = added(budgets[i:0:-1])
        bound = f"2{indexed('B', i)} = {number(2 * budgets[i])}"
        draw_span(ax, 0.3, (left, end), f"{terms} < {bound}", below=True)
        claim(len(set(ours).difference(*sets[: i + 1])), "=", 0)
        claim(sum(budgets[1 : i + 1]), "<", 2 * budgets[i])
        claim(short, "<", 2 * budgets[i])
        return (
            f"Upper bound. Each leaf of S = {braced(ours)} is in one of these budgets, so "
            f"D({x}) = {number(short)} is less than {bound}."
        )

    def theirs_is_long(ax: Axes) -> str:
        end = frame(ax, {0.72: "π*", 0.42: "budget"})
        tour_row(ax, end, 0.72, is_best=True)
        left = end - budgets[i - 1]
        draw_tray(ax, left=left, budget=budgets[i - 1], y=0.42, height=_BLOCK)
        draw_set(ax, star, sets[i - 1], left=left, y=0.42, height=_BLOCK)
        draw_limit(ax, left, (0.3, 0.67))
        weight = number(weights[i - 1])
        budget = f"{last_budget} = {number(budgets[i - 1])}"
        draw_span(ax, 0.3, (left, end), f"w({last_set}) = {weight},   {budget}", below=True)
        claim(load_of(star.weights, theirs), ">", weights[i - 1])
        claim(long, ">", budgets[i - 1])
        return (
            f"Lower bound. S* = {braced(theirs)} outweighs {last_set}, so it cannot fit "
            f"that budget: D*({x}) = {number(long)} is more than {budget}."
        )

    def four_apart(ax: Axes) -> str:
        end = frame(ax, {0.8: "our tour π", 0.48: "π*"})
        unit = budgets[i - 1]
        tour_row(ax, end, 0.8, is_best=False)
        tour_row(ax, end, 0.48, is_best=True)
        draw_blocks(
            ax, 0.22, [unit] * 4, [last_budget] * 4, style.PALE, left=end - 4 * unit, height=0.13
        )
        for units, reach in ((1, (0.15, 0.43)), (4, (0.15, 0.58)), (4, (0.67, 0.75))):
            draw_limit(ax, end - units * unit, reach)  # the gap is for the label of S*
        text = f"4{last_budget} = 2{indexed('B', i)}"
        draw_span(ax, 0.11, (end - 4 * unit, end), text, below=True)
        upper = claim(short, "<", 4 * unit)
        claim(unit, "<", long)
        return (
            f"S is shorter than four of these budgets, and S* is longer than one: "
            f"{upper} < 4 · {number(long)}."
        )

    description = "The algorithm's final stretch and that of π*, measured against the budgets."
    steps = [find_the_round, ours_is_short, theirs_is_long, four_apart]
    fills = [
        dict.fromkeys(sets[i], style.PALE_TOUR),
        dict.fromkeys(ours, style.PALE_TOUR),
        dict.fromkeys(theirs, style.PALE_OPTIMAL),
        {},
    ]
    return beside_a_star(star, description, steps, fills=fills, sliders=level_slider(star))
