// Shows one tree, as a diagram or as an outline. To the keyboard and to a screen reader, both are the same ARIA tree.

import { abridged, button, caption, counted, make, row } from "../dom.js";
import { ZoomWindow } from "../zoom.js";
import { drawDiagram, makeSvg } from "./diagram.js";
import { TreeModel } from "./model.js";

/** @typedef {import("./model.js").TreeRow} TreeRow */

/** A tree of more nodes is first shown as an outline, however large the screen. */
const MAX_DIAGRAM_NODES = 150;
/** The nodes that are shown at first, and after "Expand". */
const NODES_AT_FIRST = MAX_DIAGRAM_NODES + 1;
const NODES_EXPANDED = 800;
/** The characters of a node's text that the outline shows. */
const MAX_COVERED = 60;
/** The outline indents no deeper, so that a deep node stays in sight. */
const MAX_INDENT = 40;

export class TreeViewer {
  element = make("div", { className: "frame" });
  #svg = makeSvg("svg", { class: "tree" });
  #zoom = new ZoomWindow(this.#svg);
  #outline = make("div", { className: "outline" });
  #outlineWindow = make("div", { className: "window" }, this.#outline);
  #switch = button("Outline", () => this.#setOutline(!this.#isOutline));
  #isOutline = false;
  /** @type {TreeRow[]} */
  #rows = [];
  /** @type {(HTMLElement | SVGElement)[]} The element of each row. */
  #elements = [];
  #onPoint;

