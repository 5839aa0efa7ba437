"""The two kinds of exercise: a `Question` is answered with a value, and a `Task` with a function."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple

from ..model.checks import permutation, real_number
from ..model.instances import Instance
from ..model.tours import tour_cost
from .answers import as_order, brief, is_blank, is_rounded, is_within, plain, same, wrong_type
from .cases import Case, seeded_cases, simpler_cases
from .report import FAILED, PASSED, UNTOUCHED, Report
from .running import Outcome, attempt, stderr_as_stdout

if TYPE_CHECKING:
    from ..drawing.picture import Picture

_MOST_PRINTED = 2_000
# What a judge may raise when it is handed something other than it asked for.
_UNUSABLE = (ValueError, TypeError, LookupError, AttributeError, ArithmeticError)


def _untouched(advice: str) -> Report:
    return Report(UNTOUCHED, f"Not tried yet. {advice}, and run the cell again.")


@dataclass(frozen=True, eq=False)
class Question:
    """An exercise that is answered with a value: a number, a list, a tour, an instance.

    Args:
        fault: given the answer, says what is wrong with it, or returns "" if it is right. Arrays
            and iterators reach it as lists, and so does a `Tour`. If it raises a ValueError,
            TypeError or the like, the answer fails with that message.
        right: returns the answer, where there is only one. An answer of another type is then
            told so, and never reaches `fault`.
        name: what `progress` calls the exercise.

    >>> even = Question(lambda n: "" if n % 2 == 0 else f"{n} is odd.")
    >>> even.check(3)
    ✗ 3 is odd.
    >>> even.check(4)
    ✓ Right.
    """

    fault: Callable[[Any], str]
    right: Callable[[], Any] | None = None
    name: str = ""

    def check(self, answer: Any) -> Report:
        """The `Report` on `answer`. `None` and `...` count as not tried."""
        if is_blank(answer):
            return _untouched("Put your answer in place of the dots")
        try:
            with stderr_as_stdout():
                fault = self._fault_of(plain(answer))
        except _UNUSABLE as error:
            fault = f"That answer could not be used: {error}"
        return Report(FAILED, fault) if fault else Report(PASSED, "Right.")

    def _fault_of(self, answer: Any) -> str:
        if self.right and (mismatch := wrong_type(answer, self.right())):
            return f"Your answer is {mismatch}."
        return self.fault(as_order(answer))


def number_question(
    right: float | Callable[[], float], nudge: str, tolerance: float = 0, *, name: str = ""
) -> Question:
    """A `Question` whose answer is one number.

    An answer that is the right one with too few digits fails, but is told so, and gets no nudge.

    Args:
        right: the number, or a function without arguments that works it out.
        nudge: a hint, shown after a wrong answer.
        tolerance: how far an answer may lie from the number, on either side. A millionth of the
            number, up to 0.001, is always allowed.
        name: what `progress` calls the exercise.

    >>> mean = number_question(8 / 3, "Divide by the number of legs.", tolerance=0.01)
    >>> mean.check(2.67)
    ✓ Right.
    >>> mean.check(2.7)
    ✗ Nearly: 2.7 is rounded too far. Give it to within 0.01.
    >>> mean.check(8)
    ✗ Not 8. Divide by the number of legs.
    """
    tolerance = real_number(tolerance, "tolerance")
    if tolerance:
        advice = f"Give it to within {tolerance:g}."
    else:
        advice = "Give more digits, or type the calculation itself."

    def number() -> float:
        return right() if callable(right) else right

    def fault(answer: Any) -> str:
        exact = number()
        if same(answer, exact) or is_within(answer, exact, tolerance):
            return ""
        if is_rounded(answer, exact):
            return f"Nearly: {brief(answer)} is rounded too far. {advice}"
        return f"Not {brief(answer)}. {nudge}"

    return Question(fault, number, name)


def tour_fault(case: Case, order: Any, limit: float = math.inf) -> str:
    """Judge a tour, for the `fault` of a `Task`.

    Args:
        case: the map, the cost function and the start.
        order: the learner's tour.
        limit: the most that it may cost, such as the optimum.

    Returns:
        "" if `order` is a tour from the case's start within the limit, and else the reason. If it
        does not list each city once, a ValueError says so, which a `Task` shows to the learner.

    >>> from wtsp_kit import Affine, PathInstance
    >>> case = Case(PathInstance([0, 1, 3], [0, 5, 1]), Affine(1, 1), order=[0, 1, 2])
    >>> tour_fault(case, [0, 1, 2], limit=14)
    'your tour costs 34, where 14 is possible'
    """
    first = permutation(order, case.instance.n)[0]
    if first != case.start:
        return f"your tour starts at city {first}, not at city {case.start}"
    cost = tour_cost(case.instance, order, case.f)
    if cost > limit * (1 + 1e-9):
        return f"your tour costs {cost:g}, where {limit:g} is possible"
    return ""


class _Trial(NamedTuple):
    """One call of the learner's function."""

    case: Case
    outcome: Outcome
    has_failed: bool


