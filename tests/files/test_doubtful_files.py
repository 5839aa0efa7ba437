"""Files in which a plain reading goes wrong: each is read rightly, or the reader says so."""

import pytest

import wtsp_kit as wk
from wtsp_kit.files.kinds import TOUR_FORMS
from wtsp_kit.files.opening import read_any
from wtsp_kit.files.text import decode

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

VRP = """NAME : yard
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 20
NODE_COORD_SECTION
1 0 0
2 50 0
3 50 120
DEMAND_SECTION
1 0
2 7
3 9
DEPOT_SECTION
1
-1
EOF
"""
YARD = wk.PlaneInstance([(0, 0), (50, 0), (50, 120)], [0, 7, 9], rounding="nearest")
MATRIX = (
    "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {}\nEDGE_WEIGHT_SECTION\n{}\n"
    "DEMAND_SECTION\n1 0\n2 1\n3 2\n"
)
TTP = """DIMENSION: 2
NUMBER OF ITEMS: 2
CAPACITY OF KNAPSACK: 9
MIN SPEED: 0.1
MAX SPEED: 1
RENTING RATIO: 2
EDGE_WEIGHT_TYPE: CEIL_2D
NODE_COORD_SECTION
1 0 0
2 30 0
ITEMS SECTION
1 50 5 2
2 20 1 1
"""
HEIST = wk.ThiefProblem([(0, 0), (30, 0)], [50, 20], [5, 1], [1, 0], 9, 2)


@pytest.fixture
def saved(tmp_path):
    def saved(content):
        (tmp_path / "sample").write_text(content, encoding="utf-8")
        return tmp_path / "sample"

    return saved


def opened(content):
    return read_any(decode(content.encode(), "sample"))


def before_cities(text, line):
    return text.replace("NODE_COORD", f"{line}\nNODE_COORD")


