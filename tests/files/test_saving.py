import errno
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import wtsp_kit as wk
from tests.files.test_own_formats import PLANE, PROBLEM
from wtsp_kit.course.copying import copy_course
from wtsp_kit.experiments.rows import save_rows
from wtsp_kit.files import table, text
from wtsp_kit.files.saving import save_all, save_bytes, user_path

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX limits, links or permissions")
WRITERS = {
    "instance": lambda *where: wk.write_instance(PLANE, *where),
    "tour": lambda *where: wk.write_tour(PLANE, [0, 1, 2], *where),
    "problem": lambda *where: wk.write_ttp(PROBLEM, *where),
    "solution": lambda *where: wk.write_solution([0, 2, 1], [0], *where),
    "rows": lambda *where: save_rows([{"cities": 3, "cost": 2.5}], *where),
}


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def fail_once(monkeypatch, owner, name, call, error):
    real, calls = getattr(owner, name), []

    def failing(*args):
        calls.append(args)
        if len(calls) == call:
            raise error
        return real(*args)

    monkeypatch.setattr(owner, name, failing)


def full_disk():
    return OSError(errno.ENOSPC, "No space left on device")


@pytest.mark.parametrize("writer", WRITERS)
def test_no_writer_overwrites_unasked(tmp_path, writer):
    (tmp_path / "mine").write_text("precious")
    with pytest.raises(FileExistsError, match="overwrite=True"):
        WRITERS[writer](tmp_path / "mine")
    assert contents(tmp_path) == {"mine": b"precious"}


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("name", ["mine", "new"])
def test_a_failed_write_leaves_the_folder_as_it_was(tmp_path, monkeypatch, writer, name):
    (tmp_path / "mine").write_text("precious")
    fail_once(monkeypatch, os, "fsync", 1, full_disk())
    with pytest.raises(OSError, match=f"No space.*{name}"):
        WRITERS[writer](tmp_path / name, True)
    assert contents(tmp_path) == {"mine": b"precious"}


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("code", [errno.EACCES, errno.EBUSY])
def test_a_file_that_is_held_open_is_to_be_closed(tmp_path, monkeypatch, writer, code):
    (tmp_path / "mine").write_text("precious")
    fail_once(monkeypatch, Path, "replace", 1, OSError(code, "Access is denied"))
    with pytest.raises(OSError, match=r"Excel.*close it.*mine") as caught:
        WRITERS[writer](tmp_path / "mine", True)
    assert caught.value.errno == code and contents(tmp_path) == {"mine": b"precious"}


def test_a_read_only_file_is_not_said_to_be_open(tmp_path, monkeypatch):
    (tmp_path / "mine").write_text("precious")
    monkeypatch.setattr(os, "access", lambda *_: False)
    with pytest.raises(PermissionError, match="read-only"):
        save_bytes(tmp_path / "mine", b"new", overwrite=True)


@posix
def test_a_write_that_the_system_cuts_halfway_leaves_the_old_file(tmp_path):
    (tmp_path / "mine").write_text("precious")
    code = (
        "import resource, sys, wtsp_kit as wk; line = wk.random_instance('line', 3000); "
        "resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)); "
        "wk.write_instance(line, sys.argv[1], overwrite=True)"
    )
    run = subprocess.run([sys.executable, "-c", code, tmp_path / "mine"], capture_output=True)
    assert f"[Errno {errno.EFBIG}]".encode() in run.stderr
    assert contents(tmp_path) == {"mine": b"precious"}


@pytest.mark.parametrize("links", [True, False])
@pytest.mark.parametrize("error", [full_disk(), KeyboardInterrupt()], ids=["disk", "ctrl-c"])
@pytest.mark.parametrize("call", [1, 2, 3])
@pytest.mark.parametrize("step", [(os, "fsync"), (Path, "replace")], ids=["write", "rename"])
def test_several_files_are_saved_all_or_none(tmp_path, monkeypatch, step, call, error, links):
    for name in "ac":
        (tmp_path / name).write_text(name)
    if not links:
        monkeypatch.delattr(os, "link")
    files = {tmp_path / name: b"new" for name in "abc"}
    fail_once(monkeypatch, *step, call, error)
    with pytest.raises(type(error)):
        save_all(files, overwrite=True)
    assert contents(tmp_path) == {"a": b"a", "c": b"c"}
    save_all(files, overwrite=True)
    assert contents(tmp_path) == dict.fromkeys("abc", b"new")


