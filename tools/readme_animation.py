"""Record lesson 04's explorer as the README's animation."""

from pathlib import Path

import wtsp_kit as wk
from wtsp_kit.explorers import TableFilling

if __name__ == "__main__":
    explorer = TableFilling(wk.example("street"), wk.Affine(1, 1))
    frames, filling = [], len(explorer.keys)
    for step in range(1, explorer.frames + 1):
        explorer.go_to(step)
        frames.append(explorer.snapshot(least_lines=2))
    palette = frames[-3].quantize(128)
    first, *rest = (frame.quantize(palette=palette, dither=0) for frame in frames)
    durations = [300] * filling + [800] * (len(frames) - filling - 1) + [3000]
    target = Path(__file__).resolve().parents[1] / "docs" / "path-dp.gif"
    first.save(target, save_all=True, append_images=rest, duration=durations, loop=0)
