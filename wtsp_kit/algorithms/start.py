"""Section 4.3 and Lemma 11: where to begin a given cycle when speed falls linearly with load.

A *cycle* is a tour whose start is yet to be chosen. Scale it so that its length and its weight are
both n, and keep an account along it, the *balance*: distance is earned, and weight is spent. Begin
where the account is lowest. From there it is never overdrawn, so the weight collected never runs
far ahead of the distance covered, and the cart is slow only near the end. The *slowdown*, which is
the tour's duration as a multiple of its time at full speed, is then O(log n).

`eps` adds a term for each city to the account, which keeps the speed above 0 on the last leg too.
"""

import math
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..model.checks import Floats, Order, real_number
from ..model.costs import LinearSpeed
from ..model.instances import Instance, require_any
from ..model.loads import total_load
from ..model.progress import progress
from ..model.tours import Tour, cost_ratio, costed, rotated, tour_cost, tour_legs

# networkx matches in pure Python and cubic time: minutes at this size.
MOST_CITIES = 1_000


class NotMetricWarning(UserWarning):
    """The distances break the triangle inequality, so an approximation guarantee is void.

    `solve_linear_speed` warns with this, and still returns a valid tour. To silence it:

    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("ignore", NotMetricWarning)
    """


@dataclass(frozen=True)
class Balance:
    """A cycle scaled so that its length and its weight are both n.

    Leg i has length `lengths[i]`, ends at a city of weight `weights[i]`, and earns `a[i]`.
    `prefix[i]` sums the first i of these.
    """

    lengths: Floats
    weights: Floats
    a: Floats
    prefix: Floats

    @property
    def lowest(self) -> int:
        """How many cities further along the cycle the good start lies."""
        return int(self.prefix[:-1].argmin())


def balance(instance: Instance, order: Order, eps: float = 0.1) -> Balance:
    """The account of the cycle `order`. With eps = 0 it weighs distance against weight alone."""
    legs = tour_legs(instance, order)
    eps = real_number(eps, "eps")
    lengths = _mean_one(legs.lengths)
    weights = _mean_one(instance.weights[legs.stops[1:]])
    a = lengths - weights + eps * (1 - weights)
    return Balance(lengths, weights, a, np.append(0.0, np.cumsum(a)))


def _mean_one(values: Floats) -> Floats:
    return values / values.sum() * len(values) if values.any() else np.ones(len(values))


def _check_eps(eps: float, n: int) -> None:
    if real_number(eps, "eps", positive=True) > n:
        raise ValueError(f"eps is {eps:g}; Lemma 11 needs it at most n = {n}")


def select_start(instance: Instance, order: Order, eps: float = 0.1) -> list[int]:
    """The same cycle, begun at a city from which the slowdown is small.

    Args:
        instance: any kind of map.
        order: the cycle, as every city once. Its direction is kept.
        eps: Lemma 11's ε, above 0 and at most n.

    Returns: `order`, rotated.
    Guarantee: if speed falls linearly, even to 0 at the total weight, the tour takes at most
        `duration_bound(n, eps)` times its time at full speed. Another rotation may be better still.
    Time: O(n).
    Source: Section 4.3 and Lemma 11; lesson 06.

    >>> from wtsp_kit import PathInstance
    >>> select_start(PathInstance([0, 1, 2, 3], [1, 1, 9, 1]), [0, 1, 2, 3])
    [2, 3, 0, 1]
    """
    cycle = tour_legs(instance, order).stops[:-1]
    _check_eps(eps, instance.n)
    return rotated(cycle, balance(instance, cycle, eps).lowest)


def duration_bound(n: int, eps: float = 0.1) -> float:
    """Lemma 11's bound on the slowdown of `select_start`: (1 + eps)(ln n + 1 - ln eps). O(1).

    Args:
        n: the number of cities.
        eps: above 0 and at most n.

    Returns: a multiple of the time that the cycle takes at full speed.

    >>> round(duration_bound(100), 2)
    8.7
    """
    _check_eps(eps, n)
    return (1 + eps) * (math.log(n) + 1 - math.log(eps))


def sharp_bound(n: int, eps: float = 0.1) -> float:
    """The time of a lap along `speed_floor`: below `duration_bound`, and true for every eps > 0."""
    return (1 + eps) * math.log1p(n / real_number(eps, "eps", positive=True))


def speed_floor(n: int, travelled: Floats, eps: float = 0.1) -> Floats:
    """The speed that the proof guarantees after a scaled distance; full speed is n."""
    return (n - travelled + eps) / (1 + eps)


