"""The exported site in Chromium, with other hosts blocked."""

import json
import os
import re
import shutil
from itertools import product
from pathlib import Path
from urllib.parse import quote, urlparse
from urllib.request import url2pathname

import nbformat
import pytest
from playwright.sync_api import expect

import wtsp_kit as wk
from tests.support.courses import parsed, wheel_of
from tests.support.notebooks import LESSONS, cells
from tools.gestures import Shown
from tools.jupyterlab_driver import chromium
from tools.site_driver import PROJECTORS, hosting, steps_of_deck
from wtsp_kit import cli, explorers
from wtsp_kit.drawing import area

pytestmark = pytest.mark.skipif(
    not (chromium() or os.environ.get("WTSP_REQUIRE_BROWSER")), reason="Chromium is not on PATH"
)
expect.set_options(timeout=60_000)
PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True}
TABLE = "explorers.TableFilling(wk.example('lane'), wk.Affine(1, 1))"
OPEN_FOLDS = "for (const fold of document.querySelectorAll('details')) fold.open = true"
CUT_OFF = "all => all.filter(box => box.scrollWidth > box.clientWidth).map(box => box.innerText)"
LOAD_NOW = "images => images.forEach(image => image.loading = 'eager')"
NAME = "</script><b>$x$"
SECOND_LESSON = [
    r"""# 01 · A table: filled in
## The sum
$$\sum_{i=1}^n \left(\frac{d_i}{2}\right) + a_1 + a_2 + a_3 + a_4 + a_5 + a_6 + a_7 + a_8 + a_9$$

**Predict.** Which?

<details><summary>this</summary>

**No.** Too few.
</details>
<details><summary>that</summary>

**Right.** Just so. More is superfluous.
</details>

**Try this.**

1. Drag a city.

<details><summary>What you should find</summary>

It crawls.
</details>

Afterwards Röglin wrote `<b>`.""",
    f"import wtsp_kit as wk\nfrom wtsp_kit import explorers\n{TABLE}",
    f"explorers.RouteFlip(wk.example('village').replace(names=[*'abcde', {NAME!r}]), abs, 5)",
    "from wtsp_kit.figures import area\n"
    "explorers.Steps(area.rectangles, wk.example('lane'), [0, 1, 2, 3], wk.Affine(1, 1))",
    "from wtsp_kit import plots\nplots.plot_tour(wk.example('lane'))",
    "from wtsp_kit.model.progress import map_with_progress\n"
    "map_with_progress([1, 2], 'Squares', lambda x: x * x, True)",
    "from wtsp_kit.exercises import check\ncheck('lane_by_hand', ...)",
]


def figures(page):
    expect(page.locator(".played .wtsp-caption:not(:empty)")).to_have_count(
        page.locator(".played").count()
    )
    return [Shown(figure) for figure in page.locator(".played").all()]


def picture(shown):
    """The address of the picture on show, which must have loaded."""
    image = shown.output.locator(".wtsp-stage img")
    assert image.evaluate("image => image.naturalWidth") > 400
    return image.get_attribute("src")


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]


