"""Exercises that only released lessons set refuse an answer that ignores an argument."""

import numpy as np

from wtsp_kit.exercises import check


def city_weights(n, item_cities, item_weights, picked):
    weights = [0] * n
    for item in picked:
        weights[item_cities[item]] += item_weights[item]
    return weights


def good_start(lengths, w, eps):
    lengths = np.divide(lengths, np.mean(lengths))
    ahead = np.roll(w, -1) / np.mean(w)
    return int(np.cumsum([0, *(lengths - ahead + eps * (1 - ahead))])[:-1].argmin())


def test_the_items_do_not_tell_the_number_of_cities():
    assert check("city_weights", city_weights)
    assert not check("city_weights", lambda n, at, *rest: city_weights(max(at) + 1, at, *rest))


def test_a_good_start_depends_on_eps():
    assert check("good_start", good_start)
    assert not check("good_start", lambda lengths, w, eps: good_start(lengths, w, 0.5))
