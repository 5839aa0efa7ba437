"""Lesson 08's figures: the recipe, and the turn at a group's far edge."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.clustering import Plan, find_clusters, plan_tour
from ...algorithms.path import solve_path
from ...drawing import style
from ...drawing.claims import claim
from ...drawing.costs import area_axes, draw_steps
from ...drawing.panels import padded, set_axes, steady_range
from ...drawing.picture import Picture
from ...drawing.storyboard import Storyboard
from ...drawing.tours import draw_cities, draw_timeline
from ...drawing.words import added, number, route
from ...model.checks import Floats
from ...model.costs import CostFunction
from ...model.instances import PathInstance
from ...model.loads import evaluate
from ...model.tours import Legs, tour_legs
from .drawing import draw_bands, draw_stops, small_legs


def _draw_line(ax: Axes, line: PathInstance, parts: list[list[int]], ringed: Sequence[int]) -> None:
    set_axes(ax, steady_range(ax, "x", line.positions, share=0.1), (-1, 1.2), yticks={})
    draw_bands(ax, line, parts)
    points = np.column_stack([line.positions, np.zeros(line.n)])
    draw_cities(ax, line, range(line.n), points, start=0, towards=(0, 1.1))
    style.ring(ax, points[list(ringed)], areas=420)


def _stand_ins(line: PathInstance, plan: Plan) -> list[int]:
    """For each group, the city at which it stands."""
    return [
        next(city for city in group if line.positions[city] == place)
        for group, place in zip(plan.groups, plan.small.positions, strict=True)
    ]


def recipe(line: PathInstance, f: CostFunction, k: int | None = None) -> Storyboard:
    """Clusters, representatives, the small tour, its expansion and the optimum, from city 0.

    Args:
        line: The cities.
        f: A monotone cost function.
        k: The number of clusters, which then gets a slider. By default it is about √n.
    """
    clusters = find_clusters(line, k)
    plan = plan_tour(line, clusters, f, 0, at_edge=False)
    small = plan.small
    stand_ins = _stand_ins(line, plan)
    best = solve_path(line, f)

    def draw_panels(
        top: Axes, below: Axes, ringed: Sequence[int] = (), visits: int = 0, is_split: bool = True
    ) -> None:
        """The line above. Below, its bands, with room for a tour of so many `visits`."""
        parts = plan.groups[1:] if is_split else [cluster.cities for cluster in clusters]
        _draw_line(top, line, parts, ringed)
        set_axes(
            below,
            xlim=top.get_xlim(),
            ylim=padded([0, visits], share=0.13),
            xlabel="position",
            ylabel="visiting order" if visits else "",
            yticks={0.0: "first", float(visits): "last"} if visits else {},
        )
        draw_bands(below, line, parts)
        style.corner_note(top, f"OPT {number(best.cost)}", style.OPTIMAL)

    def clustered(top: Axes, below: Axes) -> str:
        draw_panels(top, below, is_split=False)
        middles = [(line.positions[cluster.cities].mean(), 0) for cluster in clusters]
        weights = [f"weight {number(cluster.weight)}" for cluster in clusters]
        style.labels(below, middles, weights)
        return f"Cluster. Each grey band is a cluster. The full DP finds OPT = {number(best.cost)}."

    def represented(top: Axes, below: Axes) -> str:
        draw_panels(top, below, ringed=stand_ins[1:])
        points = np.column_stack([small.positions, np.zeros(small.n)])
        draw_cities(below, small, range(small.n), points, start=0, texts=stand_ins)
        return (
            "Represent. The bands are now the groups. Each group's whole weight moves to its "
            "representative (ringed): the city nearest that group's centroid."
        )

    def solved(top: Axes, below: Axes) -> str:
        draw_panels(top, below, ringed=stand_ins[1:], visits=small.n)
        stops = [*plan.small_tour.order, 0]
        corners = draw_timeline(below, small, plan.small_tour.order, color=style.TOUR)
        names = [stand_ins[stop] for stop in stops]
        draw_cities(below, small, stops, corners, start=0, texts=names)
        costs = small_legs(line, plan).costs(f)
        return (
            f"Solve. The DP's small tour promises a cost of {added(costs)} = {number(costs.sum())}."
        )

    def expanded(top: Axes, below: Axes) -> str:
        draw_panels(top, below, visits=line.n)
        corners = draw_timeline(below, line, plan.tour.order, color=style.TOUR)
        draw_cities(below, line, [*plan.tour.order, 0], corners, start=0, weighed=False)
        optimum, cost = claim(best.cost, "≤", plan.tour.cost).texts
        return (
            "Expand. The groups come in the same order, each from far to near. This tour costs "
            f"{cost}, and OPT = {optimum}."
        )

    def compared(top: Axes, below: Axes) -> str:
        draw_panels(top, below, visits=line.n)
        draw_timeline(below, line, plan.tour.order, color=style.INK, ls=":", lw=1.2)
        corners = draw_timeline(below, line, best.order, color=style.OPTIMAL)
        draw_cities(below, line, [*best.order, 0], corners, start=0, weighed=False)
        optimum, cost = claim(best.cost, "≤", plan.tour.cost).texts
        return (
            f"An optimal tour, {route([*best.order, 0])}, costs {optimum}, against "
            f"{cost} for the expanded one (dotted)."
        )

    picture = partial(
        Picture,
        "Above: cities on a line, in clusters. Below: the small instance, and its tour.",
        layout="a;b",
        size=(820, 286),
        heights=(1, 3),
        margins=(52, 16, 22, 40),
        gaps=(0, 24),
    )
    steps = [clustered, represented, solved, expanded, compared]
    return Storyboard(picture, steps, sliders={"k": (1, line.n, 1)} if k else {})


def _road(line: PathInstance, legs: Legs) -> Floats:
    """A tour's stops, as position against distance travelled."""
    return np.column_stack([line.positions[legs.stops], legs.travelled])


