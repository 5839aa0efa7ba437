"""Each gesture by mouse, keys and touch in real JupyterLab, with its number checked by a solver."""

import re
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

import wtsp_kit as wk
from tests.support.browser_lab import FAULTS, lab, usual_patience  # noqa: F401
from tools.gestures import explorers_on
from wtsp_kit.drawing.words import number
from wtsp_kit.widgets.handles import moved

F = wk.Affine(1, 1)
VILLAGE, STREET, HUB, RING = map(wk.example, ("village", "street", "hub", "ring"))
EARLY = [0, 3, 5, 2, 4, 6, 1]
SETUP = """import math
import wtsp_kit as wk
from wtsp_kit.explorers import *
f = wk.Affine(1, 1)
village, street, hub, ring = map(wk.example, ("village", "street", "hub", "ring"))"""
CELLS = {
    "builder": "TourBuilder(village, f)",
    "table": "TableFilling(street, f)",
    "star": "StarChallenge(hub, f)",
    "reduction": "Reduction([3, 1, 4, 2, 6], first=[])",
    "exchanges": f"Exchanges(street, f, {EARLY})",
    "start": "StartChooser(ring)",
    "flip": "RouteFlip(village, lambda w: 1 + w / 10, 5)",
    "awkward": "TourBuilder(village.replace(names=['<b>$x$', *'abcde']), wk.Step([4, 9], [0, 1, math.inf]))",
}
RESTORE = "Restore the lesson's case"
every_way = pytest.mark.parametrize("by", ["mouse", "touch", "keys"])


@pytest.fixture(scope="module")
def opened(lab):  # noqa: F811
    with lab.cells(SETUP, *CELLS.values(), device_scale_factor=2) as page:
        errors = []
        page.on("pageerror", lambda error: errors.append(error))
        yield dict(zip(CELLS, explorers_on(page, len(CELLS)), strict=True))
        assert errors == page.locator(FAULTS).all_inner_texts() == []


@pytest.fixture
def explorer(opened):
    """Get an explorer by name, in the state that its cell gave it."""

    def restored(name):
        with opened[name].settling():
            opened[name].button(RESTORE).click()
        return opened[name]

    return restored


def move(shown, key, by, shift, arrow, presses):
    """Move a city, and read from its label where it now stands."""
    with shown.settling():
        if by == "keys":
            for _ in range(presses):
                shown.handle(key).press(arrow)
        else:
            shown.drag(key, shift, by)
    label = shown.handle(key).get_attribute("aria-label")
    assert label.startswith(key.removesuffix(" again"))
    place = re.search(r"(?:at|length) ([-\d., ]+)", label)[1]
    return [float(value) for value in place.split(",")]


@contextmanager
def stopped_clock(page):
    """Animations see time stand still, but for calls of the function that this gives."""
    page.evaluate(
        """() => {
            window.realFrame = requestAnimationFrame.bind(window);
            window.now = 0;
            window.requestAnimationFrame = (tick) => realFrame(() => tick(window.now));
        }"""
    )
    advance = """async milliseconds => {
        await new Promise(realFrame);
        window.now += milliseconds;
        await new Promise(realFrame);
    }"""
    try:
        yield lambda milliseconds: page.evaluate(advance, milliseconds)
    finally:
        page.evaluate("() => { window.requestAnimationFrame = realFrame; }")


@every_way
def test_a_city_moves_across_the_plane(explorer, by):
    shown = explorer("builder")
    before = shown.centre("city 0")[0] - shown.centre("city 4")[0]
    x, y = move(shown, "city 2", by, (0, 55), "ArrowDown", 4)
    assert x == 5 and 2 <= y <= 3.5
    case = moved(VILLAGE, 2, (x, y))
    expect(shown.caption).to_contain_text(number(wk.tour_cost(case, range(6), F)))
    expect(shown.caption).to_contain_text(number(wk.solve_exact(case, F).cost))
    assert shown.centre("city 0")[0] - shown.centre("city 4")[0] == pytest.approx(before, abs=0.1)


