"""The row of sliders above a figure. It owns the figure's instance and f, whatever changes them."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any, Generic, TypeVar

import ipywidgets as widgets
import numpy as np
import traitlets

from ..drawing.storyboard import assume
from ..drawing.tours import MOST_LABELLED
from ..drawing.words import number
from ..model.costs import CostFunction
from ..model.instances import Instance
from ..model.loads import evaluate, running_loads
from .controls import CitySliders, button, discard, slider, weight_span, when_moved
from .cost_control import CostControl
from .cost_families import parameters
from .handles import moved

Kind = TypeVar("Kind", bound=Instance)


class LoadPanel(widgets.HBox, Generic[Kind]):
    """A slider for f and one for a weight. A button swaps them for the menu of f and all weights.

    Give it to `Explorer.launch` as a row, with its `inputs`, and call `case` in `draw`.

    Args:
        instance: The instance at the outset.
        f: The cost function at the outset, or None if the figure has none.
        most_weight: A weight's slider reaches at least this far.
        city: Whose weight gets the slider; by default the heaviest's.
        weighs: False if the weights change nothing, and so get no sliders.
        beside: Further controls for the same row.

    Attributes:
        sliders: Those of the compact row; empty while the full controls are open.
        cost: The control for f, and `weights` that for all weights, while they are open.

    Example:
        >>> import wtsp_kit as wk
        >>> panel = LoadPanel(wk.PathInstance([0, 1, 3], [4, 9, 1]), wk.Affine(1, 1))
        >>> panel.weigh(2, 5)
        >>> instance, f = panel.case()
        >>> instance.weights.tolist()
        [4.0, 9.0, 5.0]
    """

    value = traitlets.Tuple()  # (instance, f)

    def __init__(
        self,
        instance: Kind,
        f: CostFunction | None = None,
        most_weight: float = 12,
        city: int | None = None,
        weighs: bool = True,
        beside: Sequence[widgets.Widget] = (),
    ) -> None:
        super().__init__(layout={"flex_flow": "row wrap", "align_items": "center"})
        self.given = (instance, f)
        self.value = self.given
        self.inputs = [self]
        heaviest = instance.n - 1 - int(instance.weights[::-1].argmax())  # of equals, not the start
        self.city = heaviest if city is None else city
        self._weighs = weighs
        self._offers_all_weights = weighs and instance.n <= MOST_LABELLED
        self._most_weight = max(most_weight, math.ceil(1.25 * instance.weights.max()))
        self._slider_width = 250 if beside else 330
        # A box rebuilds every child after one that changes, which would take the keyboard's focus
        # from the button. So the controls that come and go have a box of their own.
        self._swapped = widgets.Box(layout={"display": "contents"})
        self._toggle = button("", lambda: self.show(not self.is_open))
        self.show(False)
        children = [self._swapped, *beside] if self.sliders else list(beside)
        if f is not None or self._offers_all_weights:
            children.append(self._toggle)
        self.children = children

    @property
    def instance(self) -> Kind:
        instance, _ = self.value
        return instance

    @property
    def f(self) -> Any:
        _, f = self.value
        return f

    def case(self, start: int = 0) -> tuple[Kind, CostFunction]:
        """The instance and f, unless the reader has made the load too heavy to get home to `start`."""
        if self.f is not None and self.value != self.given:
            load = running_loads(np.delete(self.instance.weights, start))[-1:]
            assume(
                np.isfinite(evaluate(self.f, load)).all(),
                f"The load no longer fits: at {number(load.sum())}, f is infinite and the cart stands "
                "still. Lower a weight, or change f.",
            )
        return self.instance, self.f

    def move(self, city: int, place: Any) -> None:
        """Put `city` at another position, radius or point. This fits `Screen.cities`."""
        self.value = (moved(self.instance, city, place), self.f)

    def weigh(self, city: int, weight: float) -> None:
        """Give `city` another weight."""
        weights = np.array(self.instance.weights)
        weights[city] = weight
        self.value = (self.instance.replace(weights=weights), self.f)

    def use(self, f: CostFunction) -> None:
        """Change the cost function."""
        self.value = (self.instance, f)

    def restore(self) -> None:
        """Go back to the instance and f that were given."""
        self.value = self.given
        self.show(self.is_open)

    def show(self, everything: bool = True) -> None:
        """Build the compact row or the full controls, from the present instance and f."""
        old = self._swapped.children
        self.is_open = everything
        self.sliders = [] if everything else self._compact_controls()
        self._swapped.children = self._full_controls() if everything else self.sliders
        self._toggle.description = "Fewer sliders" if everything else "All sliders"
        discard(*old)

    def _compact_controls(self) -> list[Any]:
        make_slider = partial(slider, width=self._slider_width, label_width=None)
        controls = []
        if self.f is not None:
            main = parameters(self.f, float(self.instance.weights.sum()))[0]
            control = make_slider(f"f: {main.label}", main.value, *main.span)
            controls.append(when_moved(control, lambda x: self.use(main.applied(self.f, x))))
        if self._weighs:
            weight = self.instance.weights[self.city]
            span = weight_span(self.instance.weights, self.city, self._most_weight)
            control = make_slider(f"weight of {self.city}", weight, *span)
            controls.append(when_moved(control, partial(self.weigh, self.city)))
        return controls

    def _full_controls(self) -> list[Any]:
        controls: list[Any] = []
        if self.f is not None:
            self.cost = CostControl(self.f, float(self.instance.weights.sum()))
            self.cost.observe(lambda change: self.use(change.new), "value")
            controls.append(self.cost)
        if self._offers_all_weights:
            self.weights = CitySliders("weight", self.instance.weights, most=self._most_weight)
            self.weights.observe(lambda change: self._weigh_all(change.new), "value")
            controls.append(self.weights)
        return controls

    def _weigh_all(self, weights: Sequence[float]) -> None:
        self.value = (self.instance.replace(weights=weights), self.f)
        if self.f is not None:
            self.cost.set_total(sum(weights))
