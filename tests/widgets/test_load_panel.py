"""The row of sliders that every figure has: each reaches the figure, with the right numbers."""

import re

import pytest

import wtsp_kit as wk
from wtsp_kit import explorers
from wtsp_kit.drawing.area import rectangles
from wtsp_kit.drawing.storyboard import OutsideCase
from wtsp_kit.drawing.words import number
from wtsp_kit.widgets import load_panel
from wtsp_kit.widgets.controls import widgets_in
from wtsp_kit.widgets.cost_families import families

LANE, ORDER, F = wk.example("lane"), [0, 1, 2, 3], wk.Affine(1, 1)


def area(f=F):
    figure = explorers.Steps(rectangles, LANE, ORDER, f)
    figure.go_to(2)
    return figure


def shows(figure, weights, f):
    cost = wk.tour_cost(LANE.replace(weights=weights), ORDER, f)
    return figure.error is None and number(cost) in re.findall(
        r"\d[\d,]*(?:\.\d+)?", figure.caption
    )


def check_every_weight_slider():
    figure, weights = area(), LANE.weights.tolist()
    figure.panel.sliders[1].value = weights[1] = 5
    assert shows(figure, weights, F)
    figure.panel.show()
    for city, slider in enumerate(figure.panel.weights.sliders):
        slider.value = weights[city] = 7 + city
        assert shows(figure, weights, F)


def test_every_weight_slider_reaches_the_figure():
    check_every_weight_slider()


@pytest.mark.parametrize("wire", ["weigh", "_weigh_all"])
def test_that_check_fails_when_the_sliders_are_disconnected(wire, monkeypatch):
    monkeypatch.setattr(load_panel.LoadPanel, wire, lambda *_: None)
    with pytest.raises(AssertionError):
        check_every_weight_slider()


@pytest.mark.parametrize(
    ("given", "value", "moved"),
    [
        (wk.Affine(2, 1), 3, wk.Affine(2, 3)),
        (wk.Power(2, 0.5), 3, wk.Power(3, 0.5)),
        (wk.Step([3], [1, 50]), 10, wk.Step([10], [1, 50])),
        (wk.LinearSpeed(2, 1, 16), 0.5, wk.LinearSpeed(2, 0.5, 16)),
        (lambda w: 1 if w < 15 else 4, 2, lambda w: 1 if 2 * w < 15 else 4),
        (wk.Formula("w^2"), 2, wk.Power(2, 4)),
    ],
)
def test_any_f_has_a_slider_that_changes_one_thing(given, value, moved):
    figure = area(given)
    figure.panel.sliders[0].value = value
    assert shows(figure, LANE.weights, moved)
    for everything in (True, False):
        figure.panel.show(everything)
        assert shows(figure, LANE.weights, moved)
    assert figure.panel.sliders[0].value == value
    figure.restore()
    figure.go_to(2)
    assert shows(figure, LANE.weights, given)


def test_the_menu_offers_every_family_and_remembers_the_given_f():
    figure = area(wk.Affine(2, 3))
    figure.panel.show()
    for name, f in [*families(16).items()][::-1]:
        figure.panel.cost.family.value = name
        assert shows(figure, LANE.weights, wk.Affine(2, 3) if type(f) is wk.Affine else f)


def test_a_drag_and_a_slider_change_one_and_the_same_instance():
    figure = area()
    figure.panel.sliders[1].value = 5
    figure.screen.touch("drag", "city 3", 9)
    assert figure.arguments[0] == wk.PathInstance([0, 1, 3, 9], [4, 5, 1, 2])


def test_controls_that_are_swapped_out_are_closed():
    panel = area().panel
    ever_held = set(widgets_in(panel, set()))
    panel.show()
    for name in families(16):
        panel.cost.family.value = name
        ever_held |= set(widgets_in(panel, set()))
    panel.show(False)
    in_use = {panel, panel.layout, *widgets_in(panel.children, set())}
    swapped_out = ever_held - in_use
    assert len(swapped_out) > 30 and all(widget.comm is None for widget in swapped_out)


@pytest.mark.parametrize(
    "build",
    [
        lambda f: area(f),
        lambda f: explorers.TourBuilder(LANE, f),
        lambda f: explorers.RouteFlip(LANE, f, 1),
        lambda f: explorers.Exchanges(LANE, f, ORDER),
        lambda f: explorers.TableFilling(LANE, f),
        lambda f: explorers.Buckets(wk.StarInstance([0, 1, 3, 7], LANE.weights), f),
        lambda f: explorers.Budgets(LANE, f),
    ],
)
def test_a_load_that_stops_the_thief_is_said_not_to_fit(build):
    figure = build(wk.LinearSpeed(1, 0.1, 12))
    figure.panel.weigh(1, 12)
    assert isinstance(figure.error, OutsideCase) and "15" in str(figure.error)
    figure.panel.weigh(1, 8)
    assert figure.error is None
