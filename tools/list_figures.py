"""Write docs/figures.md: each lesson's figures, from their signatures and docstrings.

usage: python -m tools.list_figures
"""

import inspect
from collections.abc import Callable, Iterator
from importlib import import_module
from pathlib import Path

from wtsp_kit.figures import Storyboard

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "docs" / "figures.md"
INTRODUCTION = """\
# The lessons' figures

A figure is a function that returns a `Storyboard`, and `explorers.Steps` shows it (`GadgetSteps` in
lesson 02). Shift+Tab on a figure explains its arguments; those marked … are optional. To make one, see
[a lesson of your own](own-lesson.md).

```python
import wtsp_kit as wk
from wtsp_kit import explorers
from wtsp_kit.lessons.l05_star import figures

explorers.Steps(figures.rounds, wk.example("hub"))
```

<!-- `python -m tools.list_figures` writes this page from the figures' docstrings. -->
"""


def call_of(figure: Callable[..., Storyboard]) -> str:
    def written(parameter: inspect.Parameter) -> str:
        if parameter.kind is parameter.VAR_KEYWORD:
            return f"**{parameter.name}"
        return parameter.name if parameter.default is parameter.empty else f"{parameter.name}=…"

    parameters = inspect.signature(figure).parameters.values()
    return f"{figure.__name__}({', '.join(map(written, parameters))})"


def rows_of(module_name: str) -> Iterator[str]:
    for name, figure in inspect.getmembers(import_module(module_name), inspect.isfunction):
        if name[0] != "_" and inspect.signature(figure).return_annotation is Storyboard:
            summary = " ".join((inspect.getdoc(figure) or "").split("\n\n")[0].split())
            for sign in "|*":
                summary = summary.replace(sign, "\\" + sign)
            yield f"| `{call_of(figure)}` | {summary} |"


def page() -> str:
    lines = [INTRODUCTION]
    for file in sorted(ROOT.glob("wtsp_kit/lessons/*/figures.py")):
        module_name = f"wtsp_kit.lessons.{file.parent.name}.figures"
        lines += [f"## `{module_name}`", "", "| Figure | Shows |", "|---|---|"]
        lines += [*rows_of(module_name), ""]
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
