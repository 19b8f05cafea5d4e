// Asks the engine, which runs either in `gramlab serve` or as WebAssembly in a worker.
//
// Both take a question as JSON and write lines of JSON: any number of `{"progress": …}`, and then the answer.

/** @typedef {import("../answers.js").Failure} Failure */
/** @typedef {(question: string, onLine: (line: string) => void, signal: AbortSignal) => Promise<void>} Transport */

/** Carries one question at a time. A new one stops the work on the last. */
export class Channel {
  #transport;
  #running = new AbortController();
  #closing = new AbortController();

  /** @param {"server" | "webassembly"} engine */
  constructor(engine) {
    this.#transport = engine === "server" ? askServer : workerTransport(this.#closing.signal);
  }

  stop() {
    this.#running.abort();
  }

  /** Stops the work, and frees all that the channel holds. It cannot be used again. */
  close() {
    this.stop();
    this.#closing.abort();
  }

  /**
   * @template T
   * @param {object} question
   * @param {(doing: string) => void} [onProgress]
   * @returns {Promise<T | Failure>} It never settles if the question is stopped.
   */
  async ask(question, onProgress) {
    this.stop();
    this.#running = new AbortController();
    const { signal } = this.#running;
    let answer = /** @type {T | Failure} */ (failure("The engine stopped without an answer."));
    /** @param {string} line */
    const onLine = (line) => {
      const message = JSON.parse(line);
      if ("progress" in message) onProgress?.(message.progress);
      else answer = "error" in message ? failure(message.error) : message;
    };
    // Half of a surrogate pair is no Unicode, and the engine would refuse the whole question for it.
    const text = JSON.stringify(question, (_, value) => (typeof value === "string" ? value.toWellFormed() : value));
    try {
      await this.#transport(text, onLine, signal);
    } catch (error) {
      answer = failure(error instanceof Error ? error.message : String(error));
    }
    return signal.aborted ? new Promise(() => {}) : answer;
  }
}

/**
 * @param {string} message
 * @returns {Failure}
 */
function failure(message) {
  return { failure: [{ isError: true, message, label: "", help: [], fixes: [], place: null }] };
}

/** @type {Transport} */
async function askServer(question, onLine, signal) {
  const response = await fetch("ask", { method: "POST", body: question, signal }).catch(() => null);
  if (!response?.body) throw new Error("The server does not answer. Is `gramlab serve` running?");
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = chunk.value.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    for (const line of lines) onLine(line);
  }
  if (unfinished) onLine(unfinished);
}

/** @type {WebAssembly.Module | undefined} The engine, once the first worker has compiled it for all. */
let compiledEngine;

/**
 * WebAssembly cannot be interrupted, so a worker whose answer is no longer wanted is ended, and another is started.
 * @param {AbortSignal} closing
 * @returns {Transport}
 */
function workerTransport(closing) {
  /** @type {Worker | null} */
  let idleWorker = null;
  closing.onabort = () => idleWorker?.terminate();
  return (question, onLine, signal) =>
    new Promise((resolve, reject) => {
      const worker = idleWorker ?? new Worker(new URL("worker.js", import.meta.url), { type: "module" });
      idleWorker = null;
      signal.onabort = () => worker.terminate();
      worker.onerror = () => reject(new Error("The engine could not be started. It needs a web server, and a current browser."));
      worker.onmessage = ({ data }) => {
        if (data.line) onLine(data.line);
        if (data.engine) compiledEngine = data.engine;
        if (data.isDone) {
          signal.onabort = null;
          idleWorker = worker;
          if (data.error) reject(new Error(data.error));
          else resolve();
        }
      };
      worker.postMessage({ question, engine: compiledEngine });
    });
}
