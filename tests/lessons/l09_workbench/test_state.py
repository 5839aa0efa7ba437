"""Whatever is done to a workbench, in whatever order, all its parts tell of one and the same case."""

import math
from pathlib import Path
from tempfile import TemporaryDirectory
from types import FunctionType

import pytest
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

import wtsp_kit as wk
from tests.support.workbench_hands import open_path, press, type_path, upload
from wtsp_kit import explorers
from wtsp_kit.drawing.picture import DRAWING
from wtsp_kit.drawing.words import number
from wtsp_kit.lessons.l09_workbench.results import results_html
from wtsp_kit.widgets.cost_control import FORMULA

HEIST = wk.generate_ttp(5, 1)
CITY, PLACE = st.integers(0, 20), st.tuples(st.integers(-3, 12), st.integers(-3, 12))
FORMULAS = ["1/(1-w/20)", "1 + w^2", "40 - w", "1 if w < 9 else inf", "0", "w +"]
FILES = ["heist.ttp", "line.csv", "bad.csv", "absent.csv", "answer.txt", "tour.csv"]


class Session(RuleBasedStateMachine):
    @initialize(
        name=st.sampled_from(["lane", "village", "hub"]),
        f=st.sampled_from([wk.Formula("1/(1-w/40)"), wk.Affine(), lambda w: math.sqrt(40 - w)]),
    )
    def begin(self, name, f):
        self.scratch = TemporaryDirectory()
        self.folder = folder = Path(self.scratch.name)
        wk.write_instance(wk.PathInstance([0, 4], [1, 45], ["<a>", "$b$"]), folder / "line.csv")
        wk.write_tour(wk.example("lane"), [2, 0, 3, 1], folder / "tour.csv")
        wk.write_ttp(HEIST, folder / "heist.ttp")
        wk.write_solution([0, 2, 1, 4, 3], [], folder / "answer.txt")
        (folder / "bad.csv").write_text("x,weight\n0,-1\n")
        self.bench = explorers.Workbench(wk.example(name), f)

    def teardown(self):
        if hasattr(self, "scratch"):
            self.scratch.cleanup()

    def case(self):
        bench = self.bench
        return bench.instance, bench.f, bench.free.value, bench.rows[0]["order"]

    def touch(self, kind, city, value=None):
        self.bench.screen.touch(kind, f"city {city % self.bench.instance.n}", value)
        if "Nothing was changed" in str(self.bench.error):
            self.bench.refresh()

    @rule(city=CITY, place=PLACE)
    def drag(self, city, place):
        self.touch("drag", city, place)

    @rule(city=CITY, building=st.booleans())
    def click(self, city, building):
        self.bench.building.value = building
        self.touch("click", city)

    @rule(city=CITY, key=st.sampled_from(["+", "-", "Delete"]), undo=st.booleans())
    def key(self, city, key, undo):
        before = self.case()
        self.touch("key", city, key)
        if undo and self.case() != before:
            press(self.bench.undo_button)
            assert self.case() == before

    @rule()
    def undo_and_redo(self):
        before = self.case()
        if not self.bench.undo_button.disabled:
            press(self.bench.undo_button)
            press(self.bench.redo_button)
        assert self.case() == before

    @rule(place=PLACE)
    def add(self, place):
        if "ground" in self.bench.screen.handles and self.bench.instance.n < 9:
            self.bench.screen.touch("add", "ground", place)
            self.bench.refresh()

    @rule(
        field=st.sampled_from(["weight", "x"]),
        value=st.sampled_from(["50", "0", "0,1", "-1", "1e-300", "1e90", "1e308", "nan", ""]),
    )
    def type_a_number(self, field, value):
        if self.bench.editor.fields[field].layout.display != "none":
            self.bench.editor.fields[field].value = value

    @rule(text=st.sampled_from(["3 1 0 2", "1 0", "0 0", "north"]))
    def type_a_tour(self, text):
        self.bench.editor.order.value = text

    @rule(text=st.sampled_from(FORMULAS))
    def type_a_formula(self, text):
        self.bench.cost.family.value, self.bench.cost.formula.value = FORMULA, text

    @rule(k=st.integers(0, 5))
    def choose_a_family(self, k):
        self.bench.cost.family.index = k

    @rule(city=CITY, free=st.booleans(), shown=st.integers(0, 8))
    def choose(self, city, free, shown):
        self.bench.start.value, self.bench.free.value, self.bench.shown.index = city, free, shown

    @rule(name=st.sampled_from(["zigzag", "ring", "hub"]))
    def take_an_example(self, name):
        self.bench.sources.example.value = name

    @rule(name=st.sampled_from(FILES))
    def open_a_file(self, name):
        before = self.case()
        if "Nothing was changed" in open_path(self.bench, self.folder / name):
            assert self.case() == before

    @rule(name=st.sampled_from(FILES))
    def open_a_file_and_stop(self, name):
        before = self.case()
        type_path(self.bench, self.folder / name)
        with DRAWING:  # keeps the job from finishing first
            press(self.bench.sources.open_button)
            press(self.bench.worker.stop_button)
        self.bench.worker.wait()
        assert self.case() == before

    @rule()
    def flatten(self):
        self.bench.sources.flatten.value ^= True
        self.bench.worker.wait()

    @rule(city=CITY, wait=st.booleans())
    def run_slow_solvers_and_edit(self, city, wait):
        self.bench.run_slow_solvers(wait)
        self.touch("key", city, "+")
        self.bench.worker.wait()

    @rule()
    def undo(self):
        press(self.bench.undo_button)

    @rule()
    def restore(self):
        self.bench.screen.touch("restore")

    @rule()
    def save(self):
        paths = self.bench.save(self.folder / "case", overwrite=True)
        table, tour = paths[:2]
        assert wk.read_instance(table) == self.bench.instance
        if not isinstance(self.bench.f, FunctionType):
            assert repr(wk.read_cost(table)) == repr(self.bench.f)
        assert wk.read_tour(tour) == self.bench.tour.order
        if not isinstance(self.bench.f, FunctionType):
            other = explorers.Workbench()
            assert "alert" not in upload(other, *paths)
            instance, _, free, order = self.case()
            assert (other.instance, other.free.value, other.rows[0]["order"]) == (
                instance,
                free,
                order,
            )

    @invariant()
    def the_results_are_those_of_the_case(self):
        instance, f, free, order = self.case()
        for row in (row for row in self.bench.rows if row["order"]):
            assert row["cost"] == wk.tour_cost(instance, row["order"], f)
            assert free or row["order"][0] == order[0]
            if row["guarantee"] == "optimal":
                best = wk.solve_exact(instance, f, None if free else order[0])
                assert row["cost"] == pytest.approx(best.cost)

    @invariant()
    def the_controls_and_the_picture_show_the_case(self):
        bench, (instance, f, _, order) = self.bench, self.case()
        editor = bench.editor
        assert bench.error is None and "Error(" not in bench.store.message.value
        assert (bench.cost.value, bench.start.value) == (f, order[0])
        assert editor.order.value == " ".join(map(str, order))
        assert float(editor.fields["weight"].value) == instance.weights[editor.city.value]
        assert bench.table.value == results_html(bench.rows)
        assert number(bench.tour.cost) in bench.caption and "nan" not in bench.caption
        for city, weight in enumerate(instance.weights):
            assert f"weight {number(weight)}," in bench.screen.handles[f"city {city}"].label

    @invariant()
    def a_thief_is_spoken_of_only_while_his_problem_is_on_show(self):
        assert ("objective" in self.bench.sources.note.value) == bool(self.bench.store.state.thief)
        if self.bench.store.state.thief:
            problem = HEIST.on_line() if self.bench.sources.flatten.value else HEIST
            assert (self.bench.instance.matrix() == problem.map.matrix()).all()


TestSession = Session.TestCase
TestSession.settings = settings(
    max_examples=6, stateful_step_count=15, suppress_health_check=[HealthCheck.too_slow]
)
