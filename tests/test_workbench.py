import threading
from datetime import UTC, datetime

import pytest

import wtsp_kit as wk
from wtsp_kit import experiments, explorers
from wtsp_kit.model.progress import progress


@pytest.fixture
def bench(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return explorers.Workbench(wk.example("lane"))


def upload(bench, *paths):
    bench.sources.upload.value = [
        {
            "name": p.name,
            "type": "",
            "size": 0,
            "content": memoryview(p.read_bytes()),
            "last_modified": datetime.now(UTC),
        }
        for p in paths
    ]
    bench.sources.worker.wait()
    return bench.sources.message.value


def click(box, label):
    next(
        c for line in box.children for c in getattr(line, "children", ()) if c.description == label
    ).click()


def by_solver(rows):
    return {row["solver"]: row for row in rows}


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ("line", {"solve_path", "solve_sweep", "solve_clustered"}),
        ("star", {"solve_star", "solve_star, eps=0.5"}),
        ("plane", set()),
    ],
)
@pytest.mark.parametrize("start", [2, None])
def test_every_solver_gives_a_tour_or_a_reason(kind, expected, start):
    instance = wk.random_instance(kind, 8)
    f = wk.LinearSpeed(1, 0.1, 2 * instance.weights.sum())
    rows = experiments.compare_solvers(instance, f, start)
    always = {"as given", "solve_exact", "improve_tour", *["solve_linear_speed"] * (start is None)}
    assert {row["solver"] for row in rows if row["order"]} == expected | always
    for row in rows:
        assert bool(row["note"]) != bool(row["order"])
        if row["order"]:
            assert row["cost"] == wk.tour_cost(instance, row["order"], f) and row["gap"] > -1e-9
            assert start in (None, row["order"][0])


def test_refusals_and_unknown_optima_are_reported():
    rows = by_solver(experiments.compare_solvers(wk.random_instance("line", 25), lambda w: 999 - w))
    assert "at most 20" in rows["solve_exact"]["note"] and "monotone" in rows["solve_path"]["note"]
    assert rows["solve_sweep"]["gap"] is None


def test_slow_solvers_wait_for_the_button(bench):
    assert by_solver(bench.rows)["improve_tour"]["order"] is None and "waits" in bench.table.value
    bench.run_button.click()
    bench.worker.wait()
    assert by_solver(bench.rows)["improve_tour"]["gap"] == 0 and bench.run_button.disabled


def test_a_change_stops_the_running_job(bench):
    changed, steps = threading.Event(), []

    def job(announce):
        with progress("job", 5) as advance:
            for step in range(5):
                steps.append(step)
                changed.wait(30)
                advance(1)

    bench.worker.run(job)
    bench.start.value = 1
    changed.set()
    bench.worker.wait()
    assert steps == [0] and bench.tour.order[0] == 1


def test_cities_are_added_moved_reweighed_and_removed(bench):
    editor = bench.editor
    editor.fields["x"].value, editor.fields["weight"].value, editor.name.value = 9, 5, "<new>"
    click(editor, "Add as a new city")
    editor.city.value = 1
    editor.fields["x"].value, editor.fields["weight"].value = -2, 0.5
    click(editor, "Change this city")
    editor.city.value = 0
    click(editor, "Remove this city")
    assert bench.instance == wk.PathInstance([-2, 3, 7, 9], [0.5, 1, 2, 5], ["", "", "", "<new>"])
    editor.fields["weight"].value = -1
    click(editor, "Change this city")
    assert "non-negative" in editor.message.value
    for _ in range(3):
        click(editor, "Undo")
    assert bench.instance == wk.example("lane")


def test_what_the_bench_saves_can_be_uploaded_again(bench, tmp_path):
    bench.sources.example.value = "village"
    bench.start.value = 3
    saved, (table, tour, picture) = bench.tour, bench.save("work/case")
    other = explorers.Workbench(wk.example("hub"))
    assert "Loaded" in upload(other, table, tour)
    assert other.instance == bench.instance
    assert by_solver(other.rows)["as given"]["order"] == saved.order
    assert picture.read_bytes().startswith(b"\x89PNG")


def test_saving_writes_nothing_if_one_file_exists(bench, tmp_path):
    (tmp_path / "case.png").write_text("mine")
    bench.file_name.value = "case"
    click(bench.tabs.children[-1], "Save files")
    assert "already exists" in bench.saved.value and len(list(tmp_path.iterdir())) == 1
    bench.overwrite.value = True
    click(bench.tabs.children[-1], "Save files")
    assert len(list(tmp_path.iterdir())) == 3 and not bench.overwrite.value


def test_a_ttp_file_is_packed_by_s5_or_by_its_solution(bench, tmp_path):
    problem = wk.generate_ttp(12, 2)
    wk.write_ttp(problem, tmp_path / "p.txt")
    wk.write_solution(range(12), [3], tmp_path / "s.ttp")
    wk.write_solution(range(5), [3], tmp_path / "other.txt")
    assert "upload its .ttp file first" in upload(bench, tmp_path / "s.ttp")
    assert "packed by S5" in upload(bench, tmp_path / "p.txt")
    assert "packed by your solution" in upload(bench, tmp_path / "s.ttp")
    assert "does not fit" in upload(bench, tmp_path / "other.txt")
    assert (bench.instance, bench.f) == problem.fix_packing([3])
    bench.sources.flatten.value = True
    bench.sources.worker.wait()
    assert bench.instance == problem.on_line().fix_packing([3])[0]


def test_a_bad_file_is_explained_and_the_instance_stays(bench, tmp_path):
    (tmp_path / "<a>.csv").write_text("x,weight\n0,<b>\n")
    message = upload(bench, tmp_path / "<a>.csv")
    assert "line 2" in message and "<a>" not in message and "<b>" not in message
    bench.sources.path.value = "missing.csv"
    bench.sources.worker.wait()
    assert "missing.csv" in bench.sources.message.value and bench.instance == wk.example("lane")


def test_a_callable_and_a_matrix_work_from_code():
    matrix = wk.MatrixInstance(wk.example("village").matrix(), wk.example("village").weights)
    bench = explorers.Workbench(matrix, lambda w: 1 if w < 5 else 3)
    assert bench.tour == wk.solve_exact(matrix, bench.f)
