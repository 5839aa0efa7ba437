"""Section 5.2, Table 2 and Figure 5: the time that clustering saves, and the cost that it adds."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import product
from typing import NamedTuple

import numpy as np

from ..algorithms.clustering import Cluster, best_plan, find_clusters, plan_tour, solve_clustered
from ..algorithms.path import solve_path
from ..algorithms.path_table import fill_table
from ..algorithms.sweep import solve_sweep
from ..files.datasets import Problems
from ..model.checks import Floats
from ..model.costs import LinearSpeed, pace
from ..model.examples import random_instance
from ..model.instances import PathInstance, require
from ..model.jit import compiled
from ..model.progress import map_with_progress
from ..model.tours import Tour, percent_above
from ..thief.generator import KNAPSACK_TYPES, generate_ttp
from ..thief.problem import ThiefProblem
from .rows import Row, medians_by_size, seconds, summarise


class _Quoted(NamedTuple):
    """A row of the paper's Table 2. As text, it is shown as printed and never taken for ours."""

    mean: str
    median: str
    min: str
    max: str


class TextbookSeconds(NamedTuple):
    sorting: float
    filling: float


PAPER_SIZES = (101, 501, 1001, 1501, 2001)
_PAPER = {
    "preparation": _Quoted(mean="-82.67", median="-93.73", min="-98.51", max="-30.14"),
    "DP": _Quoted(mean="-99.28", median="-99.87", min="-99.98", max="-91.94"),
    "cost": _Quoted(mean="1.18", median="0.45", min="0.00", max="5.04"),
}
_NAMES = {
    "sorting": "sorting",
    "k_means": "k-means",
    "textbook": "textbook DP",
    "textbook_small": "textbook DP on clusters",
    "tuned": "tuned DP",
    "tuned_small": "tuned DP on clusters",
    "clustered": "clustering",
    "sweep": "plain sweep",
}


@cache
def _compiled_table(v_max: float, v_min: float) -> Callable[[Floats, Floats, float], Floats]:
    # Loads come in as shares of the capacity, so that one compilation serves every instance.
    table = compiled(fill_table, cache=False)
    f = compiled(lambda share: pace(share, v_max, v_min, 1.0), cache=False)
    table(np.zeros(1), np.zeros(1), 0.0, f)
    return lambda x, shares, home: table(x, shares, home, f)


def textbook_seconds(line: PathInstance, f: LinearSpeed, start: int = 0) -> TextbookSeconds:
    """Time to sort the cities, and to fill the full table with lesson 04's code, compiled."""

    def prepare() -> tuple[Floats, Floats, float]:
        cities = np.argsort(line.positions, kind="stable")
        cities = cities[cities != start]
        return line.positions[cities], line.weights[cities] / f.capacity, line.positions[start]

    fill = _compiled_table(f.v_max, f.v_min)
    arguments = prepare()
    return TextbookSeconds(seconds(prepare), seconds(lambda: fill(*arguments), repeats=2))


def synthetic_problems(sizes: Sequence[int] = PAPER_SIZES, repeats: int = 1) -> Problems:
    """Problems like those of the paper's Table 2: uniform cities with 5 items each.

    Args:
        sizes: the numbers of cities.
        repeats: how many problems to make for each size and each of the three knapsack types.

    Returns:
        The problems by name. They are the same on every call.

    >>> [problem.n for problem in synthetic_problems([5, 9]).values()]
    [5, 5, 5, 9, 9, 9]
    """
    cases = enumerate(product(sizes, KNAPSACK_TYPES, range(repeats)))
    # Every item will be picked, so the rent plays no part, and fitting one needs a tour search.
    return {
        f"generated{n}_{kind}_seed{seed}": generate_ttp(n, 5, kind, seed=seed, side=100_000, rent=1)
        for seed, (n, kind, _) in cases
    }


