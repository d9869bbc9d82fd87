// Places a kernel's statements, loads and stores in its loops, for the TypeScript and the vector C printer.
// runtime/convention.ts says what a kernel is called with.

import { CALL_FIELDS, OPERAND_FIELDS } from "../../runtime/convention.ts";
import { type Fold, type Node, reachable } from "../graph/graph.ts";
import type { Kernel, Operand, Place, Store } from "../kernel/kernel.ts";
import { countOperations, formatCount, listStatements, type Statement, type Syntax } from "./statements.ts";

/** Once per call; for each cell, before its repeats; at each repeat; after them. */
const PHASES = ["call", "cell", "repeat", "after"] as const;
type Phase = (typeof PHASES)[number];

/** How a language writes each kind of line. An address is an index into `memory`, or a pointer into it. */
export interface LoopSyntax extends Syntax {
  readonly infinity: string;
  /** Reads one of the call's numbers, or of the operand at this position. */
  ofCall(field: (typeof CALL_FIELDS)[number]): string;
  ofOperand(operand: Operand, position: number, field: (typeof OPERAND_FIELDS)[number]): string;
  /** The number of a line of an operand that has several. */
  line(place: Place): string;
  integer(name: string, expression: string): string;
  /** Declares an operand's address from its index. */
  operand(name: string, index: string): string;
  /** Declares an address that `step` moves on. */
  stepper(name: string, address: string): string;
  step(name: string, by: string): string;
  /** The one number at an address. */
  number(address: string): string;
  value(statement: Pick<Statement, "node" | "name" | "expression">, changing: boolean): string;
  load(address: string, uniform: boolean): string;
  store(address: string, value: string): string;
  prefetch?(address: string): string;
  /** Opens the loop over cells `i` below `cells`. */
  readonly cellLoop: string;
  repeatLoop(statements: number): string;
  /** The running maximum with this cell's value counted. */
  raise(running: string, value: string): string;
  /** The running maximum as one number. */
  largest(running: string): string;
  scalarMax(a: string, b: string): string;
}

/** The operation that takes a fold one repeat further. Its last argument is the running value. */
const FOLDS = { minOver: "min", maxOver: "max" } as const;
const RUNNING = "@";
const isFold = (node: Node): boolean => node.op in FOLDS;

/** A vector's unaligned loads already reach this far ahead of its cells, or nearly. */
const LEAST_LEAD = 16;

const [, ...STRIDES] = CALL_FIELDS;

const isUniform = ({ layout }: Operand): boolean => layout === "uniform" || layout === "row";
const isStrided = ({ layout }: Operand): boolean => layout === "strided" || layout === "grid";

function phasesOf(kernel: Kernel): Map<Node, Phase> {
  const phases = new Map<Node, Phase>();
  for (const node of reachable(kernel.stores.map(({ value }) => value))) {
    const operand = kernel.loads.get(node)?.operand;
    const own = operand?.stepping ? "repeat" : operand && !isUniform(operand) ? "cell" : "call";
    const latest = Math.max(PHASES.indexOf(own), ...node.args.map((arg) => PHASES.indexOf(phases.get(arg) as Phase)));
    phases.set(node, isFold(node) ? "after" : PHASES[latest]);
  }
  return phases;
}

/** Operations per cell: those done once, and those done at each repeat. */
export function kernelOperations(kernel: Kernel): { once: Node[]; repeated: Node[] } {
  const phases = [...phasesOf(kernel)].filter(([, phase]) => phase !== "call");
  const repeats = ([node, phase]: [Node, Phase]): boolean => phase === "repeat" || isFold(node);
  return {
    once: phases.filter((entry) => !repeats(entry)).map(([node]) => node),
    repeated: phases.filter(repeats).map(([node]) => node),
  };
}