def speed_loss(instance: Instance, v_max: float, v_min: float) -> LinearSpeed:
    """Section 4.3's f: the speed would reach v_min with every weight, the start's too, on board."""
    return LinearSpeed(v_max, v_min, total_load(instance.weights) or 1)


def slowdown(instance: Instance, order: Order, v_min: float = 0) -> float:
    """The duration of `order`, as a multiple of its time at the full speed of 1."""
    duration = tour_cost(instance, order, speed_loss(instance, 1, v_min))
    return cost_ratio(duration, float(tour_legs(instance, order).lengths.sum()))


def christofides_cycle(instance: Instance) -> list[int]:
    """A cycle at most 1.5 times the shortest, if the distances are metric. Ignores weights. O(n³).

    Christofides (1976): a shortest spanning tree, and a shortest matching of its cities of odd
    degree, can be walked in one go; then skip the repeats. scipy and networkx do each step.
    networkx's own `christofides` wants all n² edges as Python objects, which is much slower,
    and it cannot report progress.
    """
    import networkx as nx

    n = instance.n
    if n <= 3:
        return list(range(n))
    d = instance.matrix()
    tree = nx.empty_graph(n)
    tree.add_edges_from(_spanning_edges(d))
    odd_cities = [city for city in range(n) if tree.degree[city] % 2]
    matching = _shortest_matching(d, odd_cities)
    walk = nx.eulerian_circuit(nx.MultiGraph([*tree.edges, *matching]))
    return list(dict.fromkeys(city for city, _ in walk))


def _spanning_edges(d: Floats) -> list[tuple[int, int]]:
    """The edges of a shortest spanning tree, shortest first."""
    from scipy.sparse.csgraph import minimum_spanning_tree

    # scipy is given ranks, since it takes a length of 0 for no edge. Ranks also settle ties.
    firsts, seconds = np.triu_indices(len(d), 1)
    by_length = np.argsort(d[firsts, seconds], kind="stable")
    ranks = np.zeros(d.shape)
    ranks[firsts[by_length], seconds[by_length]] = 1 + np.arange(len(by_length))
    chosen = by_length[np.sort(minimum_spanning_tree(ranks).data).astype(int) - 1]
    return list(zip(firsts[chosen].tolist(), seconds[chosen].tolist(), strict=True))


def _shortest_matching(d: Floats, cities: list[int]) -> set[tuple[int, int]]:
    """Pair off `cities` at the least total distance."""
    import networkx as nx

    pairs = list(combinations(cities, 2))
    longest = max(d.item(pair) for pair in pairs)
    # The matching scans some n²/20 neighbourhoods on a random map.
    with progress("Christofides", d.size // 20 + 1) as advance:

        class ReportingGraph(nx.Graph):
            """Counts each scan as progress, so that a long run can be watched and stopped."""

            def neighbors(self, city: int) -> Iterator[int]:
                advance(1)
                return super().neighbors(city)

        graph = ReportingGraph()
        graph.add_weighted_edges_from((*pair, 1 + longest - d.item(pair)) for pair in pairs)
        return nx.max_weight_matching(graph, maxcardinality=True)


def solve_linear_speed(instance: Instance, v_max: float, v_min: float, eps: float = 0.1) -> Tour:
    """A quick tour, with a start of its own choice, for a cart that slows down linearly with load.

    It takes Christofides' cycle, and begins it where `select_start` says.

    Args:
        instance: any kind of map, of at most 1,000 cities.
        v_max: the speed of the empty cart; above 0.
        v_min: its speed under the weight of all cities, the start's included; from 0 to `v_max`.
        eps: Lemma 11's ε, above 0 and at most n.

    Returns: a Tour, whose `.cost` is its duration.
    Guarantee: at most 1.5 × `duration_bound(n, eps)` times the best tour from any start. If the
        distances are not metric there is none, and a NotMetricWarning says so.
    Time: O(n³).
    Source: Section 4.3; lesson 06.

    >>> from wtsp_kit import PathInstance
    >>> solve_linear_speed(PathInstance([0, 1, 2], [0, 0, 5]), v_max=1, v_min=0)
    Tour(order=[2, 0, 1], cost=4.0)
    """
    advice = "; for more, pass a short cycle of your own to select_start"
    require_any(instance, "solve_linear_speed", MOST_CITIES, advice)
    f = speed_loss(instance, v_max, v_min)
    _check_eps(eps, instance.n)
    if not instance.is_metric():
        warnings.warn(
            "the distances are not metric (they break the triangle inequality), "
            "so the tour is valid but its O(log n) guarantee is void",
            NotMetricWarning,
            stacklevel=2,
        )
    return costed(instance, select_start(instance, christofides_cycle(instance), eps), f)
