"""Which files of a course are published."""

import subprocess

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from tests.support.courses import add_files, course_of, export, exports, holders, listed, snapshot
from tests.support.notebooks import ROOT
from wtsp_kit.course import account, copying
from wtsp_kit.course.selection import published_files

LESSON = "notebooks/01_a.ipynb"
PRIVATE = ["data/marks.csv", "docs/exam.md", "notebooks/marking.py", "submitted/ann/a.txt"]
DRAFTS = ["Untitled.ipynb", "exam.ipynb", "2027_exam.ipynb", "01_a-Copy1.ipynb", "old/02_b.ipynb"]


@pytest.fixture
def mine(tmp_path):
    mine = course_of(tmp_path / "mine", "# One")
    add_files(mine, dict.fromkeys(PRIVATE, "SECRET") | {"docs/api.md": "# The kit's, edited"})
    for name in DRAFTS:
        course_of(mine, "SECRET", name=name)
    return mine


def test_marks_exams_and_drafts_are_left_out_and_listed(mine, capsys):
    assert export(course_of(mine, "# My own", name="13_own.ipynb"), "--stills")
    site = snapshot(mine.with_name("site"))
    assert not holders(mine.with_name("site"), "SECRET")
    assert {"notebooks/13_own.html", "notebooks/13_own.ipynb", "docs/api.html"} <= site.keys()
    left_out = set(listed(capsys.readouterr().out, "Left out"))
    drafts = [f"notebooks/{name}" for name in [*DRAFTS[:-1], "old/"]]
    assert left_out == {"data/", "docs/exam.md", "notebooks/marking.py", "submitted/", *drafts}


def test_what_a_page_links_shows_or_imports_is_published_and_so_on(tmp_path):
    shown = new_output("display_data", {"text/html": '<img src="made.png">'})
    mine = course_of(
        tmp_path,
        '![a](my%20images/a.png?raw=1) <img src="../top/b.png"> [notes](../docs/notes.md#end)',
        new_code_cell("from own import task", outputs=[shown]),
    )
    wanted = {
        "notebooks/my images/a.png": "",
        "top/b.png": "",
        "notebooks/made.png": "",
        "docs/notes.md": "[the data](../data/towns.csv) and [back](../notebooks/01_a.ipynb)",
        "data/towns.csv": "",
        "notebooks/own.py": "import more",
        "notebooks/more.py": "",
    }
    add_files(mine, wanted | {"notebooks/my images/other.png": ""})
    assert published_files(mine).keys() == {LESSON, *wanted}


def test_a_mention_a_removed_link_and_a_path_out_of_the_course_publish_nothing(mine, capsys):
    add_files(mine, {"../outside.png": "SECRET", ".hidden": "SECRET"})
    course_of(
        mine,
        "`[a](../data/marks.csv)` <!-- [b](../docs/exam.md) --> [c](../.hidden) [d](../submitted)",
        "![e](../../outside.png) ![f](absent.png) ![g](https://example.org/g.png)",
        new_markdown_cell("[marks](../data/marks.csv)", metadata={"tags": ["remove-cell"]}),
        "<details><summary>Solution</summary>\n\n[here](exam.ipynb)\n\n</details>",
        new_code_cell("open('../data/marks.csv')"),
    )
    assert published_files(mine, students=True).keys() == {LESSON, "docs/api.md"}
    missing = [line.split()[2] for line in capsys.readouterr().out.splitlines() if "shows" in line]
    assert missing == ["../../outside.png,", "absent.png,"]


def test_the_lecturer_names_files_folders_and_patterns(mine, capsys):
    course_of(mine, "[one](01_a.ipynb)", name="02_b.ipynb")
    files = published_files(mine, include=["data/*.csv", "./submitted/"], exclude=[LESSON, "docs"])
    assert files.keys() == {"notebooks/02_b.ipynb", "data/marks.csv", "submitted/ann/a.txt"}
    for option in ("--include", "--exclude"):
        assert export(mine, "--stills", option, "data/mark.csv") is None
        assert "has no data/mark.csv" in capsys.readouterr().err


def test_a_file_in_the_place_of_one_of_the_sites_own_is_refused(mine, capsys):
    add_files(course_of(mine, "[home](../index.html)"), {"index.html": "mine"})
    assert export(mine, "--stills") is None and "index.html of its own" in capsys.readouterr().err


