"""Why two tours are cut at each other's loads: only then do their layers pair up."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.budget_paths import loaded_distance
from ...drawing import style
from ...drawing.claims import claim
from ...drawing.costs import draw_steps
from ...drawing.panels import set_axes, steady_top
from ...drawing.picture import WIDTH, Picture
from ...drawing.storyboard import Storyboard, assume
from ...drawing.stretches import MOST_CITIES
from ...drawing.tours import draw_star
from ...drawing.words import listed, number, route
from ...model.checks import Floats, Order
from ...model.costs import CostFunction
from ...model.instances import StarInstance, require
from ...model.loads import evaluate, require_monotone
from ...model.tours import tour_cost, tour_legs

_THINNEST_LABELLED = 0.07  # as a share of the panel's height


def common_cuts(star: StarInstance, order: Order, rival: Order, f: CostFunction) -> Storyboard:
    """Two tours' layers side by side: each cut at its own loads, and then at the loads of both.

    Args:
        star: at most 12 cities, with the centre as city 0.
        order: our tour, from the centre.
        rival: the tour to compare it with, from the centre.
        f: a monotone cost of one unit of distance, as a function of the load.
    """
    require(star, StarInstance, "common_cuts", MOST_CITIES)
    our_loads = np.unique(tour_legs(star, order).loads)
    rival_loads = np.unique(tour_legs(star, rival).loads)
    if order[0] != 0 or rival[0] != 0:
        raise ValueError("both tours must start at the centre, 0")
    require_monotone(f, star.weights, 0, "common_cuts")
    all_loads = np.union1d(our_loads, rival_loads)
    highest = evaluate(f, all_loads)[-1]
    assume(np.isfinite(highest), "The load no longer fits: f is infinite at the full load.")

    def draw_layers(ax: Axes, tour: Order, cuts: Floats, is_rival: bool) -> str:
        """Returns the tour's cost as a sum of thickness × width."""
        legs = tour_legs(star, tour)
        end = legs.travelled[-1]
        top = steady_top(ax, "y", highest)
        set_axes(
            ax,
            xlim=(0, steady_top(ax, "x", end)),
            ylim=(0, top),
            xlabel="distance travelled",
            ylabel="f(load)",
            title=f"{'The rival' if is_rival else 'Our tour'}: {route(tour)}",
        )
        heights = evaluate(f, cuts)
        thicknesses = np.diff(heights, prepend=0)
        widths = np.array([loaded_distance(star, tour, cut) for cut in cuts])
        terms = []
        for cut, height, thickness, width in zip(cuts, heights, thicknesses, widths, strict=True):
            fill = style.PALE_OPTIMAL if is_rival else style.PALE_TOUR
            layer = (end - width, end, height - thickness, height)
            style.boxes(ax, [layer], fill if cut else style.PALE, edgecolors="white", lw=1.5)
            style.level(ax, height, color=style.MUTED, ls=":", lw=0.9)
            if thickness > _THINNEST_LABELLED * top:
                style.labels(ax, (0, height), [f"f({number(cut)})"], size=8, shift=(3, 6), align=0)
            terms.append(f"{number(thickness)}×{number(width)}")
            if thickness > _THINNEST_LABELLED * top:
                style.labels(ax, (end - width / 2, height - thickness / 2), terms[-1:], size=9)
        colour = style.OPTIMAL if is_rival else style.TOUR
        draw_steps(ax, legs, evaluate(f, legs.loads), colour)
        total = claim(float(thicknesses @ widths), "=", tour_cost(star, tour, f))
        return f"{' + '.join(terms)} = {number(total.left)}"

    def compare(opening: str, our_cuts: Floats, rival_cuts: Floats, *axes: Axes) -> str:
        star_ax, our_ax, rival_ax = axes
        draw_star(star_ax, star, 0)
        ours = draw_layers(our_ax, order, our_cuts, is_rival=False)
        theirs = draw_layers(rival_ax, rival, rival_cuts, is_rival=True)
        return (
            f"{opening} Thickness × width, from the base up.\nOurs: {ours}. The rival's: {theirs}."
        )

    def make_picture() -> Picture:
        description = (
            "The areas of two tours in layers, which pair up once both have the same cuts."
        )
        picture = Picture(
            description,
            layout="abc",
            size=(WIDTH, 250),
            widths=(0.75, 1, 1),
            margins=(0, 14, 24, 38),
            gaps=(54, 0),
        )
        picture.axes[0].set_position((0, 0, 0.25, 1))
        return picture

    own = partial(compare, "Each tour is cut at its own loads.", our_loads, rival_loads)
    opening = f"Both are cut at the loads {listed(map(number, all_loads))}."
    return Storyboard(make_picture, [own, partial(compare, opening, all_loads, all_loads)])
