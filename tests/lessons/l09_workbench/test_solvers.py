"""The workbench's solvers: their rows, their certificates, and the thread that runs the slow ones."""

import re
import subprocess
import sys
import threading
import warnings

import networkx as nx
import pytest

import wtsp_kit as wk
from tests.support.workbench_hands import by_solver, press, said, upload
from wtsp_kit import experiments, explorers
from wtsp_kit.algorithms.certified import solver as certified
from wtsp_kit.drawing.words import number
from wtsp_kit.lessons.l09_workbench import thief
from wtsp_kit.model.progress import progress

F, LANE, VILLAGE = wk.Affine(1, 1), wk.example("lane"), wk.example("village")
HUNG = 900  # seconds; this only ends a test that has already failed


def gate(monkeypatch, owner, name):
    """Hold up calls of a function. Returns the events "it was reached" and "let it go on"."""
    reached, opened, function = threading.Event(), threading.Event(), getattr(owner, name)

    def held(*arguments, **options):
        reached.set()
        assert opened.wait(HUNG)
        return function(*arguments, **options)

    monkeypatch.setattr(owner, name, held)
    return reached, opened


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ("line", {"solve_path", "solve_sweep", "solve_clustered"}),
        ("star", {"solve_star", "solve_star, eps=0.5", "solve_star_by_paths"}),
        ("plane", set()),
    ],
)
@pytest.mark.parametrize("start", [2, None])
def test_every_solver_gives_a_tour_or_a_reason(kind, expected, start):
    instance = wk.random_instance(kind, 8)
    f = wk.LinearSpeed(1, 0.1, 2 * instance.weights.sum())
    rows = experiments.compare_solvers(instance, f, start)
    by_start = "solve_linear_speed" if start is None else "solve_certified"
    always = {"as given", "solve_exact", "improve_tour", by_start}
    assert {row["solver"] for row in rows if row["order"]} == expected | always
    for row in rows:
        assert bool(row["note"]) != bool(row["order"])
        if row["order"]:
            assert row["cost"] == wk.tour_cost(instance, row["order"], f) and row["gap"] > -1e-9
            assert start in (None, row["order"][0])


def test_refusals_and_unknown_optima_are_reported():
    rows = by_solver(experiments.compare_solvers(wk.random_instance("line", 25), lambda w: 999 - w))
    assert "at most 20" in rows["solve_exact"]["note"] and "monotone" in rows["solve_path"]["note"]
    assert rows["solve_sweep"]["gap"] is None and "monotone" in rows["solve_certified"]["note"]


def test_slow_solvers_wait_for_the_button(bench):
    assert by_solver(bench.rows)["improve_tour"]["order"] is None and bench.store.state.pending
    bench.run_button.click()
    bench.worker.wait()
    assert by_solver(bench.rows)["improve_tour"]["gap"] == 0 and bench.run_button.disabled


def test_a_change_stops_the_running_job(bench):
    began = threading.Event()
    changed = threading.Event()
    steps = []

    def job():
        with progress("job", 5) as advance:
            for step in range(5):
                steps.append(step)
                began.set()
                changed.wait(HUNG)
                advance(1)
        yield lambda: steps.append("published")

    bench.worker.run("counting", job())
    assert began.wait(HUNG)
    bench.start.value = 1
    changed.set()
    bench.worker.wait()
    assert "Stopped counting." in said(bench) and steps == [0] and bench.tour.order[0] == 1


def test_the_star_solver_that_buys_paths_is_compared():
    hub = wk.example("hub")
    row = by_solver(explorers.Workbench(hub).rows)["solve_star_by_paths"]
    assert (row["order"], row["guarantee"]) == (wk.solve_star_by_paths(hub, F).order, "within 4×")


def test_a_cancelled_load_never_comes_back(bench, tmp_path, monkeypatch):
    wk.write_ttp(wk.generate_ttp(12, 2), tmp_path / "p.ttp")
    reached, opened = gate(monkeypatch, thief, "solve_s5")
    upload(bench, tmp_path / "p.ttp", wait=False)
    assert reached.wait(HUNG)
    press(bench.worker.stop_button)
    opened.set()
    assert "Stopped" in said(bench) and not bench.sources.flatten.disabled
    bench.sources.flatten.value = True
    assert "packed" not in said(bench) and (bench.instance, bench.f) == (LANE, F)


def test_no_solver_is_timed_while_it_imports_a_library():
    script = """
import contextlib, sys, types
import wtsp_kit as wk
from wtsp_kit.experiments import compare

compare.compile_clock = lambda: contextlib.nullcontext(lambda: 0)
compare.time = types.SimpleNamespace(perf_counter=lambda: sum(
    name in sys.modules for name in ("sklearn.cluster", "networkx", "scipy.spatial")
))
assert "sklearn" not in sys.modules and "networkx" not in sys.modules
rows = compare.compare_solvers(wk.example("street"), wk.LinearSpeed(1, 0.1, 1000), None)
assert "sklearn" in sys.modules and "networkx" in sys.modules
print([row["solver"] for row in rows if row["seconds"]])
"""
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert ran.stdout.strip() == "[]", ran.stderr


