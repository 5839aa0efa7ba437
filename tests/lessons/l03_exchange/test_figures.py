"""The gestures and figures of lesson 03, with their numbers checked by enumeration."""

import math
import random
import re

import pytest
from matplotlib.colors import same_color

import wtsp_kit as wk
from tests.support import oracle
from tests.support.claimed import claimed, claimed_by_step, reports
from wtsp_kit import explorers
from wtsp_kit.drawing import style
from wtsp_kit.drawing.storyboard import OutsideCase
from wtsp_kit.drawing.words import number
from wtsp_kit.lessons.l03_exchange import figures as exchange
from wtsp_kit.widgets.cost_families import families
from wtsp_kit.widgets.handles import moved

F, LANE, STREET = wk.Affine(1, 1), wk.example("lane"), wk.example("street")
EARLY = [0, 3, 5, 2, 4, 6, 1]
BLOCKED = wk.Step([3, 11], [0, 1, math.inf])


def says_tour(explorer, line, order):
    return reports(explorer.caption, *order, 0, oracle.cost(line, order, F))


def said(board):
    """A figure's captions, without the time that rendering its pictures takes."""
    axes = board.make_picture().axes
    return [step(*axes) for step in board.steps]


def captions(explorer):
    found = [explorer.caption for _ in explorer.frames_shown()]
    assert explorer.error is None and "nan" not in " ".join(found)
    return found


def test_clicks_exchange_premature_cities_in_any_order_and_can_be_undone():
    shown = explorers.Exchanges(STREET, F, EARLY)
    shown.screen.touch("click", "city 6")
    assert says_tour(shown, STREET, EARLY)
    shown.screen.touch("click", "city 4")
    assert says_tour(shown, STREET, [0, 3, 5, 2, 6, 4, 1]) and reports(shown.caption, 2, 3, 5)
    shown.screen.touch("step", value=0)
    assert says_tour(shown, STREET, EARLY)
    for city in (2, 5, 3, 4):
        shown.screen.touch("click", f"city {city}")
    assert says_tour(shown, STREET, [0, 6, 5, 4, 3, 2, 1]) and "No city is" in shown.caption
    shown.screen.touch("restore")
    assert says_tour(shown, STREET, EARLY) and reports(shown.caption, 3, 6, 1)


def test_a_drag_past_neighbours_turns_the_exchange_round():
    shown = explorers.Exchanges(STREET, F, EARLY)
    shown.screen.touch("drag", "city 1", [8])
    assert says_tour(shown, moved(STREET, 1, 8), EARLY)
    assert reports(shown.caption, 3, 4, 5) and reports(shown.caption, 3, 2, 4)


def test_a_new_tour_is_shown_before_any_exchange():
    shown = explorers.Exchanges(STREET, F, EARLY)
    shown.screen.touch("click", "city 4")
    shown.order.value = "0 4 3 2 5 1 6"
    assert says_tour(shown, STREET, [0, 4, 3, 2, 5, 1, 6]) and "v = 4" in shown.caption


def test_an_exchange_may_save_nothing_and_costs_more_only_if_f_falls():
    shown = explorers.Exchanges(STREET, wk.Affine(1, 0), EARLY)
    shown.go_to(3)
    [(_, relation, _)] = claimed(shown)
    assert relation == "="
    road = wk.PathInstance([0, -3, 1, 4], [0, 1, 3, 1])
    shown = explorers.Exchanges(road, lambda w: max(10 - 3 * w, 1), [0, 2, 3, 1])
    assert claimed(shown) == [(68, ">", 23)]


def test_the_two_stages_account_for_the_whole_saving():
    lighter, shorter = captions(explorers.Steps(exchange.cost_falls, STREET, EARLY, 3, F))
    assert re.findall(r"\d[\d,]*\d", lighter) == ["1,502", "1,214"]  # weight 6, over 48 of road
    assert re.findall(r"\d[\d,]*", shorter)[-3:] == ["8", "1,214", "1,206"]


@pytest.mark.parametrize("figure", [exchange.the_exchange, exchange.cost_falls])
def test_a_figure_names_the_start_of_its_tour(figure):
    assert figure(STREET, [4, 3, 5, 2, 0, 6, 1], 3, F).start == 4


