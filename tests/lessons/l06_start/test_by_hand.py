"""The fuel puzzle, the figures in whole numbers, and the numbers that lesson 06 quotes."""

import ast
import math
import random
from itertools import accumulate

import pytest

import wtsp_kit as wk
from tests.support import oracle
from tests.support.claimed import claimed, claimed_by_step
from tests.support.notebooks import LESSONS, cells
from wtsp_kit.explorers import FuelTrack
from wtsp_kit.lessons.l06_start import figures, unscaled

CANS = [8, 1, 2, 3, 3, 3]
LEGS = [4, 7, 3, 2, 2, 2]
SQUARE = wk.PlaneInstance([(0, 0), (60, 0), (60, 60), (0, 60)], [0, 5, 5, 10])
TAIL = wk.PathInstance([0, 48, 24, 12, 6, 3], [2, 15, 8, 4, 2, 1])


@pytest.fixture(scope="module")
def lesson():
    """The functions that the notebook defines."""
    scope = {"wk": wk, "inf": math.inf, "log": math.log}
    for cell in cells(LESSONS[6]):
        for statement in ast.parse(cell.source).body if cell.cell_type == "code" else ():
            if isinstance(statement, ast.FunctionDef):
                exec(ast.unparse(statement), scope)
    return scope


def gets_home(cans, legs, start):
    changes = [can - leg for can, leg in zip(cans, legs, strict=True)]
    return min(accumulate(changes[start:] + changes[:start])) >= 0


def test_only_city_3_gets_the_car_home():
    track = FuelTrack(CANS, LEGS)
    shortages = []
    for city in range(6):
        track.screen.touch("click", f"city {city}")
        shortages.append(claimed(track))
    assert [not short for short in shortages] == [gets_home(CANS, LEGS, v) for v in range(6)]
    assert [city for city in range(6) if not shortages[city]] == [3]
    assert shortages[0] == [(5, "<", 7)] and shortages[2] == [(2, "<", 3)]


def test_the_two_laps_find_a_start_on_any_track():
    rng = random.Random(0)
    for n in (2, 5, 10):
        legs = [rng.randint(1, 9), *rng.choices(range(5), k=n - 1)]
        cans = rng.sample(legs, n)
        _, [(_, _, level)], [(least, _, _)] = claimed_by_step(figures.two_laps(cans, legs))
        assert level == min(accumulate(a - b for a, b in zip(cans, legs, strict=True)))
        assert least == 0


@pytest.mark.parametrize(
    ("cans", "legs", "cause"),
    [
        ([1, 2], [2, 2], "equal"),
        ([0, 0], [0, 0], "above 0"),
        ([4], [2, 2], "one can and one leg"),
        ([-1, 5], [2, 2], "a can"),
    ],
)
def test_a_track_that_is_no_puzzle_is_refused(cans, legs, cause):
    with pytest.raises(ValueError, match=cause):
        FuelTrack(cans, legs)


@pytest.mark.parametrize(
    ("weights", "start", "seconds"),
    [
        ([5, 5, 5, 5], 0, 25),
        ([0, 5, 5, 10], 0, math.inf),
        ([0, 5, 5, 10], 1, 31),
        ([0, 5, 5, 10], 2, 27),
        ([0, 5, 5, 10], 3, 16),
    ],
)
def test_the_square_takes_the_seconds_worked_by_hand(weights, start, seconds):
    board = figures.lap_times(SQUARE.replace(weights=weights), start)
    _, [(slowdown, _, _)] = claimed_by_step(board)
    assert 12 * slowdown == pytest.approx(seconds)


@pytest.mark.parametrize(
    ("instance", "eps", "changes", "slowdown"),
    [
        (SQUARE, 0, [0, 0, -60, 60], 1.33),
        (TAIL, 0, [3, 0, 0, 0, 0, -3], 2.65),
        (TAIL, 1, [-26, -8, 4, 10, 13, 7], 1.97),
    ],
)
def test_the_accounts_are_the_lessons_tables(instance, eps, changes, slowdown):
    assert unscaled._account(instance, list(range(instance.n)), eps).a.tolist() == changes
    board = figures.padded_account(instance, eps) if eps else figures.road_account(instance)
    [(drawn, _, _)] = claimed_by_step(board)[-1]
    assert round(drawn, 2) == slowdown


def test_the_lessons_algorithm_is_the_kits_and_keeps_its_bound(lesson):
    cycle = list(range(12))
    for seed in range(50):
        plane = wk.random_instance("plane", 12, seed)
        order = lesson["good_start"](plane, cycle, 0.1)
        assert order == wk.select_start(plane, cycle, 0.1)
        assert lesson["slowdown"](plane, order) <= lesson["bound"](12, 0.1)
    assert lesson["good_start"](plane.replace(weights=[0] * 12), cycle, 0.1) == cycle


def test_too_little_padding_and_too_much_both_choose_a_slow_start(lesson):
    def slowdown(line, eps):
        return lesson["slowdown"](line, lesson["good_start"](line, list(range(40)), eps))

    tail = lesson["halving"](40)
    long_leg = wk.PathInstance(range(40), [2] + [1] * 39)
    assert lesson["halving"](6) == TAIL
    assert 40 / 3 < slowdown(tail, 0) < 40 / 2
    assert slowdown(long_leg, 100) > 10
    assert max(slowdown(tail, 0.1), slowdown(long_leg, 0.1)) < 4


@pytest.mark.parametrize("seed", range(3))
def test_from_a_fixed_start_christofides_loses_at_most_the_ratio_of_the_speeds(seed):
    plane = wk.random_instance("plane", 6, seed)
    f = wk.LinearSpeed(1, 0.8, plane.weights.sum())
    cycle = wk.solve_linear_speed(plane, 1, 0.8).order
    for j, start in enumerate(cycle):
        optimum = min(oracle.cost(plane, order, f) for order in oracle.tours(6, start))
        assert oracle.cost(plane, cycle[j:] + cycle[:j], f) <= 1.5 / 0.8 * optimum


def test_the_heaviest_city_is_a_slower_start_than_the_accounts(lesson):
    road = wk.PathInstance([0, 24, 36, 84], weights=[3, 2, 2, 1])
    thief = wk.LinearSpeed(v_max=8, v_min=0, capacity=8)
    chosen = lesson["good_start"](road, [0, 1, 2, 3], eps=0)
    assert chosen[0] == 2 and wk.tour_cost(road, chosen, thief) == pytest.approx(30)
    assert wk.tour_cost(road, [0, 1, 2, 3], thief) == pytest.approx(45)


@pytest.mark.parametrize("n", [2, 3, 6, 40])
def test_the_simple_form_of_lemma_11_holds_on_the_tail_that_breaks_the_plain_account(lesson, n):
    tail = lesson["halving"](n)
    chosen = lesson["good_start"](tail, list(range(n)), eps=1)
    assert lesson["slowdown"](tail, chosen) <= 4 * (math.log2(n) + 2)
