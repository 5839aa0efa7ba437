import io

import numpy as np
import pytest
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from PIL import Image

import wtsp_kit as wk
from wtsp_kit import plots
from wtsp_kit.drawing import style
from wtsp_kit.drawing.encoding import png
from wtsp_kit.drawing.outputs import escape
from wtsp_kit.drawing.picture import Picture
from wtsp_kit.drawing.words import number, short_number


@pytest.mark.parametrize("write", [number, short_number])
def test_one_rule_drops_rounding_noise_and_keeps_small_numbers(write):
    assert write(0.1 + 0.2 - 0.3) == write(0.3 - 0.1 - 0.2) == write(-0.0) == "0"
    assert (write(0.1 + 0.2), write(-2.5), write(1e-7)) == ("0.3", "−2.5", "1e-07")


@pytest.mark.parametrize("n", [1, 2, 30, 6_000])
@pytest.mark.parametrize("kind", ["line", "plane", "star"])
def test_plots_draw_on_a_given_axes_at_any_size(kind, n):
    instance, (left, right) = wk.random_instance(kind, n), Figure().subplots(1, 2)
    plots.plot_tour(instance, range(n), left)
    plots.plot_area(instance, range(n), wk.Step([3], [1, np.inf]), right)
    left.figure.savefig(io.BytesIO())
    assert left.findobj(PathCollection) and right.lines


def test_names_stay_text_in_plots_and_tables():
    hostile = ["$\\bad{$", "<i>", "東京"]
    plane = wk.PlaneInstance([(0, 0), (1, 2), (3, 1)], [1, 1, 1], hostile)
    named = plots.plot_tour(plane, [0, 1, 2], title=hostile[0]).render()
    assert named != plots.plot_tour(plane.replace(names=None), [0, 1, 2], title=hostile[0]).render()
    assert "<i>" not in plots.show_table([{"name": name} for name in hostile])._repr_html_()
    assert escape("$x$") == "<span>$</span>x<span>$</span>"


def test_a_saved_plot_is_the_one_that_a_notebook_shows(tmp_path):
    def plot():
        return plots.plot_area(wk.example("lane"), range(4), wk.Affine(), optimum=[0, 3, 2, 1])

    plot().savefig(tmp_path / "area.png")
    with Image.open(tmp_path / "area.png") as saved:
        assert saved.convert("RGB").tobytes() == plot().render().tobytes()


def test_a_kept_png_has_a_white_ground_and_nearly_the_true_colours():
    picture = plots.plot_tour(wk.example("village"), range(6)).render()
    kept = Image.open(io.BytesIO(png(picture))).convert("RGB")
    assert kept.getpixel((0, 0)) == (255, 255, 255)
    assert np.abs(np.asarray(kept, int) - np.asarray(picture, int)).max() <= 16


@pytest.mark.parametrize("dashes", ["-.", "dotted", (0, (4, 1))])
def test_a_line_takes_any_of_matplotlibs_dashes(dashes):
    picture = Picture("A dashed line.", size=(300, 200))
    blank = picture.render()
    style.line(picture.axes[0], [0, 1], [0, 1], color="k", ls=dashes)
    assert picture.render() != blank
