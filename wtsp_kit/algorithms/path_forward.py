"""Lesson 04's table h, with the reasons behind its entries. `path.py` is the tuned version.

Where g counts the future of a tour, h counts its past. All cities, the start included, stand at
x[0] ≤ … ≤ x[m]. h[i, j, side] is the least cost so far of arriving at that end of i..j, with exactly
the cities outside i..j on board. Some optimal tour shrinks this interval onto its start t (Lemma
7′), so the optimum is h[t, t, LEFT].

Here i, j and t are *ranks*: places from the left. They are the cities' own numbers only if the line
is sorted, as in the lesson. `first_legs`, `Cell.city` and `Move.city` use the cities' own numbers.
"""

import numpy as np

from ..model.costs import CostFunction
from ..model.instances import PathInstance
from ..model.loads import end_sums, load_outside
from ..model.tours import leg_cost
from .path_table import LEFT, RIGHT, Cell, Key, Move, Pair


class ForwardTable:
    """The table `h` of `line` under `f`, in O(n²). The city of rank i is `cities[i]`.

    `seeds` are the base cases: the costs of arriving at the left end and at the right end of the
    line. `first_legs` gives those of a real start.

    >>> from wtsp_kit import Affine
    >>> lane = PathInstance([0, 1, 3, 7], [4, 9, 1, 2])
    >>> float(ForwardTable(lane, Affine(1, 1), seeds=(1, 6)).h[1, 1, LEFT])
    38.0
    """

    def __init__(self, line: PathInstance, f: CostFunction, seeds: Pair) -> None:
        self.instance = line
        self.f = f
        self.cities = line.left_to_right()
        self._x = line.positions[self.cities]
        self._sums = end_sums(line.weights[self.cities])
        self.h = np.full((line.n, line.n, 2), np.inf)
        self.h[0, -1] = seeds
        for key in self.keys_down_to(0)[2:]:  # all but the two seeds
            self.h[key] = self.cell(key).best.total

    def keys_down_to(self, least_span: int) -> list[Key]:
        """The entries with j - i at least `least_span`, in the order of filling."""
        n = len(self.cities)
        spans = range(n - 1, least_span - 1, -1)
        intervals = [(i, i + span) for span in spans for i in range(n - span)]
        return [(i, j, side) for i, j in intervals for side in (LEFT, RIGHT)]

    def cell(self, key: Key) -> Cell:
        """The entry explained. Its moves are the legs that arrive, each from `move.city`.

        The two entries of the whole line are the seeds. They have no moves, and so no `best`.
        """
        i, j, side = key
        end = i if side == LEFT else j
        load = float(load_outside(self._sums, i, j))
        rate = float(self.f(load))
        moves = []
        for source, earlier in ((i - 1, (i - 1, j, LEFT)), (j + 1, (i, j + 1, RIGHT))):
            if 0 <= source < len(self.cities):
                length = float(abs(self._x[end] - self._x[source]))
                so_far = float(self.h[earlier])
                total = so_far + leg_cost(rate, length)
                moves.append(Move(self.cities[source], length, earlier, so_far, total))
        return Cell(key, self.cities[end], load, rate, tuple(moves))


def first_legs(line: PathInstance, f: CostFunction, start: int) -> Pair:
    """The cost of driving empty from the city `start` to the left end, and to the right end."""
    x = line.positions
    rate = float(f(0.0))
    return leg_cost(rate, float(x[start] - x.min())), leg_cost(rate, float(x.max() - x[start]))
