"""The full control for f: a menu of families, their sliders, a box for a formula, and the curve."""

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets
import numpy as np
import traitlets

from ..drawing.costs import plot_cost_function
from ..drawing.picture import Picture
from ..model.costs import CostFunction
from ..model.formula import Formula
from ..model.loads import require_rising
from .canvas import Canvas
from .controls import alert, discard, dropdown, slider, text_box, when_moved
from .cost_families import Parameter, families, family_of, parameters

FORMULA = "a formula that you type"
OWN = "the f that was given"
_WIDTH = 290


class CostControl(widgets.HBox):
    """Opens on `f`, with ranges for loads of up to `total`. `value` is the last good f."""

    value = traitlets.Any()

    def __init__(self, f: CostFunction, total: float) -> None:
        self.family = dropdown("f(w) =", [], _WIDTH)
        self.formula = text_box("", "1 + w^2/50", _WIDTH, "a formula in w, then Enter")
        self.message = widgets.HTML(layout={"width": f"{_WIDTH}px"})
        self.sliders: list[Any] = []
        self._below = widgets.VBox(layout={"min_height": "64px"})
        self._curve = Canvas(Picture("The curve of f.", size=(120, 96), margins=(36, 18, 8, 20)))
        self._thumbnail = widgets.Image(layout={"width": "120px", "height": "96px", "margin": "0"})
        parts = [widgets.VBox([self.family, self._below]), self._thumbnail]
        super().__init__(parts, layout={"flex_flow": "row wrap"})
        self.reset(f, total)
        for control in (self.family, self.formula):
            control.observe(self._choose, "value")

    def reset(self, f: CostFunction, total: float) -> None:
        """Show `f`, with slider ranges for loads of up to `total`."""
        self._total = total
        name = FORMULA if isinstance(f, Formula) else family_of(f, total) or OWN
        self._last_choice = families(total) | {FORMULA: f, name: f}  # by family
        self._is_resetting = True
        if isinstance(f, Formula):
            self.formula.value = f.text
        self.family.options = list(self._last_choice)
        self.family.value = name
        self._is_resetting = False
        self.value = f
        self._choose()

    def set_total(self, total: float) -> None:
        """Loads now reach `total`: check the formula and draw the curve up to there."""
        self._total = total
        if self.family.value == FORMULA:
            self._use(self._typed)
        # The small curve would cost a fifth of a weight slider's time, so it skips small changes.
        elif not 0.8 * self._drawn_to < total < 1.2 * self._drawn_to:
            self._use(lambda: self.value)

    def _choose(self, _: object = None) -> None:
        """Show the controls of the family in the menu, and use its f."""
        if self._is_resetting:
            return
        name = self.family.value
        f = self._last_choice[name]
        old_sliders = self.sliders
        self.sliders = []
        if name == FORMULA:
            self._below.children = [self.formula, self.message]
        elif name == OWN:
            self._below.children = [self.message]
        else:
            self.sliders = [self._slider_for(parameter) for parameter in parameters(f, self._total)]
            self._below.children = self.sliders
        discard(*old_sliders)
        self._use(self._typed if name == FORMULA else lambda: f)

    def _slider_for(self, parameter: Parameter) -> Any:
        def apply(value: float) -> None:
            self._use(lambda: parameter.applied(self.value, value))

        control = slider(
            parameter.label, parameter.value, *parameter.span, width=_WIDTH, label_width=80
        )
        return when_moved(control, apply)

    def _use(self, make_f: Callable[[], CostFunction]) -> None:
        """Take the f that `make_f` returns and draw its curve, or say what is wrong with it."""
        self._drawn_to = self._total
        try:
            f = make_f()
            self._last_choice[self.family.value] = f
            self.message.value = ""
            self.value = f
            self._curve.show(lambda ax: plot_cost_function(f, self._total, ax, bare=True))
            self._thumbnail.value = self._curve.png
        except ValueError as error:  # also an f from code that is undefined between the loads
            self.message.value = alert(error)

    def _typed(self) -> CostFunction:
        f = Formula(self.formula.value)
        loads = np.union1d(np.linspace(0, self._total, 1001), np.arange(min(self._total, 1000)))
        require_rising(f, loads, "; a heavier load may not be cheaper")
        is_unchanged = isinstance(self.value, Formula) and self.value.text == f.text
        return self.value if is_unchanged else f
