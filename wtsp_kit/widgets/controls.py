"""Small controls that several explorers use. Widths are in pixels."""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import ipywidgets as widgets
import traitlets

from ..drawing.outputs import escape
from ..drawing.style import MARKED

LABELLED = {"description_width": "initial"}  # a style that never cuts a label short


class Span(NamedTuple):
    """The range of a slider."""

    low: float
    high: float
    step: float


def alert(message: object) -> str:
    """HTML that shows `message` as a warning, and as plain text."""
    return f'<div role="alert" style="color:{MARKED};line-height:1.25">⚠ {escape(message)}</div>'


def row(*children: widgets.Widget) -> widgets.HBox:
    """Controls side by side, which wrap in a narrow window."""
    return widgets.HBox(children, layout={"flex_flow": "row wrap", "align_items": "center"})


def _layout(width: int) -> dict[str, str]:
    return {"width": f"{width}px", "max_width": "98%"}


def slider(
    label: str,
    value: float,
    low: float,
    high: float,
    step: float = 1,
    width: int = 300,
    label_width: int | None = 90,
) -> Any:
    """A slider of ipywidgets. Its range is widened or shifted, if need be, to reach `value`.

    Args:
        label: The words before it.
        value: Where it stands at first.
        low: Its least value.
        high: Its greatest value.
        step: An int gives a slider for whole numbers, and a float one for real numbers.
        width: Of the label, the track and the number together.
        label_width: None makes the label as wide as its words.

    Example:
        >>> slider("k", value=12, low=1, high=8).max
        12
    """
    is_whole = isinstance(step, int)
    # A browser snaps a slider to min + k·step as it shows it. That must not change the value.
    low = min(low, value)
    steps_to_value = round((value - low) / step, 9)
    low += steps_to_value % 1 * step
    kind = widgets.IntSlider if is_whole else widgets.FloatSlider
    return kind(
        value=value,
        min=min(low, value),
        max=max(high, value),
        step=step,
        description=label,
        readout_format="d" if is_whole else ".7",
        layout=_layout(width),
        style={"description_width": f"{label_width}px"} if label_width else LABELLED,
    )


def when_moved(control: Any, action: Callable[[float], object]) -> Any:
    """Call `action` with each new value of the slider `control`. Returns the slider."""
    control.observe(lambda change: action(tidy(change.new)), "value")
    return control


def tidy(value: float) -> float:
    """`value` without the rounding noise that a browser's slider adds."""
    return float(f"{value:.13g}")


def dropdown(label: str, options: Iterable[Any], width: int, **more: Any) -> widgets.Dropdown:
    """A menu of `options`, each a value or a pair (words, value). `more` goes to ipywidgets."""
    return widgets.Dropdown(
        options=list(options), description=label, style=LABELLED, layout=_layout(width), **more
    )


def checkbox(label: str, value: bool) -> widgets.Checkbox:
    """A box that is ticked at first if `value` is true."""
    return widgets.Checkbox(
        value, description=label, indent=False, layout={"width": "auto", "margin": "2px 8px"}
    )


def text_box(label: str, value: str, width: int, hint: str = "") -> widgets.Text:
    """A box that shows `hint` while empty. It takes effect on Enter, not on half-typed text."""
    return widgets.Text(
        value,
        description=label,
        placeholder=hint,
        continuous_update=False,
        style=LABELLED,
        layout=_layout(width),
    )


def button(label: str, action: Callable[[], object], hint: str = "") -> widgets.Button:
    """A button that calls `action()`, and shows `hint` under the pointer."""
    control = widgets.Button(description=label, tooltip=hint or label, layout={"width": "auto"})
    control.on_click(lambda _: action())
    return control


def weight_span(weights: Any, city: int, most: float) -> Span:
    """Steps of 1 if all weights are whole, or else of about a hundredth, through 0 and the weight."""
    if not any(weight % 1 for weight in weights):
        return Span(0, most, 1.0)
    weight = float(weights[city])
    if weight <= 0:
        return Span(0, most, most / 100)
    steps_to_weight = math.ceil(100 * weight / most)
    return Span(0, most, weight / steps_to_weight)


class CitySliders(widgets.HBox):
    """One upright slider for each city. `value` is the tuple of all of them."""

    value = traitlets.Tuple()

    def __init__(
        self, label: str, values: Iterable[float], least: int = 0, most: float = 12
    ) -> None:
        given = [float(value) for value in values]
        most = max(most, *given)
        self.sliders = [
            widgets.FloatSlider(
                value,
                min=min(least, value),
                max=most,
                step=weight_span(given, city, most).step,
                description=str(city),
                tooltip=f"{label} of city {city}",
                orientation="vertical",
                readout_format=".3",
                layout={"height": "100px", "width": "30px", "margin": "0"},
            )
            for city, value in enumerate(given)
        ]
        title = widgets.HTML(f'<div class="wtsp-upright">{label} of city</div>')
        super().__init__([title, *self.sliders], value=tuple(given), layout={"margin": "0 0 0 8px"})
        self.add_class("wtsp-cities")
        for control in self.sliders:
            control.observe(self._collect, "value")

    def _collect(self, _: object) -> None:
        self.value = tuple(tidy(control.value) for control in self.sliders)


def widgets_in(part: Any, seen: set[int]) -> Iterator[widgets.Widget]:
    """The widgets that `part` holds, on show or not, each after those that it holds.

    `seen` gathers the ids of the objects that have been searched.
    """
    if id(part) in seen:
        return
    seen.add(id(part))
    for inner in _contents(part):
        yield from widgets_in(inner, seen)
    if isinstance(part, widgets.Widget):
        yield part


def _contents(part: Any) -> list[Any]:
    """What a container, a widget or an object of this package holds. Others are not searched."""
    is_ours = any(kind.__module__.startswith("wtsp_kit.") for kind in type(part).__mro__)
    if is_ours or isinstance(part, widgets.Widget):
        part = getattr(part, "__dict__", part)
    if isinstance(part, dict):
        return list(part.values())
    if isinstance(part, list | tuple):
        return list(part)
    return []


def discard(*owners: Any) -> None:
    """Close the widgets of `owners`. Until then ipywidgets keeps each, and all that it refers to."""
    for widget in reversed(list(widgets_in(owners, set()))):
        widgets.Widget.close(widget)  # and no more than that, so that it can be opened again
