"""Lesson 02: the jump in f, the reason for each part of the gadget, and Theorem 1.

Each figure takes the numbers first. In an `order`, city k + 1 stands for numbers[k].
"""

import math
from collections.abc import Sequence
from functools import partial
from itertools import combinations

from matplotlib.axes import Axes

from ...algorithms.exact import solve_exact
from ...algorithms.partition import PartitionStar, cheapest_order, partition_to_star
from ...drawing import style
from ...drawing.claims import claim
from ...drawing.picture import Picture
from ...drawing.storyboard import Storyboard
from ...drawing.tours import plot_tour
from ...drawing.words import number
from ...model.checks import Order, permutation
from ...model.costs import Step
from ...model.instances import StarInstance
from ...model.tours import tour_cost
from .drawing import (
    Crossing,
    crossing,
    crossing_above,
    draw_crossing,
    draw_f,
    draw_gadget,
    draw_load,
    draw_paid_area,
    draw_trips,
    name_stretch,
)

MOST_NUMBERS = 8
_BESIDE_THE_STAR = partial(
    Picture, size=(820, 300), widths=(1, 1.9), margins=(28, 14, 20, 36), gaps=(66, 40)
)
_TWO_TOURS = partial(_BESIDE_THE_STAR, layout="ab;ac", size=(820, 330), margins=(28, 14, 10, 36))


def drawable_star(
    numbers: Sequence[int], extra_leaf: bool = True, heavy_centre: bool = True
) -> PartitionStar:
    """`partition_to_star`, unless there are too many numbers for a picture."""
    star = partition_to_star(numbers, extra_leaf=extra_leaf, heavy_centre=heavy_centre)
    if len(star.numbers) > MOST_NUMBERS:
        raise ValueError(
            f"got {len(star.numbers)} numbers; the picture holds at most {MOST_NUMBERS}"
        )
    return star


def twins_swapped(star: PartitionStar, order: list[int]) -> list[int]:
    """The extra leaf changes places with the leaf of a largest number, which has the same size."""
    extra = len(star.numbers) + 1
    twin = 1 + star.numbers.index(max(star.numbers))
    return [{extra: twin, twin: extra}.get(city, city) for city in order]


def _plain_star(numbers: Sequence[int]) -> PartitionStar:
    return drawable_star(numbers, extra_leaf=False, heavy_centre=False)


def _from_centre(star: PartitionStar, order: Order) -> tuple[list[int], Crossing]:
    tour = permutation(order, len(star.radii)).tolist()
    if tour[0] != 0:
        raise ValueError(f"the order begins at city {tour[0]}; this figure needs the centre, 0")
    cross = crossing(star, tour)
    assert cross is not None, "the leaves weigh more than λ/2"
    return tour, cross


def _draw_tour(
    left: Axes, right: Axes, star: PartitionStar, order: Order, ring: int = 0
) -> Crossing:
    """A tour from the centre, with its crossing leaf (and the leaf `ring`) marked."""
    tour, cross = _from_centre(star, order)
    draw_gadget(left, star, tour, tour[1 : cross.place], {tour[cross.place], ring} - {0})
    draw_crossing(right, draw_load(right, star, tour), cross)
    return cross


def _name_paid_parts(ax: Axes, star: PartitionStar, cross: Crossing, rest: str) -> None:
    """Over the paid stretch, its two parts: the way back, and the trips `rest`."""
    begin = 2 * cross.x + cross.s
    end = 2 * sum(star.radii)
    name_stretch(ax, begin, begin + cross.s, "s")
    if end > begin + cross.s:
        name_stretch(ax, begin + cross.s, end, rest)


def leaves(numbers: Sequence[int]) -> Storyboard:
    """The star with one leaf for each number, and nothing else.

    Args:
        numbers: the whole numbers of the Partition problem; at most 8.
    """
    star = _plain_star(numbers)

    def draw(ax: Axes) -> str:
        draw_gadget(ax, star, [])
        total = sum(star.numbers)
        claim(2 * sum(star.radii), "=", 2 * total)
        return (
            "A leaf's size stands on its road and on its weight tag; inside is its city number. "
            "The solid part of a road is to scale. "
            f"Here λ = {total}, and every tour is {2 * total} long."
        )

    description = "A star with one leaf for each number; its radius and weight are that number."
    picture = partial(Picture, description, size=(820, 220), margins=(10, 10, 6, 6))
    return Storyboard(picture, [draw])


