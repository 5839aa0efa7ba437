"""Text as filled outlines. It is far quicker than matplotlib's Text, and "$" is never parsed.

All lengths here are in points. A shift moves a text away from the data point that it belongs to.
"""

import warnings
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties
from matplotlib.patches import BoxStyle
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import IdentityTransform

from .theme import font_choice, font_families

Shift = tuple[float, float]
TAG_HALF_HEIGHT = 4.6
TAG_TEXT_SIZE = 7.5


class Lettering(Artist):
    """One of `shapes` at each of the data `points`."""

    zorder = 6

    def __init__(self, points: Any, shapes: Sequence[Path], colour: Any) -> None:
        super().__init__()
        self.points = np.reshape(points, (-1, 2))
        self.shapes = shapes
        self.colour = colour
        self.set_in_layout(False)

    def draw(self, renderer: Any) -> None:
        stamp(renderer, self.get_transform().transform(self.points), self.shapes, self.colour)


def stamp(renderer: Any, pixels: Any, shapes: Sequence[Any], fill: Any, edge: str = "") -> None:
    """Each of `shapes` at its own place, all as one path, which is quicker than a call for each."""
    shapes = shapes[: len(pixels)]
    if not shapes:
        return
    corners = renderer.points_to_pixels(1) * np.concatenate([shape.vertices for shape in shapes])
    places = pixels[: len(shapes)]
    if isinstance(renderer, RendererAgg):
        places = np.round(places)  # so like letters come out alike, and a frame compresses better
    corners += np.repeat(places, [len(shape) for shape in shapes], axis=0)
    path = Path(corners, np.concatenate([shape.codes for shape in shapes]))

    pen = renderer.new_gc()
    pen.set_snap(False)
    pen.set_linewidth(0.7 if edge else 0)
    pen.set_foreground(edge or "none")
    renderer.draw_path(pen, path, IdentityTransform(), to_rgba(fill) if fill else None)
    pen.restore()


def plate(centre: Shift, half_width: float) -> Path:
    """The rounded plate under a tag's text."""
    x, y = centre
    rounded = BoxStyle.Round(pad=0, rounding_size=3)
    return rounded(x - half_width, y - TAG_HALF_HEIGHT, 2 * half_width, 2 * TAG_HALF_HEIGHT, 1)


def tag_shapes(text: str, shift: Shift) -> tuple[Path, Path]:
    """A plate, and the text on it. One that is shifted sideways grows away from its point."""
    half_width = 2.4 * len(text) + 2
    side = np.clip(shift[0] / 8, -1, 1)
    centre = (shift[0] + side * (half_width - 4.4), shift[1])
    return plate(centre, half_width), outline(text, TAG_TEXT_SIZE, centre, align=0.5)


def outline(text: str, size: float, shift: Shift, align: float) -> Path:
    """The shape of `text`. `align` is 0 if it begins at `shift`, and 1 if it ends there."""
    return _outline(text, size, shift, align, font_choice())


@lru_cache(maxsize=4096)
def _outline(text: str, size: float, shift: Shift, align: float, fonts: tuple[str, ...]) -> Path:
    glyphs = _glyphs(text, fonts)
    vertices = np.asarray(glyphs.vertices) * size / text_to_path.FONT_SCALE
    if len(vertices) == 0:
        return Path(np.zeros((1, 2)), [Path.MOVETO])
    x = vertices[glyphs.codes != Path.CLOSEPOLY, 0]
    anchor = (x.min() + align * np.ptp(x), 0.36 * size)
    return Path(vertices + np.subtract(shift, anchor), glyphs.codes)


@lru_cache(maxsize=2048)
def _glyphs(text: str, _fonts: tuple[str, ...]) -> Path:
    font = FontProperties(family=font_families(), style="normal", weight="normal")
    with warnings.catch_warnings(action="ignore"):  # a glyph that no font has shows as a box
        corners, codes = text_to_path.get_text_path(font, text)
    return Path(np.reshape(corners, (-1, 2)), codes)
