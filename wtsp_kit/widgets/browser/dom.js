// Small helpers for the page. Text only ever goes in as text, so users' names cannot become markup.

const SVG_TAGS = new Set(["svg", "g", "circle", "rect", "path", "polyline", "text"]);

export function make(tag, attributes = {}, ...children) {
  const node = SVG_TAGS.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  node.append(...children);
  return assign(node, attributes);
}

export function assign(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return node;
}

export function write(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

export function button(text, label, action) {
  const node = make("button", { type: "button" }, text);
  if (label) assign(node, { "aria-label": label, title: label });
  node.addEventListener("click", action);
  return node;
}

// Most of an explorer's controls are ipywidgets' and lie outside our `node`, so their events are
// met on the page's body. With `capture` that is before the control; else between it and Jupyter.
export function listenInExplorer(node, type, action, { capture, signal }) {
  const listener = (event) => {
    const explorer = node.closest(".wtsp-explorer") ?? node;
    if (explorer.contains(event.target)) action(event);
  };
  document.body.addEventListener(type, listener, { capture, signal });
}

export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

export function prefersStillness() {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}
