"""Lesson 02's figures and explorer, and what its "Try this" promises."""

import math
import random
import re

import pytest
from matplotlib.colors import same_color

import wtsp_kit as wk
from tests.support import oracle
from tests.support.claimed import claimed, claimed_by_step, reports
from wtsp_kit.drawing import style
from wtsp_kit.explorers import GadgetSteps, Reduction
from wtsp_kit.lessons.l02_hardness import figures as reduction
from wtsp_kit.lessons.l02_hardness.drawing import crossing

NUMBERS = [3, 1, 4, 2, 6]
TENS = [30, 10, 40, 20, 60]


def captions(explorer):
    found = [explorer.caption for _ in explorer.frames_shown()]
    assert explorer.error is None
    return found


def cost(numbers, order, **parts):
    star = wk.partition_to_star(numbers, **parts)
    return oracle.cost(star.instance, order, star.f)


@pytest.mark.parametrize("numbers", [[1], [2, 2], [1, 3, 4], [2, 3, 7, 10]])
def test_the_crossing_leaf_prices_every_tour_from_the_centre(numbers):
    star = wk.partition_to_star(numbers)
    for order in oracle.tours(len(numbers) + 2, 0):
        _, x, s = crossing(star, order)
        assert cost(numbers, order) == s + 2 * (star.threshold - x - s)


def test_the_extra_leaf_makes_the_exact_split_the_cheaper_tour():
    figure = GadgetSteps(reduction.extra_leaf, NUMBERS, [0, 4, 5, 2, 1, 3], [0, 1, 3, 5, 2, 4])
    without, repaired = captions(figure)
    assert re.findall(r"\d+", without) == ["8", "1", "15", "7", "6", "12"]
    assert re.findall(r"\d+", repaired) == ["8", "6", "22", "7", "6", "24"]


def test_the_proof_follows_a_dragged_leaf():
    order = [0, 1, 3, 4, 6, 2, 5]
    figure = GadgetSteps(reduction.theorem_1, NUMBERS, order)
    assert "2 + 6 = λ/2" in captions(figure)[3]
    figure.screen.touch("drag", "city 2", [2])
    assert figure.error is None
    _, formula, forward, back = claimed_by_step(figure.board)
    paid, threshold = int(cost([3, 2, 4, 2, 6], order)), 17 + 6
    assert formula == [(paid, "=", paid)]
    assert forward[0] == (threshold + 1, "=", threshold + 1)
    assert back == [(1, ">", 0)]
    figure.screen.touch("restore")
    assert figure.arguments[0] == NUMBERS == [3, 1, 4, 2, 6]


@pytest.mark.parametrize("numbers", [[1], [1, 1], [10**8, *range(1, 8)]])
def test_the_figures_cope_with_awkward_numbers(numbers):
    order = list(range(len(numbers) + 2))
    paid = captions(GadgetSteps(reduction.crossing_leaf, numbers, order[:-1]))[2]
    assert float(paid.split("= ")[-1][:-1]) == pytest.approx(
        float(cost(numbers, order[:-1], extra_leaf=False))
    )
    assert len(set(captions(GadgetSteps(reduction.theorem_1, numbers, order)))) == 4


def test_a_figure_says_which_tour_it_needs():
    with pytest.raises(ValueError, match="needs the centre"):
        reduction.crossing_leaf([1, 2], [1, 0, 2])


def test_clicks_choose_the_group():
    explorer = Reduction(NUMBERS)
    assert list(explorer.screen.handles) == [f"city {leaf}" for leaf in range(1, 6)]
    explorer.screen.touch("click", "city 2")
    assert reports(explorer.caption, 0, 22) and "3 + 4 + 1 = 2 + 6" in explorer.caption
    explorer.screen.touch("click", "city 1")
    assert reports(explorer.caption, 0, cost(NUMBERS, [0, 3, 2, 6, 1, 4, 5]))
    explorer.screen.touch("restore")
    explorer.screen.touch("click", "city 4")
    assert reports(explorer.caption, 0, cost(NUMBERS, [0, 1, 3, 4, 6, 2, 5]))


def test_a_slider_or_a_drag_changes_a_number_and_a_click_leaves_the_optimal_tour():
    explorer = Reduction(NUMBERS)
    explorer.screen.touch("drag", "city 4", [-3])
    assert [slider.value for slider in explorer.panel.sliders] == [3, 1, 4, 1, 6]
    explorer.screen.touch("restore")
    explorer.panel.sliders[1].value, explorer.cheapest.value = 2, True
    assert claimed(explorer) == [(24 - 23, ">", 0)]
    explorer.screen.touch("click", "city 2")
    assert "0 → 1 → 3 → 2 → 6" in explorer.caption
    explorer.screen.touch("restore")
    assert explorer.panel.value == tuple(NUMBERS) and reports(explorer.caption, 0, 24)


@pytest.mark.parametrize("part", ["extra_leaf", "heavy_centre"])
def test_the_verifier_is_fooled_when_a_part_is_taken_away(part):
    explorer = Reduction(NUMBERS)
    explorer.panel.sliders[1].value, explorer.cheapest.value = 2, True
    getattr(explorer, part).value = False
    assert "Fooled" in explorer.caption


