"""Figures on budgets for paths, from lesson 11."""

from ..lessons.l11_better_than_8.figures import backwards, proof, rounds, shifts

__all__ = ["backwards", "proof", "rounds", "shifts"]
