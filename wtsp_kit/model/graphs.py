"""The distances and weights in a networkx graph, for `MatrixInstance.from_graph`.

Each node is a city and each edge a road. The distance between two cities is the length of a
shortest path, so the cart may pass through a city without collecting it.
"""

import numbers
import reprlib
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from .checks import MOST_MATRIX_CITIES, Floats, real_array


def require_road_map(graph: Any) -> None:
    """Refuse what is not a connected, undirected graph of a size that fits a matrix."""
    import networkx as nx

    if not isinstance(graph, nx.Graph) or graph.is_directed():
        advice = "; to_undirected() makes one" if isinstance(graph, nx.Graph) else ""
        raise ValueError(
            f"expected an undirected networkx graph, got {type(graph).__name__}{advice}"
        )
    if len(graph) > MOST_MATRIX_CITIES:
        raise ValueError(
            f"from_graph keeps all n × n distances, so its limit is {MOST_MATRIX_CITIES:,} nodes; "
            f"got {len(graph):,}"
        )
    if not len(graph) or not nx.is_connected(graph):
        raise ValueError("the graph is empty or not connected, so no tour visits every node")


def shortest_paths(graph: Any, nodes: list[Any], length: str | None) -> Floats:
    """The distances between `nodes`, where `length` names the edges' attribute."""
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import shortest_path

    edges = list(graph.edges(data=True))
    cities = {node: city for city, node in enumerate(nodes)}
    roads: dict[tuple[int, int], float] = {}
    lengths = _attribute([((a, b), data) for a, b, data in edges], "edge", length, "length", 1)
    for (a, b, _), road in zip(edges, lengths.tolist(), strict=True):
        ends = cities[a], cities[b]
        roads[ends] = min(road, roads.get(ends, road))  # the shortest of parallel roads
    rows, columns = np.array(list(roads), dtype=np.int32).reshape(-1, 2).T
    matrix = csr_matrix((list(roads.values()), (rows, columns)), shape=(len(nodes),) * 2)
    distances = shortest_path(matrix, directed=False)
    return np.minimum(distances, distances.T)  # the two directions may round differently


def _attribute(things: list[Any], noun: str, chosen: str | None, option: str, usual: int) -> Floats:
    """The attribute `chosen`, or else "weight", of each (edge or node, data); `usual` if absent.

    Warns of what looks like an oversight. `option` is the argument that would mend it.
    """
    key = "weight" if chosen is None else chosen
    bare = [thing for thing, data in things if data.get(key) is None]
    doubt = ""
    if bare and len(bare) == len(things):
        found = {name for _, data in things for name in data if _may_be_meant(name, data[name])}
        offer = f"; the {noun}s have {', '.join(sorted(map(repr, found)))}" if found else ""
        if chosen is not None:
            raise ValueError(f"no {noun} has a {chosen!r}{offer}")
        if found:
            doubt = f"no {noun} has a 'weight', so each counts as {usual}{offer}; choose one with {option}="
    elif bare and usual:  # a junction may well weigh nothing
        others = f", like {len(bare) - 1:,} more," if len(bare) > 1 else ""
        doubt = f"the {noun} {reprlib.repr(bare[0])}{others} has no {key!r} and counts as {usual}"
    if doubt:
        warnings.warn(doubt, stacklevel=4)
    given = (data.get(key) for _, data in things)
    return real_array([usual if value is None else value for value in given], f"{noun} {key}s")


def _may_be_meant(name: Any, value: Any) -> bool:
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    return is_number or name in ("length", "distance", "demand")  # GraphML may hold numbers as text


def node_weights(graph: Any, nodes: list[Any], weights: Any) -> Any:
    """The weights in the order of `nodes`. A dict or a pandas Series is matched by node."""
    if weights is None or isinstance(weights, str):
        return _attribute([(v, graph.nodes[v]) for v in nodes], "node", weights, "weights", 0)
    if not hasattr(weights, "items"):
        return weights
    by_node = dict(weights.items())
    if len(by_node) < len(weights):
        raise ValueError("weights lists a node more than once")
    if not (missing := [node for node in nodes if node not in by_node]):
        return [by_node[node] for node in nodes]
    if not isinstance(weights, Mapping) and list(by_node) == list(range(len(nodes))):
        return list(by_node.values())  # a Series that was given no labels
    raise ValueError(f"weights has no entry for the node {reprlib.repr(missing[0])}")
