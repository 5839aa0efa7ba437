"""What lesson 04 claims in words, against enumeration."""

import math
from collections import Counter

import numpy as np
import pytest
from hypothesis import given

import wtsp_kit as wk
from tests.support import oracle
from wtsp_kit.algorithms.path_forward import ForwardTable, first_legs
from wtsp_kit.algorithms.path_table import LEFT, RIGHT
from wtsp_kit.widgets.handles import moved

F, LANE, STREET = wk.Affine(1, 1), wk.example("lane"), wk.example("street")
lines = oracle.instances(["line"])


def is_shrinking(line, order):
    ranks = [line.left_to_right().index(city) for city in [*order[1:], order[0]]]
    return all(rank in (min(ranks[k:]), max(ranks[k:])) for k, rank in enumerate(ranks))


def test_the_answers_to_the_predictions_about_the_street():
    kept = [order for order in oracle.tours(7, 0) if not wk.premature_cities(STREET, order)]
    pasts = {order[:k] for order in kept for k in range(2, 8)}
    assert max(Counter((frozenset(past), past[-1]) for past in pasts).values()) == 10

    before, after = (wk.PathTable(line, F) for line in (STREET, moved(STREET, 6, 17)))
    assert all((before.g[c.key] != after.g[c.key]) == (c.key[1] == 5) for c in before.cells())

    from_an_end = [o for o in oracle.tours(7, 1) if is_shrinking(STREET, o)]
    assert from_an_end == [(1, 6, 5, 4, 0, 3, 2)]


@given(oracle.with_start(lines), oracle.monotone_costs)
def test_some_optimal_tour_shrinks_onto_its_start(case, f):
    line, t = case[0], case[1] or 0
    shrinking = [o for o in oracle.tours(line.n, t) if is_shrinking(line, o)]
    best = min(oracle.cost(line, order, f) for order in shrinking)
    assert best == pytest.approx(oracle.optimum(line, f, t))


@given(lines, oracle.monotone_costs)
def test_two_forward_tables_hold_the_table_and_the_optimum_of_every_start(line, f):
    h_0, h_m = (ForwardTable(line, f, seeds).h for seeds in ((0, math.inf), (math.inf, 0)))
    for k, t in enumerate(line.left_to_right()):
        to_left, to_right = seeds = first_legs(line, f, t)
        h = ForwardTable(line, f, seeds).h
        assert h == pytest.approx(np.minimum(to_left + h_0, to_right + h_m))
        assert h[k, k, LEFT] == pytest.approx(oracle.optimum(line, f, t))


def worked_costs(weight_of_1):
    line = wk.PathInstance([5, 1, 4, 8], [0, weight_of_1, 6, 5])
    return {order: oracle.cost(line, order, F) for order in oracle.tours(4, 0)}


def test_neither_a_sweep_nor_the_lighter_end_is_a_rule():
    costs = worked_costs(weight_of_1=1)
    assert [costs[0, 1, 2, 3], costs[0, 3, 1, 2]] == [81, 79]
    assert costs[0, 1, 3, 2] == min(costs.values()) == 59
    costs = worked_costs(weight_of_1=4)
    assert min(cost for order, cost in costs.items() if order[1] == 1) == 95
    assert costs[0, 3, 1, 2] == 91


def test_the_whole_table_by_hand_and_its_traceback():
    table = wk.PathTable(wk.PathInstance([5, 1, 4, 8], [0, 1, 6, 5]), F)
    entries = [cell.best.total for cell in table.cells()]
    assert entries == [52, 52, 13, 13, 39, 39, 34, 88, 71, 41, 55, 76]
    assert [move.total for move in table.cell((0, 2, LEFT)).moves] == [77, 55]
    assert [move.total for move in table.cell((0, 2, RIGHT)).moves] == [76, 112]
    assert [cell.best.total for cell in table.walk()] == [59, 55, 41, 13]


def test_a_tour_can_take_ends_and_not_be_shrinking():
    line = wk.PathInstance([5, 1, 4, 8], [0, 1, 6, 5])
    assert not wk.premature_cities(line, [0, 3, 2, 1])
    assert not is_shrinking(line, [0, 3, 2, 1])


def test_the_stars_only_optimal_tour_begins_with_the_middle_leaf():
    star = wk.StarInstance([0, 1, 3, 4], [0, 2, 3, 6])
    optimum = oracle.optimum(star, F, 0)
    assert [o for o in oracle.tours(4, 0) if oracle.cost(star, o, F) == optimum] == [(0, 2, 3, 1)]
    assert optimum == 93
    by_ends = [order for order in oracle.tours(4, 0) if order[1] != 2]
    assert sorted(oracle.cost(star, order, F) for order in by_ends) == [103, 105, 111, 115]


def test_the_forward_cells_that_are_worked_by_hand():
    h = ForwardTable(LANE, F, first_legs(LANE, F, 1)).h
    assert [h[0, 3, RIGHT], h[0, 2, RIGHT], h[0, 1, LEFT], h[1, 1, LEFT]] == [6, 18, 30, 38]
    assert ForwardTable(LANE, F, (0, 0)).h[1, 1, LEFT] == 32  # the flawed single table
