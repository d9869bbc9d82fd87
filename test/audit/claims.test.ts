// Claims that could get a false verdict, and claims about every kind of stencil.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { audit } from "../../app/claims/audit.ts";
import { loadStencil } from "../../app/stencils/load.ts";
import { nestingOf } from "../../generator/stencil/describe.ts";
import { hweno, root, scratch } from "../support/cli.ts";

const tex = String.raw;
const stored = (name) => audit(join(root, `test/audit/cases/${name}.json`)).claims[0];
const judge = (claim, stencil = "weno-5") => audit({ stencil, claims: [{ name: "claim", ...claim }] }).claims[0];

describe("no false verdict", () => {
  const face = { candidate: 0, of: "value 1/2" };

  test("a left side counts", () => {
    expect(stored("left-side-factor")).toMatchObject({ status: "mismatch", note: expect.stringMatching(/1\/6 times/) });
    for (const printed of ["6 q_0 = 2u[-2] - 7u[-1] + 11u[0]", "q - u[0] = (2u[-2] - 7u[-1] + 5u[0])/6"])
      expect(judge({ ...face, printed }).status).toBe("ok");
    expect(() => judge({ ...face, printed: "1/q = u[0]" })).toThrow(/claims\[0\]\.printed/);
  });

  test("weights go by their labels", () => {
    expect(stored("weight-labels").differences.map(({ term }) => term)).toEqual(["weight 0", "weight 1"]);
    expect(judge({ of: "weights 1/2", printed: "d_1 = 0.6, d_0 = 0.1, d_2 = 0.3" }).status).toBe("ok");
    expect(judge({ of: "weights 1/2", printed: "0.3, 0.6, 0.1" })).toMatchObject({
      status: "mismatch",
      note: expect.stringMatching(/numbered in reverse/),
    });
  });

  test.each([
    ["-1", "0", "1"],
    ["i-1", "i", "i+1"],
    ["9", "10", "11"],
  ])("weights go by the labels %s, %s and %s", (...labels) => {
    const status = (weights) => {
      const printed = [2, 0, 1].map((k) => `d_{${labels[k]}} = ${weights[k]}`).join(", ");
      return judge({ of: "weights 1/2", printed }).status;
    };
    expect([status([0.1, 0.6, 0.3]), status([0.6, 0.3, 0.1]), status([0.1, 0.3, 0.6])]).toEqual([
      "ok",
      "mismatch",
      "mismatch",
    ]);
  });

  test("a sign that is repeated after a line break counts once", () => {
    expect(judge({ ...face, printed: tex`u[-2]/3 - \\ & - 7u[-1]/6 + 11u[0]/6` }).status).toBe("ok");
  });

  test("a common factor hides no slip", () => {
    expect(stored("scaled-beta-typo")).toMatchObject({
      differences: [{ term: "u[1]*u[2]", printed: "-17264", derived: "-17246" }],
      note: expect.stringMatching(/240 times the right formula, but for one term/),
    });
  });

  test("a formula for point values is told as one", () => {
    expect(stored("point-values")).toMatchObject({ status: "mismatch", note: expect.stringMatching(/point values/) });
  });

  test("a comment's star is not taken for a product", () => {
    expect(() => stored("comment-star")).toThrow(/comment-star.json:\d+: .* this star/);
  });

  test("a candidate of null is any one", () => {
    const claim = { ...face, candidate: null, printed: "(2u[0] + 5u[1] - u[2])/6" };
    expect(judge(claim)).toMatchObject({ status: "ok", note: expect.stringMatching(/"candidate": 2/) });
    expect(judge({ ...claim, printed: "(2u[0] + 5u[1] + u[2])/6" })).toMatchObject({
      differences: [{ term: "u[2]", printed: "1/6", derived: "-1/6" }],
      note: 'it is nearest to "candidate": 2',
    });
    const printed = "13/12 (u[0] - 2u[1] + u[2])^2 + 1/4 (3u[0] - 4u[1] - u[2])^2";
    expect(judge({ ...claim, of: "smoothness", printed }).status).toBe("mismatch");
  });

  test("a claim that cannot be read stops no other, and the command exits 2", () => {
    const claims = ["u[0] +", "(2u[-2] - 7u[-1] + 11u[0])/6"].map((printed) => ({ name: "p", ...face, printed }));
    const path = join(scratch(), "claims.json");
    writeFileSync(path, JSON.stringify({ stencil: "weno-5", claims }));
    const { status, stdout, stderr } = hweno(["audit", path, "--json"]);
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(/claims\[0\]\.printed/) });
    expect(JSON.parse(stdout).claims).toMatchObject([
      { status: "unread", note: expect.stringMatching(/claims.json:1: claims\[0\]\.printed/) },
      { status: "ok" },
    ]);
  });
});

