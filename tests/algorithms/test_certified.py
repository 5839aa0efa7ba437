"""Local search finds most small optima, which would hide a false bound. So most tests go without."""

import math
import os
import signal
import subprocess
import sys
import time
from itertools import combinations, permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wtsp_kit as wk
from tests.support import oracle
from wtsp_kit.algorithms.certified import search as search_module
from wtsp_kit.algorithms.certified import solver
from wtsp_kit.algorithms.certified import walks as walks_module
from wtsp_kit.algorithms.certified.prices import Prices
from wtsp_kit.algorithms.certified.search import search
from wtsp_kit.algorithms.certified.walks import Walks, least_loads
from wtsp_kit.model.progress import reporting_to
from wtsp_kit.model.tours import costed, tour_legs

small_maps = oracle.instances(most=7).filter(lambda instance: instance.n > 3)


def unaided(instance, f, *arguments, stages=solver.STAGES):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(solver, "improve_tour", lambda i, f, order, *_, **__: costed(i, order, f))
        patch.setattr(solver, "STAGES", stages)
        return wk.solve_certified(instance, f, *arguments, effort=len(stages))


def one_stage(neighbours, rounds, endings):
    return [solver.Stage(kicks=0, ticks=2, neighbours=neighbours, rounds=rounds, endings=endings)]


def relaxed(instance, f, ticks=2, neighbours=2):
    """The walks from the last city, and prices of 0."""
    d, weights = instance.matrix(), np.append(instance.weights[:-1], 0)
    return Walks(d, weights, f, ticks, neighbours), Prices(d, np.zeros(instance.n), 0)


def searched(walks, prices, ceiling=math.inf, width=10**6):
    return search(walks, prices, ceiling, width, lambda: None)


def clustered(n, clusters, seed):
    rng = np.random.default_rng(seed)
    points = rng.uniform(0, 100, (clusters, 2))[np.arange(n) % clusters] + rng.normal(0, 2, (n, 2))
    return wk.PlaneInstance(points, rng.integers(0, 10, n))


@given(oracle.instances(), oracle.monotone_costs, st.data())
def test_small_maps_are_proved_at_the_optimum(instance, f, data):
    start = data.draw(st.integers(0, instance.n - 1))
    tour, optimum = wk.solve_certified(instance, f, start), oracle.optimum(instance, f, start)
    oracle.assert_valid(tour, instance, f, start)
    assert tour.cost == pytest.approx(optimum) and tour.proved and tour.gap == 0


@given(small_maps, oracle.monotone_costs)
def test_the_search_finds_and_proves_the_optimum_by_itself(instance, f):
    tour, optimum = unaided(instance, f), oracle.optimum(instance, f, 0)
    oracle.assert_valid(tour, instance, f, 0)
    assert tour.lower_bound <= optimum == pytest.approx(tour.cost) and tour.proved


@given(small_maps, oracle.monotone_costs, st.integers(1, 4), st.integers(0, 4), st.integers(0, 99))
def test_any_prices_ticks_memory_and_width_give_a_bound(instance, f, ticks, neighbours, seed):
    rng, optimum = np.random.default_rng(seed), oracle.optimum(instance, f, instance.n - 1)
    walks, prices = relaxed(instance, f, ticks, neighbours)
    prices.values = rng.normal(0, 10.0 ** rng.integers(-1, 3), len(prices.values))
    gains, owed = prices.terms(prices.values)
    ceiling = optimum * 1.001 + 1e-6  # spares the optimal tour
    least, _ = walks.narrow(gains, ceiling - owed, 0.5)
    assert least + owed <= optimum * (1 + 1e-12)
    assert searched(walks, prices, width=rng.integers(1, 4)).bound <= optimum * (1 + 1e-12)
    # A search that counted a city's price twice, or never, would miss this.
    assert searched(walks, prices, ceiling).bound == pytest.approx(optimum)


@pytest.mark.parametrize("seed", range(12))
def test_narrow_searches_and_short_memories_stay_below_held_karp(seed, monkeypatch):
    monkeypatch.setattr(walks_module, "_MOST_WALKS_A_STATE", 1 + seed % 4)
    monkeypatch.setattr(search_module, "_BLOCK", 7)
    instance = clustered(13, 3, seed) if seed % 2 else wk.random_instance("plane", 13, seed)
    f = [wk.Affine(1, 0.1), wk.Power(2), wk.Step([25], [0, 1])][seed % 3]
    optimum = wk.solve_exact(instance, f).cost
    narrow = one_stage(neighbours=5, rounds=2, endings=13 * 4)
    wide = one_stage(neighbours=5, rounds=2, endings=10**7)
    assert 0 < unaided(instance, f, stages=narrow).lower_bound <= optimum
    assert unaided(instance, f, stages=wide).cost == pytest.approx(optimum)


