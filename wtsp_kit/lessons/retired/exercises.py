"""Exercises that only released lessons set."""

from typing import Any

from ...algorithms.exact import solve_exact
from ...algorithms.path import solve_path
from ...algorithms.path_forward import ForwardTable, first_legs
from ...algorithms.path_table import LEFT, RIGHT, PathTable
from ...algorithms.star import bucket_order, smith_tour, star_buckets
from ...algorithms.start import balance
from ...algorithms.sweep import sides, solve_sweep
from ...checker.answers import same
from ...checker.cases import COSTS, Case
from ...checker.exercise import Question, Task, number_question, tour_fault
from ...model.costs import Affine
from ...model.examples import example
from ...model.instances import PathInstance, PlaneInstance, StarInstance
from ...model.tours import cheapest, costed, tour_cost
from ..l02_hardness.exercises import balanced
from ..l06_start.exercises import cycle_arguments, cycle_from, eps_of
from ..l09_workbench.exercises import reversals


def _table_arguments(case: Case) -> dict[str, Any]:
    cities = [city for city in case.instance.left_to_right() if city != case.start]
    x = [case.places[city] for city in cities]
    w = [case.weights[city] for city in cities]
    return {"x": x, "w": w, "home": case.places[case.start], "f": case.f}


def _forward_cell() -> float:
    lane = example("lane")
    f = Affine(1, 1)
    return float(ForwardTable(lane, f, first_legs(lane, f, 2)).h[1, 2, LEFT])


def _groups(case: Case) -> list[list[int]]:
    """Runs of up to three neighbours on one side of the start, each far to near, in any order."""
    left, _, right = sides(case.instance, case.instance.left_to_right(), case.start)
    size = 2 + case.weights[0] % 2
    runs = [side[k : k + size] for side in (left, right) for k in range(0, len(side), size)]
    return sorted(runs, key=lambda run: case.order.index(run[0]))


def _expanded(case: Case) -> list[int]:
    return [case.start, *(city for group in _groups(case) for city in group)]


def _dip_fault(case: Case, start: Any) -> str:
    lowest = balance(case.instance, cycle_from(case, start), eps_of(case)).prefix.min()
    return f"from city {start} the sums dip to {lowest:.3g}" if lowest < -1e-9 else ""


def _half_arguments(case: Case) -> dict[str, Any]:
    reduction, half = balanced(case)
    return {"numbers": list(reduction.numbers), "half": half}


def _tour_for_half(case: Case) -> list[int]:
    reduction, half = balanced(case)
    return reduction.tour_for(half)


def _half_fault(case: Case, order: Any) -> str:
    reduction, _ = balanced(case)
    verdict = reduction.verify(order)
    return "" if verdict else verdict.reason