def from_zero(text):
    return text.replace("\n1", "\n0").replace("\n2 ", "\n1 ").replace("\n3 ", "\n2 ")


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (before_cities(VRP, "COMMENT : the sheet had no, x, y, weight"), YARD),
        (before_cities(VRP, "COMMENT,city,x,y,weight\nVEHICLES,2"), YARD),
        (before_cities(VRP, "# DIMENSION : 9\nBEST KNOWN: 300"), YARD),
        (
            VRP.replace("2 7\n", "# crates: 2 7\n2 7 # fragile\n").replace("\n-1", " # home\n-1"),
            YARD,
        ),
        (from_zero(VRP), YARD),
        (before_cities(VRP.replace("50", "0.5").replace("120", "1.2"), "SCALE : 100"), YARD),
        (before_cities(VRP.replace("50", "25").replace("120", "60"), "SCALE 2"), YARD),
        ('x,"weight\n(t)","y\nin km"\n1,2,3\n', wk.PlaneInstance([(1, 3)], [2])),
        ("Columns: id, x, y, weight\nx,weight\n1,2\n", wk.PathInstance([1], [2])),
        ("x,weight\n# the north\n1,2\n", wk.PathInstance([1], [2])),
        ("name,x,weight\n#1,1,2\n", wk.PathInstance([1], [2], ["#1"])),
        ("lon,lat,x,y,demand\n9.5,48.1,3,4,5\n", wk.PlaneInstance([(3, 4)], [5])),
        ("x,demand,weight\n1,2,3\n", wk.PathInstance([1], [3])),
        ("City,X,Y,Weight\nUlm,1,2,3\n", wk.PlaneInstance([(1, 2)], [3], ["Ulm"])),
        ("city,x,weight,year\n1,2,3,2020\n", wk.PathInstance([2], [3])),
        ("x (km east),y [kilometres],weight\n1,2,3\n", wk.PlaneInstance([(1, 2)], [3])),
        ("x (east),y (north),weight (kg)\n1,2,3\n", wk.PlaneInstance([(1, 2)], [3])),
    ],
)
def test_an_instance_is_read_with_no_warning(saved, content, expected):
    assert wk.read_instance(saved(content)) == opened(content).instance == expected


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", "99999 6 8\n6 99999 7\n8 7 99999"),
        ("FULL_MATRIX", "-1 6 8 6 -1 7 8 7 -1"),
        ("LOWER_DIAG_ROW", "1e8 6 1e8 # two rows\n8 7 1e8"),
        ("UPPER_ROW\nSCALE: 10", "0.6 0.8 0.7"),
    ],
)
def test_the_distances_of_a_matrix(saved, layout, numbers):
    distances = wk.read_instance(saved(MATRIX.format(layout, numbers))).distances
    assert distances.tolist() == [[0, 6, 8], [6, 0, 7], [8, 7, 0]]


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        ("x,y_km,weight\n0,1,2\n", "line 1: the column 'y_km' looks like an axis"),
        ("x,Y coordinate,weight\n0,1,2\n", "'y coordinate'"),
        ("x,ypos,weight\n0,1,2\n", "'ypos'"),
        ("x,Northing,weight\n0,1,2\n", "'northing'"),
        ("x,y,z,weight\n0,1,2,3\n", "'z'"),
        ("name,x,weight\na,1,2\nb,2,2\nTOTAL:,3,4\n", "line 4: 'TOTAL:' is read as a city"),
        ("id,x,weight\n1,1,2\nSum,1,2\n", "line 3: 'Sum'"),
        (VRP.replace("DEPOT", "BACKHAUL_SECTION\n3 4\nDEPOT"), "line 13: 'BACKHAUL_SECTION' is ig"),
        (VRP.replace("DEPOT", "FIXED_EDGES_SECTION\n1 2\n-1\nDEPOT"), "'FIXED_EDGES_SECTION'"),
        (before_cities(VRP, "DEMAND_FACTOR : 2.5"), "line 5: 'DEMAND_FACTOR' is ignored"),
        (VRP.replace("50", "0.4").replace("120", "0.1"), "line 3: distances are rounded"),
        (VRP.replace("50", "0.9").replace("120", "1.3").replace("EUC", "CEIL"), "are rounded"),
    ],
)
def test_a_doubt_about_an_instance_is_told(saved, content, doubt):
    with pytest.warns(UserWarning, match=doubt) as caught:
        wk.read_instance(saved(content))
    assert [warning.filename for warning in caught] == [__file__]
    assert opened(content).notes == (str(caught[0].message),)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("X (longitude),Y (latitude),weight\n9,48,1\n", "project them"),
        ("x [°E],y [°N],weight\n9,48,1\n", "project them"),
        ("# x (deg) y (deg) weight\n9 48 1\n", "project them"),
        ("x (km),y (m),weight\n1,2,3\n", "x is in 'km' but y in 'm'"),
        ("x [miles east];y [feet];weight\n1;2;3\n", "'miles east' but y in 'feet'"),
        ("City,East,North,Kg\nUlm,1,2,3\n", "'x' .*is missing.*'x, y, weight'"),
        ("City,East,North,Kg\n0,1,2,3\n", "'x' .*is missing.*'x, y, weight'"),
        ("x,weight\n1,2\n#N/A,#N/A\n", "line 3: the x is '#N/A'"),
        ("x,y,lat,lon\n1,2,3,4\n", "'weight' is missing"),
        (VRP.replace("DEMAND", "BACKHAUL"), "line 9: .*DEMAND_SECTION, not from a BACKHAUL"),
        (VRP.replace("DEMAND", "LINEHAUL"), "line 9: .*not from a LINEHAUL_SECTION"),
        (VRP.replace("DEMAND", "NODE_WEIGHT").replace("CAPACITY : 20", ""), "NODE_WEIGHT_SECTION"),
        (VRP.replace("DEMAND_SECTION\n1 0\n2 7\n3 9\n", ""), "found no DEMAND_SECTION$"),
        (VRP.replace("EDGE_WEIGHT_TYPE : EUC_2D", ""), "found no EDGE_WEIGHT_TYPE$"),
        (VRP.replace("DEMAND", "PICKUP_AND_DELIVERY"), "not from a PICKUP_AND_DELIVERY"),
        (VRP.replace("1 0\n2 7\n3 9", "0 0\n1 7\n2 9"), "not the cities of NODE_COORD"),
        (VRP.replace("1 0\n2 7\n3 9", "1 0 0\n2 7 1\n3 9 2"), "line 10: expected city number, dem"),
        (MATRIX.format("LOWER_ROW", "6 -8 7"), "is -8"),
    ],
)
def test_an_instance_is_refused_with_its_true_cause(saved, content, cause):
    for read in (opened, lambda content: wk.read_instance(saved(content))):
        with pytest.raises(wk.FileFormatError, match=cause):
            read(content)


@pytest.mark.parametrize(
    "content",
    [
        TTP + "BEST KNOWN: 3.5\n",
        TTP + "Best tour (2016):\n1 2\n",
        TTP.replace("ITEMS SEC", "COMMENT: x, y, weight\nITEMS SEC") + "# end\n",
        from_zero(TTP).replace("5 2\n", "5 1\n").replace("1 1\n", "1 0\n"),
    ],
)
def test_any_key_ends_a_section_of_a_problem(saved, content):
    assert wk.read_ttp(saved(content)) == opened(content).problem == HEIST


