"""JupyterLite for the website: the same lessons and the same package, run by the browser."""

import json
import re
import subprocess
import sys
import tempfile
import zlib
from importlib.metadata import distribution
from importlib.util import find_spec
from pathlib import Path

import nbformat
from jupyter_core.paths import jupyter_path

from .. import __version__
from .copying import checksum, kit_files
from .wheels import Wheel, package_files, wheel
from .withholding import remove_unseen

# The lessons that do not run in a browser, each with the reason that its page gives.
LEFT_OUT = {
    "notebooks/07_thief.ipynb": "its experiments take many minutes without numba's compiler",
    "notebooks/08_clustering.ipynb": "it times compiled solvers, and a browser has no numba",
}

# From Pyodide, fetched while it starts. Whatever else it offers comes with its first import.
_AT_START = ["micropip", "ipython", "matplotlib", "tqdm"]
# Those and the kernel ask for these, which no lesson needs. Empty wheels stand in for them.
_STOOD_IN = ["fonttools", "jedi", "pytz"]
# Pure Python, and packed from this very environment, so that an export needs no network.
_PACKED = ["anywidget", "comm", "ipywidgets", "psygnal", "simpleeval", "typing_extensions"]
_KERNEL_EXTENSION = "@jupyterlite/pyodide-kernel-extension"
_EXTENSIONS = [_KERNEL_EXTENSION, "@jupyter-widgets/jupyterlab-manager", "anywidget"]
# Pyodide resolves a wheel's address against its worker, in the kernel extension's static folder.
_WORKER_TO_TOP = "../../../../"
_LESSON = re.compile(r"notebooks/[^/]*\.ipynb")
_SCRIPT = Path(__file__).with_name("live_page.js")
_HOW_TO_RUN = (
    "**To run this lesson,** choose *Run ▸ Run All Cells*, or press Shift+Enter in each cell. Python"
    " takes about half a minute to start. **Your edits are saved in this browser alone, which may"
    " delete them:** in a private window, when the disk is full, or in Safari after a week away. To"
    " keep them, choose *File ▸ Download*."
)
_STARTUP = (
    "__import__('importlib').import_module('wtsp_kit.course.live_kernel').start(get_ipython())"
)


def require_parts(pyodide: Path | None) -> None:
    if not (find_spec("jupyterlite_core") and find_spec("jupyterlite_pyodide_kernel")):
        raise ValueError(
            "a live site needs the kit's 'live' extra; in a checkout: pip install -e \".[live]\""
        )
    if pyodide is None:
        return
    from jupyterlite_pyodide_kernel.constants import PYODIDE_VERSION

    advice = f"unpack the full distribution of Pyodide {PYODIDE_VERSION}, and name its folder"
    try:
        offered = json.loads((pyodide / "pyodide-lock.json").read_bytes())["packages"]
        for name in ["pyodide.mjs", *(offered[name]["file_name"] for name in _AT_START)]:
            (pyodide / name).stat()
        held = json.loads((pyodide / "package.json").read_bytes())["version"]
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise ValueError(f"{pyodide} is no whole copy of Pyodide ({error}); {advice}") from error
    if held != PYODIDE_VERSION:
        print(f"{pyodide} holds Pyodide {held}. If the live lessons do not start, {advice}.")


def live_files(course: dict[str, bytes], pyodide: Path | None) -> dict[str, bytes | Path]:
    """Everything under the site's `live/`. Pyodide's files are given by their paths."""
    wheels = [_kit_wheel(course)]
    wheels += [_repacked(name) for name in _PACKED]
    wheels += [wheel(name, version="0", files={}) for name in _STOOD_IN]
    files: dict[str, bytes | Path] = {f"wheels/{own.file_name}": own.content for own in wheels}
    settings = _settings(wheels=list(files), serves_pyodide=pyodide is not None)
    if pyodide is not None:
        files |= {f"pyodide/{path.name}": path for path in pyodide.iterdir() if path.is_file()}

    lessons = [name for name in course if _LESSON.fullmatch(name)]
    built = _build(course | {name: _live_lesson(name, course[name]) for name in lessons}, settings)
    script = b'<script type="module">%s</script></head>' % _SCRIPT.read_bytes()
    built["lab/index.html"] = built["lab/index.html"].replace(b"</head>", script)
    files |= built
    files["editions.json"] = json.dumps({name: checksum(course[name]) for name in lessons}).encode()
    return {f"live/{name}": content for name, content in files.items()}


