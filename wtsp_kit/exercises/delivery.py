"""Lesson 01: the cart that leaves full and comes home empty."""

from ..model.instances import PlaneInstance
from ..model.tours import other_way, tour_cost
from .cases import Case
from .checker import Question, Task

EXERCISES: dict[str, Question | Task] = {
    # A delivery round, played backwards, is a collecting tour.
    "delivery_cost": Task(
        PlaneInstance,
        Case.with_tour,
        lambda c: tour_cost(c.instance, other_way(c.order), c.f),
    ),
}
