"""Clusters on a line, and the tour of the small instance."""

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.clustering import Cluster, Plan
from ...drawing import style
from ...drawing.panels import set_axes, steady_range
from ...model.checks import Floats
from ...model.instances import PathInstance
from ...model.loads import running_loads
from ...model.tours import Legs, tour_legs


def small_legs(line: PathInstance, plan: Plan) -> Legs:
    """The small tour's legs, under the very loads that its expansion has after each group.

    The groups' weights are rounded sums, and a sum of those can fall on the other side of a step.
    """
    groups = [plan.groups[stop] for stop in plan.small_tour.order[1:]]
    loads = running_loads(line.weights[[city for group in groups for city in group]])
    collected = np.cumsum([0, *map(len, groups)])
    return tour_legs(plan.small, plan.small_tour.order)._replace(loads=loads[collected])


def extent(line: PathInstance, cluster: Cluster) -> tuple[float, float]:
    """The positions of the cluster's first city and its last."""
    return line.positions[cluster.cities[0]], line.positions[cluster.cities[-1]]


def draw_bands(ax: Axes, line: PathInstance, parts: list[list[int]], label: str = "") -> None:
    """A grey band across the cities of each part, which is a cluster or a group."""
    places = [line.positions[cities] for cities in parts]
    bands = [(x.min(), x.max(), *ax.get_ylim()) for x in places]
    style.boxes(ax, bands, "#E2E2E2", edgecolors="#C4C4C4", lw=0.8, zorder=0, label=label)


def draw_small_tour(ax: Axes, line: PathInstance, clusters: list[Cluster], plan: Plan) -> None:
    """A band for each cluster, a tick for each city, and the DP's tour of the groups."""
    set_axes(
        ax,
        xlim=steady_range(ax, "x", line.positions, share=0.1),
        ylim=(-0.16, 1.08),
        xlabel="position",
        ylabel="visiting order",
        title="Clusters and the small tour",
        yticks={0.0: "first", 1.0: "last"},
    )
    draw_bands(ax, line, [cluster.cities for cluster in clusters], label="cluster")
    under_the_tour = np.full(line.n, -0.11)
    style.line(
        ax, line.positions, under_the_tour, ls="", marker="|", color=style.LOAD, ms=7, mew=0.6
    )
    order = plan.small_tour.order
    stops = [*order, order[0]]
    corners = np.column_stack([plan.small.positions[stops], np.linspace(0, 1, len(stops))])
    areas = 8 + 1500 * plan.small.weights[order[1:]] / (plan.small.weights.sum() or 1)
    draw_stops(ax, corners, np.minimum(areas, 500))


def draw_stops(ax: Axes, corners: Floats, areas: Floats | float) -> None:
    """A tour through `corners`, with a square at either end and a circle at each stop."""
    style.line(ax, *corners.T, color=style.TOUR, lw=1.8)
    style.marks(ax, corners[1:-1], areas, facecolors=style.PALE_LOAD, edgecolors=style.LOAD)
    ends = corners[[0, -1]]
    style.marks(ax, ends, 60, style.SQUARE, facecolors=style.PALE_START, edgecolors=style.START)
