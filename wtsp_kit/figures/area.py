"""Figures on a tour's cost as an area, from lesson 01."""

from ..drawing.area import rectangles

__all__ = ["rectangles"]