def clustering_rows(problems: Problems, seed: int = 0) -> list[Row]:
    """The cost and the time of clustering, on each problem flattened and with every item picked.

    Args:
        problems: thief problems by name, such as `synthetic_problems()`.
        seed: that of k-means.

    Returns:
        One row a problem. `extra_cost` is clustering's, in percent above the optimum; beside it stand
        `extra_cost_representatives` for the paper's recipe, and `extra_cost_sweep`. The rest are
        seconds: of `sorting`, `k_means`, the `textbook` and the `tuned` DP (with `_small`, on the
        clusters), the whole `clustered` run, and the `sweep`.

    Example::

        rows = clustering_rows(synthetic_problems([101, 501]))
    """

    def measure(name: str) -> Row:
        return {"instance": name} | _measure(problems[name], seed)

    return map_with_progress(problems, "Table 2", measure, always=True)


def _measure(problem: ThiefProblem, seed: int) -> Row:
    roomy = problem.on_line().replace(capacity=float(problem.item_weights.sum()))
    flat, f = roomy.fix_packing(range(problem.n_items))
    line = require(flat, PathInstance, "clustering")

    def cluster() -> list[Cluster]:
        return find_clusters(line, None, seed, problem.item_cities, problem.profits)

    clusters = cluster()
    optimum = solve_path(line, f).cost
    plan = best_plan(line, clusters, f, 0)
    central = plan_tour(line, clusters, f, 0, at_edge=False)
    textbook = textbook_seconds(line, f)
    k_means = seconds(cluster)
    return {
        "n": line.n,
        "extra_cost": percent_above(plan.tour.cost, optimum),
        "extra_cost_representatives": percent_above(central.tour.cost, optimum),
        "extra_cost_sweep": percent_above(solve_sweep(line, f).cost, optimum),
        "sorting": textbook.sorting,
        "k_means": k_means,
        "textbook": textbook.filling,
        "textbook_small": textbook_seconds(plan.small, f).filling,
        "tuned": seconds(lambda: solve_path(line, f)),
        "tuned_small": seconds(lambda: solve_path(plan.small, f)),
        "clustered": k_means + seconds(lambda: best_plan(line, clusters, f, 0)),
        "sweep": seconds(lambda: solve_sweep(line, f)),
    }


def table_2(rows: list[Row]) -> tuple[list[Row], list[Row]]:
    """What clustering changes, in percent and beside the figures of the paper's Table 2.

    Args:
        rows: those of `clustering_rows`.

    Returns:
        Two tables, of cost and of time, with the mean, median, least and most change. Percentages of
        time are the paper's form; `speed_table` is easier to read.

    Example::

        cost, time = table_2(rows)
    """

    def paper(key: str) -> Row:
        return {"change in": f"{key}: the paper", **_PAPER[key]._asdict()}

    def ours(label: str, values: list[float]) -> Row:
        return {"change in": label, **summarise(values)}

    def change(after: str, before: str, least_n: int = 0) -> list[float]:
        return [100 * (row[after] / row[before] - 1) for row in rows if row["n"] >= least_n]

    n = max(row["n"] for row in rows)

    cost = [
        paper("cost"),
        ours("cost: at representatives only", [row["extra_cost_representatives"] for row in rows]),
        ours("cost: plain sweep, no clusters", [row["extra_cost_sweep"] for row in rows]),
        ours("cost: solve_clustered", [row["extra_cost"] for row in rows]),
    ]
    time = [
        paper("preparation"),
        ours("preparation: k-means against sorting", change("k_means", "sorting")),
        paper("DP"),
        ours("DP: textbook", change("textbook_small", "textbook")),
        ours("DP: tuned", change("tuned_small", "tuned")),
        ours(f"whole run at n = {n:,}, against textbook", change("clustered", "textbook", n)),
        ours(f"whole run at n = {n:,}, against tuned", change("clustered", "tuned", n)),
    ]
    return cost, time


