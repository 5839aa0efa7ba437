// A view with no kernel, for the website: recorded frames answer the player and one slider.

import { assign, make, write } from "./dom.js";
import { View } from "./view.js";

// A recorded frame, with only the gestures that other recorded frames can answer.
function replayable({ image, scene }, answered) {
  const handles = scene.handles.map((handle) => ({ ...handle, drag: false, track: null, keys: [] }));
  const hint = handles.length ? "Click in the picture to choose what it shows." : "";
  return { image, scene: { ...scene, handles, answered, restore: "", hint } };
}

function sliderOver(values, first, label, onMove) {
  const slider = make("input", {
    type: "range",
    max: values.length - 1,
    value: values.indexOf(first),
    "aria-label": label,
  });
  const readout = make("span", { class: "wtsp-count" });
  const readOut = (value) => {
    write(readout, String(Number(value.toPrecision(4))));
    assign(slider, { "aria-valuetext": readout.textContent });
  };
  slider.addEventListener("input", () => {
    const value = values[slider.valueAsNumber];
    readOut(value);
    onMove(value);
  });
  readOut(first);
  return make("div", { class: "wtsp-bar wtsp-slider" }, label, slider, readout);
}

// `frames`, by step, were recorded with the slider `label` at `value`. `stops` has them at others.
export function replay(el, { step, frames, label, value, stops }) {
  const framesByValue = new Map(Object.entries(stops).map(([stop, others]) => [Number(stop), others]));
  framesByValue.set(value, frames);
  const showFrame = (answered) => {
    const recorded = framesByValue.get(value);
    view.show(replayable(recorded[step] ?? Object.values(recorded).at(-1), answered));
  };
  const view = new View((gesture) => {
    step = gesture.value;
    showFrame(gesture.id);
  });
  if (label) {
    const values = [...framesByValue.keys()].sort((a, b) => a - b);
    const onMove = (chosen) => {
      value = chosen;
      showFrame();
    };
    el.append(sliderOver(values, value, label, onMove));
  }
  el.classList.add("wtsp-explorer");
  el.append(view.node);
  showFrame();
  return view;
}
