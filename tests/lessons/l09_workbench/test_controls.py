"""The workbench's controls: editing, undoing, opening and saving."""

import pytest

import wtsp_kit as wk
from tests.support.workbench_hands import open_path, press, said, type_path
from wtsp_kit import explorers
from wtsp_kit.drawing.words import number
from wtsp_kit.widgets.cost_control import FORMULA

F, LANE, VILLAGE = wk.Affine(1, 1), wk.example("lane"), wk.example("village")


def test_a_weight_that_f_cannot_price_springs_back_so_the_file_is_what_is_shown(bench):
    bench = explorers.Workbench(LANE, wk.Formula("1/(1-w/20)"))
    bench.editor.city.value = 1
    bench.editor.fields["weight"].value = "50"
    assert "Nothing was changed" in said(bench) and "f(50)" in said(bench)
    assert bench.editor.fields["weight"].value == "9" and bench.undo_button.disabled
    assert wk.read_instance(bench.save("case")[0]) == bench.instance == LANE


def test_a_mended_file_opens_again_by_its_path(bench, tmp_path):
    path = tmp_path / "round.csv"
    assert "round.csv" in open_path(bench, path) and bench.instance == LANE
    path.write_text("x,weight\n0,1\n5,heavy\n")
    assert "line 3" in open_path(bench, path) and bench.instance == LANE
    for weight, ask in ((7, lambda: open_path(bench, path)), (8, bench.sources.open_button.click)):
        path.write_text(f"x,weight\n0,1\n5,{weight}\n")
        ask()
        assert "alert" not in said(bench) and bench.instance == wk.PathInstance([0, 5], [1, weight])


def test_a_path_set_from_code_opens_at_once_and_a_typed_one_waits(bench, tmp_path):
    path = tmp_path / "round.csv"
    path.write_text("x,weight\n0,1\n5,7\n")
    for typed in (str(path)[:-1], path):
        type_path(bench, typed)
        assert "alert" not in said(bench) and bench.instance == LANE
    bench.sources.path.value = ""
    assert "alert" not in said(bench)
    bench.sources.path.value = str(path)
    assert "Loaded" in said(bench) and bench.instance == wk.PathInstance([0, 5], [1, 7])
    path.write_text("x,weight\n0,1\n5,8\n")
    assert "Loaded" in open_path(bench, path) and bench.instance.weights[1] == 8


def test_a_tilde_before_a_name_is_part_of_it(bench, tmp_path):
    bench.file_name.value = "~case"
    press(bench.save_button)
    assert "Saved ~case.csv" in bench.saved.value
    assert wk.read_instance(tmp_path / "~case.csv") == LANE
    assert "Loaded ~case.csv" in open_path(bench, "~case.csv")


def test_saving_writes_nothing_if_one_file_exists(bench, tmp_path):
    (tmp_path / "case.png").write_text("mine")
    bench.file_name.value = "case"
    press(bench.save_button)
    assert "already exists" in bench.saved.value and len(list(tmp_path.iterdir())) == 1
    bench.overwrite.value = True
    press(bench.save_button)
    assert len(list(tmp_path.iterdir())) == 3 and not bench.overwrite.value
    bench.start.value = 1
    assert "Saved" not in bench.saved.value


@pytest.mark.parametrize(
    ("name", "point", "place"), [("lane", (5, 1), 5), ("village", (6, 2), (6, 2))]
)
def test_cities_are_added_moved_reweighed_and_removed_in_the_picture_and_undone(name, point, place):
    first = wk.example(name).replace(names=None)
    bench, places, weights = explorers.Workbench(first), [*first.places], [*first.weights]
    touch, seen = bench.screen.touch, [first]

    def expect(places, weights):
        seen.append(type(first)(places, weights))
        assert bench.instance == seen[-1]
        assert bench.tour.cost == pytest.approx(wk.solve_exact(seen[-1], F).cost)
        assert number(bench.tour.cost) in bench.caption

    touch("add", "ground", point)
    expect([*places, place], [*weights, 1])
    for value, more in (((1, 1), True), ((2, 1), True), (point, False)):
        touch("drag", "city 1", value, more)
    places[1] = place
    expect([*places, place], [*weights, 1])
    touch("key", f"city {first.n}", "+")
    expect([*places, place], [*weights, 2])
    touch("key", "city 0", "Delete")
    expect([*places[1:], place], [*weights[1:], 2])
    for earlier in reversed(seen[:-1]):
        press(bench.undo_button)
        assert bench.instance == earlier
    assert bench.undo_button.disabled


def test_a_star_gains_leaves_and_keeps_its_centre():
    hub = wk.example("hub")
    bench = explorers.Workbench(hub)
    leaf = bench.screen.handles["city 6"].at
    bench.screen.touch("add", "ground", -leaf)
    assert bench.instance == wk.StarInstance([*hub.radii, hub.radii[6]], [*hub.weights, 1])
    bench.screen.touch("key", "city 0", "Delete")
    assert "centre" in str(bench.error) and bench.instance.n == hub.n + 1


def test_a_large_instance_is_edited_by_typing():
    line = wk.random_instance("line", 20)
    bench, (x, w) = explorers.Workbench(line), (line.positions.tolist(), line.weights.tolist())
    editor = bench.editor
    editor.city.value = 3
    press(editor.add_button)
    editor.fields["x"].value = "-2.5"
    editor.fields["weight"].value = "0.5"
    editor.name.value = "new"
    editor.city.value = 0
    press(editor.remove_button)
    assert bench.instance == wk.PathInstance([*x[1:], -2.5], [*w[1:], 0.5], [""] * 19 + ["new"])


