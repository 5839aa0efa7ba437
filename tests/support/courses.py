"""Tiny made-up courses, and their export."""

import io
import zipfile

import nbformat
from bs4 import BeautifulSoup
from nbformat.v4 import new_markdown_cell, new_notebook

from wtsp_kit import cli

KERNEL = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}


def parsed(path):
    return BeautifulSoup(path.read_text("utf-8"), "html.parser")


def course_of(folder, *cells, name="01_a.ipynb"):
    """Add a lesson to the course in `folder`. A cell given as a string is Markdown."""
    (folder / "notebooks" / name).parent.mkdir(parents=True, exist_ok=True)
    cells = [new_markdown_cell(cell) if isinstance(cell, str) else cell for cell in cells]
    nbformat.write(new_notebook(cells=cells, metadata=KERNEL), folder / "notebooks" / name)
    return folder


def add_files(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")


def snapshot(folder):
    paths = filter(lambda path: path.is_file(), folder.rglob("*"))
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def exports(course, site, *options):
    return cli.main(["export", str(site), "--course", str(course), *options]) == 0


def export(course, *options):
    """Write `site` beside the course. Gives the page of its lesson, or None if the command fails."""
    site = course.with_name("site")
    if exports(course, site, *options):
        return parsed(site / "notebooks" / "01_a.html")


def wheel_of(site):
    (wheel,) = site.glob("*.whl")
    return wheel


def holders(site, text):
    """The site's files that hold `text`, those inside its wheels too."""
    files = snapshot(site)
    for name in [name for name in files if name.endswith(".whl")]:
        wheel = zipfile.ZipFile(io.BytesIO(files.pop(name)))
        files |= {part: wheel.read(part) for part in wheel.namelist() if "/bundle/" in part}
    return sorted(name for name, content in files.items() if text.encode() in content)


def listed(printed, heading):
    """The lines that an export printed under the heading which begins so."""
    lines = []
    current = ""
    for line in printed.splitlines():
        if not line.startswith(" "):
            current = line
        elif current.startswith(heading):
            lines.append(line.strip())
    return lines
