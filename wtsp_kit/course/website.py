"""The course as a static website, or as a folder to hand out."""

import posixpath
from collections.abc import Iterable
from pathlib import Path
from typing import Literal

from ..files.bundled import COURSE_FOLDERS
from . import live as jupyterlite
from .account import print_account
from .book import Page, book_files, read_page
from .copying import EXPORT_RECORD, read_record
from .recordings import add_kit_recordings, read_lesson, run_lessons
from .selection import Selection, matching, select
from .wheels import course_wheel
from .withholding import Findings, published
from .writing import Withheld, require_room, withheld_from, write_export

Run = Literal["nothing", "kit", "course"]


def export_site(
    course: Path,
    site: Path,
    overwrite: bool = False,
    *,
    run: Run = "kit",
    live: bool = False,
    pyodide: Path | None = None,
    students: bool = False,
    notebooks: bool = False,
    include: Iterable[str] = (),
    exclude: Iterable[str] = (),
    with_solutions: bool = False,
) -> Path:
    """Write `site` from the lessons as they were saved, and print an account. Returns the front page.

    `run` says whose code may run to record the explorers: nobody's, that of the lessons shipped
    with the kit, or that of `course`. `live` adds JupyterLite, with a copy of `pyodide` if given.
    `students` drops the solutions, and `with_solutions` lets them onto a site that had none.
    `notebooks` writes only the course's files, and returns `site`.
    """
    live = live or pyodide is not None
    if live and notebooks:
        raise ValueError("--notebooks writes no website, so it cannot be live")
    if live:
        jupyterlite.require_parts(pyodide)
    require_room(site, ["index.html"], course, overwrite)  # said now: what follows takes a while
    withheld = Withheld(solutions=students, patterns=tuple(map(str, exclude)))
    selection = select(course, students, include, withheld.patterns)
    pages = _read_pages(course, selection)
    require_room(site, selection.files, course, overwrite)
    if overwrite:
        _require_still_excluded(site, selection)
        if not (students or with_solutions):
            _require_no_new_solutions(site, course, selection)

    files: dict[str, bytes | Path] = {}
    if not notebooks:
        _add_recordings([page for page in pages if page.is_lesson], course, run)
        for page in pages:  # only now, since a removed cell may set up the others
            if page.is_lesson:
                page.notebook = published(page.notebook, students)
        wheel = course_wheel(selection.files)
        files |= book_files(pages, list(selection.files), live, wheel.file_name)
        files[wheel.file_name] = wheel.content
    if live:
        files |= jupyterlite.live_files(selection.files, pyodide)
    if taken := files.keys() & selection.files.keys():
        raise ValueError(f"the site has a file {min(taken)} of its own; rename the course's")

    write_export(site, files | selection.files, course, overwrite, withheld)
    print_account(selection, course, students, has_wheel=not notebooks)
    return site if notebooks else site / "index.html"


def _read_pages(course: Path, selection: Selection) -> list[Page]:
    """The lessons and the manual. Any other notebook or text is a download."""
    pages = []
    for folder in COURSE_FOLDERS:
        suffixes = (".ipynb", ".md") if folder == "notebooks" else (".md",)
        for name, content in selection.files.items():
            if posixpath.dirname(name) == folder and name.endswith(suffixes):
                pages.append(read_page(course, name, content))
    if not any(page.is_lesson for page in pages):
        raise ValueError(f"found no lessons in {course / 'notebooks'}, named as in 01_name.ipynb")
    return pages


def _add_recordings(lessons: list[Page], course: Path, run: Run) -> None:
    if run == "course":
        played = run_lessons([course / lesson.name for lesson in lessons])
        for lesson, notebook in zip(lessons, played, strict=True):
            lesson.notebook = notebook
    elif run == "kit":
        add_kit_recordings([lesson.notebook for lesson in lessons])


def _require_still_excluded(site: Path, selection: Selection) -> None:
    earlier = withheld_from(site) or Withheld()
    on_site = read_record(site / EXPORT_RECORD).keys()
    arriving = selection.files.keys() - on_site - selection.included
    for pattern in earlier.patterns:
        if returning := matching(pattern, arriving):
            raise ValueError(
                f"{site} was exported with --exclude '{pattern}', and would now get"
                f" {', '.join(sorted(returning))}. Repeat that option, or name with --include"
                " what you mean to publish"
            )


def _require_no_new_solutions(site: Path, course: Path, selection: Selection) -> None:
    if earlier := withheld_from(site):
        cause = "was exported with --students" if earlier.solutions else ""
    else:  # the record does not say, but the lessons show it
        lessons = [name for name in selection.files if name.endswith(".ipynb")]
        bare = [name for name in lessons if _lacks_solutions(site / name, course / name)]
        cause = f"has {bare[0]} without its solutions" if bare else ""
    if cause:
        raise ValueError(
            f"{site} {cause}, and would now get the solutions. Pass --students to hold them back,"
            " or --with-solutions to publish them"
        )


def _lacks_solutions(copy: Path, original: Path) -> bool:
    return copy.is_file() and _solutions_in(copy) < _solutions_in(original)


def _solutions_in(path: Path) -> int:
    findings = Findings()
    published(read_lesson(path), students=True, findings=findings)
    return findings.removed
