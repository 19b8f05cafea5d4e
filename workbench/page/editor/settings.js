// The settings that say how the grammar and the input are read.

import { byId, make, menu } from "../dom.js";

/**
 * Builds the panel, and returns the function that makes it show the current work.
 * @param {import("../workbench.js").Workbench} bench
 * @param {import("../answers.js").Catalogue} catalogue
 */
export function settingsPanel(bench, { formats, lexers }) {
  /** @type {(names: string[]) => [string, string][]} */
  const orGuessed = (names) => ["", ...names].map((name) => [name, name || "automatic"]);
  /** @type {{setting: string, title: string, choices?: [string, string][]}[]} */
  const descriptions = [
    { setting: "format", title: "Format", choices: orGuessed(formats) },
    { setting: "notation", title: "Notation", choices: orGuessed(["compact", "spaced", "quoted"]) },
    { setting: "lexer", title: "Lexer", choices: orGuessed(lexers) },
    { setting: "precedence", title: "Precedence", choices: [["", "on"], ["off", "off"]] },
    { setting: "lexing", title: "Input", choices: [["", "text"], ["names", "names of terminals"], ["chars", "chars, without a lexer"]] },
    { setting: "epsilon", title: "Symbol for ε" },
    { setting: "or", title: "Symbol for |" },
  ];
  /** @type {{name: string, value: string}[]} */
  const fields = descriptions.map(({ setting, title, choices }) => {
    const field = choices ? menu(choices, () => {}) : make("input", { type: "text", spellcheck: false });
    field.name = setting;
    field.oninput = () => bench.setSetting(setting, field.value);
    byId("settings").append(make("label", {}, title, field));
    return field;
  });

  const toggle = byId("show-settings");
  toggle.onclick = () => {
    byId("settings").hidden = !byId("settings").hidden;
    toggle.ariaExpanded = String(!byId("settings").hidden);
  };
  return () => {
    for (const field of fields) field.value = bench.work.settings[field.name] ?? "";
    const changed = fields.filter(({ value }) => value !== "").length;
    toggle.textContent = changed > 0 ? `Settings (${changed})` : "Settings";
  };
}
