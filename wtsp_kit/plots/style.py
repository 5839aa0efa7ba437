"""The course's visual language, and the few cheap marks that every picture is made of."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.path import Path
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator
from matplotlib.transforms import Affine2D, IdentityTransform

from .stamps import Lettering, Marks, Stroke, outline, tag_shapes

# The Okabe-Ito colours, which stay apart under the common kinds of colour blindness.
START = "#009E73"
LOAD = "#E69F00"
TOUR = "#0072B2"
OPTIMAL = "#CC79A7"
MARKED = "#D55E00"
INK = "#222222"
GREY = "#666666"
MUTED = "#999999"
PALE = "#E8E8E8"
PALE_LOAD = "#F9DFA6"
WEIGHT_TAG = "#F3BC4B"
PALE_TOUR = "#BFDCEE"
PALE_START = "#A8E0CF"
PALE_OPTIMAL = "#F0D5E5"

CIRCLE = Path.circle(radius=0.5)
SQUARE = Path.unit_rectangle().transformed(Affine2D().translate(-0.5, -0.5).scale(0.886))
_ARROWHEAD = Path([(0.6, 0), (-0.4, 0.42), (-0.4, -0.42), (0.6, 0)], closed=True)

Limits = tuple[float, float]


def number(value: float) -> str:
    """A number as pictures and captions show it."""
    if value < 0:
        return "−" + number(-value)
    if math.isinf(value):
        return "∞"
    if 1000 <= value < 1e9:
        return f"{value:,.0f}"
    return f"{value + 0:.4g}"


def short_number(value: float, _: object = None) -> str:
    """A number in at most five characters, for ticks and table cells."""
    if value < -1e-9:
        return "−" + short_number(-value)
    for size, suffix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if max(size, 9_999.5) <= value * 1.0005 < 1e12:
            return f"{value / size:.3g}{suffix}"
    if 1e12 <= value < math.inf:
        return f"{value:.0e}".replace("+", "")
    return number(round(value, 9)).replace(",", "")


def settings_of(ax: Axes) -> dict[str, Any]:
    """What `dress` last did to `ax`. While it is unchanged, an explorer reuses its background."""
    return vars(ax).setdefault("_wtsp_settings", {})


def frame_of(ax: Axes) -> dict[str, Any]:
    """Notes on the frame being drawn. While "held" is set, as during a drag, no limit moves."""
    return vars(ax).setdefault("_wtsp_frame", {})


def dress(
    ax: Axes,
    xlim: Limits,
    ylim: Limits,
    xlabel: str = "",
    ylabel: str = "",
    title: str = "",
    xticks: dict[float, str] | None = None,
    yticks: dict[float, str] | None = None,
    equal: bool = False,
    log: str = "",
) -> None:
    """Set limits, labels and ticks. An empty dict of ticks hides that axis; `log` names log axes."""
    settings = {name: value for name, value in locals().items() if name != "ax"}
    frame_of(ax)["dressed"] = True
    if frame_of(ax).get("held") and settings_of(ax):
        xlim, ylim = settings_of(ax)["xlim"], settings_of(ax)["ylim"]
        settings.update(xlim=xlim, ylim=ylim)
    if settings.items() <= settings_of(ax).items():
        return
    settings_of(ax).update(settings)
    for name, axis, spine, label, ticks in (
        ("x", ax.xaxis, "bottom", xlabel, xticks),
        ("y", ax.yaxis, "left", ylabel, yticks),
    ):
        ax.set(**{f"{name}scale": "log" if name in log else "linear"})
        axis.set_major_locator(
            LogLocator() if name in log else MaxNLocator("auto", steps=[1, 2, 5, 10])
        )
        axis.set_major_formatter(FuncFormatter(short_number))  # mathtext is not thread-safe
        axis.set_minor_locator(NullLocator())
        if ticks is not None:
            axis.set_ticks(list(ticks), list(ticks.values()), parse_math=False)
        axis.set_label_text(label, fontsize=9, parse_math=False)
        axis.labelpad = 2
        ax.spines[spine].set(visible=ticks != {}, color=MUTED)
    ax.spines[["top", "right"]].set_visible(False)
    ax.tick_params(labelsize=8, length=2.5, pad=2, color=MUTED)
    ax.set(xlim=xlim, ylim=ylim, aspect="equal" if equal else "auto")
    ax.set_title(title, fontsize=9.5, pad=5, parse_math=False)


def steady_top(ax: Axes, axis: str, values: Any) -> float:
    """A round upper limit for the finite `values`: the present one, for as long as it will do."""
    finite = np.abs(np.asarray(values, dtype=float))
    largest = float(finite[finite < 1e300].max(initial=0))
    present = settings_of(ax).get(f"{axis}lim", (0, 0))[1]
    suits = 0.3 * present < largest <= 0.97 * present or not largest
    if present > 0 and (suits or frame_of(ax).get("held")):
        return present
    wanted = 1.08 * max(largest, 1e-100) if largest else 1
    power = 10.0 ** math.floor(math.log10(wanted))
    return next(
        step * power for step in (1, 1.2, 1.6, 2, 2.5, 3, 4, 5, 6, 8, 10) if step * power >= wanted
    )


def padded(values: Any, share: float = 0.08, span: float = 0) -> Limits:
    low, high = float(np.min(values)), float(np.max(values))
    margin = share * (span or high - low) or max(1, abs(low) * 1e-3)
    return low - margin, high + margin


def steady_range(ax: Axes, axis: str, values: Any, share: float = 0.08, span: float = 0) -> Limits:
    """Padded limits around `values`: the present ones, for as long as they will do."""
    low, high = wanted = padded(values, share, span)
    left, right = present = settings_of(ax).get(f"{axis}lim", wanted)
    slack = 0.4 * (np.min(values) - low)
    suits = left <= low + slack and high - slack <= right and right - left < 2 * (high - low)
    return present if suits or frame_of(ax).get("held") else wanted


def marks(
    ax: Axes, points: Any, areas: Any, shapes: Path | Sequence[Path] = CIRCLE, **style: Any
) -> None:
    """Like `scatter`, at a tenth of its time."""
    collection = Marks(
        [shapes] if isinstance(shapes, Path) else shapes,
        np.atleast_1d(areas),
        offsets=np.reshape(points, (-1, 2)),
        offset_transform=ax.transData,
        # With one of everything, matplotlib measures the shape's curves first, which takes 5 ms.
        antialiaseds=[True, True],
        **{"zorder": 4, "clip_on": False, **style},
    )
    collection.set_transform(IdentityTransform())
    if len(collection.get_offsets()):  # type: ignore[arg-type]
        ax.add_collection(collection, autolim=False)


def line(ax: Axes, x: Any, y: Any, **look: Any) -> None:
    """Like `plot` for one line, at half its time."""
    ax.add_artist(Stroke(x, y, clip_box=ax.bbox, **look))


def level(ax: Axes, y: float, **look: Any) -> None:
    """A line across the panel, which must be dressed."""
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
    corners = [[(a, low), (b, low), (b, high), (a, high)] for a, b, low, high in edges]
    ax.add_collection(PolyCollection(corners, facecolors=fills, **look), autolim=False)


def shade(ax: Axes, left: float, right: float) -> None:
    """Grey behind all else, over the panel's whole height."""
    boxes(ax, [(left, right, *ax.get_ylim())], PALE, zorder=0)


