// The LALR(1) automaton: as one picture if it is small, and state by state.

import { button, caption, counted, download, inPortions, make, number, row, withCode } from "../dom.js";
import { ZoomWindow, image } from "../zoom.js";
import { PRECEDENCE_IN_TABLES, contestedButton, nextConflictButton, someTerminals } from "./conflicts.js";
import { chosenNumber, placedRule, precedenceNote } from "./parts.js";

/** @typedef {import("../answers.js").Automaton} Automaton */
/** @typedef {import("../workbench.js").Workbench} Workbench */

const ITEMS_AT_ONCE = 15;
const BUTTONS_AT_ONCE = 40;

/**
 * @param {string} svg
 * @param {Automaton} answer
 * @param {Workbench} bench
 */
function wholePicture(svg, { states }, bench) {
  const picture = image(svg, "The LALR(1) automaton. The button “State by state” gives it as text.");
  const zoom = new ZoomWindow(picture);
  picture.addEventListener("load", () => zoom.setSize(picture.naturalWidth, picture.naturalHeight));
  const buttons = row(
    caption(`The LALR(1) automaton: ${counted(states, "state")}`),
    ...zoom.buttons,
    button("State by state", () => bench.move({ isWhole: false })),
    button("Download SVG", () => download("automaton.svg", svg)),
  );
  return make("div", { className: "frame fills" }, buttons, zoom.element);
}

/**
 * Makes a heading and a list, or nothing if the list is empty.
 * @template T
 * @param {string} title
 * @param {T[]} entries
 * @param {HTMLElement} container
 * @param {(entry: T) => import("../dom.js").Child} show
 */
function listed(title, entries, container, show) {
  if (entries.length === 0) return [];
  const atOnce = container.tagName === "UL" ? ITEMS_AT_ONCE : BUTTONS_AT_ONCE;
  return [make("h3", {}, title), container, make("div", {}, inPortions(entries, atOnce, container, show))];
}

/**
 * @param {Automaton} answer
 * @param {Workbench} bench
 */
function oneState(answer, bench) {
  const { state, states, rules } = answer;
  /** @type {(label: string, target: number) => HTMLElement} */
  const goTo = (label, target) => button(label, () => bench.move({ row: target }), { className: "sentence" });
  const field = make("input", { type: "number", id: "state", min: "0", max: String(states - 1), value: String(state) });
  field.onchange = () => bench.move({ row: chosenNumber(field) });
  const panel = make("div", { id: "explanation", ariaLive: "polite" });
  const items = () => make("ul", { className: "items" });

  return [
    make("h2", {}, `State ${state}`),
    row(
      make("label", { className: "inline" }, "Go to state", field, `of ${number(states)}`),
      nextConflictButton(answer.conflictRows, state, bench),
      answer.canBeDrawn ? button("Whole picture", () => bench.move({ isWhole: true })) : "",
    ),
    ...listed("Items", answer.items, items(), (item) => make("li", { className: item.isKernel ? "" : "predicted" }, placedRule(item, bench))),
    ...listed("Where actions compete", answer.contested, row(), (cell) => {
      const choice = contestedButton({ class: "lalr1", row: state, rules }, cell, panel, bench);
      return make("span", { className: "badge mono" }, `${cell.column}: `, choice);
    }),
    panel,
    ...listed("Reductions", answer.reductions, items(), (reduction) =>
      make("li", {}, placedRule(reduction, bench), " ", caption(...withCode(`on ${someTerminals(reduction.on)}`))),
    ),
    ...listed("Moves", answer.moves, row(), (move) => goTo(`${move.symbol} → ${move.state}`, move.state)),
    ...listed("Reached from", answer.from, row(), (source) => goTo(String(source), source)),
  ];
}

/** @type {import("./index.js").View<Automaton>} */
export const automaton = {
  name: "automaton",
  title: "States",
  question: ({ position }) => ({ subject: "automaton", state: position.row, whole: position.isWhole }),

  render(answer, bench) {
    const parts = answer.svg ? [wholePicture(answer.svg, answer, bench)] : oneState(answer, bench);
    return [...parts, precedenceNote(answer.hasPrecedence && answer.conflictRows.length > 0, PRECEDENCE_IN_TABLES)];
  },
};
