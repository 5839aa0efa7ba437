"""A thief's problem in the workbench: who packed it, and how far that is from the optimum."""

from dataclasses import dataclass, replace

from ...experiments.thief import true_gap
from ...files.opening import Contents
from ...model.checks import whole_number
from ...model.instances import PathInstance
from ...model.tours import rotated
from ...thief.optimum import solve_thief_on_line
from ...thief.packing import pack_iterative
from ...thief.problem import ThiefProblem, ThiefSolution
from ...thief.s5 import solve_s5
from .saved_work import saved_tours


@dataclass(frozen=True)
class Packed:
    """`solution` is number `index` of `file`, or that file's tour packed by us, or else S5's.

    `verdict` compares it with the true optimum, once that has been found.
    """

    original: ThiefProblem
    source: str  # the name of its file
    flat: bool
    file: Contents | None
    index: int
    solution: ThiefSolution
    verdict: str = ""

    @classmethod
    def of(
        cls, original: ThiefProblem, source: str, flat: bool, file: Contents | None, index: int = 0
    ) -> "Packed":
        problem = original.on_line() if flat else original
        whole_number(index + 1, "the solution", 1, max(len(file.solutions) if file else 0, 1))
        if file is None:
            solution = solve_s5(problem)
        elif file.kind == "tour":
            order = tour_for(file, problem.n)
            solution = pack_iterative(problem, rotated(order, order.index(0)))
        else:
            solution = problem.solution(*file.solution_for(original, index))
        return cls(original, source, flat, file, index, solution)

    @property
    def problem(self) -> ThiefProblem:
        return self.original.on_line() if self.flat else self.original

    @property
    def choices(self) -> int:
        return len(self.file.solutions) if self.file else 0

    @property
    def is_on_line(self) -> bool:
        return isinstance(self.problem.fix_packing([])[0], PathInstance)

    def judged(self) -> "Packed":
        if not self.is_on_line:
            raise ValueError(
                "the true optimum can be found only for cities on a line; "
                "tick “put a .ttp on the line” to measure the gap there"
            )
        best = solve_thief_on_line(self.problem).objective
        gap, by_tour, by_items = true_gap(self.problem, self.solution, best).values()
        text = (
            f"The true optimum is {best:,.2f}, so the gap is {best - self.solution.objective:,.2f}"
        )
        if best:  # there are no percentages of 0
            text += f", or {gap:,.2f}%: a better tour mends {by_tour:,.2f}%"
            text += f", and {by_items:,.2f}% needs other items"
        return replace(self, verdict=f" {text}." if gap else " That is the true optimum.")

    def __str__(self) -> str:
        if self.file is None:
            packer = "S5"
        elif self.file.kind == "tour":
            packer = "PackIterative along your tour"
        else:
            packer = "your solution"
        if self.choices > 1:
            packer += f" {self.index + 1} of {self.choices}"
        name = self.original.name or "The problem"
        if self.flat:
            name += " on the line"
        return (
            f"{name}, packed by {packer}: objective {self.solution.objective:,.2f}.{self.verdict}"
        )


def tour_for(file: Contents, n: int) -> list[int]:
    """The user's tour as it is numbered in the file, if it is one of n cities."""
    order = file.tour_for(PathInstance(range(n), [0] * n))
    saved = file.file and saved_tours(file.file)
    return saved.yours if saved else order