def _settings(wheels: list[str], serves_pyodide: bool) -> dict[str, object]:
    packages = [_WORKER_TO_TOP + name for name in wheels] + _AT_START
    kernel: dict[str, object] = {"loadPyodideOptions": {"packages": packages}}
    if serves_pyodide:
        kernel |= {"pyodideUrl": "./pyodide/pyodide.mjs", "disablePyPIFallback": True}
    documents = {
        "autosave": False,  # it waits ten times as long as the last save took; live_page.js saves
        "defaultViewers": {"markdown": "Markdown Preview"},
    }
    defaults = json.loads(Path(__file__).with_name("jupyter_settings.json").read_bytes())
    return {
        "appName": "The Weighted TSP",
        "exposeAppInBrowser": True,
        "faviconUrl": "./icon-120x120.png",  # the default is as large as the kit
        "litePluginSettings": {f"{_KERNEL_EXTENSION}:kernel": kernel},
        "settingsOverrides": {"@jupyterlab/docmanager-extension:plugin": documents} | defaults,
    }


def _live_lesson(name: str, content: bytes) -> bytes:
    """With a first cell on how to run it, and the stamp by which live_page.js knows an edit."""
    lesson = nbformat.reads(content.decode(), as_version=4)
    lesson = nbformat.v4.upgrade(lesson)  # so that every cell has an id
    for cell in lesson.cells:
        remove_unseen(cell)  # JupyterLab would show some of it
    lesson.cells = [cell for cell in lesson.cells if cell.cell_type != "raw"]

    notice = _HOW_TO_RUN
    if reason := LEFT_OUT.get(name):  # other lessons link to it all the same
        notice = (
            f"**This lesson does not run in the browser:** {reason}. Read it as it is, or"
            " [install the kit](../docs/installing.md) to run it."
        )
    first = nbformat.v4.new_markdown_cell(f"> {notice} [Back to the book](#the-book)", id="live")
    lesson.cells.insert(0, first)

    text = "\0".join(cell.source for cell in lesson.cells if cell.source.strip())
    stamp = {"name": name, "edition": checksum(content), "crc32": zlib.crc32(text.encode())}
    kernel = {"name": "python", "display_name": "Python (Pyodide)"}  # or the learner is asked
    lesson.metadata.update(wtsp_kit=stamp, kernelspec=kernel)
    return nbformat.writes(lesson).encode()


def _build(contents: dict[str, bytes], settings: dict[str, object]) -> dict[str, bytes]:
    """The files of a JupyterLite site whose list of files shows `contents`."""
    with tempfile.TemporaryDirectory() as scratch:
        for name, content in contents.items():
            copy = Path(scratch, "files", name)
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)
        built = _run_jupyterlite(Path(scratch), settings)
        paths = [path for path in built.rglob("*") if path.is_file()]
        return {path.relative_to(built).as_posix(): path.read_bytes() for path in paths}


def _run_jupyterlite(folder: Path, settings: dict[str, object]) -> Path:
    options = {
        "LiteBuildConfig": {
            "apps": ["lab"],
            "no_sourcemaps": True,
            "no_unused_shared_packages": True,
            "ignore_sys_prefix": True,  # or every extension installed here would be shipped
            "federated_extensions": [_extension(name) for name in _EXTENSIONS],
            "output_dir": str(folder / "built"),
        }
    }
    site = {"jupyter-lite-schema-version": 0, "jupyter-config-data": settings}
    (folder / "jupyter_lite_config.json").write_text(json.dumps(options))
    (folder / "jupyter-lite.json").write_text(json.dumps(site))
    command = [sys.executable, "-m", "jupyterlite_core", "build"]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    if result.returncode:
        raise OSError(f"JupyterLite could not be built:\n{result.stderr[-2000:]}")
    return folder / "built"


def _extension(name: str) -> str:
    for folder in jupyter_path("labextensions"):
        if Path(folder, name).is_dir():
            return str(Path(folder, name))
    raise ValueError(f"the JupyterLab extension {name} is not installed")


def _kit_wheel(course: dict[str, bytes]) -> Wheel:
    """The package, with those of its shipped instances that are published."""
    instances = [name for name in kit_files() if name.startswith("data/") and name in course]
    files = package_files({name: course[name] for name in instances})
    files[f"wtsp_kit-{__version__}.data/data/etc/ipython/startup/course.py"] = _STARTUP.encode()
    return wheel("wtsp_kit", __version__, files)


def _repacked(name: str) -> Wheel:
    """An installed library's Python files and its licence."""
    library = distribution(name)
    files = {
        path.as_posix(): path.read_binary()
        for path in library.files or []
        if ".." not in path.parts and (path.suffix == ".py" or "LICENSE" in path.name.upper())
    }
    return wheel(name, library.version, files)
