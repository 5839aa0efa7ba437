"""Lesson 10: its small table, its pictures, its explorer and the true gaps."""

import random

import numpy as np
import pytest

import wtsp_kit as wk
from tests.support import oracle
from tests.support.cell_functions import functions_in
from tests.support.claimed import claimed, claimed_by_step
from tests.support.notebooks import ROOT
from wtsp_kit import experiments, explorers, plots
from wtsp_kit.drawing.storyboard import OutsideCase
from wtsp_kit.lessons.l10_thief_optimum import figures
from wtsp_kit.thief import optimum
from wtsp_kit.thief.table import ThiefTable
from wtsp_kit.widgets.cost_families import families

LANE = wk.PathInstance([0, 1, 3, 7], [0] * 4)
ITEMS = [(0, 20, 3), (2, 6, 1), (2, 24, 3), (3, 26, 1)]
TERMS = {"t": 1, "f": wk.Affine(1, 1), "capacity": 6, "rent": 1}
STREET = wk.ThiefProblem(
    [(x, 0) for x in [10, 0, 4, 7, 13, 16, 20]],
    [90, 10, 35, 55, 50, 70, 70, 30, 25],
    [7, 2, 1, 1, 8, 7, 8, 6, 1],
    [1, 2, 2, 3, 4, 4, 5, 6, 6],
    capacity=20,
    rent=2,
)
FIGURES = {
    figures.shelves: (),
    figures.same_items: ([1, 2, 0, 3], [0, 1, 3]),
    figures.one_cell: ((1, 2, "right"),),
    figures.way_home: (),
    figures.useless_load: ((1, 2, "right"),),
    figures.hopeless_load: ((1, 2, "right"), 25),
}


@pytest.fixture
def written(monkeypatch):
    """The texts of each call of `style.labels`."""
    calls = []

    def record(ax, points, texts, *look, **more):
        calls.append(list(texts))

    monkeypatch.setattr("wtsp_kit.drawing.style.labels", record)
    return calls


def test_one_packing_counted_from_both_ends(written):
    lane = LANE.replace(weights=[3, 0, 1, 1])
    caption_of(figures.both_ways(lane, TERMS["f"], t=1), 0)
    assert written[-4:] == [
        ["0..3, right", "23", "6"],
        ["0..2, right", "15", "14"],
        ["0..1, left", "6", "23"],
        ["1..1", "0", "29"],
    ]
    assert oracle.optimum(lane, TERMS["f"], 1) == 29
    assert wk.tour_legs(lane, [1, 0, 3, 2]).costs(TERMS["f"])[:3].tolist() == [1, 28, 20]
    assert wk.tour_legs(lane, [1, 3, 0, 2]).costs(TERMS["f"])[:3].tolist() == [6, 14, 15]


def test_the_whole_table_shows_the_cells_worked_by_hand_and_hides_the_exercise(written):
    caption_of(figures.whole_table(LANE, ITEMS, blank=((0, 1, "left"), 2), **TERMS), 0)
    lines = [" ".join(text.split()) for (text,) in written]
    assert {"0: −8, 3: −9", "0: −13, 1: 6", "0: −12, 1: 10, 3: −5, 4: 11"} <= set(lines)
    assert [line for line in lines if "?" in line] == ["0: −13, 1: 6, 2: ?, 3: 2"]
    with pytest.raises(OutsideCase, match="room"):
        figures.whole_table(LANE, ITEMS, **TERMS | {"t": 0})


def test_the_eight_pasts_and_how_the_two_highest_end():
    def value(order, picked, legs):
        times = wk.tour_legs(table.loaded(picked), order).costs(TERMS["f"])
        return table.profit(picked) - times[:legs].sum()

    def best_ending(order, picked):
        packings = [picked + more for more in ([], [1], [2], [1, 2])]
        fitting = [packing for packing in packings if table.loaded(packing).weights.sum() <= 6]
        return max(value(order, packing, legs=4) for packing in fitting)

    table = ThiefTable(LANE, ITEMS, **TERMS)
    pasts = [[], [3], [0], [0, 3]]
    assert [value([1, 0, 3, 2], picked, legs=3) for picked in pasts] == [-12, 10, -25, -3]
    assert [value([1, 3, 0, 2], picked, legs=3) for picked in pasts] == [-16, 0, -5, 11]
    assert best_ending([1, 0, 3, 2], [3]) == 28
    assert best_ending([1, 3, 0, 2], [0, 3]) == 5


