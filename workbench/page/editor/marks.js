// Marks are stretches of a text that have a class. Offsets count UTF-16 units, as a string's indices do.

import { make } from "../dom.js";

/** @typedef {{start: number, end: number, kind: string}} Mark */

/** Converts offsets between a text and its copy in a text area, which has `\n` for each `\r\n`. */
export class LineEnds {
  /** @type {number[]} The offset of each `\r\n` in the text. */
  #pairs;

  /** @param {string} text */
  constructor(text) {
    this.#pairs = Array.from(text.matchAll(/\r\n/g), ({ index }) => index);
  }

  /** @param {number} offset */
  toArea(offset) {
    return offset - this.#countPairs((index) => this.#pairs[index] < offset);
  }

  /** @param {number} offset */
  fromArea(offset) {
    return offset + this.#countPairs((index) => this.#pairs[index] - index < offset);
  }

  /** @param {Mark[]} marks */
  marksInArea(marks) {
    if (this.#pairs.length === 0) return marks;
    return marks.map(({ start, end, kind }) => ({ start: this.toArea(start), end: this.toArea(end), kind }));
  }

  /** @param {(index: number) => boolean} isBefore It holds for the first pairs, which are counted by binary search. */
  #countPairs(isBefore) {
    let low = 0;
    let high = this.#pairs.length;
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (isBefore(middle)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/**
 * Moves marks along with an edit, so that they stay in place until the engine sends new ones.
 * @param {Mark[][]} layers They are changed.
 * @param {string} before
 * @param {string} after
 * @param {number} caret Where the edit ends in the new text.
 */
export function followEdit(layers, before, after, caret) {
  const growth = after.length - before.length;
  const editStart = Math.min(caret, caret - growth);
  for (const marks of layers) {
    for (const mark of marks) {
      if (mark.start >= editStart) mark.start = Math.max(editStart, mark.start + growth);
      if (mark.end > editStart) mark.end = Math.max(editStart, mark.end + growth);
    }
  }
}

/**
 * Makes the nodes that show a stretch of a text. Within a layer, a later mark covers an earlier one.
 * @param {string} text
 * @param {number} start
 * @param {number} end
 * @param {Mark[][]} layers
 * @returns {(Node | string)[]}
 */
export function paint(text, start, end, layers) {
  // A mark at the end of a line or of the text needs a character to stand on, so each line gets a space more.
  const stretch = `${text.slice(start, end)}\n`;
  const classes = new Array(stretch.length).fill("");
  for (const marks of layers) {
    const kinds = new Array(stretch.length).fill("");
    for (const mark of marks) {
      if (mark.end < start || mark.start > end) continue;
      const markEnd = Math.max(mark.end, mark.start + 1);
      kinds.fill(` is-${mark.kind}`, Math.max(mark.start - start, 0), markEnd - start);
    }
    for (const [index, kind] of kinds.entries()) classes[index] += kind;
  }

  const nodes = [];
  let runStart = 0;
  for (let index = 1; index <= stretch.length; index++) {
    if (classes[index] === classes[runStart]) continue;
    const run = stretch.slice(runStart, index).replaceAll("\n", " \n");
    nodes.push(classes[runStart] ? make("span", { className: classes[runStart] }, run) : run);
    runStart = index;
  }
  return nodes;
}
