"""Labels that never overprint, by one rule: each takes the first free place around its spot."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox

from .artists import TAG_HALF_HEIGHT, TAG_TEXT_SIZE, outline, plate, stamp
from .style import CIRCLE, INK, MUTED

# All lengths are in points. A label tries each turn from its own direction, at ever wider gaps.
_TURNS = np.radians([0, 45, -45, 90, -90, 135, -135, 180]).tolist()
_GAPS = (0, 7, 14, 22, 32, 44, 58)
_ON_THE_SPOT = -1  # in place of a gap


class Box(NamedTuple):
    """The room that a label or a marker takes, around its centre."""

    x: float
    y: float
    half_width: float
    half_height: float

    def overlaps(self, other: "Box") -> bool:
        return (
            abs(self.x - other.x) < self.half_width + other.half_width
            and abs(self.y - other.y) < self.half_height + other.half_height
        )


class _Disc(NamedTuple):
    """Where a spot lies on the page."""

    x: float
    y: float
    radius: float


class _Coat(NamedTuple):
    """Shapes that are painted together. Higher layers cover lower ones."""

    layer: int
    fill: str = ""
    edge: str = ""


@dataclass(eq=False)
class Spot:
    """A data point, and the radius of the marker on it, if there is one."""

    point: Any
    radius: float = 0


class Label(NamedTuple):
    """It lies on its spot if it can, unless it has a direction to lean `towards`."""

    spot: Spot
    text: str
    towards: Any = None
    fill: str = ""  # of the tag under it
    colour: str = INK

    @property
    def is_in_marker(self) -> bool:
        return self.towards is None and self.spot.radius > 0


def add_labels(ax: Axes, labels: Iterable[Label]) -> None:
    """Earlier labels choose their places first. One that finds no room at all is left out."""
    layer = next((artist for artist in ax.artists if isinstance(artist, LabelLayer)), None)
    if layer is None:
        layer = LabelLayer()
        ax.add_artist(layer)
    layer.labels += [label for label in labels if label.text]


class LabelLayer(Artist):
    """A panel's labels. They are placed while it is drawn, for only then is its scale known."""

    zorder = 6

    def __init__(self) -> None:
        super().__init__()
        self.labels: list[Label] = []

    def placed(self) -> Iterator[tuple[Label, Box, tuple[float, float] | None]]:
        """Each label with its box, and the point that it needs a line to, if it stands far off."""
        room = _room(self.axes)
        discs = self._discs()
        markers = [
            Box(x, y, 0.7 * radius, 0.7 * radius) for x, y, radius in discs.values() if radius
        ]
        taken: list[Box] = []
        for label in sorted(self.labels, key=lambda label: not label.is_in_marker):
            disc = discs[label.spot]
            for box, gap in _places(label, disc):
                is_home = label.is_in_marker and gap == _ON_THE_SPOT
                obstacles = taken if is_home else taken + markers
                fits = gap == _ON_THE_SPOT or _lies_in(room, box)
                if not fits or any(map(box.overlaps, obstacles)):
                    continue
                is_evicted = label.is_in_marker and not is_home
                if is_evicted:  # the spot's other labels follow it
                    discs[label.spot] = _Disc(box.x, box.y, box.half_width + 1)
                taken.append(box)
                yield label, box, (disc.x, disc.y) if is_evicted or gap > 0 else None
                break

    def _discs(self) -> dict[Spot, _Disc]:
        ax: Any = self.axes
        spots = list(dict.fromkeys(label.spot for label in self.labels))
        pixels = ax.transData.transform(np.reshape([spot.point for spot in spots], (-1, 2)))
        points = (pixels / (ax.figure.dpi / 72)).tolist()
        return {spot: _Disc(x, y, spot.radius) for spot, (x, y) in zip(spots, points, strict=True)}

    def draw(self, renderer: Any) -> None:
        coats: dict[_Coat, list[tuple[Path, Box]]] = defaultdict(list)
        for label, box, far_point in self.placed():
            if far_point:
                coats[_Coat(0, edge=MUTED)].append((_leader(box, far_point), box))
            if far_point and label.is_in_marker:
                disc = CIRCLE.transformed(Affine2D().scale(2 * box.half_width + 1.5))
                coats[_Coat(1, fill="white", edge=MUTED)].append((disc, box))
            if label.fill:
                coats[_Coat(2, fill=label.fill)].append((plate((0, 0), box.half_width), box))
            coats[_Coat(3, fill=label.colour)].append((_letters(label), box))
        for coat, painted in sorted(coats.items()):
            pixels = renderer.points_to_pixels(np.array([(box.x, box.y) for _, box in painted]))
            stamp(renderer, pixels, [shape for shape, _ in painted], coat.fill, coat.edge)


def _room(ax: Any) -> Bbox:
    """Ticks and a title hem the panel in, but its right side is open, and so may its left be."""
    scale = ax.figure.dpi / 72
    left, bottom, _, top = (ax.bbox.extents / scale).tolist()
    left -= 2 if ax.spines["left"].get_visible() else 30
    right = ax.get_position(original=True).x1 * ax.figure.bbox.width / scale + 12
    return Bbox.from_extents(left, bottom + 2, right, top)


def _lies_in(room: Bbox, box: Box) -> bool:
    return room.x0 + box.half_width < box.x < room.x1 - box.half_width and room.y0 < box.y < room.y1


def _leader(box: Box, point: tuple[float, float]) -> Path:
    """A line from the label's rim to just short of its spot."""
    way = np.subtract(point, (box.x, box.y))
    rim = way / np.abs(way / (box.half_width, box.half_height)).max()
    end = way * (1 - 4.5 / math.hypot(*way))
    return Path([rim, end], [Path.MOVETO, Path.LINETO])


def _letters(label: Label) -> Path:
    return outline(label.text, TAG_TEXT_SIZE if label.fill else 8.5, shift=(0, 0), align=0.5)


def _places(label: Label, disc: _Disc) -> Iterator[tuple[Box, float]]:
    """Boxes for the label, best first, each with its gap from the marker."""
    half_width = float(np.asarray(_letters(label).vertices)[:, 0].max()) + 2.4
    if label.towards is None:
        yield Box(disc.x, disc.y, half_width, TAG_HALF_HEIGHT), _ON_THE_SPOT
    direction = (0, 1) if label.towards is None else label.towards
    first_angle = math.atan2(direction[1], direction[0])
    radius = max(disc.radius, 1.5 * TAG_HALF_HEIGHT)  # clear of the number in a small marker
    for gap, turn in product(_GAPS[1:] if label.is_in_marker else _GAPS, _TURNS):
        across = math.cos(first_angle + turn)
        up = math.sin(first_angle + turn)
        # The box's nearest side or corner touches the circle.
        x = disc.x + (radius + gap) * across + half_width * _within_1(2.6 * across)
        y = disc.y + (radius + gap) * up + TAG_HALF_HEIGHT * _within_1(2.6 * up)
        yield Box(x, y, half_width, TAG_HALF_HEIGHT), gap


def _within_1(value: float) -> float:
    return max(-1, min(1, value))
