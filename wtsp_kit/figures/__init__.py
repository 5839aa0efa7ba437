"""All that a figure of your own is made of. docs/own-lesson.md shows them in use.

Each lesson's figures are in `wtsp_kit.lessons`, and by topic here, as in `wtsp_kit.figures.star`.
"""

from typing import TYPE_CHECKING

from ..lazy import lazy_names

if TYPE_CHECKING:
    from ..drawing.claims import claim
    from ..drawing.costs import plot_area, plot_bars, plot_cost_function
    from ..drawing.panels import set_axes, steady_top
    from ..drawing.picture import Picture
    from ..drawing.storyboard import Storyboard, assume
    from ..drawing.style import (
        INK,
        LOAD,
        MARKED,
        OPTIMAL,
        PALE_TOUR,
        START,
        TOUR,
        boxes,
        corner_note,
        labels,
        line,
        marks,
    )
    from ..drawing.tours import plot_tour, ring_cities
    from ..drawing.words import number, route
else:
    __getattr__, __dir__ = lazy_names(__name__)

__all__ = [
    "INK",
    "LOAD",
    "MARKED",
    "OPTIMAL",
    "PALE_TOUR",
    "START",
    "TOUR",
    "Picture",
    "Storyboard",
    "assume",
    "boxes",
    "claim",
    "corner_note",
    "labels",
    "line",
    "marks",
    "number",
    "plot_area",
    "plot_bars",
    "plot_cost_function",
    "plot_tour",
    "ring_cities",
    "route",
    "set_axes",
    "steady_top",
]
