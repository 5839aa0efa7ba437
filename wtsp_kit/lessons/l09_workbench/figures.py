"""Lesson 09: what one move of the local search changes."""

from collections.abc import Iterable
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from ...drawing import style
from ...drawing.claims import claim
from ...drawing.costs import area_axes, draw_steps
from ...drawing.picture import Picture
from ...drawing.placement import Label, Spot, add_labels
from ...drawing.storyboard import Storyboard
from ...drawing.tours import MOST_LABELLED, plot_tour
from ...drawing.words import listed, number, short_number
from ...model.checks import Order, permutation, whole_number
from ...model.costs import CostFunction
from ...model.instances import PlaneInstance, require
from ...model.tours import Legs, tour_cost, tour_legs

_TITLES = ("Before", "After")
_PALE_MARKED = "#F0C7A6"


def reversal(plane: PlaneInstance, order: Order, f: CostFunction, i: int, j: int) -> Storyboard:
    """The tour before and after order[i:j] is reversed: its legs, its loads and its cost."""
    require(plane, PlaneInstance, "reversal", MOST_LABELLED)
    old = permutation(order, plane.n).tolist()
    whole_number(i, "i", least=1, most=plane.n - 2)
    whole_number(j, "j", least=i + 2, most=plane.n)
    tours = (old, old[:i] + old[i:j][::-1] + old[j:])
    legs = [tour_legs(plane, tour) for tour in tours]
    before, after = legs
    lengths = [number(own.travelled[-1]) for own in legs]
    costs = [number(tour_cost(plane, tour, f)) for tour in tours]

    def maps(axes: tuple[Axes, ...], marked: Iterable[int], label: str) -> None:
        for ax, tour, own, title, cost in zip(axes, tours, legs, _TITLES, costs, strict=True):
            plot_tour(plane, tour, ax, title=title)
            style.corner_note(ax, f"cost {cost}")
            band = [plane.points[own.stops[k : k + 2]] for k in marked]
            style.segments(ax, band, _PALE_MARKED, lw=11, zorder=1, label=label)

    def ends(*axes: Axes) -> str:
        maps(axes, (i - 1, j - 1), "legs that are exchanged")
        claim(_kept_length(before, i, j), "=", _kept_length(after, i, j))
        return (
            f"Reverse the stretch {listed(old[i:j])}. Only the two legs at its ends are exchanged, "
            f"and the length goes from {lengths[0]} to {lengths[1]}. Is that all that the cost depends on?"
        )

    def loads(*axes: Axes) -> str:
        maps(axes, range(i, j - 1), "the same roads, driven the other way")
        for ax, own in zip(axes, legs, strict=True):
            for k in range(i, j - 1):
                middle = plane.points[own.stops[k : k + 2]].mean(axis=0)
                outward = middle - plane.points.mean(axis=0)
                add_labels(ax, [Label(Spot(middle), f"load {short_number(own.loads[k])}", outward)])
        same_load = claim(before.loads[j - 1], "=", after.loads[j - 1])
        return (
            "The roads inside the stretch stay, but their loads need not. Once the whole stretch is "
            f"collected, the load is {number(same_load.left)} either way."
        )

    def areas(*axes: Axes) -> str:
        for k, (ax, own) in enumerate(zip(axes, legs, strict=True)):
            heights = area_axes(ax, legs, f, _TITLES[k])[k]
            draw_steps(ax, own, heights, style.TOUR, style.PALE_TOUR)
            tops = np.minimum(heights, ax.get_ylim()[1])
            edges = own.travelled
            changing = [(edges[leg], edges[leg + 1], 0, tops[leg]) for leg in range(i - 1, j)]
            style.boxes(ax, changing, _PALE_MARKED, label="the part that changes")
        return (
            "So the area can change over the two exchanged legs and every leg between them. The "
            f"cost goes from {costs[0]} to {costs[1]}, and the length from {lengths[0]} to {lengths[1]}."
        )

    description = "A tour before and after one stretch of it is reversed."
    make_picture = partial(Picture, description, layout="ab", size=(820, 290))
    return Storyboard(make_picture, [ends, loads, areas], start=old[0])


def _kept_length(legs: Legs, i: int, j: int) -> float:
    """The length of a tour without the two legs at the ends of order[i:j]."""
    return float(np.delete(np.diff(legs.travelled), [i - 1, j - 1]).sum())
