"""Lesson 08: its claims, figures, explorer and exercises."""

import math
import re

import numpy as np
import pytest
from hypothesis import given, settings

import wtsp_kit as wk
from tests.support import oracle
from tests.support.claimed import claimed, claimed_by_step
from wtsp_kit import experiments, explorers
from wtsp_kit.algorithms.clustering import plan_tour
from wtsp_kit.drawing.words import number
from wtsp_kit.exercises import check
from wtsp_kit.lessons.l08_clustering import figures as clustering
from wtsp_kit.lessons.l08_clustering.drawing import small_legs

F = wk.Affine(1, 1)
LINE = wk.PathInstance([0, -12, -10, -8, 2, 6, 10, 19, 21, 23], [0, 3, 1, 4, 5, 4, 1, 4, 2, 1])
lines = oracle.instances(["line"], most=7).map(lambda x: x.replace(weights=np.round(x.weights)))


def captions(explorer):
    return [explorer.caption for _ in explorer.frames_shown()]


@settings(max_examples=40)
@given(lines, oracle.monotone_costs)
def test_groups_at_their_near_edges_give_a_lower_bound(line, f):
    plan = plan_tour(line, wk.find_clusters(line), f, 0, at_edge=True)
    near = plan.small.replace(positions=line.positions[[group[-1] for group in plan.groups]])
    assert wk.solve_path(near, f).cost <= oracle.optimum(line, f, 0) * (1 + 1e-12)


def test_representatives_can_give_the_cheaper_tour():
    line = wk.PathInstance([0, -9, -3, 6, 11], [0, 0, 4, 2, 4])
    f = wk.Step([3], [1, 3])
    clusters = wk.find_clusters(line, 2)
    at_middles = plan_tour(line, clusters, f, 0, at_edge=False).tour.cost
    at_edges = plan_tour(line, clusters, f, 0, at_edge=True).tour.cost
    assert wk.solve_clustered(line, f, k=2).cost == at_middles < at_edges


def test_the_small_tours_worked_by_hand():
    def leg_costs(places, order):
        return wk.tour_legs(wk.PathInstance(places, [0, 8, 10, 7]), order).costs(F).tolist()

    assert leg_costs([0, -10, 6, 21], [0, 3, 1, 2]) == [21, 8 * 31, 16 * 16, 26 * 6]
    assert sum(leg_costs([0, -12, 10, 23], [0, 3, 1, 2])) == 915
    assert leg_costs([0, -12, 10, 23], [0, 1, 3, 2]) == [12, 9 * 35, 16 * 13, 26 * 10]
    at_edges = plan_tour(LINE, wk.find_clusters(LINE, 3), F, 0, at_edge=True)
    assert (at_edges.small_tour.cost, at_edges.tour.cost) == (795, 701)


@pytest.mark.parametrize("seed", range(5))
def test_one_cluster_gives_a_sweep(seed):
    line = wk.random_instance("line", 30, seed)
    order = wk.solve_clustered(line, F, k=1).order
    assert wk.tour_legs(line, order).lengths.sum() == 2 * np.ptp(line.positions)
    offsets = line.positions[order[1:]] - line.positions[0]
    assert all((np.diff(side[side > 0]) < 0).all() for side in (offsets, -offsets))


def test_table_2_holds_clustering_to_the_sweep():
    problems = experiments.synthetic_problems([101])
    rows, extra = experiments.clustering_rows(problems), []
    for problem in problems.values():
        roomy = problem.on_line().replace(capacity=problem.item_weights.sum())
        line, f = roomy.fix_packing(range(problem.n_items))
        extra.append(100 * (wk.solve_sweep(line, f).cost / wk.solve_path(line, f).cost - 1))
    (sweep,) = (row for row in experiments.table_2(rows)[0] if "sweep" in row["change in"])
    assert sweep["mean"] == pytest.approx(np.mean(extra)) and sweep["mean"] > 0


