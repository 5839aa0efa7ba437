"""The compiled loops of `improve_tour`.

`stops` is the tour with its start repeated at the end. Every move has one form, (lo, mid, hi, flips):
the runs stops[lo:mid] and stops[mid:hi] change places, and bits 0 and 1 of `flips` reverse the first
and the second. An empty second run makes it 2-opt, and a short run makes it Or-opt.
"""

import numpy as np

from ..model.checks import Floats, Ints
from ..model.jit import compiled

# Rows of `sums`. Column k of LOAD is the load on leaving stops[k]; the others total all legs before.
LOAD, COST, LENGTH, MOMENT = 0, 1, 2, 3
_LONGEST_RUN = 3
# Moves that touch more cities than this are costed only if an O(1) estimate looks promising.
_ALWAYS_COSTED = 24
# A kick's result replaces the current tour if it is within this many mean legs of the best so far.
_SLACK = 0.3

Move = tuple[int, int, int, int]


@compiled
def _rate(table: Floats, load: float) -> float:
    cell = min(max(int(load), 0), len(table) - 1)
    return table[cell, 0] + table[cell, 1] * (load - cell)


@compiled
def _refresh(
    d: Floats, w: Floats, table: Floats, stops: Ints, place: Ints, sums: Floats, lo: int
) -> None:
    for k in range(lo, len(stops)):
        length, load = d[stops[k - 1], stops[k]], sums[LOAD, k - 1]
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
    cost, load, here = 0.0, sums[LOAD, lo - 1], stops[lo - 1]
    for first, last, flipped in ((mid, hi - 1, flips & 2), (lo, mid - 1, flips & 1)):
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
    """A helpful move that puts stops[i] next to stops[j], or one with lo = 0."""
    lo, hi = min(i, j), max(i, j)
    for shift in range(2):
        move = (lo + shift, hi + shift, hi + shift, 1)
        if _helps(d, table, stops, sums, move):
            return move
    for size in range(1, _LONGEST_RUN + 1):
        for leads in range(min(size, 2)):  # stops[i] is the last of its run, or the first
            first = i if leads else i - size + 1
            for behind in range(2):  # the run lands before stops[j], or behind it
                cut, flip = j + behind, int(leads != behind)
                if cut < first:
                    move = (cut, first, first + size, 2 * flip)
                else:
                    move = (first, first + size, cut, flip)
                if _helps(d, table, stops, sums, move):
                    return move
    return 0, 0, 0, 0


@compiled
def _apply(stops: Ints, move: Move, is_waiting: Ints) -> None:
    lo, mid, hi, flips = move
    for cut in (lo, mid, hi):
        is_waiting[stops[cut - 1]] = is_waiting[stops[cut]] = 1
    old, size = stops[lo:hi].copy(), mid - lo
    for k in range(hi - mid):
        stops[lo + k] = old[hi - lo - 1 - k if flips & 2 else size + k]
    for k in range(size):
        stops[hi - size + k] = old[size - 1 - k if flips & 1 else k]


@compiled
def search(d: Floats, near: Ints, w: Floats, table: Floats, stops: Ints, kicks: Ints) -> None:
    """Descend; then kick and descend once for each row of `kicks`. Leaves the best in `stops`."""
    n = len(w)
    place, is_waiting = np.zeros(n, dtype=np.int64), np.ones(n, dtype=np.int64)
    sums, trial, current, least = np.zeros((4, n + 1)), stops.copy(), stops.copy(), np.inf
    for kick in range(-1, len(kicks)):
        if kick >= 0:
            trial, lo = current.copy(), kicks[kick, 0]
            mid = min(lo + kicks[kick, 1], n - 1)
            _apply(trial, (lo, mid, min(mid + kicks[kick, 2], n), kicks[kick, 3]), is_waiting)
        changed, moves = 1, 0
        while changed:
            _refresh(d, w, table, trial, place, sums, changed)
            changed = 0
            for city in range(n):
                if not is_waiting[city]:
                    continue
                for other in near[city]:
                    for end in range(1 + (other == trial[0])):  # the start is at both ends
                        if not changed and other != city:
                            move = _joining_move(
                                d, table, trial, sums, place[city], place[other] + end * n
                            )
                            changed = move[0]
                            if changed:
                                _apply(trial, move, is_waiting)
                if changed:
                    break
                is_waiting[city] = 0
            moves += 1
            if moves > 100 * n:  # a step of f can make rounding look like an endless gain
                _refresh(d, w, table, trial, place, sums, 1)
                break
        if sums[COST, n] <= least * (1 + _SLACK / n):
            current = trial.copy()
        if sums[COST, n] < least:
            least = sums[COST, n]
            for k in range(n):
                stops[k] = trial[k]
