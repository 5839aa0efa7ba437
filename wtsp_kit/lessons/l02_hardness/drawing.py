"""Theorem 1: the star built from the numbers, its f, the load along a tour, and the verdict."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.partition import PartitionStar
from ...drawing import style
from ...drawing.claims import claim
from ...drawing.panels import set_axes, steady_top
from ...drawing.rows import draw_blocks
from ...drawing.tours import draw_star, draw_visits, ring_cities
from ...drawing.words import number, short_number
from ...model.checks import Floats
from ...model.instances import StarInstance
from ...model.tours import tour_legs

# The row of trips lies under the load axis. Its edges, as shares of that axis's top:
_ROW_TOP = -0.2
_ROW_BOTTOM = -0.46


class Crossing(NamedTuple):
    """Where the load first passes f's jump: at the stop `place`, from the load x, by the weight s."""

    place: int
    x: int
    s: int


def crossing(star: PartitionStar, order: list[int]) -> Crossing | None:
    """None if the load never passes λ/2. The sums are of whole numbers, and so exact."""
    return crossing_above(star.weights, order, sum(star.numbers) // 2)


def crossing_above(weights: list[int], order: list[int], mark: int) -> Crossing | None:
    """Where the load first passes `mark`; None if it never does."""
    load = 0
    for place, city in enumerate(order[1:], 1):
        if load + weights[city] > mark:
            return Crossing(place, load, weights[city])
        load += weights[city]
    return None


def verdict(star: PartitionStar, order: list[int]) -> str:
    """What the verifier makes of a tour, in words."""
    found = star.verify(order)
    excess = star.cost(order) - star.threshold  # exact, where two floats might look equal
    claim(excess, "≤" if found else ">", 0)
    if found.partition:
        claim(sum(found.partition[0]), "=", sum(found.partition[1]))
        first, second = (" + ".join(map(str, half)) for half in found.partition)
        return f"The verifier accepts, and reads off the partition {first} = {second}."
    if not found:
        return f"The verifier refuses: {found.reason}."
    if star.has_partition():
        return "The verifier accepts, though this tour shows no partition. The numbers do have one."
    return "Fooled! The tour is within the threshold, but these numbers have no partition."


def draw_gadget(
    ax: Axes,
    star: PartitionStar,
    order: list[int],
    group: Collection[int] = (),
    ringed: Collection[int] = (),
) -> None:
    """The leaves of `group` are dark, and the extra leaf is white."""
    fills = dict.fromkeys(group, style.LOAD) | {len(star.numbers) + 1: "white"}
    points = draw_star(ax, star.instance, order[0] if order else 0, title="", fills=fills)
    draw_visits(ax, star.instance, points, order, style.TOUR)
    ring_cities(ax, ringed)


def draw_f(ax: Axes, star: PartitionStar) -> None:
    """f jumps at λ/2 and at K, and at each still has the lower value."""
    half = sum(star.numbers) / 2
    k = star.threshold
    end = steady_top(ax, "x", 1.25 * k)
    set_axes(ax, (0, end), (-0.1, 1.4), xlabel="load ℓ", ylabel="f(ℓ)", yticks={0: "0", 1: "1"})
    style.line(ax, [0, half, np.nan, half, k], [0, 0, np.nan, 1, 1], color=style.LOAD, lw=2)
    fills = [style.LOAD, style.LOAD, "white"]
    style.marks(ax, [(half, 0), (k, 1), (half, 1)], 45, facecolors=fills, edgecolors=style.LOAD)
    style.shade(ax, k, end)
    style.labels(ax, ((k + end) / 2, 0.7), "∞", size=12)
    style.labels(ax, [(half, 0), (k, 1)], ["λ/2", "K"], size=9, shift=(0, 11))


def draw_load(ax: Axes, star: PartitionStar, order: list[int], paid: bool = True) -> Floats:
    """The load along the tour against λ/2, above the row of trips; with the cost if it is `paid`.

    Returns the distance travelled at each stop.
    """
    along = draw_trips(ax, star.instance, order, sum(star.numbers) / 2, with_f=paid)
    if paid:
        draw_paid_area(ax, along, crossing(star, order))
    return along


def draw_trips(
    ax: Axes, star: StarInstance, order: list[int], half: float, with_f: bool = True
) -> Floats:
    """The load along a tour, and under it a box for each trip, which bears the leaf's weight.

    `with_f` gives the row of boxes a scale of f, from 0 to 1. Returns the distance at each stop.
    """
    legs = tour_legs(star, order)
    right = steady_top(ax, "x", legs.travelled[-1])
    top = steady_top(ax, "y", 1.1 * star.weights[1:].sum())
    low = _ROW_BOTTOM * top
    high = _ROW_TOP * top
    row_ticks = {low: "f = 0", high: "f = 1"} if with_f else {(low + high) / 2: "trips"}
    ticks = row_ticks | {0.0: "0", top / 2: "load", top: short_number(top)}
    set_axes(ax, (0, right), (low, top), xlabel="distance travelled", yticks=ticks)
    trips = 2 * star.radii[legs.stops]
    trips[[0, -1]] /= 2  # the start's road is driven once at each end
    sizes = map(short_number, star.weights[legs.stops])
    draw_blocks(ax, (low + high) / 2, trips, sizes, "none", height=high - low, colour=style.MUTED)
    style.level(ax, 0, color=style.PALE, lw=0.8, zorder=0)
    style.line(ax, legs.travelled, [0, *legs.loads], color=style.LOAD, lw=2, drawstyle="steps-pre")
    style.named_level(ax, half, f"λ/2 = {number(half)}")
    return legs.travelled


def draw_paid_area(ax: Axes, along: Floats, cross: Crossing | None) -> None:
    """On the row of trips, f(load) and the area under it: 0 up to the crossing leaf, and then 1."""
    top = ax.get_ylim()[1]
    low = _ROW_BOTTOM * top
    high = _ROW_TOP * top
    end = along[-1]
    begin = along[cross.place] if cross else end
    style.boxes(ax, [(begin, end, low, high)], style.PALE_TOUR)
    levels = [[(0, low), (begin, low)], [(begin, high), (end, high)]]
    style.segments(ax, levels, style.TOUR, lw=2, zorder=3, clip_on=False)


def name_stretch(ax: Axes, begin: float, end: float, text: str) -> None:
    """Just above the row of trips, the length of a stretch that is paid for."""
    high = _ROW_TOP * ax.get_ylim()[1]
    look = {"lw": 0, "marker": "|", "ms": 9, "mew": 1.4, "zorder": 4}
    style.line(ax, (begin, end), (high, high), color=style.TOUR, **look)
    style.labels(ax, ((begin + end) / 2, high), [text], size=9, colour=style.TOUR, shift=(0, 9))


def draw_crossing(ax: Axes, along: Floats, cross: Crossing) -> None:
    """ℓ and s, as two heights at the point where the crossing leaf is collected."""
    at = along[cross.place]
    x = cross.x
    s = cross.s
    style.segments(ax, [[(at, 0), (at, x)]], style.INK, lw=1.2, zorder=3)
    style.segments(ax, [[(at, x), (at, x + s)]], style.MARKED, lw=3.2, zorder=3)
    least = 0.07 * ax.get_ylim()[1]
    style.labels(ax, (at, max(x / 2, least)), [f"ℓ = {x}"], shift=(5, 0), align=0)
    style.labels(
        ax,
        (at, max(x + s, 2 * least)),
        [f"s = {s}"],
        size=9,
        colour=style.MARKED,
        shift=(0, 7),
        align=0.2,
    )
