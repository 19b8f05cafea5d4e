// What a user does with a small grammar, on each form of the workbench.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { FORMS, link, open, openFiles, settled, show, verdict } from "./forms.js";

const LAYERED = "E -> E+T | T\nT -> T*F | F\nF -> (E) | a";
const DECLARED = "%left '+'\n%left '*'\ne -> e '+' e | e '*' e | 'n'";

/** @type {(page: import("playwright-core").Page, selector: string) => Promise<string>} */
const textsOf = async (page, selector) => (await page.locator(selector).allTextContents()).join("");

for (const { name, url } of FORMS) describe(name, () => {
  test("type a grammar, leaf through its trees, repair it, and undo that", async (t) => {
    const page = await open(t, url);
    await page.fill("#grammar", "E -> E-E | n");
    await page.fill("#input", "n-n-n-n");
    assert.equal(await verdict(page), "accepted: 5 trees");
    await page.press("#next", "Enter");
    await page.getByText("Trees 2 and 3").waitFor();

    await show(page, "ambiguity");
    assert.equal(await verdict(page), "ambiguous: n-n-n");
    await page.click("#repair");
    await page.click("#apply");
    assert.equal(await verdict(page), "unambiguous");
    assert.equal(await page.inputValue("#grammar"), "E -> E-T | T\nT -> n\n");
    await show(page, "compare");
    assert.equal(await verdict(page), "equivalent");
    await page.click("#undo");
    assert.equal(await page.inputValue("#grammar"), "E -> E-E | n");
  });

  test("the links of the first release open", async (t) => {
    const trees = await open(t, `${url}#v=1&view=parse&grammar=E+-%3E+E%2BE+%7C+E*E+%7C+%28E%29+%7C+a&input=a%2Ba*a&other=&passes=cnf`);
    assert.equal(await trees.getByRole("tree").count(), 2);
    const steps = await open(t, url + link({ view: "transform", grammar: LAYERED, input: "", other: "", passes: "left-recursion" }));
    assert.match(await steps.innerText("#result"), /^E +-> TE'[^]*Steps/m);
    const both = await open(t, `${url}#v=1&view=compare&grammar=S+-%3E+aSb+%7C+%CE%B5&input=&other=S+-%3E+aSb+%7C+ab&passes=cnf`);
    assert.equal(await verdict(both), "different: ε");
    assert.equal(await both.inputValue("#other"), "S -> aSb | ab");
  });

  test("each field of a link is read and written, and each view keeps its name", async (t) => {
    const fields = {
      v: "1", view: "tests", grammar: "%import words.A\nstart: pair\npair: A A", name: "pairs.lark", file: "words.lark", text: 'A: "a"',
      input: "A A", other: "S -> aa", passes: "unit", accept: "A A", reject: "A",
      start: "pair", format: "lark", notation: "quoted", lexer: "exact", epsilon: "~", or: "!", precedence: "off", lexing: "names",
    };
    const page = await open(t, url + link(fields));
    assert.equal(await verdict(page), "passed: 2 tests");
    await page.evaluate(() => history.replaceState(null, "", "#"));
    await page.click("#share");
    assert.deepEqual(Object.fromEntries(new URLSearchParams(await page.evaluate(() => location.hash.slice(1)))), fields);
    const views = await page.$$eval("#tabs button", (tabs) => tabs.map((tab) => tab.dataset.view));
    assert.equal(views.join(" "), "parse tests cyk earley ll lr ambiguity sentences compare check sets tables automaton railroad transform");
  });

  test("a repair that fails offers a partial one, which says what remains", async (t) => {
    const page = await open(t, url + link({ view: "ambiguity", grammar: "S -> PP\nP -> aPa | bPb | aaPaa | ε" }));
    await page.click("#repair");
    await page.getByRole("button", { name: "Repair partly" }).click();
    assert.match(await verdict(page), /only in part/);
    assert.match(await page.innerText("#result .warning"), /S keeps two trees/);
    await page.click("#apply");
    assert.match(await verdict(page), /^ambiguous/);
  });

  test("what was typed survives a reload, an example and a link", async (t) => {
    const page = await open(t, url);
    await page.fill("#grammar", "S -> mine");
    await page.reload();
    await settled(page);
    assert.equal(await page.inputValue("#grammar"), "S -> mine");

    await page.selectOption("#examples", "json");
    await page.press("#grammar", "Control+z");
    assert.equal(await page.inputValue("#grammar"), "S -> mine");
    await page.evaluate((fragment) => (location.hash = fragment), link({ grammar: "S -> theirs" }));
    await page.waitForFunction(() => document.querySelector("#grammar").value === "S -> theirs");
    await page.reload();
    await settled(page);
    await page.selectOption("#examples", await page.locator("#examples option", { hasText: "S -> mine" }).first().getAttribute("value"));
    assert.equal(await page.inputValue("#grammar"), "S -> mine");
  });

  test("an error is underlined at its place, and users' text stays text", async (t) => {
    const page = await open(t, url);
    await page.fill("#grammar", `${"# 😀\n".repeat(80)}S -> '<img src=x>' (`);
    await page.locator("#messages .error .link").click();
    await page.locator("#grammar-editor .is-error").waitFor();
    assert.equal(await textsOf(page, "#grammar-editor .is-error"), "(");
    assert.equal(await page.$eval("#grammar", (area) => area.value.slice(area.selectionStart)), "(");

    await page.fill("#grammar", "S -> '<img src=x>' S | '</svg><script>'");
    await page.fill("#input", "<img src=x></svg><script>");
    for (const tab of await page.locator("#tabs button").all()) {
      await show(page, await tab.getAttribute("data-view"));
      assert.equal(await page.locator('img[src="x"], body script').count(), 0);
    }
  });

  test("a warning's button applies the setting that it suggests", async (t) => {
    const page = await open(t, url + link({ grammar: "S -> aS | $", input: "aa" }));
    assert.equal(await verdict(page), "rejected");
    await page.getByRole("button", { name: "Symbol for ε: $" }).click();
    assert.equal(await verdict(page), "accepted: 1 tree");
  });

  test("a grammar opens with its lexer, in any encoding, and its link holds both", async (t) => {
    const page = await open(t, url);
    const lexer = Buffer.from("\uFEFFlexer grammar Words;\r\nW : [a-zé]+ ;\r\nS : ' ' -> skip ;\r\n", "utf16le");
    await openFiles(page, { "Words.g4": lexer, "P.g4": "parser grammar P;\noptions { tokenVocab = Words; }\npair : one one ;\none : W ;" });
    await page.fill("#input", "café");
    assert.equal(await verdict(page), "rejected");
    await page.selectOption("#start", "one");
    assert.equal(await verdict(page), "accepted: 1 tree");
    await page.click("#share");
    assert.equal(await verdict(await open(t, await page.evaluate(() => location.href))), "accepted: 1 tree");

    await openFiles(page, { "sum.y": "%token NUM\n%%\nsum: sum '+' NUM | NUM;" });
    await openFiles(page, { "sum.l": "%%\n[0-9]+ return NUM;\n[+] return '+';\n" });
    await page.fill("#input", "12+30");
    assert.equal(await verdict(page), "accepted: 1 tree");
  });

  test("a node, its text and its rule mark each other, and the keyboard walks the tree", async (t) => {
    const page = await open(t, url + link({ grammar: LAYERED, input: "a+a*a" }));
    assert.equal(await textsOf(page, "#grammar-editor .is-definition"), "ETF");
    const product = page.locator('[role="treeitem"][aria-level="2"][aria-label="T"]');
    await product.hover();
    await page.locator("#input-editor .is-pointed").waitFor();
    assert.equal(await textsOf(page, "#input-editor .is-pointed"), "a*a");
    assert.equal(await textsOf(page, "#grammar-editor .is-pointed"), "T*F");

    await page.locator("#input").press("Home");
    await page.locator("#input").press("ArrowRight");
    assert.equal(await textsOf(page, "svg .pointed"), "+");
    await page.locator("#grammar").press("Control+End");
    await page.locator("#grammar").press("ArrowLeft");
    assert.equal(await textsOf(page, "svg .pointed"), "FFF");

    await product.press("ArrowLeft");
    assert.equal(await product.getAttribute("aria-expanded"), "false");
    await page.getByRole("button", { name: "Outline" }).click();
    assert.match(await product.innerText(), /^T +a\*a$/);
  });

  test("each algorithm steps forwards and backwards", async (t) => {
    const page = await open(t, url + link({ view: "cyk", grammar: "S -> SS | a", input: "aaa" }));
    assert.match(await page.innerText("#ways"), /a │ a a\n.*a a │ a/);
    await page.click("#back");
    assert.equal(await page.locator("#result button.ahead").count(), 1);
    await page.fill("#input", "aa?a");
    assert.equal(await verdict(page), "rejected");
    assert.match(await page.innerText("#result"), /input 1:3[^]*cannot be read after/);

    await page.fill("#grammar", "S -> aS | b");
    await page.fill("#input", "ab");
    await show(page, "earley");
    await page.click("#back");
    assert.match(await page.innerText('#result [aria-current="true"]'), /S -> b •/);
    for (const [view, stack, action] of [["ll", "$Sa", /^match a/], ["lr", "0a1", /^shift/]]) {
      await show(page, view);
      await page.click("#forward");
      assert.equal(await textsOf(page, "#stack"), stack);
      assert.match(await page.innerText("#action"), action);
    }
  });

  test("a conflict opens its explanation, and the views agree about precedence", async (t) => {
    const page = await open(t, url + link({ view: "tables", grammar: DECLARED, input: "n+n*n" }));
    assert.equal(await verdict(page), "LALR(1): no conflicts after precedence");
    await page.locator("#result .settled").first().click();
    assert.match(await page.innerText("#explanation"), /no conflict/);
    for (const [view, expected] of [["check", "LALR(1) conflicts after precedence: none"], ["ambiguity", "unambiguous"], ["lr", "accepted"]]) {
      await show(page, view);
      assert.equal(await verdict(page), expected);
      assert.match(await page.innerText("#result .note"), /precedence/);
    }

    await page.click("#show-settings");
    await page.selectOption('[name="precedence"]', "off");
    await show(page, "tables");
    await page.locator("#result .contested").first().click();
    await page.locator("#explanation .conflict").getByText("real ambiguity").waitFor();
  });

  test("tests are checked as one types, and are kept in the link", async (t) => {
    const page = await open(t, url + link({ view: "tests", grammar: "S -> aSb | ab" }));
    await page.fill("#accept", "aabb\nε");
    await page.fill("#reject", "aab");
    assert.equal(await verdict(page), "failed: 1 of 3 tests");
    await page.fill("#grammar", "S -> aSb | ε");
    await page.click("#share");
    assert.equal(await verdict(await open(t, await page.evaluate(() => location.href))), "passed: 3 tests");
  });

  test("a long search shows its progress and no old verdict, and the next key press stops it", async (t) => {
    const page = await open(t, url + link({ view: "compare", grammar: "S -> PSP | PS | x\nP -> x | y", other: "S -> x" }));
    assert.match(await verdict(page), /^different/);
    await page.fill("#other", "S -> AC\nA -> Ax | Ay | ε\nC -> PCP | x\nP -> x | y\nS -> DD\nD -> xDy | yDx | DD | xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx");
    assert.equal(await page.locator("#result .verdict").isVisible(), false);
    // The languages are equal, but no proof finds that. So the search goes on until it is stopped, and its first report
    // is always sent.
    await page.locator("#progress").getByText(/^Working for \d+ s: comparing every sentence of \d+ terminals/).waitFor();
    await page.fill("#other", "S -> y");
    assert.equal(await verdict(page), "different: x");
  });
});
