"""Section 4.3 and Lemma 11: where to begin a given cycle when speed falls linearly with load."""

import math
import warnings
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..model.checks import Floats, Order, real_number
from ..model.costs import LinearSpeed
from ..model.instances import Instance, require_any
from ..model.tours import Tour, costed, rotated, tour_legs

# networkx matches in pure Python and cubic time: minutes at this size.
MOST_CITIES = 1_000


class NotMetricWarning(UserWarning):
    """The distances break the triangle inequality, so an approximation guarantee is void."""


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
    legs = tour_legs(instance, order)
    _check_eps(eps, instance.n)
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
    """The same cycle, begun where its duration is within `duration_bound`. O(n).

    >>> from wtsp_kit import PathInstance
    >>> select_start(PathInstance([0, 1, 2, 3], [1, 1, 9, 1]), [0, 1, 2, 3])
    [2, 3, 0, 1]
    """
    cycle = tour_legs(instance, order).stops[:-1]
    return rotated(cycle, balance(instance, cycle, eps).lowest)


def duration_bound(n: int, eps: float = 0.1) -> float:
    """Lemma 11's bound, as a multiple of the time that the cycle takes at full speed."""
    _check_eps(eps, n)
    return (1 + eps) * (math.log(n) + 1 - math.log(eps))


def speed_floor(n: int, travelled: Floats, eps: float = 0.1) -> Floats:
    """The speed that the proof guarantees after a scaled distance; full speed is n."""
    return np.maximum(n - travelled, eps) / (1 + eps)


def speed_loss(instance: Instance, v_max: float, v_min: float) -> LinearSpeed:
    """Section 4.3's f: the speed would reach v_min with every weight, the start's too, on board."""
    return LinearSpeed(v_max, v_min, float(instance.weights.sum()) or 1)


def christofides_cycle(instance: Instance) -> list[int]:
    """A cycle at most 1.5 times the shortest, if the distances are metric. Ignores weights."""
    import networkx as nx

    if instance.n <= 3:
        return list(range(instance.n))
    d, graph = instance.matrix().tolist(), nx.Graph()
    graph.add_weighted_edges_from((a, b, d[a][b]) for a, b in combinations(range(instance.n), 2))
    return nx.approximation.christofides(graph)[:-1]


def solve_linear_speed(instance: Instance, v_max: float, v_min: float, eps: float = 0.1) -> Tour:
    """Christofides, then `select_start`: within 1.5 × `duration_bound` of the best free-start tour.

    Warns with NotMetricWarning when the distances void that guarantee. O(n³).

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
