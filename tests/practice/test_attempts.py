"""Judging a step: typed answers, ties, the causes of mistakes, and the explorer without a browser."""

import subprocess
import sys

import numpy as np
import pytest

import wtsp_kit as wk
from wtsp_kit import explorers
from wtsp_kit.explorers.practice import picture_of
from wtsp_kit.practice import TOPICS, Attempt, Kind, Step, lines, path, problem, star, start

every_topic = pytest.mark.parametrize("topic", TOPICS)
LANE = path.PathProblem(positions=(0, 1, 3, 7), weights=(4, 9, 1, 2))
HUB = star.StarProblem(radii=(0, 1, 1, 2, 3, 4, 5, 8), weights=(0, 3, 1, 8, 2, 9, 4, 6))


def step_of(drawn, name):
    return next(step for step in drawn.steps if step.name == name)


def read(kind, text):
    return Step("", "", kind, {}, "").read(text, 4)


@pytest.mark.parametrize(
    ("kind", "answer", "texts"),
    [
        (Kind.NUMBER, -6, ["-6", " −6 ", "-6.0"]),
        (Kind.NUMBER, 1206, ["1,206", "+1206"]),
        (Kind.CITY, 2, ["2", "City 2"]),
        (Kind.CITY, None, ["None"]),
        (Kind.CITIES, (1, 3), ["{3, 1}", "1 3", "13"]),
        (Kind.CITIES, (), ["none", "{}", "empty"]),
        (Kind.TOUR, (0, 3, 1, 2), ["0 → 3 → 1 → 2 → 0", "0->3->1->2", "3,1,2", "0-3-1-2-0"]),
        (Kind.VERDICT, "refuse", ["Refuse", "no"]),
    ],
)
def test_an_answer_may_be_typed_in_many_ways(kind, answer, texts):
    assert [read(kind, text) for text in texts] == [answer] * len(texts)


@pytest.mark.parametrize(
    ("kind", "texts"),
    [
        (Kind.NUMBER, ["", "nan", "1e999", "1 2", "0,5", "9" * 5000]),
        (Kind.CITY, ["", "1 2", "4", "-1", "1.5"]),
        (Kind.CITIES, ["", "<b>"]),
        (Kind.TOUR, ["none", "1 2", "1 2 2 3"]),
        (Kind.VERDICT, ["3"]),
    ],
)
def test_what_is_no_answer_is_refused(kind, texts):
    for text in texts:
        with pytest.raises(ValueError):
            read(kind, text)


def test_the_lessons_own_slips_are_recognised():
    step = step_of(LANE, "g(1, 3, right)")  # lesson 04 has min(3 · 6 + 63, 3 · 4 + 21)
    assert list(step.right) == [33]
    assert step.mistakes == {
        7 * 4 + 21: lines.START_CARRIED,
        1 * 4 + 21: lines.BEFORE_PICK_UP,
        147: path.WRONG_SIDE,
        81: path.DEARER_WAY,
        3 * 6 + 21: path.READ_WRONG_SIDE,
        3 * 4: path.LEG_ALONE,
    }
    assert step_of(HUB, "set 2").mistakes[1, 2] == star.KEPT_OLD
    assert step_of(HUB, "set 2").mistakes[1, 2, 3] == star.ONE_WAY
    assert step_of(HUB, "set 3").mistakes[(5,)] == star.ONLY_NEW
    assert step_of(HUB, "bucket 3").mistakes[1, 2] == star.LAST_ROUND_ONLY
    first_leg = step_of(problem("start", 1), "change 1")  # 2 long, from weight 3 to 4, at price 2
    assert first_leg.mistakes == {-4: start.WRONG_END, 6: start.WRONG_SIGN, -2: start.NO_PRICE}


@every_topic
def test_every_cause_that_a_topic_names_can_be_met(topic):
    module = sys.modules[TOPICS[topic].__module__]
    named = {text for name, text in vars(module).items() if name.isupper() and str(text)[-1] == "."}
    steps = [step for seed in range(30) for step in problem(topic, seed).steps]
    met = {cause for step in steps for cause in step.mistakes.values()}
    assert named and named <= met


