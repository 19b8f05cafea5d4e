// The corners of editing: line ends, several files, the browser's history and the keyboard's focus.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { FORMS, link, open, openFiles, settled, show, verdict } from "./forms.js";

/** @typedef {import("playwright-core").Page} Page */

const LEXER = "lexer grammar Words;\nW : [a-z]+ ;\nS : ' ' -> skip ;\n";
const PARSER = "parser grammar P;\noptions { tokenVocab = Words; }\npair : one one ;\none : W ;";

/**
 * Returns the text that has a mark, once the editors are drawn.
 * @param {Page} page
 * @param {string} selector
 */
async function marked(page, selector) {
  await page.evaluate(() => new Promise(requestAnimationFrame));
  return (await page.locator(selector).allTextContents()).join("");
}

/** @param {Page} page */
const focused = (page) => page.evaluate(() => document.activeElement.id || document.activeElement.textContent);

for (const { name, url } of FORMS) describe(name, () => {
  test("marks keep their places in texts whose lines end in CRLF", async (t) => {
    const page = await open(t, url + link({ grammar: "S -> 'a' '\\r\\n' S | 'b'", input: "a\r\na\r\nb" }));
    await page.getByRole("treeitem", { name: /b/ }).hover();
    assert.equal(await marked(page, "#input-editor .is-pointed"), "b");
    await page.press("#input", "Control+End");
    await page.press("#input", "ArrowLeft");
    assert.match(await marked(page, "svg .pointed"), /b/);

    await openFiles(page, { "dos.y": "%%\r\n\r\n\r\n/*→*/one: two;\r\ntwo: six;\r\nsix: 'x';\r\n" });
    assert.equal(await marked(page, "#grammar-editor .is-definition"), "onetwosix");
    await openFiles(page, { "dos.cfg": "S -> A\r\nA -> B\r\nB -> 'b' (\r\n" });
    await page.locator("#messages .error .link").click();
    assert.equal(await page.$eval("#grammar", (area) => area.value.slice(area.selectionStart)), "(\n");
  });

  test("an underline moves along with typing, before the engine answers", async (t) => {
    const page = await open(t, url + link({ grammar: "S -> 'a' (" }));
    await page.press("#grammar", "Control+Home");
    await page.clock.install();
    await page.clock.pauseAt(Date.now() + 60_000);
    await page.keyboard.type("Long");
    await page.clock.runFor(50);
    assert.equal((await page.locator("#grammar-editor .is-error").allTextContents()).join(""), "(");
  });

  test("nothing of an old verdict stays while the engine works", async (t) => {
    const page = await open(t, url + link({ view: "tests", grammar: "S -> a", accept: "a" }));
    await page.clock.install();
    await page.clock.pauseAt(Date.now() + 60_000);
    await page.fill("#grammar", "S -> b");
    assert.equal(await page.locator("#result td.good").isVisible(), false);
    assert.equal(await page.textContent("#announcement"), "");
  });

  test("the Back button leads to the work of an earlier visit", async (t) => {
    const page = await open(t, url + link({ grammar: "S -> first" }));
    await page.goto(`${url}?again${link({ grammar: "S -> second" })}`);
    await settled(page);
    await page.goBack();
    await settled(page);
    assert.equal(await page.inputValue("#grammar"), "S -> first");
  });

  test("a file that is opened again keeps its lexer, its start rule and its tests", async (t) => {
    const page = await open(t, url + link({ view: "tests", grammar: "S -> a" }));
    await openFiles(page, { "P.g4": PARSER, "Words.g4": LEXER });
    await page.selectOption("#start", "one");
    await page.fill("#accept", "word");
    await openFiles(page, { "P.g4": `${PARSER}\n// newer` });
    await page.waitForFunction(() => document.querySelector("#grammar").value.endsWith("newer"));
    assert.equal(await verdict(page), "passed: 1 test");
  });

  test("a lexer or a scanner that is opened first waits for its grammar", async (t) => {
    const page = await open(t, url + link({ grammar: "S -> a", input: "one two" }));
    await openFiles(page, { "Words.g4": LEXER });
    await openFiles(page, { "P.g4": PARSER });
    assert.equal(await verdict(page), "accepted: 1 tree");

    await openFiles(page, { "digits.l": "%%\n[0-9]+ return W;\n[ ] ;\n" });
    await openFiles(page, { "pair.y": "%token W\n%%\npair: W W;" });
    assert.deepEqual(await page.locator("#files button").allInnerTexts(), ["pair.y", "digits.l"]);
    await openFiles(page, { "letters.l": "%%\n[a-z]+ return W;\n[ ] ;\n" });
    assert.equal(await verdict(page), "accepted: 1 tree");
    await openFiles(page, { "other.y": "%token N\n%%\nother: N;" });
    assert.equal(await page.innerText("#files"), "other.y");
  });

  test("the test that passes a limit is named", async (t) => {
    const page = await open(t, url + link({ view: "tests", grammar: "s -> A\nA = /(?:a(?=a)|a)*b/", accept: "a".repeat(40) }));
    assert.equal(await verdict(page), "unknown");
    assert.equal(await page.innerText("#result .sentence"), "a".repeat(40));
  });

  test("undoing turns to the file that it changes, and a file's button keeps the focus", async (t) => {
    const page = await open(t, url);
    await openFiles(page, { "P.g4": PARSER, "Words.g4": LEXER });
    await page.getByRole("button", { name: "Words.g4", exact: true }).press("Enter");
    assert.equal(await focused(page), "Words.g4");
    await page.fill("#grammar", `${LEXER}// mine`);
    await page.getByRole("button", { name: "P.g4", exact: true }).click();
    await page.click("#undo");
    assert.equal(await page.inputValue("#grammar"), LEXER);
  });

  test("a file that is dropped beside the input's text becomes the input", async (t) => {
    const page = await open(t, url + link({ grammar: "S -> a" }));
    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(["a"], "input.txt"));
      return transfer;
    });
    await page.dispatchEvent("#input-editor .numbers", "drop", { dataTransfer });
    await page.locator("#undo:enabled").waitFor();
    assert.equal(await verdict(page), "accepted: 1 tree");
  });

  test("a result is not compared with the old grammar read in another way", async (t) => {
    const page = await open(t, url + link({ view: "transform", grammar: "S -> aS | $", epsilon: "$" }));
    await page.click("#apply");
    await show(page, "compare");
    assert.equal(await page.inputValue("#other"), "");
  });

  test("the focus stays in the results, and a state's number stays in range", async (t) => {
    const page = await open(t, url + link({ view: "automaton", grammar: "S -> a" }));
    await page.getByRole("button", { name: "State by state" }).press("Enter");
    await settled(page);
    assert.equal(await focused(page), "result");
    await page.fill("#state", "1e30");
    await page.press("#state", "Enter");
    assert.equal(await verdict(page), "State 2");
    assert.equal(await focused(page), "state");
  });

  test("a backtick can be a terminal", async (t) => {
    const page = await open(t, url + link({ view: "earley", grammar: "S -> 'a' '`'", input: "a`" }));
    const quoted = await page.locator("#result p code").allTextContents();
    assert.deepEqual(quoted, ["'`'", "S -> 'a' • '`'", "S -> 'a' '`' •"]);
  });
});
