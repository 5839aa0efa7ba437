// One key goes through the slides, and through the steps within each. This follows the explorers'
// browser module in the page, which defines `replay` and `directionOf`.
/* global replay, directionOf */

const LEAST_FIT = 0.4;
// Of a prediction's answers, the key opens only the right one.
const REVEALED_BY_KEY = ".fragment, details:not(.wrong)";
const slides = [...document.querySelectorAll("#slides .slide")];
const views = new Map(); // by figure, from when its slide is first shown
let current = 0;

const shownOn = (slide) => slide.querySelector(".shown");
const recordingOf = (figure) => JSON.parse(figure.querySelector("script").textContent);

// Shrinks the text until the slide holds it.
function fitText(slide) {
  const shown = shownOn(slide);
  const overflows = () => shown.scrollHeight > shown.clientHeight || shown.scrollWidth > shown.clientWidth;
  let fit = 1;
  shown.style.setProperty("--fit", fit);
  while (overflows() && fit > LEAST_FIT) {
    fit -= 0.04;
    shown.style.setProperty("--fit", fit);
  }
}

function showSlide(index) {
  current = Math.min(Math.max(index, 0), slides.length - 1);
  slides.forEach((slide, k) => slide.classList.toggle("current", k === current));
  for (const figure of shownOn(slides[current]).querySelectorAll("figure.played")) {
    if (views.has(figure)) continue;
    const host = figure.appendChild(document.createElement("div"));
    host.classList.add("wtsp-large");
    views.set(figure, replay(host, recordingOf(figure)));
  }
  fitText(slides[current]);
  document.getElementById("place").value = `${current + 1} / ${slides.length}`;
  history.replaceState(null, "", `#${current + 1}`);
}

// Returns whether that changed anything.
function reveal(part, wanted) {
  const isFold = part.matches("details");
  if ((isFold ? part.open : part.classList.contains("revealed")) === wanted) return false;
  if (isFold) part.open = wanted;
  else part.classList.toggle("revealed", wanted);
  return true;
}

async function advanceWithin(slide, direction) {
  const parts = [...shownOn(slide).querySelectorAll(`${REVEALED_BY_KEY}, figure.played`)];
  for (const part of direction > 0 ? parts : parts.reverse()) {
    const view = views.get(part);
    await view?.shown;
    if (view ? view.advance(direction) : reveal(part, direction > 0)) return true;
  }
  return false;
}

// A press waits for the one before it, whose picture may still be loading.
let presses = Promise.resolve();
function press(direction, skipsSteps = false) {
  presses = presses.then(async () => {
    const stays = !skipsSteps && (await advanceWithin(slides[current], direction));
    showSlide(stays ? current : current + direction);
  });
}

function toggleNotes() {
  document.body.classList.toggle("with-notes");
  fitText(slides[current]);
}

function toggleFullScreen() {
  if (document.fullscreenElement) document.exitFullscreen();
  else document.documentElement.requestFullscreen?.();
}

const KEYS = {
  n: toggleNotes,
  f: toggleFullScreen,
  Home: () => showSlide(0),
  End: () => showSlide(slides.length),
};
addEventListener(
  "keydown",
  (event) => {
    const direction = directionOf(event);
    const isPlain = !(event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input"));
    if (direction) press(direction, event.shiftKey);
    else if (isPlain && KEYS[event.key]) KEYS[event.key]();
    else return;
    event.preventDefault();
  },
  { capture: true },
);
const BUTTONS = { back: () => press(-1), on: () => press(1), notes: toggleNotes, screen: toggleFullScreen };
for (const [id, action] of Object.entries(BUTTONS)) {
  document.getElementById(id).addEventListener("click", action);
}

const showSlideOfAddress = () => showSlide((parseInt(location.hash.slice(1)) || 1) - 1);
const refit = () => fitText(slides[current]);
addEventListener("hashchange", showSlideOfAddress);
addEventListener("resize", refit);
document.getElementById("slides").addEventListener("toggle", refit, { capture: true });
document.fonts.addEventListener("loadingdone", refit);
showSlideOfAddress();

// A copy of the slide for each of its steps, from the start.
function* pagesOf(slide) {
  const page = slide.cloneNode(true);
  const parts = [...shownOn(page).querySelectorAll(`${REVEALED_BY_KEY}, figure.played`)];
  const framesOf = new Map();
  for (const part of page.querySelectorAll("details, .fragment")) reveal(part, false);
  for (const figure of parts.filter((part) => part.matches("figure"))) {
    framesOf.set(figure, [...figure.querySelectorAll(".frames li")]);
    figure.classList.add("step");
    figure.replaceChildren(...framesOf.get(figure).shift().children);
  }
  yield page.cloneNode(true);
  for (const part of parts) {
    for (const frame of framesOf.get(part) ?? [null]) {
      if (frame) part.replaceChildren(...frame.children);
      else reveal(part, true);
      yield page.cloneNode(true);
    }
  }
}

// A browser prints without waiting for pictures, so they are fetched now.
for (const image of document.querySelectorAll("#slides img")) image.loading = "eager";
addEventListener("beforeprint", () => {
  const pages = Object.assign(document.createElement("div"), { id: "pages" });
  pages.append(...slides.flatMap((slide) => [...pagesOf(slide)]));
  document.body.append(pages);
  [...pages.children].forEach(fitText);
});
addEventListener("afterprint", () => document.getElementById("pages").remove());
