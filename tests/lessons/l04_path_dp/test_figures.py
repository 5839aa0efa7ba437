"""The gestures and figures of lesson 04, with their numbers checked by enumeration."""

import math
import random
import re
from itertools import combinations_with_replacement

import numpy as np
import pytest
from hypothesis import given, settings

import wtsp_kit as wk
from tests.support import oracle
from tests.support.claimed import claimed, claimed_by_step, reports
from wtsp_kit import explorers
from wtsp_kit.drawing.storyboard import OutsideCase
from wtsp_kit.drawing.words import number
from wtsp_kit.lessons.l04_path_dp import figures as path
from wtsp_kit.widgets.handles import moved

F, LANE, STREET = wk.Affine(1, 1), wk.example("lane"), wk.example("street")
BLOCKED = wk.Step([3, 11], [0, 1, math.inf])


def captions(explorer):
    found = [explorer.caption for _ in explorer.frames_shown()]
    assert explorer.error is None and "nan" not in " ".join(found)
    return found


def test_every_cell_of_the_table_can_be_picked_and_shows_the_best_way_to_finish():
    shown = explorers.TableFilling(LANE, F)
    x, w = LANE.positions, LANE.weights

    def finish(here, waiting):
        rate = F(w[1:].sum() - w[list(waiting)].sum())
        ways = [rate * abs(x[here] - x[v]) + finish(v, waiting - {v}) for v in waiting]
        return min(ways, default=rate * x[here])

    for i, j in combinations_with_replacement((1, 2, 3), 2):
        for side, here in (("left", i), ("right", j)):
            name = f"g({i}, {j}, {side})"
            assert shown.screen.handles[name].hover
            shown.screen.touch("click", name)
            best = finish(here, set(range(i, j + 1)) - {here})
            assert name in shown.caption and shown.caption.endswith(f" {number(best)}.")
    shown.screen.touch("click", "first leg")
    assert shown.caption.endswith(f"take {number(oracle.optimum(LANE, F, 0))}.")


def test_the_table_and_its_tour_follow_a_weight_and_a_drag():
    shown = explorers.TableFilling(STREET, F)
    shown.go_to(shown.frames)
    assert "0 → 6 → 1 → 2 → 3 → 5 → 4 → 0" in shown.caption
    shown.panel.weigh(6, 12)
    assert "0 → 1 → 2 → 3 → 6 → 5 → 4 → 0" in shown.caption
    shown.screen.touch("drag", "city 6", [13])
    assert reports(shown.caption, 0, oracle.optimum(shown.panel.instance, F, 0))
    assert "g(6, 5, left)" in shown.screen.handles


@pytest.mark.parametrize("frame", [1, 7, 12])
def test_hidden_entries_are_neither_drawn_nor_named_nor_shown_by_the_pointer(frame):
    def texts_in_table(hide):
        shown = explorers.TableFilling(LANE, F, frame=frame, hide_unfilled=hide)
        halves = shown.screen.picture.axes[:2]
        for ax in halves:
            ax.clear()
        shown.draw(*shown.screen.picture.axes)
        return sum(len(getattr(part, "shapes", ())) for ax in halves for part in ax.artists)

    assert texts_in_table(hide=False) - texts_in_table(hide=True) == 12 - frame
    shown = explorers.TableFilling(LANE, F, frame=frame, hide_unfilled=True)
    cells = [handle for name, handle in shown.screen.handles.items() if name.startswith("g(")]
    assert sum("=" in handle.label for handle in cells) == frame
    assert not any(handle.hover for handle in [*cells, shown.screen.handles["first leg"]])
    shown.screen.touch("click", "g(1, 3, right)")
    assert numbers_in(shown.caption)[-1] == 33


@pytest.mark.parametrize(("weight", "verdict"), [(1, (59, "<", 79)), (4, (91, "=", 91))])
def test_the_sweeps_are_compared_with_the_optimum(weight, verdict):
    line = wk.PathInstance([5, 1, 4, 8], [0, weight, 6, 5])
    both, compared = claimed_by_step(path.sweeps(line, F))
    orders = ([0, 1, 2, 3], [0, 3, 1, 2])
    assert [cost for cost, _, _ in both] == [oracle.cost(line, order, F) for order in orders]
    assert verdict in compared


