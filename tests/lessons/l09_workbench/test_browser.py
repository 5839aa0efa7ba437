"""The workbench in real JupyterLab, by mouse, keys and touch, with its numbers checked by a solver."""

import re

import pytest
from playwright.sync_api import expect

import wtsp_kit as wk
from tests.lessons.l09_workbench.test_files import TOUR, VRP
from tests.support.browser_lab import FAULTS, lab  # noqa: F401
from tools.gestures import explorers_on
from tools.jupyterlab_driver import in_kernel
from wtsp_kit.drawing.words import number
from wtsp_kit.thief.s5 import retour
from wtsp_kit.widgets.handles import moved

F, VILLAGE = wk.Affine(1, 1), wk.example("village")
LAPTOP = {"width": 1366, "height": 650}
HOLD_UP_S5 = """
import threading, wtsp_kit as wk
from wtsp_kit.lessons.l09_workbench import thief
go_on = threading.Event()
thief.solve_s5 = lambda problem: go_on.wait() and wk.solve_s5(problem)
"""
every_way = pytest.mark.parametrize("by", ["mouse", "touch", "keys"])
pytestmark = pytest.mark.xdist_group("workbench")


@pytest.fixture(scope="module")
def opened(lab):  # noqa: F811
    with lab.cells(
        "from wtsp_kit import explorers\nexplorers.Workbench()", viewport=LAPTOP
    ) as page:
        errors = []
        page.on("pageerror", lambda error: errors.append(error))
        yield explorers_on(page, 1)[0]
        assert errors == page.locator(FAULTS).all_inner_texts() == []


@pytest.fixture
def bench(opened):
    with opened.settling():
        opened.button("Restore the lesson's case").click()
    tab(opened, "Instance")
    return opened


def tab(bench, title):
    bench.output.get_by_role("tab", name=title).click()


def push(button, by):
    {"mouse": button.click, "touch": button.tap, "keys": lambda: button.press("Enter")}[by]()


def enter(box, text):
    box.fill(text)
    box.press("Enter")


def upload(bench, *paths):
    with bench.output.page.expect_file_chooser() as chooser:
        bench.output.get_by_role("button", name="Upload").click()
    chooser.value.set_files(paths)


def place_of(bench, city):
    label = bench.handle(f"city {city}").get_attribute("aria-label")
    return [float(x) for x in re.search(r"at ([-\d., ]+)", label)[1].split(",")]


def expect_costs(bench, instance, f=F):
    yours, best = wk.tour_cost(instance, range(instance.n), f), wk.solve_exact(instance, f).cost
    expect(bench.caption).to_contain_text(
        f"{instance.n} cities. Your tour costs {number(yours)}; "
        f"solve_exact costs {number(best)}, which is optimal."
    )


@every_way
def test_cities_are_added_moved_reweighed_and_removed_and_it_is_all_undone(bench, by):
    page, seen = bench.output.page, [VILLAGE.replace(names=None)]

    def now(instance):
        seen.append(instance)
        expect_costs(bench, instance)

    def apply(city, key, button):
        if by == "keys":
            return bench.handle(f"city {city}").press(key)
        bench.click(f"city {city}", by)
        push(bench.button(button), by)

    with bench.settling():
        if by == "keys":
            for key in ("ArrowRight", "ArrowRight", "Enter"):
                bench.handle("ground").press(key)
        else:
            between = bench.centre("city 2")[0], bench.centre("city 1")[1]
            (page.mouse.click if by == "mouse" else page.touchscreen.tap)(*between)
    assert by == "keys" or place_of(bench, 6) == [5, 3]
    now(wk.PlaneInstance([*VILLAGE.points, place_of(bench, 6)], [*VILLAGE.weights, 1]))
    with bench.settling():
        if by == "keys":
            bench.handle("city 3").press("Shift+ArrowDown")
        else:
            bench.drag("city 3", (0, 40), by)
    assert place_of(bench, 3)[0] == 9 and place_of(bench, 3)[1] < 3
    now(moved(seen[-1], 3, place_of(bench, 3)))
    apply(4, "+", "heavier")
    now(seen[-1].replace(weights=[0, 4, 1, 3, 3, 4, 1]))
    apply(1, "Delete", "remove")
    kept = [0, 2, 3, 4, 5, 6]
    now(wk.PlaneInstance(seen[-1].points[kept], seen[-1].weights[kept]))
    for earlier in reversed(seen[:-1]):
        push(bench.button("Undo"), by)
        expect_costs(bench, earlier)


