"""Tempting shortcuts: why Smith's rule can work, and three stars on which a shortcut fails."""

from itertools import combinations

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.exact import solve_exact
from ...algorithms.star import Bucket, bucket_order, smith_order, smith_tour, star_buckets
from ...drawing import style
from ...drawing.claims import Claim, claim
from ...drawing.costs import draw_steps
from ...drawing.panels import set_axes, steady_top
from ...drawing.storyboard import Storyboard, assume
from ...drawing.stretches import MOST_CITIES, beside_a_star, draw_set, draw_strip, trips_length
from ...drawing.style import labels
from ...drawing.words import braced, indexed, number, route, short_number
from ...model.checks import real_number, whole_number
from ...model.costs import Affine, CostFunction
from ...model.instances import StarInstance, require
from ...model.loads import evaluate, load_of
from ...model.tours import Tour, costed, tour_cost, tour_legs


def _stacked_axes(
    ax: Axes, length: float, ylim: style.Limits, peak: float, ylabel: str, is_lower: bool
) -> None:
    """One of two panels, of which only the lower shows the distance."""
    set_axes(
        ax,
        xlim=(0, steady_top(ax, "x", length)),
        ylim=ylim,
        xlabel="distance travelled" if is_lower else "",
        ylabel=ylabel,
        xticks=None if is_lower else {},
        yticks={0: "0", peak: short_number(peak)},
    )


def smith_swap(star: StarInstance, p: int, q: int) -> Storyboard:
    """The load that two leaves add over their trips, in either order: the reason for Smith's rule.

    Args:
        star: at most 12 cities, with the centre as city 0.
        p: the leaf that goes first in the upper panel. Its weight gets a slider.
        q: another leaf.
    """
    require(star, StarInstance, "smith_swap", MOST_CITIES)
    p = whole_number(p, "p", most=star.n - 1)
    q = whole_number(q, "q", most=star.n - 1)
    if len({0, p, q}) < 3:
        raise ValueError(f"p is {p} and q is {q}; expected two different leaves")
    r = star.radii
    w = star.weights
    both = load_of(w, (p, q))
    peak = both or 1
    end = trips_length(star, (p, q))

    def one_order(ax: Axes, first: int, second: int, is_lower: bool) -> float:
        """Returns the area that the first parcel adds over the second trip."""
        _stacked_axes(ax, end, (-0.45 * peak, 1.15 * peak), peak, "added load", is_lower)
        middle = draw_set(ax, star, [first, second], left=0, y=-0.24 * peak, height=0.32 * peak)[1]
        ways_back = [
            (r[first], middle, 0, w[first]),
            (end - r[second], end, w[first], both),
        ]
        style.boxes(ax, ways_back, style.PALE, edgecolors=style.MUTED)
        style.boxes(ax, [(middle, end, 0, w[first])], style.PALE_LOAD, edgecolors=style.LOAD)
        area = float(w[first] * 2 * r[second])
        text = f"{indexed('w', first)} · {indexed('2r', second)} = {number(area)}"
        labels(ax, ((middle + end) / 2, w[first] / 2), [text], size=9)
        return area

    def draw(upper: Axes, lower: Axes) -> str:
        p_first = one_order(upper, p, q, is_lower=False)
        q_first = one_order(lower, q, p, is_lower=True)
        others = [city for city in range(star.n) if city not in (p, q)]
        cost_p_first = tour_cost(star, [*others, p, q], Affine(0, 1))
        cost_q_first = tour_cost(star, [*others, q, p], Affine(0, 1))
        claim(cost_p_first + q_first, "=", cost_q_first + p_first)
        advice = f"leaf {p if p_first < q_first else q} should"
        if Claim(p_first, "=", q_first).holds:
            advice = "either leaf may"
        return (
            "Each parcel rides its own way back in both orders (grey). Only the orange area "
            f"changes, so {advice} go first."
        )

    description = "The load over two trips, in both orders. One rectangle differs."
    fills = [dict.fromkeys((p, q), style.PALE_TOUR)]
    return beside_a_star(star, description, [draw], heights=(1, 1), fills=fills, city=p)


def _verdict(first: float, second: float) -> str:
    if first <= second * (1 + 1e-9):
        claim(first, "≤", second)
        return "With these numbers the first tour is no worse, so the trap is gone."
    claim(first, ">", second)
    if not second or np.isinf(first):
        return "No factor covers that gap."
    return f"The first costs {number(first / second)} times as much."


