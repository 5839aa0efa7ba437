"""Figures on the reduction from Partition, from lesson 02."""

from ..lessons.l02_hardness.figures import crossing_leaf, extra_leaf, gadget, leaves, theorem_1

__all__ = ["crossing_leaf", "extra_leaf", "gadget", "leaves", "theorem_1"]
