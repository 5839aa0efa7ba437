"""What all explorers share: gestures, the player, the race and recorded frames."""

import io
import json
import math

import numpy as np
import pytest
from PIL import Image, ImageColor

import wtsp_kit as wk
from wtsp_kit import explorers, plots
from wtsp_kit.drawing import area, style
from wtsp_kit.drawing.encoding import png
from wtsp_kit.drawing.panels import set_axes
from wtsp_kit.drawing.scene import pixels
from wtsp_kit.drawing.words import number, short_number
from wtsp_kit.widgets.canvas import Canvas
from wtsp_kit.widgets.handles import moved
from wtsp_kit.widgets.screen import Gesture

F, VILLAGE, LANE = wk.Affine(1, 1), wk.example("village"), wk.example("lane")


def handle(explorer, key):
    return next(data for data in explorer.screen.scene["handles"] if data["key"] == key)


def limits(explorer):
    return [(ax.get_xlim(), ax.get_ylim()) for ax in explorer.screen.picture.axes]


@pytest.mark.parametrize(
    ("name", "place"), [("village", (4.5, 3.5)), ("street", 6), ("hub", 3)], ids=str
)
def test_a_dragged_city_lands_where_its_track_promised(name, place):
    instance = wk.example(name)
    builder = explorers.TourBuilder(instance, F)
    before, first = handle(builder, "city 2"), builder.screen.png
    builder.screen.touch("drag", "city 2", place, more=True)
    track = before["track"]
    promised = before["at"] + np.subtract(place, track["place"]) @ track["directions"]
    assert handle(builder, "city 2")["at"] == pytest.approx(promised, abs=0.01)
    assert number(wk.solve_exact(moved(instance, 2, place), F).cost) in builder.caption
    builder.screen.touch("restore")
    assert builder.screen.png == first


def test_axes_hold_still_until_the_drag_ends():
    builder = explorers.TourBuilder(VILLAGE, F)
    before = limits(builder)
    builder.screen.touch("drag", "city 2", (60, 60), more=True)
    assert limits(builder) == before
    builder.screen.touch("drag", "city 2", (60, 60))
    assert limits(builder)[0][0][1] > 60


def test_a_road_cannot_get_shorter_than_nothing_and_the_centre_stays():
    shown = explorers.Map(wk.example("hub"))
    shown.screen.touch("drag", "city 1", -5)
    assert shown.arguments[0].radii[1] == 0
    with pytest.raises(ValueError, match="no handle is called 'city 0'"):
        shown.screen.touch("drag", "city 0", 1)


def test_clicks_build_a_tour_and_take_it_back():
    builder, best = explorers.TourBuilder(VILLAGE, F), wk.solve_exact(VILLAGE, F, start=3)
    for city in [*best.order[:3], best.order[1]]:
        builder.screen.touch("click", f"city {city}")
    assert builder.order == [3] and builder.screen.scene["race"] is None
    for city in best.order[1:]:
        assert len(builder.order) < VILLAGE.n
        builder.screen.touch("click", f"city {city}")
    assert builder.order == best.order and number(best.cost) in builder.caption


@pytest.mark.parametrize("name", ["village", "street", "hub"])
@pytest.mark.parametrize("f", [F, wk.Step([5], [0, 1]), wk.Step([9], [1, math.inf])], ids=repr)
def test_a_cart_takes_as_long_as_its_tour_costs(name, f):
    instance = wk.example(name)
    carts = explorers.TourBuilder(instance, f).screen.scene["race"]["carts"]
    durations = [
        sum(math.inf if part["time"] is None else part["time"] for part in cart["stretches"])
        for cart in carts
    ]
    costs = [wk.tour_cost(instance, range(instance.n), f), wk.solve_exact(instance, f).cost]
    assert durations == pytest.approx(costs)


def test_in_the_first_race_the_longer_route_wins():
    carts = explorers.RouteFlip(VILLAGE, wk.Affine(1, 0.1), 5).screen.scene["race"]["carts"]
    loop, route = (
        np.sum([(part["length"], part["time"]) for part in cart["stretches"]], axis=0)
        for cart in carts
    )
    assert route[0] > loop[0] and route[1] < loop[1]


def test_a_figure_follows_a_dragged_city():
    steps = explorers.Steps(area.rectangles, LANE, [0, 1, 2, 3], F)
    steps.screen.touch("step", value=2)
    assert "156" in steps.caption
    steps.screen.touch("drag", "city 3", 8)
    assert number(wk.tour_cost(moved(LANE, 3, 8), range(4), F)) in steps.caption
    steps.screen.touch("step", value=99)
    assert steps.step == 3


