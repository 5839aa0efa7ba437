"""The manual's install cell, and then the course, in an environment with Colab's versions."""

import json
import os
import re
import subprocess
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import wtsp_kit as wk
from tests.support.notebooks import LESSONS, ROOT
from wtsp_kit.widgets.cell_outputs import VIEW

pytestmark = pytest.mark.machines

# What anywidget looks for in Colab.
COLABS_MODULE = """
import sys, types
colab = sys.modules["google.colab.output"] = types.ModuleType("google.colab.output")
colab._widgets = types.SimpleNamespace(_installed_url=None)
colab.enable_custom_widget_manager = lambda: setattr(colab._widgets, "_installed_url", "manager.js")

import wtsp_kit as wk
from wtsp_kit import explorers

def from_the_page(explorer, **gesture):
    message = {"content": {"data": {"method": "custom", "content": gesture}}, "buffers": []}
    explorer.screen.channel.comm.handle_msg(message)
"""


def run(*sources, folder):
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    return run_notebook(nbformat.v4.new_notebook(cells=cells), folder)


def run_notebook(notebook, folder):
    resources = {"metadata": {"path": folder}}
    client = NotebookClient(notebook, kernel_name="colab", timeout=900, resources=resources)
    return client.execute()


@pytest.fixture(scope="module")
def colab(tmp_path_factory):
    """A folder to work in, once the kernel "colab" has run the manual's cell."""
    if not (base := os.environ.get("WTSP_COLAB_PYTHON")):
        pytest.skip("WTSP_COLAB_PYTHON is not set; see make test-colab")
    home = tmp_path_factory.mktemp("colab")
    python = home / "venv" / "bin" / "python"
    pip = [python, "-m", "pip"]
    subprocess.run([base, "-m", "venv", home / "venv"], check=True)
    versions = Path(__file__).with_name("colab-versions.txt")
    subprocess.run([*pip, "install", "--quiet", "--no-compile", "-r", versions], check=True)
    kernel = home / "kernels" / "colab" / "kernel.json"
    kernel.parent.mkdir(parents=True)
    command = [str(python), "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    kernel.write_text(json.dumps({"argv": command, "display_name": "Colab", "language": "python"}))

    def installed():
        return set(subprocess.check_output([*pip, "freeze"], text=True).splitlines())

    manual = (ROOT / "docs" / "installing.md").read_text(encoding="utf-8")
    cell = re.search(r"^%pip .*", manual, re.MULTILINE)[0].replace("KIT", f'"{ROOT}"')
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JUPYTER_PATH", str(home))
        before = installed()
        run(cell, folder=home)
        assert before < installed(), "the cell must add the kit, and change no other version"
        yield home


@pytest.mark.parametrize("lesson", LESSONS[:7], ids=lambda path: path.stem)
def test_a_lesson_runs_with_live_figures_and_no_warning(colab, lesson):
    notebook = run_notebook(nbformat.read(lesson, as_version=4), colab)
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        assert not [output.text for output in cell.outputs if output.get("name") == "stderr"]
        if "explorers." in cell.source:
            assert {VIEW, "image/png"} <= set(cell.outputs[-1].data)


def test_an_explorer_that_ends_a_cell_turns_on_colabs_widget_manager(colab):
    notebook = run(COLABS_MODULE, 'explorers.Map(wk.example("lane"))', folder=colab)
    [output] = notebook.cells[1].outputs
    assert output.metadata[VIEW]["colab"] == {"custom_widget_manager": {"url": "manager.js"}}


def test_figures_the_checker_and_the_workbench_answer(colab):
    figure = """
shown = explorers.TourBuilder(wk.example("village"), wk.Affine(1, 1))
first = shown.caption
shown.panel.sliders[0].value = 2
second = shown.caption
shown.panel.show(True)
from_the_page(shown, kind="drag", key="city 2", value=[6, 7])
assert len({first, second, shown.caption}) == 3 and shown.error is None
"""
    checker = """
from wtsp_kit.exercises import check
assert check("tour_cost", lambda *case: 0).status == "failed"
"""
    workbench = """
bench = explorers.Workbench(wk.example("village"), wk.Affine(1, 1))
display(bench)
cost = bench.tour.cost
from_the_page(bench, kind="drag", key="city 2", value=[6, 9])
bench.run_slow_solvers(wait=True)
assert bench.tour.cost != cost and len(bench.save("mine")) == 3
"""
    notebook = run(COLABS_MODULE, figure, checker, workbench, folder=colab)
    assert VIEW in notebook.cells[-1].outputs[0].data
    assert wk.read_instance(colab / "mine.csv").points[2].tolist() == [6, 9]
