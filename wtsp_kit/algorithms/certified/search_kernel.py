"""The compiled loops behind `search.py`, which defines ending, waiting set, layer and bound.

A set of cities is a row of integers, called *words*: city v is bit v % BITS of word v // BITS. So a
city has the same bit here as in a walk's memory. Home is in no set.

As in `kernel.py`, the loops fill arrays that they are given.
"""

from typing import NamedTuple

import numpy as np

from ...model.checks import Floats, Ints
from ...model.jit import compiled
from ...model.tours import leg_cost
from .kernel import BITS, Network, WalkTable


class Layer(NamedTuple):
    """Endings with equally many legs, with an entry for each. Equal waiting sets stand together."""

    city: Ints  # its first city
    waiting: Ints  # its waiting set, a row of words
    ticks: Ints  # of the waiting set; these are aboard on the leg into the first city
    rate: Floats  # f of the waiting set's true load
    cost: Floats  # the true cost of its legs
    owed: Floats  # all prices, less the gains of its legs


class Extensions(NamedTuple):
    """Endings that are one leg longer than those of a layer, with an entry for each."""

    parent: Ints  # the ending that it extends, as an entry of that layer
    city: Ints  # its new first city
    cost: Floats
    owed: Floats
    bound: Floats


class Relaxation(NamedTuple):
    """What the search needs to know of the walks, in order to bound an ending."""

    table: WalkTable  # filled for these legs and gains
    legs: Network
    gain: Floats  # of each leg
    neighbours: Ints  # for each city, the set of its neighbours


@compiled
def weigh_sets(loads: Floats, sets: Ints, coarse: Floats, fine: Floats) -> None:
    """Write the true load of each of the `sets` into `loads`.

    City v weighs `coarse[v] + fine[v]`, as given by `split_weights`. The parts are added up apart,
    as in `tour_cost`, so that both put a load on the same side of a step of f.
    """
    for k in range(len(sets)):
        coarse_sum = 0.0
        fine_sum = 0.0
        for word in range(sets.shape[1]):
            for bit in range(min(BITS, len(coarse) - word * BITS)):
                if (sets[k, word] >> bit) & 1:
                    coarse_sum += coarse[word * BITS + bit]
                    fine_sum += fine[word * BITS + bit]
        loads[k] = coarse_sum + fine_sum


@compiled
def extend_endings(
    out: Extensions, layer: Layer, begin: int, end: int, relaxation: Relaxation, ceiling: float
) -> int:
    """Put one more leg u → v in front of some endings, in every way that keeps the bound low.

    Endings with the same waiting set lead by the same u to the same new state. Of those, only the
    cheapest within one call is kept, as in Held–Karp. A twin from another call only takes room.

    Args:
        out: The result is written at its front. It needs room for n entries for each ending.
        layer: The endings. Only the entries `begin` up to, but not including, `end` are extended.
        relaxation: The open legs, and the walks that give the bounds.
        ceiling: An extension is dropped if its bound reaches this.

    Returns:
        The number of extensions written.
    """
    table, legs, gain, neighbours = relaxation
    n = len(neighbours)
    count = 0
    set_began_at = 0  # the entries of `out` from here on come from the present waiting set
    entry_of = np.full(n, -1)  # for each u, the latest entry of `out` that begins at u
    for ending in range(begin, end):
        if ending > begin and not _are_equal(layer.waiting, ending, ending - 1):
            set_began_at = count
        v = layer.city[ending]
        t = layer.ticks[ending]
        for leg in range(legs.first_into[v], legs.first_into[v + 1]):
            u = legs.origin[leg]
            if not legs.fewest[leg] <= t <= legs.most[leg]:
                continue
            # With no ticks nothing waits, and the windows allow only the leg from home.
            if t > 0 and not (layer.waiting[ending, u // BITS] >> (u % BITS)) & 1:
                continue
            cost = layer.cost[ending] + leg_cost(layer.rate[ending], legs.length[leg])
            has_rival = entry_of[u] >= set_began_at
            if has_rival and cost >= out.cost[entry_of[u]]:
                continue
            # The cheapest walk to (u, t) that may be a tour's beginning. A tour has not yet been to
            # the cities of its ending, so it cannot remember them.
            in_ending = _neighbours_in_ending(neighbours, u, layer.waiting, ending)
            state = t * n + u
            walks_end = table.first[state + 1]
            walk = _first_free_of(table.memory, table.first[state], walks_end, in_ending)
            if walk == walks_end:
                continue
            owed = layer.owed[ending] - gain[leg]
            bound = table.cost[walk] + cost + owed
            if bound < ceiling:
                if not has_rival:
                    entry_of[u] = count
                    count += 1
                entry = entry_of[u]
                out.parent[entry] = ending
                out.city[entry] = u
                out.cost[entry] = cost
                out.owed[entry] = owed
                out.bound[entry] = bound
    return count


@compiled
def _are_equal(sets: Ints, one: int, other: int) -> bool:
    """Whether these two rows of `sets` hold the same cities."""
    differences = 0
    for word in range(sets.shape[1]):
        differences |= sets[one, word] ^ sets[other, word]
    return differences == 0


@compiled
def _neighbours_in_ending(neighbours: Ints, u: int, waiting: Ints, ending: int) -> int:
    """The neighbours of u that are not in the waiting set of `ending`, as the bits of a memory."""
    bits = 0
    for word in range(waiting.shape[1]):
        bits |= neighbours[u, word] & ~waiting[ending, word]
    return bits


@compiled
def _first_free_of(memories: Ints, begin: int, end: int, cities: int) -> int:
    """The first entry from `begin` on that remembers none of the `cities`; `end` if there is none."""
    walk = begin
    while walk < end and memories[walk] & cities != 0:
        walk += 1
    return walk
