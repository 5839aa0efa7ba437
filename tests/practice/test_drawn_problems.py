"""The problems: their seeds, their answers against enumeration, and that each needs its idea."""

import os
import subprocess
import sys
from itertools import combinations, permutations

import numpy as np
import pytest

import wtsp_kit as wk
from tests.support import oracle
from wtsp_kit.algorithms.exchange import exchanges_of
from wtsp_kit.practice import TOPICS, problem

every_topic = pytest.mark.parametrize("topic", TOPICS)


def some(topic, count=25):
    return [problem(topic, seed) for seed in range(count)]


@pytest.mark.parametrize(
    ("topic", "for_1", "for_zoe"),
    [
        ("cost", 358, 252),
        ("reduction", 58, 41),
        ("exchange", (0, 7, 6, 5, 4, 1, 2, 3), (0, 7, 6, 5, 1, 2, 3, 4)),
        ("path", 121, 139),
        ("star", (0, 3, 5, 4, 6, 2, 1), (0, 6, 1, 2, 5, 4, 3)),
        ("start", 2, 2),
    ],
)
def test_printed_keys_stay_true(topic, for_1, for_zoe):
    assert problem(topic, 1).answer == for_1
    assert problem(topic, "Zoë").answer == for_zoe


def test_a_seed_fixes_the_whole_instance():
    assert problem("path", 1).instance == wk.PathInstance([5, 0, 2, 6, 11], [1, 1, 6, 6, 3])
    assert problem("start", 1).weights == (3, 4, 2, 1, 3, 1, 3, 1)
    assert problem("start", 1).lengths == [2, 3, 6, 7, 3, 3, 5, 7]


def test_another_process_draws_the_same_and_loads_no_pictures():
    program = (
        "import sys; from wtsp_kit.practice import TOPICS, problem\n"
        "print(ascii([problem(topic, 'Ada').solution for topic in TOPICS]))\n"
        "assert not {'matplotlib', 'ipywidgets'} & set(sys.modules)"
    )
    environment = os.environ | {"PYTHONHASHSEED": "7"}
    printed = subprocess.check_output([sys.executable, "-c", program], env=environment, text=True)
    assert printed.strip() == ascii([problem(topic, "Ada").solution for topic in TOPICS])


def test_one_seed_has_many_spellings():
    assert len({problem("cost", seed) for seed in (7, "7", 7.0, np.int64(7))}) == 1
    assert problem("cost", "Zoe\u0308") == problem("cost", "Zo\u00eb")
    assert len({problem("cost", seed) for seed in ("", -7, 7.5, 10**30, "李", "\ud800")}) == 6


@pytest.mark.parametrize(
    ("topic", "seed", "cause"),
    [("paths", 1, "topics are cost"), (["path"], 1, "no topic"), ("path", None, "seed is None")],
)
def test_bad_arguments_are_named(topic, seed, cause):
    with pytest.raises(ValueError, match=cause):
        problem(topic, seed)


@every_topic
def test_there_are_hundreds_of_like_size(topic):
    drawn = some(topic, 300)
    assert len(set(drawn)) >= 295
    assert len({len(one.steps) for one in drawn}) == 1
    assert max(one.instance.weights[1:].max() for one in drawn) <= 12


@every_topic
def test_tables_are_blank_and_filled_alike(topic):
    for drawn in some(topic, 5):
        assert len(drawn.key) == len(drawn.steps) == len(drawn.solution)
        assert drawn.givens.blank == drawn.givens.filled
        for table in drawn.tables:
            assert any("" in row for row in table.blank)
            for blank, filled in zip(table.blank, table.filled, strict=True):
                assert len(blank) == len(table.header) and all(filled)
                assert all(one in ("", other) for one, other in zip(blank, filled, strict=True))


def test_cost():
    for drawn in some("cost"):
        line, order = drawn.instance, drawn.order
        assert drawn.answer == oracle.cost(line, order, drawn.f)
        loads = [drawn.key[f"load {i}"] for i in range(1, line.n + 1)]
        assert loads == wk.tour_legs(line, order).loads.tolist()
        assert line.weights[order[0]] > 0


