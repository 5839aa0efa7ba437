"""Lesson 05's endings and budgets by hand: the numbers in its text, and enumeration."""

from itertools import permutations

import numpy as np
import pytest

import wtsp_kit as wk
from wtsp_kit import explorers
from wtsp_kit.algorithms.star import bucket_order, heavy_distance
from wtsp_kit.drawing.claims import recorded_claims
from wtsp_kit.lessons.l05_star import figures
from wtsp_kit.lessons.l05_star.endings import least_stretches
from wtsp_kit.lessons.l05_star.stacking import stacked_tour

HUB = wk.example("hub")
STEEP = wk.StarInstance(range(9), [0, 1, 2, 4, 8, 16, 32, 64, 128])


def claims_of(action):
    with recorded_claims() as claims:
        action()
    assert all(claim.holds for claim in claims)
    return [(claim.left, claim.right) for claim in claims]


def claims_in(board, step):
    return claims_of(lambda: board.steps[step - 1](*board.make_picture().axes))


@pytest.mark.parametrize("seed", range(6))
def test_best_lengths_match_all_tours_and_doubled_budgets_stay_below_4_times_them(seed):
    rng = np.random.default_rng(seed)
    star = wk.StarInstance([0, *rng.integers(1, 9, 5)], [7, 1, *rng.integers(0, 9, 4)])
    levels = np.arange(1, star.weights[1:].sum() + 1)
    every = [heavy_distance(star, [0, *rest], levels) for rest in permutations(range(1, 6))]
    least = least_stretches(star, levels)
    assert least.tolist() == np.min(every, axis=0).tolist()
    buckets = wk.star_buckets(star)
    order = stacked_tour(star, [bucket.budget for bucket in buckets[:-1]])
    assert order == bucket_order(star, buckets)
    assert (heavy_distance(star, order, levels) < 4 * least).all()


def test_the_hubs_best_lengths_and_its_stacked_ending():
    assert least_stretches(HUB, [31, 27, 20]).tolist() == [2, 4, 12]
    assert claims_in(figures.stacked(HUB, [[1], [3], [5, 3]]), 1) == [(14, 18)]
    two_jumps = wk.Step([19, 30], [0, 2, 5])
    assert wk.tour_cost(HUB, [0, 2, 4, 6, 7, 5, 3, 1], two_jumps) == 23


def test_clicks_show_that_two_jumps_disagree():
    shown = explorers.Endings(HUB, [31, 27], [1, 3])
    assert claims_of(shown.refresh) == [(11, 2), (2, 4), (11, 6), (4, 4)]
    shown.screen.touch("click", "city 3")
    assert claims_of(shown.refresh) == [(3, 2), (2, 2), (3, 6)]
    shown.screen.touch("click", "city 3")
    assert claims_of(shown.refresh) == [(11, 2), (2, 2), (11, 6), (4, 6)]
    shown.screen.touch("click", "city 3")
    shown.screen.touch("click", "city 1")
    assert claims_of(shown.refresh) == [(0, 2), (0, 6)]
    shown.restore()
    assert shown.ending == [1, 3]


def test_clicks_show_budgets_too_close_too_far_apart_and_doubled():
    shown = explorers.Stacking(STEEP, range(2, 17, 2))

    def worst_after_clicks(*budgets):
        for budget in budgets:
            shown.screen.touch("click", f"budget {budget}")
        (best_and_ours,) = claims_of(shown.refresh)
        return best_and_ours

    assert worst_after_clicks() == (16, 72)
    assert worst_after_clicks(4, 6, 8, 10, 12, 14) == (4, 18)
    assert worst_after_clicks(4, 8, 32, 64) == (10, 30)
    assert worst_after_clicks(2, 4, 8, 16, 32, 64) == (2, 16)


def test_sorting_pays_500_against_1():
    far = wk.StarInstance([0, 1, 500], [0, 1, 800])
    f = wk.Step([800], [0, 1])
    assert wk.smith_tour(far, f).cost == 500
    assert wk.solve_exact(far, f).cost == 1


@pytest.mark.parametrize("step", [1, 2])
def test_extra_cuts_change_no_area(step):
    small = wk.StarInstance([0, 1, 2], [0, 2, 3])
    board = figures.common_cuts(small, [0, 1, 2], [0, 2, 1], wk.Affine(1, 1))
    assert claims_in(board, step) == [(22, 22), (20, 20)]


def test_a_grain_of_10_buys_weight_12_in_length_92():
    uneven = wk.StarInstance([0, 10, 17, 27, 29], [0, 3, 5, 6, 7])
    board = figures.rounded_trips(uneven, budget=80, grain=10)
    assert claims_in(board, 2) == [(70, 80), (78, 120), (10, 10)]
    assert claims_in(board, 3) == [(80, 80), (92, 120), (12, 10)]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: explorers.Endings(HUB, []), "one or two levels"),
        (lambda: explorers.Endings(HUB, [34]), "No load reaches"),
        (lambda: explorers.Endings(HUB, [20], [1, 1]), "different leaves"),
        (lambda: explorers.Stacking(HUB, [0]), "budget"),
        (lambda: explorers.Stacking(wk.StarInstance([0, 0, 1], [0, 1, 1])), "radius"),
        (lambda: figures.stacked(HUB, [[0]]), "different leaves"),
    ],
)
def test_bad_input_names_its_cause(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()


@pytest.mark.parametrize(
    ("level", "best", "ours"), [(254, 4, 6), (248, 8, 20), (128, 16, 72), (127, 18, 72)]
)
def test_stacking_every_single_leaf_adds_up(level, best, ours):
    order = stacked_tour(STEEP, range(2, 17, 2))
    assert order == [0, 8, 7, 6, 5, 4, 3, 2, 1]
    assert least_stretches(STEEP, np.array([level])) == [best]
    assert heavy_distance(STEEP, order, level) == ours


def test_our_tour_in_the_examples_is_the_algorithms():
    two_jumps = wk.Step([19, 30], [0, 2, 5])
    tour = wk.solve_star(HUB, two_jumps)
    assert list(tour.order) == [0, 4, 6, 7, 5, 2, 3, 1]
    assert tour.cost == 27
    small = wk.StarInstance([0, 1, 2], [0, 2, 5])
    assert list(wk.solve_star(small, wk.Affine(1, 1)).order) == [0, 2, 1]


@pytest.mark.parametrize(("order", "widths"), [([0, 2, 1], [4, 4, 1]), ([0, 1, 2], [5, 2, 2])])
def test_the_widths_at_the_loads_of_both_tours(order, widths):
    small = wk.StarInstance([0, 1, 2], [0, 2, 5])
    jumps = [wk.Step([level - 1], [0, 1]) for level in (2, 5, 7)]
    assert [wk.tour_cost(small, order, jump) for jump in jumps] == widths
