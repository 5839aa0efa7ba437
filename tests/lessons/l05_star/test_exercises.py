"""Lesson 05's checkers refuse the plausible wrong methods, and say why."""

from itertools import accumulate, combinations, permutations

import pytest

import wtsp_kit as wk
from wtsp_kit.checker import running
from wtsp_kit.exercises import check

STEP = wk.Step([25], [0, 1])
NEAR = wk.StarInstance([0, 1, 19, 20], [0, 2, 1, 2])


@pytest.mark.parametrize(
    ("name", "answer", "told"),
    [
        ("growth_factor", 8, "function of β"),
        ("growth_factor", lambda b: b**2 / (b - 1), "Theorem 5 has 8"),
        ("growth_factor", lambda b: 4 * b, "Both bounds"),
        ("half_lost", (NEAR, [0, 3, 2, 1], [0, 1, 2, 3], wk.Step([3], [0, 1])), "aim for 1.9"),
        (
            "half_lost",
            (wk.StarInstance([0, 1, 5], [0, 1, 8]), [0, 1, 2], [0, 2, 1], STEP),
            "is above D*",
        ),
        ("half_lost", (NEAR, [3, 0, 1, 2], [0, 1, 2, 3], STEP), "start at the centre"),
        ("half_lost", (NEAR, [0, 3, 1, 2], [0, 1, 2, 3], STEP), "aim for 1.9"),
        ("half_lost", (NEAR, [0, 3, 1, 2], [0, 1, 2, 3], lambda w: w == 4), "f decreases"),
    ],
)
def test_a_wrong_answer_is_told_why(name, answer, told):
    report = check(name, answer)
    assert report.status == "failed" and told in report.headline + report.details


def stretch(r, w, leaves, level):
    loads = accumulate(w[v] for v in leaves)
    return sum(2 * r[v] for v, load in zip(leaves, loads, strict=True) if load >= level)


def all_sets(r, w, level, margin=0):
    sets = (s for size in range(len(r)) for s in combinations(range(1, len(r)), size))
    heavy = (s for s in sets if sum(w[v] for v in s) > sum(w[1:]) - level - margin)
    return min(sum(2 * r[v] for v in s) for s in heavy)


def all_orders(r, w, level):
    return min(stretch(r, w, leaves, level) for leaves in permutations(range(1, len(r))))


def smiths_rule(r, w, level):
    return stretch(r, w, sorted(range(1, len(r)), key=lambda v: w[v] / r[v]), level)


def test_the_least_stretch_may_be_found_by_trying_all_sets():
    assert check("least_stretch", all_sets)


@pytest.mark.parametrize(
    ("name", "method"),
    [
        ("least_stretch", all_orders),
        ("least_stretch", smiths_rule),
        ("least_stretch", lambda r, w, level: all_sets(r, w, level, margin=0.5)),
        ("heavy_distance", lambda r, w, order, level: stretch(r, w, order, level)),
        ("heavy_distance", lambda r, w, order, level: stretch(r, w, order[1:], level + 0.5)),
        ("heavy_distance", lambda r, w, order, _: stretch(r, w, order[1:], (sum(w[1:]) + 1) // 2)),
    ],
)
def test_a_wrong_method_is_refused(name, method, monkeypatch):
    monkeypatch.setattr(running, "PATIENCE_SECONDS", 0.3)
    assert check(name, method).status == "failed"