@every_way
def test_a_city_moves_along_the_line_past_its_neighbours(explorer, by):
    shown = explorer("table")
    [x] = move(shown, "city 2", by, (70, 0), "ArrowRight", 5)  # where neighbours crowd it
    assert x > STREET.positions[3]
    shown.output.locator(".wtsp-player input").press("End")
    best = wk.solve_exact(moved(STREET, 2, x), F)
    expect(shown.caption).to_contain_text(number(best.cost))


@every_way
def test_a_leaf_moves_along_its_road(explorer, by):
    shown = explorer("star")
    [radius] = move(shown, "city 1", by, (9, -30), "ArrowUp", 3)
    assert radius > 2
    case = moved(HUB, 1, radius)
    for tour in (wk.solve_star(case, F), wk.solve_exact(case, F)):
        expect(shown.caption).to_contain_text(number(tour.cost))


@every_way
def test_clicks_build_a_tour(explorer, by):
    shown, best = explorer("builder"), wk.solve_exact(VILLAGE, F, start=3)
    for city in best.order:
        with shown.settling():
            shown.click(f"city {city}", by)
    yours = shown.output.locator(".wtsp-lane").first
    expect(shown.output.get_by_label("time of the race")).to_be_enabled()
    shown.output.get_by_label("time of the race").fill("1")
    expect(yours).to_contain_text(number(best.cost))


@every_way
def test_clicks_choose_a_group_of_leaves(explorer, by):
    shown, star = explorer("reduction"), wk.partition_to_star([3, 1, 4, 2, 6])
    for leaf in (4, 5):
        shown.click(f"city {leaf}", by)
    expect(shown.caption).to_contain_text(str(star.verify(star.tour_for([3, 4])).cost))
    expect(shown.caption).to_contain_text("2 + 6")


@every_way
def test_a_click_exchanges_a_premature_city(explorer, by):
    shown = explorer("exchanges")
    shown.click("city 3", by)
    after = [0, 5, 2, 4, 6, 3, 1]
    stops = " → ".join(map(str, [*after, 0]))
    expect(shown.caption).to_contain_text(stops)
    expect(shown.caption).to_contain_text(number(wk.tour_cost(STREET, after, F)))


@every_way
def test_a_click_chooses_the_start(explorer, by):
    shown = explorer("start")
    shown.click("city 3", by)
    order, speed = [3, 4, 5, 6, 7, 0, 1, 2], wk.LinearSpeed(1, 0, RING.weights.sum())
    slowdown = wk.tour_cost(RING, order, speed) / wk.tour_cost(RING, order, wk.Constant())
    expect(shown.caption).to_contain_text("city 3")
    expect(shown.caption).to_contain_text(number(slowdown))


@pytest.mark.parametrize("by", ["pointing", "mouse", "touch", "keys"])
def test_any_cell_of_the_table_shows_its_two_options(explorer, by):
    shown, table = explorer("table"), wk.PathTable(STREET, F)
    before, cell = shown.caption.inner_text(), table.cell((1, 4, 0))
    box = shown.output.get_by_role("button", name="g(2, 5, left)")
    if by == "pointing":
        box.hover()
    else:
        shown.click(box.get_attribute("data-key"), by)
    for option in cell.moves:
        expect(shown.caption).to_contain_text(number(option.total))
    if by == "pointing":
        shown.caption.hover()
        expect(shown.caption).to_have_text(before)


def focused_key(page):
    return page.evaluate("document.activeElement.dataset.key")


def test_the_table_is_one_tab_stop_and_remembers_its_cell(explorer):
    shown = explorer("table")
    page = shown.output.page
    shown.button("All sliders").focus()
    stops = []
    page.keyboard.press("Tab")
    while key := focused_key(page):
        stops.append(key)
        page.keyboard.press("Tab")
    [cell] = [key for key in stops if not key.startswith("city")]
    with shown.settling():
        shown.handle(cell).press("ArrowRight")
    neighbour = focused_key(page)
    assert neighbour != cell and neighbour in shown.caption.inner_text()
    page.keyboard.press("Tab")
    assert focused_key(page) is None
    page.keyboard.press("Shift+Tab")
    assert focused_key(page) == neighbour


