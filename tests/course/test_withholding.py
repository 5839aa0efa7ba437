"""Jupyter Book's tags, and the students' copy."""

import os
import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output, new_raw_cell

from tests.support.courses import add_files, course_of, export, exports, holders, listed, snapshot
from tests.support.notebooks import LESSONS, cells
from wtsp_kit import cli
from wtsp_kit.course.withholding import without_solutions

PARTS = {"CODE", "RESULT", "STDOUT", "STDERR"}


def tagged(*tags):
    outputs = [
        new_output("display_data", {"text/plain": "RESULT"}),
        *(new_output("stream", name=name, text=name.upper()) for name in ("stdout", "stderr")),
    ]
    return new_code_cell("CODE", outputs=outputs, metadata={"tags": list(tags)})


def fold(summary, body="SECRET"):
    return f"<details><summary>{summary}</summary>\n\n{body}\n\n</details>"


def parts_in(text):
    return {part for part in PARTS if part in text}


@pytest.mark.parametrize(
    "tag, gone",
    [
        ("remove-cell", PARTS),
        ("remove_cell", PARTS),
        ("remove-input", {"CODE"}),
        ("remove-output", PARTS - {"CODE"}),
        ("remove-stdout", {"STDOUT"}),
        ("remove-stderr", {"STDERR"}),
        ("solution", set()),
    ],
)
def test_what_a_tag_removes_is_nowhere_on_the_site_and_the_rest_is_shown(tag, gone, tmp_path):
    page = export(course_of(tmp_path / "mine", tagged(tag)), "--stills")
    site = snapshot(tmp_path / "site")
    download = site["notebooks/01_a.ipynb"].decode()
    nbformat.validate(nbformat.reads(download, 4))
    assert parts_in(page.article.text) == parts_in(download) == PARTS - gone
    assert not [name for name in site for part in gone if part.encode() in site[name]]


@pytest.mark.parametrize(
    "tag, folded",
    [("hide-input", {"CODE"}), ("hide-output", PARTS - {"CODE"}), ("hide-cell", PARTS)],
)
def test_what_a_tag_hides_is_folded_on_the_page_and_in_the_notebook(tag, folded, tmp_path):
    page = export(course_of(tmp_path / "mine", tagged(tag)), "--stills")
    assert parts_in(str(page.select("article details"))) == folded
    flags = cells(tmp_path / "site/notebooks/01_a.ipynb")[0].metadata.jupyter
    assert ("source_hidden" in flags) == ("CODE" in folded)
    assert ("outputs_hidden" in flags) == ("RESULT" in folded)


@pytest.mark.slow
def test_a_removed_cell_still_runs_when_the_lessons_are_run(tmp_path):
    setup = new_code_cell("secret = 6 * 7", metadata={"tags": ["remove-cell"]})
    shown = new_code_cell("print(secret)", metadata={"tags": ["remove-input"]})
    assert export(course_of(tmp_path / "mine", setup, shown), "--run").article.text.strip() == "42"


def test_nothing_removed_survives_in_attachments_widget_state_or_linked_notebooks(tmp_path):
    text = new_markdown_cell("[more](more/b.ipynb) " + fold("Solution", "![a](attachment:a.svg)"))
    text.attachments = {"a.svg": {"image/svg+xml": "<svg>SECRET</svg>"}}
    note = new_markdown_cell("SECRET", metadata={"tags": ["remove-input"]})
    answer = new_code_cell("SECRET", metadata={"tags": ["solution"]})
    mine = course_of(course_of(tmp_path / "mine", text, answer), note, name="more/b.ipynb")
    lesson = nbformat.read(mine / "notebooks/01_a.ipynb", 4)
    lesson.metadata.widgets = {"state": "SECRET"}
    nbformat.write(lesson, mine / "notebooks/01_a.ipynb")
    assert export(mine, "--stills", "--students")
    site = snapshot(tmp_path / "site")
    assert "notebooks/more/b.ipynb" in site
    assert not [name for name in site if b"SECRET" in site[name]]


@pytest.mark.parametrize(
    "solution",
    [
        fold("Solution"),
        fold("Model answer"),
        fold(" <b>solution 2:</b> "),
        fold("Solution", fold("Why") + "\nSECRET"),
        fold("Solution", "```html\n</details>\n```\n`</details>` SECRET"),
        "<DETAILS open>\n  <summary class='x'>Model Answer</summary>SECRET</DETAILS >",
        fold("Solution") + fold("Solution"),
        fold("Show solution"),
        fold("▶ Solution"),
        fold("**Click here to see the solution to exercise 3**"),
        "<details><!-- mine -->\n<summary>Solution</summary>SECRET</details>",
        "<details>\r\n\r\n    <summary>Solution</summary>\r\n\r\nSECRET, if a<b\r\n</details>",
    ],
)
def test_a_solution_is_dropped_whole_and_nothing_else(solution):
    before, after = f"Question\n\n{fold('Hint', 'Think')}\n\n", "\n\nNext"
    assert without_solutions(before + solution + after) == before + after
    assert without_solutions(fold("Help", solution)) == fold("Help", "")


def test_other_folds_and_quoted_code_stay_and_an_open_solution_runs_to_the_end():
    for text in (
        fold("Why this solution?"),
        f"```\n{fold('Solution')}\n```",
        "<details>a</details>",
        fold("The solution gets worse"),
        "`<details><summary>Solution</summary>` begins one",
    ):
        assert without_solutions(text) == text
    assert without_solutions("Question <details><summary>Solution</summary>SECRET") == "Question "


