// Starts the page: finds the work to open on, and connects the header's buttons.

import { abridged, byId, download, make } from "./dom.js";
import { connectDividers } from "./editor/dividers.js";
import { connectOpening } from "./editor/opening.js";
import { Channel } from "./engine/channel.js";
import { readLink } from "./link.js";
import { recentWork, workBeforeReload } from "./storage.js";
import { UNNAMED, workOn } from "./work.js";
import { Workbench } from "./workbench.js";

/** @typedef {import("./answers.js").Catalogue} Catalogue */
/** @typedef {import("./work.js").Work} Work */
/**
 * What `start.json` holds. `gramlab serve FILE` puts that file into `opening`.
 * @typedef {{engine: "server" | "webassembly", opening?: Pick<Work, "files" | "settings"> | null}} Start
 */

const MAX_TITLE_LENGTH = 40;

/** @param {Catalogue["examples"][number]} example */
const exampleWork = ({ grammar, input }) => ({ ...workOn(grammar), input });

/**
 * @param {Start} start
 * @param {Catalogue} catalogue
 * @returns {import("./link.js").Link}
 */
function firstWork({ opening }, { examples }) {
  const asked = workBeforeReload() ?? readLink(location.hash);
  if (asked) return asked;
  if (opening) return { work: { ...workOn(""), ...opening }, view: "parse" };
  return recentWork()[0] ?? { work: exampleWork(examples[0]), view: "parse" };
}

/**
 * @param {Workbench} bench
 * @param {Catalogue} catalogue
 */
function connectExamples(bench, { examples }) {
  const menu = /** @type {HTMLSelectElement} */ (byId("examples"));
  const options = examples.map(({ name, description }) => make("option", { value: name, title: description }, name));
  const recentGroup = make("optgroup", { label: "Your recent work" });
  menu.append(make("optgroup", { label: "Examples" }, ...options), recentGroup);

  let recent = recentWork();
  const listRecent = () => {
    recent = recentWork();
    const entries = recent.map(({ id, time, work: { files } }) => {
      const title = files[0].name === UNNAMED ? files[0].text.trim().split("\n", 1)[0] : files[0].name;
      const when = new Date(time).toLocaleString([], { dateStyle: "short", timeStyle: "short" });
      return make("option", { value: id }, `${abridged(title, MAX_TITLE_LENGTH)} (${when})`);
    });
    recentGroup.replaceChildren(...entries);
    recentGroup.hidden = entries.length === 0;
  };
  listRecent();
  menu.onfocus = listRecent;
  menu.onchange = () => {
    const example = examples.find(({ name }) => name === menu.value);
    const work = example ? exampleWork(example) : recent.find(({ id }) => id === menu.value)?.work;
    if (work) bench.open(work);
    menu.value = "";
    listRecent();
  };
}

/** @param {Workbench} bench */
function connectHeader(bench) {
  byId("undo").onclick = () => bench.undo();
  byId("redo").onclick = () => bench.redo();
  byId("save").onclick = () => {
    const { name, text } = bench.sources.file;
    download(name === UNNAMED ? "grammar.txt" : name, text);
  };
  byId("share").onclick = async () => {
    if (!bench.keepNow()) return bench.tell("This is too much for a link. Share the files instead.");
    try {
      await navigator.clipboard.writeText(location.href);
      bench.tell("The link is copied.");
    } catch {
      bench.tell("Copy the link from the address bar.");
    }
  };
  addEventListener("input", () => bench.tell(""));

  // A text area's own history knows nothing of replacements, so the page's history takes its place.
  addEventListener("keydown", (event) => {
    const key = event.key?.toLowerCase();
    const isShortcut = (event.ctrlKey || event.metaKey) && !event.altKey && (key === "z" || key === "y");
    if (!isShortcut || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    if (key === "y" || event.shiftKey) bench.redo();
    else bench.undo();
  });
}

async function startPage() {
  /** @type {Start} */
  const start = await (await fetch("start.json")).json();
  const channel = new Channel(start.engine);
  /** @type {Catalogue | import("./answers.js").Failure} */
  const catalogue = await channel.ask({ subject: "catalogue" });
  channel.close();
  if ("failure" in catalogue) throw new Error(catalogue.failure[0].message);

  const bench = new Workbench(start.engine, catalogue, firstWork(start, catalogue));
  bench.tell("");
  connectExamples(bench, catalogue);
  connectHeader(bench);
  connectOpening(bench);
  connectDividers();
  addEventListener("pagehide", () => bench.keepNow());
  document.addEventListener("visibilitychange", () => {
    if (document.hidden) bench.keepNow();
  });
  addEventListener("hashchange", ({ newURL }) => {
    const link = readLink(new URL(newURL).hash);
    if (link) bench.open(link.work, link.view);
  });
}

try {
  await startPage();
} catch (error) {
  byId("notice").textContent = `The workbench cannot start. ${error instanceof Error ? error.message : error}`;
}
