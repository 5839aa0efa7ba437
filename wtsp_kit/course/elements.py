"""Where the folds, comments and hidden elements of a text begin and end, so that they can be cut."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from html.parser import HTMLParser

from markdown_it import MarkdownIt

COMMENT = "!--"
_WITHOUT_END_TAG = {"area", "br", "col", "embed", "hr", "img", "input", "source", "track", "wbr"}
_HIDING_STYLE = re.compile(r"(^|;)\s*(display\s*:\s*none|visibility\s*:\s*hidden)", re.I)
_TAG_START = re.compile(r"<[/!\w-]*")
# HTML that is indented inside a fold must not pass for code.
_MARKDOWN = MarkdownIt("commonmark").disable("code")


@dataclass
class Element:
    """It spans `text[start:end]`. One that is never closed runs to the end of the text."""

    tag: str
    start: int
    end: int
    is_closed: bool = False
    is_hidden: bool = False
    summary: str = ""  # the title of a fold


def html_elements(html: str) -> list[Element]:
    parser = _ElementParser(html)
    # The parser fails on a stray "<![", and takes a comment that is left open for text.
    parser.feed(html.replace("<![", " ![") + "-->")
    parser.close()
    return parser.elements


def markdown_elements(text: str) -> list[Element]:
    """A tag that Markdown shows as text, as it does in quoted code, is no element."""
    in_html = _html_signs(text)
    return html_elements(re.sub("<", lambda sign: "<" if sign.start() in in_html else " ", text))


def without(text: str, elements: Iterable[Element]) -> str:
    """`elements` are in the order of their starts, and may lie inside each other."""
    kept = ""
    position = 0
    for element in elements:
        kept += text[position : element.start]
        position = max(position, element.end)
    return kept + text[position:]


def _html_signs(text: str) -> set[int]:
    """The places of the "<" signs that Markdown passes on as HTML. Its tokens know only lines."""
    line_starts = [0, *(line_end.end() for line_end in re.finditer(r"\r\n?|\n", text))]
    places = set()
    position = 0
    for block in _MARKDOWN.parse(text):
        if block.map is None:
            continue
        position = max(position, line_starts[block.map[0]])
        for token in block.children or [block]:
            if token.type not in ("html_block", "html_inline", "code_inline"):
                continue
            for tag_start in _TAG_START.findall(token.content):
                position = text.index(tag_start, position) + 1
                if token.type != "code_inline":
                    places.add(position - 1)
    return places


class _ElementParser(HTMLParser):
    """An end tag closes only its own element, so that faulty HTML hides too much, never too little."""

    # A sentence may mention <script>, which must not swallow the rest.
    CDATA_CONTENT_ELEMENTS = RCDATA_CONTENT_ELEMENTS = ()  # type: ignore[misc, assignment]

    def __init__(self, html: str) -> None:
        super().__init__()
        self.html = html
        self.line_starts = [0, *(line_end.end() for line_end in re.finditer("\n", html))]
        self.elements: list[Element] = []
        self.unclosed: list[Element] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        has_hiding_style = bool(_HIDING_STYLE.search(attributes.get("style") or ""))
        is_hidden = has_hiding_style or "hidden" in attributes
        element = Element(tag, start=self._place(), end=len(self.html), is_hidden=is_hidden)
        self.elements.append(element)
        if tag in _WITHOUT_END_TAG:
            element.end = element.start + len(self.get_starttag_text() or "")
            element.is_closed = True
        else:
            self.unclosed.append(element)

    def handle_endtag(self, tag: str) -> None:
        if element := self._innermost(tag):
            element.end = self.html.find(">", self._place()) + 1 or len(self.html)
            element.is_closed = True
            self.unclosed.remove(element)

    def handle_data(self, data: str) -> None:
        fold = self._innermost("details")
        summary = self._innermost("summary")
        if fold and summary and fold.start < summary.start:
            fold.summary += data

    def handle_comment(self, data: str) -> None:
        start = self._place()
        if self.html.startswith("<!--", start):
            end = start + len(f"<!--{data}-->")
            self.elements.append(Element(COMMENT, start, end, is_closed=True, is_hidden=True))

    def _innermost(self, tag: str) -> Element | None:
        return next((element for element in reversed(self.unclosed) if element.tag == tag), None)

    def _place(self) -> int:
        line, column = self.getpos()
        return self.line_starts[line - 1] + column
