"""Serve an exported site as a plain static host would, and visit it with other hosts blocked."""

import gzip
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any, NamedTuple

from playwright.sync_api import Browser, Page, Request, sync_playwright

from .jupyterlab_driver import chromium

SUB_PATH = "/someone/course/"
_FLAGS = ["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
_SESSION = "window.jupyterapp?.shell.currentWidget?.sessionContext"


@dataclass
class Host:
    """`served` has the last visit's files, and `strays` all that was ever asked of other hosts."""

    browser: Browser
    address: str = ""
    served: list[Path] = field(default_factory=list)
    strays: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)

    @contextmanager
    def visit(self, path: str, **options: Any) -> Iterator[Page]:
        """A first visit, with nothing cached or stored, to a page of the site or a file:// address."""
        self.served.clear()
        own = (self.address.removesuffix(SUB_PATH) + "/", "blob:", "data:", "file:")

        def note_stray(request: Request) -> None:
            if not request.url.startswith(own):
                self.strays.append(request.url)

        options.setdefault("viewport", {"width": 1280, "height": 800})
        with self.browser.new_context(**options) as context:
            context.on("request", note_stray)
            page = context.new_page()
            page.on("pageerror", lambda error: self.errors.append(str(error)))
            page.goto(path if path.startswith("file:") else self.address + path)
            yield page

    def megabytes(self, compressed: bool = False) -> float:
        """What was served; if `compressed`, as a host that uses gzip would send it."""
        files = [path.read_bytes() for path in self.served]
        if compressed:
            files = [min(file, gzip.compress(file, compresslevel=6), key=len) for file in files]
        return sum(map(len, files)) / 1e6


@contextmanager
def hosting(site: Path) -> Iterator[Host]:
    """Serve `site` on loopback under a sub-path, with no special headers."""

    class Handler(SimpleHTTPRequestHandler):
        def translate_path(self, path: str) -> str:
            if not path.startswith(SUB_PATH):
                return ""
            return super().translate_path(path.removeprefix(SUB_PATH[:-1]))

        def copyfile(self, source: Any, outputfile: Any) -> None:
            with suppress(ConnectionError):
                super().copyfile(source, outputfile)
                if hasattr(source, "name"):
                    host.served.append(Path(source.name))

        def log_message(self, *_: Any) -> None:
            pass

    class Server(ThreadingHTTPServer):
        request_queue_size = 128

    with (
        Server(("127.0.0.1", 0), partial(Handler, directory=site)) as server,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=chromium(), args=_FLAGS)
        host = Host(browser, f"http://127.0.0.1:{server.server_port}{SUB_PATH}")
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield host
        finally:
            server.shutdown()


PROJECTORS = ({"width": 1920, "height": 1080}, {"width": 1024, "height": 768})
_LOOK_AT_SLIDE = """async () => {
    const shown = document.querySelector(".current .shown");
    const painted = () => new Promise(go => requestAnimationFrame(() => setTimeout(go)));
    do await painted(); while (shown.querySelector(".wtsp-screen:not([aria-busy=false])"));
    await document.fonts.ready;
    const boxes = [document.documentElement, shown, ...shown.querySelectorAll(".wtsp-large")];
    const holdsAll = box => box.scrollHeight <= box.clientHeight && box.scrollWidth <= box.clientWidth;
    return {
        slide: Number(location.hash.slice(1)),
        text: shown.innerText,
        revealed: shown.querySelectorAll(".revealed").length,
        frame: shown.querySelector(".wtsp-player input")?.value,
        fits: boxes.every(holdsAll),
        letter_height: parseFloat(getComputedStyle(shown).fontSize),
    };
}"""


class DeckStep(NamedTuple):
    slide: int
    text: str
    revealed: int
    frame: str | None
    fits: bool
    letter_height: float


def steps_of_deck(page: Page) -> Iterator[DeckStep]:
    """What is on show after each press of PageDown, until the end."""
    last = page.locator(".slide").count()
    before = None
    while True:
        step = DeckStep(**page.evaluate(_LOOK_AT_SLIDE))
        if step.slide == last and step == before:
            return
        yield step
        before = step
        page.keyboard.press("PageDown")


def live_address(lesson: str) -> str:
    return f"live/lab/index.html?path={lesson}"


def wait_for_kernel(page: Page) -> None:
    page.wait_for_function(f"{_SESSION}?.session?.kernel?.status === 'idle'", timeout=300_000)


def command(page: Page, name: str) -> None:
    """Start one of JupyterLab's commands, and do not wait for it."""
    page.evaluate(
        "name => { window.finished = false;"
        " jupyterapp.commands.execute(name).finally(() => window.finished = true) }",
        name,
    )


def run_all(page: Page, most_seconds: float = 600) -> float:
    """Run every cell of the open lesson. Returns the seconds that it took."""
    wait_for_kernel(page)
    began = time.perf_counter()
    command(page, "notebook:run-all-cells")
    page.wait_for_function("window.finished", timeout=1000 * most_seconds, polling=200)
    return time.perf_counter() - began


def code_cells(page: Page) -> list[dict[str, Any]]:
    """The open lesson's code cells, as they would be saved."""
    cells = page.evaluate("jupyterapp.shell.currentWidget.content.model.toJSON().cells")
    return [cell for cell in cells if cell["cell_type"] == "code"]
