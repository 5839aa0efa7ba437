// Back, play, forward and a scrub bar over an explorer's frames.

import { assign, button, clamp, make, write } from "./dom.js";

const SPEEDS = { slow: 2400, normal: 1000, fast: 300, fastest: 0 }; // milliseconds a frame stays

export class Player {
  constructor(outbox) {
    this.outbox = outbox;
    this.frames = null;
    this.playing = false;
    this.beforePreview = null; // the step to go back to
    this.toggle = button("Play", "", () => (this.playing ? this.pause() : this.play()));
    this.scrub = make("input", { type: "range" });
    this.scrub.addEventListener("input", () => this.choose(this.scrub.valueAsNumber));
    this.count = make("span", { class: "wtsp-count" });
    const speeds = Object.keys(SPEEDS).map((name) => make("option", { value: name }, name));
    this.speed = make("select", { "aria-label": "speed" }, ...speeds);
    this.speed.value = "normal";
    const back = button("‹", "one step back", () => this.choose(this.step - 1));
    const forward = button("›", "one step forward", () => this.choose(this.step + 1));
    const parts = [back, forward, this.count, this.scrub, this.toggle, this.speed];
    this.node = make("div", { class: "wtsp-bar wtsp-player", hidden: "" }, ...parts);
  }

  // Called once a frame's picture is on show. Play waits for this, so it never runs ahead.
  update(frames) {
    this.frames = frames;
    this.node.hidden = !frames?.shown;
    if (!frames) return this.pause();
    const { label, first, last, step } = frames;
    assign(this.scrub, { min: first, max: last, "aria-label": label });
    write(this.count, `${label} ${step} of ${last}`);
    if (this.outbox.holds("step")) return;
    this.moveTo(step);
    if (this.playing && step >= last) this.pause();
    clearTimeout(this.timer);
    if (this.playing) this.timer = setTimeout(() => this.ask(step + 1), SPEEDS[this.speed.value]);
  }

  moveTo(step) {
    this.step = step;
    this.scrub.value = step;
  }

  ask(step) {
    this.moveTo(clamp(step, this.frames.first, this.frames.last));
    this.outbox.push({ kind: "step", value: this.step });
  }

  choose(step) {
    this.pause();
    this.beforePreview = null;
    this.ask(step);
  }

  // Returns whether there was a step to go to.
  advance(direction) {
    const step = this.step + direction;
    const exists = Boolean(this.frames) && this.frames.first <= step && step <= this.frames.last;
    if (exists) this.choose(step);
    return exists;
  }

  preview(step) {
    if (this.playing || step === this.step) return;
    this.beforePreview ??= this.step;
    this.ask(step);
  }

  endPreview() {
    if (this.beforePreview !== null) this.choose(this.beforePreview);
  }

  play() {
    this.playing = true;
    write(this.toggle, "Pause");
    this.ask(this.step < this.frames.last ? this.step + 1 : this.frames.first);
  }

  pause() {
    this.playing = false;
    clearTimeout(this.timer);
    write(this.toggle, "Play");
  }
}
