"""Lesson 11's explorer and captions: true of the lesson's case, and of seeded random ones."""

import math
import re

import numpy as np
import pytest

import wtsp_kit as wk
from tests.algorithms.test_star_paths import bad_star
from tests.support.claimed import claimed, claimed_by_step
from wtsp_kit import explorers
from wtsp_kit.drawing.storyboard import OutsideCase
from wtsp_kit.lessons.l11_better_than_8 import figures
from wtsp_kit.model.loads import load_of

TOWN = wk.PlaneInstance([(0, 0), (0, 3), (-4, 6), (4, 0), (8, 3), (8, -3)], [0, 2, 1, 3, 4, 6])
SNARE, STEP = wk.StarInstance([0, 1, 2, 5, 13, 6], [0, 1, 2, 4, 12, 8]), wk.Step([19], [0, 1])
TANGLE = wk.StarInstance([0, 1, 1.5, 2, 3, 3, 5], [0, 1, 5, 6, 7, 9, 2])


def test_the_explorer_follows_a_click_a_drag_and_the_growth():
    def optimum_and_cost():
        optimum, _, cost = claimed(budgets)[0]
        return optimum, cost

    budgets = explorers.Budgets(SNARE, STEP)
    trapped = (wk.solve_exact(SNARE, STEP).cost, wk.tour_cost(SNARE, [0, 5, 4, 3, 2, 1], STEP))
    assert optimum_and_cost() == trapped
    assert claimed(budgets)[1][2] == pytest.approx(5.83, abs=0.005)
    budgets.screen.touch("click", "shift 1")
    assert optimum_and_cost() == (6, 12)
    budgets.screen.touch("restore")
    budgets.screen.touch("drag", "city 5", [5])
    assert optimum_and_cost() == (5, 11)
    budgets.screen.touch("restore")
    assert optimum_and_cost() == trapped
    budgets.beta.value = 2.5
    assert optimum_and_cost() == (6, 12) and "6.25" in budgets.caption


@pytest.mark.parametrize(
    ("instance", "f"),
    [
        (wk.StarInstance([0, 0, 0], [0, 1, 2]), wk.Affine()),
        (wk.PathInstance([0, 0, 3], [1, 0, 0]), wk.Step([5], [0, 1])),
        (TOWN, wk.Step([3], [1, math.inf])),
    ],
)
def test_the_explorer_copes_with_costs_of_zero_and_infinity(instance, f):
    ratio, _, _ = claimed(explorers.Budgets(instance, f))[1]
    assert ratio == 1


def test_the_explorer_claims_no_bound_where_none_is_proven():
    crooked = wk.MatrixInstance([[0, 1, 1], [1, 0, 9], [1, 9, 0]], [0, 1, 1])
    with pytest.raises(ValueError, match="triangle inequality"):
        explorers.Budgets(crooked, wk.Affine())
    with pytest.raises(ValueError, match="monotone"):
        explorers.Budgets(TOWN, lambda load: 100 - load)


@pytest.mark.parametrize(
    ("figure", "arguments", "step", "stated", "drag", "stated_then"),
    [
        (figures.two_tours, (bad_star(8)[0], 745, "abpq"), 2, 10, (7, 8), 8),
        (figures.upper_bound, (TANGLE, 18), 4, 3, (2, 1.75), 3.5),
        (figures.backwards, (TOWN, [0, 2, 1, 4, 5, 3], 13), 2, 9, (3, (0, 0)), 9),
        (figures.rounds, (TOWN, 2), 1, 3, (3, (2, 0)), 2),
        (figures.proof, (TOWN, 10, 2), 2, 23, (3, (4, -3)), 14.21),
        (figures.knapsack, (SNARE, 8, 0.5), 1, 6, (4, 8), 8),
    ],
)
def test_a_figure_states_the_numbers_worked_by_hand(
    figure, arguments, step, stated, drag, stated_then
):
    def lefts():
        return [round(left, 2) for left, _, _ in claimed(steps)]

    steps = explorers.Steps(figure, *arguments)
    steps.go_to(step)
    assert stated in lefts()
    city, place = drag
    steps.screen.touch("drag", f"city {city}", place)
    assert stated_then in lefts()


@pytest.mark.parametrize(
    ("figure", "rest"), [(figures.proof, (10, 2)), (figures.shifts, (6, 3, 4))]
)
def test_a_proof_figure_says_at_once_that_a_city_stands_on_the_start(figure, rest):
    steps = explorers.Steps(figure, TOWN, *rest)
    steps.screen.touch("drag", "city 1", (0, 0))
    assert "away from the start" in str(steps.error)


@pytest.mark.parametrize("level", [10, 18, 24])
def test_a_crossing_leaf_in_an_early_bucket_is_no_error(level):
    steps = explorers.Steps(figures.upper_bound, wk.example("hub"), 20)
    steps.others["level"].value = level
    ends_at_once = len(steps.board.steps) == 1
    assert bool(claimed(steps)) == ends_at_once
    assert level != 24 or ends_at_once


def said(board):
    """Every step's caption. Nothing is rendered, which keeps this quick."""
    axes = board.make_picture().axes
    return " ".join(step(*axes) for step in board.steps)