export function describeKernel(kernel: Kernel): string[] {
  const { once, repeated } = kernelOperations(kernel);
  const counts = { "Per cell": countOperations(once), "Per repeat": countOperations(repeated) };
  const worked = Object.entries(counts).filter(([, count]) => Object.values(count).some(Boolean));
  return [kernel.purpose, ...worked.map(([when, count]) => `${when}: ${formatCount(count)}.`)];
}

function addressOf(place: Place, syntax: LoopSyntax): string {
  const { operand, offset } = place;
  const { name, layout, stepping } = operand;
  const term = (count: number, unit?: string): string => {
    const size = unit === undefined ? Math.abs(count) : Math.abs(count) === 1 ? unit : `${Math.abs(count)} * ${unit}`;
    return count === 0 ? "" : ` ${count < 0 ? "-" : "+"} ${size}`;
  };
  const start = stepping ? `${name}At` : firstAddress(operand);
  const distance = isStrided(operand) ? ` * ${name}Stride` : layout === "tile" ? " * TILE" : "";
  const down = operand.lines ? ` + ${syntax.line(place)}${distance}` : "";
  const across = STRIDES.map((stride, k) => term(offset[k + 1] ?? 0, stride)).join("");
  return `${start}${across}${down}${term(offset[0] ?? 0)}`;
}

const firstAddress = (operand: Operand): string => `${operand.name}Start${isUniform(operand) ? "" : " + i"}`;

/**
 * Where a repeat has divisions or roots that wait for others, the values that the earlier ones hand on. One loop that did
 * both would be too long a chain for a processor to overlap with the next.
 */
export function halfway(kernel: Kernel): Node[] {
  const repeated = [...phasesOf(kernel)].flatMap(([node, phase]) => (phase === "repeat" ? [node] : []));
  const isSlow = (node: Node): boolean => (node.op === "div" || node.op === "sqrt") && repeated.includes(node);
  const awaited = reachable(repeated.filter(isSlow).flatMap(({ args }) => args)).filter(isSlow);
  const early = new Set(reachable(awaited));
  const results = kernel.stores.map(({ value }) => value);
  const needed = new Set([...results, ...reachable(results).flatMap((node) => (early.has(node) ? [] : node.args))]);
  return repeated.filter((node) => early.has(node) && needed.has(node) && node.op !== "input");
}

