// Turns a graph into straight-line statements, for any language that supplies its syntax.

import type Fraction from "fraction.js";
import { approximateSqrt, formatFraction, nearestDouble } from "../exact/rational.ts";
import { type Node, type Op, reachable } from "../graph/graph.ts";

export interface Syntax {
  /** Gets the nearest double, which is not negative, and the exact value for a type that rounds otherwise. */
  literal(value: number, exact?: Fraction): string;
  /** Writes an operation that is not printed with + − * /. Compound conditions need their own brackets. */
  call(op: Op, args: string[]): string;
  /** Whether `fma` goes to `call`; if not it is written as a product and a sum. */
  readonly fused?: boolean;
}

export interface Statement {
  readonly node: Node;
  readonly name: string;
  readonly expression: string;
  /** The exact values of the expression's rounded constants, in order, for a comment. */
  readonly fractions: readonly string[];
  /** The inputs that the expression reads. */
  readonly inputs: readonly Node[];
}

interface Listing {
  /** In the order of building. Each root that is no input or constant has one. */
  readonly statements: readonly Statement[];
  /** How to refer to a root: by name, or as a literal. */
  refer(node: Node): string;
}

interface ListingOptions {
  /** Names that the surrounding code uses. Letter case is ignored. */
  readonly reserved?: readonly string[];
  /** Nodes that get a statement although they are used once. */
  readonly keep?: ReadonlySet<Node>;
  /** Operations per statement, at most. */
  readonly longest?: number;
}

const SUM = 1;
const PRODUCT = 2;
const ATOM = 3;

interface Text {
  readonly code: string;
  readonly binding: number;
  readonly size: number;
  readonly fractions: readonly string[];
  readonly inputs: readonly Node[];
}

export function isCondition(node: Node): boolean {
  return ["less", "lessEqual", "equal", "and", "or", "not"].includes(node.op);
}

/** A constant's exact value, where the literal hides it. Values built on quadrature nodes have no short one. */
function describe(value: Fraction): string[] {
  const rounded = (value.d & (value.d - 1n)) !== 0n;
  if (rounded && value.d < 10n ** 30n) return [formatFraction(value.abs())];
  if (!rounded || nearestDouble(value.abs()) < 1e-20) return [];
  const square = value.mul(value);
  const short = square.simplify(1e-15);
  const isRoot = short.d < 1e6 && nearestDouble(square.sub(short).abs()) < 1e-36;
  if (!isRoot) return [];
  const root = approximateSqrt(short);
  return [root.d < 1e6 ? formatFraction(root) : `sqrt(${formatFraction(short)})`];
}

function combine(node: Node, args: Text[], syntax: Syntax): Pick<Text, "code" | "binding"> {
  const [a, b, c] = args;
  const within = (text: Text, binding: number): string => (text.binding < binding ? `(${text.code})` : text.code);
  // A minus sign may lead a product or a sum: moving it there changes no rounding.
  const lead = node.args[0].op === "neg" || node.args[0].value ? a.code : within(a, PRODUCT);
  const product = (operator: string): Pick<Text, "code" | "binding"> => {
    const code = `${lead} ${operator} ${within(b, ATOM)}`;
    return { code, binding: code[0] === "-" ? SUM : PRODUCT };
  };
  if (node.op === "add") return { code: `${a.code} + ${within(b, PRODUCT)}`, binding: SUM };
  if (node.op === "sub") return { code: `${a.code} - ${within(b, PRODUCT)}`, binding: SUM };
  if (node.op === "neg") return { code: `-${within(a, ATOM)}`, binding: SUM };
  if (node.op === "mul") return product("*");
  if (node.op === "div") return product("/");
  if (node.op === "fma" && !syntax.fused) {
    const { code } = product("*");
    return { code: code[0] === "-" ? `${c.code} - ${code.slice(1)}` : `${c.code} + ${code}`, binding: SUM };
  }
  const codes = args.map((arg) => arg.code);
  return { code: syntax.call(node.op, codes), binding: ATOM };
}

export function listStatements(roots: readonly Node[], syntax: Syntax, options: ListingOptions = {}): Listing {
  const { reserved = [], keep, longest = 5 } = options;
  const nodes = reachable(roots);
  const uses = new Map<Node, number>(roots.map((root) => [root, 2]));
  for (const arg of nodes.flatMap((node) => node.args)) uses.set(arg, (uses.get(arg) ?? 0) + 1);

  const inputNames = nodes.filter((node) => node.op === "input").map((node) => node.name ?? "");
  const taken = new Set([...reserved, ...inputNames].map((name) => name.toLowerCase()));
  let temporaries = 0;
  const freshName = (wish?: string): string => {
    let name = wish ?? `t${temporaries++}`;
    for (let n = 2; taken.has(name.toLowerCase()); n++) name = wish ? `${wish}_${n}` : `t${temporaries++}`;
    taken.add(name.toLowerCase());
    return name;
  };

  const atom = (code: string): Text => ({ code, binding: ATOM, size: 0, fractions: [], inputs: [] });
  const texts = new Map<Node, Text>();
  const textOf = (node: Node): Text => texts.get(node) as Text;
  const statements: Statement[] = [];
  const rootSet = new Set(roots);
  for (const node of nodes) {
    if (node.value) {
      const literal = syntax.literal(nearestDouble(node.value.abs()), node.value.abs());
      const sign = node.value.s < 0n ? { code: `-${literal}`, binding: SUM } : {};
      texts.set(node, { ...atom(literal), ...sign, fractions: describe(node.value) });
    } else if (node.op === "input") {
      texts.set(node, { ...atom(node.name ?? ""), inputs: [node] });
    } else {
      const args = node.args.map(textOf);
      const printed = node.op === "fma" && !syntax.fused ? [args[2], args[0], args[1]] : args;
      const text: Text = {
        ...combine(node, args, syntax),
        size: args.reduce((total, arg) => total + arg.size, 1),
        fractions: printed.flatMap((arg) => arg.fractions),
        inputs: printed.flatMap((arg) => arg.inputs),
      };
      // A shared negation stays inline, where it merges into the operation that uses it.
      const shared = (uses.get(node) ?? 0) > 1 && (node.op !== "neg" || text.size > 1 || rootSet.has(node));
      if (shared || node.name || keep?.has(node) || text.size >= longest) {
        const name = freshName(node.name);
        statements.push({ node, name, expression: text.code, fractions: text.fractions, inputs: text.inputs });
        texts.set(node, atom(name));
      } else texts.set(node, text);
    }
  }
  return { statements, refer: (node) => textOf(node).code };
}

interface OperationCount {
  readonly additions: number;
  readonly multiplications: number;
  readonly multiplyAdds: number;
  readonly divisions: number;
  /** Roots, absolute values, comparisons, selections and library functions. */
  readonly others: number;
}

export function countOperations(nodes: readonly Node[]): OperationCount {
  const count = (...ops: Op[]): number => nodes.filter((node) => ops.includes(node.op)).length;
  const additions = count("add", "sub");
  const [multiplications, multiplyAdds, divisions] = [count("mul"), count("fma"), count("div")];
  const free = count("constant", "input", "neg");
  const others = nodes.length - free - additions - multiplications - multiplyAdds - divisions;
  return { additions, multiplications, multiplyAdds, divisions, others };
}

export function formatCount({ additions, multiplications, multiplyAdds, divisions, others }: OperationCount): string {
  return `${additions} add, ${multiplications} multiply, ${multiplyAdds} multiply-add, ${divisions} divide, ${others} other`;
}
