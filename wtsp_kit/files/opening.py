"""Open a file without knowing what it is."""

from dataclasses import dataclass

from ..model.instances import Instance
from ..thief.problem import ThiefProblem
from .instance_files import parse_instance
from .kinds import NUMBER_LINE, TOUR_FORMS, Kind, file_kind, is_lone_list, other_format
from .solution_files import Solution, StoredSolution, choose, find_solutions
from .text import TextFile
from .tour_files import parse_tour
from .ttp_files import parse_ttp

_BY_ENDING: dict[str, Kind] = {
    "ttp": "problem",
    "tour": "tour",
    "x": "solution",
    "csv": "instance",
    "vrp": "instance",
}


@dataclass(frozen=True)
class Contents:
    """What a file holds. Only the field of its `kind` is filled; `notes` are for the user's eyes."""

    name: str
    kind: Kind
    instance: Instance | None = None
    problem: ThiefProblem | None = None
    order: list[int] | None = None
    solutions: tuple[StoredSolution, ...] = ()
    notes: tuple[str, ...] = ()
    file: TextFile | None = None

    def tour_for(self, instance: Instance) -> list[int]:
        """`order` in the instance's own numbers, if it fits."""
        assert self.file is not None
        return parse_tour(self.file, instance)

    def solution_for(self, problem: ThiefProblem, index: int | None = None) -> Solution:
        """(order, picked), if it fits the problem. One of several needs its `index`."""
        if not self.solutions:
            raise ValueError(f"{self.name} holds no solution")
        return choose(self.solutions, index).read(problem)


def read_any(file: TextFile) -> Contents:
    """Raises FileFormatError. It issues no warning, and so is safe in any thread."""
    kind = file_kind(file)
    if kind is None or (kind == "solution" and is_lone_list(file)):
        if error := other_format(file, None):
            raise error
        kind = _kind_by_name(file)
    if kind == "tour":
        return Contents(file.name, kind, order=parse_tour(file), file=file)
    if kind == "solution":
        solutions = find_solutions(file)
        solutions[0].read()
        return Contents(file.name, kind, solutions=solutions)
    notes: list[Warning] = []
    problem = parse_ttp(file, notes) if kind == "problem" else None
    instance = parse_instance(file, notes) if kind == "instance" else None
    return Contents(file.name, kind, instance, problem, notes=tuple(map(str, notes)), file=file)


def _kind_by_name(file: TextFile) -> Kind:
    """A file too damaged to recognise gets the complaint of the reader that its name suggests."""
    ending = file.name.rpartition(".")[2].lower()
    if ending not in _BY_ENDING and NUMBER_LINE.search(file.text):
        cause = (
            "nothing says what these numbers are. An instance needs a header such as 'x, weight'"
        )
        raise file.error(1, f"{cause}. {TOUR_FORMS}")
    return _BY_ENDING.get(ending, "instance")
