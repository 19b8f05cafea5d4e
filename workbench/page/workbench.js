// The state of the page, and the ways to change it. Every change ends in `#changed`, which updates the panes.

import { byId } from "./dom.js";
import { ReadingPanel } from "./editor/reading.js";
import { settingsPanel } from "./editor/settings.js";
import { SourceEditors } from "./editor/sources.js";
import { Channel } from "./engine/channel.js";
import { writeLink } from "./link.js";
import { ResultPane } from "./results.js";
import { beginNewDraft, currentDraftId, keep } from "./storage.js";
import { viewNamed } from "./views/index.js";
import { WorkHistory, withLineFeeds } from "./work.js";

/** @typedef {import("./work.js").Work} Work */

/** The milliseconds after a key press before the engine is asked, and before the work is stored. */
const ASKING_DELAY = 120;
const KEEPING_DELAY = 500;
/** Browsers refuse a longer address. */
const MAX_LINK_LENGTH = 1_000_000;
/** Work of more characters gets into the address and the recent work only on request, or when the page is left. */
const MAX_SIZE_IN_PASSING = 40_000;

/** Where the views stand, such as the page of a list. This is no part of the work, and a new grammar resets it. */
const FIRST_POSITION = {
  tree: 0,
  /** The first row of a table, or the state of the automaton. */
  row: 0,
  page: 0,
  filter: "",
  tableClass: "lalr1",
  traceClass: "lalr1",
  /** Whether a small automaton is shown as one picture. */
  isWhole: true,
  /** The repair that the view of ambiguity shows, if any: `whole` or `partial`. */
  repair: "",
  sentences: "shortest",
  seed: 0,
  /** @type {number | null} The time that the user has given the current question. */
  seconds: null,
};

export class Workbench {
  position = { ...FIRST_POSITION };
  #history;
  #engine;
  #results;
  #reading;
  #showSettings;
  /** Whether the user has changed the work since it was opened. */
  #isOwn = false;
  /** @type {Pick<Work, "files" | "settings"> | null} The grammar that the reading panel is about. */
  #lastRead = null;
  #due = { reading: false, results: false };
  #timers = { asking: 0, keeping: 0 };

  /**
   * @param {"server" | "webassembly"} engine
   * @param {import("./answers.js").Catalogue} catalogue
   * @param {import("./link.js").Link} link
   */
  constructor(engine, catalogue, { work, view }) {
    this.#engine = engine;
    this.#history = new WorkHistory(work);
    this.view = viewNamed(view).name;
    this.sources = new SourceEditors(this);
    this.#results = new ResultPane(this);
    this.#reading = new ReadingPanel(this);
    this.#showSettings = settingsPanel(this, catalogue);
    this.#showWork(work);
  }

  get work() {
    return this.#history.current;
  }

  /**
   * Takes what the user has typed in a field, which shows it already.
   * @param {Partial<Work>} change
   * @param {string} field
   */
  type(change, field) {
    this.#history.change(change, field);
    this.#isOwn = true;
    this.position.tree = 0;
    this.position.seconds = null;
    this.#changed(ASKING_DELAY);
  }

  /**
   * Replaces a part of the work. The old work can be had back by undoing, and after a reload from the recent work.
   * @param {Partial<Work>} change
   * @param {string} [view]
   */
  replace(change, view = this.view) {
    if (change.files) {
      this.keepNow();
      beginNewDraft();
    }
    const before = this.work;
    this.#history.change(change);
    this.#isOwn = true;
    this.view = viewNamed(view).name;
    this.#showWork(before);
  }

  /**
   * Replaces all the work.
   * @param {Work} work
   * @param {string} [view]
   */
  open(work, view) {
    this.position = { ...FIRST_POSITION };
    this.replace(work, view);
    this.#isOwn = false;
  }

  undo() {
    const before = this.work;
    this.#history.undo();
    this.#showWork(before);
  }

  redo() {
    const before = this.work;
    this.#history.redo();
    this.#showWork(before);
  }

  /**
   * @param {string} setting
   * @param {string} value
   */
  setSetting(setting, value) {
    this.replace({ settings: { ...this.work.settings, [setting]: value } });
  }

