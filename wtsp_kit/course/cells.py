"""A notebook's cells as HTML. Pictures become files of their own, to be loaded when needed."""

import base64
import hashlib
import json
import re
from html import escape
from typing import Any
from urllib.parse import quote

from ..widgets.cell_outputs import VIEW
from .markup import coloured, markdown
from .recordings import RECORDING
from .sanitising import sanitised

PICTURES = "pictures"
_IMAGES = {"image/svg+xml": "svg", "image/png": "png", "image/jpeg": "jpg", "image/gif": "gif"}
_TERMINAL_CODES = re.compile(r"\x1b\[[0-9;]*[A-Za-z]|[^\n]*\r(?!\n)")
_PROGRESS_BAR = re.compile(r"^.*\d% ?\|[ #\d█-▏]+\|.*\n?", re.M)
_UNTRIED = re.compile(r"\W*Not tried yet")


class CellWriter:
    """Collects in `pictures` the files that its HTML refers to. `root` leads to the site's top."""

    def __init__(self, pictures: dict[str, bytes], root: str) -> None:
        self.pictures = pictures
        self.root = root

    def cell(self, cell: Any) -> str:
        if cell.cell_type == "markdown":
            return _folded(self._text(cell), cell, "source_hidden", "Show the text")
        if cell.cell_type != "code":
            return ""
        code = ""
        if cell.source.strip():
            code = f'<pre class="code"><code>{coloured(cell.source, "python")}</code></pre>'
        code = _folded(code, cell, "source_hidden", "Show the code")
        outputs = "".join(map(self.output, cell.outputs))
        outputs = _folded(outputs, cell, "outputs_hidden", "Show the output")
        return f'<div class="cell">{code}{outputs}</div>'

    def _text(self, cell: Any) -> str:
        text = markdown(cell.source)
        for name, data in cell.get("attachments", {}).items():
            if kind := _image_kind(data):
                text = text.replace(f'"attachment:{quote(name)}"', f'"{self._image(data, kind)}"')
        return f'<div class="text">{text}</div>'

    def output(self, output: Any) -> str:
        data = output.get("data", {})
        if RECORDING in data:
            return self._played(data[RECORDING])
        if kind := _image_kind(data):
            return self._figure(data, kind, output.metadata.get(kind, {}))
        if VIEW in data or _UNTRIED.match(data.get("text/plain", "")):  # both need a kernel
            return ""
        if "text/html" in data:
            html = sanitised(data["text/html"])
            return f'<div class="output">{html}</div>' if html else ""
        if text := data.get("text/markdown") or data.get("text/latex"):
            return f'<div class="output text">{markdown(text)}</div>'
        text = (
            data.get("text/plain") or output.get("text") or "\n".join(output.get("traceback", []))
        )
        text = _PROGRESS_BAR.sub("", _TERMINAL_CODES.sub("", text)).strip("\n")
        return f'<pre class="output">{escape(text)}</pre>' if text.strip() else ""

    def _figure(self, data: Any, kind: str, about: Any) -> str:
        alt = escape(about.get("alt") or data.get("text/plain", ""))
        size = "".join(
            f' {side}="{escape(str(about[side]))}"' for side in ("width", "height") if side in about
        )
        image = f'<img src="{self._image(data, kind)}" alt="{alt}"{size} loading="lazy">'
        return f'<figure><div class="wtsp-scroller">{image}</div></figure>'

    def _played(self, recording: Any) -> str:
        """The recording for site.js to play, after the frames to print: all those of a proof."""
        frames = self._filed(recording["frames"])
        stops = {value: self._filed(others) for value, others in recording["stops"].items()}
        text = json.dumps(recording | {"frames": frames, "stops": stops}, separators=(",", ":"))
        text = text.replace("<", r"\u003c")  # so that no caption can end the script
        printed = frames if recording["proof"] else [str(recording["step"])]
        sheet = "".join(_printed(step, **frames[step]) for step in printed)
        script = f'<script type="application/json">{text}</script>'
        return f'<figure class="played"><ol class="frames">{sheet}</ol>{script}</figure>'

    def _filed(self, frames: Any) -> dict[str, Any]:
        """The frames, each with its picture's address in place of the picture."""
        return {
            str(step): frame | {"image": self._file(base64.b64decode(frame["image"]), "webp")}
            for step, frame in frames.items()
        }

    def _image(self, data: Any, kind: str) -> str:
        is_text = kind == "image/svg+xml" and data[kind].lstrip().startswith("<")
        content = data[kind].encode() if is_text else base64.b64decode(data[kind])
        if kind == "image/svg+xml":  # opened as a file of the site, it could run scripts there
            return f"data:{kind};base64,{base64.b64encode(content).decode()}"
        return self._file(content, _IMAGES[kind])

    def _file(self, content: bytes, suffix: str) -> str:
        name = f"{PICTURES}/{hashlib.sha256(content).hexdigest()[:16]}.{suffix}"
        self.pictures[name] = content
        return self.root + name


def _image_kind(data: Any) -> str | None:
    return next((kind for kind in _IMAGES if kind in data), None)


def _printed(step: str, image: str, scene: dict[str, Any]) -> str:
    alt = escape(scene["description"])
    width, height = scene["size"]
    picture = f'<img src="{image}" alt="{alt}" width="{width}" height="{height}" loading="lazy">'
    return f'<li>{picture}<p data-step="{escape(step)}">{escape(scene["caption"])}</p></li>'


def _folded(html: str, cell: Any, flag: str, summary: str) -> str:
    is_folded = html and cell.metadata.get("jupyter", {}).get(flag)
    return f"<details><summary>{summary}</summary>{html}</details>" if is_folded else html
