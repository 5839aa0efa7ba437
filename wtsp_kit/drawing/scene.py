"""Where a picture's cities stand, so that a browser can move them and drive a cart among them."""

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from ..model.checks import Floats, Order
from ..model.costs import CostFunction
from ..model.instances import Instance, PathInstance, StarInstance
from ..model.loads import evaluate
from ..model.tours import leg_cost, tour_legs
from . import style
from .panels import frame_of

Scene = dict[str, Any]


@dataclass
class Drawn:
    """The cities of `instance` on one panel: for each, its point and its marker's area."""

    instance: Instance
    points: dict[int, Floats] = field(default_factory=dict)
    areas: dict[int, float] = field(default_factory=dict)
    holds: dict[int, str] = field(default_factory=dict)  # read out in place of a city's weight
    is_timeline: bool = False
    stub: float = 0  # a star's leaf stands stub + scale × radius from the centre
    scale: float = 1

    def radius_at(self, point: Any) -> float:
        return max(0.0, (math.hypot(*point) - self.stub) / self.scale)


def drawn_on(ax: Axes) -> Drawn | None:
    return frame_of(ax).drawn


def record_on(ax: Axes, instance: Instance) -> Drawn:
    """The record of the cities on `ax`, begun for `instance` if there is none."""
    frame = frame_of(ax)
    if frame.drawn is None:
        frame.drawn = Drawn(instance)
    return frame.drawn


class Panel(NamedTuple):
    """A panel with linear axes, in page pixels from the picture's top left corner."""

    unit: list[float]
    origin: list[float]
    corners: list[list[float]]


def panel_of(ax: Axes) -> Panel:
    """For a finished frame. Asking matplotlib for each point would cost a sixth of the frame."""
    frame = frame_of(ax)
    if frame.panel is None:
        figure = ax.get_figure()
        assert figure is not None
        to_page = np.array([100, -100]) / figure.dpi  # the page's y runs downwards
        top_left = (0, figure.bbox.height)
        matrix = ax.transData.get_affine().get_matrix()
        frame.panel = Panel(
            unit=(to_page * matrix.diagonal()[:2]).tolist(),
            origin=(to_page * (matrix[:2, 2] - top_left)).tolist(),
            corners=np.sort(to_page * (ax.bbox.get_points() - top_left), axis=0).tolist(),
        )
    return frame.panel


def pixels(ax: Axes, points: Any) -> Floats:
    panel = panel_of(ax)
    return np.reshape(points, (-1, 2)) * panel.unit + panel.origin


@dataclass(frozen=True)
class Cart:
    """One tour in a race: it drives on `map_ax`, and fills the area under f(load) on `area_ax`."""

    label: str
    instance: Instance
    order: Order
    map_ax: Axes
    area_ax: Axes | None = None
    colour: str = style.TOUR

    def scene(self, f: CostFunction) -> Scene:
        """The drive as straight stretches. Cost is duration; None stands for an endless one."""
        legs = tour_legs(self.instance, self.order)
        rates = evaluate(f, legs.loads)
        stretches = []
        travelled = 0.0
        for k, (load, rate) in enumerate(zip(legs.loads, rates, strict=True)):
            for start, end, length in self._stretches(k, *legs.stops[k : k + 2]):
                time = leg_cost(float(rate), length)
                stretch = {
                    "road": pixels(self.map_ax, [start, end]).round(1).tolist(),
                    "length": length,
                    "load": float(load),
                    "time": time if math.isfinite(time) else None,
                }
                if self.area_ax is not None:
                    top_right = (self.area_ax.get_xlim()[1], self.area_ax.get_ylim()[1])
                    corners = np.minimum([(travelled, 0), (travelled + length, rate)], top_right)
                    stretch["area"] = pixels(self.area_ax, corners).tolist()
                stretches.append(stretch)
                travelled += length
        return {"label": self.label, "colour": self.colour, "stretches": stretches}

    def _stretches(self, k: int, here: int, there: int) -> list[tuple[Any, Any, float]]:
        """Leg k as drawn: the two ends and the true length of each straight piece."""
        instance = self.instance
        drawn = record_on(self.map_ax, instance)
        length = float(instance.distance(here, there))
        if isinstance(instance, PathInstance) and drawn.is_timeline:
            return [((instance.positions[here], k), (instance.positions[there], k + 1), length)]
        if isinstance(instance, StarInstance) and here != there:
            return [
                (drawn.points[here], drawn.points[0], float(instance.radii[here])),
                (drawn.points[0], drawn.points[there], float(instance.radii[there])),
            ]
        return [(drawn.points[here], drawn.points[there], length)]
