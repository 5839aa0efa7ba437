"""Jupyter's Markdown as HTML, and the finishing of a whole page: anchors, links and folds."""

import html
import posixpath
import re
from collections import Counter
from collections.abc import Mapping
from urllib.parse import quote, unquote

from bs4 import BeautifulSoup, Tag
from markdown_it import MarkdownIt
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name
from pygments.util import ClassNotFound

from .formulas import formula
from .sanitising import sanitised_prose

# As in Jupyter, formulas are lifted out before Markdown can misread their _, * and |. A plugin of
# the parser comes too late for a table's cell, and never sees the HTML of a fold's title.
_CODE_OR_FORMULA = re.compile(
    r"""(?P<fence>```+|~~~+).*?(?P=fence)
    | (?P<ticks>`+)(?:(?!\n\n).)+?(?P=ticks)
    | \\\$
    | \$\$(?P<display>.+?)\$\$
    | (?P<environment>\\begin\{(?P<name>[a-z]+\*?)\}.*?\\end\{(?P=name)\})
    | \$(?P<inline>(?:\\.|(?!\n\n)[^$`\\])+)\$""",
    re.DOTALL | re.VERBOSE,
)
# A browser may break a line between a formula and its full stop.
_PUNCTUATED = re.compile(r"<math>(?:(?!</math>).)*</math>[.,;:?)]+")
_PLACE = re.compile("\ue000(\\d+)\ue001")


def coloured(code: str, language: str, _: str = "") -> str:
    try:
        return highlight(code, get_lexer_by_name(language), HtmlFormatter(nowrap=True))
    except ClassNotFound:
        return html.escape(code)


_MARKDOWN = MarkdownIt("commonmark", {"highlight": coloured}).enable(["table", "strikethrough"])


def markdown(text: str) -> str:
    formulas: list[str] = []

    def lift(match: re.Match[str]) -> str:
        tex = match["display"] or match["environment"] or match["inline"]
        if tex is None:
            return match[0]
        if match["inline"] is None:
            tex = re.sub(r"\n *>", "\n", tex)  # the marks of a quotation around it
        formulas.append(formula(tex, display=match["inline"] is None))
        return f"\ue000{len(formulas) - 1}\ue001"

    page = _MARKDOWN.render(_CODE_OR_FORMULA.sub(lift, text))
    page = _PLACE.sub(lambda place: formulas[int(place[1])], page)
    return sanitised_prose(_PUNCTUATED.sub(r'<span class="unbroken">\g<0></span>', page))


def slug(heading: str) -> str:
    """An anchor as GitHub makes it. Jupyter's anchor for the same heading has the same slug."""
    return re.sub(r"[^\w\- ]", "", heading.strip().lower()).replace(" ", "-")


def page_from(body: str, name: str, addresses: Mapping[str, str]) -> BeautifulSoup:
    """The page of the course's file `name`. `addresses` maps each file to its place on the site."""
    page = BeautifulSoup(body, "html.parser")
    seen = Counter[str]()
    for heading in page.select("h1, h2, h3, h4"):
        anchor = slug(heading.get_text())
        heading["id"] = f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor
        seen[anchor] += 1
    for link in page.select(".text a[href]"):
        _point_at_site(link, posixpath.dirname(name), addresses)
    for table in page.select("table"):
        table.wrap(page.new_tag("div", attrs={"class": "wide"}))
    for question in page.select(".text > p:has(~ details)"):
        if question.get_text().startswith("Predict."):
            _box_prediction(page, question)
    return page


def _point_at_site(link: Tag, folder: str, addresses: Mapping[str, str]) -> None:
    path, mark, anchor = str(link["href"]).partition("#")
    if re.match(r"[\w+.-]+:|/", path):
        return
    if path:
        name = posixpath.normpath(posixpath.join(folder, unquote(path)))
        if name + mark + anchor in addresses:  # a part that has a page of its own
            name += mark + anchor
            mark = anchor = ""
        address = addresses.get(name)
        if address is None:  # such as the package's source, which the site does not hold
            link.unwrap()
            return
        path = quote(posixpath.relpath(address, folder))
    link["href"] = path + mark + slug(unquote(anchor))


def _box_prediction(page: BeautifulSoup, question: Tag) -> None:
    """Gather a question and its choices: the folds after it, which each open with a verdict."""
    box = question.wrap(page.new_tag("div", attrs={"class": "prediction"}))
    for part in box.find_next_siblings():
        opening = part.select_one("p > strong") if part.name == "details" else None
        verdict = opening.get_text() if opening else ""
        if verdict.startswith("Right"):
            part["class"] = "choice right"
        elif verdict.startswith("No"):
            part["class"] = "choice wrong"
        elif box.select_one(".choice"):
            break
        box.append(part)
