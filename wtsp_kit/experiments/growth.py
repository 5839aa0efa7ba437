"""Lemma 11 as n grows: the slowdown of a cycle with ν_min = 0, against the bound."""

from collections.abc import Sequence

import numpy as np

from ..algorithms.start import duration_bound, select_start, slowdown
from ..model.instances import Instance, PlaneInstance
from ..model.tours import rotated
from .rows import Row


def growth_rows(
    sizes: Sequence[int] = (4, 16, 64, 256, 1024, 4096), eps: float = 0.1, seed: int = 0
) -> list[Row]:
    """Lemma 11's slowdown as n grows, for cities evenly spaced on a circle.

    Args:
        sizes: the numbers of cities.
        eps: the ε of `select_start`.
        seed: that of the uneven weights.

    Returns:
        One row a size: the lemma's bound, and the slowdown from the chosen start with equal weights
        and with random, very uneven ones. The last column starts the uneven ones at the lightest
        city. Both are medians of 15 draws.

    >>> (row,) = growth_rows([4])
    >>> round(row["equal weights"], 3)  # 1 + 1/2 + 1/3 + 1/4
    2.083
    """
    rng = np.random.default_rng(seed)

    def from_chosen_start(circle: Instance) -> float:
        return slowdown(circle, select_start(circle, range(circle.n), eps))

    def from_lightest_city(circle: Instance) -> float:
        return slowdown(circle, rotated(range(circle.n), int(circle.weights.argmin())))

    rows = []
    for n in sizes:
        angles = np.linspace(0, 2 * np.pi, n, endpoint=False)
        even = PlaneInstance(np.column_stack([np.cos(angles), np.sin(angles)]), np.ones(n))
        uneven = [even.replace(weights=rng.exponential(size=n) ** 2) for _ in range(15)]
        chosen = [from_chosen_start(circle) for circle in uneven]
        lightest = [from_lightest_city(circle) for circle in uneven]
        rows.append(
            {
                "n": n,
                "bound": duration_bound(n, eps),
                "equal weights": from_chosen_start(even),
                "uneven weights": float(np.median(chosen)),
                "uneven, from the lightest city": float(np.median(lightest)),
            }
        )
    return rows
