"""Lesson 08: the clusters, the small tour and its expansion, for any k."""

import math
from typing import Any

import ipywidgets as widgets

from ..algorithms.clustering import Cluster, find_clusters, plan_tour
from ..algorithms.path import solve_path
from ..model.costs import CostFunction
from ..model.instances import PathInstance, require, require_any
from ..model.progress import silently
from ..model.tours import percent_above
from ..plots import style
from ..plots.clusters import draw_small_tour
from ..plots.costs import plot_bars
from ..plots.picture import Picture
from ..plots.tours import draw_timeline, plot_tour
from .base import Explorer
from .controls import dropdown, slider
from .cost_control import CostControl

_PLACES = {"representatives": False, "far edges": True}


class Clusters(Explorer):
    """Section 5.2's heuristic from city 0, against the optimum."""

    def __init__(self, instance: PathInstance, f: CostFunction) -> None:
        require_any(require(instance, PathInstance, "Clusters"), "Clusters", 5_000)
        self.line = instance
        self._clusters: dict[int, list[Cluster]] = {}
        root = round(math.sqrt(instance.n))
        self.k = slider("clusters k", root, 1, min(instance.n, 4 * root), width=340, label_width=65)
        self.at_edge = dropdown("groups stand at their", _PLACES.items(), 300)
        self.cost = CostControl(f, float(instance.weights.sum()))
        description = (
            "Left: clusters as bands on the line, with the DP's tour of the groups. Middle: that tour "
            "expanded to every city, beside the optimal one. Right: the cost above the optimum."
        )
        controls = widgets.HBox([self.cost, widgets.VBox([self.k, self.at_edge])])
        picture = Picture(description, "abc", (820, 340), (1, 1, 0.55), gaps=(54, 0))
        self.launch(picture, [controls], [self.k, self.at_edge, self.cost])

    def draw(self, *axes: Any) -> str:
        line, f, k = self.line, self.cost.value, self.k.value
        if k not in self._clusters:
            self._clusters[k] = find_clusters(line, k)
        with silently():
            best = solve_path(line, f)
            plans = [plan_tour(line, self._clusters[k], f, 0, at_edge) for at_edge in (False, True)]
        plan = plans[self.at_edge.value]
        extra = [percent_above(p.tour.cost, best.cost) for p in plans]
        draw_small_tour(axes[0], line, self._clusters[k], plan)
        plot_tour(line, plan.tour.order, axes[1], title="The expanded tour", label="expanded tour")
        draw_timeline(
            axes[1],
            line,
            best.order,
            color=style.OPTIMAL,
            ls="--",
            lw=1.4,
            zorder=5,
            label="optimal tour",
        )
        colours = [style.TOUR if p is plan else style.PALE_TOUR for p in plans]
        bars = dict(zip(("repr.", "edges"), (round(value, 2) + 0 for value in extra), strict=True))
        plot_bars(bars, "groups stand at", "% above the optimum", axes[2], colours, "Extra cost")
        small, real, least = (
            style.number(tour.cost) for tour in (plan.small_tour, plan.tour, best)
        )
        return (
            f"{len(self._clusters[k])} clusters stand for {line.n} cities. "
            f"The small tour promises a cost of {small}.\n"
            f"Expanded, it costs {real}; the optimum is {least}."
        )
