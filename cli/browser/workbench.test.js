// The workbench in Chromium. GRAMLAB names the binary; with SCREENSHOTS, each view is saved in that folder.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { request } from "node:http";
import { after, test } from "node:test";
import { chromium } from "playwright-core";

const binary = process.env.GRAMLAB ?? "gramlab";
const server = spawn(binary, ["serve", "--port", "0"]);
const url = String(await once(server.stdout, "data")).match(/http\S+/)[0];
const executablePath = execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath, args: ["--disable-background-networking", "--disable-quic"] });
after(async () => {
  await browser.close();
  server.kill();
});

/** @param {import("playwright-core").BrowserContextOptions} [options] */
async function open(link = url, options = {}) {
  const page = await browser.newPage(options);
  page.on("pageerror", (error) => assert.fail(error));
  await page.goto(link);
  await page.locator("#result > *").first().waitFor();
  return page;
}

/** @type {(path: string, headers: Record<string, string>, body?: string) => Promise<number>} */
async function status(path, headers, body) {
  const sent = request(new URL(path, url), { method: body ? "POST" : "GET", headers }).end(body);
  return (await once(sent, "response"))[0].resume().statusCode;
}

test("type a grammar, see two trees, apply the repair, reload the link", async () => {
  const page = await open();
  await page.fill("#grammar", "E -> E-E | n");
  await page.fill("#input", "n-n-n-n");
  await page.getByText("accepted: 5 trees").waitFor();
  await page.waitForFunction(() => document.querySelector("#result img").naturalWidth > 0);
  await page.press("#next", "Enter");
  await page.getByText("Trees 2 and 3").waitFor();
  await page.getByRole("button", { name: "Ambiguity" }).click();
  await page.click("#repair");
  await page.getByRole("heading", { name: "unambiguous" }).waitFor();
  const shared = await open(page.url());
  assert.equal(await shared.inputValue("#grammar"), "E -> E-T | T\nT -> n\n");
  await shared.getByRole("button", { name: "Compare" }).click();
  await shared.getByRole("heading", { name: "equivalent" }).waitFor();
});

test("a link of version 1 opens, and a cell shows its splits", async () => {
  const page = await open(`${url}#v=1&view=cyk&grammar=S+-%3E+SS+%7C+a&input=aaa&other=&passes=cnf`);
  await page.locator("td button").first().click();
  assert.match(await page.innerText("#ways"), /a │ a a\n.*a a │ a/);
});

test("an error is marked at its place, and users' text stays text", async () => {
  const page = await open();
  await page.fill("#grammar", "S -> '<img src=x>' (");
  await page.locator("#messages .error").click();
  assert.equal(await page.innerText("#messages mark"), "(");
  assert.equal(await page.locator("#messages img").count(), 0);
  assert.equal(await page.$eval("#grammar", (area) => area.selectionStart), 19);
});

test("every view answers, in light and dark, wide and narrow", async () => {
  for (const [colorScheme, width] of [["light", 1280], ["dark", 400]]) {
    const page = await open(url, { colorScheme, viewport: { width, height: 720 } });
    for (const tab of await page.locator("nav button").all()) {
      await tab.click();
      await page.locator('#result[aria-busy="false"]').waitFor();
      assert.equal(await page.locator("#result pre.bad:not(:empty)").count(), 0);
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
      const path = `${process.env.SCREENSHOTS}/${colorScheme}-${await tab.getAttribute("data-view")}.png`;
      if (process.env.SCREENSHOTS) await page.screenshot({ path, fullPage: true });
    }
  }
});

test("the server refuses what is not from its own page", async () => {
  assert.equal(await status("/", {}), 200);
  assert.equal(await status("/", { Host: "elsewhere.example" }), 403);
  assert.equal(await status("/api/parse", { Origin: "http://elsewhere.example" }, "{}"), 403);
  assert.equal(await status("/api/parse", { "Content-Length": "99999999" }, "{}"), 413);
  assert.equal(await status("/Cargo.toml", {}), 404);
  const body = JSON.stringify({ grammar: "grammar G;\nimport Other;\ns : 'a' ;" });
  const answer = await (await fetch(`${url}api/grammar`, { method: "POST", body })).json();
  assert.match(answer.error, /not read from a file/);
  assert.throws(() => execFileSync(binary, ["serve", "--port", new URL(url).port], { stdio: "pipe" }), /it is taken/);
});

test("work that is no longer wanted frees its place", async () => {
  const body = JSON.stringify({ grammar: "S -> SS | (S) | ε", other: "S -> (S)S | ε" });
  for (let round = 0; round < 20; round++) {
    const abandoned = fetch(`${url}api/compare`, { method: "POST", body, signal: AbortSignal.timeout(100) });
    await assert.rejects(abandoned, { name: "TimeoutError" });
  }
});