def find_the_jump(numbers: Sequence[int], jump: int) -> Storyboard:
    """The cheapest tour of the plain star, if f jumps from 0 to 1 at a load that the reader sets.

    Args:
        numbers: the whole numbers of the Partition problem; at most 8.
        jump: the greatest load that travels for free.
    """
    star = _plain_star(numbers)
    total = sum(star.numbers)
    best = solve_exact(star.instance, Step([jump], [0, 1]), start=0)
    cross = crossing_above(star.weights, best.order, jump)
    free = best.order[1 : cross.place] if cross else best.order[1:]
    reached = cross.x if cross else total

    def draw(left: Axes, right: Axes) -> str:
        draw_gadget(left, star, best.order, free)
        along = draw_trips(right, star.instance, best.order, total / 2)
        draw_paid_area(right, along, cross)
        end = right.get_xlim()[1]
        shown = min(jump, right.get_ylim()[1])
        style.boxes(right, [(0, end, 0, shown)], style.PALE_LOAD, alpha=0.5, zorder=0)
        style.labels(right, (end, shown), [f"free up to {jump}"], shift=(-4, -7), align=1)
        claim(reached, "≤", jump)
        if 2 * reached == total:
            outcome = "That is exactly λ/2: the tour has found a partition."
        else:
            outcome = f"We want λ/2 = {number(total / 2)}."
        return (
            f"Travel is free up to load {jump}. The cheapest tour costs {number(best.cost)}, the blue "
            f"area.\nIts free trips go to the dark leaves, which weigh {reached}. {outcome}"
        )

    description = (
        "Left: the star. Right: the load along its cheapest tour, with the free loads shaded; "
        "below it the trips, and f(load), whose area is the cost."
    )
    step = math.gcd(*star.numbers)
    picture = partial(_BESIDE_THE_STAR, description, layout="ab")
    return Storyboard(picture, [draw], sliders={"jump": (0, max(total, jump), step)})


def equal_roads(numbers: Sequence[int], upper: Order, lower: Order) -> Storyboard:
    """Two tours of a star whose roads all have length 1, so that only the weights are the numbers.

    Args:
        numbers: the whole numbers of the Partition problem; at most 8.
        upper: the tour in the upper panel, from the centre.
        lower: the tour in the lower panel, likewise.
    """
    plain = _plain_star(numbers)
    half = sum(plain.numbers) / 2
    star = StarInstance([0] + [1] * len(plain.numbers), plain.weights)

    def draw(left: Axes, *panels: Axes) -> str:
        plot_tour(star, [], left)
        sentences = []
        for ax, place, order in zip(panels, ("Above", "Below"), (upper, lower), strict=True):
            tour, cross = _from_centre(plain, order)
            draw_paid_area(ax, draw_trips(ax, star, tour, half), cross)
            cost = tour_cost(star, tour, Step([half], [0, 1]))
            claim(cost, "=", 1 + 2 * (len(tour) - 1 - cross.place))
            sentences.append(f"{place}, the free trips collect {cross.x}, and T = {number(cost)}.")
        return "Every road has length 1, so only the number of paid trips counts.\n" + " ".join(
            sentences
        )

    description = "A star with equal roads, and the load and the cost along two tours of it."
    return Storyboard(partial(_TWO_TOURS, description), [draw])


