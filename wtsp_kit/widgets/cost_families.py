"""The families of f that a reader can choose from, and the parameters that sliders move."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ..model.costs import Affine, Constant, CostFunction, Exponential, LinearSpeed, Power, Step
from .controls import Span


class Parameter(NamedTuple):
    """`applied(f, value)` is f with this parameter changed."""

    label: str
    value: float
    span: Span
    applied: Callable[[Any, float], CostFunction]


@dataclass(frozen=True)
class Stretched:
    """f(by·w), which gives a slider to an f that has no parameters. It is monotone if f is."""

    f: CostFunction
    by: float = 1

    def __call__(self, load: Any) -> Any:
        return self.f(self.by * load)


def _unit(total: float) -> float:
    """A power of ten that goes into `total` between 10 and 100 times."""
    return 10.0 ** math.floor(math.log10((total or 10) / 10))


def families(total: float) -> dict[str, CostFunction]:
    """A member of each family, to suit loads of up to `total`."""
    unit = _unit(total)
    return {
        "base + slope·w": Affine(1, 1 / unit),
        "constant (plain TSP)": Constant(1),
        "base + w^exponent": Power(2, 1, 1),
        "e^(growth·w)": Exponential(0.1 / unit),
        "thief: 1 / falling speed": LinearSpeed(1, 0.1, total or 10),
        "step up to 1": Step([unit * round(total / 2 / unit)], [0, 1]),
    }


def parameters(f: CostFunction, total: float) -> list[Parameter]:
    """The parameters of `f`, with ranges for loads of up to `total`. The main one comes first."""
    unit = _unit(total)
    total = total or 10
    match f:
        case Affine():
            return [
                _field(f, "slope", Span(0, 3 / unit, 0.1 / unit)),
                _field(f, "base", Span(0, 5, 0.5)),
            ]
        case Constant():
            return [_field(f, "value", Span(0.5, 5, 0.5))]
        case Power():
            return [_field(f, "exponent", Span(0.5, 5, 0.1)), _field(f, "base", Span(0, 50, 1.0))]
        case Exponential():
            return [_field(f, "growth", Span(0, 0.5 / unit, 0.01 / unit))]
        case LinearSpeed(v_max=fastest):
            return [
                _field(f, "v_min", Span(0, fastest, fastest / 100), label="min. speed"),
                _field(f, "capacity", Span(unit, 3 * total, unit)),
            ]
        case Step(thresholds=[at], values=[low, high]) if low <= high and math.isfinite(at + high):
            loads = Span(0, 1.25 * total, min(unit, 1.0))
            rates = Span(0, high, (high or 1) / 20)
            return [
                Parameter("above load", at, loads, _with_threshold),
                Parameter("f before", low, rates, _with_first_value),
            ]
    own = f if isinstance(f, Stretched) else Stretched(f)
    return [Parameter("load counts ×", own.by, Span(0, 3, 0.1), lambda _, by: Stretched(own.f, by))]


def _field(f: CostFunction, name: str, span: Span, label: str = "") -> Parameter:
    """The parameter that is the dataclass field `name` of `f`."""

    def applied(present: Any, value: float) -> CostFunction:
        return replace(present, **{name: value})

    return Parameter(label or name, getattr(f, name), span, applied)


def _with_threshold(step: Step, load: float) -> Step:
    return Step([load], step.values)


def _with_first_value(step: Step, value: float) -> Step:
    return Step(step.thresholds, [value, step.values[1]])


def family_of(f: CostFunction, total: float) -> str | None:
    """The family whose sliders can express `f`."""
    for name, member in families(total).items():
        if type(member) is type(f):
            for parameter in parameters(f, total):
                member = parameter.applied(member, parameter.value)
            return name if member == f else None
    return None
