"""The knapsack inside the star algorithm: the heaviest set of leaves within a length budget."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..model.checks import Floats
from ..model.jit import compiled

# The frontier may not grow past these, which keeps a refusal under a second and 300 MB.
_MOST_SETS = 1 << 21
_MOST_LINKS = 1 << 24
_MOST_EXACT_STEPS = 1 << 27


def heaviest_sets(lengths: Floats, weights: Floats, budgets: Sequence[float]) -> list[list[int]]:
    """For each budget, a heaviest set of items whose lengths fit. Exact, on real numbers.

    >>> heaviest_sets(np.array([2.0, 2, 4]), np.array([3.0, 1, 5]), [2, 4, 6])
    [[0], [2], [0, 2]]
    """
    if (sets := _solve(lengths, weights, budgets, _MOST_EXACT_STEPS)) is None:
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
    if (sets := _solve(rounded, weights[fitting], [units], most_steps=1 << 62)) is None:
        raise ValueError(
            f"rounding {len(lengths)} leaves this finely needs too much memory; pass a larger eps"
        )
    return fitting[sets[0]].tolist()


def _solve(
    lengths: Floats, weights: Floats, budgets: Sequence[float], most_steps: int
) -> list[list[int]] | None:
    with np.errstate(all="ignore"):
        dense_first = np.argsort(-weights / lengths, kind="stable")  # keeps the frontier short
    longest = float(max(budgets, default=0))
    frontier, links = _frontier(lengths[dense_first], weights[dense_first], longest, most_steps)
    if not len(frontier):
        return None
    sets = []
    for budget in budgets:
        link, items = int(frontier[np.searchsorted(frontier[:, 0], budget, "right") - 1, 2]), []
        while link >= 0:
            item, link = links[link].tolist()
            items.append(item)
        sets.append(sorted(dense_first[items].tolist()))
    return sets


@compiled
def _frontier(
    lengths: Floats, weights: Floats, longest: float, most_steps: int
) -> tuple[Floats, NDArray[np.int32]]:
    """The sets that no shorter set outweighs (Nemhauser and Ullmann), by rising length.

    A row is (length, weight, link), and a link is (last item, link of the set without it).
    No rows means that a limit was hit.
    """
    links = np.empty((min(1 << min(len(lengths), 30), _MOST_LINKS), 2), dtype=np.int32)
    sets, used, steps = np.array([[0.0, 0.0, -1.0]]), 0, 0
    for item in range(len(lengths)):
        size = len(sets)
        steps += size
        if size > _MOST_SETS or used + size > len(links) or steps > most_steps:
            return sets[:0], links
        merged = np.empty((2 * size, 3))
        without = with_item = count = 0
        while without < size or with_item < size:
            length = sets[with_item, 0] + lengths[item] if with_item < size else np.inf
            adds_item = without == size or length < sets[without, 0]
            if adds_item:
                weight, link = sets[with_item, 1] + weights[item], sets[with_item, 2]
                with_item += 1
            else:
                length, weight, link = sets[without, 0], sets[without, 1], sets[without, 2]
                without += 1
            if length > longest:
                break
            if count and weight <= merged[count - 1, 1]:
                continue
            if count and length == merged[count - 1, 0]:
                count -= 1
            if adds_item:
                links[used, 0], links[used, 1] = item, link
                link, used = used, used + 1
            merged[count, 0], merged[count, 1], merged[count, 2] = length, weight, link
            count += 1
        sets = merged[:count]
    return sets, links
