"""In real JupyterLab and Notebook: saving and reopening, keys, typed values, errors and reruns."""

import io
import re
import shutil

import nbformat
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.support.browser_lab import FAULTS, expect_live, expect_stills, lab  # noqa: F401
from tools.gestures import explorers_on
from tools.jupyterlab_driver import execute

SETUP = """import wtsp_kit as wk
from IPython.display import display
from wtsp_kit.drawing.area import rectangles
from wtsp_kit.explorers import *
lane, f = wk.example("lane"), wk.Affine(1, 1)"""
FIGURES = ["Steps(rectangles, lane, range(4), f)", "print('two:')\ndisplay(Map(lane))\nMap(lane)"]
NOTEBOOK = "jupyterapp.shell.currentWidget"
both_apps = pytest.mark.parametrize("app", ["lab", "notebook"])


@both_apps
def test_a_saved_lesson_shows_each_still_and_a_running_one_each_figure_once(lab, app):  # noqa: F811
    name = lab.write(SETUP, *FIGURES)
    with lab.notebook(name, app=app) as page:
        expect_live(page, 3)
        execute(page, "docmanager:save")
        page.reload()  # with the kernel still running
        expect_live(page, 3)
    with lab.notebook(name, run=False, app=app) as page:
        expect_stills(page, 3)
        execute(page, "notebook:run-all-cells")
        expect_live(page, 3)
    untrusted = nbformat.read(lab.root / name, as_version=4)
    untrusted.cells[0].source += "  # edited elsewhere, so that the signature is void"
    nbformat.write(untrusted, lab.root / f"copy_{name}")
    with lab.notebook(f"copy_{name}", run=False, app=app) as page:
        assert not page.evaluate(f"{NOTEBOOK}.model.cells.get(1).trusted")
        expect_stills(page, 3)


def test_an_autosaved_lesson_shows_each_still(lab):  # noqa: F811
    name = lab.write(SETUP, *FIGURES)
    [settings] = lab.settings.glob("@jupyterlab/docmanager-extension/*")
    shutil.copy(settings, before := lab.settings / "before")
    settings.write_text('{"autosaveInterval": 1}')
    try:
        with lab.notebook(name) as page:
            expect_live(page, 3)
            page.wait_for_function(f"!{NOTEBOOK}.model.dirty")
    finally:
        before.replace(settings)
    with lab.notebook(name, run=False) as page:
        expect_stills(page, 3)


@both_apps
@pytest.mark.parametrize("kind", ["Predict.", "Hint"])
def test_a_double_click_or_enter_opens_other_text_but_not_a_fold(lab, app, kind):  # noqa: F811
    with lab.notebook("notebooks/03_exchange.ipynb", run=False, app=app) as page:
        folded = page.locator(".jp-MarkdownCell", has=page.locator("details"))
        cell = folded.filter(has_text=kind).first
        cell.locator("summary").first.dblclick()
        cell.locator(".jp-RenderedMarkdown").dblclick(position={"x": 300, "y": 3})
        cell.locator(".jp-InputPrompt").click()
        cell.press("Enter")
        plain = page.locator(".jp-MarkdownCell", has_not=page.locator("details")).first
        plain.locator(".jp-RenderedMarkdown p").first.dblclick()
        expect(plain.locator(".cm-content")).to_be_visible()
        expect(page.locator(".jp-MarkdownCell .cm-content:visible")).to_have_count(1)
        expect(cell.locator("summary").first).to_be_visible()


def test_an_explorer_in_a_variable_works_when_shown_again_after_its_cell_was_rerun(lab):  # noqa: F811
    pair = "pair = [TourBuilder(lane, f), TourBuilder(lane, f)]"
    with lab.cells(SETUP, pair, "display(*pair)") as page:
        expect_live(page, 2)
        page.locator(".jp-CodeCell .cm-content").nth(2).click()
        execute(page, "notebook:run-cell")
        expect_live(page, 2)
        for shown in explorers_on(page, 2):
            assert shown.time_to_picture(shown.handle("city 3"), "ArrowRight")
        assert page.locator(FAULTS).all_inner_texts() == []


@pytest.fixture(scope="module")
def builder(lab):  # noqa: F811
    thief = "TourBuilder(lane, wk.LinearSpeed(1, 0.1, 12))"
    with lab.cells(SETUP, thief, "TableFilling(lane, f)", "'the last cell'") as page:
        yield explorers_on(page, 2)


