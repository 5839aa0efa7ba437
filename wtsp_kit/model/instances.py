"""The four kinds of instance: cities with weights, and the distances between them.

An *instance* is the map of Section 2 without its f and its start. The kinds differ only in how
they say where the cities are, which is their *geometry*: positions on a line, radii of a star,
points in the plane, or a matrix. Distances are *metric* if no detour is shorter than the direct way.
"""

import re
import reprlib
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .checks import Floats, real_array, require_aligned
from .graphs import node_weights, require_road_map, shortest_paths
from .jit import compilable

ROUNDINGS = (None, "ceil", "nearest")
Names = Iterable[str] | None


def one_line(name: object) -> str:
    """A name as it survives a file: no control characters, and no stray white space."""
    if _is_missing(name):
        return ""
    return " ".join(re.sub(r"[\x00-\x1f\ud800-\udfff]", " ", str(name)).split())


def _is_missing(value: Any) -> bool:
    """None, NaN, or the NA of pandas, which answers every comparison with itself."""
    if value is None or isinstance(value, int | np.bool_):
        return value is None
    unequal = value != value
    return unequal is True or unequal is np.True_ or unequal is value


@compilable
def rounded_length(dx: Any, dy: Any, rounding: int) -> Any:
    """Under ROUNDINGS[rounding]. Unlike hypot, sqrt is exact on squares, as rounding up needs."""
    exact = np.sqrt(dx * dx + dy * dy)
    if rounding == 0:
        return exact
    if rounding == 1:
        return np.ceil(exact)
    return np.floor(exact + 0.5)


class ArrayRecord:
    """Equality for frozen dataclasses that hold arrays."""

    def _set(self, **values: Any) -> None:
        vars(self).update(values)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and all(
            np.array_equal(value, getattr(other, name)) for name, value in vars(self).items()
        )

    def __hash__(self) -> int:
        arrays = (value for value in vars(self).values() if isinstance(value, np.ndarray))
        return hash(tuple((array + 0).tobytes() for array in arrays))  # + 0 makes -0.0 into 0.0

    def replace(self, **changes: Any) -> Self:
        """A copy with some of the constructor's arguments changed."""
        return replace(self, **changes)  # type: ignore[type-var]


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Instance(ArrayRecord, ABC):
    """Cities 0 to n - 1, each with a weight and optionally a name. Immutable."""

    weights: Floats
    names: tuple[str, ...] | None
    # The field that says where the cities are.
    geometry: ClassVar[str]

    def _set_cities(self, places: ArrayLike, weights: ArrayLike, names: Names, **form: Any) -> None:
        require_aligned(**{self.geometry: places}, weights=weights, names=names)
        places = real_array(places, self.geometry, **form)
        weights = real_array(weights, "weights")
        if len(places) != len(weights):
            raise ValueError(
                f"got {len(places)} {self.geometry} but {len(weights)} weights; "
                "expected one of each for every city"
            )
        if not len(weights):
            raise ValueError("an instance needs at least one city, got none")
        labels = tuple(one_line(name) for name in (() if names is None else names))
        if names is not None and len(labels) != len(weights):
            raise ValueError(f"got {len(labels)} names for {len(weights)} cities")
        self._set(**{self.geometry: places}, weights=weights, names=labels if any(labels) else None)

    @property
    def n(self) -> int:
        """The number of cities."""
        return len(self.weights)

    def __len__(self) -> int:
        return self.n

    @property
    def places(self) -> Floats:
        """The positions, radii, points or distances: one entry or row a city."""
        return getattr(self, self.geometry)

    @abstractmethod
    def distance(self, a: Any, b: Any) -> Floats:
        """The distance from city a to city b. Arrays of cities broadcast."""

    def matrix(self) -> Floats:
        """All n × n distances."""
        cities = np.arange(self.n)
        distances = np.empty((self.n, self.n))
        for first in range(0, self.n, 256):  # in blocks, to keep temporaries small
            block = slice(first, first + 256)
            distances[block] = self.distance(cities[block, None], cities)
        return distances

    def is_metric(self) -> bool:
        """Whether no detour is shorter than the direct way. O(n³) where it must be tested."""
        if not isinstance(self, MatrixInstance) and vars(self).get("rounding") != "nearest":
            return True
        d = self.matrix()
        shrunk = d * (1 - 1e-9)
        return all((shrunk <= d[:, [via]] + d[via]).all() for via in range(self.n))

    def __repr__(self) -> str:
        if self.n > 12:
            return f"<{type(self).__name__} of {self.n} cities>"
        plain = {k: v.tolist() if isinstance(v, np.ndarray) else v for k, v in vars(self).items()}
        shown = (f"{name}={value!r}" for name, value in plain.items() if value is not None)
        return f"{type(self).__name__}({', '.join(shown)})"


