"""Lesson 12's figures: the cheapest walk, a price on a city, and a search that drops states."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.exact import solve_exact
from ...drawing import style
from ...drawing.claims import claim
from ...drawing.panels import set_axes, steady_range
from ...drawing.picture import Picture
from ...drawing.storyboard import Storyboard, assume
from ...drawing.tours import plot_tour, ring_cities
from ...drawing.words import braced, number, route
from ...model.checks import Floats, whole_number
from ...model.costs import CostFunction
from ...model.instances import PlaneInstance
from ...model.loads import running_loads
from ...model.tours import tour_legs
from .search_tree import narrowing, pruning
from .walks import narrow_search, ways_home

__all__ = ["cheating", "dropping", "narrowing", "priced", "pruning"]

_picture = partial(Picture, layout="ab", size=(820, 280), margins=(46, 16, 24, 60))
_PRICES = range(-10, 51)


def _city_to_weigh(plane: PlaneInstance) -> int:
    """City 3, which the lesson's first walk skips; on a smaller map, the last."""
    return min(3, plane.n - 1)


def _draw_walk(ax: Axes, plane: PlaneInstance, stops: list[int]) -> str:
    """Draw the walk on its map, and say how it cheats."""
    plot_tour(plane, ax=ax, title="The cheapest walk")
    tails = plane.points[stops[:-1]]
    heads = plane.points[stops[1:]]
    style.segments(ax, zip(tails, heads, strict=True), style.TOUR, lw=2)
    style.arrowheads(ax, 0.38 * tails + 0.62 * heads, heads - tails, style.TOUR)
    visits = np.bincount(stops[1:], minlength=plane.n)
    skipped = np.flatnonzero(visits == 0)
    repeated = np.flatnonzero(visits > 1)
    ring_cities(ax, repeated)
    cheats = f"skips {braced(skipped)} and repeats {braced(repeated)} (ringed)"
    return f"The cheapest walk, {route(stops)}, {cheats if len(skipped) else 'is a tour'}."


def cheating(plane: PlaneInstance, f: CostFunction) -> Storyboard:
    """An optimal tour as a path through the states (city, load), and then the cheapest path.

    Args:
        plane: A small map, on which all cities but city 0 have whole weights of at least 1.
        f: A finite cost function.
    """
    walk = ways_home(plane, f)(0, 0)
    best = solve_exact(plane, f)
    weights = np.append(0, plane.weights[1:])

    def loads_at(stops: list[int]) -> Floats:
        return running_loads(weights[stops[1:]])

    def draw_optimal_path(ax: Axes) -> None:
        stops = [*best.order, 0]
        loads = loads_at(stops)
        set_axes(
            ax,
            xlim=steady_range(ax, "x", loads, share=0.05),
            ylim=(-0.5, plane.n - 0.5),
            xlabel="load ℓ",
            ylabel="city v",
            title="The states (v, ℓ)",
            yticks={float(v): str(v) for v in range(plane.n)},
        )
        states = [
            (load, v) for v in range(1, plane.n) for load in np.arange(weights[v], loads[-1] + 1)
        ]
        style.marks(ax, states, 6, facecolors=style.MUTED, edgecolors="none", zorder=1)
        look = {"color": style.OPTIMAL, "lw": 4, "marker": "o", "ms": 7}
        style.line(ax, loads, stops, label="an optimal tour", **look)
        style.corner_note(ax, f"OPT {number(best.cost)}", style.OPTIMAL)

    def a_tour(left: Axes, right: Axes) -> str:
        plot_tour(plane, best.order, left, optimal=True, title="An optimal tour")
        draw_optimal_path(right)
        return f"A tour is a walk that visits each city once. Here OPT = {number(best.cost)}."

    def a_walk(left: Axes, right: Axes) -> str:
        draw_optimal_path(right)
        look = {"color": style.TOUR, "lw": 1.5, "marker": "o", "ms": 4.5}
        style.line(right, loads_at(walk.stops), walk.stops, label="the cheapest walk", **look)
        cheats = _draw_walk(left, plane, walk.stops)
        cost, optimum = claim(walk.cost, "≤", best.cost).texts
        return f"{cheats} It costs {cost}; OPT is {optimum}."

    description = "A tour and the cheapest walk: on the map, and as paths through city and load."
    return Storyboard(partial(_picture, description), [a_tour, a_walk], city=_city_to_weigh(plane))


