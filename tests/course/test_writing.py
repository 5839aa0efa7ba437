"""An export never writes into a course, or over a file that it did not write."""

import json

import pytest

from tests.support.courses import add_files, course_of, export, exports, holders, listed, snapshot
from wtsp_kit import cli
from wtsp_kit.course import writing
from wtsp_kit.course.copying import EXPORT_RECORD, copy_course

AGAIN = ("--stills", "--overwrite")


@pytest.fixture
def mine(tmp_path):
    copy_course(course_of(tmp_path / "kit", "# As handed out"), tmp_path / "mine")
    return course_of(tmp_path / "mine", "# My edits")


@pytest.fixture
def site(mine):
    assert export(course_of(mine, "# Second", name="02_b.ipynb"), "--stills")
    return mine.with_name("site")


@pytest.mark.parametrize("inner", ["", "notebooks", "site", "site/../data/new"])
@pytest.mark.parametrize("options", [[], ["--overwrite"], ["--overwrite", "--notebooks"]])
def test_a_course_folder_is_never_written_to(mine, inner, options, capsys):
    before = snapshot(mine)
    assert cli.main(["export", str(mine / inner), *options]) == 1
    said = capsys.readouterr().err
    assert "holds a course" in said and "--overwrite" not in said and snapshot(mine) == before


def test_a_course_with_no_record_is_safe_too(tmp_path):
    mine = course_of(tmp_path / "mine", "# My edits", name="00_welcome.ipynb")
    before = snapshot(mine)
    assert not exports(mine, mine, *AGAIN)
    assert cli.main(["export", str(mine), "--notebooks", "--overwrite"]) == 1
    assert snapshot(mine) == before


def test_a_checkout_takes_a_site_beside_its_course_and_nowhere_else(tmp_path):
    checkout = course_of(tmp_path / "checkout", "# One")
    add_files(checkout, {"wtsp_kit/cli.py": ""})
    allowed = [exports(checkout, checkout / name, *AGAIN) for name in ("", "docs/site", "site")]
    assert allowed == [False, False, True]


@pytest.mark.parametrize("name", ["index.html", "theme/site.css", "notebooks/01_a.ipynb"])
@pytest.mark.parametrize("options", [["--stills"], AGAIN])
def test_a_file_that_no_export_wrote_is_never_replaced(mine, name, options, capsys):
    add_files(mine.with_name("site"), {name: "mine"})
    assert export(mine, *options) is None
    said = capsys.readouterr().err
    assert "was not written by an export" in said and "--overwrite" not in said
    assert snapshot(mine.with_name("site")) == {name: b"mine"}


def test_an_earlier_export_is_replaced_when_asked_and_while_nobody_has_changed_it(
    mine, site, capsys
):
    course_of(mine, "# New words")
    assert export(mine, "--stills") is None and "--overwrite" in capsys.readouterr().err
    assert export(mine, *AGAIN).h1.text == "New words"
    add_files(site, {"notebooks/02_b.ipynb": "edited in the site"})
    before = snapshot(site)
    assert export(course_of(mine, "# Newer"), *AGAIN) is None and snapshot(site) == before
    assert "02_b.ipynb was changed since an export" in capsys.readouterr().err


def test_a_link_in_the_site_is_not_written_through(mine, site, tmp_path):
    (site / "notebooks").rename(tmp_path / "elsewhere")
    (site / "notebooks").symlink_to(tmp_path / "elsewhere")
    before = snapshot(tmp_path / "elsewhere")
    assert export(course_of(mine, "# New words"), *AGAIN) is None
    assert snapshot(tmp_path / "elsewhere") == before


def test_a_withdrawn_lesson_is_removed_and_what_stays_is_announced(mine, site, capsys):
    add_files(site, {"CNAME": "mine", "notebooks/02_b.ipynb": "edited in the site"})
    (mine / "notebooks" / "02_b.ipynb").unlink()
    assert export(mine, *AGAIN)
    printed = capsys.readouterr().out
    assert listed(printed, "Withdrawn") == ["notebooks/02_b.html"]
    assert listed(printed, "Also in") == ["CNAME", "notebooks/02_b.ipynb"]
    left = snapshot(site)
    assert left["CNAME"] == b"mine" and left["notebooks/02_b.ipynb"] == b"edited in the site"
    assert not [name for name in left if b"Second" in left[name]]


