"""Measurements, returned as rows of plain data: a list of dicts with the same keys."""

from typing import TYPE_CHECKING

from ..lazy import lazy_names

if TYPE_CHECKING:
    from .clustering import (
        clustering_rows,
        crossing,
        scaling_rows,
        speed_table,
        sweep_against_clustering,
        synthetic_problems,
        table_2,
    )
    from .compare import compare_solvers
    from .growth import growth_rows
    from .rows import fitted_slope, save_rows
    from .scoring import score_solutions
    from .thief import alternation_table, gap_rows, gap_table, table_1, thief_rows, true_gap
else:
    __getattr__, __dir__ = lazy_names(__name__)

__all__ = [
    "alternation_table",
    "clustering_rows",
    "compare_solvers",
    "crossing",
    "fitted_slope",
    "gap_rows",
    "gap_table",
    "growth_rows",
    "save_rows",
    "scaling_rows",
    "score_solutions",
    "speed_table",
    "sweep_against_clustering",
    "synthetic_problems",
    "table_1",
    "table_2",
    "thief_rows",
    "true_gap",
]
