"""The one place where weights are added up into loads, and where any f is evaluated on them.

A *load* is the weight on board. Floats round at every addition: 0.1 + 0.2 + 0.3 is above 0.6, and
0.3 + 0.2 + 0.1 is not. If f has a step at 0.6, two such sums give two prices for the same cargo.
So a load is the exact sum of its weights, rounded once. Ask this module for it, and never find
one by a sum or a difference of your own.

To that end each weight is split into two *parts*, coarse and fine. Each part adds up without
rounding, and the two meet only at the end. (The fine parts can round too, but only if the total
weight is some 10¹⁵/n times the least that is not 0.) A *rate* is f(load).
"""

import reprlib
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from .checks import Floats, Ints
from .costs import CostFamily, CostFunction, Step
from .jit import compilable

COARSE, FINE = 0, 1
# Any f is tried on about this many loads.
_MOST_PROBES = 4096
# For a Step that falls, this many loads are listed, over all rounds, before giving up.
_MOST_LISTED = 1 << 22


@compilable
def split_weights(weights: Floats) -> Floats:
    """Two rows, COARSE and FINE, that add up to `weights`.

    The coarse parts are whole multiples of a grain so large that a float holds any sum of them.
    """
    grain = np.spacing(2.0 * weights.sum())
    parts = np.empty((2, len(weights)))
    parts[COARSE] = np.floor(weights / grain) * grain
    parts[FINE] = weights - parts[COARSE]
    return parts


@compilable
def running_parts(weights: Floats) -> Floats:
    """The two parts of the sum of the first k weights, for k from 0 to all of them."""
    parts = split_weights(weights)
    sums = np.zeros((2, len(weights) + 1))
    sums[COARSE, 1:] = parts[COARSE].cumsum()
    sums[FINE, 1:] = parts[FINE].cumsum()
    return sums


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
    return group_loads(weights, [list(cities)])[0]


def group_loads(weights: Floats, groups: Iterable[list[int] | Ints]) -> list[float]:
    """`load_of` each of several groups of cities, in O(n) for all together."""
    parts = split_weights(weights)
    return [float(parts[:, group].sum(axis=1).sum()) for group in groups]


def total_load(weights: Floats) -> float:
    """The load with all of `weights` on board."""
    return float(running_loads(weights)[-1])


class EndSums(NamedTuple):
    """For cities in a row, the parts of the weight before city k, and of that from city k on."""

    before: Floats
    onward: Floats


@compilable
def end_sums(weights: Floats) -> EndSums:
    """What `load_outside` needs to know about cities in a row with these weights. O(n)."""
    from_the_right = running_parts(weights[::-1])
    return EndSums(running_parts(weights), from_the_right[:, ::-1].copy())


@compilable
def load_outside(sums: EndSums, i: int, j: int) -> float:
    """The load of all cities but i..j, in O(1). With i = j + 1 that is every city.

    >>> float(load_outside(end_sums(np.array([0.1, 0.2, 7, 0.3])), 2, 2))
    0.6
    """
    coarse = sums.before[COARSE, i] + sums.onward[COARSE, j + 1]
    fine = sums.before[FINE, i] + sums.onward[FINE, j + 1]
    return coarse + fine


def comparable_weights(weights: Floats) -> Floats:
    """Stand-ins for `weights`, whose plain sums rank all sets of cities as their exact sums do.

    A knapsack adds as it goes, and must still find the set that leaves the least load behind. A
    weight typed as 0.3 is 3 tenths and a tiny error. Its stand-in is a whole number that counts
    the tenths first and the error second. This serves up to three decimals, while the stand-ins
    total less than 2⁵³ (in tenths, a total weight of about a million). Other weights come back as
    they are, and sets that differ only by rounding may then be ranked either way.

    >>> a, b, c = comparable_weights(np.array([0.1, 0.4, 0.5]))
    >>> 0.1 + 0.4 > 0.5, bool(a + b > c)  # the floats 0.1 and 0.4 are both a little too large
    (False, True)
    """
    scales = (scale for scale in (1, 10, 100, 1000) if _are_multiples(weights, scale))
    scale = next(scales, 1)
    if scale == 1:
        return weights
    distinct, which = np.unique(weights, return_inverse=True)
    scaled = [Fraction(weight) * scale for weight in distinct.tolist()]
    denominator = max(value.denominator for value in scaled)
    counts = np.array([float(round(value)) for value in scaled])[which]
    errors = np.array([float((value - round(value)) * denominator) for value in scaled])[which]
    above_all_errors = float(np.abs(errors).sum()) + 1
    if above_all_errors * (float(counts.sum()) + 1) >= 2.0**53:
        return weights
    return counts * above_all_errors + errors