def test_the_tour_that_is_clicked_races_the_optimum():
    bench, mine = explorers.Workbench(VILLAGE), [3, 0, 5, 1, 4, 2]
    bench.building.value = True
    for city in (3, 4, 4, *mine[1:]):
        bench.screen.touch("click", f"city {city}")
    assert not bench.building.value
    carts = bench.screen.scene["race"]["carts"]
    assert [cart["label"] for cart in carts] == ["your tour", "optimum"]
    times = [sum(stretch["time"] for stretch in cart["stretches"]) for cart in carts]
    best = wk.solve_exact(VILLAGE, F, start=3)
    assert times == pytest.approx([wk.tour_cost(VILLAGE, mine, F), best.cost])
    assert all("area" in stretch for cart in carts for stretch in cart["stretches"])


def test_a_callable_and_a_matrix_work_from_code():
    matrix = wk.MatrixInstance(VILLAGE.matrix(), VILLAGE.weights)
    bench = explorers.Workbench(matrix, lambda w: 1 if w < 5 else 3)
    assert bench.tour == wk.solve_exact(matrix, bench.f)
    bench.screen.touch("key", "city 5", "Delete")
    assert bench.instance == wk.MatrixInstance(VILLAGE.matrix()[:5, :5], VILLAGE.weights[:5])


def test_each_formula_family_and_slider_is_undone_alone_and_redone(bench):
    cost, seen = bench.cost, [bench.f]

    def did(_=None):
        assert bench.f != seen[-1]
        seen.append(bench.f)

    for slider in (0, 1):
        for value in (2, 2.5, 3):  # one drag
            cost.sliders[slider].value = value
        did()
    for name in ("constant (plain TSP)", FORMULA):
        did(cost.family.set_trait("value", name))
    for text in ("1 + w^2", "2 + w", "3"):
        did(cost.formula.set_trait("value", text))
    for button, steps in ((bench.undo_button, seen[-2::-1]), (bench.redo_button, seen[1:])):
        for f in steps:
            press(button)
            assert bench.f == cost.value == f
        assert button.disabled
    press(bench.undo_button)
    bench.start.value = 1
    assert bench.redo_button.disabled


def test_a_number_out_of_range_is_refused_and_not_cut(bench):
    for box in (bench.start, bench.editor.city):
        box.value = 9
        assert "Nothing was changed" in said(bench) and "9" in said(bench) and box.value == 0
    bench.sources.size.value = 10**7
    press(bench.sources.make_button)
    assert "alert" in said(bench) and bench.instance == LANE


def test_a_load_that_does_not_fit_is_neither_optimal_nor_a_percentage():
    bench = explorers.Workbench(LANE, wk.LinearSpeed(1, 0, 5))
    assert "no longer fits" in bench.caption and "optimal" not in bench.caption
    assert {row["gap"] for row in bench.rows} == {None}


def test_a_map_too_large_to_click_unticks_build_my_tour():
    bench = explorers.Workbench()
    bench.building.value = True
    bench.sources.size.value = 30
    bench.sources.make_button.click()
    bench.worker.wait()
    assert bench.instance.n == 30 and bench.building.disabled and not bench.building.value


@pytest.mark.parametrize("field", ["x", "weight"])
@pytest.mark.parametrize(
    ("typed", "value"),
    [("2,5", 2.5), (" 2.5 ", 2.5), ("1.234", 1.234), (",5", 0.5), ("1e2", 100), ("1,234", None),
     ("2 5", None), ("1.000,5", None), ("3 kg", None), ("nan", None), ("", None)],
)  # fmt: skip
def test_a_typed_number_is_read_rightly_or_refused(bench, field, typed, value):
    bench.editor.city.value = 1
    before = bench.editor.fields[field].value
    bench.editor.fields[field].value = typed
    if value is None:
        assert "alert" in said(bench) and bench.instance == LANE
        assert bench.editor.fields[field].value == before
    else:
        column = bench.instance.positions if field == "x" else bench.instance.weights
        assert column[1] == float(bench.editor.fields[field].value) == value


def test_undo_and_redo_bring_back_what_a_click_does():
    bench = explorers.Workbench(VILLAGE)
    mine = [3, 0, 5, 1, 4, 2]
    bench.building.value = True
    for city in mine:
        bench.screen.touch("click", f"city {city}")
    press(bench.undo_button)
    assert bench.building.value and bench.store.state.placed == 5
    press(bench.redo_button)
    bench.screen.touch("click", "city 1")
    assert not bench.building.value and bench.editor.city.value == 1
    assert bench.rows[0]["order"] == mine
    for _ in mine:
        press(bench.undo_button)
    assert bench.building.value and bench.rows[0]["order"] == list(range(6))
    bench.screen.touch("restore")
    assert not bench.building.value


def test_a_slider_is_undone_apart_from_its_moves_before_another_change(bench):
    bench.cost.sliders[0].value = 2
    bench.start.value = 1
    bench.cost.sliders[0].value = 3
    press(bench.undo_button)
    assert (bench.f, bench.start.value) == (wk.Affine(1, 2), 1)
