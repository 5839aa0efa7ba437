"""Instances, tours and their costs."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import Polygon

from ..model.checks import Floats, Order, indices
from ..model.costs import CostFunction
from ..model.instances import Instance, PathInstance, PlaneInstance, StarInstance
from ..model.loads import evaluate
from ..model.tours import Legs, tour_legs
from . import style
from .picture import axes_or_new
from .style import dress, labels, marks, padded, steady_top

# Larger instances get no labels, and the largest are thinned so that drawing stays quick.
MOST_LABELLED = 16
MOST_DRAWN = 2_500


def plot_tour(
    instance: Instance,
    order: Order = (),
    ax: Axes | None = None,
    optimal: bool = False,
    title: str = "",
    label: str = "",
) -> Any:
    """The cities, with area for weight and a green square for the start, and a tour or its beginning.

    A tour on a line is drawn against time, and one on a star as numbers beside the leaves.
    """
    ax = axes_or_new(
        ax, f"The {instance.n} cities" + (", and a tour of them." if len(order) else ".")
    )
    stops = indices(order, "order", instance.n, "city").tolist()
    colour = style.OPTIMAL if optimal else style.TOUR
    if instance.n > MOST_DRAWN:
        title = f"{title} (1 city in {_stride(instance.n)} drawn)".strip()
    if isinstance(instance, PathInstance):
        _timeline(ax, instance, stops, colour, title, label)
    elif isinstance(instance, StarInstance):
        draw_visits(
            ax, instance, draw_star(ax, instance, stops[0] if stops else 0, title), stops, colour
        )
    else:
        _map(ax, instance, stops, colour, title, label)
    return ax.figure


def draw_visits(
    ax: Axes, star: StarInstance, points: Floats, stops: list[int], colour: str
) -> None:
    """Beside each city of a star, when it is collected."""
    if star.n <= MOST_LABELLED:
        outward = points[stops[1:]] + 0.37 * _directions(star.n)[stops[1:]]
        labels(ax, outward, map(_ordinal, range(1, len(stops))), colour=colour)


def _ordinal(k: int) -> str:
    return (
        f"{k}{'th' if k % 100 in (11, 12, 13) else {1: 'st', 2: 'nd', 3: 'rd'}.get(k % 10, 'th')}"
    )


def _stride(n: int) -> int:
    return max(1, -(-n // MOST_DRAWN))


def _closed(stops: list[int], n: int) -> list[int]:
    return stops[:: _stride(n)] + stops[:1] * (len(stops) == n)


def city_areas(instance: Instance) -> Floats:
    """Marker areas, growing with weight from the least that holds a label."""
    if instance.n <= MOST_LABELLED:
        return 110 + 420 * instance.weights / max(float(instance.weights.max()), 10)
    share = np.clip(instance.weights / (instance.weights.mean() or 1), 0.1, 8)
    return share * 300 / instance.n**0.6


def draw_cities(
    ax: Axes, instance: Instance, cities: Sequence[int], points: Floats, start: int,
    fills: Mapping[int, str] | None = None, texts: Sequence[object] | None = None,
) -> None:  # fmt: skip
    """`cities` at `points`, labelled with their numbers or with `texts`."""
    areas, is_start = city_areas(instance)[list(cities)], np.equal(cities, start)
    small = instance.n <= MOST_LABELLED
    others = [city for city in cities if city != start]
    faces = [fills.get(city, style.PALE_LOAD) for city in others] if fills else style.PALE_LOAD
    marks(ax, points[~is_start], areas[~is_start], edgecolors=style.LOAD, linewidths=0.4 + 0.6 * small,
          facecolors=faces, zorder=4 if small else 1)  # fmt: skip
    marks(ax, points[is_start], np.maximum(areas[is_start], 160 if small else 70), style.SQUARE,
          facecolors=style.PALE_START, edgecolors=style.START, linewidths=1.5)  # fmt: skip
    if small:
        labels(ax, points, texts or cities)


def draw_timeline(ax: Axes, line: PathInstance, stops: list[int], **look: Any) -> Floats:
    """The path alone: position against visiting order. Returns its corners."""
    cities = _closed(stops, line.n)
    steps = np.minimum(np.arange(len(cities)) * _stride(line.n), line.n)
    ax.plot(line.positions[cities], steps, **{"lw": 1.8 if line.n <= 60 else 1.1, **look})
    return np.column_stack([line.positions[cities], steps])


def _timeline(
    ax: Axes, line: PathInstance, stops: list[int], colour: str, title: str, label: str
) -> None:
    x, n = line.positions, line.n
    ticks = {float(k): str(k) for k in range(0, n + 1, 1 + n // 10)} if n <= MOST_LABELLED else None
    if not stops:
        dress(ax, padded(x), (-1, 1), "position", title=title, yticks={})
        ax.axhline(0, color=style.MUTED, lw=1)
        cities = list(range(0, n, _stride(n)))
        return draw_cities(ax, line, cities, np.column_stack([x[cities], np.zeros(len(cities))]), 0)
    dress(ax, padded(x), padded([0, n]), "position", "visiting order", title, yticks=ticks)
    if n <= MOST_LABELLED:
        guides = [[(position, -1), (position, n + 1)] for position in x]
        ax.add_collection(
            LineCollection(guides, colors=style.PALE, lw=0.8, zorder=0), autolim=False
        )
    corners = draw_timeline(ax, line, stops, color=colour, label=label)
    draw_cities(ax, line, _closed(stops, n), corners, stops[0])


def _map(
    ax: Axes, instance: Instance, stops: list[int], colour: str, title: str, label: str
) -> None:
    n, small = instance.n, instance.n <= MOST_LABELLED
    if isinstance(instance, PlaneInstance):
        points, look = instance.points, {"xlabel": "x", "ylabel": "y"}
    else:  # distances alone give no map, so the cities stand in a ring
        points, look = _directions(n + 1)[1:], {"xticks": {}, "yticks": {}}  # type: ignore[dict-item]
    span = float(np.ptp(points, axis=0).max())
    limits = [padded(axis, 0.13 if small else 0.04, span) for axis in points.T]
    dress(ax, limits[0], limits[1], title=title, equal=True, **look)  # type: ignore[arg-type]
    corners = points[_closed(stops, n)]
    if len(corners) > 1:
        carried = np.cumsum(np.append(0, instance.weights[stops[1:]]))[:: _stride(n)]
        widths = 1 + (4.5 if small else 1.5) * carried / (instance.weights.sum() or 1)
        legs = np.stack([corners[:-1], corners[1:]], axis=1)
        ax.add_collection(
            LineCollection(list(legs), colors=colour, lw=widths, label=label), autolim=False
        )
        shown = legs[:: 1 if small else 1 + len(legs) // 12]
        style.arrowheads(
            ax,
            shown.mean(axis=1),
            shown[:, 1] - shown[:, 0],
            colour,
            70 + 35 * widths[: len(legs)] if small else 50,
        )
    cities = sorted({*range(0, n, _stride(n)), *stops[:1]})
    draw_cities(ax, instance, cities, points[cities], stops[0] if stops else 0)
    if small and instance.names:
        names = [name if len(name) <= 14 else name[:13] + "…" for name in instance.names]
        upper = points[:, 1] > points[:, 1].mean()
        for side, shift in ((upper, 17), (~upper, -17)):
            labels(ax, points[side], np.array(names, dtype=object)[side], 8, shift=(0, shift))


def _directions(n: int) -> Floats:
    """Unit vectors for leaves 1 to n - 1, clockwise from the top; the centre's points between two."""
    angles = np.append(0.5, np.arange(n - 1)) * 2 * np.pi / max(n - 1, 1)
    return np.column_stack([np.sin(angles), np.cos(angles)])


