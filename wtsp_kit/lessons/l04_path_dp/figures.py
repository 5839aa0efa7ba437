"""Lesson 04's figures: cells of g, the twin of Lemma 7′, and the forward tables h."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.exchange import exchange_steps, premature_cities
from ...algorithms.path import solve_path
from ...algorithms.path_forward import ForwardTable, first_legs
from ...algorithms.path_table import LEFT, RIGHT, Key, PathTable
from ...drawing import style, waiting
from ...drawing.claims import Claim, claim
from ...drawing.picture import Picture
from ...drawing.storyboard import Storyboard, assume
from ...drawing.tours import plot_tour, ring_cities
from ...drawing.waiting import TIMELINE_MARGINS, draw_line, draw_waiting, name_cities
from ...drawing.words import listed, number, short_number
from ...model.checks import Order, whole_number
from ...model.costs import CostFunction
from ...model.instances import PathInstance, require
from ...model.loads import load_of, require_monotone
from ...model.tours import tour_cost, tour_legs
from . import drawing
from .drawing import SIDES, entry_name
from .tour_pairs import not_shrinking, sweeps, with_twin_of

__all__ = [
    "both_tables",
    "cells_of_g",
    "cells_of_h",
    "not_shrinking",
    "same_future",
    "shrinking",
    "sweeps",
    "twin",
]

Entry = tuple[int, int, str]


def _require_small(line: PathInstance) -> None:
    require(line, PathInstance, "this figure", 9)


def _keys(entries: Sequence[Entry], first: int, last: int) -> list[Key]:
    """Entries as the lesson writes them, with i and j from `first` to `last`, as table indices."""
    for i, j, side in entries:
        if not first <= i <= j <= last or side not in SIDES.values():
            raise ValueError(
                f"there is no cell {(i, j, side)}: it needs {first} ≤ i ≤ j ≤ {last}, "
                'and "left" or "right"'
            )
    return [(i - first, j - first, LEFT if side == "left" else RIGHT) for i, j, side in entries]


def _cell_picture(letter: str) -> Picture:
    description = f"The table {letter}, and one cell on the line with an arc for each option."
    return Picture(
        description,
        layout="abc",
        size=(820, 200),
        widths=(1, 1, 2.9),
        margins=(34, 12, 24, 38),
        gaps=(36, 0),
    )


def same_future(line: PathInstance, orders: Sequence[Order], collected: int) -> Storyboard:
    """Two tours side by side, cut where each has the same number of cities on board.

    Args:
        line: at most 9 cities on a line.
        orders: the two tours.
        collected: how many cities are on board at the cut.
    """
    _require_small(line)
    whole_number(collected, "collected", most=line.n - 2)
    if len(orders) != 2:
        raise ValueError(f"the figure compares two tours, got {len(orders)}")
    legs = [tour_legs(line, order) for order in orders]
    early = sorted({city for order in orders for city in premature_cities(line, order)})

    def draw(*axes: Axes) -> str:
        states = []
        for ax, order, leg, name in zip(axes, orders, legs, ("first", "second"), strict=True):
            plot_tour(line, order, ax, title=f"The {name} cart")
            draw_waiting(ax, line, list(order), with_start=False)
            style.line(ax, ax.get_xlim(), (collected + 1,) * 2, color=style.MARKED, ls="--", lw=1.2)
            states.append(
                f"At the dashed line the {name} cart arrives at city {order[collected + 1]} with "
                f"load {number(leg.loads[collected])}, and the cities "
                f"{listed(sorted(order[collected + 1 :]))} are waiting."
            )
        if early:
            states.append(
                f"The carts do not always take an end (premature: {listed(early)}), so what waits "
                "is not always an interval. Restore the case to follow the text."
            )
        return "\n".join(states)

    description = "Two tours against time, with a band where cities wait, and a dashed cut across."
    picture = partial(Picture, description, layout="ab", size=(820, 270), margins=TIMELINE_MARGINS)
    return Storyboard(picture, [draw], city=orders[0][1], start=orders[0][0])


def cells_of_g(
    line: PathInstance, f: CostFunction, entries: Sequence[Entry], first_leg: bool = False
) -> Storyboard:
    """Cells of the table g for the start 0, each worked out from its two options on the line.

    Only the entries that they need are filled.

    Args:
        line: at most 9 cities on a line.
        f: a monotone cost of one unit of distance, as a function of the load.
        entries: a cell for each step, as (i, j, "left") or (i, j, "right"). The cities to collect
            count from 1, left to right.
        first_leg: whether a last step chooses the first leg.
    """
    _require_small(line)
    table = PathTable(line, f)
    cells = [table.cell(key) for key in _keys(entries, 1, line.n - 1)]
    if first_leg:
        cells.append(table.cell(None))

    def work(done: int, left: Axes, right: Axes, road: Axes) -> str:
        cell = cells[done]
        known = [(i, i, side) for i in range(line.n - 1) for side in SIDES]
        for worked in cells[: done + 1]:
            if worked.key:
                known.append(worked.key)
            known += [move.target for move in worked.moves if move.target]
        drawing.draw_table((left, right), "g", table, known, cell)
        if cell.key is None:
            drawing.claim_optimal(cell.best.total, line, f, start=0)
        drawing.draw_options(road, table, 0, cell)
        return drawing.in_words(table, cell)

    steps = [partial(work, done) for done in range(len(cells))]
    return Storyboard(partial(_cell_picture, "g"), steps, city=line.n - 1)


def twin(line: PathInstance, order: Order, f: CostFunction) -> Storyboard:
    """Lemma 7′: the exchanges, on the line with a weightless twin of the start collected last.

    Args:
        line: the cities.
        order: a tour that is not yet shrinking, with its start first.
        f: the cost of one unit of distance, as a function of the load.
    """
    old = waiting.small_order(line, order)
    t = old[0]
    n = line.n
    doubled = with_twin_of(t, line)
    steps = exchange_steps(doubled, [*old, n], f)
    assume(steps, "This tour is shrinking already, so the proof has nothing to exchange.")
    before = steps[0].before
    after = steps[-1].after
    exchanged = [step.city for step in steps]
    new = after.order[:-1]

    def draw(ax: Axes, tour: list[int], title: str, with_twin: bool) -> None:
        cost = before.cost if tour is old else after.cost
        claim(cost, "=", tour_cost(line, tour, f))  # the twin changes no cost
        waiting.draw_headed_tour(ax, line, tour, title, cost)
        draw_waiting(ax, line, tour, with_twin)
        name_cities(ax, line, {"t": t}, tour)
        away = (-16 if line.positions[tour[-1]] > line.positions[t] else 28, 0)
        style.labels(
            ax,
            (line.positions[t], n),
            ["t′" if with_twin else "t"],
            size=12,
            colour=style.MARKED,
            shift=away,
        )

    def alone(ax: Axes) -> str:
        draw(ax, old, "The band: where cities are waiting", with_twin=False)
        return f"The tour costs {number(before.cost)}. Its band takes no notice of the start t."

    def joined(ax: Axes) -> str:
        draw(ax, old, "The twin t′ waits too, until the very end", with_twin=True)
        ring_cities(ax, exchanged)
        v, a, b = steps[0].roles.values()
        name_cities(ax, line, {"v": v, "a": a} | ({} if b == n else {"b": b}), old)
        waiting.draw_passing(ax, doubled, steps[0])
        return (
            f"The cost is still {number(before.cost)}. Premature, with t′ waiting: "
            f"{listed(exchanged)}. For v = {v}, a = {a} and b = {'t′' if b == n else b}."
        )

    def tidied(ax: Axes) -> str:
        draw(ax, new, "After the exchanges, t′ is still last", with_twin=True)
        claim(len(premature_cities(doubled, after.order)), "=", 0)
        return (
            f"Every city is now collected at an end of a band that holds t. "
            f"The cost is {number(after.cost)}."
        )

    description = (
        "A tour against time, with the waiting cities as a band that closes in on the start."
    )
    picture = partial(Picture, description, size=(680, 270), margins=TIMELINE_MARGINS)
    return Storyboard(picture, [alone, joined, tidied], city=steps[0].city, start=t)


def shrinking(line: PathInstance, f: CostFunction, starts: Sequence[int]) -> Storyboard:
    """An optimal tour's interval as it shrinks onto the start, and its way through the table.

    Args:
        line: at most 9 cities on a line.
        f: a monotone cost of one unit of distance, as a function of the load.
        starts: a start for each step.
    """
    _require_small(line)
    starts = [whole_number(t, "a start", most=line.n - 1) for t in starts]
    cities = line.left_to_right()

    def draw(t: int, tour: Axes, table: Axes) -> str:
        best = solve_path(line, f, t)
        order = best.order
        drawing.claim_optimal(best.cost, line, f, t)
        plot_tour(line, order, tour, optimal=True, title="The interval shrinks onto t")
        draw_waiting(tour, line, order, with_start=True)
        style.corner_note(tour, f"cost {number(best.cost)}", style.OPTIMAL)
        name_cities(tour, line, {"t": t}, order)
        ranks = [cities.index(city) for city in [*order[1:], t]]
        way = [(min(ranks[k:]), max(ranks[k:])) for k in range(line.n)]
        holding = [(i, j) for i in range(ranks[-1] + 1) for j in range(ranks[-1], line.n)]
        fills = dict.fromkeys(holding, style.PALE) | dict.fromkeys(way, drawing.WALKED)
        drawing.draw_triangle(table, cities, "load(i, j)", fills)
        intervals = [(i, j) for i in range(line.n) for j in range(i, line.n)]
        loads = [load_of(line.weights, cities[:i] + cities[j + 1 :]) for i, j in intervals]
        style.labels(table, [(j, i) for i, j in intervals], map(short_number, loads), size=8)
        drawing.outline_box(table, (ranks[-1], ranks[-1]))
        named = ", ".join(f"{cities[i]}..{cities[j]}" for i, j in way)
        return (
            f"From t = {t}, an optimal tour costs {number(best.cost)}. Its intervals are {named} "
            "(pink). Any grey ones hold t too."
        )

    description = (
        "An optimal tour with its shrinking interval, and its way through the table of loads."
    )
    picture = partial(
        Picture,
        description,
        layout="ab",
        size=(820, 240),
        widths=(1.45, 1),
        margins=TIMELINE_MARGINS,
    )
    # The heaviest load is carried from the lightest start.
    lightest = min(starts, key=lambda t: line.weights[t], default=0)
    return Storyboard(picture, [partial(draw, t) for t in starts], start=lightest)


def cells_of_h(line: PathInstance, f: CostFunction, t: int, entries: Sequence[Entry]) -> Storyboard:
    """The base cases of the forward table h, and then cells worked out from their options.

    Args:
        line: at most 9 cities on a line.
        f: a monotone cost of one unit of distance, as a function of the load.
        t: the start.
        entries: a cell for each further step, as (i, j, "left") or (i, j, "right"). All cities
            count from 0, left to right.
    """
    _require_small(line)
    require_monotone(f, line.weights, whole_number(t, "t", most=line.n - 1), "the path DP")
    legs = first_legs(line, f, t)
    table = ForwardTable(line, f, legs)
    x = line.positions
    cities = table.cities

    def base(left: Axes, right: Axes, road: Axes) -> str:
        drawing.draw_table((left, right), "h", table, table.keys_down_to(line.n - 1), faint=True)
        draw_line(road, line, t, cities)
        for end, cost, up in zip((cities[0], cities[-1]), legs, (1, -1), strict=True):
            text = f"{number(f(0.0))} × {number(abs(x[end] - x[t]))} = {number(cost)}"
            drawing.draw_arc(road, x[t], x[end], up, text, True)
        return f"The base cases: from t = {t} the cart drives empty to one end of the line."

    def work(key: Key, left: Axes, right: Axes, road: Axes) -> str:
        cell = table.cell(key)
        if not cell.moves:
            return base(left, right, road)
        i, j, _ = key
        filled = [*table.keys_down_to(j - i + 1), key]
        drawing.draw_table((left, right), "h", table, filled, cell, faint=True)
        drawing.draw_options(road, table, t, cell)
        interval = cities[i : j + 1]
        remark = ""
        if interval == [t]:
            drawing.claim_optimal(cell.best.total, line, f, t)
            remark = " We are home."
        elif t not in interval:
            remark = " This interval has lost t, so no tour from t uses it."
        return (
            f"{entry_name('h', cities, key)} = {number(cell.best.total)}. The load is "
            f"{number(cell.load)}, so f = {number(cell.rate)}. The best way to city {cell.city} "
            f"is from city {cell.best.city}.{remark}"
        )

    cells = [partial(work, key) for key in _keys(entries, 0, line.n - 1)]
    return Storyboard(partial(_cell_picture, "h"), [base, *cells], start=t)


def both_tables(line: PathInstance, f: CostFunction) -> Storyboard:
    """The tables h₀ and hₘ filling a diagonal a step, and the optimum that they give each start.

    Args:
        line: at most 9 cities on a line.
        f: a monotone cost of one unit of distance, as a function of the load.
    """
    _require_small(line)
    require_monotone(f, line.weights, None, "the path DP")
    tables = {"h₀": ForwardTable(line, f, (0, np.inf)), "hₘ": ForwardTable(line, f, (np.inf, 0))}
    cities = line.left_to_right()

    def both_sums(ax: Axes, k: int) -> None:
        """Over and under the k-th city from the left: its first leg plus its entry, in each table."""
        t = cities[k]
        legs = first_legs(line, f, t)
        rests = [float(table.h[k, k, LEFT]) for table in tables.values()]
        least = min(np.add(legs, rests))
        drawing.claim_optimal(least, line, f, t)
        for leg, rest, up in zip(legs, rests, (1, -1), strict=True):
            colour = style.TOUR if Claim(leg + rest, "=", least).holds else style.GREY
            text = f"{number(leg)} + {number(rest)}"
            style.labels(ax, (line.positions[t], 0.9 * up), [text], size=8.5, colour=colour)

    def fill(span: int, *axes: Axes) -> str:
        line_ax = axes[-1]
        for (name, table), halves in zip(tables.items(), (axes[:2], axes[2:4]), strict=True):
            filled = table.keys_down_to(span)
            newest = {(i, j, side): style.PALE_TOUR for i, j, side in filled if j - i == span}
            drawing.draw_table(halves, name, table, filled, tints=newest, faint=True)
        draw_line(line_ax, line, start=-1)
        if span == line.n - 1:
            return f"The base cases: begin at city {cities[0]} in h₀, at city {cities[-1]} in hₘ."
        if span:
            return (
                f"Intervals of {span + 1} cities (blue). An entry has up to two candidates in its "
                "table:\nthe cell above it in the half “left”, and the cell to its right in the half “right”."
            )
        for k in range(line.n):
            both_sums(line_ax, k)
        return (
            "The diagonal is home. Above each start t: its first leg to the left, plus its entry of h₀.\n"
            "Below: its first leg to the right, plus its entry of hₘ. The blue sum is the optimum from t."
        )

    description = "The two forward tables filling from the corner to the diagonal, above the line."
    picture = partial(
        Picture,
        description,
        layout="abcd;eeee",
        size=(820, 280),
        heights=(1.3, 1),
        margins=(34, 12, 24, 36),
        gaps=(40, 26),
    )
    steps = [partial(fill, span) for span in reversed(range(line.n))]
    return Storyboard(picture, steps, start=int(line.weights.argmin()))
