// The touchable layer. A handle follows the pointer at once; the kernel's picture catches up.

import { assign, make } from "./dom.js";
import { distance, dot, minus, nudged, placeOf, plus, pointOf, snapped } from "./tracks.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const SAME_KEY = { Backspace: "Delete", "=": "+", _: "-" };
const DRAG_BEGINS_PX = 4;
const LEAST_REACH_PX = 6;
const SIDEWAYS_PENALTY = 4; // an arrow key prefers a far handle in line to a near one aside

// A handle gives way to its neighbours, or a press on one city's middle could take the next.
function reachOf(handle, handles) {
  const others = handles.filter((other) => other !== handle && other.radius && !other.add);
  const nearest = Math.min(...others.map((other) => distance(other.at, handle.at)));
  return Math.min(handle.radius, Math.max(LEAST_REACH_PX, nearest / 2));
}

class Handle {
  constructor(layer, data) {
    this.layer = layer;
    this.grip = null; // while the pointer holds it
    this.place = null; // where the reader has put it, until the picture has it there too
    this.shape = make(data.box || data.add ? "rect" : "circle");
    this.cursor = make("path", { class: "wtsp-cursor", d: "M-8 0H8M0-8V8" });
    this.node = make("g", { tabindex: 0, role: "button" }, this.shape);
    if (data.add) this.node.append(this.cursor);
    if (data.spot) assign(this.node, { "aria-description": "Arrow keys go to its neighbours." });
    const listen = (type, action) => this.node.addEventListener(type, action, { passive: false });
    listen("pointerdown", (event) => this.press(event));
    listen("pointermove", (event) => this.move(event));
    listen("pointerup", () => this.release());
    listen("pointercancel", () => this.release());
    listen("click", (event) => this.click(event));
    listen("keydown", (event) => this.key(event));
    listen("focus", () => layer.select(this));
    // Where a finger pans the page despite touch-action, this keeps the drag.
    listen("touchmove", (event) => {
      if (this.grip) event.preventDefault();
    });
  }

  update(data) {
    this.data = data;
    const kinds = ["drag", "click", "add"].filter((kind) => data[kind]);
    if (data.step !== null) kinds.push("click");
    if (data.box) kinds.push("box");
    const classes = ["wtsp-handle", ...kinds.map((kind) => `wtsp-${kind}`)].join(" ");
    assign(this.node, { class: classes, "aria-label": data.label, "data-key": data.key });
    if (data.add) {
      const [[x, y], [right, bottom]] = data.track.within;
      assign(this.shape, { x, y, width: right - x, height: bottom - y });
    } else if (data.box) {
      const [width, height] = data.box;
      assign(this.shape, { x: -width / 2, y: -height / 2, width, height });
    } else {
      assign(this.shape, { r: data.radius });
    }
    const isOnItsWay = this.grip || this.layer.outbox.holds("drag", data.key);
    if (!data.add && !isOnItsWay) this.place = null;
    this.show();
  }

  show() {
    const [x, y] = this.place && this.data.track ? pointOf(this.data, this.place) : this.data.at;
    assign(this.data.add ? this.cursor : this.node, { transform: `translate(${x} ${y})` });
    this.node.classList.toggle("wtsp-moving", Boolean(this.place) && !this.data.add);
  }

  press(event) {
    this.wasDragged = false;
    if (event.button || !this.data.drag) return;
    const from = this.layer.pointOf(event);
    this.grip = { from, offset: minus(this.data.at, from), sent: String(this.data.track.place) };
    this.node.setPointerCapture(event.pointerId);
  }

  move(event) {
    if (this.data.hover && event.pointerType === "mouse") this.layer.player.preview(this.data.step);
    if (!this.grip || !this.data.track) return;
    const { from, offset } = this.grip;
    const point = this.layer.pointOf(event);
    if (distance(point, from) > DRAG_BEGINS_PX) this.wasDragged = true;
    if (!this.wasDragged) return;
    this.place = placeOf(this.data, plus(point, offset));
    this.show();
    const place = snapped(this.data.track, this.place);
    if (String(place) !== this.grip.sent) this.send("drag", place, true);
    this.grip.sent = String(place);
  }

  release() {
    this.grip = null;
    if (this.wasDragged && this.place) this.dropAt(snapped(this.data.track, this.place));
  }

