"""The compiled loops of `TourSearch`. `short_tour.py` defines stop, move, descent and kick.

`cycle` lists the stops in order, and place[stop] is a stop's index in it. near[stop] lists its
nearest neighbours, nearest first. `rounding` is an index into ROUNDINGS. A stop *is waiting* if a
move at it may help, because an edge at it has changed since it was last tried.
"""

import numpy as np

from ..model.checks import Floats, Ints
from ..model.instances import rounded_length
from ..model.jit import compiled

_UNROUNDED = 0


@compiled
def _gap(points: Floats, rounding: int, a: int, b: int) -> float:
    return rounded_length(points[a, 0] - points[b, 0], points[a, 1] - points[b, 1], rounding)


@compiled
def greedy_cycle(points: Floats, near: Ints, first: int) -> Ints:
    """From `first`, always go to the nearest stop that has not been visited."""
    n = len(points)
    cycle = np.arange(n)  # cycle[k:] holds the stops not yet visited
    place = np.arange(n)
    chosen = first
    for k in range(n):
        here = chosen
        other = cycle[k]
        cycle[k], cycle[place[here]] = here, other
        place[other], place[here] = place[here], k
        chosen = -1
        for stop in near[here]:
            if place[stop] > k:
                chosen = stop
                break
        if chosen < 0:  # all its neighbours have been visited
            least = np.inf
            for stop in cycle[k + 1 :]:
                gap = _gap(points, _UNROUNDED, here, stop)
                if chosen < 0 or gap < least:
                    chosen = stop
                    least = gap
    return cycle


@compiled
def _reconnect(cycle: Ints, place: Ints, a: int, b: int, c: int, d: int) -> None:
    """Replace the edges a-b and c-d, which point the same way round, by a-c and b-d."""
    n = len(cycle)
    points_forward = cycle[(place[a] + 1) % n] == b
    i, j = (place[b], place[c]) if points_forward else (place[a], place[d])
    length = (j - i) % n + 1
    if 2 * length > n:  # reversing the rest gives the same cycle
        i, j = (j + 1) % n, (i - 1) % n
        length = n - length
    for _ in range(length // 2):
        cycle[i], cycle[j] = cycle[j], cycle[i]
        place[cycle[i]] = i
        place[cycle[j]] = j
        i = i + 1 if i + 1 < n else 0
        j = j - 1 if j > 0 else n - 1


@compiled
def _shorten(
    points: Floats, rounding: int, near: Ints, cycle: Ints, place: Ints, a: int, touched: Ints
) -> float:
    """Make one move that drops an edge a-b; return its gain (0 if none), and its ends in `touched`.

    `opening` and `further` are what the edges dropped so far exceed those added by. Once that is
    gone, farther neighbours need not be tried.
    """
    n = len(cycle)
    for way in (1, -1):
        b = cycle[(place[a] + way) % n]
        old = _gap(points, rounding, a, b)
        for c in near[a]:
            opening = old - _gap(points, rounding, a, c)
            if opening <= 0:
                break
            d = cycle[(place[c] + way) % n]
            opening += _gap(points, rounding, c, d)
            gain = opening - _gap(points, rounding, b, d)
            if gain > 1e-9 * old:
                _reconnect(cycle, place, a, b, c, d)
                for k, stop in enumerate((a, b, c, d)):
                    touched[k] = stop
                return gain
            if d == a:
                continue
            # As in Lin-Kernighan: a second move may drop the new edge b-d and pay for the first.
            reversed_length = (place[c] - place[b]) * way % n
            for e in near[d]:
                further = opening - _gap(points, rounding, d, e)
                if further <= 0:
                    break
                is_reversed = (place[e] - place[b]) * way % n <= reversed_length
                g = cycle[(place[e] + (way if is_reversed else -way)) % n]
                if e in (b, c) or g == d:
                    continue
                gain = further + _gap(points, rounding, e, g) - _gap(points, rounding, g, b)
                if gain > 1e-9 * opening:
                    _reconnect(cycle, place, a, b, c, d)
                    _reconnect(cycle, place, d, b, e, g)
                    for k, stop in enumerate((a, b, c, d, e, g)):
                        touched[k] = stop
                    return gain
    return 0.0


@compiled
def _kick(
    points: Floats, rounding: int, cycle: Ints, place: Ints, kick: Ints, touched: Ints
) -> float:
    """Swap two adjacent runs; return the change in length, and the cut edges' ends in `touched`.

    `kick` is the place after which the runs begin, and their two sizes.
    """
    n = len(cycle)
    at, first_size, second_size = kick
    both = first_size + second_size
    for k, offset in enumerate((0, first_size, both)):
        touched[2 * k] = cycle[(at + offset) % n]
        touched[2 * k + 1] = cycle[(at + offset + 1) % n]
    change = 0.0
    for k in range(3):  # the edges 0-1, 2-3 and 4-5 of `touched` become 0-3, 1-4 and 2-5
        change += _gap(points, rounding, touched[k], touched[k + 3])
        change -= _gap(points, rounding, touched[2 * k], touched[2 * k + 1])
    swapped = [cycle[(at + 1 + (k + first_size) % both) % n] for k in range(both)]
    for k, stop in enumerate(swapped):
        cycle[(at + 1 + k) % n] = stop
        place[stop] = (at + 1 + k) % n
    return change


@compiled
def _copy(source: Ints, target: Ints) -> None:
    """target[:] = source, without the broadcasting that numba would compile for it."""
    for k in range(len(source)):
        target[k] = source[k]


@compiled
def shorten_cycle(points: Floats, rounding: int, near: Ints, cycle: Ints, kicks: Ints) -> None:
    """Descend; then for each row of `kicks`, kick and descend, and keep the result only if shorter."""
    n = len(cycle)
    place = cycle.copy()
    for k in range(n):
        place[cycle[k]] = k
    best = cycle.copy()
    best_place = place.copy()
    waiting = cycle.copy()  # a stack, of which the first `count` are in use
    count = n
    is_waiting = np.ones(n, dtype=np.bool_)
    touched = np.full(6, cycle[0])
    change = -np.inf  # in length since `best`; the first descent is always kept
    for kick in range(-1, len(kicks)):
        if kick >= 0:
            change = _kick(points, rounding, cycle, place, kicks[kick], touched)
        has_moved = True
        while True:
            for stop in touched:
                if has_moved and not is_waiting[stop]:
                    waiting[count] = stop
                    is_waiting[stop] = True
                    count += 1
            if not count:
                break
            count -= 1
            is_waiting[waiting[count]] = False
            gain = _shorten(points, rounding, near, cycle, place, waiting[count], touched)
            has_moved = gain > 0
            change -= gain
        rounding_noise = 1e-9 * _gap(points, rounding, cycle[0], cycle[n // 2])
        if change < -rounding_noise:
            _copy(cycle, best)
            _copy(place, best_place)
        else:
            _copy(best, cycle)
            _copy(best_place, place)