def test_arrow_keys_reach_every_cell_of_the_table_and_nothing_else(explorer):
    shown = explorer("table")
    with shown.settling():
        reached = shown.output.evaluate(
            """output => {
                const reached = new Set([output.querySelector(".wtsp-box[tabindex='0']")]);
                for (const cell of reached) {
                    for (const key of ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown"]) {
                        cell.focus();
                        cell.dispatchEvent(new KeyboardEvent("keydown", {key}));
                        reached.add(document.activeElement);
                    }
                }
                return [...reached].map(cell => cell.dataset.key);
            }"""
        )
    cells = shown.output.locator(".wtsp-box").evaluate_all("all => all.map(c => c.dataset.key)")
    assert len(cells) > 30 and sorted(reached) == sorted(cells)


@pytest.mark.parametrize("name", ["builder", "start"])
def test_all_sliders_keeps_the_focus(explorer, name):
    shown = explorer(name)
    shown.button("All sliders").focus()
    for label, weights in (("Fewer sliders", 1), ("All sliders", 0)):
        shown.output.page.keyboard.press("Enter")
        expect(shown.output.locator(".wtsp-cities")).to_have_count(weights)
        expect(shown.button(label)).to_be_focused()


def test_arrow_keys_on_the_players_bar_step_and_stay_there(explorer):
    shown = explorer("exchanges")
    bar = shown.output.locator(".wtsp-player input")
    for done in (1, 2):
        bar.press("ArrowRight")
        expect(shown.output.locator(".wtsp-player")).to_contain_text(f" {done} of")
    expect(bar).to_be_focused()


def test_a_handle_and_the_race_need_no_kernel_and_a_fast_drag_settles_at_once(explorer):
    shown = explorer("builder")
    page, (x, y) = shown.output.page, shown.centre("city 2")
    shown.count_late_frames()
    with shown.settling():
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x - 60, y + 70, steps=30)
        assert shown.centre("city 2") == pytest.approx((x - 60, y + 70), abs=1)
        page.mouse.up()
    assert 1 <= shown.late_frames() <= 2


def test_the_longer_route_wins_the_race_which_can_be_paused_and_scrubbed(explorer):
    shown, f = explorer("flip"), wk.Affine(1, 0.1)
    lanes, scrub = shown.output.locator(".wtsp-lane"), shown.output.get_by_label("time of the race")
    best = wk.solve_exact(VILLAGE, f).cost
    loop = wk.tour_cost(VILLAGE, [0, 5, 4, 3, 2, 1], f)
    scrub.fill("0.98")
    expect(lanes).to_have_text(
        ["shortest loop: load 14", f"cheapest route: home at {number(best)}"]
    )
    scrub.fill("0.5")
    with stopped_clock(shown.output.page) as advance:
        shown.button("Race").click()
        advance(700)
        expect(scrub).to_have_value("0.6")
        shown.button("Pause").click()
        advance(700)
        expect(scrub).to_have_value("0.6")
        shown.button("Race").click()
        advance(7000)
    expect(lanes.first).to_have_text(f"shortest loop: home at {number(loop)}")


def test_the_filled_area_is_the_time_that_has_passed(explorer):
    shown = explorer("builder")

    def filled(progress):
        shown.output.get_by_label("time of the race").fill(progress)
        strips = shown.output.locator(".wtsp-area").first.get_attribute("d").split("Z")[:-1]
        corners = [[float(v) for v in re.split("[ VH]", strip[1:])] for strip in strips]
        return sum((right - left) * (floor - top) for left, floor, top, right, _ in corners)

    assert filled("0.25") / filled("1") == pytest.approx(0.25)


def test_a_zero_or_infinite_f_is_said_and_names_stay_text(explorer):
    shown = explorer("awkward")
    shown.output.get_by_label("time of the race").fill("1")
    for words in ("stuck for ever", "Where f is 0", "Where f is infinite"):
        expect(shown.output.locator(".wtsp-lanes")).to_contain_text(words)
    assert "city 0 (<b>$x$)" in shown.handle("city 0").get_attribute("aria-label")
    assert shown.output.locator(".wtsp-screen b, mjx-container").count() == 0


