"""Section 5.2: run the path DP on √n clusters, then expand the small tour to every city.

The DP takes O(n²), so on √n stops it takes O(n). k-means cuts the line into *clusters* of
neighbouring cities. Each is replaced by one *representative*, which has all its weight. The DP solves
this *small* instance, and the *expansion* collects each cluster's cities in one pass towards the
start. A *group* is such a run of cities: a cluster, or one side of the start's own cluster.

The paper clusters a thief's *items*, of which a city may hold several. Here each city is one item,
unless `find_clusters` is told otherwise.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..model.checks import Floats, Ints, indices, real_array, starts_to_try, whole_number
from ..model.costs import CostFunction
from ..model.instances import PathInstance, require
from ..model.loads import group_loads, require_monotone
from ..model.progress import map_with_progress
from ..model.tours import Tour, cheapest, costed
from .path import solve_path
from .sweep import sides


@dataclass(frozen=True)
class Cluster:
    """One representative: it stands at `city` for all of `cities`, listed left to right."""

    city: int
    cities: list[int]
    items: list[int]
    weight: float
    profit: float


@dataclass(frozen=True)
class Plan:
    """City c of `small` stands for `groups[c]`, and city 0 is the start; `tour` is the expansion."""

    groups: list[list[int]]
    small: PathInstance
    small_tour: Tour
    tour: Tour


def solve_clustered(
    instance: PathInstance,
    f: CostFunction,
    start: int | None = 0,
    k: int | None = None,
    seed: int = 0,
) -> Tour:
    """A tour of a line, from the path DP on a few clusters of its cities.

    Args:
        instance: a PathInstance.
        f: a monotone function of the load.
        start: the city where the tour begins and ends. With None, each cluster's representative
            and heaviest city are tried.
        k: the number of clusters, from 1 to n; by default √n.
        seed: for k-means. The same seed gives the same tour.

    Returns: a Tour of every city, with its true `.cost`.
    Guarantee: none.
    Time: k-means and sorting, then O(n + k²) for each start.
    Source: Section 5.2; lesson 08.

    >>> line = PathInstance([0, 10, 11, 12, -20, -21], [0, 1, 1, 1, 1, 1])
    >>> solve_clustered(line, lambda w: 1 + w, k=3).order
    [0, 5, 4, 3, 2, 1]
    """
    starts = list(starts_to_try(start, require(instance, PathInstance, "solve_clustered").n))
    require_monotone(f, instance.weights, start, "solve_clustered")
    clusters = find_clusters(instance, k, seed)
    if start is None:
        heaviest = (c.cities[instance.weights[c.cities].argmax()] for c in clusters)
        starts = sorted({*heaviest, *(cluster.city for cluster in clusters)})
    plans = map_with_progress(
        starts, "solve_clustered", lambda home: best_plan(instance, clusters, f, home)
    )
    return cheapest(plan.tour for plan in plans)


def find_clusters(
    instance: PathInstance,
    k: int | None = None,
    seed: int = 0,
    item_cities: ArrayLike | None = None,
    profits: ArrayLike | None = None,
) -> list[Cluster]:
    """Cut a line into clusters, by k-means on the positions of its items.

    Args:
        instance: a PathInstance.
        k: the number of clusters, from 1 to n; by default √n. There are fewer if the items stand at
            fewer than k places.
        seed: for k-means. The same seed gives the same clusters.
        item_cities: the city of each item. By default each city holds one item.
        profits: the profit of each item; by default 0.

    Returns: a list of Cluster, from left to right, which together hold every city once. Each has a
        representative `.city`, its `.cities` and `.items`, and their `.weight` and `.profit`.
    Guarantee: none on quality, since k-means finds a local optimum.
    Time: O(nk) for each round of k-means, besides sorting.
    Source: Section 5.2; lesson 08.

    >>> line = PathInstance([0, 1, 2, 50, 51, 52], [1, 1, 1, 2, 2, 2])
    >>> [(cluster.city, cluster.cities, cluster.weight) for cluster in find_clusters(line, k=2)]
    [(1, [0, 1, 2], 3.0), (4, [3, 4, 5], 6.0)]
    """
    n = require(instance, PathInstance, "find_clusters").n
    k = round(math.sqrt(n)) if k is None else whole_number(k, "k", least=1, most=n)
    homes = np.arange(n)  # the city of each item
    if item_cities is not None:
        homes = indices(item_cities, "items", n, "city", distinct=False)
    gains = np.zeros(len(homes)) if profits is None else real_array(profits, "profits")
    if len(gains) != len(homes) or not len(homes):
        raise ValueError(
            f"got {len(homes)} items and {len(gains)} profits; expected 1 or more of each"
        )
    x = instance.positions
    scaled = (x - x.min()) / (np.ptp(x) or 1)
    centroids = _k_means(scaled[homes], k, whole_number(seed, "seed"))
    borders = (centroids[1:] + centroids[:-1]) / 2
    label = np.searchsorted(borders, scaled)  # each city joins its nearest centroid
    by_position = np.argsort(x, kind="stable")
    members = _split_by_label(by_position, label[by_position], len(centroids))
    items = _split_by_label(np.arange(len(homes)), label[homes], len(centroids))
    weights = group_loads(instance.weights, members)
    clusters = []
    for centroid, cities, own, weight in zip(centroids, members, items, weights, strict=True):
        if len(cities):
            candidates = homes[own] if len(own) else cities
            nearest = int(candidates[np.abs(scaled[candidates] - centroid).argmin()])
            profit = float(gains[own].sum())
            clusters.append(Cluster(nearest, cities.tolist(), own.tolist(), weight, profit))
    return clusters


def _k_means(positions: Floats, k: int, seed: int) -> Floats:
    """At most k centroids of `positions`, from left to right."""
    from sklearn.cluster import KMeans

    # Items at one place enter once, with their count: the same objective on fewer points.
    places, counts = np.unique(positions, return_counts=True)
    means = KMeans(min(k, len(places)), n_init=1, random_state=seed)
    means.fit(places[:, None], sample_weight=counts)
    return np.sort(means.cluster_centers_.ravel())


def plan_tour(
    instance: PathInstance, clusters: list[Cluster], f: CostFunction, start: int, at_edge: bool
) -> Plan:
    """Solve the small instance and expand its tour.

    Each group stands at its representative, as in the paper, or `at_edge`: at its city
    farthest from the start, which is where the real tour has to turn.
    """
    groups, representatives = _groups(instance, clusters, start)
    places = [group[0] for group in groups] if at_edge else representatives
    small = PathInstance(instance.positions[places], group_loads(instance.weights, groups))
    small_tour = solve_path(small, f)
    order = [city for stop in small_tour.order for city in groups[stop]]
    return Plan(groups, small, small_tour, costed(instance, order, f))


def best_plan(instance: PathInstance, clusters: list[Cluster], f: CostFunction, start: int) -> Plan:
    """The cheaper of the plans with the groups at their representatives, and at their edges."""
    plans = (plan_tour(instance, clusters, f, start, at_edge) for at_edge in (False, True))
    return min(plans, key=lambda plan: plan.tour.cost)


def _groups(
    instance: PathInstance, clusters: list[Cluster], start: int
) -> tuple[list[list[int]], list[int]]:
    """The clusters' cities from far to near, and a representative of each group.

    The start's own cluster is split at the start, since its halves are collected at different times.
    """
    x = instance.positions
    groups = [[start]]
    representatives = [start]
    for cluster in clusters:
        cities = cluster.cities
        if start not in cities:
            groups.append(cities if x[cluster.city] < x[start] else cities[::-1])
            representatives.append(cluster.city)
            continue
        for part in filter(None, sides(instance, cities, start)):
            groups.append(part)
            representatives.append(part[np.abs(x[part] - x[part].mean()).argmin()])
    return groups, representatives


def _split_by_label(values: Ints, labels: Ints, count: int) -> list[Ints]:
    """The values with label 0, those with label 1, and so on, each in their given order."""
    by_label = np.argsort(labels, kind="stable")
    return np.split(values[by_label], np.searchsorted(labels[by_label], np.arange(1, count)))
