"""A lesson's slides, cut from its cells by Jupyter's standard `slideshow` metadata."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from .cells import CellWriter

_OPENS_A_SLIDE = ("slide", "subslide")


@dataclass
class _Slide:
    """Both lists hold HTML."""

    shown: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def html(self) -> str:
        notes = f'<aside class="notes">{"".join(self.notes)}</aside>'
        return f'<section class="slide"><div class="shown">{"".join(self.shown)}</div>{notes}</section>'


def _part_of(cell: Any) -> str:
    return str((cell.metadata.get("slideshow") or {}).get("slide_type", "-"))


def has_slides(lesson: Any) -> bool:
    return any(_part_of(cell) in _OPENS_A_SLIDE for cell in lesson.cells)


def slides_html(cells: Iterable[Any], writer: CellWriter) -> str:
    """As in Jupyter, a cell with no part stays on the slide before it, and a fragment joins it later."""
    slides = [_Slide()]
    for cell in cells:
        part = _part_of(cell)
        if part in _OPENS_A_SLIDE:
            slides.append(_Slide())
        if part == "notes":
            slides[-1].notes.append(writer.cell(cell))
        elif part == "fragment":
            slides[-1].shown.append(f'<div class="fragment">{_on_a_slide(cell, writer)}</div>')
        elif part != "skip":
            slides[-1].shown.append(_on_a_slide(cell, writer))
    return "\n".join(slide.html() for slide in slides if any(slide.shown))


def _on_a_slide(cell: Any, writer: CellWriter) -> str:
    """A figure or a table stands without the code that made it."""
    outputs = [writer.output(output) for output in cell.get("outputs", [])]
    if any(html.startswith("<figure") or "<table" in html for html in outputs):
        return "".join(outputs)
    return writer.cell(cell)