def test_the_cell_worked_by_hand():
    table = ThiefTable(LANE, ITEMS, **TERMS)
    cell = table.cells[1, 2, "right"]
    assert {load: dot.value for load, dot in cell.items()} == {0: -12, 1: 10, 3: -5, 4: 11}
    assert [dot.stops[1] for dot in cell.values()] == [0, 0, 3, 3]
    assert table.best == (28, (1, 0, 3, 2, 1), (3, 1, 2))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"x": [3, 1, 0, 7]}, "left to right"),
        ({"items": [(0, 20, 0.5)]}, "whole"),
        ({"f": wk.Step([3], [1, np.inf])}, "finite"),
        ({"f": lambda w: 10 - w}, "monotone"),
        ({"rent": -1}, "negative"),
    ],
)
def test_the_lessons_own_table_refuses_what_it_does_not_assume(change, cause):
    thief_table = functions_in(ROOT / "notebooks/10_thief_optimum.ipynb")["thief_table"]
    with pytest.raises(AssertionError, match=cause):
        thief_table(**{"x": [0, 1, 3, 7], "items": ITEMS} | TERMS | change)


def test_a_solution_can_be_best_in_each_half_and_not_optimal():
    def objective(order, picked):
        return table.profit(picked) - wk.tour_cost(table.loaded(picked), order, TERMS["f"])

    table, order, picked = ThiefTable(LANE, ITEMS, **TERMS), [1, 3, 2, 0], [0, 1, 3]
    packings = [np.flatnonzero(bits) for bits in np.ndindex(2, 2, 2, 2)]
    fitting = [other for other in packings if table.loaded(other).weights.sum() <= 6]
    best_order = wk.solve_exact(table.loaded(picked), TERMS["f"], 1).order
    assert objective(order, picked) == objective(best_order, picked) == 23 < table.best.value
    assert max(objective(order, other) for other in fitting) == 23


def test_the_small_table_equals_the_solver_and_its_journey_is_real():
    rng = np.random.default_rng(0)
    for _ in range(100):
        n, capacity, rent = int(rng.integers(2, 8)), int(rng.integers(1, 15)), rng.choice([0, 1, 3])
        x, items = rng.integers(-5, 6, n), rng.integers(0, (n, 60, 7), (4, 3))
        cities, profits, weights = items.T
        line = wk.ThiefProblem(
            np.c_[x, 0 * x], profits, weights, cities, capacity, rent, v_min=rng.choice([0, 0.1])
        )
        best = ThiefTable(wk.PathInstance(x, [0] * n), items, 0, line.f, capacity, rent).best
        assert best.value == pytest.approx(wk.solve_thief_on_line(line).objective)
        assert best.value == pytest.approx(line.objective(best.stops[:-1], best.picked))


@pytest.mark.parametrize("figure", FIGURES, ids=lambda figure: figure.__name__)
def test_a_figure_follows_a_drag_past_a_neighbour(figure):
    steps = explorers.Steps(figure, LANE, ITEMS, *FIGURES[figure], **TERMS)
    before = steps.screen.png
    for place in (1, 9):
        steps.screen.touch("drag", "city 2", place)
        for _ in steps.frames_shown():
            assert steps.error is None and "nan" not in steps.caption
    assert steps.screen.png != before


@pytest.mark.parametrize(
    ("goal", "kept"), [(16, [16, 36, 17, 31]), (23, [36, 31]), (36, [36]), (37, [])]
)
def test_an_incumbent_drops_the_loads_whose_bounds_fall_short(goal, kept):
    """By hand, value + 30 - 2(1 + w) is 16, 36, 17 and 31 at the loads 0, 1, 3 and 4."""
    board = figures.hopeless_load(LANE, ITEMS, (1, 2, "right"), goal, **TERMS)
    *bounds, incumbent = claimed_by_step(board)[-1]
    assert [bound for bound, relation, _ in bounds if relation == "≥"] == kept
    assert incumbent == (goal, "≤" if goal <= 28 else ">", 28)


@pytest.mark.parametrize("figure", FIGURES, ids=lambda figure: figure.__name__)
def test_a_figure_names_its_start(figure):
    assert figure(LANE, ITEMS, *FIGURES[figure], **TERMS).start == 1


def caption_of(board, step):
    return board.steps[step](*board.make_picture().axes)