@every_way
def test_a_tour_is_clicked_and_races_the_optimum_while_the_area_fills(bench, by):
    mine, scrub = [3, 0, 5, 1, 4, 2], bench.output.get_by_label("time of the race")
    bench.output.get_by_label("build my tour").check()
    expect(bench.output.locator(".wtsp-hint")).to_contain_text("in the order of your tour")
    for city in mine:
        with bench.settling():
            bench.click(f"city {city}", by)
    yours, best = wk.tour_cost(VILLAGE, mine, F), wk.solve_exact(VILLAGE, F, start=3).cost
    expect(bench.caption).to_contain_text(f"Your tour costs {number(yours)};")
    scrub.fill("0.9")
    area = bench.output.locator(".wtsp-area").first
    partly = area.bounding_box()["width"]
    push(bench.button("Race"), by)
    expect(bench.output.locator(".wtsp-lane")).to_have_text(
        [f"your tour: home at {yours:.4g}", f"optimum: home at {best:.4g}"]
    )
    assert 0 < partly < area.bounding_box()["width"]


def test_a_new_user_uploads_types_compares_and_saves(bench, lab, tmp_path):  # noqa: F811
    output, mine = bench.output, tmp_path / "$a$ &amp;.csv"
    text = "My round\r\nName;X;Weight\r\n=depot;0;0\r\n$x$;2,5;3\r\n<i>;-4;1\r\n"
    mine.write_bytes(text.encode("utf-16"))
    upload(bench, mine)
    expect(output).to_contain_text("Loaded $a$ &amp;.csv.")
    expect(bench.handle("city 2")).to_have_attribute("aria-label", re.compile(r"^city 2 \(<i>\)"))
    tab(bench, "Cost f")
    output.get_by_label("f(w) =").select_option(value="a formula that you type")
    enter(output.get_by_placeholder("a formula in w"), "1 if w < 2 else 5")
    expect(bench.caption).to_contain_text("solve_exact costs 23,")
    enter(output.get_by_placeholder("a formula in w"), "9 - w")
    expect(output.get_by_role("alert")).to_contain_text("decreases")
    bench.button("Run the slow solvers").click()
    expect(output).to_contain_text("no worse than given")
    expect(bench.button("Stop")).to_be_hidden()
    tab(bench, "Save")
    for outcome in ("Saved my-work", "already exists"):
        bench.button("Save files").click()
        expect(output).to_contain_text(outcome)
    assert output.locator("mjx-container, i:not(.fa)").count() == 0
    assert wk.read_instance(lab.root / "my-work" / "case.csv") == wk.read_instance(mine)
    assert wk.read_tour(lab.root / "my-work" / "case-tour.csv") == [0, 2, 1]


def test_a_weight_that_is_refused_springs_back(bench):
    output = bench.output
    output.get_by_label("example").select_option(value="lane")
    tab(bench, "Cost f")
    output.get_by_label("f(w) =").select_option(value="a formula that you type")
    enter(output.get_by_placeholder("a formula in w"), "1/(1-w/20)")
    expect_costs(bench, wk.example("lane"), wk.Formula("1/(1-w/20)"))
    tab(bench, "City and tour")
    bench.click("city 1")
    weight = output.get_by_role("textbox", name="weight")
    expect(weight).to_have_value("9")
    enter(weight, "50")
    expect(output.get_by_role("alert")).to_contain_text("Nothing was changed")
    expect(weight).to_have_value("9")
    enter(weight, "2")
    expect(output.get_by_role("alert")).to_have_count(0)


def test_a_decimal_comma_is_typed_key_by_key(bench):
    tab(bench, "City and tour")
    box = bench.output.get_by_role("textbox", name="x", exact=True)
    box.clear()
    box.press_sequentially("2,5")
    box.press("Enter")
    expect(box).to_have_value("2.5")
    expect_costs(bench, moved(VILLAGE, 0, (2.5, VILLAGE.points[0, 1])))


def test_a_finished_tour_survives_undo_redo_and_a_click(bench):
    mine = [3, 0, 5, 1, 4, 2]
    building = bench.output.get_by_label("build my tour")
    building.check()
    expect(bench.output.locator(".wtsp-hint")).to_contain_text("in the order of your tour")
    for city in mine:
        with bench.settling():
            bench.click(f"city {city}")
    bench.button("Undo").click()
    expect(building).to_be_checked()
    bench.button("Redo").click()
    expect(building).not_to_be_checked()
    with bench.settling():
        bench.click("city 1")
    assert (
        f"Your tour costs {number(wk.tour_cost(VILLAGE, mine, F))};" in bench.caption.text_content()
    )


def test_a_cycle_from_another_node_begins_at_the_depot(bench, tmp_path):
    (tmp_path / "a.vrp").write_text(VRP.replace("DEPOT_SECTION\n1", "DEPOT_SECTION\n3"))
    (tmp_path / "a.tour").write_text(TOUR)
    for name in ("a.vrp", "a.tour"):
        upload(bench, tmp_path / name)
        expect(bench.output).to_contain_text(f"Loaded {name}")
    with pytest.warns(UserWarning, match="depot"):
        best = wk.solve_exact(wk.read_instance(tmp_path / "a.vrp"), F, start=0)
    expect(bench.caption).to_contain_text(f"solve_exact costs {number(best.cost)},")
    expect(bench.output.get_by_label("start", exact=True)).to_have_value("0")