  /**
   * @param {import("../answers.js").FlatTree} tree
   * @param {string} input
   * @param {string} title
   * @param {(node: number | null) => void} onPoint Is told which node the mouse or the focus is on.
   */
  constructor(tree, input, title, onPoint) {
    this.model = new TreeModel(tree, input);
    this.model.openUpTo(NODES_AT_FIRST);
    this.#onPoint = onPoint;
    for (const container of [this.#svg, this.#outline]) this.#connect(container, title);

    const expand = button("Expand", () => {
      this.model.openUpTo(NODES_EXPANDED);
      this.#draw();
    });
    expand.hidden = this.model.size <= MAX_DIAGRAM_NODES;
    const heading = caption(expand.hidden ? title : `${title}, ${counted(this.model.size, "node")}`);
    this.element.append(row(heading, ...this.#zoom.buttons, expand, this.#switch), this.#zoom.element, this.#outlineWindow);
    this.#zoom.element.addEventListener("fit", () => this.#centre(Math.max(this.#rowOf(tree.marked), 0)));
    // A diagram that does not fit is still the best way to show where two trees part.
    const chooseByFit = () => {
      if (tree.marked === null && !this.#zoom.fitsReadably) this.#setOutline(true);
    };
    const isLarge = this.model.size > MAX_DIAGRAM_NODES;
    if (!isLarge) this.#zoom.element.addEventListener("fit", () => requestAnimationFrame(chooseByFit), { once: true });
    this.#setOutline(isLarge);
  }

  /**
   * Marks the shown nodes for which a test holds.
   * @param {(node: number) => boolean} isPointed
   */
  mark(isPointed) {
    for (const [index, { node, kind }] of this.#rows.entries()) {
      this.#elements[index].classList.toggle("pointed", kind !== "more" && kind !== "empty" && isPointed(node));
    }
  }

  /**
   * Marks the lowest shown node that covers a character of the input.
   * @param {number | null} offset
   * @param {boolean} isChosen If so, the tree is first opened down to that character.
   */
  markAt(offset, isChosen) {
    const path = offset === null ? [] : this.model.pathTo(offset);
    if (isChosen && path.length > 0) {
      this.model.reveal(path[path.length - 1]);
      this.#draw();
    }
    const shown = new Set(this.#rows.map(({ node }) => node));
    const lowest = path.findLast((node) => shown.has(node)) ?? null;
    this.mark((node) => node === lowest);
    if (isChosen && lowest !== null) this.#centre(this.#rowOf(lowest));
    return lowest;
  }

  /** @param {number | null} wanted */
  #rowOf(wanted) {
    return this.#rows.findIndex(({ node }) => node === wanted);
  }

  /**
   * Scrolls a row to the middle of its window. The page around it stays where it is.
   * @param {number} index
   */
  #centre(index) {
    const frame = this.#isOutline ? this.#outlineWindow : this.#zoom.element;
    const box = this.#elements[index].getBoundingClientRect();
    const { left, top, width, height } = frame.getBoundingClientRect();
    const sideways = this.#isOutline ? 0 : box.left + box.width / 2 - (left + width / 2);
    frame.scrollBy(sideways, box.top - (top + height / 2));
  }

  /** @param {boolean} isOutline */
  #setOutline(isOutline) {
    this.#isOutline = isOutline;
    this.#switch.ariaPressed = String(isOutline);
    this.#outlineWindow.hidden = !isOutline;
    for (const part of [this.#zoom.element, ...this.#zoom.buttons]) part.hidden = isOutline;
    (isOutline ? this.#svg : this.#outline).replaceChildren();
    this.#draw();
  }

  #draw() {
    const { marked } = this.model.tree;
    this.#rows = this.model.rows();
    if (this.#isOutline) {
      this.#elements = this.#rows.map((treeRow) => this.#outlineLine(treeRow));
      this.#outline.replaceChildren(...this.#elements);
    } else {
      const { elements, width, height } = drawDiagram(this.#svg, this.#rows, marked);
      this.#elements = elements;
      this.#zoom.setSize(width, height);
    }
    for (const [index, { node, kind, label, depth, position, siblings, isOpen }] of this.#rows.entries()) {
      const element = this.#elements[index];
      element.classList.add(kind);
      element.classList.toggle("marked", node === marked && isOpen !== null);
      element.tabIndex = index === 0 ? 0 : -1;
      element.role = "treeitem";
      element.ariaLabel = label;
      element.ariaLevel = String(depth + 1);
      element.ariaPosInSet = String(position);
      element.ariaSetSize = String(siblings);
      if (isOpen !== null) element.ariaExpanded = String(isOpen);
    }
  }

  /** @param {TreeRow} treeRow */
  #outlineLine({ node, label, depth, isOpen }) {
    const line = make("div", {}, abridged(label, MAX_COVERED).replace(/\s/g, " "));
    line.style.paddingLeft = `${0.4 + 0.8 * Math.min(depth, MAX_INDENT)}rem`;
    if (isOpen === false) {
      const covered = abridged(this.model.textOf(node), MAX_COVERED).replace(/\s+/g, " ");
      line.append(make("span", { className: "covered" }, `  ${covered}`));
    }
    return line;
  }

  /**
   * @param {HTMLElement | SVGElement} container
   * @param {string} title
   */
  #connect(container, title) {
    container.role = "tree";
    container.ariaLabel = title;
    /** @param {Event} event */
    const indexOf = ({ target }) => this.#elements.findIndex((element) => element.contains(/** @type {Node} */ (target)));
    /** @param {Event} event */
    const point = (event) => this.#onPoint(this.#rows[indexOf(event)]?.node ?? null);
    container.addEventListener("mousemove", point);
    container.addEventListener("focusin", point);
    container.addEventListener("mouseleave", () => this.#onPoint(null));
    container.addEventListener("click", (event) => this.#toggle(indexOf(event)));
    container.addEventListener("keydown", (event) => this.#onKey(/** @type {KeyboardEvent} */ (event), indexOf(event)));
  }

  /** @param {number} index */
  #toggle(index) {
    const treeRow = this.#rows[index];
    if (!treeRow) return;
    if (treeRow.kind === "more") this.model.showMoreOf(treeRow.node);
    else if (treeRow.isOpen === true) this.model.close(treeRow.node);
    else if (treeRow.isOpen === false) this.model.open(treeRow.node);
    else return;
    this.#draw();
    this.#focus(index);
  }

  /**
   * The keys are those of the ARIA tree pattern.
   * @param {KeyboardEvent} event
   * @param {number} index
   */
  #onKey(event, index) {
    if (index < 0) return;
    const { isOpen, parent } = this.#rows[index];
    /** @type {Record<string, () => void>} */
    const actions = {
      ArrowDown: () => this.#focus(index + 1),
      ArrowUp: () => this.#focus(index - 1),
      ArrowRight: () => (isOpen ? this.#focus(index + 1) : this.#toggle(index)),
      ArrowLeft: () => (isOpen ? this.#toggle(index) : this.#focus(parent)),
      Home: () => this.#focus(0),
      End: () => this.#focus(this.#rows.length - 1),
      Enter: () => this.#toggle(index),
    };
    if (!Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  }

  /** @param {number} index */
  #focus(index) {
    if (!this.#elements[index]) return;
    for (const [other, element] of this.#elements.entries()) element.tabIndex = other === index ? 0 : -1;
    this.#elements[index].focus();
  }
}
