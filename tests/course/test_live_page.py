"""Edits in the live course, across tabs and editions. The site has lost its Pyodide."""

import json
import shutil

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output
from playwright.sync_api import expect

from tests.support.browser_lab import require_chromium
from tests.support.courses import add_files, course_of, export, snapshot
from tools.site_driver import hosting, live_address
from wtsp_kit.course import live

pytestmark = pytest.mark.live
expect.set_options(timeout=60_000)
LESSON, OTHER, WITHDRAWN = (f"notebooks/{name}.ipynb" for name in ("01_a", "02_b", "03_c"))
PANEL = "jupyterapp.shell.currentWidget"
STORED = """async () => {
    const {content} = await jupyterapp.serviceManager.contents.get("notebooks", {content: true});
    return Object.fromEntries(content.map(file => [file.name, JSON.stringify(file.content)]));
}"""


@pytest.fixture(scope="module")
def editions(tmp_path_factory):
    """Two editions of a live site. The second changes two lessons, and withdraws the third."""
    sites, pyodide = [], tmp_path_factory.mktemp("pyodide")
    lock = {"packages": {name: {"file_name": "pyodide.mjs"} for name in live._AT_START}}
    add_files(pyodide, {"pyodide-lock.json": json.dumps(lock), "pyodide.mjs": ""})
    add_files(pyodide, {"package.json": '{"version": "0"}'})
    for edition, lessons in (("First", (LESSON, OTHER, WITHDRAWN)), ("Second", (LESSON, OTHER))):
        mine = tmp_path_factory.mktemp("edition") / "mine"
        for name in lessons:
            shown = [new_output("stream", text="shown")]
            course_of(
                mine,
                f"# {edition} edition ✓",
                new_markdown_cell("SECRET", metadata={"tags": ["remove-cell"]}),
                "<details><summary>Solution</summary>SECRET</details>",
                new_code_cell("SECRET", outputs=shown, metadata={"tags": ["remove-input"]}),
                new_code_cell("x = 1"),
                name=name.partition("/")[2],
            )
        add_files(mine, {"data/marks.csv": "SECRET"})
        assert export(mine, "--stills", "--pyodide", str(pyodide), "--students")
        sites.append(mine.with_name("site"))
        shutil.rmtree(sites[-1] / "live" / "pyodide")
    return sites


@pytest.fixture
def site(editions, tmp_path):
    (tmp_path / "site").symlink_to(editions[0])
    return tmp_path / "site"


@pytest.fixture
def page(site):
    require_chromium()
    with hosting(site) as host, host.visit("index.html") as page:
        page.context.set_default_timeout(120_000)
        page.top = host.address
        yield opened(page, page.top)
        assert host.strays == []


def opened(page, top, lesson=LESSON):
    page.goto(top + live_address(lesson))
    return wait_until_open(page, lesson)


def wait_until_open(page, lesson=LESSON):
    page.wait_for_function(
        f"path => window.jupyterapp && {PANEL}?.context?.isReady && {PANEL}.context.path === path",
        arg=lesson,
    )
    return page


def last_cell(page):
    # By its text: cells are drawn one by one, so for a moment another is the last.
    return page.locator(".jp-NotebookPanel:visible .jp-CodeCell .cm-content", has_text="x = ")


def type_into(page, text):
    last_cell(page).click()
    page.keyboard.press("End")
    page.keyboard.type(text)


def wait_for_autosave(page):
    page.wait_for_function(f"!{PANEL}.context.model.dirty", polling=200)


def notice(page, text):
    return page.locator(".Toastify__toast", has_text=text)


def test_the_live_course_follows_the_rules_of_the_book(editions):
    files = snapshot(editions[0] / "live" / "files")
    assert files.keys() == {LESSON, OTHER, WITHDRAWN} and b"SECRET" not in b"".join(files.values())
    nbformat.validate(nbformat.reads(files[LESSON].decode(), 4))


def test_a_lesson_says_how_to_run_it_and_that_python_is_missing_and_links_to_its_page(page):
    first = page.locator(".jp-Notebook blockquote", has_text="Run All Cells")
    with page.expect_popup() as popup:
        first.get_by_role("link", name="Back to the book").click()
    popup.value.wait_for_url(f"{page.top}notebooks/01_a.html")
    notice(page, "could not be fetched").get_by_role("button", name="Read it in the book").click()
    page.wait_for_url(f"{page.top}notebooks/01_a.html")


def test_a_second_tab_follows_the_first_and_autosave_goes_on(page):
    second = opened(page.context.new_page(), page.top)
    second.evaluate(f"{PANEL}.context.save()")  # as when its kernel has started
    for writer, reader, text in ((page, second, "1"), (second, page, "2"), (page, second, "3")):
        type_into(writer, text)
        wait_for_autosave(writer)
        expect(last_cell(reader)).to_have_text(last_cell(writer).inner_text())
    stored = page.evaluate(STORED)
    assert "x = 1123" in stored["01_a.ipynb"] and len(stored) == 3
    assert not page.locator(".jp-Dialog").count() and not second.locator(".jp-Dialog").count()


