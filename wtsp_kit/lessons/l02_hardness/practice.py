"""Practice on lesson 02: the gadget as it is built, and the load along the tour to be judged."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes

from ...drawing import style
from ...drawing.panels import set_axes
from ...drawing.picture import Picture
from ...drawing.placement import Label, Spot, add_labels
from ...drawing.scene import record_on
from ...drawing.tours import draw_star, ring_cities
from ...model.instances import StarInstance
from ...practice.reduction import ReductionProblem
from ...practice.steps import Answer
from .drawing import draw_f, draw_gadget, draw_load


def make_picture() -> Picture:
    return Picture(
        "The star for the given numbers, with room for its f and for the load along a tour.",
        layout="abc",
        size=(820, 260),
        widths=(6.2, 3, 7),
        margins=(16, 14, 14, 38),
        gaps=(50, 0),
    )


def draw(problem: ReductionProblem, known: Mapping[str, Answer], asked: str, *axes: Axes) -> None:
    star_ax, f_ax, load_ax = axes
    gadget = problem.gadget
    if "centre's weight" in known:
        draw_gadget(star_ax, gadget, list(problem.order) if "a tour of cost K" in known else [])
    else:
        _draw_unfinished(star_ax, problem, known)
    if "f is 0 up to" in known:
        draw_f(f_ax, gadget)
    else:
        _draw_room(f_ax, xlabel="load ℓ", ylabel="f(ℓ)")
    if "crossing leaf" in known:
        ring_cities(star_ax, [known["crossing leaf"]])
    if "ℓ" in known:
        draw_load(load_ax, gadget, list(problem.order), paid="T(π)" in known)
    else:
        _draw_room(load_ax, xlabel="distance travelled", ylabel="load")


def _draw_room(ax: Axes, xlabel: str, ylabel: str) -> None:
    """Axes without numbers, which could give a result away."""
    set_axes(ax, (0, 1), (0, 1), xlabel=xlabel, ylabel=ylabel, xticks={0: "0"}, yticks={0: "0"})


def _draw_unfinished(ax: Axes, problem: ReductionProblem, known: Mapping[str, Answer]) -> None:
    """The centre weighs "?", and the extra leaf joins the others once its size is known."""
    sizes = [0, *problem.numbers]
    if "extra leaf's size" in known:
        sizes.append(known["extra leaf's size"])
    star = StarInstance(sizes, sizes)
    points = draw_star(ax, star, 0, fills={problem.extra_leaf: "white"}, weighed=False)
    drawn = record_on(ax, star)
    drawn.holds[0] = "its weight is still to be found"
    for city, text in enumerate(["?", *map(str, sizes[1:])]):
        spot = Spot(points[city], np.sqrt(drawn.areas[city] + 50) / 2)
        add_labels(ax, [Label(spot, text, towards=(0.7, 0.7), fill=style.WEIGHT_TAG)])
