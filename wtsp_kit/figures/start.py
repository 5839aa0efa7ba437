"""Figures on the choice of a start, from lesson 06."""

from ..lessons.l06_start.figures import account, duration, failure, lemma_11, repair, twice_round

__all__ = ["account", "duration", "failure", "lemma_11", "repair", "twice_round"]
