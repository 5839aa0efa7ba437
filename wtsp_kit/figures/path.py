"""Figures on the DP on a line, from lesson 04."""

from ..lessons.l04_path_dp.figures import (
    both_tables,
    cells_of_g,
    cells_of_h,
    same_future,
    shrinking,
    twin,
)

__all__ = ["both_tables", "cells_of_g", "cells_of_h", "same_future", "shrinking", "twin"]
