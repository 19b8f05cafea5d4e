// The editors of the grammar's files, of the input and of the second grammar. They show the work, and marks in it.

import { button, byId, make } from "../dom.js";
import { withLineFeeds } from "../work.js";
import { Editor } from "./editor.js";

/** @typedef {import("../answers.js").Message} Message */
/** @typedef {import("../answers.js").Place} Place */
/** @typedef {import("../work.js").Work} Work */
/** @typedef {import("./marks.js").Mark} Mark */

/** What a place has for its file, if it is in one of the texts that are no files. */
export const INPUT = "/input";
export const SECOND_GRAMMAR = "/other";

/**
 * @param {Place} place
 * @param {Work} work
 */
export function placeName({ file, line, column }, work) {
  if (file === INPUT) return `input ${line}:${column}`;
  if (file === SECOND_GRAMMAR) return `second grammar ${line}:${column}`;
  return work.files.length > 1 ? `${file}:${line}:${column}` : `${line}:${column}`;
}

export class SourceEditors {
  /** The index of the file in the grammar's editor. */
  #fileIndex = 0;
  /** @type {Record<string, Mark[]>} */
  #marksByFile = {};
  /** @type {{grammar: Message[], view: Message[]}} The messages to underline, by who gave them. */
  #messages = { grammar: [], view: [] };
  #bench;
  /** @type {(file: string, offset: number | null) => void} Is told where the user points in the grammar. */
  onPoint = () => {};

