"""What figures claim, as (left, relation, right). Every claim that is returned holds."""

import re
from dataclasses import astuple

from wtsp_kit.drawing.claims import recorded_claims
from wtsp_kit.drawing.words import number


def _made_by(action, *arguments):
    with recorded_claims() as claims:
        action(*arguments)
    assert [str(claim) for claim in claims if not claim.holds] == []
    return [astuple(claim) for claim in claims]


def claimed(explorer):
    """The claims of the frame on show."""
    claims = _made_by(explorer.refresh)
    assert explorer.error is None
    return claims


def claimed_by_step(board):
    """A list of claims for each step of a storyboard. Nothing is rendered, which keeps this quick."""
    axes = board.make_picture().axes
    return [_made_by(step, *axes) for step in board.steps]


def reports(caption, *values):
    """Whether the caption has these numbers one after another, in whatever words."""
    found = re.findall(r"∞|\d+(?:[.,]\d+)*", caption)
    wanted = [number(value) for value in values]
    return any(found[k : k + len(wanted)] == wanted for k in range(len(found)))
