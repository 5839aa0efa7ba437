"""The numbers and claims of the review's model answers, by enumeration."""

from itertools import accumulate, permutations, product

import wtsp_kit as wk
from wtsp_kit.exercises import EXERCISES
from wtsp_kit.lessons.l99_review.exercises import AISLE, NECKLACE, YARD


def test_the_aisles_three_candidates():
    orders = [[0, 1, 3, 2], [0, 3, 1, 2], [0, 3, 2, 1]]
    assert [wk.tour_cost(AISLE, order, wk.Affine(1, 1)) for order in orders] == [101, 97, 53]


def test_the_necklace_has_one_right_cut():
    steps = [1 if bead == "(" else -1 for bead in NECKLACE]
    cuts = [k for k in range(len(steps)) if min(accumulate(steps[k:] + steps[:k])) >= 0]
    assert cuts == [EXERCISES["review_necklace"].right()] == [7]


def test_the_shortest_job_first_is_best():
    for jobs in product([1, 2, 7], repeat=4):
        best = min(sum(accumulate(order)) for order in permutations(jobs))
        assert sum(accumulate(sorted(jobs))) == best


def test_the_snow_plough_breaks_the_line_and_the_star():
    def plough(load):
        return 1 if load == 0 else 0

    line = wk.PathInstance([0, -10, 1, 10], [0, 1, 1, 1])
    star = wk.StarInstance([0, 1, 100], [0, 1, 1])
    assert wk.solve_exact(line, plough).cost == wk.solve_exact(star, plough).cost == 1
    assert wk.tour_cost(line, [0, 1, 3, 2], plough) == 10
    assert wk.tour_cost(star, wk.solve_star(star, wk.Affine()).order, plough) == 100


def test_the_yards_bound_lies_below_its_best_tour():
    assert EXERCISES["review_yard"].right() == 37
    assert wk.tour_cost(YARD, [0, 1, 2, 3], wk.Affine(1, 1)) == 55
    assert 37 < wk.solve_exact(YARD, wk.Affine(1, 1)).cost <= 55
