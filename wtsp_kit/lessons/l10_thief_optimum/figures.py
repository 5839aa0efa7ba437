"""Lesson 10's figures. Most take a road, its items, and t, f, capacity and rent."""

from .overview import both_ways, whole_table
from .pruning import hopeless_load, useless_load
from .recurrence import one_cell, way_home
from .solutions import same_items, shelves

__all__ = [
    "both_ways",
    "hopeless_load",
    "one_cell",
    "same_items",
    "shelves",
    "useless_load",
    "way_home",
    "whole_table",
]
