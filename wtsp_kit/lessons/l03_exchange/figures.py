"""Lesson 03: an exchange that fails, the one that works, and the two claims of Lemma 7's proof."""

from functools import partial

from matplotlib.axes import Axes

from ...algorithms.exchange import Exchange, exchanges_of, premature_cities
from ...drawing import style
from ...drawing.claims import claim
from ...drawing.costs import area_axes, draw_steps
from ...drawing.picture import Picture
from ...drawing.storyboard import Storyboard, assume
from ...drawing.tours import ring_cities
from ...drawing.waiting import (
    TIMELINE_MARGINS,
    draw_headed_tour,
    draw_line,
    draw_passing,
    name_cities,
    small_order,
)
from ...drawing.words import added, listed, number, route
from ...model.checks import Order
from ...model.costs import Constant, CostFunction
from ...model.instances import PathInstance
from ...model.loads import evaluate
from ...model.tours import tour_cost, tour_legs
from . import drawing

_LENGTH = Constant()
_TOUR_AND_AREA = partial(
    Picture, layout="ab", size=(820, 270), widths=(1.4, 1), margins=TIMELINE_MARGINS
)


def _exchange(line: PathInstance, order: Order, v: int, f: CostFunction) -> Exchange:
    premature = premature_cities(line, small_order(line, order))
    assume(
        v in premature, f"The proof needs v = {v} to be premature: cities wait on both its sides."
    )
    return exchanges_of(line, order, f, [v])[0]


def _side_of(line: PathInstance, city: int, other: int) -> str:
    """The side of `city` on which `other` lies."""
    row = line.left_to_right()
    return "left" if row.index(other) < row.index(city) else "right"


def _sides(line: PathInstance, city: int, others: list[int]) -> list[list[int]]:
    """Those of `others` on the left of `city`, and those on its right."""
    row = [other for other in line.left_to_right() if other == city or other in others]
    return [row[: row.index(city)], row[row.index(city) + 1 :]]


def two_attempts(line: PathInstance, order: Order, v: int, f: CostFunction) -> Storyboard:
    """A tour and its area; then with v moved to the very end; then with v collected in passing.

    Args:
        line: the cities.
        order: a tour, with its start first.
        v: a city that is premature in `order`.
        f: the cost of one unit of distance, as a function of the load.
    """
    step = _exchange(line, order, v, f)
    old = step.before.order
    at_the_end = [*(city for city in old if city != v), v]
    tours = [old, at_the_end, step.after.order]
    all_legs = [tour_legs(line, tour) for tour in tours]

    def draw(k: int, headline: str, left: Axes, right: Axes) -> str:
        tour = tours[k]
        legs = all_legs[k]
        draw_headed_tour(left, line, tour, headline)
        ring_cities(left, [v])
        rates = area_axes(right, all_legs, f, "The cost is this area")
        draw_steps(right, legs, rates[k], style.TOUR, style.PALE_TOUR)
        total = claim(sum(legs.costs(f)), "=", tour_cost(line, tour, f))
        caption = (
            f"The tour {route([*tour, tour[0]])} is {number(legs.travelled[-1])} long, "
            f"and costs {added(legs.costs(f))} = {number(total.right)}."
        )
        if k == 0:
            return caption
        draw_steps(right, all_legs[0], rates[0], style.INK, ls=":", lw=1.4)
        return f"{caption} Dotted: the first tour, of cost {number(step.before.cost)}."

    steps = [
        partial(draw, 0, f"City {v} is taken from the middle"),
        partial(draw, 1, f"City {v} at the very end"),
        partial(draw, 2, f"City {v} on the way past"),
    ]
    description = "A tour against time, with one city ringed, and the area that is its cost."
    return Storyboard(partial(_TOUR_AND_AREA, description), steps, city=v, start=old[0])


def the_exchange(line: PathInstance, order: Order, v: int, f: CostFunction = _LENGTH) -> Storyboard:
    """Lemma 7's exchange: a premature city v, the leg from a to b, and v moved onto that leg.

    Args:
        line: the cities.
        order: a tour, with its start first.
        v: a city that is premature in `order`.
        f: the cost of one unit of distance, as a function of the load. By default the cost is the
            length.
    """
    step = _exchange(line, order, v, f)
    old = step.before.order
    new = step.after.order
    _, a, b = step.roles.values()

    def premature(ax: Axes) -> str:
        draw_headed_tour(ax, line, old, "v is premature", step.before.cost)
        now = old.index(v)
        left, right = _sides(line, v, old[now:])
        claim(line.positions[left].max(), "≤", line.positions[v])
        claim(line.positions[right].min(), "≥", line.positions[v])
        style.line(ax, ax.get_xlim(), (now + 0.5,) * 2, color=style.MUTED, ls="--", lw=1)
        style.line(ax, (line.positions[v],) * 2, (now, line.n), color=style.MUTED, ls="--", lw=1)
        ring_cities(ax, [v])
        name_cities(ax, line, {"v": v}, old)
        return (
            f"This tour costs {number(step.before.cost)}. As v = {v} is collected, those above it wait: "
            f"{listed(left)} on its left, and {listed(right)} on its right."
        )

    def crossing(ax: Axes) -> str:
        draw_headed_tour(ax, line, old, "The leg from a to b passes v", step.before.cost)
        ring_cities(ax, [v])
        name_cities(ax, line, step.roles, old)
        draw_passing(ax, line, step)
        by_way_of_v = float(line.distance(a, v) + line.distance(v, b))
        claim(by_way_of_v, "=", float(line.distance(a, b)))
        return (
            f"The last city to be collected, {old[-1]}, is on v's {_side_of(line, v, old[-1])}. "
            f"The last one on v's {_side_of(line, v, a)} is a = {a}, and b = {b} follows it."
        )

    def moved(ax: Axes) -> str:
        draw_headed_tour(ax, line, new, "v is collected on that leg", step.after.cost)
        name_cities(ax, line, step.roles, new)
        side = _side_of(line, v, a)
        cost = number(step.after.cost)
        return f"v now stands between a and b, and nothing waits on its {side}. The cost is {cost}."

    description = "A tour against time: a premature city v, the leg from a to b, and v moved to it."
    picture = partial(Picture, description, size=(820, 270), margins=TIMELINE_MARGINS)
    return Storyboard(picture, [premature, crossing, moved], city=v, start=old[0])


