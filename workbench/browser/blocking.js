// Measures for how long each view keeps the page from taking a key press, with a grammar of any size.
//
//   GRAMLAB=target/release/gramlab GRAMMAR=gram.y INPUT='SELECT ICONST' node workbench/browser/blocking.js
//
// It shows each view, types in the grammar, and prints the longest frame. The browser reports none below 50 ms.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { test } from "node:test";
import { FORMS, open, openFiles, settled, show } from "./forms.js";

const path = process.env.GRAMMAR;

for (const { name, url } of FORMS) {
  test(name, async (t) => {
    const page = await open(t, url);
    await openFiles(page, { [basename(path)]: readFileSync(path) });
    await page.fill("#input", process.env.INPUT ?? "");
    await settled(page);
    await page.evaluate(() => {
      globalThis.frameTimes = [];
      const note = (/** @type {PerformanceObserverEntryList} */ list) => globalThis.frameTimes.push(...list.getEntries().map(({ duration }) => duration));
      new PerformanceObserver(note).observe({ type: "long-animation-frame" });
    });
    for (const tab of await page.locator("#tabs button").all()) {
      const view = await tab.getAttribute("data-view");
      await show(page, view);
      await page.locator("#grammar").pressSequentially("   ", { delay: 150 });
      await settled(page);
      const longest = await page.evaluate(() => Math.max(0, ...globalThis.frameTimes.splice(0)));
      t.diagnostic(`${view}: ${longest > 0 ? Math.round(longest) : "under 50"} ms`);
    }
  });
}
