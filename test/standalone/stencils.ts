// Stencils that try the printers.

import { readDocument } from "../../app/files/document.ts";
import { locate } from "../../app/files/locate.ts";
import { exactly } from "../../generator/formula/expression/functions.ts";

/** A built-in stencil's file, with other keys. */
export const altered = (name, keys) => ({ ...readDocument(locate("stencils", name)).value, ...keys });

export const variable = (name, geometry = "cartesian") => altered(name, { grid: { widths: "variable", geometry } });

export const lopsided = {
  dimension: 2,
  candidates: [
    { degree: 2, match: ["u[0,0]", "w[2,0]"], fit: ["u[0..2,-1..0]", "w[0,1]", "w[1,-1]"] },
    { degree: 1, fit: ["u[0..1,0..1]"] },
  ],
  linearWeights: ["3/4", "1/4"],
};

// Its names are those that a grid routine would like for its own variables.
export const clashingNames = {
  ...lopsided,
  weights: { parameters: { Late: "1 + u[0,0]^2", held: "Late^2" }, alpha: "gamma * (held + Late * beta)" },
};

export function clashingAlpha(beta, _m, load) {
  const late = load({ kind: "u", offset: [0, 0] })
    .pow(2)
    .add(1);
  return late.pow(2).add(late.mul(beta));
}

// Each function and test of the expression language, with what it should give at d.
const OPERATIONS = [
  ...["exp", "sin", "cos", "tan", "atan", "sinh", "cosh", "tanh", "cbrt", "abs", "sign"].map((name) => [
    `${name}(d)`,
    Math[name],
  ]),
  ...["log", "log2", "log10", "sqrt"].map((name) => [`${name}(d + 3)`, (d) => Math[name](d + 3)]),
  ...["asin", "acos"].map((name) => [`${name}(d / 2)`, (d) => Math[name](d / 2)]),
  ["floor(3 * d) + ceil(d)", (d) => Math.floor(3 * d) + Math.ceil(d)],
  ["atan2(d, -1.5) + (d + 3)^-1.3", (d) => Math.atan2(d, -1.5) + (d + 3) ** -1.3],
  ["min(d, -0.25) + max(d, 0.5)", (d) => Math.min(d, -0.25) + Math.max(d, 0.5)],
  [
    "(d < -0.5 or not (d <= 0.25) and d != 1 ? -d : 2) + (d < -0.5)",
    (d) => (d < -0.5 || (d > 0.25 && d !== 1) ? -d : 2) + (d < -0.5),
  ],
];

// Its names are words of the languages.
export const ownData = {
  dimension: 1,
  data: { if: { at: 0 }, End: { derivative: 1, weight: "1 + x" } },
  candidates: [
    { degree: 3, match: ["if[-1..1]", "End[0]"] },
    { degree: 2, match: ["if[0..1]", "End[1]"] },
  ],
  outputs: { int: { at: "1/2", derivative: 1 }, legendre: { weight: "x^2 - 1/12" } },
  smoothness: { from: 2 },
  linearWeights: ["2/3", "1/3"],
  weights: {
    parameters: {
      d: "max(-1.5, min(1.5, if[m] - End[1] / 2))",
      double: OPERATIONS.map(([text]) => `(${text})`).join(" + "),
    },
    alpha: "gamma * (1 + double^2 + beta)",
  },
};

export function ownAlpha(beta, m, load) {
  const d = load({ kind: "if", offset: [m] }).valueOf() - load({ kind: "End", offset: [1] }).valueOf() / 2;
  return beta.add(exactly(1 + OPERATIONS.reduce((sum, [, of]) => sum + of(d), 0) ** 2));
}

export const inSpace = {
  dimension: 3,
  candidates: [
    {
      monomials: ["1", "x", "y", "z", "x y", "z^2", "x y z"],
      match: ["u[0,0,0]"],
      fit: ["u[0..1,-1..0,0..1]", "s[0,0,-1]", "v[-1,0,0]"],
    },
    { degree: 1, match: ["u[0,0,0]", "v[-1,0,0]", "u[0,-1,0]", "s[0,0,-1]"] },
  ],
  outputs: { top: { at: [null, null, "1/2"] } },
  linearWeights: ["3/4", "1/4"],
};
