"""Families of cost functions: f(w) is the *rate*, the price of one unit of distance under load w.

Any Python function of the load will do as f (Section 2 of the paper). These families also check
their parameters, take whole arrays of loads at O(1) a load, and show as formulas in a notebook.
An f is *monotone* if it never decreases, which most solvers need.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from .checks import Floats, real_array, real_number
from .jit import compilable

CostFunction = Callable[[Any], Any]


class CostFamily(ABC):
    """A built-in f. It takes one load or an array, and is never negative or NaN."""

    always_monotone: ClassVar[bool] = True

    def __post_init__(self) -> None:
        for field in fields(self):  # type: ignore[arg-type]
            object.__setattr__(self, field.name, real_number(getattr(self, field.name), field.name))

    @abstractmethod
    def rates(self, loads: Floats) -> Floats:
        """f of a one-dimensional array."""

    @abstractmethod
    def latex(self) -> str:
        """The right-hand side of f(w) = …, in LaTeX."""

    def __call__(self, load: Any) -> Any:
        loads = np.asarray(load, dtype=np.float64)
        with np.errstate(all="ignore"):
            rates = self.rates(loads.ravel())
        return rates.reshape(loads.shape) if loads.ndim else float(rates[0])

    def _repr_latex_(self) -> str:
        return f"$f(w) = {self.latex()}$"


@dataclass(frozen=True)
class Constant(CostFamily):
    """f(w) = value: the load is free, and the problem is the ordinary TSP. Monotone.

    Call it on a load, or an array of loads, for the price of one unit of distance.

    Args:
        value: that price; at least 0.

    >>> Constant(2)(10)
    2.0
    """

    value: float = 1

    def rates(self, loads: Floats) -> Floats:
        return np.full_like(loads, self.value)

    def latex(self) -> str:
        return f"{self.value:g}"


@dataclass(frozen=True)
class Affine(CostFamily):
    """f(w) = base + slope·w. With base 0 and slope 1 this is the node-weighted TSP. Monotone.

    Call it on a load, or an array of loads, for the price of one unit of distance.

    Args:
        base: the price for an empty cart; at least 0.
        slope: what each unit of load adds; at least 0.

    >>> Affine(1, 2)(10)
    21.0
    """

    base: float = 1
    slope: float = 1

    def rates(self, loads: Floats) -> Floats:
        return self.base + self.slope * loads

    def latex(self) -> str:
        return rf"{self.base:g} + {self.slope:g} \cdot w"


@dataclass(frozen=True)
class Power(CostFamily):
    """f(w) = base + scale·w^exponent. Monotone.

    Call it on a load, or an array of loads, for the price of one unit of distance.

    Args:
        exponent: at least 0. Above 1, each unit of load hurts more than the last.
        scale: what a load of 1 adds; at least 0.
        base: the price without that term; at least 0.

    >>> Power(2)(3)
    9.0
    """

    exponent: float = 2
    scale: float = 1
    base: float = 0

    def rates(self, loads: Floats) -> Floats:
        return self.base + self.scale * loads ** (self.exponent if self.scale else 0)

    def latex(self) -> str:
        return rf"{self.base:g} + {self.scale:g} \cdot w^{{{self.exponent:g}}}"


@dataclass(frozen=True)
class Exponential(CostFamily):
    """f(w) = scale·e^(growth·w). Monotone, and infinite where a float overflows.

    Call it on a load, or an array of loads, for the price of one unit of distance.

    Args:
        growth: each unit of load multiplies the price by e^growth; at least 0.
        scale: the price for an empty cart; at least 0.

    >>> Exponential(growth=math.log(2), scale=3)(1)
    6.0
    """

    growth: float = 0.1
    scale: float = 1

    def rates(self, loads: Floats) -> Floats:
        return self.scale * np.exp((self.growth if self.scale else 0) * loads)

    def latex(self) -> str:
        return rf"{self.scale:g} \cdot e^{{{self.growth:g} w}}"


@compilable
def speed_under(load: Any, v_max: float, v_min: float, capacity: float) -> Any:
    """The speed, which falls linearly from `v_max` at no load to `v_min` at `capacity`."""
    return v_max - (v_max - v_min) * (load / capacity)


@compilable
def pace(load: float, v_max: float, v_min: float, capacity: float) -> float:
    """Time for one unit of distance when speed falls linearly with the load."""
    speed = speed_under(load, v_max, v_min, capacity)
    return 1 / speed if speed > 0 else math.inf


@dataclass(frozen=True)
class LinearSpeed(CostFamily):
    """The thief's f: 1 / speed, where speed falls linearly with the load. Monotone.

    Call it on a load, or an array of loads, for the time that one unit of distance takes. That
    is infinite once the speed reaches 0.

    Args:
        v_max: the speed of an empty cart; above 0.
        v_min: the speed at `capacity`; from 0 to `v_max`.
        capacity: above 0. It is no limit: beyond it the speed goes on falling.

    Source: Section 4.3; lessons 06 and 07.

    >>> f = LinearSpeed(v_max=1, v_min=0, capacity=10)
    >>> f(0), f(5), f(10)
    (1.0, 2.0, inf)
    """

    v_max: float
    v_min: float
    capacity: float

    def __post_init__(self) -> None:
        real_number(self.v_max, "v_max", positive=True)
        real_number(self.capacity, "capacity", positive=True)
        super().__post_init__()
        if self.v_min > self.v_max:
            raise ValueError(f"v_min is {self.v_min:g}; expected at most v_max = {self.v_max:g}")

    def rates(self, loads: Floats) -> Floats:
        return 1 / np.fmax(speed_under(loads, self.v_max, self.v_min, self.capacity), 0)

    def latex(self) -> str:
        loss = self.v_max - self.v_min
        return rf"\dfrac{{1}}{{{self.v_max:g} - {loss:g} \cdot w / {self.capacity:g}}}"


@dataclass(frozen=True, init=False)
class Step(CostFamily):
    """values[0] up to and including thresholds[0], then values[1], and so on.

    Call it on a load, or an array of loads, for the price of one unit of distance.
    Loads are floats: 0.1 + 0.2 is just above a threshold of 0.3. Whole numbers are exact.

    Args:
        thresholds: the loads after which the price changes, in rising order.
        values: one more than thresholds; each at least 0, or `math.inf`. If they fall on loads
            that a tour can carry, the solvers that need a monotone f refuse it.

    Source: the f of Theorem 1's reduction is a step; lesson 02.

    >>> f = Step([5, 8], [0, 1, math.inf])
    >>> f(5), f(5.5), f(9)
    (0.0, 1.0, inf)
    """

    thresholds: tuple[float, ...]
    values: tuple[float, ...]
    always_monotone = False

    def __init__(self, thresholds: ArrayLike, values: Any = (0, 1)) -> None:
        limits = real_array(np.atleast_1d(thresholds), "thresholds").tolist()
        levels = [
            math.inf if value == math.inf else real_number(value, "a step's value")
            for value in np.atleast_1d(values).tolist()
        ]
        if len(levels) != len(limits) + 1:
            raise ValueError(
                f"got {len(limits)} thresholds and {len(levels)} values; expected one value more "
                "than thresholds, as in Step([5], [0, 1])"
            )
        if limits != sorted(limits):
            raise ValueError(f"thresholds are {limits}; expected them in rising order")
        object.__setattr__(self, "thresholds", tuple(limits))
        object.__setattr__(self, "values", tuple(levels))

    def rates(self, loads: Floats) -> Floats:
        return np.array(self.values)[np.searchsorted(self.thresholds, loads)]

    def latex(self) -> str:
        cases = [rf"\text{{if }} w \le {limit:g}" for limit in self.thresholds]
        rows = (
            f"{value:g} & {case}".replace("inf", r"\infty")
            for value, case in zip(self.values, [*cases, r"\text{otherwise}"], strict=True)
        )
        return r"\begin{cases}" + r" \\ ".join(rows) + r"\end{cases}"
