"""Slow work off the widget thread, with a progress bar and a Stop button."""

import threading
from collections.abc import Callable

import ipywidgets as widgets

from ...model.progress import reporting_to
from ...plots.text import escape
from ..controls import alert, button


class Stopped(BaseException):
    """Raised inside a solver to end it. Like KeyboardInterrupt, it passes `except Exception`."""


Announce = Callable[[str], None]


class Worker(widgets.HBox):
    """Runs one job at a time; a new one stops the one before."""

    def __init__(self) -> None:
        self.bar = widgets.FloatProgress(min=0, max=1, layout={"width": "110px"})
        self.status, self._stop_button = widgets.HTML(), button("Stop", self.stop)
        self._stopping, self._thread = threading.Event(), threading.Thread()
        super().__init__([self.bar, self._stop_button, self.status])
        self.stop()

    def run(self, job: Callable[[Announce], None]) -> None:
        """Start `job`. It is given a function to say what it does next, which raises if it should end."""
        self.stop()
        stopping = self._stopping = threading.Event()

        def report(share: float) -> None:
            if stopping.is_set():
                raise Stopped
            if abs(share - self.bar.value) >= 0.02:
                self.bar.value = share

        def announce(text: str) -> None:
            report(0)
            self.status.value = escape(text)

        def work() -> None:
            outcome = ""
            try:
                with reporting_to(report):
                    job(announce)
            except Stopped:
                return
            except Exception as error:
                outcome = alert(error if isinstance(error, ValueError) else repr(error))
            if not stopping.is_set():
                self._show(busy=False, status=outcome)

        self._show(busy=True)
        self._thread = threading.Thread(target=work, daemon=True)
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        self._show(busy=False)

    def wait(self) -> None:
        if self._thread.is_alive():
            self._thread.join()

    def _show(self, busy: bool, status: str = "") -> None:
        self.status.value = status
        for part in (self.bar, self._stop_button):
            part.layout.display = None if busy else "none"