  /** @param {import("../workbench.js").Workbench} bench */
  constructor(bench) {
    this.#bench = bench;
    const grammar = { id: "grammar", ariaLabel: "Grammar", placeholder: "S -> aSb | ε" };
    this.grammar = new Editor(byId("grammar-editor"), grammar, (text) => {
      const files = bench.work.files.with(this.#fileIndex, { name: this.file.name, text });
      bench.type({ files }, this.file.name);
    });
    this.grammar.onPoint = (offset) => this.onPoint(this.file.name, offset);
    this.input = new Editor(byId("input-editor"), { id: "input" }, (input) => bench.type({ input }, INPUT));
    this.otherPane = make("div", { className: "short" });
    this.other = new Editor(this.otherPane, { id: "other" }, (other) => bench.type({ other }, SECOND_GRAMMAR));
  }

  /** The file that the grammar's editor shows. */
  get file() {
    const { files } = this.#bench.work;
    return files[Math.min(this.#fileIndex, files.length - 1)];
  }

  /**
   * Shows work that did not come from typing. The editor turns to the first file that has changed, so that no undoing
   * goes unseen.
   * @param {Work} before
   */
  showWork(before) {
    const { files, input, other } = this.#bench.work;
    const changed = files.findIndex(({ text }, index) => text !== before.files[index]?.text);
    // A lexer that has only been added is not what the user is working on.
    if (changed >= 0 && changed < before.files.length) this.#fileIndex = changed;
    this.#marksByFile = {};
    this.#messages = { grammar: [], view: [] };
    this.showFile(Math.min(this.#fileIndex, files.length - 1));
    this.input.setText(input);
    this.other.setText(withLineFeeds(other));
  }

  /** @param {number} index */
  showFile(index) {
    this.#fileIndex = index;
    this.grammar.setText(withLineFeeds(this.file.text));
    if (Object.hasOwn(this.#marksByFile, this.file.name)) this.grammar.setMarks("reading", this.#marksByFile[this.file.name]);
    this.#underline("grammar");
    this.#underline("view");
    const hadFocus = byId("files").contains(document.activeElement);
    this.#showFileButtons();
    if (hadFocus) (byId("files").querySelectorAll("button")[index] ?? this.grammar.area).focus();
  }

  #showFileButtons() {
    const { files } = this.#bench.work;
    const buttons = files.map(({ name }, index) =>
      button(name, () => this.showFile(index), { ariaPressed: String(index === this.#fileIndex) }),
    );
    if (files.length === 1) {
      byId("files").replaceChildren(make("label", { htmlFor: "grammar" }, files[0].name === "grammar" ? "Grammar" : files[0].name));
      return;
    }
    if (this.#fileIndex > 0) {
      const others = files.toSpliced(this.#fileIndex, 1);
      const makeMain = () => {
        const main = this.file;
        this.#fileIndex = 0;
        this.#bench.replace({ files: [main, ...others] });
      };
      const close = () => this.#bench.replace({ files: others });
      buttons.push(button("Use as the grammar", makeMain, { className: "link caption" }));
      buttons.push(button("Close", close, { className: "link caption" }));
    }
    byId("files").replaceChildren(...buttons);
  }

  /** @param {Record<string, Mark[]>} marksByFile */
  setMarks(marksByFile) {
    this.#marksByFile = marksByFile;
    this.grammar.setMarks("reading", Object.hasOwn(marksByFile, this.file.name) ? marksByFile[this.file.name] : []);
  }

  /**
   * Underlines the places of messages, in place of the last ones from the same source.
   * @param {"grammar" | "view"} source
   * @param {Message[]} messages
   */
  setMessages(source, messages) {
    this.#messages[source] = messages;
    this.#underline(source);
  }

  /** @param {"grammar" | "view"} source The other's underlines stay, since they may have moved along with typing. */
  #underline(source) {
    for (const file of [this.file.name, INPUT, SECOND_GRAMMAR]) {
      const marks = [];
      for (const { place, isError } of this.#messages[source]) {
        if (place?.file === file) marks.push({ start: place.start, end: place.end, kind: isError ? "error" : "warning" });
      }
      this.#editorOf(file).setMarks(`${source}Messages`, marks);
    }
  }

  /**
   * Scrolls to the first error, unless the user is typing in that editor.
   * @param {Message[]} messages
   */
  scrollToError(messages) {
    const place = messages.find(({ isError, place }) => isError && place)?.place;
    if (!place || document.activeElement === this.#editorOf(place.file).area) return;
    this.#open(place).scrollTo(place.start);
  }

  /** @param {Place} place */
  select(place) {
    this.#open(place).select(place.start, place.end);
  }

  /**
   * Selects from a column to the end of its line.
   * @param {string} file
   * @param {number} line
   * @param {number} column It counts characters, of which some take two places in a string.
   */
  selectLine(file, line, column) {
    const editor = this.#open({ file });
    const lines = editor.area.value.split("\n", line);
    const end = lines.join("\n").length;
    editor.select(end - [...lines[lines.length - 1]].slice(column - 1).join("").length, end);
  }

  /**
   * Marks a rule in the grammar, or removes the mark.
   * @param {Place | null} place
   */
  point(place, mayScroll = true) {
    const isShown = place?.file === this.file.name;
    this.grammar.setMarks("pointed", isShown ? [{ start: place.start, end: place.end, kind: "pointed" }] : []);
    if (isShown && mayScroll) this.grammar.scrollTo(place.start);
  }

  /**
   * Marks a stretch of the input, or removes the mark.
   * @param {{start: number, end: number} | null} stretch
   */
  pointInInput(stretch, mayScroll = true) {
    const isEmpty = !stretch || stretch.start === stretch.end;
    this.input.setMarks("pointed", isEmpty ? [] : [{ ...stretch, kind: "pointed" }]);
    if (stretch && mayScroll) this.input.scrollTo(stretch.start);
  }

  /** Unties the editors from the view that was shown. */
  forgetView() {
    this.onPoint = () => {};
    this.input.onPoint = () => {};
    this.point(null);
    this.pointInInput(null);
    this.setMessages("view", []);
  }

  /** @param {string} file */
  #editorOf(file) {
    if (file === INPUT) return this.input;
    return file === SECOND_GRAMMAR ? this.other : this.grammar;
  }

  /** @param {{file: string}} place */
  #open({ file }) {
    const index = this.#bench.work.files.findIndex(({ name }) => name === file);
    if (index >= 0 && index !== this.#fileIndex) this.showFile(index);
    return this.#editorOf(file);
  }
}
