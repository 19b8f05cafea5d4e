// Earley's sets, built item by item.

import { caption, counted, make, paragraph, withCode } from "../dom.js";
import { dotted, precedenceNote } from "./parts.js";
import { keepInSight, markTerminals, steppedVerdict, stepper } from "./stepper.js";

/** @typedef {import("../answers.js").EarleyItem} EarleyItem */

/** Sets are shown, from the current one back, until they have this many items. */
const ITEMS_IN_SIGHT = 200;

/**
 * Says why an item is added.
 * @param {EarleyItem} item
 * @param {EarleyItem | undefined} source
 * @param {string} word The terminal before the item's set.
 */
function reasonFor({ item, by }, source, word) {
  const from = source ? `\`${source.item}\`` : "an item";
  if (by === "start") return `Start with \`${item}\`, a rule of the start symbol.`;
  if (by === "scan") return `Scan \`${word}\`: ${from} of the last set becomes \`${item}\`.`;
  if (by === "predict") return `Predict \`${item}\`, since ${from} waits for its variable.`;
  if (by === "complete") return `Complete ${from}, which gives \`${item}\`.`;
  return `Add \`${item}\` by ${by}.`;
}

/** @type {import("./index.js").View<import("../answers.js").Stepped<import("../answers.js").EarleySets>>} */
export const earley = {
  name: "earley",
  title: "Earley",
  question: ({ work }) => ({ subject: "earley", input: work.input }),

  render(answer, bench) {
    const heading = steppedVerdict(answer, bench);
    if (!answer.working) return heading;
    const { input, sets, moreItems } = answer.working;
    const order = sets.flatMap((items, set) => items.map((_, index) => ({ set, index })));
    if (order.length === 0) return [...heading, paragraph("The start symbol has no rule, so the first set is empty.")];

    /** @type {(set: number, count: number) => HTMLElement} */
    const setCard = (set, count) => {
      const lines = sets[set].slice(0, count).map(({ item, origin, by }) => {
        const cells = [dotted(item), caption(`from ${origin}`), caption(by)];
        return make("tr", {}, ...cells.map((cell) => make("td", {}, cell)));
      });
      const title = make("h3", {}, ...withCode(set === 0 ? "Set 0" : `Set ${set}, after \`${input[set - 1]}\``));
      const isCut = count === sets[set].length && moreItems[set] > 0;
      const rest = isCut ? caption(`… and ${counted(moreItems[set], "more item")}`) : "";
      return make("div", { className: "card" }, title, make("table", {}, make("tbody", {}, ...lines)), rest);
    };

    const reason = make("p", { ariaLive: "polite" });
    const box = make("div", { className: "earley-sets scroll fills", tabIndex: 0 });
    const steps = stepper(order.length - 1, order.length - 1, (step) => {
      const { set, index } = order[step];
      const cards = [setCard(set, index + 1)];
      for (let earlier = set - 1, items = index; earlier >= 0 && items < ITEMS_IN_SIGHT; earlier--) {
        cards.unshift(setCard(earlier, sets[earlier].length));
        items += sets[earlier].length;
      }
      box.replaceChildren(...cards);

      const item = sets[set][index];
      const setsBack = item.by === "scan" ? 1 : 0;
      const source = item.source ?? -1;
      cards.at(-1 - setsBack)?.querySelectorAll("tr")[source]?.classList.add("source");
      reason.replaceChildren(...withCode(reasonFor(item, sets[set - setsBack][source], input[set - 1])));
      const current = cards[cards.length - 1].querySelectorAll("tr")[index];
      current.ariaCurrent = "true";
      markTerminals(answer, item.origin, set, bench);
      requestAnimationFrame(() => keepInSight(box, current));
    });
    const layers = precedenceNote(answer.hasPrecedence, "The declared precedence shows as layers of variables.");
    return [...heading, layers, steps.element, reason, box];
  },
};
