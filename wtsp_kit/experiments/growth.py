"""Lemma 11 as n grows: the slowdown of a cycle with ν_min = 0, against the bound."""

from collections.abc import Sequence

import numpy as np

from ..algorithms.start import duration_bound, select_start, speed_loss
from ..model.checks import Order
from ..model.instances import Instance, PlaneInstance
from ..model.tours import cost_ratio, rotated, tour_cost, tour_legs
from .rows import Row


def slowdown(instance: Instance, order: Order, v_min: float = 0) -> float:
    """The duration of `order`, as a multiple of its time at full speed."""
    duration = tour_cost(instance, order, speed_loss(instance, 1, v_min))
    return cost_ratio(duration, float(tour_legs(instance, order).lengths.sum()))


def growth_rows(
    sizes: Sequence[int] = (4, 16, 64, 256, 1024, 4096), eps: float = 0.1, seed: int = 0
) -> list[Row]:
    """Cities evenly spaced on a circle, with equal weights and with random, very uneven ones."""
    rng, rows = np.random.default_rng(seed), []
    for n in sizes:
        angles = np.linspace(0, 2 * np.pi, n, endpoint=False)
        even = PlaneInstance(np.column_stack([np.cos(angles), np.sin(angles)]), np.ones(n))
        uneven = [even.replace(weights=rng.exponential(size=n) ** 2) for _ in range(15)]
        chosen = [slowdown(c, select_start(c, range(n), eps)) for c in (even, *uneven)]
        lightest = [slowdown(c, rotated(range(n), int(c.weights.argmin()))) for c in uneven]
        rows.append(
            {
                "n": n,
                "bound": duration_bound(n, eps),
                "equal weights": chosen[0],
                "uneven weights": float(np.median(chosen[1:])),
                "uneven, from the lightest city": float(np.median(lightest)),
            }
        )
    return rows
