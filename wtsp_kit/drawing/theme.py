"""The course's pictures look the same under any style that the user has given matplotlib."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib

# Without their types, which allow no name that is worked out.
rcParams: Any = matplotlib.rcParams
rcParamsDefault: Any = matplotlib.rcParamsDefault

# Widget callbacks may run on another thread than cells do, and matplotlib shares caches.
DRAWING = threading.RLock()

_FONT = "DejaVu Sans"  # comes with matplotlib, and labels are laid out for its widths
_FONT_LISTS = ["font.family", "font.sans-serif", "font.serif", "font.monospace"]
_LOOKS = "axes figure font grid hatch image legend lines patch path savefig text xtick ytick"
_DEFAULTS = {
    name: rcParamsDefault[name]
    for name in rcParamsDefault
    if name.partition(".")[0] in _LOOKS.split() and name not in _FONT_LISTS
}
_TRUETYPE = {"pdf.fonttype": 42, "ps.fonttype": 42}  # publishers refuse the default, Type 3


def font_families() -> list[str]:
    """The course's font, and then the user's, which may have letters that it lacks."""
    return list(dict.fromkeys([_FONT, *rcParams["font.family"]]))


def font_choice() -> tuple[str, ...]:
    """All that decides which fonts `font_families` leads to, as a key for a cache."""
    return tuple(name for setting in _FONT_LISTS for name in rcParams[setting])


@contextmanager
def course_style() -> Iterator[None]:
    """Draw with matplotlib's default look, and with the drawing lock held."""
    with DRAWING:
        wanted = _DEFAULTS | _TRUETYPE | {"font.family": font_families()}
        users = {name: rcParams[name] for name in wanted if rcParams[name] != wanted[name]}
        # `rc_context` copies every setting, which would cost a third of a frame.
        rcParams.update({name: wanted[name] for name in users})
        try:
            yield
        finally:
            rcParams.update(users)
