"""Lesson 11: the growth and the shift of the budgets, with the measured ratio against the proven."""

from functools import cache, lru_cache, partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.budget_paths import BEST_GROWTH, PathMenu, Round, joined_order, proven_factor
from ...algorithms.exact import solve_exact
from ...drawing import style
from ...drawing.claims import claim
from ...drawing.costs import draw_bars
from ...drawing.panels import set_axes
from ...drawing.picture import Picture
from ...drawing.storyboard import assume
from ...drawing.tours import plot_tour
from ...drawing.words import listed, number, route
from ...model.checks import real_number
from ...model.costs import CostFunction
from ...model.instances import Instance, require_any
from ...model.loads import require_monotone
from ...model.tours import cost_ratio, tour_cost
from ...widgets.controls import slider
from ...widgets.explorer import Explorer
from ...widgets.load_panel import LoadPanel

_SHIFTS = 16
_LEAST_GROWTH = 1.5
_MOST_GROWTH = 6
_GROWTHS = np.linspace(_LEAST_GROWTH, _MOST_GROWTH, 46)
_TOP_RATIO = 9
_MOST_BUDGETS_LISTED = 8
_menu_of = lru_cache(maxsize=1)(PathMenu)


class Budgets(Explorer):
    """The tour that growing budgets buy, and its measured and proven ratio for each growth and shift.

    Args:
        instance: A metric map of up to 8 cities. The start is city 0.
        f: A monotone cost function.
        beta: The growth β to begin with, from 1.5 to 6.

    >>> import wtsp_kit as wk
    >>> star = wk.StarInstance(radii=[0, 1, 2, 5], weights=[0, 1, 2, 4])
    >>> explorer = Budgets(star, wk.Step([5], [0, 1]), beta=2)
    """

    hint = "Drag a city, or click a bar to choose that shift."

    def __init__(self, instance: Instance, f: CostFunction, beta: float = BEST_GROWTH) -> None:
        require_any(instance, "Budgets", 8)
        require_monotone(f, instance.weights, 0, "Budgets")
        if not _LEAST_GROWTH <= real_number(beta, "beta") <= _MOST_GROWTH:
            raise ValueError(
                f"beta is {beta:g}; expected a number from {_LEAST_GROWTH} to {_MOST_GROWTH}"
            )
        self.beta = slider(
            "β",
            round(float(beta), 2),
            low=_LEAST_GROWTH,
            high=_MOST_GROWTH,
            step=0.01,
            width=210,
            label_width=None,
        )
        self.panel = LoadPanel(instance, f, beside=[self.beta])
        picture = Picture(
            "The tour, and its measured and proven ratios for each shift and growth.",
            layout="abc",
            size=(820, 290),
            widths=(1.15, 1, 1),
            margins=(36, 12, 24, 62),
            gaps=(50, 0),
        )
        self.launch(picture, [self.panel], [*self.panel.inputs, self.beta])

    def draw(self, *axes: Any) -> str:
        tour_ax, shifts_ax, growths_ax = axes
        instance, f = self.panel.case()
        assume(instance.is_metric(), "This map breaks the triangle inequality.")
        menu = _menu_of(instance)
        optimum = solve_exact(instance, f).cost
        beta = self.beta.value
        chosen = self.player("shift", _SHIFTS - 1)

        @cache
        def cost(*order: int) -> float:
            return tour_cost(instance, order, f)

        def ratio(growth: float, shift: int) -> float:
            return cost_ratio(cost(*joined_order(menu.rounds(growth, shift / _SHIFTS))), optimum)

        bought = menu.rounds(beta, chosen / _SHIFTS)
        order = joined_order(bought)
        ratios = [ratio(beta, shift) for shift in range(_SHIFTS)]
        plot_tour(instance, order, tour_ax, title="The tour")
        self.screen.cities(tour_ax, drag=self.panel.move)
        self._draw_shifts(shifts_ax, ratios, chosen, beta)
        by_growth = [ratio(growth, chosen) for growth in _GROWTHS]
        _draw_growths(growths_ax, by_growth, beta, ratios[chosen])

        claim(optimum, "≤", cost(*order))
        single = claim(ratios[chosen], "≤", proven_factor(beta))
        mean = claim(sum(ratios) / _SHIFTS, "≤", proven_factor(beta, _SHIFTS))
        return (
            f"Shift {chosen}/{_SHIFTS}, budgets {_listed_budgets(bought)}. "
            f"The tour {route([*order, 0])} costs {number(cost(*order))}, "
            f"the optimum {number(optimum)}.\n"
            f"Ratio {single.left:.2f}, proven {single.right:.2f}. "
            f"Mean of the {_SHIFTS} shifts {mean.left:.2f}, proven {mean.right:.2f}. "
            f"Best shift {min(ratios):.2f}."
        )

    def _draw_shifts(self, ax: Axes, ratios: list[float], chosen: int, beta: float) -> None:
        set_axes(
            ax,
            xlim=(-0.7, _SHIFTS - 0.3),
            ylim=(0, _TOP_RATIO),
            xlabel="shift σ",
            ylabel="cost / optimum",
            title="At this growth",
            xticks={0.0: "0", 4.0: "¼", 8.0: "½", 12.0: "¾"},
        )
        fills = [style.TOUR if k == chosen else style.PALE_TOUR for k in range(_SHIFTS)]
        draw_bars(ax, range(_SHIFTS), ratios, fills, width=0.8)
        level = partial(style.level, ax, lw=1.3)
        level(proven_factor(beta), color=style.INK, ls=":", label="proven for each shift")
        level(proven_factor(beta, _SHIFTS), color=style.INK, ls="--", label="proven for their mean")
        level(sum(ratios) / _SHIFTS, color=style.MARKED, ls="-", label="measured mean")
        for k, ratio in enumerate(ratios):
            self.screen.spot(
                ax,
                key=f"shift {k}",
                label=f"shift {k}/{_SHIFTS}: ratio {ratio:.2f}",
                at=(k, _TOP_RATIO / 2),
                box=(1, _TOP_RATIO),
                step=k,
            )


def _listed_budgets(bought: list[Round]) -> str:
    budgets = [f"{done.budget:.3g}" for done in bought]
    if len(budgets) > _MOST_BUDGETS_LISTED:
        return listed([*budgets[:3], "…", budgets[-1]])
    return listed(budgets)


def _draw_growths(ax: Axes, ratios: list[float], beta: float, present: float) -> None:
    set_axes(
        ax,
        xlim=(_LEAST_GROWTH, _MOST_GROWTH),
        ylim=(0, _TOP_RATIO),
        xlabel="growth β",
        ylabel="cost / optimum",
        title="At this shift",
    )
    for shifts, dashes in ((1, ":"), (_SHIFTS, "--")):
        proven = [proven_factor(growth, shifts) for growth in _GROWTHS]
        style.line(ax, _GROWTHS, proven, color=style.INK, ls=dashes, lw=1.3)
    style.line(ax, _GROWTHS, ratios, color=style.TOUR, drawstyle="steps-mid", label="measured")
    style.line(ax, (beta, beta), (0, _TOP_RATIO), color=style.MUTED, lw=0.8)
    style.marks(ax, (beta, min(present, _TOP_RATIO)), 50, facecolors=style.TOUR)
