"""Every topic in real JupyterLab, in a browser that is late with each widget. One kernel serves all."""

import pytest
from playwright.sync_api import expect

from tests.support.browser_lab import FAULTS, Stalls, lab  # noqa: F401
from tools.gestures import Shown
from wtsp_kit.practice import TOPICS, Kind, problem

LAPTOP = {"width": 1366, "height": 650}


def causes(drawn):
    return {cause for step in drawn.steps for cause in step.mistakes.values()}


def richest_seed(topic):
    return max(range(30), key=lambda seed: len(causes(problem(topic, seed))))


@pytest.fixture(scope="module")
def page(lab):  # noqa: F811
    cells = [f"Practice({topic!r}, {richest_seed(topic)})" for topic in TOPICS]
    cells = ["from wtsp_kit.explorers import Practice", *cells, "Practice('mixed')"]
    stalls = Stalls()
    with lab.cells(*cells, viewport=LAPTOP, prepare=stalls.inject) as page:
        expect(page.locator(".wtsp-answer input")).to_have_count(len(TOPICS) + 1)
        yield page
        assert page.locator(FAULTS).all_inner_texts() == []
        assert stalls.other_errors == []
        assert page.locator(".jp-Cell").count() <= len(cells) + 1  # no key reached the notebook


def explorer(page, place):
    return Shown(page.locator(".wtsp-explorer").nth(place))


def expect_step(shown, number, count):
    words = f"Step {number} of {count}." if number <= count else f"of {count} steps"
    expect(shown.caption).to_contain_text(words)


@pytest.mark.parametrize("topic", TOPICS)
def test_each_known_mistake_by_keyboard_alone(page, topic, tmp_path):
    drawn = problem(topic, richest_seed(topic))
    shown = explorer(page, list(TOPICS).index(topic))
    pane = page.locator(".jp-NotebookPanel .jp-WindowedPanel-outer").bounding_box()
    shown.output.get_by_label("your answer").focus()
    untried = causes(drawn)
    flawless = 0

    def enter(step, answer):
        page.keyboard.insert_text(step.written(answer))
        page.keyboard.press("Enter")

    for number, step in enumerate(drawn.steps, 1):
        slips = {cause: wrong for wrong, cause in step.mistakes.items() if cause in untried}
        for cause, wrong in slips.items():
            enter(step, wrong)
            expect(shown.caption).to_contain_text(f"{cause} Hint: {step.hint}")
            assert shown.output.bounding_box()["height"] <= pane["height"]
            untried.remove(cause)
            if not untried:
                shown.output.screenshot(path=tmp_path / f"{topic}.png")
        flawless += not slips
        enter(step, step.answer)
        expect_step(shown, number + 1, len(drawn.steps))
    expect(shown.caption).to_contain_text(f"{flawless} of {len(drawn.steps)} steps")


@pytest.mark.parametrize("topic", TOPICS)
def test_a_topic_done_rightly_by_touch(page, topic):
    steps = problem(topic, richest_seed(topic)).steps
    shown = explorer(page, list(TOPICS).index(topic))
    shown.button("Start again").tap()
    for number, step in enumerate(steps, 1):
        expect_step(shown, number, len(steps))
        if step.kind is Kind.CITY and step.answer is not None:
            shown.click(f"city {step.answer}", by="touch")
            continue
        if step.kind in (Kind.CITIES, Kind.TOUR) and step.answer:
            for city in step.answer:  # with no wait for the picture
                shown.click(f"city {city}", by="touch")
        else:
            shown.output.get_by_label("your answer").fill(step.written(step.answer))
        shown.button("Check").tap()
    expect(shown.caption).to_contain_text(f"{len(steps)} of {len(steps)} steps")


def test_tab_reaches_the_buttons_and_a_new_topic_brings_its_own_picture(page):
    shown = explorer(page, len(TOPICS))
    picture = shown.output.locator(".wtsp-stage img")
    description = picture.get_attribute("alt")
    shown.output.get_by_label("your answer").focus()
    page.keyboard.type("b")  # which outside the box would insert a cell
    for key in ("Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(shown.caption).to_contain_text("Step 2 of")
    expect(shown.button("Show this step")).to_be_focused()
    for key in ("Tab", "Enter"):
        page.keyboard.press(key)
    expect(picture).not_to_have_attribute("alt", description)
    expect(shown.caption).to_contain_text("Step 1 of")
