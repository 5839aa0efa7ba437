"""Lesson 12's exercises."""

import numpy as np

from ...algorithms.certified.walks import Walks, least_loads
from ...checker.cases import Case
from ...checker.exercise import Question, Task, number_question
from ...model.instances import PlaneInstance


def _bound_by_count(case: Case) -> float:
    """The solver's walks, with one tick a city and no memory. They want home last."""
    d = np.roll(case.instance.matrix(), -1, axis=(0, 1))
    walks = Walks(d, np.append(case.instance.weights[1:], 0), case.f, mean_ticks=0, neighbours=0)
    return walks.cheapest(walks.network(walks.windows), 0 * d)[0]


def _ticks(case: Case) -> list[int]:
    """Roughly half of each weight. One city has a tick more, so the weights do not tell them."""
    ticks = [max(1, round(weight / 2)) for weight in case.weights]
    ticks[case.start] += 1
    return ticks


EXERCISES: dict[str, Question | Task] = {
    "priced_walk": number_question(
        lambda: 141 + sum(v**2 * (1 - [5, 4, 5, 1].count(v)) for v in range(1, 6)),
        "Subtract a price for every visit, and then add every city's price once.",
    ),
    "bound_by_count": Task(
        PlaneInstance,
        arguments=lambda c: {"d": c.distances, "w": c.weights, "f": c.f},
        solve=_bound_by_count,
    ),
    "least_loads": Task(
        PlaneInstance,
        arguments=lambda c: {"w": c.weights, "ticks": _ticks(c)},
        solve=lambda c: least_loads(c.instance.weights, np.array(_ticks(c))).tolist(),
    ),
}
