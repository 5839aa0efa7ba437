"""What a published file leaves out, and what it keeps although that looks like a solution.

Every copy lacks what Jupyter Book's tags remove. A students' copy also lacks the solutions, and
all that a reader of the page does not see: raw cells, comments and hidden elements.
"""

import copy
import re
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import unquote

from .elements import Element, html_elements, markdown_elements, without

# The words that may stand beside "solution" in the title of one: "Click to show the solution".
_BESIDE_SOLUTION = """an and click example exercise expand for full hide here my of official one open
    our possible problem question reference reveal sample see show suggested tap task the to toggle
    view worked"""
_ANSWER_WORD = r"(?<![a-z])(solutions?|solns?|answers?|mark.?scheme|hidden.tests)(?![a-z])"
_LOOKS_LIKE_ANSWER = [
    re.compile(pattern, re.I | re.M)
    for pattern in (
        rf"<summary\b(?:(?!</summary).)*?{_ANSWER_WORD}.*?(</summary>|$)",
        # A heading, a bold word or a comment that is no sentence: "## Solution 2", "# Answer:".
        rf"(#|^[ >]*(\*\*|__|<b>|<strong>|<h\d>))[ #]*(\w+ )?{_ANSWER_WORD}( to)? ?\d*( *$|[:.*_<])",
    )
]
_NBGRADER_REGION = re.compile(
    r"""^(?P<indent>[ \t]*) [^\w\n]* BEGIN[ ](?P<kind>SOLUTION|HIDDEN[ ]TESTS|MARK[ ]SCHEME)\b
    .*? (?: (?P<end>END[ ](?P=kind))[^\n]* | \Z )""",
    re.M | re.S | re.X,
)
_MARKDOWN_COMMENT = re.compile(r"^\[(//|comment)\]: *(#|<>).*$", re.M)
_CODE_STUB = "...  # your code here"
_TEXT_STUB = "*Your text here.*"


@dataclass
class Findings:
    """Of one file: how many solutions were removed, and what looks like one and stays."""

    removed: int = 0
    suspects: list[str] = field(default_factory=list)


def published(lesson: Any, students: bool = False, findings: Findings | None = None) -> Any:
    """A copy of `lesson` to publish. With `students`, what was found is added to `findings`."""
    findings = findings or Findings()
    lesson = copy.deepcopy(lesson)
    lesson.metadata.pop("widgets", None)  # their saved state may hold what a removed cell showed
    cells = [cell for cell in lesson.cells if "remove-cell" not in _tags(cell)]
    for cell in cells:
        _obey_tags(cell)
        if students:
            _remove_solutions(cell, findings)
            remove_unseen(cell)
        _drop_unused_attachments(cell)
    lesson.cells = [cell for cell in cells if cell.source.strip() or cell.get("outputs")]
    if students:
        for cell in lesson.cells:
            findings.suspects += _suspects_in_cell(cell)
    return lesson


def without_solutions(text: str, findings: Findings | None = None) -> str:
    """Markdown without its solutions' folds. One left open runs to the end."""
    return _without_solution_folds(text, markdown_elements(text), findings or Findings())


def without_marked_code(code: str, findings: Findings) -> str:
    """Python without what lies between nbgrader's markers."""
    return _without_marked(code, _CODE_STUB, findings)


def without_unseen(text: str) -> str:
    """Markdown without its comments and hidden elements."""
    hidden = [element for element in markdown_elements(text) if element.is_hidden]
    return _MARKDOWN_COMMENT.sub("", without(text, hidden))


def without_unseen_html(html: str) -> str:
    return without(html, [element for element in html_elements(html) if element.is_hidden])


def remove_unseen(cell: Any) -> None:
    """Empty a raw cell, and take the comments and hidden elements out of any other."""
    if cell.cell_type == "raw":
        cell.source = ""
    elif cell.cell_type == "markdown":
        cell.source = without_unseen(cell.source)
    for data in _output_data(cell):
        if "text/markdown" in data:
            data["text/markdown"] = without_unseen(data["text/markdown"])
        if "text/html" in data:
            data["text/html"] = without_unseen_html(data["text/html"])


