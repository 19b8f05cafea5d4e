// Trees side by side, tied to the editors: pointing at a node marks its text and its rule, and the other way round.

import { button, download, make, row } from "../dom.js";
import { TreeViewer } from "./viewer.js";

/** @typedef {import("../answers.js").TreeSet} TreeSet */
/** @typedef {import("../workbench.js").Workbench} Workbench */
/** @typedef {{start: number, end: number}} Stretch */

/**
 * @param {TreeSet} set
 * @param {Workbench} bench
 * @param {string[]} titles
 * @param {(stretch: Stretch | null, mayScroll: boolean) => void} markText Marks a stretch of the trees' input, wherever that is shown.
 */
export function showTrees({ trees, rules, input }, bench, titles, markText) {
  /**
   * @param {import("../answers.js").FlatTree} tree
   * @param {number | null} node
   * @param {boolean} mayScroll Whether the text may be scrolled, which it must not under the mouse.
   */
  const markSources = (tree, node, mayScroll) => {
    markText(node === null ? null : { start: tree.start[node], end: tree.end[node] }, mayScroll);
    // A terminal has no rule of its own, so the rule that it stands in is marked.
    const rule = node === null ? null : (tree.rule[node] ?? tree.rule[tree.parent[node]]);
    bench.sources.point(rule === null ? null : rules[rule]);
  };
  const viewers = trees.map((tree, index) => {
    const viewer = new TreeViewer(tree, input, titles[index], (node) => {
      viewer.mark((other) => other === node);
      markSources(tree, node, true);
    });
    return viewer;
  });

  bench.sources.onPoint = (file, offset) => {
    /** @param {import("../answers.js").Place | null} place */
    const isAtOffset = (place) => place?.file === file && offset !== null && place.start <= offset && offset < place.end;
    const pointed = rules.map(isAtOffset);
    for (const viewer of viewers) viewer.mark((node) => pointed[viewer.model.tree.rule[node] ?? -1] ?? false);
    bench.sources.point(rules[pointed.indexOf(true)] ?? null, false);
  };
  /** @type {(offset: number | null, isChosen: boolean) => void} */
  const pointAtText = (offset, isChosen) => {
    const [node] = viewers.map((viewer) => viewer.markAt(offset, isChosen));
    markSources(trees[0], node, false);
  };
  return { element: make("div", { className: "trees fills" }, ...viewers.map(({ element }) => element)), pointAtText };
}

/**
 * Makes the buttons that download the trees of the current view, as the engine draws them.
 * @param {Workbench} bench
 */
export function treeDownloads(bench) {
  const formats = [["svg", "SVG"], ["tex", "LaTeX"], ["dot", "DOT"]];
  const buttons = formats.map(([extension, label]) => {
    const save = async () => {
      /** @type {{file: string} | null} */
      const answer = await bench.askAside({ ...bench.viewQuestion(), download: extension });
      if (answer) download(`trees.${extension}`, answer.file);
    };
    return button(label, save, { className: "link" });
  });
  const line = row("Download", ...buttons);
  line.classList.add("caption");
  return line;
}
