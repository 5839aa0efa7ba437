"""What every explorer shares: controls above a picture above a caption, live or as a still.

A *frame* is one drawing of the picture. A *gesture* is something that the reader does in it, such
as a drag. The *player* is the bar that steps through numbered frames. A *still* is an image of a
frame with its caption, which stands in for the explorer where there is no kernel.
"""

import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import ipywidgets as widgets
from PIL import Image

from ..drawing.encoding import png
from ..drawing.picture import DRAWING, WIDTH, Picture, described
from .cell_outputs import live_view
from .controls import discard
from .screen import Gesture, Screen
from .stills import stacked, with_caption


class _Player(NamedTuple):
    label: str
    first: int
    last: int
    shown: bool


class Explorer:
    """A picture that follows its controls. Show one by ending a notebook's cell with it.

    A figure with steps and sliders needs no subclass: see `Steps`. For controls or clicks of your
    own, write a subclass that builds its controls, calls `launch`, and defines `draw`.

    Attributes:
        caption: What the present frame shows, in words.
        error: What the last redraw raised, or None. The picture then stays as it was.
        step: The number of the present frame, if `draw` calls `player`.
        screen: The picture, and what can be touched in it.
        widget: The controls and the picture, as one box of ipywidgets.

    A subclass may set:
        hint: The line under the picture that says what can be done in it.
        restore_label: The words on the button that calls `restore`.
        restored: The names of attributes that gestures replace, and that `restore` puts back.
        still_has_all_steps: Whether the still has all the player's frames, one below the other.

    Example:
        >>> from wtsp_kit.figures import Picture, set_axes
        >>> from wtsp_kit.widgets.controls import slider
        >>> class Slope(Explorer):
        ...     def __init__(self):
        ...         self.slope = slider("slope", value=1, low=0, high=5)
        ...         self.launch(Picture("A line."), rows=[self.slope], inputs=[self.slope])
        ...
        ...     def draw(self, ax):
        ...         set_axes(ax, (0, 2), (0, 10))
        ...         ax.plot([0, 2], [0, 2 * self.slope.value])
        ...         return f"The line ends at {2 * self.slope.value}."
        >>> explorer = Slope()
        >>> explorer.slope.value = 4
        >>> explorer.caption
        'The line ends at 8.'
    """

    hint = ""
    restore_label = "Restore the lesson's case"
    restored: tuple[str, ...] = ()
    still_has_all_steps = False

    def draw(self, *axes: Any) -> str:
        """Draw one frame. Every subclass defines this.

        It may offer gestures through `self.screen`, and numbered frames through `self.player`.
        If it raises a `ValueError`, the reader sees the message under the last good picture.

        Args:
            *axes: The picture's panels, as empty matplotlib axes. Only those that get limits from
                `set_axes`, or from a plot that calls it, are shown.

        Returns:
            The caption, as plain text.
        """
        raise NotImplementedError

    def launch(
        self,
        picture: Picture,
        rows: list[widgets.Widget],
        inputs: Iterable[Any],
        below: Iterable[widgets.Widget] = (),
        step: int = 0,
    ) -> None:
        """Lay out the explorer and draw its first frame. Call it once, at the end of `__init__`.

        Args:
            picture: The panels that `draw` is given.
            rows: The widgets above the picture, from the top down.
            inputs: The controls whose `value` the picture follows. `restore` resets each one,
                through its own `restore` method if it has one.
            below: The widgets under the caption.
            step: The frame at which the player opens.
        """
        self.screen = Screen(picture, self._answer)
        self.step = step
        self.error: Exception | None = None
        self._first_step = step
        self._given_state = {name: getattr(self, name) for name in self.restored}
        self._is_holding = False
        self._player: _Player | None = None
        self._last_gesture_id: str | None = None
        self.widget = widgets.VBox(
            [*rows, self.screen.widget, *below], layout={"max_width": f"{WIDTH + 10}px"}
        )
        self.widget.add_class("wtsp-explorer")
        try:
            self._redraw()
        except Exception:  # a bad argument raises in the cell, and leaves no widgets behind
            self.close()
            raise
        self._given_values = [(control, control.value) for control in inputs]
        for control, _ in self._given_values:
            control.observe(self.refresh, "value")

    def player(self, label: str, last: int, first: int = 0, shown: bool = True) -> int:
        """Say, from within `draw`, that there are the frames `first` to `last`.

        Args:
            label: What a frame is called: "round" gives "round 2 of 5".
            last: The number of the last frame.
            first: The number of the first frame.
            shown: False hides the bar, as when clicks in the picture choose the frame.

        Returns:
            The number of the frame to draw now.
        """
        last = max(int(last), first)
        self.step = min(max(int(self.step), first), last)
        self._player = _Player(label, first, last, shown)
        return self.step

    def go_to(self, frame: int) -> None:
        """Show the player's frame with this number, or the nearest one that there is."""
        self.step = frame
        self.refresh()

    def restore(self) -> None:
        """Go back to the case that the explorer was given."""
        with self.holding():
            vars(self).update(self._given_state)
            for control, value in self._given_values:
                if hasattr(control, "restore"):
                    control.restore()
                else:
                    control.value = value
            self.step = self._first_step
            self.screen.canvas.forget_limits()
        self.refresh()

    def refresh(self, _: object = None) -> None:
        """Draw again, after a change that is not to one of the `inputs`."""
        with DRAWING:
            if not self._is_holding:
                with self._showing_errors():
                    self._redraw()

    def close(self) -> None:
        """Close the widgets, so that the explorer's memory is freed once no variable holds it.

        Running its cell again does this by itself. Call it when you build many explorers in a
        loop. A closed explorer opens again when it is next shown.
        """
        discard(self)

    @contextmanager
    def holding(self) -> Iterator[None]:
        """In this `with` block, controls change without a redraw. Call `refresh` after it."""
        with DRAWING:
            was_holding = self._is_holding
            self._is_holding = True
            try:
                yield
            finally:
                self._is_holding = was_holding

    @contextmanager
    def _showing_errors(self) -> Iterator[None]:
        """An exception in a callback is invisible in a notebook, so it goes under the picture."""
        try:
            yield
        except ValueError as bad_input:
            self.error = bad_input
            self._send(error=str(bad_input))
        except Exception as bug:
            self.error = bug
            self._send(error=repr(bug))
            raise

    def _answer(self, gesture: Gesture) -> None:
        """Carry out a gesture, and send one frame. The browser sends no more until it has it."""
        with DRAWING, self._showing_errors():
            self._last_gesture_id = gesture.id
            self.screen.dragging = gesture.more
            try:
                with self.holding():
                    self._carry_out(gesture)
                self._redraw()
            finally:
                self.screen.dragging = False

    def _carry_out(self, gesture: Gesture) -> None:
        handle = self.screen.handles.get(gesture.key)
        if gesture.kind == "step":
            self.step = int(gesture.value)
        elif gesture.kind == "restore":
            self.restore()
        elif handle is None:  # it has gone while the gesture was on its way
            return
        elif gesture.kind == "click" and handle.step is not None:
            self.step = handle.step
        else:
            handle.act(gesture.kind, gesture.value)

    def _redraw(self) -> None:
        with self.holding():
            self._player = None
            self.caption = self.screen.show(self.draw)
            self.error = None
        self.screen.scene |= {
            "player": self._player_scene(),
            "hint": self.hint,
            "restore": self.restore_label,
        }
        self._send()

    def _player_scene(self) -> dict[str, Any] | None:
        if self._player is None:
            return None
        return self._player._asdict() | {"step": self.step}

    def _send(self, error: str = "") -> None:
        self.screen.send(error=error, answered=self._last_gesture_id)

    def frames_shown(self) -> Iterator[int]:
        """Show each of the player's frames in turn, yielding its number, and then go back."""
        present = self.step
        steps = range(self._player.first, self._player.last + 1) if self._player else [present]
        try:
            for step in steps:
                if step != self.step:
                    self.go_to(step)
                yield step
        finally:
            if present != self.step:
                self.go_to(present)

    def record(self) -> dict[str, Any]:
        """Every frame that needs no more input than the player, for a page with no kernel.

        Returns:
            Plain data: the present "step"; the "frames" by step, each with its "image" as a PNG
            and its "scene"; and whether the live explorer has "controls" besides.
        """
        frames = {
            step: {"image": png(self._frame()), "scene": self.screen.scene}
            for step in self.frames_shown()
        }
        return {"step": self.step, "frames": frames, "controls": len(self.widget.children) > 1}

    def _frame(self) -> Image.Image:
        return Image.open(io.BytesIO(self.screen.png))

    def still_text(self) -> str:
        """The words under a still. A subclass may add what its other widgets say."""
        return self.caption

    def snapshot(self, least_lines: int = 0) -> Image.Image:
        """The present frame above its caption, with room for at least `least_lines` of text."""
        return with_caption(self._frame(), self.still_text(), least_lines)

    def still(self) -> Image.Image:
        """The Pillow image that readers without a kernel see. `.save("name.png")` writes it."""
        image, _ = self._still_and_captions()
        return image

    def save(
        self,
        path: str | Path,
        overwrite: bool = False,
        *,
        caption: bool = True,
        all_steps: bool = False,
    ) -> Any:
        """Write the figure to a file, as the reader has set it.

        Args:
            path: Its ending chooses the format: ".pdf" or ".svg" for true vectors, or ".png".
            overwrite: Whether to replace a file that exists.
            caption: Whether the caption stands under the picture.
            all_steps: Write every step, and not just the one on show: as pages of equal size in
                a ".pdf", or as an animated ".gif".
        """
        # Imported here, since showing a lesson needs neither.
        from ..files.saving import save_bytes
        from .figure_files import file_bytes

        save_bytes(path, file_bytes(self, Path(path).suffix.lower(), caption, all_steps), overwrite)

    def _still_and_captions(self) -> tuple[Image.Image, list[str]]:
        snapshots = []
        captions = []
        for _ in self.frames_shown() if self.still_has_all_steps else [self.step]:
            snapshots.append(self.snapshot())
            captions.append(self.caption)
        return stacked(snapshots), captions

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        image, captions = self._still_and_captions()
        still, metadata = described(image, self.screen.picture.description)
        still["text/plain"] = "\n".join([still["text/plain"], *captions])
        view = live_view(self)
        return view | still, self.screen.host_metadata() | metadata