  dropAt(place) {
    this.place = place;
    this.show();
    if (this.data.drag) this.send("drag", place);
  }

  click(event) {
    this.node.focus({ preventScroll: true });
    const isByPointer = event.detail > 0;
    if (this.wasDragged) {
      this.wasDragged = false;
    } else if (this.data.add && isByPointer) {
      const place = placeOf(this.data, this.layer.pointOf(event));
      this.send("add", snapped(this.data.track, place));
    } else {
      this.activate();
    }
  }

  activate() {
    if (this.data.add) this.send("add", this.place ?? this.data.track.place);
    else if (this.data.step !== null) this.layer.player.choose(this.data.step);
    else if (this.data.click) this.send("click");
  }

  key(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const { track, keys } = this.data;
    const arrow = ARROWS[event.key];
    const name = SAME_KEY[event.key] ?? event.key;
    if (event.repeat && ["Enter", " ", "Delete"].includes(name)) return event.preventDefault();
    if (arrow && track) {
      this.dropAt(nudged(track, this.place ?? track.place, arrow, event.shiftKey ? 5 : 1));
    } else if (arrow) this.layer.focusBeside(this, arrow);
    else if (!event.shiftKey && (name === "Enter" || name === " ")) this.activate();
    else if (keys.includes(name)) this.send("key", name);
    else return;
    event.preventDefault();
  }

  send(kind, value = null, more = false) {
    this.layer.outbox.push({ kind, key: this.data.key, value, more });
  }
}

export class Handles {
  constructor(svg, outbox, player, onSelect) {
    this.svg = svg;
    this.outbox = outbox;
    this.player = player;
    this.onSelect = onSelect;
    this.byKey = new Map();
    this.selected = null;
    this.node = make("g");
    this.node.addEventListener("pointerout", ({ relatedTarget }) => {
      if (!relatedTarget?.closest(".wtsp-box")) player.endPreview();
    });
  }

  // Handles keep their nodes from frame to frame, and with them the focus and the pointer.
  update(handles) {
    const keys = new Set(handles.map((data) => data.key));
    for (const [key, { node }] of this.byKey) {
      if (keys.has(key)) continue;
      if (node === document.activeElement) (node.previousSibling ?? node.nextSibling)?.focus();
      node.remove();
      this.byKey.delete(key);
    }
    for (const data of handles) {
      if (!this.byKey.has(data.key)) this.add(data);
      this.byKey.get(data.key).update({ ...data, radius: reachOf(data, handles) });
    }
    this.select(this.byKey.get(this.selected?.data.key) ?? null);
  }

  add(data) {
    const handle = new Handle(this, data);
    this.byKey.set(data.key, handle);
    if (data.add) this.node.prepend(handle.node); // the ground lies under all the others
    else this.node.append(handle.node);
  }

  select(handle) {
    this.selected?.node.classList.remove("wtsp-selected");
    this.selected = handle;
    if (handle?.data.keys.length) handle.node.classList.add("wtsp-selected");
    this.chooseTabStop();
    this.onSelect(handle);
  }

  // Of all the spots, Tab stops only at the one last visited, or else at the first.
  chooseTabStop() {
    const spots = [...this.byKey.values()].filter((handle) => handle.data.spot);
    if (spots.includes(this.selected)) this.tabStop = this.selected;
    if (!spots.includes(this.tabStop)) this.tabStop = spots[0];
    for (const spot of spots) assign(spot.node, { tabindex: spot === this.tabStop ? 0 : -1 });
  }

  // From a spot, arrows lead only to spots. On a city, the next press would move that city.
  focusBeside(handle, arrow) {
    const sideways = [arrow[1], arrow[0]];
    const remoteness = (other) => {
      const offset = minus(other.data.at, handle.data.at);
      const ahead = dot(offset, arrow);
      return ahead > 1 ? ahead + SIDEWAYS_PENALTY * Math.abs(dot(offset, sideways)) : Infinity;
    };
    const peers = [...this.byKey.values()].filter((other) => other.data.spot === handle.data.spot);
    const candidates = peers.filter((other) => remoteness(other) < Infinity);
    const [next] = candidates.sort((a, b) => remoteness(a) - remoteness(b));
    next?.node.focus();
    if (next?.data.hover) next.activate();
  }

  pointOf({ clientX, clientY }) {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(this.svg.getScreenCTM().inverse());
    return [x, y];
  }
}
