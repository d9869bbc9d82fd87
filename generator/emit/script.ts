// A kernel set in the syntax that JavaScript and TypeScript share. typescript.ts wraps it for generated/; `printScript`
// prints a user's own scheme or equation when a run starts, without the cost of loading ts-morph.

import { checkedName, type Op } from "../graph/graph.ts";
import type { Kernel, KernelSet, Lines } from "../kernel/kernel.ts";
import { kernelBody, type LoopSyntax } from "./loops.ts";

/** These have the processor's meaning for NaN, and are quicker than Math's. */
export const HELPERS = { min: "a < b ? a : b", max: "a > b ? a : b" };
export const PARAMETERS = { memory: "Float64Array", call: "Call", cursors: "Int32Array", cells: "number" };

const INFIX: Partial<Record<Op, string>> = { less: "<", lessEqual: "<=", equal: "===", and: "&&", or: "||" };

/** VARIABLE_RHO_U, BETA0. Each is a constant of its own, because V8 does not fold those in an object. */
function constantName({ name }: Lines, line: string): string {
  const capitals = checkedName(line)
    .replace(/(?<=[a-z])(?=[A-Z])/g, "_")
    .toUpperCase();
  return capitals.startsWith(name) ? capitals : `${name}_${capitals}`;
}

const syntax: LoopSyntax = {
  literal: String,
  call(op, args) {
    const [a, b, c] = args;
    if (op in INFIX) return `(${a} ${INFIX[op]} ${b})`;
    if (op === "not") return `!${a}`;
    if (op === "select") return `(${a} ? ${b} : ${c})`;
    if (op === "pow") return `((${a}) ** (${b}))`;
    return `${op in HELPERS ? "" : "Math."}${op}(${args.join(", ")})`;
  },
  infinity: "Infinity",
  ofCall: (field) => `call.${field}`,
  ofOperand: ({ name }, _, field) => `call.operands.${name}.${field}`,
  line: ({ operand, line }) => constantName(operand.lines as Lines, operand.nameOf(line)),
  // With | 0 V8 keeps addresses in machine integers, and checks no overflow.
  integer: (name, expression) => `const ${name} = ${expression} | 0;`,
  operand: (name, index) => `const ${name} = (${index}) | 0;`,
  stepper: (name, address) => `let ${name} = ${address};`,
  step: (name, by) => `${name} = (${name} + ${by}) | 0;`,
  number: (address) => `memory[${address}]`,
  value: ({ name, expression }, changing) => `${changing ? "let" : "const"} ${name} = ${expression};`,
  load: (address) => `memory[${address}]`,
  store: (address, value) => `memory[${address}] = ${value};`,
  cellLoop: "for (let i = 0; i < cells; i++) {",
  repeatLoop: () => "for (let repeat = 0; repeat < repeats; repeat++) {",
  raise: (running, value) => `max(${value}, ${running})`,
  largest: (running) => running,
  scalarMax: (a, b) => `max(${a}, ${b})`,
};

export function scriptBody(set: KernelSet, kernel: Kernel): string[] {
  return kernelBody(kernel, set.facts.tile, syntax);
}

interface ConstantGroup {
  readonly purpose: string;
  readonly constants: readonly (readonly [name: string, value: number])[];
}

/** The constants by which a set's kernels address their lines. */
export function setConstants({ kernels, facts }: KernelSet): ConstantGroup[] {
  const all = kernels.flatMap(({ operands }) => operands.flatMap(({ lines }) => lines ?? []));
  const distinct = new Map(all.map((lines) => [`${lines.name} ${lines.names}`, lines]));
  return [
    { purpose: "The cells in a line of the work space.", constants: [["TILE", facts.tile]] },
    ...[...distinct.values()].map((lines) => ({
      purpose: lines.purpose,
      constants: lines.names.map((name, line) => [constantName(lines, name), line] as const),
    })),
  ];
}

/** Function names carry a suffix, so that they cannot clash with a kernel's own values. */
export const functionName = (kernel: Kernel): string => `${kernel.name}Kernel`;

/** The object that the runtime links: the set's facts, and each kernel with its operands' names. */
export function setLiteral({ name, facts, kernels }: KernelSet): string[] {
  const json = (value: unknown): string => JSON.stringify(value).replace(/[,:](?=["[{\d-])/g, "$& ");
  const entries = kernels.map(
    (kernel) =>
      `${kernel.name}: { operands: ${json(kernel.operands.map((o) => o.name))}, run: ${functionName(kernel)} },`,
  );
  return [
    "{",
    `  name: ${JSON.stringify(name)},`,
    ...Object.entries(facts).map(([key, value]) => `  ${key}: ${json(value)},`),
    "  kernels: {",
    ...entries.map((entry) => `    ${entry}`),
    "  },",
    "}",
  ];
}

/** A module whose default export is the set. */
export function printScript(set: KernelSet): string {
  const parameters = Object.keys(PARAMETERS).join(", ");
  return [
    ...Object.entries(HELPERS).map(([name, body]) => `const ${name} = (a, b) => ${body};`),
    ...setConstants(set).flatMap(({ constants }) => constants.map(([name, value]) => `const ${name} = ${value};`)),
    ...set.kernels.flatMap((kernel) => [
      `function ${functionName(kernel)}(${parameters}) {`,
      ...scriptBody(set, kernel),
      "}",
    ]),
    `export default ${setLiteral(set).join("\n")}`,
  ].join("\n");
}
