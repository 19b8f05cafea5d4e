// Draws the rows of a tree from the top down.
//
// Each subtree gets a strip of its own, as wide as its root's box or as its children's strips together. So no two
// boxes overlap, and the leaves stand in the order of the input. A parent is centred over its outer children.

import { abridged } from "../dom.js";

/** @typedef {import("./model.js").TreeRow} TreeRow */

const CHARACTER_WIDTH = 9.1;
const BOX_PADDING = 8;
const BOX_HEIGHT = 26;
const GAP = 8;
const LEVEL_HEIGHT = 52;
const MARGIN = 12;
const MAX_LABEL = 28;

/**
 * @template {keyof SVGElementTagNameMap} T
 * @param {T} tag
 * @param {Record<string, string | number>} attributes
 */
export function makeSvg(tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

/**
 * Returns the middle of each row's box, from the left, and the width of the whole.
 * @param {TreeRow[]} rows
 * @param {number[]} boxWidths
 */
function layOut(rows, boxWidths) {
  // Children come after their parent, so going backwards sees them first.
  const childrenWidths = rows.map(() => 0);
  const stripWidths = rows.map(() => 0);
  for (let index = rows.length - 1; index >= 0; index--) {
    stripWidths[index] = Math.max(boxWidths[index] + GAP, childrenWidths[index]);
    if (index > 0) childrenWidths[rows[index].parent] += stripWidths[index];
  }

  const lefts = rows.map(() => MARGIN);
  const nextChildLefts = rows.map(() => 0);
  for (const [index, { parent }] of rows.entries()) {
    if (index > 0) {
      lefts[index] = nextChildLefts[parent];
      nextChildLefts[parent] += stripWidths[index];
    }
    nextChildLefts[index] = lefts[index] + (stripWidths[index] - childrenWidths[index]) / 2;
  }

  const middles = rows.map(() => 0);
  /** @type {{first: number, last: number}[]} The middles of each row's outer children. */
  const outer = [];
  for (let index = rows.length - 1; index >= 0; index--) {
    const half = (boxWidths[index] + GAP) / 2;
    const wanted = outer[index] ? (outer[index].first + outer[index].last) / 2 : lefts[index] + half;
    middles[index] = Math.min(Math.max(wanted, lefts[index] + half), lefts[index] + stripWidths[index] - half);
    const { parent } = rows[index];
    if (index > 0) outer[parent] = { first: middles[index], last: outer[parent]?.last ?? middles[index] };
  }
  return { middles, width: stripWidths[0] + 2 * MARGIN };
}

/**
 * Fills an SVG element, and returns its size and the element of each row.
 * @param {SVGSVGElement} svg
 * @param {TreeRow[]} rows
 * @param {number | null} marked The node whose edges are stressed.
 */
export function drawDiagram(svg, rows, marked) {
  const labels = rows.map(({ label, isOpen }) => abridged(label, MAX_LABEL).replace(/\s/g, " ") + (isOpen === false ? " …" : ""));
  const boxWidths = labels.map((label) => label.length * CHARACTER_WIDTH + 2 * BOX_PADDING);
  const { middles, width } = layOut(rows, boxWidths);
  const tops = rows.map(({ depth }) => MARGIN + depth * LEVEL_HEIGHT);

  const edges = { plain: "", marked: "" };
  const elements = rows.map(({ parent, kind }, index) => {
    const x = middles[index];
    const y = tops[index];
    if (parent >= 0) {
      const edge = `M${middles[parent]} ${tops[parent] + BOX_HEIGHT}L${x} ${y}`;
      edges[rows[parent].node === marked ? "marked" : "plain"] += edge;
    }
    const boxWidth = boxWidths[index];
    const rx = kind === "terminal" ? 3 : BOX_HEIGHT / 2;
    const text = makeSvg("text", { x, y: y + BOX_HEIGHT / 2 });
    text.textContent = labels[index];
    const group = makeSvg("g", {});
    group.append(makeSvg("rect", { x: x - boxWidth / 2, y, width: boxWidth, height: BOX_HEIGHT, rx }), text);
    return group;
  });

  const height = tops.reduce((lowest, top) => Math.max(lowest, top)) + BOX_HEIGHT + MARGIN;
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  const lines = Object.entries(edges).map(([kind, d]) => makeSvg("path", { d, class: kind, "aria-hidden": "true" }));
  svg.replaceChildren(...lines, ...elements);
  return { elements, width, height };
}