def crossing_leaf(numbers: Sequence[int], order: Order) -> Storyboard:
    """The load along a tour of the plain star, its crossing leaf, and the stretch that is paid for.

    Args:
        numbers: the whole numbers of the Partition problem; at most 8.
        order: a tour that starts at the centre.
    """
    star = _plain_star(numbers)
    tour, cross = _from_centre(star, order)
    total = sum(star.numbers)
    x = cross.x
    s = cross.s

    def load(left: Axes, right: Axes) -> str:
        draw_gadget(left, star, tour)
        draw_load(right, star, tour, paid=False)
        return (
            "The tour is a row of trips, one box for each leaf. The load rises in the middle "
            "of a box, where the cart turns back at the leaf."
        )

    def passes(left: Axes, right: Axes) -> str:
        draw_gadget(left, star, tour, tour[1 : cross.place], [tour[cross.place]])
        draw_crossing(right, draw_load(right, star, tour, paid=False), cross)
        claim(x, "≤", total / 2)
        claim(x + s - total / 2, ">", 0)
        return (
            f"The load passes λ/2 at the ringed leaf, the crossing leaf, of size s = {s}. "
            f"The dark leaves come before it, and weigh ℓ = {x}."
        )

    def pays(left: Axes, right: Axes) -> str:
        _name_paid_parts(right, star, _draw_tour(left, right, star, tour), "2(λ − ℓ − s)")
        claim(s + 2 * (total - x - s), "=", star.cost(tour))
        return (
            "The blue area is 1 high. Its width is the way back from the crossing leaf, and all "
            f"later trips.\nT = {s} + 2 · ({total} − {x} − {s}) = {star.cost(tour)}."
        )

    description = (
        "Left: the star. Right: the load along a tour, which passes λ/2 at the crossing leaf, "
        "from ℓ to ℓ + s. Everything after that point is paid for."
    )
    return Storyboard(partial(_BESIDE_THE_STAR, description, layout="ab"), [load, passes, pays])


def extra_leaf(numbers: Sequence[int], upper: Order, lower: Order) -> Storyboard:
    """Two tours of the plain star; then the same two, crossing λ/2 at an extra leaf.

    Args:
        numbers: the whole numbers of the Partition problem; at most 8.
        upper: the tour in the upper panel, from the centre and without the extra leaf.
        lower: the tour in the lower panel, likewise.
    """

    def compare(lead: str, has_extra: bool, left: Axes, *panels: Axes) -> str:
        star = drawable_star(numbers, extra_leaf=has_extra, heavy_centre=False)
        costs = []
        draw_gadget(left, star, [])
        for ax, order in zip(panels, (upper, lower), strict=True):
            tour, cross = _from_centre(_plain_star(numbers), order)
            if has_extra:
                tour.insert(cross.place, len(tour))
            tour, cross = _from_centre(star, tour)
            draw_crossing(ax, draw_load(ax, star, tour), cross)
            if has_extra:
                claim(cross.s, "=", max(numbers))
            costs.append(f"ℓ = {cross.x} and s = {cross.s} give T = {star.cost(tour)}")
        return f"{lead}\nAbove, {costs[0]}. Below, {costs[1]}."

    steps = [
        partial(compare, "No extra leaf: the cost depends on s as well as on ℓ.", False),
        partial(compare, "Both tours now cross at the extra leaf, so ℓ alone decides.", True),
    ]
    description = (
        "The star, and the load along two tours of it. Without the extra leaf their crossing "
        "leaves differ in size; with it, both cross at a leaf of the largest size."
    )
    return Storyboard(partial(_TWO_TOURS, description), steps)


def gadget(numbers: Sequence[int]) -> Storyboard:
    """The whole construction of Theorem 1: the star and its f.

    Args:
        numbers: the whole numbers of the Partition problem; at most 8.
    """
    star = drawable_star(numbers)
    total = sum(star.numbers)
    k = star.threshold

    def draw(left: Axes, right: Axes) -> str:
        draw_gadget(left, star, [])
        draw_f(right, star)
        claim(total + max(star.numbers), "=", k)
        claim(sum(star.weights[1:]), "=", k)
        claim(star.weights[0], "=", k + 1)
        return (
            f"λ/2 = {number(total / 2)} and K = {total} + {max(star.numbers)} = {k}. "
            f"The leaves weigh K in all, and the centre weighs {k + 1}. The extra leaf is white.\n"
            "The filled marks matter: at exactly λ/2, f is still 0, and f(K) is still finite."
        )

    description = "The gadget's star, and its f: 0 up to λ/2, then 1 up to K, and infinite above."
    return Storyboard(partial(_BESIDE_THE_STAR, description, layout="ab"), [draw])


