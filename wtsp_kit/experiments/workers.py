"""Work on all cores, in processes that end when the run does."""

import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import contextmanager
from typing import Any, TypeVar

from ..model.progress import silently

Result = TypeVar("Result")

_IDLE_SECONDS = 10


def outcomes(
    work: dict[int, Callable[[], Result]], workers: int | None
) -> Generator[tuple[int, Callable[[], Result]], None, None]:
    """Each piece's number as it ends, with a function that returns its result or raises its error.

    `workers` is one for each core unless given. With 0, that function does the work, in this process.
    """
    if workers == 0 or sys.platform == "emscripten":
        yield from work.items()
        return
    import loky  # unlike multiprocessing, it does not run the user's script again in each worker

    def new_pool() -> loky.ProcessPoolExecutor:
        return loky.ProcessPoolExecutor(
            max_workers=1, timeout=_IDLE_SECONDS, initializer=_serve, initargs=(os.getpid(),)
        )

    workers = workers or loky.cpu_count()
    waiting = deque(work)
    # Each worker has a pool of its own, so one that dies takes no other piece with it.
    idle: list[Any] = []
    running: dict[Future[Result], tuple[int, Any]] = {}
    try:
        while waiting or running:
            while waiting and len(running) < workers:
                pool = idle.pop() if idle else new_pool()
                number = waiting.popleft()
                running[pool.submit(_silently, work[number])] = (number, pool)
            # On Windows, only a wait with a limit hears Ctrl-C.
            for future in wait(running, timeout=1, return_when=FIRST_COMPLETED).done:
                number, pool = running.pop(future)
                if not isinstance(future.exception(), BrokenExecutor):
                    idle.append(pool)
                yield number, future.result
    finally:
        for pool in [*idle, *(pool for _, pool in running.values())]:
            pool.shutdown(kill_workers=True)


@contextmanager
def orderly_exit_on_sigterm() -> Iterator[None]:
    """Turn SIGTERM into `SystemExit`, so that `finally` clauses run. A handler of the user's stays."""
    is_main_thread = threading.current_thread() is threading.main_thread()
    if not is_main_thread or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        yield
        return
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))  # as a shell reports it
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)


def _serve(parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the main process to act on
    threading.Thread(target=_end_with, args=(parent,), daemon=True).start()


def _end_with(parent: int) -> None:
    """A process that is killed outright, as a restarted kernel is, cannot end its workers itself."""
    import psutil

    try:
        psutil.Process(parent).wait()
    finally:
        os._exit(1)


def _silently(work: Callable[[], Result]) -> Result:
    with silently():
        return work()
