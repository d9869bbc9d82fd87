// What pictures take from a state: expressions, derivatives, slices and lines, against formulas.

import { describe, expect, it } from "vitest";
import { toSvg } from "../../app/plot/render.ts";
import { stateSpec } from "../../app/plot/state.ts";
import { viewerOf } from "../../app/plot/view.ts";
import { loadProblem } from "../../app/problems/load.ts";
import { errorOf, specOf, state, viewOf } from "./support.ts";

const { sin, cos, hypot, sqrt, PI } = Math;
const gas = (more = {}) => ({
  equation: { name: "euler", gamma: "5/3" },
  domain: [
    [1, 3],
    [-1, 0],
  ],
  cells: [8, 5],
  end: 0.5,
  initial: { rho: 1, u: 0, v: 0, p: 1 },
  boundary: "outflow",
  ...more,
});
const flow = { rho: (x, y) => 3 + x + 2 * y, u: (x, y) => x - 3 * y, v: (x, y) => 4 * x + y, p: (x) => x * x };
const drawn = (source, variable, values = flow, solid?) =>
  viewOf(...state(source, [8, 5], values, solid), { variable });

describe("an expression", () => {
  const { rho, u, v, p } = flow;
  const mach = (x, y) => hypot(u(x, y), v(x, y)) / sqrt(((5 / 3) * p(x)) / rho(x, y));

  it.each([
    ["mach", mach],
    ["SPEED", (x, y) => hypot(u(x, y), v(x, y))],
    ["mach > 5", (x, y) => Number(mach(x, y) > 5)],
    ["rhov", (x, y) => rho(x, y) * v(x, y)],
    ["E - p / (gamma - 1)", (x, y) => (rho(x, y) * (u(x, y) ** 2 + v(x, y) ** 2)) / 2],
    ["warmth * t + y / dx", (x, y) => (2 * p(x)) / rho(x, y) / 2 + 4 * y],
    ["2 pi", () => 2 * PI],
    ["vorticity / rho", (x, y) => 7 / rho(x, y)],
    ["schlieren", () => sqrt(5)],
  ])("%s has its formula's values", (variable, truth) => {
    expect(errorOf(drawn(gas({ parameters: { warmth: "2 * p / rho" } }), variable), truth)).toBeLessThan(1e-12);
  });

  it("takes a file's own meaning of one of our names, unless that is a constant", () => {
    const source = gas({ parameters: { mach: 3, speed: "mach * u" } });
    expect(errorOf(drawn(source, "speed"), (x, y) => 3 * u(x, y))).toBeLessThan(1e-12);
    expect(errorOf(drawn(source, "2 * mach"), (x, y) => 2 * mach(x, y))).toBeLessThan(1e-12);
  });

  it("finds the velocity of a user's equation in its parameters", () => {
    const water = gas({
      equation: {
        variables: ["h", "hu", "hv"],
        flux: [
          ["hu", 0, 0],
          ["hv", 0, 0],
        ],
        speed: [1, 1],
      },
      parameters: { u: "hu / h", v: "hv / h" },
      initial: { h: 1, hu: 0, hv: 0 },
    });
    const values = { h: rho, hu: (x, y) => rho(x, y) * u(x, y), hv: (x, y) => rho(x, y) * v(x, y) };
    expect(errorOf(drawn(water, "hu/h", values), u)).toBeLessThan(1e-12);
    expect(errorOf(drawn(water, "vorticity", values), () => 7)).toBeLessThan(1e-12);
    expect(() => drawn(water, "mach", values)).toThrow('unknown name "mach"');
  });

  it("takes no difference into a solid", () => {
    const solid = (x, y) => x > 1.5 && x < 2 && y > -0.6 && y < -0.4;
    const values = { ...flow, v: (x, y) => (solid(x, y) ? 1e6 : v(x, y)) };
    const found = [...drawn(gas(), "vorticity", values, solid).layers[0].values];
    expect(found.filter(Number.isNaN)).toHaveLength(2);
    for (const value of found.filter(Number.isFinite)) expect(value).toBeCloseTo(7, 12);
  });

  it("has the vorticity of a periodic flow to second order, at the edges too", () => {
    const waves = { ...flow, u: (_, y) => sin(2 * PI * y + 1), v: (x) => cos(PI * x + 1) };
    const truth = (x, y) => -PI * sin(PI * x + 1) - 2 * PI * cos(2 * PI * y + 1);
    const [coarse, fine] = [20, 40].map((n) =>
      errorOf(viewOf(...state(gas({ boundary: "periodic" }), [n, n], waves), { variable: "vorticity" }), truth),
    );
    expect(Math.log2(coarse / fine)).toBeCloseTo(2, 1);
  });

  it("is worked out from the exact solution too, where that has what it needs", () => {
    const tube = state("sod", [10], () => 1);
    const { x, y } = viewOf(...tube, { variable: "mach" }).layers[0].exact;
    // Toro's table: u = 0.92745, p = 0.30313 and rho = 0.26557 behind the shock.
    expect(y[x.findIndex((place) => place > 0.8)]).toBeCloseTo(0.92745 / sqrt((1.4 * 0.30313) / 0.26557), 4);
    expect(viewOf(...tube, { variable: "schlieren" }).layers[0].exact).toBeUndefined();
    const wave = state(gas({ exact: { rho: "x * y + t" } }), [8, 5], flow);
    const [density, velocity] = viewOf(...wave, { slice: { x: 2.1 } }).layers;
    expect(density.exact.y[77]).toBeCloseTo(2.125 * density.exact.x[77] + 0.5, 12);
    expect(velocity.exact).toBeUndefined();
  });

  it("gives vorticity a scale about zero, and schlieren a log scale if anything has a slope", () => {
    const bar = (variable, values) =>
      specOf(...state(gas(), [8, 5], values), { variable }).scales.find(({ name }) => name === "bar");
    const { domain } = bar("vorticity", { ...flow, v: (x) => x * x });
    expect(domain[0]).toBe(-domain[1]);
    expect(bar("schlieren", flow).type).toBe("log");
    expect(bar("schlieren", () => 1).type).toBe("linear");
  });
});

