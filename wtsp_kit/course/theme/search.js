// Search, in an index that is loaded when first needed. An entry must hold every word typed.

const MOST_LISTED = 30;
const MOST_MENTIONS = 8;
const POINTS = { wholeTerm: 200, termByOneName: 100, partOfTerm: 40, glossary: 20, heading: 10, lesson: 1 };
const EXCERPT = { before: 40, after: 130 }; // characters around the match

const box = document.getElementById("search");
const field = box.querySelector("input");
const verdict = box.querySelector("[role=status]");
const results = box.querySelector("ol");

/** In lower case, without accents or dashes. As long as `text`, so that places in both agree. */
function simplified(text) {
  const plain = (sign) => sign.normalize("NFD")[0].toLowerCase()[0];
  return text.replace(/[-–—]/g, " ").replace(/[^ -~]|[A-Z]/g, plain);
}

function wordsOf(text) {
  return simplified(text).match(/[\p{L}\p{N}_.]+/gu) ?? [];
}

function queryOf(text) {
  const typed = wordsOf(text);
  const sources = typed.map((word) => `(?<![a-z])${word.replaceAll(".", "\\.")}`);
  return {
    typed: typed.join(" "),
    words: sources.map((source) => new RegExp(source)),
    phrase: new RegExp(sources.join(" ")),
  };
}

/** A term may have several names and a remark, as in "balance, prefix sum (of a cycle)". */
function termPoints(term, query) {
  const isTyped = (name) => wordsOf(name).join(" ") === query.typed;
  if (isTyped(term)) return POINTS.wholeTerm;
  if (term.split(/[,;()]/).some(isTyped)) return POINTS.termByOneName;
  return query.phrase.test(simplified(term)) ? POINTS.partOfTerm : 0;
}

/** The entry with its points and the match to show, or null if it lacks a word. */
function rated(entry, query) {
  const heading = simplified(entry.heading || entry.title);
  const text = simplified(entry.text);
  if (!query.words.every((word) => word.test(`${heading} ${text}`))) return null;

  const mentions = text.split(query.phrase).length - 1;
  let points = Math.min(mentions, MOST_MENTIONS);
  if (entry.is_term) points += termPoints(entry.heading, query);
  else if (entry.address.includes("glossary") && mentions > 0) points += POINTS.glossary;
  if (query.phrase.test(heading)) points += POINTS.heading;
  if (entry.address.startsWith("notebooks")) points += POINTS.lesson;

  const match = [query.phrase, ...query.words].map((pattern) => pattern.exec(text)).find(Boolean);
  return { ...entry, points, match };
}

function element(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

function excerpt(text, match) {
  const start = match?.index ?? 0;
  const end = start + (match?.[0].length ?? 0);
  let before = text.slice(0, start);
  if (before.length > EXCERPT.before) before = before.slice(-EXCERPT.before).replace(/^\S*/, "…");
  const after = `${text.slice(end, end + EXCERPT.after)}…`;
  return element("span", before, element("mark", text.slice(start, end)), after);
}

function listItem({ address, title, heading, text, match }) {
  const place = [title.split(": ")[0], heading].filter(Boolean).join(" › ");
  const link = element("a", element("strong", place), excerpt(text, match));
  link.href = box.dataset.root + address;
  return element("li", link);
}

function search() {
  const query = queryOf(field.value);
  if (!query.typed || !window.searchIndex) {
    results.replaceChildren();
    verdict.textContent = "";
    return;
  }
  const found = window.searchIndex.map((entry) => rated(entry, query)).filter(Boolean);
  found.sort((a, b) => b.points - a.points);
  results.replaceChildren(...found.slice(0, MOST_LISTED).map(listItem));
  verdict.textContent = `Sections found: ${found.length}`;
}

function loadIndex() {
  const script = element("script");
  script.src = `${box.dataset.root}theme/search-index.js`;
  script.addEventListener("load", search);
  script.addEventListener("error", () => {
    verdict.textContent = "The index could not be loaded.";
  });
  document.head.append(script);
}

box.addEventListener("toggle", ({ newState }) => {
  if (newState === "open" && !window.searchIndex) loadIndex();
});
field.addEventListener("input", search);
field.addEventListener("keydown", ({ key }) => {
  if (key === "Enter") results.querySelector("a")?.click();
});
results.addEventListener("click", () => box.hidePopover());
