import itertools
import logging
import subprocess
import sys
import warnings
from collections import deque, namedtuple
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest

import wtsp_kit as wk
from tests.support import oracle
from wtsp_kit.checker import running
from wtsp_kit.checker.exercise import Question, Task
from wtsp_kit.exercises import EXERCISES, check, number_question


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


# Every exercise of the release is here, since its name is promised.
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


@pytest.mark.parametrize("name", TYPICAL_MISTAKES)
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
    assert not any(task.judge(case, task.solve(case)) for case in task.cases)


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


@pytest.mark.parametrize("name", [n for n, e in EXERCISES.items() if getattr(e, "right", None)])
def test_a_number_is_judged_by_its_value(name):
    right = float(EXERCISES[name].right())
    assert all(check(name, form(right)) for form in (np.array, np.float64, Fraction, Decimal))
    assert not any(check(name, wrong) for wrong in (right - 1, right + 1, 10**400, np.nan))
    assert "a str, where a number is expected" in check(name, str(right)).headline


def test_an_expansion_must_follow_the_groups():
    def sweep(x, start, groups):
        far_first = sorted(range(len(x)), key=lambda city: -abs(x[city] - x[start]))
        left, right = ([c for c in far_first if s * x[c] > s * x[start]] for s in (-1, 1))
        return [start, *left, *right]

    def first_side_first(x, start, groups):
        is_left = x[groups[0][0]] < x[start]
        return sweep(x if is_left else [-place for place in x], start, groups)

    assert not check("expand", sweep) and not check("expand", first_side_first)


def smith(r, w):
    return [0, *sorted(range(1, len(r)), key=lambda leaf: w[leaf] / r[leaf])]


@pytest.mark.parametrize(
    "form",
    [
        iter,
        tuple,
        deque,
        np.array,
        lambda order: (yield from order),
        lambda order: dict.fromkeys(order).keys(),
        lambda order: [np.array(city) for city in order],
        lambda order: wk.Tour(order, 0),
    ],
)
def test_a_right_tour_counts_in_any_form(form):
    assert check("affine_tour", lambda r, w: form(smith(r, w)))


@pytest.mark.parametrize("form", [np.array, list])
def test_f_takes_many_loads_at_once(form):
    def cost(d, w, order, f):
        loads = np.cumsum([0, *np.array(w)[order[1:]]])
        return np.array(f(form(loads)) @ np.array(d)[order, np.roll(order, -1)])

    assert check("tour_cost", cost)


@pytest.mark.parametrize(
    ("name", "function", "told"),
    [
        ("tour_cost", lambda *_: print(7), "prints, but returns nothing"),
        ("tour_cost", lambda *_: "7", "a str, where a number is expected"),
        ("tour_cost", lambda *_: [7], "a list, where a number is expected"),
        ("tour_cost", lambda *_: wk.Tour([0, 1], 7), "a Tour, where a number is expected"),
        ("tour_cost", lambda *_: sys.exit(), "raised SystemExit"),
        ("affine_tour", lambda *_: 7, "an int, where a list is expected"),
        ("affine_tour", lambda r, w: set(smith(r, w)), "a set, where a list is expected"),
        ("affine_tour", lambda r, w: map(str, smith(r, w)), "holds a str"),
        ("affine_tour", lambda r, w: smith(r, w) if len(r) > 2 else None, "returned None"),
        ("affine_tour", lambda *_: itertools.count(), "names city 2"),
    ],
)
def test_the_true_reason_is_given(name, function, told):
    assert told in check(name, function).headline


def test_an_exception_shows_its_whole_message_and_the_learners_line():
    def careless(d, w, order, f):
        return wk.tour_cost(wk.MatrixInstance(d, w), order[1:], f)

    report = check("tour_cost", careless)
    assert "it must list all 2 cities once" in report.headline
    assert "in careless: return wk.tour_cost(" in report.details


def spins(*_):
    while True: pass  # fmt: skip  # noqa: E701


def chatters(*_):
    while True:
        print("still here")


def swallows_everything(*_):
    while True:
        try:  # noqa: SIM105
            spins()
        except:  # noqa: E722
            pass


def never_yields(*_):
    return (k for k in itertools.count() if k < 0)


@pytest.fixture
def clock(monkeypatch):
    """It moves on by a millisecond at each look, and by whatever a test adds to `now`."""

    def look():
        clock.now += 0.001
        return clock.now

    clock = SimpleNamespace(now=0.0, perf_counter=look)
    monkeypatch.setattr(running, "time", clock)
    return clock


@pytest.mark.parametrize("function", [spins, chatters, swallows_everything, never_yields])
def test_an_endless_loop_is_reported_with_its_case(function, clock, capsys):
    tracer = sys.gettrace()
    report = check("tour_cost", function)
    assert "endless loop" in report.headline and "order = [" in report.details
    assert "stopped at:     line" in report.details
    assert sys.gettrace() is tracer and len(capsys.readouterr().out) < 3000


