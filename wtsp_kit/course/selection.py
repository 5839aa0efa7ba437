"""Which files of a course are published. Any other may be a marks sheet or an exam."""

import posixpath
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

import nbformat
from bs4 import BeautifulSoup

from ..files.bundled import COURSE_FOLDERS
from . import withholding
from .copying import files_in, is_checkout, kit_files
from .markup import markdown
from .recordings import read_lesson
from .sanitising import sanitised
from .withholding import Findings

_NUMBERED = re.compile(r"notebooks/(?P<number>\d\d[a-z]?)_(?!.*-Copy\d+\.)[^/]*\.ipynb")
_PRIVATE_WORD = re.compile(
    r"(?<![a-z])(exam|key|draft|private|teacher|instructor)s?(?![a-z])", re.I
)
_IMPORT = re.compile(r"^\s*(?:from|import) +(\w+)", re.M)
_EXTERNAL = re.compile(r"[\w+.-]{2,}:|//")


@dataclass
class Selection:
    """Files are named from the course's top.

    `files` holds each published file as it is published, and `findings` what `--students` found in
    it. `included` is what `--include` names. `left_out` gives each other file a reason, or "".
    """

    files: dict[str, bytes] = field(default_factory=dict)
    findings: dict[str, Findings] = field(default_factory=dict)
    included: set[str] = field(default_factory=set)
    left_out: dict[str, str] = field(default_factory=dict)


class _Reading(NamedTuple):
    content: bytes  # as it is published
    html: str = ""  # of its text and outputs
    python: str = ""


class _Reference(NamedTuple):
    path: str
    is_shown: bool  # as a picture is, and a link is not


def select(
    course: Path, students: bool = False, include: Iterable[str] = (), exclude: Iterable[str] = ()
) -> Selection:
    """The kit's files, the numbered lessons, `include`, and all that these refer to."""
    present = files_in(course, COURSE_FOLDERS if is_checkout(course) else [""])
    shipped = set(kit_files())
    included = _named(include, present, course)
    allowed = present - _named(exclude, present, course)
    reasons = _doubtful_lessons(present - included, present, shipped, allowed)
    reasons |= _stray_links(course, present, allowed - reasons.keys())
    allowed -= reasons.keys()

    selection = Selection(included=included)
    waiting = included | set(filter(_NUMBERED.fullmatch, present))
    waiting |= {name for name in shipped if not name.endswith(".ipynb")}
    while waiting := (waiting & allowed) - selection.files.keys():
        name = waiting.pop()
        selection.findings[name] = Findings()
        reading = _read(course / name, students, selection.findings[name])
        selection.files[name] = reading.content
        for reference in _references(reading):
            target = posixpath.normpath(posixpath.join(posixpath.dirname(name), reference.path))
            waiting.add(target)
            if reference.is_shown and target not in allowed:
                print(f"{name} shows {reference.path}, which is not among the course's files.")
    selection.files = dict(sorted(selection.files.items()))
    selection.left_out = {name: reasons.get(name, "") for name in present - selection.files.keys()}
    return selection


def published_files(
    course: Path, students: bool = False, include: Iterable[str] = (), exclude: Iterable[str] = ()
) -> dict[str, bytes]:
    """The content of each file that `select` chooses."""
    return select(course, students, include, exclude).files


def matching(pattern: str, names: Iterable[str]) -> set[str]:
    """Those of `names` that a file's name, a folder's name or a pattern stands for."""
    pattern = Path(pattern).as_posix()
    return {
        name for name in names if fnmatchcase(name, pattern) or fnmatchcase(name, f"{pattern}/*")
    }


def _named(patterns: Iterable[str], present: set[str], course: Path) -> set[str]:
    named: set[str] = set()
    for pattern in patterns:
        found = matching(pattern, present)
        if not found:
            raise ValueError(f"{course} has no {pattern}; name files from there, as in data/a.csv")
        named |= found
    return named


def _doubtful_lessons(
    names: set[str], present: set[str], shipped: set[str], allowed: set[str]
) -> dict[str, str]:
    """Those of `names` that are numbered as lessons are, and may be no lessons, with the reason."""
    numbers = {name: match["number"] for name in present if (match := _NUMBERED.fullmatch(name))}
    reasons = {}
    for name in (names & numbers.keys()) - shipped:
        if withholding.mentions_an_answer(name) or _PRIVATE_WORD.search(name):
            reasons[name] = "its name suggests that it is not for students"
            continue
        for other in sorted(numbers.keys() - {name}):
            is_variant = name.startswith(other.removesuffix(".ipynb"))
            is_rival = numbers[other] == numbers[name] and other in shipped and other in allowed
            if is_variant or is_rival:
                reasons[name] = f"it has the number of {other}"
    return reasons


def _stray_links(course: Path, present: set[str], allowed: set[str]) -> dict[str, str]:
    """A symbolic link is published only if the file that it leads to could be."""
    allowed_paths = {course.resolve() / name for name in allowed}
    return {
        name: f"a link to {target}"
        for name in present
        if (target := (course / name).resolve()) != course.resolve() / name
        and target not in allowed_paths
    }


def _read(path: Path, students: bool, findings: Findings) -> _Reading:
    if path.suffix == ".ipynb":
        return _read_notebook(path, students, findings)
    content = path.read_bytes()
    if path.suffix == ".md":
        text = content.decode("utf-8-sig", "replace")
        if students:
            text = withholding.without_unseen(withholding.without_solutions(text, findings))
            findings.suspects += withholding.suspects_in(text)
        return _Reading(text.encode(), html=markdown(text))
    if path.suffix == ".py":
        code = content.decode(errors="surrogateescape")  # so that any encoding passes unchanged
        if students:
            code = withholding.without_marked_code(code, findings)
            findings.suspects += withholding.suspects_in(code)
        return _Reading(code.encode(errors="surrogateescape"), python=code)
    return _Reading(content)


def _read_notebook(path: Path, students: bool, findings: Findings) -> _Reading:
    lesson = withholding.published(read_lesson(path), students, findings)
    html = [markdown(cell.source) for cell in lesson.cells if cell.cell_type == "markdown"]
    code_cells = [cell for cell in lesson.cells if cell.cell_type == "code"]
    for cell in code_cells:
        for output in cell.outputs:
            data = output.get("data", {})
            if "text/html" in data:
                html.append(sanitised(data["text/html"]))
            else:
                html.append(markdown(data.get("text/markdown", "")))
    return _Reading(
        content=f"{nbformat.writes(lesson)}\n".encode(),
        html="".join(html),
        python="\n".join(cell.source for cell in code_cells),
    )


def _references(reading: _Reading) -> Iterator[_Reference]:
    """Each path that is linked, shown or imported."""
    for tag in BeautifulSoup(reading.html, "html.parser").select("a[href], [src]"):
        address = str(tag.get("src", tag.get("href")))
        path = re.split("[?#]", address)[0]
        if path and not _EXTERNAL.match(path):
            yield _Reference(unquote(path), is_shown=tag.has_attr("src"))
    for module in _IMPORT.findall(reading.python):
        yield _Reference(f"{module}.py", is_shown=False)
