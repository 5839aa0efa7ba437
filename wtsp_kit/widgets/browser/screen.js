// A view that a kernel answers. This is what anywidget calls.

import { listenInExplorer } from "./dom.js";
import { patienceMs } from "./outbox.js";
import { View } from "./view.js";

const CONTROLS = ".widget-slider, input, select, button";

// ipywidgets' controls talk to the kernel themselves, and say nothing if it has gone. So whenever
// one is used, ask the kernel for a sign of life. Returns what to call when that comes.
function watchControls(view, send) {
  let timer = null;
  const stopWaiting = () => {
    clearTimeout(timer);
    timer = null;
  };
  const ping = ({ target }) => {
    if (timer !== null || view.node.contains(target) || !target.closest(CONTROLS)) return;
    timer = setTimeout(() => {
      stopWaiting();
      view.reportSilence();
    }, patienceMs());
    send({ kind: "ping" });
  };
  for (const type of ["pointerdown", "keyup", "change"]) {
    listenInExplorer(view.node, type, ping, { capture: true, signal: view.closing.signal });
  }
  return () => {
    stopWaiting();
    view.endSilence();
  };
}

// Nothing here waits for a message to `model`, which may be deaf: see `_Channel` in screen.py.
async function render({ model, el }) {
  const channel = await model.widget_manager.get_model(model.get("channel").replace("IPY_MODEL_", ""));
  const send = (message) => {
    try {
      channel.send(message);
    } catch {
      // The kernel has been shut down. No answer will come, and the view will say so.
    }
  };
  const view = new View(send);
  const onPong = watchControls(view, send);
  const showFrame = async () => {
    const { image, scene } = channel.get("frame");
    if (!scene) return;
    await view.show({ image, scene: JSON.parse(scene) });
    // The still gives way as soon as the view is in the page, so it must have a picture by then.
    if (view.scene && !view.node.parentNode && !view.closing.signal.aborted) el.append(view.node);
  };
  channel.on("change:frame", showFrame);
  channel.on("msg:custom", onPong);
  showFrame();
  return () => {
    channel.off("change:frame", showFrame);
    channel.off("msg:custom", onPong);
    view.close();
  };
}

export default { render };
