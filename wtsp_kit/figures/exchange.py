"""Figures on the exchange argument, from lesson 03."""

from ..lessons.l03_exchange.figures import cost_falls, others_unchanged, the_exchange

__all__ = ["cost_falls", "others_unchanged", "the_exchange"]
