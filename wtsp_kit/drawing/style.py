"""The course's visual language, and the few marks that every picture is made of.

Each function draws on a panel `ax`, in its data units, and leaves its limits as `set_axes` set
them. Further keywords are matplotlib's.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection, PolyCollection
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, IdentityTransform

from .artists import Lettering, outline, tag_shapes
from .colours import GREY as GREY
from .colours import INK as INK
from .colours import LOAD as LOAD
from .colours import MARKED as MARKED
from .colours import MUTED as MUTED
from .colours import ON_PALE as ON_PALE
from .colours import OPTIMAL as OPTIMAL
from .colours import PALE as PALE
from .colours import PALE_LOAD as PALE_LOAD
from .colours import PALE_OPTIMAL as PALE_OPTIMAL
from .colours import PALE_START as PALE_START
from .colours import PALE_TOUR as PALE_TOUR
from .colours import START as START
from .colours import TOUR as TOUR
from .colours import WEIGHT_TAG as WEIGHT_TAG
from .picture import Picture

CIRCLE = Path.circle(radius=0.5)
SQUARE = Path.unit_rectangle().transformed(Affine2D().translate(-0.5, -0.5).scale(0.886))
_ARROWHEAD = Path([(0.6, 0), (-0.4, 0.42), (-0.4, -0.42), (0.6, 0)], closed=True)

Limits = tuple[float, float]


def ink_on(ax: Axes, colour: Any) -> Any:
    """`colour`, but on a figure of the user's own, ink is the colour of that figure's text."""
    is_ink = isinstance(colour, str) and colour == INK
    if is_ink and not isinstance(ax.figure, Picture):
        return ax.title.get_color()
    return colour


def marks(
    ax: Axes, points: Any, areas: Any, shapes: Path | Sequence[Path] = CIRCLE, **look: Any
) -> None:
    """Markers, like those of `scatter`. They may stand out over the panel's edge."""
    points = np.reshape(points, (-1, 2))
    if len(points) == 0:
        return
    collection = PathCollection(
        [shapes] if isinstance(shapes, Path) else shapes,
        np.atleast_1d(areas),
        offsets=points,
        offset_transform=ax.transData,
        transform=IdentityTransform(),
        # With one of everything, matplotlib measures the shape's curves first, which takes 5 ms.
        antialiaseds=[True, True],
        **{"zorder": 4, "clip_on": False} | look,
    )
    ax.add_collection(collection, autolim=False)


def line(ax: Axes, x: Any, y: Any, **look: Any) -> None:
    """One line, like that of `plot`."""
    if "color" in look:
        look["color"] = ink_on(ax, look["color"])
    ax.add_artist(Line2D(x, y, **look))


def level(ax: Axes, y: float, **look: Any) -> None:
    """A line across the panel, whose axes must be set."""
    line(ax, ax.get_xlim(), (y, y), **look)


def named_level(ax: Axes, y: float, text: str, side: int = 0) -> None:
    """A dotted `level`, named at its left end, or at the right if `side` is 1."""
    level(ax, y, color=INK, ls=":", lw=1.2)
    labels(ax, (ax.get_xlim()[side], y), [text], shift=(4 - 8 * side, 7), align=side)


def segments(ax: Axes, ends: Iterable[Any], colours: Any, **look: Any) -> None:
    """A straight line for each pair of points."""
    ax.add_collection(LineCollection(list(ends), colors=colours, **look), autolim=False)


def boxes(ax: Axes, edges: Iterable[Sequence[float]], fills: Any, **look: Any) -> None:
    """A rectangle for each (left, right, bottom, top)."""
    corners = [
        [(left, bottom), (right, bottom), (right, top), (left, top)]
        for left, right, bottom, top in edges
    ]
    ax.add_collection(PolyCollection(corners, facecolors=fills, **look), autolim=False)


def shade(ax: Axes, left: float, right: float) -> None:
    """Grey behind all else, over the panel's whole height."""
    boxes(ax, [(left, right, *ax.get_ylim())], PALE, zorder=0)


def ring(ax: Axes, points: Any, areas: Any = 330, label: str = "") -> None:
    """A ring that says "look here"."""
    marks(ax, points, areas, facecolors="none", edgecolors=MARKED, lw=2, zorder=5, label=label)


def arrowheads(ax: Axes, points: Any, directions: Any, colour: str, area: Any = 90) -> None:
    shapes = [_ARROWHEAD.transformed(Affine2D().rotate(np.arctan2(y, x))) for x, y in directions]
    marks(ax, points, area, shapes, facecolors=colour, edgecolors="none", zorder=3)


def labels(
    ax: Axes,
    points: Any,
    texts: Iterable[object],
    size: float = 8.5,
    colour: str = INK,
    shift: Limits = (0, 0),
    align: float = 0.5,
) -> None:
    """Plain text at data points, moved by `shift` points; `align` is 0 for left and 1 for right."""
    shapes = [outline(str(text), size, shift, align) for text in texts]
    ax.add_artist(Lettering(points, shapes, ink_on(ax, colour)))


def corner_note(ax: Axes, text: str, colour: str = TOUR) -> None:
    """Above the panel's right end, for a number that follows the sliders."""
    corner = (ax.get_xlim()[1], ax.get_ylim()[1])
    labels(ax, corner, [text], size=9.5, colour=colour, shift=(0, 9), align=1)


def text_width(ax: Axes, text: object, size: float = 8.5) -> float:
    """What `labels` would take of a linear x axis, once that is set."""
    points = np.ptp(np.asarray(outline(str(text), size, (0, 0), 0).vertices)[:, 0])
    return float(points * ax.figure.dpi / 72 * np.ptp(ax.get_xlim()) / ax.bbox.width)


def tags(
    ax: Axes, points: Any, texts: Iterable[object], shifts: Iterable[Limits], fill: str
) -> None:
    """Short texts on rounded plates, each moved from its data point by its own shift in points."""
    pairs = [tag_shapes(str(text), shift) for text, shift in zip(texts, shifts, strict=True)]
    ax.add_artist(Lettering(points, [plate for plate, _ in pairs], fill))
    ax.add_artist(Lettering(points, [letters for _, letters in pairs], INK))