def names_a_solution(title: str) -> bool:
    """Whether a fold or tag with this title is a solution for certain."""
    title = re.sub(r"model[\W_]+answer", "solution", title.lower()).replace("solutions", "solution")
    words = re.findall(r"[^\W\d_]{2,}", title)
    if "solution" not in words:
        return False
    others = set(words) - {"solution", *_BESIDE_SOLUTION.split()}
    return words[0] == "solution" or not others


def mentions_an_answer(name: str) -> bool:
    return bool(re.search(_ANSWER_WORD, name, re.I))


def suspects_in(text: str) -> list[str]:
    """The titles of folds, headings and comments that may announce a solution."""
    found = [match[0] for pattern in _LOOKS_LIKE_ANSWER for match in pattern.finditer(text)]
    titles = [re.sub(r"<[^>]*>?", "", title).strip() for title in found]
    return [f'"{title[:60]}"' for title in titles]


def _tags(cell: Any) -> set[str]:
    """Tolerant, since tags are typed by hand: as one string, in capitals, with underscores."""
    written = str(cell.metadata.get("tags", ""))
    return set(re.findall(r"[\w-]+", written.lower().replace("_", "-")))


def _output_data(cell: Any) -> list[dict[str, Any]]:
    return [output["data"] for output in cell.get("outputs", []) if "data" in output]


def _obey_tags(cell: Any) -> None:
    tags = _tags(cell)
    for tag, flag in (("hide-input", "source_hidden"), ("hide-output", "outputs_hidden")):
        if tags & {tag, "hide-cell"}:
            cell.metadata.setdefault("jupyter", {})[flag] = True
    if "remove-input" in tags:
        cell.source = ""
    if cell.cell_type == "code":
        cell.outputs = [
            output
            for output in cell.outputs
            if not tags & {"remove-output", f"remove-{output.get('name')}"}  # stdout or stderr
        ]


def _remove_solutions(cell: Any, findings: Findings) -> None:
    written = cell.source
    if any(names_a_solution(tag) for tag in _tags(cell)):
        cell.source = ""
        findings.removed += 1
    else:
        stub = _CODE_STUB if cell.cell_type == "code" else _TEXT_STUB
        cell.source = _without_marked(written, stub, findings)
        if cell.source == written and cell.metadata.get("nbgrader", {}).get("solution"):
            cell.source = stub  # as nbgrader does with an answer's cell that has no markers
            findings.removed += written != stub
    if cell.cell_type == "markdown":
        cell.source = without_solutions(cell.source, findings)
    elif cell.cell_type == "code" and cell.source != written:
        cell.outputs = []  # they show what the solution gave
    for data in _output_data(cell):
        for kind, elements in (("text/markdown", markdown_elements), ("text/html", html_elements)):
            if kind in data:
                data[kind] = _without_solution_folds(data[kind], elements(data[kind]), findings)


def _without_solution_folds(text: str, elements: list[Element], findings: Findings) -> str:
    folds = [element for element in elements if names_a_solution(element.summary)]
    findings.removed += len(folds)
    if not all(fold.is_closed for fold in folds):
        findings.suspects.append("what follows a solution's fold that is not closed in its cell")
    return without(text, folds)


def _without_marked(text: str, stub: str, findings: Findings) -> str:
    def replacement(region: re.Match[str]) -> str:
        if not region["end"]:
            findings.suspects.append(
                f"what follows a BEGIN {region['kind']} with no END in its cell"
            )
        if region["kind"] != "SOLUTION":
            return ""
        return region["indent"] + stub

    text, count = _NBGRADER_REGION.subn(replacement, text)
    findings.removed += count
    return text


def _drop_unused_attachments(cell: Any) -> None:
    for name in list(cell.get("attachments", [])):
        if f"attachment:{name}" not in unquote(cell.source):
            del cell.attachments[name]


def _suspects_in_cell(cell: Any) -> list[str]:
    suspects = [f'a cell tagged "{tag}"' for tag in sorted(_tags(cell)) if mentions_an_answer(tag)]
    suspects += suspects_in(cell.source)
    for data in _output_data(cell):
        suspects += suspects_in(data.get("text/html") or data.get("text/markdown", ""))
    return suspects
