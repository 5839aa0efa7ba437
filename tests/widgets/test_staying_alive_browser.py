"""In real JupyterLab, a figure outlives a stalled browser, and says when its kernel has gone."""

from playwright.sync_api import expect

from tests.support.browser_lab import FAULTS, Stalls, expect_live, lab, usual_patience  # noqa: F401
from tools.gestures import explorers_on
from tools.jupyterlab_driver import execute

SETUP = """import wtsp_kit as wk
from wtsp_kit.explorers import Map, TourBuilder
lane, f = wk.example("lane"), wk.Affine(1, 1)"""
TWO_VIEWS = ["builder = TourBuilder(lane, f)\nbuilder", "builder"]
HOLD_MODULES = "() => { window.mayLoad = new Promise(go => window.letLoad = go); }"
SPIN_TWICE = """{
    const addressOf = URL.createObjectURL;
    let spins = 2;
    URL.createObjectURL = (blob) => {
        const end = performance.now() + (spins-- > 0 ? 2500 : 0);
        while (performance.now() < end);
        return addressOf(blob);
    };
}"""


def expect_to_move_together(one, other):
    before = other.handle("city 3").get_attribute("aria-label")
    with one.settling():
        one.handle("city 3").press("ArrowRight")
    after = one.handle("city 3").get_attribute("aria-label")
    assert after != before
    expect(other.handle("city 3")).to_have_attribute("aria-label", after)


def test_late_figures_show_their_stills_and_then_come_alive_also_after_a_reload(lab):  # noqa: F811
    stalls = Stalls()
    with lab.cells(SETUP, *TWO_VIEWS, run=False, prepare=stalls.inject) as page:
        page.evaluate(HOLD_MODULES)
        execute(page, "notebook:run-all-cells")
        expect(page.locator(".wtsp-explorer")).to_have_count(2)
        expect(page.locator(".jp-RenderedImage img:visible")).to_have_count(2)
        expect(page.locator(".wtsp-explorer:visible")).to_have_count(0)
        page.evaluate("letLoad()")
        expect_live(page, 2)
        first, second = explorers_on(page, 2)
        expect_to_move_together(first, second)
        expect_to_move_together(second, first)
        assert stalls.timeouts

        stalls.timeouts = 0
        execute(page, "docmanager:save")
        page.reload()  # now the widgets are made with their frames in them, and late again
        expect_live(page, 2)
        expect_to_move_together(*explorers_on(page, 2))
        assert stalls.timeouts
        assert stalls.other_errors == page.locator(FAULTS).all_inner_texts() == []


def test_figures_live_through_a_browser_that_freezes_twice(lab):  # noqa: F811
    with lab.cells(SETUP, *TWO_VIEWS, "Map(lane)", "Map(lane)", run=False) as page:
        page.evaluate(f"() => {SPIN_TWICE}")
        execute(page, "notebook:run-all-cells")
        expect_live(page, 4)
        for shown in explorers_on(page, 4):
            assert shown.time_to_picture(shown.handle("city 3"), "ArrowRight")


def test_any_control_says_that_a_stopped_kernel_does_not_answer(lab):  # noqa: F811
    with lab.cells(SETUP, *["TourBuilder(lane, f)"] * 4) as page:
        by_keys, by_mouse, by_button, untouched = explorers_on(page, 4)
        page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
        with usual_patience(page):
            by_keys.output.locator(".noUi-handle").first.press("ArrowRight")
            by_mouse.output.locator(".noUi-target").first.click()
            by_button.button("All sliders").click()
        for shown in (by_keys, by_mouse, by_button):
            expect(shown.output.get_by_role("alert")).to_contain_text("kernel")
        expect(untouched.output.get_by_role("alert")).to_have_count(0)


def test_the_warning_goes_once_a_slow_kernel_answers_even_with_no_new_picture(lab):  # noqa: F811
    waiting_button = """import pathlib, time
builder = TourBuilder(lane, f)
def wait_for_file(_):
    while not pathlib.Path("go on").exists():
        time.sleep(0.05)
builder.panel.children[-1].on_click(wait_for_file)
builder"""
    with lab.cells(SETUP, waiting_button) as page:
        [shown] = explorers_on(page, 1)
        shown.button("All sliders").click()
        shown.button("Fewer sliders").wait_for()
        with usual_patience(page):
            shown.output.locator(".noUi-handle").first.press("Shift")
        try:
            expect(shown.output.get_by_role("alert")).to_be_visible()
        finally:
            (lab.root / "go on").touch()
        expect(shown.output.get_by_role("alert")).to_have_count(0)