describe("every kind of stencil", () => {
  const linear = { dimension: 1, candidates: [{ degree: 1, match: ["u[0..1]"] }] };
  const outputs = { slope: { at: "1/2", derivative: 1 }, centre: { at: 0 } };
  const STENCILS = {
    "own data": {
      dimension: 1,
      data: { f: { at: 0 }, slope: { at: 0, derivative: 1 } },
      candidates: [{ degree: 3, match: ["f[0..1]", "slope[0..1]"] }],
    },
    "3D": { dimension: 3, candidates: [{ degree: 1, match: ["u[0..1,0,0]", "u[0,1,0]", "s[0,0,0]"] }] },
    outputs: { dimension: 1, candidates: [{ degree: 3, match: ["u[-1..2]"] }], outputs },
    "optimal outputs": {
      dimension: 1,
      candidates: ["u[-2..0]", "u[-1..1]", "u[0..2]"].map((cells) => ({ degree: 2, match: [cells] })),
      linearWeights: "optimal",
      outputs,
    },
    stretched: { ...linear, grid: { widths: { 1: 2 } } },
    // The centroids of the rings from 0 to 1 and from 1 to 2 are 2/3 and 14/9.
    curved: { ...linear, grid: { geometry: "cylindrical", centre: "1/2" } },
    pointwise: "cweno-3",
    nested: "weno-ao-7-5-3",
  };

  // With # as the number given, the claim is right.
  test.each([
    ["own data", { of: "value 1/2" }, "(f[0] + f[1])/2 + (slope[0] - slope[1])/#", 8],
    ["own data", { of: "coefficient 3" }, "# (f_i - f_{i+1}) + slope_i + slope_{i+1}", 2],
    ["3D", { of: "coefficient 0,0,1" }, "# s[0,0,0]", 12],
    ["3D", { of: "value 1/2,0,1/2" }, tex`(\bar u_{i,j,k} + \bar u_{i+1,j,k})/2 + # \bar s_{i,j,k}`, 6],
    ["3D", { of: "moment s" }, "c[0,0,1]/#", 12],
    ["3D", { of: "polynomial" }, "c[0,0,0] + c[1,0,0] x + c[0,1,0] y + # s[0,0,0] z", 12],
    ["outputs", { of: "output slope" }, "(u[-1] - u[2] + # (u[1] - u[0]))/12", 15],
    ["optimal outputs", { of: "weights output centre" }, "-9/80, #/40, -9/80", 49],
    ["optimal outputs", { of: "output centre" }, "(9(u[-2] + u[2]) - 116(u[-1] + u[1]) + # u[0])/1920", 2134],
    ["stretched", { of: "coefficient 1" }, "2/# (u[1] - u[0])", 3],
    ["curved", { of: "value 1/2" }, "u[0] + 3/# (u[1] - u[0])", 8],
    ["pointwise", { of: "value 1/2" }, "(-u[-1] + # u[0] + 2u[1])/6", 5],
    ["pointwise", { candidate: 0, of: "smoothness" }, "13/# (u[-1] - 2u[0] + u[1])^2 + (u[1] - u[-1])^2/4", 3],
    ["nested", { of: "value 1/2" }, "(-3u[-3] + 25u[-2] - 101u[-1] + # u[0] + 214u[1] - 38u[2] + 4u[3])/420", 319],
    ["nested", { candidate: 4, of: "value 1/2" }, "(2u[-2] - 13u[-1] + # u[0] + 27u[1] - 3u[2])/60", 47],
    ["nested", { candidate: 4, of: "weights" }, "0.# * 0.85", 15],
  ])("%s: %j", (kind, claim, printed, number) => {
    const statusWith = (n) => judge({ ...claim, printed: printed.replace("#", n) }, STENCILS[kind]).status;
    expect([number, number + 1].map(statusWith)).toEqual(["ok", "mismatch"]);
  });

  test("an output or a datum that the stencil lacks is refused", () => {
    expect(() => judge({ of: "output slop", printed: "0" }, STENCILS.outputs)).toThrow(/did you mean "slope"/);
    expect(() => judge({ of: "output slope", printed: "0" })).toThrow(/weno-5 has no "outputs"/);
    expect(() => judge({ of: "value 1/2", printed: "g[0]" }, STENCILS["own data"])).toThrow(/g is not known/);
  });
});

test("a moment limiter's blends are not taken for the stencil's own", () => {
  const linears = ["u[-1..0]", "u[0..1]"].map((range) => ({ degree: 1, match: [range] }));
  const stencil = {
    dimension: 1,
    candidates: [{ degree: 4, match: ["u[-1..1]", "v[-1]", "v[1]"] }, ...linears],
    momentLimiter: { blend: "pointwise", candidates: [{ degree: 2, match: ["u[-1..1]"] }, { candidates: linears }] },
  };
  const printed = "5/19 (u[-1] - u[1]) + 60/19 (v[-1] + v[1])";
  expect(judge({ of: "coefficient 3", printed }, stencil).status).toBe("ok");
  const loaded = loadStencil(stencil);
  expect([loaded, loaded.momentLimiter].map((each) => nestingOf(each).length)).toEqual([0, 2]);
});
