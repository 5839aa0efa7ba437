import itertools
import json
import math
import shutil
from pathlib import Path

import numpy as np
import pytest

import wtsp_kit as wk
from tests.support import oracle
from tests.support.notebooks import ROOT
from wtsp_kit.algorithms import improve
from wtsp_kit.algorithms.certified import solver
from wtsp_kit.cli import main
from wtsp_kit.experiments import score_solutions, scoring

PLANE = wk.ThiefProblem(
    [(0, 0), (9, 1), (2, 7), (8, 8), (4, 3)], [60, 90, 20, 45], [3, 5, 1, 4], [1, 2, 3, 4], 9, 2
)
ORDER = [0, 1, 2, 3, 4]
PICKED = [0, 2]
SOLUTION = "[1,2,3,4,5]\n[1,3]\n"


@pytest.fixture
def score(tmp_path):
    def score(problems, solutions, folders=("maps", "runs"), **options):
        maps, runs = (tmp_path / folder for folder in folders)
        for folder, files in ((maps, problems), (runs, solutions)):
            for name, content in files.items():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                if isinstance(content, str):
                    (folder / name).write_text(content)
                else:
                    wk.write_ttp(content, folder / name)
        rows = score_solutions(maps, runs, runs / "scores.csv", workers=0, **options)
        return {row["solution"]: row for row in rows}

    return score


@pytest.mark.parametrize("problem", [PLANE, PLANE.on_line(), PLANE.replace(rent=0)])
def test_the_gains_are_those_of_enumeration(score, problem):
    (row,) = score({"a.ttp": problem}, {"a.mine.txt": SOLUTION}).values()
    given = problem.objective(ORDER, PICKED)
    packings = (items for k in range(5) for items in itertools.combinations(range(4), k))
    fitting = (items for items in packings if problem.item_weights[list(items)].sum() <= 9)
    repacked = max(problem.objective(ORDER, items) for items in fitting)
    retoured = max(problem.objective([0, *o], PICKED) for o in itertools.permutations(ORDER[1:]))
    assert (row["instance"], row["objective"], row["error"]) == ("a", given, None)
    assert row["packing_gain"] == pytest.approx(repacked - given) and repacked > given
    assert row["tour_gain"] == pytest.approx(retoured - given)
    assert row["tour_gain"] <= row["tour_gain_at_most"] == pytest.approx(retoured - given)
    assert row["travel_time"] == problem.travel_time(ORDER, PICKED) and row["proved"] is True


def test_a_thief_who_never_arrives_has_everything_to_gain(score):
    (row,) = score({"a.ttp": PLANE.replace(v_min=0)}, {"a.txt": "[1,2,3,4,5]\n[2,4]"}).values()
    assert (row["objective"], row["packing_gain"], row["tour_gain"]) == (-math.inf, math.inf, 0)


def test_a_solution_belongs_to_the_longest_name_that_it_begins_with(score):
    problems = dict.fromkeys(["a.ttp", "a_1.ttp", "a_1.v2.TTP", "deep/b.txt", "c1.ttp"], PLANE)
    owners = {
        "a.1.txt": "a",
        "a_1.ttp.SA.17": "a_1",
        "a_1.v2.txt": "a_1.v2",
        "a_1.v3.txt": "a_1",
        "GA/b_run2.ttp": "b",
        "c10.txt": None,
    }
    rows = score(problems, dict.fromkeys([*owners, ".hidden/a.txt"], SOLUTION))
    assert {name: row["instance"] for name, row in rows.items()} == owners


def test_instances_solutions_and_scores_may_share_a_folder(score):
    first = score({"a.ttp": PLANE}, {"a.best.ttp": SOLUTION}, folders=("all", "all"))
    assert list(first) == ["a.best.ttp"] and first["a.best.ttp"]["instance"] == "a"
    assert score({}, {}, folders=("all", "all")) == first