def test_when_two_tabs_edit_at_once_both_versions_are_kept_and_it_is_said(page):
    tabs = [page, opened(page.context.new_page(), page.top)]
    edit = f"text => {PANEL}.model.sharedModel.cells.at(-1).setSource(text)"
    hold = "() => { navigator.locks.request('%s', () => new Promise(go => window.go = go)) }"
    page.evaluate(hold % LESSON)  # no save comes between the two edits
    page.wait_for_function("!!window.go")
    for tab, text in zip(tabs, ("from one", "from two"), strict=True):
        tab.evaluate(edit, text)
    page.evaluate("go()")
    for tab in tabs:
        wait_for_autosave(tab)
    stored = page.evaluate(STORED)
    kept = stored["01_a.ipynb"] + stored["01_a-other-tab1.ipynb"]
    assert "from one" in kept and "from two" in kept
    loser = tabs["from two" in stored["01_a.ipynb"]]
    expect(notice(loser, "01_a-other-tab1.ipynb")).to_be_visible()
    assert not [tab for tab in tabs if tab.locator(".jp-Dialog").count()]


def test_an_untouched_lesson_follows_the_site_and_an_edited_one_is_kept(page, site, editions):
    type_into(page, "23")
    wait_for_autosave(page)
    for lesson in (OTHER, WITHDRAWN):
        opened(page, page.top, lesson).evaluate(f"{PANEL}.context.save()")
    page.evaluate(f"jupyterapp.serviceManager.contents.copy('{WITHDRAWN}', 'notebooks')")
    assert not notice(page, "newer edition").count()
    site.unlink()
    site.symlink_to(editions[1])
    heading = page.locator(".jp-NotebookPanel:visible h1")
    opened(page, page.top, OTHER)
    expect(heading).to_contain_text("Second")
    names = page.evaluate(STORED).keys()
    assert "03_c.ipynb" not in names and len(names) == 3  # the learner's copy of it stays
    opened(page, page.top)
    expect(heading).to_contain_text("First")
    expect(last_cell(page)).to_have_text("x = 123")
    notice(page, "newer edition of 01_a").get_by_role("button", name="keep mine").click()
    expect(heading).to_contain_text("Second")
    assert "x = 123" in page.evaluate(STORED)["01_a-mine1.ipynb"]


def test_an_edit_during_a_slow_save_is_saved_next_and_the_browser_is_asked_to_keep_it(page):
    page.clock.install()  # from here on, the page's time passes only as the test says
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 60)
    page.evaluate(
        """() => {
            navigator.storage.persist = async () => (window.askedToKeep = true);
            const { contents } = jupyterapp.serviceManager;
            const save = contents.save.bind(contents);
            const gate = new Promise(open => (window.finishSave = open));
            contents.save = async (path, file) => {
                if (JSON.stringify(file).includes("first edit")) {
                    window.isSaving = true;
                    await gate;
                }
                return save(path, file);
            };
        }"""
    )
    edit = f"text => {PANEL}.model.sharedModel.cells.at(-1).setSource(text)"

    def pass_time_until(condition):
        for _ in range(50):  # five seconds in all
            page.clock.run_for(100)
            page.evaluate(STORED)  # after all that the page has asked of its storage
            if condition():
                return
        pytest.fail("not saved within five seconds")

    page.evaluate(edit, "first edit")
    pass_time_until(lambda: page.evaluate("window.isSaving"))
    page.evaluate(edit, "second edit")
    page.clock.fast_forward(60_000)
    page.evaluate("finishSave()")
    pass_time_until(lambda: "second edit" in page.evaluate(STORED)["01_a.ipynb"])
    page.evaluate(edit, "third edit")
    pass_time_until(lambda: "third edit" in page.evaluate(STORED)["01_a.ipynb"])
    assert len(page.evaluate(STORED)) == 3  # it was not taken for another tab's
    assert page.evaluate("window.askedToKeep")


def test_two_tabs_opened_together_on_a_first_visit_both_start(site):
    require_chromium()
    with hosting(site) as host, host.visit("index.html") as first:
        first.context.set_default_timeout(120_000)
        tabs = [first, first.context.new_page()]
        for tab in tabs:
            tab.goto(host.address + live_address(LESSON), wait_until="commit")
        for tab in tabs:
            wait_until_open(tab)
        first.evaluate("jupyterapp.serviceManager.contents.newUntitled({type: 'notebook'})")
        # The tabs can only fall out over a change of version, so there must have been none.
        assert [base["version"] for base in first.evaluate("indexedDB.databases()")] == [1]
