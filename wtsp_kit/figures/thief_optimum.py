"""Figures on the thief's optimum, from lesson 10."""

from ..lessons.l10_thief_optimum.figures import (
    hopeless_load,
    one_cell,
    same_items,
    shelves,
    useless_load,
    way_home,
)

__all__ = ["hopeless_load", "one_cell", "same_items", "shelves", "useless_load", "way_home"]
