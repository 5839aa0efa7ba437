"""Slow work off the widget thread, with a progress bar and a Stop button."""

import threading
from collections.abc import Callable, Iterable

import ipywidgets as widgets

from ...drawing.outputs import escape
from ...drawing.picture import DRAWING
from ...model.progress import reporting_to
from ...widgets.controls import button


class Stopped(BaseException):
    """Raised inside a solver to end it. Like KeyboardInterrupt, it passes `except Exception`."""


class Worker(widgets.HBox):
    """Runs one job at a time. `tell` gets the error that cuts one short, which may be Stopped."""

    def __init__(self, tell: Callable[[BaseException], None]) -> None:
        self.bar = widgets.FloatProgress(min=0, max=1, layout={"width": "110px"})
        self.status = widgets.HTML()
        self.stop_button = button("Stop", self.stop)
        super().__init__([self.bar, self.stop_button, self.status], layout={"display": "none"})
        self._tell = tell
        self.title = ""
        self._job: object = None
        self._threads: list[threading.Thread] = []

    @property
    def busy(self) -> bool:
        return self._job is not None

    def run(self, title: str, job: Iterable[Callable[[], object]]) -> None:
        """Stop the job in hand for this one. What it yields is called only while it is wanted."""

        def report(share: float) -> None:
            if self._job is not job:
                raise Stopped
            if abs(share - self.bar.value) >= 0.02:
                self.bar.value = share

        def work() -> None:
            outcome: BaseException | None = Stopped(title)  # what Ctrl-C in the foreground leaves
            try:
                with reporting_to(report):
                    for publish in job:
                        with DRAWING:
                            report(0)
                            publish()
                outcome = None
            except (Exception, Stopped) as error:
                outcome = error
            finally:
                self._end(job, outcome)

        with DRAWING:
            self.stop()
            self._job = job
            self.title = title
            self.layout.display = None
            self.status.value = escape(f"Busy {title}…")
            thread = threading.Thread(target=work, daemon=True)
            try:
                thread.start()
            except RuntimeError:  # Python in a browser has no threads
                return work()
            self._threads = [*filter(threading.Thread.is_alive, self._threads), thread]

    def stop(self) -> None:
        self._end(self._job, Stopped(self.title))

    def wait(self) -> None:
        """Return once every job has ended, the stopped ones too."""
        for thread in self._threads:
            thread.join()

    def _end(self, job: object, outcome: BaseException | None) -> None:
        with DRAWING:
            if self.busy and self._job is job:
                self._job = None
                self.layout.display = "none"
                if outcome:
                    self._tell(outcome)
