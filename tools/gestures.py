"""Use an explorer in a real browser as a person would: by mouse, by keys and by touch."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from playwright.sync_api import Locator, Page

# The largest image in an output is its main picture; a cost control has a small one.
_TIME_TO_PICTURE = """output => {
    const picture = () => [...output.querySelectorAll("img")].find(img => img.naturalWidth > 400);
    const old = picture()?.src;
    window.timeToPicture = new Promise(resolve => {
        let began;
        addEventListener("keydown", () => began = performance.now(), {once: true, capture: true});
        const loaded = () => picture() && picture().src !== old && resolve(performance.now() - began);
        output.addEventListener("load", loaded, true);
        setTimeout(() => resolve(null), 120000);
    });
}"""
_COUNT_LATE_FRAMES = """output => {
    window.late = null;
    output.addEventListener("pointerup", () => window.late = 0, {once: true, capture: true});
    output.addEventListener("wtsp-frame", () => { if (window.late !== null) window.late += 1; });
}"""
Point = tuple[float, float]


@dataclass
class Shown:
    """A cell's output that holds an explorer."""

    output: Locator

    @property
    def caption(self) -> Locator:
        return self.output.locator(".wtsp-caption")

    def handle(self, key: str) -> Locator:
        return self.output.locator(f".wtsp-handle[data-key='{key}']")

    def button(self, name: str) -> Locator:
        return self.output.get_by_role("button", name=name, exact=True)

    @contextmanager
    def settling(self) -> Iterator[None]:
        """Make gestures, and then wait until the picture has answered all of them."""
        screen = self.output.locator(".wtsp-screen")
        screen.evaluate("screen => screen.removeAttribute('aria-busy')")
        yield
        self.output.locator(".wtsp-screen[aria-busy=false]").wait_for(timeout=120_000)

    def centre(self, key: str) -> Point:
        self.handle(key).scroll_into_view_if_needed()
        box = self.handle(key).bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def click(self, key: str, by: str = "mouse") -> None:
        """`by` is "mouse", "touch" or "keys"."""
        page = self.output.page
        if by == "keys":
            self.handle(key).press("Enter")
        elif by == "mouse":
            page.mouse.click(*self.centre(key))
        else:
            page.touchscreen.tap(*self.centre(key))

    def drag(self, key: str, shift: Point, by: str = "mouse", moves: int = 8) -> None:
        """Move a handle by `shift` pixels, with the "mouse" or by "touch"."""
        page = self.output.page
        x, y = self.centre(key)
        if by == "mouse":
            page.mouse.move(x, y)
            page.mouse.down()
            page.mouse.move(x + shift[0], y + shift[1], steps=moves)
            page.mouse.up()
            return
        finger = page.context.new_cdp_session(page)
        for k in range(moves + 1):
            point = {"x": x + shift[0] * k / moves, "y": y + shift[1] * k / moves}
            kind = "touchMove" if k else "touchStart"
            finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
        finger.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        finger.detach()

    def count_late_frames(self) -> None:
        """From now on, `late_frames` counts those that arrive after the pointer is next released."""
        self.output.evaluate(_COUNT_LATE_FRAMES)

    def late_frames(self) -> int:
        return self.output.page.evaluate("window.late")

    def time_to_picture(self, control: Locator, key: str, quiet: float = 0) -> float | None:
        """Milliseconds from pressing `key` until a new picture has loaded; None if none does."""
        control.focus()
        self.output.evaluate(_TIME_TO_PICTURE)
        self.output.page.keyboard.down(key)
        time.sleep(quiet)  # or the commands that follow would take the processor from the kernel
        self.output.page.keyboard.up(key)
        return self.output.page.evaluate("window.timeToPicture")


def explorers_on(page: Page, count: int) -> list[Shown]:
    """Wait until the page shows `count` live explorers."""
    outputs = page.locator(".jp-OutputArea-output", has=page.locator(".wtsp-caption:not(:empty)"))
    if count:
        outputs.nth(count - 1).wait_for(timeout=120_000)
    return [Shown(output) for output in outputs.all()]