def draw_star(
    ax: Axes,
    star: StarInstance,
    start: int,
    title: str = "",
    fills: Mapping[int, str] | None = None,
    texts: Sequence[object] | None = None,
) -> Floats:
    """The star, drawn with networkx. Returns where each city stands.

    Every spoke is lengthened by the same amount, so that short ones clear the centre's marker.
    """
    import networkx as nx

    leaves = list(range(1, star.n, _stride(star.n)))
    lengths = np.append(0, 0.55 + 0.45 * star.radii[1:] / (star.radii.max() or 1))
    points = _directions(star.n) * lengths[:, None]
    limits = (-1.45, 1.45)
    if leaves:
        nx.draw_networkx_edges(
            nx.star_graph([0, *leaves]), dict(enumerate(points)), ax=ax, edge_color=style.MUTED,
            width=1.2 if star.n <= MOST_LABELLED else 0.3, hide_ticks=False,
        )  # fmt: skip
    dress(ax, limits, limits, title=title, xticks={}, yticks={}, equal=True)
    cities = sorted({0, start, *leaves})
    draw_cities(ax, star, cities, points[cities], start, fills, texts)
    return points


def draw_steps(
    ax: Axes, legs: Legs, heights: Floats, colour: str, fill: str = "", **look: Any
) -> None:
    """One level a leg, along the distance travelled. Infinite levels leave through the top."""
    stride = _stride(len(heights))
    edges = np.append(legs.travelled[: len(heights) : stride], legs.travelled[len(heights)])
    x = np.repeat(edges, 2)
    y = np.concatenate(
        [[0], np.repeat(np.minimum(heights[::stride], 2 * ax.get_ylim()[1]), 2), [0]]
    )
    if fill:
        ax.add_artist(Polygon(np.column_stack([x, y]), color=fill, lw=0))
    ax.plot(x, y, color=colour, **{"lw": 1.8, **look})


