"""Add weights up into loads, and evaluate any f on them."""

import math
import reprlib
from collections.abc import Iterable

import numpy as np

from .checks import Floats
from .costs import CostFamily, CostFunction

_MOST_PROBES = 4096


def split_weights(weights: Floats) -> Floats:
    """Two rows, coarse and fine, that add up to `weights`.

    Sums within the coarse row are exact, so a load is rounded only once, when its two parts meet.
    It then does not depend on the order of collection, and solvers agree with `tour_cost` even
    when a load lands on the very edge of a step.
    """
    grain = math.ulp(2 * float(weights.sum()))
    coarse = np.floor(weights / grain) * grain
    return np.stack([coarse, weights - coarse])


def running_parts(weights: Floats) -> Floats:
    """The two parts of the sum of the first k weights, for k from 0 to all of them."""
    parts = np.zeros((2, len(weights) + 1))
    np.cumsum(split_weights(weights), axis=1, out=parts[:, 1:])
    return parts


def running_loads(weights: Floats) -> Floats:
    """0, then the load after each of `weights` in turn.

    >>> running_loads(np.array([0.1, 0.2, 0.3])).tolist()[-1]
    0.6
    """
    return running_parts(weights).sum(axis=0)


def load_of(weights: Floats, cities: Iterable[int]) -> float:
    """The load after collecting `cities`, exactly as `tour_cost` has it.

    Never find a load as a difference: what is left after `cities` is the load of the others.

    >>> load_of(np.array([0.1, 0.2, 0.3]), [0, 1, 2])
    0.6
    """
    return float(split_weights(weights)[:, list(cities)].sum(axis=1).sum())


def subset_loads(weights: Floats) -> Floats:
    """The load of every subset, indexed by its bit mask."""
    parts = np.zeros((2, 1 << len(weights)))
    for bit, part in enumerate(split_weights(weights).T):
        np.add(parts[:, : 1 << bit], part[:, None], out=parts[:, 1 << bit : 2 << bit])
    return parts.sum(axis=0)


def evaluate(f: CostFunction, loads: Floats) -> Floats:
    """f at each load: in one call if f takes arrays, else one by one. Refuses NaN and negatives."""
    if isinstance(f, CostFamily):
        return f(loads)
    if not callable(f) or isinstance(f, type):
        raise ValueError(
            f"f is {reprlib.repr(f)}; expected a function of the load, such as Affine(1, 1)"
        )
    with np.errstate(all="ignore"):
        rates = _all_at_once(f, loads)
        if rates is None:
            rates = np.array([_one(f, load) for load in loads.tolist()], dtype=np.float64)
    if len(rates) and not rates.min() >= 0:
        k = np.argmin(rates >= 0)
        raise ValueError(f"f({loads[k]:g}) is {rates[k]:g}; a cost must be a non-negative number")
    return rates


def _all_at_once(f: CostFunction, loads: Floats) -> Floats | None:
    if len(loads) < 2:
        return None
    guarded = loads.view()
    guarded.flags.writeable = False
    try:
        rates = np.asarray(f(guarded))
    except Exception:  # f is for scalars only, or broken: calling it load by load tells which
        return None
    if rates.shape != loads.shape or rates.dtype.kind not in "biuf":
        return None
    return np.require(rates, np.float64, ["C", "W"])


def _one(f: CostFunction, load: float) -> float:
    try:
        rate = f(load)
    except Exception as error:
        raise ValueError(f"f({load:g}) raised {type(error).__name__}: {error}") from error
    try:
        return float(rate)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"f({load:g}) is {reprlib.repr(rate)}; expected a number") from None


def require_rising(f: CostFunction, loads: Floats, advice: str = "") -> None:
    """Refuse an f that decreases somewhere along the sorted `loads`."""
    rates = evaluate(f, loads)
    falls = rates[1:] < rates[:-1] * (1 - 1e-12)  # rounding noise is no decrease
    if falls.any():
        k = falls.argmax()
        raise ValueError(
            f"f decreases from f({loads[k]:g}) = {rates[k]:g} to "
            f"f({loads[k + 1]:g}) = {rates[k + 1]:g}{advice}"
        )


def require_monotone(f: CostFunction, weights: Floats, start: int | None, user: str) -> None:
    """Refuse an f that is seen to decrease on loads that a tour from `start` can carry.

    Up to 13 cities that is every such load; beyond, a sample. No other load reaches f.
    """
    if isinstance(f, CostFamily) and f.always_monotone:
        return
    carried = np.delete(weights, weights.argmin() if start is None else start)
    if 1 << len(carried) <= _MOST_PROBES:
        loads = subset_loads(carried) if start is not None else subset_loads(weights)[:-1]
    else:
        ascending = np.sort(carried)
        stride = 1 + 3 * len(carried) // _MOST_PROBES
        runs = [running_loads(run) for run in (carried, ascending, ascending[::-1])]
        loads = np.concatenate([[0.0], *(run[::-stride] for run in runs)])
    advice = f", but {user} needs a monotone (non-decreasing) f; solve_exact takes any f"
    require_rising(f, np.unique(loads), advice)
