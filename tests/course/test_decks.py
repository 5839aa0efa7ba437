"""A lecturer's own lesson as a deck, and a practice problem in the book."""

import re

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell
from playwright.sync_api import expect

from tests.support.browser_lab import require_chromium
from tests.support.courses import course_of, export, holders, parsed
from tools.site_driver import PROJECTORS, hosting, steps_of_deck
from wtsp_kit.practice import problem

FIGURE = """import wtsp_kit as wk
from wtsp_kit import explorers
from wtsp_kit.figures.area import rectangles
explorers.Steps(rectangles, wk.example("lane"), range(4), wk.Affine()).only(2, 3)"""
PREDICTION = """**Predict.** Which?

<details><summary>A. this</summary>

**No.** Too few.
</details>
<details><summary>B. that</summary>

**Right.** Just so.
</details>"""
SOLUTION = "<details><summary>Solution</summary>\n\nforty-two\n</details>"


def cell(part, source, make=new_markdown_cell):
    return make(source, metadata={"slideshow": {"slide_type": part}})


def deck_of(course):
    return course.with_name("site") / "notebooks" / "01_a.slides.html"


def test_standard_metadata_cuts_the_slides_and_a_students_deck_has_no_solution(tmp_path):
    course = course_of(
        tmp_path / "course",
        cell("slide", "# One <script>alert(1)</script>"),
        "unmarked [link](01_a.ipynb#slides)",
        cell("notes", "spoken"),
        cell("skip", "skipped"),
        cell("subslide", f"Two\n\n{SOLUTION}"),
        cell("fragment", "later"),
    )
    page = export(course, "--stills", "--students")
    first, second = parsed(deck_of(course)).select(".slide")
    assert page.find("a", string="Slides")["href"].endswith(deck_of(course).name)
    assert page.find("a", string="link")["href"] == deck_of(course).name
    assert "unmarked" in first.select_one(".shown").text and not first.script
    assert first.select_one(".notes").text.strip() == "spoken" and "skipped" not in first.text
    assert second.select_one(".fragment").text.strip() == "later"
    assert holders(course.with_name("site"), "forty-two") == []


def test_a_lesson_without_slides_has_no_deck(tmp_path):
    course = course_of(tmp_path / "course", "# Plain")
    assert not export(course, "--stills").find("a", string="Slides")
    assert not deck_of(course).exists()


@pytest.mark.slow
def test_the_book_folds_a_practice_problems_solution_and_a_students_copy_drops_it(tmp_path):
    code = new_code_cell('from wtsp_kit import explorers\nexplorers.Practice("path", seed=5)')
    course = course_of(tmp_path / "course", code)
    solution = problem("path", 5).solution
    fold = export(course, "--run").select_one("details:not([open])")
    assert [line.text for line in fold.select("li")] == solution
    page = export(course, "--run", "--students", "--overwrite")
    assert page.select("table") and holders(course.with_name("site"), solution[-1]) == []


INDENT_IN_LETTERS = """list => {
    const style = getComputedStyle(list);
    return parseFloat(style.paddingLeft) / parseFloat(style.fontSize);
}"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    require_chromium()
    course = course_of(
        tmp_path_factory.mktemp("deck") / "course",
        cell("slide", "# Title"),
        cell("notes", "spoken"),
        cell("slide", PREDICTION),
        cell("slide", FIGURE, new_code_cell),
        cell("slide", "\n".join(f"{k + 1}. line {k}" for k in range(16))),
        cell("fragment", "later"),
    )
    export(course, "--run")
    with hosting(course.with_name("site")) as host:
        yield host, deck_of(course)
        assert host.strays == host.errors == []


@pytest.mark.browser
@pytest.mark.parametrize("size", PROJECTORS, ids=str)
def test_one_key_goes_through_slides_answers_and_steps_and_back(site, size):
    host, deck = site
    with host.visit(deck.as_uri(), viewport=size) as page:
        steps = list(steps_of_deck(page))
        assert [step.slide for step in steps] == [1, 2, 2, 3, 3, 4, 4]
        assert all(step.fits for step in steps)
        assert ["Just so" in step.text for step in steps[1:3]] == [False, True]
        assert [step.frame for step in steps[3:5]] == ["2", "3"]
        assert not re.search("Too few|spoken|explorers", str(steps))
        for _ in steps:
            page.keyboard.press("PageUp")
        page.wait_for_url("**#1")
        assert list(steps_of_deck(page)) == steps
        page.reload()
        expect(page.get_by_text("line 15")).to_be_visible()
        assert page.locator(".current ol").evaluate(INDENT_IN_LETTERS) > 1.8  # room for "16."
        page.keyboard.press("Home")
        page.keyboard.press("n")
        expect(page.get_by_text("spoken")).to_be_visible()


@pytest.mark.browser
def test_a_deck_prints_with_one_step_a_page(site):
    host, deck = site
    with host.visit(deck.as_uri()) as page:
        pdf = page.pdf(prefer_css_page_size=True)
    assert len(re.findall(rb"/Type /Page\b", pdf)) == 7


@pytest.mark.browser
def test_a_figure_of_the_book_can_be_presented(site):
    host, _ = site
    with host.visit("notebooks/01_a.html", viewport=PROJECTORS[0]) as page:
        page.get_by_role("button", name="Present").click()
        page.keyboard.press("PageDown")
        expect(page.locator(".wtsp-player input")).to_have_value("3")
        assert page.locator(".wtsp-stage").bounding_box()["width"] > 1800
        page.keyboard.press("Escape")
        expect(page.get_by_role("button", name="Present")).to_be_focused()