def ring(ax: Axes, points: Any, areas: Any = 330, label: str = "") -> None:
    marks(
        ax, points, areas, facecolors="none", edgecolors=MARKED, linewidths=2, zorder=5, label=label
    )


def arrowheads(ax: Axes, points: Any, directions: Any, colour: str, area: Any = 90) -> None:
    shapes = [_ARROWHEAD.transformed(Affine2D().rotate(math.atan2(y, x))) for x, y in directions]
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
    ax.add_artist(Lettering(points, shapes, colour))


def text_width(ax: Axes, text: object, size: float = 8.5) -> float:
    """What `labels` would take of a dressed, linear x axis."""
    points = np.ptp(np.asarray(outline(str(text), size, (0, 0), 0).vertices)[:, 0])
    return float(points * ax.figure.dpi / 72 * np.ptp(ax.get_xlim()) / ax.bbox.width)


def tags(
    ax: Axes, points: Any, texts: Iterable[object], shifts: Iterable[Limits], fill: str
) -> None:
    """Short texts on rounded plates, each moved from its data point by its own shift in points."""
    pairs = [tag_shapes(str(text), shift) for text, shift in zip(texts, shifts, strict=True)]
    for k, colour in enumerate((fill, INK)):
        ax.add_artist(Lettering(points, [pair[k] for pair in pairs], colour))