def test_stop_ends_christofides_and_silences_no_warning(monkeypatch):
    plane, finished = wk.random_instance("plane", 60), []
    bench = explorers.Workbench(plane, wk.LinearSpeed(1, 0.1, plane.weights.sum()))
    bench.free.value = True
    reached, opened = gate(monkeypatch, nx, "max_weight_matching")
    matching = nx.max_weight_matching
    monkeypatch.setattr(
        nx, "max_weight_matching", lambda *a, **k: finished.append(matching(*a, **k))
    )
    detour = wk.MatrixInstance([[0, 1, 9], [1, 0, 1], [9, 1, 0]], [1, 1, 1])
    with warnings.catch_warnings(record=True, action="always") as caught:
        bench.run_slow_solvers()
        assert reached.wait(HUNG)
        wk.solve_linear_speed(detour, 1, 0.1)
        press(bench.worker.stop_button)
        opened.set()
        assert "Stopped" in said(bench) and not finished
        wk.solve_linear_speed(detour, 1, 0.1)
    assert [warning.category for warning in caught] == [wk.NotMetricWarning] * 2
    assert by_solver(bench.rows)["solve_linear_speed"]["order"] is None
    assert not bench.run_button.disabled


def test_a_void_guarantee_is_said_in_its_row():
    detour = wk.MatrixInstance([[0, 1, 9], [1, 0, 1], [9, 1, 0]], [1, 1, 1])
    rows = experiments.compare_solvers(detour, wk.LinearSpeed(1, 0.1, 3), start=None)
    assert by_solver(rows)["solve_linear_speed"]["guarantee"] == "void: not metric"


def test_a_tour_that_is_not_proven_optimal_is_not_called_so():
    bench = explorers.Workbench(wk.example("street"))
    bench.shown.value = "solve_sweep"
    assert bench.tour == wk.solve_sweep(bench.instance, F) and "optimal" not in bench.caption
    assert bench.screen.scene["race"]["carts"][1]["label"] == "solve_sweep"
    large = explorers.Workbench(wk.random_instance("plane", 30))
    assert number(large.tour.cost) in large.caption and "optimal" not in large.caption


def test_without_threads_slow_work_runs_at_once(bench, monkeypatch, tmp_path):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    wk.write_instance(VILLAGE, tmp_path / "village.csv")
    upload(bench, tmp_path / "village.csv", wait=False)
    bench.run_slow_solvers()
    assert by_solver(bench.rows)["improve_tour"]["gap"] == pytest.approx(0)
    assert bench.instance == VILLAGE and not bench.worker.busy


def test_no_other_job_ends_a_load_in_silence(bench, tmp_path, monkeypatch):
    wk.write_ttp(wk.generate_ttp(12, 2), tmp_path / "p.ttp")
    wk.write_instance(VILLAGE, tmp_path / "village.csv")
    reached, opened = gate(monkeypatch, thief, "solve_s5")
    upload(bench, tmp_path / "p.ttp", wait=False)
    assert reached.wait(HUNG)
    press(bench.run_button)
    assert "Still loading p.ttp" in bench.store.message.value
    opened.set()
    assert "alert" not in said(bench) and bench.store.state.thief.source == "p.ttp"
    reached.clear(), opened.clear()
    upload(bench, tmp_path / "p.ttp", wait=False)
    assert reached.wait(HUNG)
    upload(bench, tmp_path / "village.csv", wait=False)
    opened.set()
    assert "Stopped loading p.ttp." in said(bench) and bench.instance == VILLAGE


def test_slow_results_outlive_the_changes_that_leave_them_true(bench):
    bench.run_slow_solvers(wait=True)
    rows = bench.rows
    bench.editor.name.value = "home"
    assert bench.instance.names[0] == "home" and bench.rows == rows
    bench.editor.order.value = "home → 2 → 1 → 3 → 0"
    now = by_solver(bench.rows)
    assert now["as given"]["order"] == [0, 2, 1, 3] and now["improve_tour"]["order"] is None
    assert now["solve_clustered"] == by_solver(rows)["solve_clustered"]
    bench.editor.fields["weight"].value = "7"
    assert by_solver(bench.rows)["solve_clustered"]["order"] is None


def test_the_gap_of_the_users_tour_is_certified_past_the_exact_solver_and_follows_the_tour():
    line = wk.random_instance("line", 24)
    bench = explorers.Workbench(wk.MatrixInstance(line.matrix(), line.weights))
    assert bench.rows[0]["gap"] is None and "%" not in bench.caption
    bench.run_slow_solvers(wait=True)
    for order in (range(24), wk.solve_sweep(line, F).order):
        bench.editor.order.value = " ".join(map(str, order))
        gap = 100 * (wk.tour_cost(line, order, F) / wk.solve_path(line, F).cost - 1)
        assert f" {number(round(gap, 2))}%" in bench.caption


def test_an_unproved_gap_is_rounded_up_and_called_a_limit(monkeypatch):
    plane = wk.random_instance("plane", 25)
    monkeypatch.setattr(
        certified, "STAGES", [certified.Stage(0, 1, 1, 1, 1)] * 3
    )  # too little work for a proof
    bench = explorers.Workbench(plane)
    bench.run_slow_solvers(wait=True)
    most = 100 * (bench.rows[0]["cost"] / by_solver(bench.rows)["solve_certified"]["bound"] - 1)
    shown = re.search(r"at most ([\d.]+)%", bench.caption)[1]
    assert most <= float(shown) < most + 0.01 and "optimal" not in bench.caption


def test_the_caption_says_why_there_is_no_certificate():
    bench = explorers.Workbench(wk.random_instance("plane", 201))
    note = by_solver(bench.rows)["solve_certified"]["note"]
    assert "200" in note and note in bench.caption
    bench = explorers.Workbench(wk.random_instance("plane", 30))
    bench.free.value = True
    note = by_solver(bench.rows)["solve_certified"]["note"]
    assert "start" in note and note in bench.caption
