"""Slider to picture in Chromium: each explorer against `interact` with pyplot for the same figure."""

import statistics
import tempfile
from pathlib import Path

import nbformat
from playwright.sync_api import Locator

from tools.jupyterlab_driver import explorers_on, jupyterlab, time_to_picture

ROUNDS = 5  # of four moves each
# Each explorer, and the slider to move.
CASES = {
    'RouteFlip(wk.example("village"), f, 5)': "weight",
    'TourBuilder(wk.example("village"), f)': "panel.weights.sliders[2]",
    'Exchanges(wk.example("street"), f, [0, 3, 5, 2, 4, 6, 1])': "stepper.slider",
    'TableFilling(wk.example("street"), f)': "stepper.slider",
    'Buckets(wk.example("hub"), f)': "stepper.slider",
    'StartChooser(wk.example("ring"), start=3)': "start",
    "ThiefTours(wk.shipped_problems())": "rent",
    'Clusters(wk.random_instance("line", 200), f)': "k",
}
SETUP = """
import matplotlib.pyplot as plt
from ipywidgets import interact
import wtsp_kit as wk
from wtsp_kit.explorers import *

f = wk.Affine(1, 1)

def with_pyplot(explorer, slider):
    explorer._held = True  # so that only interact draws
    picture = explorer.screen.picture

    def draw(value):
        figure = plt.figure(figsize=picture.get_size_inches())
        explorer.draw(*(figure.add_axes(ax.get_position(original=True)) for ax in picture.axes))
        if picture.legend_entries():
            figure.legend(loc="lower center", ncols=6, fontsize=8.5, frameon=False)
        plt.show()

    interact(draw, value=slider)
"""


def median_delays(outputs: list[Locator]) -> list[float]:
    """The outputs take turns, so that a busy moment of the machine hits both alike."""
    delays = {output: [] for output in outputs}
    for _ in range(ROUNDS):
        for output, times in delays.items():
            handle = output.locator(".timed .noUi-handle")
            handle.scroll_into_view_if_needed()
            for key in ("ArrowRight", "ArrowRight", "ArrowLeft", "ArrowLeft"):
                output.page.wait_for_timeout(200)
                times.append(time_to_picture(output, handle, key))
    return [statistics.median(times) for times in delays.values()]


def main(folder: Path) -> None:
    with jupyterlab(folder) as lab:
        for k, (call, slider) in enumerate(CASES.items()):
            build = f"explorer = {call}\nslider = explorer.{slider}.add_class('timed')\n"
            sources = [SETUP, build + "explorer", build + "with_pyplot(explorer, slider)"]
            notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, sources)])
            notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
            nbformat.write(notebook, folder / f"{k}.ipynb")
            with lab.notebook(f"{k}.ipynb") as page:
                page.locator(".widget-output img").wait_for()
                ours, theirs = median_delays(explorers_on(page))
            name = call.split("(")[0]
            print(
                f"{name}: {ours:.0f} ms, interact {theirs:.0f} ms, share {ours / theirs:.2f}",
                flush=True,
            )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