def test_collecting_on_the_way_home_makes_the_tour_shrinking_and_cheaper():
    line = wk.PathInstance([5, 1, 4, 8], [0, 1, 6, 5])
    assert claimed_by_step(path.not_shrinking(line, [0, 3, 2, 1], F)) == [[(79, "≤", 115)]]


def test_the_twin_makes_a_city_premature_and_its_exchange_pays():
    old, new = [0, 1, 2, 3, 4, 6, 5], [0, 1, 2, 3, 6, 5, 4]
    _, joined, tidied = captions(explorers.Steps(path.twin, STREET, old, F))
    assert re.findall(r"[vab] = (\w′?)", joined) == ["4", "5", "t′"]
    assert oracle.cost(STREET, old, F) in numbers_in(joined)
    assert numbers_in(tidied) == [oracle.cost(STREET, new, F)]


def test_the_forward_figure_comes_home_at_the_optimum_after_a_drag():
    shown = explorers.Steps(path.cells_of_h, LANE, F, 1, [(1, 1, "left")])
    shown.screen.touch("drag", "city 2", [9])
    home = captions(shown)[-1]
    assert f"= {number(oracle.optimum(moved(LANE, 2, 9), F, 1))}." in home and "home" in home
    shown.screen.touch("drag", "city 1", [8])
    assert "has lost t" in captions(shown)[-1]


def test_a_drag_out_of_a_proofs_case_is_named_and_can_be_taken_back():
    carts = explorers.Steps(path.same_future, STREET, [[0, 1, 2, 6, 5, 3, 4]] * 2, 3)
    assert "premature" not in carts.caption
    carts.screen.touch("drag", "city 2", [8])
    assert "premature: 2" in carts.caption
    twin = explorers.Steps(path.twin, LANE, [0, 2, 3, 1], F)
    twin.screen.touch("drag", "city 2", [9])
    assert isinstance(twin.error, OutsideCase) and "shrinking already" in str(twin.error)
    twin.screen.touch("restore")
    assert twin.error is None


def caption_of(board, step):
    return board.steps[step](*board.make_picture().axes)


def numbers_in(caption):
    found = re.findall(r"∞|\d[\d,]*(?:\.\d+)?(?:e[+-]\d+)?", caption)
    return [float(text.replace(",", "").replace("∞", "inf")) for text in found]


small_lines = oracle.instances(["line"], most=5).filter(lambda line: line.n > 1)


@settings(max_examples=12)
@given(oracle.with_order(small_lines), oracle.monotone_costs)
def test_the_captions_give_the_optimum_and_the_twin_never_raises_the_cost(case, f):
    line, order = case
    t, k = order[0], line.left_to_right().index(order[0])
    from_0, from_t = (pytest.approx(oracle.optimum(line, f, s), rel=1e-3) for s in (0, t))
    assert numbers_in(caption_of(path.cells_of_g(line, f, [], True), 0))[-1] == from_0
    assert numbers_in(caption_of(path.shrinking(line, f, [t]), 0))[1] == from_t
    assert numbers_in(caption_of(path.cells_of_h(line, f, t, [(k, k, "left")]), 1))[2] == from_t
    try:
        after = numbers_in(caption_of(path.twin(line, order, f), 2))[-1]
    except OutsideCase:
        x = line.positions[[*order[1:], t]]
        assert all(x[k] in (x[k:].min(), x[k:].max()) for k in range(line.n))
    else:
        assert after <= 1.001 * oracle.cost(line, order, f)


FIGURES = {
    "sweeps": (path.sweeps, STREET, BLOCKED),
    "not_shrinking": (path.not_shrinking, STREET, [0, 1, 2, 3, 4, 6, 5], BLOCKED),
    "twin": (path.twin, STREET, [0, 1, 2, 3, 4, 6, 5], BLOCKED),
    "same_future": (path.same_future, STREET, [[0, 3, 5, 2, 4, 6, 1]] * 2, 3),
    "cells_of_g": (path.cells_of_g, LANE, BLOCKED, [(1, 3, "right"), (2, 2, "left")]),
    "shrinking": (path.shrinking, LANE, BLOCKED, [0, 2]),
    "cells_of_h": (path.cells_of_h, LANE, BLOCKED, 1, [(0, 3, "left"), (1, 2, "right")]),
    "both_tables": (path.both_tables, LANE, BLOCKED),
}


