// Present: an explorer fills the screen, and a clicker steps through it.

import { assign, button, write } from "./dom.js";

const DIRECTIONS = { PageDown: 1, ArrowRight: 1, ArrowDown: 1, PageUp: -1, ArrowLeft: -1, ArrowUp: -1 };
const USES_ARROWS = "input, select, [contenteditable=true], .noUi-handle, .wtsp-handle";

// 1 if the key asks for the next step, -1 for the last, and otherwise 0. A control that has the
// focus keeps the arrow keys, but never the keys of a clicker.
export function directionOf({ key, target, ctrlKey, metaKey, altKey }) {
  if (ctrlKey || metaKey || altKey) return 0;
  if (key.startsWith("Arrow") && target.closest?.(USES_ARROWS)) return 0;
  return DIRECTIONS[key] ?? 0;
}

export class Presenter {
  constructor(view) {
    this.view = view;
    this.showing = null; // while presenting; aborted at the end
    this.button = button("Present", "", () => (this.showing ? this.leave() : this.enter()));
    assign(this.button, { class: "wtsp-present" });
  }

  // The explorer stays where it is in the document, since its controls would not survive a move.
  // As a popover it covers the window all the same, also where full screen is refused.
  enter() {
    this.host = this.view.node.closest(".wtsp-explorer");
    this.top = this.host.getBoundingClientRect().top;
    this.gap = this.host.parentNode;
    this.gap.style.minHeight = `${this.gap.offsetHeight}px`;
    assign(this.host, { popover: "manual", tabindex: -1 });
    this.host.classList.add("wtsp-large");
    this.host.showPopover();
    this.host.focus();
    write(this.button, "Leave (Esc)");

    this.showing = new AbortController();
    const { signal } = this.showing;
    addEventListener("keydown", (event) => this.key(event), { capture: true, signal });
    this.ownsScreen = !document.fullscreenElement;
    if (!this.ownsScreen) return;
    // In full screen the browser keeps Esc for itself.
    const onChange = () => (document.fullscreenElement ? this.raise() : this.leave());
    document.addEventListener("fullscreenchange", onChange, { signal });
    document.documentElement.requestFullscreen?.().catch(() => {});
  }

  // WebKit lays the page over the popover when it goes full screen.
  raise() {
    this.host.hidePopover();
    this.host.showPopover();
    this.host.focus();
  }

  key(event) {
    const direction = directionOf(event);
    if (event.key === "Escape") this.leave();
    else if (direction) this.view.advance(direction);
    else return;
    event.preventDefault();
    event.stopImmediatePropagation();
  }

  async leave() {
    if (!this.showing) return;
    this.showing.abort();
    this.showing = null;
    this.host.removeAttribute("popover");
    this.host.removeAttribute("tabindex");
    this.host.classList.remove("wtsp-large");
    this.gap.style.minHeight = "";
    write(this.button, "Present");
    this.button.focus({ preventScroll: true });
    if (this.ownsScreen && document.fullscreenElement) await document.exitFullscreen();
    requestAnimationFrame(() => this.scrollBack());
  }

  // The page was laid out anew for the larger window, and may have shifted.
  scrollBack() {
    const scroller = this.host.closest(".jp-WindowedPanel-outer") ?? document.scrollingElement;
    scroller.scrollBy({ top: this.host.getBoundingClientRect().top - this.top, behavior: "instant" });
  }
}
