"""Lesson 05's figures, for `explorers.Steps`. A new one goes in the file of its topic, and here."""

from .budgets import rounds, two_stretches
from .cuts import common_cuts
from .endings import stacked
from .layers import h_against_d, layers, one_stretch
from .rounding import rounded_trips, rounding, table
from .shortcuts import centre_fails, nearly_heaviest_fails, smith_fails, smith_swap

__all__ = [
    "centre_fails",
    "common_cuts",
    "h_against_d",
    "layers",
    "nearly_heaviest_fails",
    "one_stretch",
    "rounded_trips",
    "rounding",
    "rounds",
    "smith_fails",
    "smith_swap",
    "stacked",
    "table",
    "two_stretches",
]
