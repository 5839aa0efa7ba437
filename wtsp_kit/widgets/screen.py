"""The picture in the browser: matplotlib's image under a layer of handles and carts.

A *handle* is a part of the picture that can be touched. A *scene* is all that the browser needs
besides the image, as plain data: the handles, the carts and the words.
"""

import json
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import anywidget
import ipywidgets as widgets
import numpy as np
import traitlets
from matplotlib.axes import Axes

from ..drawing.picture import Picture
from ..drawing.scene import Cart, Scene, drawn_on
from ..drawing.tours import MOST_LABELLED
from ..model.costs import CostFunction
from .canvas import Canvas
from .handles import ACROSS_THE_PLANE, Handle, Track, city_label, tidy_step, track_of

MOST_RACED = 300
_BROWSER = Path(__file__).with_name("browser")


def browser_module() -> str:
    """The browser's side as one module. anywidget loads it from text, where it can import nothing."""
    text = "\n".join(path.read_text(encoding="utf-8") for path in sorted(_BROWSER.glob("*.js")))
    return re.sub(r'^import .* from "\./.*\n', "", text, flags=re.MULTILINE)


def browser_styles() -> str:
    return (_BROWSER / "screen.css").read_text(encoding="utf-8")


class Gesture(NamedTuple):
    """Something that the reader has done. `Screen.touch` explains the first four fields."""

    kind: str
    key: str = ""
    value: Any = None
    more: bool = False
    id: str | None = None  # by which the browser knows the answer


class _Race(NamedTuple):
    f: CostFunction
    carts: Sequence[Cart]
    autoplay: bool

    def scene(self) -> Scene:
        return {"carts": [cart.scene(self.f) for cart in self.carts], "autoplay": self.autoplay}


class _Channel(widgets.Widget):
    """Carries frames to the browser and gestures back.

    If a busy browser takes over two seconds to load an anywidget, that widget never gets another
    message. A plain widget has no such limit, so all messages go through this one.
    """

    frame = traitlets.Dict().tag(sync=True)  # image and scene travel together


class _Viewer(anywidget.AnyWidget):
    """Brings our JavaScript into the page, and tells it which channel to show."""

    _esm = browser_module()
    _css = browser_styles()
    channel = traitlets.Instance(_Channel).tag(sync=True, **widgets.widget_serialization)


