"""What each rerun of a figure's cell keeps in the kernel's memory, in JupyterLab on Linux.

usage: python -m benchmarks.memory [EXPLORER ...]
"""

import sys
import tempfile
from pathlib import Path

from tools.gestures import explorers_on
from tools.jupyterlab_driver import execute, in_kernel, jupyterlab

from .sliders import SETUP, chosen_cases

WARM_UP = 6  # IPython keeps the last three results, and caches fill at first
RERUNS = 20
RESIDENT_KB = "int(open('/proc/self/status').read().split('VmRSS:')[1].split()[0])"


def main(folder: Path, names: list[str]) -> None:
    print("| Explorer | Kept by each rerun |\n|---|--:|")
    with jupyterlab(folder) as lab:
        for name, call in chosen_cases(names).items():
            with lab.cells(SETUP, call) as page:
                page.locator(".jp-CodeCell .cm-content").nth(1).click()
                sizes = []
                for _ in range(WARM_UP + RERUNS):
                    execute(page, "notebook:run-cell")
                    [shown] = explorers_on(page, 1)
                    if shown.button("All sliders").count():
                        shown.button("All sliders").click()
                        shown.button("Fewer sliders").wait_for()
                    sizes.append(int(in_kernel(page, RESIDENT_KB)) * 1024 / 1e6)
            kept = (sizes[-1] - sizes[WARM_UP - 1]) / RERUNS
            print(f"| `{name}` | {kept:.2f} MB |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), sys.argv[1:])
