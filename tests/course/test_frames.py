"""Which slider a figure keeps on a page with no kernel."""

import wtsp_kit as wk
from wtsp_kit import explorers
from wtsp_kit.course.frames import recorded
from wtsp_kit.lessons.l12_certified import figures

VILLAGE = wk.example("village").replace(rounding="nearest", names=None)
F = wk.Affine(1, 1)


def test_a_figure_keeps_the_slider_that_it_is_about():
    shown = explorers.Steps(figures.narrowing, VILLAGE, F, width=3)
    recording = recorded(shown)
    assert (recording["label"], recording["value"]) == ("width", 3)
    assert list(recording["stops"]) == [1, 2, 4]
    assert shown.others["width"].value == 3


def test_a_figure_with_no_slider_of_its_own_keeps_that_of_f():
    assert recorded(explorers.Steps(figures.cheating, VILLAGE, F))["label"] == "f: slope"
