"""A proof's figure to step through, and a plain map. Both answer to the reader's changes."""

import inspect
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Self

from ..drawing.picture import Picture
from ..drawing.scene import drawn_on
from ..drawing.storyboard import Storyboard
from ..drawing.tours import MOST_LABELLED, describe, plot_tour
from ..drawing.words import route
from ..model.checks import Order
from ..model.costs import CostFunction
from ..model.instances import Instance, MatrixInstance, PathInstance, require_any
from .controls import row, slider, tidy
from .explorer import Explorer
from .load_panel import LoadPanel

_GREEK_LETTERS = {"eps": "ε", "delta": "δ", "beta": "β"}


class Steps(Explorer):
    """A figure to step through, drawn anew whenever the reader changes one of its arguments.

    A figure is a function that returns a `Storyboard(make_picture, steps)`. `make_picture()` gives
    the `Picture`. Each step is called with that picture's panels, one empty matplotlib `Axes` for
    each. It draws the whole of its frame, and returns its caption.

    The reader can change these arguments of the figure:

    - The first, if it is an instance. Its cities can be dragged, and its weights have sliders.
    - One called `f`, beside such an instance. It has a slider, and a menu of other functions.
    - Those named in the storyboard's `sliders`, which has the form `{"name": (low, high, step)}`.
      If `step` is an int, the figure gets whole numbers; write 1.0 to get floats.

    A load that makes f infinite is refused. The weight of the storyboard's `start` is not counted.

    Args:
        figure: The function itself, not its result.
        *arguments: The figure's positional arguments at the outset.
        **options: Its keyword arguments.

    Attributes:
        board: The present storyboard.
        panel: The `LoadPanel` of the instance and f, or None.
        others: The sliders that the storyboard asked for, by argument.

    Example:
        >>> import wtsp_kit as wk
        >>> from wtsp_kit.figures import Picture, Storyboard, plot_tour
        >>> def heavy_cities(instance, limit=3):
        ...     def show_map(ax):
        ...         plot_tour(instance, [], ax)
        ...         return f"The map has {instance.n} cities."
        ...
        ...     def count(ax):
        ...         plot_tour(instance, [], ax)
        ...         return f"{sum(instance.weights > limit)} of them weigh more than {limit}."
        ...
        ...     return Storyboard(
        ...         lambda: Picture("A map."), [show_map, count], sliders={"limit": (0, 9, 1)}
        ...     )
        >>> shown = Steps(heavy_cities, wk.PathInstance([0, 1, 3, 7], [4, 9, 1, 2]))
        >>> shown.go_to(2)
        >>> shown.caption
        '2 of them weigh more than 3.'
        >>> shown.others["limit"].value = 1
        >>> shown.caption
        '3 of them weigh more than 1.'
    """

    still_has_all_steps = True

    def __init__(self, figure: Callable[..., Storyboard], *arguments: Any, **options: Any) -> None:
        self.board = figure(*arguments, **options)
        if not isinstance(self.board, Storyboard):
            kind = type(self.board).__name__
            raise TypeError(f"a figure must return a Storyboard, but this one returned a {kind}")
        parameters = inspect.signature(figure).parameters
        self._figure = figure
        self._names = list(parameters)
        self._given_arguments = arguments
        self._given_options = options
        self._board_settings: dict[str, Any] | None = None
        self._only: range | None = None

        given = dict(zip(self._names, arguments, strict=False)) | options
        first = given.get(self._names[0]) if given else None
        self.others = {}
        for name, span in self.board.sliders.items():
            if name not in given and name not in parameters:
                raise ValueError(f"`sliders` names {name!r}, which is no argument of the figure")
            if name not in given:
                given[name] = self._given_options[name] = parameters[name].default
            self.others[name] = _argument_slider(name, given[name], span)

        others = list(self.others.values())
        self.panel = self.make_panel(first, given.get("f"), others)
        controls = self.panel or row(*others)
        inputs = [*self.panel.inputs, *others] if self.panel else others
        self.launch(self.board.make_picture(), [controls], inputs, step=1)

    def only(self, *steps: int) -> Self:
        """Show only these steps, which keep their numbers, to set them beside their part of a proof.

        Args:
            *steps: One step's number, or those of several that follow one another.

        Returns:
            This explorer, so that `Steps(figure, instance).only(2, 3)` can end a cell.
        """
        count = len(self.board.steps)
        wanted = range(steps[0], steps[-1] + 1) if steps else range(0)
        if not steps or list(steps) != list(wanted) or wanted.start < 1 or wanted[-1] > count:
            raise ValueError(f"expected steps in a row, from 1 to {count}, but got {list(steps)}")
        self._only = wanted
        self.go_to(wanted.start)
        return self

    def still_text(self) -> str:
        """The caption, after the number by which the lesson's text knows this step."""
        if len(self.board.steps) == 1:
            return self.caption
        return f"Step {self.step}. {self.caption}"

    def make_panel(self, first: Any, f: CostFunction | None, beside: list[Any]) -> Any:
        """The controls for the first argument and f, with the sliders `beside` them; or None.

        A subclass may return a widget of its own, with `inputs` and `case` as in `LoadPanel`.
        """
        if not isinstance(first, Instance):
            return None
        return LoadPanel(first, f, city=self.board.city, weighs=self.board.weighs, beside=beside)

    @property
    def arguments(self) -> tuple[Any, ...]:
        """The positional arguments, as the reader has set them."""
        settings = self._settings()
        arguments = list(self._given_arguments)
        for k, name in enumerate(self._names[: len(arguments)]):
            arguments[k] = settings.get(name, arguments[k])
        return tuple(arguments)

    def _settings(self) -> dict[str, Any]:
        """What the controls say, by argument."""
        settings = {}
        for name, control in self.others.items():
            is_whole = isinstance(control.value, int)
            settings[name] = control.value if is_whole else tidy(control.value)
        if self.panel:
            first, f = self.panel.case(self.board.start)
            settings[self._names[0]] = first
            settings["f"] = f
        return settings

    def draw(self, *axes: Any) -> str:
        """Draw the present step, from a new storyboard if the reader has changed an argument."""
        settings = self._settings()
        if self._board_settings is not None and settings != self._board_settings:
            options = {name: settings.get(name, x) for name, x in self._given_options.items()}
            self.board = self._figure(*self.arguments, **options)
        self._board_settings = settings

        count = len(self.board.steps)
        offered = self._only or range(1, count + 1)
        last = min(offered[-1], count)  # a change of the instance may leave fewer steps
        first = min(offered[0], last)
        step = self.player("step", last=last, first=first, shown=last > first)
        caption = self.board.steps[step - 1](*axes)
        if not isinstance(caption, str):
            raise TypeError(f"step {step} must return its caption, but it returned {caption!r}")

        hints = []
        if last > first:
            hints.append("Step through the figure with ‹ and ›.")
        if drag_hint := self.offer_drags(axes):
            hints.append(drag_hint)
        self.hint = " ".join(hints) or "The figure follows its sliders, and the call in its cell."
        return caption

    def offer_drags(self, axes: Sequence[Any]) -> str:
        """Give handles to the cities of the first argument. Returns a hint, if any can be dragged."""
        for ax in axes:
            drawn = drawn_on(ax)
            if self.panel and drawn and drawn.instance == self.panel.instance:
                self.screen.cities(ax, drag=self.panel.move)
        return "Drag a city, and the figure follows." if self.screen.drafts else ""


