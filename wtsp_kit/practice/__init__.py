"""Fresh problems on the algorithms of lessons 01 to 06, to be worked by hand, as plain data.

One problem serves the notebook (`explorers.Practice`), a printed sheet and its key.
"""

from .attempt import Attempt
from .cost import CostProblem
from .dice import Dice, Seed, seed_text
from .exchange import ExchangeProblem
from .path import PathProblem
from .problems import Problem, Worksheet
from .reduction import ReductionProblem
from .star import StarProblem
from .start import StartProblem
from .steps import Kind, Step

__all__ = ["TOPICS", "Attempt", "Kind", "Problem", "Step", "Worksheet", "problem"]

TOPICS: dict[str, type[Problem]] = {
    "cost": CostProblem,
    "reduction": ReductionProblem,
    "exchange": ExchangeProblem,
    "path": PathProblem,
    "star": StarProblem,
    "start": StartProblem,
}


def problem(topic: str, seed: Seed) -> Problem:
    """A problem in small whole numbers that needs the idea of its lesson.

    Args:
        topic: "cost", "reduction", "exchange", "path", "star" or "start", for lessons 01 to 06.
        seed: a number or any text, such as a student's name. 7 and "7" are the same seed.

    Returns: a Problem, with `.instance`, `.f`, `.question`, `.steps`, `.answer` and `.solution`.
    Guarantee: the same problem on every machine and every version of Python.

    >>> drawn = problem("path", "Ada")
    >>> from wtsp_kit import solve_exact
    >>> drawn.answer == solve_exact(drawn.instance, drawn.f).cost
    True
    """
    return TOPICS[known_topic(topic)].drawn(Dice(f"{topic}:{seed_text(seed)}"))


def known_topic(topic: object) -> str:
    if not isinstance(topic, str) or topic not in TOPICS:
        raise ValueError(f"there is no topic {topic!r}; the topics are {', '.join(TOPICS)}")
    return topic
