"""Lesson 04's checkers agree with enumeration, and refuse the plausible wrong methods."""

from itertools import accumulate, pairwise, permutations, product

import pytest

import wtsp_kit as wk
from tests.support.methods import is_too_slow_for_the_last_case, passes_cases
from wtsp_kit.exercises import check


def cost(stops, d, w, f):
    total = load = 0
    for u, v in pairwise(stops):
        total, load = total + f(load) * d(u, v), load + w[v]
    return total


def no_return(orders):
    def solve(x, w, f):
        return min(cost([0, *rest], lambda u, v: abs(x[u] - x[v]), w, f) for rest in orders(x))

    return solve


def ring_road(orders):
    def solve(x, w, length, f):
        def d(u, v):
            return min(abs(x[u] - x[v]), length - abs(x[u] - x[v]))

        return min(cost([0, *rest, 0], d, w, f) for rest in orders(x))

    return solve


def every_order(x):
    return permutations(range(1, len(x)))


def intervals(parts):
    return lambda x: (o for o in every_order(x) if all(max(p) - min(p) < len(p) for p in parts(o)))


def two_sweeps(x):
    """Cut anywhere, and sweep each part in either direction."""
    for cut in range(1, len(x)):
        left, right = [*range(1, cut)], [*range(cut, len(x))]
        for a in (left, left[::-1]):
            for b in (right, right[::-1]):
                yield from (a + b, b + a)


def round_trip_less_its_last_leg(x, w, f):
    tour = wk.solve_path(wk.PathInstance(x, w), f)
    return tour.cost - f(sum(w[1:])) * abs(x[tour.order[-1]] - x[0])


on_board = intervals(lambda order: (order[: k + 1] for k in range(len(order))))
waiting = intervals(lambda order: (order[k:] for k in range(len(order))))


def cheese(orders):
    def solve(values):
        return max(sum(k * values[i] for k, i in enumerate(o, 1)) for o in orders(values))

    return solve


def from_the_ends(values):
    for sides in product((0, -1), repeat=len(values) - 1):
        row = list(range(len(values)))
        yield [row.pop(side) for side in (*sides, 0)]


def cheaper_end_first(values):
    row = list(range(len(values)))
    yield [row.pop(0 if values[row[0]] <= values[row[-1]] else -1) for _ in values]


def latency(orders):
    def solve(x):
        def waits(rest):
            return sum(accumulate(abs(x[u] - x[v]) for u, v in pairwise([0, *rest])))

        return min(map(waits, orders(x)))

    return solve


def nearest_first(x):
    order = [0]
    while waiting := set(range(len(x))) - set(order):
        order.append(min(waiting, key=lambda v: abs(x[v] - x[order[-1]])))
    yield order[1:]


WRONG = {
    "the nearest customer first": ("least_latency", latency(nearest_first)),
    "customers from the ends": ("least_latency", latency(waiting)),
    "the cheaper end first": ("cheese_cellar", cheese(cheaper_end_first)),
    "any cheese": ("cheese_cellar", cheese(lambda values: permutations(range(len(values))))),
    "the round trip less its last leg": ("no_return", round_trip_less_its_last_leg),
    "two sweeps of the line": ("no_return", no_return(two_sweeps)),
    "an interval on board": ("no_return", no_return(on_board)),
    "two sweeps of the ring": ("ring_road", ring_road(two_sweeps)),
    "an interval waiting": ("ring_road", ring_road(waiting)),
}
ENUMERATION = {
    "least_latency": latency(every_order),
    "cheese_cellar": cheese(from_the_ends),
    "no_return": no_return(every_order),
    "ring_road": ring_road(every_order),
}


def passes_small_cases(name, method):
    return passes_cases(name, method, most_cities=7)


@pytest.mark.parametrize("method", WRONG)
def test_a_plausible_wrong_method_gets_a_small_case_wrong(method):
    assert not passes_small_cases(*WRONG[method])


@pytest.mark.parametrize("name", ENUMERATION)
def test_enumeration_is_right_but_one_case_is_too_large_for_it(name, monkeypatch):
    assert passes_small_cases(name, ENUMERATION[name])
    assert is_too_slow_for_the_last_case(name, ENUMERATION[name], monkeypatch)


def test_on_a_ring_it_is_what_is_on_board_that_forms_an_interval():
    assert passes_small_cases("ring_road", ring_road(on_board))


def test_the_cell_by_hand_is_not_its_mirror_image_and_carries_no_start():
    assert check("table_by_hand", 87)
    assert not any(check("table_by_hand", wrong) for wrong in (135, 16 * 4 + 51, 10 * 4 + 39))


def test_a_wrong_way_to_sell_cheese_gets_no_picture_of_a_tour():
    report = check("cheese_cellar", lambda values: sum(values))
    assert report.status == "failed" and report.picture is None
