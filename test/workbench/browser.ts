// The workbench in the system's Chromium, for the tests and the benchmark.

import { existsSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { type Browser, chromium, type Locator, type Page } from "playwright-core";

export const CHROMIUM: string = process.env.CHROMIUM || "chromium";

/** The page is a file, and the browser has no business on the network. Playwright adds the flags that quieten it. */
const FLAGS = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND"];

export function launch(): Promise<Browser> {
  const paths = (process.env.PATH ?? "").split(delimiter).map((folder) => resolve(folder, CHROMIUM));
  return chromium.launch({ executablePath: paths.find(existsSync) ?? CHROMIUM, args: FLAGS });
}

/** Matches once the view shows the whole answer to the last edit. */
export const ANSWERED = '.outcome[aria-busy="false"]:not(.stale)';

export const candidate = (page: Page, m: number): Locator => page.getByRole("group", { name: `Candidate ${m}` });

export async function click(page: Page, m: number, ...data: string[]): Promise<void> {
  for (const name of data) await candidate(page, m).getByRole("button", { name, exact: true }).click();
}

export const choose = (within: Page | Locator, label: string, value: string): Promise<unknown> =>
  within.getByLabel(label, { exact: true }).selectOption(value);

export const show = (page: Page, name: string): Promise<void> => page.getByRole("tab", { name }).click();

/** The LaTeX of the equations on show, without its spacing. */
export async function equations(page: Page): Promise<string[]> {
  await page.waitForSelector(ANSWERED);
  await page.locator(".unset, .unspoken").first().waitFor({ state: "detached" });
  const sources = await page.locator(".equation annotation").allTextContents();
  return sources.map((source) => source.replace(/\\displaystyle|\\allowbreak|\\Big[lr]|\\,|\s/g, ""));
}