def test_a_setting_of_another_thief_model_is_named(saved):
    with pytest.warns(UserWarning, match="line 8: 'DROPPING_RATE' is ignored"):
        assert wk.read_ttp(saved(before_cities(TTP, "DROPPING RATE: 0.9"))) == HEIST


@pytest.mark.parametrize("title", ["", "Overall Best Cycle: 180 (0.02 seconds)\n"])
@pytest.mark.parametrize("tour", ["4 4\n0 3 50\n3 1 999999\n1 2 0\n2 0 40\n", "4\n0 3 1 2\n"])
def test_a_tour_under_its_count(saved, title, tour):
    assert wk.read_tour(saved(title + tour)) == opened(title + tour).order == [0, 3, 1, 2]


def test_a_tour_with_a_bad_first_city_is_still_a_tour():
    with pytest.raises(wk.FileFormatError, match="line 2: the city is 'NaN'"):
        opened("city,name\nNaN,a\n1,b\n")


def test_edges_that_do_not_join_up_are_no_tour(saved):
    with pytest.raises(wk.FileFormatError):
        wk.read_tour(saved("3 3\n0 1 5\n2 0 5\n1 2 5\n"))


@pytest.mark.parametrize(
    "content",
    [
        "a.ttp\tEA\ttour: [1, 4, 2, 3, 1]\tvalue: 7.5\tpackingplan: [2, 3]\ttime:0.1",
        "best route = [1,4,2,3]\nitems = [2,3]\nseeds: [5]",
    ],
)
def test_lists_behind_their_labels(saved, content):
    assert wk.read_solution(saved(content)) == ([0, 3, 1, 2], [1, 2])


def test_labels_in_the_other_order_are_not_taken_for_a_tour(saved):
    with pytest.raises(wk.FileFormatError, match="a tour and then its items"):
        wk.read_solution(saved("items: [1,2] tour: [2,1]"))


@pytest.mark.parametrize("numbered", [str, from_zero])
@pytest.mark.parametrize("tour", ["TOUR_SECTION\n2\n3\n1\n-1\n", "3\n1 2 0\n"])
def test_a_tour_follows_its_map_when_the_depot_becomes_city_0(saved, tmp_path, numbered, tour):
    depot = "2" if numbered is str else "1"
    with pytest.warns(UserWarning, match="give read_tour this instance"):
        moved = wk.read_instance(
            saved(numbered(VRP).partition("DEPOT")[0] + f"DEPOT_SECTION\n{depot}")
        )
    wk.write_instance(moved, tmp_path / "map.csv")
    for instance in (moved, wk.read_instance(tmp_path / "map.csv")):
        order = wk.read_tour(saved(tour), instance=instance)
        assert instance.weights[order].tolist() == [7, 9, 0]
        assert opened(tour).tour_for(instance) == order
    wk.write_tour(moved, order, tmp_path / "tour.csv")
    assert wk.read_tour(tmp_path / "tour.csv", instance=moved) == order
    assert opened(tour).tour_for(YARD) == [1, 2, 0]
    with pytest.raises(ValueError, match="visits 3 cities, but the map has 4"):
        opened(tour).tour_for(wk.example("lane"))


@pytest.mark.parametrize(
    "content",
    ["[0, 2, 1]\n", "tour: [1, 3, 2]", "Tour length 9\n1 2 0 1\n", "Tour length 68\n0\n2\n1\n",
     "Tour length 68\n[0, 2, 1]\n", "68\n0 2 1\n", "0,2,1\n"],
)  # fmt: skip
def test_a_tour_in_a_form_that_is_not_read_gets_the_forms_that_are(saved, content):
    for read in (opened, lambda content: wk.read_tour(saved(content))):
        with pytest.raises(wk.FileFormatError) as caught:
            read(content)
        assert TOUR_FORMS in str(caught.value)
        assert "read_solution" not in str(caught.value) and "no header" not in str(caught.value)


def test_a_cycle_that_does_not_begin_at_the_depot_is_told(saved):
    with pytest.warns(UserWarning, match="begins at city 1") as caught:
        assert wk.read_tour(saved("TOUR_SECTION\n2 3 1 -1\n"), instance=YARD) == [1, 2, 0]
    assert [warning.filename for warning in caught] == [__file__]
    assert wk.read_tour(saved("city\n1\n2\n0\n"), instance=YARD) == [1, 2, 0]
