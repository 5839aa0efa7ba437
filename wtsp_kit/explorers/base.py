"""What every explorer shares: controls above a picture above a caption, live or as a still."""

import io
import textwrap
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import ipywidgets as widgets
from matplotlib.font_manager import FontProperties, findfont
from PIL import Image, ImageDraw, ImageFont

from ..plots.picture import DRAWING, WIDTH, Picture, described
from ..plots.style import INK
from ..plots.text import escape
from .controls import alert
from .screen import Screen


def _for_screen_readers(description: str) -> widgets.HTML:
    """An Image widget takes no alt text, so the description stands before it, out of sight."""
    hidden = {"height": "0", "margin": "0", "overflow": "hidden"}
    return widgets.HTML(f"Picture: {escape(description)}", layout=hidden)


class Explorer:
    """Subclasses build their controls, call `launch`, and define `draw`.

    `caption` says in words what the picture shows. `error` holds what the last redraw raised.
    """

    def draw(self, *axes: Any) -> str:
        """Draw on the panels from the controls' values, and return the caption."""
        raise NotImplementedError

    def launch(
        self,
        picture: Picture,
        rows: list[widgets.Widget],
        inputs: Iterable[widgets.Widget],
        below: Iterable[widgets.Widget] = (),
    ) -> None:
        """Lay out `rows` of controls, and redraw whenever the value of one of `inputs` changes."""
        self.screen, self._held = Screen(picture), False
        self.error: Exception | None = None
        self._note = widgets.HTML(layout={"min_height": "42px"})
        self.widget = widgets.VBox(
            [
                *rows,
                _for_screen_readers(picture.description),
                self.screen.widget,
                self._note,
                *below,
            ],
            layout={"max_width": f"{WIDTH + 10}px"},
        )
        self._redraw()  # a bad argument raises here, in the cell
        for control in inputs:
            control.observe(self.refresh, "value")

    def refresh(self, _: object = None) -> None:
        with DRAWING:
            if self._held:
                return
            try:
                self._redraw()
            except Exception as error:
                # An exception in a callback is invisible in a notebook, so it is shown here too.
                self.error = error
                is_bad_input = isinstance(error, ValueError)
                self._note.value = alert(error if is_bad_input else repr(error))
                if not is_bad_input:
                    raise

    @contextmanager
    def holding(self) -> Iterator[None]:
        """Change controls without a redraw for each."""
        with DRAWING:
            was_held, self._held = self._held, True
            try:
                yield
            finally:
                self._held = was_held

    def _redraw(self) -> None:
        with self.holding():
            self.caption, self.error = self.screen.show(self.draw), None
        lines = "<br>".join(map(escape, self.caption.splitlines()))
        self._note.value = f'<div role="status" style="line-height:1.45">{lines}</div>'

    def still_text(self) -> str:
        return self.caption

    def snapshot(self, least_lines: int = 0) -> Image.Image:
        """The present frame with its caption under it, for readers without a kernel."""
        frame = Image.open(io.BytesIO(self.screen.widget.value))
        lines = [
            part for line in self.still_text().splitlines() for part in textwrap.wrap(line, 116)
        ]
        still = Image.new(
            "RGB", (frame.width, frame.height + 18 * max(len(lines), least_lines) + 10), "white"
        )
        still.paste(frame)
        font = ImageFont.truetype(findfont(FontProperties(family=["DejaVu Sans"])), 13)
        for k, line in enumerate(lines):
            ImageDraw.Draw(still).text((8, frame.height + 4 + 18 * k), line, INK, font)
        return still

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        still, metadata = described(self.snapshot(), self.screen.picture.description)
        return self.widget._repr_mimebundle_(**options) | still, metadata
