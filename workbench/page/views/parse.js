// Whether the input is accepted, and its trees.

import { caption, make, note, paragraph, verdict } from "../dom.js";
import { showMessages } from "../messages.js";
import { showTrees, treeDownloads } from "../tree/trees.js";
import { pager } from "./parts.js";

/** @typedef {import("../workbench.js").Workbench} Workbench */

/**
 * Says why the input is rejected, and underlines the place.
 * @param {import("../answers.js").Message[]} rejection
 * @param {Workbench} bench
 */
export function showRejection(rejection, bench) {
  bench.sources.setMessages("view", rejection);
  bench.sources.scrollToError(rejection);
  return [verdict("rejected", false), showMessages(rejection, bench)];
}

/** @param {import("../answers.js").Difference | null} difference */
export function showDifference(difference) {
  if (!difference) return [];
  const { summary, groupings } = difference;
  return [paragraph(`${summary}:`), make("pre", { className: "wrapped" }, groupings.join("\n"))];
}

/** @type {import("./index.js").View<import("../answers.js").Parse>} */
export const parse = {
  name: "parse",
  title: "Trees",
  question: ({ work, position }) => ({ subject: "parse", input: work.input, tree: position.tree }),

  render(answer, bench) {
    if ("rejection" in answer) return showRejection(answer.rejection, bench);
    const { count, first, hasMore, trees } = answer;
    const titles = trees.length === 1 ? ["Tree"] : [`Tree ${first + 1}`, `Tree ${first + 2}`];
    const { element, pointAtText } = showTrees(answer, bench, titles, (stretch, mayScroll) => bench.sources.pointInInput(stretch, mayScroll));
    bench.sources.input.onPoint = pointAtText;

    const remarks = [];
    if (answer.isCrossChecked) remarks.push("CYK and Earley agree.");
    if (answer.hasPrecedence) remarks.push("The declared precedence is applied.");
    if (answer.hasProbabilities && trees.length > 1) remarks.push("The trees are not ordered by probability. The gramlab command finds the most probable ones.");
    const goBack = first > 0 ? () => bench.move({ tree: first - 1 }) : null;
    const goOn = hasMore ? () => bench.move({ tree: first + 1 }) : null;
    return [
      verdict(`accepted: ${count}`, true),
      caption(remarks.join(" ")),
      pager("", `Trees ${first + 1} and ${first + 2}`, goBack, goOn),
      trees[0].isTruncated ? note("The tree is too large for the page, which has only its beginning.") : "",
      element,
      ...showDifference(answer.difference),
      treeDownloads(bench),
    ];
  },
};
