"""The printed solutions pass, and no wrong variant of one does.

For one lesson: pytest tests/checker/test_printed_solutions.py -k 05_star
"""

import ast
import difflib
import re
import time
import warnings
from itertools import pairwise
from types import SimpleNamespace

import pytest

import wtsp_kit as wk
from tests.support.mutants import mutants
from tests.support.notebooks import LESSONS, cells
from tests.support.released import unpack_release
from wtsp_kit.checker import running
from wtsp_kit.checker.cases import seeded_cases
from wtsp_kit.checker.exercise import Task
from wtsp_kit.exercises import EXERCISES, check


def solutions(path):
    """Each exercise's name, its printed solution, the expression checked, and the names so far."""
    scope = {"wk": wk}
    for cell, folded in pairwise(cells(path)):
        if cell.cell_type == "code" and re.search(r'check\("\w+"', cell.source):
            *stub, call = ast.parse(cell.source).body
            name, answer = call.value.args
            source = re.search(r"```python\n(.*?)```", folded.source, re.DOTALL)[1]
            exec(ast.unparse(stub), scope)
            exec(source, scope)
            yield name.value, source, ast.unparse(answer), scope


def runnable_mutants(source, answer, scope):
    """The change made, and the answer after it."""
    lines = ast.unparse(ast.parse(source)).splitlines()
    for text in mutants(source):
        inner = dict(scope)
        outcome = running.attempt(lambda: exec(text, inner) or eval(answer, inner), [])  # noqa: B023
        if not outcome.mishap:
            change = difflib.unified_diff(lines, text.splitlines(), n=0, lineterm="")
            yield "\n".join(list(change)[3:]), outcome.answer


def examiner(task, solution, cases):
    """Gives the first case that a function fails. Only answers unlike the solution's need judging."""
    arguments = [task.arguments(case) for case in cases]
    known = [running.attempt(solution, given.values()).answer for given in arguments]

    def first_failure(function):
        for case, given, right in zip(cases, arguments, known, strict=True):
            outcome = running.attempt(function, given.values())
            is_usual = type(outcome.answer) is type(right) and repr(outcome.answer) == repr(right)
            if outcome.mishap or (not is_usual and task.judge(case, outcome.answer)):
                return given
        return None

    return first_failure


def wrong_functions_accepted(task, solution, variants):
    """A variant may pass only by being right, which three times as many fresh cases must confirm.

    So an equivalent mutant, or one that breaks ties another way, needs no list of exceptions.
    """
    fresh = [c for seed in (1, 2, 3) for c in seeded_cases(task.kind, task.most_cities, seed)]
    checker = examiner(task, solution, task.cases)
    referee = examiner(task, solution, [case for case in fresh if task.applies(case)])
    return [
        f"{change}\npasses, but is wrong on {case}"
        for change, function in variants
        if checker(function) is None and (case := referee(function)) is not None
    ]


@pytest.mark.parametrize("path", LESSONS[1:], ids=lambda path: path.stem)
def test_no_wrong_mutant_of_a_printed_solution_passes(path, monkeypatch):
    warnings.simplefilter("ignore")
    # Only this thread's own work counts, so a busy machine makes no variant endless.
    monkeypatch.setattr(running, "time", SimpleNamespace(perf_counter=time.thread_time))
    accepted = []
    for name, source, answer, scope in solutions(path):
        exercise, solution = EXERCISES[name], eval(answer, scope)
        assert check(name, solution), name
        variants = runnable_mutants(source, answer, scope)
        with monkeypatch.context() as patch:
            patch.setattr(running, "PATIENCE_SECONDS", 0.5)
            if isinstance(exercise, Task):
                wrong = wrong_functions_accepted(exercise, solution, variants)
            elif exercise.right:
                wrong = [
                    c for c, v in variants if check(name, v) and v != pytest.approx(solution, 1e-9)
                ]
            else:  # an open question's judge is the definition of a right answer
                wrong = []
        accepted += [f"{name}:\n{change}" for change in wrong]
    assert not accepted, "Give these tasks extra_cases:\n\n" + "\n\n".join(accepted)


def test_cases_too_weak_are_found_out():
    task = EXERCISES["tour_cost"]

    def cost(d, w, order, f):
        return wk.tour_cost(wk.MatrixInstance(d, w), order, f)

    variants = [("backwards", lambda d, w, order, f: cost(d, w, order[:1] + order[:0:-1], f))]
    weak = Task(task.kind, task.arguments, task.solve, most_cities=3)
    assert not wrong_functions_accepted(weak, cost, variants)
    weak.cases[:] = [case for case in weak.cases if case.instance.n == 2]
    assert wrong_functions_accepted(weak, cost, variants)


def test_the_solutions_printed_in_the_release_still_pass(tmp_path):
    reports = {
        name: check(name, eval(answer, scope))
        for path in unpack_release(tmp_path).glob("notebooks/*.ipynb")
        for name, _, answer, scope in solutions(path)
    }
    assert len(reports) == 29 and all(reports.values()), reports