def test_times_are_given_as_factors():
    times = {"sorting": 1, "k_means": 200, "textbook": 900, "textbook_small": 3, "tuned": 50}
    times |= {"tuned_small": 10, "clustered": 300, "sweep": 15}
    table = experiments.speed_table([{"n": 9, **times}, {"n": 4, **times, "sweep": 300}])
    assert [row["times faster"] for row in table] == ["16", 200, "769", 300, 5, 3, 6, 20]
    assert [table[2][end] for end in ("least", "most")] == ["12", "5,000"]


def test_wins_are_counted_for_each_side():
    pairs = [(1, 0), (2, 1), (0, 3), (1, 1 + 1e-12)]
    rows = [{"extra_cost": ours, "extra_cost_sweep": sweep} for ours, sweep in pairs]
    assert experiments.sweep_against_clustering(rows) == {"sweep": 2, "clustering": 1, "neither": 1}


def test_a_slope_can_leave_out_the_sizes_where_fixed_work_rules():
    rows = [{"n": n, "tuned": 1e4 + n * n} for n in (1, 10, 10_000, 100_000)]
    assert experiments.fitted_slope(rows, "tuned") < 1.5
    assert experiments.fitted_slope(rows, "tuned", 10_000) == pytest.approx(2, abs=0.01)


def test_longer_lines_report_both_heuristics_costs():
    (row,) = experiments.scaling_rows([40])
    line = wk.random_instance("line", 40)
    case = line, wk.LinearSpeed(1, 0.1, line.weights.sum()), line.left_to_right()[20]
    for column, solve in (("extra_cost", wk.solve_clustered), ("extra_cost_sweep", wk.solve_sweep)):
        assert 1 + row[column] / 100 == pytest.approx(solve(*case).cost / wk.solve_path(*case).cost)


def test_the_turn_at_the_far_edge_breaks_the_promise_and_then_keeps_it():
    def paid_and_promised(line):
        plan = plan_tour(line, wk.find_clusters(line, 3), F, 0, at_edge=False)
        return plan.tour.cost, small_legs(line, plan).costs(F).tolist()

    assert paid_and_promised(LINE) == (821, [21, 248, 256, 156])
    assert claimed_by_step(clustering.far_edge(LINE, F, k=3))[-1][-1] == (701, "≤", 795)
    shown = explorers.Steps(clustering.far_edge, LINE, F, k=3)
    shown.go_to(2)
    assert {"821", "681"} <= set(re.findall(r"\d+", shown.caption))
    shown.screen.touch("drag", "city 6", 8)
    paid, promised = paid_and_promised(shown.panel.instance)
    assert paid == 755 and 0 < paid - sum(promised) < 821 - 681 and "755" in shown.caption


def test_the_promise_is_kept_where_the_groups_rounded_weights_fall_under_a_step():
    line = wk.PathInstance([0, 30, 31, 10, 11], [0, 0.1, 0.1, 0.1, 0.4])
    plan = plan_tour(line, wk.find_clusters(line, 3), F, 0, at_edge=True)
    rounded_twice = wk.tour_legs(plan.small, plan.small_tour.order).loads[-1]
    assert rounded_twice < wk.tour_legs(line, plan.tour.order).loads[-1]
    board = clustering.far_edge(line, wk.Step([rounded_twice], [0, 1]), k=3)
    paid, _, promised = claimed_by_step(board)[-1][-1]
    assert 0 < paid <= promised


@pytest.mark.parametrize("figure", [clustering.recipe, clustering.far_edge])
@pytest.mark.parametrize("positions", [[5], [5, 5, 5], [0, 0, 4, 4, -3]])
def test_a_figure_copes_with_shared_places_and_an_infinite_f(figure, positions):
    line = wk.PathInstance(positions, [2] * len(positions))
    shown = explorers.Steps(figure, line, wk.Step([3], [0, math.inf]))
    assert not any("nan" in caption for caption in captions(shown)) and shown.error is None


