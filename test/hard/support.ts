import { readFileSync } from "node:fs";
import { solve, total } from "../runtime/support.ts";

export const reported = (name, changes = {}) => ({
  ...JSON.parse(readFileSync(new URL(`cases/${name}.json`, import.meta.url), "utf8")),
  ...changes,
});

export const solverOn =
  (backend) =>
  (problem, options = {}) =>
    solve(problem, { backend, ...options });

export const least = (values) => values.reduce((a, b) => Math.min(a, b));
export const greatest = (values) => values.reduce((a, b) => Math.max(a, b));
export const largest = (values) => greatest(values.map(Math.abs));
export const mean = (values) => total(values) / values.length;
export const meanDistance = (a, b) => mean(a.map((value, k) => Math.abs(value - b[k])));
export const change = ({ totals }, name) => Math.abs(totals[name].end / totals[name].start - 1);

/** f(x, y) at each cell's centre. */
export const atCentres = ({ centres: [xs, ys = [0]] }, f) => [...ys].flatMap((y) => [...xs].map((x) => f(x, y)));

/** Means over blocks of cells. */
export function coarsened(values, [nx, ny = 1], factor) {
  const [mx, rows] = [nx / factor, ny > 1 ? factor : 1];
  const means = new Float64Array((mx * ny) / rows);
  for (const [k, value] of values.entries()) {
    means[Math.floor(k / nx / rows) * mx + Math.floor((k % nx) / factor)] += value / (factor * rows);
  }
  return means;
}

export const mirrored = (values, [nx, ny = 1], axis) =>
  values.map((_, k) => {
    const [i, j] = [k % nx, Math.floor(k / nx)];
    return values[axis === 0 ? j * nx + nx - 1 - i : (ny - 1 - j) * nx + i];
  });

export const SQUARE = [
  [-1, 1],
  [-1, 1],
];

export const line = (changes) => ({ domain: [[-1, 1]], cells: [40], end: 0.5, boundary: "periodic", ...changes });
export const plane = (changes) => line({ domain: SQUARE, cells: [16, 16], ...changes });

export const WATER_2D = {
  equation: {
    variables: ["h", "hu", "hv"],
    flux: [
      ["hu", "hu*u + g*h^2/2", "hu*v"],
      ["hv", "hv*u", "hv*v + g*h^2/2"],
    ],
    speed: ["abs(u) + c", "abs(v) + c"],
    reflect: [["hu"], ["hv"]],
    positive: ["h"],
  },
  parameters: { g: 9.81, u: "h > 1e-8 ? hu/h : 0", v: "h > 1e-8 ? hv/h : 0", c: "sqrt(g*max(h, 0))" },
  domain: SQUARE,
  boundary: "wall",
};

/** Small runs that use each key between them. Their 23 rows make uneven slabs. */
export const FEATURES = {
  "a tracer in an atmosphere with thin solids, a stiff drag and an outlet": {
    equation: { name: "euler", tracers: ["dye"] },
    domain: SQUARE,
    cells: [19, 23],
    end: 0.15,
    initial: { rho: "exp(-y)", u: 0, v: 0, p: "exp(-y) + 3*(hypot(x + 0.3, y) < 0.3)", dye: "x < y" },
    source: { rhou: "-200*rhou*(x > 0.7)", rhov: "-rho", E: "-rho*v" },
    equilibrium: { rho: "exp(-y)", u: 0, v: 0, p: "exp(-y)" },
    solid: "abs(x - y) < 0.06 and x > 0 or abs(y + 0.35) < 0.04 and x < 0",
    boundary: { left: "wall", right: "outflow", bottom: "wall", top: { state: { p: "exp(-y)" } } },
  },
  "water on a dry plane": {
    ...WATER_2D,
    cells: [19, 23],
    end: 0.1,
    initial: { h: "hypot(x, y - 0.2) < 0.4", hu: 0, hv: 0 },
  },
  "a bounded scalar with a flux that varies and is not convex": {
    equation: { variables: ["u"], flux: [["(y + t)*u^2/(u^2 + (1 - u)^2)"], ["-x*u^2/(u^2 + (1 - u)^2)"]] },
    domain: SQUARE,
    cells: [19, 23],
    end: 0.2,
    initial: { u: "hypot(x - 0.2, y) < 0.5" },
    bounds: [0, 1],
    boundary: "outflow",
  },
};
