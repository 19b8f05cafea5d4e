// The report on the rules, and the table of FIRST and FOLLOW.

import { abridged, button, caption, counted, folded, inPortions, make, paragraph, row, table, verdict } from "../dom.js";
import { showMessages } from "../messages.js";
import { PRECEDENCE_IN_TABLES, conflictCard } from "./conflicts.js";
import { CLASSES, listPager, precedenceNote, variableFilter } from "./parts.js";

/** @typedef {import("../answers.js").Check} Check */
/** @typedef {import("../workbench.js").Workbench} Workbench */

const CONFLICTS_AT_ONCE = 8;
const FEW_FINDINGS = 8;
/** The characters that are first shown of a set or a sentence. */
const SHORT_TEXT = 160;

/**
 * @param {import("../answers.js").Conflicts} conflicts
 * @param {Workbench} bench
 */
function conflictList({ listed, truncated }, bench) {
  const list = make("div", {});
  const more = inPortions(listed, CONFLICTS_AT_ONCE, list, (conflict) => conflictCard(conflict, bench));
  return [list, more, truncated ? paragraph("There may be more conflicts than are listed here. The table has them all.") : ""];
}

/** @param {Check["report"]["language"]} language */
function describeLanguage({ empty, finite, has_epsilon: hasEpsilon, shortest }) {
  if (empty) return "The language is empty.";
  const extent = `The language is ${finite ? "finite" : "infinite"}, ${hasEpsilon ? "with" : "without"} ε.`;
  return shortest?.length ? `${extent} A shortest sentence is \`${abridged(shortest.join(" "), SHORT_TEXT)}\`.` : extent;
}

/** @type {import("./index.js").View<Check>} */
export const check = {
  name: "check",
  title: "Check",
  question: () => ({ subject: "check" }),

  render({ report, findings, hasPrecedence }, bench) {
    const { size, forms, classes, explanations, conflicts } = report;
    const hasConflicts = conflicts.shift_reduce + conflicts.reduce_reduce > 0;
    const counts = hasConflicts ? `${conflicts.shift_reduce} shift/reduce and ${conflicts.reduce_reduce} reduce/reduce` : "none";
    const badges = CLASSES.map(([name, title]) => {
      const label = classes[name] ? `✓ ${title}` : `✗ not ${title}`;
      const showTable = () => bench.show("tables", { tableClass: name });
      return button(label, showTable, { className: `badge verdict ${classes[name] ? "good" : "bad"}`, title: "Show the table" });
    });
    const reasons = CLASSES.filter(([name]) => !classes[name]).map(([name, title]) =>
      folded(`Why the rules are not ${title}`, () => conflictList(explanations[name], bench)),
    );
    return [
      verdict(`LALR(1) conflicts${hasPrecedence ? " after precedence" : ""}: ${counts}`, !hasConflicts),
      paragraph(`${counted(size.variables, "variable")}, ${counted(size.terminals, "terminal")}, ${counted(size.rules, "rule")}. ${describeLanguage(report.language)}`),
      forms.length > 0 ? caption(`Forms: ${forms.join(", ")}`) : "",
      row(...badges),
      precedenceNote(hasPrecedence, "These classes are those of the rules alone, without the declared precedence. So are the findings."),
      findings.length > 0 ? folded(counted(findings.length, "finding"), () => [showMessages(findings, bench)], findings.length <= FEW_FINDINGS) : "",
      ...(hasConflicts ? [make("h3", {}, "The LALR(1) conflicts"), precedenceNote(hasPrecedence, PRECEDENCE_IN_TABLES), ...conflictList(conflicts, bench)] : []),
      ...reasons,
    ];
  },
};

/** @param {string} set */
function setCell(set) {
  const cell = make("td", { className: "mono" }, abridged(set, SHORT_TEXT));
  if (set.length > SHORT_TEXT) cell.append(" ", button("all", () => cell.replaceChildren(set), { className: "link" }));
  return cell;
}

/** @type {import("./index.js").View<import("../answers.js").Sets>} */
export const sets = {
  name: "sets",
  title: "Sets",
  question: ({ position: { filter, page } }) => ({ subject: "sets", filter, page }),
  controls: variableFilter,

  render(answer, bench) {
    if (answer.items.length === 0) return [paragraph("No variable has such a name.")];
    const rows = answer.items.map(([variable, nullable, first, follow]) =>
      make("tr", {}, make("th", { scope: "row", className: "mono" }, variable), make("td", {}, nullable), setCell(first), setCell(follow)),
    );
    const listing = table(["Variable", "Nullable", "FIRST", "FOLLOW"], rows);
    listing.className = "sets";
    return [
      precedenceNote(answer.hasPrecedence, "The sets are those of the rules alone, without the declared precedence."),
      listPager(answer, bench),
      make("div", { className: "scroll fills", tabIndex: 0 }, listing),
    ];
  },
};
