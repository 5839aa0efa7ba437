"""Figures on the approximation on a star, from lesson 05."""

from ..lessons.l05_star.figures import (
    centre_fails,
    h_against_d,
    layers,
    nearly_heaviest_fails,
    one_stretch,
    rounding,
    rounds,
    smith_fails,
    smith_swap,
    table,
    two_stretches,
)

__all__ = [
    "centre_fails",
    "h_against_d",
    "layers",
    "nearly_heaviest_fails",
    "one_stretch",
    "rounding",
    "rounds",
    "smith_fails",
    "smith_swap",
    "table",
    "two_stretches",
]
