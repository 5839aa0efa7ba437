"""The compiled loops behind `walks.py`, which defines ticks, rate, state, memory, window and gain.

The lesson keeps one cost for each state. With memory that is not enough: a dearer walk may be free
to go where the cheapest may not. One walk *beats* another to the same state if its net cost is no
higher and it remembers nothing that the other does not. A state keeps the walks that none beats.

A memory is one integer, in which city v is bit v % BITS. Only neighbours of the present city are
remembered, and no two of those share a bit. So `a & ~b == 0` says that a is a subset of b.

The loops fill arrays that they are given: returning new ones would turn Ctrl-C into a SystemError.
"""

from typing import NamedTuple

import numpy as np

from ...model.checks import Floats, Ints
from ...model.jit import compiled
from ...model.tours import leg_cost

BITS = 62  # of a signed 64-bit integer, so that sums of them cannot overflow


class Windows(NamedTuple):
    """The leg u → v may carry from `fewest[u, v]` to `most[u, v]` ticks, both included."""

    fewest: Ints
    most: Ints


class Network(NamedTuple):
    """The open legs, sorted by the city that they lead to, with an entry for each leg u → v.

    Only `first_into` is indexed by city: the legs into v are `first_into[v]` up to, but not
    including, `first_into[v + 1]`.
    """

    first_into: Ints
    origin: Ints  # u
    target: Ints  # v
    length: Floats
    fewest: Ints  # its window
    most: Ints
    barred_by: Ints  # v's bit, if v is a neighbour of u: a walk that remembers v may not go there
    kept: Ints  # the bits of the neighbours of both u and v; all others are forgotten
    learnt: Ints  # u's bit, if u is a neighbour of v


class WalkTable(NamedTuple):
    """The walks that each state keeps, cheapest first, with an entry for each walk.

    Only `first` is indexed by state. The state (v, t) has the number s = t·n + v, and its walks are
    the entries `first[s]` up to, but not including, `first[s + 1]`.
    """

    first: Ints
    cost: Floats  # net of its gains
    memory: Ints
    parent: Ints  # the entry of the same walk without its last leg


@compiled
def fill_walk_table(
    table: WalkTable, legs: Network, gain: Floats, ticks: Ints, rates: Floats, room: int
) -> None:
    """Fill `table` with the walks from home to every state, in order of rising ticks.

    Args:
        table: Overwritten. Afterwards every walk over `legs` of finite cost is in it, or is beaten
            by an entry.
        legs: The legs that a walk may take.
        gain: What each of those legs earns.
        ticks: The ticks of each city.
        rates: The rate for each number of ticks, or NaN if it cannot occur.
        room: The most walks that one state may keep.
    """
    n = len(ticks)
    # With no ticks there is one walk, entry 0: it stands at home, the last city.
    table.first[:n] = 0
    table.cost[0] = 0.0
    table.memory[0] = 0
    end = 1
    for t in range(1, len(rates)):
        for v in range(n):
            table.first[t * n + v] = end
            aboard = t - ticks[v]
            if aboard >= 0 and not np.isnan(rates[t]) and not np.isnan(rates[aboard]):
                end = _fill_state(table, end, legs, gain, v, aboard, rates[aboard], room)
    table.first[-1] = end


@compiled
def _fill_state(
    table: WalkTable,
    begin: int,
    legs: Network,
    gain: Floats,
    v: int,
    aboard: int,
    rate: float,
    room: int,
) -> int:
    """Write the walks of one state into `table` from entry `begin` on, and return where they end.

    Each is a walk to an earlier state (u, aboard), followed by the leg u → v at this `rate`.
    """
    n = len(legs.first_into) - 1
    end = begin
    beaten_from = np.inf  # the cost of a kept walk that remembers nothing: it beats all dearer ones
    for leg in range(legs.first_into[v], legs.first_into[v + 1]):
        if not legs.fewest[leg] <= aboard <= legs.most[leg]:
            continue
        earlier_state = aboard * n + legs.origin[leg]
        net_leg_cost = leg_cost(rate, legs.length[leg]) - gain[leg]
        for parent in range(table.first[earlier_state], table.first[earlier_state + 1]):
            cost = table.cost[parent] + net_leg_cost
            if cost >= beaten_from:
                break
            if table.memory[parent] & legs.barred_by[leg]:
                continue
            memory = (table.memory[parent] & legs.kept[leg]) | legs.learnt[leg]
            place = _place_for(table, begin, end, cost, memory)
            if place >= 0:
                end = _insert(table, place, end, cost, memory, parent)
                if end - begin > room:
                    # The last two become one, with the lower cost and only what both remember.
                    # That one beats both, so the bound may fall but stays true.
                    end -= 1
                    table.memory[end - 1] &= table.memory[end]
                if table.memory[end - 1] == 0:
                    beaten_from = table.cost[end - 1]
            if memory == legs.learnt[leg]:  # no walk on this leg remembers less; the rest cost more
                break
    return end


@compiled
def _place_for(table: WalkTable, begin: int, end: int, cost: float, memory: int) -> int:
    """Where a new walk belongs, by cost, among the entries `begin` to `end`; -1 if one beats it."""
    place = begin
    while place < end and table.cost[place] <= cost:
        if table.memory[place] & ~memory == 0:
            return -1
        place += 1
    return place


@compiled
def _insert(table: WalkTable, place: int, end: int, cost: float, memory: int, parent: int) -> int:
    """Put a new walk at entry `place`, and drop the dearer walks up to `end` that it beats.

    The others move along behind it. Returns the new end of the state's walks.
    """
    in_hand = (cost, memory, parent)
    for entry in range(place, end):
        if memory & ~table.memory[entry] != 0:
            survivor = (table.cost[entry], table.memory[entry], table.parent[entry])
            table.cost[place], table.memory[place], table.parent[place] = in_hand
            in_hand = survivor
            place += 1
    table.cost[place], table.memory[place], table.parent[place] = in_hand
    return place + 1


@compiled
def find_windows(
    windows: Windows,
    legs: Network,
    gain: Floats,
    rates: Floats,
    way_there: Floats,
    way_home: Floats,
    limit: float,
) -> None:
    """Widen each of `windows` just enough for the walks whose net cost may be below `limit`.

    Args:
        windows: The result. They must be empty at first.
        legs: The legs to try, each with the ticks of its present window.
        gain: What each of those legs earns.
        rates: The rate for each number of ticks.
        way_there: Entry [u, t] is the least net cost from home until leaving u with t ticks.
        way_home: Entry [v, t] is the least net cost from arriving at v with t ticks until home.
        limit: The net cost from which a walk is of no interest.
    """
    for leg in range(len(gain)):
        u, v = legs.origin[leg], legs.target[leg]
        for t in range(legs.fewest[leg], legs.most[leg] + 1):
            net_leg_cost = leg_cost(rates[t], legs.length[leg]) - gain[leg]
            if way_there[u, t] + net_leg_cost + way_home[v, t] < limit:
                windows.fewest[u, v] = min(windows.fewest[u, v], t)
                windows.most[u, v] = t
