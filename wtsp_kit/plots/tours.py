"""Instances and their tours: a map, a line against time, or a star."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from ..model.checks import Floats, Order, indices
from ..model.instances import Instance, PathInstance, PlaneInstance, StarInstance
from . import style
from .picture import axes_or_new
from .style import dress, labels, marks, padded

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
    stops = indices(order, "order", instance.n, "city").tolist()
    is_flat = isinstance(instance, PathInstance) and not stops
    ax = axes_or_new(ax, _describe(instance, stops), (620, 160) if is_flat else (520, 320))
    colour = style.OPTIMAL if optimal else style.TOUR
    if instance.n > MOST_DRAWN:
        title = f"{title} (1 city in {stride_for(instance.n)} drawn)".strip()
    if isinstance(instance, PathInstance):
        _timeline(ax, instance, stops, colour, title, label)
    elif isinstance(instance, StarInstance):
        draw_visits(
            ax, instance, draw_star(ax, instance, stops[0] if stops else 0, title), stops, colour
        )
    else:
        _map(ax, instance, stops, colour, title, label)
    return ax.figure


def _describe(instance: Instance, stops: list[int]) -> str:
    if instance.n > 12:
        return f"{instance.n} cities" + (", and a tour of them." if stops else ".")
    return f"A drawing of {instance!r}" + (f", and of the tour {stops}." if stops else ".")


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


def stride_for(n: int) -> int:
    """The step between the things drawn, out of n."""
    return max(1, -(-n // MOST_DRAWN))


def _closed(stops: list[int], n: int) -> list[int]:
    return stops[:: stride_for(n)] + stops[:1] * (len(stops) == n)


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
    marks(ax, points[is_start], areas[is_start] + 50, style.SQUARE,
          facecolors=style.PALE_START, edgecolors=style.START, linewidths=1.5)  # fmt: skip
    if small:
        labels(ax, points, texts or cities)


def draw_timeline(ax: Axes, line: PathInstance, stops: list[int], **look: Any) -> Floats:
    """The path alone: position against visiting order. Returns its corners."""
    cities = _closed(stops, line.n)
    steps = np.minimum(np.arange(len(cities)) * stride_for(line.n), line.n)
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
        cities = list(range(0, n, stride_for(n)))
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
        carried = np.cumsum(np.append(0, instance.weights[stops[1:]]))[:: stride_for(n)]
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
    cities = sorted({*range(0, n, stride_for(n)), *stops[:1]})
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

    leaves = list(range(1, star.n, stride_for(star.n)))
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
