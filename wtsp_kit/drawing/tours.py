"""Instances and their tours: a map, a line against time, or a star."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..model.checks import Floats, Order, indices
from ..model.instances import Instance, PathInstance, PlaneInstance, StarInstance
from ..model.loads import running_loads
from . import style
from .panels import frame_of, padded, set_axes, state_of, steady_range
from .picture import axes_or_new, styled
from .placement import Label, Spot, add_labels
from .scene import drawn_on, record_on
from .style import marks
from .words import short_number

# Larger instances get no labels, and the largest are thinned so that drawing stays quick.
MOST_LABELLED = 16
MOST_DRAWN = 2_500
_ENDINGS = {1: "st", 2: "nd", 3: "rd"}
_NAME_TAG = "#FFFFFFC0"  # a leg shows through
_STUB = 0.55  # from a star's centre to a leaf of radius 0
_REACH = 1.45  # from its centre to the rim


def plot_tour(
    instance: Instance,
    order: Order = (),
    ax: Axes | None = None,
    optimal: bool = False,
    title: str = "",
    label: str = "",
) -> Any:
    """Draw the cities, with weights, names and a green square for the start, and a tour of them.

    A tour on a line is drawn against time, and one on a star as numbers beside the leaves. On a
    map, a leg grows thicker with the load.

    Args:
        instance: any instance. Above 2,500 cities a sample is drawn.
        order: a tour, or its beginning, or nothing.
        ax: the matplotlib Axes to draw on; by default, those of a new `Picture`.
        optimal: whether to use the colour of an optimal tour.
        title: stands above the panel.
        label: the tour's name in a legend.

    Returns:
        The figure, which shows itself as a cell's last line, and has `savefig`.

    >>> from wtsp_kit import example
    >>> picture = plot_tour(example("lane"), [0, 3, 2, 1])
    """
    stops = indices(order, "order", instance.n, "city").tolist()
    is_flat = isinstance(instance, PathInstance) and not stops
    ax = axes_or_new(ax, describe(instance, stops), size=(620, 160) if is_flat else (520, 320))
    colour = style.OPTIMAL if optimal else style.TOUR
    if instance.n > MOST_DRAWN:
        title = f"{title} (1 city in {stride_for(instance.n)} drawn)".strip()
    with styled(ax):
        if isinstance(instance, PathInstance):
            _timeline(ax, instance, stops, colour, title, label)
        elif isinstance(instance, StarInstance):
            points = draw_star(ax, instance, stops[0] if stops else 0, title)
            draw_visits(ax, instance, points, stops, colour)
        else:
            _map(ax, instance, stops, colour, title, label)
    return ax.figure


def describe(instance: Instance, stops: list[int]) -> str:
    if instance.n > 12:
        return f"{instance.n} cities" + (", and a tour of them." if stops else ".")
    return f"A drawing of {instance!r}" + (f", and of the tour {stops}." if stops else ".")


def draw_visits(
    ax: Axes, star: StarInstance, points: Floats, stops: list[int], colour: str
) -> None:
    """Beside each city of a star, when it is collected."""
    if star.n > MOST_LABELLED:
        return
    marker_radii = city_areas(star) ** 0.5 / 2
    outward = _directions(star.n)
    for k, city in enumerate(stops[1:], 1):
        spot = Spot(points[city], marker_radii[city] + 2.5)
        ordinal = str(k) + _ENDINGS.get(k, "th")
        add_labels(ax, [Label(spot, ordinal, towards=outward[city], colour=colour)])


def stride_for(n: int) -> int:
    """The step between the things drawn, out of n."""
    return max(1, math.ceil(n / MOST_DRAWN))


def _drawn_stops(stops: list[int], n: int) -> list[int]:
    """Those that the stride picks, and the start again if the tour is complete."""
    drawn = stops[:: stride_for(n)]
    return drawn + stops[:1] if len(stops) == n else drawn


def city_areas(instance: Instance) -> Floats:
    """Marker areas, growing with weight from the least that holds a label."""
    if instance.n <= MOST_LABELLED:
        return 110 + 420 * instance.weights / max(float(instance.weights.max()), 10)
    share = np.clip(instance.weights / (instance.weights.mean() or 1), 0.1, 8)
    return share * 300 / instance.n**0.6


def draw_cities(
    ax: Axes,
    instance: Instance,
    cities: Sequence[int],
    points: Floats,
    start: int,
    fills: Mapping[int, str] | None = None,
    texts: Sequence[object] | None = None,
    weighed: bool = True,
    towards: Any = (0.7, 0.7),
) -> None:
    """`cities` at `points`, labelled with their numbers or `texts`.

    If `weighed`, each has its weight on a tag, if possible `towards` one direction, or each its own.
    """
    small = instance.n <= MOST_LABELLED
    areas = city_areas(instance)[list(cities)]
    is_start = np.equal(cities, start)
    others = [city for city in cities if city != start]
    marks(
        ax,
        points[~is_start],
        areas[~is_start],
        facecolors=[fills.get(c, style.PALE_LOAD) for c in others] if fills else style.PALE_LOAD,
        edgecolors=style.LOAD,
        lw=1 if small else 0.4,
        zorder=4 if small else 1,
    )
    start_look = {"facecolors": style.PALE_START, "edgecolors": style.START, "lw": 1.5}
    marks(ax, points[is_start], areas[is_start] + 50, style.SQUARE, **start_look)

    drawn = record_on(ax, instance)
    for city, point, area in zip(cities, points, areas, strict=True):
        if city not in drawn.points:  # the start comes twice on a timeline
            drawn.points[int(city)] = point
            drawn.areas[int(city)] = float(area)
    if not small:
        return

    spots = list(map(Spot, points, np.sqrt(areas + 50 * is_start) / 2))
    add_labels(ax, map(Label, spots, map(str, texts or cities)))
    if weighed:
        weights = map(short_number, instance.weights[list(cities)].round(2))
        ways = np.broadcast_to(towards, points.shape)
        add_labels(ax, map(partial(Label, fill=style.WEIGHT_TAG), spots, weights, ways))
    if instance.names and not texts:
        first_spots = dict(zip(cities[::-1], spots[::-1], strict=True))
        for city, spot in first_spots.items():
            name = _shortened(instance.names[city])
            add_labels(ax, [Label(spot, name, towards=(0, -1), fill=_NAME_TAG)])


def _shortened(name: str) -> str:
    return name[:13] + "…" if len(name) > 14 else name


def ring_cities(ax: Axes, cities: Iterable[int]) -> None:
    """Ring some of the cities that have been drawn on `ax`."""
    if drawn := drawn_on(ax):
        rings = {city: (drawn.areas[city] ** 0.5 + 5) ** 2 for city in cities}
        style.ring(ax, [drawn.points[city] for city in rings], list(rings.values()))


def draw_timeline(ax: Axes, line: PathInstance, stops: list[int], **look: Any) -> Floats:
    """The path alone: position against visiting order. Returns its corners."""
    cities = _drawn_stops(stops, line.n)
    steps = np.minimum(np.arange(len(cities)) * stride_for(line.n), line.n)
    style.line(ax, line.positions[cities], steps, **{"lw": 1.8 if line.n <= 60 else 1.1, **look})
    return np.column_stack([line.positions[cities], steps])


def _timeline(
    ax: Axes, line: PathInstance, stops: list[int], colour: str, title: str, label: str
) -> None:
    x = line.positions
    n = line.n
    ticks = {float(k): str(k) for k in range(0, n + 1, 1 + n // 10)} if n <= MOST_LABELLED else None
    limits = steady_range(ax, "x", x, 0.1)
    if not stops:
        set_axes(ax, limits, (-1, 1), "position", title=title, yticks={})
        style.level(ax, 0, color=style.MUTED, lw=1)
        cities = list(range(0, n, stride_for(n)))
        return draw_cities(ax, line, cities, np.column_stack([x[cities], np.zeros(len(cities))]), 0)
    set_axes(ax, limits, padded([0, n], 0.1), "position", "visiting order", title, yticks=ticks)
    if n <= MOST_LABELLED:
        guides = [[(position, -1), (position, n + 1)] for position in x]
        style.segments(ax, guides, style.PALE, lw=0.8, zorder=0)
    corners = draw_timeline(ax, line, stops, color=colour, label=label)
    cities = _drawn_stops(stops, n)
    # Cities that the tour has not reached yet wait on the top row, where they can be picked.
    waiting = sorted(set(range(n)) - set(stops)) if n <= MOST_LABELLED else []
    corners = np.vstack([corners, np.column_stack([x[waiting], np.full(len(waiting), n)])])
    draw_cities(ax, line, cities + waiting, corners, stops[0], dict.fromkeys(waiting, "white"))
    record_on(ax, line).is_timeline = True


def _map(
    ax: Axes, instance: Instance, stops: list[int], colour: str, title: str, label: str
) -> None:
    n = instance.n
    if isinstance(instance, PlaneInstance):
        points = instance.points
        axes_look: dict[str, Any] = {"xlabel": "x", "ylabel": "y"}
    else:  # distances alone give no map, so the cities stand in a ring
        points = _directions(n + 1)[1:]
        axes_look = {"xticks": {}, "yticks": {}}
    span = float(np.ptp(points, axis=0).max())
    share = 0.15 if n <= MOST_LABELLED else 0.04
    x, y = points.T
    xlim = steady_range(ax, "x", x, share, span)
    ylim = steady_range(ax, "y", y, share, span)
    set_axes(ax, xlim, ylim, title=title, equal=True, **axes_look)
    if len(_drawn_stops(stops, n)) > 1:
        _draw_legs(ax, instance, stops, points, colour, label)
    cities = sorted({*range(0, n, stride_for(n)), *stops[:1]})
    draw_cities(ax, instance, cities, points[cities], stops[0] if stops else 0)


def _draw_legs(
    ax: Axes, instance: Instance, stops: list[int], points: Floats, colour: str, label: str
) -> None:
    """A tour's legs on a map, thicker with the load, with arrows."""
    small = instance.n <= MOST_LABELLED
    path = _drawn_stops(stops, instance.n)
    legs = np.stack([points[path[:-1]], points[path[1:]]], axis=1)
    loads = running_loads(instance.weights[stops[1:]])[:: stride_for(instance.n)]
    widths = 1 + (4.5 if small else 1.5) * loads / (instance.weights.sum() or 1)
    style.segments(ax, legs, colour, lw=widths, label=label)

    with_arrows = legs if small else legs[:: 1 + len(legs) // 12]
    tails, heads = with_arrows.transpose(1, 0, 2)
    ahead = heads - tails
    arrow_at = 0.5
    if small and not isinstance(instance, PlaneInstance):
        arrow_at = 0.68  # in a ring, legs cross at their middles
        lengths = instance.distance(path[:-1], path[1:])
        tag_roads(ax, tails + 0.3 * ahead, map(short_number, lengths))
    sizes = 70 + 35 * widths[: len(legs)] if small else 50
    style.arrowheads(ax, tails + arrow_at * ahead, ahead, colour, sizes)


def tag_roads(ax: Axes, points: Any, texts: Iterable[str]) -> None:
    add_labels(ax, map(partial(Label, fill="white"), map(Spot, points), texts))


def _directions(n: int) -> Floats:
    """Unit vectors for leaves 1 to n - 1, clockwise from the top; the centre's is between two."""
    angles = np.append(0.5, np.arange(n - 1)) * 2 * np.pi / max(n - 1, 1)
    return np.column_stack([np.sin(angles), np.cos(angles)])


def draw_star(
    ax: Axes,
    star: StarInstance,
    start: int,
    title: str = "",
    fills: Mapping[int, str] | None = None,
    texts: Sequence[object] | None = None,
    weighed: bool = True,
) -> Floats:
    """The star, with each road's length on it. Returns where each city stands.

    Roads are to scale beyond a dotted stub, which keeps the short ones clear of the centre.
    """
    small = star.n <= MOST_LABELLED
    leaves = list(range(1, star.n, stride_for(star.n)))
    set_axes(ax, (-1.5, 1.5), (-1.5, 1.5), title=title, xticks={}, yticks={}, equal=True)
    drawn = record_on(ax, star)
    drawn.stub = _STUB
    drawn.scale = (_REACH - _STUB) / _longest_road(ax, star)
    directions = _directions(star.n)
    points = directions * np.append(0, _STUB + drawn.scale * star.radii[1:])[:, None]
    stubs = _STUB * directions[leaves]
    width = 1.3 if small else 0.3
    style.segments(ax, np.stack([0 * stubs, stubs], axis=1), style.MUTED, ls=":", lw=width)
    style.segments(ax, np.stack([stubs, points[leaves]], axis=1), style.MUTED, lw=width)
    if small:
        middles = (points[leaves] - 0.05 * directions[leaves]) / 2
        tag_roads(ax, middles, map(short_number, star.radii[leaves]))
    cities = sorted({0, start, *leaves})
    # A leaf's tag leans away from its road, and from what `draw_visits` writes beyond it.
    beside = np.vstack([directions[:1], directions[1:] @ [(0.34, -0.94), (0.94, 0.34)]])
    draw_cities(ax, star, cities, points[cities], start, fills, texts, weighed, beside[cities])
    return points


def _longest_road(ax: Axes, star: StarInstance) -> float:
    """The radius that reaches the rim. Like an axis, it stays for as long as it will do."""
    state = state_of(ax)
    longest = float(star.radii.max()) or 1
    is_held = state.rim > 0 and frame_of(ax).held
    if not is_held and not 0.5 * state.rim < longest < 0.95 * state.rim:
        state.rim = 1.25 * longest
    return state.rim
