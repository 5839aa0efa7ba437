"""Every figure of every lesson under seeded random settings, with each claim of its captions checked.

The settings seek the edges: weights in tenths, whose sums depend on their order, and levels and
steps of f that fall exactly on a load. WTSP_SETTINGS sets how many draws a figure gets.
"""

import gc
import os
import random
import re
from contextlib import contextmanager

import ipywidgets as widgets
import numpy as np
import pytest

from tests.support.notebooks import LESSONS, ROOT, explorers_in
from wtsp_kit import Step
from wtsp_kit.drawing.claims import recorded_claims
from wtsp_kit.drawing.storyboard import OutsideCase
from wtsp_kit.model.loads import subset_loads
from wtsp_kit.widgets.cost_families import families

SETTINGS = int(os.environ.get("WTSP_SETTINGS", 4))
NONSENSE = r"\bnan\b|\binf\b|∞: optimal|∞.*ratio 1\b|[−-]0(?![.\d])"
COMPARISON = r"[<>≤≥]|\b(less|more|shorter|longer|cheaper) than\b|\boptimal\b"
WHOLE = (0, 0, 1, 2, 5, 12)
TENTHS = (0, 0.1, 0.1, 0.1, 0.2, 0.2, 0.3, 0.3, 0.4)


def figures_in(lesson):
    """One explorer at a time. ipywidgets keeps a widget, and so its picture, until it is closed."""
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(ROOT / "notebooks")
        for call, shown in explorers_in(lesson):
            if "Workbench" not in call:
                yield call, shown
            shown.close()
            gc.collect()


def sliders_in(widget):
    if isinstance(widget, widgets.IntSlider | widgets.FloatSlider):
        return [widget]
    return [slider for child in getattr(widget, "children", ()) for slider in sliders_in(child)]


def load_sliders(shown):
    """The sliders on show for f, a weight, or lesson 02's numbers."""
    return [s for s in sliders_in(shown.widget) if re.match("f: |weight|s[₁-₉]", s.description)]


def load_panel(shown):
    panel = getattr(shown, "panel", None)
    return panel if hasattr(panel, "weigh") else None


def unsettle(shown, rng):
    """As a reader might: another f, other weights, a city dragged, a slider or two moved."""
    if panel := load_panel(shown):
        if panel.f is not None and rng.random() < 0.6:
            panel.use(rng.choice([*families(float(panel.instance.weights.sum())).values()]))
        for city in range(panel.instance.n) if panel.instance.n <= 16 else ():
            if rng.random() < 0.4:
                panel.weigh(city, rng.choice(WHOLE))
        panel.show(False)
    for slider in sliders_in(shown.widget):
        if rng.random() < 0.5:
            share = rng.choice([0, 1, rng.random(), rng.random()])
            slider.value = slider.min + slider.step * int(
                share * (slider.max - slider.min) / slider.step
            )
    if handles := [handle for handle in shown.screen.handles.values() if handle.drag]:
        handle = rng.choice(handles)
        way = [rng.randint(-6, 6) * handle.track.step for _ in handle.track.place]
        handle.drag(handle.track.read(np.add(handle.track.place, way)))


def edges(shown, rng):
    """Weigh the cities in tenths, and then put the level or the step of f on one load after another.

    Yields after each setting. A false figure is rare even here, so every load gets its turn.
    """
    panel = load_panel(shown)
    if not panel or panel.instance.n > 12:
        return
    level = getattr(shown, "others", {}).get("level")
    with shown.holding():
        shown.restore()
        for city in range(panel.instance.n):
            panel.weigh(city, rng.choice(TENTHS))
    loads = sorted({round(load, 9) for load in subset_loads(panel.instance.weights[1:])} - {0})
    if level is None and panel.f is None:
        loads = loads[:1]
    for load in loads:
        with shown.holding():
            if panel.f is not None:
                panel.use(Step([load], [0, 1]))
            if level is not None:
                level.min = min(level.min, load)
                level.max = max(level.max, load)
                level.value = load
        yield load


@contextmanager
def without_pixels(shown):
    """Rendering takes most of a frame's time, and says nothing about its claims."""
    axes = shown.screen.picture.axes

    def show(draw, held):
        before = [set(ax.get_children()) for ax in axes]
        try:
            return draw(*axes)
        finally:
            for ax, kept in zip(axes, before, strict=True):
                for artist in set(ax.get_children()) - kept:
                    artist.remove()

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(shown.screen.canvas, "show", show)
        yield


def captions_and_claims(shown, rng):
    """Of every step of a proof. Of a long run of frames, the last and two others."""
    with recorded_claims() as first_claims:
        shown.refresh()
    if shown.error is not None:
        return
    yield shown.caption, first_claims
    player = shown.screen.scene["player"]
    steps = list(range(player["first"], player["last"] + 1)) if player else []
    if len(steps) > 6:
        steps = [*rng.sample(steps, 2), steps[-1]]
    for step in sorted(set(steps) - {shown.step}):
        with recorded_claims() as claims:
            shown.go_to(step)
        if shown.error is not None:
            return
        yield shown.caption, claims


def check_captions(shown, rng, where):
    """Returns how many claims were made."""
    count = 0
    for caption, claims in captions_and_claims(shown, rng):
        assert not re.search(NONSENSE, caption), (where, caption)
        assert [str(claim) for claim in claims if not claim.holds] == [], (where, caption)
        assert claims or not re.search(COMPARISON, caption), ("no claim", where, caption)
        count += len(claims)
    if shown.error is not None:
        assert isinstance(shown.error, OutsideCase), (where, shown.error)
        assert shown.screen.scene["restore"], where
    return count


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_a_figure_is_true_in_any_setting_or_names_the_assumption_that_went(lesson):
    counts = []
    for call, shown in figures_in(lesson):
        rng = random.Random(call)
        caption = shown.caption
        counts.append(check_captions(shown, rng, call))
        for k in range(SETTINGS):
            with shown.holding():
                shown.restore()
                unsettle(shown, rng)
            counts.append(check_captions(shown, rng, (call, k)))
        with without_pixels(shown):
            for k in range(SETTINGS // 2):
                for load in edges(shown, rng):
                    check_captions(shown, rng, (call, k, load))
        shown.screen.touch("restore")
        assert (shown.error, shown.caption) == (None, caption), call
    if lesson.stem != "99_review":  # it proves nothing
        assert sum(counts) >= len(counts) / 4, "the lesson's captions make hardly any claims"


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_one_step_of_each_slider_changes_the_picture(lesson):
    def changes(shown, k, steps):
        before = shown.screen.png
        slider = sliders_in(shown.widget)[k]
        slider.value += steps * slider.step
        after = shown.screen.png
        shown.restore()
        return after != before

    for call, shown in figures_in(lesson):
        for k in range(len(sliders_in(shown.widget))):
            assert changes(shown, k, 1) or changes(shown, k, -1), (call, k)


def test_most_figures_of_the_papers_proofs_have_such_a_slider(record_property):
    figures = [
        bool(load_sliders(shown))
        for lesson in LESSONS[1:7]
        for call, shown in figures_in(lesson)
        if "Practice" not in call  # its numbers are the question
    ]
    record_property("figures with a slider", f"{sum(figures)} of {len(figures)}")
    assert sum(figures) >= 0.85 * len(figures)
