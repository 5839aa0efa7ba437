"""Progress of long runs: a text bar, or a listener such as the workbench's.

A solver opens `progress` and counts its finished work. A *listener* is a function that is told
the share of the work that is done. With none, a run that proves long shows a bar.
"""

import sys
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

from .jit import compile_clock

Item = TypeVar("Item")
Result = TypeVar("Result")
Listener = Callable[[float], object]

QUIET_SECONDS = 3
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def _open_bar(label: str, total: int, done: float, stays: bool) -> Any:
    from tqdm import tqdm

    class Bar(tqdm):
        monitor_interval = 0  # no thread to watch the bar: a browser's Python has none

    layout = "{desc}: {percentage:3.0f}% |{bar:30}|"
    return Bar(
        desc=label,
        total=total,
        initial=done,
        leave=stays,
        miniters=1,
        bar_format=layout if stays else layout + " {remaining}",
        file=sys.stdout if "ipykernel" in sys.modules else None,  # Jupyter paints stderr red
    )


@contextmanager
def reporting_to(listener: Listener) -> Iterator[None]:
    """Send the share of work done (0 to 1) to `listener`, which may raise to stop the run."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def silently() -> AbstractContextManager[None]:
    """A context in which runs show no bar."""
    return reporting_to(lambda share: None)


@contextmanager
def progress(label: str, total: int, always: bool = False) -> Iterator[Callable[[float], None]]:
    """Yield a function that counts finished work. Runs nested inside this one show no bar.

    The bar appears once a run has proved long, or at once if `always`.
    """
    listener = _listener.get()
    began = time.monotonic()
    done = 0.0
    bar = _open_bar(label, total, done, stays=True) if always and listener is None else None

    def advance(amount: float) -> None:
        nonlocal done, bar
        amount = min(amount, total - done)
        done += amount
        if listener is not None:
            listener(done / max(total, 1))
        elif bar is not None:
            bar.update(amount)
        elif time.monotonic() - began >= QUIET_SECONDS + compiling():
            bar = _open_bar(label, total, done, stays=False)

    try:
        # A nested run only repeats this one's share, which gives the listener a chance to stop it.
        with reporting_to(lambda share: advance(0)), compile_clock() as compiling:
            yield advance
    finally:
        if bar is not None:
            bar.close()


def map_with_progress(
    items: Collection[Item], label: str, work: Callable[[Item], Result], always: bool = False
) -> list[Result]:
    """`work` applied to every item, with progress."""
    results = []
    with progress(label, len(items), always) as advance:
        for item in items:
            results.append(work(item))
            advance(1)
    return results
