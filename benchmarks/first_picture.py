"""Lesson 00's time to its first picture, beside that of importing the libraries that it draws with.

usage: python -m benchmarks.first_picture
"""

import statistics
import subprocess
import sys
from pathlib import Path

RUNS = 7
LIBRARIES = "import anywidget, ipywidgets, matplotlib.figure, matplotlib.backends.backend_agg"
LESSON = """
import wtsp_kit as wk
from wtsp_kit import explorers

explorers.RouteFlip(wk.example("village"), f=wk.Affine(1, 0.1), city=5)._repr_mimebundle_()
"""
LIST_FILES = """
import sys
print(*(m.__file__ for name, m in sys.modules.items() if name.startswith("wtsp_kit")), sep="\\n")
"""


def printed_by(code: str) -> str:
    return subprocess.check_output([sys.executable, "-c", code], text=True)


def seconds(code: str) -> float:
    """In a fresh Python, whose own start is left out."""
    clock = "time.perf_counter()"
    return float(printed_by(f"import time\nbegan = {clock}\n{code}\nprint({clock} - began)"))


def main() -> None:
    files = printed_by(LESSON + LIST_FILES).splitlines()
    lines = sum(len(Path(file).read_bytes().splitlines()) for file in files)
    print(f"lesson 00 loads {len(files)} modules of the package, with {lines:,} lines")
    in_turns = [(seconds(LESSON), seconds(LIBRARIES)) for _ in range(RUNS)]
    lesson, libraries = map(statistics.median, zip(*in_turns, strict=True))
    print(
        f"first picture {lesson:.2f} s, libraries {libraries:.2f} s: {lesson / libraries:.2f} times"
    )


if __name__ == "__main__":
    main()
