"""How the kit compiles its inner loops."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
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
