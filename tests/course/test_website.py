"""What `wtsp-kit export` writes, read as files. test_website_browser.py visits it."""

import json
import re
import sys
from types import SimpleNamespace
from urllib.parse import unquote

import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from tests.support.courses import course_of, export, parsed
from tests.support.notebooks import LESSONS, ROOT, cells
from wtsp_kit import cli
from wtsp_kit.course import live, recordings
from wtsp_kit.course.markup import markdown, page_from

MAP = "import wtsp_kit as wk\nfrom wtsp_kit import explorers\nexplorers.Map(wk.example('hub'))"
TRACE = "open('ran.txt', 'w').close()"


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    site = tmp_path_factory.mktemp("site")
    assert cli.main(["export", str(site), "--stills"]) == 0
    return {path.resolve(): parsed(path) for path in sorted(site.rglob("*.html"))}


def test_every_link_and_anchor_leads_somewhere_and_nothing_comes_from_elsewhere(pages):
    for path, page in pages.items():
        for tag in page.select("[href], [src]"):
            target, _, anchor = unquote(tag.get("href") or tag["src"]).partition("#")
            if target.startswith("data:") or (tag.name == "a" and ":" in target):
                continue
            file = (path.parent / target).resolve() if target else path
            assert file.is_file() and not target.startswith("/"), f"{path.name}: {target}"
            assert not anchor or pages[file].find(id=anchor), f"{path.name}: {target}#{anchor}"


def test_every_page_lists_every_other_and_next_leads_through_the_lessons(pages):
    front = next(path for path in pages if path.name == "index.html")
    book = {path for path in pages if not path.name.endswith(".slides.html")}
    for path in book:
        links = pages[path].select("nav > ul > li > a")
        assert {(path.parent / a["href"]).resolve() for a in links} == book - {front}
    lessons = [front.parent / "notebooks" / f"{lesson.stem}.html" for lesson in LESSONS]
    for rel, order in (("next", lessons), ("prev", lessons[::-1])):
        links = [a["href"] for path in order for a in pages[path].select(f"a[rel={rel}]")]
        assert links == [f"../notebooks/{path.name}" for path in order[1:]]


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_has_its_formulas_set_its_pictures_described_and_its_predictions(pages, lesson):
    page = next(page for path, page in pages.items() if path.stem == lesson.stem)
    assert not page.select(".unset")
    for text in page.select(".text"):
        prose = [part for part in text.strings if not part.find_parent(["code", "pre"])]
        assert not [part for part in prose if "$" in part or "**" in part]
    outputs = [output for cell in cells(lesson) for output in cell.get("outputs", [])]
    described = [
        o.metadata["image/png"]["alt"] for o in outputs if "image/png" in o.get("data", {})
    ]
    assert [image["alt"] for image in page.select("figure img")] == described
    predictions = page.select(".prediction")
    assert len(predictions) == sum(cell.source.count("**Predict.**") for cell in cells(lesson))
    assert all(len(prediction.select(".right")) == 1 for prediction in predictions)
    assert all(
        box.select(".wrong") and not box.select("details:not(.choice)") for box in predictions
    )


@pytest.mark.parametrize(
    "text, shown, formulas",
    [
        ("$a_1 * b_2 * c$", "a1*b2*c", 1),
        ("`$x$` costs \\$5 and \\$6", "$x$ costs $5 and $6", 0),
        ("| $|S|$ |\n|-|", "|S|", 1),
        ("<details><summary>$a_1$</summary></details>", "a1", 1),
        ("> $$a <\n> b$$", "a<b", 1),
        ("$\\nonsense{<b>}$", "\\nonsense{<b>}", 0),
    ],
)
def test_markdown_leaves_formulas_alone_and_formulas_leave_code_alone(text, shown, formulas):
    page = BeautifulSoup(markdown(text), "html.parser")
    assert page.get_text().strip().replace("∗", "*") == shown
    assert len(page.select("math")) == formulas


def test_a_displayed_sum_has_its_limits_below_and_a_plus_after_dots_is_no_sign():
    assert "<munderover>" in markdown(r"$$\sum_{i=1}^n i$$")
    assert "prefix" not in markdown(r"$a + \dots + b$") and "prefix" in markdown("$(-b)$")


def test_a_minus_after_a_colon_is_a_sign_and_an_index_is_set_tight():
    def minus(tex):
        return BeautifulSoup(markdown(tex), "html.parser").find("mo", string="−").attrs

    assert minus(r"$\{0 \colon -13\}$") == {"form": "prefix"}
    assert minus("$x_{i-1}$") == {"lspace": "0", "rspace": "0"}
    assert minus("$x_i - 1$") == {}


def test_links_follow_their_files_and_a_link_out_of_the_course_becomes_text():
    text = markdown("[a](b.ipynb#By-hand) [b](../wtsp_kit/cli.py) [c](https://example.org/d.md)")
    addresses = {"notebooks/b.ipynb": "notebooks/b.html"}
    page = page_from(f'<div class="text">{text}</div>', "notebooks/a.ipynb", addresses)
    assert [a["href"] for a in page.select("a")] == ["b.html#by-hand", "https://example.org/d.md"]
    assert page.get_text().strip() == "a b c"


