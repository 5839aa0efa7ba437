"""The lessons in real JupyterLab. Skipped without Chromium, unless WTSP_REQUIRE_BROWSER is set."""

import os

import nbformat
import pytest
from lessons import LESSONS, ROOT, cells
from playwright.sync_api import expect

import wtsp_kit as wk
from tools.jupyterlab_driver import chromium, explorers_on, jupyterlab, time_to_picture
from wtsp_kit.course.copying import copy_course

FAULTS = "[data-mime-type$='.stderr'], [data-mime-type$='.error'], .jupyter-widgets-error-widget"
CUT_OFF = "labels => labels.filter(l => l.scrollWidth > l.clientWidth + 1).map(l => l.textContent)"
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    copy_course(ROOT, folder)
    return folder


@pytest.fixture(scope="module")
def lab(folder):
    if not chromium():
        if os.environ.get("WTSP_REQUIRE_BROWSER"):
            pytest.fail("Chromium is required, but is not on PATH")
        pytest.skip("Chromium is not on PATH")
    with jupyterlab(folder) as lab:
        yield lab


def write_notebook(path, *sources):
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(
        nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, sources)], metadata=kernel),
        path,
    )


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_runs_and_its_pictures_respond(lab, lesson):
    expected = sum(
        "explorers." in cell.source for cell in cells(lesson) if cell.cell_type == "code"
    )
    with lab.notebook(f"notebooks/{lesson.name}") as page:
        expect(page.locator(".jp-OutputArea [role=status]")).to_have_count(expected)
        window = page.locator(".jp-NotebookPanel .jp-WindowedPanel-outer").bounding_box()
        assert len(explorers_on(page)) == expected
        for output in explorers_on(page):
            assert output.bounding_box()["height"] <= window["height"]
            assert not output.locator(".widget-label:visible").evaluate_all(CUT_OFF)
            sliders = output.locator(".widget-hslider .noUi-handle:visible")
            if sliders.count():
                is_full = sliders.last.get_attribute("aria-valuenow") == sliders.last.get_attribute(
                    "aria-valuemax"
                )
                assert time_to_picture(
                    output, sliders.last, "ArrowLeft" if is_full else "ArrowRight"
                )
            else:
                assert time_to_picture(
                    output, output.locator("[type=checkbox]:visible").last, "Space"
                )
        assert page.locator(FAULTS).all_inner_texts() == []


def test_the_dp_plays_while_another_cell_draws(lab, folder):
    write_notebook(
        folder / "busy.ipynb",
        "import wtsp_kit as wk\nfrom wtsp_kit import explorers, plots\nstreet = wk.example('street')\n"
        "dp = explorers.TableFilling(street, wk.Affine(), frame=1)\ndp.stepper.play.interval = 150\ndp",
        "import time\nframes = set()\nend = time.time() + 4 * ('again' in globals())\nagain = True\n"
        "while time.time() < end:\n    frames.add(plots.plot_tour(street, range(7)).render().tobytes())\n"
        "print('different frames:', len(frames))",
    )
    with lab.notebook("busy.ipynb") as page:
        page.locator(".widget-play button").first.click()
        page.locator(".jp-CodeCell .cm-content").last.press("Control+Enter")
        expect(page.get_by_text("different frames: 1")).to_be_visible()
        expect(page.locator(".jp-OutputArea [role=status]")).to_contain_text("Home.")
        assert page.locator(FAULTS).all_inner_texts() == []


def test_a_new_user_uploads_types_compares_and_saves(lab, folder, tmp_path):
    mine = tmp_path / "$a$ <b>.csv"
    mine.write_bytes(
        "My round\r\nName;X;Weight\r\n=depot;0;0\r\n$x$;2,5;3\r\n<i>;-4;1\r\n".encode("utf-16")
    )
    write_notebook(folder / "bench.ipynb", "from wtsp_kit import explorers\nexplorers.Workbench()")
    with lab.notebook("bench.ipynb") as page:
        bench = page.locator(".jp-OutputArea-output")
        with page.expect_file_chooser() as chooser:
            bench.get_by_role("button", name="Upload").click()
        chooser.value.set_files(mine)
        expect(bench).to_contain_text("Loaded $a$ <b>.csv.")
        bench.get_by_text("Cost f").click()
        bench.get_by_label("f(w) =").select_option(value="a formula that you type")
        box = bench.get_by_placeholder("a formula in w")
        box.fill("1 if w < 2 else 5")
        box.press("Enter")
        expect(bench).to_contain_text("at a cost of 23.")
        box.fill("9 - w")
        box.press("Enter")
        expect(bench.get_by_role("alert")).to_contain_text("decreases")
        bench.get_by_role("button", name="Run the slow solvers").click()
        expect(bench).to_contain_text("no worse than given")
        bench.get_by_text("Save", exact=True).click()
        for outcome in ("Saved my-work", "already exists"):
            bench.get_by_role("button", name="Save files").click()
            expect(bench).to_contain_text(outcome)
        assert bench.locator("mjx-container").count() == page.locator(FAULTS).count() == 0
    assert wk.read_instance(folder / "my-work" / "case.csv") == wk.read_instance(mine)
    assert wk.read_tour(folder / "my-work" / "case-tour.csv") == [0, 2, 1]
