// Sentences of the grammar. Choosing one parses it.

import { abridged, button, caption, inPortions, make, paragraph, row } from "../dom.js";
import { showMessages } from "../messages.js";
import { positionMenu } from "./parts.js";

/** @type {[string, string][]} */
const CHOICES = [["shortest", "the shortest"], ["random", "random ones"], ["cover", "a few that use every rule"]];
const SENTENCES_AT_ONCE = 60;
const MAX_SHOWN = 400;

/** @type {import("./index.js").View<import("../answers.js").Sentences>} */
export const sentences = {
  name: "sentences",
  title: "Sentences",
  question: ({ position }) => ({ subject: "sentences", choice: position.sentences, seed: position.seed }),
  controls: (bench) => positionMenu(bench, "sentences", "Show", CHOICES),

  render({ sentences, warnings }, bench) {
    if (sentences.length === 0) return [paragraph("The language is empty.")];
    const list = row();
    const more = inPortions(sentences, SENTENCES_AT_ONCE, list, ({ shown, isText }) => {
      const title = isText ? "" : "No text was found for these terminals.";
      const parse = () => bench.replace({ input: shown }, "parse");
      return button(abridged(shown, MAX_SHOWN).replaceAll("\n", "⏎") || "ε", parse, { className: "sentence", disabled: !isText, title });
    });
    const drawAgain = button("Draw others", () => bench.move({ seed: bench.position.seed + 1 }), { id: "draw-again" });
    drawAgain.hidden = bench.position.sentences !== "random";
    return [showMessages(warnings, bench), row(caption("Choose a sentence to parse it."), drawAgain), list, make("div", {}, more)];
  },
};
