import oracle
import pytest

import wtsp_kit as wk
from wtsp_kit.exercises import EXERCISES, check
from wtsp_kit.exercises.cases import seeded_cases
from wtsp_kit.exercises.checker import Task


def carries_the_start(d, w, order, f):
    legs = enumerate(zip(order, order[1:] + order[:1], strict=True))
    return sum(f(sum(w[c] for c in order[: k + 1])) * d[a][b] for k, (a, b) in legs)


def shortest_tour(d, w, start, f):
    return wk.solve_exact(wk.MatrixInstance(d, w), wk.Constant(), start).order


def before_the_extra_leaf(numbers, order):
    return [numbers[city - 1] for city in order[1 : order.index(len(numbers) + 1)]]


def start_counts_as_waiting(x, order):
    later = {city: [x[u] for u in order[k + 1 :] + order[:1]] for k, city in enumerate(order) if k}
    return [city for city, places in later.items() if min(places) < x[city] < max(places)]


TYPICAL_MISTAKES = {
    "lane_by_hand": 98,
    "tour_cost": carries_the_start,
    "best_tour": shortest_tour,
    "star_by_hand": 26,
    "tour_for_half": lambda s, half: [
        0,
        *(k + 1 for k in half),
        *(k + 1 for k in range(len(s) + 1) if k not in half),
    ],
    "read_half": before_the_extra_leaf,
    "lean_threshold": lambda numbers: sum(numbers),
    "count_tours": 1024,
    "premature": start_counts_as_waiting,
    "tidy_tour": lambda x, order: [order[0], *sorted(order[1:], key=x.__getitem__)],
    "cell_by_hand": 17,
    "line_optimum": lambda x, w, home, f: (
        wk.solve_sweep(wk.PathInstance([home, *x], [0, *w]), f).cost
    ),
    "every_start": lambda x, w, f: [wk.solve_path(wk.PathInstance(x, w), f).cost] * len(x),
    "heavy_distance": lambda r, w, order, level: sum(2 * r[v] for v in order if w[v] >= level),
    "affine_tour": lambda r, w: [0, *sorted(range(1, len(r)), key=w.__getitem__)],
    "bucket_tour": lambda sets: [0, *dict.fromkeys(leaf for chosen in sets for leaf in chosen)],
    "bad_star": (wk.example("hub"), wk.Affine()),
    "lowest_by_hand": 3,
    "good_start": lambda lengths, w, eps: w.index(max(w)),
    "fastest_start": lambda lengths, w: w.index(max(w)),
    "objective_by_hand": 50 - 2 * 12,
    "city_weights": lambda n, at, ws, picked: [
        sum(w for c, w in zip(at, ws, strict=True) if c == v) for v in range(n)
    ],
    "best_sweep": lambda x, w, start, f: [
        start,
        *sorted(set(range(len(x))) - {start}, key=x.__getitem__),
    ],
    "count_intervals": 1000 * 1000,
    "representative": lambda x, counts: min(
        range(len(x)), key=lambda c: abs(x[c] - sum(x) / len(x))
    ),
    "expand": lambda x, start, groups: [
        start,
        *(c for g in groups for c in sorted(g, key=x.__getitem__)),
    ],
    "toll_formula": "2 + 0.5 * w",
    "sweep_loses": wk.example("lane"),
    "best_reversal": lambda d, w, order, f: (
        wk.solve_exact(wk.MatrixInstance(d, w), f, order[0]).order
    ),
}
TASKS = {name: task for name, task in EXERCISES.items() if isinstance(task, Task)}


@pytest.mark.parametrize("name", EXERCISES)
def test_a_typical_mistake_fails(name):
    report = check(name, TYPICAL_MISTAKES[name])
    assert report.status == "failed" and "raised" not in report.headline
    if name in TASKS:
        assert "a right answer" in report.details and "<img alt=" in report._repr_html_()


@pytest.mark.parametrize("name", EXERCISES)
@pytest.mark.parametrize("answer", [lambda *_: "<b>$x$", lambda *_: [0.5, None], lambda: 1, 17.5])
def test_nonsense_fails_without_raising(name, answer):
    report = check(name, answer)
    assert report.status == "failed" and "<b>" not in report._repr_html_()


@pytest.mark.parametrize("name", TASKS)
def test_the_right_answer_that_a_report_shows_is_accepted(name):
    task = TASKS[name]
    cases = filter(task.applies, seeded_cases(task.kind, task.most_cities))
    assert not any(task._judge(case, task.solve(case)) for case in cases)


def test_a_failing_case_is_shrunk():
    case = check("tour_cost", carries_the_start).case
    assert (case.instance.n, sum(case.weights), case.distances[0][1]) == (2, 1, 1)


def test_any_optimal_tour_counts():
    def last_of_the_best(d, w, start, f):
        instance = wk.MatrixInstance(d, w)
        return min(
            list(oracle.tours(len(w), start))[::-1], key=lambda t: oracle.cost(instance, t, f)
        )

    assert check("best_tour", last_of_the_best)


def test_only_the_reported_case_prints(capsys):
    check("tour_cost", lambda *_: print("debugging") or -1)
    assert capsys.readouterr().out == "debugging\n"
