"""With weights in tenths, a load often lands on the very edge of a step. All must agree on it."""

import math
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

import wtsp_kit as wk
from tests.support import oracle
from wtsp_kit.algorithms.budget_paths import PathMenu
from wtsp_kit.algorithms.knapsack import heaviest_sets, stretched_set
from wtsp_kit.algorithms.path_forward import ForwardTable, first_legs
from wtsp_kit.algorithms.path_table import LEFT
from wtsp_kit.algorithms.star_paths import heavy_paths
from wtsp_kit.algorithms.start import speed_loss
from wtsp_kit.model.loads import comparable_weights, load_of, require_monotone


def subsets(items):
    return [list(some) for size in range(len(items) + 1) for some in combinations(items, size)]


def exact_sum(weights, items):
    return sum(Fraction(weights[item]) for item in items)


def draws(count, n):
    """Small whole places, and weights in tenths."""
    rng = np.random.default_rng(n)
    return [(rng.integers(1, 7, n) * 1.0, rng.integers(1, 8, n) / 10) for _ in range(count)]


def test_the_tables_of_a_line_find_the_optimum():
    for places, weights in draws(60, 5):
        line = wk.PathInstance(places, weights)
        for tenths in (3, 6, 7, 9):
            f = wk.Step([tenths / 10], [0, 1])
            best = oracle.optimum(line, f, 0)
            table = wk.PathTable(line, f)
            forward = ForwardTable(line, f, first_legs(line, f, 0))
            home = forward.cities.index(0)
            assert table.tour.cost == table.cell(None).best.total == best
            assert forward.h[home, home, LEFT] == wk.solve_path(line, f).cost == best
            loads = wk.tour_legs(line, table.tour.order).loads
            assert [cell.load for cell in table.walk()] == loads.tolist()


def test_two_lines_on_which_plain_sums_go_wrong():
    line = wk.PathInstance([6, 10, 4, 3, 9], [0.3, 0.3, 0.3, 0.2, 0.3])
    assert wk.PathTable(line, wk.Step([0.6], [0, 1])).tour.cost == 3
    line = wk.PathInstance([1, 6, 7], [0.2, 0.1, 0.3])
    assert ForwardTable(line, wk.Step([0.4], [0, 1]), seeds=(0, 0)).h[0, 0, LEFT] == 0


def test_the_table_is_nan_exactly_below_its_diagonal():
    g = wk.PathTable(wk.example("street"), wk.Affine()).g
    assert all(np.isnan(g[i, j, side]) == (i > j) for i, j, side in np.ndindex(g.shape))


@pytest.mark.parametrize("scale, most", [(10, 8), (10, 9000), (100, 30), (1000, 30)])
def test_stand_ins_rank_sets_as_exact_sums_do(scale, most):
    rng = np.random.default_rng(most)
    for _ in range(10):
        weights = rng.choice([0, 1, 2, 3, most - 2, most - 1, most], 7) / scale
        stand_ins = comparable_weights(weights)
        pairs = {(exact_sum(weights, s), stand_ins[s].sum()) for s in subsets(range(7))}
        assert (np.diff([plain for _, plain in sorted(pairs)]) > 0).all()
        assert len(pairs) == len({exact for exact, _ in pairs})


def test_knapsacks_find_a_set_that_is_heaviest_to_the_last_bit():
    budgets = [4.0, 7.0, 10.0, 14.0]
    for lengths, weights in draws(60, 6):
        lengths.sort()
        sets = heaviest_sets(lengths, weights, budgets)
        paths = heavy_paths(lengths, weights, np.array(budgets), 0.01)
        sums = [(s, exact_sum(weights, s)) for s in subsets(range(6))]
        for budget, chosen, path in zip(budgets, sets, paths, strict=True):
            best = max(total for s, total in sums if lengths[s].sum() <= budget)
            assert exact_sum(weights, chosen) == best
            assert exact_sum(weights, stretched_set(lengths, weights, budget, 0.01)) >= best
            as_path = (t for s, t in sums if 2 * lengths[s].sum() - lengths[s[-1:]].sum() <= budget)
            assert exact_sum(weights, path) >= max(as_path)


def test_a_menu_holds_the_shortest_path_that_leaves_less_than_any_level():
    for radii, weights in draws(40, 6):
        radii[0] = 0
        menu = PathMenu(wk.StarInstance(radii, weights))
        offers = [
            (2 * radii[s].sum() - radii[s].max(initial=0), load_of(weights, {*range(1, 6)} - {*s}))
            for s in subsets(range(1, 6))
        ]
        for level in {left for _, left in offers if left}:
            shortest = min(length for length, left in offers if left < level)
            assert menu.shortest_leaving_under(level).length == shortest


def test_a_full_load_brings_the_cart_to_a_standstill_and_a_cluster_weighs_its_load():
    for places, weights in draws(10, 7):
        weights[0] = 0
        line = wk.PathInstance(places, weights)
        full = wk.tour_legs(line, range(7)).loads[-1]
        assert speed_loss(line, 1, 0).capacity == full == wk.find_clusters(line, k=1)[0].weight


@pytest.mark.parametrize("start", [0, None])
def test_a_step_is_refused_exactly_if_it_falls_on_loads_that_can_be_reached(start):
    rng = np.random.default_rng(1)
    weights = rng.integers(1, 30_000, 15) / 10
    cities = range(15) if start is None else range(1, 15)
    loads = {math.fsum(weights[s]) for s in subsets(cities) if len(s) < 15}
    refused = 0
    edges = [*rng.integers(1, 200_000, 25) / 10, max(loads), math.fsum(weights)]
    for edge in edges:
        f = wk.Step([edge - 0.05, edge], [1, 0, 1])
        if any(edge - 0.05 < load <= edge for load in loads):
            refused += 1
            with pytest.raises(ValueError, match="monotone"):
                require_monotone(f, weights, start, "a solver")
        else:
            require_monotone(f, weights, start, "a solver")
    assert 0 < refused < len(edges)


@pytest.mark.parametrize(
    "name",
    [
        "solve_certified",
        "solve_path",
        "PathTable",
        "solve_clustered",
        "solve_star",
        "solve_star_by_paths",
    ],
)
def test_every_solver_refuses_a_narrow_dip(name):
    kind = wk.StarInstance if "star" in name else wk.PathInstance
    instance = kind(range(15), [0, *(3 * 2**k + 1 for k in range(14))])
    dip = load_of(instance.weights, [2, 5, 9, 14])
    with pytest.raises(ValueError, match="monotone"):
        getattr(wk, name)(instance, wk.Step([dip - 0.5, dip], [1, 0, 1]))


def test_a_dip_among_too_many_loads_is_refused_and_one_beyond_them_is_not(monkeypatch):
    monkeypatch.setattr("wtsp_kit.model.loads._MOST_LISTED", 1000)
    line = wk.PathInstance(range(60), np.random.default_rng(0).random(60))
    with pytest.raises(ValueError, match="too many"):
        wk.solve_path(line, wk.Step([9, 9 + 1e-12], [1, 0, 1]))
    assert wk.solve_path(line, wk.Step([99], [1, 0])).cost == 118