def _side_by_side(
    star: StarInstance,
    f: CostFunction,
    tours: dict[str, Tour],
    note: str = "",
    second_is_optimal: bool = True,
) -> Storyboard:
    """Two tours' areas, each over its trips."""
    (first, worse), (second, better) = tours.items()
    assume(better.cost < np.inf, "The load no longer fits: f is infinite at the full load.")

    def draw(*axes: Axes) -> str:
        legs = [tour_legs(star, tour.order) for tour in tours.values()]
        rates = [evaluate(f, own.loads) for own in legs]
        every = np.concatenate(rates)
        peak = float(every[np.isfinite(every)].max(initial=0)) or 1
        for k, (name, tour) in enumerate(tours.items()):
            ax = axes[k]
            is_rival = k == 1
            colour = style.OPTIMAL if is_rival else style.TOUR
            fill = style.PALE_OPTIMAL if is_rival else style.PALE_TOUR
            length = legs[k].travelled[-1]
            _stacked_axes(ax, length, (-0.6 * peak, 1.5 * peak), peak, "f(load)", is_lower=is_rival)
            draw_steps(ax, legs[k], rates[k], colour, fill)
            draw_strip(ax, star, tour.order, y=-0.32 * peak, height=0.42 * peak, rival=is_rival)
            loads = ", ".join(map(number, legs[k].loads[1:]))
            text = f"{name}: loads {loads}; cost {number(tour.cost)}"
            labels(ax, (0, 1.28 * peak), [text], size=9, colour=colour, shift=(6, 0), align=0)
        if second_is_optimal:
            claim(better.cost, "≤", worse.cost)
        return (
            f"{note}{first}: {route(worse.order)} costs {number(worse.cost)}. {second}: "
            f"{route(better.order)} costs {number(better.cost)}. {_verdict(worse.cost, better.cost)}"
        )

    description = f"A star, and the area under f(load) for two tours. {first}; {second.lower()}."
    return beside_a_star(star, description, [draw], heights=(1, 1))


def smith_fails(star: StarInstance, f: CostFunction) -> Storyboard:
    """The tour of Smith's rule beside an optimal one, each as an area.

    Args:
        star: at most 12 cities, with the centre as city 0.
        f: the cost of one unit of distance, as a function of the load.
    """
    require(star, StarInstance, "smith_fails", MOST_CITIES)
    ours = smith_tour(star, f)
    return _side_by_side(star, f, {"Smith's tour": ours, "The optimum": solve_exact(star, f)})


def centre_fails(star: StarInstance, f: CostFunction) -> Storyboard:
    """The best tour from the centre beside the best with a free start, each as an area.

    Args:
        star: at most 12 cities, with the centre as city 0.
        f: the cost of one unit of distance, as a function of the load.
    """
    require(star, StarInstance, "centre_fails", MOST_CITIES)
    fixed = solve_exact(star, f)
    free = solve_exact(star, f, start=None)
    return _side_by_side(star, f, {"From the centre": fixed, "With a free start": free})


def nearly_heaviest_fails(star: StarInstance, f: CostFunction, share: float) -> Storyboard:
    """The tour from sets that are only nearly the heaviest, beside the tour from exact sets.

    Args:
        star: at most 12 cities, with the centre as city 0.
        f: the cost of one unit of distance, as a function of the load.
        share: each budget but the last buys the lightest set that has this share of the best
            weight; above 0, and at most 1.
    """
    require(star, StarInstance, "nearly_heaviest_fails", MOST_CITIES)
    if real_number(share, "share", positive=True) > 1:
        raise ValueError(f"share is {share}; expected at most 1, which stands for the best weight")
    exact = star_buckets(star)
    leaves = exact[-1].chosen if exact else []
    subsets = [list(c) for k in range(len(leaves) + 1) for c in combinations(leaves, k)]
    sized = sorted((load_of(star.weights, s), trips_length(star, s), s) for s in subsets)

    def weighed(chosen: list[int]) -> str:
        return f"{braced(chosen)}, of weight {number(load_of(star.weights, chosen))}"

    sloppy = []
    seen = set[int]()
    note = ""
    for i, bucket in enumerate(exact, 1):
        enough = share * load_of(star.weights, bucket.chosen)
        lighter = (s for weight, length, s in sized if weight >= enough and length <= bucket.budget)
        chosen = leaves if i == len(exact) else next(lighter, bucket.chosen)
        if chosen != bucket.chosen and not note:
            note = f"Round {i} buys {weighed(chosen)}, in place of {weighed(bucket.chosen)}.\n"
        sloppy.append(Bucket(bucket.budget, chosen, smith_order(star, set(chosen) - seen)))
        seen.update(chosen)
    tours = {
        f"From {number(100 * share)}% sets": costed(star, bucket_order(star, sloppy), f),
        "From exact sets": costed(star, bucket_order(star, exact), f),
    }
    return _side_by_side(star, f, tours, note, second_is_optimal=False)
