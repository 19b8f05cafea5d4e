// The LL and LR parsing tables. A large one is shown a part at a time.

import { button, caption, counted, folded, make, number, paragraph, row, table, verdict } from "../dom.js";
import { PRECEDENCE_IN_TABLES, actionText, actionWords, contestedButton, nextConflictButton } from "./conflicts.js";
import {
  CLASSES, chosenNumber, classTitle, listPager, pager, placedRule, positionMenu, precedenceNote,
} from "./parts.js";

/** @typedef {import("../answers.js").TableWindow} TableWindow */
/** @typedef {import("../workbench.js").Workbench} Workbench */

const FEW_RULES = 15;

/**
 * @param {TableWindow} answer
 * @param {HTMLElement} panel Gets the explanation of a chosen cell.
 * @param {Workbench} bench
 */
function grid(answer, panel, bench) {
  const { columns, rules } = answer;
  const isLl = answer.class === "ll1";
  const firstGoto = columns.findIndex(({ isVariable }) => isVariable);
  const rows = answer.rows.map(({ index, name, cells }) => {
    const byColumn = new Map(cells.map((cell) => [cell.column, cell]));
    const shownCells = columns.map(({ heading }, column) => {
      const shown = make("td", { className: column === firstGoto ? "first-goto" : "" });
      const cell = byColumn.get(heading);
      if (!cell) return shown;
      if (cell.kept.length + cell.dropped.length > 1) {
        shown.classList.toggle("conflict", cell.kept.length > 1);
        shown.append(contestedButton({ class: answer.class, row: index, rules }, cell, panel, bench));
      } else {
        shown.append(actionText(cell.kept[0]));
        shown.title = actionWords(cell.kept[0], rules).replaceAll("`", "");
      }
      return shown;
    });
    // These three tables have the states of the automaton.
    const hasAutomaton = !isLl && answer.class !== "lr1";
    const label = hasAutomaton ? button(name, () => bench.show("automaton", { row: index, isWhole: false }), { className: "link" }) : name;
    return make("tr", {}, make("th", { scope: "row" }, label), ...shownCells);
  });
  const whole = table([isLl ? "Variable" : "State", ...columns.map(({ heading }) => heading)], rows);
  whole.className = "grid";
  return whole;
}

/**
 * @param {TableWindow} answer
 * @param {Workbench} bench
 */
function rowPager({ rows, rowCount, rowsPerPage, conflictRows }, bench) {
  const first = rows[0].index;
  const last = rows[rows.length - 1].index;
  const goBack = first > 0 ? () => bench.move({ row: first - rowsPerPage, page: 0 }) : null;
  const goOn = last + 1 < rowCount ? () => bench.move({ row: last + 1, page: 0 }) : null;
  const line = pager("", `Rows ${number(first)} to ${number(last)} of ${number(rowCount)}`, goBack, goOn);
  const field = make("input", { type: "number", id: "row", min: "0", max: String(rowCount - 1), placeholder: "Go to", ariaLabel: "Go to row" });
  field.onchange = () => bench.move({ row: chosenNumber(field), page: 0 });
  line.append(field, nextConflictButton(conflictRows, last, bench));
  return line;
}

/** @type {import("./index.js").View<TableWindow>} */
export const tables = {
  name: "tables",
  title: "Tables",
  question: ({ position }) => ({ subject: "table", class: position.tableClass, row: position.row, page: position.page }),
  controls: (bench) => positionMenu(bench, "tableClass", "Table", CLASSES),

  render(answer, bench) {
    if (answer.rows.length === 0) return [paragraph("The language is empty, so the table has no rows.")];
    const { conflicts, settled } = answer;
    const panel = make("div", { id: "explanation", ariaLive: "polite" });
    const rules = Object.entries(answer.rules);
    const ruleList = () => rules.map(([ruleNumber, rule]) => make("div", {}, caption(`${ruleNumber} `), placedRule(rule, bench)));
    const remarks = [
      settled > 0 ? `The declared precedence settles ${counted(settled, "cell")}, where the dropped action is struck out.` : "",
      conflicts > 0 ? "Choose a conflict to have it explained." : "",
    ];
    const headline = conflicts === 0 ? "no conflicts" : `conflicts in ${counted(conflicts, "cell")}`;
    return [
      verdict(`${classTitle(answer.class)}: ${headline}${settled > 0 ? " after precedence" : ""}`, conflicts === 0),
      caption(remarks.join(" ")),
      precedenceNote(answer.hasPrecedence && conflicts > 0, PRECEDENCE_IN_TABLES),
      row(rowPager(answer, bench), listPager(answer, bench, "Columns: page")),
      make("div", { className: "scroll shrinks", tabIndex: 0 }, grid(answer, panel, bench)),
      panel,
      folded("The rules that these cells name", ruleList, rules.length <= FEW_RULES),
    ];
  },
};
