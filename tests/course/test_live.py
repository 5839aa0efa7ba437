"""The course in JupyterLite, from a plain host under a sub-path, with other hosts blocked."""

import os
import re
from pathlib import Path

import pytest
from nbformat.v4 import new_code_cell
from playwright.sync_api import expect

import wtsp_kit as wk
from tests.checker.test_homework import EXERCISE, STUB
from tests.lessons.test_all_in_browser import first_control, printed, responds
from tests.support.browser_lab import FAULTS, expect_live, expect_stills
from tests.support.courses import add_files, course_of, exports
from tests.support.notebooks import LESSONS, cells
from tools.gestures import explorers_on
from tools.site_driver import code_cells, hosting, live_address, run_all, wait_for_kernel
from wtsp_kit import cli, explorers
from wtsp_kit.course.live import LEFT_OUT

pytestmark = pytest.mark.live
LIVE = [lesson for lesson in LESSONS if f"notebooks/{lesson.name}" not in LEFT_OUT]
FLIP = "explorers.RouteFlip(wk.example('village'), wk.Affine(1, 0.1), 5)"

COMPLETIONS = """async code => {
    const {kernel} = jupyterapp.shell.currentWidget.sessionContext.session;
    return (await kernel.requestComplete({code, cursor_pos: code.length})).content.matches;
}"""


@pytest.fixture(scope="module")
def pyodide():
    if not os.environ.get("WTSP_PYODIDE"):
        pytest.skip("WTSP_PYODIDE does not name a copy of Pyodide")
    return Path(os.environ["WTSP_PYODIDE"])


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return tmp_path_factory.mktemp("site")


@pytest.fixture(scope="module")
def host(site, pyodide):
    assert cli.main(["export", str(site), "--stills", "--pyodide", str(pyodide)]) == 0
    assert cli.main(["export", str(site / "default"), "--stills", "--live"]) == 0
    with hosting(site) as host:
        yield host
        assert host.strays == []


def write_cells(page, *sources):
    """Replace the open lesson's cells."""
    wait_for_kernel(page)
    page.evaluate(
        """sources => {
            const model = jupyterapp.shell.currentWidget.model.sharedModel;
            const old = model.cells.length;
            model.insertCells(old, sources.map(source => ({cell_type: "code", source})));
            model.deleteCellRange(0, old);
        }""",
        sources,
    )


def text_of(cell):
    return "".join(printed(cell).values())


def words(cell):
    """What a cell printed, but for the blanks that a slow run's progress bar leaves."""
    return {kind: text.split() for kind, text in printed(cell).items() if text.strip()}


@pytest.mark.parametrize("lesson", LIVE, ids=lambda path: path.stem)
def test_a_lesson_runs_whole_as_saved_and_its_pictures_respond(host, lesson):
    saved = [cell for cell in cells(lesson) if cell.cell_type == "code"]
    with host.visit(f"notebooks/{lesson.stem}.html") as page:
        page.get_by_role("link", name="Run live").click()
        seconds = run_all(page)
        print(f"{lesson.stem}: {seconds:.0f} s, {host.megabytes():.0f} MB")
        run = code_cells(page)
        assert [cell["source"] for cell in run] == [cell.source for cell in saved]
        assert not [text_of(c) for c in run if {"error", "stderr"} & {k for k, _ in printed(c)}]
        assert all(cell["execution_count"] for cell in run)
        for ours, theirs in zip(run, saved, strict=True):
            if "numba" in theirs.source:  # from here on, the lesson does less in a browser
                break
            assert words(ours) == words(theirs)
        for shown in explorers_on(page, sum("explorers." in cell.source for cell in saved)):
            assert responds(shown), shown.caption.inner_text()
        assert page.locator(FAULTS).all_inner_texts() == []


@pytest.mark.parametrize("name", LEFT_OUT)
def test_a_lesson_left_out_says_so_and_points_to_the_install(host, name):
    with host.visit(name.replace(".ipynb", ".html")) as page:
        expect(page.locator(".ways")).to_contain_text(LEFT_OUT[name])
        assert not page.get_by_role("link", name="Run live").count()
        page.locator(".ways").get_by_role("link", name="install the kit").click()
        assert page.url.endswith("index.html#install")
        page.goto(host.address + live_address(name))
        page.locator(".jp-Notebook blockquote", has_text=LEFT_OUT[name]).get_by_text(
            "install the kit"
        ).click()
        expect(page.locator(".jp-MarkdownViewer h1")).to_be_visible()


