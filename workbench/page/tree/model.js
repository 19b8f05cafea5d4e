// A parse tree, and which of its nodes are shown. Nodes are numbered in preorder, so the root is 0.

/** @typedef {import("../answers.js").FlatTree} FlatTree */
/**
 * One line of the outline, or one box of the diagram.
 * @typedef {object} TreeRow
 * @property {number} node For the kinds `empty` and `more`, this is the parent.
 * @property {"variable" | "operator" | "terminal" | "empty" | "more"} kind
 * @property {string} label
 * @property {number} depth
 * @property {number} parent The index of the parent's row, or -1.
 * @property {number} position Its number among its siblings, from 1.
 * @property {number} siblings
 * @property {boolean | null} isOpen Null for a leaf.
 */

/** An open node shows this many children, and as many more on request. */
const CHILDREN_AT_ONCE = 60;

export class TreeModel {
  /** @type {number[][]} */
  #children;
  /** @type {Map<number, {from: number, to: number}>} For each open node, the children that it shows. */
  #shown = new Map();

  /**
   * @param {FlatTree} tree
   * @param {string} input
   */
  constructor(tree, input) {
    this.tree = tree;
    this.input = input;
    this.size = tree.parent.length;
    this.#children = tree.parent.map(() => []);
    for (let node = 1; node < this.size; node++) this.#children[tree.parent[node]].push(node);
  }

  /**
   * Opens the tree level by level, until about this many nodes are shown.
   * @param {number} most
   */
  openUpTo(most) {
    this.#shown.clear();
    const queue = [0];
    for (const node of queue) {
      if (queue.length >= most) break;
      this.#open(node);
      queue.push(...this.#children[node].slice(0, CHILDREN_AT_ONCE));
    }
    if (this.tree.marked !== null) {
      this.reveal(this.tree.marked);
      this.#open(this.tree.marked);
    }
  }

  /**
   * Opens a node, and goes on down while there is only one child.
   * @param {number} node
   */
  open(node) {
    this.#open(node);
    for (let last = node; this.#children[last].length === 1; ) {
      last = this.#children[last][0];
      this.#open(last);
    }
  }

  /** @param {number} node */
  close(node) {
    this.#shown.delete(node);
  }

  /** @param {number} node */
  showMoreOf(node) {
    const range = this.#open(node);
    range.from = Math.max(range.from - CHILDREN_AT_ONCE, 0);
    range.to += CHILDREN_AT_ONCE;
  }

  /**
   * Opens all that hides a node.
   * @param {number} node
   */
  reveal(node) {
    for (let child = node; child > 0; child = this.tree.parent[child]) {
      const range = this.#open(this.tree.parent[child]);
      const index = this.#children[this.tree.parent[child]].indexOf(child);
      if (index < range.from || index >= range.to) {
        range.from = Math.max(index - CHILDREN_AT_ONCE / 2, 0);
        range.to = range.from + CHILDREN_AT_ONCE;
      }
    }
  }

  /**
   * Returns the nodes that cover a character of the input, from the root down.
   * @param {number} offset
   */
  pathTo(offset) {
    /** @param {number} node */
    const covers = (node) => this.tree.start[node] <= offset && offset < this.tree.end[node];
    const path = [];
    for (let node = [0].find(covers); node !== undefined; node = this.#children[node].find(covers)) path.push(node);
    return path;
  }

  /** @param {number} node */
  textOf(node) {
    return this.input.slice(this.tree.start[node], this.tree.end[node]);
  }

  /** Lists the rows that are shown, each before its children. */
  rows() {
    /** @type {TreeRow[]} */
    const rows = [];
    const waiting = [this.#row(0, { depth: 0, parent: -1, position: 1, siblings: 1 })];
    for (let row = waiting.pop(); row; row = waiting.pop()) {
      rows.push(row);
      if (row.isOpen) waiting.push(...this.#rowsBelow(row, rows.length - 1).reverse());
    }
    return rows;
  }

  /** @param {number} node */
  #open(node) {
    const range = this.#shown.get(node) ?? { from: 0, to: CHILDREN_AT_ONCE };
    this.#shown.set(node, range);
    return range;
  }

  /**
   * @param {TreeRow} row
   * @param {number} parent Its index.
   * @returns {TreeRow[]}
   */
  #rowsBelow({ node, depth }, parent) {
    const children = this.#children[node];
    const common = { depth: depth + 1, parent, siblings: Math.max(children.length, 1) };
    if (children.length === 0) return [{ ...common, node, kind: "empty", label: "ε", position: 1, isOpen: null }];

    const { from, to } = this.#open(node);
    const rows = children.slice(from, to).map((child, index) => this.#row(child, { ...common, position: from + index + 1 }));
    /** @type {(count: number, position: number) => TreeRow} */
    const more = (count, position) => ({ ...common, node, kind: "more", label: `… ${count} more`, position, isOpen: null });
    if (from > 0) rows.unshift(more(from, from));
    if (to < children.length) rows.push(more(children.length - to, to + 1));
    return rows;
  }

  /**
   * @param {number} node
   * @param {Pick<TreeRow, "depth" | "parent" | "position" | "siblings">} standing
   * @returns {TreeRow}
   */
  #row(node, standing) {
    const { name, kind } = this.tree.symbols[this.tree.symbol[node]];
    if (kind !== "terminal") return { ...standing, node, kind, label: name, isOpen: this.#shown.has(node) };
    const text = this.textOf(node);
    const label = text === "" || text.normalize() === name.normalize() ? name : `${name} ${text}`;
    return { ...standing, node, kind, label, isOpen: null };
  }
}