@pytest.mark.browser
class TestTwoLessons:
    @pytest.fixture(scope="class")
    @staticmethod
    def site(tmp_path_factory):
        course, site = tmp_path_factory.mktemp("course"), tmp_path_factory.mktemp("site")
        (course / "notebooks").mkdir()
        shutil.copy(LESSONS[0], course / "notebooks" / "00_a.ipynb")
        text, *code = SECOND_LESSON
        second = [nbformat.v4.new_markdown_cell(text), *map(nbformat.v4.new_code_cell, code)]
        nbformat.write(nbformat.v4.new_notebook(cells=second), course / "notebooks" / "01_b.ipynb")
        (course / "docs").mkdir()
        (course / "docs" / "glossary.md").write_text("# Glossary\n\nHeld–Karp: a DP.", "utf-8")
        assert (
            cli.main(["export", str(site), "--course", str(course), "--run", "--include=docs"]) == 0
        )
        with hosting(site) as host:
            yield lambda name, **options: host.visit((site / name).as_uri(), **options)
            assert host.strays == host.errors == []

    def test_the_front_page_races_and_leads_to_the_lessons(self, site):
        with site("index.html", reduced_motion="no-preference") as page:
            (race,) = figures(page)
            clock = race.output.locator(".wtsp-race input")
            page.wait_for_function("clock => clock.valueAsNumber > 0", arg=clock.element_handle())
            page.get_by_role("link", name="Start reading").click()
            page.locator("a[rel=next]").click()
            expect(page.locator("nav [aria-current]")).to_have_text("01 · A table")

    def test_the_table_fills_as_it_does_with_a_kernel(self, site):
        table = eval(TABLE, {"wk": wk, "explorers": explorers})
        captions = [table.caption for _ in table.frames_shown()]
        with site("notebooks/01_b.html") as page:
            shown, seen = figures(page)[0], set()
            for k, caption in enumerate(captions):
                shown.output.locator(".wtsp-player input").press("ArrowRight" if k else "Home")
                expect(shown.caption).to_have_text(caption)
                seen.add(picture(shown))
            assert len(seen) == len(captions) > 3
            cell = next(key for key, handle in table.screen.handles.items() if handle.box)
            table.screen.touch("click", cell)
            shown.click(cell)
            expect(shown.caption).to_have_text(table.caption)
            shown.output.locator("select").select_option("fastest")
            shown.button("Play").click()
            expect(shown.caption).to_have_text(captions[-1])

    def test_a_slider_gives_the_kernels_pictures_and_loads_them_only_when_asked(self, site):
        steps = explorers.Steps(area.rectangles, wk.example("lane"), range(4), wk.Affine(1, 3))
        steps.go_to(2)
        with site("notebooks/01_b.html") as page:
            shown = figures(page)[2]
            asked, slider = [], shown.output.get_by_role("slider", name="f: slope")
            page.on("request", lambda request: asked.append(request.url))
            first = picture(shown)
            shown.button("one step forward").click()
            expect(shown.caption).to_contain_text("156")
            slider.press("End")
            expect(shown.caption).to_have_text(steps.caption)
            expect(slider).to_have_attribute("aria-valuetext", "3")
            frames = {url for url in asked if url.endswith(".webp")}  # scrolling may load a still
            assert picture(shown) != first and len(frames) == 2

    def test_tasks_stay_and_what_needs_a_kernel_goes(self, site):
        with site("notebooks/01_b.html") as page:
            page.evaluate(OPEN_FOLDS)
            text = page.locator("article").inner_text()
            assert "Drag" in text and "It crawls" in text and "Afterwards" in text
            assert "Not tried yet." not in text and "% |" not in text and "[1, 4]" in text

    def test_search_works_from_a_file_and_gives_no_answer_away(self, site):
        with site("notebooks/00_a.html") as page:
            page.get_by_role("button", name="Search").click()
            results = page.locator("#search li")
            page.keyboard.type("held-karp")
            expect(results.first).to_contain_text("Glossary")
            page.get_by_role("searchbox").fill("superfluous")
            expect(page.locator("#search")).to_contain_text("Sections found: 0")
            page.get_by_role("searchbox").fill("afterwards roglin <B>")
            expect(results).to_have_count(1)
            expect(results).to_contain_text("Röglin wrote <b>.")
            page.keyboard.press("Enter")
            page.wait_for_url("**/01_b.html#the-sum")

    def test_the_glossary_and_the_wheel_are_a_click_away(self, site):
        with site("notebooks/01_b.html") as page:
            page.locator(".aids").get_by_role("link", name="Glossary").click()
            expect(page.locator("h1")).to_have_text("Glossary")
            page.locator(".aids").get_by_role("link", name="Install").click()
            wheel = wheel_of(Path(url2pathname(urlparse(page.url).path)).parent).name
            expect(page.locator(".commands").first).to_contain_text(f"pip install {wheel}")
            expect(page.get_by_role("link", name=wheel)).to_have_attribute("href", quote(wheel))

    def test_on_a_phone_a_tap_enlarges_a_picture_around_its_spot(self, site):
        with site("notebooks/01_b.html", **PHONE) as page:
            figures(page)
            for figure in page.locator("figure").all():  # those that play, and a still
                scroller, image = (figure.locator(f".wtsp-scroller{s}") for s in ("", " img"))
                scroller.scroll_into_view_if_needed()
                expect(scroller).to_have_class(re.compile("shrunk"))
                assert image.bounding_box()["width"] <= 360
                scroller.tap(position={"x": 270, "y": 20})
                box = image.bounding_box()
                assert box["width"] == int(image.get_attribute("width")) and fits(page)
                assert (270 - box["x"]) / box["width"] == pytest.approx(0.75, abs=0.01)
                scroller.tap(position={"x": 5, "y": 5})
                assert image.bounding_box()["width"] <= 360

    def test_in_print_a_proofs_frames_stand_side_by_side_with_no_controls(self, site):
        with site("notebooks/01_b.html") as page:
            table, _, proof = (shown.output.locator(".frames li") for shown in figures(page))
            expect(proof.first).to_be_hidden()
            page.emulate_media(media="print")
            one, two, three = (frame.bounding_box() for frame in proof.all())
            assert one["y"] == two["y"] < three["y"] and one["x"] + one["width"] <= two["x"]
            expect(proof.nth(1)).to_contain_text("156")
            expect(table).to_have_count(1)
            expect(page.locator("button:visible, input:visible, nav:visible")).to_have_count(0)
            assert page.pdf().count(b"/Subtype /Image") >= 6  # though they load lazily

    def test_a_prediction_gives_its_verdict_only_once_chosen(self, site):
        look = "fold => getComputedStyle(fold).borderColor"
        with site("notebooks/01_b.html") as page:
            wrong, right = page.locator(".choice").all()
            assert wrong.evaluate(look) == right.evaluate(look)
            expect(page.get_by_text("Just so.")).to_be_hidden()
            right.click()
            expect(page.get_by_text("Just so.")).to_be_visible()
            assert wrong.evaluate(look) != right.evaluate(look)

    def test_formulas_have_their_font_and_names_stay_text(self, site):
        with site("notebooks/01_b.html") as page:
            fonts = "async () => [...await document.fonts.ready].map(font => font.status)"
            assert page.evaluate(fonts) == ["loaded"]
            assert page.locator("math mo", has_text="(").bounding_box()["height"] > 30
            assert picture(figures(page)[1]) and not page.locator("main b").count()

    def test_it_fits_a_phone_and_keeps_lines_short_on_a_wide_screen(self, site):
        with site("notebooks/01_b.html", **PHONE) as page:
            assert figures(page)[0].output.locator("svg").bounding_box()["width"] <= 360
            assert fits(page)
            expect(page.locator("nav")).to_be_hidden()
            page.get_by_role("button", name="Contents").tap()
            page.locator("nav").get_by_text("The sum").tap()
            expect(page.locator("nav")).to_be_hidden()
            page.set_viewport_size({"width": 2400, "height": 1200})
            expect(page.locator("nav")).to_be_visible()
            assert page.locator("h1").bounding_box()["width"] < 700


