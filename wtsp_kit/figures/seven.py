"""Figures on the factor 7 on a star, from lesson 11."""

from ..lessons.l11_better_than_8.figures import two_tours, upper_bound

__all__ = ["two_tours", "upper_bound"]
