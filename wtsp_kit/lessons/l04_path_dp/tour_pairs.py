"""Lesson 04's tours side by side: the sweeps that fail, and a tour that is not shrinking."""

from functools import partial

from matplotlib.axes import Axes

from ...algorithms.exchange import exchange_steps
from ...algorithms.path import solve_path
from ...drawing.claims import Claim, claim
from ...drawing.picture import Picture
from ...drawing.storyboard import Storyboard, assume
from ...drawing.tours import ring_cities
from ...drawing.waiting import TIMELINE_MARGINS, draw_headed_tour, draw_waiting, small_order
from ...drawing.words import added, listed, number, route
from ...model.checks import Order
from ...model.costs import CostFunction
from ...model.instances import PathInstance, require
from ...model.loads import require_monotone
from ...model.tours import tour_cost, tour_legs


def with_twin_of(start: int, line: PathInstance) -> PathInstance:
    """The line with one more city, of weight 0, at the start's position."""
    return PathInstance([*line.positions, line.positions[start]], [*line.weights, 0])


def _pair_picture(description: str) -> Picture:
    return Picture(description, layout="ab", size=(820, 240), margins=TIMELINE_MARGINS)


def _leg_by_leg(line: PathInstance, order: list[int], f: CostFunction) -> str:
    costs = tour_legs(line, order).costs(f)
    total = claim(sum(costs), "=", tour_cost(line, order, f))
    return f"The tour {route([*order, order[0]])} costs {added(costs)} = {number(total.right)}."


def sweeps(line: PathInstance, f: CostFunction) -> Storyboard:
    """The two sweeps from city 0, and then the better one beside an optimal tour.

    Args:
        line: at most 9 cities on a line.
        f: a monotone cost of one unit of distance, as a function of the load.
    """
    require(line, PathInstance, "this figure", 9)
    best = solve_path(line, f)
    cities = line.left_to_right()
    home = cities.index(0)
    left_side = cities[:home]
    right_side = cities[:home:-1]
    left_first = [0, *left_side, *right_side]
    right_first = [0, *right_side, *left_side]
    cost_of = partial(tour_cost, line, f=f)

    def both(left: Axes, right: Axes) -> str:
        draw_headed_tour(left, line, left_first, "Left side first", cost_of(left_first))
        draw_headed_tour(right, line, right_first, "Right side first", cost_of(right_first))
        return f"{_leg_by_leg(line, left_first, f)}\n{_leg_by_leg(line, right_first, f)}"

    def against_optimum(left: Axes, right: Axes) -> str:
        sweep = min(left_first, right_first, key=cost_of)
        draw_headed_tour(left, line, sweep, "The better sweep", cost_of(sweep))
        draw_headed_tour(right, line, best.order, "An optimal tour", best.cost)
        if Claim(best.cost, "<", cost_of(sweep)).holds:
            verdict = f"It beats both sweeps: {claim(best.cost, '<', cost_of(sweep))}."
        else:
            claim(best.cost, "=", cost_of(sweep))
            verdict = "Here a sweep is optimal."
        return f"{_leg_by_leg(line, best.order, f)} {verdict}"

    picture = partial(_pair_picture, "Two tours of a line against time, each with its cost.")
    return Storyboard(picture, [both, against_optimum], city=min(1, line.n - 1))


def not_shrinking(line: PathInstance, order: Order, f: CostFunction) -> Storyboard:
    """A tour that is not shrinking, beside the shrinking tour that exchanges make of it.

    Args:
        line: the cities.
        order: a tour that is not shrinking, with its start first.
        f: a monotone cost of one unit of distance, as a function of the load.
    """
    old = small_order(line, order)
    require_monotone(f, line.weights, old[0], "the exchange")
    exchanges = exchange_steps(with_twin_of(old[0], line), [*old, line.n], f)
    assume(exchanges, "This tour is shrinking already, so there is nothing to exchange.")
    new = exchanges[-1].after.order[:-1]
    inside = [exchange.city for exchange in exchanges]

    def draw(left: Axes, right: Axes) -> str:
        costs = claim(tour_cost(line, new, f), "≤", tour_cost(line, old, f))
        draw_headed_tour(left, line, old, "Not shrinking", costs.right)
        draw_waiting(left, line, old, with_start=True)
        ring_cities(left, inside)
        draw_headed_tour(right, line, new, "Shrinking", costs.left)
        draw_waiting(right, line, new, with_start=True)
        return (
            "The band holds the waiting cities and the start. "
            f"Collected from inside it (ringed): {listed(inside)}.\n"
            f"On the right, every city is collected at an end of the band, and {costs}."
        )

    description = "Two tours against time, each with a band that closes in on the start."
    return Storyboard(partial(_pair_picture, description), [draw], city=inside[0], start=old[0])
