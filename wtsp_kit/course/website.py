"""The lessons and the manual as a static website."""

from pathlib import Path
from typing import Literal

from ..files.saving import require_absent, save_bytes
from .copying import course_files

Run = Literal["nothing", "kit", "course"]


def export_site(
    course: Path,
    site: Path,
    overwrite: bool = False,
    *,
    run: Run = "kit",
    live: bool = False,
    pyodide: Path | None = None,
) -> Path:
    """Write `site` from the lessons as they were saved. Returns the front page.

    `run` says whose code may run to record the explorers: nobody's, that of the lessons shipped
    with the kit, or that of `course`. `live` adds JupyterLite, with a copy of `pyodide` if given.
    """
    from . import live as jupyterlite
    from .book import book_files, read_page  # slow to import, and `wtsp-kit lab` needs none of it
    from .recordings import add_kit_recordings, run_lessons

    names = [name.as_posix() for name in course_files(course)]
    pages = [read_page(course, name) for name in names if name.endswith((".ipynb", ".md"))]
    lessons = [page for page in pages if page.is_lesson]
    if not lessons:
        raise ValueError(f"found no lessons in {course / 'notebooks'}")
    live = live or pyodide is not None
    if live:
        jupyterlite.require_parts(pyodide)
    if not overwrite:  # said now, since what follows takes a while
        require_absent([site / "index.html", *(site / page.address for page in pages)])
    if run == "course":
        played = run_lessons([course / lesson.name for lesson in lessons])
        for lesson, notebook in zip(lessons, played, strict=True):
            lesson.notebook = notebook
    elif run == "kit":
        add_kit_recordings([lesson.notebook for lesson in lessons])
    files: dict[str, bytes | Path] = {name: course / name for name in names if name[-3:] != ".md"}
    files |= book_files(pages, names, live)
    if live:
        files |= jupyterlite.live_files(course, pyodide)
    if not overwrite:
        require_absent(site / name for name in files)
    for name in sorted(files, key=lambda name: name.endswith(".html")):  # pages after their parts
        (site / name).parent.mkdir(parents=True, exist_ok=True)
        data = files[name]
        save_bytes(site / name, data.read_bytes() if isinstance(data, Path) else data, overwrite)
    return site / "index.html"
