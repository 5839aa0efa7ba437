"""The proof of Lemma 7 (lesson 03), and of its form that waits for the start (lesson 04)."""

from functools import partial

from matplotlib.axes import Axes

from ..algorithms.exchange import Exchange, exchange_steps, exchanges_of, premature_cities
from ..model.checks import Order, permutation
from ..model.costs import Constant, CostFunction
from ..model.instances import PathInstance, require
from ..model.tours import tour_cost, tour_legs
from ..plots import exchange as drawing
from ..plots import style
from ..plots.costs import draw_steps
from ..plots.path_table import draw_line
from ..plots.picture import Picture
from ..plots.style import INK, MARKED, MUTED, labels, number
from ..plots.tours import MOST_LABELLED, plot_tour, ring_cities
from ..plots.words import listed
from . import Storyboard

_MARGINS = (40, 12, 24, 38)


def _small(line: PathInstance, order: Order) -> list[int]:
    require(line, PathInstance, "this figure", MOST_LABELLED - 1)
    return permutation(order, line.n).tolist()


def _exchange(line: PathInstance, order: Order, v: int, f: CostFunction) -> Exchange:
    if v not in (premature := premature_cities(line, _small(line, order))):
        raise ValueError(
            f"the figure needs v = {v} to be premature, with cities waiting on both sides of it; "
            f"the premature cities are {premature}"
        )
    return exchanges_of(line, order, f, [v])[0]


def _sides(line: PathInstance, city: int, others: list[int]) -> dict[str, list[int]]:
    row = [other for other in line.left_to_right() if other == city or other in others]
    return {"left": row[: row.index(city)], "right": row[row.index(city) + 1 :]}


def _side_of(line: PathInstance, city: int, other: int) -> str:
    """The side of `city` on which `other` lies."""
    return "left" if _sides(line, city, [other])["left"] else "right"


def _draw_tour(ax: Axes, line: PathInstance, order: list[int], headline: str) -> None:
    """A title that changes from step to step would redraw the background, so this is a label."""
    plot_tour(line, order, ax)
    labels(ax, (sum(ax.get_xlim()) / 2, ax.get_ylim()[1]), [headline], 9.5, shift=(0, 9))


def the_exchange(line: PathInstance, order: Order, v: int) -> Storyboard:
    """v, then a and b, then the tour with v moved."""
    step = _exchange(line, order, v, Constant())
    old, new, (_, a, b) = step.before.order, step.after.order, step.roles.values()

    def premature(ax: Axes) -> str:
        _draw_tour(ax, line, old, "v is premature")
        now, sides = old.index(v), _sides(line, v, old[old.index(v) :])
        style.line(ax, ax.get_xlim(), (now + 0.5,) * 2, color=MUTED, ls="--", lw=1)
        style.line(ax, (line.positions[v],) * 2, (now, line.n), color=MUTED, ls="--", lw=1)
        ring_cities(ax, [v])
        drawing.name_cities(ax, line, {"v": v}, old)
        return (
            f"When v = {v} is collected, those above it are waiting: "
            f"{listed(sides['left'])} on its left, and {listed(sides['right'])} on its right."
        )

    def crossing(ax: Axes) -> str:
        _draw_tour(ax, line, old, "The leg from a to b passes v")
        ring_cities(ax, [v])
        drawing.name_cities(ax, line, step.roles, old)
        drawing.draw_passing(ax, line, step)
        return (
            f"The last city to be collected, {old[-1]}, is on v's {_side_of(line, v, old[-1])}. "
            f"The last one on v's {_side_of(line, v, a)} is a = {a}, and b = {b} follows it."
        )

    def moved(ax: Axes) -> str:
        _draw_tour(ax, line, new, "v is collected on that leg")
        drawing.name_cities(ax, line, step.roles, new)
        return f"v now stands between a and b, and nothing waits on its {_side_of(line, v, a)}."

    description = "A tour against time: a premature city v, the leg from a to b, and v moved to it."
    picture = partial(Picture, description, size=(680, 270), margins=_MARGINS)
    return Storyboard(picture, [premature, crossing, moved])


