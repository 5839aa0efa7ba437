"""Lesson 06: a walk around a minimum spanning tree gives a cycle at most twice the shortest."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.exact import solve_exact
from ...algorithms.start import select_start, sharp_bound, speed_loss
from ...drawing import style
from ...drawing.claims import claim
from ...drawing.picture import Picture
from ...drawing.storyboard import Storyboard
from ...drawing.tours import plot_tour
from ...drawing.words import number, route
from ...model.costs import Constant
from ...model.instances import PlaneInstance, require
from ...model.tours import cost_ratio, tour_cost

MOST_CITIES = 10
EPS = 0.1
Legs = Sequence[tuple[int, int]]


def _walk(plane: PlaneInstance) -> list[int]:
    """Around Prim's tree from city 0 and back, taking a city's newest branch first."""
    d = plane.matrix()
    walk = [0]
    while outside := set(range(plane.n)) - set(walk):
        _, parent, city = min((d[u, v], u, v) for u in walk for v in outside)
        after = walk.index(parent) + 1
        walk[after:after] = [city, parent]
    return walk


def twice_round(plane: PlaneInstance) -> Storyboard:
    """A minimum spanning tree, the walk around it, that walk cut short, and the cycle's start.

    Args:
        plane: at most 10 cities in the plane.
    """
    require(plane, PlaneInstance, "this figure", MOST_CITIES)
    stops = _walk(plane)
    points = plane.points
    walk = list(pairwise(stops))
    cycle = list(pairwise([*dict.fromkeys(stops), 0]))
    tree = [(u, v) for u, v in walk if u < v]
    best = pairwise([*solve_exact(plane, Constant(1)).order, 0])
    shortest = sorted(best, key=lambda leg: plane.distance(*leg))

    def length(legs: Legs) -> float:
        return float(sum(plane.distance(*leg) for leg in legs))

    def roads(ax: Axes, legs: Legs, colour: str, dashes: str = "-", width: float = 2) -> None:
        style.segments(ax, [points[list(leg)] for leg in legs], colour, ls=dashes, lw=width)

    def drive(ax: Axes, legs: Legs, colour: str, aside: float = 0) -> None:
        """Arrows along `legs`, moved to their right by the share `aside` of the map's size."""
        ends = points[np.array(legs, dtype=int).reshape(-1, 2)]
        ahead = ends[:, 1] - ends[:, 0]
        right = ahead @ [(0, -1), (1, 0)] / np.maximum(np.hypot(*ahead.T), 1e-12)[:, None]
        ends = ends + aside * np.ptp(points, axis=0).max() * right[:, None]
        style.segments(ax, ends, colour, lw=1.5)
        style.arrowheads(ax, ends[:, 0] + 0.55 * ahead, ahead, colour, 70)

    def maps(left: Axes, right: Axes, title: str, order: Sequence[int] = ()) -> None:
        plot_tour(plane, (), left, title="A minimum spanning tree")
        roads(left, tree, style.MUTED, width=3)
        plot_tour(plane, order, right, title=title)

    def lighter(left: Axes, right: Axes) -> str:
        maps(left, right, "The shortest cycle")
        roads(right, shortest[:-1], style.OPTIMAL)
        roads(right, shortest[-1:], style.OPTIMAL, ":")
        claim(length(tree), "≤", length(shortest[:-1]))
        return (
            f"The shortest cycle has length Lₘᵢₙ = {number(length(shortest))}. "
            "Without its dotted leg it is a spanning tree.\n"
            f"The minimum one cannot be longer. Its length is {number(length(tree))}."
        )

    def twice(left: Axes, right: Axes) -> str:
        maps(left, right, "The walk around the tree")
        drive(right, walk, style.TOUR, 0.016)
        claim(length(walk), "=", 2 * length(tree))
        claim(length(walk), "≤", 2 * length(shortest))
        return (
            f"The walk {route(stops)}\n"
            f"uses each edge twice. Its length is {number(length(walk))} ≤ 2 Lₘᵢₙ."
        )

    def skipping(left: Axes, right: Axes) -> str:
        maps(left, right, "The walk, with shortcuts")
        drive(right, [leg for leg in cycle if leg in walk], style.TOUR)
        drive(right, [leg for leg in cycle if leg not in walk], style.MARKED)
        shortened = claim(length(cycle), "≤", length(walk))
        return (
            "A red leg skips cities that were seen before, and is no longer than the way through "
            f"them.\nThe cycle's length is {shortened}."
        )

    def started(left: Axes, right: Axes) -> str:
        order = select_start(plane, [u for u, _ in cycle], EPS)
        f = speed_loss(plane, 1, 0)
        maps(left, right, "The cycle, from its lowest point", order)
        ours = tour_cost(plane, order, f)
        optimum = solve_exact(plane, f, start=None).cost
        allowed = 2 * sharp_bound(plane.n, EPS)
        claim(optimum, "≤", ours)
        claim(ours, "≤", allowed * optimum)
        return (
            f"Only the start, city {order[0]}, depends on the weights. With νₘₐₓ = 1, T = {number(ours)} "
            f"and OPT = {number(optimum)}.\nThe ratio is {cost_ratio(ours, optimum):.2f}; "
            f"for ε = {EPS} the proof allows {allowed:.2f}."
        )

    description = (
        "Left: a minimum spanning tree. Right: the shortest cycle, then the walk around the tree, "
        "then the cycle that the walk becomes when it skips the cities already seen, and its start."
    )
    picture = partial(Picture, description, layout="ab", size=(820, 280), margins=(44, 16, 24, 40))
    return Storyboard(picture, [lighter, twice, skipping, started])