describe("a cut", () => {
  const plane = state(gas(), [8, 5], flow);

  it("at one coordinate has the cells there, and says where their centres are", () => {
    const row = viewOf(...plane, { slice: { y: -0.25 } });
    expect(errorOf(row, (x) => flow.rho(x, -0.3))).toBeLessThan(1e-14);
    expect(row.facts).toContain("y = -0.3");
    expect(row.layers.map(({ label }) => label)).toEqual(["rho", "u", "v", "p"]);
    expect(errorOf(viewOf(...plane, { slice: { x: 3 } }), (y) => flow.rho(2.875, y))).toBeLessThan(1e-14);
    expect(errorOf(viewOf(...plane, { slice: { x: 2 } }), (y) => flow.rho(2.125, y))).toBeLessThan(1e-14);
  });

  it("along a diagonal has the cells on it, and none that it touches at a corner", () => {
    const view = viewOf(...state(gas(), [7, 7], flow), {
      line: [
        [3, -1],
        [1, 0],
      ],
    });
    expect(view.layers[0].values).toHaveLength(7);
    expect(errorOf(view, (s) => flow.rho(3 - (2 * s) / sqrt(5), -1 + s / sqrt(5)))).toBeLessThan(1e-14);
  });

  it("along any line has each cell that it crosses, once and in order", () => {
    const line = [
      [1.1, -0.95],
      [2.6, -0.33],
    ];
    const { sides, layers } = viewOf(...plane, { line, variable: "floor(4 * x) + 100 * floor(5 * (y + 1))" });
    const met = Array.from({ length: 2001 }, (_, k) => {
      const [x, y] = [0, 1].map((d) => line[0][d] + ((line[1][d] - line[0][d]) * k) / 2000);
      return Math.floor(4 * x) + 100 * Math.floor(5 * (y + 1));
    });
    expect([...layers[0].values]).toEqual([...new Set(met)]);
    expect(sides[0].centres).toEqual(sides[0].centres.toSorted());
  });
});

