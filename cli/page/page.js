// The workbench's page. It keeps its state in the link and draws what the server answers.
// Users' text only ever becomes text nodes, and pictures are shown as images, which run no script.

/** @typedef {{level: string, message: string, help: string[], line?: number, column?: number, length?: number}} Diagnostic */
/** @typedef {{variables: string[], ways: {rule: string, split: number | null}[]}} Cell */
/**
 * @typedef {object} Answer
 * @property {string} [error]
 * @property {Diagnostic[]} [diagnostics]
 * @property {string} [verdict]
 * @property {string} [text]
 * @property {string} [reading]
 * @property {string} [count]
 * @property {string} [sentence]
 * @property {string} [svg]
 * @property {boolean} [more]
 * @property {string[]} [sentences]
 * @property {{input: string[], rows: Cell[][]}} [table]
 */
/** @typedef {{name: string, description: string, grammar: string, input: string}} Example */

const LINK_VERSION = "1";
const FIELDS = ["grammar", "input", "other", "passes"];

/** @param {string} id */
const field = (id) => /** @type {HTMLTextAreaElement} */ (document.getElementById(id));
const tabs = [...document.querySelectorAll("nav button")].map((tab) => /** @type {HTMLElement} */ (tab));

let view = "parse";
let firstTree = 0;
let pending = new AbortController();
/** @type {string[]} */
let pictureUrls = [];

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Partial<HTMLElementTagNameMap[T]>} properties
 * @param {(Node | string)[]} children
 */
function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * @param {string} route
 * @returns {Promise<Answer>} It never settles if a later change makes the answer unwanted.
 */
async function ask(route) {
  const { signal } = pending;
  const body = JSON.stringify({ ...Object.fromEntries(FIELDS.map((id) => [id, field(id).value])), tree: firstTree });
  try {
    return await (await fetch(`/api/${route}`, { method: "POST", body, signal })).json();
  } catch {
    return signal.aborted ? new Promise(() => {}) : { error: "The server does not answer. Is `gramlab serve` running?" };
  }
}

/** @param {Record<string, string>} values */
function setFields(values) {
  for (const [id, value] of Object.entries(values)) field(id).value = value;
  firstTree = 0;
  refresh();
}

/** @param {Diagnostic} diagnostic */
function message({ level, message: text, help, line, column = 1, length = 0 }) {
  const button = make("button", { className: `message ${level}` }, line ? `${line}:${column} ${text}` : text);
  if (line) {
    const lines = field("grammar").value.split("\n");
    const letters = [...(lines[line - 1] ?? "")];
    const [before, inside] = [letters.splice(0, column - 1).join(""), letters.splice(0, length).join("")];
    button.append(make("pre", { className: "prose" }, before, make("mark", {}, inside || " "), letters.join("")));
    const start = lines.slice(0, line - 1).reduce((sum, above) => sum + above.length + 1, before.length);
    button.onclick = () => {
      field("grammar").focus();
      field("grammar").setSelectionRange(start, start + inside.length);
    };
  }
  button.append(...help.map((hint) => make("span", { className: "caption" }, hint)));
  return button;
}

/** @param {string} svg */
function picture(svg) {
  const url = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  pictureUrls.push(url);
  const image = make("img", { src: url, alt: `Picture of the ${view} view` });
  return [make("div", { className: "scroll", tabIndex: 0 }, image), make("a", { href: url, download: `${view}.svg` }, "Download SVG")];
}

/** @param {Answer} answer */
function heading({ verdict = "", count, sentence }) {
  const detail = count ? `: ${count}, by CYK and by Earley` : sentence === undefined ? "" : `: ${sentence || "ε"}`;
  const isGood = ["accepted", "unambiguous", "equivalent"].includes(verdict);
  return make("h2", { className: verdict === "unknown" ? "" : isGood ? "good" : "bad" }, verdict + detail);
}

/** @param {boolean} more */
function pager(more) {
  /** @type {(id: string, label: string, step: number, disabled: boolean) => HTMLElement} */
  const turn = (id, label, step, disabled) => make("button", { id, disabled, onclick: () => { firstTree += step; refresh(); } }, label);
  const place = `Trees ${firstTree + 1} and ${firstTree + 2}`;
  return make("div", { className: "row" }, turn("previous", "Previous", -1, firstTree === 0), turn("next", "Next", 1, !more), place);
}

function repairButton() {
  const outcome = make("pre", { className: "prose bad" });
  const onclick = async () => {
    const { text, error } = await ask("repair");
    if (text === undefined) outcome.textContent = error ?? "";
    else setFields({ other: field("grammar").value, grammar: text });
  };
  return [make("div", { className: "row" }, make("button", { id: "repair", className: "primary", onclick }, "Apply the repair")), outcome];
}

