"""Lesson 06's figures and explorer, and what its "Try this" promises."""

import math
import random
import re
from itertools import combinations

import networkx as nx
import pytest

import wtsp_kit as wk
from tests.support import oracle
from tests.support.claimed import claimed, claimed_by_step, reports
from wtsp_kit.drawing.storyboard import OutsideCase
from wtsp_kit.drawing.words import number
from wtsp_kit.explorers import StartChooser, Steps
from wtsp_kit.lessons.l06_start import drawing, figures
from wtsp_kit.lessons.l06_start.tree_walk import twice_round

RING = wk.example("ring")
HALVING = wk.PathInstance([0, 16, 8, 4, 2, 1], [2, 15, 8, 4, 2, 1])


def captions(explorer):
    found = [explorer.caption for _ in explorer.frames_shown()]
    assert explorer.error is None
    return found


def said(board):
    """A figure's captions, without the time that rendering its pictures takes."""
    axes = board.make_picture().axes
    return [step(*axes) for step in board.steps]


def slowdown(instance, start):
    order, total = [(start + k) % instance.n for k in range(instance.n)], instance.weights.sum()
    duration = oracle.cost(
        instance, order, lambda w: total / (total - w) if w < total else math.inf
    )
    return duration / oracle.cost(instance, order, lambda w: 1)


def test_the_rectangles_add_up_to_the_slowdown_after_a_drag():
    figure = Steps(figures.duration, RING, 0, 3)
    figure.screen.touch("drag", "city 4", [10, 4])
    assert figure.arguments[0].points[4].tolist() == [10, 4]
    _, [(first, _, _)], [(second, _, _)] = claimed_by_step(figure.board)
    assert [first, second] == pytest.approx([slowdown(figure.arguments[0], t) for t in (0, 3)])


def test_the_repair_moves_the_start_and_shrinks_the_area():
    _, [(failed, _, _)] = claimed_by_step(figures.failure(HALVING))
    (before, _, _), (after, _, _) = claimed_by_step(figures.repair(HALVING, 0.5))[2]
    assert failed == before == pytest.approx(slowdown(HALVING, 0))
    assert before > after == pytest.approx(slowdown(HALVING, 2))
    assert re.findall(r"\d", said(figures.repair(HALVING, 0.5))[1]) == ["2", "0"]


def test_the_proof_compares_the_area_with_its_bound():
    area, _, bound = claimed_by_step(figures.lemma_11(RING, 0.5))[2][-1]
    assert [area, bound] == pytest.approx([slowdown(RING, 6), 1.5 * math.log(17)])


def test_a_weightless_start_never_gets_home_in_tenths_either():
    line = wk.PathInstance([0, 1, 3, 7], [0, 0.1, 0.2, 0.3])
    assert claimed_by_step(figures.duration(line, 0, 1))[1] == [(math.inf, "=", math.inf)]


@pytest.mark.parametrize(
    ("figure", "more"),
    [
        (figures.duration, (0, 1)),
        (figures.account, ()),
        (figures.repair, (1,)),
        (figures.lemma_11, (9,)),
    ],
)
def test_the_figures_cope_with_empty_legs_and_cities(figure, more):
    awkward = wk.PathInstance([0, 0, 3, 3], [0, 0, 2, 0])
    assert not any("nan" in caption for caption in captions(Steps(figure, awkward, *more)))
    with pytest.raises(OutsideCase, match="neither may be 0"):
        figure(awkward.replace(weights=[0] * 4), *more)


def test_a_click_starts_there_and_needs_only_a_recorded_frame():
    explorer = StartChooser(RING)
    steps = {handle["key"]: handle["step"] for handle in explorer.screen.scene["handles"]}
    assert steps == {f"city {city}": city for city in range(8)} | {"lowest": 7}
    for city in range(8):
        explorer.screen.touch("click", f"city {city}")
        assert number(slowdown(RING, city)) in explorer.caption
        _, relation, _ = claimed(explorer)[0]  # the slowdown is in bounds, or the balance below 0
        assert relation == ("≤" if city == 7 else "<")


def test_the_lowest_point_follows_a_drag_and_eps():
    explorer = StartChooser(RING, start=3)
    explorer.screen.touch("drag", "city 7", [0, 7])
    explorer.screen.touch("click", "lowest")
    points = [*RING.points[:7], (0, 7)]
    assert wk.select_start(RING.replace(points=points), range(8))[0] == explorer.step == 6
    explorer.screen.touch("restore")
    assert explorer.step == 3 and reports(explorer.caption, 7, 3)  # the lowest, and the fastest
    explorer.eps.value = 1
    assert reports(explorer.caption, 6, 3)


