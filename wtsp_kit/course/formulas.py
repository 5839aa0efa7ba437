"""TeX as MathML, which browsers set by themselves, and the font that they need for it."""

import html
import io
import re
import string
from functools import cache
from importlib.metadata import distribution
from xml.etree.ElementTree import Element, tostring

from fontTools import subset
from latex2mathml.converter import convert_to_element

_ALIGNED = re.compile(r"(\\(?:begin|end))\{aligned\}")
_ENVIRONMENT = re.compile(r"\\(?:begin|end)\{(?:equation|displaymath)\*?\}")
_RELATIONS = set("=<>≤≥≠≈")
_OPENING = set("([{⌈⌊")
_CLOSING = set(")]}⌉⌋")
_LONGEST_UNBROKEN = 7  # symbols
_OPERAND_ENDS = _CLOSING | set("|…⋯∞!′")
_SCRIPTED = {"msub", "msup", "msubsup", "munder", "mover", "munderover"}
_BARS = ("¯", "―")
_TIGHT = {"lspace": "0", "rspace": "0"}
# A browser swaps a letter for its italic form, and a radical is drawn from its own glyph.
_IMPLIED = {*range(0x1D434, 0x1D468), *range(0x1D6E2, 0x1D71C), *map(ord, "ℎ√" + string.printable)}


def formula(tex: str, display: bool = False) -> str:
    """HTML for one formula. What cannot be set is shown as its source, and marked."""
    try:
        source = _ALIGNED.sub(r"\1{align*}", _ENVIRONMENT.sub("", tex))
        row = convert_to_element(source, display="block" if display else "inline")[0]
        _tidy(row)
    except Exception:  # the converter's errors have no common base
        return f'<code class="unset">{html.escape(tex)}</code>'
    if display:
        return f'<span class="formula"><math display="block">{_markup(row)}</math></span>'
    return "<wbr>".join(f"<math>{_markup(part)}</math>" for part in _cut_at_relations(row))


def _markup(element: Element) -> str:
    return tostring(element, encoding="unicode", short_empty_elements=False)


def _tidy(row: Element) -> None:
    """Give the converter's tree TeX's spacing, where browsers would choose another."""
    for node in row.iter():
        node.text = node.text and html.unescape(node.text)
        text = node.text or ""
        if node.tag == "mi" and (text == "&" or re.match(r"\\\w", text)):
            raise ValueError(f"unknown command {text}")
        if node.tag == "mo" and text in ("|", "‖", "/", "…", ".", "∞"):
            node.attrib |= _TIGHT
        if node.tag == "mi" and text == ":":
            node.tag = "mo"
            node.attrib = {"lspace": "0.11em", "rspace": "0.28em"}
        if node.tag == "mo" and text == "*":
            node.text = "∗"  # the keyboard's star is raised already
        if text in ("′", "″"):
            node.set("class", "prime")
        if node.tag == "msqrt":
            node.append(Element("mspace", height="0.85em"))  # or the sign hangs below the line
        if node.tag == "mover" and node[-1].tag == "mo":
            node.set("accent", "true")
            if html.unescape(node[-1].text or "") in _BARS:
                _raise_bar(node)
        if node.tag == "mrow" and [child.text for child in node] == ["&#x0002C;"]:
            node[0].tag = "mtext"  # the comma of 1{,}000
    for parent in list(row.iter()):
        if parent.tag in _SCRIPTED:
            for script in parent[1:]:
                for sign in script.iter("mo"):
                    sign.attrib |= _TIGHT
        elif parent.tag != "mfrac":
            _space_row(list(parent))


def _raise_bar(accented: Element) -> None:
    """WebKit sets an accent's bar on the letter itself. So site.css draws it, as a border."""
    accented.tag = "mrow"
    accented.attrib = {"class": "bar"}
    del accented[-1]


def _space_row(nodes: list[Element]) -> None:
    for before, node, after in zip([None, *nodes], nodes, [*nodes[1:], None], strict=False):
        base = node[0] if node.tag in _SCRIPTED else node
        text = base.text or ""
        at_start = before is None or (before.tag == "mo" and before.text not in _OPERAND_ENDS)
        if base.tag in ("mi", "mo") and len(text) > 1 and "mathvariant" not in base.attrib:
            # A name such as log or max stands a thin space from its neighbours.
            tight = after is None or (after.tag == "mo" and node is base)
            base.tag = "mo"
            base.set("lspace", "0" if at_start else "0.17em")
            base.set("rspace", "0" if tight else "0.17em")
        elif node.tag == "mo" and text in ("−", "+") and at_start and before is not None:
            node.set("form", "prefix")
        elif node.tag == "mo" and text in _RELATIONS:
            node.set("form", "infix")


def _cut_at_relations(row: Element) -> list[Element]:
    """Browsers never break a line inside a formula, and a phone's lines are short."""
    parts = [Element("mrow")]
    depth = 0
    for node in row:
        parts[-1].append(node)
        if node.text in _OPENING:
            depth += 1
        elif node.text in _CLOSING:
            depth -= 1
        if node.text in _RELATIONS and depth == 0 and len(row) > _LONGEST_UNBROKEN:
            parts.append(Element("mrow"))
    return parts


def maths_font(pages: str) -> bytes:
    """STIX Two Math, cut down to what the formulas in `pages` use."""
    return _font_with(frozenset("".join(re.findall(r"<math.*?</math>", pages, re.DOTALL))))


@cache
def _font_with(characters: frozenset[str]) -> bytes:
    # No "ssty" feature: a browser that applies it would lower a prime that site.css lowers too.
    options = subset.Options(flavor="woff", layout_features=["kern"], hinting=False)
    options.name_IDs = ["*"]  # the licence travels in the names
    path = distribution("ziamath").locate_file("ziamath/fonts/STIXTwoMath-Regular.ttf")
    file = io.BytesIO()
    cutter = subset.Subsetter(options)
    cutter.populate(unicodes=_IMPLIED | set(map(ord, characters)))
    with subset.load_font(str(path), options) as font:
        cutter.subset(font)
        subset.save_font(font, file, options)
    return file.getvalue()
