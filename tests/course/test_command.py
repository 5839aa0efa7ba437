import os
import re
import signal
import subprocess
import sys
import tomllib
from unittest.mock import Mock

import pytest

from tests.support.notebooks import LESSONS, ROOT
from wtsp_kit import __version__, cli
from wtsp_kit.course.copying import RECORD, copy_course


@pytest.fixture
def source(tmp_path):
    (tmp_path / "source" / "notebooks").mkdir(parents=True)
    for name in "abc":
        (tmp_path / "source" / "notebooks" / name).write_text("first edition")
    return tmp_path / "source"


def contents(folder):
    return {path.name: path.read_text() for path in (folder / "notebooks").iterdir()}


def test_a_new_edition_updates_only_what_the_learner_left_alone(source, tmp_path):
    mine = tmp_path / "my course"
    copy_course(source, mine)
    (mine / "notebooks" / "a").write_text("my work")
    (mine / "notebooks" / "c").unlink()
    for name in "abc":
        (source / "notebooks" / name).write_text("second edition")
    for _ in range(2):
        assert [path.name for path in copy_course(source, mine)] == ["a"]
        assert contents(mine) == {"a": "my work", "b": "second edition", "c": "second edition"}


def test_with_a_damaged_record_every_differing_file_is_kept(source, tmp_path):
    copy_course(source, tmp_path / "mine")
    (tmp_path / "mine" / RECORD).write_text("[")
    (source / "notebooks" / "a").write_text("second edition")
    copy_course(source, tmp_path / "mine")
    assert set(contents(tmp_path / "mine").values()) == {"first edition"}


def test_a_copy_of_a_read_only_course_is_writable(source, tmp_path):
    (source / "notebooks" / "a").chmod(0o444)
    copy_course(source, tmp_path / "mine")
    assert (tmp_path / "mine" / "notebooks" / "a").stat().st_mode & 0o200


@pytest.mark.parametrize("folder", [[], ["mine"]])
def test_lab_opens_lesson_00_and_passes_options_on(folder, tmp_path, monkeypatch):
    commands = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "execv", lambda _, command: commands.append(command))
    monkeypatch.setattr(cli.subprocess, "call", commands.append)
    cli.main(["lab", *folder, "--port", "9999"])
    (command,) = commands
    root = tmp_path / (folder[0] if folder else "wtsp-course")
    assert command[:3] == [sys.executable, "-m", "jupyterlab"]
    assert command[-2:] == ["--port", "9999"]
    assert f"--ServerApp.root_dir={root.resolve()}" in command
    assert (root / command[4].split("/lab/tree/")[1]).read_bytes() == LESSONS[0].read_bytes()
    assert not any("IdentityProvider" in word or ".token" in word for word in command)


def test_a_folder_that_is_a_file_is_explained(tmp_path, capsys):
    (tmp_path / "taken").touch()
    assert cli.main(["lab", str(tmp_path / "taken")]) == 1
    assert "taken" in capsys.readouterr().err


@pytest.mark.skipif(os.name == "nt", reason="Ctrl-C is sent as a signal to a group of processes")
def test_on_windows_ctrl_c_is_left_to_jupyter_and_ends_quietly(tmp_path):
    (tmp_path / "jupyterlab.py").write_text(
        "import time\n"
        "try:\n"
        "    print('serving', flush=True)\n"
        "    time.sleep(60)\n"
        "except KeyboardInterrupt:\n"
        "    time.sleep(0.5)\n"  # longer than subprocess waits before it kills
        "    print('shut down')\n"
    )
    code = (
        "import signal, sys; from wtsp_kit import cli;"
        "signal.signal(signal.SIGINT, signal.default_int_handler);"
        "sys.platform = 'win32'; status = cli.main(['lab']); print('ended with', status)"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(
        [sys.executable, "-c", code], cwd=tmp_path, start_new_session=True, **pipes
    ) as lab:
        assert lab.stdout.readline() == "serving\n"
        os.killpg(lab.pid, signal.SIGINT)  # as a console does
        assert lab.communicate(timeout=60) == ("shut down\nended with 0\n", "")


def test_ctrl_c_before_jupyter_starts_is_quiet_too(monkeypatch, capsys):
    monkeypatch.setattr(cli, "copy_course", Mock(side_effect=KeyboardInterrupt))
    assert cli.main(["lab"]) == 130
    assert capsys.readouterr() == ("", "")


def test_binder_names_a_supported_python_and_installs_the_project():
    version = re.fullmatch(r"python-3\.(\d+)\n", (ROOT / "binder" / "runtime.txt").read_text())
    assert int(version[1]) >= 11
    assert (ROOT / "binder" / "requirements.txt").read_text().splitlines()[-1] == "."


def test_the_command_prints_the_version_that_the_wheel_is_given(capsys):
    with pytest.raises(SystemExit, match="0"):
        cli.main(["--version"])
    assert capsys.readouterr().out == f"wtsp-kit {__version__}\n"
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    source = (ROOT / settings["tool"]["hatch"]["version"]["path"]).read_text("utf-8")
    assert "version" not in settings["project"] and f'__version__ = "{__version__}"' in source


def test_the_workflows_use_no_action_that_runs_on_node_20():
    first_on_node_24 = {
        "checkout": 5, "setup-python": 6, "setup-node": 5, "upload-pages-artifact": 5, "deploy-pages": 5,
    }  # fmt: skip
    text = "".join(path.read_text() for path in ROOT.glob(".github/workflows/*"))
    used = re.findall(r"uses: actions/(.+)@v(\d+)", text)
    assert len(used) == text.count("uses:") > 0
    assert [name for name, major in used if int(major) < first_on_node_24[name]] == []
