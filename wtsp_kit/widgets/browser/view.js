// One view of an explorer: matplotlib's picture, with handles and carts over it and words under it.

import { assign, button, make, write } from "./dom.js";
import { Handles } from "./handles.js";
import { Outbox } from "./outbox.js";
import { Player } from "./player.js";
import { Presenter } from "./presenter.js";
import { Race } from "./race.js";
import { watchTyping } from "./typing.js";

const SILENCE =
  "The kernel has not answered. If it is busy, wait. " +
  "If it was stopped or restarted, choose Run ▸ Run All Cells.";
const KEY_NAMES = { "+": "heavier", "-": "lighter", Delete: "remove" };
const LEAST_LEGIBLE_WIDTH_PX = 600;

// A blob's address would be fetched from another process, which takes longer than this encoding.
function dataUrl({ buffer, byteOffset, byteLength }) {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  const asText = () => Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return `data:image/png;base64,${bytes.toBase64?.() ?? btoa(asText())}`;
}

// `send` gets each gesture, and whoever answers it calls `show`. The caller puts `node` in the page.
export class View {
  constructor(send) {
    const post = (gesture) => {
      assign(this.node, { "aria-busy": true });
      send(gesture);
    };
    this.outbox = new Outbox(post, () => this.giveUp());
    this.player = new Player(this.outbox);
    this.race = new Race();
    this.image = make("img", { draggable: false });
    this.svg = make("svg", { role: "group" });
    this.handles = new Handles(this.svg, this.outbox, this.player, (handle) => this.offerKeys(handle));
    this.svg.append(this.race.layer, this.handles.node);
    this.stage = make("div", { class: "wtsp-stage" }, this.image, this.svg);
    this.hint = make("span", { class: "wtsp-hint" });
    this.keys = make("span", { class: "wtsp-keys" });
    this.restore = button("", "", () => {
      this.player.pause();
      this.outbox.push({ kind: "restore" });
    });
    this.caption = make("span", { class: "wtsp-caption", role: "status" });
    this.error = make("div", { class: "wtsp-error" });
    this.notice = make("div", { class: "wtsp-notice", "aria-live": "polite" });
    this.presenter = new Presenter(this);
    const buttons = make("div", { class: "wtsp-bar" }, this.keys, this.restore, this.presenter.button);
    this.node = make(
      "div",
      { class: "wtsp-screen" },
      this.notice,
      make("div", { class: "wtsp-scroller" }, this.stage),
      this.player.node,
      this.race.node,
      make("div", { class: "wtsp-words" }, buttons, this.error, this.caption, " ", this.hint),
    );
    this.closing = new AbortController();
    watchTyping(this.node, (text) => write(this.notice, text), this.closing.signal);
    this.shown = Promise.resolve();
  }

  // Frames go up in order, each once its picture is decoded, so handles and picture agree.
  // The promise is kept when this frame is up, or has been overtaken.
  show(frame) {
    this.newest = frame;
    this.shown = this.shown
      .then(async () => {
        if (this.newest === frame) await this.display(frame);
        this.settle(frame);
      })
      .catch(reportError);
    return this.shown;
  }

  async display({ image, scene }) {
    const [width, height] = scene.size;
    const source = typeof image === "string" ? image : dataUrl(image);
    assign(this.image, { src: source, alt: scene.description, width, height });
    await this.image.decode().catch(() => {});
    this.scene = scene;
    this.stage.style.width = `clamp(${Math.min(width, LEAST_LEGIBLE_WIDTH_PX)}px, 100%, ${width}px)`;
    this.stage.style.setProperty("--wtsp-aspect", width / height);
    assign(this.svg, { viewBox: `0 0 ${width} ${height}` });
    this.race.update(scene.race);
    write(this.caption, scene.caption);
    write(this.hint, scene.hint);
    write(this.restore, scene.restore);
    this.restore.hidden = !scene.restore;
    this.node.classList.toggle("wtsp-failed", Boolean(scene.error));
    this.warn(scene.error);
  }

  settle({ scene }) {
    this.outbox.answered(scene.answered);
    if (scene !== this.scene) return;
    this.handles.update(scene.handles);
    if (scene.error) this.player.pause();
    this.player.update(scene.player);
    assign(this.node, { "aria-busy": !this.outbox.idle });
    this.node.dispatchEvent(new Event("wtsp-frame", { bubbles: true }));
  }

  // One step on (1) or back (-1), as a clicker asks. After the last step comes the race, if it has
  // not been run. Returns false if there is nothing more that way.
  advance(direction) {
    if (this.player.advance(direction)) return true;
    const isRaceDue = direction > 0 && this.race.carts.length > 0 && !this.race.begun;
    if (isRaceDue) this.race.play();
    return isRaceDue;
  }

  // Put the handles and the player back where the picture has them.
  giveUp() {
    assign(this.node, { "aria-busy": !this.outbox.idle });
    this.reportSilence();
    this.player.pause();
    this.handles.update(this.scene.handles);
    this.player.update(this.scene.player);
  }

  reportSilence() {
    this.warn(SILENCE);
  }

  endSilence() {
    this.warn(this.scene?.error);
  }

  warn(text) {
    if (text) assign(this.error, { role: "alert" });
    else this.error.removeAttribute("role");
    write(this.error, text ? `⚠ ${text}` : "");
  }

  // What the keys do to the selected city, as buttons for those who have no keys.
  offerKeys(handle) {
    const keys = handle?.data.keys ?? [];
    const title = keys.length ? `${handle.data.key}:` : "";
    if (title === (this.keys.firstChild?.textContent ?? "")) return;
    const buttonFor = (key) => {
      const node = button(KEY_NAMES[key] ?? key, "", () => handle.send("key", key));
      return assign(node, { class: key === "Delete" ? "wtsp-once" : "" });
    };
    this.keys.replaceChildren(title, ...keys.map(buttonFor));
  }

  close() {
    this.closing.abort();
    this.presenter.leave();
    this.outbox.close();
    this.player.pause();
    this.race.close();
  }
}
