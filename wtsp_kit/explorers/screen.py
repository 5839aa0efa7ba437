"""A picture in a widget that redraws only what has changed."""

import struct
import zlib
from collections.abc import Callable
from typing import Any, TypeVar

import ipywidgets as widgets
import numpy as np
from matplotlib.artist import Artist
from numpy.typing import NDArray

from ..plots.picture import DRAWING, Picture
from ..plots.style import settings_of

Result = TypeVar("Result")


class Screen:
    """Axes, ticks and legend take most of the drawing time, so they are kept as a background."""

    def __init__(self, picture: Picture) -> None:
        self.picture = picture
        layout = {"width": f"{picture.bbox.width:.0f}px", "max_width": "100%", "margin": "0"}
        self.widget = widgets.Image(layout=layout)
        self._dressing: object = None
        self._background: Any = None

    def show(self, draw: Callable[..., Result]) -> Result:
        """Call `draw` with the empty panels and show the outcome. If it raises, the old one stays."""
        picture = self.picture
        with DRAWING:
            for artist in self._foreground():
                artist.remove()
            result = draw(*picture.axes)
            foreground = self._foreground()
            dressing = (
                [dict(settings_of(ax)) for ax in picture.axes],
                list(picture.legend_entries()),
            )
            if dressing != self._dressing:
                picture.place_legend()
                for artist in foreground:
                    artist.set_animated(True)  # which leaves it out of the background
                picture.agg.draw()
                self._dressing, self._background = (
                    dressing,
                    picture.agg.copy_from_bbox(picture.bbox),
                )
            picture.agg.restore_region(self._background)
            for artist in sorted(foreground, key=Artist.get_zorder):
                picture.draw_artist(artist)
            self.widget.value = _quick_png(np.asarray(picture.agg.buffer_rgba()))
        return result

    def _foreground(self) -> list[Artist]:
        return [a for ax in self.picture.axes for a in (*ax.patches, *ax.collections, *ax.lines)]


def _quick_png(rgba: NDArray[np.uint8]) -> bytes:
    """A PNG with unfiltered rows. Pillow tries every filter on every row, at three times the cost."""

    def chunk(body: bytes) -> bytes:
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    height, width, _ = rgba.shape
    rows = np.pad(rgba.reshape(height, -1), ((0, 0), (1, 0)))
    header = b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0)
    chunks = (header, b"IDAT" + zlib.compress(rows.data, 1), b"IEND")
    return b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, chunks))
