"""A proof's steps, shown a few at a time beside their words."""

import pytest

import wtsp_kit as wk
from wtsp_kit.explorers import Steps
from wtsp_kit.figures.area import rectangles


def three_steps():
    return Steps(rectangles, wk.example("lane"), [0, 1, 2, 3], wk.Affine())


def test_chosen_steps_keep_their_numbers_and_captions_also_after_a_restore():
    whole = three_steps()
    whole.go_to(2)
    part = three_steps().only(2, 3)
    part.restore()
    assert list(part.frames_shown()) == [2, 3]
    assert part.caption == whole.caption
    assert part.still_text().startswith("Step 2. ")
    assert part.still().height < whole.still().height


@pytest.mark.parametrize("steps", [(), (0,), (4,), (1, 3), (3, 2)])
def test_steps_that_are_missing_or_apart_are_refused(steps):
    with pytest.raises(ValueError, match="from 1 to 3"):
        three_steps().only(*steps)