def cost_falls(line: PathInstance, order: Order, v: int, f: CostFunction) -> Storyboard:
    """Claim 1: first less load on the same road, then less road."""
    step = _exchange(line, order, v, f)
    old, new, now = step.before.order, step.after.order, step.before.order.index(v)
    # The old road with the parcel left for later: a weightless city keeps v's old stop.
    with_stop = PathInstance([*line.positions, line.positions[v]], [*line.weights, 0])
    halfway = [*new[:now], line.n, *new[now:]]
    same_road = tour_cost(with_stop, halfway, f)
    lengths = [tour_legs(line, tour).travelled[-1] for tour in (old, new)]

    def lighter(tour: Axes, loads: Axes) -> str:
        _draw_tour(tour, line, old, "Stage 1: the same road, with the parcel left for later")
        drawing.name_cities(tour, line, step.roles, old)
        drawing.draw_passing(tour, line, step)
        drawing.draw_loads(loads, line, old, step)
        return (
            f"From v's old stop to the red dot, the load is lower by v's weight, "
            f"{number(line.weights[v])}: the dark strip. "
            f"The cost goes from {number(step.before.cost)} to {number(same_road)}."
        )

    def shorter(tour: Axes, loads: Axes) -> str:
        _draw_tour(tour, line, old, "Stage 2: straight past the old stop")
        drawing.name_cities(tour, line, step.roles, old)
        drawing.draw_passing(tour, line, step)
        drawing.draw_shortcut(tour, line, step)
        drawing.draw_loads(loads, with_stop, halfway, None)
        legs = tour_legs(line, new)
        draw_steps(loads, legs, legs.loads, INK, ls=":", lw=1.6)
        return (
            f"The dotted way from {old[now - 1]} to {old[now + 1]} saves "
            f"{number(round(lengths[0] - lengths[1], 9))} of road, "
            "and the staircase slides left by as much, to the dotted one. "
            f"The cost goes from {number(same_road)} to {number(step.after.cost)}."
        )

    description = (
        "The tour and its load: leaving v's parcel lowers the load, and a shortcut follows."
    )
    picture = partial(Picture, description, "ab", (820, 270), (1.4, 1), margins=_MARGINS)
    return Storyboard(picture, [lighter, shorter])


def others_unchanged(line: PathInstance, order: Order, v: int) -> Storyboard:
    """Claim 2: a city u on each side of v, at the moment when the new tour collects it."""
    step = _exchange(line, order, v, Constant())
    new, roles = step.after.order, step.roles
    between = new[step.before.order.index(v) : new.index(v)]

    def case(u: int, tour: Axes, moment: Axes) -> str:
        side = _side_of(line, u, v)
        letter = "a" if _side_of(line, v, u) != _side_of(line, v, roles["a"]) else "b"
        named = {"u": u, "v": v, letter: roles[letter]}
        _draw_tour(tour, line, new, "The new tour")
        drawing.name_cities(tour, line, named, new)
        draw_line(moment, line, new[0], new[new.index(u) :], "As u is collected (grey: on board)")
        drawing.name_cities(moment, line, named)
        return (
            f"u = {u} is {_side_of(line, v, u)} of v. Now v waits on u's {side}, "
            f"where {letter} = {roles[letter]} was waiting anyway."
        )

    firsts = [min(us, key=new.index) for us in _sides(line, v, between).values() if us]
    description = "The new tour, and the line as a city u is collected: v waits beside a or b."
    picture = partial(Picture, description, "ab", (820, 270), margins=_MARGINS, gaps=(24, 0))
    return Storyboard(picture, [partial(case, u) for u in firsts])


def twin(line: PathInstance, order: Order, f: CostFunction) -> Storyboard:
    """Lemma 7′: the exchanges, on the line with a weightless twin of the start collected last."""
    old = _small(line, order)
    t, n = old[0], line.n
    doubled = PathInstance([*line.positions, line.positions[t]], [*line.weights, 0])
    steps = exchange_steps(doubled, [*old, n], f)
    if not steps:
        raise ValueError(
            "this tour already shrinks onto its start, so there is nothing to exchange"
        )
    before, after = steps[0].before, steps[-1].after
    exchanged, new = [step.city for step in steps], after.order[:-1]

    def draw(ax: Axes, tour: list[int], title: str, with_twin: bool) -> None:
        _draw_tour(ax, line, tour, title)
        drawing.draw_waiting(ax, line, tour, with_twin)
        drawing.name_cities(ax, line, {"t": t}, tour)
        away = (-16 if line.positions[tour[-1]] > line.positions[t] else 28, 0)
        labels(ax, (line.positions[t], n), ["t′" if with_twin else "t"], 12, MARKED, away)

    def alone(ax: Axes) -> str:
        draw(ax, old, "The band: where cities are waiting", False)
        return f"The tour costs {number(before.cost)}. Its band takes no notice of the start t."

    def joined(ax: Axes) -> str:
        draw(ax, old, "The twin t′ waits too, until the very end", True)
        ring_cities(ax, exchanged)
        v, a, b = steps[0].roles.values()
        drawing.name_cities(ax, line, {"v": v, "a": a} | ({} if b == n else {"b": b}), old)
        drawing.draw_passing(ax, doubled, steps[0])
        return (
            f"The cost is still {number(before.cost)}. Premature, with t′ waiting: "
            f"{listed(exchanged)}. For v = {v}, a = {a} and b = {'t′' if b == n else b}."
        )

    def tidied(ax: Axes) -> str:
        draw(ax, new, "After the exchanges, t′ is still last", True)
        return (
            f"Every city is now collected at an end of a band that holds t. "
            f"The cost is {number(after.cost)}."
        )

    description = (
        "A tour against time, with the waiting cities as a band that closes in on the start."
    )
    picture = partial(Picture, description, size=(680, 270), margins=_MARGINS)
    return Storyboard(picture, [alone, joined, tidied])
