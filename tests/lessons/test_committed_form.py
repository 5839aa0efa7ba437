"""The committed form of the lessons, and their exercises. nbval runs them."""

import re
from itertools import pairwise

import nbformat
import pytest

from tests.support.notebooks import LESSONS, ROOT, cells, prose
from tests.support.released import RELEASES, unpack_release
from wtsp_kit.exercises import EXERCISES, check

every_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)


@every_lesson
def test_a_lesson_is_committed_as_make_notebooks_leaves_it(path):
    nbformat.validate(nbformat.read(path, as_version=4))
    text = path.read_text(encoding="utf-8")
    assert "vnd.jupyter.widget" not in text and path.stat().st_size < 1_500_000
    code = [cell for cell in cells(path) if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    outputs = [output for cell in code for output in cell.outputs]
    assert not any(o.output_type == "error" or o.get("name") == "stderr" for o in outputs)
    pictures = [output for output in outputs if "image/png" in output.get("data", {})]
    assert pictures and all(picture.metadata["image/png"]["alt"] for picture in pictures)
    for cell in code:
        assert len(cell.source.splitlines()) <= 30
        if "explorers." in cell.source:
            assert "image/png" in cell.outputs[-1].data


def test_every_local_link_leads_somewhere_and_the_map_links_every_lesson():
    texts = {
        path: "".join(c.source for c in cells(path) if c.cell_type == "markdown")
        for path in LESSONS
    }
    pages = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("data/*.md")]
    texts |= {path: path.read_text(encoding="utf-8") for path in pages}
    for path, text in texts.items():
        for target in re.findall(r"\]\((?!\w+:)([^)#\s]+)", text):
            assert (path.parent / target).exists(), f"{path.name} links to {target}"
    assert all(f"({path.name})" in texts[LESSONS[0]] for path in LESSONS[1:])


def exercises_in(path):
    """Each exercise's name and cell, and the folded cell after it."""
    found = cells(path)
    for cell, after in pairwise(found):
        if cell.cell_type == "code" and (call := re.search(r'check\("(\w+)"', cell.source)):
            yield call[1], cell.source, after.source


@pytest.mark.parametrize("path", LESSONS[1:], ids=lambda path: path.stem)
def test_stubs_count_as_untouched_and_printed_solutions_pass(path):
    exercises, scope = list(exercises_in(path)), {}
    assert len(exercises) >= 3
    exec("import wtsp_kit as wk\nfrom wtsp_kit.exercises import check", scope)
    for _, stub, folded in exercises:
        assert "<summary>Hint" in folded and "<summary>Solution" in folded
        call = stub.splitlines()[-1]
        exec(stub, scope)
        assert eval(call, scope).status == "untouched"
        exec(re.search(r"```python\n(.*?)```", folded, re.DOTALL)[1], scope)
        assert eval(call, scope).status == "passed", eval(call, scope)


def test_every_checker_belongs_to_one_exercise_or_to_the_release(tmp_path):
    def names_in(paths):
        return [name for path in paths for name, *_ in exercises_in(path)]

    names = names_in(LESSONS)
    assert len(names) == len(set(names))
    for release in RELEASES:
        unpack_release(tmp_path / release, release)
    released = names_in(tmp_path.glob("*/notebooks/*.ipynb"))
    assert {*names, *released} == set(EXERCISES)


def test_no_two_lessons_give_an_exercise_the_same_name():
    assert sum(map(len, EXERCISES.maps)) == len(EXERCISES)


def texts_in(path):
    return [cell.source for cell in cells(path) if cell.cell_type == "markdown"]


@pytest.mark.parametrize("path", LESSONS[1:], ids=lambda path: path.stem)
def test_a_prediction_offers_answers_of_which_one_is_right_and_none_is_open(path):
    predictions = [text for text in texts_in(path) if "**Predict" in text]
    assert predictions
    for text in predictions:
        verdicts = re.findall(r"<details><summary>.*?</summary>\s*\*\*(Right|No)", text)
        assert len(verdicts) == text.count("<details") >= 3 and verdicts.count("Right") == 1, text
        assert "".join(re.findall(r"<summary>(\w)\. ", text)) == "ABCDEF"[: len(verdicts)], text


@pytest.mark.parametrize("path", LESSONS[2:], ids=lambda path: path.stem)
def test_a_lesson_opens_by_recalling_what_it_builds_on(path):
    (recall,) = [text for text in texts_in(path)[:4] if text.startswith("**Recall")]
    assert 2 <= recall.count("<details") <= 3


@pytest.mark.parametrize("path", LESSONS[1:7], ids=lambda path: path.stem)
def test_nothing_depends_on_the_readers_own_example(path):
    code = [cell.source for cell in cells(path) if cell.cell_type == "code"]
    assert len([source for source in code if re.search(r"\bmy_f\b", source)]) == 1


@every_lesson
def test_the_prose_survives_github_and_a_pdf_export(path):
    assert r"\operatorname" not in prose(path)
    outside_formulas = re.sub(r"```.*?```|\$\$.*?\$\$|\$[^$]*\$", "", prose(path), flags=re.DOTALL)
    assert re.findall("[′Α-ωℓ⁰-₟≤≥√∞≈]", outside_formulas) == []


@every_lesson
def test_every_cell_has_its_part_in_the_slides(path):
    parts = [cell.metadata.slideshow.slide_type for cell in cells(path)]
    assert parts[0] == "slide" and set(parts) <= {"slide", "notes", "skip"}


@every_lesson
def test_no_paragraph_follows_a_fold_in_its_cell(path):
    # JupyterLab leaves no space there, so the paragraph would read as the fold's own.
    assert not [t for t in texts_in(path) if re.search(r"</details>\s+[^\s<#]", t)]


@pytest.mark.parametrize("name", ["heavy_distance", "least_stretch", "one_step_optimum"])
def test_an_exercise_asks_only_about_levels_that_its_lesson_defines(name):
    asked = []
    assert not check(name, lambda r, w, *rest: asked.append((rest[-1], sum(w[1:]))) or -1)
    assert asked and all(0 < level <= total for level, total in asked)


@pytest.mark.parametrize("path", [*LESSONS[2:7], *LESSONS[10:]], ids=lambda path: path.stem)
def test_a_lesson_with_proofs_has_a_proof_exercise_with_graded_hints(path):
    folds = ("Hint 1", "Hint 2", "Model answer")
    assert any(all(f"<summary>{fold}" in text for fold in folds) for text in texts_in(path))


@pytest.mark.parametrize("path", LESSONS[1:], ids=lambda path: path.stem)
def test_a_lesson_ends_with_a_recap_exercises_and_further_reading(path):
    headings = re.findall(r"^## .*", prose(path), re.MULTILINE)
    assert headings[-3:] == ["## Recap", "## Exercises", "## Going further"]


@every_lesson
def test_a_cell_with_a_fold_does_not_open_as_source(path):
    folded = [c for c in cells(path) if c.cell_type == "markdown" and "<details" in c.source]
    assert all(cell.metadata.get("editable") is False for cell in folded)