@pytest.mark.browser
def test_a_search_for_any_term_of_the_glossary_lands_on_that_term(tmp_path):
    assert cli.main(["export", str(tmp_path), "--stills"]) == 0
    rows = parsed(tmp_path / "docs/glossary.html").table.select("tbody tr")
    terms = {row.td.text: row["id"] for row in rows}
    assert len(set(terms.values())) == len(rows) > 30
    first_result = """term => {
        const field = document.querySelector("#search input");
        field.value = term;
        field.dispatchEvent(new Event("input"));
        return decodeURI(document.querySelector("#search a").hash);
    }"""
    with hosting(tmp_path) as host, host.visit("index.html") as page:
        page.get_by_role("button", name="Search").click()
        page.wait_for_function("!!window.searchIndex")
        assert {term: page.evaluate(first_result, term)[1:] for term in terms} == terms
        page.get_by_role("searchbox").fill("Prefix sum")
        page.keyboard.press("Enter")
        expect(page.locator("tr:target")).to_contain_text("prefix sum")
        expect(page.locator("tr:target")).to_be_in_viewport()


@pytest.mark.live
def test_on_the_whole_site_every_explorer_plays_and_every_page_is_light(tmp_path, monkeypatch):
    site = tmp_path / "site"
    monkeypatch.setenv("WTSP_CACHE", os.environ.get("WTSP_CACHE", str(tmp_path)))
    assert cli.main(["export", str(site)]) == 0
    with hosting(site) as host:
        decks = sorted(site.rglob("*.slides.html"))
        assert len(decks) == len(LESSONS)
        for deck, size in product(decks, PROJECTORS):
            with host.visit(deck.as_uri(), viewport=size) as page:
                for step in steps_of_deck(page):
                    assert step.fits and step.letter_height >= size["height"] / 50, (
                        deck.name,
                        step,
                    )
        for path in sorted({*site.rglob("*.html")} - {*decks}):
            with host.visit(path.relative_to(site).as_posix(), **PHONE) as page:
                page.locator("figure :not(li) > img").evaluate_all(LOAD_NOW)
                figures(page)
                page.wait_for_load_state("networkidle")
                page.evaluate(OPEN_FOLDS)
                assert fits(page), path.name
                print(f"{path.name}: {host.megabytes():.2f} MB")
                assert host.megabytes() < 2, path.name
        for lesson in LESSONS:
            code = [cell.source for cell in cells(lesson) if cell.cell_type == "code"]
            with host.visit((site / "notebooks" / f"{lesson.stem}.html").as_uri()) as page:
                page.evaluate(OPEN_FOLDS)
                assert page.locator("pre").evaluate_all(CUT_OFF) == [], lesson.name
                text = page.locator("article").inner_text()
                assert not re.search(r"Not tried yet\.|\d% \|", text), lesson.name
                if lesson in LESSONS[:7]:
                    slider = page.locator(".played", has=page.locator(".wtsp-slider")).first
                    bar, image = (
                        slider.locator(".wtsp-slider input"),
                        slider.locator(".wtsp-stage img"),
                    )
                    before = image.get_attribute("src")
                    bar.press("Home" if bar.input_value() != "0" else "End")
                    expect(image).not_to_have_attribute("src", before)
                sources = [source for source in code if "explorers." in source]
                for shown, source in zip(figures(page), sources, strict=True):
                    if re.search(r"\.(TableFilling|Exchanges|Buckets|StartChooser)\(", source):
                        recording = json.loads(shown.output.locator("script").text_content())
                        assert len(recording["frames"]) > 1, source
                    pictures, scrub = set(), shown.output.locator(".wtsp-player input:visible")
                    for key, end in (("Home", "min"), ("End", "max")) * scrub.count():
                        scrub.press(key)
                        count = shown.output.locator(".wtsp-player .wtsp-count")
                        expect(count).to_have_text(re.compile(f" {scrub.get_attribute(end)} of "))
                        pictures.add((picture(shown), shown.caption.inner_text()))
                    assert picture(shown)
                    if pictures and scrub.get_attribute("min") != scrub.get_attribute("max"):
                        assert len(pictures) == 2, lesson.name
        assert host.strays == host.errors == []
