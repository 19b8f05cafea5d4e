// A transformation or a repair: the result first, and then the steps.

import { button, caption, counted, download, folded, inPortions, longText, make, menu, note, paragraph, row, table, verdict } from "../dom.js";
import { showMessages } from "../messages.js";
import { UNNAMED } from "../work.js";
import { precedenceNote } from "./parts.js";

/** @typedef {import("../answers.js").Rewritten} Rewritten */
/** @typedef {import("../answers.js").RewriteStep} RewriteStep */
/** @typedef {import("../workbench.js").Workbench} Workbench */

/** @type {[string, string][]} */
const PASSES = [
  ["cnf", "Chomsky normal form"],
  ["gnf", "Greibach normal form"],
  ["epsilon,unit,useless", "Simplify"],
  ["epsilon", "Remove ε-rules"],
  ["unit", "Remove unit rules"],
  ["useless", "Remove useless rules"],
  ["left-recursion", "Remove left recursion"],
  ["left-factor", "Left factoring"],
  ["ll1", "Make it LL(1)"],
];
const ROWS_AT_ONCE = 40;
/** The steps are open from the start if they have no more changes than this. */
const FEW_CHANGES = 60;

/**
 * Makes a table, and a button for the rest of its rows.
 * @template T
 * @param {string[]} headings
 * @param {T[]} entries
 * @param {(entry: T) => HTMLElement} show
 */
function longTable(headings, entries, show) {
  const whole = table(headings, []);
  return [make("div", { className: "scroll" }, whole), inPortions(entries, ROWS_AT_ONCE, whole.tBodies[0], show)];
}

/** @param {RewriteStep} step */
function stepContent(step) {
  /** @type {import("../dom.js").Child[]} */
  const parts = step.remarks.map(paragraph);
  for (const set of /** @type {const} */ (["nullable", "productive", "reachable"])) {
    const members = (step[set] ?? []).flatMap((round, index) => round.map((member) => ({ ...member, round: index + 1 })));
    if (members.length === 0) continue;
    const line = (/** @type {typeof members[number]} */ { round, variable, by }) =>
      make("tr", { className: "mono" }, ...[String(round), variable, by ?? ""].map((cell) => make("td", {}, cell)));
    parts.push(...longTable(["Round", `Is ${set}`, "By"], members, line));
  }
  if (step.unit_pairs?.length) {
    const pairs = step.unit_pairs.map(([from, to]) => `(${from}, ${to})`).join(" ");
    parts.push(paragraph(`Unit pairs: \`${pairs}\`${step.morePairs > 0 ? ` and ${step.morePairs} more` : ""}`));
  }
  if (step.changes?.length === 0) return [...parts, caption("This step changes nothing.")];
  if (step.changes) {
    const line = (/** @type {typeof step.changes[number]} */ { action, rule, reason }) => {
      const isAdded = action === "add";
      const changed = make("td", { className: "mono" }, `${isAdded ? "+" : "−"} ${rule}`);
      return make("tr", { className: isAdded ? "added" : "removed" }, changed, make("td", {}, reason));
    };
    parts.push(...longTable(["Rule", "Why"], step.changes, line));
    if (step.moreChanges > 0) parts.push(paragraph(`… and ${counted(step.moreChanges, "more change")}`));
  }
  return [...parts, make("div", {}, caption("The grammar after this step"), longText(step.text))];
}

/**
 * Puts a result in the grammar's place. It is in the text notation and needs no other file or setting.
 * @param {string} text
 * @param {Workbench} bench
 */
function apply(text, bench) {
  const { files, settings, other } = bench.work;
  // The old grammar is offered for comparison, unless the user has a second grammar already. Without its other files
  // or its settings it would be read as another grammar, which Compare would find different.
  const hasSettings = Object.entries(settings).some(([setting, value]) => setting !== "lexing" && value !== "");
  const old = files.length > 1 || hasSettings ? "" : files[0].text;
  const change = { files: [{ name: UNNAMED, text }], settings: { lexing: settings.lexing ?? "" }, other: other || old };
  bench.position.repair = "";
  bench.replace(change);
  bench.tell("The grammar is replaced. Undo brings it back.");
}

/**
 * @param {Rewritten} answer
 * @param {string} title
 * @param {Workbench} bench
 */
export function showRewritten({ text, isTooLarge, rules, isUnchanged, isPartial, hadPrecedence, warnings, steps }, title, bench) {
  const changes = (steps ?? []).reduce((sum, step) => sum + (step.changes?.length ?? 0), 0);
  const cards = (steps ?? []).map((step, index) => folded(`${index + 1}. ${step.title}`, () => stepContent(step), changes <= FEW_CHANGES));
  const ifUnchanged = isPartial ? "nothing could be repaired" : "nothing to change";
  return [
    verdict(isUnchanged ? ifUnchanged : `${title}: ${counted(rules, "rule")}`, null),
    precedenceNote(hadPrecedence && !isUnchanged, "The result has the language that the declared precedence gave the grammar."),
    showMessages(warnings, bench),
    row(
      button("Apply to the grammar", () => apply(text, bench), { id: "apply", className: "primary", disabled: isUnchanged || isTooLarge }),
      button("Download", () => download("grammar.cfg", text), { disabled: isTooLarge }),
      isTooLarge ? caption("The page has only the beginning of so large a result. The gramlab command gives it all.") : "",
    ),
    longText(text),
    steps ? make("h3", {}, "Steps") : note("The steps are too many to show here. The gramlab command gives them."),
    ...cards,
  ];
}

/** @type {import("./index.js").View<Rewritten>} */
export const transform = {
  name: "transform",
  title: "Transform",
  question: ({ work }) => ({ subject: "transform", passes: work.passes }),

  controls(bench) {
    const select = menu(PASSES, (passes) => bench.replace({ passes }), { id: "passes", ariaLabel: "Transformation" });
    const update = () => {
      const { passes } = bench.work;
      // A link can name any passes.
      if (![...select.options].some(({ value }) => value === passes)) select.append(make("option", { value: passes }, passes));
      select.value = passes;
    };
    return { elements: [row(select)], update };
  },

  render: (answer, bench) => showRewritten(answer, "result", bench),
};
