import { createRequire } from "node:module";
import fc from "fast-check";
import { expect, test } from "vitest";
import { loadProblem } from "../../app/problems/load.ts";
import { FUNCTIONS } from "../../generator/formula/expression/functions.ts";
import { Graph, reachable } from "../../generator/graph/graph.ts";
import { InputError } from "../../generator/input/errors.ts";
import type { UserEquation } from "../../generator/kernel/equations/spec.ts";
import { fieldOf, sample, scalar } from "../problems/support.ts";

// The bundle loads several times faster than the modules.
const mathjs = () => createRequire(import.meta.url)("mathjs/lib/browser/math.js");

const at = { x: 0.37, y: -1.21, t: 0.83 };
const ours = (text: string, parameters?: Record<string, string | number>) =>
  sample(fieldOf(text, parameters), at.x, at.y, at.t)[0];

function expectAsMathjs(text: string) {
  const theirs = Number(mathjs().evaluate(text, { ...at }));
  expect(Math.abs(ours(text) - theirs), text).toBeLessThanOrEqual(1e-12 * Math.max(1, Math.abs(theirs)));
}

test("each function agrees with mathjs's own evaluation, on variables and on constants", () => {
  for (const [name, { arity }] of Object.entries(FUNCTIONS)) {
    if (name === "ln") continue;
    expectAsMathjs(`${name}(${["x", "t"].slice(0, arity[0])})`);
    expectAsMathjs(`${name}(${["0.6", "3", "0.2"].slice(0, arity[1])})`);
  }
  for (const name of ["sign", "round", "ceil", "floor", "abs", "cbrt"]) expectAsMathjs(`${name}(y) + ${name}(-2.5)`);
});

test.each([
  "2x + 2 pi t",
  "1/2x",
  "x/2y",
  "-x^2 + 2^-t^2",
  "(x + 1)(x - 1)",
  "y mod 1 + y % -0.5",
  "0 < x <= t < 1",
  "1 > x > t",
  "x < 0 ? 1 : t >= 1 ? 2 : 3",
  "x > 0 and not (y > 0) or t == 1",
  "3*(x != 0) + (y >= 0)",
  "x ? e : 2",
  "x^2.5 + y^17 + y^-3",
])("%s is read as mathjs reads it", expectAsMathjs);

test("random expressions agree with mathjs", () => {
  const { term } = fc.letrec<{ term: string }>((tie) => ({
    term: fc.oneof(
      { maxDepth: 4, depthSize: "large" },
      fc.constantFrom("x", "y", "t", "2", "0.3", "1e-2", "pi"),
      fc.tuple(tie("term"), fc.constantFrom(" + ", " - ", "*"), tie("term")).map((parts) => parts.join("")),
      fc.tuple(fc.constantFrom("sin", "tanh", "abs", "-"), tie("term")).map(([name, a]) => `${name}(${a})`),
      fc.tuple(tie("term"), tie("term")).map(([a, b]) => `max(${a}, t)/(1 + (${b})^2)`),
      fc.tuple(tie("term"), tie("term"), tie("term")).map(([a, b, c]) => `(${a} < 0.123 ? ${b} : ${c})`),
    ),
  }));
  fc.assert(fc.property(term, expectAsMathjs), { numRuns: 150 });
});

test("other spellings mean the same", () => {
  expect(ours("SIN(PI*X)**2 − LN(T)")).toBe(ours("sin(pi*x)^2 - log(t)"));
  expect(ours("x – 1")).toBe(ours("x - 1"));
  expect(ours("x ≤ 1 && y > 0 || NOT (t < 0) ? 1.5d-3*x : 0 # a remark")).toBe(0.0015 * at.x);
});

test("decimals are exact, and are rounded once", () => {
  expect(ours("0.1 + 0.2")).toBe(0.3);
  expect(ours("(1 + 1e-30 - 1) * 1e30")).toBe(1);
  expect(ours("a - 0.3", { a: "3*b", b: 0.1 })).toBe(0);
  expect(ours("dx + dy")).toBe(0.75);
  expect(ours("1e-320 + 1e-999999999")).toBe(1e-320);
  expect(ours("((((1.0001^16)^16)^16)^16)")).toBeCloseTo(1.0001 ** 65536, 6);
});

test("parameters may be conditions, use each other in any order, and use the variables", () => {
  expect(ours("inside ? r2 : 0", { inside: "r2 < R^2", R: 2, r2: "x^2 + y^2" })).toBe(at.x ** 2 + at.y ** 2);
  const doubling = Object.fromEntries(Array.from({ length: 60 }, (_, k) => [`a${k + 1}`, `a${k} + a${k}`]));
  expect(ours("a60", { a0: "x", ...doubling })).toBe(at.x * 2 ** 60);
});

test("a branch that is not taken may be anything", () => {
  expect(ours("y > 0 ? sqrt(y) + 1/0 : 7")).toBe(7);
});

test("a flux holds no name of the user's, and no work on constants", () => {
  const equation = { variables: ["process"], flux: [["sin(angle) * process"]] };
  const { law } = loadProblem({ ...scalar, equation, parameters: { angle: "pi/6" }, initial: { process: 0 } }).equation;
  const graph = new Graph();
  const at = { place: [graph.input("x")], time: graph.input("t") };
  const nodes = reachable([(law as UserEquation).flux[0][0](graph, [graph.input("q")], at)]);
  expect(nodes.map(({ op, name }) => name ?? op).sort()).toEqual(["constant", "mul", "q"]);
});