def _turns(line: PathInstance, legs: Legs) -> Floats:
    """The points of `_road` at which the tour turns back."""
    corners = _road(line, legs)[np.append(True, legs.lengths > 0)]
    positions, _ = corners.T
    heading = np.sign(np.diff(positions))
    return corners[1:-1][heading[1:] != heading[:-1]]


def far_edge(line: PathInstance, f: CostFunction, k: int | None = None) -> Storyboard:
    """The small tour and its expansion, with groups at representatives and then at far edges.

    Args:
        line: The cities. The start is city 0.
        f: A monotone cost function.
        k: The number of clusters. By default it is about √n.
    """
    clusters = find_clusters(line, k)
    at_middles = plan_tour(line, clusters, f, 0, at_edge=False)
    at_edges = plan_tour(line, clusters, f, 0, at_edge=True)
    expansions = [tour_legs(line, plan.tour.order) for plan in (at_middles, at_edges)]

    def promise(plan: Plan) -> float:
        return small_legs(line, plan).costs(f).sum()

    def draw_plan(axes: Sequence[Axes], plan: Plan, is_expanded: bool) -> float:
        """The small tour, or its expansion over it. Returns the length of the one on top."""
        top, road, area = axes
        groups = plan.groups[1:]
        _draw_line(top, line, groups, ringed=[] if is_expanded else _stand_ins(line, plan)[1:])
        area_axes(area, expansions, f, "The cost, as an area")
        _, longest = area.get_xlim()
        set_axes(
            road,
            xlim=top.get_xlim(),
            ylim=(-0.05 * longest, longest),
            xlabel="position",
            ylabel="distance travelled",
            title="The road driven",
        )
        draw_bands(road, line, groups)
        cities = plan.small
        legs = small_legs(line, plan)
        if is_expanded:
            style.line(road, *_road(cities, legs).T, color=style.INK, ls=":", lw=1.4, zorder=3)
            draw_steps(area, legs, evaluate(f, legs.loads), style.INK, ls=":", lw=1.4)
            cities = line
            legs = tour_legs(line, plan.tour.order)
        draw_stops(road, _road(cities, legs), areas=30 if is_expanded else 90)
        draw_steps(area, legs, evaluate(f, legs.loads), style.TOUR, fill=style.PALE_TOUR)
        style.ring(road, _turns(cities, legs), areas=230)
        return legs.travelled[-1]

    def promised(*axes: Axes) -> str:
        length = draw_plan(axes, at_middles, is_expanded=False)
        return (
            "Groups at their representatives. The small tour, with its turns ringed, is "
            f"{number(length)} long, and promises a cost of {number(promise(at_middles))}."
        )

    def overshot(*axes: Axes) -> str:
        length = draw_plan(axes, at_middles, is_expanded=True)
        return (
            f"The real cart can turn only at a far edge. It drives {number(length)} and pays "
            f"{number(at_middles.tour.cost)}, where the small tour (dotted) promised "
            f"{number(promise(at_middles))}."
        )

    def moved_out(*axes: Axes) -> str:
        draw_plan(axes, at_edges, is_expanded=False)
        return (
            "Groups at their far edges. The DP now pays for each turn in full, and chooses again. "
            "After each stop the cart drives inward, across that group. "
            f"The promise is {number(promise(at_edges))}."
        )

    def kept(*axes: Axes) -> str:
        length = draw_plan(axes, at_edges, is_expanded=True)
        claim(length, "=", small_legs(line, at_edges).travelled[-1])
        return (
            "The expansion drives the same road, but takes each parcel only as it passes. Its staircase "
            f"is nowhere above the dotted one: {claim(at_edges.tour.cost, '≤', promise(at_edges))}."
        )

    description = (
        "Above: cities in groups, with a ring where a small tour stops. Below: the road that a tour "
        "drives, and its cost as an area; a small tour first, then its expansion."
    )
    picture = partial(
        Picture,
        description,
        layout="aa;bc",
        size=(820, 296),
        heights=(1, 3),
        margins=(52, 16, 8, 40),
        gaps=(62, 44),
    )
    return Storyboard(picture, [promised, overshot, moved_out, kept])
