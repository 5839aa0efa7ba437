"""`wtsp-kit sheets`, as a lecturer would run it."""

import csv

import pytest
from bs4 import BeautifulSoup

import wtsp_kit as wk
from wtsp_kit.cli import main
from wtsp_kit.course.sheets import deal
from wtsp_kit.files.roster import Student
from wtsp_kit.practice import TOPICS

HOSTILE = ["<b>=1+1</b>", "=SUM(A1)", "../東:con"]


def sheets(folder, *options, names=None):
    if names:
        (folder.parent / "class.txt").write_text("\n".join(names), encoding="utf-8")
        options = (*options, "--roster", str(folder.parent / "class.txt"))
    return main(["sheets", str(folder), *options])


def answers(folder):
    with (folder / "key" / "answers.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def page(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_the_key_has_the_optimum_of_the_numbers_that_are_printed_on_the_sheet(tmp_path):
    assert sheets(tmp_path, "--topics", "path", "--count", "3", "--seed", "7") == 0
    printed = page(tmp_path / "all-sheets.html").select("section")
    for section, row in zip(printed, answers(tmp_path), strict=True):
        positions, weights = (
            [int(cell.text.replace("−", "-")) for cell in line.select("td")[1:]]
            for line in section.select(".givens tr")[1:]
        )
        cities = [int(cell.text) for cell in section.select(".givens th")[1:]]
        line = wk.PathInstance(positions, weights)
        assert row["sheet"] in section.header.text
        assert int(row["answer"]) == wk.solve_exact(line, wk.Affine(1, 1), cities.index(0)).cost


def test_a_sheet_has_a_picture_and_blanks_but_neither_answers_nor_the_secret(tmp_path):
    sheets(tmp_path, "--topics", ",".join(TOPICS), "--count", "1")
    secret = (tmp_path / "key" / "seed.txt").read_text().strip()
    [file] = tmp_path.glob("sheets/*")
    assert len(secret) == 32 and secret in page(tmp_path / "key" / "key.html").text
    for path in (file, tmp_path / "all-sheets.html"):
        assert secret not in path.read_text(encoding="utf-8")
        sections = page(path).select("section")
        assert len(sections) == len(TOPICS)
        for section in sections:
            assert section.img["alt"] and section.select("td:empty")
            assert not section.ol and not section.select_one(".answer span").text
    assert not page(tmp_path / "key" / "key.html").select("td:empty, .answer span:empty")


def test_names_stay_text(tmp_path):
    sheets(tmp_path / "exam", "--topics", "cost", names=HOSTILE)
    for name in ("all-sheets.html", "key/key.html"):
        assert [b.text for b in page(tmp_path / "exam" / name).select("header b")] == HOSTILE
    assert answers(tmp_path / "exam")[1]["name"] == "'=SUM(A1)"
    assert len(list(tmp_path.glob("exam/sheets/*"))) == 3


def test_twins_differ_and_a_new_student_changes_nobody():
    twins = [Student("Li Wei")] * 40
    before = deal([Student("Ada"), *twins], ["cost", "star"], "s")
    after = deal([Student("Bo"), *twins, Student("Ada"), Student("Li Wei")], ["cost", "star"], "s")
    assert all(sheet in after for sheet in before)
    assert len({drawn for sheet in before[1:] for drawn in sheet.problems}) == 80
    assert len({sheet.file for sheet in after}) == len(after)
    assert deal([Student("Ada")], ["cost", "star"], "t")[0].problems != before[0].problems


def test_nothing_is_replaced_unless_told_and_then_the_secret_is_kept(tmp_path, capsys):
    exam = tmp_path / "exam"
    sheets(exam, "--topics", "cost", names=["Ada", "Bo"])
    first = contents(exam)
    assert sheets(exam, "--topics", "cost", names=["Ada", "Cy"]) == 1
    assert "--overwrite" in capsys.readouterr().err and contents(exam) == first
    assert sheets(exam, "--topics", "cost", "--overwrite", names=["Cy", "Ada"]) == 0
    [ada] = exam.glob("sheets/ada-*")
    [bo] = exam.glob("sheets/bo-*")
    assert ada.read_bytes() == first[ada] and str(bo) in capsys.readouterr().out


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--topics", "paths", "--count", "1"], "no topic"),
        (["--topics=path", "--count=0"], "no students"),
    ],
)
def test_bad_options_write_nothing(tmp_path, capsys, options, cause):
    assert sheets(tmp_path / "exam", *options) == 1
    assert cause in capsys.readouterr().err and not (tmp_path / "exam").exists()