def test_more_cities_than_a_word_has_bits_agree_with_the_path_dp():
    line, f = wk.random_instance("line", 66), wk.Power(2)
    tour = unaided(line, f, stages=one_stage(neighbours=3, rounds=3, endings=10_000))
    optimum = wk.solve_path(line, f).cost
    assert 0.5 * optimum < tour.lower_bound <= optimum
    circle = np.exp(2j * np.pi * np.arange(70) / 70)
    ring = wk.PlaneInstance(np.c_[circle.real, circle.imag], np.ones(70))
    tour = unaided(ring, wk.Constant(), 0, [0, 2, 1, *range(3, 70)], stages=solver.STAGES[:1])
    assert tour.proved and tour.cost == pytest.approx(140 * math.sin(math.pi / 70))


@given(st.lists(st.tuples(oracle.amounts, st.integers(1, 4)), min_size=1, max_size=6))
def test_the_load_of_a_tick_count_is_the_least_that_a_tour_can_carry(cities):
    weights, ticks = map(np.array, zip(*cities, strict=True))
    expected = np.full(ticks.sum() + 1, np.inf)
    for size in range(len(cities) + 1):
        for chosen in map(list, combinations(range(len(cities)), size)):
            t = ticks[chosen].sum()
            expected[t] = min(expected[t], math.fsum(weights[chosen]))
    assert least_loads(weights.astype(float), ticks).tolist() == expected.tolist()


def test_a_load_on_the_edge_of_a_step_is_not_rounded_over_it():
    line = wk.PathInstance([0, 1, 2, 3], [0, 0.1, 0.2, 0.3])
    assert unaided(line, wk.Step([0.6], [0, 1])).lower_bound == 0
    walks, prices = relaxed(line.replace(weights=[0.1, 0.2, 0.3, 0]), wk.Step([0.6]))
    assert walks.cheapest(walks.network(walks.windows), np.zeros((4, 4))).cost == 0
    assert searched(walks, prices).bound == 0


@pytest.mark.parametrize("seed", range(30))
def test_weights_in_tenths_get_the_true_optimum_when_steps_lie_on_reachable_loads(seed):
    rng = np.random.default_rng(seed)
    weights = rng.integers(1, 10, 7) / 10
    instance = wk.PlaneInstance(rng.uniform(0, 10, (7, 2)), weights)
    # Steps at the loads of an optimal tour, or one float below: the last bit decides its cost.
    order = wk.solve_exact(instance, wk.Affine(1, 1)).order
    edges = tour_legs(instance, order).loads[1:]
    f = wk.Step(np.nextafter(edges, 0) if seed % 2 else edges, 2.0 ** np.arange(7))
    optimum = min(wk.tour_cost(instance, [0, *rest], f) for rest in permutations(range(1, 7)))
    tour = unaided(instance, f)
    assert tour.proved and tour.lower_bound <= optimum == pytest.approx(tour.cost)


def test_the_search_weighs_a_set_of_two_words_to_the_same_bit_as_a_tour_does():
    rng = np.random.default_rng(0)
    weights = np.append(rng.integers(1, 100, 69) / 10, 0)
    line = wk.PathInstance(np.arange(70), weights)
    walks, _ = relaxed(line, lambda load: load)
    for _ in range(20):
        collected = rng.permutation(69)
        sets = np.cumsum(search_module._singletons(70)[collected], axis=0)
        loads = tour_legs(line, [69, *collected]).loads[1:]
        assert search_module._true_rates(walks, sets).tolist() == loads.tolist()


def test_a_step_that_dips_at_one_reachable_load_of_thousands_is_refused():
    weights = np.array([0, 1, 2, *2 ** np.arange(3, 15)])
    assert len(weights) == 15 and sum(w for w in weights if w & 25755) == 25755
    instance = wk.random_instance("plane", 15).replace(weights=weights)
    with pytest.raises(ValueError, match="monotone"):
        wk.solve_certified(instance, wk.Step([25754.5, 25755], [1, 0, 1]))


def test_an_infinite_first_tour_gives_way_to_one_that_ends_with_a_leg_of_length_zero():
    line, f = wk.PathInstance([0, 0, 1, 2], [0, 5, 1, 1]), wk.Step([2], [1, math.inf])
    assert wk.tour_cost(line, [0, 1, 2, 3], f) == math.inf
    tour = unaided(line, f)
    assert (tour.cost, tour.order[-1], tour.proved) == (4, 1, True)


def test_a_tour_better_by_less_than_the_tolerance_is_not_ruled_out():
    line, f = wk.PathInstance([0, 1, 1 + 1e-10, 2], [0, 0, 0, 0]), wk.Constant()
    tour = unaided(line, f, 0, [0, 2, 1, 3])
    assert tour.proved and tour.lower_bound <= 4 < tour.cost


def test_a_negative_price_on_a_cluster_does_not_overcharge_a_tour_that_enters_it_twice():
    line, f = wk.PathInstance([10, 10.1, 20, 0], [0, 100, 0, 0]), wk.Affine(1, 1)
    walks, prices = relaxed(line.replace(weights=[0, 100, 0, 0]), f)
    prices.groups = np.vstack([np.eye(4, dtype=bool), [True, True, False, False]])
    prices.values = np.array([0, 0, 0, 0, -1e6])
    optimum = wk.solve_exact(line, f, 3).cost
    gains, owed = prices.terms(prices.values)
    assert gains[3, 0] + gains[2, 1] >= owed  # the tour 3, 0, 2, 1 earns no less than it owes
    assert searched(walks, prices, width=1).bound <= optimum


