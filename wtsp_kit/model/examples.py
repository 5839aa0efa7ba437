"""The named instances that recur through the course, and seeded random ones."""

from typing import Any

import numpy as np

from .checks import MOST_CITIES, whole_number
from .instances import Instance, PathInstance, PlaneInstance, StarInstance

EXAMPLES: dict[str, Instance] = {
    "village": PlaneInstance(
        [(0, 0), (1, 3), (5, 5), (9, 4), (8, 0), (4, 1)],
        [0, 4, 1, 3, 2, 4],
        ["depot", "bakery", "school", "mill", "farm", "forge"],
    ),
    "lane": PathInstance([0, 1, 3, 7], [4, 9, 1, 2]),
    "street": PathInstance([10, 0, 4, 6, 12, 14, 20], [0, 2, 7, 6, 9, 6, 1]),
    "zigzag": PathInstance([0, 13, 14, 32], [20, 0, 5, 2]),
    "hub": StarInstance([0, 1, 1, 2, 3, 4, 5, 8], [0, 3, 1, 8, 2, 9, 4, 6]),
    "ring": PlaneInstance(
        [(0, 4), (1, 0), (5, 0), (9, 0), (13, 2), (14, 6), (11, 9), (7, 9)],
        [1, 3, 5, 5, 2, 4, 4, 3],
    ),
}
KINDS = ("line", "plane", "star")


def example(name: str) -> Any:
    """One of the small instances that recur through the course.

    Args:
        name: "lane", "street" or "zigzag" (lines), "hub" (a star), "village" or "ring" (planes).

    Returns: a PathInstance, StarInstance or PlaneInstance.

    >>> example("lane")
    PathInstance(positions=[0.0, 1.0, 3.0, 7.0], weights=[4.0, 9.0, 1.0, 2.0])
    """
    if name not in EXAMPLES:
        raise ValueError(f"no example is called {name!r}; choose from {', '.join(EXAMPLES)}")
    return EXAMPLES[name]


def random_instance(kind: str, n: int, seed: int = 0) -> Instance:
    """A random map with whole-number places, and whole weights from 1 to 9. O(n).

    Args:
        kind: "line" (distinct positions below 10n), "plane" (coordinates below 100, or below n if
            that is more) or "star" (radii from 1 to 20).
        n: the number of cities, from 1 to 200,000.
        seed: the same seed gives the same instance.

    Returns: a PathInstance, PlaneInstance or StarInstance.

    >>> random_instance("star", 50, seed=1)
    <StarInstance of 50 cities>
    """
    n = whole_number(n, "n", least=1, most=MOST_CITIES)
    rng = np.random.default_rng(whole_number(seed, "seed"))
    weights = rng.integers(1, 10, n)
    if kind == "line":
        return PathInstance(rng.choice(10 * n, n, replace=False), weights)
    if kind == "plane":
        return PlaneInstance(rng.integers(0, max(100, n), (n, 2)), weights)
    if kind == "star":
        return StarInstance(np.append(0, rng.integers(1, 21, n - 1)), weights)
    raise ValueError(f"kind is {kind!r}; expected one of {', '.join(KINDS)}")