def test_a_site_with_no_record_is_set_aside_whole(mine, site, tmp_path, capsys):
    (site / EXPORT_RECORD).unlink()  # as version 0.1 left it
    add_files(site, {"data/marks.csv": "leaked", "theme/site.css": "edited", "CNAME": "mine"})
    before = snapshot(site)
    assert export(mine, "--stills") is None and snapshot(site) == before
    assert export(mine, *AGAIN)
    (aside,) = tmp_path.glob("site-old-*")
    assert str(aside) in capsys.readouterr().out and not (site / "data" / "marks.csv").exists()
    assert snapshot(aside).items() <= before.items()
    assert before.items() <= snapshot(aside).items() | snapshot(site).items()


def test_beside_a_site_with_no_record_other_files_are_safe_too(mine, site):
    (site / EXPORT_RECORD).unlink()
    add_files(site, {"slides/one.pdf": "the site's"})
    add_files(mine, {"slides/one.pdf": "the course's"})
    before = snapshot(site)
    assert export(mine, *AGAIN, "--include", "slides") is None and snapshot(site) == before


def test_an_export_that_was_cut_short_can_be_run_again(mine, site, monkeypatch):
    def full_at_the_pages(path, *rest, save=writing.save_bytes, **options):
        if path.suffix == ".html":
            raise OSError("No space left on device")
        save(path, *rest, **options)

    with monkeypatch.context() as patch:
        patch.setattr(writing, "save_bytes", full_at_the_pages)
        assert export(course_of(mine, "# New words"), *AGAIN) is None
    assert export(course_of(mine, "# Newer"), *AGAIN).h1.text == "Newer"


SOLUTION = "# One\n\n<details><summary>Solution</summary>SECRET</details>"


def forget_options(site):
    """Leave the record as it was written before records held the options."""
    checksums = json.loads((site / EXPORT_RECORD).read_text())["sha256"]
    (site / EXPORT_RECORD).write_text(json.dumps({"format": 1, "sha256": checksums}))


@pytest.mark.parametrize("has_old_record", [False, True])
def test_solutions_come_back_to_a_students_site_only_on_purpose(mine, has_old_record, capsys):
    site = mine.with_name("site")
    assert export(course_of(mine, SOLUTION), "--stills", "--students")
    if has_old_record:
        forget_options(site)
    before = snapshot(site)
    assert export(mine, *AGAIN) is None and snapshot(site) == before
    assert "--with-solutions" in capsys.readouterr().err
    assert export(mine, *AGAIN, "--students") and not holders(site, "SECRET")
    assert export(mine, *AGAIN, "--with-solutions") and holders(site, "SECRET")
    if has_old_record:
        forget_options(site)
    assert export(mine, *AGAIN)


def test_what_was_excluded_comes_back_only_on_purpose(mine, capsys):
    for name in ("02_b.ipynb", "03_c.ipynb"):
        course_of(mine, "# Later", name=name)
    assert export(mine, "--stills", "--exclude", "notebooks/0[23]*")
    next_week = (*AGAIN, "--exclude", "notebooks/03*")
    for options in (AGAIN, next_week):
        assert export(mine, *options) is None
        assert "notebooks/02_b.ipynb" in capsys.readouterr().err
    assert export(mine, *next_week, "--include", "notebooks/02*")
    assert listed(capsys.readouterr().out, "New") == ["notebooks/02_b.html", "notebooks/02_b.ipynb"]
    assert export(mine, *next_week)
    assert export(mine, *AGAIN) is None


def test_jupyters_copy_of_an_exported_lesson_is_removed_and_other_hidden_files_are_named(
    mine, tmp_path, capsys
):
    handout = tmp_path / "handout"
    assert exports(course_of(mine, SOLUTION), handout, "--notebooks")
    opened = (handout / "notebooks/01_a.ipynb").read_text()
    add_files(handout, {"notebooks/.ipynb_checkpoints/01_a-checkpoint.ipynb": opened})
    add_files(handout, {".ipynb_checkpoints/own-checkpoint.ipynb": "my work", ".notes": "my work"})
    assert exports(mine, handout, "--notebooks", "--students", "--overwrite")
    assert not holders(handout, "SECRET") and len(holders(handout, "my work")) == 2
    assert listed(capsys.readouterr().out, "Also in") == [".ipynb_checkpoints/", ".notes"]
