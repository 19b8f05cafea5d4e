// Small builders of elements. Users' text only ever becomes text nodes and attribute values.

/** @typedef {Node | string} Child */
/** @typedef {Record<string, string | boolean>} Properties */

/**
 * Makes an element with these properties and children.
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Partial<HTMLElementTagNameMap[T]>} properties
 * @param {Child[]} children
 */
export function make(tag, properties, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/**
 * Returns an element of `index.html`.
 * @param {string} id
 */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {Child[]} children */
export const caption = (...children) => make("span", { className: "caption" }, ...children);

/** @param {Child[]} children */
export const row = (...children) => make("div", { className: "row" }, ...children);

/** @param {string} text */
export const note = (text) => make("p", { className: "note" }, ...withCode(text));

/** @param {string} text */
export const paragraph = (text) => make("p", {}, ...withCode(text));

/**
 * @param {string} label
 * @param {() => void} onclick
 * @param {Properties} [properties]
 */
export const button = (label, onclick, properties = {}) => Object.assign(make("button", { onclick }, label), properties);

/**
 * Makes the heading that states a view's result.
 * @param {string} text
 * @param {boolean | null} isGood Null if the result is neither good nor bad.
 */
export function verdict(text, isGood) {
  const heading = make("h2", { className: "verdict" }, text);
  if (isGood !== null) heading.classList.add(isGood ? "good" : "bad");
  return heading;
}

/**
 * Turns the `quoted` parts of a message into code elements. A backtick can be a terminal, alone or in quotes.
 * @param {string} text
 * @returns {Child[]}
 */
export function withCode(text) {
  const parts = text.split(/`((?:'`'|"`"|[^`\n])+|`)`/);
  return parts.map((part, index) => (index % 2 === 1 ? make("code", {}, part) : part));
}

/**
 * Makes a menu of choices.
 * @param {[value: string, label: string][]} choices
 * @param {(value: string) => void} onChoice
 * @param {Properties} [properties]
 */
export function menu(choices, onChoice, properties = {}) {
  const select = make("select", {}, ...choices.map(([value, label]) => make("option", { value }, label)));
  Object.assign(select, properties);
  select.onchange = () => onChoice(select.value);
  return select;
}

/**
 * Makes a table with a row of headings.
 * @param {string[]} headings
 * @param {HTMLTableRowElement[]} rows
 */
export function table(headings, rows) {
  const head = make("tr", {}, ...headings.map((heading) => make("th", { scope: "col" }, heading)));
  return make("table", {}, make("thead", {}, head), make("tbody", {}, ...rows));
}

/**
 * Makes a section whose content is built only when it is first opened.
 * @param {string} title
 * @param {() => Child[]} build
 */
export function folded(title, build, isOpen = false) {
  const details = make("details", { className: "card", open: isOpen }, make("summary", {}, title));
  if (isOpen) details.append(...build());
  else details.addEventListener("toggle", () => details.append(...build()), { once: true });
  return details;
}

/**
 * Shows the first items of a list, and a button that adds more, so that a long list never blocks the page.
 * @template T
 * @param {T[]} items
 * @param {number} atOnce
 * @param {HTMLElement} container Gets the elements of the items.
 * @param {(item: T) => Child} show
 * @returns {HTMLElement} The button, which the caller places after the container.
 */
export function inPortions(items, atOnce, container, show) {
  let shown = 0;
  const addPortion = () => {
    container.append(...items.slice(shown, shown + atOnce).map(show));
    shown += atOnce;
    more.hidden = shown >= items.length;
    more.textContent = `Show more (${number(items.length - shown)} left)`;
  };
  const more = button("", addPortion, { className: "link" });
  addPortion();
  return more;
}

const LINES_AT_ONCE = 150;
const MAX_LINE_LENGTH = 2000;

/**
 * Shows a text of any length, and keeps its columns.
 * @param {string} text
 */
export function longText(text, className = "grammar") {
  const block = make("pre", { className, tabIndex: 0 });
  const lines = text.trimEnd().split("\n");
  const more = inPortions(lines, LINES_AT_ONCE, block, (line) => `${abridged(line, MAX_LINE_LENGTH)}\n`);
  return make("div", {}, block, more);
}

/**
 * @param {string} text
 * @param {number} length
 */
export const abridged = (text, length) => (text.length > length ? `${text.slice(0, length - 1).toWellFormed()}…` : text);

/** @param {number} value */
export const number = (value) => value.toLocaleString("en");

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

/**
 * Hands a text to the browser as a file to save.
 * @param {string} name
 * @param {string} text
 */
export function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  URL.revokeObjectURL(href);
}