def test_reduction():
    for drawn in some("reduction", 6):
        star, f, key = drawn.instance, drawn.f, drawn.key
        costs = {tour: oracle.cost(star, tour, f) for tour in oracle.tours(star.n, 0)}
        [step] = [step for step in drawn.steps if step.name == "a tour of cost K"]
        assert min(costs.values()) == key["K"]
        assert set(step.right) == {tour for tour in costs if costs[tour] == key["K"]}
        assert drawn.answer == costs[drawn.order]
        assert key["centre's weight"] == star.weights[0]
        assert f(key["f is 0 up to"]) == 0 < f(key["f is 0 up to"] + 1)
        before = drawn.order[1 : drawn.order.index(key["crossing leaf"])]
        assert key["ℓ"] == star.weights[list(before)].sum()
        assert f(key["ℓ"]) == 0 < f(key["ℓ"] + star.weights[key["crossing leaf"]])


def test_the_verdict_is_the_verifiers_and_goes_both_ways():
    drawn = some("reduction")
    accepted = [bool(wk.partition_to_star(one.numbers).verify(one.order)) for one in drawn]
    assert [one.key["verdict"] == "accept" for one in drawn] == accepted
    assert 3 < sum(accepted) < 20


def test_exchanges_in_any_order_give_the_answer():
    for drawn in some("exchange"):
        line = drawn.instance
        premature = wk.premature_cities(line, drawn.order)
        assert set(drawn.steps[0].right) == set(premature)
        for cities in permutations(premature):
            made = exchanges_of(line, drawn.order, drawn.f, cities)
            assert tuple(made[-1].after.order) == drawn.answer
            answers = [city for one in made for city in (one.city, one.anchor)]
            steps = drawn.steps_after(answers)
            assert all(given in step.right for given, step in zip(answers, steps, strict=False))
            assert steps[-1].answer == oracle.cost(line, drawn.answer, drawn.f)
        assert not wk.premature_cities(line, drawn.answer)


def test_path():
    for drawn in some("path"):
        line, f = drawn.instance, drawn.f
        costs = {tour: oracle.cost(line, tour, f) for tour in oracle.tours(line.n, 0)}
        assert drawn.answer == min(costs.values()) < wk.solve_sweep(line, f).cost
        traced = (0, *(drawn.key[f"stop {k}"] for k in (1, 2, 3)))
        assert [cost for tour, cost in costs.items() if tour[:4] == traced] == [drawn.answer]


def test_each_entry_is_the_cheapest_way_to_finish_by_ends():
    def finishes(drawn, here, waiting):
        rate = 1 + sum(drawn.weights[1:]) - sum(drawn.weights[city] for city in waiting)
        for there in {waiting[0], waiting[-1]} if waiting else {0}:
            leg = rate * abs(drawn.positions[here] - drawn.positions[there])
            rest = [city for city in waiting if city != there]
            yield from (leg + cost for cost in (finishes(drawn, there, rest) if there else [0]))

    for drawn in some("path", 10):
        left, right, _ = (table.filled for table in drawn.tables)
        for i in range(1, 5):
            for j in range(i, 5):
                assert int(left[i - 1][j]) == min(finishes(drawn, i, range(i + 1, j + 1)))
                assert int(right[i - 1][j]) == min(finishes(drawn, j, range(i, j)))


def test_star():
    for drawn in some("star"):
        star = drawn.instance
        sets = [J for size in range(star.n) for J in combinations(range(1, star.n), size)]
        buckets = wk.star_buckets(star)
        for i, bucket in enumerate(buckets, 1):
            fitting = [J for J in sets if 2 * star.radii[list(J)].sum() <= 2**i]
            *_, second, best = sorted(fitting, key=lambda J: star.weights[list(J)].sum())
            assert star.weights[list(second)].sum() < star.weights[list(best)].sum()
            assert drawn.key[f"set {i}"] == best
            assert drawn.key[f"bucket {i}"] == tuple(sorted(bucket.new))
        assert drawn.answer == (0, *(leaf for one in buckets[::-1] for leaf in sorted(one.new)))
        tours = drawn.steps[-1].right
        assert tuple(wk.solve_star(star, drawn.f).order) in tours
        w, r = star.weights, star.radii
        for worth in (w, -r, w / np.maximum(r, 1)):
            assert not any((np.diff(worth[list(tour[1:])]) >= 0).all() for tour in tours)


def test_start():
    for drawn in some("start"):
        plane = drawn.instance
        cycle = list(range(plane.n))
        never_overdrawn = []
        for start in cycle:
            legs = wk.tour_legs(plane, cycle[start:] + cycle[:start])
            travelled = legs.travelled[:-1] * plane.weights.sum()
            if (legs.loads * legs.travelled[-1] <= travelled).all():
                never_overdrawn.append(start)
        assert never_overdrawn == [drawn.answer] == wk.select_start(plane, cycle)[:1]
        assert plane.weights[drawn.answer] < plane.weights.max()
        assert drawn.key[f"balance {plane.n}"] == 0