def test_huge_prices_do_not_round_the_bound_upward():
    instance, f = wk.random_instance("plane", 6), wk.Affine(1, 1)
    walks, prices = relaxed(instance, f, ticks=30, neighbours=5)
    optimum = wk.solve_exact(instance, f, 5).cost
    for seed in range(20):
        prices.values = np.random.default_rng(seed).uniform(0, 1e18, len(prices.values))
        prices.values[6:] = 0
        gains, owed = prices.terms(prices.values)
        assert walks.narrow(gains, math.inf, 0.5)[0] + owed <= optimum


def test_prices_on_clusters_make_walks_travel_between_them(monkeypatch):
    instance, f = clustered(24, 3, 0), wk.Affine(1, 0.02)
    stages = one_stage(neighbours=3, rounds=4, endings=24)
    order = wk.improve_tour(instance, f, range(24), kicks=100).order
    priced = unaided(instance, f, 0, order, stages=stages)
    monkeypatch.setattr("wtsp_kit.algorithms.certified.prices._APART", math.inf)
    assert priced.gap < unaided(instance, f, 0, order, stages=stages).gap * 0.9


def test_an_unproved_tour_tells_its_gap_and_more_effort_never_widens_it():
    instance, f = clustered(26, 3, 1), wk.Affine(1, 0.02)
    quick, again, longer = (wk.solve_certified(instance, f, effort=k) for k in (1, 1, 2))
    assert quick == again and not quick.proved
    assert quick.gap == quick.cost / quick.lower_bound - 1 > longer.gap


def test_a_published_optimum_is_proved(benchmarks):
    name = "eil51_n250_uncorr_09"
    problem = wk.read_ttp(benchmarks / "instances" / f"{name}.ttp")
    order, picked = wk.read_solution(benchmarks / "s5" / f"{name}.plane.txt")
    (row,) = (
        row for row in oracle.rows(benchmarks / "plane-optima.csv") if row["instance"] == name
    )
    tour = wk.solve_certified(*problem.fix_packing(picked), order=order)
    assert tour.proved and tour.cost == pytest.approx(float(row["optimal_travel_time"]), rel=1e-12)
    eil51 = wk.solve_certified(problem.map.replace(rounding="nearest"), wk.Constant())
    assert (eil51.cost, eil51.proved) == (426, True)  # TSPLIB's value


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"instance": wk.random_instance("plane", 100_000)}, "at most 200 cities"),
        ({"f": lambda w: 1 / (1 + w)}, "monotone"),
        ({"order": [1, 0, 2, 3]}, "begins at city 1"),
        ({"order": [0, 1, 2]}, "leaves out city 3"),
        ({"start": None}, "start is None"),
        ({"effort": 0.5}, "effort is 0.5"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(ValueError, match=message):
        wk.solve_certified(**{"instance": wk.example("lane"), "f": wk.Constant(), **changes})


def test_progress_rises_and_a_listener_can_stop_the_run():
    shares = []

    def listener(share):
        shares.append(share)
        if share > 0.01:
            raise TimeoutError

    with reporting_to(listener), pytest.raises(TimeoutError):
        wk.solve_certified(clustered(40, 4, 0), wk.Affine(1, 1))
    assert shares == sorted(shares) and len(set(shares)) > 10


@pytest.mark.skipif(os.name == "nt", reason="sends SIGINT")
def test_ctrl_c_raises_keyboard_interrupt():
    code = (
        "import signal, wtsp_kit as wk\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "wk.solve_certified(wk.random_instance('plane', 9), wk.Affine(1, 1))\n"
        "try:\n"
        "    print(flush=True)\n"
        "    wk.solve_certified(wk.random_instance('plane', 200), wk.Affine(1, 1))\n"
        "except KeyboardInterrupt:\n"
        "    print('stopped')"
    )
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True) as child:
        child.stdout.readline()
        time.sleep(1)
        child.send_signal(signal.SIGINT)
        assert child.communicate(timeout=30)[0] == "stopped\n"


def test_without_numba_the_same_tour_is_proved():
    call = "wk.solve_certified(wk.random_instance('plane', 8), wk.Affine(1, 1))"
    code = "import sys; sys.modules['numba'] = None; import wtsp_kit as wk; "
    code += f"tour = {call}; print(tour.order, tour.proved)"
    printed = subprocess.check_output([sys.executable, "-W", "error", "-c", code], text=True)
    assert printed == f"{eval(call).order} True\n"


def test_a_matrix_that_is_a_little_uneven_gets_no_bound_above_its_optimum():
    d, cycle = (1 + 0.99e-9) * (1 - np.eye(6)), [0, 2, 4, 1, 5, 3]
    d[cycle, np.roll(cycle, -1)] = 1
    assert unaided(wk.MatrixInstance(d, [1] * 6), wk.Constant()).lower_bound <= 6
