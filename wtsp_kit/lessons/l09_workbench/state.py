"""All that the workbench holds, as one value. A change makes a new one, or raises and makes none."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...drawing.words import number
from ...experiments.compare import OPTIMAL, SOLVERS, Case, with_gaps
from ...experiments.rows import Row
from ...files.cost_text import cost_text
from ...model.checks import Order, permutation, whole_number
from ...model.costs import CostFunction
from ...model.instances import Instance, MatrixInstance, StarInstance
from ...model.progress import silently
from ...model.tours import costed
from .thief import Packed

SAVED_TOUR = "saved tour"
_CHOOSE_F = "Choose another f under Cost f, and try again"


@dataclass
class _Cities:
    """An instance's cities, as lists that can be edited."""

    places: list[Any]
    weights: list[float]
    names: list[str]


@dataclass(frozen=True)
class State:
    """`rows` are always those of `case`, and `thief` is the problem that its instance came from.

    `origin` says where f came from. A file's f leaves with its instance, and `own` is then in force
    again: the last f that the user gave, with its origin.
    While the learner `is_building` a tour, `placed` counts the clicked cities at its front.
    """

    case: Case
    rows: list[Row]
    origin: str
    own: tuple[CostFunction, str]
    thief: Packed | None = None
    note: str = ""
    selected: int = 0
    is_building: bool = False
    placed: int = 0

    @classmethod
    def of(cls, case: Case, origin: str = "from the cell") -> "State":
        return cls(case, _quick_rows(case), origin, (case.f, origin))

    @property
    def pending(self) -> list[int]:
        """The solvers that apply and have not run."""
        return [k for k, row in enumerate(self.rows) if row["order"] is None and not row["note"]]

    @property
    def best(self) -> Row:
        """The cheapest tour found; among equals, a proven optimum."""
        solved = [row for row in self.rows if row["order"] is not None]
        least = min(row["cost"] for row in solved)
        tied = (row for row in solved if row["cost"] <= least * (1 + 1e-11))
        return min(tied, key=lambda row: row["guarantee"] != OPTIMAL)

    def with_row(self, k: int, row: Row) -> "State":
        return replace(self, rows=with_gaps([*self.rows[:k], row, *self.rows[k + 1 :]]))

    def with_saved_tour(self, order: list[int]) -> "State":
        """With a last row for a solver's tour from a file, unless a row has that tour already."""
        rows = self.rows[: len(SOLVERS)]
        is_known = any(row["order"] == order for row in rows)
        if is_known or self.case.start not in (None, order[0]):
            return self
        cost = costed(self.case.instance, order, self.case.f).cost
        row: Row = dict.fromkeys(rows[0])
        row.update(solver=SAVED_TOUR, cost=cost, order=order, guarantee="none", note="")
        return replace(self, rows=with_gaps([*rows, row]))

    def changed(self, **changes: Any) -> "State":
        """With another instance, f, start or order. Results that these leave true are kept."""
        old = self.case
        case = replace(old, **changes)
        is_same = (case.instance, case.f, case.start) == (old.instance, old.f, old.start)
        if is_same and case.given == old.given:
            return self
        if "f" not in changes:
            _require_price(case, self.origin)
        state = replace(self, case=case, rows=_quick_rows(case, self.rows if is_same else None))
        if case.instance != old.instance:
            state = replace(state, thief=None, note="")
        return state if case.given == old.given else replace(state, placed=0)

    def with_f(self, f: CostFunction, origin: str = "set under Cost f") -> "State":
        return replace(self.changed(f=f), origin=origin, own=(f, origin))

    def loaded(
        self,
        instance: Instance,
        order: Order | None = None,
        f: CostFunction | None = None,
        file: str = "",
        may_be_free: bool = True,
    ) -> "State":
        """With a new instance, and the f of its `file` if that has one."""
        start: int | None = order[0] if order else 0
        if self.case.start is None and may_be_free:
            start = None
        if f is None:
            f, origin = self.own
            advice = _CHOOSE_F
        else:
            origin = f"from {file}"
            advice = "Change or delete that f in the file"
        case = Case(instance, f, start, order)
        _require_price(case, origin, advice)
        return replace(State.of(case, origin), own=self.own)

    def packed(self, thief: Packed) -> "State":
        instance, f = thief.problem.fix_packing(thief.solution.picked)
        state = self.loaded(instance, thief.solution.order, f, thief.source, may_be_free=False)
        return replace(state, thief=thief, note=self.note)

    def with_tour(self, order: Order) -> "State":
        tour = permutation(order, self.case.instance.n).tolist()
        return self.changed(order=tour, start=None if self.case.start is None else tour[0])

    def with_start(self, start: int, free: bool) -> "State":
        """The same cycle, begun at `start`. If `free`, the solvers may begin anywhere."""
        order = replace(self.case, start=start).given
        return self.changed(order=order, start=None if free else start)

    def visiting(self, city: int) -> "State":
        """Begin the learner's tour at `city`, go there next, or take it back."""
        order = self.case.given
        placed = self.placed
        if not placed:
            state = self.with_start(city, self.case.start is None)
        elif city in order[:placed]:
            return replace(self, placed=order.index(city))
        else:
            rest = [other for other in order[placed:] if other != city]
            state = self.with_tour([*order[:placed], city, *rest])
        if placed + 1 == len(order):
            return state.building(False)  # or the next click would begin a new tour
        return replace(state, placed=placed + 1)

    def building(self, is_on: bool) -> "State":
        return replace(self, is_building=is_on, placed=self.placed if is_on else 0)

    def selecting(self, city: int) -> "State":
        return replace(self, selected=whole_number(city, "the city", 0, self.case.instance.n - 1))

    def moved(self, city: int, place: Any) -> "State":
        cities = self._cities()
        cities.places[city] = place
        return replace(self.changed(instance=self._built(cities)), selected=city)

    def reweighed(self, city: int, weight: float) -> "State":
        cities = self._cities()
        cities.weights[city] = weight
        return replace(self.changed(instance=self._built(cities)), selected=city)

    def renamed(self, name: str) -> "State":
        """With a new name for the selected city. No result depends on a name."""
        cities = self._cities()
        cities.names[self.selected] = name
        return replace(self, case=replace(self.case, instance=self._built(cities)))

    def added(self, place: Any, weight: float) -> "State":
        """With one more city, which the learner's tour visits last."""
        new_city = self.case.instance.n
        cities = self._cities()
        cities.places.append(place)
        cities.weights.append(weight)
        cities.names.append("")
        state = self.changed(instance=self._built(cities), order=[*self.case.given, new_city])
        return replace(state, selected=new_city)

    def removed(self, city: int) -> "State":
        """Without `city`. Those after it move down one number."""
        if isinstance(self.case.instance, StarInstance) and city == 0:
            raise ValueError("city 0 is the centre of the star and cannot be removed")
        if self.case.instance.n == 1:
            raise ValueError("the only city cannot be removed")
        cities = self._cities()
        del cities.places[city], cities.weights[city], cities.names[city]
        if isinstance(self.case.instance, MatrixInstance):
            cities.places = list(np.delete(cities.places, city, axis=1))
        order = [other - 1 if other > city else other for other in self.case.given if other != city]
        start = None if self.case.start is None else order[0]
        state = self.changed(instance=self._built(cities), order=order, start=start)
        return replace(state, selected=0)

    def _cities(self) -> _Cities:
        instance = self.case.instance
        names = list(instance.names or [""] * instance.n)
        return _Cities(list(instance.places), instance.weights.tolist(), names)

    def _built(self, cities: _Cities) -> Instance:
        instance = self.case.instance
        places = {instance.geometry: cities.places}
        return instance.replace(**places, weights=cities.weights, names=cities.names)


def _require_price(case: Case, origin: str, advice: str = _CHOOSE_F) -> None:
    """The user has changed something other than f, and may not think of f as the cause."""
    order = case.given
    try:
        costed(case.instance, order, case.f)
    except ValueError as error:
        total = number(case.instance.weights.sum())
        raise ValueError(
            f"the f in force, {cost_text(case.f)} ({origin}), cannot price this instance, "
            f"whose cities weigh {total} in all: {error}. {advice}."
        ) from error


def _quick_rows(case: Case, known: list[Row] | None = None) -> list[Row]:
    """Raises if f cannot price the tour. `known` are the rows of the same case with another tour."""
    costed(case.instance, case.given, case.f)
    rows = list(known or [{} for _ in SOLVERS])
    with silently():
        for k, solver in enumerate(SOLVERS):
            if solver.uses_tour or not known:
                rows[k] = solver.row(case, run=not solver.is_slow(case))
    return with_gaps(rows)
