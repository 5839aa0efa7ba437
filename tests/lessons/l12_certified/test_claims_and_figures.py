"""Lesson 12: its captions and its cells against enumeration, and what "Try this" promises."""

import math

import numpy as np
import pytest

import wtsp_kit as wk
from tests.support import oracle
from tests.support.cell_functions import functions_in
from tests.support.claimed import claimed_by_step
from tests.support.notebooks import ROOT
from wtsp_kit.drawing.storyboard import OutsideCase
from wtsp_kit.explorers import Steps
from wtsp_kit.lessons.l12_certified import figures
from wtsp_kit.lessons.l12_certified.walks import narrow_search, ways_home

VILLAGE, F = wk.example("village").replace(rounding="nearest"), wk.Affine(1, 1)
LESSON = ROOT / "notebooks/12_certified.ipynb"
COSTS = [F, wk.Constant(), wk.Power(2), wk.Step([5]), wk.Constant(0), wk.Affine(0, 1)]


def seeded(seed):
    rng = np.random.default_rng(seed)
    plane = wk.PlaneInstance(rng.integers(0, 6, (5, 2)), rng.integers(1, 4, 5))
    return plane, COSTS[seed % len(COSTS)], [0, *rng.integers(-10, 20, 4).tolist()]


def walks(plane, stops=(0,)):
    room = plane.weights[1:].sum() - plane.weights[list(stops[1:])].sum()
    if room == 0:
        yield list(stops)
    for u in range(1, plane.n):
        if u != stops[-1] and plane.weights[u] <= room:
            yield from walks(plane, (*stops, u))


def least_priced(plane, f, p):
    return sum(p) + min(oracle.cost(plane, w, f) - sum(p[v] for v in w) for w in walks(plane))


@pytest.mark.parametrize("seed", range(6))
def test_the_captions_agree_with_enumeration(seed):
    plane, f, p = seeded(seed)
    optimum = pytest.approx(oracle.optimum(plane, f, 0))
    city = 1 + seed % 4
    unpriced = pytest.approx(least_priced(plane, f, [0] * 5))
    assert claimed_by_step(figures.cheating(plane, f))[-1] == [(unpriced, "≤", optimum)]
    one_price = [p[v] if v == city else 0 for v in range(5)]
    bound = pytest.approx(least_priced(plane, f, one_price))
    assert claimed_by_step(figures.priced(plane, f, city, p[city])) == [[(bound, "≤", optimum)]]
    [claims] = claimed_by_step(figures.dropping(plane, f, 1 + seed % 3))
    assert [(left, relation) for left, relation, _ in claims] == [(optimum, "≤"), (optimum, "≥")]


@pytest.mark.parametrize("seed", range(24))
def test_the_lessons_own_code_gives_true_bounds(seed):
    scope = functions_in(LESSON)
    plane, f, p = seeded(seed)
    optimum = oracle.optimum(plane, f, 0)
    bound = scope["ways_home"](plane, f, p)(0, 0)[0] + sum(p)
    assert bound == pytest.approx(least_priced(plane, f, p)) and bound <= optimum + 1e-9
    assert scope["certificate"](plane, f, p, math.inf, 1)[0] <= optimum + 1e-9
    assert scope["certificate"](plane, f, p, optimum + 1, 99)[0] == pytest.approx(optimum)


def visits_and_bound(f, city, price):
    cost, stops = ways_home(VILLAGE, f, city, price)(0, 0)
    return np.bincount(stops[1:], minlength=6).tolist(), cost + price


def test_one_price_stops_the_cheating_until_it_is_too_high_or_f_changes():
    assert ways_home(VILLAGE, F)(0, 0).stops == [0, 5, 4, 5, 1, 0]
    assert visits_and_bound(F, 3, 12) == ([1] * 6, 152)
    assert visits_and_bound(F, 3, 45)[0][3] > 1
    assert 0 in visits_and_bound(wk.Affine(1, 3), 3, 12)[0]


def test_a_small_price_on_a_city_visited_once_changes_nothing_and_a_large_one_lowers_the_bound():
    assert visits_and_bound(F, 1, 3)[1] == 141 > visits_and_bound(F, 1, 30)[1]


def test_a_negative_price_on_city_5_helps_but_leaves_a_gap():
    rounded = wk.MatrixInstance(VILLAGE.matrix(), VILLAGE.weights)
    bounds = {p: least_priced(rounded, F, [0] * 5 + [p]) for p in (-10, -8, 0)}
    assert 141 == bounds[0] < bounds[-8] == bounds[-10] < 152  # the top of a concave curve


@pytest.mark.parametrize(("width", "found", "least_dropped"), [(1, 181, 149), (4, 152, 156)])
def test_width_1_beats_the_walk_and_width_4_proves_the_optimum(width, found, least_dropped):
    layers = narrow_search(VILLAGE, F, width)
    assert min(bound for layer in layers for bound in layer.dropped) == least_dropped
    certificate = min(found, least_dropped)
    stated = claimed_by_step(figures.dropping(VILLAGE, F, width))
    assert stated == [[(152, "≤", found), (152, "≥", certificate)]]


FIGURES = [(figures.cheating, ()), (figures.priced, (1, 5)), (figures.dropping, (2,))]
OUTSIDE = [
    (VILLAGE.replace(weights=[0, 1, 0, 1, 1, 1]), F, "at least 1"),
    (VILLAGE.replace(weights=[0, 1, 1.5, 1, 1, 1]), F, "whole"),
    (VILLAGE, wk.Step([3], [1, math.inf]), "finite"),
    (wk.PlaneInstance([(0, 0)], [1]), F, "a city to visit"),
]


@pytest.mark.parametrize(("figure", "rest"), FIGURES)
@pytest.mark.parametrize("n", [2, 3])
def test_a_figure_works_on_the_smallest_maps(figure, rest, n):
    shown = Steps(figure, wk.PlaneInstance(VILLAGE.points[:n], [0, 1, 2][:n]), F, *rest)
    assert shown.error is None and claimed_by_step(shown.board)[-1]


@pytest.mark.parametrize(("plane", "f", "cause"), OUTSIDE)
def test_the_figures_and_the_cell_name_the_assumption_that_went(plane, f, cause):
    for figure, rest in FIGURES:
        with pytest.raises(OutsideCase, match=cause):
            figure(plane, f, *rest)
    with pytest.raises(AssertionError, match=cause):
        functions_in(LESSON)["ways_home"](plane, f, [0] * plane.n)


@pytest.mark.parametrize("city", [0, 6])
def test_only_a_city_that_walks_visit_can_have_a_price(city):
    with pytest.raises(OutsideCase, match="cannot have a price"):
        figures.priced(VILLAGE, F, city, 5)


def test_a_weight_of_0_is_named_as_the_assumption_that_went():
    shown = Steps(figures.cheating, VILLAGE, F)
    shown.panel.weigh(3, 0)
    assert isinstance(shown.error, OutsideCase) and "at least 1" in str(shown.error)
