// What is typed on an explorer's controls: which keys are ours, and what to say of a bad number.

import { listenInExplorer } from "./dom.js";

const isJupyters = ({ key, shiftKey, ctrlKey, metaKey, altKey }) =>
  ctrlKey || metaKey || altKey || key === "Escape" || (key === "Enter" && shiftKey);

// ipywidgets cuts a typed value to the slider's range, and says nothing.
function complaintAbout(readout) {
  const typed = readout.textContent.trim();
  const { min, max } = readout.parentNode.querySelector(".noUi-target").noUiSlider.options.range;
  const value = Number(typed.replace("−", "-"));
  const [low, high] = [min, max].map((end) => Number(Number(end).toPrecision(7)));
  if (typed && value >= Math.min(low, min) && value <= Math.max(high, max)) return "";
  return `This slider takes numbers from ${low} to ${high}, not “${typed}”. To go further, write the value in the cell and run it.`;
}

export function watchTyping(node, notify, signal) {
  const before = (type, action) => listenInExplorer(node, type, action, { capture: true, signal });
  const after = (type, action) => listenInExplorer(node, type, action, { capture: false, signal });
  let editedReadout = null;
  const check = ({ target }) => {
    if (target === editedReadout) notify(complaintAbout(target));
    editedReadout = null;
  };
  before("input", ({ target }) => {
    editedReadout = target.closest(".widget-readout");
  });
  before("blur", check);
  before("pointerdown", () => notify(""));
  // A double click would add or remove two cities.
  before("click", (event) => {
    if (event.detail > 1 && event.target.closest(".wtsp-handle, .wtsp-once")) event.stopPropagation();
  });
  before("keydown", (event) => {
    notify("");
    if (event.key === "Enter") check(event);
    if (isJupyters(event)) event.stopPropagation = () => {}; // ipywidgets' text boxes stop every key
  });
  after("keydown", (event) => {
    if (event.key === "Escape") node.closest(".jp-Cell")?.focus({ preventScroll: true });
    if (!isJupyters(event)) event.stopPropagation(); // or "b" would insert a cell
  });
}
