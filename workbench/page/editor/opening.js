// Opens files, which are chosen or dropped on the page.

import { byId } from "../dom.js";
import { UNNAMED, workOn } from "../work.js";

/** @typedef {import("../answers.js").Message} Message */
/** @typedef {import("../work.js").SourceFile} SourceFile */
/** @typedef {import("../workbench.js").Workbench} Workbench */

const MAX_FILE_MEGABYTES = 2;
const SCANNER = /\.(l|ll|lex|flex)$/i;

/** @param {Workbench} bench */
export function connectOpening(bench) {
  const chooser = /** @type {HTMLInputElement} */ (byId("chooser"));
  byId("open").onclick = () => chooser.click();
  chooser.onchange = async () => {
    await openGrammar(await readAll([...(chooser.files ?? [])], bench), bench);
    chooser.value = "";
  };

  document.ondragover = (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  };
  document.ondragleave = () => document.body.classList.remove("dropping");
  document.ondrop = async (event) => {
    document.body.classList.remove("dropping");
    const dropped = [...(event.dataTransfer?.files ?? [])];
    if (dropped.length === 0) return;
    event.preventDefault();
    const files = await readAll(dropped, bench);
    if (files.length === 0) return;
    const target = /** @type {Node} */ (event.target);
    if (byId("input-pane").contains(target)) bench.replace({ input: files[0].text });
    else if (bench.sources.otherPane.contains(target)) bench.replace({ other: files[0].text });
    else await openGrammar(files, bench);
  };
}

/**
 * Reads files in any encoding that the engine knows. If one cannot be read, it says why and returns none.
 * @param {File[]} chosen
 * @param {Workbench} bench
 */
async function readAll(chosen, bench) {
  /** @type {SourceFile[]} */
  const files = [];
  for (const file of chosen) {
    const { name } = file;
    const isTooLarge = file.size > MAX_FILE_MEGABYTES * 2 ** 20;
    const bytes = isTooLarge ? null : await file.arrayBuffer().catch(() => null);
    if (!bytes) {
      bench.tell(isTooLarge ? `${name} has more than ${MAX_FILE_MEGABYTES} MB. The gramlab command reads it.` : `${name} cannot be read.`);
      return [];
    }
    /** @type {{text: string, warning: string | null} | null} */
    const decoded = await bench.askAside({ subject: "decode", name, bytes: [...new Uint8Array(bytes)] });
    if (!decoded) return [];
    if (decoded.warning) bench.tell(`${name}: ${decoded.warning}`);
    files.push({ name, text: decoded.text });
  }
  return files;
}

/**
 * Adds the files to the open grammar if it needs them or they are new versions of its own. Its tests and settings
 * then stay. Other files are opened in its place, together with those of the open files that they need.
 * @param {SourceFile[]} files
 * @param {Workbench} bench
 */
async function openGrammar(files, bench) {
  if (files.length === 0) return;
  const open = bench.work.files;
  const added = files.filter((file) => !open.some(({ name }) => name === file.name));
  const renewed = open.map((old) => files.find(({ name }) => name === old.name) ?? old);
  if (added.every((file) => isNeeded(file, [...renewed, ...added])) && files.some((file) => belongsTo(file, open))) {
    // A grammar has one scanner, so a new one takes the place of the old.
    const kept = added.some(isScanner) ? renewed.filter((file) => !isScanner(file)) : renewed;
    bench.replace({ files: [...kept, ...added] });
    return;
  }
  const main = files.find((file) => !isNeeded(file, files)) ?? files[0];
  const companions = [...files.filter((file) => file !== main), ...stillNeeded(open, files)];
  bench.open({ ...workOn(""), input: bench.work.input, files: [main, ...companions] });
}

/**
 * Returns the open files that new ones need, such as a lexer that was opened before its parser.
 * @param {SourceFile[]} open
 * @param {SourceFile[]} files
 */
function stillNeeded(open, files) {
  return open.filter((file, index) => {
    if (file.name === UNNAMED || files.some(({ name }) => name === file.name)) return false;
    // No grammar names its scanner, so a scanner stays only if it is still waiting for a grammar.
    if (isScanner(file) && (index > 0 || files.some(isScanner))) return false;
    return isNeeded(file, files);
  });
}

/** @param {SourceFile} file */
function isScanner({ name }) {
  return SCANNER.test(name);
}

/**
 * @param {SourceFile} file
 * @param {SourceFile[]} open
 */
function belongsTo(file, open) {
  return open.some(({ name }) => name === file.name) || isNeeded(file, open);
}

/**
 * Guesses whether a file serves another one: as a Bison grammar's scanner, or because that one names it.
 * @param {SourceFile} file
 * @param {SourceFile[]} files
 */
function isNeeded(file, files) {
  const others = files.filter(({ name }) => name !== file.name);
  if (isScanner(file)) return others.some((other) => !isScanner(other) && /^%%/m.test(other.text));
  const stem = file.name.replace(/\.[^.]*$/, "");
  const imports = others.flatMap(({ text }) => text.match(/(\bimport\b|\btokenVocab\b|@include\b).*/g) ?? []);
  const isImported = imports.some((line) => line.split(/[^\w-]+/).includes(stem));
  return isImported || others.some(({ name }) => name === file.name.replace(/Lexer\.g4$/, "Parser.g4"));
}
