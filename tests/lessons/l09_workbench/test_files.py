"""Files in the workbench: its own, other programs', and the true gap of a thief's solution."""

import math
import re
from itertools import combinations, permutations

import pytest

import wtsp_kit as wk
from tests.support.workbench_hands import by_solver, open_path, press, said, upload
from wtsp_kit import explorers
from wtsp_kit.lessons.l09_workbench.state import SAVED_TOUR, State
from wtsp_kit.widgets.cost_control import FORMULA

LANE = wk.example("lane")
HEIST = wk.ThiefProblem(
    [(0, 0), (-4, 3), (6, 1), (2, 5)], [60, 25, 70, 9], [4, 3, 5, 2], [1, 2, 3, 3], 10, rent=1
)
ORDER, PICKED = [0, 3, 1, 2], [1, 2]
SOLUTIONS = {
    "square": "[1,4,2,3]\n[2,3]\n",
    "flags": "1 4 2 3\n0 1 1 0\n",
    "round": "tsp tour    : (1 4 2 3)\npicking plan: (0 3 4 0)\n",
}
TOUR = "NAME : mine\nTYPE : TOUR\nDIMENSION : 4\nTOUR_SECTION\n1\n4\n2\n3\n-1\nEOF\n"
VRP = """NAME : four
TYPE : CVRP
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 50
NODE_COORD_SECTION
1 0 0
2 1 1
3 5 2
4 2 7
DEMAND_SECTION
1 0
2 6
3 2
4 9
DEPOT_SECTION
1
-1
EOF
"""


@pytest.fixture
def bench():
    return explorers.Workbench(LANE)


@pytest.fixture
def file(tmp_path):
    def written(name, text):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return written


@pytest.fixture
def ttp(tmp_path):
    wk.write_ttp(HEIST, tmp_path / "heist.txt")
    return tmp_path / "heist.txt"


def yours(bench):
    return by_solver(bench.rows)["as given"]["order"]


def test_what_the_bench_saves_can_be_uploaded_again(bench, tmp_path):
    bench.sources.example.value = "village"
    bench.start.value = 3
    bench.editor.order.value = "3 5 0 4 1 2"
    table, tour, picture = bench.save(tmp_path / "work" / "case")
    assert wk.read_tour(tour) == bench.tour.order != yours(bench)
    other = explorers.Workbench(wk.example("hub"))
    assert "Loaded" in upload(other, table, tour)
    assert (other.instance, yours(other)) == (bench.instance, [3, 5, 0, 4, 1, 2])
    assert other.tour == bench.tour
    assert picture.read_bytes().startswith(b"\x89PNG")


def test_a_cvrplib_instance_opens_with_a_tsplib_tour_and_is_saved_whole(bench, file, tmp_path):
    upload(bench, file("a.vrp", VRP), file("a.tour", TOUR))
    plane = wk.PlaneInstance([(0, 0), (1, 1), (5, 2), (2, 7)], [0, 6, 2, 9], rounding="nearest")
    assert (bench.instance, yours(bench)) == (plane, ORDER)
    assert wk.read_instance(bench.save(tmp_path / "case")[0]) == plane


def test_a_tour_alone_must_fit_the_map_on_show(bench, file):
    upload(bench, file("a.tour", TOUR))
    assert (bench.instance, yours(bench)) == (LANE, ORDER)
    bench.sources.example.value = "village"
    assert "visits 4 cities, but the map has 6" in upload(bench, file("a.tour", TOUR))


@pytest.mark.parametrize("style", SOLUTIONS)
def test_a_solution_opens_whichever_solver_wrote_it(bench, file, ttp, style):
    bench.free.value = True
    text = upload(bench, file("answer.ttp", SOLUTIONS[style]), ttp)
    assert not bench.free.value  # the thief starts at city 0
    assert f"{HEIST.objective(ORDER, PICKED):,.2f}" in text
    assert (bench.instance, bench.f, yours(bench)) == (*HEIST.fix_packing(PICKED), ORDER)


def test_a_solution_may_follow_its_problem_and_must_fit_it(bench, file, ttp):
    answer = file("answer.txt", SOLUTIONS["square"])
    assert "upload its .ttp file first" in upload(bench, answer)
    assert "S5" in upload(bench, ttp) and bench.store.state.thief.solution == wk.solve_s5(HEIST)
    assert "S5" not in upload(bench, answer)
    assert "Nothing was changed: other.txt" in upload(bench, file("other.txt", "[1,2,3]\n[1]\n"))
    assert (bench.instance, bench.f) == HEIST.fix_packing(PICKED)
    assert "since been changed" not in said(bench)
    bench.editor.order.value = "0 1 2 3"
    assert "since been changed" in said(bench)


