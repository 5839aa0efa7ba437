"""Drive a private JupyterLab in Chromium, for the browser tests and the benchmarks."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import tomllib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import nbformat
from playwright.sync_api import Browser, Page, sync_playwright

_ROOT = Path(__file__).resolve().parents[1]
_FLAGS = [
    "--disable-gpu",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
]
_OVERRIDES = {
    "notebook-extension/tracker": {"windowingMode": "none"},  # keep every cell in the page
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "docmanager-extension/plugin": {"autosave": False},
}
PATIENCE_MS = 120_000  # a bound on waiting for what must come, even on a busy machine
_CONTEXT = "window.jupyterapp?.shell.currentWidget?.sessionContext"


def chromium() -> str | None:
    names = (os.environ.get("WTSP_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@dataclass
class Lab:
    root: Path
    browser: Browser
    address: str
    token: str
    settings: Path

    @contextmanager
    def notebook(
        self,
        path: str,
        run: bool = True,
        app: str = "lab",
        prepare: Callable[[Page], object] | None = None,
        **options: Any,
    ) -> Iterator[Page]:
        """The notebook with a fresh kernel, by default in a 1280 × 800 window that takes touch.

        If `run`, all its cells have been run. `app` is "lab", or "notebook" for Notebook 7.
        `prepare` is called with the page before anything loads in it.
        """
        window = {"viewport": {"width": 1280, "height": 800}, "has_touch": True}
        page = self.browser.new_page(**window | options)
        page.set_default_timeout(PATIENCE_MS)
        # Or a figure would take a slow kernel for a stopped one, and stop waiting for it.
        page.add_init_script(f"window.wtspPatienceMs = {PATIENCE_MS}")
        if prepare:
            prepare(page)
        page.route(
            lambda url: url.startswith("http") and not url.startswith(self.address),
            lambda request: request.abort(),
        )
        place = f"lab/workspaces/{secrets.token_hex(4)}/tree" if app == "lab" else "notebooks"
        page.goto(f"{self.address}{place}/{path}?token={self.token}")
        page.wait_for_function(f"{_CONTEXT}?.session?.kernel?.status === 'idle'")
        page.locator("#jupyterlab-splash").wait_for(state="detached")
        try:
            if run:
                execute(page, "notebook:run-all-cells")
            yield page
        finally:
            page.evaluate(f"{_CONTEXT}.shutdown()")
            page.close()

    def write(self, *sources: str) -> str:
        """Make a notebook of these code cells, and return its name."""
        name = f"{secrets.token_hex(4)}.ipynb"
        cells = [nbformat.v4.new_code_cell(source) for source in sources]
        kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
        nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), self.root / name)
        return name

    def cells(self, *sources: str, **options: Any) -> AbstractContextManager[Page]:
        """A new notebook of these code cells, as `notebook` gives it."""
        return self.notebook(self.write(*sources), **options)


def execute(page: Page, command: str) -> None:
    """Carry out one of JupyterLab's commands, to its end."""
    page.evaluate("async name => { await jupyterapp.commands.execute(name) }", command)


def in_kernel(page: Page, expression: str) -> str:
    """The repr of a Python expression, from the open notebook's kernel."""
    return page.evaluate(
        f"""async value => {{
            const request = {{code: "", silent: true, user_expressions: {{value}}}};
            const reply = await {_CONTEXT}.session.kernel.requestExecute(request).done;
            return reply.content.user_expressions.value.data["text/plain"];
        }}""",
        expression,
    )


@contextmanager
def jupyterlab(root: Path) -> Iterator[Lab]:
    """Serve `root`, and start a Chromium for it."""
    with served(root) as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium(), args=_FLAGS)
        yield Lab(root, browser, server.address, server.token, server.settings)


class Server(NamedTuple):
    address: str
    token: str
    settings: Path


@contextmanager
def served(root: Path) -> Iterator[Server]:
    """A JupyterLab for `root` on loopback, with settings and state of its own."""
    with tempfile.TemporaryDirectory() as scratch:
        for plugin, settings in _OVERRIDES.items():
            path = Path(scratch, "@jupyterlab", plugin + ".jupyterlab-settings")
            path.parent.mkdir(parents=True)
            path.write_text(json.dumps(settings))
        # As installing the wheel does, which a checkout's environment may predate.
        wheel = tomllib.loads((_ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]
        for source, place in wheel["hatch"]["build"]["targets"]["wheel"]["shared-data"].items():
            path = Path(scratch, Path(place).relative_to("etc/jupyter"))
            path.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(_ROOT / source, path)
        places = (
            "JUPYTERLAB_SETTINGS",
            "JUPYTERLAB_WORKSPACES",
            "JUPYTER_RUNTIME",
            "JUPYTER_CONFIG",
            "JUPYTER_DATA",
        )
        command = [
            sys.executable, "-m", "jupyterlab", str(root), "--no-browser", "--ip=127.0.0.1",
            f"--port={free_port()}", "--expose-app-in-browser",
            "--LabApp.extension_manager=readonly",
            "--JupyterNotebookApp.expose_app_in_browser=True",
            "--allow-root",
        ]  # fmt: skip
        environment = os.environ | {f"{place}_DIR": scratch for place in places}
        with subprocess.Popen(command, env=environment, stderr=subprocess.DEVNULL) as server:
            try:
                info = wait_for_server(Path(scratch), server)
                yield Server(info["url"], info["token"], Path(scratch))
            finally:
                server.terminate()


def free_port() -> int:
    """Older Jupyter servers, as on Binder, do not tell which port they got for --port=0."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_for_server(runtime: Path, server: subprocess.Popen) -> dict:
    """What a starting Jupyter server writes about itself: its url, its token and more."""
    for _ in range(600):
        for path in runtime.glob("jpserver-*.json"):
            # The file appears a moment before it is whole, and before the server listens.
            with suppress(ValueError, OSError):
                info = json.loads(path.read_text())
                socket.create_connection(("127.0.0.1", info["port"]), timeout=5).close()
                return info
        if server.poll() is not None:
            break
        time.sleep(0.1)
    raise RuntimeError("JupyterLab did not start")
