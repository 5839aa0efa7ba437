"""The compiled loops of `improve_tour`. `improve.py` defines move, descent and kick.

`stops` is the tour with its start repeated at the end, and place[city] is a city's index in it.
Every move has one form, (lo, mid, hi, flips): the *runs* stops[lo:mid] and stops[mid:hi] change
places, and `flips` says which of them are also reversed. An empty second run makes it 2-opt, and a
short run makes it Or-opt.

`d` holds the distances, and `table` stands for f. The weights `w` are in steps of that table, so
a load is also a row number. A city *is waiting* if a move at it may help, because a leg next to it
has changed since it was last tried.
"""

import numpy as np

from ..model.checks import Floats, Ints
from ..model.jit import compiled

# Rows of `sums`. Column k of LOAD is the load on leaving stops[k]; the others total all legs before.
# A leg's moment is its length times its load.
LOAD, COST, LENGTH, MOMENT = range(4)
# Columns of `table`: the rate at a row's load, and how it rises towards the next row.
RATE, SLOPE = range(2)
# Bits of `flips`.
FLIP_FIRST = 1
FLIP_SECOND = 2
_LONGEST_RUN = 3
# Moves that touch more cities than this are costed only if an O(1) estimate looks promising.
_ALWAYS_COSTED = 24
# A kick's result replaces the current tour if it is within this many mean legs of the best so far.
_SLACK = 0.3

Move = tuple[int, int, int, int]
_NO_MOVE = (0, 0, 0, 0)


@compiled
def _rate(table: Floats, load: float) -> float:
    cell = min(max(int(load), 0), len(table) - 1)
    return table[cell, RATE] + table[cell, SLOPE] * (load - cell)


@compiled
def _refresh(
    d: Floats, w: Floats, table: Floats, stops: Ints, place: Ints, sums: Floats, lo: int
) -> None:
    """Bring `sums` and `place` up to date, from stops[lo] on."""
    for k in range(lo, len(stops)):
        length = d[stops[k - 1], stops[k]]
        load = sums[LOAD, k - 1]
        sums[LOAD, k] = load + w[stops[k]]
        sums[COST, k] = sums[COST, k - 1] + length * _rate(table, load)
        sums[LENGTH, k] = sums[LENGTH, k - 1] + length
        sums[MOMENT, k] = sums[MOMENT, k - 1] + length * load
        place[stops[k]] = k
    place[stops[0]] = 0


@compiled
def _cost_after(
    d: Floats, table: Floats, stops: Ints, sums: Floats, move: Move, exact: bool
) -> float:
    """The cost of the legs into stops[lo..hi] after `move`.

    Unless `exact`, a hopeful estimate from each run's mean load.
    """
    lo, mid, hi, flips = move
    cost = 0.0
    load = sums[LOAD, lo - 1]
    here = stops[lo - 1]
    first_run = (lo, mid - 1, flips & FLIP_FIRST)
    second_run = (mid, hi - 1, flips & FLIP_SECOND)
    for first, last, flipped in (second_run, first_run):
        if first > last:
            continue
        cost += d[here, stops[last if flipped else first]] * _rate(table, load)
        # Inside the run, the new load on a leg is offset + sign × its old load.
        sign = -1.0 if flipped else 1.0
        offset = load + sums[LOAD, last] if flipped else load - sums[LOAD, first - 1]
        length = sums[LENGTH, last] - sums[LENGTH, first]
        if exact:
            for k in range(first, last):
                leg = sums[LENGTH, k + 1] - sums[LENGTH, k]
                cost += leg * _rate(table, offset + sign * sums[LOAD, k])
        elif length > 0:
            mean = (sums[MOMENT, last] - sums[MOMENT, first]) / length
            change = length * (_rate(table, offset + sign * mean) - _rate(table, mean))
            cost += sums[COST, last] - sums[COST, first] + change - 0.25 * abs(change)
        load += sums[LOAD, last] - sums[LOAD, first - 1]
        here = stops[first if flipped else last]
    return cost + d[here, stops[hi]] * _rate(table, load)


