"""The approximation ratio of the paper's star algorithm is 7: a bad star, and the upper bound."""

from collections.abc import Callable
from functools import partial

from matplotlib.axes import Axes

from ...algorithms.budget_paths import loaded_distance
from ...algorithms.star import bucket_order, final_stretch
from ...drawing import style
from ...drawing.claims import Claim, claim
from ...drawing.levels import level_slider, narrowest_tour, reaches, settled_level
from ...drawing.rows import draw_blocks, draw_limit, draw_span, row_axes
from ...drawing.storyboard import Storyboard, assume
from ...drawing.stretches import beside_a_star, draw_rounds, draw_set, rounds_of, trips_length
from ...drawing.words import braced, listed, number
from ...model.instances import StarInstance
from ...model.loads import load_of


def _draw_ends(
    ax: Axes, star: StarInstance, level: float, ours: list[int], best: list[int]
) -> None:
    """Our tour and the narrowest, with their final stretches in colour."""
    length = trips_length(star, ours)
    row_axes(ax, ["our tour π", "π*"], length, xlabel="distance travelled")
    for y, order, name, colour in ((0, ours, "H", style.TOUR), (-1, best, "H*", style.OPTIMAL)):
        stretch = final_stretch(star, order, level)
        draw_set(ax, star, order[1:], left=0, y=y, height=0.42, filled=stretch, rival=y < 0)
        width = loaded_distance(star, order, level)
        text = f"{name}({number(level)}) = {number(width)}"
        draw_span(ax, y - 0.3, (length - width, length), text, colour, below=True)


def two_tours(star: StarInstance, level: float, letters: str = "") -> Storyboard:
    """What each budget buys, and how far that tour and the best one travel with a load on board.

    Args:
        star: A star of up to 12 cities, with every radius above 0.
        level: The load ℓ from which distance counts.
        letters: Further names for the star's last leaves, one letter each.
    """
    buckets = rounds_of(star, "two_tours")
    level = settled_level(star, level)
    ours = bucket_order(star, buckets)
    best = narrowest_tour(star, level)

    def bought(ax: Axes) -> str:
        draw_rounds(ax, star, buckets, len(buckets))
        caption = "What each budget buys, with new leaves in blue"
        if not letters:
            return f"{caption}."
        lettered = enumerate(letters, star.n - len(letters))
        return f"{caption}: {listed(f'{letter} is leaf {leaf}' for leaf, letter in lettered)}."

    def compared(ax: Axes) -> str:
        _draw_ends(ax, star, level, ours, best)
        paid = loaded_distance(star, ours, level)
        least = loaded_distance(star, best, level)
        claim(least, "≤", paid)
        return (
            f"The final stretches at ℓ = {number(level)} are in colour. We pay {number(paid)} "
            f"against an optimum of {number(least)}: ratio {paid / least:.2f}."
        )

    description = "A star, what each budget buys, and the end of our tour against the best."
    return beside_a_star(star, description, [bought, compared])


