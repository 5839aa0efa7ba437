"""The front doors offer what the manual says, and load only what a lesson needs."""

import inspect
import pkgutil
import re
import subprocess
import sys
from importlib import import_module
from itertools import takewhile

import jedi
import pytest

import wtsp_kit.figures
from tests.support.notebooks import LESSONS, ROOT, cells

DOORS = ["", ".experiments", ".plots", ".figures", ".explorers", ".exercises"]
every_door = pytest.mark.parametrize("door", [f"wtsp_kit{door}" for door in DOORS])


def modules_loaded_by(code, folder=None):
    report = "import sys; print('\\n', *sys.modules)"
    output = subprocess.check_output(
        [sys.executable, "-X", "utf8", "-"], input=f"{code}\n{report}", encoding="utf-8", cwd=folder
    )
    return set(output.splitlines()[-1].split())


def test_importing_the_front_doors_loads_nothing_behind_them():
    loaded = modules_loaded_by("from wtsp_kit import experiments, explorers, figures, plots")
    assert "wtsp_kit.plots" in loaded
    assert not {"numpy", "matplotlib", "ipywidgets", "wtsp_kit.model"} & loaded


@pytest.mark.parametrize("lesson", LESSONS[:7], ids=lambda path: path.stem)
def test_an_early_lesson_loads_no_later_one_nor_the_thief_files_or_site(lesson):
    main_line = takewhile(lambda cell: "## Going further" not in cell.source, cells(lesson))
    code = "\n".join(cell.source for cell in main_line if cell.cell_type == "code")
    loaded = modules_loaded_by(code, lesson.parent)
    own = int(lesson.name[:2])
    lessons = {int(number) for number in re.findall(r"wtsp_kit\.lessons\.l(\d\d)", str(loaded))}
    assert max(lessons) == own
    beyond = ["thief", "files", "course", "algorithms.certified", "lessons.retired"]
    assert not {f"wtsp_kit.{name}" for name in beyond} & loaded


@every_door
def test_every_public_name_is_in_the_manual(door):
    manual = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    assert not [name for name in import_module(door).__all__ if f"`{name}" not in manual]


@every_door
def test_completion_offers_every_name_in_a_kernel_and_in_an_editor(door):
    names = set(import_module(door).__all__)
    script = jedi.Script(f"import {door} as door\ndoor.", project=jedi.Project(ROOT))
    assert names <= set(dir(import_module(door)))
    assert names <= {completion.name for completion in script.complete()}


@pytest.mark.parametrize("door", ["wtsp_kit", "wtsp_kit.plots", "wtsp_kit.experiments"])
def test_a_public_functions_docstring_names_each_argument_and_has_an_example(door):
    module = import_module(door)
    functions = filter(inspect.isfunction, (getattr(module, name) for name in module.__all__))
    for function in functions:
        words = re.findall(r"\w+", function.__doc__)
        assert set(inspect.signature(function).parameters) <= set(words), function.__name__
        assert re.search(">>>|Example::", function.__doc__), function.__name__


def test_each_topic_in_the_manual_is_a_real_module_of_figures():
    manual = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    listed = re.findall(r"`(\w+)`", re.search(r"The topics are (.*?)\.", manual, re.DOTALL)[1])
    assert set(listed) == {found.name for found in pkgutil.iter_modules(wtsp_kit.figures.__path__)}
    for topic in listed:
        module = import_module(f"wtsp_kit.figures.{topic}")
        assert module.__all__ and all(callable(vars(module)[name]) for name in module.__all__)
