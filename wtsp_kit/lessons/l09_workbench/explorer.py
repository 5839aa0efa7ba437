"""The workbench itself: its controls, its picture, and what it hands back to code."""

import warnings
from functools import partial
from pathlib import Path
from typing import Any

import ipywidgets as widgets
from PIL import Image

from ...drawing.encoding import png
from ...drawing.picture import DRAWING, Picture
from ...drawing.tours import MOST_LABELLED
from ...experiments.compare import SOLVERS, Case
from ...experiments.rows import Row
from ...files.saving import save_all, user_path
from ...files.text import FilePath
from ...model.checks import Order, permutation
from ...model.costs import Affine, CostFamily, CostFunction
from ...model.examples import example
from ...model.instances import Instance, require_any
from ...model.tours import Tour
from ...widgets.controls import LABELLED, button, checkbox, dropdown, row
from ...widgets.cost_control import CostControl
from ...widgets.explorer import Explorer
from .drawing import draw_state, verdict
from .editor import Editor
from .gestures import offer_gestures
from .results import results_html, with_results
from .saved_work import NO_CSV_FORM, files_of, has_csv_form, omission
from .sources import Sources, count_box
from .state import State
from .store import StateStore

_BEST = "the best tour"
_DESCRIPTION = "The workbench: your tour, a solver's, f(load) along both, and a table of results."
_SAVED = "Saves the instance with its f, both tours, and the picture."


