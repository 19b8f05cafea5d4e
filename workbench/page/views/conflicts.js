// The explanation of a conflict, wherever one is shown.

import { button, caption, make, paragraph, withCode } from "../dom.js";
import { dotted, placedRule } from "./parts.js";

/** @typedef {import("../answers.js").Action} Action */
/** @typedef {import("../answers.js").Conflict} Conflict */
/** @typedef {import("../answers.js").PlacedRule} PlacedRule */
/** @typedef {import("../workbench.js").Workbench} Workbench */

const MAX_LISTED_TERMINALS = 6;
const MAX_SIDES = 12;

/** Says why a table can have conflicts where the other views find one tree. */
export const PRECEDENCE_IN_TABLES =
  "An LR table applies precedence as Bison does, and an LL table not at all. Neither uses the order of ANTLR's alternatives, as Trees and Ambiguity do.";

/** @param {string[]} terminals */
export function someTerminals(terminals) {
  const shown = terminals.slice(0, MAX_LISTED_TERMINALS).map((terminal) => `\`${terminal}\``).join(", ");
  const rest = terminals.length - MAX_LISTED_TERMINALS;
  return rest > 0 ? `${shown} and ${rest} more` : shown;
}

/**
 * @param {Conflict} conflict
 * @param {Workbench} bench
 */
export function conflictCard({ state, variable, after, on, why, sides }, bench) {
  const where = state === undefined ? `\`${variable}\`` : `State ${state}, ${after === "ε" ? "at the start" : `after \`${after}\``}`;
  const lines = sides.slice(0, MAX_SIDES).map(({ action, example, ...rule }) => {
    const details = make("td", {}, placedRule(rule, bench));
    if (example?.within) details.append(make("div", {}, caption("within "), placedRule(example.within, bench)));
    if (example) details.append(make("div", {}, caption("input "), dotted(example.text)));
    if (example?.tree) details.append(make("div", {}, caption("tree "), make("code", {}, example.tree)));
    return make("tr", {}, make("th", { scope: "row" }, action), details);
  });
  return make(
    "div",
    { className: "card conflict" },
    make("h3", {}, ...withCode(`${where}, on ${someTerminals(on)}`)),
    paragraph(why),
    make("table", {}, make("tbody", {}, ...lines)),
    sides.length > MAX_SIDES ? caption(`… and ${sides.length - MAX_SIDES} more`) : "",
  );
}

/**
 * Writes an action as a textbook's table does.
 * @param {Action} action
 */
export function actionText({ kind, number }) {
  if (kind === "accept") return "acc";
  return `${kind === "shift" || kind === "reduce" ? kind[0] : ""}${number}`;
}

/**
 * Puts an action into words.
 * @param {Action} action
 * @param {Record<string, PlacedRule>} rules
 */
export function actionWords({ kind, number = 0 }, rules) {
  if (kind === "accept") return kind;
  if (kind === "shift") return `shift to state ${number}`;
  return kind === "goto" ? `go to state ${number}` : `${kind} \`${rules[number].rule}\``;
}

/**
 * Makes the button for a cell in which actions compete. It puts the explanation into `panel`.
 * @param {{class: string, row: number, rules: Record<string, PlacedRule>}} table
 * @param {import("../answers.js").TableCell} cell
 * @param {HTMLElement} panel
 * @param {Workbench} bench
 */
export function contestedButton(table, { column, kept, dropped }, panel, bench) {
  /** @param {Action[]} actions */
  const inWords = (actions) => actions.map((action) => actionWords(action, table.rules)).join(" or ");
  const explainSettled = () => {
    const outcome = kept.length > 0 ? `keeps ${inWords(kept)}` : "makes it an error";
    const text = `This is no conflict. On \`${column}\` the declared precedence ${outcome}, and drops ${inWords(dropped)}.`;
    panel.replaceChildren(make("div", { className: "card" }, paragraph(text)));
  };
  const explainOpen = async () => {
    const waiting = make("div", { className: "card" }, paragraph(`On \`${column}\`: ${inWords(kept)}.`), make("progress", {}));
    panel.replaceChildren(waiting);
    const rules = kept.filter(({ kind }) => kind === "reduce" || kind === "expand").map(({ number = 0 }) => table.rules[number].rule);
    const question = { subject: "conflict", class: table.class, row: table.row, terminal: column, rules };
    /** @type {{conflict: Conflict | null} | null} */
    const answer = await bench.askAside(bench.aboutGrammar(question));
    // If another cell has been chosen meanwhile, `waiting` is no longer in the page and nothing is shown.
    if (answer?.conflict) waiting.replaceWith(conflictCard(answer.conflict, bench));
    else waiting.lastChild?.replaceWith(caption("There is no example for this conflict."));
  };

  if (kept.length > 1) return button(kept.map(actionText).join(" / "), explainOpen, { className: "link contested" });
  const settled = button(kept.map(actionText).join(""), explainSettled, { className: "link settled", title: "Settled by precedence" });
  settled.append(make("del", {}, dropped.map(actionText).join(" ")));
  return settled;
}

/**
 * Makes a button that goes to the next row or state that has a conflict.
 * @param {number[]} conflictRows
 * @param {number} lastShown
 * @param {Workbench} bench
 */
export function nextConflictButton(conflictRows, lastShown, bench) {
  const row = conflictRows.find((other) => other > lastShown) ?? conflictRows[0];
  return button("Next conflict", () => bench.move({ row, page: 0 }), { id: "next-conflict", hidden: row === undefined });
}
