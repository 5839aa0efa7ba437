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
from ...model.tours import tour_legs

_BAND = 0.2  # the depth of the row of trips, as a share of the load axis


class Crossing(NamedTuple):
    """Where the load first passes λ/2: at the stop `place`, from the load x, by the weight s."""

    place: int
    x: int
    s: int


def crossing(star: PartitionStar, order: list[int]) -> Crossing | None:
    """None if the load never passes λ/2. The sums are of whole numbers, and so exact."""
    load = 0
    weights = star.weights
    for place, city in enumerate(order[1:], 1):
        if 2 * (load + weights[city]) > sum(star.numbers):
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
    """The load along the tour against λ/2, above the row of trips; blue where they are `paid`.

    Returns the distance travelled at each stop.
    """
    legs = tour_legs(star.instance, order)
    half = sum(star.numbers) / 2
    along = legs.travelled
    total = legs.travelled[-1]
    right = steady_top(ax, "x", total)
    top = steady_top(ax, "y", 1.2 * sum(star.radii))
    low = -_BAND * top
    ticks = {0.0: "0", top: short_number(top)}
    set_axes(ax, (0, right), (low, top), xlabel="distance travelled", ylabel="load", yticks=ticks)
    trips = 2 * np.array(star.radii, dtype=float)[legs.stops]
    trips[[0, -1]] /= 2  # the start's road is driven once at each end
    draw_blocks(ax, low / 2, trips, legs.stops, "none", height=-low, colour=style.MUTED)
    if paid and (cross := crossing(star, order)):
        style.boxes(ax, [(along[cross.place], total, low, top)], style.PALE_TOUR)
    style.line(ax, along, [0, *legs.loads], color=style.LOAD, lw=2, drawstyle="steps-pre")
    style.named_level(ax, half, f"λ/2 = {number(half)}")
    style.labels(ax, (right, half), ["below: f = 0"], size=8, shift=(0, -7), align=1)
    return along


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
