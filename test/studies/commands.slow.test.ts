import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { plot, run } from "../../app/index.ts";
import { hweno, root, scratch } from "../support/cli.ts";

it("runs the examples of docs/studies.md", () => {
  const cwd = scratch();
  const commands = readFileSync(join(root, "docs/studies.md"), "utf8").match(/^hweno .*/gm);
  const [table, json, ofMesh, , ofFolder] = commands.map((command) => {
    // Compiling native kernels would take longer than these runs.
    const { status, stdout, stderr } = hweno([...command.split(" ").slice(1), "--backend", "ts"], { cwd });
    expect(status, `${command}: ${stderr}`).toBe(0);
    return stdout;
  });
  expect(table).toMatch(/Cell averages\n.*seconds\n +40 .*\n +80 .*\n +120 .*\n\nFirst moments in x/);
  const number = expect.any(Number);
  const row = { cells: 20, l1: number, linf: number, l1Order: number, linfOrder: number, seconds: number };
  expect(JSON.parse(json).rows[1]).toMatchObject(row);
  expect(ofMesh).toContain("Errors are against hweno-u-1d on 400 cells");
  expect(ofFolder).toContain("Errors are against weno-5 on 400 cells");
  expect(existsSync(join(cwd, "report/report.html"))).toBe(true);
});

it("replaces a named picture only when told to", async () => {
  const folder = scratch();
  await run("sod", { cells: 20, out: folder, backend: "ts" });
  const out = join(folder, "new/density.svg");
  await plot(folder, { out, variable: "rho" });
  await expect(plot(folder, { out, variable: "p" })).rejects.toThrow("--overwrite");
  expect(readFileSync(out, "utf8")).toContain(">rho<");
  await plot(folder, { out, variable: "p", overwrite: true });
  expect(readFileSync(out, "utf8")).not.toContain(">rho<");
  await expect(plot(folder, { out: join(folder, "final.csv"), overwrite: true })).rejects.toThrow(".png or .svg");
});
