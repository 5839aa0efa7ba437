"""The knapsack inside the star algorithm: the heaviest set of leaves within a length budget.

Each *item* has a length and a weight, and a set *fits* if its lengths add up to at most the budget.
There are two methods. The *table* has a column for each whole length, so it needs lengths rounded
to whole *units*. The *frontier* lists only the sets that no shorter set outweighs. It takes any
lengths, but can grow exponentially. Both add `comparable_weights`, so that rounding does not decide
which of two sets is heavier.
"""

import math
from bisect import bisect_right
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..model.checks import Floats, Ints
from ..model.loads import comparable_weights

# The frontier may not grow past these, which keeps a refusal to seconds and a few hundred MB.
_MOST_SETS = 1 << 21
_MOST_LINKS = 1 << 24
_MOST_EXACT_STEPS = 1 << 27
# A table has a bit for each item and unit. Past these sizes the frontier takes its place.
_MOST_UNITS = 1 << 19
_MOST_CELLS = 1 << 30


def heaviest_sets(lengths: Floats, weights: Floats, budgets: Sequence[float]) -> list[list[int]]:
    """For each budget, a heaviest set of items whose lengths fit. Exact, on real numbers.

    >>> heaviest_sets(np.array([2.0, 2, 4]), np.array([3.0, 1, 5]), [2, 4, 6])
    [[0], [2], [0, 2]]
    """
    sets = _by_frontier(lengths, comparable_weights(weights), budgets, _MOST_EXACT_STEPS)
    if sets is None:
        raise ValueError(
            f"exact knapsack sets for these {len(lengths)} leaves would take too long; "
            "pass eps (such as eps=0.5) for a tour within 8 + eps in polynomial time"
        )
    return sets


def stretched_set(lengths: Floats, weights: Floats, budget: float, delta: float) -> list[int]:
    """A set at least as heavy as any within `budget`, and at most (1 + delta)·budget long.

    Lengths are rounded down to whole units of about delta·budget/n, so every set that fitted still
    fits, and each of the n items hides less than one unit. O(n²/delta).
    """
    fitting = np.flatnonzero(lengths <= budget)
    if lengths[fitting].sum() <= budget:
        return fitting.tolist()
    units = math.ceil(min(len(fitting) / delta, 2.0**52))
    rounded = np.floor(lengths[fitting] / budget * units)
    values = comparable_weights(weights[fitting])
    if units <= _MOST_UNITS and units * len(fitting) <= _MOST_CELLS:
        return fitting[_by_table(rounded.astype(int), values, units)].tolist()
    sets = _by_frontier(rounded, values, [units], math.inf)
    if sets is None:
        raise ValueError(
            f"rounding {len(lengths)} leaves this finely needs too much memory; pass a larger eps"
        )
    return fitting[sets[0]].tolist()


def _dense_first(lengths: Floats | Ints, weights: Floats) -> Ints:
    """The items by falling weight per length."""
    with np.errstate(all="ignore"):
        return np.argsort(-weights / lengths, kind="stable")


def _by_table(sizes: Ints, weights: Floats, room: int) -> list[int]:
    """Lesson 05's table, a row at a time: best[c] is the most weight within c units.

    For the traceback, each row keeps one bit a column: whether its item helps on top of that column.
    """
    items = _dense_first(sizes, weights)
    best = np.zeros(room + 1)
    rows = []
    for item in items[sizes[items] > 0].tolist():
        size = sizes[item]
        with_item = best[: room + 1 - size] + weights[item]
        rows.append((item, np.packbits(with_item > best[size:])))
        np.maximum(best[size:], with_item, out=best[size:])
    chosen = np.flatnonzero((sizes == 0) & (weights > 0)).tolist()
    column = int(best.argmax())
    for item, helps in reversed(rows):
        rest = column - int(sizes[item])
        if rest >= 0 and _bit(helps, rest):
            chosen.append(item)
            column = rest
    return sorted(chosen)


def _bit(packed: NDArray[np.uint8], k: int) -> bool:
    """Entry k of the booleans that `np.packbits` packed, eight to a byte."""
    return bool(packed[k // 8] >> (7 - k % 8) & 1)


class _History:
    """How each set of the frontier was made. A *link* is a set's number here; -1 is the empty set.

    The sets made in one turn all add that turn's item to an earlier set, their parent.
    """

    def __init__(self) -> None:
        self.size = 0
        self._items: list[int] = []
        self._first_links: list[int] = []
        self._parents: list[Ints] = []

    def add(self, item: int, parents: Ints) -> Ints:
        """Record the sets that are `parents` with `item`, and return their links."""
        first = self.size
        self.size += len(parents)
        self._items.append(item)
        self._first_links.append(first)
        self._parents.append(parents)
        return np.arange(first, self.size)

    def items_of(self, link: int) -> list[int]:
        items = []
        while link >= 0:
            turn = bisect_right(self._first_links, link) - 1
            items.append(self._items[turn])
            link = int(self._parents[turn][link - self._first_links[turn]])
        return sorted(items)


def _by_frontier(
    lengths: Floats, weights: Floats, budgets: Sequence[float], most_steps: float
) -> list[list[int]] | None:
    """Nemhauser and Ullmann's method: add one item at a time to every set of the frontier.

    The frontier is three arrays, by rising length. None means that a limit was hit.
    """
    longest = max(budgets, default=0)
    length = np.zeros(1)
    weight = np.zeros(1)
    link: NDArray[Any] = np.full(1, -1, dtype=np.int32)
    history = _History()
    steps = 0
    for item in _dense_first(lengths, weights).tolist():  # this order keeps the frontier short
        size = len(link)
        steps += size
        if size > _MOST_SETS or history.size + size > _MOST_LINKS or steps > most_steps:
            return None
        longer = length + lengths[item]
        fit = np.searchsorted(longer, longest, "right")
        length = np.concatenate([length, longer[:fit]])
        weight = np.concatenate([weight, weight[:fit] + weights[item]])
        kept = _undominated(length, weight)
        length = length[kept]
        weight = weight[kept]
        link = np.concatenate([link, link[:fit]])[kept]
        is_new = kept >= size
        link[is_new] = history.add(item, parents=link[is_new])
    heaviest = link[np.searchsorted(length, budgets, "right") - 1]
    return [history.items_of(chosen) for chosen in heaviest.tolist()]


def _undominated(length: Floats, weight: Floats) -> Ints:
    """The sets heavier than all before them, by rising length; of one length, only the heaviest."""
    order = np.argsort(length, kind="stable")
    record = np.maximum.accumulate(weight[order])
    order = order[np.concatenate([[True], record[1:] > record[:-1]])]
    rising = length[order]
    return order[np.concatenate([rising[:-1] < rising[1:], [True]])]