@dataclass(frozen=True, eq=False)
class Task:
    """An exercise that is answered with a function.

    The function is called on small seeded cases. The first that fails is made as small as it will
    go, and then shown and drawn. A `Case` has `.instance`, `.f`, `.start`, a random tour `.order`,
    and the lists `.places`, `.weights` and `.distances`.

    Args:
        kind: the cases' kind of map: `PathInstance`, `StarInstance` or `PlaneInstance`.
        arguments: given a case, the function's arguments by name, in the order that it takes them.
        solve: given a case, a right answer.
        fault: for where several answers are right. Given a case and the learner's answer, it says
            what is wrong, or returns "". Without it, the answer must equal that of `solve`.
        returns_tour: whether the answer is a tour. It may then end at its start or be text with
            arrows, and a wrong one is drawn beside a right one.
        applies: given a case, whether to use it.
        pictured: given a case, the instance to draw. `None` draws nothing.
        most_cities: the size of the largest seeded case. Each size from 2 has 30 cases.
        extra_cases: cases of your own, to catch what the seeded ones let through.
        name: what `progress` calls the exercise.

    >>> from wtsp_kit import PathInstance
    >>> width = Task(
    ...     PathInstance,
    ...     arguments=lambda case: {"x": case.places},
    ...     solve=lambda case: max(case.places) - min(case.places),
    ... )
    >>> width.check(lambda x: max(x) - min(x))
    ✓ Right on all 150 cases.
    >>> sorted(width.check(lambda x: max(x)).case.places)
    [1, 2]
    """

    kind: type[Instance]
    arguments: Callable[[Case], dict[str, Any]]
    solve: Callable[[Case], Any]
    fault: Callable[[Case, Any], str] | None = None
    returns_tour: bool = False
    applies: Callable[[Case], bool] = lambda case: True
    pictured: Callable[[Case], Instance] | None = lambda case: case.instance
    most_cities: int = 6
    extra_cases: tuple[Case, ...] = ()
    name: str = ""

    @cached_property
    def cases(self) -> list[Case]:
        """The cases that a function must pass: the seeded ones by size, and then the extra ones."""
        cases = [*seeded_cases(self.kind, self.most_cities), *self.extra_cases]
        return [case for case in cases if self.applies(case)]

    def check(self, function: Any) -> Report:
        """The `Report` on `function`. One that only ever returns `None` or `...` is not tried."""
        not_tried = _untouched("Make the function return its answer")
        if is_blank(function):
            return not_tried
        if not callable(function):
            advice = "Pass the function itself, without calling it: its name, and no brackets."
            return Report(FAILED, advice)
        with stderr_as_stdout():
            trials = self._until_failure(function, self.cases)
            if not trials:
                raise ValueError("this task has no cases: check its most_cities and its applies")
            if not trials[-1].has_failed:
                return _passed(trials)
            if self._is_untouched(function, trials[-1].outcome):
                return not_tried
            return self._failed(self._shrunk(function, trials[-1]))

    def judge(self, case: Case, answer: Any) -> str:
        """What is wrong with `answer` on `case`, or ""."""
        given = as_order(answer, self.returns_tour)
        try:
            if self.fault is None:
                reason = "" if same(given, self.solve(case)) else "the answers differ"
            else:
                reason = self.fault(case, given)
        except _UNUSABLE as error:
            reason = f"your answer could not be used ({error})"
        if self.returns_tour and isinstance(answer, set | frozenset | dict):
            reason = "a tour has an order"
        is_allowed_set = isinstance(answer, set) and self.fault and not self.returns_tour
        if not reason or is_allowed_set:
            return reason
        right = plain(self.solve(case))
        mismatch = wrong_type(given if self.returns_tour else answer, right)
        return f"your function returned {mismatch}" if mismatch else reason

    def _attempt(self, function: Any, case: Case) -> Outcome:
        return attempt(function, self.arguments(case).values())

    def _until_failure(self, function: Any, cases: list[Case]) -> list[_Trial]:
        trials = []
        for case in cases:
            outcome = self._attempt(function, case)
            has_failed = bool(outcome.mishap or self.judge(case, outcome.answer))
            trials.append(_Trial(case, outcome, has_failed))
            if has_failed:
                break
        return trials

    def _is_untouched(self, function: Any, first: Outcome) -> bool:
        outcomes = chain([first], (self._attempt(function, case) for case in self.cases))
        return all(is_blank(o.answer) and not o.mishap and not o.printed for o in outcomes)

    def _shrunk(self, function: Any, failure: _Trial) -> _Trial:
        while not failure.outcome.is_endless:  # each further endless run would cost seconds
            simpler = [case for case in simpler_cases(failure.case) if self.applies(case)]
            trials = self._until_failure(function, simpler)
            if not (trials and trials[-1].has_failed):
                break
            failure = trials[-1]
        return failure

    def _failed(self, failure: _Trial) -> Report:
        case, outcome, _ = failure
        answer = as_order(outcome.answer, self.returns_tour)
        reason = outcome.mishap or self.judge(case, outcome.answer)
        if outcome.printed and is_blank(answer) and not outcome.mishap:
            reason = "your function prints, but returns nothing. Hand the answer back with return"
        # Of all that the function printed, only this case's share is shown.
        is_cut = len(outcome.printed) > _MOST_PRINTED
        print(outcome.printed[:_MOST_PRINTED], end="…\n" if is_cut else "")

        lines = [f"{name} = {value!r}" for name, value in self.arguments(case).items()]
        lines.append("")
        if outcome.warning:
            lines.append(f"warning:        {outcome.warning}")
        if outcome.place:
            lines.append(f"stopped at:     {outcome.place}")
        if not outcome.mishap:
            lines.append(f"your answer:    {brief(answer)}")
        lines.append(f"a right answer: {self.solve(case)!r}")
        headline = f"Not yet: {reason}. The smallest failing case found:"
        return Report(FAILED, headline, "\n".join(lines), case, self._picture(case, answer))

    def _picture(self, case: Case, answer: Any) -> "Picture | None":
        if self.pictured is None:
            return None
        # Importing matplotlib may write to stderr, so it waits until an answer has failed.
        from .case_picture import answers_picture, case_picture

        if self.returns_tour:
            return answers_picture(self.pictured(case), answer, self.solve(case))
        return case_picture(self.pictured(case), self.arguments(case))


def _passed(trials: list[_Trial]) -> Report:
    warnings = [trial.outcome.warning for trial in trials if trial.outcome.warning]
    details = f"It also gave a warning: {warnings[0]}" if warnings else ""
    return Report(PASSED, f"Right on all {len(trials)} cases.", details)