def cost_falls(line: PathInstance, order: Order, v: int, f: CostFunction) -> Storyboard:
    """Claim 1 of Lemma 7: an exchange puts less load on the same road, and then saves road.

    Args:
        line: the cities.
        order: a tour, with its start first.
        v: a city that is premature in `order`.
        f: the cost of one unit of distance, as a function of the load.
    """
    step = _exchange(line, order, v, f)
    old = step.before.order
    new = step.after.order
    now = step.before.order.index(v)
    # The old road with the parcel left for later: a weightless city keeps v's old stop.
    with_stop = PathInstance([*line.positions, line.positions[v]], [*line.weights, 0])
    halfway = [*new[:now], line.n, *new[now:]]
    same_road = tour_cost(with_stop, halfway, f)
    old_legs = tour_legs(line, old)
    new_legs = tour_legs(line, new)

    def lighter(tour: Axes, area: Axes) -> str:
        draw_headed_tour(tour, line, old, "Stage 1: the same road, with the parcel left for later")
        name_cities(tour, line, step.roles, old)
        draw_passing(tour, line, step)
        drawing.draw_loads(area, line, old, step, f=f)
        claim(new_legs.loads[now - 1] + line.weights[v], "=", old_legs.loads[now])
        return (
            f"From v's old stop to the red mark, the load is lower by v's weight, "
            f"{number(line.weights[v])}. The red strip is the area that this changes. "
            f"The cost goes from {number(step.before.cost)} to {number(same_road)}."
        )

    def shorter(tour: Axes, area: Axes) -> str:
        draw_headed_tour(tour, line, old, "Stage 2: straight past the old stop")
        name_cities(tour, line, step.roles, old)
        draw_passing(tour, line, step)
        drawing.draw_shortcut(tour, line, step)
        drawing.draw_loads(area, with_stop, halfway, None, f=f)
        height = min(evaluate(f, new_legs.loads)[now - 1], area.get_ylim()[1])
        detour = (new_legs.travelled[now], old_legs.travelled[now + 1], 0, height)
        drawing.shade_change(area, [detour])
        lengths = claim(old_legs.travelled[-1], "≥", new_legs.travelled[-1])
        claim(same_road, "≥", step.after.cost)
        return (
            f"The dotted way from {old[now - 1]} to {old[now + 1]} saves "
            f"{number(round(lengths.left - lengths.right, 9))} of road. "
            "So the red column drops out, and every other part of the area keeps its size. "
            f"The cost goes from {number(same_road)} to {number(step.after.cost)}."
        )

    description = "A tour and its area: leaving v's parcel lowers the load, and a shortcut follows."
    picture = partial(_TOUR_AND_AREA, description)
    return Storyboard(picture, [lighter, shorter], city=v, start=old[0])


def others_unchanged(line: PathInstance, order: Order, v: int) -> Storyboard:
    """Claim 2 of Lemma 7: a city u on each side of v, at the moment when the new tour collects it.

    Args:
        line: the cities.
        order: a tour, with its start first.
        v: a city that is premature in `order`.
    """
    step = _exchange(line, order, v, _LENGTH)
    new = step.after.order
    roles = step.roles
    between = new[step.before.order.index(v) : new.index(v)]

    def as_collected(u: int, tour: Axes, moment: Axes) -> str:
        side = _side_of(line, u, v)
        letter = "a" if _side_of(line, v, u) != _side_of(line, v, roles["a"]) else "b"
        named = {"u": u, "v": v, letter: roles[letter]}
        draw_headed_tour(tour, line, new, "The new tour")
        name_cities(tour, line, named, new)
        draw_line(moment, line, new[0], new[new.index(u) :], "As u is collected (grey: on board)")
        name_cities(moment, line, named)
        claim(new.index(roles[letter]), ">", new.index(u))
        return (
            f"u = {u} is {_side_of(line, v, u)} of v. Now v waits on u's {side}, "
            f"where {letter} = {roles[letter]} was waiting anyway."
        )

    firsts = [min(side, key=new.index) for side in _sides(line, v, between) if side]
    description = "The new tour, and the line as a city u is collected: v waits beside a or b."
    picture = partial(
        Picture, description, layout="ab", size=(820, 270), margins=TIMELINE_MARGINS, gaps=(24, 0)
    )
    return Storyboard(
        picture, [partial(as_collected, u) for u in firsts], weighs=False, start=new[0]
    )
