"""A proof's figure, as steps to draw, and the assumptions that it rests on."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from .picture import Picture


@dataclass(frozen=True)
class Storyboard:
    """What a figure returns: how to make its picture, and the steps to draw on it.

    A figure is any function that returns a storyboard. `explorers.Steps` shows it, and calls it
    again whenever the reader drags a city or moves a slider.

    Args:
        make_picture: called once, with no arguments, for the `Picture` that all steps share.
        steps: a function for each step. It is given the picture's panels, empty, as one matplotlib
            Axes an argument. It calls `set_axes` or a `plot_*` on each panel that it uses, draws,
            and returns its caption.
        city: whose weight gets the slider; by default the heaviest's.
        weighs: False if the weights change nothing, and so get no slider.
        sliders: (lowest, highest, step) for each further argument of the figure that is to have
            a slider, by the argument's name.
        start: the city whose weight is never carried, and so never reaches f.

    >>> from wtsp_kit.figures import Picture, Storyboard, plot_cost_function
    >>> def curve(slope):
    ...     def draw(ax):
    ...         plot_cost_function(lambda w: 1 + slope * w, most_load=10, ax=ax)
    ...         return f"A full load costs {1 + slope * 10} a unit of road."
    ...     return Storyboard(lambda: Picture("The curve of f."), [draw], sliders={"slope": (0, 5, 1)})
    >>> from wtsp_kit.explorers import Steps
    >>> Steps(curve, slope=2).caption
    'A full load costs 21 a unit of road.'
    """

    make_picture: Callable[[], Picture]
    steps: Sequence[Callable[..., str]]
    city: int | None = None
    weighs: bool = True
    sliders: Mapping[str, Any] = field(default_factory=dict)
    start: int = 0

    def __iter__(self) -> Iterator[Any]:
        return iter((self.make_picture, self.steps))


class OutsideCase(ValueError):
    """The reader has moved a figure to where its proof does not apply."""


def assume(holds: object, otherwise: str) -> None:
    """Stop a figure whose proof does not apply to what the reader has set.

    Unless `holds` is true, the reader sees the message `otherwise`, which should name the
    assumption that went, and a button that restores the lesson's case.

    >>> assume(2 > 3, "The proof needs a heavier first city.")
    Traceback (most recent call last):
    wtsp_kit.drawing.storyboard.OutsideCase: The proof needs a heavier first city.
    """
    if not holds:
        raise OutsideCase(otherwise)
