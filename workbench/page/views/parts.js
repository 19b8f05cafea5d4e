// What several views have in common.

import { button, caption, make, menu, note, paragraph, row, verdict } from "../dom.js";

/** @typedef {import("../workbench.js").Workbench} Workbench */

/** @type {[string, string][]} */
export const CLASSES = [["ll1", "LL(1)"], ["lr0", "LR(0)"], ["slr1", "SLR(1)"], ["lalr1", "LALR(1)"], ["lr1", "LR(1)"]];

/** @param {string} name */
export const classTitle = (name) => CLASSES.find(([other]) => other === name)?.[1] ?? name;

/**
 * Says what a view does with declared precedence, so that no two views seem to disagree.
 * @param {boolean} hasPrecedence
 * @param {string} text
 */
export const precedenceNote = (hasPrecedence, text) => (hasPrecedence ? note(text) : "");

/**
 * Shows a search's verdict, with a button for more time if it has none.
 * @param {import("../answers.js").VerdictText} text
 * @param {Workbench} bench
 */
export function searchVerdict({ verdict: kind, headline, lines }, bench) {
  const isGood = kind === "unknown" ? null : kind === "unambiguous" || kind === "equivalent";
  /** @type {HTMLElement[]} */
  const parts = [verdict(headline, isGood), ...lines.filter((line) => line !== "").map(paragraph)];
  if (kind === "unknown" && bench.position.seconds === null) {
    parts.push(row(button("Search for a minute", () => bench.move({ seconds: 60 }))));
  }
  return parts;
}

/**
 * Makes a menu for a part of the position.
 * @param {Workbench} bench
 * @param {"tableClass" | "traceClass" | "sentences"} field
 * @param {string} title
 * @param {[string, string][]} choices
 * @returns {import("./index.js").Controls}
 */
export function positionMenu(bench, field, title, choices) {
  const select = menu(choices, (value) => bench.move({ [field]: value, row: 0, page: 0 }), { id: "choice" });
  const update = () => (select.value = bench.position[field]);
  return { elements: [row(make("label", { className: "inline" }, title, select))], update };
}

/**
 * Makes the field that filters a list of variables.
 * @param {Workbench} bench
 * @returns {import("./index.js").Controls}
 */
export function variableFilter(bench) {
  const field = make("input", { type: "search", id: "filter", placeholder: "Find a variable", ariaLabel: "Find a variable" });
  field.oninput = () => bench.move({ filter: field.value, page: 0 });
  return { elements: [row(field)], update: () => (field.value = bench.position.filter) };
}

/**
 * Returns the whole number in a field, within the range from 0 to its `max`.
 * @param {HTMLInputElement} field
 */
export function chosenNumber(field) {
  return Math.min(Math.max(Math.floor(field.valueAsNumber) || 0, 0), Number(field.max));
}

/**
 * Makes buttons that leaf through something.
 * @param {string} id
 * @param {string} standing Says what is shown.
 * @param {(() => void) | null} goBack
 * @param {(() => void) | null} goOn
 */
export function pager(id, standing, goBack, goOn) {
  const line = row(
    make("button", { id: `previous${id}`, disabled: !goBack, onclick: goBack }, "Previous"),
    make("button", { id: `next${id}`, disabled: !goOn, onclick: goOn }, "Next"),
    caption(standing),
  );
  line.hidden = !goBack && !goOn;
  return line;
}

/**
 * @param {{page: number, pages: number}} list
 * @param {Workbench} bench
 */
export function listPager({ page, pages }, bench, what = "Page") {
  const goBack = page > 0 ? () => bench.move({ page: page - 1 }) : null;
  const goOn = page + 1 < pages ? () => bench.move({ page: page + 1 }) : null;
  return pager("-page", `${what} ${page + 1} of ${pages}`, goBack, goOn);
}

/**
 * Shows an item or a sentence with its dot in colour.
 * @param {string} text
 */
export function dotted(text) {
  const parts = text.split(/(•)/).map((part) => (part === "•" ? make("span", { className: "dot" }, part) : part));
  return make("code", {}, ...parts);
}

/**
 * Shows a rule, with a link to the place where it is written.
 * @param {import("../answers.js").PlacedRule} placed
 * @param {Workbench} bench
 */
export function placedRule({ rule, file, line, column = 1 }, bench) {
  const shown = make("span", {}, dotted(rule));
  if (file && line) {
    const label = bench.work.files.length > 1 ? `${file}:${line}` : `line ${line}`;
    shown.append(" ", button(label, () => bench.sources.selectLine(file, line, column), { className: "link caption" }));
  }
  return shown;
}