class Workbench(Explorer):
    """Edit or upload an instance and an f, compare every solver with your own tour, and save it all.

    `.instance`, `.f`, `.tour` and `.rows` hand back to code whatever is on show.

    Args:
        instance: a line, plane, star or table of distances. By default it is the example "village".
        f: the cost of a unit of distance under a load. By default it is 1 + load.
        order: your tour, whose first city becomes the start. By default, the cities as listed.

    Raises:
        ValueError: `order` is no tour of the instance, or f cannot price it. A change that is made
            in the workbench raises nothing: it is refused, with a message.

    >>> import wtsp_kit as wk
    >>> bench = Workbench(wk.PathInstance([0, 1, 3], [0, 2, 0]), wk.Affine(1, 1), order=[0, 1, 2])
    >>> bench.rows[0]["cost"], bench.tour.order, bench.tour.cost
    (16.0, [0, 2, 1], 8.0)
    """

    def __init__(
        self,
        instance: Instance | None = None,
        f: CostFunction | None = None,
        order: Order | None = None,
    ) -> None:
        instance = example("village") if instance is None else instance
        require_any(instance, "Workbench")
        tour = None if order is None else permutation(order, instance.n).tolist()
        f = Affine(1, 1) if f is None else f
        self._first = State.of(Case(instance, f, tour[0] if tour else 0, tour))
        self.store = StateStore(self._first)
        self.worker = self.store.worker
        self.table = widgets.HTML()
        self.tabs = self._make_tabs()
        choices = self._make_choices()
        self.store.views = [self.sources.show, self.editor.show, self._show]
        self.store.show()
        picture = Picture(
            _DESCRIPTION,
            layout="abc",
            size=(820, 220),
            widths=(1.4, 1.4, 1),
            margins=(42, 12, 20, 52),
            gaps=(44, 0),
        )
        rows = [self.tabs, row(self.worker, self.store.message), choices]
        self.launch(picture, rows, inputs=[self.shown], below=[self.table])
        self.store.views.append(self.refresh)

    def _make_tabs(self) -> widgets.Tab:
        self.sources = Sources(self.store)
        self.editor = Editor(self.store)
        tabs = widgets.Tab(
            [self.sources, self._make_cost_tab(), self.editor, self._make_save_tab()],
            titles=["Instance", "Cost f", "City and tour", "Save"],
        )
        for tab in tabs.children:
            tab.layout.margin = "-14px -10px"  # a tab's padding is height that a small window lacks
        return tabs

    def _make_cost_tab(self) -> CostControl:
        self._total = float(self.instance.weights.sum())
        self.cost = CostControl(self.f, self._total)
        menu, curve = self.cost.children
        menu.layout.flex_flow = "row"  # one low row, like the other tabs
        curve.layout.width = "88px"
        curve.layout.height = "70px"
        self.store.watch(self.cost, self._take_f)
        return self.cost

    def _make_save_tab(self) -> widgets.HBox:
        self.file_name = widgets.Text("my-work/case", description="save as", style=LABELLED)
        self.overwrite = checkbox("overwrite existing files", False)
        self.save_button = self.store.button("Save files", self._save_as_named)
        self.saved = self.store.message
        return row(self.file_name, self.overwrite, self.save_button, widgets.HTML(_SAVED))

    def _make_choices(self) -> widgets.HBox:
        store = self.store
        self.start = count_box("start", 0, 90)
        self.free = checkbox("free start", False)
        self.building = checkbox("build my tour", False)
        self.shown = dropdown("against", [_BEST, *(solver.name for solver in SOLVERS)], 190)
        self.run_button = store.button("Run the slow solvers", self.run_slow_solvers)
        self.undo_button = button("Undo", store.undo)
        self.redo_button = button("Redo", store.redo)
        store.watch(self.start, self._restart)
        store.watch(self.free, self._restart)
        store.watch(self.building, partial(store.change, State.building))
        buttons = (self.run_button, self.undo_button, self.redo_button)
        return row(self.start, self.free, self.building, self.shown, *buttons)

    @property
    def instance(self) -> Instance:
        return self.store.state.case.instance

    @property
    def f(self) -> CostFunction:
        return self.store.state.case.f

    @property
    def rows(self) -> list[Row]:
        """One row a solver, as `compare_solvers` gives them. The first is the learner's tour."""
        return [r | {"order": r["order"] and list(r["order"])} for r in self.store.state.rows]

    @property
    def tour(self) -> Tour:
        """The tour on the middle map: the best one, unless another has been chosen."""
        chosen = self._chosen()
        return Tour(list(chosen["order"]), chosen["cost"])

    def run_slow_solvers(self, wait: bool = False) -> None:
        """Run every solver that has not run yet, in the background unless `wait`."""
        if wait:
            self.worker.wait()
        with DRAWING:
            case = self.store.state.case
            pending = self.store.state.pending
            found = (partial(State.with_row, k=k, row=SOLVERS[k].row(case)) for k in pending)
            self.store.run("running the slow solvers", found, may_stop=False)
        if wait:
            self.worker.wait()

    def save(self, name: FilePath, overwrite: bool = False) -> list[Path]:  # type: ignore[override]
        """Save the work, so that uploading the files brings it back. All are written, or none.

        Args:
            name: the path that each file's name begins with. A missing folder is made.
            overwrite: whether files of those names may be replaced.

        Returns:
            The paths. `name.csv` has the instance and f; for a table of distances it is left out,
            with a warning. `name-tour.csv` has `.tour`, with your tour beside it. `name.png` is the
            picture. For a thief, `name-problem.ttp` and `name-solution.txt` follow.

        Raises:
            FileExistsError: one of the files exists, and `overwrite` is False.
            OSError: one of them cannot be written.
        """
        paths = self._write(name, overwrite)
        if not has_csv_form(self.store.state):
            warnings.warn(NO_CSV_FORM, stacklevel=2)
        return paths

    def _write(self, name: FilePath, overwrite: bool) -> list[Path]:
        stem = str(name).strip().strip('"').removesuffix(".csv")
        if not stem or stem.endswith(("/", "\\")):
            raise ValueError("type a name for the files")
        with DRAWING:
            contents = files_of(self.store.state, self._chosen(), png(self.snapshot()))
        files = {user_path(stem + ending): data for ending, data in contents.items()}
        paths = list(files)
        paths[0].parent.mkdir(parents=True, exist_ok=True)
        save_all(files, overwrite)
        return paths

    def restore(self) -> None:
        with self.holding():
            self.store.change(lambda _: self._first)
        super().restore()

    def draw(self, *axes: Any) -> str:
        state = self.store.state
        chosen = self._chosen()
        if carts := draw_state(state, chosen, *axes):
            self.screen.race(self.f, carts)
        self.hint = offer_gestures(self.store, self.screen, axes[0])
        if self.shown.value not in (_BEST, chosen["solver"]):
            return f"{self.shown.value} has no tour here. {verdict(state, chosen)}"
        return verdict(state, chosen)

    def snapshot(self, least_lines: int = 0) -> Image.Image:
        """The picture and its caption, above the table of results."""
        return with_results(super().snapshot(least_lines), self.store.state.rows)

    def _chosen(self) -> Row:
        state = self.store.state
        named = (r for r in state.rows if r["solver"] == self.shown.value and r["order"])
        return next(named, state.best)

    def _take_f(self, f: CostFunction) -> None:
        """Moves of one slider are one gesture, until something else is changed."""
        moved = None
        if type(f) is type(self.f) and isinstance(f, CostFamily):
            moved = [name for name, value in vars(f).items() if value != vars(self.f)[name]]
        self.store.change(State.with_f, f, gesture=moved)

    def _restart(self, _: object) -> None:
        self.store.change(State.with_start, self.start.value, self.free.value)

    def _save_as_named(self) -> None:
        try:
            paths = self._write(self.file_name.value, self.overwrite.value)
        except (ValueError, OSError) as error:
            cause = str(error).replace("pass overwrite=True", "tick the box to overwrite")
            raise ValueError(f"Nothing was saved: {cause}") from error
        self.overwrite.value = False
        self.store.tell(f"Saved {', '.join(map(str, paths))}. {omission(self.store.state)}".strip())

    def _show(self, state: State) -> None:
        case = state.case
        total = float(case.instance.weights.sum())
        if (case.f, total) != (self.cost.value, self._total):
            self.cost.reset(case.f, total)
        self._total = total
        self.start.value = case.given[0]
        self.free.value = case.start is None
        self.building.disabled = case.instance.n > MOST_LABELLED
        self.building.value = state.is_building and not self.building.disabled
        self.run_button.disabled = not state.pending
        self.undo_button.disabled = not self.store.past
        self.redo_button.disabled = not self.store.future
        self.table.value = results_html(state.rows)
