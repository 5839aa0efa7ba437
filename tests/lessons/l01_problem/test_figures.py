"""Lesson 01's figure and explorer: its "Try this", and that their captions are true."""

import random

import pytest

import wtsp_kit as wk
from tests.support import oracle
from tests.support.claimed import claimed
from wtsp_kit.drawing.words import number
from wtsp_kit.explorers import Steps, TourBuilder
from wtsp_kit.lessons.l01_problem import figures
from wtsp_kit.widgets.cost_families import families

LANE, VILLAGE, F = wk.example("lane"), wk.example("village"), wk.Affine(1, 1)


def test_the_rectangles_add_up_to_the_cost_in_both_directions():
    shown, rng = Steps(figures.rectangles, LANE, [0, 1, 2, 3], F), random.Random(0)
    for f in families(40).values():
        line = wk.PathInstance(rng.choices(range(5), k=4), rng.choices([0, 2, 9], k=4))
        shown.panel.value = line, f
        _, forward, backward = [shown.caption for _ in shown.frames_shown()]
        assert f"= {number(oracle.cost(line, [0, 1, 2, 3], f))}." in forward
        assert f"= {number(oracle.cost(line, [0, 3, 2, 1], f))}." in backward


def test_the_loop_is_optimal_without_a_slope_and_the_starts_weight_changes_no_cost():
    builder = TourBuilder(VILLAGE, F)
    first = builder.caption
    [(cost, relation, optimum)] = claimed(builder)
    assert relation == ">" and optimum == pytest.approx(oracle.optimum(VILLAGE, F, 0))
    assert cost == pytest.approx(oracle.cost(VILLAGE, range(6), F))
    builder.panel.sliders[0].value = 0
    [(_, relation, _)] = claimed(builder)
    assert relation == "="
    builder.screen.touch("restore")
    builder.panel.show()
    builder.panel.weights.sliders[0].value = 9
    assert builder.caption == first


def test_a_load_that_never_fitted_is_not_called_optimal():
    builder = TourBuilder(VILLAGE, wk.LinearSpeed(1, 0, 10))
    assert "∞" in builder.caption and "optimal" not in builder.caption
    assert claimed(builder) == []


def test_a_figure_names_the_start_of_its_tour():
    assert figures.rectangles(LANE, [2, 0, 1, 3], F).start == 2


def test_the_answers_to_the_predictions_about_the_lane():
    assert [oracle.cost(LANE, order, F) for order in ([0, 1, 2, 3], [0, 3, 2, 1])] == [156, 40]
    best = [min(oracle.cost(LANE, order, F) for order in oracle.tours(4, t)) for t in range(4)]
    assert best == [40, 38, 64, 100]