def test_the_students_folder_has_every_exercise_and_hint_and_lab_adds_no_solution(
    tmp_path, monkeypatch
):
    def count(pattern, lessons):
        return sum(len(re.findall(pattern, c.source)) for path in lessons for c in cells(path))

    handout = tmp_path / "handout"
    held_back = f"notebooks/{LESSONS[-1].name}"
    assert (
        cli.main(["export", str(handout), "--students", "--notebooks", "--exclude", held_back]) == 0
    )
    copies = sorted(handout.glob("notebooks/*"))
    solutions = "<summary>(Solution|Model answer)"
    assert count(solutions, LESSONS) > 30 and count(solutions, copies) == 0
    for pattern in (r"check\(", "<summary>Hint", r"\*\*Predict"):
        assert count(pattern, copies) == count(pattern, LESSONS[:-1])
    assert count("<details", copies) == count("</details", copies)
    before = snapshot(handout)
    monkeypatch.setattr(os, "execv", lambda *_: None)
    monkeypatch.setattr(cli.subprocess, "call", lambda *_: None)
    cli.main(["lab", str(handout)])
    assert snapshot(handout) == before and not list(handout.rglob("*.html"))


def test_a_course_folder_cannot_be_live(tmp_path, capsys):
    assert not exports(course_of(tmp_path / "mine"), tmp_path / "out", "--notebooks", "--live")
    assert "cannot be live" in capsys.readouterr().err


@pytest.mark.parametrize(
    "before", ["A stray ` here\n", "A <script> tag\n\n", "If a<b\n\n", "<div><![</div>\n", "> - "]
)
def test_what_stands_before_a_solution_does_not_shelter_it(before):
    solution = "<details><summary>Solution</summary>`SECRET`</details>"
    assert without_solutions(before + solution) == before


def students_site(tmp_path, *cells):
    assert export(course_of(tmp_path / "mine", *cells), "--stills", "--students")
    return tmp_path / "site"


def test_solutions_of_every_form_are_removed_and_counted(tmp_path, capsys):
    said = [new_output("stream", text="SECRET")]
    marked = "def f():\n    ### BEGIN SOLUTION\n    SECRET\n    ### END SOLUTION\nkept = 1"
    solutions = [
        *(
            new_code_cell("SECRET", metadata={"tags": [tag]})
            for tag in ("Solution", "solutions", "sample_solution", "model-answer")
        ),
        new_code_cell(marked, outputs=said),
        new_code_cell("### BEGIN HIDDEN TESTS\nSECRET\n### END HIDDEN TESTS"),
        new_code_cell("SECRET", metadata={"nbgrader": {"solution": True}}),
        new_markdown_cell("=== BEGIN MARK SCHEME ===\nSECRET\n=== END MARK SCHEME ==="),
        new_code_cell("1", outputs=[new_output("display_data", {"text/html": fold("Solution")})]),
        new_markdown_cell(fold("Solution")),
    ]
    add_files(tmp_path / "mine", {"notebooks/own.py": marked, "docs/own.md": fold("Solution")})
    site = students_site(tmp_path, *solutions, "[a](own.py) [b](../docs/own.md)")
    assert not holders(site, "SECRET")
    compile(cells(site / "notebooks/01_a.ipynb")[0].source, "the stub", "exec")
    assert "notebooks/01_a.ipynb" in holders(site, "kept = 1")
    printed = capsys.readouterr().out
    counts = ["docs/own.md: 1", f"notebooks/01_a.ipynb: {len(solutions)}", "notebooks/own.py: 1"]
    assert listed(printed, f"Solutions removed: {len(solutions) + 2}") == counts
    assert not listed(printed, "Published, although")


@pytest.mark.parametrize(
    "cell",
    [
        fold("Answer"),
        fold("Why this solution?"),
        "## Solution 2\n\nSECRET",
        "**Answer:** SECRET",
        f"```\n{fold('Solution')}",
        new_code_cell("x = 'SECRET'  # SOLUTION"),
        new_code_cell("SECRET", metadata={"tags": ["answer"]}),
        "[here](answers.txt) SECRET",
    ],
)
def test_what_only_looks_like_a_solution_stays_and_is_named(cell, tmp_path, capsys):
    add_files(tmp_path / "mine", {"notebooks/answers.txt": ""})
    assert holders(students_site(tmp_path, cell), "SECRET")
    assert len(listed(capsys.readouterr().out, "Published, although")) == 1


def test_a_solution_that_spans_cells_is_named(tmp_path, capsys):
    students_site(
        tmp_path, new_raw_cell("# BEGIN SOLUTION"), "SECRET", new_raw_cell("# END SOLUTION")
    )
    assert len(listed(capsys.readouterr().out, "Published, although")) == 1


def test_what_a_reader_does_not_see_is_never_shown_and_gone_from_a_students_copy(tmp_path):
    unseen = [
        new_raw_cell("SECRET"),
        "kept <!-- SECRET --> `<!-- quoted -->`",
        "<!-- SECRET\n\nSECRET",
        "[//]: # (SECRET)",
        "<div hidden>\n\n<div>a</div> SECRET [a](a.txt)\n\n</div>\n\nkept",
        'kept <span style="color: red; DISPLAY : none">SECRET</span> <img hidden alt="SECRET"> kept',
        new_code_cell(
            "1", outputs=[new_output("display_data", {"text/html": "<p hidden>SECRET</p>"})]
        ),
    ]
    add_files(tmp_path / "mine", {"notebooks/a.txt": "SECRET"})
    site = students_site(tmp_path, *unseen)
    assert not holders(site, "SECRET")
    page = export(tmp_path / "mine", "--stills", "--overwrite", "--with-solutions")
    assert page.article.text.count("kept") == 4 and "<!-- quoted -->" in page.article.text
    assert holders(site, "SECRET") == [
        "notebooks/01_a.ipynb",
        "wtsp_kit/bundle/notebooks/01_a.ipynb",
    ]