@pytest.mark.parametrize("family", families(6))
def test_the_captions_claims_hold_for_any_f_rent_and_places(family):
    rng, f = random.Random(family), families(6)[family]
    x, rent = sorted(rng.choices(range(9), k=4)), rng.choice([0, 0.25, 2])
    road, terms = LANE.replace(positions=x), TERMS | {"f": f, "rent": rent}
    table, entry = ThiefTable(road, ITEMS, **terms), (1, 2, "right")
    packings = [np.flatnonzero(bits).tolist() for bits in np.ndindex(2, 2, 2, 2)]
    objectives = {
        (order, tuple(picked)): table.profit(picked) - rent * oracle.cost(line, order, f)
        for picked in packings
        if (line := table.loaded(picked)).weights.sum() <= 6
        for order in oracle.tours(4, 1)
    }
    best = max(objectives.values())
    stated, _, _ = claimed_by_step(figures.way_home(road, ITEMS, **terms))[-1][-1]
    assert stated == pytest.approx(best)

    through = {(o, p): value for (o, p), value in objectives.items() if o[-1] == 2}
    _, picked = max(through, key=through.get)
    load = sum(ITEMS[k][2] for k in picked if ITEMS[k][0] != 2)
    pruned = figures.hopeless_load(road, ITEMS, entry, max(through.values()) - 1e-6, **terms)
    assert str(load) in caption_of(pruned, 1).rpartition(":")[2]

    values = [label.value for label in table.cells[entry].values()]
    front = sum(all(value > lighter for lighter in values[:k]) for k, value in enumerate(values))
    assert f"keeps {front} of" in caption_of(figures.useless_load(road, ITEMS, entry, **terms), -1)


def test_a_drag_of_the_start_out_of_the_interval_is_named():
    steps = explorers.Steps(figures.one_cell, LANE, ITEMS, (1, 2, "right"), **TERMS)
    steps.screen.touch("drag", "city 1", -1)
    assert isinstance(steps.error, OutsideCase) and "must hold the start" in str(steps.error)


def test_a_longer_road_costs_the_heavy_labels_most_and_nothing_without_rent():
    def values(left_end, rent):
        road = LANE.replace(positions=[left_end, 1, 3, 7])
        cell = ThiefTable(road, ITEMS, **TERMS | {"rent": rent}).cells[1, 2, "right"]
        return np.array([label.value for label in cell.values()])

    assert (values(0, 1) - values(-1, 1)).tolist() == [2, 2, 5, 7]
    assert values(0, 0).tolist() == values(-1, 0).tolist() == [0, 26, 20, 46]


def test_the_way_home_ends_at_the_optimum_of_the_moved_lane():
    steps = explorers.Steps(figures.way_home, LANE, ITEMS, **TERMS)
    steps.screen.touch("drag", "city 3", 4)
    steps.screen.touch("step", value=4)
    by_hand = 56 - (1 + 4 + 2 * 1 + 6 * 2)
    assert claimed(steps)[-1] == (by_hand, "=", by_hand)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"items": [(0, 20)]}, "triple"),
        ({"items": [(4, 20, 1)]}, "an item's city"),
        ({"items": [(0, 20, 1.5)]}, "an item's weight"),
        ({"capacity": 1000}, "capacity"),
        ({"f": lambda w: 10 - w}, "monotone"),
        ({"entry": (2, 3, "left")}, "must hold the start"),
        ({"entry": (0, 3, "left")}, "is a base case"),
    ],
)
def test_a_figure_says_what_it_needs(change, cause):
    with pytest.raises(ValueError, match=cause):
        figures.one_cell(LANE, **{"items": ITEMS, "entry": (1, 2, "right")} | TERMS | change)


def test_the_explorer_shows_the_solvers_optimum_and_what_the_lesson_promises():
    explorer = explorers.ThiefOptimum(STREET)

    def shown(**changes):
        problem, best = STREET.replace(**changes), explorer.best
        assert explorer.error is None
        assert best.value == pytest.approx(wk.solve_thief_on_line(problem).objective)
        assert best.value == pytest.approx(problem.objective(best.stops[:-1], best.picked))
        return best

    first = shown()
    explorer.rent.value = 0
    assert shown(rent=0).value > first.value
    explorer.rent.value = 3
    costlier = shown(rent=3)
    assert 0 in first.picked and 0 not in costlier.picked
    assert (first.stops[1], costlier.stops[1]) == (6, 1)
    loads = [STREET.item_weights[list(best.picked)].sum() for best in (first, costlier)]
    assert loads[0] < loads[1]
    explorer.capacity.value = 35
    assert shown(rent=3, capacity=35).value > costlier.value
    explorer.screen.touch("restore")
    explorer.screen.touch("drag", "city 5", 11)
    moved = STREET.points.copy()
    moved[5, 0] = 11
    assert 6 in shown(points=moved).picked and 6 not in first.picked
    explorer.screen.touch("restore")
    assert shown() == first


