"""From files that were opened together to the state that they describe."""

import re
from collections.abc import Iterable
from dataclasses import replace

from ...files.cost_text import parse_cost
from ...files.opening import Contents, read_any
from ...files.text import TextFile
from ...files.tour_files import tour_header
from ...model.costs import CostFunction
from ...model.instances import Instance
from ...model.tours import rotated
from .saved_work import saved_tours
from .state import State
from .thief import Packed

_ADVICE_FOR_CODE = " or pass encoding=|; give read_tour this instance"
_ONE_AT_A_TIME = "upload one instance at a time, with at most one solution and one tour"


def opened(state: State, texts: Iterable[TextFile], flat: bool) -> State:
    """The new state, whose note tells of the loading. `flat` puts a thief's problem on the line."""
    files = [read_any(text) for text in texts]
    by_kind = {file.kind: file for file in files}
    if len(by_kind) < len(files):
        raise ValueError(_ONE_AT_A_TIME)
    instance = by_kind.get("instance")
    problem = by_kind.get("problem")
    solution = by_kind.get("solution")
    tour = by_kind.get("tour")
    notes = [f"Loaded {' and '.join(file.name for file in files)}"]
    notes += [note for file in files for note in file.notes]

    if instance and (problem or solution):
        state = _with_saved_thief(state, instance, problem, solution, tour, notes)
    elif instance:
        state = _with_instance(state, instance, tour, notes)
    elif problem:
        assert problem.problem is not None
        state = state.packed(Packed.of(problem.problem, problem.name, flat, solution or tour))
    elif solution:
        if state.thief is None:
            raise ValueError(f"{solution.name} is a thief's solution; upload its .ttp file first")
        state = state.packed(Packed.of(state.thief.original, state.thief.source, flat, solution))

    is_packed_along_tour = problem and not solution
    if tour and not is_packed_along_tour:
        state = _with_tour(state, tour, notes)
        if state.case.start:
            notes.append(f"The tour starts at city {state.case.start}, so the solvers do too")
    return replace(state, note=re.sub(_ADVICE_FOR_CODE, "", ". ".join(notes)) + ".")


def _with_instance(state: State, file: Contents, tour: Contents | None, notes: list[str]) -> State:
    assert file.instance is not None
    order = _stated_order(tour, file.instance)
    return state.loaded(file.instance, order, _cost_in(file, notes), file.name)


def _stated_order(tour: Contents | None, instance: Instance) -> list[int] | None:
    """A tour that states its start. From another start, f might be unable to price the instance."""
    if tour is None or tour.file is None or tour_header(tour.file) is None:
        return None
    order = tour.tour_for(instance)
    saved = saved_tours(tour.file)
    return saved.yours if saved else order


def _cost_in(file: Contents, notes: list[str]) -> CostFunction | None:
    assert file.file is not None
    try:
        return parse_cost(file.file)
    except ValueError as doubt:  # the instance is good without it
        notes.append(str(doubt))
        return None


def _with_saved_thief(
    state: State,
    file: Contents,
    problem: Contents | None,
    solution: Contents | None,
    tour: Contents | None,
    notes: list[str],
) -> State:
    """Save writes a thief's problem, a solution, and the instance that its items make."""
    if problem is None or solution is None:
        raise ValueError(f"{_ONE_AT_A_TIME}; a saved thief needs both its .ttp and its solution")
    assert file.instance is not None and problem.problem is not None
    thief = Packed.of(problem.problem, problem.name, False, solution)
    packed, thiefs_f = thief.problem.fix_packing(thief.solution.picked)
    if packed != file.instance.replace(names=None):
        raise ValueError(
            f"{file.name} is not what {problem.name} and {solution.name} make; "
            "upload it without those two, or those two without it"
        )
    f = _cost_in(file, notes) or thiefs_f
    order = _stated_order(tour, file.instance) or thief.solution.order
    state = state.loaded(file.instance, order, f, file.name, may_be_free=False)
    return replace(state, thief=thief)


def _with_tour(state: State, file: Contents, notes: list[str]) -> State:
    assert file.file is not None
    order = file.tour_for(state.case.instance)
    if saved := saved_tours(file.file):
        state = state.changed(order=saved.yours, start=None if saved.is_free else saved.yours[0])
        return state.with_saved_tour(saved.solvers)
    start = state.case.start
    if start in (None, order[0]) or tour_header(file.file):
        return state.with_tour(order)
    notes.append(
        f"The cycle is listed from city {order[0]}, and was turned to begin at the start, city {start}"
    )
    return state.with_tour(rotated(order, order.index(start)))