@pytest.mark.slow
def test_a_lecturers_code_runs_only_when_asked(tmp_path, monkeypatch):
    monkeypatch.setenv("WTSP_CACHE", str(tmp_path / "cache"))
    kit = course_of(tmp_path / "kit", new_code_cell(MAP))
    monkeypatch.setattr(recordings, "course_root", lambda: kit)
    saved = [new_output("stream", text="<b>as saved</b>")]
    mine = course_of(
        tmp_path / "mine",
        new_markdown_cell("# My own words"),
        new_code_cell(MAP),
        new_code_cell(TRACE, outputs=saved),
        new_code_cell(MAP),
    )
    page = export(mine)
    assert page.h1.text == "My own words" and page.select_one(".output").text == "<b>as saved</b>"
    assert len(page.select(".played")) == 1  # after the lecturer's cell, the kit's may be wrong
    with monkeypatch.context() as patch:
        patch.setattr(recordings, "_run", None)
        assert export(mine, "--overwrite") == page  # from the cache
    assert not list(tmp_path.rglob("ran.txt"))
    assert len(export(mine, "--overwrite", "--run").select(".played")) == 2
    assert (mine / "notebooks" / "ran.txt").exists()


def test_a_checkout_named_as_the_course_is_not_run(tmp_path, monkeypatch):
    mine = course_of(tmp_path / "mine", new_code_cell(f"{MAP}\n1 / 0"))
    for module in (cli, recordings):
        monkeypatch.setattr(module, "course_root", lambda: mine)
    assert export(mine)


@pytest.mark.slow
def test_a_lesson_that_fails_is_named_and_nothing_is_written(tmp_path, capsys):
    assert export(course_of(tmp_path / "mine", new_code_cell("1 / 0")), "--run") is None
    assert "a.ipynb stopped with ZeroDivisionError" in capsys.readouterr().err
    assert not (tmp_path / "site").exists()


@pytest.mark.parametrize("text", ["", "[]", '{"cells": 3, "nbformat": 4}', '{"nbformat": 9}', "\0"])
def test_a_damaged_lesson_is_named(text, tmp_path, capsys):
    (course_of(tmp_path / "mine") / "notebooks" / "01_a.ipynb").write_text(text)
    assert export(tmp_path / "mine") is None
    assert "a.ipynb is not a readable notebook" in capsys.readouterr().err


def test_a_folder_without_lessons_is_explained(tmp_path, capsys):
    assert export(tmp_path / "absent") is None
    assert "found no lessons" in capsys.readouterr().err


def test_a_live_site_names_what_it_lacks_and_a_pyodide_of_another_version(
    tmp_path, capsys, monkeypatch
):
    mine = course_of(tmp_path / "mine")
    monkeypatch.setattr(live, "find_spec", lambda name: None)
    assert export(mine, "--live") is None and "'live' extra" in capsys.readouterr().err
    monkeypatch.setattr(live, "find_spec", lambda name: True)  # the extra need not be installed
    constants = SimpleNamespace(PYODIDE_VERSION="1.0")
    monkeypatch.setitem(sys.modules, "jupyterlite_pyodide_kernel.constants", constants)
    assert export(mine, "--pyodide", str(tmp_path)) is None
    assert "pyodide-lock.json" in capsys.readouterr().err
    packages = {name: {"file_name": f"{name}.whl"} for name in live._AT_START}
    (tmp_path / "pyodide-lock.json").write_text(json.dumps({"packages": packages}))
    for name in ("pyodide.mjs", *(f"{name}.whl" for name in packages)):
        assert export(mine, "--pyodide", str(tmp_path)) is None
        assert name in capsys.readouterr().err
        (tmp_path / name).touch()
    for held, is_said in (("1.0", False), ("0.9", True)):
        (tmp_path / "package.json").write_text(json.dumps({"version": held}))
        live.require_parts(tmp_path)
        assert bool(re.search("holds Pyodide 0.9.*Pyodide 1.0", capsys.readouterr().out)) == is_said


def test_only_lessons_07_to_10_may_be_left_out_of_the_live_site():
    assert {ROOT / name for name in live.LEFT_OUT} <= set(LESSONS[7:11])


def test_tasks_are_shown_and_those_under_a_figure_point_to_the_running_lesson(tmp_path):
    figure = new_code_cell("1", outputs=[new_output("display_data", {"image/png": "AAAA"})])
    tasks = "**Try this.** Drag it.\n\n1. It crawls."
    page = export(course_of(tmp_path / "mine", "**Try this** at home.", figure, tasks), "--stills")
    assert all(text in page.article.text for text in ("at home", "Drag it", "It crawls"))
    (note,) = page.select(".tasks")
    assert note.a["href"] == "#run" and "Drag it" in note.find_next_sibling().text
