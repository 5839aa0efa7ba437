"""The review's problems that have a number for an answer. No nudge names the technique."""

from functools import cache
from itertools import accumulate

from ...algorithms.exact import solve_exact
from ...checker.exercise import Question, Task, number_question
from ...model.costs import Affine, Constant
from ...model.instances import PathInstance, PlaneInstance

AISLE = PathInstance(positions=[0, -2, 3, 6], weights=[0, 5, 1, 2])
NECKLACE = ")(())))(()(("
COINS = (3, 9, 1, 2)
YARD = PlaneInstance(points=[(0, 0), (3, 0), (3, 4), (0, 4)], weights=[0, 2, 1, 3])


def _cheapest_round_of_the_aisle() -> float:
    return solve_exact(AISLE, Affine(base=1, slope=1)).cost


def _where_to_cut_the_necklace() -> float:
    open_before = [0, *accumulate(1 if bead == "(" else -1 for bead in NECKLACE)]
    return open_before.index(min(open_before))


@cache
def _first_players_share(coins: tuple[int, ...] = COINS) -> float:
    if not coins:
        return 0
    return sum(coins) - min(_first_players_share(coins[1:]), _first_players_share(coins[:-1]))


def _bound_for_the_yard() -> float:
    shortest_loop = solve_exact(YARD, Constant(1)).cost
    return shortest_loop + float(YARD.weights @ YARD.matrix()[0])


EXERCISES: dict[str, Question | Task] = {
    "review_aisle": number_question(
        _cheapest_round_of_the_aisle, "The robot may pass a box and leave it for later."
    ),
    "review_necklace": number_question(
        _where_to_cut_the_necklace, "From there, some bracket closes before it has opened."
    ),
    "review_coins": number_question(
        _first_players_share, "The larger end is not always the better one. What does it uncover?"
    ),
    "review_yard": number_question(
        _bound_for_the_yard, "Charge the empty cart and each parcel separately."
    ),
}
