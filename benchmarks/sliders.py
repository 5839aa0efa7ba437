"""Explorers in Chromium at double density: the time from a slider to its picture, and a fast drag.

The goal is 100 ms.

usage: python -m benchmarks.sliders [EXPLORER ...]
"""

import statistics
import sys
import tempfile
from pathlib import Path

from tools.gestures import Shown, explorers_on
from tools.jupyterlab_driver import jupyterlab

ROUNDS = 10  # of four moves each
# Each explorer, and the slider to move.
CASES = {
    "RouteFlip(village, f, 5)": "panel.sliders[1]",
    "TourBuilder(village, f)": "panel.sliders[1]",
    "Steps(area.rectangles, street, range(7), f)": "panel.sliders[0]",
    "Reduction()": "panel.sliders[1]",
    "Exchanges(street, f, [0, 3, 5, 2, 4, 6, 1])": "panel.sliders[1]",
    "TableFilling(street, f)": "panel.sliders[1]",
    "Buckets(hub, f)": "panel.sliders[1]",
    "StarChallenge(hub, f)": "panel.sliders[1]",
    "StartChooser(ring)": "panel.sliders[0]",
    "Budgets(hub, f)": "beta",
    "ThiefOptimum(thief)": "rent",
    "Workbench()": "cost.sliders[0]",
    "ThiefTours(wk.shipped_problems())": "capacity",
    "Clusters(wk.random_instance('line', 200), f)": "k",
}
SETUP = """
import wtsp_kit as wk
from wtsp_kit.explorers import *
from wtsp_kit.figures import area

f = wk.Affine(1, 1)
village, street, hub, ring = map(wk.example, ("village", "street", "hub", "ring"))
thief = wk.ThiefProblem(
    [(x, 0) for x in (10, 0, 4, 7, 13, 16)], [90, 35, 55, 50, 70], [7, 1, 1, 8, 8], range(1, 6), 20, 2
)
"""


def median_delay(shown: Shown) -> float:
    """Milliseconds from a key's press on the timed slider until the new picture has loaded."""
    control = shown.output.locator(".timed .noUi-handle")
    control.scroll_into_view_if_needed()
    delays = []
    for _ in range(ROUNDS):
        for key in ("ArrowRight", "ArrowRight", "ArrowLeft", "ArrowLeft"):
            shown.output.page.wait_for_timeout(100)
            delays.append(shown.time_to_picture(control, key, quiet=0.15))
    return statistics.median(delays)


def redraws_after_a_fast_drag(shown: Shown) -> int | None:
    cities = shown.output.locator(".wtsp-drag")
    if not cities.count():
        return None
    shown.count_late_frames()
    with shown.settling():
        shown.drag(cities.last.get_attribute("data-key"), (-70, 40), moves=30)
    return shown.late_frames()


def chosen_cases(names: list[str]) -> dict[str, str]:
    """The call of each named explorer, by name; with no names, of all."""
    calls = {call.partition("(")[0]: call for call in CASES}
    if unknown := set(names) - set(calls):
        sys.exit(f"no explorer is called {', '.join(sorted(unknown))}; try {', '.join(calls)}")
    return {name: calls[name] for name in names or calls}


def main(folder: Path, names: list[str]) -> None:
    cases = chosen_cases(names)
    print("| Explorer | Time | Redraws after a drag |\n|---|--:|--:|")
    with jupyterlab(folder) as lab:
        for name, call in cases.items():
            lines = [f"explorer = {call}", f"explorer.{CASES[call]}.add_class('timed')"]
            if name == "Workbench":
                lines.append("explorer.tabs.selected_index = 1")
            with lab.cells(SETUP, "\n".join([*lines, "explorer"]), device_scale_factor=2) as page:
                [shown] = explorers_on(page, 1)
                delay = median_delay(shown)
                late = redraws_after_a_fast_drag(shown)
            print(f"| `{name}` | {delay:,.0f} ms | {'' if late is None else late} |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), sys.argv[1:])
