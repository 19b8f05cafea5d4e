// Whether the grammar is ambiguous, why, and its repair.

import { button, caption, make, paragraph, row } from "../dom.js";
import { placeLink } from "../messages.js";
import { showTrees, treeDownloads } from "../tree/trees.js";
import { showDifference } from "./parse.js";
import { precedenceNote, searchVerdict } from "./parts.js";
import { showRewritten } from "./transform.js";

/** @typedef {import("../answers.js").Ambiguity} Ambiguity */
/** @typedef {import("../answers.js").Rewritten} Rewritten */
/** @typedef {import("../workbench.js").Workbench} Workbench */

/**
 * @param {import("../answers.js").Witness} witness
 * @param {Workbench} bench
 */
function showWitness(witness, bench) {
  const { input, text, start, competing, cause, remedy } = witness;
  const sentence = make("code", { className: "sentence" }, input || "ε");
  const { element } = showTrees(witness, bench, ["Tree 1", "Tree 2"], (stretch) => {
    if (!stretch) return sentence.replaceChildren(input || "ε");
    const { start, end } = stretch;
    sentence.replaceChildren(input.slice(0, start), make("mark", {}, input.slice(start, end)), input.slice(end));
  });
  const useAsInput = () => {
    const settings = witness.isFromEntryRule ? { ...bench.work.settings, start } : bench.work.settings;
    bench.replace({ input: text, settings }, "parse");
  };
  return [
    row(
      button("Repair it", () => bench.move({ repair: "whole" }), { id: "repair", className: "primary" }),
      button("Use as the input", useAsInput),
      sentence,
    ),
    element,
    ...showDifference(witness.difference),
    ...competing.map(({ text, place }) => make("p", {}, caption("Rule "), make("code", {}, text), " ", place ? placeLink(place, bench) : "")),
    paragraph(`Cause: ${cause}`),
    paragraph(`Remedy: ${remedy}`),
    treeDownloads(bench),
  ];
}

/** @type {import("./index.js").View<Ambiguity | Rewritten>} */
export const ambiguity = {
  name: "ambiguity",
  title: "Ambiguity",
  question: ({ position }) => (position.repair ? { subject: "repair", partial: position.repair === "partial" } : { subject: "ambiguity" }),

  controls(bench) {
    const back = row(button("◂ Back to the ambiguity", () => bench.move({ repair: "" })));
    return { elements: [back], update: () => (back.hidden = !bench.position.repair) };
  },

  render(answer, bench) {
    if (!("verdict" in answer)) {
      const title = answer.isPartial ? "the same language, repaired only in part" : "an unambiguous grammar of the same language";
      return showRewritten(answer, title, bench);
    }
    return [
      ...searchVerdict(answer, bench),
      precedenceNote(answer.hasPrecedence, "This is with the declared precedence applied. Settings can turn it off."),
      ...(answer.witness ? showWitness(answer.witness, bench) : []),
    ];
  },
};
