"""Pictures as bytes: a small PNG to keep, a quick one to send, and pixels packed for later."""

import io
import struct
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from PIL import Image

try:
    from isal.isal_zlib import compress, crc32, decompress
except ImportError:  # in the browser, where the slower zlib has to do
    from zlib import compress, crc32, decompress  # type: ignore[assignment]


def png(image: Image.Image) -> bytes:
    """A PNG in 256 colours, which is a third of the size."""
    file = io.BytesIO()
    # Pillow's other methods turn white to grey, or shift the rarer colours visibly.
    image.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(file, "png")
    return file.getvalue()


@lru_cache(maxsize=2)
def _rows(height: int, width: int) -> NDArray[np.uint8]:
    """Room for the rows, each after a 0 for "no filter". Fresh memory would double the time."""
    return np.zeros((height, 1 + 4 * width), np.uint8)


def quick_png(rgba: NDArray[np.uint8]) -> bytes:
    """A PNG with unfiltered rows. Pillow tries every filter on every row, at three times the cost."""

    def chunk(body: bytes) -> bytes:
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", crc32(body))

    height, width, _ = rgba.shape
    rows = _rows(height, width)
    rows[:, 1:] = rgba.reshape(height, -1)
    header = b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0)
    chunks = (header, b"IDAT" + compress(rows.data, 1), b"IEND")
    return b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, chunks))


def packed(rgba: NDArray[np.uint8]) -> bytes:
    return compress(rgba.data, 1)


def unpack_into(rgba: NDArray[np.uint8], pixels: bytes) -> None:
    """Overwrite `rgba` with the `packed` pixels of a picture of its size."""
    unpacked = decompress(pixels, bufsize=rgba.nbytes)
    rgba[:] = np.frombuffer(unpacked, np.uint8).reshape(rgba.shape)
