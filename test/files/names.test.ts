// Faults in the right branch of a union, names in a legacy code page, and schemes' names where a stencil is asked for.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { audit } from "../../app/claims/audit.ts";
import { init } from "../../app/files/builtins.ts";
import { generate } from "../../app/kernels/generate.ts";
import { loadProblem } from "../../app/problems/load.ts";
import { planRun } from "../../app/run/plan.ts";
import { deriveStencil, describeStencil } from "../../app/stencils/derive.ts";
import { stability } from "../../app/stencils/stability.ts";
import { scalar } from "../problems/support.ts";
import { scratch } from "../support/cli.ts";

let said: string[];
beforeEach(() => {
  said = [];
  const spy = vi.spyOn(console, "error").mockImplementation((line) => said.push(line));
  return () => spy.mockRestore();
});

function saved(value: object, name = "f.json", folder = scratch()) {
  writeFileSync(join(folder, name), JSON.stringify(value, null, 1), "latin1");
  return join(folder, name);
}

const stencil = { dimension: 1, candidates: [{ degree: 0, match: ["u[0]"] }] };
const claim = { name: "c", candidate: 1, of: "coefficient 1", printed: "u[0] - u[-1]" };

describe("a union", () => {
  const many = Array(65).fill("outflow");
  test.each([
    [{ boundary: { left: many, right: "outflow" } }, "boundary.left: expected at most 64 entries, not 65"],
    [{ boundary: many }, "boundary: expected at most 64 entries, not 65"],
    [{ boundary: { left: [], right: "outflow" } }, "boundary.left: expected at least 1 entry, not 0"],
    [{ equation: { variables: [], flux: [["u"]] } }, "equation.variables: expected at least 1 entry, not 0"],
  ])("is faulted in the option that was meant, %#", (change, message) => {
    expect(() => loadProblem({ ...scalar, ...change })).toThrow(message);
  });

  test("does not take variables for the keys of an option that is not named", () => {
    const equation = { variables: ["density", "energy"], flux: [["energy", "density"]], speed: [1] };
    const state = { density: 1, energy: 2 };
    expect(loadProblem({ ...scalar, equation, initial: state, exact: state }).exact?.method).toBe("formula");
  });
});

describe("a legacy code page", () => {
  const cause = /line \d+ is in a legacy code page and was read as Latin-1; save the file as UTF-8/;
  const named = [expect.stringMatching(cause)];
  function noticesOf(problem: object, scheme?: string) {
    const notices: string[] = [];
    planRun(saved({ ...scalar, ...problem }), { scheme }, (notice) => notices.push(notice));
    return notices;
  }

  test("in a description is passed over, and blamed for nothing", () => {
    expect(noticesOf({ description: "Stoß" })).toEqual([]);
    expect(() => noticesOf({ description: "Stoß", end: -1 })).toThrow(/must be at least 0, not -1$/);
  });

  test("in a name is read, with a notice", () => {
    expect(noticesOf({ name: "Stoß" })).toEqual(named);
    expect(noticesOf({ parameters: { é: 1 }, initial: { u: "é" } })).toEqual(named);
    expect(noticesOf({}, saved({ ...stencil, name: "Stoß" }))).toEqual(named);
    expect(describeStencil(saved({ ...stencil, name: "Stoß" }))).toMatch(/^Stoß: /);
    expect(audit(saved({ stencil: "hweno-u-1d", claims: [{ ...claim, name: "é" }] })).claims[0].name).toBe("é");
    expect(said).toEqual([...named, ...named]);
  });

  test("is named when the file fails", () => {
    // π in the Greek code page, and a dash and curly quotes in the Western one.
    expect(() => noticesOf({ initial: { u: "sin(\xf0*x)" } })).toThrow(cause);
    expect(() => deriveStencil(saved({ ...stencil, candidates: [{ degree: 0, match: ["u[\x961]"] }] }))).toThrow(cause);
    expect(() => audit(saved({ stencil, claims: [{ ...claim, candidate: 0, printed: "\x96u[0]" }] }))).toThrow(cause);
    const path = saved({});
    writeFileSync(path, "{ \x93end\x94: 1 }", "latin1");
    expect(() => loadProblem(path)).toThrow(cause);
  });
});

describe("a scheme's name", () => {
  test("means its 1D stencil, or the one that the point needs, or its only one", async () => {
    expect(deriveStencil("hweno-u")).toEqual(deriveStencil("hweno-u-1d"));
    expect(describeStencil("WENO-ZQ", { at: "1/2,0" })).toMatch(/^weno-zq-2d: /);
    expect(describeStencil("compact-3")).toMatch(/^compact-3-2d: /);
    expect(stability("weno-js").stencil).toBe("weno-js-1d");
    expect(await generate("weno-js", { lang: "c" })).toEqual(await generate("weno-js-1d", { lang: "c" }));
    expect(audit({ stencil: "hweno-u", claims: [claim] }).claims[0].status).toBe("ok");
    const { path } = init("hweno-m", { out: join(scratch(), "mine.json") });
    expect(readFileSync(path, "utf8")).toContain('"hweno-m-1d"');
    expect(said).toEqual(
      ["hweno-u", "weno-js", "hweno-u", "hweno-m"].map((name) => `hweno: ${name} is taken as ${name}-1d`),
    );
  });

  test("gives way to a file of that name, except in a run", () => {
    const [before, folder] = [process.cwd(), scratch()];
    onTestFinished(() => process.chdir(before));
    process.chdir(folder);
    saved({ ...stencil, name: "mine" }, "hweno-u.json", folder);
    expect(describeStencil("hweno-u")).toMatch(/^mine: /);
    expect(() => audit(saved({ stencil: "hweno-u", claims: [claim] }, "f.json", folder))).toThrow("candidate");
    expect(planRun(scalar, { scheme: "hweno-u" }).stencil.name).toBe("hweno-u-1d");
  });
});
