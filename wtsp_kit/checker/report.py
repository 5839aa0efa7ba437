"""The verdict on one answer, as a learner sees it."""

import base64
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from ..drawing import colours
from ..drawing.outputs import Printable, escape
from .cases import Case

if TYPE_CHECKING:
    from ..drawing.picture import Picture

PASSED = "passed"
FAILED = "failed"
UNTOUCHED = "untouched"


class Look(NamedTuple):
    sign: str
    colour: str


LOOKS = {
    PASSED: Look("✓", colours.START),
    FAILED: Look("✗", colours.MARKED),
    UNTOUCHED: Look("○", colours.MUTED),
}


@dataclass(frozen=True, repr=False)
class Report(Printable):
    """What `check` returns. It shows itself in a notebook, and is true only if the answer is right.

    Attributes:
        status: "passed", "failed", or "untouched" if the answer is still the dots.
        headline: the verdict, and the reason for it.
        details: the failing case with both answers, or a warning that a right function gave.
        case: the smallest failing `Case` of a `Task`.
        picture: that case, drawn.

    >>> report = Report(FAILED, "Not 7.")
    >>> report, bool(report)
    (✗ Not 7., False)
    """

    status: str
    headline: str
    details: str = ""
    case: Case | None = None
    picture: "Picture | None" = None

    def __bool__(self) -> bool:
        return self.status == PASSED

    def __repr__(self) -> str:
        return f"{LOOKS[self.status].sign} {self.headline}\n{self.details}".strip()

    def _repr_html_(self) -> str:
        body = f"{LOOKS[self.status].sign} {escape(self.headline)}"
        if self.details:
            body += f'<pre style="margin:6px 0">{escape(self.details)}</pre>'
        if self.picture:
            body += _image_html(self.picture)
        return boxed(body, self.status)


def boxed(html: str, status: str) -> str:
    """`html` beside a bar in the colour of `status`."""
    return (
        f'<div style="border-left:4px solid {LOOKS[status].colour};padding:4px 10px">{html}</div>'
    )


def _image_html(picture: "Picture") -> str:
    from ..drawing.encoding import png  # a report without a picture needs no imaging library

    data = base64.b64encode(png(picture.render())).decode()
    width, _ = picture.size
    return f'<img alt="{picture.description}" width="{width}" src="data:image/png;base64,{data}">'
