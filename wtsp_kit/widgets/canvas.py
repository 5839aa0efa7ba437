"""A picture that redraws only what has changed, and comes out as a PNG."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np
from matplotlib.artist import Artist

from ..drawing.encoding import packed, quick_png, unpack_into
from ..drawing.panels import Frame, forget_limits, frame_of, state_of
from ..drawing.picture import Picture
from ..drawing.theme import course_style

Result = TypeVar("Result")


class Canvas:
    """Axes, ticks and legend take most of the drawing time, so they are kept as a background."""

    def __init__(self, picture: Picture) -> None:
        self.picture = picture
        self.png = b""
        self._fixed = set(self._artists())
        self._background = b""  # packed: raw, it is 5 MB for each of a lesson's figures
        self._background_shows: object = None

    @course_style()
    def show(self, draw: Callable[..., Result], held: bool = False) -> Result:
        """Call `draw` with the empty panels, and renew `png` unless it raises.

        If `held`, no axis changes its limits. A panel that `draw` leaves alone is not shown.
        """
        for artist in self._foreground():
            artist.remove()
        for ax in self.picture.axes:
            state_of(ax).frame = Frame(held=held)
        result = draw(*self.picture.axes)

        foreground = self._foreground()
        wanted = self._what_the_background_shows()
        if wanted != self._background_shows:
            self._draw_background(foreground)
            self._background_shows = wanted
        agg = self.picture.agg
        pixels = np.asarray(agg.buffer_rgba())
        unpack_into(pixels, self._background)
        for artist in sorted(foreground, key=Artist.get_zorder):
            artist.draw(agg.get_renderer())
        self.png = quick_png(pixels)
        return result

    def forget_limits(self) -> None:
        for ax in self.picture.axes:
            forget_limits(ax)

    def _what_the_background_shows(self) -> object:
        """A step may also change a title or a limit by matplotlib's own means."""
        axes = self.picture.axes
        return (
            [state_of(ax).settings if frame_of(ax).in_use else None for ax in axes],
            [(ax.get_title(), ax.get_xlabel(), ax.get_ylabel()) for ax in axes],
            [(ax.get_xlim(), ax.get_ylim()) for ax in axes],
            list(self.picture.legend_entries()),
        )

    def _draw_background(self, foreground: list[Artist]) -> None:
        picture = self.picture
        for ax in picture.axes:
            ax.set_visible(frame_of(ax).in_use)
        for artist in foreground:
            artist.set_animated(True)  # which leaves it out of the background
        images = [image for ax in picture.axes for image in ax.images if image.get_visible()]
        for image in images:  # matplotlib draws even an animated one
            image.set_visible(False)
        picture.agg.draw()
        for image in images:
            image.set_visible(True)
        self._background = packed(np.asarray(picture.agg.buffer_rgba()))

    def _artists(self) -> list[Artist]:
        return [a for owner in (*self.picture.axes, self.picture) for a in owner.get_children()]

    def _foreground(self) -> list[Artist]:
        """Whatever `draw` has added."""
        kept = self._fixed.union(self.picture.legends)
        return [artist for artist in self._artists() if artist not in kept]
