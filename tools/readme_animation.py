"""Film lesson 00's explorer in Chromium for the README: the race, and then a drag.

usage: python -m tools.readme_animation
"""

import io
import tempfile
from collections.abc import Iterator
from pathlib import Path

from PIL import Image

from tools.gestures import Shown, explorers_on
from tools.jupyterlab_driver import jupyterlab

TARGET = Path(__file__).resolve().parents[1] / "docs" / "race.gif"
CELL = """import wtsp_kit as wk
from wtsp_kit.explorers import RouteFlip
RouteFlip(wk.example("village"), lambda load: 1 + load / 10, 5)"""


def play(shown: Shown) -> Iterator[int]:
    """Stop at each moment worth a frame, and give the milliseconds that it should stay."""
    clock = shown.output.get_by_label("time of the race")
    mouse = shown.output.page.mouse
    for hundredth in range(2, 101):
        clock.fill(f"{hundredth / 100:g}")
        clock.blur()
        yield {97: 900, 100: 1500}.get(hundredth, 60)
    clock.fill("0")
    clock.blur()
    x, y = shown.centre("city 5")
    mouse.move(x, y)
    mouse.down()
    for move in range(1, 5):  # each at least one step of the grid that cities snap to
        with shown.settling():
            mouse.move(x + 16 * move, y - 16 * move)
        yield 1800 if move == 4 else 500
    mouse.up()


def main(folder: Path) -> None:
    options = {"reduced_motion": "reduce", "device_scale_factor": 1.5}  # no race starts by itself
    with jupyterlab(folder) as lab, lab.cells(CELL, **options) as page:
        [shown] = explorers_on(page, 1)
        area = shown.output.locator(".wtsp-screen").bounding_box()
        film = [(Image.open(io.BytesIO(page.screenshot(clip=area))), stay) for stay in play(shown)]
    palette = film[len(film) // 2][0].convert("RGB").quantize(255, Image.Quantize.MAXCOVERAGE)
    first, *rest = (frame.convert("RGB").quantize(palette=palette, dither=0) for frame, _ in film)
    first.save(TARGET, save_all=True, append_images=rest, duration=[s for _, s in film], loop=0)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
