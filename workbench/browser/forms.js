// Starts Chromium and the two forms of the workbench, each on a free port of this machine.
//
// GRAMLAB names the command, and SITE the folder that `workbench/build` has made. Without SITE only the first form runs.
// PATIENCE_SECONDS is how long a test waits for the page.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { after } from "node:test";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

/** @type {Record<string, string>} A plain host need not know the type of WebAssembly. */
const MEDIA_TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };
/** A project's site is seldom at the root of its host. */
const FOLDER = "/some/folder/";

export const binary = process.env.GRAMLAB ?? "gramlab";

const executablePath = execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath, args: ["--disable-background-networking", "--disable-quic"] });
/** @type {(() => unknown)[]} */
const cleanUps = [() => browser.close()];
after(() => Promise.all(cleanUps.map((cleanUp) => cleanUp())));

/**
 * Starts `gramlab serve`, and returns its address.
 * @param {string[]} moreArguments
 */
export async function serve(...moreArguments) {
  const server = spawn(binary, ["serve", "--port", "0", "--timeout", "60", ...moreArguments]);
  cleanUps.push(() => server.kill());
  return String(await once(server.stdout, "data")).match(/http\S+/)[0];
}

/** @param {string} site */
async function host(site) {
  const server = createServer(async (request, response) => {
    const path = new URL(request.url, "http://127.0.0.1").pathname.slice(FOLDER.length) || "index.html";
    const content = await readFile(join(site, path)).catch(() => null);
    response.writeHead(content ? 200 : 404, { "Content-Type": MEDIA_TYPES[extname(path)] ?? "application/octet-stream" });
    response.end(content);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  cleanUps.push(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}${FOLDER}`;
}

export const FORMS = [{ name: "served", url: await serve() }];
if (process.env.SITE) FORMS.push({ name: "static", url: await host(process.env.SITE) });

/**
 * Opens a page with a storage of its own. A script error, or a breach of the content security policy, fails the test.
 * @param {import("node:test").TestContext} test
 * @param {string} url
 * @param {import("playwright-core").BrowserContextOptions} [options]
 */
export async function open(test, url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1366, height: 800 }, ...options });
  page.setDefaultTimeout(Number(process.env.PATIENCE_SECONDS ?? 90) * 1000);
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("console", (message) => {
    if (message.text().includes("Content Security Policy")) faults.push(message.text());
  });
  test.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  await settled(page);
  return page;
}

/**
 * Waits until the page shows the answers for its current work.
 * @param {Page} page
 */
export async function settled(page) {
  await page.locator('#result[aria-busy="false"]').waitFor();
  await page.locator('#messages[aria-busy="false"]').waitFor({ state: "attached" });
}

/**
 * @param {Page} page
 * @param {string} view
 */
export async function show(page, view) {
  await page.click(`#tabs [data-view="${view}"]`);
  await settled(page);
}

/**
 * Returns the verdict of the current view.
 * @param {Page} page
 */
export async function verdict(page) {
  await settled(page);
  return page.innerText("#result h2");
}

/** @param {Record<string, string>} fields */
export const link = (fields) => `#${new URLSearchParams({ v: "1", view: "parse", ...fields })}`;

/**
 * Opens files with the page's own button.
 * @param {Page} page
 * @param {Record<string, string | Buffer>} files
 */
export async function openFiles(page, files) {
  const chosen = Object.entries(files).map(([name, content]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(content) }));
  await page.setInputFiles("#chooser", chosen);
  await page.locator("#files").getByText(chosen[0].name).waitFor();
  await settled(page);
}
