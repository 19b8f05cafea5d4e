// A railroad diagram for each variable.

import { button, download, make, paragraph } from "../dom.js";
import { image } from "../zoom.js";
import { listPager, variableFilter } from "./parts.js";

/** @type {import("./index.js").View<import("../answers.js").ListPage<{name: string, svg: string}>>} */
export const railroad = {
  name: "railroad",
  title: "Railroad",
  question: ({ position: { filter, page } }) => ({ subject: "railroad", filter, page }),
  controls: variableFilter,

  render(answer, bench) {
    if (answer.items.length === 0) return [paragraph("No variable has such a name.")];
    const diagrams = answer.items.map(({ name, svg }) => {
      const picture = Object.assign(image(svg, `The railroad diagram of ${name}`), { className: "railroad" });
      const save = button("Download SVG", () => download(`${name}.svg`, svg), { className: "link caption" });
      return make("div", { className: "card" }, make("div", { className: "scroll shrinks", tabIndex: 0 }, picture), save);
    });
    return [listPager(answer, bench), ...diagrams];
  },
};
