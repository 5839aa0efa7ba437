"""The compiled loops of `solve_path`. `path.py` explains the plan, and defines the words.

The array `diagonal` holds the entries of one span. For each such interval i..j, diagonal[LEFT, j] is
h(i, j, left), and diagonal[RIGHT, i] is h(i, j, right). Each entry is filed under its *other* end.
The interval i..j needs h(i - 1, j, left) and h(i, j + 1, right), which are filed in those same two
places. So it overwrites just what it reads, and the next diagonal replaces this one in place.

Every loop visits the diagonals below `span`, down to `last_span`, and on each only the *band* of
intervals that contain the goal p..q. The goal p = n - 1, q = 0 stands for all intervals.

The loops run over slices such as x[i:], because the compiler then works on several intervals at
once. It would not with an index i + k, which for all it knows might be negative.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..model.checks import Floats, Ints
from ..model.jit import compilable, compiled
from ..model.loads import COARSE, FINE, EndSums
from ..model.tours import leg_cost
from .path_table import LEFT, RIGHT

# A byte for each interval. Bit LEFT is set if its left end is best reached from the city to the
# right of the interval, and bit RIGHT if its right end is.
Choices = NDArray[np.uint8]


class Speeds(NamedTuple):
    """Under a LinearSpeed, the speed while i..j wait is after_left[i] - lost_to_right[j + 1]."""

    after_left: Floats
    lost_to_right: Floats


@compilable
def band(n: int, p: int, q: int, span: int) -> tuple[int, int]:
    """The first left end, and the number, of the intervals of this span that contain p..q."""
    first = max(0, q - span)
    last = min(p, n - 1 - span)
    return first, last - first + 1


@compiled
def count_cells(n: int, p: int, q: int, span: int, last_span: int) -> int:
    """How many intervals are visited on the way from `span` down to `last_span`."""
    cells = 0
    for shorter in range(last_span, span):
        _, width = band(n, p, q, shorter)
        cells += width
    return cells


@compiled
def span_within(n: int, p: int, q: int, span: int, last_span: int, cells: int) -> int:
    """The least span, down to `last_span`, that is reached by visiting at most `cells` intervals."""
    for shorter in range(span - 1, last_span - 1, -1):
        _, width = band(n, p, q, shorter)
        cells -= width
        if cells < 0:
            return shorter + 1
    return last_span


@compiled
def fill_loads(sums: EndSums, p: int, q: int, span: int, last_span: int, loads: Floats) -> int:
    """Write into `loads` the `load_outside` each interval, as `relax` meets them; return how many.

    A load is the weight before the interval plus the weight after it. The total less the interval's
    weight would not do: in floats, (10¹⁶ + 1) - 10¹⁶ is 0. Each sum comes in two parts, a COARSE
    one on a grid so wide that it never rounds, and the FINE remainder. They meet last, so that a
    load is rounded once, and f sees the same number as in `tour_cost`; see `model/loads.py`.
    """
    n = sums.before.shape[1] - 1
    visited = 0
    while span > last_span:
        span -= 1
        i, width = band(n, p, q, span)
        j = i + span
        coarse_left = sums.before[COARSE][i:]
        fine_left = sums.before[FINE][i:]
        coarse_right = sums.onward[COARSE][j + 1 :]
        fine_right = sums.onward[FINE][j + 1 :]
        band_loads = loads[visited:]
        for k in range(width):
            band_loads[k] = (coarse_left[k] + coarse_right[k]) + (fine_left[k] + fine_right[k])
        visited += width
    return visited


@compilable
def _leg(rate: float, length: float, rate_is_finite: bool) -> float:
    """rate × length. `leg_cost` tests for length 0, as ∞ × 0 is nan; a finite rate needs no test."""
    return rate * length if rate_is_finite else leg_cost(rate, length)


@compiled
def relax(
    diagonal: Floats,
    padded_x: Floats,
    p: int,
    q: int,
    span: int,
    last_span: int,
    rates: Floats | None,
    speeds: Speeds,
    choices: Choices | None,
) -> int:
    """Lesson 04's recurrence for h: take `diagonal` from `span` down to `last_span`.

    Args:
        padded_x: the sorted positions, with the first and the last repeated. City i is at i + 1.
            The repeats stand in for the missing cities -1 and n, to save a test. A way from one of
            them costs infinity: its place in `diagonal` begins so, and has not been written yet.
        rates: the rate of each interval, in the order of visiting; or None, to use `speeds`.
        choices: if not None, is filled in that same order.

    Returns: the number of intervals visited.
    """
    # numba makes one version for each mix of None and array, so `is None` costs no time.
    n = diagonal.shape[1]
    finite = rates is None  # a block is fused only if all its speeds are well above 0
    visited = 0
    while span > last_span:
        span -= 1
        # Place k of each slice belongs to the band's interval i + k..j + k.
        i, width = band(n, p, q, span)
        j = i + span
        at_left = diagonal[LEFT][j:]
        at_right = diagonal[RIGHT][i:]
        x_before = padded_x[i:]
        x_left = padded_x[i + 1 :]
        x_right = padded_x[j + 1 :]
        x_after = padded_x[j + 2 :]
        if rates is None:
            speed = speeds.after_left[i:]
            speed_lost = speeds.lost_to_right[j + 1 :]
        else:
            band_rates = rates[visited:]
        if choices is not None:
            band_choices = choices[visited:]
        for k in range(width):
            rate = 1 / (speed[k] - speed_lost[k]) if rates is None else band_rates[k]
            # We come from the city before the interval or the one after it, and go to either end.
            left_from_before = at_left[k] + _leg(rate, x_left[k] - x_before[k], finite)
            right_from_before = at_left[k] + _leg(rate, x_right[k] - x_before[k], finite)
            left_from_after = at_right[k] + _leg(rate, x_after[k] - x_left[k], finite)
            right_from_after = at_right[k] + _leg(rate, x_after[k] - x_right[k], finite)
            left_choice = left_from_after < left_from_before
            right_choice = right_from_after < right_from_before
            at_left[k] = left_from_after if left_choice else left_from_before
            at_right[k] = right_from_after if right_choice else right_from_before
            if choices is not None:
                band_choices[k] = left_choice + 2 * right_choice
        visited += width
    return visited


@compiled
def walk_back(
    choices: Choices, p: int, q: int, side: int, span: int, order: Ints
) -> tuple[int, int, int]:
    """The traceback: follow `choices` from the entry (p, q, side) back to the diagonal `span`.

    Each step gives the interval back the city that was collected last, and writes that city into
    its place in `order`. If the interval is then i..j, the n - 1 - (j - i) cities outside it were
    collected earlier, in the places from 1 on. So this city's place is the next one, n - (j - i).

    Returns the entry (i, j, side) that is reached.
    """
    n = len(order)
    i, j = p, q
    band_begins = len(choices)  # the bands lie one after another, and the shortest span is last
    while j - i < span:
        first, width = band(n, p, q, j - i)
        band_begins -= width
        from_right = (choices[band_begins + i - first] >> side) & 1
        # At the ends of the line only one side exists, even if both cost infinity.
        if i == 0 or (from_right and j < n - 1):
            j += 1
            side = RIGHT
            order[n - (j - i)] = j
        else:
            i -= 1
            side = LEFT
            order[n - (j - i)] = i
    return i, j, side
