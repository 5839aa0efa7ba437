"""How the kit compiles its inner loops."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function, cache: bool = True) -> Function:
    """Compile on first use. No fast-math: costs may be infinite."""
    try:
        return cast(Function, numba.njit(function, cache=cache, nogil=True, error_model="numpy"))
    except RuntimeError:  # a read-only install with no writable cache folder
        return cast(Function, numba.njit(function, nogil=True, error_model="numpy"))


def compilable(function: Function) -> Function:
    """Keep `function` plain Python, and let compiled code call it too."""
    return cast(Function, register_jitable(error_model="numpy")(function))


@contextmanager
def compile_clock() -> Iterator[Callable[[], float]]:
    """Yield a function that tells the seconds spent compiling so far, to leave out of timings."""
    listener = event.TimingListener()
    with event.install_listener("numba:compiler_lock", listener):
        yield lambda: listener.duration if listener.done else 0.0
