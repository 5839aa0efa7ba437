"""Figures on clustering, from lesson 08."""

from ..lessons.l08_clustering.figures import far_edge, recipe

__all__ = ["far_edge", "recipe"]
