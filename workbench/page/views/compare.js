// Whether a second grammar has the same language: the proof, or an input that tells the two apart.

import { button, longText, make, row } from "../dom.js";
import { showMessages } from "../messages.js";
import { withLineFeeds } from "../work.js";
import { searchVerdict } from "./parts.js";

/** @type {import("./index.js").View<import("../answers.js").Comparison>} */
export const compare = {
  name: "compare",
  title: "Compare",
  whileWaiting: "Type a second grammar above, or drop its file there.",
  question: ({ work }) => (work.other.trim() ? { subject: "compare", other: withLineFeeds(work.other) } : null),
  controls: ({ sources }) => ({ elements: [make("label", { htmlFor: "other" }, "Second grammar, the right one in the report"), sources.otherPane] }),

  render({ messages, outcome }, bench) {
    bench.sources.setMessages("view", messages);
    bench.sources.scrollToError(messages);
    const parts = [showMessages(messages, bench)];
    if (!outcome) return parts;
    const { difference: input, steps } = outcome;
    return [
      ...parts,
      ...searchVerdict(outcome, bench),
      input === null ? "" : row(button("Use as the input", () => bench.replace({ input }, "parse"))),
      steps ? longText(steps, "grammar wrapped") : "",
    ];
  },
};
