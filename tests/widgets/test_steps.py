"""What `Steps` makes of a figure that a lecturer has written."""

import subprocess
import sys

import pytest

import wtsp_kit as wk
from wtsp_kit.drawing.picture import Picture
from wtsp_kit.drawing.storyboard import OutsideCase, Storyboard
from wtsp_kit.widgets.steps import Steps

LINE, THIEF = wk.PathInstance([0, 1, 2], [1, 1, 1]), wk.LinearSpeed(1, 0, 10)


def board(caption, **more):
    return Storyboard(lambda: Picture("Nothing."), [lambda ax: caption], **more)


@pytest.mark.parametrize("name", ["t", "start", "order"])
def test_an_arguments_name_says_nothing_about_the_start(name):
    shown = Steps(lambda instance, f, **more: board(str(more)), LINE, THIEF, **{name: 50})
    shown.panel.weigh(0, 20)
    assert shown.error is None and "50" in shown.caption


@pytest.mark.parametrize("heavy", range(3))
def test_only_the_storyboards_start_may_be_too_heavy_to_carry(heavy):
    shown = Steps(lambda instance, f: board("", start=2), LINE, THIEF)
    shown.panel.weigh(heavy, 20)
    assert isinstance(shown.error, OutsideCase) == (heavy != 2)


@pytest.mark.parametrize(("arguments", "options"), [((), {}), ((2,), {}), ((), {"k": 2})])
@pytest.mark.parametrize(("step", "caption"), [(1, "4"), (0.5, "4.0")])
def test_a_slider_moves_its_argument_however_that_was_given(arguments, options, step, caption):
    shown = Steps(lambda k=2: board(repr(k), sliders={"k": (0, 5, step)}), *arguments, **options)
    assert shown.others["k"].value == 2
    shown.others["k"].value = 4
    assert shown.caption == caption


@pytest.mark.parametrize(
    ("figure", "error", "cause"),
    [
        (lambda k: board("", sliders={"n": (0, 5, 1)}), ValueError, "'n'"),
        (lambda k: board("", sliders={"k": (0, 5)}), ValueError, "low, high, step"),
        (lambda k: board(None), TypeError, "caption"),
        (lambda k: Picture(""), TypeError, "Storyboard"),
    ],
)
def test_a_slip_in_a_figure_is_named(figure, error, cause):
    with pytest.raises(error, match=cause):
        Steps(figure, 2)


def test_the_widgets_load_only_the_model_and_the_drawing():
    code = "import sys, wtsp_kit.widgets.steps; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "wtsp_kit.widgets.explorer" in loaded
    above = ["algorithms", "thief", "files", "experiments", "checker", "lessons", "course"]
    unwanted = {"numba", "scipy", "networkx", *(f"wtsp_kit.{name}" for name in above)}
    assert unwanted.isdisjoint(loaded)