def test_later_rounds_follow_the_students_tie():
    tied = list(step_of(HUB, "set 5").right)
    assert len(tied) == 2
    for bought in tied:
        attempt = Attempt(HUB)
        while not attempt.is_finished:
            attempt.give(bought if attempt.step.name == "set 5" else attempt.step.answer)
        bucket = set(bought) - {1, 2, 3, 5}
        assert set(attempt.known["bucket 5"]) == bucket
        assert set(attempt.known["tour"][4 - len(bucket) : 4]) == bucket
        assert attempt.right_at_first_try == len(attempt.steps)


@pytest.mark.parametrize("first", [1, 4])
def test_the_traceback_follows_the_students_tie(first):
    mirrored = path.PathProblem(positions=(3, 0, 2, 4, 6), weights=(1, 1, 5, 5, 1))
    attempt = Attempt(mirrored)
    while not attempt.is_finished:
        attempt.give(first if attempt.step.name == "stop 1" else attempt.step.answer)
    order = [0, *(attempt.known[f"stop {k}"] for k in (1, 2, 3))]
    order += set(range(5)) - set(order)
    assert order[1] == first
    assert wk.tour_cost(mirrored.instance, order, mirrored.f) == mirrored.answer


def test_only_a_step_with_no_wrong_answer_and_no_help_is_right_at_first_try():
    shown = explorers.Practice("cost")
    attempt = shown.attempt
    shown.answer("what?")
    shown.screen.touch("click", "city 1")
    shown.answer("0")
    assert attempt.right_at_first_try == 1
    shown.answer("-1")
    assert attempt.step.hint in shown.caption and len(attempt.known) == 1
    shown.answer(str(attempt.step.answer))
    shown.show_step()
    assert attempt.right_at_first_try == 1 and len(attempt.known) == 3
    shown.screen.touch("restore")
    assert shown.attempt.problem == attempt.problem and shown.attempt.known == {}


@every_topic
def test_the_explorer_takes_the_last_of_the_right_answers(topic):
    shown = explorers.Practice(topic, "ties")
    count = len(shown.attempt.steps)
    for _ in range(count):
        step = shown.attempt.step
        shown.answer(step.written(list(step.right)[-1]))
        assert shown.error is None
    assert f"{count} of {count}" in shown.caption
    shown.answer("1")
    shown.show_step()
    shown.screen.touch("click", "city 1")
    assert shown.error is None and f"{count} of {count}" in shown.caption


def test_a_second_click_takes_a_city_back():
    shown = explorers.Practice("star", 1)
    for city in (2, 1, 2):
        shown.screen.touch("click", f"city {city}")
    shown.answer("")
    assert shown.attempt.known == {"set 1": (1,)}


def test_mixed_problems_go_through_the_topics():
    shown = explorers.Practice("mixed")
    assert shown.attempt.problem == explorers.Practice("mixed").attempt.problem
    topics = []
    for _ in TOPICS:
        shown.another()
        drawn = shown.attempt.problem
        assert shown.error is None and drawn == problem(drawn.topic, shown.seed)
        topics.append(drawn.topic)
    assert sorted(topics) == sorted(TOPICS)


@pytest.mark.parametrize("topic", [[], ["path", "paths"], "Path", None])
def test_a_bad_topic_is_refused(topic):
    with pytest.raises(ValueError, match="topics are"):
        explorers.Practice(topic)


def test_a_seed_stays_text():
    assert "<img" not in explorers.Practice("cost", "<img src=x>").widget.children[0].value


def test_the_answer_is_in_the_recording_but_not_in_the_still():
    shown = explorers.Practice("path", 1)
    still, _ = shown._repr_mimebundle_()
    assert "121" not in still["text/plain"] + shown.still_text() + str(
        shown.screen.scene["caption"]
    )
    assert "121" in shown.record()["problem"]["answer"]


@every_topic
def test_a_solved_picture_has_more_ink_than_a_blank_one(topic):
    blank, solved = (picture_of(problem(topic, 3), done).render() for done in (False, True))
    assert np.mean(solved) < np.mean(blank)


def test_a_topic_loads_only_its_own_lesson():
    program = (
        "import sys; from wtsp_kit import explorers; explorers.Practice('path')\n"
        "print(*{name.split('.')[2] for name in sys.modules if 'wtsp_kit.lessons.' in name})"
    )
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert printed.split() == ["l04_path_dp"]