test("bindings of any length keep apart, and reuse their arrays", () => {
  const field = fieldOf("exp(x) * cos(t) + (y < t ? x : t)");
  expect([field.steady, fieldOf("x + 0*t").steady]).toEqual([false, true]);
  const bindings = [0, 1, 256, 601].map((count) => {
    const x = new Float64Array(count).map((_, i) => Math.sin(i + count));
    const y = x.map(Math.abs);
    return { x, y, evaluate: field.at(x, y) };
  });
  for (const t of [0.5, 0.1]) {
    for (const { x, y, evaluate } of bindings) {
      expect(evaluate(t)[0]).toEqual(x.map((_, i) => Math.exp(x[i]) * Math.cos(t) + (y[i] < t ? x[i] : t)));
      expect(evaluate(t)).toBe(evaluate(9));
    }
  }
});

test.each([
  ["sine(x)", 'unknown function "sine"; did you mean "sin"?'],
  ["arctan(x)", "write atan for arctan"],
  ['evaluate("1")', 'unknown function "evaluate"'],
  ["constructor(1)", 'unknown function "constructor"'],
  ["toString", 'unknown name "toString"'],
  ["x.constructor", "no lists, indices or dotted names"],
  ["[1, 2]", "no lists"],
  ["f(x) = 1", "compare with =="],
  ["x; y", "no semicolon"],
  ["1:3", "condition ? a : b"],
  ['"text"', "expected a number or a name"],
  ["x!", "there is no operator !"],
  ["x < 1 & y < 1", "write and, or"],
  ["5%", "% needs a value on each side"],
  ["not x < 1", "not (x < 1)"],
  ["x(1 - x)^2", "write x*(...) for a product"],
  ["sin", "sin is a function"],
  ["atan2(x)", "atan2 takes 2 arguments, not 1"],
  ["x - T", 'unknown name "T"; did you mean "t"?'],
  ["2*E", "cannot use E"],
  ["(x + 1", 'parenthesis ) expected, after "(x + 1"'],
  ["0,5", "a decimal takes a point"],
  [" ", "the expression is empty"],
  ["NaN", "not a finite decimal number"],
  ["1e999", "too large for double precision"],
  ["(((9^16)^16)^16)^16", "too large for double precision"],
  ["9^9^9^9", "the value is Infinity"],
  ["sqrt(y)", "the value is NaN at x = 0.37, y = -1.21"],
  ["max(log(y), t)", "the value is NaN at x = 0.37, y = -1.21, t = 0.83"],
])("%s is refused", (text, message) => {
  expect(() => ours(text)).toThrow(InputError);
  expect(() => ours(text)).toThrow(/^problem: exact\.rho: /);
  expect(() => ours(text)).toThrow(message);
});

test("sizes have limits, above what people type", () => {
  expect(ours(`${"(".repeat(100)}x${")".repeat(100)}`)).toBe(at.x);
  expect(() => ours(`${"(".repeat(9000)}x${")".repeat(9000)}`)).toThrow("nested");
  expect(() => ours(`${"x^".repeat(700)}x`)).toThrow("nested more than 600");
  expect(() => ours("a + b", { a: `${"x+".repeat(6000)}x`, b: `${"y+".repeat(6000)}y` })).toThrow("20000 terms");
  expect(() => ours("x+".repeat(20_000))).toThrow("longer than 20000 characters");
  const chain = Object.fromEntries(Array.from({ length: 999 }, (_, k) => [`a${k}`, `a${k + 1}`]));
  expect(() => ours("a0", { ...chain, a999: 1 })).toThrow("nested more than 600");
  expect(() => ours("1", { a: "b + 1", b: "2*a" })).toThrow("in a circle: a → b → a");
});

test("what is typed flat is not deep, however long", () => {
  const terms = (count, term) => Array.from({ length: count }, (_, k) => term(k + 1));
  const series = terms(700, (k) => Math.sin(k * at.x) / k).reduce((a, b) => a + b);
  expect(ours(terms(700, (k) => `sin(${k}x)/${k}`).join(" + "))).toBeCloseTo(series, 12);
  expect(ours(`${"x+".repeat(9000)}x`)).toBeCloseTo(9001 * at.x, 8);
  expect(ours(`t${"*x/x".repeat(700)}`)).toBeCloseTo(at.t, 12);
  expect(ours(terms(700, (k) => `x > 1/${k}`).join(" or "))).toBe(1);
  expect(ours(terms(700, (k) => `x > 1/${k}`).join(" and "))).toBe(0);
  expect(ours(`${terms(700, (k) => `x < ${k}/1800 ? ${k} : `).join("")}0`)).toBe(667);
});

test("the logarithm of a whole power is whole, in any base, of a constant or a variable", () => {
  const powers = (base, count) => Array.from({ length: count }, (_, k) => [k, `${BigInt(base) ** BigInt(k)}`]);
  const fractions = Array.from({ length: 22 }, (_, k) => [-k - 1, `1e-${k + 1}`]);
  for (const [form, cases] of [
    ["log10(_)", [...powers(10, 23), ...fractions]],
    ["log(_, 10)", [...powers(10, 23), ...fractions]],
    ["log2(_)", powers(2, 60)],
    ["log(_, 3)", powers(3, 33)],
    ["log(_, 5 + 0.5 sign(t) - 0.5)", powers(5, 22)],
  ]) {
    const field = fieldOf(`floor(${form.replace("_", "x")})`);
    for (const [exponent, power] of cases) {
      expect(ours(form.replace("_", power)), `${form} ${power}`).toBe(exponent);
      expect(sample(field, Number(power), 0, 1)[0], `${form} ${power}`).toBe(exponent);
    }
  }
  expect(ours("max(log(x - 0.37, 3), -5)")).toBe(-5);
  expect(ours("log(1e308 x, 1e200)")).toBeCloseTo((308 + Math.log10(at.x)) / 200, 14);
});
