"""A student's way through a problem, one step after the other."""

from .problems import Problem
from .steps import Answer, Step


class Attempt:
    """The steps done so far. Where several answers are right, later steps follow the one given.

    Attributes:
        known: the answers of the finished steps, by the steps' names.
        right_at_first_try: how many of them had no wrong answer, and were not shown.

    >>> from wtsp_kit.practice import problem
    >>> attempt = Attempt(problem("cost", 1))
    >>> attempt.step.name
    'load 1'
    >>> attempt.give(0)
    'Right. Leg 1 is driven empty: the load is 0.'
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.steps = problem.steps
        self.known: dict[str, Answer] = {}
        self.right_at_first_try = 0
        self._has_erred = False

    @property
    def is_finished(self) -> bool:
        return len(self.known) == len(self.steps)

    @property
    def step(self) -> Step:
        """The step to do now."""
        if self.is_finished:
            raise ValueError("This problem is finished.")
        return self.steps[len(self.known)]

    def give(self, answer: Answer) -> str:
        """Judge an answer to the present step, go on if it is right, and return the reply."""
        step = self.step
        if answer not in step.right:
            self._has_erred = True
            sentences = [f"“{step.written(answer)}” is not right."]
            if cause := step.mistakes.get(answer):
                sentences.append(cause)
            return " ".join([*sentences, f"Hint: {step.hint}"])
        if not self._has_erred:
            self.right_at_first_try += 1
        return f"Right. {self._finish_step(answer)}"

    def show(self) -> str:
        """Give the present step away, go on, and return its working."""
        return self._finish_step(self.step.answer)

    def _finish_step(self, answer: Answer) -> str:
        step = self.step
        self.known[step.name] = answer
        self._has_erred = False
        if answer != step.answer:
            self.steps = self.problem.steps_after(list(self.known.values()))
        return step.right[answer]