def test_a_weightless_start_never_gets_home_unless_some_speed_is_left():
    explorer = StartChooser(RING, start=0)
    explorer.panel.weigh(0, 0)
    assert reports(explorer.caption, math.inf)
    explorer.v_min.value = 0.5
    assert not reports(explorer.caption, math.inf)


@pytest.mark.parametrize("seed", range(3))
def test_the_tree_walk_prints_the_lengths_that_its_proof_compares(seed):
    plane = wk.random_instance("plane", 6, seed)
    figure = Steps(twice_round, plane)
    figure.screen.touch("drag", "city 2", plane.points[seed].tolist())  # onto another city
    moved = figure.arguments[0]
    lighter, twice, skipping, started = claimed_by_step(figure.board)
    [(tree, _, _)] = lighter
    _, (walk, _, twice_best) = twice
    [(cycle, _, _)] = skipping
    shortest = min(oracle.cost(moved, order, lambda w: 1) for order in oracle.tours(6, 0))
    graph = nx.Graph()
    graph.add_weighted_edges_from((*e, moved.distance(*e)) for e in combinations(range(6), 2))
    least = nx.minimum_spanning_tree(graph).size("weight")
    assert [twice_best, tree, walk] == pytest.approx([2 * shortest, least, 2 * least])
    assert shortest - 1e-9 <= cycle <= walk
    (optimum, _, ours), (_, _, allowed) = started
    f = wk.LinearSpeed(1, 0, moved.weights.sum())
    tours = (order for start in range(6) for order in oracle.tours(6, start))
    assert optimum == pytest.approx(min(oracle.cost(moved, order, f) for order in tours), 1e-3)
    assert ours < allowed and f"{ours / optimum:.2f}" in said(figure.board)[3]


def test_the_tree_walk_says_which_map_it_needs():
    with pytest.raises(ValueError, match="needs a PlaneInstance"):
        twice_round(HALVING)


def test_the_square_is_scaled_as_the_table_says_and_its_tags_are_the_drops_in_speed():
    square = wk.PlaneInstance([(0, 0), (100, 0), (100, 100), (0, 100)], [0, 5, 5, 10])
    figure = Steps(figures.duration, square, 1, 3)
    speed, area, _ = captions(figure)
    assert reports(speed, 4, 20, 2, 5, 1)
    assert "0.25 + 0.33 + 1 + 1 ≈ 2.58" in area
    assert [slowdown(square, t) for t in (0, 2, 3)] == pytest.approx([math.inf, 2.25, 4 / 3])
    figure.panel.sliders[0].value = 12
    assert reports(captions(figure)[0], 4, 32, 2, 5, 0.62)


def test_the_map_beside_a_figure_is_drawn_with_the_scaled_weights(monkeypatch):
    mapped = []
    monkeypatch.setattr(drawing, "plot_tour", lambda instance, *_, **__: mapped.append(instance))
    said(figures.failure(RING))
    assert mapped[0].weights == pytest.approx(RING.weights * 8 / 27)


def test_the_account_and_the_lemma_are_true_of_any_weights_and_eps():
    rng = random.Random(0)
    for _ in range(5):
        weights = [rng.randint(1, 3), *rng.choices([0, 0, 1, 12], k=7)]
        cycle = wk.PlaneInstance(rng.choices(RING.points.tolist(), k=8), weights)
        eps = rng.choice([0.05, 0.5, 1])
        start = int(re.search(r"Start at city (\d)", said(figures.account(cycle))[2])[1])
        legs = wk.tour_legs(cycle, [(start + k) % 8 for k in range(8)])
        assert (legs.loads / sum(weights) <= legs.travelled[:-1] / legs.travelled[-1] + 1e-9).all()
        first, _, area = said(figures.lemma_11(cycle, eps))
        taken = slowdown(cycle, int(re.search(r"is city (\d)", first)[1]))
        assert reports(area, round(taken, 2))
        assert taken <= (1 + eps) * math.log(1 + 8 / eps)


def test_a_bad_start_passes_the_bound_and_the_bound_is_least_at_a_middling_eps():
    explorer, bounds = StartChooser(RING, start=0), []
    taken, bound = slowdown(RING, 0), 1.1 * math.log(1 + 8 / 0.1)
    assert taken > bound and reports(explorer.caption, taken, bound, 7, 3)
    for explorer.eps.value in (0.1, 0.4, 1):
        bounds.append(float(re.search(r"bound is ([\d.]*\d)", explorer.caption)[1]))
    assert bounds[1] == min(bounds)
