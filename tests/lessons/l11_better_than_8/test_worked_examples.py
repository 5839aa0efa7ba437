"""Lesson 11: the numbers that its text works by hand, and the limits of its statements."""

from itertools import accumulate, pairwise, permutations

import pytest

import wtsp_kit as wk
from tests.lessons.l11_better_than_8.test_claims import LESSON
from tests.lessons.l11_better_than_8.test_figures import TOWN
from tests.support import oracle
from tests.support.cell_functions import functions_in
from tests.support.notebooks import prose
from wtsp_kit.algorithms.budget_paths import PathMenu, joined_order, loaded_distance, proven_factor


def least_width(instance, level, last=None):
    """N(level), or the least width of the tours that collect the city `last` last."""
    tours = [tour for tour in oracle.tours(instance.n, 0) if last in (None, tour[-1])]
    return min(loaded_distance(instance, tour, level) for tour in tours)


def test_the_towns_shortest_paths():
    assert [least_width(TOWN, level) for level in (15, 14, 10, 6)] == [3, 4, 9, 13]
    assert loaded_distance(TOWN, [0, 2, 1, 4, 5, 3], 10) == 9
    assert least_width(TOWN, 14, last=1) == 8 < least_width(TOWN, 14, last=5)


def test_the_table_of_growths():
    products = [round(proven_factor(beta), 2) for beta in (1.5, 2, 2.4, 3, 4)]
    assert products == [7.5, 6, 5.83, 6, 6.67]


def test_two_lists_of_budgets_overshoot_by_under_3_on_average():
    lists = [[done.budget for done in PathMenu(TOWN).rounds(4, shift)] for shift in (0, 0.5)]
    assert lists == [[3, 12, 48], [6, 24, 96]]

    def mean_budget(needed):
        return sum(min(budget for budget in row if budget >= needed) for row in lists) / 2

    assert [mean_budget(needed) for needed in (9, 13, 25)] == [18, 36, 72]
    assert 2.99 < max(mean_budget(j / 100) / (j / 100) for j in range(300, 4800)) < 3
    assert proven_factor(4, 2) == 5


def test_the_two_tours_of_exercise_3_exist():
    line = wk.PathInstance([0, -20, -1, 5, 10], [0, 1, 1, 1, 10])
    tours = [[0, 4, 3, 1, 2], [0, 1, 2, 4, 3]]
    for level, least, widths in ((13, 1, [1, 5]), (10, 10, [50, 10])):
        assert least_width(line, level) == least
        assert [loaded_distance(line, tour, level) for tour in tours] == widths


def test_with_a_free_start_no_one_tour_is_good_for_every_f():
    line = wk.PathInstance([0, 1, 100], [2, 2, 3])
    tours = list(permutations(range(3)))
    at_5 = {tour: wk.tour_cost(line, tour, wk.Step([4.5], [0, 1])) for tour in tours}
    at_4 = {tour: wk.tour_cost(line, tour, wk.Step([3.5], [0, 1])) for tour in tours}
    free_at_5 = [tour for tour in tours if at_5[tour] == 0]
    assert free_at_5 == [(2, 0, 1), (2, 1, 0)]
    assert min(at_4[tour] for tour in free_at_5) == 99 and at_4[0, 2, 1] == 1


def test_the_proof_of_7_does_not_cover_rounded_knapsacks_and_the_table_says_so():
    star = wk.StarInstance([0, 1, 1.001, 5], [0, 1, 1, 1])

    def within_budgets(eps):
        rounds = wk.star_buckets(star, eps=eps)
        return all(2 * star.radii[done.chosen].sum() <= done.budget for done in rounds)

    assert within_budgets(eps=None) and not within_budgets(eps=1)
    (row,) = [line for line in prose(LESSON).splitlines() if line.startswith("| star | 7 |")]
    assert "polynomial" not in row


def test_minimum_latency_is_the_load_as_cost_only_if_all_weights_are_1():
    def latency(stops):
        return sum(accumulate(TOWN.distance(v, u) for v, u in pairwise(stops)))

    def best_backwards(instance):
        return [0, *wk.solve_exact(instance, wk.Affine(0, 1)).order[:0:-1]]

    ones = TOWN.replace(weights=[1] * 6)
    for tour in oracle.tours(6, 0):
        backwards = [0, *tour[:0:-1]]
        assert wk.tour_cost(ones, tour, wk.Affine(0, 1)) == pytest.approx(latency(backwards))
    assert latency(best_backwards(ones)) < latency(best_backwards(TOWN))


def test_the_two_shifted_tours_each_win_one_layer():
    tours = [joined_order(PathMenu(TOWN).rounds(4, shift)) for shift in (0, 0.5)]
    assert [tour[:0:-1] for tour in tours] == [[1, 3, 5, 2, 4], [3, 1, 4, 5, 2]]
    widths = [[loaded_distance(TOWN, tour, level) for level in (10, 14)] for tour in tours]
    assert widths == [[13, 8], [17, 4]]
    f = wk.Step([9.5, 13.5], [0, 1, 3])
    assert [wk.tour_cost(TOWN, tour, f) for tour in tours] == [29, 25]
    assert wk.solve_exact(TOWN, f).cost == 9 + 2 * 4


@pytest.mark.parametrize(("count", "stated"), [(1, 6.67), (2, 5), (4, 4.27), (8, 3.93)])
def test_the_walk_times_the_mean_overshoot_is_the_closed_formula(count, stated):
    summed = functions_in(LESSON)["factor"](4, count)
    assert summed == pytest.approx(proven_factor(4, count))
    assert round(summed, 2) == stated
