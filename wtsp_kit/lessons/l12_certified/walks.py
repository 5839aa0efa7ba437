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


def narrow_search(plane: PlaneInstance, f: CostFunction, width: int) -> list[Layer]:
    """Held–Karp with no prices, where each layer keeps the `width` states of least bound.

    In the last layer, a state's bound is the cost of a whole tour.
    """
    way_home = ways_home(plane, f)
    distances = plane.matrix()

    def load_at(state: State) -> float:
        return load_of(plane.weights, state.collected)

    layers = []
    reached = {State(frozenset(), 0): 0.0}
    for _ in range(1, plane.n):
        costs: dict[State, float] = {}
        for state, so_far in reached.items():
            rate = f(load_at(state))
            for u in set(range(1, plane.n)) - state.collected:
                following = State(state.collected | {u}, u)
                cost = so_far + rate * distances[state.city, u]
                costs[following] = min(costs.get(following, math.inf), cost)
        bounds = {
            state: cost + way_home(state.city, int(load_at(state))).cost
            for state, cost in costs.items()
        }
        ranked = sorted(costs, key=bounds.__getitem__)
        reached = {state: costs[state] for state in ranked[:width]}
        rising = [bounds[state] for state in ranked]
        layers.append(Layer(kept=rising[:width], dropped=rising[width:]))
    return layers