def _best_group(numbers: Sequence[int]) -> list[int]:
    """The positions of a group whose sum comes closest to λ/2 from below."""
    positions = range(len(numbers))

    def total(group: Sequence[int]) -> int:
        return sum(numbers[k] for k in group)

    groups = (group for size in positions for group in combinations(positions, size))
    light = (group for group in groups if 2 * total(group) <= sum(numbers))
    return list(max(light, key=total))


def theorem_1(numbers: Sequence[int], order: Order) -> Storyboard:
    """The four steps of Theorem 1's proof, each with a tour and the load along it.

    Args:
        numbers: the whole numbers of the Partition problem; at most 8.
        order: the tour that step 2 works out. It starts at the centre, and includes the extra leaf.
    """
    star = drawable_star(numbers)
    tour, _ = _from_centre(star, order)
    total = sum(star.numbers)
    largest = max(star.numbers)
    k = star.threshold
    group = _best_group(star.numbers)
    extra = len(star.numbers) + 1
    best = star.tour_for(group)

    def from_a_leaf(left: Axes, right: Axes) -> str:
        middle = len(tour) // 2 + 1
        astray = [*tour[1:middle], 0, *tour[middle:]]
        draw_gadget(left, star, astray)
        along = draw_load(right, star, astray, paid=False)
        style.named_level(right, k, f"K = {k}")
        at = along[middle - 1]
        style.shade(right, at, along[-1])
        style.labels(right, ((at + along[-1]) / 2, 0.7 * k), ["f = ∞"], size=10)
        claim(star.weights[0] - k, ">", 0)
        claim(star.cost(astray), ">", k)
        return (
            f"A tour that starts at a leaf picks up the centre's {k + 1}, which is above K, "
            f"and must travel on. It costs {number(star.cost(astray))}."
        )

    def formula(left: Axes, right: Axes) -> str:
        cross = _draw_tour(left, right, star, tour)
        _name_paid_parts(right, star, cross, "2(K − ℓ − s)")
        claim(k + (total - 2 * cross.x) + (largest - cross.s), "=", star.cost(tour))
        return (
            f"From the centre, T = K + (λ − 2ℓ) + (sₘₐₓ − s) = {k} + {total - 2 * cross.x} + "
            f"{largest - cross.s} = {star.cost(tour)}."
        )

    def to_a_tour(left: Axes, right: Axes) -> str:
        short = total - 2 * _draw_tour(left, right, star, best).x
        claim(star.cost(best), "=", k + short)
        if short:
            return f"No group reaches λ/2. With the best, T = K + {short}."
        return "One group (dark) fills the load to exactly λ/2, and the extra leaf crosses: T = K."

    def to_a_partition(left: Axes, right: Axes) -> str:
        if not star.has_partition():
            _draw_tour(left, right, star, best)
            claim(star.cost(cheapest_order(star)) - k, ">", 0)
            return "No tour costs K: its dark leaves would be a partition, and there is none."
        twin = star.numbers.index(largest)
        half = group if twin in group else sorted(set(range(extra - 1)) - set(group))
        swapped = twins_swapped(star, star.tour_for(half))
        _draw_tour(left, right, star, swapped, ring=extra)
        claim(star.cost(swapped), "=", k)
        claim(sum(star.numbers[position] for position in half), "=", total / 2)
        terms = " + ".join(str(star.numbers[position]) for position in half)
        return (
            "Another tour of cost K, with the extra leaf before the crossing leaf. The two ringed "
            f"leaves have the same size. Swap them, and the first leaves are a group: {terms} = λ/2."
        )

    description = (
        "The gadget, and the load along four tours: one from a leaf, one from the centre, one made "
        "from a partition, and one from which a partition is read."
    )
    steps = [from_a_leaf, formula, to_a_tour, to_a_partition]
    return Storyboard(partial(_BESIDE_THE_STAR, description, layout="ab"), steps)