def test_enter_opens_a_mended_file_again(bench, lab):  # noqa: F811
    box, path = bench.output.get_by_label("or a file on the server"), lab.root / "~mend.csv"
    path.write_text("x,weight\n0,1\n5,heavy\n")
    enter(box, path.name)
    expect(bench.output.get_by_role("alert")).to_contain_text("line 3")
    path.write_text("x,weight\n0,1\n5,7\n")
    box.press("Enter")
    expect_costs(bench, wk.read_instance(path))


def test_showing_the_sliders_does_not_round_a_files_f(bench, tmp_path):
    problem = wk.generate_ttp(9, 2).replace(capacity=1234, v_min=0.123)
    wk.write_ttp(problem, tmp_path / "p.ttp")
    upload(bench, tmp_path / "p.ttp")
    expect(bench.output).to_contain_text("packed by S5")
    tab(bench, "Cost f")
    expect(bench.output.locator(".noUi-handle:visible")).to_have_count(2)
    with bench.settling():  # by its answer, the kernel has heard all that the sliders had to say
        bench.click("city 1")
    solution = wk.solve_s5(problem)
    time = problem.travel_time(solution.order, solution.picked)
    assert f"Your tour costs {number(time)};" in bench.caption.text_content()
    assert "since been changed" not in bench.output.text_content()


@pytest.mark.parametrize("title", ["Instance", "Cost f", "City and tour", "Save"])
def test_the_workbench_fits_a_laptops_window(bench, title):
    tab(bench, title)
    window = bench.output.page.locator(".jp-NotebookPanel .jp-WindowedPanel-outer")
    assert bench.output.bounding_box()["height"] <= window.bounding_box()["height"]


def test_an_uploaded_solution_on_a_line_gets_its_true_gap(bench, tmp_path):
    problem, files = wk.generate_ttp(9, 2), [tmp_path / "p.ttp", tmp_path / "answer.txt"]
    line = problem.on_line()
    given = line.solution(range(9), [0, 3])
    wk.write_ttp(problem, files[0])
    wk.write_solution(given.order, given.picked, files[1])
    bench.output.get_by_label("put a .ttp on the line").check()
    upload(bench, *files)
    best, retoured = wk.solve_thief_on_line(line).objective, retour(line, given).objective
    expect(bench.output).to_contain_text(
        f"a better tour mends {(retoured - given.objective) / abs(best):,.2%}, "
        f"and {(best - retoured) / abs(best):,.2%} needs other items",
        timeout=180_000,
    )


def test_a_double_click_adds_removes_or_visits_one_city(bench):
    mouse = bench.output.page.mouse

    def expect_cities(n):
        with bench.settling():  # by its answer, the kernel has heard both clicks
            bench.click("city 0")
        assert bench.caption.text_content().startswith(f"{n} cities")

    mouse.dblclick(bench.centre("city 2")[0], bench.centre("city 1")[1])
    expect_cities(7)
    bench.button("remove").dblclick()
    expect_cities(6)
    tab(bench, "City and tour")
    for name, n in (("Copy this city", 7), ("Remove this city", 6)):
        bench.button(name).dblclick()
        expect_cities(n)
    bench.output.get_by_label("build my tour").check()
    expect(bench.output).to_contain_text("in the order of your tour")
    mouse.dblclick(*bench.centre("city 3"))
    with bench.settling():
        bench.click("city 1")
    expect(bench.caption).to_contain_text("So far 3 → 1,")


def type_formula(bench, text):
    tab(bench, "Cost f")
    bench.output.get_by_label("f(w) =").select_option(value="a formula that you type")
    enter(bench.output.get_by_placeholder("a formula in w"), text)
    expect(bench.caption).to_contain_text(f"f is {text}, set under Cost f.")


def test_formulas_are_undone_one_by_one_and_a_rename_keeps_the_slow_results(bench):
    for text in ("2 + w", "3 + w"):
        type_formula(bench, text)
    for name, text in (("Undo", "2 + w"), ("Redo", "3 + w")):
        bench.button(name).click()
        expect(bench.caption).to_contain_text(f"f is {text},")
    tab(bench, "City and tour")
    enter(bench.output.get_by_label("your tour", exact=True), "0 → 2 → 1 → mill → 4 → 5 → 0")
    expect(bench.output).to_contain_text("0 → 2 → 1 → 3 → 4 → 5")
    bench.button("Run the slow solvers").click()
    expect(bench.output).to_contain_text("no worse than given")
    enter(bench.output.get_by_label("name", exact=True), "home")
    expect(bench.handle("city 0")).to_have_attribute("aria-label", re.compile("home"))
    assert "no worse than given" in bench.output.text_content()


