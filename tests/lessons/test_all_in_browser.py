"""Every lesson in real JupyterLab, in a browser that is late with each figure.

It prints what was saved, and its pictures come alive, fit and respond.
"""

import re
import sys
from itertools import cycle, islice

import pytest
from playwright.sync_api import expect

from tests.support.browser_lab import FAULTS, Stalls, lab  # noqa: F401
from tests.support.notebooks import LESSONS, cells
from tools.gestures import explorers_on
from tools.jupyterlab_driver import PATIENCE_MS, in_kernel
from wtsp_kit.widgets.cell_outputs import VIEW

CUT_OFF = "labels => labels.filter(l => l.scrollWidth > l.clientWidth + 1).map(l => l.textContent)"
WATCH_PICTURE = """output => {
    const picture = output.querySelector(".wtsp-stage img"), before = picture.src;
    output.changed = new Promise(done => {
        picture.addEventListener("load", () => picture.src !== before && done(true));
    });
}"""
CHANGES_SOON = "output => Promise.race([output.changed, new Promise(go => setTimeout(go, 1000))])"
STEPS_ASIDE = (["ArrowLeft"], ["ArrowRight", "ArrowRight"], ["ArrowLeft"])
PEAK_KB = "int(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
MOST_MEGABYTES = 550  # lesson 08 comes nearest: it loads scikit-learn, and compiles a table
LAPTOP = {"width": 1366, "height": 650}
CAPTION_LINE = 18  # pixels to spare, since another step or setting may have a longer caption


def printed(cell):
    """All of a cell's output but its pictures, as nbval compares it."""
    parts = {}
    for output in cell.get("outputs", []):
        kind = output.get("name", output["output_type"])
        data = output.get("data") or {"": output.get("text", output.get("evalue"))}
        for mime, text in data.items():
            if mime != VIEW and "wtsp-either" not in str(text):
                shown = "a picture" if mime == "image/png" else "".join(text)
                parts[kind, mime] = parts.get((kind, mime), "") + shown
    return {key: re.sub(r"≈[^\s<|]+", "TIMED", text) for key, text in parts.items()}


def first_control(shown):
    """Something in the explorer that an arrow key changes; None if it is one still."""
    kinds = (".widget-hslider .noUi-handle:visible", ".wtsp-player input:visible", ".wtsp-drag")
    return next((found.last for found in map(shown.output.locator, kinds) if found.count()), None)


def responds(shown):
    """Whether one step of a control, to either side, changes the picture."""
    if not (control := first_control(shown)):
        return True
    shown.output.evaluate(WATCH_PICTURE)
    for keys in islice(cycle(STEPS_ASIDE), PATIENCE_MS // 1000):
        for key in keys:
            control.press(key)
        if shown.output.evaluate(CHANGES_SOON):
            return True
    return False


def height_with_all_sliders(shown):
    if (button := shown.button("All sliders")).count():
        button.click()
        shown.button("Fewer sliders").wait_for()
        expect(shown.output.locator(".widget-box:empty, .widget-slider:empty")).to_have_count(0)
        return shown.output.bounding_box()["height"] + CAPTION_LINE
    return shown.output.bounding_box()["height"]


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_runs_as_saved_and_its_pictures_respond(lab, lesson, record_property):  # noqa: F811
    saved = cells(lesson)
    expected = sum("explorers." in cell.source for cell in saved if cell.cell_type == "code")
    stalls = Stalls()
    with lab.notebook(f"notebooks/{lesson.name}", viewport=LAPTOP, prepare=stalls.inject) as page:
        run = page.evaluate("jupyterapp.shell.currentWidget.model.toJSON().cells")
        assert [*map(printed, run)] == [*map(printed, saved)]
        expect(page.locator(".wtsp-caption:not(:empty)")).to_have_count(expected)
        expect(page.locator(".wtsp-stage img:visible")).to_have_count(expected)
        window = page.locator(".jp-NotebookPanel .jp-WindowedPanel-outer").bounding_box()
        for shown in explorers_on(page, expected):
            which = shown.caption.inner_text()
            assert not shown.output.locator(".widget-label:visible").evaluate_all(CUT_OFF), which
            assert shown.output.locator(".wtsp-hint").inner_text(), which
            assert responds(shown), which
            assert height_with_all_sliders(shown) <= window["height"], which
        assert page.locator(FAULTS).all_inner_texts() == []
        assert stalls.other_errors == []
        assert stalls.timeouts >= expected
        if sys.platform == "linux":
            megabytes = int(in_kernel(page, PEAK_KB)) * 1024 / 1e6
            record_property("kernel MB", megabytes)
            assert megabytes < MOST_MEGABYTES
