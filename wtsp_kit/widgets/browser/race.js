// Carts on the map. f is the time that a unit of road takes, so a tour's cost is its duration.
// All is worked out here from the stretches that came with the frame: no kernel takes part.

import { assign, button, make, prefersStillness, write } from "./dom.js";

const RACE_MS = 7000;
const JUMP_MS = 700; // with reduced motion, the clock jumps from one stop to the next
const CART_SHAPE = "M-11-7H11L8 3H-8ZM-8 6a3 3 0 1 0 6 0a3 3 0 1 0-6 0M2 6a3 3 0 1 0 6 0a3 3 0 1 0-6 0";

const rounded = (value) => String(Number(value.toPrecision(4)));
const between = (a, b, share) => a.map((value, k) => value + share * (b[k] - value));

class Cart {
  constructor({ label, colour, stretches }, lane) {
    this.label = label;
    this.stretches = stretches;
    this.lane = lane;
    this.arrivals = []; // the time at the end of each stretch
    let clock = 0;
    for (const { time } of stretches) {
      clock += time ?? Infinity;
      this.arrivals.push(clock);
    }
    this.area = make("path", { fill: colour, class: "wtsp-area" });
    this.trail = make("polyline", { stroke: colour, class: "wtsp-trail" });
    this.cargo = make("rect", { x: -8, width: 16, class: "wtsp-cargo" });
    this.body = make("g", { class: "wtsp-cart" }, this.cargo, make("path", { d: CART_SHAPE, fill: colour }));
    this.report = make("span", { class: "wtsp-lane" });
    this.report.style.borderColor = colour;
  }

  showAt(clock, heaviest) {
    const done = this.arrivals.filter((arrival) => arrival <= clock).length;
    const isHome = done === this.stretches.length;
    const driven = this.stretches.slice(0, done + 1);
    const { road, time, load } = driven.at(-1);
    const departure = this.arrivals[done - 1] ?? 0;
    const share = isHome ? 1 : (clock - departure) / (time ?? Infinity);
    const [x, y] = between(...road, share);
    assign(this.body, { transform: `translate(${x} ${y + (this.lane ? 9 : -9)})` });
    const height = 14 * (load / heaviest || 0);
    assign(this.cargo, { y: -7 - height, height });
    assign(this.trail, { points: [...driven.map((stretch) => stretch.road[0]), [x, y]].join(" ") });
    const strip = ({ area }, k) => {
      const [[left, floor], [right, top]] = area;
      const reached = k < done ? right : left + share * (right - left);
      return `M${left} ${floor}V${top}H${reached}V${floor}Z`;
    };
    if (driven[0].area) assign(this.area, { d: driven.map(strip).join("") });
    let state = `load ${rounded(load)}`;
    if (isHome) state = `home at ${rounded(this.arrivals.at(-1))}`;
    else if (time === null) state = `stuck for ever, as f(${rounded(load)}) is infinite`;
    write(this.report, `${this.label}: ${state}`);
  }
}

export class Race {
  constructor() {
    this.carts = [];
    this.progress = 0; // from 0 to 1
    this.playing = false;
    this.begun = false;
    this.source = ""; // the present race as text, to tell whether a frame brings another
    this.toggle = button("Race", "", () => (this.playing ? this.pause() : this.play()));
    const range = { type: "range", min: 0, max: 1, step: 0.005, value: 0 };
    this.scrub = make("input", { ...range, "aria-label": "time of the race" });
    this.scrub.addEventListener("input", () => {
      this.pause();
      this.showAt(this.scrub.valueAsNumber);
    });
    this.clock = make("span", { class: "wtsp-count" });
    this.lanes = make("span", { class: "wtsp-lanes" });
    const parts = [this.toggle, this.scrub, this.clock, this.lanes];
    this.node = make("div", { class: "wtsp-bar wtsp-race", hidden: "" }, ...parts);
    this.layer = make("g", { class: "wtsp-carts", "aria-hidden": true });
    const autoplay = (entries) => {
      if (entries.at(-1).isIntersecting && !this.begun && !prefersStillness()) this.play();
    };
    this.watcher = new IntersectionObserver(autoplay, { threshold: 0.9 });
  }

  update(race) {
    const source = JSON.stringify(race);
    if (source === this.source) return;
    this.source = source;
    this.carts = (race?.carts ?? []).map((cart, lane) => new Cart(cart, lane));
    // Once shown, the bar stays, so that the page does not jump while a tour is being built.
    if (race) this.node.hidden = false;
    this.toggle.disabled = !race;
    this.scrub.disabled = !race;
    const stretches = this.carts.flatMap((cart) => cart.stretches);
    const arrivals = this.carts.flatMap((cart) => cart.arrivals);
    this.stops = arrivals.filter(Number.isFinite).sort((a, b) => a - b);
    const oneIsStuck = arrivals.includes(Infinity);
    this.duration = this.stops.at(-1) ?? 0;
    if (oneIsStuck) this.duration *= 1.15; // time to see it stand
    this.heaviest = Math.max(...stretches.map((stretch) => stretch.load));
    const notes = [];
    if (stretches.some(({ time, length }) => time === 0 && length > 0)) {
      notes.push("Where f is 0, the road takes no time.");
    }
    if (oneIsStuck) notes.push("Where f is infinite, a cart stops for good.");
    this.lanes.replaceChildren(...this.carts.map((cart) => cart.report), notes.join(" "));
    const parts = ["area", "trail", "body"].flatMap((part) => this.carts.map((cart) => cart[part]));
    this.layer.replaceChildren(...parts);
    // A finished race would only hide the new picture.
    if (!race || this.progress >= 1) this.pause();
    this.showAt(race && this.progress < 1 ? this.progress : 0);
    if (race?.autoplay) this.watcher.observe(this.node);
  }

  showAt(progress) {
    this.progress = progress;
    this.scrub.value = progress;
    this.layer.style.display = progress ? "" : "none";
    write(this.clock, `time ${rounded(progress * this.duration)}`);
    for (const cart of this.carts) {
      if (progress) cart.showAt(progress * this.duration, this.heaviest);
      else write(cart.report, `${cart.label}: ready`);
    }
  }

  play() {
    if (!this.carts.length) return;
    this.playing = true;
    this.begun = true;
    write(this.toggle, "Pause");
    if (this.progress >= 1) this.showAt(0);
    let before = null;
    const tick = (now) => {
      before ??= now;
      if (!prefersStillness() || now - before >= JUMP_MS) {
        this.showAt(Math.min(1, this.progressAfter(now - before)));
        before = now;
      }
      if (this.progress < 1) this.request = requestAnimationFrame(tick);
      else this.pause();
    };
    this.request = requestAnimationFrame(tick);
  }

  progressAfter(milliseconds) {
    if (!this.duration) return 1;
    if (!prefersStillness()) return this.progress + milliseconds / RACE_MS;
    const shares = this.stops.map((stop) => (stop / this.duration) * (1 + 1e-12));
    return shares.find((share) => share > this.progress) ?? 1;
  }

  pause() {
    this.playing = false;
    cancelAnimationFrame(this.request);
    write(this.toggle, "Race");
  }

  close() {
    this.pause();
    this.watcher.disconnect();
  }
}
