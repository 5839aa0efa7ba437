import gc
import io
import json
import weakref

import ipywidgets as widgets
import numpy as np
import pytest
from PIL import Image

import wtsp_kit as wk
from wtsp_kit import explorers
from wtsp_kit.drawing import area
from wtsp_kit.drawing.storyboard import OutsideCase
from wtsp_kit.lessons.l02_hardness import figures as reduction
from wtsp_kit.widgets.cost_control import FORMULA, CostControl
from wtsp_kit.widgets.load_panel import LoadPanel

F, STREET = wk.Affine(1, 1), wk.example("street")
THIEF = wk.ThiefProblem([(x, 0) for x in (5, 0, 2, 9)], [90, 35, 70], [7, 2, 8], [1, 2, 3], 12, 2)
BUILDERS = {
    "RouteFlip": lambda: explorers.RouteFlip(wk.example("village"), F, 5),
    "TourBuilder": lambda: explorers.TourBuilder(wk.example("village"), F),
    "Reduction": lambda: explorers.Reduction(),
    "Exchanges": lambda: explorers.Exchanges(STREET, F, [0, 3, 5, 2, 4, 6, 1]),
    "TableFilling": lambda: explorers.TableFilling(STREET, F),
    "Buckets": lambda: explorers.Buckets(wk.example("hub"), wk.Step([25], [0, 1])),
    "StarChallenge": lambda: explorers.StarChallenge(wk.StarInstance([0, 1, 5], [0, 1, 9]), F),
    "StartChooser": lambda: explorers.StartChooser(wk.example("ring")),
    "ThiefTours": lambda: explorers.ThiefTours({str(n): wk.generate_ttp(n, 2) for n in (9, 40)}),
    "Clusters": lambda: explorers.Clusters(wk.random_instance("line", 40), F),
    "Workbench": lambda: explorers.Workbench(),
    "Budgets": lambda: explorers.Budgets(wk.example("hub"), wk.Step([25], [0, 1])),
    "ThiefOptimum": lambda: explorers.ThiefOptimum(THIEF),
    "GadgetSteps": lambda: explorers.GadgetSteps(reduction.gadget, [3, 1, 4, 2, 6]),
    "Endings": lambda: explorers.Endings(wk.example("hub"), [31, 27]),
    "Stacking": lambda: explorers.Stacking(wk.example("hub"), [2, 8]),
    "FuelTrack": lambda: explorers.FuelTrack([1, 5, 2], [3, 1, 4]),
    "Practice": lambda: explorers.Practice("mixed"),
    "Map": lambda: explorers.Map(wk.example("village")),
    "Steps": lambda: explorers.Steps(area.rectangles, STREET, range(7), F),
}
every_explorer = pytest.mark.parametrize("name", sorted({*explorers.__all__} - {"Explorer"}))