def test_the_overshoots_and_their_ceilings_have_the_means_worked_by_hand():
    overshoots, _, ceilings = zip(*claimed_by_step(figures.shifts(TOWN, 10, 3, 4))[-1], strict=True)
    assert np.mean([overshoots, ceilings], axis=1).round(2).tolist() == [1.58, 2.08]


def test_at_a_high_level_the_walk_is_the_first_path_alone():
    assert claimed_by_step(figures.proof(TOWN, 15, 2))[1] == [(3, "≤", 3), (3, "≤", 3)]


def test_the_proof_of_7_ends_early_at_many_levels():
    counts = [len(figures.upper_bound(TANGLE, level).steps) for level in range(1, 31)]
    assert counts[17] == 4 and sum(count < 4 for count in counts) >= 10


@pytest.mark.parametrize("seed", range(6))
def test_the_figures_of_theorems_a_and_b_hold_on_other_towns(seed):
    rng = np.random.default_rng(seed)
    weights, beta = [1, 2, *rng.choice([0, 1, 5], 3)], 1.5 + seed / 2
    town = wk.PlaneInstance(
        [(0, 0), *rng.integers(1, 6, (4, 2)) * rng.choice([-1, 1], (4, 2))], weights
    )
    level = rng.integers(1, sum(weights))
    lower, upper, base, layers = claimed_by_step(figures.proof(town, level, beta))
    least = wk.solve_exact(town, wk.Step([level - 0.5], [0, 1])).cost
    assert lower[-1][0] == pytest.approx(least)
    assert upper and base and layers[0][2] == pytest.approx(beta * (beta + 1) / (beta - 1))
    _, ranked = claimed_by_step(figures.shifts(town, level, beta, 4))
    assert len(ranked) == 4 and min(overshoot for overshoot, _, _ in ranked) >= 1


@pytest.mark.parametrize("seed", range(12))
def test_the_figures_of_theorems_c_and_e_hold_on_other_stars(seed):
    rng = np.random.default_rng(seed)
    star = wk.StarInstance([0, *rng.integers(2, 9, 5) / 2], [0, 4, *rng.integers(0, 9, 4)])
    _, rounding, _ = claimed_by_step(figures.knapsack(star, 8, 0.5))
    assert [bound for _, _, bound in rounding] == [8, 12]
    assert claimed_by_step(figures.upper_bound(star, rng.integers(1, star.weights.sum() + 1)))[-1]


def test_a_level_on_a_fractional_load_finds_the_round_that_reaches_it():
    star = wk.StarInstance([0, 6, 3], [0, 0.3, 0.4])
    scaled = star.replace(weights=[0, 3, 4])
    in_tenths = claimed_by_step(figures.upper_bound(star, 0.3))
    assert in_tenths[:2] == claimed_by_step(figures.upper_bound(scaled, 3))[:2]
    assert len(in_tenths) > 1


@pytest.mark.parametrize("level", [1, 0.8, 0.1 + 0.7, 1.6])
def test_the_layers_in_tenths_have_the_ratio_of_those_in_whole_numbers(level):
    def worst_ratio(weights, level):
        return claimed_by_step(figures.proof(TOWN.replace(weights=weights), level, 2))[-1]

    in_tenths = worst_ratio([0, 0.1, 0.4, 0.1, 0.7, 0.3], level)
    assert in_tenths == worst_ratio([0, 1, 4, 1, 7, 3], round(10 * level))
    assert in_tenths[0][2] == 6


@pytest.mark.parametrize("seed", range(8))
def test_the_proof_of_7_holds_with_radii_and_weights_in_tenths(seed):
    rng = np.random.default_rng(seed)
    star = wk.StarInstance([0, *rng.integers(1, 8, 6) / 10], [0, *rng.integers(1, 8, 6) / 10])
    level = load_of(star.weights, rng.choice(range(1, 7), 3, replace=False))
    assert claimed_by_step(figures.upper_bound(star, level))[-1]


def test_a_proof_is_refused_on_a_map_whose_rounding_breaks_the_triangle_inequality():
    town = wk.PlaneInstance([(0, 0), (1.4, 0), (2.8, 0)], [0, 1, 1], rounding="nearest")
    with pytest.raises(OutsideCase, match="triangle"):
        figures.proof(town, 1, 2)


@pytest.mark.parametrize("seed", range(8))
def test_the_jump_that_the_records_figure_sets_costs_what_it_says(seed):
    star = wk.StarInstance([0, 1, 1.5, 2.5, 3.5, 5, 7.5], [0, 1, 2, 4, 8, 16, 32])
    order = [0, *np.random.default_rng(seed).permutation(range(1, 7)).tolist()]
    board = figures.records(star, order)
    load, ratio = map(float, re.search(r"load (\d+).* (\d+\.\d\d) ", said(board)).groups())
    f = wk.Step([load - 0.5], [0, 1])
    [(cost, _, _)] = claimed_by_step(board)[-1]
    assert cost == wk.tour_cost(star, order, f)
    assert cost / wk.solve_exact(star, f).cost >= ratio - 0.005


@pytest.mark.parametrize(
    ("factor", "fate"), [(4, "at most 3 records"), (5.82, "only beyond"), (5.84, "never reaches 1")]
)
def test_the_ratios_fall_to_1_exactly_below_the_best_factor(factor, fate):
    assert fate in said(figures.falling_ratios(factor))
