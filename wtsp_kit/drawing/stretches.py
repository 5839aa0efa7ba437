"""A star beside its trips, as the proofs about its final stretches draw it."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

from matplotlib.axes import Axes

from ..algorithms.star import Bucket, star_buckets
from ..model.checks import Floats, Order
from ..model.instances import StarInstance, require
from ..model.loads import load_of
from . import style
from .picture import WIDTH, Picture
from .rows import draw_blocks, draw_tray, row_axes
from .storyboard import Storyboard, assume
from .tours import draw_star
from .words import indexed, number

MOST_CITIES = 12  # of a star in a proof's figure
_MOST_ROUNDS = 10
_STAR_SIDE = 270  # of the square that the star fills


def trips_length(star: StarInstance, leaves: Iterable[int]) -> float:
    """len(S): the total length of the trips to `leaves`."""
    return 2 * float(star.radii[list(leaves)].sum())


def rounds_of(star: StarInstance, user: str) -> list[Bucket]:
    """The star algorithm's rounds, if Lemma 4's proof applies to them and they fit a picture."""
    require(star, StarInstance, user, MOST_CITIES)
    assume(star.n > 1 and star.radii[1:].all(), "The proof needs every radius to be above 0.")
    buckets = star_buckets(star)
    count = len(buckets)
    assume(count <= _MOST_ROUNDS, f"This star takes {count} rounds, too many to draw.")
    return buckets


def beside_a_star(
    star: StarInstance,
    description: str,
    steps: Sequence[Callable[..., str]],
    heights: Sequence[float] = (1,),
    fills: Sequence[Mapping[int, str]] = ({},),
    **controls: Any,
) -> Storyboard:
    """The star, and to its right a column of panels with these `heights`, on which the steps draw.

    Each step colours the leaves by its own `fills`, or else by the last. The other keywords go to
    the `Storyboard`.
    """

    def make_picture() -> Picture:
        picture = Picture(
            description,
            layout=";".join(f"a{name}" for name in "bc"[: len(heights)]),
            size=(WIDTH, _STAR_SIDE),
            widths=(_STAR_SIDE, WIDTH - _STAR_SIDE - 90),
            heights=heights,
            margins=(0, 14, 12, 38),
            gaps=(76, 4),
        )
        picture.axes[0].set_position((0, 0, _STAR_SIDE / WIDTH, 1))
        return picture

    def draw(k: int, star_ax: Axes, *axes: Axes) -> str:
        draw_star(star_ax, star, 0, fills=fills[min(k, len(fills) - 1)])
        return steps[k](*axes)

    return Storyboard(make_picture, [partial(draw, k) for k in range(len(steps))], **controls)


def draw_set(
    ax: Axes,
    star: StarInstance,
    leaves: Sequence[int],
    left: float,
    y: float,
    height: float,
    filled: Collection[int] = (),
    rival: bool = False,
) -> Floats:
    """The trips to `leaves`, end to end from `left`. Returns the blocks' edges."""
    colour = style.OPTIMAL if rival else style.TOUR
    pale = style.PALE_OPTIMAL if rival else style.PALE_TOUR
    fills = [pale if leaf in filled else "white" for leaf in leaves]
    return draw_blocks(
        ax, y, 2 * star.radii[list(leaves)], leaves, fills, left=left, height=height, colour=colour
    )


def draw_strip(
    ax: Axes,
    star: StarInstance,
    order: Order,
    y: float,
    height: float,
    filled: Collection[int] = (),
    rival: bool = False,
) -> None:
    """A whole tour from distance 0. A start at a leaf adds its road, in green, at both ends."""
    start, *leaves = (int(city) for city in order)
    road = float(star.radii[start])
    end = draw_set(ax, star, leaves, left=road, y=y, height=height, filled=filled, rival=rival)[-1]
    if not road:
        return
    for left in (0, end):
        draw_blocks(
            ax, y, [road], [start], style.PALE_START, left=left, height=height, colour=style.START
        )


def draw_rounds(ax: Axes, star: StarInstance, buckets: list[Bucket], shown: int) -> None:
    """A row for each round. The first `shown` hold their budget's tray and the set that it buys."""
    names = [f"{indexed('B', i)} = {number(done.budget)}" for i, done in enumerate(buckets, 1)]
    row_axes(ax, names, 1.15 * buckets[-1].budget, "length of the trips")
    for i, done in enumerate(buckets[:shown]):
        draw_tray(ax, left=0, budget=done.budget, y=-i, height=0.6)
        draw_set(ax, star, done.chosen, left=0, y=-i, height=0.6, filled=done.new)
        weight = f"w({indexed('J', i + 1)}) = {number(load_of(star.weights, done.chosen))}"
        style.labels(ax, (done.budget, -i), [weight], size=9, shift=(6, 0), align=0)