def priced(plane: PlaneInstance, f: CostFunction, city: int, price: float) -> Storyboard:
    """The cheapest walk when one city has a price, and the bound at every price.

    Args:
        plane: A small map, on which all cities but city 0 have whole weights of at least 1.
        f: A finite cost function.
        city: The city with the price; any but the start.
        price: What a walk earns at each visit there. It may be negative.
    """
    walk = ways_home(plane, f, city, price)(0, 0)
    assume(
        city in range(1, plane.n),
        f"City {city} cannot have a price: besides the start, the cities are 1 to {plane.n - 1}.",
    )
    bound = walk.cost + price
    bounds = [ways_home(plane, f, city, other)(0, 0).cost + other for other in _PRICES]
    optimum = solve_exact(plane, f).cost

    def draw(left: Axes, right: Axes) -> str:
        set_axes(
            right,
            xlim=(_PRICES[0], _PRICES[-1]),
            ylim=steady_range(right, "y", [*bounds, optimum], share=0.15),
            xlabel=f"price paid for a visit to city {city}",
            ylabel="lower bound",
            title="The bound",
        )
        style.named_level(right, optimum, f"OPT = {number(optimum)}")
        style.line(right, _PRICES, bounds, color=style.TOUR, label="the bound at each price")
        style.marks(right, (price, bound), 60, facecolors=style.TOUR)
        claim(bound, "≤", optimum)
        cheats = _draw_walk(left, plane, walk.stops)
        style.labels(left, plane.points[city], [f"price {number(price)}"], shift=(0, 21))
        return (
            f"{cheats} Its net cost is {number(walk.cost)}. "
            f"Add the price, {number(price)}, and the bound is {number(bound)}."
        )

    description = "Left: the cheapest walk under a price. Right: the bound against that price."
    sliders = {"price": (_PRICES[0], _PRICES[-1], 1), "city": (1, plane.n - 1, 1)}
    return Storyboard(partial(_picture, description), [draw], city=city, sliders=sliders)


def dropping(plane: PlaneInstance, f: CostFunction, width: int) -> Storyboard:
    """The bounds of Held–Karp's states, with no prices, when each layer keeps only a few.

    Args:
        plane: A small map, on which all cities but city 0 have whole weights of at least 1.
        f: A finite cost function.
        width: How many states each layer keeps.
    """
    way_home = ways_home(plane, f)
    best = solve_exact(plane, f)
    layers = narrow_search(plane, f, whole_number(width, "width", least=1))
    found = min(layers[-1].kept)
    dropped = [bound for layer in layers for bound in layer.dropped]
    legs = tour_legs(plane, best.order)
    onward = [way_home(v, int(load)).cost for v, load in zip(best.order, legs.loads, strict=True)]
    optimal_bounds = np.cumsum(legs.costs(f))[:-1] + onward[1:]

    def draw(ax: Axes) -> str:
        low, high = steady_range(ax, "y", [way_home(0, 0).cost, 1.25 * best.cost, found])
        counts = range(1, plane.n)
        set_axes(
            ax,
            xlim=(0.2, plane.n - 0.5),
            ylim=(low, high),
            xlabel="cities collected",
            ylabel="state's bound",
            xticks={float(count): str(count) for count in counts},
        )
        style.named_level(ax, best.cost, f"OPT = {number(best.cost)}")
        style.line(ax, counts, optimal_bounds, color=style.OPTIMAL, lw=3, label="an optimal tour")

        def draw_dots(columns: list[list[float]], aside: float, fill: str, label: str) -> None:
            dots = [(k + aside, y) for k, ys in enumerate(columns, 1) for y in ys if y < high]
            style.marks(ax, dots, 36, facecolors=fill, edgecolors=style.TOUR, label=label)

        draw_dots([layer.kept for layer in layers], aside=-0.08, fill=style.TOUR, label="kept")
        draw_dots([layer.dropped for layer in layers], aside=0.08, fill="white", label="dropped")
        claim(best.cost, "≤", found)
        _, certificate = claim(best.cost, "≥", min([found, *dropped])).texts
        losses = "no state is dropped"
        if dropped:
            losses = f"the least bound dropped is {number(min(dropped))}"
        return f"The best tour found costs {number(found)}, and {losses}. So OPT ≥ {certificate}."

    description = "The bounds of the states kept and dropped. An optimal tour's never pass OPT."
    picture = partial(_picture, description, layout="a")
    return Storyboard(picture, [draw], city=_city_to_weigh(plane), sliders={"width": (1, 8, 1)})
