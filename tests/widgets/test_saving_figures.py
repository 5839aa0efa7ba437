"""A figure saved for a paper or a slide: true vectors, as the reader has set it."""

import re

import pytest
from PIL import Image

import wtsp_kit as wk
from wtsp_kit import explorers, plots
from wtsp_kit.figures.area import rectangles


@pytest.fixture
def shown():
    return explorers.Steps(rectangles, wk.example("lane"), [0, 1, 2, 3], wk.Affine())


def pages_of(path):
    """The size of each page, once the PDF is seen to hold no image and no Type 3 font."""
    pdf = path.read_bytes()
    assert b"/Subtype /Image" not in pdf and b"/Type3" not in pdf and b"/FontFile2" in pdf
    return re.findall(rb"/MediaBox\s*\[(.*?)\]", pdf)


def test_a_pdf_has_one_step_or_all_on_equal_pages_and_the_figure_stays_as_it_was(shown, tmp_path):
    shown.go_to(2)
    before = shown.screen.png
    shown.save(tmp_path / "one.pdf")
    shown.save(tmp_path / "bare.PDF", caption=False)
    shown.save(tmp_path / "all.pdf", all_steps=True)
    pages = pages_of(tmp_path / "all.pdf")
    assert len(pages) == 3 and len(set(pages)) == 1
    assert pages_of(tmp_path / "one.pdf") != pages_of(tmp_path / "bare.PDF")
    shown.refresh()
    assert (shown.step, shown.screen.png) == (2, before)


def test_a_plots_pdf_has_no_type_3_font(tmp_path):
    plots.plot_tour(wk.example("village"), range(6)).savefig(tmp_path / "tour.pdf")
    assert len(pages_of(tmp_path / "tour.pdf")) == 1


def test_an_svg_has_the_readers_setting_and_a_caption_only_if_asked(shown, tmp_path):
    shown.panel.weigh(1, 777)
    shown.save(tmp_path / "with.svg")
    shown.save(tmp_path / "without.svg", caption=False)
    with_caption = (tmp_path / "with.svg").read_text(encoding="utf-8")
    assert "778" in shown.caption and shown.caption[:40] in with_caption
    assert "<image" not in with_caption
    assert shown.caption[:40] not in (tmp_path / "without.svg").read_text(encoding="utf-8")


def test_a_png_is_the_step_on_show_and_a_gif_has_them_all(shown, tmp_path):
    shown.go_to(3)
    shown.save(tmp_path / "step.png", caption=False)
    shown.save(tmp_path / "steps.gif", all_steps=True)
    with Image.open(tmp_path / "step.png") as png, Image.open(tmp_path / "steps.gif") as gif:
        assert png.tobytes() == shown.snapshot().crop((0, 0, *png.size)).tobytes()
        assert gif.n_frames == 3


def test_no_file_is_replaced_unless_told(shown, tmp_path):
    path = tmp_path / "mine.svg"
    path.write_text("mine")
    with pytest.raises(FileExistsError):
        shown.save(path)
    assert path.read_text() == "mine"
    shown.save(path, overwrite=True)
    assert b"<svg" in path.read_bytes()


@pytest.mark.parametrize(("name", "all_steps"), [("a.jpg", False), ("a", False), ("a.svg", True)])
def test_a_format_that_cannot_hold_the_figure_is_refused(shown, tmp_path, name, all_steps):
    with pytest.raises(ValueError, match=r"\.pdf or"):
        shown.save(tmp_path / name, all_steps=all_steps)
    assert not list(tmp_path.iterdir())


def test_a_figure_outside_its_assumptions_is_not_saved(shown, tmp_path):
    shown.panel.use(wk.Step([1], [1, float("inf")]))
    with pytest.raises(ValueError, match="infinite"):
        shown.save(tmp_path / "stale.pdf")
