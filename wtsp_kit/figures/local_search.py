"""Figures on local search, from lesson 09."""

from ..lessons.l09_workbench.figures import reversal

__all__ = ["reversal"]
