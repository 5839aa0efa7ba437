"""A real JupyterLab for the browser tests. They skip without Chromium, unless it is required."""

import os
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from tests.support.notebooks import ROOT
from tools.jupyterlab_driver import PATIENCE_MS, chromium, jupyterlab
from wtsp_kit.course.copying import copy_course

FAULTS = "[data-mime-type$='.stderr'], [data-mime-type$='.error'], .jupyter-widgets-error-widget"
expect.set_options(timeout=PATIENCE_MS)
# anywidget loads each widget's module from a blob, and gives up on it after two seconds.
_HOLD_MODULES = """{
    const addressOf = URL.createObjectURL;
    const wait = "await new Promise(go => setTimeout(go, 2100)); await window.mayLoad;\\n";
    URL.createObjectURL = (blob) => blob.type.includes("javascript")
        ? addressOf(new Blob([wait, blob], {type: blob.type}))
        : addressOf(blob);
}"""


class Stalls:
    """Makes every figure's module load too late for anywidget, as in a busy browser.

    Pass `inject` to `Lab.notebook` as `prepare`. A promise in `window.mayLoad` holds them longer.
    """

    def __init__(self):
        self.timeouts = 0
        self.other_errors = []

    def inject(self, page):
        page.add_init_script(_HOLD_MODULES)
        page.on("pageerror", self._note)

    def _note(self, error):
        if "[anywidget] Failed to initialize model" in error.message:
            self.timeouts += 1
        else:
            self.other_errors.append(error.stack or error.message)


def require_chromium():
    if not chromium():
        if os.environ.get("WTSP_REQUIRE_BROWSER"):
            pytest.fail("Chromium is required, but is not on PATH")
        pytest.skip("Chromium is not on PATH")


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    require_chromium()
    folder = tmp_path_factory.mktemp("course")
    copy_course(ROOT, folder)
    with jupyterlab(folder) as lab:
        yield lab


@contextmanager
def usual_patience(page):
    """Figures wait for their kernel only as long as they do for a reader."""
    page.evaluate("delete window.wtspPatienceMs")
    yield
    page.evaluate(f"window.wtspPatienceMs = {PATIENCE_MS}")


def expect_live(page, count):
    """The page shows `count` explorers, and none of their stills."""
    expect(page.locator(".wtsp-stage img:visible")).to_have_count(count)
    expect(page.locator(".jp-RenderedImage img:visible")).to_have_count(0)


def expect_stills(page, count):
    """The page shows `count` stills, and no word of a widget, even once Jupyter has given up on it."""
    expect(page.locator(".jp-RenderedImage img:visible")).to_have_count(count)
    page.wait_for_timeout(3000)
    shown = "".join(page.locator(".jp-OutputArea-child:visible").all_inner_texts())
    assert "widget" not in shown and "wtsp" not in shown and "enderer" not in shown, shown