def test_a_name_taken_during_the_write_is_not_overwritten(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda _: (tmp_path / "b").write_text("theirs"))
    with pytest.raises(FileExistsError):
        save_all({tmp_path / "a": b"new", tmp_path / "b": b"new"})
    assert contents(tmp_path) == {"b": b"theirs"}


@posix
def test_overwriting_keeps_a_link_and_the_permissions(tmp_path):
    (tmp_path / "real").write_text("old")
    (tmp_path / "real").chmod(0o600)
    (tmp_path / "link").symlink_to("real")
    save_bytes(tmp_path / "link", b"new", overwrite=True)
    assert (tmp_path / "link").is_symlink() and (tmp_path / "real").read_text() == "new"
    assert (tmp_path / "real").stat().st_mode & 0o777 == 0o600


def test_an_error_names_the_file_that_was_asked_for(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"nowhere.*case\.csv"):
        wk.write_instance(PLANE, tmp_path / "nowhere" / "case.csv")
    with pytest.raises(IsADirectoryError):
        wk.write_instance(PLANE, tmp_path, overwrite=True)


@pytest.mark.parametrize(
    "write",
    [
        lambda path: wk.write_solution([], [], path),
        lambda path: wk.write_solution(np.arange(200_001), [], path),
        lambda path: wk.write_instance(wk.PathInstance([0], [0], ["a" * 200_000]), path),
        lambda path: wk.write_tour(wk.PathInstance([0], [0], ["a" * 200_000]), [0], path),
        lambda path: wk.write_ttp(PROBLEM.replace(rent=1e305), path),
    ],
)
def test_no_writer_saves_what_its_reader_would_refuse(tmp_path, write):
    with pytest.raises(ValueError, match=r"could not be read back|0 to 199999"):
        write(tmp_path / "case")
    assert not contents(tmp_path)


@pytest.mark.parametrize(("module", "limit"), [(table, "MOST_CITIES"), (text, "MOST_BYTES")])
def test_writers_keep_the_limits_of_readers(tmp_path, monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 2)
    with pytest.raises(ValueError, match=r"nothing was saved.*limit"):
        wk.write_instance(PLANE, tmp_path / "case")


def test_a_typed_path_may_begin_with_a_tilde():
    assert user_path(' "~case" ') == Path("~case")
    assert user_path("~/case") == Path.home() / "case"
    with pytest.raises(ValueError, match="not a file name"):
        user_path(" ")


def publish(source, edition):
    (source / "notebooks").mkdir(parents=True, exist_ok=True)
    for name in ("a.ipynb", "b.ipynb"):
        (source / "notebooks" / name).write_text(f'{{"edition": {edition}}}')


@pytest.mark.parametrize("call", [1, 2, 3])
@pytest.mark.parametrize("step", [(os, "fsync"), (Path, "replace")], ids=["write", "rename"])
def test_a_failed_update_of_the_course_costs_no_later_one(tmp_path, monkeypatch, step, call):
    source, mine = tmp_path / "source", tmp_path / "mine"
    publish(source, 1)
    copy_course(source, mine)
    before = contents(mine)
    publish(source, 2)
    fail_once(monkeypatch, *step, call, full_disk())
    with pytest.raises(OSError, match="No space"):
        copy_course(source, mine)
    assert contents(mine) == before
    publish(source, 3)
    assert copy_course(source, mine) == []
    assert contents(mine / "notebooks") == contents(source / "notebooks")


def test_a_lesson_cut_short_is_not_taken_for_the_learners_version(tmp_path):
    source, mine = tmp_path / "source", tmp_path / "mine"
    publish(source, 1)
    publish(mine, "[]")
    (mine / "notebooks" / "a.ipynb").write_text('{"edi')
    assert [path.name for path in copy_course(source, mine)] == ["b.ipynb"]
    assert (mine / "notebooks" / "a.ipynb").read_text() == '{"edition": 1}'
