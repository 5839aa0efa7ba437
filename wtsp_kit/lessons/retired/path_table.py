"""What the first release's lesson 04 imports from `algorithms.path_table`."""

from ...model.checks import Floats
from ...model.jit import compilable


@compilable
def outside(below: Floats, i: int, j: int) -> float:
    """The load while exactly i..j are uncollected, where below[i] is the weight of 0..i-1."""
    return below[i] + (below[-1] - below[j + 1])
