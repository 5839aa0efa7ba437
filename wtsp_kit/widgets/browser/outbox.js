// Gestures on their way to the kernel. One is in flight at a time, and of a run of drags or steps
// only the newest waits, so the picture never falls behind the hand.

// How long a kernel may take before we say that it is silent. The browser tests allow it longer.
export const patienceMs = () => globalThis.wtspPatienceMs ?? 4000;

export class Outbox {
  constructor(send, onSilence) {
    this.send = send;
    this.onSilence = onSilence;
    this.waiting = [];
    this.flying = null;
    this.sent = 0;
    this.sender = Math.random().toString(36).slice(2); // views of one explorer share its answers
  }

  get idle() {
    return !this.flying;
  }

  holds(kind, key) {
    return [this.flying, ...this.waiting].some((gesture) => gesture?.kind === kind && gesture.key === key);
  }

  push(gesture) {
    const last = this.waiting.at(-1);
    const repeats = last?.kind === gesture.kind && last.key === gesture.key;
    if (repeats && ["drag", "step"].includes(gesture.kind)) this.waiting.pop();
    this.waiting.push(gesture);
    if (!this.flying) this.next();
  }

  answered(id) {
    if (this.flying?.id === id) this.next();
  }

  next() {
    clearTimeout(this.timer);
    this.flying = this.waiting.shift() ?? null;
    if (!this.flying) return;
    this.sent += 1;
    this.flying.id = `${this.sender}-${this.sent}`;
    this.timer = setTimeout(() => this.giveUp(), patienceMs());
    this.send(this.flying);
  }

  // A busy kernel still gets every gesture, in order, once it is free.
  giveUp() {
    this.next();
    this.onSilence();
  }

  close() {
    clearTimeout(this.timer);
  }
}
