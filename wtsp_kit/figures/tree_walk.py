"""Figures on the walk round a spanning tree, from lesson 06."""

from ..lessons.l06_start.figures import twice_round

__all__ = ["twice_round"]
