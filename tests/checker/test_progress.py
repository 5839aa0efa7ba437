import pytest

from wtsp_kit.checker import progress as module
from wtsp_kit.checker.progress import progress
from wtsp_kit.exercises import EXERCISES, check, number_question


@pytest.fixture(autouse=True)
def new_kernel(monkeypatch):
    monkeypatch.setattr(module, "_statuses", {})


def test_all_that_was_checked_is_listed_with_its_latest_verdict():
    assert not progress() and not progress().standings
    right = EXERCISES["lane_by_hand"].right()
    check("lane_by_hand", right + 1)
    check("tour_cost", lambda *case: ...)
    assert progress().standings == (("lane_by_hand", "failed"), ("tour_cost", "untouched"))
    check("lane_by_hand", right)
    assert progress().passed == ["lane_by_hand"] and not progress()
    assert progress("lane_by_hand")
    check("lane_by_hand", ...)
    assert progress().passed == []


def test_names_choose_and_order_the_list():
    check("lane_by_hand", -1)
    check("star_by_hand", -1)
    listed = progress("best_tour", "lane_by_hand", "best_tour")
    assert listed.standings == (("best_tour", "untouched"), ("lane_by_hand", "failed"))
    with pytest.raises(ValueError, match="name of an exercise"):
        progress(["best_tour"])


def test_an_own_exercise_keeps_its_place_when_its_cell_is_run_again():
    nameless = number_question(2, "")
    for answer in (0, 1):
        check(number_question(1, "", name="<b>mine</b>"), answer)
        check(nameless, answer)
    assert [standing.status for standing in progress().standings] == ["passed", "failed"]
    assert progress(nameless).standings[0].status == "failed"
    assert "<b>mine</b>" in repr(progress()) and "&lt;b&gt;mine" in progress()._repr_html_()