/** The statements of a kernel's body, one per line, with nested ones indented. Each node to `keep` gets its own. */
export function kernelBody(kernel: Kernel, tile: number, syntax: LoopSyntax, keep: readonly Node[] = []): string[] {
  const phases = phasesOf(kernel);
  const phaseOf = (node: Node): Phase => phases.get(node) as Phase;
  const nodes = [...phases.keys()];
  const crossing = nodes.flatMap((node) => (isFold(node) ? [] : node.args.filter((a) => phaseOf(a) !== phaseOf(node))));
  const suffixes = ["Start", "At", "Stride", "Step"];
  const { statements, refer } = listStatements(
    kernel.stores.map(({ value }) => value),
    {
      ...syntax,
      call: (op, args) => (op in FOLDS ? syntax.call(FOLDS[op as Fold], [...args, RUNNING]) : syntax.call(op, args)),
    },
    {
      keep: new Set([...keep, ...crossing, ...nodes.filter(isFold)]),
      reserved: [
        "memory",
        "call",
        "cursors",
        "cells",
        "repeats",
        "operands",
        ...kernel.operands.flatMap(({ name }) => suffixes.map((s) => name + s)),
      ],
    },
  );

  const code: Record<Phase, string[]> = { call: [], cell: [], repeat: [], after: [] };
  const ending: string[] = [];
  const unloaded = new Map(
    nodes.flatMap((node) => (node.op === "input" ? [[node, kernel.loads.get(node) as Place]] : [])),
  );
  const places: Place[] = [...unloaded.values(), ...kernel.stores];
  const load = (node: Node): void => {
    const place = unloaded.get(node);
    if (!place) return;
    unloaded.delete(node);
    const expression = syntax.load(addressOf(place, syntax), isUniform(place.operand));
    code[phaseOf(node)].push(syntax.value({ node, name: node.name as string, expression }, false));
  };
  const store = (place: Store): void => {
    const { value, operand, line, mode } = place;
    load(value);
    // An output may be the block of an input, so a line is read before it is written.
    for (const [node, other] of unloaded)
      if (other.line === line && other.operand.layout === operand.layout) load(node);
    const where = addressOf(place, syntax);
    const phase = operand.stepping ? "repeat" : phaseOf(value) === "after" ? "after" : "cell";
    if (mode === "store") {
      code[phase].push(syntax.store(where, refer(value)));
      return;
    }
    const name = `${operand.nameOf(line)}Max`;
    code.call.push(syntax.value({ node: value, name, expression: `-${syntax.infinity}` }, true));
    code[phase].push(`${name} = ${syntax.raise(name, refer(value))};`);
    ending.push(`${syntax.number(where)} = ${syntax.scalarMax(syntax.largest(name), syntax.number(where))};`);
  };

  for (const statement of statements) {
    const { node, name, expression, fractions, inputs } = statement;
    inputs.forEach(load);
    const note = fractions.length > 0 ? ` // ${fractions.join(", ")}` : "";
    if (isFold(node)) {
      const empty = { minOver: syntax.infinity, maxOver: `-${syntax.infinity}` };
      code.cell.push(syntax.value({ node, name, expression: empty[node.op as Fold] }, true));
      code.repeat.push(`${name} = ${expression.replace(RUNNING, name)};${note}`);
    } else code[phaseOf(node)].push(syntax.value(statement, false) + note);
    kernel.stores.filter(({ value }) => value === node).forEach(store);
  }
  kernel.stores.filter(({ value }) => value.op === "input" || value.op === "constant").forEach(store);

  // A row of the grid is dozens of short streams, too many for the processor to see coming.
  const streamed = places.filter(({ operand }) => operand.layout === "grid");
  const nextTile = streamed.map((place) =>
    addressOf({ ...place, offset: [Math.max(tile, LEAST_LEAD), ...place.offset.slice(1)] }, syntax),
  );
  if (syntax.prefetch) code.repeat.unshift(...[...new Set(nextTile)].map(syntax.prefetch));

  const used = kernel.operands.filter((operand) => places.some((place) => place.operand === operand));
  const moving = used.filter(({ stepping }) => stepping);
  const indent = (lines: string[]): string[] => lines.map((line) => `  ${line}`);
  const repeat = [
    ...moving.map((operand) => syntax.stepper(`${operand.name}At`, firstAddress(operand))),
    syntax.repeatLoop(code.repeat.length),
    ...indent([...code.repeat, ...moving.map(({ name }) => syntax.step(`${name}At`, `${name}Step`))]),
    "}",
  ];
  const repeats = code.repeat.length > 0;
  return [
    ...(repeats ? [syntax.integer("repeats", syntax.ofCall("repeats"))] : []),
    ...STRIDES.filter((_, k) => places.some(({ offset }) => offset[k + 1])).map((stride) =>
      syntax.integer(stride, syntax.ofCall(stride)),
    ),
    ...used.flatMap((operand) => readArguments(kernel, operand, syntax)),
    ...code.call,
    syntax.cellLoop,
    ...indent([...code.cell, ...(repeats ? repeat : []), ...code.after]),
    "}",
    ...ending,
  ];
}

function readArguments(kernel: Kernel, operand: Operand, syntax: LoopSyntax): string[] {
  const { name, layout, stepping, lines } = operand;
  const [offset, cursor, stride, step] = OPERAND_FIELDS.map((field) =>
    syntax.ofOperand(operand, kernel.operands.indexOf(operand), field),
  );
  return [
    syntax.operand(`${name}Start`, layout === "uniform" ? offset : `${offset} + cursors[${cursor}]`),
    ...(isStrided(operand) && lines ? [syntax.integer(`${name}Stride`, stride)] : []),
    ...(stepping ? [syntax.integer(`${name}Step`, step)] : []),
  ];
}
