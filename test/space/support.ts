import { indicesOf, strideOf } from "../../runtime/axes.ts";
import { distance } from "../runtime/support.ts";

const NAMES = [
  ["x", "y", "z"],
  ["u", "v", "w"],
  ["rhou", "rhov", "rhow"],
  ["dx", "dy", "dz"],
  ["left", "bottom", "back"],
  ["right", "top", "front"],
];

/** The same problem of a gas with its axis k laid along `to[k]`. An axis that `to` leaves out is flat. */
export function turned(problem, to) {
  const renamed = new Map(NAMES.flatMap((names) => to.map((axis, k) => [names[k], names[axis]])));
  const text = JSON.stringify(problem).replace(/\w+/g, (word) => renamed.get(word) ?? word);
  const moved = (list, flat) => [0, 1, 2].map((axis) => list[to.indexOf(axis)] ?? flat);
  // So wide a cell leaves the time step as it is.
  return { ...JSON.parse(text), domain: moved(problem.domain, [0, 1e9]), cells: moved(problem.cells, 2) };
}

/** The largest difference between a result and that of the problem turned. */
export function distanceTurned(one, other, to) {
  const placeOf = (cell) =>
    indicesOf(cell, one.cells).reduce((sum, index, k) => sum + index * strideOf(other.cells, to[k]), 0);
  const gaps = Object.entries(one.variables).map(([name, values]) => {
    const turnedValues = other.variables[NAMES[1][to[NAMES[1].indexOf(name)]] ?? name];
    return distance(
      values,
      values.map((_, cell) => turnedValues[placeOf(cell)]),
    );
  });
  return Math.max(...gaps);
}

export const bits = ({ averages, moments }) =>
  [averages, ...moments]
    .flat()
    .map((values) => Buffer.from(values.buffer, values.byteOffset, values.byteLength).toString("base64"));

/** Smooth, on unequal spacings, and without a symmetry that could hide a fault. */
export const eddy = {
  equation: { name: "euler", gamma: 1.4 },
  domain: [
    [0, 1],
    [0, 2],
    [-1, 0.5],
  ],
  cells: [17, 13, 11],
  end: 0.06,
  initial: {
    rho: "1 + 0.3*sin(2*pi*x + 1)*cos(pi*y)*sin(4*pi*z/3 + 2)",
    u: "0.4 + 0.2*sin(pi*y + 4*pi*z/3)",
    v: "-0.3 + 0.1*cos(2*pi*x + pi*y)",
    w: "0.2*sin(2*pi*x - 4*pi*z/3)",
    p: "1 + 0.2*cos(2*pi*x)*sin(pi*y + 2)",
  },
  boundary: "periodic",
};

/** A ball, a thin plate and a block with free edges and corners, in a box with every kind of side. */
export const obstacles = {
  ...eddy,
  initial: { ...eddy.initial, p: "1 + 4*((x - 0.3)^2 + (y - 1.4)^2 + z^2 < 0.06)" },
  solid: [
    "(x - 0.62)^2 + (y - 0.5)^2 + (z + 0.5)^2 < 0.08",
    "abs(y - 1.46) < dy/2 and x > 0.6 and z < 0",
    "x < 0.2 and y < 0.6 and z > 0.1",
  ].join(" or "),
  boundary: {
    left: [{ where: "y > 1 and z < -0.3", state: { rho: 1.2, u: "0.5 + t", v: 0, w: "0.1*y", p: 1.3 } }, "wall"],
    right: { state: { p: 1 } },
    bottom: "wall",
    top: "outflow",
    back: "outflow",
    front: "wall",
  },
};

export const atmosphere = {
  ...eddy,
  equation: { name: "euler", tracers: ["dye"] },
  initial: { rho: "exp(-z)", u: 0, v: 0, w: 0, p: "exp(-z) + 2*(hypot(x - 0.4, y - 1, z) < 0.3)", dye: "x + z < y/3" },
  source: { rhow: "-rho", E: "-rho*w" },
  equilibrium: { rho: "exp(-z)", u: 0, v: 0, w: 0, p: "exp(-z)" },
  boundary: { left: "periodic", right: "periodic", bottom: "wall", top: "wall", back: "wall", front: "wall" },
};
