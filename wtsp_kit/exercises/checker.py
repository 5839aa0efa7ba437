"""The two kinds of exercise, and the report that a learner sees."""

import base64
import contextlib
import copy
import io
import math
import numbers
import reprlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..model.checks import permutation
from ..model.instances import Instance
from ..model.tours import tour_cost
from ..plots import style
from ..plots.picture import Picture, png
from ..plots.text import escape
from ..plots.tours import plot_tour
from .cases import Case, seeded_cases, simpler_cases

PASSED, FAILED, UNTOUCHED = "passed", "failed", "untouched"
_LOOKS = {PASSED: ("✓", style.START), FAILED: ("✗", style.MARKED), UNTOUCHED: ("○", style.MUTED)}
_brief = reprlib.Repr()
_brief.maxlist = _brief.maxtuple = 12


@dataclass(frozen=True, repr=False)
class Report:
    """True when the answer is right."""

    status: str
    headline: str
    details: str = ""
    case: Case | None = None
    picture: Picture | None = None

    def __bool__(self) -> bool:
        return self.status == PASSED

    def __repr__(self) -> str:
        return f"{_LOOKS[self.status][0]} {self.headline}\n{self.details}".strip()

    def _repr_html_(self) -> str:
        sign, colour = _LOOKS[self.status]
        body = f"{sign} {escape(self.headline)}"
        if self.details:
            body += f'<pre style="margin:6px 0">{escape(self.details)}</pre>'
        if self.picture:
            data = base64.b64encode(png(self.picture.render())).decode()
            body += f'<img alt="{self.picture.description}" src="data:image/png;base64,{data}">'
        return f'<div style="border-left:4px solid {colour};padding:4px 10px">{body}</div>'


def _is_blank(answer: Any) -> bool:
    return answer is None or answer is ...


def same(given: Any, right: Any) -> bool:
    """Equal up to rounding, whether in a list, a tuple or an array."""
    if isinstance(right, list):
        is_list = isinstance(given, list | tuple) or (
            isinstance(given, np.ndarray) and given.ndim == 1
        )
        return is_list and len(given) == len(right) and all(map(same, given, right))
    return isinstance(given, numbers.Real) and math.isclose(
        given, right, rel_tol=1e-6, abs_tol=1e-9
    )


@dataclass(frozen=True)
class Question:
    """Answered with a value. `fault` says what is wrong with one, or returns ""."""

    fault: Callable[[Any], str]

    def check(self, answer: Any) -> Report:
        if _is_blank(answer):
            return Report(
                UNTOUCHED,
                "Not tried yet. Put your answer in place of the dots, and run the cell again.",
            )
        try:
            fault = self.fault(answer)
        except (ValueError, TypeError) as error:
            fault = f"That answer could not be used: {error}"
        return Report(FAILED, fault) if fault else Report(PASSED, "Right.")


def number_question(right: Callable[[], float], nudge: str) -> Question:
    return Question(
        lambda answer: "" if same(answer, right()) else f"Not {_brief.repr(answer)}. {nudge}"
    )


def tour_fault(case: Case, order: Any, limit: float = math.inf) -> str:
    """Why `order` is no tour from the case's start that costs at most `limit`, or ""."""
    if (first := permutation(order, case.instance.n)[0]) != case.start:
        return f"your tour starts at city {first}, not at city {case.start}"
    cost = tour_cost(case.instance, order, case.f)
    return (
        f"your tour costs {cost:g}, where {limit:g} is possible"
        if cost > limit * (1 + 1e-9)
        else ""
    )


@dataclass(frozen=True)
class Task:
    """Answered with a function, which is called with `arguments(case)` on seeded cases.

    `solve` gives a right answer. Where there are several, `fault` judges the learner's, returning
    "" or raising ValueError; otherwise it must equal the right one. A failure draws `pictured(case)`,
    with both answers if `returns_tour`.
    """

    kind: type[Instance]
    arguments: Callable[[Case], dict[str, Any]]
    solve: Callable[[Case], Any]
    fault: Callable[[Case, Any], str] | None = None
    returns_tour: bool = False
    applies: Callable[[Case], bool] = lambda case: True
    pictured: Callable[[Case], Instance] = lambda case: case.instance
    most_cities: int = 6

    def check(self, function: Any) -> Report:
        if not (callable(function) or _is_blank(function)):
            return Report(
                FAILED, "Pass the function itself, without calling it: its name, and no brackets."
            )
        cases = [case for case in seeded_cases(self.kind, self.most_cities) if self.applies(case)]
        if _is_blank(function) or all(_is_blank(self._call(function, case)) for case in cases):
            return Report(
                UNTOUCHED,
                "Not tried yet. Make the function return its answer, and run the cell again.",
            )
        failing = next((case for case in cases if self._fault(function, case)), None)
        if failing is None:
            return Report(PASSED, f"Right on all {len(cases)} cases.")
        while True:
            simpler = (case for case in simpler_cases(failing) if self.applies(case))
            if (case := next((c for c in simpler if self._fault(function, c)), None)) is None:
                return self._failure(function, failing)
            failing = case

    def _call(self, function: Any, case: Case, quiet: bool = True) -> Any:
        """The learner's answer, or the exception in its place. Prints show for the reported case only."""
        with contextlib.redirect_stdout(io.StringIO()) if quiet else contextlib.nullcontext():
            try:
                return function(*copy.deepcopy(list(self.arguments(case).values())))
            except Exception as error:
                return error

    def _fault(self, function: Any, case: Case) -> str:
        return self._judge(case, self._call(function, case))

    def _judge(self, case: Case, answer: Any) -> str:
        if isinstance(answer, Exception):
            return f"your function raised {type(answer).__name__}: {answer}"
        if self.fault is None:
            return "" if same(answer, self.solve(case)) else "the answers differ"
        try:
            return self.fault(case, answer)
        except (ValueError, TypeError) as error:
            return f"your answer could not be used ({error})"

    def _failure(self, function: Any, case: Case) -> Report:
        answer, right, arguments = (
            self._call(function, case, quiet=False),
            self.solve(case),
            self.arguments(case),
        )
        lines = [f"{name} = {value!r}" for name, value in arguments.items()]
        lines += ["", f"your answer:    {_brief.repr(answer)}", f"a right answer: {right!r}"]
        if self.returns_tour:
            picture = Picture(
                "The failing case: your tour beside a right one.",
                "ab",
                (760, 270),
                margins=(56, 16, 26, 44),
            )
            self._draw(picture.axes[0], case, answer, "Your answer")
            plot_tour(
                self.pictured(case), right, picture.axes[1], optimal=True, title="A right answer"
            )
        else:
            picture = Picture("The failing case.", size=(480, 260), margins=(56, 16, 26, 44))
            self._draw(
                picture.axes[0],
                case,
                arguments.get("order", [arguments.get("start", 0)]),
                "The case",
            )
        reason = self._judge(case, answer) or "your function's answers vary from call to call"
        return Report(
            FAILED,
            f"Not yet: {reason}. The smallest failing case found:",
            "\n".join(lines),
            case,
            picture,
        )

    def _draw(self, ax: Axes, case: Case, order: Any, title: str) -> None:
        try:
            plot_tour(self.pictured(case), order, ax, title=title)
        except (ValueError, TypeError):
            plot_tour(self.pictured(case), ax=ax, title=f"{title} is no tour")
