"""Lesson 05: its own code, its predictions, and what each "Try this" promises."""

import ast

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wtsp_kit as wk
from tests.support import oracle
from tests.support.claimed import reports
from tests.support.notebooks import ROOT, cells
from wtsp_kit import explorers
from wtsp_kit.algorithms.star import final_stretch, heavy_distance
from wtsp_kit.lessons.l05_star import figures
from wtsp_kit.widgets.handles import moved

HUB, STEP = wk.example("hub"), wk.Step([25], [0, 1])
# Quarters add up exactly, so a set that just fits does so in any order of adding.
leaves = st.lists(st.tuples(st.integers(1, 60), st.integers(0, 9)), min_size=1, max_size=5)
stars = leaves.map(
    lambda pairs: wk.StarInstance([0, *(r / 4 for r, _ in pairs)], [0, *(w for _, w in pairs)])
)


@pytest.fixture(scope="module")
def taught():
    """The functions that the lesson builds before its exercises."""
    scope = {}
    for cell in cells(ROOT / "notebooks" / "05_star.ipynb"):
        if cell.cell_type == "code" and "check(" not in cell.source:
            kinds = ast.FunctionDef | ast.ImportFrom
            body = [node for node in ast.parse(cell.source).body if isinstance(node, kinds)]
            exec(compile(ast.Module(body, []), "lesson", "exec"), scope)
    return scope


@given(stars, oracle.monotone_costs)
def test_the_lessons_code_keeps_theorems_5_and_6(taught, star, f):
    r, w, best = star.radii.tolist(), star.weights.tolist(), oracle.optimum(star, f, 0)
    sets = taught["bought_sets"](r, w, taught["heaviest_set"])
    kits = [bucket.chosen for bucket in wk.star_buckets(star)]
    assert [sum(w[v] for v in s) for s in sets] == [sum(w[v] for v in s) for s in kits]
    for buy, factor in (("heaviest_set", 8), ("rounded_set", 10)):
        assert wk.tour_cost(star, taught["star_tour"](r, w, taught[buy]), f) <= factor * best


@given(stars, st.integers(1, 40), st.sampled_from([0.1, 0.25, 1]))
def test_the_lessons_rounded_set_loses_no_weight_and_hides_little(taught, star, budget, delta):
    r, w = star.radii.tolist(), star.weights.tolist()
    chosen, exact = taught["rounded_set"](r, w, budget, delta), taught["heaviest_set"](r, w, budget)
    assert sum(w[v] for v in chosen) >= sum(w[v] for v in exact)
    assert sum(2 * r[v] for v in chosen) < (1 + delta) * budget


@given(oracle.with_order(stars), st.integers(1, 25))
def test_the_final_stretch_is_the_shortest_ending_that_is_heavy_enough(case, level):
    star, order = case[0], [0, *(city for city in case[1] if city)]
    if level > star.weights.sum():
        with pytest.raises(ValueError, match="no load reaches"):
            final_stretch(star, order, level)
        return
    stretch = final_stretch(star, order, level)
    assert stretch == order[-len(stretch) :]
    assert (
        star.weights[stretch].sum() > star.weights.sum() - level >= sum(star.weights[stretch[1:]])
    )
    assert heavy_distance(star, order, np.array([level])) == 2 * star.radii[stretch].sum()


def test_lemma_4s_round_must_outweigh_w_minus_x_strictly():
    star = wk.StarInstance([0, 1, 100], [0, 1, 1])
    first, order = wk.star_buckets(star)[0], wk.solve_star(star, STEP).order
    assert star.weights[first.chosen].sum() == star.weights.sum() - 1
    assert heavy_distance(star, order, np.array([1])) == 202 > 2 * first.budget


def test_the_predictions_have_the_right_answers():
    assert wk.smith_tour(wk.StarInstance([0, 1, 10], [0, 1, 8]), wk.Step([8], [0, 1])).cost == 1
    endings = [[5, 7, 6], [6, 5, 7], [7, 5, 6]]
    lengths = [heavy_distance(HUB, [*range(5), *end], np.array([20]))[0] for end in endings]
    assert lengths == [34, 24, 34]
    rounds = explorers.Steps(figures.rounds, HUB, city=4)
    rounds.panel.sliders[0].value = 12
    rounds.go_to(7)
    assert rounds.caption.endswith("4 → 3 → 1 → 0.") and wk.solve_star(HUB, STEP).order[1] == 4


def test_lemma_4s_figure_reaches_round_0_and_survives_a_drag():
    steps = explorers.Steps(figures.two_stretches, HUB, level=20)
    steps.go_to(3)
    steps.others["level"].value = 31
    assert "J₀" in steps.caption
    steps.others["level"].value = 20
    steps.screen.touch("drag", "city 5", [5])
    assert steps.error is None and wk.star_buckets(steps.panel.instance)[3].chosen != [1, 2, 3, 5]


def test_the_algorithms_tour_does_not_depend_on_f():
    explorer, captions = explorers.Buckets(HUB, STEP), set()
    for load in (5, 19, 30):
        explorer.panel.sliders[0].value = load
        captions.add(explorer.caption)
    assert len(captions) == 3 and all("0 → 4 → 6 → 7 → 5 → 2 → 3 → 1 " in text for text in captions)


def test_doubling_finds_the_key_within_9_times_its_distance():
    def walked(key):
        i = next(i for i in range(99) if (-2) ** i / key >= 1)
        return 2 * (2**i - 1) + abs(key)

    keys = [side * far for side in (1, -1) for far in (1, 1.5, *(2.0 ** np.arange(12) + 0.001))]
    assert 8.99 < max(walked(key) / abs(key) for key in keys) < 9


def test_the_buckets_follow_a_drag_and_a_click_and_are_restored():
    explorer = explorers.Buckets(HUB, STEP)
    before, touch = explorer.caption, explorer.screen.touch
    touch("drag", "city 3", [3])
    touch("step", value=2)
    assert reports(explorer.caption, 4, 1, 2)
    touch("click", "city 5")
    ours, best = (solve(moved(HUB, 3, 3), STEP, 5) for solve in (wk.solve_star, wk.solve_exact))
    assert reports(explorer.caption, *ours.order, ours.cost, best.cost)
    touch("restore")
    assert explorer.caption == before


def test_the_challenge_goes_as_the_lesson_says():
    star = wk.StarInstance([0, 1, 2, 3, 5], [0, 1, 2, 4, 10])
    explorer = explorers.StarChallenge(star, wk.Step([9], [0, 1]))
    drags = [(4, 4, 10, 4), (4, 5, 17, 5), (3, 4.5, 11, 5), (3, 4, 19, 5), (4, 4.5, 18.5, 4.5)]
    for leaf, radius, ours, best in drags:
        explorer.screen.touch("drag", f"city {leaf}", [radius])
        assert reports(explorer.caption, ours, best)
    explorer.screen.touch("drag", "city 4", [5])
    assert reports(explorer.caption, 5, 3.8) and reports(explorer.caption, 4.111)


def test_the_lessons_code_refuses_a_radius_of_0(taught):
    with pytest.raises(AssertionError, match="above 0"):
        taught["star_tour"]([0, 0, 2], [0, 1, 1])
