// What the views that step through an algorithm share: the verdict, the buttons and the row of terminals.

import { button, caption, make, note, number, row, verdict } from "../dom.js";
import { showRejection } from "./parse.js";

/** @typedef {import("../workbench.js").Workbench} Workbench */
/** @typedef {import("../answers.js").Stepped<object>} Stepped */

/** A row of symbols shows this many around the current one. */
const SYMBOLS_AROUND = 14;

/**
 * Shows the verdict, which is always that of the grammar's own parser, and what limits the view.
 * @param {Stepped} answer
 * @param {Workbench} bench
 */
export function steppedVerdict({ rejection, working, maxTerminals }, bench) {
  const parts = rejection ? showRejection(rejection, bench) : [verdict("accepted", true)];
  if (!working) parts.push(note(`This view is for inputs of up to ${number(maxTerminals)} terminals.`));
  else if (!working.whole) parts.push(note(`The input cannot be read after its first ${working.input.length} terminals, so only those are shown.`));
  return parts;
}

/**
 * Makes buttons and a slider that choose a step, and shows the first choice.
 * @param {number} last The steps are numbered from 0 to this.
 * @param {number} first
 * @param {(step: number) => void} show
 */
export function stepper(last, first, show) {
  const slider = make("input", { type: "range", id: "step", min: "0", max: String(last), ariaLabel: "Step" });
  const standing = caption();
  /** @param {number} wanted */
  const goTo = (wanted) => {
    const step = Math.min(Math.max(wanted, 0), last);
    slider.valueAsNumber = step;
    standing.textContent = `Step ${number(step + 1)} of ${number(last + 1)}`;
    show(step);
  };
  slider.oninput = () => goTo(slider.valueAsNumber);
  const element = row(
    button("First", () => goTo(0)),
    button("◂ Back", () => goTo(slider.valueAsNumber - 1), { id: "back" }),
    button("Forward ▸", () => goTo(slider.valueAsNumber + 1), { id: "forward" }),
    button("Last", () => goTo(last)),
    slider,
    standing,
  );
  element.classList.add("stepper");
  goTo(first);
  return { element, goTo };
}

/**
 * Makes a box for each symbol near the current one.
 * @template T
 * @param {T[]} symbols
 * @param {number} current
 * @param {(symbol: T, index: number) => HTMLElement} box
 */
export function symbolBoxes(symbols, current, box) {
  const from = Math.max(current - SYMBOLS_AROUND, 0);
  const to = current + SYMBOLS_AROUND;
  const boxes = symbols.slice(from, to).map((symbol, index) => box(symbol, from + index));
  boxes[current - from]?.classList.add("current");
  return [from > 0 ? "…" : "", ...boxes, to < symbols.length ? "…" : ""];
}

/**
 * Marks some terminals in the input's editor.
 * @param {Stepped} answer
 * @param {number} from
 * @param {number} to
 * @param {Workbench} bench
 */
export function markTerminals({ spans }, from, to, bench) {
  const covered = spans.slice(Math.max(from, 0), to);
  bench.sources.pointInInput(covered.length > 0 ? { start: covered[0][0], end: covered[covered.length - 1][1] } : null);
}

/**
 * Scrolls a box as little as brings an element of it into sight. The page around it stays where it is.
 * @param {HTMLElement} box
 * @param {HTMLElement} element
 */
export function keepInSight(box, element) {
  const margin = 48;
  const outer = box.getBoundingClientRect();
  const inner = element.getBoundingClientRect();
  const right = Math.min(Math.max(inner.right + margin - outer.right, 0), inner.left - outer.left);
  const down = Math.min(Math.max(inner.bottom + margin - outer.bottom, 0), inner.top - margin - outer.top);
  box.scrollBy(right, down);
}
