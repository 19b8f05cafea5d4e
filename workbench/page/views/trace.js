// A predictive or a shift-reduce parse, step by step.

import { caption, make, note, table } from "../dom.js";
import { CLASSES, positionMenu, precedenceNote } from "./parts.js";
import { keepInSight, markTerminals, steppedVerdict, stepper, symbolBoxes } from "./stepper.js";

/** @typedef {import("../answers.js").Stepped<import("../answers.js").Trace>} TraceAnswer */
/** @typedef {import("../answers.js").StackEntry} StackEntry */

/** The list of steps is shown in pages of this many. */
const STEPS_PER_PAGE = 100;

/**
 * Returns the parse stack before a step, from the bottom up.
 * @param {import("../answers.js").Trace} trace
 * @param {number} step
 */
function stackBefore({ stack, steps }, step) {
  const entries = [...stack];
  for (const { pop, push } of steps.slice(0, step)) {
    entries.length -= pop;
    for (const entry of push) entries.push(entry);
  }
  return entries;
}

/** @param {StackEntry} entry */
function entryBox({ symbol, state }) {
  if (symbol === undefined) return make("span", {}, String(state));
  return make("span", {}, symbol, state === undefined ? "" : make("sub", {}, String(state)));
}

/**
 * @param {TraceAnswer} answer
 * @param {import("../workbench.js").Workbench} bench
 * @param {string} aboutPrecedence
 */
function renderTrace(answer, bench, aboutPrecedence) {
  const heading = steppedVerdict(answer, bench);
  const trace = answer.working;
  if (!trace) return heading;

  const stack = make("div", { className: "symbols", id: "stack" });
  const input = make("div", { className: "symbols" });
  const action = make("code", { id: "action", ariaLive: "polite" });
  const listing = table(["Step", "Stack", "Input", "Action"], []);
  listing.className = "grid trace";
  const box = make("div", { className: "scroll fills", tabIndex: 0 }, listing);
  // The rest of an input ends in the name that this grammar has for the end, or else in `…`.
  const end = trace.steps[trace.steps.length - 1].input.split(" ").at(-1) ?? "…";
  const words = [...trace.input, end];

  const steps = stepper(trace.steps.length - 1, 0, (step) => {
    const { position, action: text } = trace.steps[step];
    const entries = stackBefore(trace, step);
    stack.replaceChildren(...symbolBoxes(entries, entries.length - 1, entryBox));
    const wordBox = (/** @type {string} */ word, /** @type {number} */ index) => make("span", { className: index < position ? "done" : "" }, word);
    input.replaceChildren(...symbolBoxes(words, position, wordBox));
    action.textContent = text;
    markTerminals(answer, position, position + 1, bench);

    const from = step - (step % STEPS_PER_PAGE);
    const lines = trace.steps.slice(from, from + STEPS_PER_PAGE).map((other, index) => {
      const cells = [String(from + index + 1), other.stack, other.input, other.action];
      return make("tr", { onclick: () => steps.goTo(from + index) }, ...cells.map((cell) => make("td", {}, cell)));
    });
    lines[step - from].ariaCurrent = "true";
    listing.tBodies[0].replaceChildren(...lines);
    keepInSight(box, lines[step - from].cells[0]);
  });
  return [
    ...heading,
    trace.notes.length > 0 ? note(trace.notes.join(" ")) : precedenceNote(answer.hasPrecedence, aboutPrecedence),
    steps.element,
    make("div", { className: "columns" }, make("div", {}, caption("Stack, with its top on the right"), stack), make("div", {}, caption("Input"), input)),
    make("p", {}, caption("Next: "), action),
    box,
  ];
}

/** @type {import("./index.js").View<TraceAnswer>} */
export const ll = {
  name: "ll",
  title: "LL",
  question: ({ work }) => ({ subject: "trace", input: work.input, class: "ll1" }),
  render: (answer, bench) => renderTrace(answer, bench, "A predictive parser makes no use of the declared precedence."),
};

/** @type {import("./index.js").View<TraceAnswer>} */
export const lr = {
  name: "lr",
  title: "LR",
  question: ({ work, position }) => ({ subject: "trace", input: work.input, class: position.traceClass }),
  controls: (bench) => positionMenu(bench, "traceClass", "Table", CLASSES.slice(1)),
  render: (answer, bench) => renderTrace(answer, bench, "Where the table offers two actions, the declared precedence chooses if it can."),
};
