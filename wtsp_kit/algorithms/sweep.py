"""The plain sweep on a line: the tour that anyone would try before a DP."""

import numpy as np

from ..model.checks import starts_to_try
from ..model.costs import CostFunction
from ..model.instances import PathInstance, require
from ..model.progress import each
from ..model.tours import Tour, cheapest, costed


def solve_sweep(instance: PathInstance, f: CostFunction, start: int | None = 0) -> Tour:
    """Go out to one end and collect back to the start, then likewise on the other side.

    Returns the better of the two ways round. No guarantee; O(n log n) for one start.

    >>> solve_sweep(PathInstance([0, -2, -1, 5], [0, 1, 1, 1]), lambda w: 1 + w).order
    [0, 3, 1, 2]
    """
    cities = require(instance, PathInstance, "solve_sweep").left_to_right()

    def from_start(home: int) -> Tour:
        left, here, right = sides(instance, cities, home)
        return cheapest(
            costed(instance, [home, *both, *here], f) for both in (left + right, right + left)
        )

    return cheapest(each(starts_to_try(start, instance.n), "solve_sweep", from_start))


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
