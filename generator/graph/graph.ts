// A language-neutral graph of real expressions, in which each distinct expression exists once.
//
// Constants are exact and fold exactly; a printer rounds them once. Nothing is reassociated, and a multiply-add is
// fused only where `fma` asks for it, so the order of operations is the builder's own. The graph has no statements,
// arrays or integers: `kernel.ts` adds memory and loops around it.

import Fraction from "fraction.js";

/** Functions of one argument that every printer takes from its language's library. */
export const LIBRARY_FUNCTIONS = [
  "exp",
  "log",
  "log2",
  "log10",
  "sin",
  "cos",
  "tan",
  "asin",
  "acos",
  "atan",
  "sinh",
  "cosh",
  "tanh",
  "cbrt",
  "floor",
] as const;
export type LibraryFunction = (typeof LIBRARY_FUNCTIONS)[number];

/** These give a condition, which only `select`, `and`, `or` and `not` accept. Comparing with NaN gives false. */
type Test = "less" | "lessEqual" | "equal" | "and" | "or" | "not";
/** These combine a value over a kernel's repeats. */
export type Fold = "minOver" | "maxOver";
type Arithmetic = "add" | "sub" | "mul" | "div" | "fma" | "neg" | "abs" | "min" | "max" | "sqrt";
export type Op = "constant" | "input" | Arithmetic | Test | "select" | LibraryFunction | "pow" | "atan2" | Fold;

export interface Node {
  /** Order of creation: a node's arguments have smaller ids. */
  readonly id: number;
  readonly op: Op;
  readonly args: readonly Node[];
  /** Of a constant. */
  readonly value?: Fraction;
  /** An input's name, or the name that printers give to a computed value. */
  name?: string;
}

/** A node, or a constant: an exact fraction or a whole number. */
export type Value = Node | Fraction | number;

const IDENTIFIER = /^[a-z][A-Za-z0-9_]*$/;

/** Names reach source text, so only plain identifiers pass. */
export function checkedName(name: string): string {
  if (!IDENTIFIER.test(name)) throw new Error(`${JSON.stringify(name)} cannot name a value in generated code`);
  return name;
}

const is = (node: Node, value: number): boolean => node.value?.equals(value) ?? false;

export class Graph {
  readonly #nodes = new Map<string, Node>();

  #intern(key: string, node: Omit<Node, "id">): Node {
    const known = this.#nodes.get(key);
    if (known) return known;
    const created = { id: this.#nodes.size, ...node };
    this.#nodes.set(key, created);
    return created;
  }

