"""A lesson in JupyterLab, a page of the book and a deck, in Firefox and in WebKit.

WTSP_SCREENSHOTS may name a folder for pictures of what was tried.
"""

import os
import secrets
import shutil
from pathlib import Path

import pytest
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By

from tests.support.browser_lab import FAULTS
from tests.support.notebooks import LESSONS, cells
from tests.support.other_browsers import driver, until, visible  # noqa: F401
from tools.jupyterlab_driver import PATIENCE_MS, served
from wtsp_kit.cli import main
from wtsp_kit.course.markup import markdown

pytestmark = pytest.mark.machines
LESSON = LESSONS[1]
SESSION = "window.jupyterapp?.shell.currentWidget?.sessionContext"
IS_READY = f"""return {SESSION}?.session?.kernel?.status === 'idle'
    && !document.getElementById('jupyterlab-splash')"""
IS_ON_TOP = (
    "return arguments[0].contains(document.elementFromPoint(innerWidth / 2, innerHeight / 2))"
)
RUN_ALL = "jupyterapp.commands.execute('notebook:run-all-cells').then(() => arguments[0]())"


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    (folder / "notebooks").mkdir()
    shutil.copy(LESSON, folder / "notebooks")
    return folder


@pytest.fixture(scope="module")
def server(course):
    with served(course) as running:
        yield running


@pytest.fixture(scope="module")
def site(course, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    assert main(["export", str(folder), "--course", str(course), "--run"]) == 0
    return folder


def photograph(browser, name):
    if folder := os.environ.get("WTSP_SCREENSHOTS"):
        ActionChains(browser).pause(1).perform()  # WebKit paints late
        browser.save_screenshot(Path(folder, f"{browser.name}-{name}.png"))


def part(figure, selector):
    """Scrolled into view, as a reader would have it."""
    element = visible(figure, selector)[0]
    figure.parent.execute_script(
        "arguments[0].scrollIntoView({block: 'center', behavior: 'instant'})", element
    )
    return element


def caption_of(figure):
    return figure.find_element(By.CSS_SELECTOR, ".wtsp-caption").get_attribute("textContent")


def changes_caption(figure, action):
    before = caption_of(figure)
    action()
    return until(figure.parent, lambda: caption_of(figure) != before)


def drag(handle):
    """By coordinates, since WebKit's driver finds no centre in a group of SVG."""
    box = handle.parent.execute_script(
        "return arguments[0].getBoundingClientRect().toJSON()", handle
    )
    actions = ActionChains(handle.parent)
    mouse = actions.w3c_actions.pointer_action
    mouse.move_to_location(int(box["x"] + box["width"] / 2), int(box["y"] + box["height"] / 2))
    mouse.pointer_down().move_by(10, 10).move_by(20, 30).pointer_up()
    actions.perform()


def check_present(figure):
    """On a figure that is at the first of its steps."""
    browser = figure.parent
    picture = figure.find_element(By.CSS_SELECTOR, ".wtsp-stage")
    width = picture.size["width"]
    part(figure, ".wtsp-present").click()
    until(browser, lambda: browser.execute_script("return Boolean(document.fullscreenElement)"))
    until(browser, lambda: picture.size["width"] > 1.3 * width)
    assert changes_caption(figure, ActionChains(browser).send_keys(Keys.PAGE_DOWN).perform)
    until(browser, lambda: browser.execute_script(IS_ON_TOP, picture))
    photograph(browser, f"present-{figure.tag_name}")
    ActionChains(browser).send_keys(Keys.ESCAPE).perform()
    until(browser, lambda: abs(picture.size["width"] - width) < 2)


def test_a_lesson_runs_in_jupyterlab(driver, server):  # noqa: F811
    place = f"lab/workspaces/{secrets.token_hex(4)}/tree/notebooks/{LESSON.name}"
    driver.get(f"{server.address}{place}?token={server.token}")
    until(driver, lambda: driver.execute_script(IS_READY))
    driver.execute_script(f"window.wtspPatienceMs = {PATIENCE_MS}")
    driver.execute_async_script(RUN_ALL)

    code = [cell.source for cell in cells(LESSON) if cell.cell_type == "code"]
    calls = [source for source in code if "explorers." in source]
    until(driver, lambda: len(visible(driver, ".wtsp-stage img")) == len(calls))
    assert not visible(driver, f".jp-RenderedImage img, {FAULTS}")

    def figure_of(call):
        index = next(k for k, source in enumerate(calls) if call in source)
        return visible(driver, ".wtsp-explorer")[index]

    builder = figure_of("TourBuilder")
    slider = part(builder, ".noUi-handle")
    assert changes_caption(builder, lambda: slider.send_keys(Keys.ARROW_RIGHT))
    assert changes_caption(builder, lambda: drag(part(builder, ".wtsp-drag[data-key='city 2']")))
    photograph(driver, "drag")

    practice = figure_of("Practice")
    part(practice, ".wtsp-answer input").send_keys("0", Keys.ENTER)  # the first leg's load
    until(driver, lambda: "Step 2 " in caption_of(practice))
    photograph(driver, "practice")

    check_present(figure_of("rectangles"))
    driver.execute_async_script(f"{SESSION}.shutdown().then(() => arguments[0]())")
    driver.execute_script("jupyterapp.shell.currentWidget.dispose()")  # or leaving would ask


def test_a_page_of_the_book_has_formulas_and_figures_that_play(driver, site):  # noqa: F811
    driver.get((site / "notebooks" / f"{LESSON.stem}.html").as_uri())
    until(driver, lambda: visible(driver, "figure.played .wtsp-player"))
    assert part(driver.find_element(By.TAG_NAME, "main"), "math[display=block]").size["height"] > 20
    photograph(driver, "book")
    figures = visible(driver, "figure.played")
    check_present(next(figure for figure in figures if visible(figure, ".wtsp-player")))


def test_a_deck_goes_to_its_end_by_one_key(driver, site):  # noqa: F811
    driver.get((site / "notebooks" / f"{LESSON.stem}.slides.html").as_uri())
    last = len(driver.find_elements(By.CSS_SELECTOR, ".slide"))
    captions = set()

    def press():
        ActionChains(driver).send_keys(Keys.PAGE_DOWN).perform()
        for caption in visible(driver, ".current .wtsp-caption"):
            if not captions:
                photograph(driver, "deck")
            captions.add(caption.text)
        return driver.current_url.endswith(f"#{last}")

    until(driver, press)
    assert len(captions) > 2


def test_a_bar_stands_clear_of_its_letter_and_a_fraction_in_a_line_is_small(driver, site):  # noqa: F811
    page = site / "formulas.html"
    formulas = markdown(r"So $r$, $\bar r$, $\bar r_j$, $2$, $\frac12$ and $\dfrac12$.")
    page.write_text(
        f'<meta charset="utf-8"><link rel="stylesheet" href="theme/site.css">{formulas}', "utf-8"
    )
    driver.get(page.as_uri())
    boxes = "return [...document.querySelectorAll(arguments[0])].map(e => e.getBoundingClientRect().toJSON())"
    photograph(driver, "formulas")
    bar, letter, *_ = driver.execute_script(boxes, ".bar, .bar mi")
    two, _, small_two, _, large_two = driver.execute_script(boxes, "mn")
    assert letter["top"] - bar["top"] >= 2
    assert small_two["width"] < 0.8 * two["width"] < large_two["width"]
