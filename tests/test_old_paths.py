"""A program written against a release imports all that it did, from where it did."""

import ast
import re
import subprocess
import sys
from importlib import import_module

import pytest

from tests.support.notebooks import ROOT
from tests.support.released import RELEASES, archive_of

DELETED = re.findall(r"^[\w.]+", (ROOT / "tests/support/deleted_helpers.txt").read_text(), re.M)
every_release = pytest.mark.parametrize("release", RELEASES)


def definitions(release):
    """Each public function and class of the release, with its module."""
    archive = archive_of(release, "wtsp_kit")
    for file in archive.namelist():
        if file.endswith(".py"):
            module = file[:-3].replace("/", ".").removesuffix(".__init__")
            for node in ast.parse(archive.read(file)).body:
                if isinstance(node, ast.FunctionDef | ast.ClassDef) and node.name[0] != "_":
                    yield module, node.name


def imports(module, name):
    try:
        return hasattr(import_module(module), name)
    except ModuleNotFoundError:
        return False


@every_release
def test_every_function_and_class_imports_from_its_old_path_or_is_listed_as_deleted(release):
    found = list(definitions(release))
    gone = {f"{m}.{name}".removeprefix("wtsp_kit.") for m, name in found if not imports(m, name)}
    assert len(found) > 250 and gone - set(DELETED) == set()


def test_what_is_listed_as_deleted_is_gone():
    assert not [path for path in DELETED if imports(*f"wtsp_kit.{path}".rsplit(".", 1))]


@every_release
def test_nothing_is_deleted_that_the_manual_offered_or_a_lesson_used(release):
    archive = archive_of(release, "docs/api.md", "notebooks")
    text = "".join(archive.read(file).decode() for file in archive.namelist())
    lines = "\n".join(line for line in text.splitlines() if len(line) < 2000)  # not the pictures
    for name in (path.rpartition(".")[2] for path in DELETED):
        assert not re.search(rf"`{name}\b", archive.read("docs/api.md").decode()), name
        assert not re.search(rf"(\w\.|import (\w+, )*){name}\b", lines), name


@pytest.mark.parametrize(
    "code",
    [
        "from wtsp_kit.thief.ttp_files import read_ttp; assert read_ttp is wk.read_ttp",
        "assert wk.thief.ttp_files.read_ttp is wk.read_ttp",
        "assert wk.algorithms.path.solve_path is wk.solve_path",
        "assert wk.algorithms.certified.solver.solve_certified is wk.solve_certified",
        "from wtsp_kit import experiments; experiments.rows.summarise",
        "from wtsp_kit.model.csv_files import *; assert read_tour is wk.read_tour",
        "from wtsp_kit import plots; assert plots.style.dress.__name__ == 'set_axes'",
        "import wtsp_kit.explorers.workbench.bench as bench; bench.Workbench",
    ],
)
def test_an_old_path_works_as_the_first_import(code):
    subprocess.run([sys.executable, "-c", f"import wtsp_kit as wk; {code}"], check=True)


def test_a_name_that_never_existed_is_an_ordinary_error():
    with pytest.raises(ImportError, match="read_nothing"):
        from wtsp_kit.thief.ttp_files import read_nothing  # noqa: F401