def plot_area(
    instance: Instance,
    order: Order,
    f: CostFunction,
    ax: Axes | None = None,
    optimum: Order | None = None,
    legs_shown: int | None = None,
    title: str = "The cost is this area",
    label: str = "this tour",
) -> Any:
    """f(load) along the distance travelled, so that the area is T(π); `optimum` is outlined on top."""
    ax = axes_or_new(
        ax, "f(load) against distance travelled; the area under it is the tour's cost."
    )
    tours = [tour_legs(instance, o) for o in (order, optimum) if o is not None]
    rates = [evaluate(f, legs.loads) for legs in tours]
    right = steady_top(ax, "x", [legs.travelled[-1] for legs in tours])
    top = steady_top(ax, "y", np.concatenate(rates))
    dress(ax, (0, right), (0, top), "distance travelled", "f(load)", title)
    shown = rates[0][:legs_shown]
    draw_steps(ax, tours[0], shown, style.TOUR, style.PALE_TOUR, label=label)
    if optimum is not None:
        draw_steps(ax, tours[1], rates[1], style.OPTIMAL, ls="--", label="optimal tour")
    return ax.figure


def plot_cost_function(
    f: CostFunction, most_load: float, ax: Axes | None = None, title: str = "", bare: bool = False
) -> Any:
    """The curve of f from load 0 to `most_load`, shaded where it is infinite."""
    ax = axes_or_new(ax, "The cost function f against the load.")
    loads = np.linspace(0, most_load, 300)
    rates = evaluate(f, loads)
    right, top = steady_top(ax, "x", most_load), steady_top(ax, "y", rates)
    if bare:
        ticks = [{0.0: "0", end: style.short_number(end)} for end in (right, top)]
        dress(ax, (0, right), (-0.04 * top, top), xticks=ticks[0], yticks=ticks[1])
        labels(ax, (0.05 * right, 0.85 * top), ["f(w)"], align=0)
    else:
        dress(ax, (0, right), (-0.04 * top, top), "load w", "f(w)", title)
    ax.plot(loads, np.minimum(rates, 2 * top), color=style.LOAD, lw=2)
    if len(endless := loads[np.isinf(rates)]):
        ax.axvspan(endless[0], right, color=style.PALE, lw=0, zorder=0)
        labels(ax, ((endless[0] + right) / 2, top / 2), "∞", 12)
    return ax.figure


def draw_bars(
    ax: Axes, x: Any, heights: Any, colours: Any, width: float = 0.7, **look: Any
) -> None:
    tops = np.minimum(heights, ax.get_ylim()[1])
    boxes = [
        [(at - width / 2, 0), (at - width / 2, top), (at + width / 2, top), (at + width / 2, 0)]
        for at, top in zip(x, tops, strict=True)
    ]
    ax.add_collection(PolyCollection(boxes, facecolors=colours, **look), autolim=False)


def plot_bars(
    values: Mapping[Any, float],
    xlabel: str,
    ylabel: str,
    ax: Axes | None = None,
    colours: Sequence[str] | None = None,
    title: str = "",
    bound: float | None = None,
) -> Any:
    """One labelled bar for each value; by default the lowest has the colour of the optimum.

    A `bound` is drawn as a line, and sets the scale.
    """
    ax = axes_or_new(ax, f"A bar chart of {ylabel} by {xlabel}.")
    heights, x = np.array(list(values.values()), dtype=float), np.arange(len(values))
    top = steady_top(ax, "y", 1.08 * heights if bound is None else 1.4 * bound)
    ticks = {float(k): str(key) for k, key in enumerate(values)}
    dress(ax, (-0.6, len(values) - 0.4), (0, top), xlabel, ylabel, title, ticks)
    if colours is None:
        colours = [
            style.OPTIMAL if height == heights.min() else style.PALE_TOUR for height in heights
        ]
    draw_bars(ax, x, heights, colours)
    shown = [style.short_number(float(f"{h:.3g}") if h < 100 else round(h, 0)) for h in heights]
    if bound is not None:
        ax.axhline(bound, color=style.INK, ls=":")
    feet = (
        np.minimum(heights, 0.88 * top) if bound is None else np.zeros(len(x))
    )  # clear of the line
    labels(ax, np.column_stack([x, feet]), shown, 7.5, shift=(0, 6))
    return ax.figure
