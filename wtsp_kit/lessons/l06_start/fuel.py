"""Lesson 06: the fuel puzzle, and its proof by two laps.

Cities lie on a circular road. City v has `cans[v]` litres, and the leg that leaves it uses
`legs[v]` litres.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.start import Balance
from ...drawing import style
from ...drawing.claims import claim
from ...drawing.panels import set_axes
from ...drawing.picture import Picture
from ...drawing.storyboard import Storyboard
from ...drawing.words import number
from ...model.checks import Floats, whole_number
from ...model.tours import rotated
from ...widgets.explorer import Explorer
from .drawing import draw_balance, draw_prefix_sums, draw_stops

MOST_CITIES = 10


@dataclass(frozen=True)
class Track:
    """The litres in each city's can, and those that the leg out of it uses."""

    cans: Floats
    legs: Floats

    def order(self, start: int) -> list[int]:
        return rotated(range(len(self.cans)), start)

    def account(self, start: int) -> Balance:
        """Its prefix sums are what the tank holds on arrival, if it may go below 0."""
        cans = np.roll(self.cans, -start)
        legs = np.roll(self.legs, -start)
        changes = cans - legs
        return Balance(legs, cans, changes, np.append(0, np.cumsum(changes)))

    def angles(self) -> Floats:
        """Of the cities, clockwise from the top, and last of city 0 again."""
        gaps = self.legs + 0.3 * self.legs.mean()  # keeps apart the ends of a very short leg
        return np.pi / 2 - 2 * np.pi * np.append(0, np.cumsum(gaps)) / gaps.sum()


def _track(cans: Sequence[int], legs: Sequence[int]) -> Track:
    if len(cans) != len(legs) or not 2 <= len(cans) <= MOST_CITIES:
        raise ValueError(f"expected one can and one leg for each of 2 to {MOST_CITIES} cities")
    track = Track(
        cans=np.array([whole_number(can, "a can") for can in cans], dtype=float),
        legs=np.array([whole_number(leg, "a leg") for leg in legs], dtype=float),
    )
    if track.cans.sum() != track.legs.sum() or not track.legs.any():
        raise ValueError(
            f"the cans hold {sum(cans)} litres and a lap uses {sum(legs)}; "
            "the puzzle needs these to be equal, and above 0"
        )
    return track


def _on_circle(angles: Floats, radius: float = 1) -> Floats:
    return radius * np.column_stack([np.cos(angles), np.sin(angles)])


def _draw_track(ax: Axes, track: Track, start: int) -> Floats:
    """Returns where the cities are."""
    limits = (-1.45, 1.45)
    title = "Cans (+) and legs (−), in litres"
    set_axes(ax, limits, limits, title=title, xticks={}, yticks={}, equal=True)
    road = _on_circle(np.linspace(0, 2 * np.pi, 120))
    style.line(ax, *road.T, color=style.TOUR, lw=1.6)

    angles = track.angles()
    middles = (angles[:-1] + angles[1:]) / 2
    style.arrowheads(ax, _on_circle(middles), _on_circle(middles - np.pi / 2), style.TOUR)
    uses = [number(-leg) for leg in track.legs]
    style.labels(ax, _on_circle(middles, 0.78), uses, size=9.5, colour=style.TOUR)

    cities = _on_circle(angles[:-1])
    others = np.delete(cities, start, axis=0)
    style.marks(ax, others, 260, facecolors=style.PALE_LOAD, edgecolors=style.LOAD)
    style.marks(
        ax, cities[start], 300, style.SQUARE, facecolors=style.PALE_START, edgecolors=style.START
    )
    style.labels(ax, cities, range(len(cities)))
    cans = [f"+{number(can)}" for can in track.cans]
    no_shifts = [(0, 0)] * len(cans)
    style.tags(ax, _on_circle(angles[:-1], 1.3), cans, no_shifts, style.WEIGHT_TAG)
    return cities


def _picture(description: str) -> Picture:
    return Picture(
        f"Left: a circular road with cans of fuel. Right: {description}",
        layout="ab",
        size=(820, 290),
        widths=(1, 1.6),
        margins=(16, 16, 24, 60),
    )


