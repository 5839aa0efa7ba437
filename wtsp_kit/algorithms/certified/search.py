"""Held–Karp on true loads, less the states that the walks show to be hopeless.

This is lesson 12's `certificate`, run from the end of the tour. There the load is heavy, and ticks
undercharge most, so that is the part to cost exactly.

ending
    The last legs of a tour, from its *first city* to home. The cities that the tour must collect
    before that city are its *waiting set*. First city and waiting set are a state of Held–Karp.
layer
    The endings with the same number of legs that are still kept.
bound
    The ending's true cost, plus the prices that it has not earned back, plus the least net cost of
    a walk from home to its first city, with the right number of ticks. The beginning of a tour is
    such a walk, so no tour with this ending costs less.
width
    The most endings that a layer may keep. If there are more, the ceiling is lowered until few
    enough lie below it. So the ceiling is also the lesson's "least bound of a dropped state".
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.checks import Floats, Ints
from ...model.loads import evaluate, split_weights
from .kernel import BITS
from .prices import Prices
from .search_kernel import Extensions, Layer, Relaxation, extend_endings, weigh_sets
from .walks import Walks

_BLOCK = 4096  # endings extended in one compiled call


class Certificate(NamedTuple):
    """A cost that no tour goes below, and the best tour met, home first, or [] if none was."""

    bound: float
    order: list[int]


class _Links(NamedTuple):
    """The little that is kept of every layer, in order to read off the tour at the end."""

    parent: NDArray[np.int32]
    city: NDArray[np.uint8]


def search(
    walks: Walks, prices: Prices, ceiling: float, width: int, report_step: Callable[[], None]
) -> Certificate:
    """Look for a tour below `ceiling`, and prove a lower bound on all tours.

    There are n layers, and each tries at most n legs for each of `width` endings. The proof is
    that of lesson 12's theorem, and holds for any prices and any width.

    Args:
        walks: The relaxation. Its windows must spare every tour below the ceiling.
        prices: The better they are, the fewer endings survive.
        ceiling: Only tours that cost less are sought.
        width: The most endings that a layer may keep.
        report_step: Called after each layer, to show progress. It may raise to stop the run.

    Returns:
        A `Certificate`, whose bound is at most the ceiling. If no layer outgrew the width, it is
        the smaller of the ceiling and OPT.

    >>> from wtsp_kit import Affine
    >>> x, weights = np.array([1.0, 3, 7, 0]), np.array([9.0, 1, 2, 0])
    >>> d = abs(x - x[:, None])
    >>> walks = Walks(d, weights, Affine(1, 1), mean_ticks=1, neighbours=0)
    >>> prices = Prices(d, rates=np.ones(4), cost=50)
    >>> search(walks, prices, ceiling=50, width=10, report_step=lambda: None)
    Certificate(bound=40.0, order=[3, 2, 1, 0])
    """
    gains, owed = prices.terms(prices.values)
    singletons = _singletons(walks.n)
    legs = walks.network(walks.windows)
    walks.cheapest(legs, gains)  # fills the table
    relaxation = Relaxation(
        table=walks.table,
        legs=legs,
        gain=gains[legs.origin, legs.target],
        neighbours=walks.is_neighbour @ singletons,
    )
    scratch = _blank_extensions(_BLOCK * walks.n)
    layer = _first_layer(walks, singletons, owed)
    history = []
    for _ in range(walks.n):
        extensions, ceiling = _extend_layer(layer, relaxation, ceiling, width, scratch)
        if len(extensions.bound) == 0:
            return Certificate(ceiling, [])
        layer, links = _next_layer(layer, extensions, walks, singletons)
        history.append(links)
        report_step()
    # After n legs an ending begins at home, and is a whole tour.
    best = int(layer.cost.argmin())
    return Certificate(min(ceiling, float(layer.cost[best])), _read_tour(history, best))


def _singletons(n: int) -> Ints:
    """Row v is the set that holds only city v. Home's row is the empty set."""
    singletons = np.zeros((n, 1 + (n - 1) // BITS), np.int64)
    for v in range(n - 1):
        singletons[v, v // BITS] = 1 << (v % BITS)
    return singletons


def _first_layer(walks: Walks, singletons: Ints, owed: float) -> Layer:
    """The one ending with no legs. It stands at home, every city waits, and all is still `owed`."""
    everything = singletons.sum(axis=0, keepdims=True)
    return Layer(
        city=np.array([walks.n - 1]),
        waiting=everything,
        ticks=np.array([walks.full]),
        rate=_true_rates(walks, everything),
        cost=np.zeros(1),
        owed=np.array([owed]),
    )


def _extend_layer(
    layer: Layer, relaxation: Relaxation, ceiling: float, width: int, scratch: Extensions
) -> tuple[Extensions, float]:
    """At most `width` extensions of `layer`, and the ceiling, lowered if more had to be dropped.

    It works a block at a time, in the arrays of `scratch`, and prunes on the way to save memory.
    """
    size = len(layer.city)
    pieces = []
    for begin in range(0, size, _BLOCK):
        end = min(begin + _BLOCK, size)
        count = extend_endings(scratch, layer, begin, end, relaxation, ceiling)
        pieces.append(Extensions._make(column[:count].copy() for column in scratch))
        if end == size or sum(len(piece.bound) for piece in pieces) > 2 * width:
            joined = Extensions._make(map(np.concatenate, zip(*pieces, strict=True)))
            if len(joined.bound) > width:
                ceiling = float(np.partition(joined.bound, width)[width])
                is_kept = joined.bound < ceiling
                joined = Extensions._make(column[is_kept] for column in joined)
            pieces = [joined]
    return pieces[0], ceiling


def _next_layer(
    layer: Layer, extensions: Extensions, walks: Walks, singletons: Ints
) -> tuple[Layer, _Links]:
    """The `extensions` of `layer` as a layer, sorted by waiting set, and its links to `layer`."""
    waiting = layer.waiting[extensions.parent] - singletons[extensions.city]
    by_set = np.lexsort(waiting.T)
    waiting = waiting[by_set]
    parent = extensions.parent[by_set]
    city = extensions.city[by_set]
    longer = Layer(
        city=city,
        waiting=waiting,
        ticks=layer.ticks[parent] - walks.ticks[city],
        rate=_true_rates(walks, waiting),
        cost=extensions.cost[by_set],
        owed=extensions.owed[by_set],
    )
    return longer, _Links(parent.astype(np.int32), city.astype(np.uint8))


def _true_rates(walks: Walks, sets: Ints) -> Floats:
    """f of the true load of each of the `sets`."""
    coarse, fine = split_weights(walks.weights)
    loads = np.empty(len(sets))
    weigh_sets(loads, sets, coarse, fine)
    return evaluate(walks.f, loads)


def _blank_extensions(size: int) -> Extensions:
    """Room for `size` extensions."""
    return Extensions(
        parent=np.empty(size, np.int64),
        city=np.empty(size, np.int64),
        cost=np.empty(size),
        owed=np.empty(size),
        bound=np.empty(size),
    )


def _read_tour(history: list[_Links], ending: int) -> list[int]:
    """The cities of this `ending` of the last layer, found by following its parents."""
    order = []
    for links in reversed(history):
        order.append(int(links.city[ending]))
        ending = links.parent[ending]
    return order
