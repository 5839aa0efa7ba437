import ast
import shutil
import subprocess
import sys
import tomllib
from importlib.util import resolve_name

import nbformat
import pytest
from packaging.requirements import Requirement

from tests.support.notebooks import LESSONS, ROOT
from tools import list_figures

LAYERS = [
    "model", "algorithms", "practice", "thief", "files", "experiments", "drawing", "widgets", "checker",
    "lessons", "plots", "figures", "explorers", "exercises", "course",
]  # fmt: skip


def imports_of(folder):
    """Each module of the package that a file in `folder` imports, as the parts of its name."""
    for path in folder.rglob("*.py"):
        package = ".".join(path.relative_to(ROOT).parts[:-1])
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), package)
                names = [f"{module}.{alias.name}" for alias in node.names]
            else:
                names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            yield from (
                (path, name.split(".")[1:]) for name in names if name.startswith("wtsp_kit.")
            )


def test_every_folder_is_a_layer():
    assert {path.parent.name for path in ROOT.glob("wtsp_kit/*/__init__.py")} == set(LAYERS)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way(layer):
    allowed = {*LAYERS[: LAYERS.index(layer) + 1], "__version__", "lazy"}
    for path, parts in imports_of(ROOT / "wtsp_kit" / layer):
        assert parts[0] in allowed, f"{path} imports {parts}"


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_has_a_folder_that_imports_no_other(lesson):
    folder = ROOT / "wtsp_kit" / "lessons" / f"l{lesson.stem}"
    assert (folder / "__init__.py").is_file()
    for path, parts in imports_of(folder):
        assert parts[0] != "lessons" or parts[1] == folder.name, f"{path} imports {parts}"


def test_the_manual_says_what_each_figure_shows():
    page = list_figures.page()
    assert "` |  |" not in page, "a figure has no docstring"
    assert list_figures.PAGE.read_text(encoding="utf-8") == page, "run python -m tools.list_figures"


@pytest.mark.parametrize(
    ("name", "version", "system", "machine", "allowed"),
    [
        ("ipykernel", "7.0.1", "linux", "x86_64", False),  # as in Binder's base environment
        ("ipykernel", "7.1.0", "linux", "x86_64", True),
        ("numba", "0.63.0", "darwin", "x86_64", False),  # no wheel
        ("numba", "0.62.1", "darwin", "x86_64", True),
        ("numba", "0.63.0", "darwin", "arm64", True),
    ],
)
def test_versions_known_to_fail_are_ruled_out(name, version, system, machine, allowed):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    platform = {"sys_platform": system, "platform_machine": machine}
    rules = [
        rule.specifier
        for rule in map(Requirement, project["dependencies"])
        if rule.name == name and (not rule.marker or rule.marker.evaluate(platform))
    ]
    assert rules and all(version in rule for rule in rules) == allowed


def test_nbval_finds_its_settings_from_inside_the_notebooks_folder(tmp_path):
    for folder in ("tests/support", "notebooks"):
        (tmp_path / folder).mkdir(parents=True)
    for name in ("conftest.py", "pyproject.toml", "tests/support/timings.cfg"):
        shutil.copy(ROOT / name, tmp_path / name)
    saved = nbformat.v4.new_output("stream", text="≈1 ms\n")
    cell = nbformat.v4.new_code_cell("print('≈2 ms')", outputs=[saved], execution_count=1)
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), tmp_path / "notebooks" / "timed.ipynb")
    command = [sys.executable, "-m", "pytest", "--nbval", "-q"]
    done = subprocess.run(command, cwd=tmp_path / "notebooks", capture_output=True, text=True)
    assert "1 passed" in done.stdout, done.stdout + done.stderr


def test_the_known_versions_pin_every_dependency_within_its_bounds():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    lines = (ROOT / "known-versions.txt").read_text(encoding="utf-8").splitlines()

    def for_this_system(texts):
        requirements = [Requirement(text) for text in texts if not text.startswith("#")]
        return [r for r in requirements if not r.marker or r.marker.evaluate()]

    pins = {pin.name: str(pin.specifier).removeprefix("==") for pin in for_this_system(lines)}
    for needed in for_this_system(project["dependencies"]):
        assert pins[needed.name] in needed.specifier, "run make known-versions"
