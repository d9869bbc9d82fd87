// Evaluates part of a graph over whole arrays of points.
//
// The nodes fall into three lists of instructions: those of the points alone, run once when points are bound; those of
// time alone, run once a call on a single value; and those of both. Points pass through in blocks, so that the
// registers are few, stay in cache and are shared by all bindings. A call allocates nothing.

import { nearestDouble } from "../exact/rational.ts";
import { type Node, reachable } from "./graph.ts";
import { type Operation, operationOf } from "./operations.ts";

const BLOCK = 256;

interface Instruction {
  readonly operation: Operation;
  readonly out: Float64Array;
  readonly a: Float64Array;
  readonly b: Float64Array;
  readonly c: Float64Array;
}

/** A register, and the array that holds its value at every bound point. */
interface Link {
  readonly register: Float64Array;
  readonly array: Float64Array;
}

/** Up to `BLOCK` points, with the views that move them into and out of the registers. */
interface Block {
  readonly count: number;
  readonly loads: readonly Link[];
  readonly stores: readonly Link[];
}

function blocksOf(loads: readonly Link[], stores: readonly Link[], points: number): Block[] {
  return Array.from({ length: Math.ceil(points / BLOCK) }, (_, block) => {
    const count = Math.min(BLOCK, points - block * BLOCK);
    const part = ({ register, array }: Link): Link => ({
      register: count < BLOCK ? register.subarray(0, count) : register,
      array: array.subarray(block * BLOCK, block * BLOCK + count),
    });
    return { count, loads: loads.map(part), stores: stores.map(part) };
  });
}

function run(code: readonly Instruction[], blocks: readonly Block[]): void {
  for (let block = 0; block < blocks.length; block++) {
    const { count, loads, stores } = blocks[block];
    for (let k = 0; k < loads.length; k++) loads[k].register.set(loads[k].array);
    for (let k = 0; k < code.length; k++) {
      const { operation, out, a, b, c } = code[k];
      operation(count, out, a, b, c);
    }
    for (let k = 0; k < stores.length; k++) stores[k].array.set(stores[k].register);
  }
}

interface Binding {
  /** One array per output. Those that depend on time are filled by `advance`. */
  readonly outputs: readonly Float64Array[];
  advance(time: number): void;
}

export interface Tape {
  /** Per output, whether it depends on time. */
  readonly timed: readonly boolean[];
  /** Takes one array per input, and keeps none of them. */
  bind(arrays: readonly Float64Array[]): Binding;
  /** For a tape without time. Keeps the arrays, and gives the outputs of what they hold at each call. */
  follow(arrays: readonly Float64Array[]): () => readonly Float64Array[];
}

export function compileTape(inputs: readonly Node[], outputs: readonly Node[], time?: Node): Tape {
  const nodes = reachable([...inputs, ...outputs, ...(time ? [time] : [])]);
  const memory = new Float64Array(nodes.length * BLOCK);
  const registers = new Map(nodes.map((node, k) => [node, memory.subarray(k * BLOCK, (k + 1) * BLOCK)]));
  const registerOf = (node: Node): Float64Array => registers.get(node) as Float64Array;

  const [ofPlace, ofTime] = [new Set(inputs), new Set(time ? [time] : [])];
  const [steadyCode, clockCode, timedCode]: Instruction[][] = [[], [], []];
  const carried = new Set<Node>();
  for (const node of nodes) {
    if (node.value) registerOf(node).fill(nearestDouble(node.value));
    if (node.args.length === 0) continue;
    if (node.args.some((arg) => ofPlace.has(arg))) ofPlace.add(node);
    if (node.args.some((arg) => ofTime.has(arg))) ofTime.add(node);
    const [a, b = a, c = a] = node.args.map(registerOf);
    const instruction = { operation: operationOf(node.op), out: registerOf(node), a, b, c };
    if (!ofTime.has(node)) {
      if (ofPlace.has(node)) steadyCode.push(instruction);
      else instruction.operation(BLOCK, instruction.out, a, b, c);
    } else if (!ofPlace.has(node)) clockCode.push(instruction);
    else {
      timedCode.push(instruction);
      for (const arg of node.args) if (ofPlace.has(arg) && !ofTime.has(arg)) carried.add(arg);
    }
  }
  const timed = outputs.map((node) => ofTime.has(node));
  const clock = time ? registerOf(time) : new Float64Array(BLOCK);

  const linksTo = (some: readonly Node[], points: number): Link[] =>
    some.map((node) => ({ register: registerOf(node), array: new Float64Array(points) }));
  const loadsOf = (arrays: readonly Float64Array[]): Link[] =>
    inputs.map((node, k) => ({ register: registerOf(node), array: arrays[k] }));

  const follow: Tape["follow"] = (arrays) => {
    const results = linksTo(outputs, arrays[0].length);
    const blocks = blocksOf(loadsOf(arrays), results, arrays[0].length);
    const values = results.map(({ array }) => array);
    return () => {
      run(steadyCode, blocks);
      return values;
    };
  };

  const bind = (arrays: readonly Float64Array[]): Binding => {
    const points = arrays[0].length;
    const [results, kept] = [linksTo(outputs, points), linksTo([...carried], points)];
    run(steadyCode, blocksOf(loadsOf(arrays), [...kept, ...results.filter((_, k) => !timed[k])], points));
    const stores = results.filter((_, k) => timed[k]);
    const blocks = stores.length > 0 ? blocksOf(kept, stores, points) : [];
    return {
      outputs: results.map(({ array }) => array),
      advance(now: number): void {
        if (blocks.length === 0) return;
        clock.fill(now);
        for (let k = 0; k < clockCode.length; k++) {
          const { operation, out, a, b, c } = clockCode[k];
          operation(1, out, a, b, c);
          out.fill(out[0]);
        }
        run(timedCode, blocks);
      },
    };
  };
  return { timed, bind, follow };
}
