"""The ending of a tour, chosen by hand for one jump in f or for two, and sets stacked into one."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.star import final_stretch
from ...drawing import style
from ...drawing.claims import Claim, claim
from ...drawing.levels import level_slider, load_before, reaches, settled_level, weight_behind
from ...drawing.panels import set_axes, steady_top
from ...drawing.picture import WIDTH, Picture
from ...drawing.rows import draw_blocks, draw_span
from ...drawing.storyboard import Storyboard
from ...drawing.stretches import MOST_CITIES, beside_a_star, draw_set, trips_length
from ...drawing.tours import draw_star
from ...drawing.words import braced, listed, number
from ...model.checks import Floats, whole_number
from ...model.instances import StarInstance, require
from ...model.loads import load_of, subset_loads
from ...model.tours import tour_legs
from ...widgets.controls import slider
from ...widgets.explorer import Explorer
from ...widgets.load_panel import LoadPanel

_LEVEL_NAMES = ("level", "second level")


def least_stretches(star: StarInstance, levels: Sequence[float] | Floats) -> Floats:
    """For each level, the least D(level) of any tour: the length of the shortest heavy-enough set."""
    lengths = subset_loads(2 * star.radii[1:])
    loads_before = subset_loads(star.weights[1:])[::-1]  # reversed, each set meets its complement
    return np.array([lengths[loads_before < level].min() for level in levels])


def _checked_leaves(star: StarInstance, leaves: Sequence[int]) -> list[int]:
    checked = [whole_number(leaf, "a leaf", most=star.n - 1) for leaf in leaves]
    if 0 in checked or len(set(checked)) < len(checked):
        raise ValueError(f"expected different leaves, from 1 to {star.n - 1}, but got {checked}")
    return checked


def _ending_with(star: StarInstance, ending: list[int]) -> list[int]:
    """A tour from the centre with this ending."""
    return [city for city in range(star.n) if city not in ending] + ending


class Endings(Explorer):
    """The last trips of a tour, chosen by clicking leaves, and judged at one level or at two.

    Args:
        instance: a star of at most 12 cities.
        levels: one or two levels at which f jumps. Each gets a slider.
        ending: the last leaves at the outset, in the order of their visits.

    >>> from wtsp_kit import example
    >>> shown = Endings(example("hub"), levels=[27], ending=[1])
    >>> shown.screen.touch("click", "city 3")
    >>> shown.ending
    [3, 1]
    """

    hint = "Click a leaf to put it at the front of the ending. Click it again to take it out."
    restored = ("ending",)

    def __init__(
        self, instance: StarInstance, levels: Sequence[float], ending: Sequence[int] = ()
    ) -> None:
        require(instance, StarInstance, "Endings", MOST_CITIES)
        if not 1 <= len(levels) <= len(_LEVEL_NAMES):
            raise ValueError(f"expected one or two levels, but got {len(levels)}")
        self.ending = _checked_leaves(instance, ending)
        low, high, step = level_slider(instance)["level"]
        self.others = {
            name: slider(name, level, low, high, step, width=215, label_width=None)
            for name, level in zip(_LEVEL_NAMES, levels, strict=False)
        }
        sliders = list(self.others.values())
        self.panel = LoadPanel(instance, beside=sliders)
        picture = Picture(
            "A star, the last trips of a tour, and the load along them against each level.",
            layout="ab;ac",
            size=(WIDTH, 270),
            widths=(270, 460),
            heights=(7, 1),
            margins=(0, 14, 12, 38),
            gaps=(76, 4),
        )
        picture.axes[0].set_position((0, 0, 270 / WIDTH, 1))
        self.launch(picture, [self.panel], [*self.panel.inputs, *sliders])

    def _toggle(self, leaf: int) -> None:
        if leaf in self.ending:
            self.ending = [other for other in self.ending if other != leaf]
        else:
            self.ending = [leaf, *self.ending]

    def draw(self, *axes: Any) -> str:
        star_ax, load_ax, trips_ax = axes
        star = self.panel.instance
        levels = [settled_level(star, control.value) for control in self.others.values()]
        draw_star(star_ax, star, 0, fills=dict.fromkeys(self.ending, style.PALE_TOUR))
        self.screen.cities(
            star_ax,
            drag=self.panel.move,
            click=self._toggle,
            says="put in the ending, or take out",
            clickable=range(1, star.n),
        )
        self._draw_ending(load_ax, trips_ax, star)
        verdicts = [self._judge(load_ax, star, level, row) for row, level in enumerate(levels)]
        opening = "The ending is empty."
        if self.ending:
            weight = number(load_of(star.weights, self.ending))
            opening = f"The tour ends …, {listed(self.ending)}. That ending weighs {weight}."
        return "\n".join([opening, *verdicts])

    def _draw_ending(self, load_ax: Axes, trips_ax: Axes, star: StarInstance) -> None:
        legs = tour_legs(star, _ending_with(star, self.ending))
        end = legs.travelled[-1]
        left = end - trips_length(star, self.ending)
        xlim = (0, 1.06 * end or 1)
        top = steady_top(load_ax, "y", 1.05 * legs.loads[-1])
        set_axes(load_ax, xlim, (0, top), ylabel="load", xticks={})
        set_axes(trips_ax, xlim, (-0.6, 0.6), xlabel="distance travelled", yticks={})
        draw_blocks(trips_ax, 0, [left], ["the other leaves, in any order"], style.PALE, height=1)
        draw_set(trips_ax, star, self.ending, left=left, y=0, height=1, filled=self.ending)
        first = star.n - 1 - len(self.ending)
        turns = [left, *legs.travelled[first + 1 :]]
        loads = [*legs.loads[first:], legs.loads[-1]]
        style.line(load_ax, turns, loads, color=style.LOAD, lw=2, drawstyle="steps-post")
        before = load_before(star, self.ending)
        style.marks(load_ax, (left, before), 30, facecolors=style.LOAD)
        style.labels(load_ax, (left, before), [f"load {number(before)}"], shift=(0, -9))

    def _judge(self, ax: Axes, star: StarInstance, level: float, row: int) -> str:
        """Draws the level, and its final stretch if the ending holds it."""
        name = number(level)
        style.named_level(ax, level, f"ℓ = {name}")
        behind = weight_behind(star, level)
        weight = load_of(star.weights, self.ending)
        need = f"Level {name} needs a weight above {number(behind)}"
        if not reaches(star, self.ending, level):
            claim(weight, "≤", behind)
            return f"{need}: the ending is too light."
        claim(weight, ">", behind)
        length = trips_length(star, final_stretch(star, _ending_with(star, self.ending), level))
        end = 2 * star.radii.sum()
        text = f"D({name}) = {number(length)}"
        draw_span(ax, (0.05 + 0.17 * row) * ax.get_ylim()[1], (end - length, end), text, style.TOUR)
        least = least_stretches(star, [level])[0]
        claim(least, "≤", length)
        if Claim(least, "<", length).holds:
            return f"{need}: {text}. Another ending does better."
        return f"{need}: {text}. No tour does better."


def stacked(star: StarInstance, sets: Sequence[Sequence[int]]) -> Storyboard:
    """Sets of leaves stacked into one ending, in which a shared leaf keeps only its last place.

    Args:
        star: at most 12 cities, with the centre as city 0.
        sets: lists of leaves. The first of them goes at the very end of the tour.
    """
    require(star, StarInstance, "stacked", MOST_CITIES)
    checked = [_checked_leaves(star, leaves) for leaves in sets]
    total = sum(trips_length(star, leaves) for leaves in checked)

    def draw(ax: Axes) -> str:
        right = steady_top(ax, "x", total)
        rows = {0.0: "the sets", -1.0: "the ending"}
        label = "length, lined up at the end of the tour"
        set_axes(ax, (0, right), (-1.8, 0.8), xlabel=label, xticks={}, yticks=rows)
        end = 0.99 * right
        left = end
        ending: list[int] = []
        for leaves in checked:
            length = trips_length(star, leaves)
            left -= length
            new = [leaf for leaf in leaves if leaf not in ending]
            draw_set(ax, star, leaves, left=left, y=0, height=0.4, filled=new)
            draw_span(ax, 0.33, (left, left + length), braced(sorted(leaves)))
            ending = new + ending
        length = trips_length(star, ending)
        draw_set(ax, star, ending, left=end - length, y=-1, height=0.4, filled=ending)
        draw_span(ax, -1.33, (end - length, end), number(length), style.TOUR, below=True)
        claim(length, "≤", total)
        return (
            f"The sets' lengths add up to {number(total)}. A leaf that comes again later (white) is "
            f"dropped. The ending is …, {listed(ending)}, of length {number(length)}."
        )

    fills = [{leaf: style.PALE_TOUR for leaves in checked for leaf in leaves}]
    description = "Sets of trips end to end, and the ending that is left without the repeats."
    return beside_a_star(star, description, [draw], fills=fills)
