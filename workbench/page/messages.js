// Errors and warnings, each with a link to its place and buttons for the settings that it suggests.

import { button, inPortions, make, row, withCode } from "./dom.js";
import { placeName } from "./editor/sources.js";

/** @typedef {import("./answers.js").Message} Message */
/** @typedef {import("./workbench.js").Workbench} Workbench */

const MESSAGES_AT_ONCE = 20;

/**
 * @param {Message[]} messages
 * @param {Workbench} bench
 */
export function showMessages(messages, bench) {
  const list = make("div", {});
  const more = inPortions(messages, MESSAGES_AT_ONCE, list, (message) => showMessage(message, bench));
  return make("div", {}, list, more);
}

/**
 * @param {Message} message
 * @param {Workbench} bench
 */
function showMessage({ isError, message, label, help, fixes, place }, bench) {
  const title = make("p", {}, ...withCode(message));
  if (place) title.prepend(placeLink(place, bench));
  const box = make("div", { className: isError ? "message error" : "message warning" }, title);
  for (const line of new Set([label, ...help])) {
    if (line) box.append(make("p", { className: "caption" }, ...withCode(line)));
  }
  if (fixes.length > 0) box.append(row(...fixes.map((fix) => button(fix.label, () => bench.applyFix(fix)))));
  return box;
}

/**
 * Makes a link that selects a place in its editor.
 * @param {import("./answers.js").Place} place
 * @param {Workbench} bench
 */
export function placeLink(place, bench) {
  return button(placeName(place, bench.work), () => bench.sources.select(place), { className: "link" });
}
