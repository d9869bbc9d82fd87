// The page that the command writes, driven as a user would.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { builtinNames } from "../../app/files/locate.ts";
import { deriveStencil } from "../../app/stencils/derive.ts";
import { LANGUAGES } from "../../generator/emit/standalone/languages.ts";
import { hweno, scratch } from "../support/cli.ts";
import { examplesOf } from "../support/manual.ts";
import { lacks } from "../support/tools.ts";
import { ANSWERED, CHROMIUM, candidate, choose, click, equations, launch, show } from "./browser.ts";

const WENO5_WEIGHTS = String.raw`\gamma=(\frac{1}{10},\frac{3}{5},\frac{3}{10})`;
const MARKUP = '<img src="picture.png" onerror="document.title=1"><b>bold</b>';
const PATIENCE = 120_000;

let browser: Browser;
let folder: string;
let url: string;

/** Any request for another file, any error and any breach of the page's policy fails the test. */
async function open(address = url, viewport = { width: 1360, height: 860 }) {
  const context = await browser.newContext({ viewport, permissions: ["clipboard-read", "clipboard-write"] });
  context.setDefaultTimeout(PATIENCE);
  const faults = [];
  context.on(
    "request",
    (request) =>
      request.url().split("#")[0] === url || /^(blob|data):/.test(request.url()) || faults.push(request.url()),
  );
  context.on("console", (message) => message.text().startsWith("hweno: ") || faults.push(message.text()));
  context.on("weberror", (error) => faults.push(`${error.error()}`));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(address);
  return page;
}

const press = (within, name) => within.getByRole("button", { name, exact: true }).click();
const unfold = (page, summary) => page.locator("summary", { hasText: summary }).click();
const textOf = (page, selector) => page.locator(selector).first().textContent();

const isStale = (element) => element.closest(".stale") !== null;

async function saved(page, within, into) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    within.getByRole("button", { name: /^Save/ }).click(),
  ]);
  await download.saveAs(join(into, download.suggestedFilename()));
  return download.suggestedFilename();
}

/** From now on the page hears only so many replies to each job, as if the work were slow. */
const stall = (page, replies) =>
  page.evaluate((most) => {
    globalThis.mostReplies = most;
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (order) {
      const hear = this.onmessage;
      let heard = 0;
      this.onmessage = (event) => heard++ < (globalThis.mostReplies ?? Infinity) && hear?.(event);
      post.call(this, order);
    };
  }, replies);

/** From the paper's stencil, on which the page opens. */
async function buildWeno5(page) {
  await click(page, 0, "v[-1]", "v[1]", "u[1]", "u[-2]");
  await click(page, 1, "u[1]");
  await click(page, 2, "u[2]");
  for (const m of [0, 1, 2]) await choose(candidate(page, m), "Degree", "2");
  await choose(page, "Linear weights", "optimal");
  await page.getByLabel("Name", { exact: true }).fill("mine");
}

