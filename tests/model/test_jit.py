import errno
import json
import os
import signal
import subprocess
import sys
import types
from pathlib import Path

import numba
import numpy as np
import pytest
from numba.core import caching

import wtsp_kit as wk
from tests.support.notebooks import ROOT
from wtsp_kit.algorithms import exact
from wtsp_kit.model import jit

ANSWERS = """
import json, math
import numpy as np
import wtsp_kit as wk
from wtsp_kit.model import jit, progress

rng, found = np.random.default_rng(0), []
for f in (wk.Affine(), wk.Step([9], [0, math.inf]), wk.LinearSpeed(1, 0, 12)):
    for n in (1, 2, 5, 9):
        w = rng.integers(0, 4, n)
        line = wk.PathInstance(rng.integers(0, 6, n), w)
        plane = wk.PlaneInstance(rng.integers(0, 4, (n, 2)), w, rounding="ceil")
        found += [wk.solve_exact(plane, f), wk.solve_exact(line, f, None)]
        found += [wk.solve_path(line, f), wk.solve_path(line, f, None)]
        found += [wk.improve_tour(plane, f, range(n), kicks=3)]
    found += [wk.solve_star(wk.example("hub"), f)]
found = [(tour.order, tour.cost) for tour in found]
found += [wk.solve_s5(wk.generate_ttp(9), restarts=1).objective]
progress.map_with_progress([1], "bar", abs, always=True)
"""


def run(code, folder=ROOT):
    command = [sys.executable, "-B", "-W", "error", "-c", code]
    env = {**os.environ, "PYTHONPATH": str(ROOT)}
    done = subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_a_normal_install_runs_compiled_code():
    assert jit.HAS_NUMBA
    wk.solve_exact(wk.random_instance("line", 10), wk.Affine())
    assert exact._fill.dispatcher.nopython_signatures


def test_importing_the_solvers_and_solving_a_tiny_map_loads_no_heavy_library():
    code = """
import importlib, pkgutil, sys
import wtsp_kit as wk
for package in ("wtsp_kit.model", "wtsp_kit.algorithms"):
    for module in pkgutil.iter_modules(importlib.import_module(package).__path__):
        importlib.import_module(f"{package}.{module.name}")
from wtsp_kit.model import progress
progress.QUIET_SECONDS = float("inf")
wk.solve_exact(wk.example("village"), wk.Affine())
wk.PathTable(wk.example("lane"), wk.Affine())
wk.solve_path(wk.example("street"), wk.Affine(), None)
wk.solve_star(wk.example("hub"), wk.Affine())
print(*{"numba", "scipy", "tqdm", "networkx", "sklearn"} & set(sys.modules))
"""
    assert run(code).split() == []


def test_without_numba_or_threads_the_answers_are_the_same():
    bare = "import sys, threading; sys.modules['numba'] = threading.Thread.start = None"
    scope = {}
    exec(ANSWERS, scope)
    printed = run(f"{bare}\n{ANSWERS}\nprint(json.dumps([jit.HAS_NUMBA, found]))")
    assert json.loads(printed) == json.loads(json.dumps([False, scope["found"]]))


def test_the_cache_follows_a_callee_and_its_numbers(tmp_path):
    def write(name, decorator, body, imports=""):
        head = f"from wtsp_kit.model.jit import {decorator}\n{imports}\n@{decorator}\n"
        (tmp_path / f"{name}.py").write_text(f"{head}def {name}(x): return {body}")

    def value_and_cache_hits(first="sys"):
        code = f"import {first}; from outer import outer; "
        code += "print(outer(1), len(outer.dispatcher.stats.cache_hits))"
        return run(code, tmp_path).split()

    write("inner", "compilable", "x + STEP", "from other import STEP")
    (tmp_path / "other.py").write_text("STEP = 1")
    write("middle", "compiled", "inner(x)", "from inner import inner")
    write("outer", "compiled", "middle(x)", "from middle import middle")
    assert value_and_cache_hits() == ["2", "0"]
    assert value_and_cache_hits() == ["2", "1"]
    assert value_and_cache_hits(first="wtsp_kit.algorithms.improve") == ["2", "1"]
    write("inner", "compilable", "x + 5 * STEP", "from other import STEP")
    assert value_and_cache_hits() == ["6", "0"]
    (tmp_path / "other.py").write_text("STEP = 2")
    assert value_and_cache_hits() == ["11", "0"]


def test_code_compiles_where_no_cache_can_be_written():
    scope = {}
    exec("def double(x): return 2 * x", scope)  # no source file, and so nowhere to cache
    with pytest.raises(RuntimeError):
        numba.njit(scope["double"], cache=True)
    assert jit.compiled(scope["double"])(4) == 8


@pytest.fixture
def fresh(tmp_path, monkeypatch):
    """Makes the function `twice` anew, as a new process would, over one cache."""
    (path := tmp_path / "twice.py").write_text("def twice(x): return 2 * x")
    module = types.ModuleType("twice")
    exec(compile(path.read_text(), path, "exec"), vars(module))
    monkeypatch.setitem(sys.modules, "twice", module)
    return lambda: jit.compiled(module.twice)


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", [lambda data: data[:40], lambda data: bytes(len(data))])
def test_a_damaged_cache_is_compiled_anew_and_mended(fresh, ending, damage):
    (twice := fresh())(1)
    (file,) = Path(twice.dispatcher.stats.cache_path).glob(f"*.{ending}")
    file.write_bytes(damage(file.read_bytes()))
    assert fresh()(2) == 4
    twice = fresh()
    assert twice(3) == 6 and twice.dispatcher.stats.cache_hits


@pytest.mark.parametrize("full_at", ["nbi", "nbc"])
def test_a_full_disk_stops_nothing_and_leaves_no_wrong_code(fresh, monkeypatch, full_at):
    def replace(draft, path, real=os.replace):
        if path.endswith(full_at):
            raise OSError(errno.ENOSPC, "No space left on device")
        real(draft, path)

    (twice := fresh())(1)
    next(
        Path(twice.dispatcher.stats.cache_path).glob("*.nbi")
    ).unlink()  # the code for integers stays
    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", replace)
        assert fresh()(0.75) == 1.5
    assert fresh()(0.75) == 1.5


def test_plain_caching_serves_if_numba_renames_its_private_parts(fresh, monkeypatch):
    monkeypatch.delattr(caching.Cache, "flush")
    monkeypatch.delattr(caching._Cache, "flush")
    jit._sturdy_cache.cache_clear()
    assert fresh()(1) == 2
    twice = fresh()
    assert twice(1) == 2 and twice.dispatcher.stats.cache_hits
    assert type(twice.dispatcher._cache) is caching.FunctionCache


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs an interval timer")
def test_ctrl_c_in_compiled_code_that_returns_arrays_is_a_keyboard_interrupt():
    def slow(steps):
        total = 0.0
        for step in range(steps):
            total += np.sin(step)
        return np.full(1, total), np.ones(1)

    (slow := jit.compiled(slow, cache=False))(1)
    previous = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.01)
            slow(20_000_000)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
