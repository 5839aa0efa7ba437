"""The things in a picture that can be touched, and what touching them does."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..drawing.scene import Drawn, Scene, panel_of
from ..drawing.words import number
from ..model.checks import Floats
from ..model.instances import Instance, PathInstance, PlaneInstance, StarInstance
from .controls import tidy

ALONG_THE_LINE = [(1, 0)]
ACROSS_THE_PLANE = [(1, 0), (0, 1)]


@dataclass(frozen=True)
class Track:
    """How a handle moves: one unit more of place[k] shifts it by directions[k], in data units.

    A place is a position on a line, the length of a star's road, or a point in the plane.
    """

    place: list[float]
    directions: list[Any]
    step: float  # a place snaps to multiples of this
    least: float | None = None

    def read(self, value: Any) -> Any:
        """A place as the browser sent it: a number on a line or a road, else a pair."""
        place = [tidy(x) for x in np.ravel(value)[: len(self.place)]]
        if self.least is not None:
            place = [max(x, self.least) for x in place]
        return place[0] if len(place) == 1 else tuple(place)


@dataclass(frozen=True)
class Handle:
    """A circle of `radius` pixels or a `box` in data units, around the data point `at`."""

    ax: Axes
    label: str
    at: Any
    radius: float = 12
    box: tuple[float, float] | None = None
    track: Track | None = None
    drag: Callable[[Any], object] | None = None
    click: Callable[[], object] | None = None
    add: Callable[[Any], object] | None = None
    keys: Mapping[str, Callable[[], object]] = field(default_factory=dict)
    step: int | None = None  # the player's frame that a click shows
    hover: bool = False  # whether pointing previews that frame
    is_spot: bool = False  # spots share one stop of the Tab key

    def act(self, kind: str, value: Any) -> None:
        """Carry out a gesture of this kind, if the handle takes it."""
        if kind == "click" and self.click:
            self.click()
        elif kind == "key" and value in self.keys:
            self.keys[value]()
        elif kind == "drag" and self.drag and self.track:
            self.drag(self.track.read(value))
        elif kind == "add" and self.add and self.track:
            self.add(self.track.read(value))

    def scene(self, key: str) -> Scene:
        """The handle as the browser needs it: plain data, in pixels."""
        panel = panel_of(self.ax)

        def in_pixels(vector: Any) -> list[float]:
            return [float(vector[0]) * panel.unit[0], float(vector[1]) * panel.unit[1]]

        right, down = in_pixels(self.at)
        scene: Scene = {
            "key": key,
            "label": self.label,
            "at": [panel.origin[0] + right, panel.origin[1] + down],
            "keys": list(self.keys),
            "step": self.step,
        }
        if self.box:
            scene["box"] = [abs(side) for side in in_pixels(self.box)]
        else:
            scene["radius"] = self.radius
        if self.track:
            scene["track"] = vars(self.track) | {
                "directions": [in_pixels(direction) for direction in self.track.directions],
                "within": panel.corners,
            }
        abilities = {
            "drag": self.drag,
            "click": self.click,
            "add": self.add,
            "hover": self.hover,
            "spot": self.is_spot,
        }
        return scene | {name: True for name, ability in abilities.items() if ability}


def tidy_step(places: Floats) -> float:
    """A round step of about a twentieth of the places' span."""
    span = float(np.ptp(places, axis=0).max()) or 10
    if 25 < span <= 60:  # fives would leave too few places
        return 1.0
    power = 10.0 ** math.floor(math.log10(span / 25))
    return next(step * power for step in (1, 5, 10) if step * power >= span / 25)


def track_of(drawn: Drawn, city: int) -> Track | None:
    """How `city` can be moved; None for a star's centre, and where there are only distances."""
    instance = drawn.instance
    if isinstance(instance, PlaneInstance):
        return Track(instance.points[city].tolist(), ACROSS_THE_PLANE, tidy_step(instance.points))
    if isinstance(instance, PathInstance):
        position = float(instance.positions[city])
        return Track([position], ALONG_THE_LINE, tidy_step(instance.positions))
    point = drawn.points[city]
    if isinstance(instance, StarInstance) and city and any(point):
        outward = drawn.scale * point / math.hypot(*point)
        return Track([float(instance.radii[city])], [outward], tidy_step(instance.radii), least=0)
    return None


def city_label(drawn: Drawn, city: int) -> str:
    """What a screen reader says of `city`."""
    instance = drawn.instance
    name = f" ({instance.names[city]})" if instance.names and instance.names[city] else ""
    holds = drawn.holds.get(city, f"weight {number(instance.weights[city])}")
    return f"city {city}{name}, {holds}{_where(instance, city)}"


def _where(instance: Instance, city: int) -> str:
    if isinstance(instance, StarInstance):
        return f", on a road of length {number(instance.radii[city])}" if city else ", the centre"
    if isinstance(instance, PathInstance | PlaneInstance):
        return ", at " + ", ".join(map(number, np.ravel(instance.places[city])))
    return ""


def moved(instance: Any, city: int, place: Any) -> Any:
    """`instance` with `city` at another point, position or radius."""
    places = np.array(instance.places)
    places[city] = place
    return instance.replace(**{instance.geometry: places})
