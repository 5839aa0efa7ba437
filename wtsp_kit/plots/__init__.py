"""Pictures and tables. Each `plot_*` draws on the Axes `ax`, or on a new Picture that it returns."""

from typing import TYPE_CHECKING

from ..lazy import lazy_names

if TYPE_CHECKING:
    from ..drawing.costs import plot_area, plot_bars, plot_cost_function
    from ..drawing.outputs import show_source, show_table
    from ..drawing.picture import Picture
    from ..drawing.series import plot_gaps, plot_growth, plot_runtimes
    from ..drawing.tours import plot_tour
else:
    __getattr__, __dir__ = lazy_names(__name__)

__all__ = [
    "Picture",
    "plot_area",
    "plot_bars",
    "plot_cost_function",
    "plot_gaps",
    "plot_growth",
    "plot_runtimes",
    "plot_tour",
    "show_source",
    "show_table",
]
