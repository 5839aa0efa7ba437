"""`solve_certified` on real maps, beside `solve_exact` and a flow model in HiGHS, and at its worst.

usage: python -m benchmarks.certified [real] [others] [clusters] [large]

The default is the first three parts. The real maps, with the packings of the original S5, need
WTSP_BENCHMARKS; without it the shipped ones stand in. Times are CPU seconds, without compiling.
"""

import csv
import math
import os
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

import wtsp_kit as wk
from wtsp_kit.algorithms.certified import prices
from wtsp_kit.model.progress import silently

FOLDER = os.environ.get("WTSP_BENCHMARKS")
HIGHS_SECONDS = 20
LINEAR = wk.Affine(1, 0.02)


def timed(solve: Callable[..., Any], *arguments: Any, **options: Any) -> tuple[Any, float]:
    began = time.process_time()
    result = solve(*arguments, **options)
    return result, time.process_time() - began


def verdict(gap: float, seconds: float) -> str:
    outcome = f"within {gap:.2%}" if gap > 1e-6 else "proved"
    return f"{outcome} in {seconds:.2f} s"


def peak_memory() -> str:
    if sys.platform != "linux":
        return "not measured"
    peak = Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]
    return f"{int(peak) / 1000:.0f} MB"


def s5_tours(n: int) -> Iterator[tuple[str, Any, Any, list[int]]]:
    problems = wk.benchmark_problems(Path(FOLDER, "instances")) if FOLDER else wk.shipped_problems()
    for name, problem in problems.items():
        if problem.n == n:
            if FOLDER:
                order, picked = wk.read_solution(Path(FOLDER, "s5", f"{name}.plane.txt"))
            else:
                solution = wk.solve_s5(problem)
                order = solution.order
                picked = solution.picked
            yield name, *problem.fix_packing(picked), order


def real() -> None:
    known = {}
    if FOLDER:
        with Path(FOLDER, "plane-optima.csv").open() as file:
            known = {r["instance"]: float(r["optimal_travel_time"]) for r in csv.DictReader(file)}
    for n in (51, 101):
        gaps = []
        times = []
        for name, instance, f, order in s5_tours(n):
            tour, seconds = timed(wk.solve_certified, instance, f, order=order)
            optimum = known.pop(name, tour.cost)
            if tour.lower_bound > optimum or not math.isclose(tour.cost, optimum, rel_tol=1e-9):
                raise SystemExit(f"{name}: got {tour}, but the optimum is {optimum}")
            print(f"  {name:42}{tour.cost:9.2f}, {verdict(tour.gap, seconds)}", flush=True)
            gaps.append(tour.gap)
            times.append(seconds)
        print(
            f"{n} cities: {gaps.count(0)} of {len(gaps)} proved, worst gap {max(gaps):.2%}, median "
            f"{statistics.median(times):.1f} s, slowest {max(times):.1f} s; process {peak_memory()}"
        )
    if known:
        raise SystemExit(f"no instance was found for {', '.join(known)}")


def flow_model(instance: wk.PlaneInstance, f: wk.Affine) -> Any:
    """For each leg, whether it is taken and its load. Positive weights rule out subtours."""
    w = np.append(0, instance.weights[1:])
    u, v = np.nonzero(~np.eye(instance.n, dtype=bool))  # the legs, each from u to v
    d = instance.distance(u, v)
    legs = np.arange(len(u))
    leave = sparse.coo_array((np.ones(len(u)), (u, legs)))
    enter = sparse.coo_array((np.ones(len(u)), (v, legs)))
    nothing = 0 * leave
    own_load = sparse.identity(len(u))
    growth = np.append(-w.sum(), w[1:])
    least_load = sparse.diags(np.where(v == 0, w.sum(), w[u]))
    most_load = sparse.diags(np.where(u == 0, 0, w.sum() - w[v]))

    def constraint(on_taken: Any, on_loads: Any, low: Any, high: Any) -> LinearConstraint:
        return LinearConstraint(sparse.hstack([on_taken, on_loads]), low, high)

    return milp(
        np.append(f.base * d, f.slope * d),
        constraints=[
            constraint(leave, nothing, low=1, high=1),
            constraint(enter, nothing, low=1, high=1),
            constraint(nothing, leave - enter, low=growth, high=growth),
            constraint(-least_load, own_load, low=0, high=np.inf),
            constraint(-most_load, own_load, low=-np.inf, high=0),
        ],
        integrality=np.repeat([1, 0], len(u)),
        bounds=Bounds(0, np.repeat([1, np.inf], len(u))),
        options={"time_limit": HIGHS_SECONDS, "mip_rel_gap": 1e-6},
    )


def others() -> None:
    for n in (12, 20, 30, 50):
        instance = wk.random_instance("plane", n)
        tour, seconds = timed(wk.solve_certified, instance, LINEAR)
        report = f"random plane, {n} cities: {verdict(tour.gap, seconds)}"
        if n <= 20:
            exact, seconds = timed(wk.solve_exact, instance, LINEAR)
            if not math.isclose(exact.cost, tour.cost):
                raise SystemExit(f"solve_exact gives {exact}, against {tour}")
            report += f"; solve_exact {seconds:.2f} s"
        flow, seconds = timed(flow_model, instance, LINEAR)
        if flow.x is None:
            print(f"{report}; HiGHS has no tour after {seconds:.0f} s", flush=True)
            continue
        if flow.mip_dual_bound > tour.cost * (1 + 1e-6) or flow.fun < tour.lower_bound * (1 - 1e-6):
            raise SystemExit(f"HiGHS gives {flow.mip_dual_bound} to {flow.fun}, against {tour}")
        print(f"{report}; HiGHS {verdict(flow.fun / flow.mip_dual_bound - 1, seconds)}", flush=True)


def clusters() -> None:
    for count in (3, 5, 8):
        rng = np.random.default_rng(count)
        points = rng.uniform(0, 100, (count, 2))[np.arange(40) % count] + rng.normal(0, 2, (40, 2))
        instance = wk.PlaneInstance(points, rng.integers(1, 10, 40))
        tour, seconds = timed(wk.solve_certified, instance, LINEAR, effort=3)
        with patch.object(prices, "_APART", math.inf):
            plain, plain_seconds = timed(wk.solve_certified, instance, LINEAR, effort=3)
        print(
            f"40 cities in {count} tight clusters, effort 3: {verdict(tour.gap, seconds)}; "
            f"with no price on clusters {verdict(plain.gap, plain_seconds)}",
            flush=True,
        )


def large() -> None:
    tour, seconds = timed(wk.solve_certified, wk.random_instance("plane", 200), LINEAR)
    print(f"random plane, 200 cities: {verdict(tour.gap, seconds)}; process {peak_memory()}")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (real, others, clusters, large)}
    if unknown := set(sys.argv[1:]) - set(parts):
        raise SystemExit(f"no part is called {unknown.pop()}; choose from {', '.join(parts)}")
    with silently():
        for solve in (wk.solve_certified, wk.solve_exact):
            solve(wk.random_instance("plane", 12), wk.LinearSpeed(1, 0.1, 100))
        for name in sys.argv[1:] or list(parts)[:3]:
            parts[name]()
