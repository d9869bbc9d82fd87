// How soon the workbench is usable, and how soon an edit shows its formulas: npx tsx bench/workbench.ts

/// <reference lib="dom" />

import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { packagePath } from "../app/system/package-root.ts";
import { choose, click, launch } from "../test/workbench/browser.ts";

const ROUNDS = 5;
const STENCILS = ["hweno-u-1d", "weno-5", "hermite-7", "weno-11"];
/** Between clicks, as a quick user would. */
const PAUSE_MILLISECONDS = 600;
/** For the browser to finish its own start. */
const STARTING_MILLISECONDS = 2000;

/** Runs in the page. It logs the time from the last input, or from the navigation, until the window is full of new formulas. */
function watch(): void {
  let since: number | undefined = 0;
  for (const type of ["click", "change"]) addEventListener(type, ({ timeStamp }) => (since = timeStamp), true);
  new MutationObserver(() => {
    const start = since;
    if (start === undefined || !document.querySelector(".outcome:not(.stale) .equation .katex")) return;
    if (Array.from(document.querySelectorAll(".unset")).some((each) => each.getBoundingClientRect().top < innerHeight))
      return;
    since = undefined;
    // A task that is queued during a frame runs after that frame is painted.
    requestAnimationFrame(() => setTimeout(() => console.debug(performance.now() - start)));
  }).observe(document, { subtree: true, childList: true, attributes: true });
}

async function secondsFor(page: Page, action: () => Promise<unknown>): Promise<number> {
  const [message] = await Promise.all([page.waitForEvent("console", (each) => each.type() === "debug"), action()]);
  await page.waitForTimeout(PAUSE_MILLISECONDS);
  return Number(message.text()) / 1000;
}

const timings = new Map<string, number[]>();
const record = (name: string, seconds: number): unknown => timings.set(name, [...(timings.get(name) ?? []), seconds]);

for (let round = 0; round < ROUNDS; round++) {
  // A new browser has no compiled code and no fonts at hand.
  const browser = await launch();
  const page = await browser.newPage({ viewport: { width: 1360, height: 860 } });
  await page.addInitScript(watch);
  await page.waitForTimeout(STARTING_MILLISECONDS);
  const url = pathToFileURL(packagePath("dist/app/workbench/page.html")).href;
  record("opening", await secondsFor(page, () => page.goto(url)));
  for (const name of STENCILS) {
    if (name !== STENCILS[0]) await secondsFor(page, () => choose(page, "Catalogue", name));
    // The first click breaks the stencil, so the second has every formula to derive and typeset afresh.
    await click(page, 0, "u[0]");
    await page.waitForTimeout(PAUSE_MILLISECONDS);
    record(`a click in ${name}`, await secondsFor(page, () => click(page, 0, "u[0]")));
  }
  await browser.close();
  console.error(`round ${round + 1}: ${[...timings.values()].map((all) => all[round].toFixed(3)).join(" ")}`);
}

for (const [name, all] of timings) {
  const sorted = all.toSorted((a, b) => a - b);
  console.log(
    `${name.padEnd(24)} median ${sorted[ROUNDS >> 1].toFixed(3)} s, worst ${sorted[ROUNDS - 1].toFixed(3)} s`,
  );
}