def descendants(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from descendants(child)


def values_of(control):
    """The ends and the middle of a range, or every choice."""
    if isinstance(control, widgets.Dropdown):
        return [option[1] if isinstance(option, tuple) else option for option in control.options]
    if isinstance(control, widgets.Checkbox | widgets.ToggleButton):
        return [not control.value, control.value]
    if isinstance(control, widgets.IntSlider | widgets.FloatSlider | widgets.BoundedIntText):
        middle = control.min + control.step * ((control.max - control.min) / 2 // control.step)
        return [control.min, control.max, type(control.value)(middle)]
    return []


@every_explorer
def test_every_control_works_across_its_range(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    explorer, driven, frames = BUILDERS[name](), set(), set()

    def look():
        assert explorer.error is None or isinstance(explorer.error, OutsideCase)
        assert "nan" not in explorer.caption
        frames.add(explorer.screen.png)

    def drive_what_is_new():
        for control in descendants(explorer.widget):
            if id(control) in driven or control.comm is None:
                continue
            driven.add(id(control))
            kept.append(control)
            if isinstance(control, widgets.Button):
                # click() would hide an exception.
                for callback in control._click_handlers.callbacks:
                    callback(control)
                look()
                drive_what_is_new()  # a button may open more controls
            for value in values_of(control):
                control.value = value
                look()
                if isinstance(control, widgets.Dropdown) and control.description == "f(w) =":
                    drive_what_is_new()  # each family brings its own sliders

    kept = []  # alive, so that no id is used twice
    drive_what_is_new()
    explorer.screen.touch("restore")
    for key, handle in list(explorer.screen.handles.items())[:4]:
        if handle.drag and key in explorer.screen.handles:
            explorer.screen.touch("drag", key, np.add(handle.track.place, 3 * handle.track.step))
            look()
        elif (handle.click or handle.step is not None) and key in explorer.screen.handles:
            explorer.screen.touch("click", key)
            look()
    assert len(frames) >= (2 if name == "Practice" else 3)  # it has only two buttons


@every_explorer
def test_handles_are_labelled_and_one_button_restores_the_case(name):
    explorer = BUILDERS[name]()
    screen, caption = explorer.screen, explorer.caption
    assert screen.scene["hint"]
    for key, handle in list(screen.handles.items())[-3:]:
        assert handle.label.startswith(key.replace(" again", "")) or not key.startswith("city")
        if handle.drag and key in screen.handles:
            screen.touch("drag", key, np.add(handle.track.place, 4 * handle.track.step))
        if (handle.click or handle.step is not None) and key in screen.handles:
            screen.touch("click", key)
    screen.touch("restore")
    assert explorer.error is None and explorer.caption == caption


@every_explorer
def test_an_explorer_is_a_widget_and_a_described_still(name):
    explorer = BUILDERS[name]()
    data, metadata = explorer._repr_mimebundle_()
    assert "application/vnd.jupyter.widget-view+json" in data
    assert data["text/plain"].startswith(f"{metadata['image/png']['alt']}\n{explorer.caption}")
    assert Image.open(io.BytesIO(data["image/png"])).width == 2 * metadata["image/png"]["width"]


@every_explorer
def test_a_dropdown_opens_on_the_choice_in_force(name):
    controls = descendants(BUILDERS[name]().widget)
    blank = {c.description for c in controls if isinstance(c, widgets.Dropdown) and c.index is None}
    assert blank <= {"example"}  # the workbench opens on the instance that it was given


@every_explorer
def test_a_closed_explorer_is_freed_with_its_picture(name):
    explorer = BUILDERS[name]()
    if isinstance(getattr(explorer, "panel", None), LoadPanel):
        explorer.panel.show()
    references = [weakref.ref(explorer), weakref.ref(explorer.screen.picture)]
    explorer.close()
    del explorer
    gc.collect()
    assert [reference() for reference in references] == [None, None]


def test_every_frame_of_the_dp_differs_and_the_last_has_the_optimum():
    explorer, frames = BUILDERS["TableFilling"](), set()
    for step in range(1, explorer.frames + 1):
        explorer.go_to(step)
        frames.add(explorer.screen.png)
    assert len(frames) == explorer.frames
    assert f"{wk.solve_exact(STREET, F).cost:g}" in explorer.caption


def test_a_frame_on_a_reused_background_equals_a_fresh_one():
    moved, fresh = BUILDERS["TableFilling"](), explorers.TableFilling(STREET, F, frame=8)
    moved.go_to(45)
    moved.go_to(8)
    assert moved.screen.png == fresh.screen.png


def test_all_weights_may_be_zero():
    for name in ("TourBuilder", "Exchanges", "TableFilling", "Buckets", "StartChooser"):
        explorer = BUILDERS[name]()
        explorer.panel.show()
        for slider in explorer.panel.weights.sliders:
            slider.value = 0
        assert explorer.error is None and "nan" not in explorer.caption


@pytest.mark.parametrize(
    ("name", "box", "text", "message"),
    [
        ("Exchanges", "order", "0 1 1", "more than once"),
    ],
)
def test_bad_text_is_explained_and_the_picture_stays(name, box, text, message):
    explorer = BUILDERS[name]()
    before = explorer.screen.png
    getattr(explorer, box).value = text
    assert message in json.loads(explorer.screen.channel.frame["scene"])["error"]
    assert explorer.screen.png == before


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 +* w", "cannot read"),
        ("w - 3", "non-negative"),
        ("99 - w", "decreases"),
        ("9**9**9", "too large"),
    ],
)
def test_a_bad_formula_gets_a_message_beside_the_box(text, message):
    explorer = BUILDERS["TableFilling"]()
    explorer.panel.show()
    cost = explorer.panel.cost
    cost.family.value, cost.formula.value = FORMULA, "1 if w < 10 else 5"
    before = explorer.screen.png
    cost.formula.value = text
    assert message in cost.message.value and cost.message in list(descendants(cost))
    assert explorer.screen.png == before and cost.value(20) == 5


@pytest.mark.parametrize(
    "f",
    [
        wk.Affine(2, 0.5),
        wk.Power(3),
        wk.Step([7], [0, 1]),
        wk.LinearSpeed(2, 1, 9),
        wk.Affine(99, 99),
    ],
)
def test_the_cost_control_starts_from_exactly_the_given_f(f):
    assert CostControl(f, 30).value == f


def test_every_slider_opens_on_its_grid_so_that_no_browser_rounds_it():
    odd = STREET.replace(weights=STREET.weights / 7)
    built = [explorers.TableFilling(odd, wk.LinearSpeed(1, 0.123, 17.77))]
    for explorer in built + [build() for build in BUILDERS.values()]:
        for control in descendants(explorer.widget):
            if isinstance(control, widgets.FloatSlider):
                steps = (control.value - control.min) / control.step
                assert steps == pytest.approx(round(steps)), control.description


def test_a_bug_in_a_redraw_is_shown_and_raised(monkeypatch):
    explorer = BUILDERS["RouteFlip"]()
    monkeypatch.setattr(explorer, "draw", lambda *axes: {}["missing"])
    with pytest.raises(KeyError):
        explorer.panel.sliders[1].value = 9
    assert "KeyError" in json.loads(explorer.screen.channel.frame["scene"])["error"]
