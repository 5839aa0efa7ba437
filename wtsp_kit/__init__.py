"""The Weighted Traveling Salesman Problem: the package behind the course's notebooks.

Its names load when they are first used, so a lesson pays only for what it needs. Pictures are in
`wtsp_kit.plots` and `wtsp_kit.explorers`, and the checker is in `wtsp_kit.exercises`.
"""

from typing import TYPE_CHECKING

from .lazy import lazy_names

if TYPE_CHECKING:
    from .algorithms.budget_paths import PathMenu
    from .algorithms.certified.solver import solve_certified
    from .algorithms.clustering import find_clusters, solve_clustered
    from .algorithms.exact import solve_exact
    from .algorithms.exchange import exchange_steps, premature_cities
    from .algorithms.improve import improve_tour
    from .algorithms.partition import partition_to_star
    from .algorithms.path import solve_path
    from .algorithms.path_table import PathTable
    from .algorithms.star import smith_tour, solve_star, star_buckets
    from .algorithms.star_paths import solve_star_by_paths
    from .algorithms.start import NotMetricWarning, duration_bound, select_start, solve_linear_speed
    from .algorithms.sweep import solve_sweep
    from .files.cost_text import read_cost
    from .files.datasets import (
        DownloadError,
        benchmark_problems,
        download_benchmarks,
        shipped_problems,
    )
    from .files.instance_files import read_instance, write_instance
    from .files.solution_files import read_solution, write_solution
    from .files.text import FileFormatError
    from .files.tour_files import read_tour, write_tour
    from .files.ttp_files import read_ttp, write_ttp
    from .model.costs import Affine, Constant, Exponential, LinearSpeed, Power, Step
    from .model.examples import example, random_instance
    from .model.formula import Formula
    from .model.instances import MatrixInstance, PathInstance, PlaneInstance, StarInstance
    from .model.tours import Tour, tour_cost, tour_legs
    from .thief.generator import generate_ttp
    from .thief.optimum import pack_exact, solve_thief_on_line
    from .thief.packing import pack_iterative
    from .thief.problem import ThiefProblem
    from .thief.s5 import alternate, solve_s5
else:
    __getattr__, __dir__ = lazy_names(__name__)

__version__ = "0.3.0"
__all__ = [
    "Affine",
    "Constant",
    "DownloadError",
    "Exponential",
    "FileFormatError",
    "Formula",
    "LinearSpeed",
    "MatrixInstance",
    "NotMetricWarning",
    "PathInstance",
    "PathMenu",
    "PathTable",
    "PlaneInstance",
    "Power",
    "StarInstance",
    "Step",
    "ThiefProblem",
    "Tour",
    "alternate",
    "benchmark_problems",
    "download_benchmarks",
    "duration_bound",
    "example",
    "exchange_steps",
    "find_clusters",
    "generate_ttp",
    "improve_tour",
    "pack_exact",
    "pack_iterative",
    "partition_to_star",
    "premature_cities",
    "random_instance",
    "read_cost",
    "read_instance",
    "read_solution",
    "read_tour",
    "read_ttp",
    "select_start",
    "shipped_problems",
    "smith_tour",
    "solve_certified",
    "solve_clustered",
    "solve_exact",
    "solve_linear_speed",
    "solve_path",
    "solve_s5",
    "solve_star",
    "solve_star_by_paths",
    "solve_sweep",
    "solve_thief_on_line",
    "star_buckets",
    "tour_cost",
    "tour_legs",
    "write_instance",
    "write_solution",
    "write_tour",
    "write_ttp",
]