class FuelTrack(Explorer):
    """A circular road with cans of fuel: click a start, and see how far the car gets.

    Frame k is the start k.

    Args:
        cans: the whole litres at each of 2 to 10 cities.
        legs: the whole litres that the leg out of each city uses. Both lists have the same sum.

    >>> FuelTrack(cans=[1, 3], legs=[2, 2]).caption
    'From city 0 the car runs out of fuel. It leaves city 0 with 1 in the tank, and the next leg needs 2.'
    """

    hint = "Click a city to start there."

    def __init__(self, cans: Sequence[int], legs: Sequence[int]) -> None:
        self.track = _track(cans, legs)
        self.launch(_picture("the fuel in the tank, from the start that you choose."), [], [])

    def draw(self, *axes: Any) -> str:
        track_ax, tank_ax = axes
        n = len(self.track.cans)
        start = self.player("start city", n - 1, shown=False)
        for city, place in enumerate(_draw_track(track_ax, self.track, start)):
            self.screen.spot(track_ax, f"city {city}", f"city {city}: start here", place, step=city)

        order = self.track.order(start)
        account = self.track.account(start)
        top = np.ptp(account.prefix) + self.track.cans.max()
        draw_stops(tank_ax, order, (0, top), "litres", f"The tank, from city {start}")
        corners = [(0.0, 0.0)]
        caption = f"From city {start} the car gets home, and uses its last drop to do so."
        for j, city in enumerate(order):
            filled = account.prefix[j] + self.track.cans[city]
            needed = self.track.legs[city]
            corners.append((j, filled))
            style.labels(tank_ax, (j, filled), [number(filled)], shift=(0, 8))
            if filled < needed:
                claim(filled, "<", needed)
                corners.append((j + filled / needed, 0))
                style.ring(tank_ax, corners[-1], 130, "out of fuel")
                caption = (
                    f"From city {start} the car runs out of fuel. It leaves city {city} with "
                    f"{number(filled)} in the tank, and the next leg needs {number(needed)}."
                )
                break
            corners.append((j + 1, filled - needed))
        style.line(tank_ax, *np.transpose(corners), color=style.TOUR, lw=1.8)
        return caption


def two_laps(cans: Sequence[int], legs: Sequence[int]) -> Storyboard:
    """The fuel puzzle's balance: over one lap, over two, and from its lowest point.

    Args:
        cans: the whole litres at each of 2 to 10 cities.
        legs: the whole litres that the leg out of each city uses. Both lists have the same sum.
    """
    track = _track(cans, legs)
    listed = track.account(0)
    low = listed.lowest
    level = listed.prefix[low]

    def one_lap(left: Axes, right: Axes) -> str:
        _draw_track(left, track, 0)
        draw_balance(right, listed, track.order(0), "The balance from city 0")
        claim(listed.a.sum(), "=", 0)
        return (
            "Each bar is one leg's Δ, and the line adds them up. A red mark is a balance below 0.\n"
            "After a whole lap the balance is 0 again."
        )

    def repeated(left: Axes, right: Axes) -> str:
        _draw_track(left, track, 0)
        draw_prefix_sums(right, listed, track.order(0), "Two laps", mark_lowest=True, laps=2)
        style.line(right, [low, low + len(cans)], [level, level], color=style.INK, ls=":")
        claim(listed.prefix.min(), "≥", level)
        return (
            f"The second lap repeats the first. The lowest point, {number(level)}, is at city {low}.\n"
            "For a whole lap from there the balance never drops below the dotted line."
        )

    def restarted(left: Axes, right: Axes) -> str:
        _draw_track(left, track, low)
        account = track.account(low)
        draw_balance(right, account, track.order(low), f"The balance from city {low}")
        claim(account.prefix.min(), "≥", 0)
        return f"Start at city {low}. The dotted line has become 0, so no balance is negative."

    picture = partial(_picture, "the balance over one lap, over two, and from its lowest point.")
    return Storyboard(picture, [one_lap, repeated, restarted])