def test_one_of_several_solutions_is_named_and_can_be_chosen(bench, file, ttp):
    front = file("front.x", SOLUTIONS["flags"] + "\n1 2 3 4\n1 0 0 0\n")
    assert "1 of 2" in upload(bench, ttp, front)
    bench.sources.choice.value = 2
    assert "2 of 2" in said(bench)
    assert (bench.instance, yours(bench)) == (HEIST.fix_packing([0])[0], [0, 1, 2, 3])


def test_a_tour_that_comes_with_a_problem_is_packed(bench, file, ttp):
    upload(bench, ttp, file("a.tour", TOUR))
    assert bench.instance == HEIST.fix_packing(wk.pack_iterative(HEIST, ORDER).picked)[0]
    assert yours(bench) == ORDER


def test_a_solution_on_a_line_gets_its_true_gap_in_two_parts(bench, file, ttp):
    line, tours = HEIST.on_line(), [[0, *rest] for rest in permutations([1, 2, 3])]
    packings = [list(items) for k in range(5) for items in combinations(range(4), k)]
    fitting = [items for items in packings if line.item_weights[items].sum() <= line.capacity]
    best = max(line.objective(tour, items) for tour in tours for items in fitting)
    given, retoured = line.objective(ORDER, PICKED), max(line.objective(t, PICKED) for t in tours)
    assert given < retoured < best
    assert "true optimum" not in upload(bench, ttp, file("answer.txt", SOLUTIONS["square"]))
    press(bench.sources.gap_button)
    assert "only for cities on a line" in said(bench)
    bench.sources.flatten.value = True
    by_tour = (retoured - given) / abs(best)
    by_items = (best - retoured) / abs(best)
    said(bench)
    figures = re.findall(r"-?\d+\.\d\d", bench.store.state.thief.verdict)
    expected = [best, best - given, 100 * (by_tour + by_items), 100 * by_tour, 100 * by_items]
    assert [*map(float, figures)] == pytest.approx(expected, abs=0.0051)
    assert bench.store.state.thief.verdict in said(bench)
    assert bench.instance == line.fix_packing(PICKED)[0]
    bench.screen.touch("key", "city 1", "+")
    assert "gap" not in said(bench)
    press(bench.undo_button)
    assert "gap" in said(bench)


def test_a_solution_stays_loaded_where_its_gap_cannot_be_found(bench, file, tmp_path):
    broken = HEIST.on_line().replace(item_weights=[4, 2.5, 5, 2], rounding="ceil")
    wk.write_ttp(broken, tmp_path / "p.ttp")
    text = upload(bench, tmp_path / "p.ttp", file("answer.txt", SOLUTIONS["square"]))
    assert "whole-number item weights" in text and "Nothing was changed" not in text
    assert bench.instance == broken.fix_packing(PICKED)[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x,weight\n0,<b>\n", "line 2"),
        ("Route #1: 1 2\nCost 9\n", "a route for each vehicle"),
        ("DIMENSION : 1\nNODE_COORD_SECTION\n1 0 0\nEOF\n", "no weights"),
    ],
)
def test_a_bad_file_is_explained_and_the_instance_stays(bench, file, text, cause):
    message = upload(bench, file("a&b $x$.txt", text))
    assert cause in message and "a&amp;b" in message and "$x$" not in message
    assert "<b>" not in message and bench.instance == LANE


@pytest.mark.parametrize(
    "f",
    [
        wk.Constant(2), wk.Affine(0.1, 1 / 3), wk.Power(1.5, 1e-7, 10), wk.Exponential(0.05),
        wk.LinearSpeed(1, 0.123, 1e20), wk.Step([5, 80], [0, 1.05, math.inf]),
        wk.Formula("+1 + max(w, 2.0)/50"), wk.Formula("1 if w ≤ 4 else 3"), wk.Formula("7"),
    ],
    ids=repr,
)  # fmt: skip
def test_all_that_save_wrote_comes_back_with_its_f(bench, tmp_path, f):
    first = explorers.Workbench(wk.example("village"), f)
    paths = first.save(tmp_path / "case")
    assert repr(wk.read_cost(paths[0])) == repr(f) and wk.read_instance(paths[0]) == first.instance
    assert "alert" not in upload(bench, *paths) and repr(bench.f) == repr(f)
    assert bench.rows[0]["cost"] == first.rows[0]["cost"] and "from case.csv." in bench.caption


def test_of_a_python_function_the_name_is_saved_and_the_loss_is_said(bench, tmp_path):
    def fuel(load):
        return 1 + load / 20

    first = explorers.Workbench(wk.example("village"), fuel)
    first.file_name.value = str(tmp_path / "case")
    press(first.save_button)
    assert "only the name is saved" in said(first)
    assert "only the name of the Python function fuel" in open_path(bench, tmp_path / "case.csv")
    assert bench.instance == first.instance and bench.f == wk.Affine(1, 1)


