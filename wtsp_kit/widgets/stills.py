"""A still: an explorer's picture with its caption, as one image for readers without a kernel."""

import textwrap
from collections.abc import Sequence

from matplotlib.font_manager import FontProperties, findfont
from PIL import Image, ImageDraw, ImageFont

from ..drawing.picture import DENSITY
from ..drawing.style import INK

# In the image's pixels.
_FONT_SIZE = 13 * DENSITY
_LETTER_WIDTH = 7 * DENSITY
_LINE_HEIGHT = 18 * DENSITY
_LEFT_MARGIN = 8 * DENSITY
_ABOVE_TEXT = 4 * DENSITY
_BELOW_TEXT = 6 * DENSITY


def caption_lines(caption: str, width: int) -> list[str]:
    """`caption`, broken into lines that fit under an image of `width` pixels."""
    letters_per_line = width // _LETTER_WIDTH - 1
    lines = []
    for paragraph in caption.splitlines():
        lines += textwrap.wrap(paragraph, letters_per_line)
    return lines


def with_caption(frame: Image.Image, caption: str, least_lines: int = 0) -> Image.Image:
    """`frame` with `caption` wrapped below it, and room for at least `least_lines` of text."""
    lines = caption_lines(caption, frame.width)
    text_top = frame.height + _ABOVE_TEXT
    text_height = _LINE_HEIGHT * max(len(lines), least_lines)
    still = Image.new("RGB", (frame.width, text_top + text_height + _BELOW_TEXT), "white")
    still.paste(frame)
    font = ImageFont.truetype(findfont(FontProperties(family=["DejaVu Sans"])), _FONT_SIZE)
    pen = ImageDraw.Draw(still)
    for k, line in enumerate(lines):
        pen.text((_LEFT_MARGIN, text_top + _LINE_HEIGHT * k), line, fill=INK, font=font)
    return still


def stacked(images: Sequence[Image.Image]) -> Image.Image:
    """Images of one width, one below the other."""
    sheet = Image.new("RGB", (images[0].width, sum(image.height for image in images)))
    top = 0
    for image in images:
        sheet.paste(image, (0, top))
        top += image.height
    return sheet
