"""The examples of docs/homework.md, run as they stand there."""

import csv
import os
import re
import runpy
import subprocess
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

import wtsp_kit as wk
from tests.support.courses import KERNEL, add_files
from tests.support.notebooks import ROOT
from wtsp_kit.exercises import check
from wtsp_kit.practice import problem

GUIDE = (ROOT / "docs" / "homework.md").read_text("utf-8")
BLOCKS = re.findall(r"```python\n(.*?)```", GUIDE, re.DOTALL)


def block_with(words):
    return next(block for block in BLOCKS if words in block)


EXERCISE = block_with("line_tour = Task(")
STUB = block_with("return ...")
SOLUTION = block_with("### BEGIN SOLUTION")
TESTS = block_with("assert report")
RELEASE, MARK = re.findall(r"```sh\n(nbgrader.*?)```", GUIDE, re.DOTALL)[:2]
HEAD = "def my_tour(x, w, start, f):\n"
ANSWERS = {
    "right": f"""from itertools import permutations
{HEAD}
    def cost(order):
        loads = [sum(w[v] for v in order[1 : k + 1]) for k in range(len(x))]
        legs = zip(order, [*order[1:], start], loads)
        return sum(abs(x[u] - x[v]) * f(load) for u, v, load in legs)
    others = [v for v in range(len(x)) if v != start]
    return min(([start, *rest] for rest in permutations(others)), key=cost)""",
    "wrong": f"{HEAD}    return [start] + [v for v in range(len(x)) if v != start]",
    "endless": f"{HEAD}    while True:\n        pass",
    "endless_cell": "while True:\n    pass",
}
ANSWERS["noisy"] = "import logging, numpy\nlogging.basicConfig()\n" + ANSWERS["right"].replace(
    HEAD, f"{HEAD}    logging.warning(numpy.float64(1) / 0)\n"
)


def test_a_lecturers_exercise_is_short_and_gets_the_checker_and_a_drawn_counterexample(tmp_path):
    add_files(tmp_path, {"my_exercises.py": EXERCISE})
    task = runpy.run_path(tmp_path / "my_exercises.py")["line_tour"]

    def report(source):
        scope = {}
        exec(source, scope)
        return check(task, scope["my_tour"])

    assert len(EXERCISE.splitlines()) < 20 and report(SOLUTION)
    assert report(f"{HEAD}    return ...").status == "untouched"
    failed = report(ANSWERS["wrong"])
    case = failed.case
    given = [case.start, *(v for v in range(case.instance.n) if v != case.start)]
    best = wk.solve_exact(case.instance, case.f, case.start).cost
    assert case.instance.n == 3 and wk.tour_cost(case.instance, given, case.f) > best
    assert not failed and "<img" in failed._repr_html_()


def graded_cell(source, name, **role):
    kinds = {"grade": False, "solution": False, "locked": False, "task": False}
    return new_code_cell(
        source, metadata={"nbgrader": {"schema_version": 3, "grade_id": name, **kinds, **role}}
    )


@pytest.fixture
def run(tmp_path):
    """Runs shell commands in the test's folder, with nbgrader on the path."""
    if not os.environ.get("WTSP_GRADER"):
        pytest.skip("WTSP_GRADER does not name an environment with nbgrader and the kit")
    path = f"{Path(os.environ['WTSP_GRADER'], 'bin')}{os.pathsep}{os.environ['PATH']}"
    # Without a folder that it can write to, matplotlib complains on stderr when imported.
    environment = os.environ | {"PATH": path, "MPLCONFIGDIR": os.devnull}
    return lambda text: subprocess.run(
        ["sh", "-ec", text], cwd=tmp_path, env=environment, check=True
    )


def marks_in(folder):
    rows = csv.DictReader((folder / "grades.csv").read_text().splitlines())
    return {row["student_id"]: float(row["score"]) for row in rows}


@pytest.mark.marking
def test_nbgrader_marks_each_students_own_problem_by_hidden_tests(tmp_path, run):
    cells = [
        graded_cell(block_with('student = "your name"'), "name", solution=True),
        graded_cell("answer = ...", "answer", solution=True),
        graded_cell(block_with("HIDDEN TESTS"), "tests", grade=True, locked=True, points=5),
    ]
    source = nbformat.writes(new_notebook(cells=cells, metadata=KERNEL))
    add_files(tmp_path, {"source/week2/table.ipynb": source})
    run(RELEASE.replace("week1", "week2"))
    handed_out = nbformat.read(tmp_path / "release/week2/table.ipynb", 4)
    assert ".answer" not in nbformat.writes(handed_out)
    handed_out.cells[0].source = handed_out.cells[0].source.replace("your name", "ada")
    handed_out.cells[1].source = f"answer = {problem('path', 'week2/ada').answer}"
    for student in ("ada", "copier"):
        add_files(tmp_path, {f"submitted/{student}/week2/table.ipynb": nbformat.writes(handed_out)})
    run(MARK.replace("week1", "week2"))
    assert marks_in(tmp_path) == {"ada": 5, "copier": 0}


@pytest.mark.marking
def test_nbgrader_marks_a_right_a_wrong_and_an_endless_answer(tmp_path, run):
    add_files(tmp_path, {"source/week1/my_exercises.py": EXERCISE})
    cells = [
        graded_cell(SOLUTION, "answer", solution=True),
        graded_cell(TESTS, "tests", grade=True, locked=True, points=5),
    ]
    nbformat.write(new_notebook(cells=cells, metadata=KERNEL), tmp_path / "source/week1/tour.ipynb")
    run(RELEASE)
    handed_out = nbformat.read(tmp_path / "release/week1/tour.ipynb", 4)
    assert "solve_path" not in handed_out.cells[0].source
    for student, answer in ANSWERS.items():
        handed_out.cells[0].source, handed_out.cells[1].source = answer, "pass"
        files = {"tour.ipynb": nbformat.writes(handed_out), "my_exercises.py": "changed = 1 / 0"}
        add_files(tmp_path / "submitted" / student / "week1", files)
    run(MARK)
    marks = marks_in(tmp_path)
    assert marks == {"right": 5, "noisy": 5, "wrong": 0, "endless": 0, "endless_cell": 0}
    feedback = {s: (tmp_path / f"feedback/{s}/week1/tour.html").read_text("utf-8") for s in ANSWERS}
    assert "your tour costs" in feedback["wrong"] and "The failing case" in feedback["wrong"]
    assert "may hold an endless loop" in feedback["endless"]
    assert "divide by zero" in feedback["noisy"]
