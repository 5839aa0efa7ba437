"""Call a learner's function, which may print, raise or never return."""

import contextlib
import copy
import dis
import io
import logging
import os
import sys
import time
import traceback
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from types import FrameType
from typing import Any

import numpy as np

from .answers import plain

PATIENCE_SECONDS = 3.0
# One slow line, such as an import or a first call that compiles, is no sign of an endless loop.
_MOST_SECONDS_A_LINE = 0.1
_JUMP_TO_ITSELF = bytes([dis.opmap["JUMP_BACKWARD"], 1])
_LIBRARIES = (
    "<frozen",
    os.path.dirname(os.path.dirname(__file__)) + os.sep,
    os.path.dirname(traceback.__file__) + os.sep,
    os.path.dirname(os.path.dirname(np.__file__)) + os.sep,
)


@dataclass(frozen=True)
class Outcome:
    """What came of one call.

    Attributes:
        answer: what the function returned.
        printed: what it wrote, to stdout or to stderr.
        mishap: why there is no answer.
        place: the learner's line at which the mishap came.
        is_endless: whether the mishap is that time ran out.
        warning: the first warning that it gave.
    """

    answer: Any = None
    printed: str = ""
    mishap: str = ""
    place: str = ""
    is_endless: bool = False
    warning: str = ""


class _Watch:
    """Times the learner's lines by tracing them, since a thread or a signal is not always at hand."""

    def __init__(self) -> None:
        self.seconds_left = PATIENCE_SECONDS
        self.last = time.perf_counter()
        self.is_on = True

    def on_call(self, frame: FrameType, event: str, arg: Any) -> Any:
        file = frame.f_code.co_filename
        module = frame.f_globals.get("__name__", "__main__")
        if file.startswith(_LIBRARIES) or (file == "<string>" and module != "__main__"):
            return None  # the second is code that a library made, as a namedtuple does
        if sys.version_info < (3, 12) and _JUMP_TO_ITSELF in frame.f_code.co_code:
            frame.f_trace_opcodes = True  # `while True: pass` never begins a new line there
        return self.on_line

    def on_line(self, frame: FrameType, event: str, arg: Any) -> Any:
        now = time.perf_counter()
        self.seconds_left -= min(now - self.last, _MOST_SECONDS_A_LINE)
        self.last = now
        if self.seconds_left < 0 and event in ("line", "opcode") and self.is_on:
            raise _OutOfTime(self, frame)
        return self.on_line


class _OutOfTime(BaseException):
    def __del__(self) -> None:
        # Raising ends the tracing. If a bare `except` then swallows this, the tracing must resume.
        watch, frame = self.args
        if watch.is_on:
            frame.f_trace = watch.on_line
            sys.settrace(watch.on_call)


@contextlib.contextmanager
def stderr_as_stdout() -> Iterator[None]:
    """Keep stderr empty: nbgrader gives no marks for a cell that writes a word to it."""
    # A log that was set up earlier holds on to the stream of that time.
    streams = [log for log in logging.root.handlers if isinstance(log, logging.StreamHandler)]
    logs = [log for log in streams if log.stream is sys.stderr]
    for log in logs:
        log.stream = sys.stdout
    try:
        with contextlib.redirect_stderr(sys.stdout):
            yield
    finally:
        for log in logs:
            log.stream = sys.stderr


def attempt(function: Callable[..., Any], arguments: Iterable[Any]) -> Outcome:
    """Call `function` on a copy of the arguments. All that it says is kept, and none is shown."""
    copies = copy.deepcopy(list(arguments))
    with (
        contextlib.redirect_stdout(io.StringIO()) as output,
        stderr_as_stdout(),
        warnings.catch_warnings(record=True) as caught,
    ):
        outcome = _watched_call(function, copies)
    warning = f"{caught[0].category.__name__}: {caught[0].message}" if caught else ""
    return replace(outcome, printed=output.getvalue(), warning=warning)


def _watched_call(function: Callable[..., Any], arguments: list[Any]) -> Outcome:
    watch = _Watch()
    earlier_tracer = sys.gettrace()
    try:
        sys.settrace(watch.on_call)
        try:
            answer = plain(function(*arguments))  # a generator does its work only here
        finally:
            watch.is_on = False
            sys.settrace(earlier_tracer)
    except _OutOfTime as error:
        mishap = (
            f"your function was still running after {PATIENCE_SECONDS:g} seconds, "
            "so it may hold an endless loop"
        )
        return Outcome(mishap=mishap, place=_place(error), is_endless=True)
    except (Exception, SystemExit) as error:
        mishap = f"your function raised {type(error).__name__}: {error}".removesuffix(": ")
        return Outcome(mishap=mishap, place=_place(error))
    return Outcome(answer)


def _place(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    for frame in reversed(frames):
        if not frame.filename.startswith(_LIBRARIES):
            return f"line {frame.lineno}, in {frame.name}: {frame.line or ''}".removesuffix(": ")
    return ""