def test_one_slow_line_is_no_endless_loop(clock):
    def compiles_first():
        clock.now += 600
        return 7

    assert running.attempt(compiles_first, []).answer == 7


def test_a_slow_library_call_is_no_endless_loop_though_it_runs_generated_code(clock):
    point = namedtuple("point", "x")  # a first compile makes many of these
    assert not running.attempt(lambda: list(map(point, range(10_000))), []).mishap


def test_a_tour_may_be_given_as_the_course_prints_it():
    def closed(d, w, start, f):
        return [*wk.solve_exact(wk.MatrixInstance(d, w), f, start).order, start]

    assert check("best_tour", closed)
    assert check("best_tour", lambda *case: " → ".join(map(str, closed(*case))))
    assert not check("best_tour", lambda d, w, start, f: f"{start} → {start}")


def test_a_failing_case_is_pictured_at_the_size_of_the_lessons_figures():
    report = check("delivery_cost", lambda d, w, order, f: -1)
    assert f'width="{report.picture.render().width // 2}"' in report._repr_html_()


def width_task(**options):
    return Task(wk.PathInstance, lambda c: {"x": c.places}, lambda c: np.ptp(c.places), **options)


@pytest.mark.filterwarnings("default")
@pytest.mark.parametrize("error", [0, 1])
def test_what_a_function_warns_or_logs_stays_off_stderr(error, capsys, monkeypatch):
    log = logging.StreamHandler(sys.stderr)
    monkeypatch.setattr(logging.root, "handlers", [log])

    def noisy(x):
        np.float64(1) / 0
        print("to stderr", file=sys.stderr)
        logging.warning("to the log")
        return np.ptp(x) + error

    with warnings.catch_warnings(record=True) as escaped:
        report = check(width_task(), noisy)
    out, err = capsys.readouterr()
    assert bool(report) == (not error) and "divide by zero" in report.details
    assert (err, escaped) == ("", []) and log.stream is sys.stderr
    assert out == ("to stderr\nto the log\n" if error else "")


def test_what_a_judge_writes_stays_off_stderr(capsys):
    def fault(*_):
        print("judging", file=sys.stderr)
        return ""

    assert check(Question(fault), 1) and check(width_task(fault=fault), len)
    assert capsys.readouterr().err == ""


def test_a_right_answer_loads_neither_matplotlib_nor_the_rest_of_the_kit():
    script = """
import sys
from wtsp_kit import PathInstance
from wtsp_kit.exercises import Task, check

report = check(Task(PathInstance, lambda c: {"x": c.places}, lambda c: c.instance.n), len)
assert report and report._repr_html_()
print(*sys.modules)
"""
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    far = ["matplotlib", *(f"wtsp_kit.{p}." for p in ("thief", "files", "experiments", "course"))]
    assert [module for module in loaded if module.startswith(tuple(far))] == []


def test_a_task_may_have_no_picture_but_must_have_cases():
    report = check(width_task(pictured=None), max)
    assert report.status == "failed" and report.case and "<img" not in report._repr_html_()
    with pytest.raises(ValueError, match="no cases"):
        check(width_task(applies=lambda case: False), max)


@pytest.mark.parametrize(
    ("right", "tolerance", "passing", "rounded", "wrong"),
    [
        (8 / 3, 0, [2.666667, Fraction(8, 3)], [3, 2.7, 2.67, Decimal("2.667")], [2, 2.6, 2.68]),
        (8 / 3, 0.01, [2.66, 2.67, 2.675], [3, 2.7], [2.65, 2.68, np.nan, np.inf, 10**400]),
        (-8 / 3, 0.01, [-2.67], [-3, -2.7], [2.67, -2]),
        (0.3, 0.1, [0.2, 0.4], [], [0, 0.41]),
        (17.5, 0, [17.5], [17, 18], [17.4, 20]),
        (98, 0, [98.0], [], [100, 98.4, 97.5]),
        (1000, 5, [995, 1005], [], [994, 1005.5]),
    ],
)
def test_a_number_has_a_tolerance_and_too_few_digits_are_named(
    right, tolerance, passing, rounded, wrong
):
    question = number_question(right, "NUDGE", tolerance)
    assert all(check(question, answer) for answer in passing)
    for answer in [*rounded, *wrong]:
        report = check(question, answer)
        assert not report
        assert ("rounded" in report.headline) == (answer in rounded), answer
        assert ("NUDGE" in report.headline) == (answer in wrong), answer


@pytest.mark.parametrize("tolerance", [-1, np.nan, "1%"])
def test_a_tolerance_must_be_a_number_of_at_least_zero(tolerance):
    with pytest.raises(ValueError, match="tolerance"):
        number_question(1, "", tolerance)