@pytest.mark.parametrize(
    ("numbers", "cause"), [([], "empty"), ([1] * 9, "at most 8"), ([2, 0], "numbers.1.")]
)
def test_the_explorer_says_which_numbers_it_cannot_take(numbers, cause):
    with pytest.raises(ValueError, match=cause):
        Reduction(numbers)


def test_the_claims_of_the_proof_follow_the_sliders_and_agree_with_enumeration():
    order, rng = [0, 1, 2, 4, 3], random.Random(0)
    figure, seen = GadgetSteps(reduction.theorem_1, [1, 1, 2], order), set()
    for _ in range(8):
        with figure.holding():
            for slider in figure.panel.sliders:
                slider.value = rng.randint(1, 3)
        figure.refresh()
        numbers = figure.panel.value
        optimum = min(float(cost(numbers, tour)) for tour in oracle.tours(5, 0))
        excess = optimum - sum(numbers) - max(numbers)
        astray, formula, forward, back = claimed_by_step(figure.board)
        assert astray[-1] == (math.inf, ">", sum(numbers) + max(numbers))
        assert formula[0][0] == float(cost(numbers, order))
        assert forward[0] == (optimum, "=", optimum)
        assert back[0] == ((excess, ">", 0) if excess else (optimum, "=", optimum))
        seen.add(excess > 0)
    assert seen == {True, False}


def test_the_optimum_of_the_last_prediction_is_40_above_the_threshold():
    assert min(float(cost([20, 70, 130], tour)) for tour in oracle.tours(5, 0)) == 350 + 40


def test_a_light_centre_and_one_leaf_leave_nothing_to_cross():
    explorer = Reduction([5])
    explorer.extra_leaf.value = explorer.heavy_centre.value = False
    explorer.cheapest.value = True
    assert explorer.error is None and "costs 0" in explorer.caption


def test_the_orders_of_the_second_prediction_cost_what_their_folds_say():
    orders = [[0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2], [0, 3, 2, 1]]
    costs = [cost([10, 30, 40], order, extra_leaf=False, heavy_centre=False) for order in orders]
    assert costs == [40, 60, 70, 50]


@pytest.mark.parametrize("numbers", [[1], [2, 2], [1, 1, 4], [2, 3, 7, 10]])
def test_without_the_extra_leaf_every_tour_from_the_centre_is_under_the_threshold(numbers):
    tours = oracle.tours(len(numbers) + 1, 0)
    highest = max(float(cost(numbers, order, extra_leaf=False)) for order in tours)
    assert highest < sum(numbers) + max(numbers)


def test_under_a_straight_f_every_order_costs_the_same():
    star = wk.StarInstance([0, 10, 30, 40], [0, 10, 30, 40])
    assert {oracle.cost(star, order, float) for order in oracle.tours(4, 0)} == {6400}


def test_the_cheapest_tour_fills_the_free_load_up_to_the_jump():
    figure = GadgetSteps(reduction.find_the_jump, TENS, jump=40)
    assert figure.others["jump"] in figure.panel.children
    for jump in (0, 50, 60, 80, 160):
        figure.others["jump"].value = jump
        assert claimed(figure) == [(jump, "≤", jump)]
        assert ("partition" in figure.caption) == (jump == 80)


@pytest.mark.parametrize("jump", [0, 45, 80, 150, 160])
def test_the_blue_area_is_the_optimum_for_any_jump(jump):
    board = reduction.find_the_jump(TENS, jump)
    axes = board.make_picture().axes
    board.steps[0](*axes)
    (blue,) = [
        shape.get_paths()[0].get_extents()
        for shape in axes[1].collections
        if len(shape.get_facecolor()) and same_color(shape.get_facecolor()[0], style.PALE_TOUR)
    ]
    assert [blue.y0, blue.y1] == list(axes[1].get_yticks()[:2])  # from f = 0 to f = 1
    star = wk.StarInstance([0, *TENS], [0, *TENS])
    f = wk.Step([jump], [0, 1])
    assert blue.width == min(oracle.cost(star, order, f) for order in oracle.tours(6, 0))


def test_with_equal_roads_lightest_first_is_optimal_and_ties_with_the_exact_half():
    board = reduction.equal_roads(TENS, [0, 2, 1, 3, 4, 5], [0, 2, 4, 1, 3, 5])
    star = wk.StarInstance([0, 1, 1, 1, 1, 1], [0, *TENS])
    f = wk.Step([80], [0, 1])
    assert min(oracle.cost(star, order, f) for order in oracle.tours(6, 0)) == 3
    assert claimed_by_step(board) == [[(3, "=", 3), (3, "=", 3)]]


def test_a_start_at_a_leaf_beats_the_threshold_if_the_centre_is_light():
    assert wk.partition_to_star([10, 30]).threshold == 70
    assert cost([10, 30], [2, 0, 1, 3], heavy_centre=False) == 60


def test_what_try_this_promises_of_the_lessons_numbers():
    explorer = Reduction(TENS)
    explorer.screen.touch("click", "city 4")
    assert claimed(explorer) == [(280 - 220, ">", 0)]
    explorer.screen.touch("restore")
    explorer.panel.sliders[1].value = 11
    explorer.cheapest.value = True
    assert claimed(explorer) == [(222 - 221, ">", 0)]