@dataclass(frozen=True, init=False, eq=False, repr=False)
class PathInstance(Instance):
    """Cities on a line: the paper's path metric (Section 4.2).

    Args:
        positions: a number for each city, in any order; several cities may share one.
        weights: what the cart collects at each city; none negative. The start's is never carried.
        names: a label for each city, if wanted.

    An instance is immutable. It has `.n`, `.weights`, `.names`, `.distance(a, b)`, `.matrix()`,
    `.is_metric()` and `.replace(**changes)`.

    >>> float(PathInstance([7, 0, 3], [1, 1, 1]).distance(0, 2))
    4.0
    """

    positions: Floats
    geometry = "positions"

    def __init__(self, positions: ArrayLike, weights: ArrayLike, names: Names = None) -> None:
        self._set_cities(positions, weights, names, signed=True)

    def distance(self, a: Any, b: Any) -> Floats:
        return np.abs(self.positions[a] - self.positions[b])

    def left_to_right(self) -> list[int]:
        """The cities by position. Of two at one position, the lower number counts as left."""
        return np.argsort(self.positions, kind="stable").tolist()


@dataclass(frozen=True, init=False, eq=False, repr=False)
class StarInstance(Instance):
    """Leaves around a centre, through which every road passes: the star metric (Section 4.1).

    Args:
        radii: each city's distance from the centre. City 0 is the centre, so radii[0] is 0.
        weights: what the cart collects at each city; none negative. The start's is never carried.
        names: a label for each city, if wanted.

    An instance is immutable. It has `.n`, `.weights`, `.names`, `.distance(a, b)`, `.matrix()`,
    `.is_metric()` and `.replace(**changes)`.

    >>> float(StarInstance([0, 2, 5], [0, 1, 1]).distance(1, 2))
    7.0
    """

    radii: Floats
    geometry = "radii"

    def __init__(self, radii: ArrayLike, weights: ArrayLike, names: Names = None) -> None:
        self._set_cities(radii, weights, names)
        if self.radii[0] != 0:
            raise ValueError(f"radii[0] is {self.radii[0]:g}; city 0 is the centre, so expected 0")

    def distance(self, a: Any, b: Any) -> Floats:
        return (self.radii[a] + self.radii[b]) * np.not_equal(a, b)


@dataclass(frozen=True, init=False, eq=False, repr=False)
class PlaneInstance(Instance):
    """Cities in the plane, with straight roads between them.

    Args:
        points: (x, y) for each city.
        weights: what the cart collects at each city; none negative. The start's is never carried.
        names: a label for each city, if wanted.
        rounding: None for exact lengths, or "ceil" or "nearest" as in TSPLIB files. "nearest" can
            break the triangle inequality.

    An instance is immutable. It has `.n`, `.weights`, `.names`, `.distance(a, b)`, `.matrix()`,
    `.is_metric()` and `.replace(**changes)`.

    >>> float(PlaneInstance([(0, 0), (3, 4)], [0, 1]).distance(0, 1))
    5.0
    """

    points: Floats
    rounding: str | None
    geometry = "points"

    def __init__(
        self,
        points: ArrayLike,
        weights: ArrayLike,
        names: Names = None,
        rounding: str | None = None,
    ) -> None:
        self._set_cities(points, weights, names, ndim=2, signed=True)
        if self.points.shape[1] != 2:
            raise ValueError(f"points have {self.points.shape[1]} coordinates; expected (x, y)")
        if rounding not in ROUNDINGS:
            raise ValueError(f"rounding is {rounding!r}; expected one of {ROUNDINGS}")
        self._set(rounding=rounding)

    def distance(self, a: Any, b: Any) -> Floats:
        x, y = self.points.T
        dx, dy = x[a] - x[b], y[a] - y[b]
        if self.rounding is None:
            return np.hypot(dx, dy)
        return rounded_length(dx, dy, ROUNDINGS.index(self.rounding))