@pytest.mark.parametrize(
    "cells",
    [("Affine(print(1))", ""), ("Affine(1).base", ""), ("Affine(-1)", ""), ("Step(", ""), ("w +", ""),
     ("Affine(**{})(1)", ""), ("1 + w", "2 + w"), ("", "")],
)  # fmt: skip
def test_an_f_that_cannot_be_read_is_named_and_its_instance_opens(bench, file, cells):
    path = file("a.csv", "x,weight,cost function\n0,0,{}\n5,7,{}\n".format(*cells))
    with pytest.raises(wk.FileFormatError, match=r"a\.csv, line 1"):
        wk.read_cost(path)
    assert "a.csv, line 1" in upload(bench, path) and (bench.instance.n, bench.f) == (
        2,
        wk.Affine(),
    )


def test_a_files_f_leaves_with_its_instance_and_the_f_in_force_is_named(bench, file, ttp):
    plain = file("plain.csv", "x,weight\n0,0\n5,70\n")
    assert "Affine(base=1, slope=1)" in bench.caption
    bench.cost.family.value, bench.cost.formula.value = FORMULA, "2 + w"
    upload(bench, ttp)
    assert bench.f == HEIST.f and "heist.txt" in bench.caption
    upload(bench, plain)
    assert bench.tour.cost == 370 and "2 + w" in bench.caption and "heist" not in bench.caption
    assert wk.read_cost(plain) is None


@pytest.mark.parametrize("together", [True, False])
def test_a_tour_follows_a_depot_that_is_not_the_first_city(bench, file, together):
    third = file("a.vrp", VRP.replace("DEPOT_SECTION\n1", "DEPOT_SECTION\n3"))
    tour = file("a.tour", TOUR.replace("1\n4\n2\n3", "3\n4\n1\n2"))
    text = upload(bench, third, tour) if together else upload(bench, third) + upload(bench, tour)
    assert [bench.instance.names[city] for city in yours(bench)] == ["3", "4", "1", "2"]
    assert "is now city 0" in text and "read_tour" not in text


def test_a_note_gives_no_advice_that_only_code_can_follow(bench, tmp_path):
    (tmp_path / "a.csv").write_bytes("x,weight,name\n0,0,Köln\n".encode("cp1252"))
    text = upload(bench, tmp_path / "a.csv")
    assert "save the file as UTF-8" in text and not re.search(r"pass \w+=", text)


def test_an_upload_that_lost_a_part_is_refused(bench):
    receive = bench.sources.upload._handle_custom_msg
    receive({"name": "a.csv", "offset": 0}, [b"x,weight\n0,1\n"])
    receive({"files": [{"name": "a.csv", "size": 99}]}, [])
    assert "was lost" in said(bench) and bench.instance == LANE


def test_a_spreadsheet_may_sort_the_rows_and_change_the_delimiter_without_losing_f(file):
    text = 'X;Weight;Cost Function\r\n0,5;0;\r\n5;7;"Affine(2, slope=0.5)"\r\n'
    assert wk.read_cost(file("a.csv", text)) == wk.Affine(2, 0.5)


@pytest.mark.parametrize("free", [True, False])
@pytest.mark.parametrize("together", [True, False])
def test_your_tour_and_free_start_come_back(bench, tmp_path, free, together):
    first = explorers.Workbench(wk.example("village"), order=[2, 0, 4, 1, 5, 3])
    first.free.value = free
    table, tour, _ = first.save(tmp_path / "case")
    bench.free.value = not free
    for files in [(tour, table)] if together else [(table,), (tour,)]:
        assert "alert" not in upload(bench, *files)
    assert (yours(bench), bench.free.value) == ([2, 0, 4, 1, 5, 3], free)
    assert bench.rows[0]["gap"] == first.rows[0]["gap"] > 0


def test_a_slow_solvers_tour_comes_back_in_a_row_of_its_own(bench, tmp_path):
    first = explorers.Workbench(wk.random_instance("plane", 15))
    first.store.change(State.with_saved_tour, wk.solve_exact(first.instance, first.f).order)
    upload(bench, *first.save(tmp_path / "case"))
    assert bench.tour == first.tour and yours(bench) == list(range(15)) != bench.tour.order
    bench.editor.order.value = " ".join(map(str, [0, *range(14, 0, -1)]))
    assert bench.tour == first.tour
    bench.start.value = 1
    assert SAVED_TOUR not in by_solver(bench.rows)


def test_a_tour_file_as_releases_saved_it_gives_your_tour_and_its_start(bench, file):
    text = upload(bench, file("case-tour.csv", "city,name\r\n2,\r\n0,\r\n3,\r\n1,\r\n"))
    assert (yours(bench), bench.tour.order[0]) == ([2, 0, 3, 1], 2) and "city 2" in text


