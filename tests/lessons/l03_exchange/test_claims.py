"""What lesson 03 claims in words, against enumeration."""

from itertools import permutations

from hypothesis import given
from hypothesis import strategies as st

import wtsp_kit as wk
from tests.support import oracle
from wtsp_kit.algorithms.exchange import exchanges_of
from wtsp_kit.exercises import check

F, LANE, STREET = wk.Affine(1, 1), wk.example("lane"), wk.example("street")
lines = oracle.instances(["line"])


@given(oracle.with_order(oracle.instances(["line"], most=9)), st.randoms())
def test_v_lands_on_its_last_passing_before_the_leg_home_in_any_order(case, random):
    line, order = case
    rank, cities = line.left_to_right().index, wk.premature_cities(line, order)
    random.shuffle(cities)
    steps = exchanges_of(line, order, F, cities)
    for step in steps:
        (v, a, b), old = step.roles.values(), step.before.order
        assert old.index(v) < old.index(a) == old.index(b) - 1
        assert (rank(a) < rank(v)) != (rank(b) < rank(v))
        assert len({rank(city) < rank(v) for city in old[old.index(b) :]}) == 1
    assert [s.after for s in steps[-1:]] == [
        s.after for s in wk.exchange_steps(line, order, F)[-1:]
    ]


def test_waiting_for_the_leg_home_makes_another_city_premature():
    assert wk.premature_cities(STREET, [0, 3, 6, 5, 4, 2, 1]) == [3]
    assert wk.premature_cities(STREET, [0, 6, 5, 4, 2, 1, 3]) == [2]

    def one_pass_that_waits_for_the_leg_home(x, order):
        for v in wk.premature_cities(wk.PathInstance(x, [1] * len(x)), order):
            rest = [city for city in order if city != v]
            a = [city for city in rest if (x[city] > x[v]) == (x[order[0]] < x[v])][-1]
            order = [*rest[: rest.index(a) + 1], v, *rest[rest.index(a) + 1 :]]
        return order

    assert "is premature" in check("tidy_tour", one_pass_that_waits_for_the_leg_home).headline


def test_the_exchange_by_hand_refuses_every_other_passing():
    assert check("exchange_by_hand", [0, 2, 1, 6, 3, 4, 5])
    for order in ([0, 2, 1, 4, 6, 3, 5], [0, 2, 1, 6, 4, 3, 5], [0, 2, 1, 6, 3, 5, 4], [0, 2]):
        assert check("exchange_by_hand", order).status == "failed"


def test_the_answers_to_the_predictions_about_the_street():
    costs = {order: oracle.cost(STREET, order, F) for order in oracle.tours(7, 0)}
    kept = [order for order in costs if not wk.premature_cities(STREET, order)]
    worst = max(kept, key=costs.get)
    assert (worst, costs[worst]) == (tuple(range(7)), 694)
    assert sum(cost < 694 for order, cost in costs.items() if order not in kept) == 120

    weightless = STREET.replace(weights=[0, 2, 7, 0, 9, 6, 1])
    early, late = [0, 5, 3, 4, 2, 6, 1], [0, 5, 4, 2, 6, 3, 1]
    assert oracle.cost(weightless, early, F) - oracle.cost(weightless, late, F) == 12 * 7
    assert costs[tuple(early)] > 694


@given(st.lists(st.integers(0, 20), min_size=8, max_size=8, unique=True))
def test_taxis_do_best_to_serve_the_customers_in_order(places):
    def total(customers):
        return sum(abs(u - p) for u, p in zip(sorted(places[:4]), customers, strict=True))

    assert total(sorted(places[4:])) == min(map(total, permutations(places[4:])))


def test_with_batteries_every_tour_without_a_premature_city_is_far_from_optimal():
    road = wk.PathInstance([0, -3, 1, 4], [0, 1, 3, 1])
    costs = {
        order: oracle.cost(road, order, lambda w: max(10 - 3 * w, 1))
        for order in oracle.tours(4, 0)
    }
    assert min(costs.values()) == 23
    assert min(costs[order] for order in costs if not wk.premature_cities(road, order)) == 65
