// A text editor with line numbers, colours and underlines.
//
// It is a plain text area, so selection, keyboards and screen readers work as they do everywhere. The area's own
// text is invisible. Behind it lies a coloured copy of only the lines that are in sight.
//
// A text area drops the `\r` of each `\r\n`. Callers count offsets in the given text, and the layers in the copy.

import { make } from "../dom.js";
import { LineEnds, followEdit, paint } from "./marks.js";

/** @typedef {import("./marks.js").Mark} Mark */
/** @typedef {"reading" | "grammarMessages" | "viewMessages" | "pointed"} Layer */

/** The height of a line in pixels, which is `--row` in editor.css. */
const ROW = 22;
/** The width of a character in pixels, about. */
const COLUMN = 9;
/** If the lines in sight are longer than this, they are shown without colours. */
const MAX_PAINTED = 30_000;

/** @returns {Record<Layer, Mark[]>} */
const emptyLayers = () => ({ reading: [], grammarMessages: [], viewMessages: [], pointed: [] });

export class Editor {
  /** The text as it was given or typed. */
  #text = "";
  #lineEnds = new LineEnds("");
  #areaText = "";
  #lineStarts = [0];
  #layers = emptyLayers();
  #numbers = make("pre", { className: "numbers", ariaHidden: "true" });
  #colours = make("pre", { className: "colours", ariaHidden: "true" });
  #isDrawingPlanned = false;
  /** @type {(offset: number | null, isChosen: boolean) => void} Is told where the mouse or the caret points. */
  onPoint = () => {};

  /**
   * @param {HTMLElement} container
   * @param {import("../dom.js").Properties} properties
   * @param {(text: string) => void} onType
   */
  constructor(container, properties, onType) {
    const area = make("textarea", { spellcheck: false, autocapitalize: "off", wrap: "off" });
    Object.assign(area, properties);
    this.area = area;
    container.classList.add("editor");
    container.append(this.#numbers, make("div", { className: "sheet" }, this.#colours, area));

    area.oninput = () => {
      const text = area.value;
      followEdit(Object.values(this.#layers), this.#areaText, text, area.selectionEnd);
      this.#takeText(text);
      onType(text);
    };
    area.onscroll = () => this.#draw();
    area.onmousemove = ({ clientX, clientY }) => this.onPoint(this.#offsetAt(clientX, clientY), false);
    area.onmouseleave = () => this.onPoint(null, false);
    const pointAtCaret = () => this.onPoint(this.#lineEnds.fromArea(area.selectionStart), true);
    area.onclick = pointAtCaret;
    area.onkeyup = ({ key }) => {
      if (key.startsWith("Arrow")) pointAtCaret();
    };
    new ResizeObserver(() => this.#planDrawing()).observe(container);
  }

  /**
   * Shows another text. If it is an edit of the old one, the caret goes to the edit.
   * @param {string} text
   */
  setText(text) {
    if (text === this.#text) return;
    const before = this.#areaText;
    this.area.value = text;
    this.area.ariaInvalid = "false";
    this.#layers = emptyLayers();
    this.#takeText(text);

    const after = this.#areaText;
    let same = 0;
    while (same < before.length && before[same] === after[same]) same++;
    const caret = same === 0 ? 0 : same + Math.max(after.length - before.length, 0);
    this.area.setSelectionRange(caret, caret);
    this.scrollTo(this.#lineEnds.fromArea(same));
  }

  /**
   * @param {Layer} layer
   * @param {Mark[]} marks
   */
  setMarks(layer, marks) {
    if (marks.length === 0 && this.#layers[layer].length === 0) return;
    this.#layers[layer] = this.#lineEnds.marksInArea(marks);
    this.#planDrawing();
    const messages = [...this.#layers.grammarMessages, ...this.#layers.viewMessages];
    this.area.ariaInvalid = String(messages.some(({ kind }) => kind === "error"));
  }

  /**
   * Selects a stretch, and brings it into sight.
   * @param {number} start
   * @param {number} end
   */
  select(start, end) {
    this.area.setSelectionRange(this.#lineEnds.toArea(start), this.#lineEnds.toArea(end));
    this.area.focus();
    this.scrollTo(start);
  }

  /**
   * Scrolls to an offset, unless it is in sight.
   * @param {number} offsetInText
   */
  scrollTo(offsetInText) {
    const { area } = this;
    const offset = this.#lineEnds.toArea(offsetInText);
    const line = this.#lineStarts.findLastIndex((start) => start <= offset);
    const top = line * ROW;
    if (top < area.scrollTop || top + ROW > area.scrollTop + area.clientHeight) area.scrollTop = top - area.clientHeight / 3;
    const left = (offset - this.#lineStarts[line]) * COLUMN;
    if (left < area.scrollLeft || left + 3 * COLUMN > area.scrollLeft + area.clientWidth) area.scrollLeft = left - area.clientWidth / 2;
  }

  /** @param {string} given The area has this text already. */
  #takeText(given) {
    this.#text = given;
    this.#lineEnds = new LineEnds(given);
    const text = this.area.value;
    this.#areaText = text;
    this.#lineStarts = [0];
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) this.#lineStarts.push(end + 1);
    this.#planDrawing();
  }

  /**
   * Returns the offset of the character under a point of the screen, if the browser can tell.
   * @param {number} x
   * @param {number} y
   */
  #offsetAt(x, y) {
    // The browser gives the nearest gap between characters, which from half a character to the left is the one before.
    const position = document.caretPositionFromPoint?.(x - COLUMN / 2, y);
    return position?.offsetNode === this.area ? this.#lineEnds.fromArea(position.offset) : null;
  }

  #planDrawing() {
    if (this.#isDrawingPlanned) return;
    this.#isDrawingPlanned = true;
    requestAnimationFrame(() => {
      this.#isDrawingPlanned = false;
      this.#draw();
    });
  }

  #draw() {
    const { scrollTop, scrollLeft, clientHeight } = this.area;
    const lines = this.#lineStarts.length;
    const first = Math.min(Math.max(Math.floor(scrollTop / ROW) - 1, 0), lines - 1);
    const last = Math.min(first + Math.ceil(clientHeight / ROW) + 2, lines);
    const start = this.#lineStarts[first];
    const end = last < lines ? this.#lineStarts[last] - 1 : this.#areaText.length;

    const isPainted = end - start <= MAX_PAINTED;
    if (isPainted) this.#colours.replaceChildren(...paint(this.#areaText, start, end, Object.values(this.#layers)));
    else this.#colours.textContent = this.#areaText.slice(start, end);
    this.#colours.classList.toggle("has-marks", isPainted && this.#layers.reading.length > 0);

    const digits = Math.max(String(lines).length, 2);
    const numbers = Array.from({ length: last - first }, (_, index) => String(first + index + 1).padStart(digits));
    this.#numbers.textContent = numbers.join("\n");

    const top = first * ROW - scrollTop;
    this.#colours.style.translate = `${-scrollLeft}px ${top}px`;
    this.#numbers.style.translate = `0 ${top}px`;
  }
}
