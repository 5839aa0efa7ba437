"""Run lessons to get their explorers' frames, which the website plays without a kernel."""

import hashlib
import json
import os
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import nbformat
from platformdirs import user_cache_dir

from ..files.bundled import course_root
from ..files.saving import save_bytes
from ..model.progress import map_with_progress
from .copying import copy_course
from .templates import THEME, templates

RECORDING = "application/vnd.wtsp-kit.recording+json"
MOST_KERNELS = 4
_PACKAGE = Path(__file__).resolve().parents[1]


def read_lesson(path: Path) -> Any:
    try:
        notebook = nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)
        dict(_code_cells(notebook))  # fails now if the cells are damaged
    except (ValueError, AttributeError, TypeError, nbformat.ValidationError) as error:
        raise ValueError(f"{path} is not a readable notebook: {str(error)[:200]}") from error
    return notebook


def record_explorers() -> None:
    """Called in a kernel: from now on, an explorer's output holds its recording too."""
    from IPython.core.formatters import JSONFormatter
    from IPython.core.getipython import get_ipython

    from ..widgets.explorer import Explorer
    from .frames import recorded

    formatter = JSONFormatter(format_type=RECORDING, print_method="_recording_")
    formatter.for_type(Explorer, recorded)
    if shell := get_ipython():
        shell.display_formatter.formatters[RECORDING] = formatter  # type: ignore[union-attr]


def run_lessons(paths: list[Path]) -> list[Any]:
    """These lessons with fresh outputs and recordings, each run in its own folder."""
    return _in_parallel(lambda path: _run(path, path.parent), paths)


def add_kit_recordings(lessons: list[Any]) -> None:
    """Give a cell the recording of the kit's own lesson that has the same code up to there.

    Nothing in `lessons` is run. The kit's are, unless the cache holds them.
    """
    wanted = {key for lesson in lessons for key, cell in _code_cells(lesson) if _has_picture(cell)}
    played = []
    missing = []
    for path in sorted((course_root() / "notebooks").glob("*.ipynb")):
        if wanted & dict(_code_cells(read_lesson(path))).keys():
            if lesson := _remembered(path):
                played.append(lesson)
            else:
                missing.append(path)
    if missing:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            copy_course(course_root(), Path(scratch))  # a lesson may write files
            folder = Path(scratch, "notebooks")
            played += _in_parallel(lambda path: _run_and_remember(path, folder), missing)
    outputs = {
        key: cell.outputs
        for lesson in played
        for key, cell in _code_cells(lesson)
        if is_recorded(cell)
    }
    for lesson in lessons:
        for key, cell in _code_cells(lesson):
            cell.outputs = outputs.get(key, cell.outputs)


def is_recorded(cell: Any) -> bool:
    return any(RECORDING in output.get("data", {}) for output in cell.get("outputs", []))


def _has_picture(cell: Any) -> bool:
    has_still = any("image/png" in output.get("data", {}) for output in cell.outputs)
    return has_still or "explorers." in cell.source


def _code_cells(notebook: Any) -> Iterator[tuple[str, Any]]:
    """Each code cell, with a checksum of all the code up to its end."""
    so_far = hashlib.sha256()
    for cell in notebook.cells:
        if cell.cell_type == "code" and cell.source.strip():
            so_far.update(cell.source.strip().encode() + b"\0")
            yield so_far.hexdigest(), cell


def _in_parallel(run_lesson: Callable[[Path], Any], paths: list[Path]) -> list[Any]:
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_KERNELS))
    try:
        runs = [pool.submit(run_lesson, path) for path in paths]
        return map_with_progress(runs, "Recording the lessons", lambda run: run.result())
    finally:
        pool.shutdown(cancel_futures=True)


def _run(path: Path, folder: Path) -> Any:
    from jupyter_client.kernelspec import KernelSpecManager
    from nbclient import NotebookClient
    from nbclient.exceptions import CellExecutionError, DeadKernelError

    lesson = read_lesson(path)
    switch_on = f"__import__('importlib').import_module('{__name__}').record_explorers()"
    lesson.cells.insert(0, nbformat.v4.new_code_cell(switch_on))
    client = NotebookClient(
        lesson,
        kernel_name="python3",
        startup_timeout=300,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": folder}},
    )
    # With no folders to search, "python3" is this very Python, whatever the user has registered.
    client.create_kernel_manager().kernel_spec_manager = KernelSpecManager(kernel_dirs=[])
    try:
        client.execute(stderr=subprocess.DEVNULL)  # the kernel's own log; cells' errors are outputs
    except CellExecutionError as error:
        raise ValueError(_stopped(path, error)) from error
    except DeadKernelError as error:
        raise ValueError(f"the kernel died while running {path.name}") from error
    del lesson.cells[0]
    for _, cell in _code_cells(lesson):
        # IPython shows a fault in making an output, such as a recording, and carries on.
        faults = [output for output in cell.outputs if output.output_type == "error"]
        if faults and "raises-exception" not in cell.metadata.get("tags", []):
            raise ValueError(_stopped(path, faults[0]))
        _write_out_problems(cell)
    return lesson


def _write_out_problems(cell: Any) -> None:
    """A practice problem becomes an ordinary output, so that a students' copy drops its solution."""
    for output in list(cell.outputs):
        if problem := output.get("data", {}).get(RECORDING, {}).pop("problem", None):
            html = templates().get_template("problem.html").render(problem)
            cell.outputs.append(nbformat.v4.new_output("display_data", {"text/html": html}))


def _stopped(path: Path, fault: Any) -> str:
    return f"{path.name} stopped with {fault.ename}: {fault.evalue} (--stills runs no lesson)"


def _cache_file(path: Path) -> Path:
    return Path(os.environ.get("WTSP_CACHE") or user_cache_dir("wtsp-kit"), "recordings", path.name)


@cache
def _kit_checksum() -> str:
    sources = [path for path in _PACKAGE.rglob("*.py") if path.parent.name != "course"]
    sources += [Path(__file__), Path(__file__).with_name("frames.py"), THEME / "problem.html"]
    paths = [*sorted(sources), *sorted((course_root() / "data").glob("*.ttp"))]
    return hashlib.sha256(b"\0".join(path.read_bytes() for path in paths)).hexdigest()


def _edition(lesson: Any) -> list[str]:
    return [_kit_checksum(), *dict(_code_cells(lesson))]


def _remembered(path: Path) -> Any:
    with suppress(OSError, ValueError, KeyError, TypeError):
        saved = json.loads(_cache_file(path).read_bytes())
        if saved["edition"] == _edition(read_lesson(path)):
            return nbformat.from_dict(saved["lesson"])
    return None


def _run_and_remember(path: Path, folder: Path) -> Any:
    lesson = _run(path, folder)
    file = _cache_file(path)
    with suppress(OSError):  # without a cache, the next export is only slower
        file.parent.mkdir(parents=True, exist_ok=True)
        saved = {"edition": _edition(lesson), "lesson": lesson}
        save_bytes(file, json.dumps(saved).encode(), overwrite=True)
    return lesson