@settings(max_examples=25)
@given(lines, oracle.monotone_costs)
def test_at_far_edges_the_expansion_drives_the_same_road_and_keeps_the_promise(line, f):
    plan = plan_tour(line, wk.find_clusters(line), f, 0, at_edge=True)
    small, real = (
        wk.tour_legs(plan.small, plan.small_tour.order),
        wk.tour_legs(line, plan.tour.order),
    )
    assert real.lengths.sum() == pytest.approx(small.lengths.sum())
    assert oracle.cost(line, plan.tour.order, f) <= plan.small_tour.cost * (1 + 1e-12)


def test_the_recipe_follows_its_sliders():
    shown = explorers.Steps(clustering.recipe, LINE, F, k=3)
    shown.panel.weigh(4, 0)
    shown.others["k"].value = LINE.n
    shown.go_to(4)
    best = wk.solve_exact(shown.panel.instance, F).cost
    assert claimed(shown) == [(best, "≤", best)]


def test_clusters_follow_a_click_and_a_drag_and_come_back():
    explorer = explorers.Clusters(LINE, F)
    first = explorer.caption
    explorer.screen.touch("click", "cluster 2")
    explorer.screen.touch("drag", "city 3", 15)
    line = LINE.replace(positions=np.where(np.arange(10) == 3, 15, LINE.positions))
    plan = plan_tour(line, wk.find_clusters(line), F, 8, at_edge=False)
    best, sweep = (solve(line, F, 8).cost for solve in (wk.solve_exact, wk.solve_sweep))
    at_middles, _, swept = claimed(explorer)
    assert (at_middles, swept) == ((best, "≤", plan.tour.cost), (best, "≤", sweep))
    assert number(plan.tour.cost) in explorer.caption
    explorer.screen.touch("restore")
    assert explorer.caption == first


def test_k_means_does_not_give_the_narrowest_clusters():
    def k_means(x, k):
        return [c.cities for c in wk.find_clusters(wk.PathInstance(x, [1] * len(x)), k)]

    assert "your widths add up to" in check("narrow_clusters", k_means).headline


def test_the_two_hundred_cities_do_what_the_lesson_promises():
    town = wk.random_instance("line", 200, seed=37)
    f = wk.LinearSpeed(1, 0.1, town.weights.sum())

    def cost(k, start=0, at_edge=False):
        return plan_tour(town, wk.find_clusters(town, k), f, start, at_edge).tour.cost

    assert cost(14) > cost(10) > cost(20)
    assert cost(14, at_edge=True) < cost(14)
    quicker = wk.LinearSpeed(1, 0.5, town.weights.sum())
    plan = plan_tour(town, wk.find_clusters(town, 14), quicker, 0, at_edge=False)
    assert plan.tour.cost < 1.01 * wk.solve_path(town, quicker).cost
    assert cost(14) > 1.09 * wk.solve_path(town, f).cost
    starts = [cluster.city for cluster in wk.find_clusters(town, 14)]
    wins = [cost(14, t, at_edge=True) < wk.solve_sweep(town, f, t).cost - 1e-6 for t in starts]
    assert np.flatnonzero(wins).tolist() == [8]


def test_the_trap_costs_what_the_lesson_adds_up():
    trap = wk.PathInstance([0, -12, -3, -1, 1, 3, 12], [0, 0, 0, 1, 1, 0, 0])
    f = wk.Step([0], [0, 1])
    for solve, paid in ((wk.solve_clustered, [4, 2, 1]), (wk.solve_path, [2, 1])):
        costs = wk.tour_legs(trap, solve(trap, f).order).costs(f)
        assert costs[costs > 0].tolist() == paid


def test_between_a_fifth_and_a_half_of_the_timed_lines_intervals_hold_the_start():
    for problem in list(experiments.synthetic_problems().values())[-3:]:
        line, _ = problem.on_line().fix_packing([])
        home = line.left_to_right().index(0)
        share = (home + 1) * (line.n - home) / math.comb(line.n, 2)
        assert 0.2 <= round(share, 1) <= 0.5