describe("a 3D run", () => {
  const box = gas({
    domain: [
      [1, 3],
      [-1, 0],
      [2, 5],
    ],
    cells: [8, 5, 6],
    initial: { rho: 1, u: 0, v: 0, w: 0, p: 1 },
  });
  const swirl = {
    rho: (x, y, z) => 3 + x + 2 * y + 10 * z,
    u: (_, y, z) => 2 * y + 3 * z,
    v: (x, _, z) => 5 * x + 7 * z,
    w: (x, y) => 11 * x + 13 * y,
    p: () => 1,
  };
  const cube = state(box, [8, 5, 6], swirl);

  it.each([
    [undefined, ["x", "y"], "z = 3.75", (x, y) => swirl.rho(x, y, 3.75)],
    [{ y: -0.95 }, ["x", "z"], "y = -0.9", (x, z) => swirl.rho(x, -0.9, z)],
    [{ X: 2.3 }, ["y", "z"], "x = 2.375", (y, z) => swirl.rho(2.375, y, z)],
    [{ y: 0, x: 1 }, ["z"], "x = 1.125, y = -0.1", (z) => swirl.rho(1.125, -0.1, z)],
  ])("sliced at %o has the sides %o", (slice, labels, where, truth) => {
    const view = viewOf(...cube, { slice });
    expect(view.sides.map(({ label }) => label)).toEqual(labels);
    expect(view.facts).toContain(where);
    expect(errorOf(view, truth)).toBeLessThan(1e-13);
  });

  it.each([
    ["wall", "outflow", 2.25],
    ["outflow", "wall", 4.75],
    ["wall", "wall", 3.75],
  ])("between %s and %s in z is cut at %d by default", (back, front, z) => {
    const boundary = { left: "wall", right: "outflow", bottom: "wall", top: "outflow", back, front };
    const view = viewOf(...state({ ...box, boundary }, [8, 5, 6], swirl));
    expect(errorOf(view, (x, y) => swirl.rho(x, y, z))).toBeLessThan(1e-13);
  });

  it.each([
    ["vorticity_x", 13 - 7],
    ["vorticity_y", 3 - 11],
    ["vorticity_z", 5 - 2],
    ["vorticity", hypot(6, 8, 3)],
    ["schlieren", hypot(1, 2, 10)],
  ])("has %s from all three directions, whatever the slice", (variable, truth) => {
    for (const slice of [{ z: 2 }, { x: 2 }]) {
      expect(errorOf(viewOf(...cube, { variable, slice }), () => truth)).toBeLessThan(1e-12);
    }
  });

  it("has the cells on its diagonal", () => {
    const view = viewOf(...state(box, [6, 6, 6], swirl), {
      line: [
        [1, -1, 2],
        [3, 0, 5],
      ],
    });
    const truth = (s) => swirl.rho(1 + (2 * s) / sqrt(14), -1 + s / sqrt(14), 2 + (3 * s) / sqrt(14));
    expect(view.layers[0].values).toHaveLength(6);
    expect(errorOf(view, truth)).toBeLessThan(1e-13);
  });

  it("has a default picture even if its middle is all solid", async () => {
    const svg = await toSvg(specOf(...state(box, [8, 5, 6], swirl, (_x, _y, z) => z > 3)));
    expect(svg).toContain("8 × 5 × 6 cells, z = 3.75");
  });
});

describe("several runs", () => {
  const named = (name, [problem, fields], scheme = "mine", options = {}) =>
    viewerOf({ problem, scheme, name }, options)(fields);

  it("share a title, and are named by what differs", async () => {
    const views = [named("<a>\x07", state("sod", [10], cos)), named("b", state("sod", [20], sin), "yours")];
    const svg = await toSvg(stateSpec(views));
    for (const text of ["sod, t = 0.2", "&lt;a&gt;\ufffd: mine, 10 cells", "b: yours, 20 cells", "exact"]) {
      expect(svg).toContain(`>${text}</text>`);
    }
  });

  it("show no exact solution that is not that of them all", async () => {
    const earlier = { ...loadProblem("sod").document, end: 0.1 };
    const views = [named("a", state("sod", [10], cos)), named("b", state(earlier, [10], cos))];
    expect(await toSvg(stateSpec(views))).not.toContain("exact");
  });

  it("have their maps on one scale", () => {
    const views = [1, 5].map((level) =>
      named(
        `${level}`,
        state(gas(), [2, 2], (x) => level * x),
      ),
    );
    const bars = stateSpec(views).marks.map(({ scales }) => scales.find(({ name }) => name === "bar").domain);
    expect(bars).toEqual([
      [1.5, 12.5],
      [1.5, 12.5],
    ]);
  });
});