def test_dragging_and_the_checker_work_and_edits_survive_a_reload(host):
    setup = "import wtsp_kit as wk\nfrom wtsp_kit import explorers\n"
    answer = wk.tour_cost(wk.example("lane"), [2, 3, 1, 0], wk.Affine(1, 1))
    sources = [
        f"{setup}flip = {FLIP}\nflip",
        f"from wtsp_kit.exercises import check\ncheck('lane_by_hand', {answer})",
        "def endless(*_):\n    while True:\n        pass\n\ncheck('best_tour', endless)",
    ]
    with host.visit(live_address(cli.FIRST_LESSON)) as page:
        write_cells(page, *sources)
        run_all(page)
        (shown,) = explorers_on(page, 1)
        before = shown.caption.inner_text()
        with shown.settling():
            shown.drag("city 5", (60, -40))
        place = shown.handle("city 5").get_attribute("aria-label")
        at = [float(value) for value in re.search(r"at ([-\d., ]+)", place)[1].split(",")]
        flip = eval(FLIP, {"wk": wk, "explorers": explorers})
        flip.screen.touch("drag", "city 5", at)
        assert before != shown.caption.inner_text() == flip.caption
        _, right, endless = map(text_of, code_cells(page))
        assert "✓" in right and "endless loop" in endless
        page.wait_for_function("!jupyterapp.shell.currentWidget.model.dirty")  # saved by itself
        page.reload()
        wait_for_kernel(page)
        assert [cell["source"] for cell in code_cells(page)] == sources


def test_a_prediction_stays_shut_and_a_saved_lesson_shows_its_stills_after_a_reload(host):
    with host.visit(live_address("notebooks/01_problem.ipynb")) as page:
        wait_for_kernel(page)
        prediction = page.locator(".jp-MarkdownCell", has_text="Predict.").first
        prediction.locator("summary").first.dblclick()
        page.evaluate(
            "new Promise(drawn => requestAnimationFrame(() => requestAnimationFrame(drawn)))"
        )
        assert "<details>" not in prediction.inner_text()
        write_cells(page, f"import wtsp_kit as wk\nfrom wtsp_kit import explorers\n{FLIP}")
        for _ in range(2):
            run_all(page)
            expect_live(page, 1)
        (shown,) = explorers_on(page, 1)
        assert shown.time_to_picture(first_control(shown), "ArrowRight")
        page.wait_for_function("!jupyterapp.shell.currentWidget.model.dirty")  # saved by itself
        page.reload()
        wait_for_kernel(page)
        expect_stills(page, 1)


def test_by_default_pyodide_comes_from_its_own_distribution_and_libraries_come_late(host, pyodide):
    from jupyterlite_pyodide_kernel.constants import PYODIDE_CDN_URL

    asked = []

    def stand_in(route):
        asked.append(route.request.url.rpartition("/")[2])
        route.fulfill(path=pyodide / asked[-1], headers={"Access-Control-Allow-Origin": "*"})

    late = {"scipy", "scikit_learn", "networkx", "fonttools"}
    with host.visit("default/index.html") as page:
        page.add_init_script("delete Navigator.prototype.serviceWorker")  # as without HTTPS
        page.context.route(f"{PYODIDE_CDN_URL}/*", stand_in)
        page.get_by_role("link", name="Run live").click()
        run_all(page)
        explorers_on(page, 1)
        assert not {"jedi", *late} & {name.partition("-")[0] for name in asked}
        write_cells(
            page,
            "wk.find_clusters(wk.random_instance('line', 30, 0), 3)",
            "for name in ('networkx', 'fontTools.subset'): __import__(name)",
        )
        run_all(page)
        assert not page.locator(FAULTS).all_inner_texts()
        assert "solve_path" in str(page.evaluate(COMPLETIONS, "wk.solve_p"))  # without jedi
        assert late <= {name.partition("-")[0] for name in asked}
    host.strays[:] = [url for url in host.strays if not url.startswith(PYODIDE_CDN_URL)]


def test_the_pyodide_under_test_is_the_one_that_the_kernel_names(host):
    from jupyterlite_pyodide_kernel.constants import PYODIDE_VERSION

    with host.visit(live_address(cli.FIRST_LESSON)) as page:
        write_cells(
            page, "import pyodide, wtsp_kit; print(pyodide.__version__, wtsp_kit.__version__)"
        )
        run_all(page)
        printed_versions = text_of(code_cells(page)[0]).split()
        assert printed_versions == [PYODIDE_VERSION, wk.__version__], "see tools/match_pyodide.py"
        assert not [path for path in host.served if path.name.startswith(".")]  # Pages drops these


def test_a_lecturers_own_exercise_is_published_with_its_lesson_and_runs(
    host, site, pyodide, tmp_path
):
    wrong = STUB.replace("...", "[start] + [v for v in range(len(x)) if v != start]")
    mine = course_of(tmp_path / "mine", new_code_cell(wrong))
    add_files(mine, {"notebooks/my_exercises.py": EXERCISE})
    assert exports(mine, site / "own", "--stills", "--pyodide", str(pyodide))
    with host.visit("own/" + live_address("notebooks/01_a.ipynb")) as page:
        run_all(page)
        assert "your tour costs" in text_of(code_cells(page)[0])
        expect(page.locator(".jp-OutputArea img")).to_be_visible()
        assert not page.locator(".Toastify__toast").count()
