"""The picture of a failing case."""

from typing import Any

from matplotlib.axes import Axes

from ..drawing.picture import Picture
from ..drawing.tours import plot_tour
from ..model.instances import Instance

_MARGINS = (56, 16, 26, 44)


def case_picture(instance: Instance, arguments: dict[str, Any]) -> Picture:
    """The map, with the tour or the start that the learner's function was given."""
    picture = Picture("The failing case.", size=(480, 260), margins=_MARGINS)
    only_the_start = [arguments.get("start", 0)]
    _plot_if_tour(instance, arguments.get("order", only_the_start), picture.axes[0], "The case")
    return picture


def answers_picture(instance: Instance, answer: Any, right: Any) -> Picture:
    """The learner's tour beside a right one."""
    description = "The failing case: your tour beside a right one."
    picture = Picture(description, layout="ab", size=(760, 270), margins=_MARGINS)
    plot_tour(instance, right, picture.axes[1], optimal=True, title="A right answer")
    _plot_if_tour(instance, answer, picture.axes[0], "Your answer")
    return picture


def _plot_if_tour(instance: Instance, order: Any, ax: Axes, title: str) -> None:
    try:
        plot_tour(instance, order, ax, title=title)
    except (ValueError, TypeError):
        plot_tour(instance, ax=ax, title=f"{title} is no tour")
