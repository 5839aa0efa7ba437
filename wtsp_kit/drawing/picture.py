"""A figure that shows itself in a notebook with a description, and never touches pyplot."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from PIL import Image

from .encoding import png
from .theme import DRAWING as DRAWING
from .theme import course_style

WIDTH = 820
DENSITY = 2  # image pixels to a pixel of the page, so that pictures stay sharp
_PLOT_SIZE = (520, 320)


class Picture(Figure):
    """A matplotlib figure with fixed margins, one legend under its panels, and a description.

    Args:
        description: what the picture shows, for readers who cannot see it.
        layout: a letter for each panel, as in `Figure.subplot_mosaic`: "ab" is two side by side,
            and "a;b" one above the other.
        size: width and height, in pixels of the page, as all lengths here are.
        widths: the columns' relative widths.
        heights: the rows' relative heights.
        margins: left, right, top and bottom. Ticks, titles and the legend stand in them.
        gaps: between columns, and between rows.

    >>> picture = Picture("A map beside its cost.", "ab", size=(820, 270), widths=(1, 2))
    >>> len(picture.axes)
    2
    """

    @course_style()
    def __init__(
        self,
        description: str,
        layout: str = "a",
        size: tuple[int, int] = (WIDTH, 320),
        widths: Sequence[float] | None = None,
        heights: Sequence[float] | None = None,
        margins: tuple[int, int, int, int] = (56, 16, 26, 66),
        gaps: tuple[int, int] = (62, 62),
    ) -> None:
        width, height = size
        left, right, top, bottom = margins
        inches = ((width + 0.01) / 100, (height + 0.01) / 100)  # or rounding may cost a pixel
        super().__init__(figsize=inches, dpi=100 * DENSITY, facecolor="white")
        self.set_layout_engine("none")
        self.agg = FigureCanvasAgg(self)
        self.description = description
        self.size = size

        rows = layout.split(";")
        grid = {
            "left": left / width,
            "right": 1 - right / width,
            "top": 1 - top / height,
            "bottom": bottom / height,
            "wspace": _spacing(width - left - right, len(rows[0]), gaps[0]),
            "hspace": _spacing(height - top - bottom, len(rows), gaps[1]),
        }
        self.subplot_mosaic(layout, width_ratios=widths, height_ratios=heights, gridspec_kw=grid)

    def legend_entries(self) -> dict[str, Any]:
        """For each label on any panel, the first artist that bears it."""
        entries: dict[str, Any] = {}
        for ax in self.axes:
            for handle, label in zip(*ax.get_legend_handles_labels(), strict=True):
                entries.setdefault(label, handle)
        return entries

    @course_style()
    def draw(self, renderer: Any) -> None:
        """With the legend, so that `savefig` has it too."""
        self.legends.clear()
        if entries := self.legend_entries():
            self._add_legend(entries)
        super().draw(renderer)

    def _add_legend(self, entries: dict[str, Any]) -> None:
        legend = self.legend(
            entries.values(),
            entries.keys(),
            loc="lower center",
            bbox_to_anchor=(0, 0, 1, 1),  # and not the saved page, which may have a caption too
            bbox_transform=self.transFigure,
            ncols=len(entries),
            frameon=False,
            fontsize=8.5,
            borderaxespad=0.1,
            columnspacing=1.3,
            handletextpad=0.5,
            scatteryoffsets=[0.5],
        )
        for handle in legend.legend_handles:
            if isinstance(handle, PathCollection):
                handle.set_sizes([60])

    @course_style()
    def savefig(self, *arguments: Any, **options: Any) -> None:
        """As matplotlib's, whatever style is in force."""
        super().savefig(*arguments, **options)

    def render(self) -> Image.Image:
        with DRAWING:
            self.agg.draw()
            return Image.fromarray(np.asarray(self.agg.buffer_rgba())).convert("RGB")

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        return described(self.render(), self.description)


def _spacing(room: int, count: int, gap: int) -> float:
    """A gap between `count` panels, as the share of a panel that matplotlib asks for."""
    return gap * count / (room - gap * (count - 1))


def described(image: Image.Image, description: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """A notebook output: the image, with its description as plain text and as alt text."""
    shown = {"alt": description, "width": image.width // DENSITY}
    return {"image/png": png(image), "text/plain": description}, {"image/png": shown}


def axes_or_new(
    ax: Axes | None, description: str, size: tuple[int, int] = _PLOT_SIZE, **layout: Any
) -> Axes:
    return Picture(description, size=size, **layout).axes[0] if ax is None else ax


@contextmanager
def styled(ax: Axes) -> Iterator[None]:
    """Draw in the course's style on a `Picture`, and in the user's on a figure of their own."""
    with course_style() if isinstance(ax.figure, Picture) else DRAWING:
        yield
