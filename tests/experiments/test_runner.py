import contextlib
import errno
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from tests.support import oracle
from wtsp_kit.experiments import runner
from wtsp_kit.experiments.runner import Job, Ledger


class Bench:
    """Jobs that each copy a file's text into a row, and a list of those that were run."""

    def __init__(self, folder):
        self.output = folder / "out" / "rows.csv"
        self.ran = []
        self.inputs = [folder / name for name in "abc"]
        for path in self.inputs:
            path.write_text(path.name)

    def run(self, overwrite=False, **mishaps):
        def work(path):
            self.ran.append(path.name)
            mishaps.get(path.name, lambda: None)()
            return [[{"name": path.name, "text": path.read_text()}]]

        self.ran.clear()
        jobs = [Job({"name": p.name}, lambda p=p: work(p), (p,)) for p in self.inputs]
        return Ledger([self.output], overwrite).fill("jobs", jobs, 0)[0]

    @property
    def saved(self):
        return [row["text"] for row in oracle.rows(self.output)]


@pytest.fixture
def bench(tmp_path):
    return Bench(tmp_path)


def interrupt():
    raise KeyboardInterrupt


def test_a_stopped_run_keeps_its_rows_and_goes_on(bench):
    with pytest.raises(KeyboardInterrupt):
        bench.run(c=interrupt)
    assert bench.saved == ["a", "b"]
    with bench.output.with_name(".rows.csv.journal").open("a") as journal:
        journal.write('\n{"cut sh')
    assert [row["text"] for row in bench.run()] == bench.saved == ["a", "b", "c"]
    assert bench.ran == ["c"]
    bench.run()
    assert bench.ran == []


def test_only_what_has_changed_or_failed_is_done_again(bench):
    assert "ZeroDivisionError" in bench.run(a=lambda: 1 / 0)[0]["error"]
    bench.inputs[2].write_text("new")
    bench.run()
    assert (bench.ran, bench.saved) == (["a", "c"], ["a", "b", "new"])


def test_overwriting_or_deleting_the_file_begins_anew(bench):
    bench.run()
    bench.run(overwrite=True)
    assert len(bench.ran) == 3
    bench.output.unlink()
    bench.run()
    assert len(bench.ran) == 3


@pytest.mark.parametrize("when", ["before", "during", "after"])
def test_a_file_that_the_user_wrote_or_edited_is_kept(bench, when):
    def edit():
        bench.output.parent.mkdir(exist_ok=True)
        bench.output.write_text("text\nmine\n")

    if when == "after":
        bench.run()
    if when != "during":
        edit()
    with pytest.raises(FileExistsError, match="overwrite=True"):
        bench.run(b=edit)
    assert bench.saved == ["mine"]
    bench.run(overwrite=True)
    assert bench.saved == ["a", "b", "c"]
    edit()
    with pytest.raises(FileExistsError):
        bench.run()


def test_a_result_is_never_dropped_but_a_failure_may_be(bench):
    bench.run(c=lambda: 1 / 0)
    bench.inputs.pop()
    bench.run()
    bench.inputs.pop()
    with pytest.raises(FileExistsError, match="such as b"):
        bench.run()
    assert bench.saved == ["a", "b"]
    bench.run(overwrite=True)
    assert bench.saved == ["a"]


def test_the_rows_written_grow_in_proportion_to_the_jobs(tmp_path, monkeypatch):
    written = []

    def counting(rows, columns=(), table_bytes=runner.table_bytes):
        written.append(len(rows))
        return table_bytes(rows, columns)

    monkeypatch.setattr(runner, "table_bytes", counting)
    jobs = [Job({"k": k}, lambda k=k: [[{"k": k}]]) for k in range(2000)]
    Ledger([tmp_path / "rows.csv"], False).fill("jobs", jobs, 0)
    assert len(oracle.rows(tmp_path / "rows.csv")) == 2000 and sum(written) < 15 * 2000


@pytest.mark.parametrize("overwrite", [False, True])
def test_a_file_held_open_stops_no_work_and_loses_no_row(bench, monkeypatch, overwrite):
    def denied(*_):
        raise PermissionError(errno.EACCES, "Access is denied")

    with monkeypatch.context() as excel:
        with pytest.raises(PermissionError, match="Excel"):
            bench.run(b=lambda: excel.setattr(runner.Path, "replace", denied))
        assert (bench.ran, bench.saved) == (["a", "b", "c"], ["a"])
        with pytest.raises(PermissionError, match="Excel"):
            bench.run(overwrite)
    bench.run()
    assert (bench.ran, bench.saved) == ([], ["a", "b", "c"])


SCRIPT = """
import os, pathlib, time
import loky, joblib  # scikit-learn brings joblib, whose own copy of loky has the same start method
from wtsp_kit.experiments.runner import Job, Ledger

def endless():
    pathlib.Path("pid").write_text(f"{os.getpid()} ")
    time.sleep(3000)

work = {"endless": endless, "dies": lambda: os._exit(9), "quick": lambda: [[{"name": "quick"}]]}
jobs = [Job({"name": name}, work[name]) for name in work]
Ledger([pathlib.Path("rows.csv")], False).fill("jobs", jobs, 2)
"""


def is_running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def wait_until(condition):
    deadline = time.monotonic() + 600  # only so that a fault cannot hang the tests
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.mark.skipif(os.name != "posix", reason="sends signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_a_dead_worker_costs_one_row_and_the_others_end_with_the_run(tmp_path, name):
    """The script has no guard on `__main__`, as a user's seldom has."""
    (tmp_path / "script.py").write_text(SCRIPT)
    rows = tmp_path / "rows.csv"
    pid = tmp_path / "pid"
    with (tmp_path / "stderr").open("w") as stderr:
        run = subprocess.Popen(
            [sys.executable, "script.py"],
            cwd=tmp_path,
            stderr=stderr,
            start_new_session=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )

    def only_the_endless_job_is_left():
        assert run.poll() is None
        return pid.exists() and pid.read_text() and "quick" in rows.read_text()

    try:
        wait_until(only_the_endless_job_is_left)
        send = os.killpg if name == "SIGINT" else os.kill  # Ctrl-C reaches the whole group
        send(run.pid, signal.Signals[name])
        wait_until(lambda: run.poll() is not None and not is_running(int(pid.read_text())))
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(run.pid, signal.SIGKILL)
    assert run.returncode == {"SIGINT": -2, "SIGTERM": 143, "SIGKILL": -9}[name]
    assert (tmp_path / "stderr").read_text().count("KeyboardInterrupt") == (name == "SIGINT")
    dead, quick = oracle.rows(rows)
    assert "died" in dead["error"] and quick == {"name": "quick", "error": ""}
