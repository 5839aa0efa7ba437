"""The star algorithm at work: a round on the star, and the tour as it fills from the back."""

from matplotlib.axes import Axes

from ...algorithms.star import Bucket
from ...drawing import style
from ...drawing.panels import set_axes, steady_top
from ...drawing.stretches import draw_set, trips_length
from ...model.instances import StarInstance


def round_fills(buckets: list[Bucket]) -> dict[int, str]:
    """The leaves after the rounds `buckets`: the last one's new leaves are blue, older ones white."""
    older = {leaf: "white" for bucket in buckets[:-1] for leaf in bucket.new}
    return older | {leaf: style.PALE_TOUR for bucket in buckets[-1:] for leaf in bucket.new}


def draw_trips(ax: Axes, star: StarInstance, buckets: list[Bucket], total: float) -> None:
    """The trips placed so far, filling the tour from its end."""
    right = steady_top(ax, "x", total)
    set_axes(ax, (0, right), (-0.6, 0.6), xlabel="the trips, placed from the back", yticks={})
    leaves = [leaf for bucket in reversed(buckets) for leaf in bucket.new]
    style.boxes(ax, [(0, total, -0.5, 0.5)], style.PALE)
    new = buckets[-1].new if buckets else []
    draw_set(ax, star, leaves, left=total - trips_length(star, leaves), y=0, height=1, filled=new)
