"""An explorer's frames, at several values of one slider, for a page with no kernel."""

import base64
import io
from typing import Any

import numpy as np
from PIL import Image

from ..explorers.practice import Practice
from ..widgets.controls import tidy
from ..widgets.explorer import Explorer

STOPS = 7  # of a slider, besides the lesson's own value
MOST_STEPS = 5  # every step is recorded at every stop, so a longer animation keeps no slider


def recorded(explorer: Explorer) -> dict[str, Any]:
    """The explorer's frames, with the first of its sliders that changes them."""
    step = explorer.step
    own = _frames(explorer)
    recording = {"step": step, "frames": own, "proof": explorer.still_has_all_steps, "stops": {}}
    if isinstance(explorer, Practice):
        problem = explorer.record()["problem"]
        own[step]["scene"]["caption"] = problem["question"][0]  # and not the first step's prompt
        return recording | {"problem": problem}
    if len(own) > MOST_STEPS:
        return recording
    for slider in _sliders(explorer):
        stops = _frames_at_stops(explorer, slider)
        explorer.go_to(step)
        if any(frames != own for frames in stops.values()):
            value = tidy(slider.value)
            return recording | {"label": slider.description, "value": value, "stops": stops}
    return recording


def _sliders(explorer: Explorer) -> list[Any]:
    """First those that the figure is about, such as a level; then those for f and the weights."""
    particular = getattr(explorer, "others", {})
    panel = getattr(explorer, "panel", None)
    return [*particular.values(), *getattr(panel, "sliders", [])]


def _frames_at_stops(explorer: Explorer, slider: Any) -> dict[float, dict[int, Any]]:
    """The frames at evenly spread values, but for the given one and those that are refused."""
    given = tidy(slider.value)
    notches = np.linspace(0, (slider.max - slider.min) / slider.step, STOPS).round()
    values = {min(slider.min + notch * slider.step, slider.max) for notch in notches}
    stops = {}
    for value in sorted(values):
        slider.value = value
        refused_steps = [step for step in explorer.frames_shown() if explorer.error]
        if tidy(value) != given and not refused_steps:
            stops[tidy(value)] = _frames(explorer)
    slider.value = given
    return stops


def _frames(explorer: Explorer) -> dict[int, Any]:
    """A live frame is made to be quick, and these to be small."""
    frames = explorer.record()["frames"]
    for frame in frames.values():
        image = Image.open(io.BytesIO(frame["image"]))
        file = io.BytesIO()
        image.save(file, "webp", lossless=True, method=1, quality=25)
        frame["image"] = base64.b64encode(file.getvalue()).decode()
        clicked = [handle for handle in frame["scene"]["handles"] if handle["step"] is not None]
        frame["scene"] = frame["scene"] | {"handles": clicked}
    return frames
