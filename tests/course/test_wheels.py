"""The wheel on the site installs, and holds the course as it was published."""

import os
import subprocess
import sys
import tomllib
import zipfile

import nbformat
import pytest
from nbformat.v4 import new_markdown_cell, new_notebook
from wheel.wheelfile import WheelFile

from tests.support.courses import add_files, course_of, export, parsed, snapshot, wheel_of
from tests.support.notebooks import ROOT
from wtsp_kit import cli
from wtsp_kit.course.copying import copy_course

LESSON = "# 01 · Mine\n\n<details><summary>Solution</summary>\n\nForty-two.\n</details>"


@pytest.mark.slow
def test_the_wheel_withholds_what_the_site_does_and_once_installed_exports_a_wheel_too(tmp_path):
    course, site, prefix = (tmp_path / name for name in ("course", "site", "prefix"))
    (course / "notebooks").mkdir(parents=True)
    for name in ("01_mine", "exam"):
        lesson = new_notebook(cells=[new_markdown_cell(LESSON)])
        nbformat.write(lesson, course / "notebooks" / f"{name}.ipynb")
    assert cli.main(["export", str(site), "--course", str(course), "--stills", "--students"]) == 0
    wheel = zipfile.ZipFile(wheel_of(site))
    [lesson] = (wheel.read(name) for name in wheel.namelist() if name.endswith(".ipynb"))
    assert b"Mine" in lesson and b"Forty-two" not in lesson

    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--no-compile"]
    subprocess.run([*pip, "--target", prefix, wheel_of(site)], check=True)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    for place in project["tool"]["hatch"]["build"]["targets"]["wheel"]["shared-data"].values():
        assert (prefix / place).is_file()
    assert "Requires-Dist: anywidget" in next(prefix.glob("*.dist-info/METADATA")).read_text()
    command = [next(prefix.glob("*/wtsp-kit*")), "export", "again", "--stills"]
    environment = os.environ | {"PYTHONPATH": str(prefix)}
    subprocess.run(command, cwd=tmp_path, env=environment, check=True)
    assert zipfile.ZipFile(wheel_of(tmp_path / "again")).namelist() == wheel.namelist()


def test_the_wheel_is_valid_and_hands_out_exactly_what_was_published(tmp_path):
    mine = course_of(
        tmp_path / "mine", "![a](img/a.png) [b](../slides/b.pdf) [c](<../data/c, d.csv>)"
    )
    linked = ["notebooks/img/a.png", "slides/b.pdf", "data/c, d.csv"]
    kept, excluded = (f"data/{path.name}" for path in sorted(ROOT.glob("data/*.ttp"))[:2])
    add_files(mine, dict.fromkeys([*linked, kept, excluded], "content"))
    assert export(mine, "--stills", "--exclude", excluded)
    with WheelFile(wheel_of(tmp_path / "site")) as wheel:
        wheel.extractall(tmp_path / "installed")  # which checks each file against RECORD
    copy_course(tmp_path / "installed/wtsp_kit/bundle", tmp_path / "student")
    handed_out = snapshot(tmp_path / "student").keys() - {".wtsp-kit.json"}
    assert handed_out == {"notebooks/01_a.ipynb", kept, *linked}


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="these are the commands for Linux and macOS")
def test_the_front_pages_commands_install_one_edition_and_then_the_next(tmp_path):
    site = tmp_path / "site"
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    offline = os.environ | {"PATH": path, "PIP_NO_DEPS": "1", "PIP_NO_INDEX": "1"}
    for edition in ("First", "Second"):
        assert export(course_of(tmp_path / "mine", f"# {edition}"), "--stills", "--overwrite")
        *install, lab = parsed(site / "index.html").select_one(".commands").text.splitlines()
        (tmp_path / wheel_of(site).name).write_bytes(wheel_of(site).read_bytes())
        for command in install:
            subprocess.run(command.split(), cwd=tmp_path, env=offline, check=True)
        (lesson,) = tmp_path.glob("wtsp-env/lib/*/site-packages/wtsp_kit/bundle/notebooks/*")
        assert edition in lesson.read_text()
        assert (tmp_path / lab.split()[0]).is_file()