@pytest.mark.parametrize(
    ("line", "f"),
    [
        *((STREET, f) for f in [*families(31).values(), lambda w: max(40 - 2 * w, 1)]),
        (STREET.replace(weights=[0, 1, 1, 0.2, 1, 0.1, 1]), wk.Step([0.1], [0, 1])),  # on the jump
    ],
)
def test_the_red_strip_is_the_area_that_leaving_the_parcel_saves(line, f):
    board = exchange.cost_falls(line, EARLY, 3, f)
    axes = board.make_picture().axes
    board.steps[0](*axes)
    (strip,) = [
        boxes
        for boxes in axes[1].collections
        if boxes.get_alpha() and same_color(boxes.get_facecolor()[0, :3], style.MARKED)
    ]
    drawn = sum((box.vertices[2] - box.vertices[0]).prod() for box in strip.get_paths())
    # The same road: a weightless city 7 keeps the old stop.
    with_stop = wk.PathInstance([*line.positions, line.positions[3]], [*line.weights, 0])
    same_road = oracle.cost(with_stop, [0, 7, 5, 2, 4, 6, 3, 1], f)
    assert drawn == pytest.approx(oracle.cost(line, EARLY, f) - same_road)


@pytest.mark.parametrize("v", [2, 3, 4, 5])
@pytest.mark.parametrize("order", [EARLY, [0, 5, 3, 4, 2, 6, 1]])
def test_the_red_areas_of_the_two_stages_are_the_whole_saving(order, v):
    board = exchange.cost_falls(STREET, order, v, F)
    drawn = 0
    for stage in board.steps:
        axes = board.make_picture().axes
        stage(*axes)
        (red,) = [boxes for boxes in axes[1].collections if boxes.get_alpha()]
        drawn += sum((box.vertices[2] - box.vertices[0]).prod() for box in red.get_paths())
    new = [city for city in order if city != v]
    new.insert(new.index(6) + 1, v)
    assert drawn == pytest.approx(oracle.cost(STREET, order, F) - oracle.cost(STREET, new, F))


def test_the_very_end_raises_the_cost_and_the_way_past_lowers_it():
    board = exchange.two_attempts(LANE, [0, 2, 3, 1], 2, F)
    assert claimed_by_step(board) == [[(cost, "=", cost)] for cost in (48, 88, 40)]


FIGURES = {
    "two_attempts": (exchange.two_attempts, STREET, EARLY, 3, BLOCKED),
    "the_exchange": (exchange.the_exchange, STREET, EARLY, 3),
    "cost_falls": (exchange.cost_falls, STREET, EARLY, 3, BLOCKED),
    "others_unchanged": (exchange.others_unchanged, STREET, EARLY, 3),
}


@pytest.mark.parametrize("name", FIGURES)
def test_a_figure_copes_with_an_infinite_f_and_two_cities_in_one_place(name):
    figure, line, *rest = FIGURES[name]
    assert all(captions(explorers.Steps(figure, moved(line, 1, line.positions[3]), *rest)))


def test_a_drag_that_leaves_nothing_to_prove_is_explained_and_can_be_taken_back():
    shown = explorers.Steps(exchange.the_exchange, STREET, EARLY, 3)
    shown.screen.touch("drag", "city 3", [-1])
    assert "needs v = 3 to be premature" in str(shown.error)
    shown.screen.touch("drag", "city 3", [13])
    assert shown.error is None and reports(shown.caption, 1, 2, 4, 5, 6)


def test_the_proofs_captions_are_true_of_any_line_or_say_that_v_is_not_premature():
    refused, rng = 0, random.Random(1)
    for f in families(80).values():
        line = wk.PathInstance(rng.choices(range(6), k=7), rng.choices([0, 1, 9], k=7))
        rank = line.left_to_right().index
        if rank(3) in (min(map(rank, EARLY[1:])), max(map(rank, EARLY[1:]))):
            with pytest.raises(OutsideCase, match="premature"):
                exchange.cost_falls(line, EARLY, 3, f)
            refused += 1
            continue
        _, crossing, after = said(exchange.the_exchange(line, EARLY, 3, f))
        a, b = map(int, re.findall(r"[ab] = (\d)", crossing))
        assert (rank(a) < rank(3)) != (rank(b) < rank(3))
        new = [city for city in EARLY if city != 3]
        new.insert(new.index(b), 3)
        assert after.endswith(f" {number(oracle.cost(line, new, f))}.")
        stages = said(exchange.cost_falls(line, EARLY, 3, f))
        costs = re.findall(r"from ([\d,.e+]+) to ([\d,.e+]+)\.$", "\n".join(stages), re.M)
        (old, halfway), (_, last) = [[float(c.replace(",", "")) for c in pair] for pair in costs]
        assert old >= halfway >= last == pytest.approx(oracle.cost(line, new, f), rel=1e-3)
        for caption in said(exchange.others_unchanged(line, EARLY, 3)):
            u, waiting = map(int, re.findall(r"[uab] = (\d)", caption))
            assert EARLY.index(u) < EARLY.index(waiting)
            assert (rank(waiting) < rank(u)) == (rank(3) < rank(u)) == ("u's left" in caption)
    assert 0 < refused < 6
