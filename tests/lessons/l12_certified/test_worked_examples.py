"""Lesson 12: the numbers that its text works by hand, and its tree, against enumeration."""

import math
from itertools import pairwise

import pytest

import wtsp_kit as wk
from tests.lessons.l12_certified.test_claims_and_figures import LESSON, VILLAGE, F, seeded, walks
from tests.lessons.l12_certified.test_exercises import all_walks
from tests.support import oracle
from tests.support.cell_functions import functions_in
from tests.support.claimed import claimed_by_step
from tests.support.notebooks import prose
from wtsp_kit.drawing.storyboard import OutsideCase
from wtsp_kit.lessons.l12_certified import figures
from wtsp_kit.lessons.l12_certified.walks import search_layers

GIVEN = [0, 2, 3, 4, 5, 1]


def cost_along(stops, load=0):
    cost = 0
    for v, u in pairwise(stops):
        cost += F(load) * VILLAGE.distance(v, u)
        load += VILLAGE.weights[u]
    return cost


def test_the_printed_table_is_the_village():
    rows = [line.split("|")[2:-1] for line in prose(LESSON).splitlines() if line.startswith("| **")]
    table = [[int(cell.strip() or 0) for cell in row] for row in rows]
    assert [row[0] for row in table] == VILLAGE.weights.tolist()
    assert [row[1:] for row in table] == VILLAGE.matrix().tolist()
    assert sum(min(filter(None, row[1:])) for row in table) == 22


def test_two_beginnings_meet_at_city_4():
    assert [cost_along([0, 2, 3, 4]), cost_along([0, 5, 4])] == [35, 24]
    ways_home = functions_in(LESSON)["ways_home"](VILLAGE, F, [0] * 6)
    assert ways_home(4, 6) == (117, [4, 5, 1, 0])


def test_one_states_bound_by_hand():
    rests = [(*walk[3:], 0) for walk in walks(VILLAGE, (0, 5, 4, 1))]
    assert {rest: cost_along(rest, load=10) for rest in rests} == {
        (1, 5, 0): 104,
        (1, 2, 3, 0): 242,
        (1, 3, 2, 0): 249,
        (1, 2, 4, 2, 0): 305,
    }
    assert cost_along([0, 5, 4, 1]) == 80
    scope = functions_in(LESSON)
    state = (frozenset({1, 4, 5}), 1)
    for prices, bound in (([0] * 6, 184), ([0, 0, 0, 12, 0, 4], 192), ([0, 0, 4, 4, 0, -4], 196)):
        ways_home = scope["ways_home"](VILLAGE, F, prices)
        assert scope["state_bound"](state, 80, ways_home, VILLAGE.weights, prices) == bound


def test_the_villages_tree():
    layers = search_layers(VILLAGE, F, incumbent=152)
    bounds = {node.stops[1:]: node.bound for layer in layers for node in layer}
    assert [bounds[(5,)], bounds[(3,)], bounds[(2,)], bounds[5, 4, 1]] == [141, 173, 152, 184]
    assert len(bounds) == 21 and not any(node.kept for node in layers[-1])
    assert sum(map(len, search_layers(VILLAGE, F))) == 80


def test_width_1_proves_less_than_the_optimum():
    nodes = [node for layer in search_layers(VILLAGE, F, 1) for node in layer]
    dropped = [node.bound for node in nodes if not node.kept]
    assert (min(dropped), max(dropped), nodes[-1].bound) == (149, 293, 181)


def test_width_3_drops_the_optimal_tour_in_the_second_layer():
    nodes = [node for layer in search_layers(VILLAGE, F, 3) for node in layer]
    dropped = {node.stops[1:]: node.bound for node in nodes if not node.kept}
    assert (min(dropped.values()), max(dropped.values())) == (152, 293)
    assert (2,) not in dropped and dropped[2, 3] == 152
    assert [cost_along([0, 2, 3]), cost_along([3, 4, 5, 1, 0], load=4)] == [15, 137]
    assert cost_along([0, 4, 5, 1]) == 48
    assert (0, 5, 4, 1) not in [node.stops for node in nodes]
    assert min(node.bound for node in nodes if len(node.stops) == 6) == 181


def test_the_code_counts_states_as_the_tree_does():
    assert functions_in(LESSON)["certificate"](VILLAGE, F, [0] * 6, 152, 99) == (152, 21)


@pytest.mark.parametrize(("city", "price", "net"), [(3, 12, 140), (1, 3, 138), (2, 3, 141)])
def test_the_least_net_cost_under_one_price(city, price, net):
    nets = [cost_along([*walk, 0]) - price * walk.count(city) for walk in walks(VILLAGE)]
    assert min(nets) == net


@pytest.mark.parametrize("seed", range(6))
def test_a_bound_in_the_tree_is_the_cheapest_walk_that_begins_so(seed):
    plane, f, _ = seeded(seed)
    for layer in search_layers(plane, f, width=3):
        for node in layer:
            least = min(oracle.cost(plane, walk, f) for walk in walks(plane, node.stops))
            assert node.bound == pytest.approx(least)
    optimum = pytest.approx(oracle.optimum(plane, f, 0))
    assert claimed_by_step(figures.pruning(plane, f, range(5)))[-1] == [(optimum, "=", optimum)]
    [claims] = claimed_by_step(figures.narrowing(plane, f, 1 + seed % 3))
    assert [(left, relation) for left, relation, _ in claims] == [(optimum, "≤"), (optimum, "≥")]


def test_a_tree_that_cannot_be_drawn_says_why():
    worst = max(oracle.tours(6, 0), key=lambda tour: wk.tour_cost(VILLAGE, tour, F))
    with pytest.raises(OutsideCase, match="too many"):
        claimed_by_step(figures.pruning(VILLAGE, F, worst))
    with pytest.raises(ValueError, match="starts at city 2"):
        figures.pruning(VILLAGE, F, [*GIVEN[1:], 0])


@pytest.mark.parametrize("seed", range(8))
def test_prices_and_the_search_need_no_monotone_f(seed):
    def wavy(load):
        return (5 * load + seed) % 7

    scope = functions_in(LESSON)
    plane, _, prices = seeded(seed)
    optimum = oracle.optimum(plane, wavy, 0)
    assert scope["ways_home"](plane, wavy, prices)(0, 0)[0] + sum(prices) <= optimum + 1e-9
    assert scope["certificate"](plane, wavy, prices, math.inf, 99)[0] == pytest.approx(optimum)


def test_ticks_do_need_a_monotone_f():
    def falling(load):
        return 4 - load

    triangle = wk.MatrixInstance([[0, 1, 1], [1, 0, 1], [1, 1, 0]], [0, 1, 3])
    charged = all_walks(triangle.matrix(), triangle.weights, falling)
    assert (oracle.optimum(triangle, falling, 0), charged) == (5, 7)
