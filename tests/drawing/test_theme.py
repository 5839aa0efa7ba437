"""The course's pictures ignore the user's style, but not the user's fonts or own axes."""

import io

import matplotlib
import matplotlib.style
import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager

import wtsp_kit as wk
from wtsp_kit import explorers, plots
from wtsp_kit.drawing.artists import Lettering, outline
from wtsp_kit.exercises import check

LANE = wk.example("lane")
GAPS = [{"instance": "a", "gap": 3, "tour can mend": 1, "tour cannot mend": 2}]


def saved(picture):
    file = io.BytesIO()
    picture.savefig(file, format="raw")
    return file.getvalue()


PICTURES = {
    "explorer": lambda: explorers.TableFilling(LANE, wk.Affine()).screen.png,
    "failed exercise": lambda: check("tour_cost", lambda *case: 0).picture.render().tobytes(),
    "saved tour": lambda: saved(plots.plot_tour(wk.example("village"), range(6), label="a tour")),
    "area": lambda: saved(plots.plot_area(LANE, range(4), wk.Affine(), optimum=[0, 3, 2, 1])),
    "gaps": lambda: saved(plots.plot_gaps(GAPS)),
}


@pytest.mark.parametrize("style", ["dark_background", "ggplot", "fivethirtyeight"])
@pytest.mark.parametrize("name", PICTURES)
def test_a_picture_is_the_same_under_any_style_and_leaves_the_style_alone(name, style):
    with matplotlib.style.context(style):
        before = dict(matplotlib.rcParams.copy())
        styled = PICTURES[name]()
        assert dict(matplotlib.rcParams.copy()) == before
    assert styled == PICTURES[name]()


def test_a_plot_on_the_users_axes_follows_the_users_style():
    with matplotlib.style.context("dark_background"):
        ax = Figure().subplots()
        plots.plot_bars({"a": 1, "b": 2}, "x", "y", ax)
    assert ax.get_facecolor() == (0, 0, 0, 1)
    assert [numbers.colour for numbers in ax.findobj(Lettering)] == ["white"]


@pytest.fixture
def triangle_font(tmp_path, monkeypatch):
    """A font whose one letter, 東, is a triangle."""
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((500, 900))
    pen.lineTo((1000, 0))
    pen.closePath()
    font = FontBuilder(1000, isTTF=True)
    font.setupGlyphOrder([".notdef", "east"])
    font.setupCharacterMap({ord("東"): "east"})
    font.setupGlyf({".notdef": TTGlyphPen(None).glyph(), "east": pen.glyph()})
    font.setupHorizontalMetrics({".notdef": (1000, 0), "east": (1000, 0)})
    font.setupHorizontalHeader(ascent=900, descent=-100)
    font.setupNameTable({"familyName": "Triangle", "styleName": "Regular"})
    font.setupOS2()
    font.setupPost()
    font.save(tmp_path / "triangle.ttf")
    monkeypatch.setattr(fontManager, "ttflist", list(fontManager.ttflist))
    fontManager.addfont(tmp_path / "triangle.ttf")


@pytest.mark.parametrize("setting", ["font.family", "font.sans-serif"])
def test_a_name_takes_the_letters_that_our_font_lacks_from_the_users(triangle_font, setting):
    def corners(text):
        return np.unique(outline(text, 10, (0, 0), 0).vertices, axis=0)

    def drawn():
        return plots.plot_tour(wk.PathInstance([0, 1], [1, 1], names=["東", "a"])).render()

    missing = corners("東")
    latin = corners("a")
    with_box = drawn()
    with matplotlib.rc_context({setting: ["Triangle"]}):
        assert len(corners("東")) <= 4 < len(missing)
        assert np.array_equal(corners("a"), latin)
        assert drawn() != with_box