def test_each_solution_in_a_file_has_its_row(score):
    rows = score({"a.ttp": PLANE}, {"a.x": "1 2 3 4 5\n1 0 1 0\n\n1 2 3 4 5\n1 1 1 1\n"})
    assert rows["a.x #1"]["objective"] == PLANE.objective(ORDER, PICKED)
    assert "over the capacity" in rows["a.x #2"]["error"]


def test_a_bad_file_gets_its_cause_and_the_rest_go_on(score, tmp_path):
    problems = {"a.ttp": PLANE, "cut.ttp": "DIMENSION: 5", "1/two.ttp": PLANE, "2/two.ttp": PLANE}
    causes = {
        "=HYPERLINK(1).txt": (SOLUTION, "no instance has a name"),
        "a.empty.txt": ("", "the file is empty"),
        "a.short.txt": ("[1,2]\n[]", "2 cities, the problem 5"),
        "a.tour": ("TOUR_SECTION\n1 2 3 4 5 -1", "this is a tour"),
        "cut.txt": (SOLUTION, "cut.ttp, line 1"),
        "two.txt": (SOLUTION, "have one name"),
    }
    rows = score(problems, {name: text for name, (text, _) in causes.items()} | {"a.z": SOLUTION})
    assert rows.pop("a.z")["error"] is None
    for name, (_, cause) in causes.items():
        assert cause in rows[name]["error"] and rows[name]["objective"] is None
    assert oracle.rows(tmp_path / "runs" / "scores.csv")[0]["solution"] == "'=HYPERLINK(1).txt"


@pytest.mark.parametrize("limited", [[solver], [solver, improve]])
def test_a_figure_past_a_limit_stays_empty_with_the_reason(score, monkeypatch, limited):
    for module in limited:
        monkeypatch.setattr(module, "MOST_CITIES", 4)
    problem = PLANE.replace(item_weights=PLANE.item_weights + 0.5)
    (row,) = score({"a.ttp": problem}, {"a.txt": SOLUTION}).values()
    assert row["packing_gain"] is row["tour_gain_at_most"] is None
    assert row["proved"] is False
    assert "whole-number" in row["error"] and "solve_certified takes at most 4" in row["error"]
    assert (row["tour_gain"] is None) == ("no tour_gain:" in row["error"]) == (improve in limited)