def upper_bound(star: StarInstance, level: float) -> Storyboard:
    """The sets Y, F and S* of the proof that H < 7H*, and the lengths that it compares.

    Args:
        star: A star of up to 12 cities, with every radius above 0.
        level: The load ℓ. The figure has as many steps as the proof needs there.
    """
    buckets = rounds_of(star, "upper_bound")
    level = settled_level(star, level)
    ours = bucket_order(star, buckets)
    best = narrowest_tour(star, level)
    width = loaded_distance(star, ours, level)
    length = partial(trips_length, star)
    weight = partial(load_of, star.weights)

    enough = (i for i, bucket in enumerate(buckets) if reaches(star, bucket.chosen, level))
    i = next(enough, len(buckets) - 1)
    budget = buckets[i].budget
    bought = buckets[i].chosen  # Jᵢ
    bought_before = buckets[i - 1].chosen if i else []
    new = buckets[i].new
    crossing = final_stretch(star, ours, level)[0]
    early = new[: new.index(crossing) + 1] if crossing in new else []  # Y
    dropped = [leaf for leaf in bought_before if leaf not in bought]  # F
    theirs = final_stretch(star, best, level)  # S*
    union = [*theirs, *(leaf for leaf in early if leaf not in theirs)]
    shared = [leaf for leaf in early if leaf in theirs]
    is_over_budget = Claim(length(union), ">", budget).holds
    if early and not is_over_budget:
        is_heavier = Claim(weight(union), ">", weight(bought)).holds
        ties = is_heavier and Claim(length(union), "=", budget).holds
        swapped = length(bought_before) - length(dropped) + length(shared)
        assume(
            not ties and not Claim(swapped, "=", budget / 2).holds,
            "Some of these trips miss their budget by rounding alone. Move a leaf a little.",
        )

    colours = dict.fromkeys(ours, "white")
    colours |= dict.fromkeys(early, style.PALE_TOUR)
    colours |= dict.fromkeys(dropped, style.PALE_LOAD)

    def draw_rows(ax: Axes, sets: dict[str, list[int]]) -> None:
        row_axes(ax, list(sets), [budget, *map(length, sets.values())], room=0.9)
        note = f"ℓ = {number(level)}, so i = {i + 1}"
        style.labels(ax, (ax.get_xlim()[1], 0), [note], size=9.5, colour=style.TOUR, align=1)
        for row, leaves in enumerate(sets.values()):
            fills = [colours[leaf] for leaf in leaves]
            draw_blocks(ax, -row, 2 * star.radii[leaves], leaves, fills, height=0.42)

    def name_the_sets(ax: Axes) -> str:
        _draw_ends(ax, star, level, ours, best)
        if not early:
            smaller, larger = claim(width, "<", budget).texts
            return (
                f"Here i = {i + 1}, and our crossing leaf {crossing} is in an earlier "
                f"round's bucket. So H = {smaller} < B = {larger}, and the proof ends."
            )
        for name, leaves in (("Y", early), *(("F", [leaf]) for leaf in dropped)):
            left = length(ours[: ours.index(leaves[0])])
            draw_span(ax, 0.32, (left, left + length(leaves)), name)
        return (
            f"At ℓ = {number(level)}, i = {i + 1} and B = {number(budget)}. Our crossing leaf "
            f"is {crossing}, and Y = {braced(early)}, F = {braced(dropped)}, S* = {braced(sorted(theirs))}."
        )

    def count_the_pieces(ax: Axes) -> str:
        earlier = [leaf for bucket in buckets[:i] for leaf in bucket.new]
        rest = [leaf for leaf in earlier if leaf not in bought and leaf not in dropped]
        draw_rows(ax, {"Jᵢ": bought, "F": dropped, "the rest": rest})
        draw_limit(ax, budget, (-0.4, 0.4), "B")
        draw_limit(ax, budget / 2, (-2.4, -0.7), "B/2")
        bound = 1.5 * budget + length(dropped) - length(early) / 2
        smaller, larger = claim(width, "<", bound).texts
        return (
            "The buckets 1 to i, in three pieces. At most half of the blue Y counts, so\n"
            f"H = {smaller} < 3B/2 + len(F) − len(Y)/2 = {larger}."
        )

    def try_the_union(ax: Axes) -> str:
        draw_rows(ax, {"S* ∪ Y": union, "Jᵢ": bought})
        draw_limit(ax, budget, (-1.4, 0.4), "B")
        if is_over_budget:
            larger, smaller = claim(length(early), ">", budget - length(theirs)).texts
            return (
                f"S* ∪ Y is over the budget, so len(Y) = {larger} > "
                f"B − len(S*) = {smaller}, and the proof ends here."
            )
        lighter, heavier = claim(weight(union), "≤", weight(bought)).texts
        return (
            f"S* ∪ Y is within the budget, so its weight {lighter} "
            f"is at most that of Jᵢ, {heavier}. On to step 4."
        )

    def swap(ax: Axes) -> str:
        kept = [leaf for leaf in bought_before if leaf in bought]
        draw_rows(ax, {"Jᵢ₋₁": kept + dropped, "swapped": kept + shared})
        for y, leaves, name in ((0.3, dropped, "F"), (-1.3, shared, "S* ∩ Y")):
            ends = (length(kept), length(kept + leaves))
            draw_span(ax, y, ends, f"{name}: weight {number(weight(leaves))}", below=y < 0)
        draw_limit(ax, budget / 2, (-1.25, -0.5), "B/2")
        claim(weight(dropped), "<", weight(shared))
        shorter, longer = claim(length(dropped), "<", length(shared)).texts
        return (
            "Swapping F for S* ∩ Y adds weight, so it must break the budget: "
            f"len(F) = {shorter} < len(S* ∩ Y) = {longer}."
        )

    steps: list[Callable[[Axes], str]] = [name_the_sets]
    if early:
        steps += [count_the_pieces, try_the_union]
    if early and not is_over_budget:
        steps.append(swap)
    description = "Rows of trips: the sets Y, F and S*, held against the budgets B and B/2."
    return beside_a_star(star, description, steps, fills=[colours], sliders=level_slider(star))
