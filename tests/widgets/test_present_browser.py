"""Present, in real JupyterLab, as a lecturer with a clicker would use it."""

import pytest
from playwright.sync_api import expect

from tests.support.browser_lab import lab  # noqa: F401
from tools.gestures import explorers_on

FIGURE = """import wtsp_kit as wk
from wtsp_kit import explorers
from wtsp_kit.figures.area import rectangles
explorers.Steps(rectangles, wk.example("lane"), [0, 1, 2, 3], wk.Affine())"""
PADDING = "print('\\n' * 60)"
REFUSE = "Element.prototype.requestFullscreen = () => Promise.reject(new Error('refused'))"


@pytest.mark.parametrize("full_screen", [True, False], ids=["full screen", "refused"])
def test_a_figure_fills_the_screen_follows_a_clicker_and_returns_to_its_place(lab, full_screen):  # noqa: F811
    with lab.cells(PADDING, FIGURE, PADDING, viewport={"width": 1920, "height": 1080}) as page:
        [shown] = explorers_on(page, 1)
        if not full_screen:
            page.evaluate(f"() => {{ {REFUSE} }}")
        picture = shown.output.locator(".wtsp-stage")
        step = shown.output.locator(".wtsp-player input")
        shown.button("Present").scroll_into_view_if_needed()
        shown.button("Present").hover()
        place = picture.bounding_box()

        shown.button("Present").click()
        page.wait_for_function(
            f"Boolean(document.fullscreenElement) === {str(full_screen).lower()}"
        )
        assert picture.bounding_box()["width"] > 1800
        assert shown.caption.evaluate("c => parseFloat(getComputedStyle(c).fontSize)") >= 28
        expect(shown.caption).to_be_in_viewport(ratio=1)
        expect(shown.output.locator(".widget-hslider").first).to_be_in_viewport(ratio=1)
        for key, number in [("PageDown", 2), ("ArrowRight", 3), ("PageUp", 2), ("ArrowUp", 1)]:
            with shown.settling():
                page.keyboard.press(key)
            expect(step).to_have_value(str(number))

        caption = shown.caption.inner_text()
        with shown.settling():
            shown.drag("city 3", (-150, 0))
        assert shown.caption.inner_text() != caption
        with shown.settling():  # the city has the focus now, and the clicker must still work
            page.keyboard.press("PageDown")
        expect(step).to_have_value("2")

        page.keyboard.press("Escape")
        expect(shown.button("Present")).to_be_focused()
        page.wait_for_function("!document.fullscreenElement")
        is_back = "([stage, y]) => Math.abs(stage.getBoundingClientRect().top - y) < 3"
        page.wait_for_function(is_back, arg=[picture.element_handle(), place["y"]])
        assert picture.bounding_box()["width"] == place["width"]
