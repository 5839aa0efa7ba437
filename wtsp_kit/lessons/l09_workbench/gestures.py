"""What can be done to the cities in the workbench's picture. A refusal shows under the picture."""

import math
from functools import partial
from typing import Any

from matplotlib.axes import Axes

from ...drawing.scene import record_on
from ...drawing.tours import MOST_LABELLED
from ...model.instances import MatrixInstance, PathInstance, StarInstance
from ...widgets.controls import tidy
from ...widgets.handles import tidy_step
from ...widgets.screen import Screen
from .state import State
from .store import StateStore


def offer_gestures(store: StateStore, screen: Screen, ax: Axes) -> str:
    """Make the cities that are drawn on `ax` touchable. Returns a hint that says how."""
    instance = store.state.case.instance
    if instance.n > MOST_LABELLED:
        return f"Over {MOST_LABELLED} cities are edited under “City and tour”."
    # 1 for the usual small weights, and a power of ten to suit much larger or smaller ones.
    power = math.floor(math.log10(instance.weights.max() or 1))
    unit = 10.0 ** (power - 1 if power > 0 else max(power, -300))

    def move(city: int, place: Any) -> None:
        store.change(State.moved, city, place, gesture=("drag", city))
        if not screen.dragging:
            store.gesture = None

    def reweigh(by: float, city: int) -> None:
        store.change(State.reweighed, city, max(tidy(instance.weights[city] + by), 0))

    def add(point: Any) -> None:
        place = point[0] if isinstance(instance, PathInstance) else point
        if isinstance(instance, StarInstance):
            step = tidy_step(instance.radii)
            radius = record_on(ax, instance).radius_at(point)
            place = tidy(step * max(round(radius / step), 1))
        store.change(State.added, place, unit)

    keys = {"+": partial(reweigh, unit), "-": partial(reweigh, -unit)}
    keys["Delete"] = partial(store.change, State.removed)
    if store.state.is_building:
        visit = partial(store.change, State.visiting)
        screen.cities(ax, move, visit, "go there next, or take it back", keys=keys)
        return "Left map: click the cities in the order of your tour, the start first."
    screen.cities(ax, move, partial(store.change, State.selecting), "select it", keys=keys)
    if isinstance(instance, MatrixInstance):
        return "Left map: click a city."
    screen.ground(ax, add, "empty ground: add a city")
    return "Left map: drag or click a city, or click the ground to add one."
