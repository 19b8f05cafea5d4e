// Inputs that should and should not parse.

import { abridged, button, counted, inPortions, make, paragraph, table, verdict, withCode } from "../dom.js";
import { Editor } from "../editor/editor.js";
import { showMessages } from "../messages.js";

/** @typedef {import("../work.js").Work} Work */

const ROWS_AT_ONCE = 100;
const MAX_SHOWN_INPUT = 200;

/**
 * Lists the inputs. A blank line is none, `ε` is the empty input, and `⏎` is a line break.
 * @param {Work} work
 */
function casesOf({ accept, reject }) {
  /** @type {(text: string, shouldParse: boolean) => {line: string, input: string, shouldParse: boolean}[]} */
  const cases = (text, shouldParse) => {
    const lines = text.split(/\r?\n/).filter((line) => line.trim() !== "");
    return lines.map((line) => ({ line, input: line.trim() === "ε" ? "" : line.replaceAll("⏎", "\n"), shouldParse }));
  };
  return [...cases(accept, true), ...cases(reject, false)];
}

/** @type {import("./index.js").View<import("../answers.js").Tests>} */
export const tests = {
  name: "tests",
  title: "Tests",
  whileWaiting: "Type inputs above, one to a line. Write `ε` for the empty input, and `⏎` for a line break.",

  question({ work }) {
    const cases = casesOf(work);
    // The expectations are part of the question, so that moving an input to the other list asks anew.
    const shouldParse = cases.map((testCase) => testCase.shouldParse);
    return cases.length > 0 ? { subject: "tests", inputs: cases.map(({ input }) => input), shouldParse } : null;
  },

  controls(bench) {
    const lists = /** @type {const} */ ([["accept", "Should parse"], ["reject", "Should not parse"]]).map(([field, title]) => {
      const pane = make("div", { className: "short" });
      const editor = new Editor(pane, { id: field }, (text) => bench.type({ [field]: text }, `/${field}`));
      return { field, editor, element: make("div", {}, make("label", { htmlFor: field }, title), pane) };
    });
    const update = () => {
      for (const { field, editor } of lists) editor.setText(bench.work[field]);
    };
    return { elements: [make("div", { className: "columns" }, ...lists.map(({ element }) => element))], update };
  },

  render({ results, obstacle }, bench) {
    if (obstacle) {
      const input = make("code", { className: "sentence" }, abridged(casesOf(bench.work)[results.length].line, MAX_SHOWN_INPUT));
      return [verdict("unknown", null), paragraph("The tests stop at this input:"), make("p", {}, input), showMessages(obstacle, bench)];
    }
    const cases = casesOf(bench.work).map((testCase, index) => {
      const result = results[index];
      return { ...testCase, result, passes: "count" in result === testCase.shouldParse };
    });
    const failed = cases.filter(({ passes }) => !passes);
    const listing = table(["", "Input", "Should", "Result"], []);
    const failedFirst = [...failed, ...cases.filter(({ passes }) => passes)];
    const more = inPortions(failedFirst, ROWS_AT_ONCE, listing.tBodies[0], ({ line, input, shouldParse, result, passes }) => {
      const open = button(abridged(line, MAX_SHOWN_INPUT), () => bench.replace({ input }, "parse"), { className: "link sentence" });
      const outcome = "count" in result ? `accepted: ${result.count}` : `rejected at ${result.line}:${result.column}: ${result.reason}`;
      return make(
        "tr",
        {},
        make("td", { className: passes ? "good" : "bad" }, passes ? "✓ passes" : "✗ fails"),
        make("td", {}, open),
        make("td", {}, shouldParse ? "parse" : "not parse"),
        make("td", {}, ...withCode(outcome)),
      );
    });
    const headline = failed.length === 0 ? `passed: ${counted(cases.length, "test")}` : `failed: ${failed.length} of ${counted(cases.length, "test")}`;
    return [verdict(headline, failed.length === 0), make("div", { className: "scroll" }, listing), more];
  },
};