def _argument_slider(name: str, value: float, span: Any) -> Any:
    try:
        low, high, step = span
    except (TypeError, ValueError):
        raise ValueError(f"the slider for {name!r} needs (low, high, step), not {span!r}") from None
    label = _GREEK_LETTERS.get(name, name)
    return slider(label, value, low, high, step, width=210, label_width=None)


class Map(Steps):
    """A small instance, with cities to drag and weights to slide.

    Args:
        instance: Any kind of instance, with few enough cities to label each one.
        order: A tour to draw on it, or the beginning of one. By default there is none.

    Example:
        >>> import wtsp_kit as wk
        >>> shown = Map(wk.PathInstance([0, 1, 3], [4, 9, 1]), order=[0, 2, 1])
        >>> shown.screen.touch("drag", "city 2", 5)
        >>> shown.panel.instance.positions.tolist()
        [0.0, 1.0, 5.0]
    """

    def __init__(self, instance: Instance, order: Order = ()) -> None:
        require_any(instance, "Map", MOST_LABELLED)
        super().__init__(_map, instance, list(order))


def _map(instance: Instance, order: list[int]) -> Storyboard:
    def draw(ax: Any) -> str:
        plot_tour(instance, order, ax)
        sentences = []
        if len(order) == instance.n:
            sentences.append(f"The tour is {route([*order, order[0]])}.")
        sentences.append("Each city has its number inside, and its weight on an orange tag.")
        if isinstance(instance, MatrixInstance):
            lengths = ", so each leg bears its length" if order else ""
            sentences.append(f"The drawing is not to scale{lengths}.")
        return " ".join(sentences)

    is_flat = isinstance(instance, PathInstance) and not order
    size = (620, 130 if is_flat else 300)
    picture = partial(Picture, describe(instance, order), size=size, margins=(46, 16, 10, 40))
    return Storyboard(picture, [draw])
