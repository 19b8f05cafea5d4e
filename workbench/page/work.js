// The user's work: all that was typed or chosen, and its history. A `Work` is never changed, only replaced.

/** @typedef {{name: string, text: string}} SourceFile */
/**
 * @typedef {object} Work
 * @property {SourceFile[]} files The grammar, and then the files that it needs.
 * @property {Record<string, string>} settings How to read the grammar and the input. What is absent is guessed.
 * @property {string} input
 * @property {string} other The grammar to compare with.
 * @property {string} passes The names of the passes to run, separated by commas.
 * @property {string} accept Inputs that should parse, one to a line.
 * @property {string} reject Inputs that should not.
 */

/** The name of a grammar that came from no file. */
export const UNNAMED = "grammar";
/** Key presses that follow each other within this many milliseconds are undone together. */
const TYPING_PAUSE = 800;
/** The history forgets its oldest steps once their grammars have this many characters in all. */
const MAX_HISTORY_CHARACTERS = 50_000_000;

/**
 * Returns work that has only a grammar.
 * @param {string} text
 * @returns {Work}
 */
export function workOn(text) {
  return { files: [{ name: UNNAMED, text }], settings: {}, input: "", other: "", passes: "cnf", accept: "", reject: "" };
}

/**
 * Returns a grammar as its editor shows it and the engine gets it, so that both count the same offsets. An input keeps
 * its line ends, since a grammar can tell them apart.
 * @param {string} grammar
 */
export const withLineFeeds = (grammar) => grammar.replace(/\r\n?/g, "\n");

export class WorkHistory {
  /** @type {Work[]} */
  #past = [];
  /** @type {Work[]} */
  #future = [];
  #lastTyping = { field: "", time: 0 };

  /** @param {Work} work */
  constructor(work) {
    this.current = work;
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  /**
   * Makes a change that can be undone.
   * @param {Partial<Work>} change
   * @param {string} [typedField] Names the field, if the change is a key press in it.
   */
  change(change, typedField = "") {
    const time = performance.now();
    const goesOn = typedField !== "" && typedField === this.#lastTyping.field && time - this.#lastTyping.time < TYPING_PAUSE;
    if (!goesOn) {
      this.#past.push(this.current);
      this.#forgetOldest();
    }
    this.#lastTyping = { field: typedField, time };
    this.#future = [];
    this.current = { ...this.current, ...change };
  }

  undo() {
    this.#move(this.#past, this.#future);
  }

  redo() {
    this.#move(this.#future, this.#past);
  }

  /**
   * @param {Work[]} from
   * @param {Work[]} to
   */
  #move(from, to) {
    const work = from.pop();
    if (!work) return;
    to.push(this.current);
    this.current = work;
    this.#lastTyping.field = "";
  }

  #forgetOldest() {
    let characters = 0;
    const lastToForget = this.#past.findLastIndex((work) => {
      characters += work.files[0].text.length;
      return characters > MAX_HISTORY_CHARACTERS;
    });
    this.#past.splice(0, lastToForget + 1);
  }
}
