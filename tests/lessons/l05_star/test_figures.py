"""Lesson 05's captions: true of the lesson's case, and of seeded random ones."""

import re

import numpy as np
import pytest

import wtsp_kit as wk
from tests.support import oracle
from tests.support.claimed import claimed_by_step
from wtsp_kit.algorithms.star import final_stretch
from wtsp_kit.drawing.storyboard import OutsideCase
from wtsp_kit.lessons.l05_star import figures
from wtsp_kit.widgets.handles import moved

HUB, PLAIN = wk.example("hub"), list(range(8))
UNEVEN = wk.StarInstance([0, 1, 1.7, 2.7, 2.9], [0, 3, 5, 6, 7])
FIGURES = {
    "smith_swap": (HUB, 5, 3),
    "smith_fails": (wk.StarInstance([0, 1, 5], [0, 1, 8]), wk.Step([8], [0, 1])),
    "centre_fails": (wk.StarInstance([0, 1, 1], [0, 1, 100]), wk.Step([50], [1, 40])),
    "nearly_heaviest_fails": (
        wk.StarInstance([0, 1, 1, 30], [0, 100, 1, 50]),
        wk.Step([50], [0, 1]),
        0.99,
    ),
    "layers": (HUB, PLAIN, None, wk.Affine(5, 1)),
    "one_stretch": (HUB, PLAIN, 20),
    "h_against_d": (HUB, PLAIN, 20),
    "rounds": (HUB,),
    "two_stretches": (HUB, None, 20),
    "rounding": (UNEVEN, 8, 0.25),
    "table": (UNEVEN, 8, 0.25),
}
seeds = pytest.mark.parametrize("seed", range(8))


def captions(name, *arguments):
    """What each step says. Nothing is rendered, which keeps this quick."""
    board = getattr(figures, name)(*arguments)
    picture = board.make_picture()
    return [step(*picture.axes) for step in board.steps]


def numbers(pattern, text):
    return [float(found.replace(",", "")) for found in re.search(pattern, text).groups()]


def random_case(seed):
    """A star with ties and weightless leaves, a tour, a level that it reaches, and an f."""
    rng = np.random.default_rng(seed)
    radii, weights = rng.integers(1, 12, 4) / 2, [3, *rng.choice([0, 1, 2, 9], 3)]
    star, level = wk.StarInstance([0, *radii], [5, *weights]), rng.integers(1, sum(weights) + 1)
    f = [wk.Power(2, 1, 3), wk.Constant(), wk.Step([level - 1], [0, 1]), wk.Affine(0, 0)][seed % 4]
    return star, [0, *rng.permutation([1, 2, 3, 4]).tolist()], float(level), f


@pytest.mark.parametrize(
    ("name", "claims"),
    [
        ("smith_fails", [(5, ">", 1)]),
        ("centre_fails", [(43, ">", 4)]),
        ("nearly_heaviest_fails", [(32, ">", 3)]),
        ("one_stretch", [(34, "=", 34), (10, "≤", 13), (13, "<", 19)]),
        ("h_against_d", [(30, "=", 30), (8, "=", 8)]),
        ("two_stretches", [(16, "<", 32), (8, "<", 12)]),
        ("rounding", [(10, "≥", 10), (11, "≥", 10), (8.8, "≤", 10)]),
        ("table", [(11, "=", 11)]),
    ],
)
def test_a_figure_claims_the_numbers_that_the_text_uses(name, claims):
    made = claimed_by_step(getattr(figures, name)(*FIGURES[name]))
    assert set(claims) <= {claim for step in made for claim in step}


@pytest.mark.parametrize(
    ("name", "sets_and_tours"),
    [
        ("centre_fails", ["2 → 1 → 0"]),
        ("nearly_heaviest_fails", ["{1}", "0 → 2 → 3 → 1"]),
        ("one_stretch", ["{5, 6, 7}"]),
        ("rounds", ["{1}", "{3}", "{1, 2, 3, 5}", "0 → 4 → 6 → 7 → 5 → 2 → 3 → 1 → 0"]),
        ("rounding", ["{1, 4}", "{2, 3}"]),
        ("table", ["{2, 3}"]),
    ],
)
def test_a_figure_names_the_sets_and_tours_that_the_text_uses(name, sets_and_tours):
    text = " ".join(captions(name, *FIGURES[name]))
    assert set(sets_and_tours) <= set(re.findall(r"\{.*?\}|\d(?: → \d)+", text))


def test_a_set_that_only_equals_w_minus_the_level_is_not_lemma_4s_round():
    star = wk.StarInstance([0, 3, 6], [0, 0.2, 1])
    assert (18, "<", 24) in claimed_by_step(figures.two_stretches(star, level=1))[1]


def test_a_typed_level_is_reached_by_the_load_that_only_rounding_keeps_below_it():
    star = wk.StarInstance([0, 9, 8, 7], [0, 0.1, 0.7, 0.1])
    _, (_, outweighs) = claimed_by_step(figures.one_stretch(star, [0, 1, 2, 3], 0.8))
    assert outweighs == (pytest.approx(0.1), "<", pytest.approx(0.8))
    whole = wk.StarInstance([0, 9, 8], [0, 0.1, 0.7])
    assert claimed_by_step(figures.h_against_d(whole, [0, 1, 2], 0.8))[0] == [(8, "=", 8)]


