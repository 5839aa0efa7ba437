"""A box for typed answers, with a button that checks them."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget

# The caption keeps its height, so that the buttons under it stay under the pointer.
_STYLES = """
.wtsp-answer { display: flex; align-items: center; }
.wtsp-answer input { width: 170px; height: 28px; padding: 0 8px; box-sizing: border-box; font: inherit; }
.wtsp-answer .widget-button { width: auto; }
.wtsp-explorer:has(.wtsp-answer) .wtsp-words { min-height: 5.4em; }
"""


class AnswerBox(anywidget.AnyWidget):
    """Calls `on_answer(text)` on Enter or on the button, even if the box is empty.

    A text box of ipywidgets would also send half an answer when it loses the focus, and could be
    emptied by the kernel while the next answer is being typed.
    """

    _esm = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    _css = _STYLES

    def __init__(self, on_answer: Callable[[str], object]) -> None:
        super().__init__()
        self._on_answer = on_answer
        self.on_msg(self._receive)

    def _receive(self, _widget: object, message: dict[str, Any], _buffers: object) -> None:
        self._on_answer(message["text"])
