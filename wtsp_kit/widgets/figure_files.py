"""An explorer's frames as a file for a paper or a slide: PDF, SVG, PNG or an animated GIF."""

import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.transforms import Bbox
from PIL import Image

from ..drawing.colours import INK
from ..drawing.picture import DENSITY, Picture
from ..drawing.theme import course_style
from .stills import caption_lines, with_caption

if TYPE_CHECKING:
    from .explorer import Explorer

_ONE_STEP = (".pdf", ".svg", ".png", ".gif")
_ALL_STEPS = (".pdf", ".gif")
_MILLISECONDS_A_STEP = 2000
# In inches, of which a picture has one for 100 pixels of the page.
_LINE_HEIGHT = 0.18
_MARGIN = 0.08


@course_style()
def file_bytes(explorer: "Explorer", suffix: str, with_words: bool, all_steps: bool) -> bytes:
    """The file for `Explorer.save`, in the format that `suffix` names."""
    formats = _ALL_STEPS if all_steps else _ONE_STEP
    if suffix not in formats:
        what = "all steps go in a file" if all_steps else "a figure goes in a file"
        raise ValueError(f"{what} whose name ends in {' or '.join(formats)}, not in {suffix!r}")
    picture = explorer.screen.picture

    def captions() -> Iterator[str]:
        """Of each step in turn, while the picture shows it."""
        for _ in explorer.frames_shown() if all_steps else [explorer.step]:
            if explorer.error:
                raise ValueError(f"there is no true picture to save: {explorer.error}")
            yield explorer.caption if with_words else ""

    # Every page gets room for the longest caption, so that overlays lie on one another.
    width = picture.size[0] * DENSITY
    lines = max(len(caption_lines(caption, width)) for caption in captions())
    file = io.BytesIO()
    if suffix == ".pdf":
        with PdfPages(file) as pages:
            for caption in captions():
                with _captioned(picture, caption, lines) as page:
                    pages.savefig(picture, bbox_inches=page)
    elif suffix == ".svg":
        with _captioned(picture, next(captions()), lines) as page:
            picture.savefig(file, format="svg", bbox_inches=page)
    else:
        first, *rest = _images(explorer, captions(), lines)
        if suffix == ".png":
            first.save(file, "png")
        else:
            film: dict[str, Any] = {"duration": _MILLISECONDS_A_STEP, "loop": 0}
            first.save(file, "gif", save_all=True, append_images=rest, **film)
    return file.getvalue()


def _images(explorer: "Explorer", captions: Iterable[str], lines: int) -> Iterator[Image.Image]:
    for caption in captions:
        frame = Image.open(io.BytesIO(explorer.screen.png)).convert("RGB")
        yield with_caption(frame, caption, lines) if lines else frame


@contextmanager
def _captioned(picture: Picture, caption: str, lines: int) -> Iterator[Bbox]:
    """Write `caption` under the picture for a while, and give the page that holds both."""
    width, height = picture.get_size_inches()
    text = picture.text(
        _MARGIN / width,
        -_MARGIN / height,
        "\n".join(caption_lines(caption, picture.size[0] * DENSITY)),
        va="top",
        fontsize=9.3,
        linespacing=1.35,
        color=INK,
        parse_math=False,
    )
    room = lines * _LINE_HEIGHT + 2 * _MARGIN if lines else 0
    try:
        yield Bbox.from_extents(0, -room, width, height)
    finally:
        text.remove()
