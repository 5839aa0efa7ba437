"""The lesson's cheapest walks and its search that drops states, as data for the figures."""

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from ...drawing.storyboard import assume
from ...model.costs import CostFunction
from ...model.instances import PlaneInstance, require
from ...model.loads import evaluate, load_of

_MOST_VISITS = 300  # each is a level of recursion


class Walk(NamedTuple):
    cost: float
    stops: list[int]


class State(NamedTuple):
    """A state of Held–Karp."""

    collected: frozenset[int]
    city: int


class Node(NamedTuple):
    """A state in the search, named by the stops of the cheapest way to it that was found."""

    stops: tuple[int, ...]
    cost: float
    bound: float
    kept: bool = False

    @property
    def state(self) -> State:
        return State(frozenset(self.stops[1:]), self.stops[-1])


class Layer(NamedTuple):
    """The bounds of the states with one number of cities collected."""

    kept: list[float]
    dropped: list[float]


def ways_home(
    plane: PlaneInstance, f: CostFunction, city: int = 0, price: float = 0
) -> Callable[[int, int], Walk]:
    """The lesson's E(v, load), with its stops, when only `city` has a price."""
    require(plane, PlaneInstance, "this figure")
    assume(plane.n > 1, "A walk needs a city to visit besides the start.")
    carried = plane.weights[1:]
    assume(
        carried.min() >= 1 and not (carried % 1).any(),
        "These walks need whole weights of at least 1: each visit must raise the load.",
    )
    weights = [0, *map(int, carried)]
    total = sum(weights)
    assume(
        total <= _MOST_VISITS * carried.min(),
        f"With these weights a walk might make over {_MOST_VISITS} visits, too many to draw.",
    )
    rates = evaluate(f, np.arange(total + 1.0)).tolist()
    assume(
        max(rates) < math.inf,
        f"These walks need an f that is finite at every load up to {total}.",
    )
    distances = plane.matrix().tolist()

    @cache
    def way_home(v: int, load: int) -> Walk:
        straight = rates[load] * distances[v][0] if load == total else math.inf
        ways = [Walk(straight, [v, 0])]
        for u in range(1, plane.n):
            if u != v and load + weights[u] <= total:
                earned = price if u == city else 0
                rest = way_home(u, load + weights[u])
                cost = rates[load] * distances[v][u] - earned + rest.cost
                ways.append(Walk(cost, [v, *rest.stops]))
        return min(ways)

    return way_home


def search_layers(
    plane: PlaneInstance, f: CostFunction, width: float = math.inf, incumbent: float = math.inf
) -> list[list[Node]]:
    """Held–Karp with no prices: the states of each layer that it reaches, by rising bound.

    A layer keeps the states whose bound is below `incumbent`, but at most `width` of them.
    When all cities are collected, a state's bound is the cost of a whole tour.
    """
    way_home = ways_home(plane, f)
    distances = plane.matrix().tolist()

    def followers(node: Node) -> list[Node]:
        load = int(load_of(plane.weights, node.state.collected))
        nodes = []
        for u in sorted(set(range(plane.n)) - set(node.stops)):
            cost = node.cost + f(load) * distances[node.stops[-1]][u]
            rest = way_home(u, load + int(plane.weights[u]))
            nodes.append(Node((*node.stops, u), cost, cost + rest.cost))
        return nodes

    layers = []
    kept = [Node((0,), 0, way_home(0, 0).cost, kept=True)]
    while reached := [follower for node in kept for follower in followers(node)]:
        cheapest: dict[State, Node] = {}
        for node in sorted(reached, key=lambda node: node.bound):
            cheapest.setdefault(node.state, node)
        layer = [
            node._replace(kept=rank < width and node.bound < incumbent)
            for rank, node in enumerate(cheapest.values())
        ]
        layers.append(layer)
        kept = [node for node in layer if node.kept]
    return layers


def narrow_search(plane: PlaneInstance, f: CostFunction, width: int) -> list[Layer]:
    """The bounds in `search_layers`, where each layer keeps the `width` states of least bound."""
    return [
        Layer(
            kept=[node.bound for node in layer if node.kept],
            dropped=[node.bound for node in layer if not node.kept],
        )
        for layer in search_layers(plane, f, width)
    ]
