"""Lesson 09: its figure tells the truth, and its exercises refuse the plausible wrong methods."""

import pytest

import wtsp_kit as wk
from wtsp_kit import explorers
from wtsp_kit.drawing.claims import recorded_claims
from wtsp_kit.drawing.words import number
from wtsp_kit.exercises import check
from wtsp_kit.lessons.l09_workbench import figures


@pytest.mark.parametrize("seed", range(3))
def test_a_reversal_is_priced_rightly_and_leaves_the_load_after_it(seed):
    plane, f = wk.random_instance("plane", 6, seed), wk.Power(2, 1, seed)
    shown = explorers.Steps(figures.reversal, plane, range(6), f, i=1, j=5)
    with recorded_claims() as claims:
        shown.go_to(2)
    collected = plane.weights[1:5].sum()
    assert claims and all((claim.left, claim.right) == (collected, collected) for claim in claims)
    shown.go_to(3)
    for order in (range(6), [0, 4, 3, 2, 1, 5]):
        assert number(wk.tour_cost(plane, order, f)) in shown.caption


def test_a_reversal_starts_where_its_tour_does():
    assert figures.reversal(wk.example("village"), [3, 0, 1, 2, 4, 5], wk.Affine(), 1, 4).start == 3


def moves(order, last):
    rests = [([c for c in order if c != city], city) for city in order[1:]]
    return [[*rest[:k], city, *rest[k:]] for rest, city in rests for k in range(1, last)]


WRONG_MOVES = {
    "never to the end": lambda order: moves(order, len(order) - 1),
    "reversals": lambda o: [o[:i] + o[i:j][::-1] + o[j:] for j in range(7) for i in range(1, j)],
    "two moves": lambda order: [
        t for one in moves(order, len(order)) for t in moves(one, len(one))
    ],
}


@pytest.mark.parametrize("method", [*WRONG_MOVES, "by length"])
def test_best_move_refuses(method):
    def best_move(d, w, order, f):
        tours = WRONG_MOVES.get(method, lambda order: moves(order, len(order)))(order)
        instance, f = wk.MatrixInstance(d, w), wk.Constant() if method == "by length" else f
        return min([order, *tours], key=lambda tour: wk.tour_cost(instance, tour, f))

    assert check("best_move", best_move).status == "failed"


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("toll_formula", "2 if w <= 10 else 2.5"),
        ("toll_formula", "2 + 0.5*(w - 10)"),
        ("toll_formula", "2 if w <= 10 else 2 + 0.5*w"),
        ("sweep_loses", wk.example("zigzag")),
        ("sweep_loses", wk.PathInstance([0, 0], [0, 0])),
        ("reversals_stuck", wk.PathInstance([0, 3, 1], [0, 2, 2])),
        ("reversals_stuck", wk.PathInstance([0, 1, 3], [0, 9, 2])),
    ],
)
def test_a_wrong_answer_is_refused(name, answer):
    assert check(name, answer).status == "failed"
