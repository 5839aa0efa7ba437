"""Lesson 06: laps and accounts in the instance's own units, to be checked by hand.

The cycle is always 0, 1, …, n - 1. The full speed is the weight of all cities, so that the speed
equals the weight still to collect.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.start import Balance, balance, slowdown, speed_loss
from ...drawing import style
from ...drawing.claims import claim
from ...drawing.panels import set_axes
from ...drawing.picture import Picture
from ...drawing.storyboard import Storyboard
from ...drawing.tours import plot_tour
from ...drawing.words import number
from ...model.checks import real_number, whole_number
from ...model.instances import Instance
from ...model.loads import total_load
from ...model.tours import rotated, tour_legs
from .drawing import Lap, cycle_of, draw_balance, draw_duration


def _lap(instance: Instance, order: list[int]) -> Lap:
    legs = tour_legs(instance, order)
    paces = speed_loss(instance, total_load(instance.weights), 0)(legs.loads)
    return Lap(along=np.append(0, np.cumsum(legs.lengths)), speeds=1 / paces)


def _account(instance: Instance, order: list[int], eps: float) -> Balance:
    """The scaled account, in units of length."""
    scaled = balance(instance, order, eps)
    legs = tour_legs(instance, order)
    average_leg = legs.lengths.mean()
    return Balance(
        lengths=legs.lengths,
        weights=instance.weights[legs.stops[1:]],
        a=(scaled.a * average_leg).round(9),
        prefix=(scaled.prefix * average_leg).round(9),
    )


def _picture(description: str) -> Picture:
    return Picture(
        f"Left: a cycle, with its weights. Right: {description}",
        layout="ab",
        size=(820, 280),
        widths=(1, 1.45),
        margins=(44, 16, 24, 60),
    )


def _speed_step(instance: Instance, order: list[int], left: Axes, right: Axes) -> str:
    along, speeds = _lap(instance, order)
    plot_tour(instance, order, left, title=f"From city {order[0]}")
    set_axes(
        right,
        xlim=(0, along[-1]),
        ylim=(0, 1.12 * speeds[0]),
        xlabel="distance z",
        ylabel="speed",
        title="The speed is the weight still to collect",
    )
    style.line(right, along, [speeds[0], *speeds], color=style.TOUR, lw=1.8, drawstyle="steps-pre")
    return f"From city {order[0]} the speeds are {', '.join(map(number, speeds))}."


def _area_step(instance: Instance, order: list[int], left: Axes, right: Axes) -> str:
    along, speeds = _lap(instance, order)
    plot_tour(instance, order, left, title=f"From city {order[0]}")
    times = draw_duration(right, along, speeds)
    at_full_speed = along[-1] / speeds[0]
    factor = claim(times.sum() / at_full_speed, "=", slowdown(instance, order)).left
    terms = " + ".join(map(number, times.round(2)))
    return (
        f"From city {order[0]} the legs take {terms}, in all {number(round(times.sum(), 2))}.\n"
        f"At full speed the lap takes {number(at_full_speed)}, "
        f"so the slowdown is {number(round(factor, 2))}."
    )


def _lowest_step(instance: Instance, eps: float, left: Axes, right: Axes) -> str:
    cycle = cycle_of(instance)
    listed = _account(instance, cycle, eps)
    plot_tour(instance, cycle, left, title="From city 0")
    draw_balance(right, listed, cycle, "The balance from city 0", mark_lowest=True)
    claim(round(listed.a.sum() / listed.lengths.sum(), 6), "=", 0)
    earned = listed.lengths.sum() * (1 + eps)
    total = total_load(instance.weights)
    return (
        f"A lap earns {number(earned)} and the cities weigh {number(total)}, so the price of weight "
        f"is {number(earned / total)}.\nThe lowest point is at city {listed.lowest}."
    )


def _from_lowest(instance: Instance, eps: float) -> list[int]:
    cycle = cycle_of(instance)
    return rotated(cycle, _account(instance, cycle, eps).lowest)


def lap_times(instance: Instance, start: int) -> Storyboard:
    """The speed along a lap, and the lap's duration as an area, in the instance's own units.

    Args:
        instance: the cities of the cycle 0, 1, …, n - 1. Neither its length nor its weight may be
            0. The full speed is its weight.
        start: the city where the lap begins.
    """
    last = instance.n - 1
    order = rotated(cycle_of(instance), whole_number(start, "the start", most=last))
    return Storyboard(
        partial(_picture, "the speed, and then 1/speed. The area under that is the duration."),
        [partial(_speed_step, instance, order), partial(_area_step, instance, order)],
        city=0,
        sliders={"start": (0, last, 1)},
        start=start,
    )


def road_account(instance: Instance) -> Storyboard:
    """The account of road against weight, and from its lowest point the speed and the duration.

    Args:
        instance: the cities of the cycle 0, 1, …, n - 1. Neither its length nor its weight may be
            0. The full speed is its weight.
    """
    order = _from_lowest(instance, 0)

    def above_the_line(left: Axes, right: Axes) -> str:
        said = _speed_step(instance, order, left, right)
        along, speeds = _lap(instance, order)
        label = "full speed × share of the road left"
        style.line(right, [0, along[-1]], [speeds[0], 0], color=style.INK, ls=":", label=label)
        lead = speeds / speeds[0] - (1 - along[:-1] / along[-1])
        claim(lead.min().round(7), "≥", 0)
        return f"{said}\nThe speed never drops below the dotted line."

    steps: list[Callable[..., str]] = [
        partial(_lowest_step, instance, 0),
        above_the_line,
        partial(_area_step, instance, order),
    ]
    description = "the balance, and from its lowest point the speed and the duration."
    return Storyboard(partial(_picture, description), steps, city=0)


def padded_account(instance: Instance, eps: float) -> Storyboard:
    """The account with padded legs, and the duration from its lowest point.

    Args:
        instance: the cities of the cycle 0, 1, …, n - 1. Neither its length nor its weight may be
            0. The full speed is its weight.
        eps: the padding of each leg, as a multiple of the average leg.
    """
    real_number(eps, "eps")
    steps = [
        partial(_lowest_step, instance, eps),
        partial(_area_step, instance, _from_lowest(instance, eps)),
    ]
    picture = partial(_picture, "the padded balance, and the duration from its lowest point.")
    return Storyboard(picture, steps, city=0, sliders={"eps": (0, 2, 0.05)})


def halvings(instance: Instance) -> Storyboard:
    """With a padding of one average leg: the speed keeps up, and each halving takes little time.

    Args:
        instance: the cities of the cycle 0, 1, …, n - 1. Neither its length nor its weight may be
            0. The full speed is its weight.
    """
    order = _from_lowest(instance, eps=1)
    along, speeds = _lap(instance, order)
    padded_along = along + np.linspace(0, along[-1], len(along))
    padded_lap = padded_along[-1]
    road_left = padded_lap - padded_along[:-1]  # when each leg begins
    groups = np.floor(np.log2(padded_lap / road_left) + 1e-9).astype(int)

    def above_the_line(left: Axes, right: Axes) -> str:
        plot_tour(instance, order, left, title=f"From city {order[0]}")
        set_axes(right, (padded_lap, 0), (0, 1.15 * speeds[0]), "padded road left", "speed")
        edges = padded_lap - padded_along
        levels = [speeds[0], *speeds]
        style.line(right, edges, levels, color=style.TOUR, lw=1.8, drawstyle="steps-pre")
        label = "full speed × share of the padded road left"
        style.line(right, [padded_lap, 0], [speeds[0], 0], color=style.INK, ls=":", label=label)
        beginnings = np.column_stack([road_left, speeds])
        style.marks(right, beginnings, 30, facecolors=style.TOUR, edgecolors="none")
        claim((speeds / speeds[0] - road_left / padded_lap).min().round(7), "≥", 0)
        return (
            f"From city {order[0]} the speeds are {', '.join(map(number, speeds))}.\n"
            "Each leg begins at a dot, and no dot is below the dotted line."
        )

    def in_groups(left: Axes, right: Axes) -> str:
        above_the_line(left, right)
        for group in range(groups.max() + 1):
            most = padded_lap / 2**group
            if group % 2 == 0:
                style.shade(right, most / 2, most)
            style.labels(right, (0.75 * most, 1.08 * speeds[0]), [group + 1], colour=style.GREY)
        times = np.bincount(groups, np.diff(along) / speeds)
        limit = claim(times.max(), "≤", 4 * along[-1] / speeds[0]).right
        return (
            "The bands are the groups, and a leg belongs to the band of its dot. The groups take "
            f"{', '.join(map(number, times.round(2)))} seconds.\n"
            f"None can exceed four laps at full speed, which take {number(limit)} seconds."
        )

    description = "the speed against the padded road that is left, cut where that road halves."
    return Storyboard(partial(_picture, description), [above_the_line, in_groups], city=0)
