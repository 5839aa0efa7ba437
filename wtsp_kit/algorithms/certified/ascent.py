"""How the prices move: Shor's r-algorithm, a subgradient method that stalls less.

As a function of the prices, the bound is like a roof, with one flat face for each walk. A *slope*
(a subgradient) is the uphill direction on the face where we stand. Two faces meet in a *ridge*.
Lesson 12 always moves along the present slope, and so zigzags across a ridge with little progress.

Here we keep one direction for as long as it leads uphill; those moves are a *run*. When it no
longer does, we have crossed a ridge. We then *squeeze* space across that ridge, so that later moves
go less across it and more along it.

Nothing here has to be exact, since any prices give a true bound.
"""

import numpy as np

from ...model.checks import Floats

_SQUEEZE = 0.6  # the share by which a squeeze shortens the direction across a ridge
_LOOSEN = 0.3  # the share of a mean direction that loosening gives back to every direction
_SHORTER = 0.9  # on the stride, when a single move has crossed a ridge
_LONGER = 1.2  # on the stride, while a run goes on
_MOVES_BEFORE_LONGER = 3


class Ascent:
    """Turns the slopes met on a concave function into moves that climb it.

    A move takes O(size²) time, and need not go uphill, so the caller keeps the best point.
    From Shor, *Minimization Methods for Non-Differentiable Functions* (1985).

    Args:
        size: The number of variables.
        stride: The length of a move in space that is neither squeezed nor loosened. It adapts from there.

    This climbs -|x - 3| - 10·|y - 1|, whose peak lies on a sharp ridge:

    >>> ascent, point = Ascent(size=2, stride=1.0), np.zeros(2)
    >>> for _ in range(60):
    ...     point += ascent.move(np.sign([3, 1] - point) * [1, 10])
    >>> point.round(2).tolist()
    [3.0, 1.0]
    """

    def __init__(self, size: int, stride: float) -> None:
        self.stride = stride
        self.space = np.eye(size)  # turns a direction of the squeezed space into a real one
        self.run_slope: Floats | None = None  # the slope at which the present run began
        self.run_moves = 0

    def move(self, slope: Floats) -> Floats:
        """What to add to the present point, given the `slope` there."""
        if self.run_slope is None:
            self.run_slope = slope
        elif slope @ self._heading(self.run_slope) <= 0:
            self._squeeze(across=slope - self.run_slope)
            if self.run_moves == 1:
                self.stride *= _SHORTER
            self.run_slope = slope
            self.run_moves = 0
        elif self.run_moves % _MOVES_BEFORE_LONGER == 0:
            self.stride *= _LONGER
        self.run_moves += 1
        return self.stride * self._heading(self.run_slope)

    def end_run(self) -> None:
        """Let the next move begin a new run. The stride and the squeezes stay."""
        self.run_slope = None
        self.run_moves = 0

    def loosen(self) -> None:
        """Undo part of the squeezing, for a function whose ridges may lie elsewhere."""
        mean_length = np.linalg.norm(self.space, axis=0).mean()
        self.space += _LOOSEN * mean_length * np.eye(len(self.space))

    def _heading(self, slope: Floats) -> Floats:
        """The real direction that is steepest in the squeezed space, on a face with this slope."""
        return self.space @ _unit(slope @ self.space)

    def _squeeze(self, across: Floats) -> None:
        """Shorten future moves across a ridge, given the difference of the slopes on its sides."""
        direction = _unit(across @ self.space)
        self.space -= _SQUEEZE * np.outer(self.space @ direction, direction)


def _unit(vector: Floats) -> Floats:
    """`vector` scaled to length 1. The zero vector stays."""
    return vector / (np.linalg.norm(vector) or 1)