@dataclass(frozen=True, init=False, eq=False, repr=False)
class MatrixInstance(Instance):
    """Any symmetric distances, metric or not. `from_graph` makes them from a road network.

    Args:
        distances: n rows of n finite numbers, none negative, with 0 on the diagonal.
        weights: what the cart collects at each city; none negative. The start's is never carried.
        names: a label for each city, if wanted.

    An instance is immutable. It has `.n`, `.weights`, `.names`, `.distance(a, b)`, `.matrix()`,
    `.is_metric()` and `.replace(**changes)`.

    >>> MatrixInstance([[0, 1, 5], [1, 0, 1], [5, 1, 0]], [0, 1, 1]).is_metric()
    False
    """

    distances: Floats
    geometry = "distances"

    def __init__(self, distances: ArrayLike, weights: ArrayLike, names: Names = None) -> None:
        self._set_cities(distances, weights, names, ndim=2)
        d = self.distances
        if d.shape[0] != d.shape[1]:
            raise ValueError(f"distances are {d.shape[0]} × {d.shape[1]}; expected a square matrix")
        exact = np.array_equal(d, d.T)  # needs far less memory than isclose
        if not exact and (uneven := ~np.isclose(d, d.T, rtol=1e-9, atol=0)).any():
            a, b = np.argwhere(uneven)[0]
            raise ValueError(
                f"distances[{a}, {b}] is {d[a, b]} but distances[{b}, {a}] is {d[b, a]}; "
                "expected a symmetric matrix"
            )
        if d.diagonal().any():
            city = d.diagonal().argmax()
            raise ValueError(f"distances[{city}, {city}] is {d[city, city]:g}; expected 0")

    @classmethod
    def from_graph(cls, graph: Any, weights: Any = None, *, length: str | None = None) -> Self:
        """The shortest-path distances of a road network.

        Args:
            graph: a connected, undirected networkx graph of up to 5,000 nodes. Nodes 0 to n - 1
                keep their numbers; any others are numbered in the graph's order, and become names.
            weights: a list, a dict or Series by node, or the name of the nodes' attribute. By
                default that is "weight", and 0 where it is absent.
            length: the name of the edges' attribute. By default "weight", and 1 where it is absent.

        Returns: a MatrixInstance, which is metric.
        Time: O(n (n + e) log n) for e edges, by scipy's shortest paths.

        >>> import networkx as nx
        >>> float(MatrixInstance.from_graph(nx.cycle_graph(5)).distance(0, 3))
        2.0
        """
        require_road_map(graph)
        numbered = set(graph) == set(range(len(graph)))
        nodes = sorted(graph) if numbered else list(graph)
        weights = node_weights(graph, nodes, weights)
        return cls(shortest_paths(graph, nodes, length), weights, None if numbered else nodes)

    def distance(self, a: Any, b: Any) -> Floats:
        return self.distances[a, b]


Kind = TypeVar("Kind")


def require(
    instance: Any, kind: type[Kind], user: str, most_cities: int | None = None, advice: str = ""
) -> Kind:
    """`instance`, if it is of the kind and size that the function `user` works on."""
    if isinstance(instance, kind):
        if most_cities is not None:
            require_any(instance, user, most_cities, advice)
        return instance
    if isinstance(instance, Instance) and issubclass(kind, Instance):
        more = "; solve_exact and improve_tour take any kind"
    else:
        more = f" ({reprlib.repr(instance)})"
    raise ValueError(f"{user} needs a {kind.__name__}, got a {type(instance).__name__}{more}")


def require_any(instance: Any, user: str, most_cities: int | None = None, advice: str = "") -> None:
    """Refuse what is no instance, or has more than `most_cities`."""
    if not isinstance(instance, Instance):
        raise ValueError(
            f"{user} needs an instance such as PathInstance(positions, weights), "
            f"got {reprlib.repr(instance)}"
        )
    if most_cities is not None and instance.n > most_cities:
        raise ValueError(f"{user} takes at most {most_cities:,} cities, got {instance.n:,}{advice}")
