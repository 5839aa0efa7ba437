"""The website's pages: a front page, a page and a deck for each lesson, and the manual."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import nbformat
from bs4 import BeautifulSoup
from pygments.formatters import HtmlFormatter

from ..widgets.screen import browser_module, browser_styles
from . import search
from .cells import CellWriter
from .decks import has_slides, slides_html
from .formulas import maths_font
from .live import LEFT_OUT
from .markup import page_from
from .recordings import is_recorded, read_lesson
from .templates import templates, theme_text

GLOSSARY = "docs/glossary.md"


class Section(NamedTuple):
    anchor: str
    heading: str


@dataclass
class Page:
    """`name` is the course's file, and `address` its page, both from the top."""

    name: str
    address: str
    notebook: Any
    title: str = ""
    body: str = ""
    slides: str = ""  # as HTML, if it is a lesson that has any
    sections: list[Section] = field(default_factory=list)

    @property
    def is_lesson(self) -> bool:
        return self.name.endswith(".ipynb")

    @property
    def deck_address(self) -> str:
        return self.address.removesuffix(".html") + ".slides.html"


def read_page(course: Path, name: str, content: bytes | None = None) -> Page:
    """A lesson as it was saved, since it may yet be run. A text's `content` may be given."""
    if name.endswith(".ipynb"):
        notebook = read_lesson(course / name)
    else:
        content = (course / name).read_bytes() if content is None else content
        text = content.decode("utf-8-sig", errors="replace")
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell(text)])
    return Page(name, address=name.rpartition(".")[0] + ".html", notebook=notebook)


def book_files(
    pages: list[Page], names: list[str], live: bool, wheel: str = ""
) -> dict[str, bytes]:
    """The pages, the front page, and the pictures, styles and font that they use.

    `names` are all the course's published files, and `wheel` is the file that installs them.
    """
    pictures: dict[str, bytes] = {}
    addresses = {name: name for name in names} | {page.name: page.address for page in pages}
    addresses["README.md"] = "index.html"
    for page in pages:
        if has_slides(page.notebook):
            addresses[f"{page.name}#slides"] = page.deck_address
    entries = []
    for page in pages:
        _fill_in(page, CellWriter(pictures, root="../"), addresses)
        entries += search.entries_of(page.body, page.address, page.title)

    lessons = [page for page in pages if page.is_lesson]
    manual = [page for page in pages if not page.is_lesson]
    manual.sort(key=lambda page: (page.name != GLOSSARY, not page.name.startswith("docs/")))
    theme = templates()
    theme.globals.update(
        lessons=lessons,
        manual=manual,
        glossary=addresses.get(GLOSSARY),
        wheel=wheel,
        live=live,
        left_out=LEFT_OUT,
        # Scripts stand in the page, since a browser loads no module from file://.
        player=browser_module(),
        script=theme_text("site.js") + theme_text("search.js"),
    )

    opener = _first_played(lessons[0], CellWriter(pictures, root=""))
    texts = {"index.html": theme.get_template("front.html").render(root="", body=opener)}
    for group in (lessons, manual):
        for before, page, after in zip([None, *group], group, [*group[1:], None], strict=False):
            texts[page.address] = theme.get_template("page.html").render(
                root="../", page=page, body=page.body, before=before, after=after
            )
    deck = theme.get_template("deck.html")
    for page in lessons:
        if page.slides:
            texts[page.deck_address] = deck.render(
                page=page, styles=theme_text("deck.css"), deck_script=theme_text("deck.js")
            )
    texts["theme/search-index.js"] = search.index_script(entries)
    texts["theme/site.css"] = _styles()
    texts[".nojekyll"] = ""  # or GitHub Pages, serving from a branch, hides some files

    files = {name: text.encode() for name, text in texts.items()}
    files["theme/maths.woff"] = maths_font("".join(page.body for page in pages))
    return files | pictures


def _fill_in(page: Page, writer: CellWriter, addresses: dict[str, str]) -> None:
    """Give `page` its title, sections, body and slides."""
    cells = "\n".join(writer.cell(cell) for cell in page.notebook.cells)
    body = page_from(cells, page.name, addresses)
    if page.is_lesson:
        _point_tasks_to_the_kernel(body)
    if page.name == GLOSSARY:
        search.mark_terms(body)
    title = body.select_one("h1")
    page.title = title.get_text() if title else Path(page.name).stem
    page.sections = [Section(str(h2["id"]), h2.get_text()) for h2 in body.select("h2")]
    page.body = str(body)
    if has_slides(page.notebook):
        page.slides = str(page_from(slides_html(page.notebook.cells, writer), page.name, addresses))


def _point_tasks_to_the_kernel(body: BeautifulSoup) -> None:
    """Tasks under a figure may name controls that the book lacks. A note says where they are."""
    for start in body.select(".cell:has(figure) + .text > p:has(> strong:first-child)"):
        if start.get_text().startswith("Try this"):
            note = body.new_tag("p", attrs={"class": "tasks"})
            link = body.new_tag("a", href="#run", string="running lesson")
            note.extend(["The ", link, " has all the controls for what follows."])
            start.insert_before(note)


def _first_played(lesson: Page, writer: CellWriter) -> str:
    for cell in lesson.notebook.cells:
        if is_recorded(cell):
            return writer.output(cell.outputs[-1])
    return ""


def _styles() -> str:
    def colours(style: str) -> str:
        return "\n".join(HtmlFormatter(style=style).get_token_style_defs("pre"))

    sheets = [
        browser_styles(),
        theme_text("site.css"),
        theme_text("print.css"),
        f"@media not (prefers-color-scheme: dark) {{{colours('xcode')}}}",
        f"@media (prefers-color-scheme: dark) {{{colours('github-dark')}}}",
    ]
    return "\n".join(sheets)
