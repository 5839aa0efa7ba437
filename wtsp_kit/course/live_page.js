// Runs in JupyterLite's page. It keeps a learner's edits safe across tabs and editions of the site,
// and says so when Python does not start.

const PATIENCE_MS = 120_000;
const SAVE_AFTER_MS = 2_000;
const STORES = ["settings", "statedb", "files", "counters", "checkpoints", "local-forage-detect-blob-support"];
const otherTabs = new BroadcastChannel(`wtsp-kit ${location.pathname}`);
let notices = 0;

/**
 * JupyterLite adds its stores one by one, each by raising the database's version. A tab that another
 * overtakes then asks for a past version, and hangs. So a first visit makes them all at once.
 */
function createStorage() {
  const request = indexedDB.open(`JupyterLite Storage - ${new URL("..", location.href).pathname}`);
  request.onupgradeneeded = () => STORES.forEach((store) => request.result.createObjectStore(store));
  request.onsuccess = () => request.result.close();
}

/** What a learner can type into a document. Outputs and empty cells are no edits. */
function typed(content) {
  if (!content?.cells) return content;
  const sources = content.cells.map((cell) => [cell.source].flat().join(""));
  return sources.filter((source) => source.trim()).join("\0");
}

/** As Python's zlib.crc32. A page without HTTPS has no crypto.subtle. */
function crc32(text) {
  let sum = -1;
  for (const byte of new TextEncoder().encode(text)) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? 0xedb88320 : 0);
  }
  return ~sum >>> 0;
}

const stampOf = (notebook) => notebook?.metadata?.wtsp_kit;
const isUntouched = (notebook) => stampOf(notebook)?.crc32 === crc32(typed(notebook));
const fileName = (path) => path.split("/").pop();

function bookPage(context) {
  const name = context?.model.getMetadata?.("wtsp_kit")?.name;
  return new URL(`../../${name?.replace(/ipynb$/, "html") ?? "index.html"}`, location.href).href;
}

/** A notice that stays until it is closed. Returns the function that closes it. */
function showNotice(app, message, label, callback) {
  const commandId = `wtsp-kit:notice-${++notices}`;
  app.commands.addCommand(commandId, { execute: callback });
  const options = { autoClose: false, actions: [{ label, commandId }] };
  const id = app.commands.execute("apputils:notify", { message, type: "warning", options });
  return async () => app.commands.execute("apputils:dismiss-notification", { id: await id });
}

/** Past the browser's cache, which it also brings up to date. */
function refetch(path) {
  return fetch(`../${path}`, { cache: "reload" })
    .then((answer) => (answer.ok ? answer.text() : null))
    .catch(() => null);
}

function stored(contents, path, format) {
  return contents.get(path, { content: true, format }).catch(() => null);
}

async function freeName(contents, path, word) {
  for (let number = 1; ; number++) {
    const name = path.replace(/(\.[^./]*)?$/, `-${word}${number}$1`);
    if (!(await stored(contents, name))) return name;
  }
}

/** The browser's copy of a lesson hides the site's. Drop the outdated ones that hold no edit. */
async function followTheSite(contents, editions) {
  await refetch("api/contents/notebooks/all.json");
  const folder = await stored(contents, "notebooks");
  for (const { path, content: notebook } of folder?.content ?? []) {
    const stamp = stampOf(notebook); // the listing holds the contents of the browser's copies alone
    if (stamp?.name === path && stamp.edition !== editions[path] && isUntouched(notebook)) {
      await contents.delete(path);
      await refetch(`files/${path}`);
    }
  }
}

function offerNewerEdition(app, context, editions) {
  const { path } = context;
  const notebook = context.model.toJSON();
  const isOutdated = editions[path] && editions[path] !== stampOf(notebook)?.edition;
  if (!isOutdated || isUntouched(notebook)) return;
  const { contents } = app.serviceManager;
  const message = `The site has a newer edition of ${fileName(path)}. This is your own copy.`;
  showNotice(app, message, "Open it, and keep mine", async () => {
    await Promise.all([context.save(), refetch(`files/${path}`)]);
    await contents.rename(path, await freeName(contents, path, "mine"));
    await app.commands.execute("docmanager:open", { path });
  });
}

/**
 * An open document, which other tabs may have open too. It is saved soon after each edit, and never
 * shows the "File Changed" dialog, which stops the saving and offers two ways to lose an edit.
 */
class SharedDocument {
  constructor(app, context) {
    this.app = app;
    this.context = context;
    this.contents = app.serviceManager.contents;
    this.format = context.contentsModel.format;
    this.plainSave = context.save.bind(context);
    this.plainRevert = context.revert.bind(context);
    this.known = this.mine(); // what this tab last loaded or saved
    this.queue = Promise.resolve();
    this.timer = null;
  }

  takeOverSaving() {
    const { context } = this;
    context.save = () => this.inTurn(() => this.save());
    context.revert = () => this.revert();
    context.model.contentChanged.connect(() => this.saveSoon());
    context.model.stateChanged.connect(() => context.model.dirty && this.saveSoon());

    const listening = new AbortController();
    const untilClosed = { signal: listening.signal };
    otherTabs.addEventListener("message", ({ data: path }) => this.follow(path), untilClosed);
    document.addEventListener("visibilitychange", () => this.saveIfChanged(), untilClosed);
    context.disposed.connect(() => listening.abort());
  }

