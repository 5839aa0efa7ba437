"""Drive a private JupyterLab in Chromium, for the browser tests and the slider benchmark."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, Locator, Page, sync_playwright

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
_CONTEXT = "window.jupyterapp?.shell.currentWidget?.sessionContext"
# The largest image in an output is its main picture; a cost control has a small one.
_TIME_TO_PICTURE = """output => {
    const picture = () => [...output.querySelectorAll("img")].find(img => img.naturalWidth > 400);
    const old = picture()?.src;
    window.timeToPicture = new Promise(resolve => {
        let began;
        addEventListener("keydown", () => began = performance.now(), {once: true, capture: true});
        const loaded = () => picture() && picture().src !== old && resolve(performance.now() - began);
        output.addEventListener("load", loaded, true);
        setTimeout(() => resolve(null), 20000);
    });
}"""


def chromium() -> str | None:
    names = (os.environ.get("WTSP_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@dataclass
class Lab:
    browser: Browser
    address: str
    token: str

    @contextmanager
    def notebook(self, path: str) -> Iterator[Page]:
        """The notebook, in a 1280 × 800 window, with all its cells run."""
        page = self.browser.new_page(viewport={"width": 1280, "height": 800})
        page.route(
            lambda url: url.startswith("http") and not url.startswith(self.address),
            lambda r: r.abort(),
        )
        page.goto(
            f"{self.address}lab/workspaces/{secrets.token_hex(4)}/tree/{path}?token={self.token}"
        )
        page.wait_for_function(f"{_CONTEXT}?.session?.kernel?.status === 'idle'", timeout=120_000)
        page.locator("#jupyterlab-splash").wait_for(state="detached")
        try:
            page.evaluate(
                "async () => { await jupyterapp.commands.execute('notebook:run-all-cells') }"
            )
            yield page
        finally:
            page.evaluate(f"{_CONTEXT}.shutdown()")
            page.close()


@contextmanager
def jupyterlab(root: Path) -> Iterator[Lab]:
    """Serve `root` on loopback, with settings and state of its own."""
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        for plugin, settings in _OVERRIDES.items():
            path = Path(scratch, "@jupyterlab", plugin + ".jupyterlab-settings")
            path.parent.mkdir(parents=True)
            path.write_text(json.dumps(settings))
        places = (
            "JUPYTERLAB_SETTINGS",
            "JUPYTERLAB_WORKSPACES",
            "JUPYTER_RUNTIME",
            "JUPYTER_CONFIG",
            "JUPYTER_DATA",
        )
        command = [
            sys.executable, "-m", "jupyterlab", str(root), "--no-browser", "--ip=127.0.0.1",
            "--port=0", "--expose-app-in-browser", "--LabApp.extension_manager=readonly",
            *["--allow-root"] * (hasattr(os, "geteuid") and os.geteuid() == 0),
        ]  # fmt: skip
        environment = os.environ | {f"{place}_DIR": scratch for place in places}
        with subprocess.Popen(command, env=environment, stderr=subprocess.DEVNULL) as server:
            try:
                info = wait_for_server(Path(scratch), server)
                browser = playwright.chromium.launch(executable_path=chromium(), args=_FLAGS)
                yield Lab(browser, info["url"], info["token"])
            finally:
                server.terminate()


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


def explorers_on(page: Page) -> list[Locator]:
    """The outputs that hold a live widget with a picture."""
    return page.locator(".jp-OutputArea-output", has=page.locator(".jupyter-widgets img")).all()


def time_to_picture(output: Locator, control: Locator, key: str) -> float | None:
    """Milliseconds from pressing `key` until a new picture has loaded; None if none does."""
    control.focus()
    output.evaluate(_TIME_TO_PICTURE)
    output.page.keyboard.press(key)
    return output.page.evaluate("window.timeToPicture")