  #make(op: Op, ...values: Value[]): Node {
    const args = values.map((value) => this.node(value));
    const ids = args.map((arg) => arg.id);
    if (op === "add" || op === "mul") ids.sort((a, b) => a - b);
    return this.#intern(`${op} ${ids}`, { op, args });
  }

  node(value: Value): Node {
    if (typeof value === "number" && !Number.isSafeInteger(value)) throw new Error(`${value} is not exact`);
    if (typeof value !== "number" && "op" in value) return value;
    const exact = new Fraction(value);
    return this.#intern(`= ${exact.s * exact.n}/${exact.d}`, { op: "constant", args: [], value: exact });
  }

  input(name: string): Node {
    return this.#intern(`input ${name}`, { op: "input", args: [], name: checkedName(name) });
  }

  /** Gives a computed value a name for printers. Its first name stays. */
  named(name: string, node: Node): Node {
    if (node.op !== "constant") node.name ??= checkedName(name);
    return node;
  }

  add(left: Value, right: Value): Node {
    const [a, b] = [this.node(left), this.node(right)];
    if (a.value && b.value) return this.node(a.value.add(b.value));
    if (is(a, 0)) return b;
    if (is(b, 0)) return a;
    if (b.op === "neg") return this.sub(a, b.args[0]);
    if (a.op === "neg") return this.sub(b, a.args[0]);
    return this.#make("add", a, b);
  }

  sub(left: Value, right: Value): Node {
    const [a, b] = [this.node(left), this.node(right)];
    if (a.value && b.value) return this.node(a.value.sub(b.value));
    if (is(a, 0)) return this.neg(b);
    if (is(b, 0)) return a;
    if (b.op === "neg") return this.add(a, b.args[0]);
    return this.#make("sub", a, b);
  }

  mul(left: Value, right: Value): Node {
    const [a, b] = [this.node(left), this.node(right)];
    if (a.value && b.value) return this.node(a.value.mul(b.value));
    if (b.value) return this.mul(b, a);
    if (is(a, 0)) return a;
    if (is(a, 1)) return b;
    if (is(a, -1)) return this.neg(b);
    if (a.value && b.op === "neg") return this.mul(a.value.neg(), b.args[0]);
    return this.#make("mul", a, b);
  }

  div(left: Value, right: Value): Node {
    const [a, b] = [this.node(left), this.node(right)];
    if (b.value && !is(b, 0)) return this.mul(b.value.inverse(), a);
    return this.#make("div", a, b);
  }

  /** a·b + c, rounded once where the language and the processor can. */
  fma(left: Value, right: Value, addend: Value): Node {
    const [a, b, c] = [this.node(left), this.node(right), this.node(addend)];
    if (b.value && !a.value) return this.fma(b, a, c);
    if (is(c, 0) || b.value || is(a, 0) || is(a, 1) || is(a, -1)) return this.add(c, this.mul(a, b));
    if (a.value && b.op === "neg") return this.fma(a.value.neg(), b.args[0], c);
    return this.#make("fma", a, b, c);
  }

  neg(value: Value): Node {
    const a = this.node(value);
    if (a.value) return this.node(a.value.neg());
    return a.op === "neg" ? a.args[0] : this.#make("neg", a);
  }

  abs(value: Value): Node {
    const a = this.node(value);
    if (a.value) return this.node(a.value.abs());
    return a.op === "neg" || a.op === "abs" ? this.abs(a.args[0]) : this.#make("abs", a);
  }

  square(value: Value): Node {
    return this.mul(value, value);
  }

  sqrt(value: Value): Node {
    return this.#make("sqrt", value);
  }

  /** a < b ? a : b, so a NaN on either side gives b. */
  min(a: Value, b: Value): Node {
    return a === b ? this.node(a) : this.#make("min", a, b);
  }

  /** a > b ? a : b, so a NaN on either side gives b. */
  max(a: Value, b: Value): Node {
    return a === b ? this.node(a) : this.#make("max", a, b);
  }

  call(name: LibraryFunction, value: Value): Node {
    return this.#make(name, value);
  }

  /** Small whole powers become products. */
  pow(base: Value, exponent: Value): Node {
    const { value } = this.node(exponent);
    if (value?.mul(2).equals(1)) return this.sqrt(base);
    if (value?.d !== 1n || value.n > 16n) return this.#make("pow", base, exponent);
    const power = Number(value.s * value.n);
    if (power < 0) return this.div(1, this.pow(base, -power));
    if (power === 0) return this.node(1);
    return this.mul(power % 2 ? base : 1, this.square(this.pow(base, power >> 1)));
  }

  atan2(y: Value, x: Value): Node {
    return this.#make("atan2", y, x);
  }

  test(op: Test, ...args: Value[]): Node {
    return this.#make(op, ...args);
  }

  select(condition: Node, then: Value, otherwise: Value): Node {
    const [a, b] = [this.node(then), this.node(otherwise)];
    return a === b ? a : this.#make("select", condition, a, b);
  }

  /** The least or the greatest value over a kernel's repeats. */
  extremeOver(op: "min" | "max", value: Node): Node {
    return this.#make(`${op}Over`, value);
  }

  /** Combines values as a balanced tree, which keeps the chain of dependent operations short. */
  reduce(op: "add" | "mul" | "min" | "max", values: readonly Value[]): Node {
    if (values.length <= 1) return this.node(values[0] ?? (op === "mul" ? 1 : 0));
    const half = values.length >> 1;
    return this[op](this.reduce(op, values.slice(0, half)), this.reduce(op, values.slice(half)));
  }

  /** start + Σ a[i]·b[i], as a chain of multiply-adds. */
  dot(a: readonly Value[], b: readonly Value[], start: Value = 0): Node {
    return a.reduce<Node>((total, factor, i) => this.fma(factor, b[i], total), this.node(start));
  }
}

/** Every node that the roots need, arguments first, in order of creation. */
export function reachable(roots: readonly Node[]): Node[] {
  const found = new Set(roots);
  for (const node of found) for (const arg of node.args) found.add(arg);
  return [...found].sort((a, b) => a.id - b.id);
}
