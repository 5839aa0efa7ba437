"""The workbench's first tab: an example, a random instance, or files."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from ...drawing.outputs import escape
from ...files.saving import user_path
from ...files.text import MOST_BYTES, TextFile, decode, load_text
from ...model.examples import EXAMPLES, KINDS, random_instance
from ...model.jit import HAS_NUMBA
from ...widgets.controls import LABELLED, checkbox, dropdown, row
from .loading import opened
from .state import State
from .store import Change, StateStore, refusing
from .thief import Packed


class Upload(anywidget.AnyWidget):
    """As in ipywidgets' FileUpload, `value` has each file's name, size and content."""

    _esm = Path(__file__).with_name("upload.js").read_text(encoding="utf-8")
    most_bytes = traitlets.Int(MOST_BYTES).tag(sync=True)
    value = traitlets.Any(())

    def __init__(self) -> None:
        super().__init__()
        self._parts: dict[str, bytearray] = {}
        self.on_msg(self._receive)

    def _receive(self, _: object, message: dict[str, Any], buffers: list[bytes]) -> None:
        if "offset" in message:
            self._parts.setdefault(message["name"], bytearray())[message["offset"] :] = buffers[0]
        else:
            self.send("arrived")
            self.value = [
                f | {"content": self._parts.pop(f["name"], b"")} for f in message["files"]
            ]


class Sources(widgets.VBox):
    def __init__(self, store: StateStore) -> None:
        self._store = store
        self.worker = store.worker
        self.message = store.message
        self.example = dropdown("example", EXAMPLES, 160, value=None)
        self.kind = dropdown("or a random", KINDS, 170)
        self.size = count_box("cities", 30, 125)
        self.seed = count_box("seed", 0, 105)
        self.make_button = store.button("Make it", self._make_random)
        self.upload = Upload()
        self.path = widgets.Text(
            description="or a file on the server",
            placeholder="its path",
            style=LABELLED,
            layout={"width": "380px"},
        )
        self.open_button = store.button("Open", self._open_path)
        self.flatten = checkbox("put a .ttp on the line", False)
        self.note = widgets.HTML(layout={"flex": "1 1 300px"})
        self.choice = count_box("solution", 1, 125)
        self.gap_button = store.button("Find the true gap", self._find_gap)
        rows = [
            row(self.example, self.kind, self.size, self.seed, self.make_button),
            row(self.upload, self.path, self.open_button, self.flatten),
            row(self.note, self.choice, self.gap_button),
        ]
        super().__init__(rows)
        store.watch(self.example, lambda name: store.change(State.loaded, EXAMPLES[name]))
        store.watch(self.upload, self._take_upload)
        store.watch(self.flatten, self._repack)
        store.watch(self.choice, self._repack)
        store.watch(self.path, self._take_path)
        self.path.on_msg(lambda *_: self.open_button.click())  # the box sends nothing but Enter

    def show(self, state: State) -> None:
        thief = state.thief
        instance = state.case.instance
        self.example.value = next((name for name, e in EXAMPLES.items() if e == instance), None)
        text = f"{state.note} {thief or ''}".strip()
        if thief and (state.case.f, state.case.given) != (thief.original.f, thief.solution.order):
            text += " Below, the tour or f has since been changed."
        self.note.value = text and f'<div style="line-height:1.25">{escape(text)}</div>'
        self.gap_button.layout.display = None if thief and not thief.verdict else "none"
        self.choice.layout.display = None if thief and thief.choices > 1 else "none"
        if thief:
            self.flatten.value = thief.flat
            self.choice.value = thief.index + 1

    def _make_random(self) -> None:
        self._store.change(
            State.loaded, random_instance(self.kind.value, self.size.value, self.seed.value)
        )

    def _take_upload(self, uploads: Any) -> None:
        if uploads:
            self.upload.value = ()
            if any(len(file["content"]) < file["size"] for file in uploads):
                raise ValueError("A part of the upload was lost on its way. Please try again.")
            # Save writes a picture too, which holds nothing to load.
            texts = [file for file in uploads if file["content"][:4] != b"\x89PNG"] or uploads
            files = (decode(bytes(file["content"]), file["name"]) for file in texts)
            self._open(", ".join(file["name"] for file in texts), files)

    def _take_path(self, path: str) -> None:
        """A path that code sets opens at once. One that the browser sends may be half typed."""
        if path and not self.path._property_lock:
            self._open_path()

    def _open_path(self) -> None:
        path = user_path(self.path.value)
        self._open(path.name, map(load_text, [path]))

    def _open(self, names: str, files: Iterable[TextFile]) -> None:
        read = partial(opened, self._store.state, files, self.flatten.value)
        self._store.run(f"loading {names}", _loading(read))

    def _repack(self, _: object) -> None:
        state = self._store.state
        flat = self.flatten.value
        index = self.choice.value - 1
        if thief := state.thief:
            pack = partial(Packed.of, thief.original, thief.source, flat, thief.file, index)
            self._store.run("packing", _loading(lambda: state.packed(pack())))

    def _find_gap(self) -> None:
        self._store.run("finding the true gap", _judging(self._store.state), may_stop=False)


def _loading(read: Callable[[], State]) -> Iterator[Change]:
    with refusing():
        state = read()
    yield lambda _: state
    # Whoever brings a solution on a line wants its gap. In plain Python that may take hours.
    if HAS_NUMBA and state.thief and state.thief.choices and state.thief.is_on_line:
        yield from _judging(state)


def _judging(state: State) -> Iterator[Change]:
    thief = state.thief and state.thief.judged()
    yield lambda state: replace(state, thief=thief)


def count_box(label: str, value: int, width: int) -> widgets.IntText:
    """It has no bounds, to which a typed number would be cut in silence."""
    return widgets.IntText(value, description=label, style=LABELLED, layout={"width": f"{width}px"})