@pytest.mark.parametrize("flat", [True, False])
@pytest.mark.parametrize("typed", ["0 2 1 3", "2 1 3 0"])
def test_a_thiefs_items_come_back(bench, file, ttp, tmp_path, flat, typed):
    first = explorers.Workbench(LANE)
    first.sources.flatten.value = flat
    upload(first, ttp, file("answer.txt", SOLUTIONS["square"]))
    first.editor.order.value = typed
    first.editor.name.value = "home"
    paths = first.save(tmp_path / "case")
    bench.sources.flatten.value = not flat
    assert "alert" not in upload(bench, *paths)
    thief = bench.store.state.thief
    assert (thief.problem, thief.solution.picked) == (HEIST.on_line() if flat else HEIST, PICKED)
    assert (bench.instance, bench.f, yours(bench)) == (first.instance, first.f, yours(first))
    assert wk.read_solution(paths[-1]) == ([0, 2, 1, 3] if typed[0] == "0" else ORDER, PICKED)


def test_an_instance_and_a_thief_that_do_not_belong_together_are_refused(bench, file, ttp):
    other = file("other.csv", "x,weight\n0,0\n1,1\n2,2\n3,3\n")
    for files in ([other, ttp], [other, ttp, file("answer.txt", SOLUTIONS["square"])]):
        assert "Nothing was changed" in upload(bench, *files) and bench.instance == LANE


def test_of_a_table_of_distances_the_tours_and_the_picture_are_saved(bench, file, tmp_path):
    head = "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: LOWER_ROW\nEDGE_WEIGHT_SECTION\n"
    matrix = file("a.vrp", head + "6 8 7\nDEMAND_SECTION\n1 0\n2 9\n3 1\n")
    upload(bench, matrix)
    bench.editor.order.value = "1 2 0"
    bench.file_name.value = str(tmp_path / "out" / "case")
    press(bench.save_button)
    saved = sorted((tmp_path / "out").iterdir())
    assert [path.name for path in saved] == ["case-tour.csv", "case.png"]
    assert "not saved" in said(bench)
    with pytest.warns(UserWarning, match="not saved"):
        assert bench.save(tmp_path / "out" / "case", overwrite=True) == saved
    other = explorers.Workbench(LANE)
    upload(other, matrix, *saved)
    assert (other.instance, yours(other)) == (bench.instance, [1, 2, 0])


@pytest.mark.parametrize("together", [True, False])
@pytest.mark.parametrize("depot", [1, 3])
@pytest.mark.parametrize("cycle", [TOUR.replace("1\n4\n2\n3", "4\n2\n3\n1"), "4\n3 1 2 0\n"])
def test_another_programs_cycle_begins_at_the_depot(bench, file, together, depot, cycle):
    vrp = file("a.vrp", VRP.replace("DEPOT_SECTION\n1", f"DEPOT_SECTION\n{depot}"))
    tour = file("a.tour", cycle)
    for files in [(vrp, tour)] if together else [(vrp,), (tour,)]:
        text = upload(bench, *files)
    weights = bench.instance.weights[yours(bench)].tolist()
    assert weights == ([0, 9, 6, 2] if depot == 1 else [2, 0, 9, 6]) and "turned" in text
    assert bench.tour == wk.solve_exact(bench.instance, bench.f, start=0)


@pytest.mark.parametrize("way", ["upload", "random", "copy", "the file's f"])
def test_an_f_that_cannot_price_a_new_instance_is_named_with_the_way_out(file, way):
    light = wk.PathInstance([0, 1], [0, 20])
    bench = explorers.Workbench(light, wk.Formula("1/(30-w)"))
    if way == "upload":
        upload(bench, file("a.csv", "x,weight\n0,0\n1,60\n2,90\n"))
    elif way == "random":
        press(bench.sources.make_button)
    elif way == "copy":
        bench.editor.city.value = 1
        press(bench.editor.add_button)
    else:
        upload(bench, file("a.csv", "x,weight,cost function\n0,0,1/(30-w)\n1,60,\n"))
    assert "1/(30-w)" in said(bench) and "cannot price" in said(bench) and bench.instance == light
    assert ("in the file" if way == "the file's f" else "under Cost f") in said(bench)


def test_a_saved_f_that_prices_only_the_saved_start_opens_again(bench, tmp_path):
    line = wk.PathInstance([0, 1, 2], [1, 50, 2])
    first = explorers.Workbench(line, wk.Formula("1/(30-w)"), order=[1, 2, 0])
    assert "alert" not in upload(bench, *first.save(tmp_path / "case"))
    assert (bench.instance, yours(bench)) == (line, [1, 2, 0])