describe.skipIf(lacks(CHROMIUM))("the workbench", () => {
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "hweno-"));
    ({ url } = JSON.parse(hweno(["workbench", "--json"], { cwd: folder }).stdout));
    browser = await launch();
  });
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true, force: true });
  });

  test("opens on the paper's stencil; builds WENO5 by clicking; breaks it and says why; and undoes that", async () => {
    const page = await open();
    expect(await equations(page)).toContain(
      String.raw`c_{0,3}=\frac{5}{19}\bar{u}_{i-1}-\frac{5}{19}\bar{u}_{i+1}+\frac{60}{19}\bar{v}_{i-1}+\frac{60}{19}\bar{v}_{i+1}`,
    );
    await buildWeno5(page);
    expect(await equations(page)).toEqual(
      expect.arrayContaining([WENO5_WEIGHTS, String.raw`\text{error}=-\frac{1}{60}\Deltax^{5}u_{xxxxx}+\cdots`]),
    );
    expect(await textOf(page, "h2")).toBe("mine order 5");

    await click(page, 1, "u[-1]");
    expect(await equations(page)).toEqual([]);
    expect(await textOf(page, ".verdict .fault")).toMatch(/candidates\[1\]: under-determined.*x\^2/);
    await press(page, "Undo");
    expect(await equations(page)).toContain(WENO5_WEIGHTS);
  });

  test.skipIf(lacks("cc"))("saves a C kernel that compiles, and is exact on a parabola", async () => {
    const [page, cwd] = [await open(), scratch()];
    await buildWeno5(page);
    await show(page, "Kernel");
    const name = await saved(page, page.getByRole("tabpanel"), cwd);
    writeFileSync(
      join(cwd, "main.c"),
      `#include <stdio.h>
      #include "${name}"
      int main(void) {
        double data[MINE_DATA], values[MINE_POINTS];
        for (int i = 0; i < MINE_DATA; i++) data[i] = (i + 8) * (i + 8) + 1.0 / 12;
        mine_cell(data, values, NULL, NULL);
        printf("%f %f", values[0], values[1]);
      }`,
    );
    execFileSync("cc", ["-std=c99", "-Wall", "-Werror", "main.c", "-o", "main", "-lm"], { cwd });
    expect(execFileSync(join(cwd, "main"), { encoding: "utf8" })).toBe("90.250000 110.250000");
  });

  test("saves a stencil file with edited weights, and in each language the command's own kernel for it", async () => {
    const [page, cwd] = [await open(), scratch()];
    await choose(page, "Nonlinear weights", "js");
    await unfold(page, "Edit their formula");
    await page.getByLabel("alpha").fill("gamma / (beta + epsilom)^3");
    await page.locator(".verdict .fault", { hasText: 'did you mean "epsilon"' }).waitFor();
    await page.getByLabel("alpha").fill("gamma / (beta + epsilon)^3");
    expect((await equations(page)).find((each) => each.startsWith("\\alpha"))).toContain("^{3}");
    await unfold(page, "Stencil file");
    const stencil = await saved(page, page.getByRole("region", { name: "Stencil" }), cwd);
    await show(page, "Kernel");
    for (const lang of LANGUAGES) {
      await choose(page, "Language", lang);
      const name = await saved(page, page.getByRole("tabpanel"), cwd);
      expect(readFileSync(join(cwd, name), "utf8"), lang).toBe(
        hweno(["generate", stencil, "--lang", lang], { cwd }).stdout,
      );
    }
  });

  test("restores its state from a link, and shows markup in a name as text", async () => {
    const first = await open();
    await buildWeno5(first);
    await first.getByLabel("Name", { exact: true }).fill(MARKUP);
    await show(first, "Stability");
    await choose(first, "Beside", "weno-7");
    await press(first, "Copy link");
    const link = await first.evaluate(() => navigator.clipboard.readText());
    await first.waitForURL(link);

    const page = await open(link);
    await page.locator(".verdict .fault", { hasText: "name: must be" }).waitFor();
    expect((await textOf(page, "h2")).trim()).toBe(MARKUP);
    expect(await page.locator("img, b").count()).toBe(0);
    expect(await page.title()).toBe("hweno workbench");
    expect(await page.getByLabel("Beside").inputValue()).toBe("weno-7");
    await page.getByLabel("Name", { exact: true }).fill("plain");
    await show(page, "Formulas");
    expect(await equations(page)).toContain(WENO5_WEIGHTS);
  });

  test("opens a damaged link with the cause and the file, and follows a new link", async () => {
    const page = await open(`${url}#view=none&cells=1e9&stencil=%7B%22dimension%22:%`);
    expect(await textOf(page, ".verdict .fault")).toContain("stencil.json:1: ");
    await page
      .getByRole("textbox", { name: "Stencil file" })
      .fill('{ "dimension": 1, "candidates": [{ "degree": 0, "match": ["u[0]"] }] }');
    await page.getByRole("heading", { name: "order 1" }).waitFor();
    expect(await page.getByRole("textbox", { name: "Stencil file" }).isVisible()).toBe(true);
    await page.goto(`${url}#stencil=weno-5`);
    await page.getByRole("heading", { name: "weno-5 order 5" }).waitFor();
  });

  test("typesets every stencil of the catalogue, with the command's order", async () => {
    const page = await open();
    for (const name of builtinNames("stencils")) {
      await choose(page, "Catalogue", name);
      expect((await equations(page)).length, name).toBeGreaterThan(3);
      expect(await page.locator(".fault, .katex-error").allTextContents(), name).toEqual([]);
      const { order } = deriveStencil(name);
      expect(await textOf(page, ".order"), name).toBe(order === undefined ? "" : `order ${order}`);
    }
  });

  test("gives the command's CFL limits beside two pictures", async () => {
    const page = await open(`${url}#view=stability`);
    await page.waitForSelector(ANSWERED);
    const { reports } = JSON.parse(hweno(["stability", "hweno-u-1d", "weno-5", "--json"]).stdout);
    const shown = await page.locator(".figures td:nth-child(2)").allTextContents();
    expect(shown).toEqual(reports.map(({ cflLimit }) => cflLimit.toFixed(5)));
    expect(await page.locator(".chart canvas").count()).toBe(2);
  });

  test("runs both problems to the command's errors, and reports a blow-up", async () => {
    const [page, cwd] = [await open(`${url}#view=run&cells=100`), scratch()];
    const square = { equation: { name: "advection", velocity: [1] }, domain: [[-1, 1]], cells: [100], end: 2 };
    writeFileSync(
      join(cwd, "square.json"),
      JSON.stringify({ ...square, initial: { u: "abs(x) < 1/2 ? 1 : 0" }, boundary: "periodic" }),
    );
    const averages = (problem, scheme, cells) => {
      hweno(["run", problem, "--scheme", scheme, "--cells", cells, "--backend", "ts", "--out", "run", "--overwrite"], {
        cwd,
      });
      return readFileSync(join(cwd, "run/final.csv"), "utf8")
        .match(/^[-\d].*/gm)
        .map((line) => Number(line.split(",")[1]));
    };
    const fine = averages("shu-osher", "weno-5", "1600");
    const references = {
      "Square wave": ["square.json", (i) => Number(i >= 25 && i < 75)],
      "Shu–Osher": ["shu-osher", (i) => fine.slice(16 * i, 16 * i + 16).reduce((a, b) => a + b) / 16],
    };
    for (const [name, [problem, reference]] of Object.entries(references)) {
      const [own, second] = ["hweno-u-1d", "weno-5"].map((scheme) =>
        averages(problem, scheme, "100")
          .reduce((total, value, i) => total + Math.abs(value - reference(i)) / 100, 0)
          .toExponential(3),
      );
      expect(await page.getByRole("region", { name }).getByText("Mean error").textContent()).toBe(
        `Mean error: ${own} for hweno-u-1d (yours), ${second} for weno-5.`,
      );
    }
    const downwind = JSON.stringify({ dimension: 1, candidates: [{ degree: 4, match: ["u[0..4]"] }] });
    await page.goto(`${url}#${new URLSearchParams({ view: "run", stencil: downwind })}`);
    expect(await textOf(page, ".warning")).toContain("stencil is linearly unstable");
    expect(await textOf(page, "[aria-label='Square wave'] .fault")).toContain("blew up");
    await choose(page, "Catalogue", "hweno-u-2d");
    expect(await textOf(page, "[role=tabpanel]")).toContain("These problems are 1D");
  });

  test("reads a CFL number as a fraction, gives the command's warning, and counts redone steps", async () => {
    const page = await open(`${url}#view=run&cells=100&cfl=0x1`);
    await page.getByRole("alert").getByText('CFL: "0x1" is not a number').waitFor();
    await page.getByLabel("CFL").fill("9/2");
    const flags = ["--cells", "100", "--cfl", "9/2", "--backend", "ts"];
    const { stderr } = hweno(["run", "shu-osher", ...flags], { cwd: scratch() });
    const shock = page.getByRole("region", { name: "Shu–Osher" });
    await shock.getByText("Mean error").waitFor();
    expect(`hweno: ${await textOf(page, ".warning")}\n`).toBe(stderr);
    // An unstable run magnifies the last bit of a sine, in which a browser and Node differ. So their counts may too.
    expect(await textOf(shock, ".warning")).toMatch(/^hweno-u-1d \(yours\): steps redone: [1-9]\d, at first order: \d/);
  });

  test("offers only 1D schemes to run beside, and has the errors of a run that follows a stopped one", async () => {
    const page = await open(`${url}#view=audit`);
    await page.getByRole("heading", { name: "order 5" }).waitFor();
    await stall(page, 0);
    await show(page, "Run");
    await press(page, "Stop");
    await page.evaluate(() => delete globalThis.mostReplies);
    await choose(page, "Cells", "100");
    await page.getByRole("region", { name: "Shu–Osher" }).getByText("Mean error").waitFor();
    const offered = await page.getByLabel("Beside").locator("option").allTextContents();
    expect(offered.filter((name) => name.startsWith("hweno-u"))).toEqual(["hweno-u-1d"]);
  });

  test.each([
    ["a fault", "#at=none", ".verdict .fault", 0],
    ["a warning", "#view=run&cells=100&cfl=1", ".warning", 0],
    ["the nonlinear weights", "", ".equation:has-text('alpha_')", 1],
  ])("greys %s of the last stencil until the next one's answer comes", async (_, fragment, selector, replies) => {
    const page = await open(url + fragment);
    await page.waitForSelector(selector);
    expect(await page.locator(selector).first().evaluate(isStale)).toBe(false);
    await stall(page, replies);
    await choose(page, "Catalogue", "weno-7");
    await page.getByRole("heading", { name: replies > 0 ? "weno-7 order 7" : "weno-7" }).waitFor();
    expect(await page.locator(selector).first().evaluate(isStale)).toBe(true);
  });

  test("names a blend's default weights only where it knows them, and a built-in in any letter case", async () => {
    const page = await open();
    const shown = () => textOf(page.getByLabel("Nonlinear weights"), "option:checked");
    await equations(page);
    await choose(page, "Nonlinear weights", "teno");
    await equations(page);
    await click(page, 0, "u[1]");
    await choose(page, "Nonlinear weights", "");
    expect(await shown()).toBe("The blend's default: scale-invariant");
    await choose(page, "Linear weights", "optimal");
    expect(await shown()).toBe("The blend's default");
    const stencil = JSON.stringify({ dimension: 1, weights: "Z", candidates: [{ degree: 0, match: ["u[0]"] }] });
    await page.goto(`${url}#${new URLSearchParams({ stencil })}`);
    await page.getByRole("heading", { name: "order 1" }).waitFor();
    expect(await shown()).toBe("z");
  });

  test("refuses a constant that is set twice, and says where LaTeX's formulas must stand", async () => {
    const page = await open(`${url}#view=audit`);
    await page.getByRole("textbox", { name: "Text to audit" }).fill("p = (2*q[i-2] - 7*q[i-1] + 11*q[i]) * sixth;");
    await unfold(page, "Tell the audit more");
    await page.getByLabel("Constants").fill("sixth=1/5; sixth=1/6");
    expect(await textOf(page, ANSWERED)).toContain("set twice");
    await page.getByLabel("Constants").fill("sixth=1/6");
    await page.getByRole("heading", { name: "0 wrong, 1 right" }).waitFor();
    await choose(page, "The text is", "latex");
    expect(await textOf(page, ANSWERED)).toContain("between dollar signs");
  });

  test("slow work can be stopped, and holds up no edit", async () => {
    const page = await open(`${url}#stencil=hermite-9-2d&view=stability&integrator=ssprk104`);
    await page.waitForSelector(".chart");
    const before = page.workers();
    await press(page, "Stop");
    await expect
      .poll(() => before.filter((worker) => !page.workers().includes(worker)).length, { timeout: PATIENCE })
      .toBe(1);
    await press(page, "Start again");
    await choose(page, "Catalogue", "hweno-u-3d");
    await choose(page, "Catalogue", "weno-3");
    await page.getByRole("heading", { name: "weno-3 order 3" }).waitFor();
  });

  test("audits the manual's C, and the paper's claims", async () => {
    const page = await open(`${url}#view=audit`);
    const editor = page.getByRole("textbox", { name: "Text to audit" });
    await press(page, "Try the paper's formulas");
    await page.getByRole("heading", { name: /^3 wrong/ }).waitFor();
    await choose(page, "The text is", "c");
    await editor.press("ControlOrMeta+a");
    await page.keyboard.insertText(`${examplesOf("docs/audit.md", "c")[0]}// ${MARKUP}`);
    await page.getByRole("heading", { name: "1 wrong, 2 right, 1 unread" }).waitFor();
    expect(await textOf(page, ".mismatch")).toContain("printed 8/3, should be 5/3");
    expect(await page.locator("img").count()).toBe(0);
    await unfold(page, "Tell the audit more");
    await page.getByLabel("Only this stencil").check();
    await page.getByRole("heading", { name: / 0 right/ }).waitFor();
  });

  test("works by keyboard, and fits a narrow window", async () => {
    const page = await open(url, { width: 360, height: 740 });
    await candidate(page, 1).getByRole("button", { name: "Remove" }).focus();
    for (const key of ["Tab", "ArrowDown", "ArrowLeft", "Space"]) await page.keyboard.press(key);
    expect(await textOf(page, ".verdict .fault")).toContain("v[-1] is redundant");
    await page.keyboard.press("Enter");
    await page.getByRole("tab", { name: "Formulas" }).focus();
    for (const view of ["Formulas", "Stability", "Run", "Kernel", "Audit"]) {
      await page.getByRole("tabpanel", { name: view }).locator(".equation, .chart, .editor").first().waitFor();
      expect(await page.evaluate(() => document.documentElement.scrollWidth), view).toBe(360);
      await page.keyboard.press("ArrowRight");
    }
  });
});