@pytest.mark.parametrize("name", FIGURES)
def test_a_figure_copes_with_an_infinite_f_and_two_cities_in_one_place(name):
    figure, line, *rest = FIGURES[name]
    assert all(captions(explorers.Steps(figure, moved(line, 1, line.positions[3]), *rest)))


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        ((path.cells_of_g, LANE, F, [(0, 2, "left")]), "there is no cell"),
        ((path.cells_of_h, LANE, F, 1, [(1, 2, "up")]), "there is no cell"),
        ((path.both_tables, LANE, lambda w: 1 / (1 + w)), "monotone"),
        ((path.shrinking, wk.example("hub"), F, [0]), "needs a PathInstance"),
        ((path.twin, LANE, [0, 3, 2, 1], F), "nothing to exchange"),
        ((path.not_shrinking, LANE, [0, 3, 2, 1], F), "nothing to exchange"),
    ],
)
def test_a_figure_says_what_it_needs(arguments, told):
    with pytest.raises(ValueError, match=told):
        explorers.Steps(*arguments)


@pytest.mark.parametrize("m", range(2, 9))
def test_the_longest_numbers_stay_inside_their_cells(m):
    line = wk.PathInstance([0, *(10.1 * k for k in range(1, m + 1))], [0, *[1] * m])
    shown = explorers.TableFilling(line, wk.Affine(1, 1.1))
    left, *others = shown.screen.picture.axes
    shown.draw(left, *others)
    cell = left.bbox.width / np.ptp(left.get_xlim()) * 72 / left.figure.dpi  # in points
    texts = [shape for part in left.artists for shape in getattr(part, "shapes", ())]
    assert 0.15 * cell < max(np.ptp(text.get_extents().intervalx) for text in texts) < 0.95 * cell


def test_the_table_finds_the_optimum_when_a_step_lies_on_a_load_in_tenths():
    line = wk.PathInstance([6, 10, 4, 3, 9], [0.3, 0.3, 0.3, 0.2, 0.3])
    shown = explorers.TableFilling(line, wk.Step([0.6], [0, 1]))
    shown.go_to(shown.frames)
    assert claimed(shown)[-1] == (3, "=", 3)


def test_the_forward_table_comes_home_free_when_the_whole_load_is_on_the_step():
    line = wk.PathInstance([1, 6, 7], [0.2, 0.1, 0.3])
    board = path.cells_of_h(line, wk.Step([0.4], [0, 1]), 0, [(0, 0, "left")])
    assert claimed_by_step(board)[-1][-1] == (0, "=", 0)


@pytest.mark.parametrize("seed", range(30))
def test_the_tables_are_true_of_tenths_with_a_step_on_a_load(seed):
    rng = random.Random(seed)
    line = wk.PathInstance(rng.sample(range(12), 5), rng.choices([0.1, 0.2, 0.3, 0.7], k=5))
    f = wk.Step([round(sum(rng.sample(line.weights.tolist(), rng.randint(1, 4))), 1)], [0, 1])
    [first_leg] = claimed_by_step(path.cells_of_g(line, f, [], first_leg=True))
    assert first_leg[0][0] == oracle.optimum(line, f, 0)
    every_start = claimed_by_step(path.both_tables(line, f))[-1]
    optima = [oracle.optimum(line, f, t) for t in line.left_to_right()]
    assert [cost for cost, _, _ in every_start] == optima


def test_a_figure_names_the_start_whose_weight_is_never_carried():
    assert path.cells_of_h(LANE, F, 2, []).start == 2
    assert path.twin(STREET, [3, 2, 0, 1, 4, 6, 5], F).start == 3
    assert path.shrinking(LANE, F, [1, 3]).start == 3