  mine() {
    const { model } = this.context;
    return typed(this.format === "json" ? model.toJSON() : model.toString());
  }

  isEdited() {
    return this.mine() !== this.known;
  }

  /** One job at a time, in this tab and, where the browser has locks, in all. */
  inTurn(job) {
    const locked = () => navigator.locks?.request(this.context.path, job) ?? job();
    this.queue = this.queue.then(locked, locked);
    return this.queue;
  }

  /** Further edits do not put the save off. */
  saveSoon() {
    this.timer ??= setTimeout(() => {
      this.timer = null;
      this.saveIfChanged();
    }, SAVE_AFTER_MS);
  }

  saveIfChanged() {
    return this.inTurn(async () => {
      if (this.context.isDisposed) return;
      if (this.context.model.dirty || this.isEdited()) await this.save();
    });
  }

  async save() {
    const theirs = await this.changedElsewhere();
    if (theirs && !this.isEdited()) return this.revert();
    if (theirs) await this.keepBeside(theirs);
    if (this.isEdited()) navigator.storage?.persist?.(); // or the browser may evict it at will

    this.context.lastModifiedCheckMargin = Infinity;
    await this.plainSave();
    this.known = typed((await this.storedFile())?.content);
    // JupyterLab calls the document clean, even if it was edited during the save.
    if (this.isEdited()) this.context.model.dirty = true;
    otherTabs.postMessage(this.context.path);
  }

  async revert() {
    await this.plainRevert();
    this.known = this.mine();
  }

  follow(path) {
    if (path !== this.context.path) return;
    this.inTurn(async () => {
      if ((await this.changedElsewhere()) && !this.isEdited()) await this.revert();
    });
  }

  storedFile() {
    return stored(this.contents, this.context.path, this.format);
  }

  /** The stored file, if it holds what this tab has never had. */
  async changedElsewhere() {
    const file = await this.storedFile();
    if (!file || [this.known, this.mine()].includes(typed(file.content))) return null;
    return file;
  }

  async keepBeside({ type, content }) {
    const path = await freeName(this.contents, this.context.path, "other-tab");
    await this.contents.save(path, { type, format: this.format, content });
    const message = `Another tab changed this file too. Its version is in ${fileName(path)}.`;
    showNotice(this.app, message, "Open", () => this.app.commands.execute("docmanager:open", { path }));
  }
}

/** JupyterLite reports a kernel that cannot load only as a rejected promise, or not at all. */
function watchPython(app, context) {
  let closeNotice = null;

  function warn(message) {
    if (!context.sessionContext.session) return;
    const goToBook = () => location.assign(bookPage(context));
    closeNotice ??= showNotice(app, message, "Read it in the book", goToBook);
  }

  function onRejection({ reason }) {
    if (typeof reason !== "string" || reason.includes("disposed")) return;
    warn("Python (Pyodide) could not be fetched, so nothing can run. Reload to try again.");
  }

  function stopWatching() {
    clearTimeout(timer);
    removeEventListener("unhandledrejection", onRejection);
    closeNotice?.();
  }

  const timer = setTimeout(warn, PATIENCE_MS, "Python (Pyodide) has not arrived. The network may block it.");
  addEventListener("unhandledrejection", onRejection);
  context.sessionContext.statusChanged.connect((_, status) => {
    if (status === "idle") stopWatching();
  });
  context.disposed.connect(stopWatching);
}

async function activate(app) {
  await app.serviceManager.ready;
  const editions = JSON.parse(await refetch("editions.json"));
  if (editions) await followTheSite(app.serviceManager.contents, editions);
  const seen = new WeakSet(); // two views of one file share their context
  const createNew = (_, context) => {
    if (seen.has(context)) return;
    seen.add(context);
    context.ready.then(() => {
      new SharedDocument(app, context).takeOverSaving();
      if (context.contentsModel.type !== "notebook") return;
      offerNewerEdition(app, context, editions ?? {});
      watchPython(app, context);
    });
  };
  for (const kind of ["Notebook", "Editor"]) {
    app.docRegistry.addWidgetExtension(kind, { createNew });
  }
}

// JupyterLab takes a relative link for one of its own files, and the site's address is not known at export.
addEventListener(
  "click",
  (event) => {
    if (!event.target.closest?.('a[href$="#the-book"]')) return;
    event.preventDefault();
    event.stopPropagation();
    open(bookPage(window.jupyterapp.shell.currentWidget?.context));
  },
  true,
);

// JupyterLite publishes its application just before it starts it, and opens no file until all
// plugins are active.
Object.defineProperty(window, "jupyterapp", {
  configurable: true,
  set(app) {
    Object.defineProperty(window, "jupyterapp", { value: app });
    app.registerPlugin({ id: "wtsp-kit:live", autoStart: true, activate });
  },
});

createStorage();
