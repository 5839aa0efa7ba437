"""An upper bound on what the rest of a journey can add to the objective, for every load at once.

Suppose that the thief had to pay a *price* p ≥ 0 for each unit of weight that he takes, and could
sell load at that price too. Then each item could be judged alone: it adds its *surplus*, profit -
p × weight, if that is positive. And each leg could be judged alone, by the load that suits it best.
This gives a number, the *intercept*, such that a thief who arrives at a stop with load w can add at
most

    intercept - p × w.

That is a falling *line* in w. We keep one line for each of a list of rising prices, the first of
them 0. All are true bounds, so the *bound* at w is the lowest of them. Light loads are best bounded
by low prices, and heavy loads by high ones. The load at which line k meets line k + 1 is a *corner*.

The lines of a stop follow from those of the stops after it, so one pass from home backwards finds
them all. `routes.py` defines stop, way and site. A leg's *toll* is rent × length, so it costs
toll / speed.
"""

from typing import NamedTuple

import numpy as np

from ..model.checks import Floats
from ..model.jit import compiled
from .problem import SpeedLaw
from .routes import NO_STOP, Routes

# Covers the rounding of price × load, which can dwarf the objective.
_SLACK = 1e-14


class _Leg(NamedTuple):
    """With a load w from 0 to `heaviest`, this leg costs toll / (v_max - drag × w)."""

    toll: float
    v_max: float
    drag: float
    heaviest: float


class _Corner(NamedTuple):
    """A corner's load, and a leg's cost and that cost's slope there. Out of reach, both are ∞."""

    load: float
    cost: float
    slope: float


@compiled
def fill_intercepts(
    intercepts: Floats,
    begin: int,
    end: int,
    routes: Routes,
    surpluses: Floats,
    prices: Floats,
    law: SpeedLaw,
    rent: float,
    room: float,
) -> None:
    """Work out the lines of the stops from `end - 1` down to `begin`, in O(prices) time for each.

    Args:
        intercepts: The result. Entry [stop, k] belongs to `prices[k]`, and holds on arriving at the
            stop, before its items are packed. The rows from `end` on must be filled already.
        routes: The graph of stops.
        surpluses: Entry [site, k] is the sum of the positive surpluses there, at `prices[k]`.
        prices: Rising, from 0.
        law, rent, room: Those of the problem.
    """
    drag = (law.v_max - law.v_min) / law.capacity
    home = len(intercepts) - 1
    for stop in range(end - 1, begin - 1, -1):
        here = intercepts[stop]
        heaviest = min(routes.heaviest[stop], room)
        if stop == home:  # nothing is left to add, and p × (heaviest - w) is at least that
            here[:] = prices * heaviest
        else:
            here[:] = -np.inf
        for way in range(routes.onward.shape[1]):
            there = routes.onward[stop, way]
            if there != NO_STOP:
                leg = _Leg(rent * routes.lengths[stop, way], law.v_max, drag, heaviest)
                _cover_leg(here, leg, intercepts[there], prices)
        here += surpluses[routes.site_of_stop[stop]]


@compiled
def _cover_leg(before: Floats, leg: _Leg, after: Floats, prices: Floats) -> None:
    """Raise the intercepts `before` until they cover driving `leg` to a stop with those of `after`.

    For each price, the intercept must be at least the peak, over all loads w, of

        bound after the leg(w) - cost of the leg(w) + price × w.

    That is concave in w, and its peak moves right as the price rises. So one sweep serves all
    prices: k moves on until the peak lies on line k of `after`, or at the corner that ends it.
    """
    corner_loads = _corner_loads(after, prices)
    k = 0
    corner = _corner(corner_loads[k], leg)
    for line in range(len(prices)):
        price = prices[line]
        # Pass a corner that no load lies before, or beyond which the sum still rises.
        while corner.load <= 0 or (corner.slope < np.inf and prices[k + 1] + corner.slope < price):
            k += 1
            corner = _corner(corner_loads[k], leg)
        # Along line k, the sum is after[k] + reward × w - cost of the leg(w).
        reward = price - prices[k]
        peak = _peak(reward, leg, corner)
        before[line] = max(before[line], after[k] + peak + _SLACK * price * leg.heaviest)


@compiled
def _corner_loads(intercepts: Floats, prices: Floats) -> Floats:
    """For each k, the load at which line k meets line k + 1. For the last line it is ∞."""
    loads = np.empty(len(prices))
    for k in range(len(prices) - 1):
        loads[k] = (intercepts[k + 1] - intercepts[k]) / (prices[k + 1] - prices[k])
    loads[-1] = np.inf
    return loads


@compiled
def _corner(load: float, leg: _Leg) -> _Corner:
    """The corner at this `load`, with what `leg` costs there."""
    if load < leg.heaviest and leg.v_max > leg.drag * load:
        pace = 1 / (leg.v_max - leg.drag * load)
        return _Corner(load, leg.toll * pace, leg.toll * leg.drag * pace * pace)
    return _Corner(load, np.inf, np.inf)


@compiled
def _peak(reward: float, leg: _Leg, corner: _Corner) -> float:
    """The greatest value of reward × w - cost of the leg(w), for its loads w up to the `corner`.

    The cost's slope is toll × drag / speed². The peak is where that equals the reward, or else at
    an end of the range.
    """
    if reward >= corner.slope:
        return reward * corner.load - corner.cost
    toll, v_max, drag, heaviest = leg
    if reward * v_max * v_max <= toll * drag:  # even the first unit of load does not pay
        return -toll / v_max
    speed = np.sqrt(toll * drag / reward)
    slowest = v_max - drag * heaviest
    if speed > slowest:
        cost = toll / speed if speed else 0.0
        return reward * (v_max - speed) / drag - cost
    cost = toll / slowest if toll else 0.0
    return reward * heaviest - cost