@pytest.mark.parametrize("seed", range(30))
def test_tenths_and_a_level_on_a_load_give_the_stretches_of_the_whole_numbers(seed):
    rng = np.random.default_rng(seed)
    whole = wk.StarInstance([0, *rng.integers(1, 10, 4)], [0, *rng.choice([1, 2, 3, 7], 4)])
    tenths = whole.replace(weights=whole.weights / 10)
    order = [0, *rng.permutation([1, 2, 3, 4])]
    level = whole.weights[order[1 : rng.integers(2, 6)]].sum()
    front, _ = claimed_by_step(figures.one_stretch(tenths, order, level / 10))
    stretch = final_stretch(whole, order, level)
    assert front[-1][0] == 2 * whole.radii[stretch].sum()
    assert all(claimed_by_step(figures.two_stretches(tenths, level=level / 10)))
    assert all(claimed_by_step(figures.table(tenths, budget=16, delta=0.5)))


@seeds
def test_strips_and_layers_add_up_to_the_cost(seed):
    star, order, _, f = random_case(seed)
    for text in captions("layers", star, order, None, f)[:2]:
        assert numbers(r"= ([\d.,]+)\.$", text) == pytest.approx(
            [oracle.cost(star, order, f)], rel=1e-3
        )


@seeds
def test_the_lemmas_inequalities_hold_as_printed(seed):
    star, order, level, _ = random_case(seed)
    text = captions("one_stretch", star, order, level)[1]
    without, behind, whole = numbers(r"= (\d+) .*= (\d+) .*= (\d+)\.$", text)
    assert without <= behind == star.weights[1:].sum() - level < whole
    [loaded] = numbers(r"= ([\d.]+)\.$", captions("h_against_d", star, order, level)[0])
    assert loaded == oracle.cost(star, order, lambda w: float(w >= level))
    text = captions("two_stretches", star, [None, order][seed % 2], level)[-1]
    ours, budgets, theirs = numbers(r"([\d.]+) < ([\d.]+) < 4 · ([\d.]+)\.$", text)
    assert ours < budgets < 4 * theirs


@seeds
def test_rounding_loses_no_weight_and_hides_little_length(seed):
    star, delta = random_case(seed)[0], 0.2 + seed / 10
    pattern, texts = r"weight (\d+), .* length ([\d.]+)\.$", captions("rounding", star, 9, delta)
    (exact, fitting), (rounded, length) = (numbers(pattern, text) for text in texts[1:])
    assert rounded >= exact and fitting <= 9 and length < (1 + delta) * 9
    bought = re.search(r"\{.*\}", texts[2])[0]
    assert captions("table", star, 9, delta)[1].endswith(f"{bought}.")


@seeds
@pytest.mark.parametrize("name", ["smith_fails", "centre_fails", "nearly_heaviest_fails"])
def test_a_shortcut_is_said_to_fail_only_where_it_does(name, seed):
    star, _, _, f = random_case(seed)
    [text] = captions(name, star, f, *FIGURES[name][2:])
    tours = re.findall(r"([\d →]+) costs", text.splitlines()[-1])[:2]
    first, second = (oracle.cost(star, [int(v) for v in tour.split("→")], f) for tour in tours)
    [claims] = claimed_by_step(getattr(figures, name)(star, f, *FIGURES[name][2:]))
    assert claims[-1] == (first, "≤" if first <= second else ">", second)


@pytest.mark.parametrize(
    ("name", "arguments", "gone"),
    [
        ("rounds", (moved(HUB, 2, 0),), "radius to be above 0"),
        ("rounds", (moved(HUB, 7, 8000),), "14 rounds"),
        ("one_stretch", (HUB, PLAIN, 34), "No load reaches the level 34"),
        ("layers", (HUB.replace(weights=[0] * 8), PLAIN), "no weight"),
        ("smith_fails", (HUB, wk.LinearSpeed(1, 0, 20)), "no longer fits"),
    ],
)
def test_a_figure_names_the_assumption_that_went(name, arguments, gone):
    with pytest.raises(OutsideCase, match=gone):
        getattr(figures, name)(*arguments)


@pytest.mark.parametrize("radius", [0, 2, 2.25, 4])
def test_the_swap_figure_names_the_cheaper_order(radius):
    star, orders = moved(HUB, 5, radius), ([0, 1, 5, 3, 2, 4, 6, 7], [0, 1, 3, 5, 2, 4, 6, 7])
    five, three = (oracle.cost(star, order, wk.Affine(2, 3)) for order in orders)
    said = "either leaf" if five == three else "leaf 5" if five < three else "leaf 3"
    assert f"so {said}" in captions("smith_swap", star, 5, 3)[0]


@pytest.mark.parametrize("pair", [(3, 3), (0, 3)])
def test_the_swap_figure_needs_two_leaves(pair):
    with pytest.raises(ValueError, match="two different leaves"):
        figures.smith_swap(HUB, *pair)