def speed_table(rows: list[Row]) -> list[Row]:
    """Table 2's times as factors.

    Args:
        rows: those of `clustering_rows`.

    Returns:
        For each step, how many times faster one method is than another: the median, least and most.

    Example::

        plots.show_table(speed_table(rows))
    """
    n = max(row["n"] for row in rows)

    def paper(step: str) -> Row:
        quoted = _PAPER[step]
        # The greatest change in percent is the least saving.
        factors = [_as_factor(change) for change in (quoted.median, quoted.max, quoted.min)]
        return entry(step, "the paper's, on clusters", "the paper's, on all cities", factors)

    def ours(step: str, fast: str, slow: str, least_n: int = 0) -> Row:
        found = summarise([row[slow] / row[fast] for row in rows if row["n"] >= least_n])
        factors = [float(f"{found[key]:.2g}") for key in ("median", "min", "max")]
        return entry(step, _NAMES[fast], _NAMES[slow], factors)

    def entry(step: str, fast: str, slow: str, factors: Sequence[object]) -> Row:
        columns = dict(zip(("times faster", "least", "most"), factors, strict=True))
        return {"step": step, "this": fast, "against": slow, **columns}

    whole = f"whole run, n = {n:,}"
    return [
        paper("preparation"),
        ours("preparation", "sorting", "k_means"),
        paper("DP"),
        ours("DP", "textbook_small", "textbook"),
        ours("DP", "tuned_small", "tuned"),
        ours(whole, "clustered", "textbook", n),
        ours(whole, "tuned", "clustered", n),
        ours(whole, "sweep", "clustered", n),
    ]


def _as_factor(change_in_percent: str) -> str:
    factor = 100 / (100 + float(change_in_percent))
    return f"{factor:,.0f}" if factor > 10 else f"{factor:.1f}"


def sweep_against_clustering(rows: list[Row]) -> dict[str, int]:
    """On how many of `rows`, those of `clustering_rows`, each of the two tours is the cheaper one.

    >>> sweep_against_clustering([{"extra_cost": 0.4, "extra_cost_sweep": 0.1}])
    {'sweep': 1, 'clustering': 0, 'neither': 0}
    """
    leads = np.array([row["extra_cost"] - row["extra_cost_sweep"] for row in rows])
    sweep = int((leads > 1e-9).sum())
    clustering = int((leads < -1e-9).sum())
    return {"sweep": sweep, "clustering": clustering, "neither": len(rows) - sweep - clustering}


def scaling_rows(sizes: Sequence[int] = (3_000, 6_000, 12_000, 25_000, 50_000)) -> list[Row]:
    """Time the tuned DP, clustering and the sweep on longer random lines, from a start in the middle.

    Args:
        sizes: the numbers of cities.

    Returns:
        One row a size: `n`; the seconds of `tuned`, `clustered` and `sweep`; and clustering's
        `extra_cost` and the `extra_cost_sweep`, in percent above the optimum.

    Example::

        crossing(scaling_rows([5_000, 10_000, 20_000, 40_000]), "tuned")
    """
    solvers: dict[str, Callable[..., Tour]]
    solvers = {"tuned": solve_path, "clustered": solve_clustered, "sweep": solve_sweep}

    def measure(n: int) -> Row:
        line = require(random_instance("line", n), PathInstance, "clustering")
        f = LinearSpeed(1, 0.1, line.weights.sum())
        start = line.left_to_right()[n // 2]
        costs: dict[str, float] = {}

        def run(name: str) -> None:
            costs[name] = solvers[name](line, f, start).cost

        repeats = 3 if n < 20_000 else 1
        times = {name: seconds(partial(run, name), repeats) for name in solvers}
        return {
            "n": n,
            **times,
            "extra_cost": percent_above(costs["clustered"], costs["tuned"]),
            "extra_cost_sweep": percent_above(costs["sweep"], costs["tuned"]),
        }

    return map_with_progress(sizes, "Larger lines", measure, always=True)


def crossing(rows: list[Row], rival: str) -> float:
    """The n from which clustering is faster than a rival, interpolated on log scales.

    Args:
        rows: those of `scaling_rows` or `clustering_rows`.
        rival: the column of the other method's seconds, such as "tuned".

    Returns:
        That n; 0 if clustering is faster at every size, and infinity if not at the largest.

    >>> rows = [{"n": n, "clustered": 300 * n, "tuned": n * n} for n in (100, 1000)]
    >>> round(crossing(rows, "tuned"))
    300
    """
    ours = medians_by_size(rows, "clustered")
    theirs = medians_by_size(rows, rival)
    log_sizes = np.log(list(ours))
    lead = np.log([theirs[n] / ours[n] for n in ours])
    if lead[-1] <= 0:
        return np.inf
    if (lead > 0).all():
        return 0.0
    last_behind = np.flatnonzero(lead <= 0)[-1]
    around = slice(last_behind, last_behind + 2)
    return float(np.exp(np.interp(0, lead[around], log_sizes[around])))
