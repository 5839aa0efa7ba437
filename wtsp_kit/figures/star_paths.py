"""Figures on the knapsack for paths on a star, from lesson 11."""

from ..lessons.l11_better_than_8.figures import knapsack

__all__ = ["knapsack"]
