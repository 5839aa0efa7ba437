"""Levels of load, at which the proofs compare two tours. Every tour here starts at city 0."""

import math
from collections.abc import Collection

from matplotlib.axes import Axes

from ..algorithms.exact import solve_exact
from ..model.checks import Floats, real_number
from ..model.costs import Step
from ..model.instances import Instance
from ..model.loads import load_of, subset_loads
from . import style
from .storyboard import assume
from .words import number

_ROUNDING = 1e-12


def load_before(instance: Instance, last_cities: Collection[int]) -> float:
    """The load when all that is left to collect is `last_cities`."""
    others = [city for city in range(1, instance.n) if city not in last_cities]
    return load_of(instance.weights, others)


def full_load(instance: Instance) -> float:
    """W, the load on the way home."""
    return load_before(instance, ())


def reaches(instance: Instance, last_cities: Collection[int], level: float) -> bool:
    """Whether a tour that ends with `last_cities` first carries `level` at one of them.

    The proofs write this as w(last_cities) > W − level, but in floats that difference can fall on
    the wrong side.
    """
    return load_before(instance, last_cities) < level


def settled_level(instance: Instance, level: float) -> float:
    """`level` as a figure should use it. Refuses one that no load reaches.

    A reader who types 0.8 means the load of 0.1 and 0.7, which in floats is a little less. So a
    level that misses a load only by rounding is lowered to that load.
    """
    level = real_number(level, "level", positive=True)
    loads = subset_loads(instance.weights[1:])
    level = float(loads[loads >= level * (1 - _ROUNDING)].min(initial=level))
    total = full_load(instance)
    assume(
        level <= total,
        f"No load reaches the level {number(level)}: all the weight to carry is {number(total)}. "
        "Lower the level, or raise a weight.",
    )
    return level


def weight_behind(instance: Instance, level: float) -> float:
    """W − level, which the end of a tour must outweigh. It is for showing: decide by `reaches`."""
    return full_load(instance) - settled_level(instance, level)


def level_slider(instance: Instance) -> dict[str, tuple[float, float, float]]:
    """For `Storyboard.sliders`: whole levels, or tenths if a weight has a fraction."""
    step = 0.1 if (instance.weights[1:] % 1).any() else 1.0
    return {"level": (step, max(step, full_load(instance)), step)}


def narrowest_tour(instance: Instance, level: float) -> list[int]:
    """The tour with the least H(level): it is optimal for an f that jumps there."""
    return solve_exact(instance, Step([math.nextafter(level, 0)], [0, 1])).order


def draw_widths(ax: Axes, levels: Floats, *curves: tuple[str, Floats, str, str]) -> None:
    """Each (name, lengths, colour, dashes) against the level. They fall, so names go top right."""
    corner = (ax.get_xlim()[1], ax.get_ylim()[1])
    for row, (name, lengths, colour, dashes) in enumerate(curves):
        style.line(ax, levels, lengths, color=colour, ls=dashes, lw=1.7, drawstyle="steps-pre")
        style.labels(ax, corner, [name], size=9, colour=colour, shift=(0, -5 - 11 * row), align=1)