def test_in_a_checkout_the_kits_files_are_those_that_git_tracks(mine, monkeypatch):
    add_files(mine, {"wtsp_kit/cli.py": ""})
    course_of(mine, "[source](../wtsp_kit/cli.py)")
    for command in (["init", "-q"], ["add", "docs/api.md", "wtsp_kit"]):
        subprocess.run(["git", *command], cwd=mine, check=True)
    monkeypatch.setattr(copying, "course_root", lambda: mine)
    assert published_files(mine).keys() == {LESSON, "docs/api.md"}


def test_the_kits_own_course_is_published_whole(capsys):
    assert set(copying.kit_files()) <= published_files(ROOT).keys()
    assert "shows" not in capsys.readouterr().out


def test_every_published_file_that_is_not_the_kits_is_listed_by_name(tmp_path, monkeypatch, capsys):
    kit = course_of(course_of(tmp_path / "kit", "# One"), "# Two", name="02_b.ipynb")
    for module in (copying, account):
        monkeypatch.setattr(module, "course_root", lambda: kit)
    mine = tmp_path / "mine"
    copying.copy_course(kit, mine)
    course_of(mine, "![a](img/a.png) [b](../slides/b.pdf)")
    own = ["extra/c.txt", "extra/d.txt", "notebooks/img/a.png", "slides/b.pdf"]
    add_files(mine, dict.fromkeys(own, ""))
    assert export(mine, "--stills", "--include", "extra")
    published = listed(capsys.readouterr().out, "Published, and not the kit's")
    assert set(published) == {f"{LESSON} (edited)", *own}


@pytest.mark.parametrize(
    "name",
    ["02_hardness_answers", "02_hardness (1)", "02_mine", "13_Solutions", "14_exam", "01_a_v2"],
)
def test_a_numbered_notebook_that_may_be_no_lesson_waits_for_include(name, mine, capsys):
    path = f"notebooks/{name}.ipynb"
    course_of(mine, f"[more](<{name}.ipynb>)", name="02_hardness.ipynb")
    course_of(mine, "SECRET", name=f"{name}.ipynb")
    assert exports(mine, mine.with_name("site"), "--notebooks")
    assert not holders(mine.with_name("site"), "SECRET")
    (line,) = listed(capsys.readouterr().out, "Left out, for a reason")
    assert line.startswith(path)
    assert path in published_files(mine, include=[path])


def test_a_lesson_of_ones_own_may_take_the_number_of_one_that_is_withdrawn(mine):
    for name in ("02_hardness", "02_mine", "13_example", "13_other"):
        course_of(mine, "# Lesson", name=f"{name}.ipynb")
    files = published_files(mine, exclude=["notebooks/02_hardness.ipynb"])
    assert {f"notebooks/{name}.ipynb" for name in ("02_mine", "13_example", "13_other")} < set(
        files
    )


def test_a_symbolic_link_is_published_only_if_its_file_could_be(mine, capsys):
    add_files(mine, {"../outside/a.txt": "SECRET", ".hidden": "SECRET", "data/fine.csv": ""})
    targets = {
        "out.txt": "../../outside/a.txt",
        "folder": "../../outside",
        "hidden.txt": "../.hidden",
        "excluded.csv": "../data/marks.csv",
        "fine.csv": "../data/fine.csv",
    }
    for name, target in targets.items():
        (mine / "notebooks" / name).symlink_to(target)
    course_of(mine, " ".join(f"[a]({name})" for name in [*targets, "folder/a.txt"]))
    assert export(mine, "--stills", "--exclude", "data/marks.csv", "--include", "notebooks/out.txt")
    assert not holders(mine.with_name("site"), "SECRET")
    assert (mine.with_name("site") / "notebooks/fine.csv").exists()
    named = listed(capsys.readouterr().out, "Left out, for a reason")
    assert {line.partition(":")[0] for line in named} == {
        f"notebooks/{name}" for name in targets.keys() - {"fine.csv"}
    }


def test_a_notebook_beside_the_manual_is_a_download_and_no_lesson(mine):
    course_of(mine, "[template](../docs/own.ipynb)")
    (mine / "notebooks/exam.ipynb").rename(mine / "docs/own.ipynb")
    page = export(mine, "--stills")
    assert page.article.a["href"] == "../docs/own.ipynb"
    assert not (mine.with_name("site") / "docs/own.html").exists()