@pytest.mark.parametrize("rent", [0, 2])
def test_only_rent_turns_the_last_cell_down_before_the_knapsack_is_full(rent):
    items = zip(STREET.item_cities, STREET.profits, STREET.item_weights.astype(int), strict=True)
    table = ThiefTable(STREET.fix_packing([])[0], items, 0, STREET.f, 20, rent)
    assert (table.loaded(table.best.picked).weights.sum() < 18) == bool(rent)


def test_the_explorer_refuses_what_it_cannot_draw():
    for problem, cause in (
        (wk.generate_ttp(5, rent=1), "on_line"),
        (wk.generate_ttp(30, rent=1).on_line(), "solve_thief_on_line takes more"),
        (STREET.replace(capacity=7.5), "whole numbers"),
    ):
        with pytest.raises(ValueError, match=cause):
            explorers.ThiefOptimum(problem)


def test_the_true_gap_splits_at_the_best_tour_for_the_same_items(tmp_path):
    wk.write_solution(range(7), [0, 4], tmp_path / "street.line.txt")
    rows = experiments.gap_rows({"street": STREET}, restarts=2, solutions=tmp_path)
    given, best = STREET.objective(range(7), [0, 4]), wk.solve_thief_on_line(STREET).objective
    retoured = STREET.objective(wk.solve_exact(*STREET.fix_packing([0, 4])).order, [0, 4])
    summary = experiments.gap_table(rows)[1]
    assert given < retoured < best
    assert summary["gap"] == pytest.approx(100 * (best - given) / best)
    assert summary["tour can mend"] == pytest.approx(100 * (retoured - given) / best)
    assert summary["tour cannot mend"] == pytest.approx(100 * (best - retoured) / best)
    bars = plots.plot_gaps(rows).axes[0].patches
    assert bars[-1].get_x() + bars[-1].get_width() == pytest.approx(summary["gap"])


def test_a_refused_problem_is_named_and_the_others_are_measured(monkeypatch):
    monkeypatch.setattr(optimum, "MOST_ITEMS", 9)
    rows = experiments.gap_rows({"street": STREET, "big": wk.generate_ttp(12)}, restarts=1)
    measured, left_out = experiments.gap_table(rows)
    assert measured["optimal"].endswith("of 1")
    assert left_out["baseline"].startswith("left out: big") and "items" in left_out["baseline"]


def test_the_true_gap_of_the_original_s5(benchmarks):
    gaps = []
    for row in oracle.rows(benchmarks / "line-optima.csv"):
        line = wk.read_ttp(benchmarks / "instances" / f"{row['instance']}.ttp").on_line()
        s5 = line.solution(*wk.read_solution(benchmarks / "s5" / f"{row['instance']}.line.txt"))
        gap = experiments.true_gap(line, s5, float(row["objective"]))
        gaps.append((gap["gap"], gap["tour cannot mend"]))
    assert np.mean(gaps, axis=0).round(2).tolist() == [1.05, 0.91]


def test_a_citys_label_names_its_items():
    handles = explorers.ThiefOptimum(STREET).screen.handles
    assert handles["city 0"].label == "city 0, no items, at 10"
    assert handles["city 4"].label == (
        "city 4, an uncoloured item of profit 50 and weight 8, "
        "a coloured item of profit 70 and weight 7, at 13"
    )
    assert handles["city 4 again"].label == "city 4, weight 7, at 13"


def test_cities_at_one_place_do_not_hide_each_others_items(monkeypatch):
    steps, tags = explorers.Steps(figures.shelves, LANE, ITEMS, **TERMS), []

    def record(ax, points, texts, shifts, fill):
        tags.extend((point[0], shift) for point, shift in zip(points, shifts, strict=True))

    monkeypatch.setattr("wtsp_kit.drawing.style.tags", record)
    steps.screen.touch("drag", "city 3", 3)
    assert len(set(tags)) == 2 * len(ITEMS)