def test_with_reduced_motion_the_carts_jump_from_stop_to_stop(explorer):
    shown = explorer("builder")
    shown.output.page.emulate_media(reduced_motion="reduce")
    shown.output.get_by_label("time of the race").fill("0")
    with stopped_clock(shown.output.page) as advance:
        shown.button("Race").click()
        advance(700)
        expect(shown.output.locator(".wtsp-lane").first).not_to_contain_text("ready")
        shown.button("Pause").click()
    shown.output.page.emulate_media(reduced_motion="no-preference")
    tours = range(6), wk.solve_exact(VILLAGE, F).order
    stops = {f"time {t:.4g}" for o in tours for t in wk.tour_legs(VILLAGE, o).costs(F).cumsum()}
    assert shown.output.locator(".wtsp-race .wtsp-count").inner_text() in stops


def test_a_narrow_window_keeps_the_gestures_and_the_picture_is_sharp(explorer):
    shown = explorer("flip")
    image = shown.output.locator(".wtsp-stage img")
    assert image.evaluate("img => img.naturalWidth") >= 2 * image.bounding_box()["width"]
    shown.output.page.evaluate("jupyterapp.shell.collapseLeft()")
    shown.output.page.set_viewport_size({"width": 420, "height": 800})
    try:
        fits = "button => button.getBoundingClientRect().right <= 420"
        shown.output.page.wait_for_function(fits, arg=shown.button(RESTORE).element_handle())
        x, y = move(shown, "city 5", "touch", (0, -40), "", 0)
        best = wk.solve_exact(moved(VILLAGE, 5, (x, y)), wk.Affine(1, 0.1))
        assert y > 2 and number(best.cost) in shown.caption.inner_text()
    finally:
        shown.output.page.set_viewport_size({"width": 1280, "height": 800})


def test_play_shows_every_frame_in_turn_even_while_another_cell_draws(lab):  # noqa: F811
    busy = (
        "from wtsp_kit import plots\nframes = set()\n"
        "for _ in range(30 if 'again' in globals() else 0):\n"
        "    frames.add(plots.plot_tour(street, range(7)).render().tobytes())\n"
        "again = True\n"
        "print('different frames:', len(frames))"
    )
    with lab.cells(SETUP, "TableFilling(wk.example('lane'), f, frame=1)", busy) as page:
        [shown] = explorers_on(page, 1)
        shown.output.evaluate(
            """output => {
                window.seen = [];
                const count = output.querySelector(".wtsp-count");
                output.addEventListener("wtsp-frame", () => seen.push(count.textContent));
            }"""
        )
        shown.output.get_by_label("speed").select_option("fastest")
        shown.button("Play").click()
        page.locator(".jp-CodeCell .cm-content").last.press("Control+Enter")
        expect(page.get_by_text("different frames: 1")).to_be_visible()
        expect(shown.output.locator(".wtsp-player")).to_contain_text("16 of 16")
        expect(shown.button("Play")).to_be_visible()
        assert page.evaluate("seen") == [f"step {k} of 16" for k in range(2, 17)]
        assert page.locator(FAULTS).all_inner_texts() == []


def test_two_views_a_rerun_cell_and_a_restarted_kernel(lab):  # noqa: F811
    def lowered(shown, times):
        shown.handle("city 2").press("ArrowDown")
        return number(wk.solve_exact(moved(VILLAGE, 2, (5, 5 - times / 2)), F).cost)

    with lab.cells(SETUP, "builder = TourBuilder(village, f)\nbuilder", "builder") as page:
        first, second = explorers_on(page, 2)
        for times, (one, other) in enumerate([(first, second), (second, first)], 1):
            expect(other.caption).to_contain_text(lowered(one, times))
        page.locator(".jp-CodeCell .cm-content").nth(1).press("Control+Enter")
        expect(first.caption).to_contain_text(number(wk.solve_exact(VILLAGE, F).cost))
        expect(first.caption).to_contain_text(lowered(first, 1))
        expect(second.caption).to_contain_text(lowered(second, 3))
        page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
        label = first.handle("city 2").get_attribute("aria-label")
        with usual_patience(page):
            lowered(first, 2)
            expect(first.output.get_by_role("alert")).to_contain_text("Run All Cells")
        assert first.handle("city 2").get_attribute("aria-label") == label
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()
        expect(first.caption).to_contain_text(number(wk.solve_exact(VILLAGE, F).cost))
        expect(second.caption).to_contain_text(lowered(first, 1))
        assert page.locator(FAULTS).all_inner_texts() == []