def save_as(bench, name):
    tab(bench, "Save")
    bench.output.get_by_label("save as").fill(name)
    bench.button("Save files").dblclick()


def test_what_is_saved_is_downloaded_and_uploaded_with_your_tour(bench, lab, tmp_path):  # noqa: F811
    type_formula(bench, "1 + w/10")
    tab(bench, "City and tour")
    enter(bench.output.get_by_label("your tour", exact=True), "2 0 4 1 5 3")
    expect(bench.output).to_contain_text("2 → 0 → 4 → 1 → 5 → 3")
    bench.output.get_by_label("free start").check()
    save_as(bench, "kept")
    expect(bench.output).to_contain_text("Saved kept.csv")
    paths = [tmp_path / name for name in ("kept.csv", "kept-tour.csv", "kept.png")]
    for path in paths:
        address = f"{lab.address}files/{path.name}?download=1&token={lab.token}"
        path.write_bytes(bench.output.page.request.get(address).body())
    bench.button("Restore the lesson's case").click()
    expect(bench.caption).to_contain_text("from the cell")
    tab(bench, "Instance")
    upload(bench, *paths)
    expect(bench.caption).to_contain_text("f is 1 + w/10, from kept.csv.")
    yours = wk.tour_cost(VILLAGE, [2, 0, 4, 1, 5, 3], wk.Formula("1 + w/10"))
    expect(bench.caption).to_contain_text(f"Your tour costs {number(yours)};")
    expect(bench.output.get_by_label("free start")).to_be_checked()


def test_a_full_disk_is_reported_beside_save_and_costs_no_file(bench, lab):  # noqa: F811
    pytest.importorskip("resource")
    limit = "(r := __import__('resource')).setrlimit(r.RLIMIT_FSIZE, ({}, r.RLIM_INFINITY))"
    save_as(bench, "full/case")
    expect(bench.output).to_contain_text("Saved full")
    before = {path: path.read_bytes() for path in (lab.root / "full").iterdir()}
    type_formula(bench, "5 + w")
    tab(bench, "Save")
    bench.output.get_by_label("overwrite existing files").check()
    in_kernel(bench.output.page, limit.format(5000))  # room for the tables, but not for the picture
    try:
        bench.button("Save files").click()
        expect(alert := bench.output.get_by_role("alert")).to_contain_text("Nothing was saved")
    finally:
        in_kernel(bench.output.page, limit.format("r.RLIM_INFINITY"))
    assert "case.png" in alert.text_content()
    assert 0 < alert.bounding_box()["y"] - bench.button("Save files").bounding_box()["y"] < 100
    assert {path: path.read_bytes() for path in (lab.root / "full").iterdir()} == before
    bench.button("Save files").click()
    expect(bench.output).to_contain_text("Saved full")


def test_a_large_upload_loads_or_is_refused_and_upload_goes_on_working(bench, tmp_path):
    large, huge, small = (tmp_path / f"{name}.csv" for name in ("large", "huge", "small"))
    large.write_text("x,weight,remark\n" + "".join(f"{x},1,{'-' * 4000}\n" for x in range(3000)))
    with huge.open("wb") as file:
        file.truncate(100_000_001)
    wk.write_instance(wk.example("lane"), small)
    assert large.stat().st_size > 11 * 2**20
    upload(bench, large)
    line = wk.PathInstance(range(3000), [1] * 3000)
    expect(bench.caption).to_contain_text(f"costs {number(wk.tour_cost(line, range(3000), F))};")
    upload(bench, huge)
    expect(bench.output.get_by_role("alert")).to_contain_text("over the limit of 100 MB")
    upload(bench, small)
    expect_costs(bench, wk.example("lane"))
    expect(bench.output.get_by_role("alert")).to_have_count(0)


def test_the_slow_solvers_leave_a_load_alone_and_its_f_goes_with_it(bench, lab):  # noqa: F811
    (lab.root / "plain.csv").write_text("x,weight\n0,0\n5,70000\n")
    box = bench.output.get_by_label("or a file on the server")
    in_kernel(bench.output.page, f"exec({HOLD_UP_S5!r}, globals())")
    try:
        enter(box, str(next(lab.root.glob("data/generated51*"))))
        expect(bench.button("Stop")).to_be_visible()
        bench.button("Run the slow solvers").click()
        expect(bench.output.get_by_role("alert")).to_contain_text("Still loading generated51")
    finally:
        in_kernel(bench.output.page, "go_on.set()")
    expect(bench.caption).to_contain_text("from generated51", timeout=180_000)
    enter(box, "plain.csv")
    expect_costs(bench, wk.read_instance(lab.root / "plain.csv"))
