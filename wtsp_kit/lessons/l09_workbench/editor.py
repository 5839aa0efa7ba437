"""The workbench's tab for typing what cannot be pointed at: exact values, names, a long tour."""

from functools import partial

import ipywidgets as widgets
import numpy as np

from ...files.instance_files import COLUMNS
from ...files.text import number_text, typed_number
from ...model.tours import typed_order
from ...widgets.controls import row, text_box
from .sources import count_box
from .state import State
from .store import StateStore

_MOST_TYPED = 1_000


class Editor(widgets.VBox):
    def __init__(self, store: StateStore) -> None:
        self.message = store.message
        self.city = count_box("city", 0, 105)
        # A browser's box for numbers would drop the comma of "2,5", and send 25.
        self.fields = {name: text_box(name, "", 135) for name in ("x", "y", "radius", "weight")}
        self.name = text_box("name", "", 200)
        self.add_button = store.button("Copy this city", lambda: store.change(_copied))
        self.remove_button = store.button(
            "Remove this city", lambda: store.change(State.removed, self.city.value)
        )
        self.order = text_box("your tour", "", 500, "the cities in order, then Enter")
        rows = [
            row(self.city, *self.fields.values(), self.name),
            row(self.order, self.add_button, self.remove_button),
        ]
        super().__init__(rows)
        store.watch(self.city, partial(store.change, State.selecting))
        store.watch(self.name, partial(store.change, State.renamed))
        store.watch(self.order, partial(store.change, _with_typed_tour))
        for name, field in self.fields.items():
            store.watch(field, partial(store.change, partial(_with_value, name)))

    def show(self, state: State) -> None:
        instance = state.case.instance
        city = state.selected
        values = _coordinates(state) | {"weight": instance.weights[city]}
        for name, field in self.fields.items():
            field.value = number_text(values.get(name, 0))
            field.layout.display = None if name in values else "none"
        self.city.value = city
        self.name.value = instance.names[city] if instance.names else ""
        self.add_button.disabled = len(values) == 1  # a table of distances has no places
        self.order.value = " ".join(map(str, state.case.given)) if instance.n <= _MOST_TYPED else ""


def _coordinates(state: State) -> dict[str, float]:
    instance = state.case.instance
    place = np.ravel(instance.places[state.selected]).tolist()
    return dict(zip(COLUMNS.get(type(instance), ()), place, strict=False))


def _with_value(name: str, state: State, typed: str) -> State:
    value = typed_number(typed)
    if name == "weight":
        return state.reweighed(state.selected, value)
    place = np.squeeze([*(_coordinates(state) | {name: value}).values()])
    return state.moved(state.selected, place)


def _with_typed_tour(state: State, text: str) -> State:
    return state.with_tour(typed_order(text, state.case.instance.names))


def _copied(state: State) -> State:
    instance = state.case.instance
    return state.added(instance.places[state.selected], instance.weights[state.selected])
