"""Lesson 06: the duration as an area, the account without ε, its failure, the repair, Lemma 11.

The cycle is always 0, 1, …, n - 1, and the figures defined here are in the lemma's scaled units.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.start import balance, sharp_bound, slowdown, speed_floor
from ...drawing import style
from ...drawing.claims import claim
from ...drawing.costs import draw_bars
from ...drawing.picture import Picture
from ...drawing.storyboard import Storyboard
from ...drawing.words import number
from ...model.checks import Floats, real_number, whole_number
from ...model.instances import Instance
from ...model.loads import load_of
from ...model.tours import rotated
from . import drawing
from .drawing import cycle_of, draw_duration, draw_floor, draw_prefix_sums, draw_speed, scaled_lap
from .fuel import two_laps
from .tree_walk import twice_round
from .unscaled import halvings, lap_times, padded_account, road_account

__all__ = [
    "account",
    "duration",
    "failure",
    "halvings",
    "lap_times",
    "lemma_11",
    "padded_account",
    "repair",
    "road_account",
    "twice_round",
    "two_laps",
]
Step = tuple[list[int], Callable[[Axes], str]]  # the tour on the map, and what is drawn beside it
_EPS = {"eps": (0.05, 1, 0.05)}


def _from_lowest(instance: Instance, eps: float) -> list[int]:
    cycle = cycle_of(instance)
    return rotated(cycle, balance(instance, cycle, eps).lowest)


def _beside_the_cycle(instance: Instance, description: str, *steps: Step) -> Storyboard:
    """The map of the cycle, and a panel on which the steps draw."""

    def draw(order: list[int], step: Callable[[Axes], str], left: Axes, right: Axes) -> str:
        drawing.draw_cycle(left, instance, order)
        return step(right)

    description = f"Left: a cycle, with its scaled weights. Right: {description}"
    picture = partial(
        Picture,
        description,
        layout="ab",
        size=(820, 280),
        widths=(1, 1.45),
        margins=(44, 16, 24, 60),
    )
    first_order, _ = steps[0]
    return Storyboard(
        picture, [partial(draw, *step) for step in steps], city=0, start=first_order[0]
    )


def _rounded(value: float) -> str:
    return number(round(value, 2))


def _lap_in_words(instance: Instance, order: list[int], times: Floats) -> str:
    claim(times.sum(), "=", slowdown(instance, order))
    terms = " + ".join(map(_rounded, times))
    return f"From city {order[0]} the lap takes {terms} ≈ {_rounded(times.sum())}."


def _area(instance: Instance, order: list[int], highest: float, ax: Axes) -> str:
    times = draw_duration(ax, *scaled_lap(instance, order), highest)
    lap = _lap_in_words(instance, order, times)
    return f"A leg's time is its length × 1/speed: the area of its rectangle.\n{lap}"


def _claim_at_least(values: Floats, bounds: Floats | float) -> None:
    """Of each value. Scaled units are about 1, so a gap of under 1e-9 is rounding."""
    claim(np.min(values - bounds).round(9), "≥", 0)


def _above_the_line(instance: Instance, order: list[int], ax: Axes) -> str:
    lap = scaled_lap(instance, order)
    _claim_at_least(lap.speeds, instance.n - lap.along[:-1])
    draw_speed(ax, *lap, "The speed, and its lower bound")
    draw_floor(ax, instance.n, 0, "n − z")
    return (
        f"From the lowest point, city {order[0]}, the load never exceeds the distance z, so the "
        "speed is at least n − z. But this lower bound sinks to 0 at the end."
    )


def duration(instance: Instance, first: int, second: int) -> Storyboard:
    """The speed along a lap, and the lap's duration from two starts as the area under 1/speed.

    Args:
        instance: the cities of the cycle 0, 1, …, n - 1. Neither its length nor its weight may be
            0.
        first: the start of steps 1 and 2.
        second: the start of step 3.
    """
    cycle = cycle_of(instance)
    n = instance.n
    total = load_of(instance.weights, cycle)
    starts = [whole_number(city, "the start", most=n - 1) for city in (first, second)]
    tours = [rotated(cycle, start) for start in starts]
    speeds = np.concatenate([scaled_lap(instance, order).speeds for order in tours])
    highest = 1 / speeds[speeds > 0].min()
    city = tours[0][1]

    def speed(ax: Axes) -> str:
        draw_speed(ax, *scaled_lap(instance, tours[0]), "The speed is the weight still to collect")
        claim(speeds[0], "=", n)
        claim(speeds[1] + n * instance.weights[city] / total, "=", n)
        return (
            f"The weights add up to {number(total)}, so each is multiplied by {n}/{number(total)}. "
            f"City {city}'s weight of {number(instance.weights[city])} becomes the "
            f"{_rounded(n * instance.weights[city] / total)} on its tag. "
            f"The speed begins at n = {n}, and drops there by as much."
        )

    description = "the speed, and then 1/speed from two starts. The area is the duration."
    areas = [(order, partial(_area, instance, order, highest)) for order in tours]
    return _beside_the_cycle(instance, description, (tours[0], speed), *areas)


def account(instance: Instance) -> Storyboard:
    """The balance without ε: over one lap, over two, and from its lowest point, with the speed.

    Args:
        instance: the cities of the cycle 0, 1, …, n - 1. Neither its length nor its weight may be
            0.
    """
    cycle = cycle_of(instance)
    order = _from_lowest(instance, 0)
    n = instance.n
    listed = balance(instance, cycle, 0)

    def one_lap(ax: Axes) -> str:
        draw_prefix_sums(ax, listed, cycle, "The balance from city 0", mark_lowest=False)
        claim(listed.a.sum(), "=", 0)
        return (
            "Each bar is one leg's Δ, and the line adds them up. A red mark shows that more weight "
            "has been collected than road travelled. After a whole lap the balance is 0 again."
        )

    def repeated(ax: Axes) -> str:
        draw_prefix_sums(ax, listed, cycle, "Two laps", mark_lowest=True, laps=2)
        low = listed.lowest
        level = listed.prefix[listed.lowest]
        style.line(ax, [low, low + n], [level, level], color=style.INK, ls=":")
        _claim_at_least(listed.prefix, level)
        return (
            f"The second lap repeats the first. The lowest point, {_rounded(level)}, is at city {low}. "
            "For a whole lap from there the balance never drops below the dotted line."
        )

    def cut(ax: Axes) -> str:
        scaled = balance(instance, order, 0)
        draw_prefix_sums(ax, scaled, order, "The balance from the lowest point", mark_lowest=False)
        _claim_at_least(scaled.prefix, 0)
        return f"Start at city {order[0]}. The dotted line has become 0: no prefix sum is negative."

    description = "the balance, its lowest point, and from there the balance and the speed."
    speed = partial(_above_the_line, instance, order)
    steps = (cycle, one_lap), (cycle, repeated), (order, cut), (order, speed)
    return _beside_the_cycle(instance, description, *steps)


def failure(instance: Instance) -> Storyboard:
    """The speed and the time of each leg, from the start that the balance without ε picks.

    Args:
        instance: the cities of the cycle 0, 1, …, n - 1. Neither its length nor its weight may be
            0.
    """
    order = _from_lowest(instance, 0)
    speed = partial(_above_the_line, instance, order)
    area = partial(_area, instance, order, 0)
    description = "the speed sinks with its lower bound, and narrow legs take as long as wide ones."
    return _beside_the_cycle(instance, description, (order, speed), (order, area))


def repair(instance: Instance, eps: float) -> Storyboard:
    """Every leg padded by ε, the balance that results, and the area from its lowest point.

    Args:
        instance: the cities of the cycle 0, 1, …, n - 1. Neither its length nor its weight may be
            0.
        eps: the padding ε, in scaled units.
    """
    cycle = cycle_of(instance)
    old = _from_lowest(instance, 0)
    new = _from_lowest(instance, eps)
    listed = balance(instance, cycle, eps)
    n = instance.n

    def padded(ax: Axes) -> str:
        earned = listed.lengths + eps
        spent = (1 + eps) * listed.weights
        at = np.arange(n) + 0.5
        top = drawing.top_for(ax, "amount", [earned, spent])
        drawing.draw_stops(ax, cycle, (0, top), "amount", "What each leg earns and spends")
        draw_bars(ax, at - 0.19, earned, style.TOUR, 0.36, label="ε")
        draw_bars(ax, at - 0.19, listed.lengths, style.PALE_TOUR, 0.36, label="length")
        draw_bars(ax, at + 0.19, spent, style.LOAD, 0.36, label="(1 + ε) × weight")
        claim(earned.sum(), "=", (1 + eps) * n)
        claim(spent.sum(), "=", (1 + eps) * n)
        return (
            f"Each leg earns ε = {eps:g} on top of its length, and weight costs 1 + ε a unit.\n"
            "Earning and spending each total (1 + ε) n."
        )

    def moved(ax: Axes) -> str:
        draw_prefix_sums(ax, listed, cycle, "The balance from city 0", mark_lowest=True)
        return f"The lowest point is at city {new[0]}. Without ε it is at city {old[0]}."

    def area(ax: Axes) -> str:
        along, speeds = scaled_lap(instance, old)
        paces = 1 / np.maximum(speeds, speeds[speeds > 0].min())  # only an empty leg has speed 0
        times = draw_duration(ax, *scaled_lap(instance, new), paces.max(), labelled=False)
        look = {"ls": ":", "drawstyle": "steps-post", "label": "the start without ε"}
        style.line(ax, along, [*paces, paces[-1]], color=style.INK, **look)
        unrepaired = claim(np.diff(along) @ paces, "=", slowdown(instance, old))
        lap = _lap_in_words(instance, new, times)
        return f"{lap}\nWithout ε it takes {_rounded(unrepaired.left)}."

    description = "the legs padded by ε, the new balance, and the area from its lowest point."
    steps = (cycle, padded), (cycle, moved), (new, area)
    return replace(_beside_the_cycle(instance, description, *steps), sliders=_EPS)


def lemma_11(instance: Instance, eps: float) -> Storyboard:
    """Lemma 11: a bound on each leg's speed, one line under them all, and the area that it gives.

    Args:
        instance: the cities of the cycle 0, 1, …, n - 1. Neither its length nor its weight may be
            0.
        eps: the padding ε, in scaled units; above 0.
    """
    real_number(eps, "eps", positive=True)
    order = _from_lowest(instance, eps)
    n = instance.n
    along, speeds = scaled_lap(instance, order)
    least = (n - along[:-1] + eps * (n - np.arange(n))) / (1 + eps)

    def each_leg(ax: Axes) -> str:
        draw_speed(ax, along, speeds, "Speed from the lowest point")
        _claim_at_least(speeds, least)
        label = "(n − zⱼ + ε (n − j)) / (1 + ε)"
        style.marks(ax, np.column_stack([along[:-1], least]), 26, color=style.INK, label=label)
        return (
            f"With ε = {eps:g} the lowest point is city {order[0]}. After j legs the speed is at least "
            "the black mark:\nthe gap above a mark is the balance there, divided by 1 + ε."
        )

    def one_line(ax: Axes) -> str:
        each_leg(ax)
        draw_floor(ax, n, eps, "(n − z + ε) / (1 + ε)")
        _claim_at_least(least, speed_floor(n, along[:-1], eps))
        claim(eps / (1 + eps), ">", 0)
        return (
            "No mark is below the dotted line, and along a leg the line falls while the speed stays.\n"
            f"It ends at ε / (1 + ε) = {_rounded(eps / (1 + eps))}, which is above 0."
        )

    def area(ax: Axes) -> str:
        times = draw_duration(ax, along, speeds, (1 + eps) / eps, labelled=False)
        fine = n + eps - np.geomspace(eps, n + eps, 80)
        label = "(1 + ε) / (n − z + ε)"
        style.line(ax, fine, 1 / speed_floor(n, fine, eps), color=style.INK, ls=":", label=label)
        _claim_at_least(speeds, speed_floor(n, along[:-1], eps))
        claim(times.sum(), "≤", sharp_bound(n, eps))
        return (
            f"The rectangles stay under the dotted curve. They add up to {_rounded(times.sum())},\n"
            f"and the area under the curve is (1 + ε) ln(1 + n/ε) = {_rounded(sharp_bound(n, eps))}."
        )

    description = "the speed above a falling line, and 1/speed below that line's reciprocal."
    steps = (order, each_leg), (order, one_line), (order, area)
    return replace(_beside_the_cycle(instance, description, *steps), sliders=_EPS)
