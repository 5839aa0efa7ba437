"""An explorer as a cell's output: live while it has a kernel, and freed once no cell shows it.

All that the widgets need to know of IPython's shell and kernel is here.
"""

import gc
from typing import Any, NamedTuple

from IPython.core.getipython import get_ipython
from IPython.display import display

from .controls import widgets_in

VIEW = "application/vnd.jupyter.widget-view+json"
# JupyterLab prefers a dead widget to a picture in the same output. So the widget and the still
# are the two outputs after this one, which hides itself and one of them. Each sibling is named by
# its class, or the browser would restyle much of the page whenever a slider's readout changes.
_ONE_OF_TWO = """<style class="wtsp-either">.jp-OutputArea-child:has(.wtsp-either) {
  &, & + .jp-OutputArea-child:not(:has(.wtsp-screen)),
  & + .jp-OutputArea-child:has(.wtsp-screen) + .jp-OutputArea-child { display: none !important; }
}</style>"""


class _Run(NamedTuple):
    """One run of a cell, and the explorers that it has shown."""

    execution_count: int
    explorers: list[Any]


_latest_runs: dict[str, _Run] = {}  # by the cell's id


def live_view(explorer: Any) -> dict[str, Any]:
    """What to add to the explorer's still, so that the output is live.

    In JupyterLab that is nothing, since the widget is shown here as an output of its own.
    """
    shell: Any = get_ipython()
    request = shell.kernel.get_parent().get("metadata", {}) if hasattr(shell, "kernel") else {}
    for widget in widgets_in(explorer, set()):
        widget.open()  # an explorer in a variable comes back, if it was closed
    if "cellId" in request:
        _note_shown(shell, request["cellId"], explorer)
    view = {VIEW: {"version_major": 2, "version_minor": 0, "model_id": explorer.widget.model_id}}
    is_jupyterlab = "deletedCells" in request  # only it sends that, and front ends built on it
    if not is_jupyterlab:
        return view
    display({"text/html": _ONE_OF_TWO}, view, raw=True)
    return {}


def _note_shown(shell: Any, cell: str, explorer: Any) -> None:
    """Note that `cell` shows `explorer`, and free what only its previous run showed."""
    previous = _latest_runs.get(cell)
    if previous and previous.execution_count == shell.execution_count:
        previous.explorers.append(explorer)
        return
    _latest_runs[cell] = _Run(shell.execution_count, [explorer])
    if previous is None:
        return
    for old in previous.explorers:
        if not any(old in run.explorers for run in _latest_runs.values()):
            old.close()
            _forget_result(shell, old)
    gc.collect()  # or pictures pile up, since the collector counts objects and not bytes


def _forget_result(shell: Any, explorer: Any) -> None:
    """IPython keeps the result of run 7 as `Out[7]` and as `_7`."""
    results = shell.user_ns["Out"]
    for count, result in list(results.items()):
        if result is explorer:
            del results[count]
            shell.drop_by_id({f"_{count}": explorer})
