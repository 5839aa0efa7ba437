"""The search as a tree: each state with its name and bound, joined to the state that it came from."""

from collections.abc import Collection, Sequence
from functools import partial

from matplotlib.axes import Axes

from ...algorithms.exact import solve_exact
from ...drawing import style
from ...drawing.claims import claim
from ...drawing.panels import set_axes
from ...drawing.picture import Picture
from ...drawing.storyboard import Storyboard, assume
from ...drawing.words import number, route
from ...model.checks import Order, whole_number
from ...model.costs import CostFunction
from ...model.instances import PlaneInstance, require
from ...model.tours import tour_cost
from .walks import Node, State, search_layers

_MOST_CITIES = 6
_MOST_ROWS = 16
_LEAST_ROWS = 9  # so that the boxes of a small tree are not tall
_HALF_BOX = 0.39
_ROOT_X = 0.3

_picture = partial(Picture, size=(820, 310), margins=(10, 10, 8, 62))


def _places(layers: list[list[Node]]) -> dict[tuple[int, ...], tuple[float, float]]:
    """Where each node stands. A layer follows the order of its parents, so no edges cross."""
    places: dict[tuple[int, ...], tuple[float, float]] = {(0,): (_ROOT_X, 0)}
    for count, layer in enumerate(layers, 1):
        from_top = sorted(layer, key=lambda node: -places[node.stops[:-1]][1])
        for row, node in enumerate(from_top):
            places[node.stops] = (count, (len(layer) - 1) / 2 - row)
    return places


def _draw_tree(
    ax: Axes,
    n: int,
    layers: list[list[Node]],
    optimal: Collection[State] = (),
    least_dropped: float | None = None,
) -> None:
    """The `layers` of a search on `n` cities, with the `optimal` states in pink.

    The dropped states whose bound is `least_dropped` are filled.
    """
    rows = max(_LEAST_ROWS, *map(len, layers))
    assume(rows <= _MOST_ROWS, f"Here a layer has {rows} states, too many to draw.")
    set_axes(
        ax,
        xlim=(0.15, n - 0.55),
        ylim=(-rows / 2 - 0.2, rows / 2 + 0.2),
        xlabel="layer: the number of cities collected",
        xticks={float(count): str(count) for count in range(1, n)},
        yticks={},
    )
    places = _places(layers)
    style.marks(ax, places[(0,)], 330, style.SQUARE, facecolors=style.PALE_START, lw=0, zorder=2)
    style.labels(ax, places[(0,)], ["0"])

    def box(node: Node) -> tuple[float, float, float, float]:
        x, y = places[node.stops]
        return x - _HALF_BOX, x + _HALF_BOX, y - 0.41, y + 0.41

    nodes = [node for layer in layers for node in layer]
    for node in nodes:
        x, y = places[node.stops]
        parent_x, parent_y = places[node.stops[:-1]]
        if len(node.stops) > 2:
            parent_x += _HALF_BOX
        style.line(ax, (parent_x, x - _HALF_BOX), (parent_y, y), color=style.GREY, lw=0.9, zorder=1)
        name = "→".join(map(str, node.stops[1:]))
        style.labels(ax, (x - _HALF_BOX, y), [name], size=8, shift=(3, 0), align=0)
        style.labels(ax, (x + _HALF_BOX, y), [number(node.bound)], shift=(-3, 0), align=1)

    kept = [box(node) for node in nodes if node.kept]
    dropped = [box(node) for node in nodes if not node.kept]
    style.boxes(ax, kept, style.PALE_TOUR, edgecolors=style.TOUR, label="kept")
    style.boxes(ax, dropped, "white", edgecolors=style.MUTED, label="dropped")
    if least := [box(node) for node in nodes if not node.kept and node.bound == least_dropped]:
        style.boxes(ax, least, style.PALE_LOAD, label="the least bound dropped")
    if pink := [box(node) for node in nodes if node.state in optimal]:
        label = "a state of an optimal tour"
        style.boxes(ax, pink, "none", edgecolors=style.OPTIMAL, lw=2.2, label=label)


def _states_until_dropped(order: Sequence[int], layers: list[list[Node]]) -> list[State]:
    """The states of a tour, up to the first that the search drops."""
    kept = {node.state for layer in layers for node in layer if node.kept}
    states = []
    for count in range(1, len(order)):
        states.append(State(frozenset(order[1 : count + 1]), order[count]))
        if states[-1] not in kept:
            break
    return states


def pruning(plane: PlaneInstance, f: CostFunction, order: Order) -> Storyboard:
    """The tree of a search, with no prices, that drops each state which cannot beat a given tour.

    Args:
        plane: A map of up to 6 cities, on which all but city 0 have whole weights of at least 1.
        f: A finite cost function.
        order: The incumbent, a tour from city 0.
    """
    require(plane, PlaneInstance, "this figure", _MOST_CITIES)
    incumbent = tour_cost(plane, order, f)
    if order[0] != 0:
        raise ValueError(f"the tour starts at city {order[0]}; this figure starts at city 0")
    layers = search_layers(plane, f, incumbent=incumbent)

    def draw(ax: Axes) -> str:
        _draw_tree(ax, plane.n, layers)
        best = layers[-1][0]
        outcome = "No state is left, so the incumbent is optimal"
        if best.kept:
            outcome = f"It ends with the optimal tour {route([*best.stops, 0])}"
        _, optimum = claim(min(incumbent, best.bound), "=", solve_exact(plane, f).cost).texts
        return (
            "Each box is a state, with its route and its bound. "
            f"The search looks at {sum(map(len, layers))} states. {outcome}: OPT = {optimum}."
        )

    description = "The search as a tree. A state whose bound is too high gets no branches."
    return Storyboard(partial(_picture, description), [draw])


def narrowing(plane: PlaneInstance, f: CostFunction, width: int) -> Storyboard:
    """The tree of a search, with no prices and no incumbent, whose layers keep only a few states.

    Args:
        plane: A map of up to 6 cities, on which all but city 0 have whole weights of at least 1.
        f: A finite cost function.
        width: How many states each layer keeps.
    """
    require(plane, PlaneInstance, "this figure", _MOST_CITIES)
    layers = search_layers(plane, f, whole_number(width, "width", least=1))
    best = solve_exact(plane, f)
    optimal = _states_until_dropped(best.order, layers)
    found = layers[-1][0].bound
    dropped = [node.bound for layer in layers for node in layer if not node.kept]

    def draw(ax: Axes) -> str:
        _draw_tree(ax, plane.n, layers, optimal, least_dropped=min(dropped, default=None))
        claim(best.cost, "≤", found)
        optimum, certificate = claim(best.cost, "≥", min([found, *dropped])).texts
        losses = "no state is dropped"
        if dropped:
            losses = f"the least bound dropped is {number(min(dropped))}"
        return (
            f"The best tour found costs {number(found)}, and {losses}. "
            f"So OPT ≥ {certificate}. In truth OPT is {optimum}."
        )

    description = "The tree of a narrow search, with the states of an optimal tour in pink."
    return Storyboard(partial(_picture, description), [draw], sliders={"width": (1, 4, 1)})