def test_the_command_pairs_two_files_whatever_their_names(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    wk.write_ttp(PLANE, "map")
    wk.write_solution(ORDER, PICKED, "answer")
    assert main(["score", "map", "answer", "--output", "s.csv", "--workers", "0"]) == 0
    (row,) = oracle.rows(tmp_path / "s.csv")
    assert ",".join(row) == (
        "instance,solution,objective,packing_gain,tour_gain,tour_gain_at_most,error,"
        "travel_time,proved"
    )
    assert float(row["objective"]) == PLANE.objective(ORDER, PICKED)
    assert main(["score", "map", "answer", "--output", "answer"]) == 1
    assert main(["score", "map", "nowhere", "--output", "t.csv"]) == 1
    assert main(["score", "map", "answer", "--output", "t.csv", "--workers", "-1"]) == 1
    assert "no file or folder nowhere" in capsys.readouterr().err
    assert wk.read_solution("answer") == (ORDER, PICKED) and not (tmp_path / "t.csv").exists()


@pytest.fixture
def study(tmp_path, monkeypatch):
    """A working folder with maps/a.ttp and two solutions in runs/."""
    monkeypatch.chdir(tmp_path)
    for folder in ("maps", "runs"):
        Path(folder).mkdir()
    wk.write_ttp(PLANE, "maps/a.ttp")
    wk.write_solution(ORDER, PICKED, "runs/a.1.txt")
    wk.write_solution([0, 4, 3, 2, 1], [], "runs/a.2.txt")


@pytest.fixture
def solved(monkeypatch):
    """The solutions on which the solvers have been run."""
    given = []

    def spy(problem, solution, *rest, score_row=scoring.score_row):
        given.append(solution)
        return score_row(problem, solution, *rest)

    monkeypatch.setattr(scoring, "score_row", spy)
    return given


def command(*options, solutions="runs", output="scores.csv"):
    return main(["score", "maps", solutions, "--output", output, "--workers", "0", *options])


def test_another_study_does_not_replace_the_scores(study, solved, capsys):
    Path("other").mkdir()
    for name in ("a.1.txt", "a.2.txt"):
        wk.write_solution(ORDER, [1], f"other/{name}")
    assert command() == 0
    before = Path("scores.csv").read_bytes()
    assert command(solutions="other") == command(solutions="runs/a.1.txt") == 1
    assert command("--on-line") == 1
    assert capsys.readouterr().err.count("--overwrite") == 3
    shutil.move("runs", "moved")
    assert command(solutions="moved") == 0
    assert Path("scores.csv").read_bytes() == before and len(solved) == 2
    assert command("--overwrite", "--on-line", solutions="other") == 0
    assert command(solutions="other") == 1


def test_a_file_may_change_or_gain_a_solution(study):
    assert command() == 0
    Path("runs/a.2.txt").write_text(SOLUTION * 2)
    assert command() == 0
    rows = oracle.rows(Path("scores.csv"))
    assert [float(row["objective"]) for row in rows] == [PLANE.objective(ORDER, PICKED)] * 3


def test_a_file_of_many_solutions_is_read_once(study, monkeypatch):
    Path("runs/a.2.txt").write_text(SOLUTION * 5)
    names = []

    def spy(path, load_text=scoring.load_text):
        names.append(path.name)
        return load_text(path)

    monkeypatch.setattr(scoring, "load_text", spy)
    assert command(solutions="runs/a.2.txt") == 0
    assert sorted(names) == ["a.2.txt", "a.ttp"]


def test_links_are_followed_and_a_broken_one_is_named(study):
    shutil.copytree("runs", "elsewhere")
    Path("runs/linked").symlink_to("../elsewhere")
    Path("runs/circle").symlink_to(".")
    Path("runs/gone").symlink_to("../nowhere")
    Path("runs/a.self").symlink_to("a.self")
    Path("maps/again").mkdir()
    Path("maps/again/a.ttp").symlink_to("../a.ttp")
    rows = score_solutions("maps", "runs", "scores.csv", workers=0)
    errors = {row["solution"]: row["error"] for row in rows}
    assert "broken link" in errors.pop("gone") and "broken link" in errors.pop("a.self")
    assert errors == dict.fromkeys(["a.1.txt", "a.2.txt", "linked/a.1.txt", "linked/a.2.txt"])


def test_on_the_line_the_gains_are_those_of_the_flattened_map(score):
    (row,) = score({"a.ttp": PLANE}, {"a.txt": SOLUTION}, on_line=True).values()
    line = PLANE.on_line()
    best = max(line.objective([0, *o], PICKED) for o in itertools.permutations(ORDER[1:]))
    assert row["objective"] == line.objective(ORDER, PICKED) != PLANE.objective(ORDER, PICKED)
    assert row["objective"] + row["tour_gain"] == pytest.approx(best) and row["proved"]


def test_only_a_solution_made_for_the_line_is_called_so(study, capsys):
    problem = wk.generate_ttp(20, 1)
    wk.write_ttp(problem, "maps/b.ttp")
    for_the_line = wk.solve_s5(problem.on_line(), restarts=2)
    for_the_plane = wk.solve_s5(problem, restarts=2)
    shuffled = [0, *np.random.default_rng(0).permutation(range(1, 20))]
    wk.write_solution(for_the_line.order, for_the_line.picked, "runs/b.line.txt")
    wk.write_solution(for_the_plane.order, for_the_plane.picked, "runs/b.plane.txt")
    wk.write_solution(shuffled, [], "runs/b.random.txt")
    assert command("--effort", "1") == 0
    assert "--on-line" in capsys.readouterr().out
    (noted,) = (row for row in oracle.rows(Path("scores.csv")) if row["error"])
    assert noted["solution"] == "b.line.txt" and f"{for_the_line.objective:,.2f}" in noted["error"]
    assert command("--on-line", output="line.csv") == 0
    assert "--on-line" not in capsys.readouterr().out


@pytest.mark.parametrize("on_line", [False, True])
@pytest.mark.parametrize("folder", ["better", "runs/better", "runs"])
def test_each_gain_is_that_of_a_saved_solution(study, solved, folder, on_line):
    problem = PLANE.on_line() if on_line else PLANE
    best = wk.solve_thief_on_line(PLANE.on_line())
    Path("runs/deep").mkdir()
    wk.write_solution(best.order, best.picked, "runs/deep/a.1.txt")
    arguments = {"workers": 0, "on_line": on_line}
    rows = score_solutions("maps", "runs", "scores.csv", **arguments)
    for _ in range(2):
        assert score_solutions("maps", "runs", "scores.csv", save=folder, **arguments) == rows
    assert len(solved) == 3
    for row, half in itertools.product(rows, ["packing", "tour"]):
        path = Path(folder, f"{row['solution']}.better_{half}.txt")
        assert path.exists() == (row[f"{half}_gain"] > 0)
        if path.exists():
            objective = problem.objective(*wk.read_solution(path))
            assert objective == pytest.approx(row["objective"] + row[f"{half}_gain"])


def test_saving_replaces_only_its_own_files(study):
    saved = Path("better/a.1.txt.better_packing.txt")
    assert command("--save", "better") == 0
    wk.write_solution([0, 4, 3, 2, 1], [], "runs/a.1.txt", overwrite=True)
    assert command("--save", "better") == 0
    assert wk.read_solution(saved)[0] == [0, 4, 3, 2, 1]
    saved.write_text("mine")
    assert command("--save", "better") == 1 and saved.read_text() == "mine"
    assert command("--save", "better", "--overwrite") == 0 and wk.read_solution(saved)


def test_what_is_saved_of_a_pair_of_files_can_be_scored_as_a_folder(study):
    shutil.move("runs/a.1.txt", "answer")
    score_solutions("maps/a.ttp", "answer", "first.csv", workers=0, save="better")
    repacked, retoured = score_solutions("maps", "better", "second.csv", workers=0)
    assert repacked["packing_gain"] == retoured["tour_gain"] == 0


@pytest.fixture
def study_of_a_release(tmp_path, monkeypatch):
    """The inputs, the CSV and the journal of a run of release 1bf6118, byte for byte."""
    files = json.loads((ROOT / "tests/experiments/scores_of_1bf6118.json").read_text())
    monkeypatch.chdir(tmp_path)
    for name, text in files.items():
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_bytes(text.encode())


def test_the_scores_of_a_release_resume_and_gain_the_new_columns(study_of_a_release, solved):
    old = oracle.rows(Path("scores.csv"))
    assert command("--on-line") == command(solutions="runs/a.1.txt") == 1
    wk.write_solution(ORDER, [1], "runs/z.txt")
    shutil.copy("maps/a.ttp", "maps/z.ttp")
    assert command() == 0
    assert [solution.picked for solution in solved] == [[1]]
    *resumed, _ = oracle.rows(Path("scores.csv"))
    assert command(output="fresh.csv") == 0
    *fresh, _ = oracle.rows(Path("fresh.csv"))
    for before, after, anew in zip(old, resumed, fresh, strict=True):
        assert before["error"] or before.items() <= after.items()
        assert (after["travel_time"], after["proved"]) == (anew["travel_time"], anew["proved"])


def test_saving_after_a_release_finds_the_better_solutions_again(study_of_a_release):
    assert command() == command("--save", "better") == 0
    rows = oracle.rows(Path("scores.csv"))
    gains = [float(row[column] or 0) for row in rows for column in ("packing_gain", "tour_gain")]
    assert len(list(Path("better").iterdir())) == np.count_nonzero(gains) > 0