@pytest.fixture
def controls(builder):
    """One control of each kind, all in the first two figures."""
    shown, table = builder
    if shown.button("All sliders").count():
        shown.button("All sliders").click()
    shown.output.locator("select:visible").first.select_option(label="a formula that you type")
    return {
        "city": shown.handle("city 1"),
        "menu": shown.output.locator("select:visible").first,
        "text": shown.output.locator("input[type=text]:visible").first,
        "slider": shown.output.locator(".noUi-handle:visible").first,
        "readout": shown.output.locator(".widget-readout:visible").first,
        "button": shown.button("Fewer sliders"),
        "player": table.output.locator(".wtsp-player input"),
        "speed": table.output.get_by_label("speed", exact=True),
    }


KINDS = ["city", "menu", "text", "slider", "readout", "button", "player", "speed"]


@pytest.mark.parametrize("kind", KINDS)
def test_a_control_keeps_letters_and_leaves_saving_and_escape_to_jupyter(controls, kind):
    control = controls[kind]
    page, count = control.page, f"{NOTEBOOK}.model.cells.length"
    control.press("x")  # which would cut the cell
    page.evaluate(f"{NOTEBOOK}.model.dirty = true")
    control.press("Control+s")
    page.wait_for_function(f"!{NOTEBOOK}.model.dirty")
    assert page.evaluate(count) == 4
    control.press("Escape")
    expect(page.locator(".jp-Cell.jp-mod-active")).to_be_focused()
    page.keyboard.press("b")
    page.wait_for_function(f"{count} === 5")
    execute(page, "notebook:delete-cell")


@pytest.mark.parametrize("place", ["city", "picture", "slider"])
def test_shift_enter_runs_the_cell_after_a_click_in_its_figure(builder, place):
    shown, _ = builder
    page, run = shown.output.page, f"{NOTEBOOK}.model.cells.get(1).executionCount"
    before = page.evaluate(run)
    selectors = {"city": ".wtsp-drag", "picture": ".wtsp-stage", "slider": ".noUi-handle"}
    shown.output.locator(selectors[place]).first.click(position={"x": 8, "y": 8})
    page.keyboard.press("Shift+Enter")
    page.wait_for_function(f"{run} > {before}")
    expect_live(page, 2)


def typed_weight(shown, text):
    readout = shown.output.locator(".widget-hslider", has_text="weight").locator(".widget-readout")
    readout.fill(text)
    readout.press("Enter")
    return readout


def test_a_typed_value_beyond_a_sliders_range_is_answered_with_the_range(builder):
    _, table = builder
    notice = table.output.locator(".wtsp-notice")
    with table.settling():
        readout = typed_weight(table, "50")
    expect(readout).to_have_text("12")
    expect(notice).to_contain_text(re.compile(r"\b0\b.*\b12\b.*\b50\b"))
    readout.fill("-1")
    readout.blur()
    expect(notice).to_contain_text("-1")
    typed_weight(table, "12")
    expect(notice).to_be_hidden()


def test_an_error_dims_the_picture_hides_its_caption_and_stands_by_the_way_back(builder):
    shown, _ = builder
    typed_weight(shown, "12")
    alert, back = shown.output.get_by_role("alert"), shown.button("Restore the lesson's case")
    expect(alert).to_contain_text("no longer fits")
    expect(shown.caption).to_be_hidden()
    expect(shown.output.locator(".wtsp-stage")).to_have_css("opacity", "0.35")
    assert back.bounding_box()["y"] == pytest.approx(alert.bounding_box()["y"], abs=3)
    back.click()
    expect(shown.caption).to_be_visible()
    expect(shown.output.locator(".wtsp-stage")).to_have_css("opacity", "1")


def test_pointing_at_a_city_draws_no_ring_over_the_pictures_own(builder):
    city = builder[0].handle("city 2")
    city.hover()
    expect(city).to_have_css("stroke", "rgba(0, 0, 0, 0)")
    expect(city).not_to_have_css("fill", "rgba(0, 0, 0, 0)")


def test_a_menus_arrow_is_light_in_the_dark_theme(controls):
    menu = controls["menu"]
    menu.page.evaluate(
        "jupyterapp.commands.execute('apputils:change-theme', {theme: 'JupyterLab Dark'})"
    )
    expect(menu).to_have_css("background-color", "rgb(33, 33, 33)")
    menu.page.locator("#jupyterlab-splash").wait_for(state="detached")
    image = Image.open(io.BytesIO(menu.screenshot())).convert("L")
    assert (
        image.crop((image.width - 18, 5, image.width - 3, image.height - 5)).getextrema()[1] > 150
    )
