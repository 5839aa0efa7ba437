"""Seeded small cases for the checkers, and the steps that make a failing one smaller."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..model.instances import Instance, PathInstance, PlaneInstance, StarInstance

_CASES_A_SIZE = 30


@dataclass(frozen=True)
class NamedCost:
    """A cost function that prints as the code that would make it. It takes one load, or many."""

    text: str
    rule: Callable[[Any], Any]

    def __call__(self, load: Any) -> Any:
        if isinstance(load, list | tuple | np.ndarray):
            rates = [self.rule(one) for one in np.ravel(load).tolist()]
            return np.reshape(rates, np.shape(load))
        return self.rule(load)

    def __repr__(self) -> str:
        return f"lambda w: {self.text}"


# Simplest first.
COSTS = (
    NamedCost("1 + w", lambda w: 1 + w),
    NamedCost("2 + w**3", lambda w: 2 + w**3),
    NamedCost("1 if w <= 6 else 10", lambda w: 1 if w <= 6 else 10),
)


@dataclass(frozen=True)
class Case:
    """An instance, an f and a tour, from which each exercise takes what it needs.

    Attributes:
        instance: the map with its weights, in whole numbers.
        f: the cost function.
        order: a random tour. Its first city is `start`.
        places, weights, distances: the instance as plain lists, to hand to a learner's function.
    """

    instance: Any
    f: NamedCost
    order: list[int]

    @property
    def start(self) -> int:
        return self.order[0]

    @property
    def places(self) -> list[Any]:
        return self.instance.places.astype(int).tolist()

    @property
    def weights(self) -> list[int]:
        return self.instance.weights.astype(int).tolist()

    @property
    def distances(self) -> list[list[int]]:
        return self.instance.matrix().astype(int).tolist()

    def with_tour(self) -> dict[str, Any]:
        """The arguments of an exercise about a given tour."""
        return {"d": self.distances, "w": self.weights, "order": self.order, "f": self.f}

    def renumbered(self, cities: list[int]) -> "Case":
        """The same case on a line, where `cities[k]` has become city k."""
        line = PathInstance(self.instance.positions[cities], self.instance.weights[cities])
        return Case(line, self.f, [cities.index(city) for city in self.order])

    def left_to_right(self) -> "Case":
        """The same case on a line, with its cities numbered from the left."""
        return self.renumbered(self.instance.left_to_right())


def seeded_cases(kind: type[Instance], most: int, seed: int = 0) -> Iterator[Case]:
    """Cases of 2 to `most` cities in whole numbers, 30 of each size, on maps of the given `kind`.

    Stars start at the centre, and no two cities share a place.
    """
    rng = np.random.default_rng(seed)
    for n in range(2, most + 1):
        for k in range(_CASES_A_SIZE):
            weights = rng.choice([0, 1, 1, 2, 3, 5, 9], n)
            order = rng.permutation(n).tolist()
            instance: Instance
            if kind is StarInstance:
                instance = StarInstance(np.append(0, rng.integers(1, 10, n - 1)), weights)
                order = [0, *(city for city in order if city)]
            elif kind is PathInstance:
                instance = PathInstance(rng.choice(20, n, replace=False), weights)
            else:
                points = np.column_stack(np.divmod(rng.choice(100, n, replace=False), 10))
                instance = PlaneInstance(points, weights, rounding="ceil")
            yield Case(instance, COSTS[k % len(COSTS)], order)


def simpler_cases(case: Case) -> Iterator[Case]:
    """Every case that is one step simpler: a city fewer, a plainer f or a smaller number."""
    yield from _with_a_city_fewer(case)
    if case.f in COSTS:
        for f in COSTS[: COSTS.index(case.f)]:
            yield replace(case, f=f)
    yield from _with_a_smaller_number(case)


def _arrays(instance: Any) -> dict[str, Any]:
    return {instance.geometry: instance.places, "weights": instance.weights}


def _with_a_city_fewer(case: Case) -> Iterator[Case]:
    instance = case.instance
    if instance.n <= 2:
        return
    first = 1 if isinstance(instance, StarInstance) else 0  # a star keeps its centre
    for gone in range(first, instance.n):
        arrays = {name: np.delete(array, gone, axis=0) for name, array in _arrays(instance).items()}
        order = [city - 1 if city > gone else city for city in case.order if city != gone]
        yield Case(instance.replace(**arrays), case.f, order)


def _with_a_smaller_number(case: Case) -> Iterator[Case]:
    instance = case.instance
    for name, array in _arrays(instance).items():
        least = 1 if name == "radii" else 0
        must_differ = name in ("positions", "points")
        for at, value in np.ndenumerate(array):
            for smaller in sorted({least, value // 2, value - 1}):
                changed = array.copy()
                changed[at] = smaller
                collides = must_differ and len(np.unique(changed, axis=0)) < instance.n
                if least <= smaller < value and not collides:
                    yield replace(case, instance=instance.replace(**{name: changed}))
