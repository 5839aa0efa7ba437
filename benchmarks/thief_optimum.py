"""`solve_thief_on_line` against the plain compiled table, which gives only the value.

usage: python -m benchmarks.thief_optimum [--no-table]

Runs on the real instances if WTSP_BENCHMARKS is set, else on the shipped ones. The table takes
minutes, and is left out above 101 cities. Times are CPU seconds, without compiling.
"""

import math
import multiprocessing
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

import wtsp_kit as wk
from wtsp_kit.model.checks import Floats, Ints
from wtsp_kit.model.jit import compiled
from wtsp_kit.model.progress import silently
from wtsp_kit.thief.optimum import solve_thief_on_line

MOST_FOR_TABLE = 101


@compiled
def _table(
    x: Floats, t: int, first_item: Ints, profits: Floats, weights: Ints, tolls: Floats
) -> float:
    """Lesson 10's table with a place for every load. Two diagonals are kept, indexed by i."""
    m = len(x) - 1
    size = len(tolls)
    old = np.empty((t + 1, 2, size))
    new = np.empty_like(old)
    for span in range(m, -1, -1):
        for i in range(max(0, t - span), min(t, m - span) + 1):
            j = i + span
            for side in range(2):
                p = j if side else i
                cell = new[i, side]
                if p == t and span:
                    continue
                cell[:] = -np.inf
                if span == m:
                    cell[0] = -tolls[0] * abs(x[t] - x[p])
                if i > 0:
                    _arrive(cell, old[i - 1, 0], tolls, x[p] - x[i - 1])
                if j < m:
                    _arrive(cell, old[i, 1], tolls, x[j + 1] - x[p])
                for item in range(first_item[p], first_item[p + 1]):
                    weight = weights[item]
                    profit = profits[item]
                    for load in range(size - 1, weight - 1, -1):
                        cell[load] = max(cell[load], cell[load - weight] + profit)
        old, new = new, old
    return old[t, 0].max()


@compiled
def _arrive(cell: Floats, source: Floats, tolls: Floats, length: float) -> None:
    for load in range(len(cell)):
        cell[load] = max(cell[load], source[load] - tolls[load] * length)


def plain_table(line: wk.ThiefProblem) -> float:
    cities = np.argsort(line.points[:, 0], kind="stable")
    rank = np.argsort(cities)
    items = np.argsort(rank[line.item_cities], kind="stable")
    first_item = np.searchsorted(rank[line.item_cities][items], np.arange(line.n + 1))
    tolls = line.rent * line.f(np.arange(int(line.capacity) + 1.0))
    weights = line.item_weights[items].astype(np.int64)
    return _table(line.points[cities, 0], rank[0], first_item, line.profits[items], weights, tolls)


def tuned(line: wk.ThiefProblem) -> float:
    with silently():
        return solve_thief_on_line(line).objective


def _run(
    solve: Callable[[wk.ThiefProblem], float], lines: list[wk.ThiefProblem]
) -> tuple[list[float], list[float], str]:
    solve(wk.generate_ttp(5).on_line())
    values = []
    times = []
    for line in lines:
        began = time.process_time()
        values.append(solve(line))
        times.append(time.process_time() - began)
    if sys.platform != "linux":
        return values, times, "not measured"
    peak = Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]
    return values, times, f"{int(peak) / 1000:.0f} MB"


def measure(
    label: str, solve: Callable[[wk.ThiefProblem], float], lines: list[wk.ThiefProblem]
) -> tuple[list[float], list[float]]:
    """Run in a process of its own, so that the peak memory is this solver's."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        values, times, peak = pool.apply(_run, (solve, lines))
    print(
        f"{label}: {sum(times):.1f} s (slowest {max(times):.2f} s), whole process {peak}",
        flush=True,
    )
    return values, times


def main() -> None:
    folder = os.environ.get("WTSP_BENCHMARKS")
    problems = wk.benchmark_problems(Path(folder, "instances")) if folder else wk.shipped_problems()
    small = {name: p.on_line() for name, p in problems.items() if p.n <= MOST_FOR_TABLE}
    lines = list(small.values())
    values, times = measure(f"solve_thief_on_line, {len(lines)} problems", tuned, lines)
    for name in (name for name in problems if name not in small):
        (value,), _ = measure(name, tuned, [problems[name].on_line()])
        print(f"  optimum {value:,.2f}")
    if "--no-table" in sys.argv:
        return
    plain_values, plain_times = measure("the plain table", plain_table, lines)
    for name, value, right, fast, slow in zip(
        small, values, plain_values, times, plain_times, strict=True
    ):
        if not math.isclose(value, right, rel_tol=1e-11):
            raise SystemExit(f"{name}: the optimum is {value}, but the table gives {right}")
        print(f"  {name:42}{slow:7.2f} s against {fast:.2f} s")
    ratios = np.divide(plain_times, np.maximum(times, 1e-3))
    print(
        f"The values agree. {sum(plain_times) / sum(times):.0f} times faster in all, "
        f"and {ratios.min():.1f} to {ratios.max():.0f} times on single problems."
    )


if __name__ == "__main__":
    main()
