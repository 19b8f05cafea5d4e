// The triangle of CYK, filled cell by cell.

import { button, counted, folded, longText, make, note, paragraph } from "../dom.js";
import { precedenceNote } from "./parts.js";
import { keepInSight, markTerminals, steppedVerdict, stepper } from "./stepper.js";

/** @typedef {import("../answers.js").CykCell} CykCell */

/**
 * Lists the rules that filled a cell, each with the place where it splits the words.
 * @param {CykCell} cell
 * @param {string[]} words
 */
function describeCell({ ways, moreWays }, words) {
  if (ways.length === 0) return `Nothing derives ${words.join(" ")}`;
  const width = Math.max(...ways.map(({ rule }) => rule.length));
  const lines = ways.map(({ rule, split }) => `${rule.padEnd(width)}    ${(split ? words.toSpliced(split, 0, "│") : words).join(" ")}`);
  if (moreWays > 0) lines.push(`… and ${counted(moreWays, "more way")}`);
  return lines.join("\n");
}

/** @param {CykCell} cell */
function cellText({ variables, moreVariables }) {
  return variables.join(" ") + (moreVariables > 0 ? " …" : "") || "∅";
}

/** @type {import("./index.js").View<import("../answers.js").Stepped<import("../answers.js").CykTable>>} */
export const cyk = {
  name: "cyk",
  title: "CYK",
  question: ({ work }) => ({ subject: "cyk", input: work.input }),

  render(answer, bench) {
    const { working, rules } = answer;
    const heading = steppedVerdict(answer, bench);
    if (!working) return heading;
    const { input, rows, start } = working;
    if (input.length === 0) return [...heading, paragraph("There is no terminal to fill a table for.")];

    // The cells are filled row by row, beginning with the stretches of one word.
    const cells = rows.flatMap((line, index) => line.map((cell, from) => ({ cell, from, length: index + 1 })));
    const buttons = cells.map(({ cell, from, length }, step) => {
      const text = cellText(cell);
      const ariaLabel = `${input.slice(from, from + length).join(" ")}: ${text}`;
      return button(text, () => steps.goTo(step), { title: text, ariaLabel, className: cell.ways.length > 0 ? "" : "empty" });
    });
    /** @type {(from: number, length: number) => HTMLButtonElement} */
    const buttonAt = (from, length) => buttons[cells.findIndex((other) => other.from === from && other.length === length)];

    const lines = rows.map(() => make("tr", {}));
    for (const [step, { length }] of cells.entries()) lines[length - 1].append(make("td", {}, buttons[step]));
    const words = make("tr", {}, ...input.map((word) => make("th", { scope: "col" }, word)));
    const triangle = make("table", { className: "triangle" }, make("tbody", {}, ...lines.reverse()), make("tfoot", {}, words));
    const box = make("div", { className: "scroll shrinks" }, triangle);
    const ways = make("pre", { id: "ways", className: "grammar", ariaLive: "polite" });

    const steps = stepper(cells.length - 1, cells.length - 1, (step) => {
      const { cell, from, length } = cells[step];
      for (const [other, element] of buttons.entries()) {
        element.classList.toggle("ahead", other > step);
        element.classList.remove("source");
        element.ariaPressed = String(other === step);
      }
      for (const { split } of cell.ways) {
        if (!split) continue;
        buttonAt(from, split).classList.add("source");
        buttonAt(from + split, length - split).classList.add("source");
      }
      ways.textContent = describeCell(cell, input.slice(from, from + length));
      markTerminals(answer, from, from + length, bench);
      keepInSight(box, buttons[step]);
    });

    const topCell = `The start symbol \`${start}\` is ${working.accepted ? "" : "not "}in the top cell.`;
    const isLexerAtFault = working.accepted !== !answer.rejection;
    return [
      ...heading,
      working.whole ? paragraph(topCell) : "",
      isLexerAtFault ? note("The table has one row of terminals. The verdict also rests on how else the lexer can read the text.") : "",
      precedenceNote(answer.hasPrecedence, "The declared precedence is built into the normal form."),
      steps.element,
      box,
      ways,
      rules ? folded("The Chomsky normal form that the table is for", () => [longText(rules)], rules.length < 500) : "",
    ];
  },
};