  /** @param {import("./answers.js").Fix} fix */
  applyFix({ setting, value }) {
    if (setting === "seconds" && this.position.seconds !== null) this.tell("A minute was not enough. The gramlab command can take longer.");
    else if (setting === "seconds") this.move({ seconds: Number(value) });
    else if (setting === "repair") this.move({ repair: value });
    else if (setting === "view") this.show(value);
    else if (setting === "passes") this.replace({ passes: value }, "transform");
    else this.setSetting(setting, value);
  }

  /**
   * Shows another view.
   * @param {string} view
   * @param {Partial<typeof FIRST_POSITION>} [position]
   */
  show(view, position = {}) {
    this.view = viewNamed(view).name;
    this.move({ row: 0, page: 0, filter: "", repair: "", seconds: null, ...position });
  }

  /** @param {Partial<typeof FIRST_POSITION>} position */
  move(position) {
    Object.assign(this.position, position);
    this.#changed(0);
  }

  newChannel() {
    return new Channel(this.#engine);
  }

  /**
   * Adds the grammar to a question.
   * @param {object} question
   */
  aboutGrammar(question) {
    const files = this.work.files.map(({ name, text }) => ({ name, text: withLineFeeds(text) }));
    return { files, settings: this.work.settings, ...question };
  }

  /** Returns what the current view asks, or null if it waits for the user. */
  viewQuestion() {
    const question = viewNamed(this.view).question(this);
    return question && this.aboutGrammar({ seconds: this.position.seconds, ...question });
  }

  /**
   * Asks a question that belongs to no pane. A failure is told in the header.
   * @template {object} T
   * @param {object} question
   * @returns {Promise<T | null>}
   */
  async askAside(question) {
    const channel = this.newChannel();
    /** @type {T | import("./answers.js").Failure} */
    const answer = await channel.ask(question);
    channel.close();
    if (!("failure" in answer)) return answer;
    this.tell(answer.failure[0].message);
    return null;
  }

  /** @param {string} text */
  tell(text) {
    byId("notice").textContent = text;
  }

  /**
   * Stores the work, and writes it into the address.
   * @returns {boolean} Whether the address can hold it.
   */
  keepNow() {
    clearTimeout(this.#timers.keeping);
    const link = { work: this.work, view: this.view };
    const isKept = keep(link, this.#isOwn);
    const fragment = writeLink(link);
    const fits = fragment.length <= MAX_LINK_LENGTH;
    history.replaceState(currentDraftId(), "", fits ? fragment : "#");
    if (!isKept && !fits) this.tell("The browser cannot keep work of this size. Save it before you leave.");
    return fits;
  }

  /** Keeps the work while the user may be typing. Large work is only stored for a reload, since the rest is slow. */
  #keepInPassing() {
    const { files, input, other } = this.work;
    const size = files.reduce((sum, { text }) => sum + text.length, input.length + other.length);
    if (size <= MAX_SIZE_IN_PASSING || !keep({ work: this.work, view: this.view }, false)) this.keepNow();
    else if (location.hash !== "") history.replaceState(currentDraftId(), "", "#");
  }

  /** @param {Work} before */
  #showWork(before) {
    Object.assign(this.position, { tree: 0, seconds: null });
    this.#lastRead = null;
    this.sources.showWork(before);
    this.#showSettings();
    this.#results.forget();
    this.#changed(0);
  }

  /** @param {number} delay The milliseconds to wait for further changes before the engine is asked. */
  #changed(delay) {
    byId("undo").toggleAttribute("disabled", !this.#history.canUndo);
    byId("redo").toggleAttribute("disabled", !this.#history.canRedo);
    const { files, settings } = this.work;
    if (files !== this.#lastRead?.files || settings !== this.#lastRead.settings) {
      this.#lastRead = { files, settings };
      this.#reading.stop();
      this.#due.reading = true;
    }
    if (this.#results.invalidate()) this.#due.results = true;

    clearTimeout(this.#timers.asking);
    this.#timers.asking = setTimeout(() => {
      if (this.#due.reading) this.#reading.update();
      if (this.#due.results) this.#results.update();
      this.#due = { reading: false, results: false };
    }, delay);
    clearTimeout(this.#timers.keeping);
    this.#timers.keeping = setTimeout(() => this.#keepInPassing(), delay > 0 ? KEEPING_DELAY : 0);
  }
}
