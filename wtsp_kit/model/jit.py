"""How the kit compiles its inner loops: with numba, which is imported at the first such call.

`@compiled` marks a function that runs as machine code. `@compilable` marks a helper that stays
plain Python, and that compiled code may call too. Machine code is cached on disk.

Without numba, as in a browser, `HAS_NUMBA` is false and both marks do nothing. The loops then run
as plain Python, with the same answers, but often a hundred times more slowly. So some callers look
at `HAS_NUMBA` or `worth_compiling` and do something else: `solve_exact` fills its table with whole
numpy arrays, and the comparisons and the workbench offer smaller sizes or less effort.

`_sturdy_cache` and `_use_cache` are the kit's only use of numba's private parts.
"""

import functools
import hashlib
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

HAS_NUMBA = find_spec("numba") is not None
# Up to this many cities Python needs milliseconds, and importing numba about a second.
_TINY = 9

# For each file with a marked function, a digest of it as it was imported.
_digests: dict[str, str] = {}


def compiled(function: Function, cache: bool = True) -> Function:
    """`function`, compiled when it is first called. With `cache`, later processes reuse the code.

    There is no fast-math, since costs may be infinite.
    """
    if not HAS_NUMBA:
        return function
    _note_source(function)
    return cast(Function, _CompiledFunction(function, cache))


def compilable(function: Function) -> Function:
    """Keep `function` plain Python, and let compiled code call it too."""
    if HAS_NUMBA:
        _note_source(function)
        _compiler.add_helper(function)
    return function


def worth_compiling(cities: int) -> bool:
    """Whether to use machine code on so many cities. A tiny map is no reason to import numba."""
    return HAS_NUMBA and (cities > _TINY or _compiler.numba is not None)


def as_python(function: Function) -> Function:
    """A `compiled` function as it was written."""
    return getattr(function, "py_func", function)


@contextmanager
def compile_clock() -> Iterator[Callable[[], float]]:
    """Yield a function that tells the seconds since spent on compiling, to leave out of timings."""
    before = _compiler.seconds()
    yield lambda: _compiler.seconds() - before


class _Compiler:
    """numba, once it is needed, and the helpers that it must then be told about."""

    def __init__(self) -> None:
        self.numba: Any = None
        self._helpers: list[Callable[..., Any]] = []
        self._import_seconds = 0.0
        self._timer: Any = None
        self._lock = threading.Lock()

    def load(self) -> Any:
        began = time.perf_counter()
        import numba.extending
        from numba.core import event

        with self._lock:
            if self.numba is None:
                # Compiled code may call a stand-in, or be handed one.
                numba.extending.typeof_impl.register(
                    _CompiledFunction, lambda callee, _: numba.typeof(callee.dispatcher)
                )
                for helper in self._helpers:
                    numba.extending.register_jitable(error_model="numpy")(helper)
                self._timer = event.TimingListener()
                event.register("numba:compiler_lock", self._timer)
                self._import_seconds = time.perf_counter() - began
                self.numba = numba
        return numba

    def add_helper(self, helper: Callable[..., Any]) -> None:
        with self._lock:
            if self.numba is None:
                self._helpers.append(helper)
            else:
                self.numba.extending.register_jitable(error_model="numpy")(helper)

    def seconds(self) -> float:
        """All the time that this process has spent on importing numba and on compiling."""
        if self._timer is not None and self._timer.done:
            return self._import_seconds + self._timer.duration
        return self._import_seconds


_compiler = _Compiler()


class _CompiledFunction:
    """Stands in for numba's `dispatcher`, which is made on first use. `py_func` is the original."""

    def __init__(self, function: Callable[..., Any], cache: bool) -> None:
        functools.update_wrapper(self, function)
        self.py_func = function
        self._is_cached = cache

    @functools.cached_property
    def dispatcher(self) -> Any:
        # Unless it is inlined, a helper that takes many arrays can double the time of a loop.
        dispatcher = _compiler.load().njit(
            self.py_func, nogil=True, forceinline=True, error_model="numpy"
        )
        if self._is_cached:
            _use_cache(dispatcher, _source_digests(self.py_func))
        return dispatcher

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        try:
            return self.dispatcher(*arguments, **named)
        except SystemError as error:  # numba wraps a Ctrl-C that it meets on returning arrays
            cause: BaseException = error
            while isinstance(cause, SystemError) and cause.__cause__:
                cause = cause.__cause__
            raise cause from None


def _use_cache(dispatcher: Any, digests: list[str]) -> None:
    # RuntimeError: no folder can hold a cache, so there is none.
    # AttributeError: numba has renamed a private part, so its plain cache stays.
    with suppress(RuntimeError, AttributeError):
        dispatcher.enable_caching()
        dispatcher._cache.__class__ = _sturdy_cache(dispatcher._cache.__class__)
        dispatcher._cache.digests = digests


@functools.cache
def _sturdy_cache(plain_cache: Any) -> type:
    """A cache that notices a change in a callee's file, and survives a damaged file or full disk.

    numba's own watches only the function's file, and lets a bad file end the run.
    """
    plain_key = plain_cache._index_key
    flush = plain_cache.flush

    def guarded(method: Callable[..., Any]) -> Callable[..., Any]:
        def attempt(self: Any, *arguments: Any, **named: Any) -> Any:
            try:
                return method(self, *arguments, **named)
            except Exception:  # unpickling a damaged file may raise anything
                with suppress(OSError):
                    flush(self)  # the index is damaged, or names a file that was not written

        return attempt

    class Cache(plain_cache):
        load_overload = guarded(plain_cache.load_overload)
        save_overload = guarded(plain_cache.save_overload)

        def _index_key(self, *arguments: Any, **named: Any) -> Any:
            return plain_key(self, *arguments, **named), *self.digests

    return Cache


def _note_source(function: Callable[..., Any]) -> None:
    """Keep a digest of the function's file, and of the numbers that are baked into its code."""
    path = function.__code__.co_filename
    numbers = [value for value in function.__globals__.values() if isinstance(value, int | float)]
    with suppress(OSError):  # defined at a prompt
        _digests[path] = hashlib.sha256(Path(path).read_bytes() + str(numbers).encode()).hexdigest()


def _source_digests(function: Callable[..., Any]) -> list[str]:
    """The digests of the function's file, and of every file from which it may reach marked code."""
    found: dict[str, str] = {}
    waiting = [function]
    while waiting:
        current = waiting.pop()
        path = current.__code__.co_filename
        if path in _digests and path not in found:
            found[path] = _digests[path]
            for value in current.__globals__.values():
                if isinstance(value, _CompiledFunction):
                    waiting.append(value.py_func)
                elif isinstance(value, FunctionType):
                    waiting.append(value)
    return sorted(found.values())
