"""Lesson 00's race: what its "Try this" promises, and that its caption is true."""

import random

import pytest

import wtsp_kit as wk
from tests.support import oracle
from tests.support.claimed import claimed
from wtsp_kit.drawing.words import number
from wtsp_kit.explorers import RouteFlip

VILLAGE, F = wk.example("village"), wk.Affine(1, 0.1)


def is_a_tie(race):
    _, relation, _ = claimed(race)[-1]
    return relation == "="


def test_the_longer_route_wins_until_the_slope_is_0_or_the_forge_is_heavy():
    race = RouteFlip(VILLAGE, F, 5)
    (loop_length, _, route_length), (route_cost, _, loop_cost) = claimed(race)
    assert route_length > loop_length and route_cost < loop_cost
    assert set(wk.solve_exact(VILLAGE, F).order[-2:]) == {1, 5}
    race.panel.sliders[0].value = 0
    assert is_a_tie(race)
    race.screen.touch("restore")
    race.panel.sliders[1].value = 20
    assert is_a_tie(race)
    assert wk.solve_exact(race.panel.instance, F).order == [0, 1, 2, 3, 4, 5]


def test_the_caption_claims_a_win_only_if_enumeration_finds_one():
    race, rng, tours = RouteFlip(VILLAGE, F, 5), random.Random(0), list(oracle.tours(6, 0))
    loops = (0, 1, 2, 3, 4, 5), (0, 5, 4, 3, 2, 1)
    for _ in range(6):
        race.panel.value = VILLAGE.replace(weights=rng.choices([0, 1, 9], k=6)), F
        costs = {order: oracle.cost(race.panel.instance, order, F) for order in tours}
        loop, best = min(costs[order] for order in loops), min(costs.values())
        relation = "<" if best < loop - 1e-9 else "="
        assert claimed(race)[-1] == (pytest.approx(best), relation, pytest.approx(loop))
        assert number(loop) in race.caption
