"""Lesson 08: the clusters, the small tour and its expansion, for any k."""

import math
from functools import lru_cache, partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.clustering import Cluster, find_clusters, plan_tour
from ...algorithms.path import solve_path
from ...algorithms.sweep import solve_sweep
from ...drawing import style
from ...drawing.claims import claim
from ...drawing.costs import plot_bars
from ...drawing.picture import Picture
from ...drawing.tours import MOST_LABELLED, draw_timeline, plot_tour
from ...drawing.words import number
from ...model.costs import CostFunction
from ...model.instances import PathInstance, require
from ...model.progress import silently
from ...model.tours import Tour, percent_above
from ...widgets.controls import dropdown, row, slider
from ...widgets.explorer import Explorer
from ...widgets.load_panel import LoadPanel
from .drawing import draw_small_tour, extent, small_legs

_PLACEMENTS = [("representatives", False), ("far edges", True)]
_DESCRIPTION = (
    "Left: clusters as bands on the line, with the DP's tour of the groups. Middle: that tour "
    "expanded to every city, beside the optimal one. Right: the cost above the optimum, "
    "for both placements and for the plain sweep."
)


class Clusters(Explorer):
    """Section 5.2's clustering against the optimum and the plain sweep, for any k and start.

    Args:
        instance: Up to 5,000 cities on a line. At first the start is city 0.
        f: A monotone cost function.

    >>> import wtsp_kit as wk
    >>> explorer = Clusters(wk.random_instance("line", 50), wk.Affine(1, 1))
    """

    restored = ("start",)

    def __init__(self, instance: PathInstance, f: CostFunction) -> None:
        require(instance, PathInstance, "Clusters", 5_000)
        self.panel = LoadPanel(instance, f, weighs=False)
        self.start = 0
        self._clusters = lru_cache(maxsize=64)(
            lambda places, k: find_clusters(self.panel.instance, k)
        )
        self.hint = "Click a grey band in the left panel to start in that cluster."
        if instance.n <= MOST_LABELLED:
            self.hint += " Drag a city of the expanded tour to move it."
        root = round(math.sqrt(instance.n))
        self.k = slider("clusters k", root, 1, min(instance.n, 4 * root), width=340, label_width=65)
        self.at_edge = dropdown("groups stand at their", _PLACEMENTS, width=300)
        picture = Picture(
            _DESCRIPTION, layout="abc", size=(820, 290), widths=(1, 1, 0.62), gaps=(54, 0)
        )
        self.launch(
            picture, [self.panel, row(self.k, self.at_edge)], [self.panel, self.k, self.at_edge]
        )

    def start_at(self, city: int) -> None:
        self.start = city
        self.refresh()

    def draw(self, *axes: Any) -> str:
        small_ax, tour_ax, bars_ax = axes
        line, f = self.panel.case(self.start)
        clusters = self._clusters(line.positions.tobytes(), self.k.value)
        with silently():
            best = solve_path(line, f, self.start)
            sweep = solve_sweep(line, f, self.start)
            at_middles = plan_tour(line, clusters, f, self.start, at_edge=False)
            at_edges = plan_tour(line, clusters, f, self.start, at_edge=True)
        plan = at_edges if self.at_edge.value else at_middles

        draw_small_tour(small_ax, line, clusters, plan)
        self._offer_starts(small_ax, clusters)
        plot_tour(line, plan.tour.order, tour_ax, title="The expanded tour", label="expanded tour")
        look = {"color": style.OPTIMAL, "ls": "--", "lw": 1.4, "zorder": 3, "label": "optimal tour"}
        draw_timeline(tour_ax, line, best.order, **look)
        self.screen.cities(tour_ax, drag=self.panel.move)
        tours = {"repr.": at_middles.tour, "edges": at_edges.tour, "sweep": sweep}
        self._draw_extra_costs(bars_ax, tours, best.cost)

        subject = f"{len(clusters)} clusters stand" if len(clusters) > 1 else "1 cluster stands"
        promise = small_legs(line, plan).costs(f).sum()
        return (
            f"{subject} for {line.n} cities. From city {self.start}, the small tour promises a "
            f"cost of {number(promise)}.\nExpanded, it costs {number(plan.tour.cost)}; "
            f"OPT = {number(best.cost)}, and the plain sweep costs {number(sweep.cost)}."
        )

    def _draw_extra_costs(self, ax: Axes, tours: dict[str, Tour], optimum: float) -> None:
        bars = {}
        for name, tour in tours.items():
            claim(optimum, "≤", tour.cost)
            bars[name] = round(max(0.0, percent_above(tour.cost, optimum)), 2)
        colours = [style.TOUR, style.PALE_TOUR, style.MUTED]
        if self.at_edge.value:
            colours = [style.PALE_TOUR, style.TOUR, style.MUTED]
        plot_bars(bars, "", "% above OPT", ax, colours=colours, title="Extra cost")

    def _offer_starts(self, ax: Axes, clusters: list[Cluster]) -> None:
        line = self.panel.instance
        low, high = ax.get_ylim()
        least_width = (np.ptp(line.positions) or 1) / 60
        for k, cluster in enumerate(clusters):
            left, right = extent(line, cluster)
            place = number(line.positions[cluster.city])
            self.screen.spot(
                ax,
                key=f"cluster {k}",
                label=f"city {cluster.city}, at {place}, which represents cluster {k}: start there",
                at=((left + right) / 2, (low + high) / 2),
                box=(max(right - left, least_width), high - low),
                click=partial(self.start_at, cluster.city),
            )