def _are_multiples(weights: Floats, scale: int) -> bool:
    return bool((np.rint(weights * scale) / scale == weights).all())


def subset_loads(weights: Floats) -> Floats:
    """The load of every subset. Subset number s holds weight k if bit k of s is set.

    >>> subset_loads(np.array([1.0, 4.0])).tolist()
    [0.0, 1.0, 4.0, 5.0]
    """
    parts = np.zeros((2, 1 << len(weights)))
    for bit, part in enumerate(split_weights(weights).T):
        known = 1 << bit
        np.add(parts[:, :known], part[:, None], out=parts[:, known : 2 * known])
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
    """Refuse an f that decreases on loads that a tour from `start` (None: any city) can carry.

    Up to 13 cities every such load is tried. Beyond that a `Step` is still checked exactly, or is
    refused if it falls somewhere and the loads are too many to list. Any other f is tried on a
    sample, so a narrow dip can go unnoticed. `user` is the solver's name, for the message.
    """
    if isinstance(f, CostFamily) and f.always_monotone:
        return
    advice = f", but {user} needs a monotone (non-decreasing) f; solve_exact takes any f"
    carried = np.delete(weights, weights.argmin() if start is None else start)
    if 1 << len(carried) <= _MOST_PROBES:
        loads = subset_loads(carried) if start is not None else subset_loads(weights)[:-1]
        require_rising(f, np.unique(loads), advice)
        return
    require_rising(f, _sample_of_loads(carried), advice)
    if isinstance(f, Step):
        collectable = weights if start is None else carried
        _require_rising_step(f, collectable, total_load(carried), advice)


def _sample_of_loads(weights: Floats) -> Floats:
    """Sorted loads of three tours: in the given order, lightest first, and heaviest first."""
    ascending = np.sort(weights)
    stride = 1 + 3 * len(weights) // _MOST_PROBES
    runs = [running_loads(run)[::-stride] for run in (weights, ascending, ascending[::-1])]
    return np.unique(np.concatenate([[0.0], *runs]))


def _require_rising_step(f: Step, weights: Floats, heaviest: float, advice: str) -> None:
    """Refuse `f` if it decreases on the loads of subsets of `weights`, up to `heaviest`."""
    edges = np.array([*(edge for edge in f.thresholds if edge < heaviest), heaviest])
    rates = f(edges)  # every piece of a Step includes its upper edge
    falls = np.flatnonzero(rates[1:] < rates[:-1])
    if not len(falls):
        return
    # The fall is harmless if no load lands on the pieces concerned. That is Subset Sum.
    listed = 0
    for loads in _growing_loads(weights, most=edges[-2]):
        require_rising(f, np.append(loads, heaviest), advice)
        listed += len(loads)
        if listed > _MOST_LISTED:
            raise ValueError(
                f"f decreases just above a load of {edges[falls[0]]:g}, and there are too many "
                f"loads to rule out that a tour meets this{advice}"
            )


def _growing_loads(weights: Floats, most: float) -> Iterator[Floats]:
    """For k = 1, 2, …, the sorted loads up to `most` of all subsets of the first k weights."""
    sums = np.zeros(1, dtype=complex)  # a complex number keeps the two parts of a sum together
    for coarse, fine in split_weights(weights).T:
        larger = sums + complex(coarse, fine)
        sums = np.union1d(sums, larger[larger.real + larger.imag <= most])
        yield np.sort(sums.real + sums.imag)
