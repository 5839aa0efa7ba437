"""The lessons' live pictures. Show one by making it the last line of a cell."""

from typing import TYPE_CHECKING

from ..lazy import lazy_names

if TYPE_CHECKING:
    from ..lessons.l00_welcome.explorer import RouteFlip
    from ..lessons.l01_problem.explorer import TourBuilder
    from ..lessons.l02_hardness.explorer import GadgetSteps, Reduction
    from ..lessons.l03_exchange.explorer import Exchanges
    from ..lessons.l04_path_dp.explorer import TableFilling
    from ..lessons.l05_star.endings import Endings
    from ..lessons.l05_star.explorer import Buckets, StarChallenge
    from ..lessons.l05_star.stacking import Stacking
    from ..lessons.l06_start.explorer import StartChooser
    from ..lessons.l06_start.fuel import FuelTrack
    from ..lessons.l07_thief.explorer import ThiefTours
    from ..lessons.l08_clustering.explorer import Clusters
    from ..lessons.l09_workbench.explorer import Workbench
    from ..lessons.l10_thief_optimum.explorer import ThiefOptimum
    from ..lessons.l11_better_than_8.explorer import Budgets
    from ..widgets.explorer import Explorer
    from ..widgets.steps import Map, Steps
    from .practice import Practice
else:
    __getattr__, __dir__ = lazy_names(__name__)

__all__ = [
    "Buckets",
    "Budgets",
    "Clusters",
    "Endings",
    "Exchanges",
    "Explorer",
    "FuelTrack",
    "GadgetSteps",
    "Map",
    "Practice",
    "Reduction",
    "RouteFlip",
    "Stacking",
    "StarChallenge",
    "StartChooser",
    "Steps",
    "TableFilling",
    "ThiefOptimum",
    "ThiefTours",
    "TourBuilder",
    "Workbench",
]
