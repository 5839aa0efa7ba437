"""Speed and memory of the solvers. With WTSP_BENCHMARKS set, also their quality on real files."""

import csv
import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

import wtsp_kit as wk
from wtsp_kit.experiments.clustering import textbook_seconds
from wtsp_kit.experiments.rows import seconds
from wtsp_kit.experiments.thief import saving
from wtsp_kit.model.tours import costed

LARGE_LINE = """
import time, numpy as np, wtsp_kit as wk
rng, n = np.random.default_rng(0), 100_000
line = wk.PathInstance(np.sort(rng.random(n)), rng.random(n))
began = time.perf_counter()
wk.solve_path(line, wk.LinearSpeed(1, 0.1, line.weights.sum()), {start})
took = time.perf_counter() - began
peak = next(row for row in open("/proc/self/status") if row.startswith("VmHWM")).split()[1]
print(f"{{took:.1f}} s, {{int(peak) / 1000:.0f}} MB for the whole process")
"""


def path_dp() -> None:
    rng = np.random.default_rng(0)
    n = 5_001
    line = wk.PathInstance(rng.random(n), rng.random(n))
    total = line.weights.sum()
    middle = line.left_to_right()[n // 2]
    f = wk.LinearSpeed(1, 0.1, total)
    baseline = min(sum(textbook_seconds(line, f, middle)) for _ in range(3))
    print(f"Path DP, n = {n:,}\n  the paper's full table, compiled: {1000 * baseline:.1f} ms")
    for label, cost, start in (
        ("solve_path, start in the middle", f, middle),
        ("solve_path, free start", f, None),
        ("solve_path, a numpy lambda", lambda w: 1 / (1 - 0.9 * w / total), middle),
    ):
        took = seconds(partial(wk.solve_path, line, cost, start), 20)
        print(f"  {label}: {1000 * took:.1f} ms, {baseline / took:.1f} times faster")
    if sys.platform == "linux":
        for start in ("n // 2", "None"):
            code = LARGE_LINE.format(start=start)
            outcome = subprocess.run(
                [sys.executable, "-c", code], capture_output=True, text=True, check=True
            )
            print(f"  n = 100,000, start={start}: {outcome.stdout.strip()}")


def other_solvers() -> None:
    rng = np.random.default_rng(0)
    f = wk.Affine()
    for start in (0, None):
        took = seconds(partial(wk.solve_exact, wk.random_instance("plane", 20), f, start))
        print(f"solve_exact, 20 cities, start={start}: {took:.2f} s")
    for decades in (0.3, 3, 12, 300):
        radii = np.append(0, 10 ** rng.uniform(-decades / 2, decades / 2, 200))
        stars = [wk.StarInstance(radii, weights) for weights in (radii, rng.random(201))]
        took = max(seconds(partial(wk.solve_star, star, f, eps=0.5)) for star in stars)
        print(
            f"solve_star, 200 leaves, eps=0.5, radii over {decades} decades: {1000 * took:.0f} ms"
        )
        took = max(seconds(partial(wk.solve_star_by_paths, star, f)) for star in stars)
        print(f"solve_star_by_paths, the same stars: {1000 * took:.0f} ms")
    plane = wk.random_instance("plane", 575)
    took = seconds(partial(wk.improve_tour, plane, f, range(575)), 2)
    print(f"improve_tour, 575 cities: {took:.1f} s")


def reading() -> None:
    rng = np.random.default_rng(0)
    for n in (8_590, 85_900):
        m = 10 * (n - 1)
        profits, weights = rng.integers(1, 1000, (2, m))
        cities = 1 + np.arange(m) % (n - 1)
        problem = wk.ThiefProblem(
            rng.integers(0, 10**6, (n, 2)), profits, weights, cities, 10**6, 1
        )
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "large.ttp")
            wk.write_ttp(problem, path)
            took = seconds(partial(wk.read_ttp, path), 1)
            print(f"read_ttp, {n:,} cities and {m:,} items: {took:.1f} s")


def real_instances(folder: Path) -> None:
    with (folder / "s5.csv").open() as file:
        references = {row["instance"]: row for row in csv.DictReader(file)}
    problems = wk.benchmark_problems(folder / "instances")
    gains = []
    wk.solve_s5(wk.generate_ttp(20), restarts=1)  # compile before timing
    for setting in ("plane", "line"):
        shares = []
        times = []
        for name, plane in problems.items():
            problem = plane.on_line() if setting == "line" else plane
            found = []
            times.append(seconds(lambda p=problem, found=found: found.append(wk.solve_s5(p)), 1))
            shares.append(
                100 * found[0].objective / float(references[name][f"{setting}_objective"])
            )
            if setting == "plane":
                given = wk.read_solution(folder / "s5" / f"{name}.plane.txt")
                gains.append([_gain(plane, found[0].order, found[0].picked), _gain(plane, *given)])
        print(
            f"solve_s5, {setting}: {np.mean(shares):.1f}% of the reference (least {min(shares):.1f}%), "
            f"{np.mean(times):.1f} s an instance (most {max(times):.1f} s)"
        )
    for label, saved in zip(("solve_s5", "the original S5"), np.transpose(gains), strict=True):
        print(
            f"improve_tour on the plane tours of {label}: travel time {saved.mean():.2f}% less "
            f"(most {saved.max():.2f}%), improved {(saved > 1e-9).sum()} of {len(saved)}"
        )


def _gain(problem: wk.ThiefProblem, order: list[int], picked: list[int]) -> float:
    instance, f = problem.fix_packing(picked)
    return saving(costed(instance, order, f), wk.improve_tour(instance, f, order))


if __name__ == "__main__":
    path_dp()
    other_solvers()
    reading()
    if folder := os.environ.get("WTSP_BENCHMARKS"):
        real_instances(Path(folder))