/** @param {{input: string[], rows: Cell[][]}} table */
function cykTable({ input, rows }) {
  const ways = make("pre", { id: "ways" }, "Choose a cell to see the splits that filled it.");
  /** @type {(cell: Cell, start: number, length: number) => HTMLElement} */
  const cellButton = (cell, start, length) => {
    const words = input.slice(start, start + length);
    const button = make("button", {}, cell.variables.join(" ") || "∅");
    button.onclick = () => {
      body.querySelector("[aria-pressed]")?.removeAttribute("aria-pressed");
      button.ariaPressed = "true";
      const cut = (/** @type {number | null} */ split) => (split && length > 1 ? words.toSpliced(split, 0, "│") : words).join(" ");
      ways.textContent = cell.ways.map(({ rule, split }) => `${rule}    ${cut(split)}`).join("\n") || `Nothing derives ${cut(null)}`;
    };
    return make("td", {}, button);
  };
  const lines = rows.map((row, index) => make("tr", {}, ...row.map((cell, start) => cellButton(cell, start, index + 1))));
  const body = make("table", {}, ...lines.reverse(), make("tr", {}, ...input.map((word) => make("th", {}, word))));
  return [make("div", { className: "scroll" }, body), ways, make("span", { className: "caption" }, "Over this Chomsky normal form")];
}

/** @param {string[]} sentences */
function sentenceList(sentences) {
  /** @param {string} input */
  const button = (input) => make("button", { className: "sentence", onclick: () => { view = "parse"; setFields({ input }); } }, input || "ε");
  const caption = sentences.length ? "The shortest sentences. Choose one to parse it." : "The language is empty.";
  return [make("span", { className: "caption" }, caption), make("div", { className: "row" }, ...sentences.map(button))];
}

/** @param {Answer} answer */
function render(answer) {
  if (answer.error) return [make("pre", { className: "bad" }, answer.error)];
  const isProse = answer.verdict !== undefined && answer.verdict !== "rejected";
  return [
    answer.verdict ? heading(answer) : [],
    answer.more || (view === "parse" && firstTree > 0) ? pager(answer.more ?? false) : [],
    answer.svg ? picture(answer.svg) : [],
    answer.table ? cykTable(answer.table) : [],
    answer.sentences ? sentenceList(answer.sentences) : [],
    answer.text ? make("pre", { className: isProse ? "prose" : "" }, answer.text) : [],
    answer.verdict === "ambiguous" ? repairButton() : [],
  ].flat();
}

async function showGrammar() {
  const { error, diagnostics = [], text = "", reading } = await ask("grammar");
  field("grammar").ariaInvalid = String(error !== undefined);
  field("messages").replaceChildren(...diagnostics.map(message));
  const understood = reading ? [make("span", { className: "caption" }, `Read as ${reading}`), make("pre", {}, text)] : [];
  field("understood").replaceChildren(...understood);
}

async function showView() {
  field("result").ariaBusy = "true";
  const isWaiting = view === "compare" && !field("other").value.trim();
  const answer = isWaiting ? { text: "Type a second grammar." } : await ask(view);
  const focused = field("result").contains(document.activeElement) ? document.activeElement?.id : "";
  pictureUrls.forEach((url) => URL.revokeObjectURL(url));
  pictureUrls = [];
  field("result").replaceChildren(...render(answer));
  field("result").ariaBusy = "false";
  if (focused) document.getElementById(focused)?.focus();
}

function refresh() {
  pending.abort();
  pending = new AbortController();
  for (const tab of tabs) tab.ariaPressed = String(tab.dataset.view === view);
  for (const part of document.querySelectorAll("[data-for]")) part.toggleAttribute("hidden", part.getAttribute("data-for") !== view);
  showGrammar();
  showView();
  const link = new URLSearchParams([["v", LINK_VERSION], ["view", view], ...FIELDS.map((id) => [id, field(id).value])]);
  history.replaceState(null, "", `#${link}`);
}

/** Takes the state from the link, and tells whether it had one. */
function openLink() {
  const link = new URLSearchParams(location.hash.slice(1));
  if (!link.has("grammar")) return false;
  view = tabs.find((tab) => tab.dataset.view === link.get("view"))?.dataset.view ?? "parse";
  setFields(Object.fromEntries(FIELDS.map((id) => [id, link.get(id) ?? (id === "passes" ? "cnf" : "")])));
  return true;
}

/** @type {{opening: string | null, examples: Example[]}} */
const { opening, examples } = await (await fetch("/api/examples")).json();
field("examples").append(...examples.map(({ name, description }) => make("option", { value: name, title: description }, name)));
field("examples").onchange = () => {
  const example = examples.find(({ name }) => name === field("examples").value);
  if (example) setFields({ grammar: example.grammar, input: example.input });
};
for (const id of FIELDS) field(id).oninput = () => setFields({});
for (const tab of tabs) tab.onclick = () => { view = tab.dataset.view ?? view; refresh(); };
addEventListener("hashchange", openLink);
if (!openLink()) setFields(opening === null ? { grammar: examples[0].grammar, input: examples[0].input } : { grammar: opening });