def _items(case: Case) -> dict[str, Any]:
    """Items that add up to the case's weights, among others that are left behind.

    A last city of weight 0 holds nothing at all, so the items do not tell n.
    """
    cities: list[int] = []
    weights: list[int] = []
    picked = []
    for city in case.order:
        total = case.weights[city]
        if not total and city == case.instance.n - 1:
            continue
        for weight, is_picked in ((total // 2, True), (7, False), (total - total // 2, True)):
            if not weight:
                continue
            if is_picked:
                picked.append(len(cities))
            cities.append(city)
            weights.append(weight)
    return {"n": case.instance.n, "item_cities": cities, "item_weights": weights, "picked": picked}


def _expansion_fault(case: Case, order: Any) -> str:
    if fault := tour_fault(case, order):
        return fault
    return "" if same(order, _expanded(case)) else "the orders differ"


def _sweep_fault(case: Case, order: Any) -> str:
    cost = solve_sweep(case.instance, case.f, case.start).cost
    if fault := tour_fault(case, order, cost):
        return fault
    if not same(tour_cost(case.instance, order, case.f), cost):
        return "your tour is cheaper, but no sweep"
    return ""


def _bucket_fault(case: Case, order: Any) -> str:
    if fault := tour_fault(case, order):
        return fault
    first_round = {
        leaf: i for i, bucket in enumerate(star_buckets(case.instance)) for leaf in bucket.new
    }
    rounds = [first_round[leaf] for leaf in list(order)[1:]]
    if rounds != sorted(rounds, reverse=True):
        return "a leaf bought early comes before one bought later"
    return ""


def _best_reversal(case: Case) -> list[int]:
    return cheapest(costed(case.instance, order, case.f) for order in reversals(case.order)).order


def _reversal_fault(case: Case, order: Any) -> str:
    least = tour_cost(case.instance, _best_reversal(case), case.f)
    if fault := tour_fault(case, order, least):
        return fault
    return "" if list(order) in reversals(case.order) else "one reversal does not give that tour"


EXERCISES: dict[str, Question | Task] = {
    "count_tours": number_question(
        lambda: 2 ** (10 - 1), "How many real choices are there? Is the last one a choice?"
    ),
    "line_optimum": Task(
        PathInstance,
        arguments=_table_arguments,
        solve=lambda c: solve_path(c.instance, c.f, c.start).cost,
        most_cities=7,
    ),
    "every_start": Task(
        PathInstance,
        arguments=lambda c: {
            "x": c.left_to_right().places,
            "w": c.left_to_right().weights,
            "f": c.f,
        },
        solve=lambda c: solve_path(c.left_to_right().instance, c.f, None).cost_by_start,  # type: ignore[attr-defined]
        pictured=lambda c: c.left_to_right().instance,
        most_cities=7,
    ),
    "expand": Task(
        PathInstance,
        arguments=lambda c: {
            "x": c.places,
            "start": c.start,
            "groups": [sorted(group) for group in _groups(c)],
        },
        solve=_expanded,
        fault=_expansion_fault,
        returns_tour=True,
    ),
    "best_reversal": Task(
        PlaneInstance,
        arguments=Case.with_tour,
        solve=_best_reversal,
        fault=_reversal_fault,
        returns_tour=True,
    ),
    "tour_cost": Task(
        PlaneInstance, arguments=Case.with_tour, solve=lambda c: tour_cost(c.instance, c.order, c.f)
    ),
    "tour_for_half": Task(
        StarInstance,
        arguments=_half_arguments,
        solve=_tour_for_half,
        fault=_half_fault,
        returns_tour=True,
        pictured=lambda c: balanced(c)[0].instance,
    ),
    "bucket_tour": Task(
        StarInstance,
        arguments=lambda c: {"sets": [set(bucket.chosen) for bucket in star_buckets(c.instance)]},
        solve=lambda c: bucket_order(c.instance, star_buckets(c.instance)),
        fault=_bucket_fault,
        returns_tour=True,
    ),
    "affine_tour": Task(
        StarInstance,
        arguments=lambda c: {"r": c.places, "w": c.weights},
        solve=lambda c: smith_tour(c.instance, c.f).order,
        fault=lambda c, order: tour_fault(c, order, solve_exact(c.instance, c.f).cost),
        returns_tour=True,
        applies=lambda c: c.f == COSTS[0],
    ),
    "good_start": Task(
        PlaneInstance,
        arguments=lambda c: cycle_arguments(c) | {"eps": eps_of(c)},
        solve=lambda c: balance(c.instance, cycle_from(c, 0), eps_of(c)).lowest,
        fault=_dip_fault,
        applies=lambda c: any(c.weights),
    ),
    "cell_by_hand": number_question(
        lambda: PathTable(example("lane"), Affine(1, 1)).g[0, 1, RIGHT],
        "City 3 is outside the interval, so it is on board; city 2 joins it before you leave.",
    ),
    "forward_by_hand": number_question(
        _forward_cell, "Add to each table's entry its own first leg from city 2, then compare."
    ),
    "city_weights": Task(PathInstance, arguments=_items, solve=lambda c: c.weights),
    "best_sweep": Task(
        PathInstance,
        arguments=lambda c: {"x": c.places, "w": c.weights, "start": c.start, "f": c.f},
        solve=lambda c: solve_sweep(c.instance, c.f, c.start).order,
        fault=_sweep_fault,
        returns_tour=True,
    ),
}
