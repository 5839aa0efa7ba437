"""A proof's figure, as steps to draw, and the assumptions that it rests on."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from .picture import Picture


@dataclass(frozen=True)
class Storyboard:
    """Each step draws one idea on the picture's panels, and returns its caption.

    A drag or a slider makes a new storyboard but keeps the picture, so `make_picture` is called once.
    """

    make_picture: Callable[[], Picture]
    steps: Sequence[Callable[..., str]]
    city: int | None = None  # whose weight gets the slider; by default the heaviest's
    weighs: bool = True  # False if the weights change nothing, and so get no slider
    sliders: Mapping[str, Any] = field(default_factory=dict)  # by argument: (low, high, step)
    start: int = 0  # the city whose weight is never carried, and so never reaches f

    def __iter__(self) -> Iterator[Any]:
        return iter((self.make_picture, self.steps))


class OutsideCase(ValueError):
    """The reader has moved a figure to where its proof does not apply."""


def assume(holds: object, otherwise: str) -> None:
    """`otherwise` tells the reader which assumption has gone."""
    if not holds:
        raise OutsideCase(otherwise)
