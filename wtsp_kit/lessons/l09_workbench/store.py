"""The one place where the workbench's state is replaced, and its earlier states are kept."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import ipywidgets as widgets

from ...drawing.outputs import escape
from ...drawing.picture import DRAWING
from ...widgets.controls import alert, button
from .state import State
from .worker import Stopped, Worker

Change = Callable[[State], State]
_MOST_UNDONE = 50
_MOST_CITIES_KEPT = 1_000_000


@contextmanager
def refusing() -> Iterator[None]:
    try:
        yield
    except (ValueError, OSError) as error:
        raise ValueError(f"Nothing was changed: {error}") from error


class StateStore:
    """Controls propose changes and show `state`; none of them holds anything of its own.

    Each of `views` is called with the state after every proposal, so that a control whose
    proposal is refused or stopped springs back.
    """

    def __init__(self, state: State) -> None:
        self.state = state
        self._showing = False
        self.past: list[State] = []
        self.future: list[State] = []
        self.gesture: object = None
        self.views: list[Callable[[State], object]] = []
        self.worker = Worker(self.tell)
        self.message = widgets.HTML()

    def watch(self, control: Any, action: Callable[[Any], object]) -> None:
        """Call `action` with each value that the user, and not a view, gives to `control`."""
        control.observe(lambda change: self._attempt(partial(action, change.new)), "value")

    def button(self, label: str, action: Callable[[], object]) -> widgets.Button:
        """A double click on it counts as one."""
        return button(label, partial(self._attempt, action)).add_class("wtsp-once")

    def change(self, method: Callable[..., State], *arguments: Any, gesture: object = None) -> None:
        """Go to `method(state, *arguments)`. Successive changes of one `gesture` are one to Undo."""
        with DRAWING:
            with refusing():
                new = method(self.state, *arguments)
            self._replace(self._remembering(new, gesture))

    def undo(self) -> None:
        self._travel(self.past, self.future)

    def redo(self) -> None:
        self._travel(self.future, self.past)

    def run(self, title: str, changes: Iterable[Change], may_stop: bool = True) -> None:
        """Make changes that take time to work out. Until one is ready, it leaves no trace."""
        if self.worker.busy and not may_stop:
            raise ValueError(f"Still {self.worker.title}. Wait for that, or press Stop.")
        self.message.value = ""
        self.worker.run(title, (partial(self._publish, change) for change in changes))

    def tell(self, news: BaseException | str | None) -> None:
        """Show the state, and under the controls what has happened."""
        if isinstance(news, Stopped):
            news = f"Stopped {news}."
        if isinstance(news, BaseException):
            self.message.value = alert(
                news if isinstance(news, ValueError | OSError) else repr(news)
            )
        else:
            self.message.value = escape(news or "")
        self.show()

    def show(self) -> None:
        with DRAWING:
            self._showing = True
            try:
                for view in self.views:
                    view(self.state)
            finally:
                self._showing = False

    def _attempt(self, action: Callable[[], object]) -> None:
        with DRAWING:
            try:
                if not self._showing:
                    action()
            except Exception as error:  # f may be anybody's code
                self.tell(error)

    def _publish(self, change: Change) -> None:
        self.state = self._remembering(change(self.state))
        if "alert" in self.message.value:  # it has been overtaken
            self.message.value = ""
        self.show()

    def _remembering(self, new: State, gesture: object = None) -> State:
        if new.case is not self.state.case or new.placed != self.state.placed:
            if gesture is None or gesture != self.gesture:
                self.past = [*self.past, self.state][-_MOST_UNDONE:]
            self.future = []
            self.gesture = gesture
            while sum(kept.case.instance.n for kept in self.past[1:]) > _MOST_CITIES_KEPT:
                del self.past[0]
        return new

    def _travel(self, source: list[State], target: list[State]) -> None:
        with DRAWING:
            if source:
                target.append(self.state)
                self.gesture = None
                self._replace(source.pop())

    def _replace(self, new: State) -> None:
        """A job whose results would be those of another case is stopped."""
        is_outdated = new.rows is not self.state.rows
        self.state = new
        if is_outdated and self.worker.busy:
            return self.worker.stop()
        self.tell(None)
