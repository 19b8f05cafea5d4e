// The views, in the order of their tabs. A view's name is part of links, so it never changes.

import { ambiguity } from "./ambiguity.js";
import { automaton } from "./automaton.js";
import { check, sets } from "./check.js";
import { compare } from "./compare.js";
import { cyk } from "./cyk.js";
import { earley } from "./earley.js";
import { parse } from "./parse.js";
import { railroad } from "./railroad.js";
import { sentences } from "./sentences.js";
import { tables } from "./tables.js";
import { tests } from "./tests.js";
import { ll, lr } from "./trace.js";
import { transform } from "./transform.js";

/** @typedef {import("../workbench.js").Workbench} Workbench */
/**
 * What stays above a view's result while that is drawn anew. `update` makes it show the current work.
 * @typedef {{elements: HTMLElement[], update?: () => void}} Controls
 */
/**
 * @template Answer
 * @typedef {object} View
 * @property {string} name
 * @property {string} title
 * @property {(bench: Workbench) => object | null} question Null while the view waits for the user.
 * @property {string} [whileWaiting]
 * @property {(bench: Workbench) => Controls} [controls]
 * @property {(answer: Answer, bench: Workbench) => import("../dom.js").Child[]} render
 */

/** @type {{title: string, views: View<never>[]}[]} */
export const VIEW_GROUPS = [
  { title: "Input", views: [parse, tests, cyk, earley, ll, lr] },
  { title: "Language", views: [ambiguity, sentences, compare] },
  { title: "Rules", views: [check, sets, tables, automaton, railroad, transform] },
];

/** @param {string} name */
export function viewNamed(name) {
  return VIEW_GROUPS.flatMap(({ views }) => views).find((view) => view.name === name) ?? VIEW_GROUPS[0].views[0];
}