@compiled
def _helps(d: Floats, table: Floats, stops: Ints, sums: Floats, move: Move) -> bool:
    """Whether `move` is possible, and lowers the cost. No leg outside lo..hi changes its load."""
    lo, mid, hi, _ = move
    if not 1 <= lo < mid <= hi < len(stops):
        return False
    # The margin keeps rounding noise from passing as a gain.
    to_beat = sums[COST, hi] - sums[COST, lo - 1] - 1e-11 * sums[COST, hi]
    long = hi - lo > _ALWAYS_COSTED
    for exact in (False, True):
        if (exact or long) and not _cost_after(d, table, stops, sums, move, exact) < to_beat:
            return False
    return True


@compiled
def _joining_move(d: Floats, table: Floats, stops: Ints, sums: Floats, i: int, j: int) -> Move:
    """A helpful move that puts stops[i] next to stops[j], or _NO_MOVE."""
    lo = min(i, j)
    hi = max(i, j)
    for shift in range(2):
        move = (lo + shift, hi + shift, hi + shift, FLIP_FIRST)
        if _helps(d, table, stops, sums, move):
            return move
    for size in range(1, _LONGEST_RUN + 1):
        for leads in range(min(size, 2)):  # stops[i] is the last of its run, or the first
            first = i if leads else i - size + 1
            for behind in range(2):  # the run lands before stops[j], or behind it
                cut = j + behind
                flip = leads != behind
                if cut < first:
                    move = (cut, first, first + size, FLIP_SECOND if flip else 0)
                else:
                    move = (first, first + size, cut, FLIP_FIRST if flip else 0)
                if _helps(d, table, stops, sums, move):
                    return move
    return _NO_MOVE


@compiled
def _apply(stops: Ints, move: Move, is_waiting: Ints) -> None:
    """Make `move`, and wake the cities on both sides of its three cuts."""
    lo, mid, hi, flips = move
    for cut in (lo, mid, hi):
        is_waiting[stops[cut - 1]] = is_waiting[stops[cut]] = 1
    old = stops[lo:hi].copy()
    size = mid - lo
    for k in range(hi - mid):
        stops[lo + k] = old[hi - lo - 1 - k if flips & FLIP_SECOND else size + k]
    for k in range(size):
        stops[hi - size + k] = old[size - 1 - k if flips & FLIP_FIRST else k]


@compiled
def _next_move(
    d: Floats, near: Ints, table: Floats, stops: Ints, place: Ints, sums: Floats, is_waiting: Ints
) -> Move:
    """The first helpful move that joins a waiting city to one `near` it, or _NO_MOVE."""
    n = len(place)
    for city in range(n):
        if not is_waiting[city]:
            continue
        for other in near[city]:
            if other == city:
                continue
            appearances = 2 if other == stops[0] else 1  # the start is at both ends
            for end in range(appearances):
                move = _joining_move(d, table, stops, sums, place[city], place[other] + end * n)
                if move != _NO_MOVE:
                    return move
        is_waiting[city] = 0
    return _NO_MOVE


@compiled
def search(d: Floats, near: Ints, w: Floats, table: Floats, stops: Ints, kicks: Ints) -> None:
    """Descend; then kick and descend once for each row of `kicks`. Leaves the best in `stops`.

    A row of `kicks` is a move's lo, the sizes of its two runs, and its flips.
    """
    n = len(w)
    place = np.zeros(n, dtype=np.int64)
    is_waiting = np.ones(n, dtype=np.int64)
    sums = np.zeros((4, n + 1))
    current = stops.copy()
    least = np.inf
    for kick in range(-1, len(kicks)):
        trial = current.copy()
        if kick >= 0:
            lo, first_size, second_size, flips = kicks[kick]
            mid = min(lo + first_size, n - 1)
            hi = min(mid + second_size, n)
            _apply(trial, (lo, mid, hi, flips), is_waiting)
        _refresh(d, w, table, trial, place, sums, 1)
        for _ in range(100 * n + 1):  # a step of f can make rounding look like an endless gain
            move = _next_move(d, near, table, trial, place, sums, is_waiting)
            if move == _NO_MOVE:
                break
            _apply(trial, move, is_waiting)
            first_changed = move[0]
            _refresh(d, w, table, trial, place, sums, first_changed)
        cost = sums[COST, n]
        if cost <= least * (1 + _SLACK / n):
            current = trial
        if cost < least:
            least = cost
            for k in range(n):
                stops[k] = trial[k]
