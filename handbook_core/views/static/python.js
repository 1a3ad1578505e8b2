// A page's connections to Python. Every page of the book loads this first.

const WORKER_SETTINGS = new URL(document.currentScript.src).search.slice(1);
// A shared worker is known by its address, so the build in the query keeps an old worker from a new page.
const WORKER_ADDRESS = new URL(`worker.js?${WORKER_SETTINGS}`, document.currentScript.src);

class Stopped extends Error {}

// It sends a "progress" event while Python starts.
class Python extends EventTarget {
  waiting = new Map();
  sent = 0;
  progress = 0;

  constructor({ shared, role = "calculators" }) {
    super();
    this.role = role;
    this.shared = shared && "SharedWorker" in window;
  }

  static get obstacle() {
    if (location.protocol === "file:") {
      return "a browser will not start Python from a file. Open the book with “rf-handbook serve”";
    }
    return WORKER_SETTINGS ? "" : "this copy of the book was built without the browser runtime";
  }

  // `files` maps an input's key to its files. `owner` is who may stop the request.
  async ask(request, { files = {}, owner } = {}) {
    if (Python.obstacle) throw new Error(Python.obstacle);
    this.connect();
    const id = ++this.sent;
    return new Promise((resolve, reject) => {
      this.waiting.set(id, { request, files, owner, resolve, reject });
      this.post(id);
    });
  }

  start() {
    this.connect()?.postMessage({});
  }

  // Python cannot be interrupted, so its worker is replaced. Other owners' requests are sent again.
  stop(owner) {
    for (const [id, { reject, owner: asker }] of this.waiting) {
      if (asker === owner && this.waiting.delete(id)) reject(new Stopped());
    }
    this.disconnect();
    this.start();
  }

  connect() {
    if (this.port || Python.obstacle) return this.port;
    const worker = this.newWorker();
    this.port = worker.port ?? worker;
    this.filesSent = new WeakSet();
    this.port.onmessage = ({ data }) => this.receive(data);
    worker.onerror = () => {
      if (!this.shared) return this.fail("Python could not be loaded");
      this.shared = false;
      this.disconnect();
      this.connect();
    };
    for (const id of this.waiting.keys()) this.post(id);
    return this.port;
  }

  newWorker() {
    try {
      // With `extendedLifetime` the worker outlives the gap between two pages. Other browsers start a new one.
      if (this.shared) return new SharedWorker(WORKER_ADDRESS, { type: "module", extendedLifetime: true });
    } catch {
      // A browser that blocks site data refuses shared workers too.
      this.shared = false;
    }
    return new Worker(WORKER_ADDRESS, { type: "module", name: this.role });
  }

  disconnect() {
    if (!this.port) return;
    this.port.onmessage = null;
    if (this.port instanceof Worker) this.port.terminate();
    else this.port.postMessage({ leaving: true });
    this.port = undefined;
    this.progress = 0;
  }

  post(id) {
    const { request, files } = this.waiting.get(id);
    const unsent = Object.entries(files).filter(([, chosen]) => !this.filesSent.has(chosen));
    for (const [, chosen] of unsent) this.filesSent.add(chosen);
    this.port.postMessage({ id, request, files: unsent });
  }

  receive({ id, reply, error, progress, failure }) {
    if (failure) return this.fail(failure);
    if (progress !== undefined) {
      this.progress = progress;
      return this.dispatchEvent(new Event("progress"));
    }
    const { resolve, reject } = this.waiting.get(id);
    this.waiting.delete(id);
    if (error === undefined) return resolve(JSON.parse(reply));
    // The files may not have been kept.
    this.filesSent = new WeakSet();
    return reject(new Error(error));
  }

  fail(reason) {
    for (const { reject } of this.waiting.values()) reject(new Error(`${reason}. Reload the page`));
    this.waiting.clear();
    this.disconnect();
  }
}

const sharedPython = new Python({ shared: true });
// For long solves and the reader's files: it can be stopped, and it holds up no other page.
const ownPython = new Python({ shared: false });

if (document.currentScript.dataset.start === "yes") sharedPython.start();
else if (sharedPython.shared) sharedPython.connect();

// The worker may end while the page waits in the browser's history.
addEventListener("pagehide", () => sharedPython.shared && sharedPython.disconnect());
addEventListener("pageshow", ({ persisted }) => persisted && sharedPython.shared && sharedPython.connect());
