"""Lesson 10's three operations on cells, compiled: the better of two, pack, and drive.

A *label* is a journey's load and value. A cell is kept as its Pareto *front*: its labels by rising
load and strictly rising value, since a label that is heavier than another and no higher is useless.
A label is also dropped if it is *hopeless*: its value plus the bound of `bound_kernel.py` is below
the *goal*, the objective that the search is trying to reach.

Each label carries a *tag*, an integer from which `search.py` finds its items again.
"""

from typing import NamedTuple

import numpy as np

from ..model.checks import Floats, Ints
from ..model.costs import speed_under
from ..model.jit import compiled
from .problem import SpeedLaw

# A front as it is returned to Python. Numba could not build a named tuple there safely under Ctrl-C.
FrontColumns = tuple[Floats, Floats, Ints]


class Front(NamedTuple):
    """A Pareto front, with an entry for each label."""

    loads: Floats
    values: Floats
    tags: Ints


@compiled
def pack_front(
    front: Front,
    profits: Floats,
    weights: Floats,
    room: float,
    intercepts: Floats,
    prices: Floats,
    goal: float,
    longest: int,
) -> FrontColumns:
    """`front` after the thief has taken or left each of some items, less its hopeless labels.

    Args:
        front: The labels before these items.
        profits, weights: Those of the items. Taking item b of them sets bit b of the tag.
        room: The greatest load allowed.
        intercepts, prices: The lines of the bound, with these items still on offer. `intercepts`
            is changed in place: each item's surplus leaves it once the item is decided.
        goal: The objective to reach.
        longest: A front with more labels is returned at once, unfinished; the caller must give up.
    """
    for item in range(len(profits)):
        profit = profits[item]
        weight = weights[item]
        for k in range(len(prices)):
            intercepts[k] -= max(0.0, profit - prices[k] * weight)
        front = _better(front, front, weight, profit, 1 << item, room)
        front = _without_hopeless(front, intercepts, prices, goal)
        if not 0 < len(front.loads) <= longest:
            break
    return _copied(front)


@compiled
def drive_front(
    front: Front,
    toll: float,
    law: SpeedLaw,
    rivals: Front,
    intercepts: Floats,
    prices: Floats,
    goal: float,
) -> FrontColumns:
    """The front at the next stop, once the labels of `front` have driven there.

    Args:
        front: The labels that set out. It is not changed.
        toll: Rent × the leg's length.
        law: The thief's speed under each load.
        rivals: The labels that have already reached that stop from its other source.
        intercepts, prices: The lines of the bound at that stop.
        goal: The objective to reach.
    """
    values = front.values.copy()
    if toll:
        for label in range(len(values)):
            speed = speed_under(front.loads[label], law.v_max, law.v_min, law.capacity)
            values[label] -= toll / max(0.0, speed)
    driven = Front(front.loads, values, front.tags)
    merged = _better(rivals, driven, weight=0.0, profit=0.0, bit=0, room=np.inf)
    return _copied(_without_hopeless(merged, intercepts, prices, goal))


@compiled
def _better(one: Front, other: Front, weight: float, profit: float, bit: int, room: float) -> Front:
    """The front of the labels of `one`, and of those of `other` with an item added if it fits.

    The item has this `weight` and `profit`, and sets `bit` in the tag. The two lists are merged by
    load, as in merge sort, and a label is kept only if it is higher than all before it.
    """
    one_size = len(one.loads)
    other_size = np.searchsorted(other.loads, room - weight, side="right")
    loads = np.empty(one_size + other_size)
    values = np.empty(one_size + other_size)
    tags = np.empty(one_size + other_size, dtype=np.int64)
    i = j = count = 0
    highest = -np.inf
    while i < one_size or j < other_size:
        if j == other_size or (i < one_size and one.loads[i] <= other.loads[j] + weight):
            load = one.loads[i]
            value = one.values[i]
            tag = one.tags[i]
            i += 1
        else:
            load = other.loads[j] + weight
            value = other.values[j] + profit
            tag = other.tags[j] | bit
            j += 1
        if value > highest:
            highest = value
            if count and loads[count - 1] == load:  # it replaces a lower label of the same load
                count -= 1
            loads[count] = load
            values[count] = value
            tags[count] = tag
            count += 1
    return Front(loads[:count], values[:count], tags[:count])


@compiled
def _without_hopeless(front: Front, intercepts: Floats, prices: Floats, goal: float) -> Front:
    """The labels that may still reach `goal`, by the bound with these lines. Overwrites `front`."""
    loads, values, tags = front
    if len(loads) == 0:
        return front
    k = _lowest_line(intercepts, prices, loads[0])
    count = 0
    for label in range(len(loads)):
        load = loads[label]
        bound = intercepts[k] - prices[k] * load
        # As the load rises, the lowest line is one with a higher price.
        while k + 1 < len(prices) and intercepts[k + 1] - prices[k + 1] * load <= bound:
            k += 1
            bound = intercepts[k] - prices[k] * load
        # Every label is copied, and a hopeless one is overwritten: that is quicker than a branch.
        loads[count] = load
        values[count] = values[label]
        tags[count] = tags[label]
        count += values[label] + bound >= goal
    return Front(loads[:count], values[:count], tags[:count])


@compiled
def _lowest_line(intercepts: Floats, prices: Floats, load: float) -> int:
    """The number of the line that is lowest at `load`, by binary search."""
    low = 0
    high = len(prices) - 1
    while low < high:
        k = (low + high) // 2
        if intercepts[k + 1] - intercepts[k] <= (prices[k + 1] - prices[k]) * load:
            low = k + 1
        else:
            high = k
    return low


@compiled
def _copied(front: Front) -> FrontColumns:
    """A copy of `front`. A view would hold on to the memory of the labels that were dropped."""
    return front.loads.copy(), front.values.copy(), front.tags.copy()