@pytest.mark.parametrize("instance", [LANE, VILLAGE, wk.MatrixInstance(LANE.matrix(), [1] * 4)])
def test_a_figure_invites_a_drag_only_if_a_city_can_be_dragged(instance):
    scene, has_places = explorers.Map(instance).screen.scene, instance.geometry != "distances"
    assert any(data.get("drag") for data in scene["handles"]) == has_places
    assert ("Drag" in scene["hint"]) == has_places


def test_pictures_have_a_true_minus_and_tables_one_that_python_reads():
    assert [number(-2.5), short_number(-25_000), short_number(-1e-12)] == [
        "−2.5",
        "−25k",
        "0",
    ]
    assert plots.show_table([{"value": -2.5}]).cells == [["-2.5"]]


def test_a_recording_holds_every_frame_and_leaves_the_explorer_as_it_was():
    steps = explorers.Steps(area.rectangles, LANE, [0, 1, 2, 3], F)
    before, recording = steps.screen.png, steps.record()
    assert [frame["scene"]["player"]["step"] for frame in recording["frames"].values()] == [1, 2, 3]
    assert len({frame["image"] for frame in recording["frames"].values()}) == 3
    assert steps.screen.png == before
    assert steps.still().height > 3 * Image.open(io.BytesIO(before)).height


@pytest.mark.parametrize("live", [True, False])
def test_under_a_handle_lie_its_citys_marker_number_and_tag(live):
    shown = explorers.Map(VILLAGE)
    still = plots.plot_tour(VILLAGE, ax=plots.Picture("", size=(620, 300)).axes[0])
    if live:
        image, (x, y) = Image.open(io.BytesIO(shown.screen.png)), handle(shown, "city 5")["at"]
    else:
        image, [(x, y)] = still.render(), pixels(still.axes[0], VILLAGE.points[5])
    around = image.convert("RGB").crop([2 * v for v in (x - 25, y - 25, x + 25, y + 25)])
    colours = {colour for _, colour in around.getcolors(10**5)}
    assert {*map(ImageColor.getrgb, (style.PALE_LOAD, style.INK, style.WEIGHT_TAG))} <= colours


def test_a_gesture_that_fails_is_still_answered(monkeypatch):
    builder = explorers.TourBuilder(VILLAGE, F)
    monkeypatch.setattr(builder, "draw", lambda *axes: wk.PathInstance([], []))
    builder._answer(Gesture("restore", id="a-1"))
    scene = json.loads(builder.screen.channel.frame["scene"])
    assert scene["answered"] == "a-1" and scene["error"]


def test_a_still_in_256_colours_is_close_to_the_picture():
    picture = explorers.TourBuilder(VILLAGE, F).snapshot()
    saved = Image.open(io.BytesIO(png(picture))).convert("RGB")
    errors = np.abs(np.asarray(saved, dtype=int) - np.asarray(picture))
    assert errors.max() < 16 and errors.mean() < 0.5


@pytest.mark.parametrize(
    "add",
    [
        lambda ax, k: style.labels(ax, [(0.5, 0.5)], [str(k)]),
        lambda ax, k: ax.text(0.5, 0.5, k),
        lambda ax, k: ax.annotate(k, (0.5, 0.5), (0.2, 0.2), arrowprops={}),
        lambda ax, k: ax.imshow([[k]], vmin=0, vmax=3, extent=(0, 1, 0, 1), aspect="auto"),
        lambda ax, k: ax.table([[k]], loc="center"),
        lambda ax, k: ax.inset_axes((0.1 * k, 0.5, 0.3, 0.3)),
        lambda ax, k: ax.figure.text(0.5, 0.5, k),
        lambda ax, k: ax.set_title(k),
        lambda ax, k: ax.set_xlim(0, k),
    ],
    ids=[
        "label",
        "text",
        "annotation",
        "image",
        "table",
        "inset",
        "figure's text",
        "title",
        "limits",
    ],
)
def test_a_frame_shows_what_plain_matplotlib_adds_and_nothing_of_the_last_frame(add):
    def last_of(*frames):
        canvas = Canvas(plots.Picture("", size=(200, 160)))
        for k in frames:
            canvas.show(lambda ax, k=k: (set_axes(ax, (0, 1), (0, 1)), add(ax, k)))
        return canvas.png

    assert last_of(1) != last_of(1, 2) == last_of(2)


def test_a_frame_is_the_picture_that_a_plain_drawing_gives():
    def draw(ax):
        set_axes(ax, (0, 1), (0, 1))
        ax.plot([0.2, 0.8], [0.5, 0.5], label="a line with its sample in the legend")
        style.labels(ax, [(0.5, 0.7)], ["a label"])

    canvas, plain = Canvas(plots.Picture("")), plots.Picture("")
    canvas.show(draw)
    draw(plain.axes[0])
    assert np.array_equal(Image.open(io.BytesIO(canvas.png)).convert("RGB"), plain.render())
