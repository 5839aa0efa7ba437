"""Lesson 07: its claims, figures, explorer and exercises."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from pytest import approx

import wtsp_kit as wk
from tests.support import oracle
from tests.support.claimed import claimed, claimed_by_step
from wtsp_kit import explorers
from wtsp_kit.algorithms.sweep import sides
from wtsp_kit.drawing.words import number
from wtsp_kit.exercises import check
from wtsp_kit.lessons.l07_thief import figures

F, SLOWING = wk.Affine(1, 1), wk.LinearSpeed(1, 0.1, 9)
EVEN = wk.PathInstance([0, 2, 3, 10], [3, 3, 3, 3])
lines = oracle.instances(["line"], most=7).map(lambda x: x.replace(weights=np.round(x.weights)))


def captions(explorer):
    return [explorer.caption for _ in explorer.frames_shown()]


def test_the_sweep_loses_on_equal_weights():
    assert wk.solve_sweep(EVEN, SLOWING, 1).cost == pytest.approx(2 + 10 / 0.7 + 7 / 0.4 + 10)
    assert oracle.optimum(EVEN, SLOWING, 1) == pytest.approx(8 + 10 / 0.7 + 3 / 0.4 + 10)


@settings(max_examples=40)
@given(lines, oracle.monotone_costs)
def test_the_sweep_is_optimal_from_an_end(line, f):
    end = line.left_to_right()[0]
    assert wk.solve_sweep(line, f, end).cost == pytest.approx(oracle.optimum(line, f, end))


def test_the_sweep_has_no_factor_for_every_f():
    line, f = wk.PathInstance([0, -50, -1, 1, 50], [0, 0, 1, 1, 0]), wk.Step([0], [0, 1])
    assert (wk.solve_sweep(line, f).cost, oracle.optimum(line, f, 0)) == (2 * 50 + 1, 3)


def test_the_detour_stops_paying_as_the_far_city_comes_in():
    shown = explorers.Steps(figures.sweeps, EVEN, SLOWING, start=1)
    shown.go_to(3)
    dearer, shorter = claimed(shown)
    assert dearer == (approx(2 + 10 / 0.7 + 7 / 0.4 + 10), ">", approx(8 + 10 / 0.7 + 3 / 0.4 + 10))
    assert shorter == (20, "<", 22)
    for place, verdict in ((7.5, ">"), (7, "=")):
        shown.screen.touch("drag", "city 3", place)
        _, relation, _ = claimed(shown)[0]
        assert relation == verdict


def test_the_start_of_the_sweeps_may_be_too_heavy_to_carry():
    shown = explorers.Steps(figures.sweeps, EVEN, wk.Step([9], [1, math.inf]), start=1)
    shown.panel.weigh(1, 12)
    assert shown.error is None


def test_flattening_compares_both_tours_on_both_maps():
    plane = wk.PlaneInstance([(0, 0), (3, 0), (3, 4), (1, 2), (0, 4)], [0, 1, 2, 3, 1])
    line = wk.PathInstance(plane.points[:, 0], plane.weights)
    board = figures.flattening(plane, F)
    _, lengths, times = claimed_by_step(board)
    assert lengths[0][1:] == ("≥", 6)
    assert times[0][0] == oracle.optimum(line, F, 0)
    first, _, last = captions(explorers.Steps(figures.flattening, plane, F))
    assert number(oracle.optimum(plane, F, 0)) in first and number(times[0][0]) in first
    assert number(wk.tour_cost(plane, wk.solve_path(line, F).order, F)) in last


@pytest.mark.parametrize("positions", [[5], [5, 5, 5], [0, 0, 4, 4, -3]])
def test_a_figure_copes_with_shared_places_and_an_infinite_f(positions):
    line = wk.PathInstance(positions, [2] * len(positions))
    shown = explorers.Steps(figures.sweeps, line, wk.Step([3], [0, math.inf]))
    assert not any("nan" in caption for caption in captions(shown)) and shown.error is None


def test_the_thieves_race_for_their_travel_times_and_follow_a_drag():
    problem = wk.generate_ttp(8, 2)
    explorer = explorers.ThiefTours({"small": problem})

    def times():
        carts = explorer.screen.scene["race"]["carts"]
        return [sum(stretch["time"] for stretch in cart["stretches"]) for cart in carts]

    first, far = times(), 3 * problem.points[:, 0].max()
    assert claimed(explorer)[0] == (approx(first[1]), "≤", approx(first[0]))
    assert f"{100 * (1 - first[1] / first[0]):z.2f}%" in explorer.caption
    explorer.screen.touch("drag", "city 3", far)
    assert explorer.problem.points[3].tolist() == [far, problem.points[3, 1]]
    assert times()[1] >= 2 * (far - problem.points[:, 0].min()) > 0 and times() != first
    explorer.screen.touch("restore")
    assert times() == first


@pytest.mark.parametrize("solve", [wk.solve_sweep, wk.solve_path])
def test_three_runs_are_neither_the_sweep_nor_the_optimum(solve):
    report = check("third_run", lambda x, w, start, f: solve(wk.PathInstance(x, w), f, start).cost)
    assert report.status == "failed"


@pytest.mark.parametrize(
    "delay",
    [
        lambda f, loads, legs, k: (f(loads[k] + 1) - f(loads[k])) * legs[k],  # the next leg alone
        lambda f, loads, legs, k: (f(loads[k] + 1) - f(loads[k])) * legs[k:].sum(),  # a fixed load
        lambda f, loads, legs, k: (f(1) - f(0)) * legs[k:].sum(),  # as if f were affine
        lambda f, loads, legs, k: ((f(loads + 1) - f(loads)) * legs)[k - 1 :].sum(),  # a leg early
    ],
)
def test_extra_times_refuses_a_delay_that_is_miscounted(delay):
    def extra_times(d, w, order, f):
        legs = wk.tour_legs(wk.MatrixInstance(d, w), order)
        places = map(order.index, range(len(w)))
        return [k and delay(f, legs.loads, legs.lengths, k) for k in places]

    assert check("extra_times", extra_times).status == "failed"


@pytest.mark.parametrize("side", [0, 1])
def test_three_runs_may_begin_on_either_side(side):
    def third_run(x, w, start, f):
        line = wk.PathInstance(x, w)
        first, second = sides(line, line.left_to_right(), start)[::2][:: 1 - 2 * side]
        tours = ([start, *first[:k], *second, *first[k:]] for k in range(len(first) + 1))
        return min(wk.tour_cost(line, order, f) for order in tours)

    assert check("third_run", third_run).status == "failed"


@pytest.mark.parametrize("seed", range(12))
def test_the_verdict_on_the_sweep_is_true(seed):
    rng, f = np.random.default_rng(seed), [SLOWING, wk.Step([2]), wk.Constant()][seed % 3]
    line = wk.PathInstance([0, -9, 9, *rng.integers(-2, 3, 2)], [0, *rng.integers(0, 3, 4)])
    best = oracle.optimum(line, f, 0)
    sweep = wk.solve_sweep(line, f).cost
    costs, *lengths = claimed_by_step(figures.sweeps(line, f))[-1]
    is_optimal = sweep == approx(best)
    assert costs == (approx(sweep), "=" if is_optimal else ">", approx(best))
    assert [length for length, _, _ in lengths] == ([] if is_optimal else [36])
