// Every view with a tiny grammar and with large ones, on a desktop and a phone.
//
// CORPUS may name a folder with real grammars. With SCREENSHOTS, each view is saved in that folder.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, test } from "node:test";
import { FORMS, open, openFiles, show, verdict } from "./forms.js";

const DESKTOP = { name: "desktop", options: { colorScheme: "light" } };
const PHONE = { name: "phone", options: { colorScheme: "dark", viewport: { width: 390, height: 800 }, hasTouch: true } };
/** The page draws only what is in sight, so it never has more elements than this. */
const MAX_ELEMENTS = 6000;

const statements = Array.from({ length: 300 }, (_, index) => `s${index} -> 'k${index}' e ';' | 'k${index}' '{' s* '}'`);
const CASES = [
  { name: "tiny", files: { "sums.txt": "E -> E+E | E*E | (E) | a" }, input: "a+a*a", screens: [DESKTOP, PHONE] },
  {
    name: "generated",
    files: { "large.cfg": [`s -> ${statements.map((_, index) => `s${index}`).join(" | ")}`, "e -> e '+' e | 'n'", ...statements].join("\n") },
    input: `k1 { ${"k2 n ; ".repeat(200)}}`,
    screens: [DESKTOP],
  },
];
if (process.env.CORPUS) {
  /** @param {string} path */
  const fileAt = (path) => ({ [basename(path)]: readFileSync(join(process.env.CORPUS, path)) });
  CASES.push(
    { name: "jq", files: fileAt("bison/jq.y"), input: "FIELD | IDENT ( LITERAL + LITERAL )", screens: [DESKTOP] },
    { name: "postgresql", files: fileAt("bison/postgresql-gram.y"), input: "SELECT IDENT FROM IDENT WHERE IDENT = ICONST", screens: [DESKTOP] },
    { name: "matlab", files: fileAt("antlr-real/matlab/matlab.g4"), input: "x = (1 + y) * f(2, 3);\n", screens: [DESKTOP, PHONE] },
  );
}

for (const form of FORMS) describe(form.name, () => {
  for (const { name, files, input, screens } of CASES) for (const screen of screens) {
    test(`every view of the ${name} grammar on a ${screen.name}`, async (t) => {
      const page = await open(t, form.url, screen.options);
      await openFiles(page, files);
      await page.fill("#input", input);
      assert.match(await verdict(page), /^accepted/);

      for (const tab of await page.locator("#tabs button").all()) {
        const view = await tab.getAttribute("data-view");
        await show(page, view);
        if (view === "tests") await page.fill("#accept", input.replaceAll("\n", "⏎"));
        if (view === "compare") await page.fill("#other", name === "tiny" ? "E -> E+T | T\nT -> T*F | F\nF -> (E) | a" : "S -> a");
        await show(page, view);
        await page.waitForFunction(() => [...document.images].every((image) => image.naturalWidth > 0));
        if (process.env.SCREENSHOTS) {
          await page.screenshot({ path: join(process.env.SCREENSHOTS, `${form.name}-${name}-${screen.name}-${view}.png`), fullPage: true });
        }
        assert.deepEqual(await page.locator("#result .message.error").allInnerTexts(), [], view);
        assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), view);
        assert.ok((await page.locator("body *").count()) < MAX_ELEMENTS, view);
      }
    });
  }
});
