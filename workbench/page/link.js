// A link holds the work and the view, as form-encoded fields after the `#`. See docs/workbench.md.

import { UNNAMED, workOn } from "./work.js";

/** @typedef {import("./work.js").Work} Work */
/** @typedef {{work: Work, view: string}} Link */

const VERSION = "1";
/** The names of the settings, which are also their fields in a link. */
const SETTINGS = ["start", "format", "notation", "lexer", "epsilon", "or", "precedence", "lexing"];

/** @param {Link} link */
export function writeLink({ work, view }) {
  const [grammar, ...companions] = work.files;
  const { input, other, passes, accept, reject } = work;
  const fields = new URLSearchParams({ v: VERSION, view, grammar: grammar.text, input, other, passes });
  const name = grammar.name === UNNAMED ? "" : grammar.name;
  for (const [field, value] of Object.entries({ name, accept, reject, ...work.settings })) {
    if (value) fields.append(field, value);
  }
  for (const { name, text } of companions) {
    fields.append("file", name);
    fields.append("text", text);
  }
  return `#${fields}`;
}

/**
 * @param {string} fragment
 * @returns {Link | null} Null if the fragment holds no grammar.
 */
export function readLink(fragment) {
  const fields = new URLSearchParams(fragment.slice(1));
  const grammar = fields.get("grammar");
  if (grammar === null) return null;

  const work = workOn(grammar);
  work.files[0].name = fields.get("name") || UNNAMED;
  const texts = fields.getAll("text");
  for (const [index, name] of fields.getAll("file").entries()) work.files.push({ name, text: texts[index] ?? "" });
  for (const field of /** @type {const} */ (["input", "other", "passes", "accept", "reject"])) {
    work[field] = fields.get(field) || work[field];
  }
  for (const setting of SETTINGS) {
    const value = fields.get(setting);
    if (value) work.settings[setting] = value;
  }
  return { work, view: fields.get("view") ?? "parse" };
}
