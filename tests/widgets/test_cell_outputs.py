"""An explorer's output: its captions are text that nbval compares, and a rerun frees it."""

import subprocess
import sys
import weakref
from types import SimpleNamespace

import nbformat
import pytest
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

import wtsp_kit as wk
from tests.support.notebooks import ROOT
from wtsp_kit import explorers
from wtsp_kit.widgets import cell_outputs

SETUP = """import wtsp_kit as wk
from wtsp_kit import explorers
from wtsp_kit.drawing.area import rectangles
lane, f = wk.example("lane"), wk.Affine(1, 1)
"""
FIGURE = "explorers.Steps(rectangles, lane, range(4), f)"


def test_nbval_fails_on_a_wrong_number_in_any_caption_of_a_still(tmp_path):
    scope = {}
    exec(SETUP, scope)
    steps = eval(FIGURE, scope)
    text = steps._repr_mimebundle_()[0]["text/plain"]
    assert all(steps.caption in text for _ in steps.frames_shown())
    assert "156" in text and "156" not in steps.caption  # it is in a later step
    cells = [
        nbformat.v4.new_code_cell(
            SETUP + FIGURE,
            execution_count=1,
            outputs=[nbformat.v4.new_output("execute_result", {"text/plain": saved})],
        )
        for saved in (text, text.replace("156", "157"))
    ]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "lesson.ipynb")
    command = [sys.executable, "-m", "pytest", "--nbval", "-c", ROOT / "pyproject.toml", tmp_path]
    report = subprocess.run(command, capture_output=True, text=True).stdout
    assert "1 failed, 1 passed" in report and "Cell 1: Cell outputs differ" in report, report


@pytest.fixture
def run(monkeypatch):
    """Run code in IPython, as the cell of that name."""
    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    monkeypatch.setattr(cell_outputs, "_latest_runs", {})

    def run_as(cell, code):
        shell.kernel = SimpleNamespace(get_parent=lambda: {"metadata": {"cellId": cell}})
        result = shell.run_cell(code, store_history=True)
        result.raise_error()
        return result.result

    shell.display_formatter.active_types = shell.display_formatter.format_types
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    run_as("setup", SETUP)
    yield run_as
    InteractiveShell.clear_instance()


@pytest.mark.parametrize(
    "call", [FIGURE, "explorers.TourBuilder(lane, f)", "explorers.Workbench()"]
)
@pytest.mark.slow
def test_a_rerun_lets_the_last_runs_explorer_go(run, call):
    first = weakref.ref(run("figure", call))
    for _ in range(4):  # IPython keeps the last three results as _, __ and ___
        run("other", "0")
    run("figure", call)
    run("figure", call)
    assert first() is None


@pytest.mark.slow
def test_an_explorer_stays_open_while_a_cell_shows_it_and_comes_back_from_a_variable(run):
    kept = run("first", f"kept = [{FIGURE}]\nkept[0]")
    run("second", "kept[0]")
    run("first", FIGURE)
    assert kept.screen.widget.comm is not None
    run("second", FIGURE)
    assert kept.screen.widget.comm is None
    run("third", "kept[0]")
    assert kept.screen.widget.comm is not None


def test_outside_jupyterlab_one_output_holds_both_the_widget_and_the_still():
    data, _ = explorers.Map(wk.example("lane"))._repr_mimebundle_()
    assert set(data) == {cell_outputs.VIEW, "image/png", "text/plain"}
