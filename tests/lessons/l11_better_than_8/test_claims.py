"""What lesson 11 proves beyond the solvers' own tests, checked against enumeration."""

from functools import cache
from itertools import permutations

import numpy as np
import pytest

import wtsp_kit as wk
from tests.algorithms.test_star_paths import awkward_star, layers, widths
from tests.support import oracle
from tests.support.cell_functions import functions_in
from tests.support.notebooks import ROOT
from wtsp_kit.algorithms.star import final_stretch

LESSON = ROOT / "notebooks" / "11_better_than_8.ipynb"
can_reach_the_rim = functions_in(LESSON)["can_reach_the_rim"]


@pytest.mark.parametrize(
    ("name", "arguments", "cause"),
    [
        ("bought_paths", ([[0, 1], [1, 0]], [0, 1], 1), "must grow"),
        ("bought_paths", ([[0, 0], [0, 0]], [0, 1], 2), "at the start"),
        ("star_by_paths", (wk.StarInstance([0, 0, 1], [0, 1, 1]), wk.Affine()), "above 0"),
        ("can_reach_the_rim", ([0, 2, 1], 5), "must rise"),
        ("bad_star", (12,), "power of two"),
    ],
)
def test_the_lessons_own_code_refuses_what_it_does_not_assume(name, arguments, cause):
    with pytest.raises(AssertionError, match=cause):
        functions_in(LESSON)[name](*arguments)


@pytest.mark.parametrize("rho", [1.2, 1.5, 2, 3])
def test_the_records_bound_every_tours_worst_ratio_from_below(rho):
    radii = [0, *(rho**k for k in range(6))]
    star = wk.StarInstance(radii, [0, 1, 2, 4, 8, 16, 32])
    loads, least = layers(star)
    best = (widths(star, oracle.tours(7, 0), loads) / least).max(axis=1).min()
    assert can_reach_the_rim(radii, best + 1e-9) and not can_reach_the_rim(radii, 0.7 * best)


def test_enough_leaves_push_that_bound_towards_5_83_and_never_past_it():
    radii = [0, *(1.02**k for k in range(1200))]
    assert not can_reach_the_rim(radii, 5.6) and can_reach_the_rim(radii, 3 + 8**0.5)


def test_the_scheduling_cost_is_within_2_of_a_stars():
    for seed in range(40):
        star, f = awkward_star(seed), wk.Power(2, 1, seed % 3)
        order = [0, *np.random.default_rng(seed).permutation(range(1, star.n))]
        loads = np.cumsum(star.weights[order[1:]])
        jobs = sum(r * f(load) for r, load in zip(star.radii[order[1:]], loads, strict=True))
        assert jobs * (1 - 1e-9) <= wk.tour_cost(star, order, f) <= 2 * jobs * (1 + 1e-9)


def test_the_claim_behind_7_holds_against_every_tour():
    for seed in range(40):
        star = awkward_star(seed, most=6, least_radius=0.01)
        buckets, total = wk.star_buckets(star), star.weights[1:].sum()
        ours = wk.solve_star(star, wk.Affine()).order
        for level in np.unique(np.cumsum(star.weights[ours[1:]])):
            if level:
                budget = next(
                    b.budget for b in buckets if star.weights[b.chosen].sum() > total - level
                )
                tours = ([0, *rest] for rest in permutations(range(1, star.n)))
                least = min(2 * star.radii[final_stretch(star, r, level)].sum() for r in tours)
                assert widths(star, [ours], level).item() < 1.5 * budget + least / 2


def tree_optimum(parents, d, w, f):
    @cache
    def rest(at, waiting):
        rate = f(sum(w[1:]) - sum(w[v] for v in waiting))
        ends = waiting - {parents[v] for v in waiting}
        return min(
            (rate * d[at, v] + rest(v, waiting - {v}) for v in ends), default=rate * d[at, 0]
        )

    return rest(0, frozenset(range(1, len(w))))


def test_on_a_tree_the_waiting_cities_may_stay_connected():
    for seed in range(60):
        rng = np.random.default_rng(seed)
        parents, d = [0, *(rng.integers(v) for v in range(1, 7))], np.zeros((7, 7))
        for v in range(1, 7):
            d[v, :v] = d[:v, v] = d[parents[v], :v] + rng.integers(1, 9)
        w, f = rng.integers(0, 6, 7), [wk.Power(3, base=1), wk.Step([7], [0, 1])][seed % 2]
        assert tree_optimum(parents, d, w, f) == wk.solve_exact(wk.MatrixInstance(d, w), f).cost


@pytest.mark.parametrize(
    ("numbers", "splits"),
    [
        ([4, 4, 5, 4, 4, 5], True),
        ([4, 4, 4, 4, 4, 6], False),
        ([6, 6, 8, 6, 7, 7, 6, 6, 8], True),
        ([6, 6, 6, 6, 6, 7, 7, 7, 9], False),
    ],
)
def test_the_star_of_3_partition_meets_its_bound_only_if_the_numbers_split(numbers, splits):
    q = len(numbers) // 3
    share, star = sum(numbers) // q, wk.StarInstance([0, *numbers], [0, *numbers])
    best = wk.solve_exact(star, lambda x: sum(max(0, x - j * share) for j in range(1, q))).cost
    bound = share**2 * sum(j**2 for j in range(q))
    assert best == bound if splits else best > bound