class Screen:
    """An explorer's picture. While a frame is drawn, these say what can be done in it:

    `cities` makes cities draggable or clickable, `spot` makes anything else clickable, `ground`
    takes clicks on empty space, and `race` sets carts on the map.

    Args:
        picture: The panels to draw on.
        on_gesture: Gets each gesture from the browser, and must end by calling `send`.

    Attributes:
        handles: Those of the frame on show, by key, such as "city 2".
        drafts: Those of the frame that is being drawn.
        dragging: Whether this frame answers a drag that has not ended. Axes then hold still.
    """

    def __init__(self, picture: Picture, on_gesture: Callable[[Gesture], None]) -> None:
        self.picture = picture
        self.canvas = Canvas(picture)
        self.channel = _Channel()
        self.widget = _Viewer(channel=self.channel)
        self.handles: dict[str, Handle] = {}
        self.drafts: dict[str, Handle] = {}
        self.scene: Scene = {}
        self.dragging = False
        self._race: _Race | None = None
        self._on_gesture = on_gesture
        self.channel.on_msg(self._receive)

    @property
    def png(self) -> bytes:
        """The image of the frame on show."""
        return self.canvas.png

    def host_metadata(self) -> dict[str, Any]:
        """For the output that shows it. With this, anywidget turns on Colab's manager of widgets."""
        # Through the class, since a widget that was once closed has lost the method.
        _, metadata = _Viewer._repr_mimebundle_(self.widget) or ({}, {})
        return metadata

    def show(self, draw: Callable[..., str]) -> str:
        """Draw a frame, and return its caption. If `draw` raises, the last one stays."""
        self.drafts = {}
        self._race = None
        caption = self.canvas.show(draw, held=self.dragging)
        # Only now do the panels have their final shape, and data points their pixels.
        self.handles = self.drafts
        self.scene = {
            "size": list(self.picture.size),
            "description": self.picture.description,
            "caption": caption,
            "handles": [handle.scene(key) for key, handle in self.handles.items()],
            "race": self._race.scene() if self._race else None,
        }
        return caption

    def send(self, **more: Any) -> None:
        """Send the frame to the browser, with `more` added to its scene."""
        # As text, or each layer on the way would walk through the whole scene.
        self.channel.frame = {"image": self.png, "scene": json.dumps(self.scene | more)}

    def _receive(self, _channel: object, message: dict[str, Any], _buffers: object) -> None:
        if message["kind"] == "ping":  # the browser asks whether a kernel is there
            self.channel.send({"kind": "pong"})
        else:
            self._on_gesture(Gesture(**message))

    def touch(self, kind: str, key: str = "", value: Any = None, more: bool = False) -> None:
        """Make a gesture from code, as a test does.

        Args:
            kind: "click", "drag", "add" or "key" on a handle; or else "step" or "restore".
            key: Which of `handles`, such as "city 2".
            value: The place for "drag" and "add", the key's name for "key", the frame for "step".
            more: Whether the drag goes on.
        """
        if key and key not in self.handles:
            raise ValueError(f"no handle is called {key!r}; there are {', '.join(self.handles)}")
        self._on_gesture(Gesture(kind, key, value, more))

    def cities(
        self,
        ax: Axes,
        drag: Callable[[int, Any], object] | None = None,
        click: Callable[[int], object] | None = None,
        says: str = "",
        clickable: Collection[int] | None = None,
        steps: Mapping[int, int] | None = None,
        keys: Mapping[str, Callable[[int], object]] | None = None,
        movable: Collection[int] | None = None,
        whole: bool = False,
    ) -> None:
        """Give a handle to each city drawn on `ax`, if the instance is small enough for labels.

        Args:
            ax: A panel on which an instance has been drawn, as by `plot_tour`.
            drag: Called as `drag(city, place)`, with a position, a radius or a point (x, y).
                `LoadPanel.move` fits.
            click: Called as `click(city)`.
            says: What a click does, for a screen reader.
            clickable: The cities that `click` applies to; by default all.
            steps: By city, the player's frame that a click shows.
            keys: By a key's name, such as "Delete", what to call with the city that has the focus.
            movable: The cities that `drag` applies to; by default all.
            whole: Whether a drag keeps to the numbers 1, 2, 3 and so on.
        """
        drawn = drawn_on(ax)
        if drawn is None or drawn.instance.n > MOST_LABELLED:
            return
        steps = steps or {}
        for city in sorted(drawn.points):
            moves = drag is not None and (movable is None or city in movable)
            track = track_of(drawn, city) if moves else None
            if track and whole:
                track = replace(track, step=max(track.step, 1), least=1)
            clicks = click is not None and (clickable is None or city in clickable)
            if not (track or clicks or keys or city in steps):
                continue
            label = city_label(drawn, city)
            if says and (clicks or city in steps):
                label += f": {says}"
            key = f"city {city}"
            while key in self.drafts:  # the same city, on another panel
                key += " again"
            self.drafts[key] = Handle(
                ax,
                label,
                at=drawn.points[city],
                radius=0.7 * drawn.areas[city] ** 0.5 + 3,
                track=track,
                drag=partial(drag, city) if drag and track else None,
                click=partial(click, city) if click and clicks else None,
                keys={name: partial(action, city) for name, action in (keys or {}).items()},
                step=int(steps[city]) if city in steps else None,
            )

    def spot(
        self,
        ax: Axes,
        key: str,
        label: str,
        at: Any,
        box: tuple[float, float] | None = None,
        click: Callable[[], object] | None = None,
        step: int | None = None,
        hover: bool = False,
    ) -> None:
        """Make anything else clickable, such as a cell of a table.

        All the spots of a picture are one stop for the Tab key, and arrow keys move among them.

        Args:
            ax: The panel.
            key: A name that the spot keeps from frame to frame.
            label: What a screen reader says.
            at: Its centre (x, y), in the panel's units.
            box: Its width and height, in those units; by default it is a small circle.
            click: Called with no arguments.
            step: The player's frame that a click shows, in place of `click`.
            hover: Whether pointing at the spot previews that frame.
        """
        self.drafts[key] = Handle(
            ax, label, at, box=box, click=click, step=step, hover=hover, is_spot=True
        )

    def ground(self, ax: Axes, add: Callable[[Any], object], label: str) -> None:
        """Let a click on the empty parts of `ax` call `add((x, y))`. A screen reader says `label`."""
        corners = np.transpose([ax.get_xlim(), ax.get_ylim()])
        step = tidy_step(corners[:, 0] / 1.3)  # the axes are wider than the cities' span
        middle = step * np.round(corners.mean(axis=0) / step)
        track = Track(middle.tolist(), ACROSS_THE_PLANE, step)
        ground = Handle(ax, label, middle, track=track, add=add)
        self.drafts = {"ground": ground, **self.drafts}

    def race(self, f: CostFunction, carts: Sequence[Cart], autoplay: bool = False) -> None:
        """Offer carts that the browser drives by itself, on maps of up to MOST_RACED cities.

        Args:
            f: The time that a unit of road takes, by load.
            carts: One for each tour.
            autoplay: Whether the race starts when it first scrolls into view.
        """
        if all(cart.instance.n <= MOST_RACED for cart in carts):
            self._race = _Race(f, carts, autoplay)
