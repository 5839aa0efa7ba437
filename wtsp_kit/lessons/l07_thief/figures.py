"""Lesson 07: what flattening does to a tour, and where the sweep loses."""

from collections.abc import Callable
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.exact import solve_exact
from ...algorithms.path import solve_path
from ...algorithms.sweep import both_sweeps
from ...drawing import style
from ...drawing.claims import Claim, claim
from ...drawing.costs import area_axes, draw_steps
from ...drawing.picture import Picture
from ...drawing.storyboard import Storyboard
from ...drawing.tours import draw_timeline, plot_tour
from ...drawing.words import added, number
from ...model.costs import Constant, CostFunction
from ...model.instances import PathInstance, PlaneInstance, require
from ...model.loads import evaluate
from ...model.tours import Tour, cheapest, costed, other_way, percent_above, tour_cost, tour_legs

_picture = partial(Picture, layout="ab", margins=(44, 16, 24, 40))


def flattening(plane: PlaneInstance, f: CostFunction) -> Storyboard:
    """A shortest tour of the plane, the same order on the line, and the DP's tour there.

    Args:
        plane: Up to 12 cities. The start is city 0.
        f: A monotone cost function.
    """
    require(plane, PlaneInstance, "flattening", 12)
    loop = solve_exact(plane, Constant()).order
    shortest = cheapest(costed(plane, way, f) for way in (loop, other_way(loop))).order
    xs, _ = plane.points.T
    line = PathInstance(xs, plane.weights)
    best = solve_path(line, f)
    flattened_time = tour_cost(line, shortest, f)

    def draw_maps(left: Axes, right: Axes, order: list[int], optimal: bool = False) -> None:
        for ax, cities, title in ((left, plane, "In the plane"), (right, line, "On the line")):
            plot_tour(cities, order, ax, optimal=optimal, title=title)
            if order:
                style.corner_note(ax, f"time {number(tour_cost(cities, order, f))}", style.INK)

    def dropped(left: Axes, right: Axes) -> str:
        draw_maps(left, right, [])
        bottom, _ = left.get_ylim()
        style.segments(left, [[(x, y), (x, bottom)] for x, y in plane.points], style.MUTED, ls=":")
        before = number(solve_exact(plane, f).cost)
        after = number(best.cost)
        style.corner_note(left, f"OPT {before}", style.INK)
        style.corner_note(right, f"OPT {after}", style.INK)
        return f"Each city loses its y, so distant ones may come close. OPT goes from {before} to {after}."

    def same_order(left: Axes, right: Axes) -> str:
        draw_maps(left, right, shortest)
        length = tour_legs(line, shortest).travelled[-1]
        ours, least = claim(length, "≥", 2 * np.ptp(line.positions)).texts
        return (
            "A shortest tour of the plane, and the same order on the line. There it is "
            f"{ours} long, and a shortest tour {least}. It takes the time {number(flattened_time)}."
        )

    def optimal(left: Axes, right: Axes) -> str:
        draw_maps(left, right, best.order, optimal=True)
        draw_timeline(right, line, shortest, color=style.INK, ls=":", lw=1.2)
        least, other = claim(best.cost, "≤", flattened_time).texts
        return (
            f"On the line the DP's tour takes {least}, against the other's {other} (dotted). "
            f"Back in the plane it takes {number(tour_cost(plane, best.order, f))}, "
            f"against the other's {number(tour_cost(plane, shortest, f))}."
        )

    description = "Left: cities in the plane. Right: the same cities and tours with y set to 0."
    picture = partial(_picture, description, size=(820, 290))
    return Storyboard(picture, [dropped, same_order, optimal])


def sweeps(line: PathInstance, f: CostFunction, start: int = 0) -> Storyboard:
    """Each of the two sweeps with its area, then the optimum against the better one.

    Args:
        line: The cities.
        f: A monotone cost function.
        start: The city where all three tours begin.
    """
    best = solve_path(line, f, start)
    left_first, right_first = both_sweeps(line, f, start)
    all_legs = [tour_legs(line, tour.order) for tour in (left_first, right_first, best)]

    def draw_tour(name: str, tour: Tour, left: Axes, right: Axes, optimal: bool = False) -> str:
        plot_tour(line, tour.order, left, optimal=optimal, title="The tour")
        area_axes(right, all_legs, f, "Its cost, as an area")
        legs = tour_legs(line, tour.order)
        colour = style.OPTIMAL if optimal else style.TOUR
        fill = style.PALE_OPTIMAL if optimal else style.PALE_TOUR
        draw_steps(right, legs, evaluate(f, legs.loads), colour, fill=fill)
        return f"{name}: {added(legs.costs(f))} = {number(tour.cost)}."

    def compared(left: Axes, right: Axes) -> str:
        account = draw_tour("The optimum", best, left, right, optimal=True)
        sweep = right_first if right_first.cost < left_first.cost else left_first
        legs = tour_legs(line, sweep.order)
        draw_steps(right, legs, evaluate(f, legs.loads), style.INK, ls=":", lw=1.2)
        return f"{account} The better sweep (dotted) {_verdict(line, sweep, best)}."

    steps: list[Callable[..., str]] = [
        partial(draw_tour, "The sweep that goes left first", left_first),
        partial(draw_tour, "The sweep that goes right first", right_first),
        compared,
    ]
    leftmost = next((city for city in line.left_to_right() if city != start), start)
    description = "Left: the two sweeps, then an optimal tour. Right: each one's cost as an area."
    picture = partial(_picture, description, size=(820, 260))
    return Storyboard(picture, steps, city=leftmost, start=start)


def _verdict(line: PathInstance, sweep: Tour, best: Tour) -> str:
    if not Claim(sweep.cost, ">", best.cost).holds:
        claim(sweep.cost, "=", best.cost)
        return "is optimal"
    claim(sweep.cost, ">", best.cost)
    gap = percent_above(sweep.cost, best.cost)
    more = f"{gap:,.1f}% more" if 0.05 < gap < np.inf else "more"
    sweep_length = tour_legs(line, sweep.order).travelled[-1]
    best_length = tour_legs(line, best.order).travelled[-1]
    shorter, longer = claim(sweep_length, "<", best_length).texts
    return f"is shorter, {shorter} against {longer}, but costs {more}"
