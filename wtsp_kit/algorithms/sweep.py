"""The plain sweep on a line: the tour that anyone would try before a DP.

A *sweep* drives out to one end of the line and collects on the way back to the start, and then does
the same on the other side. Cities at the start's own position come last, and are never carried.
"""

import numpy as np

from ..model.checks import starts_to_try
from ..model.costs import CostFunction
from ..model.instances import PathInstance, require
from ..model.progress import map_with_progress
from ..model.tours import Tour, cheapest, costed


def solve_sweep(instance: PathInstance, f: CostFunction, start: int | None = 0) -> Tour:
    """The better of the two sweeps of a line: left side first, or right side first.

    On each side the cart drives out to the end, and collects on its way back to the start.

    Args:
        instance: a PathInstance.
        f: any function of the load.
        start: the city where the tour begins and ends, or None to try every one.

    Returns: a Tour, with `.order` and `.cost`.
    Guarantee: none. It is often optimal, and `solve_path` always is, for monotone f.
    Time: O(n log n) for each start.
    Source: lesson 07's baseline; not in the paper.

    >>> solve_sweep(PathInstance([0, -2, -1, 5], [0, 1, 1, 1]), lambda w: 1 + w).order
    [0, 3, 1, 2]
    """
    starts = starts_to_try(start, require(instance, PathInstance, "solve_sweep").n)

    def from_start(home: int) -> Tour:
        return cheapest(both_sweeps(instance, f, home))

    return cheapest(map_with_progress(starts, "solve_sweep", from_start))


def both_sweeps(instance: PathInstance, f: CostFunction, start: int) -> list[Tour]:
    """The sweep that goes left first, and the one that goes right first."""
    left, here, right = sides(instance, instance.left_to_right(), start)
    return [costed(instance, [start, *both, *here], f) for both in (left + right, right + left)]


def sides(
    instance: PathInstance, cities: list[int], start: int
) -> tuple[list[int], list[int], list[int]]:
    """Split sorted `cities` into those left of the start, at it and right of it, far to near."""
    others = np.array([city for city in cities if city != start], dtype=np.int64)
    offset = instance.positions[others] - instance.positions[start]
    return (
        others[offset < 0].tolist(),
        others[offset == 0].tolist(),
        others[offset > 0][::-1].tolist(),
    )
