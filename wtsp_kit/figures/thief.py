"""Figures on the Traveling Thief, from lesson 07."""

from ..lessons.l07_thief.figures import flattening, sweeps

__all__ = ["flattening", "sweeps"]
