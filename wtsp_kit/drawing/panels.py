"""A panel's axes: their limits, labels and ticks, which hold still from frame to frame."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from .picture import styled
from .style import MUTED, Limits
from .words import short_number

if TYPE_CHECKING:
    from .scene import Drawn, Panel

_ROUND_TOPS = (1, 1.2, 1.6, 2, 2.5, 3, 4, 5, 6, 8, 10)


class AxisSettings(NamedTuple):
    limits: Limits
    label: str
    ticks: dict[float, str] | None
    is_log: bool


class Settings(NamedTuple):
    """What `set_axes` did to a panel. While it is unchanged, an explorer reuses its background."""

    x: AxisSettings
    y: AxisSettings
    title: str
    equal: bool


@dataclass
class Frame:
    """Notes on the frame that is being drawn on a panel."""

    held: bool = False  # as during a drag: no limit may move
    in_use: bool = False  # a panel that nothing uses is not shown
    drawn: "Drawn | None" = None
    panel: "Panel | None" = None


@dataclass
class PanelState:
    """What a panel remembers from one frame to the next, and the present frame."""

    settings: Settings | None = None
    rim: float = 0  # on a star, the radius that reaches the panel's edge
    frame: Frame = field(default_factory=Frame)


def state_of(ax: Axes) -> PanelState:
    return vars(ax).setdefault("_wtsp_state", PanelState())


def frame_of(ax: Axes) -> Frame:
    return state_of(ax).frame


def forget_limits(ax: Axes) -> None:
    """Let the next frame choose its limits anew."""
    state = state_of(ax)
    state.settings = None
    state.rim = 0


def set_axes(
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
    """Set up a panel. A step calls it before it draws there, or the panel stays hidden.

    Args:
        ax: the panel.
        xlim, ylim: the lowest and highest value of each axis; see `steady_top`.
        xlabel, ylabel, title: plain text.
        xticks, yticks: the text at each position. An empty dict hides that axis.
        equal: whether a unit is as long on both axes, as on a map.
        log: the logarithmic axes: "x", "y" or "xy".
    """
    state = state_of(ax)
    state.frame.in_use = True
    if state.frame.held and state.settings:
        xlim = state.settings.x.limits
        ylim = state.settings.y.limits
    x = AxisSettings(xlim, xlabel, xticks, is_log="x" in log)
    y = AxisSettings(ylim, ylabel, yticks, is_log="y" in log)
    settings = Settings(x, y, title, equal)
    if settings != state.settings:
        state.settings = settings
        with styled(ax):
            _apply(ax, settings)


def _apply(ax: Axes, settings: Settings) -> None:
    ax.set_xscale("log" if settings.x.is_log else "linear")
    ax.set_yscale("log" if settings.y.is_log else "linear")
    _set_ticks_and_label(ax.xaxis, settings.x)
    _set_ticks_and_label(ax.yaxis, settings.y)
    ax.spines["bottom"].set(visible=settings.x.ticks != {}, color=MUTED)
    ax.spines["left"].set(visible=settings.y.ticks != {}, color=MUTED)
    ax.spines[["top", "right"]].set_visible(False)
    ax.tick_params(labelsize=8, length=2.5, pad=2, color=MUTED)
    ax.set(xlim=settings.x.limits, ylim=settings.y.limits)
    ax.set_aspect("equal" if settings.equal else "auto")
    ax.set_title(settings.title, fontsize=9.5, pad=5, parse_math=False)


def _set_ticks_and_label(axis: Axis, settings: AxisSettings) -> None:
    locator = LogLocator() if settings.is_log else MaxNLocator("auto", steps=[1, 2, 5, 10])
    axis.set_major_locator(locator)
    axis.set_major_formatter(FuncFormatter(short_number))  # mathtext is not thread-safe
    axis.set_minor_locator(NullLocator())
    if settings.ticks is not None:
        axis.set_ticks(list(settings.ticks), list(settings.ticks.values()), parse_math=False)
    axis.set_label_text(settings.label, fontsize=9, parse_math=False)
    axis.labelpad = 2


def _present_limits(ax: Axes, axis: str, otherwise: Limits) -> Limits:
    settings = state_of(ax).settings
    if settings is None:
        return otherwise
    return settings.x.limits if axis == "x" else settings.y.limits


def steady_top(ax: Axes, axis: str, values: Any) -> float:
    """A round upper limit for the finite `values`: the present one, for as long as it will do.

    Use it for a limit of `set_axes`, and the axis "x" or "y" holds still while a slider moves.
    """
    sizes = np.abs(np.asarray(values, dtype=float))
    largest = float(sizes[sizes < 1e300].max(initial=0))
    _, present = _present_limits(ax, axis, otherwise=(0, 0))
    suits = 0.3 * present < largest <= 0.97 * present or largest == 0
    if present > 0 and (suits or frame_of(ax).held):
        return present
    wanted = 1.08 * max(largest, 1e-100) if largest else 1
    power = 10.0 ** math.floor(math.log10(wanted))
    return next(top * power for top in _ROUND_TOPS if top * power >= wanted)


def padded(values: Any, share: float = 0.08, span: float = 0) -> Limits:
    """The range of `values`, widened at each end by a `share` of `span`, or of the range itself."""
    low = float(np.min(values))
    high = float(np.max(values))
    margin = share * (span or high - low) or max(1, abs(low) * 1e-3)
    return low - margin, high + margin


def steady_range(ax: Axes, axis: str, values: Any, share: float = 0.08, span: float = 0) -> Limits:
    """`padded` limits around `values`: the present ones, for as long as they will do."""
    low, high = padded(values, share, span)
    left, right = _present_limits(ax, axis, otherwise=(low, high))
    slack = 0.4 * (np.min(values) - low)
    covers = left <= low + slack and high - slack <= right
    is_snug = right - left < 2 * (high - low)
    if (covers and is_snug) or frame_of(ax).held:
        return left, right
    return low, high
