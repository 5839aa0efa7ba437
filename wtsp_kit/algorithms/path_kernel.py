"""The compiled loops of `solve_path`.

Cities are sorted, and the start counts as uncollected to the end. For the uncollected interval i..j,
state[0, j] is the least cost of arriving at i and state[1, i] that of arriving at j. Indexed this
way, each interval overwrites exactly the two entries that it reads, so all intervals of one span
j - i are updated in place by one vector loop.

Only intervals that contain the target p..q are visited; p = n - 1, q = 0 stands for all intervals.
"""

import numpy as np
from numpy.typing import NDArray

from ..model.checks import Floats, Ints
from ..model.jit import compilable, compiled
from ..model.loads import running_parts
from ..model.tours import leg_cost
from .path_table import LEFT, RIGHT

Choices = NDArray[np.uint8]


def pack_line(x: Floats, w: Floats) -> Floats:
    """Five rows: positions padded at both ends; the weight below city i, in two parts (see
    `split_weights`); and likewise the weight from city i upward."""
    line = np.zeros((5, len(x) + 2))
    line[0, 1:-1], line[0, 0], line[0, -1] = x, x[0], x[-1]
    line[1:3, :-1] = running_parts(w)
    line[3:5, :-1] = running_parts(w[::-1])[:, ::-1]
    return line


@compilable
def band(n: int, p: int, q: int, span: int) -> tuple[int, int]:
    """The first left end, and the number, of the intervals of this span that contain p..q."""
    first = max(0, q - span)
    return first, min(p, n - 1 - span) - first + 1


@compiled
def count_cells(n: int, p: int, q: int, span: int, last_span: int) -> int:
    cells = 0
    for shorter in range(last_span, span):
        cells += band(n, p, q, shorter)[1]
    return cells


@compiled
def span_within(n: int, p: int, q: int, span: int, last_span: int, cells: int) -> int:
    """How far down from `span` a budget of `cells` reaches."""
    for shorter in range(span - 1, last_span - 1, -1):
        cells -= band(n, p, q, shorter)[1]
        if cells < 0:
            return shorter + 1
    return last_span


@compiled
def fill_loads(line: Floats, p: int, q: int, span: int, last_span: int, loads: Floats) -> int:
    """Write the loads of all intervals that `relax` visits, in its order; return how many."""
    n, used = line.shape[1] - 2, 0
    while span > last_span:
        span -= 1
        i, width = band(n, p, q, span)
        j, out = i + span, loads[used:]
        coarse_below, fine_below = line[1][i:], line[2][i:]
        coarse_above, fine_above = line[3][j + 1 :], line[4][j + 1 :]
        for k in range(width):
            out[k] = (coarse_below[k] + coarse_above[k]) + (fine_below[k] + fine_above[k])
        used += width
    return used


@compilable
def _cost(rate: float, length: float, finite: bool) -> float:
    return rate * length if finite else leg_cost(rate, length)


@compiled
def relax(
    state: Floats,
    line: Floats,
    p: int,
    q: int,
    span: int,
    last_span: int,
    rates: Floats | None,
    speeds: Floats,
    choices: Choices | None,
) -> int:
    """Advance `state` from `span` to `last_span`; return the number of intervals visited.

    Without `rates`, the rate of i..j is 1 / (speeds[0, i] - speeds[1, j + 1]), and finite. Bit `side`
    of a choice is set when that end is best reached from the right. numba compiles each `is None`
    test away.
    """
    n, x, used, finite = state.shape[1], line[0], 0, rates is None
    while span > last_span:
        span -= 1
        i, width = band(n, p, q, span)
        j = i + span
        # Slices, because LLVM does not vectorise over an index that might be negative.
        at_left, at_right = state[0][j:], state[1][i:]
        x_before, x_left, x_right, x_after = x[i:], x[i + 1 :], x[j + 1 :], x[j + 2 :]
        if rates is None:
            speed_after_below, lost_to_above = speeds[0][i:], speeds[1][j + 1 :]
        else:
            given = rates[used:]
        if choices is not None:
            chosen = choices[used:]
        for k in range(width):
            rate = 1 / (speed_after_below[k] - lost_to_above[k]) if rates is None else given[k]
            left_left = at_left[k] + _cost(rate, x_left[k] - x_before[k], finite)
            left_right = at_left[k] + _cost(rate, x_right[k] - x_before[k], finite)
            right_left = at_right[k] + _cost(rate, x_after[k] - x_left[k], finite)
            right_right = at_right[k] + _cost(rate, x_after[k] - x_right[k], finite)
            at_left[k] = right_left if right_left < left_left else left_left
            at_right[k] = right_right if right_right < left_right else left_right
            if choices is not None:
                chosen[k] = (right_left < left_left) + 2 * (right_right < left_right)
        used += width
    return used


@compiled
def walk_back(
    choices: Choices, p: int, q: int, side: int, span: int, order: Ints
) -> tuple[int, int, int]:
    """Grow the interval p..q to `span`, writing each city into its place in `order`."""
    n, i, j, end = len(order), p, q, len(choices)
    while j - i < span:
        first, width = band(n, p, q, j - i)
        end -= width
        from_right = choices[end + i - first] >> side & 1
        # At the ends of the line only one side exists, even if both cost infinity.
        if i == 0 or (from_right and j < n - 1):
            j, side = j + 1, RIGHT
            order[n - (j - i)] = j
        else:
            i, side = i - 1, LEFT
            order[n - (j - i)] = i
    return i, j, side
