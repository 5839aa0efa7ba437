"""Lesson 06's checkers refuse the methods that a learner is likely to get wrong."""

import numpy as np
import pytest

from wtsp_kit.exercises import check


def lowest(changes):
    return int(np.cumsum([0, *changes[:-1]]).argmin())


def scaled(values):
    return np.array(values) / np.mean(values)


def thiefs_start(lengths, w, eps=0.1):
    return lowest(scaled(lengths) + eps - (1 + eps) * np.roll(scaled(w), -1))


def bakers_start(lengths, w, eps):
    return lowest((1 + eps) * scaled(w) - scaled(lengths) - eps)


def fastest(v_min=0.1, way=1):
    def start(lengths, w):
        def duration(t):
            legs = np.roll(lengths, -t)[::way]
            loads = np.cumsum([0, *np.roll(w, -t)[1:][::way]])
            return (legs / (1 - (1 - v_min) * loads / sum(w))).sum()

        return min(range(len(w)), key=duration)

    return start


@pytest.mark.parametrize(
    ("name", "method"),
    [
        ("fastest_start", thiefs_start),
        ("fastest_start", lambda lengths, w: int(np.argmax(w))),
        ("fastest_start", lambda lengths, w: int(np.argmax(lengths))),
        ("fastest_start", fastest(v_min=1e-9)),
        ("fastest_start", fastest(way=-1)),
        ("delivery_start", thiefs_start),
        ("delivery_start", lambda lengths, w, eps: bakers_start(lengths, w, 0)),
        ("delivery_start", lambda lengths, w, eps: bakers_start(lengths, w, 0.5)),
        ("delivery_start", lambda lengths, w, eps: bakers_start(lengths, np.roll(w, -1), eps)),
        ("delivery_start", lambda lengths, w, eps: int(np.argmax(w))),
    ],
)
def test_a_wrong_method_is_refused(name, method):
    report = check(name, method)
    assert report.status == "failed" and "from city" in report.headline


def test_those_methods_pass_without_their_slips():
    assert check("fastest_start", fastest()) and check("delivery_start", bakers_start)
