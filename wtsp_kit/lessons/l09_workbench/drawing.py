"""What the workbench shows: the learner's tour against a solver's, and a caption."""

import math

from matplotlib.axes import Axes

from ...drawing import style
from ...drawing.claims import claim
from ...drawing.costs import plot_area
from ...drawing.scene import Cart
from ...drawing.tours import MOST_LABELLED, plot_tour
from ...drawing.words import number, route
from ...experiments.rows import Row
from ...files.cost_text import cost_text
from ...model.tours import rotated
from .results import UNKNOWN, gap_text
from .results import results_html as results_html  # releases had these two here
from .results import results_table as results_table
from .state import State


def _is_optimal(row: Row) -> bool:
    return row["gap"] is not None and row["gap"] < 1e-9


def draw_state(state: State, other: Row, left: Axes, middle: Axes, right: Axes) -> list[Cart]:
    """Returns the carts that are to race."""
    instance = state.case.instance
    f = state.case.f
    yours = state.case.given
    order = other["order"]
    is_optimal = _is_optimal(other)
    name = "optimum" if is_optimal else other["solver"]
    colour = style.OPTIMAL if is_optimal else style.INK
    plot_tour(instance, yours[: state.placed or None], left, title="Your tour")
    plot_tour(instance, order, middle, optimal=is_optimal, title=other["solver"])
    if instance.n > MOST_LABELLED and yours == rotated(range(instance.n), yours[0]):
        # Many cities in the order of a list make a tour so long that it would dwarf the other.
        plot_area(instance, order, f, right, label=other["solver"])
        alone = style.OPTIMAL if is_optimal else style.TOUR
        return [Cart(name, instance, order, middle, right, alone)]
    legs = state.placed - 1 if state.placed else None
    plot_area(instance, yours, f, right, order, legs, label="your tour")
    if not is_optimal:
        right.lines[-1].set(color=colour, label=name)
    theirs = Cart(name, instance, order, middle, right, colour)
    return [] if state.placed else [Cart("your tour", instance, yours, left, right), theirs]


def verdict(state: State, other: Row) -> str:
    n = state.case.instance.n
    yours = state.rows[0]
    if state.placed:
        text = f"So far {route(yours['order'][: state.placed])}, and {n - state.placed} to visit"
    else:
        text = f"{n:,} {'city' if n == 1 else 'cities'}. Your tour costs {number(yours['cost'])}"
    if other is not yours:
        text += f"; {other['solver']} costs {number(other['cost'])}"
        if _is_optimal(other):
            claim(other["cost"], "≤", state.best["cost"])
            text += ", which is optimal"
    if not state.placed:
        text += _your_gap(state)
    text += f". f is {cost_text(state.case.f)}, {state.origin}."
    if math.isinf(state.best["cost"]):
        text += " The load no longer fits: f is infinite there."
    return text


def _your_gap(state: State) -> str:
    gap = gap_text(state.rows[0], state.rows)
    if gap != UNKNOWN:
        return f". Yours is {gap} above OPT"
    why = next(row["note"] for row in state.rows if row["solver"] == "solve_certified")
    return f". No gap is known (solve_certified: {why})" if why else ""
