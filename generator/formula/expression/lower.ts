// Lowers a file's expressions to graph nodes. Only what `functions.ts` lists can be reached, and no name from the file
// enters the graph.

import type * as mathjs from "mathjs";
import { parseExact } from "../../exact/rational.ts";
import type { Graph, Node } from "../../graph/graph.ts";
import { InputError, type KeyPath, type Locator } from "../../input/errors.ts";
import { matchName, unknownName } from "../../input/suggest.ts";
import { parseDecimal, quote } from "../../input/text.ts";
import { oncePer, remembered } from "../../memo/remember.ts";
import { choose, compare, connect, exactly, FUNCTIONS, folded, negate, OPERATORS, RELATIONS } from "./functions.ts";
import { ExpressionError, Numeral, parseExpression, refuse, type Syntax } from "./syntax.ts";

/** Brackets, calls and parameters inside one another, and operations in all, counting those of the parameters that an expression uses. */
const MAX_DEPTH = 600;
const MAX_OPERATIONS = 20_000;

const CONSTANTS: Readonly<Record<string, number>> = { pi: Math.PI, π: Math.PI, e: Math.E };

/** A value as a file gives it, and where. */
export interface Expression {
  readonly keys: KeyPath;
  readonly typed: string | number | boolean;
}

/** What all expressions of one file share. */
export interface Language {
  readonly document: Locator;
  /** Each is lowered where it is used, so it may use whichever variables are in scope there. */
  readonly parameters: ReadonlyMap<string, Expression>;
  /** The names that have a meaning somewhere in the file. */
  readonly variables: readonly string[];
}

/** What makes expressions the formula of several cases at once, such as the candidates of a blend. */
export interface Cases {
  /** Of the terms of all cases together. */
  readonly limit: number;
  readonly values: Readonly<Record<string, (which: number) => Node>>;
  /** How many terms `axes(…)` adds up. */
  readonly dimension: number;
  /** The value of `list[indices]`; inside `axes(…)`, in the term of this axis. */
  entry(list: string, indices: readonly number[], axis?: number): Node;
  /** Combines a term over the cases. */
  over(op: Range, term: (which: number) => Node): Node;
  onParameter?(name: string, node: Node): void;
}

const RANGES = { total: "add", least: "min", greatest: "max" } as const;
const AXES = "axes";
type Range = (typeof RANGES)[keyof typeof RANGES];

interface Lowered {
  readonly node: Node;
  readonly isCondition: boolean;
  /** The two factors of a product that stands in the text as one. */
  readonly factors?: readonly Node[];
}

const ASSIGNMENT = '= is not an operator here: compare with ==, and name values under "parameters"';

/** Why a kind of mathjs's nodes is not part of the language. The others are lists and indices. */
const REFUSALS: Readonly<Record<string, string>> = {
  AssignmentNode: ASSIGNMENT,
  FunctionAssignmentNode: ASSIGNMENT,
  BlockNode: "expected one expression, with no semicolon",
  RangeNode: "a colon belongs to a choice: condition ? a : b",
};

const refuseNode = ({ type }: Syntax): never =>
  refuse(REFUSALS[type] ?? "expressions have no lists, indices or dotted names: group with ( )");

/** A node and those of its type below it along `next`: a + b - c, or a ? b : c ? d : e, is flat as it is typed. */
function chainOf<Link extends Syntax>(first: Link, next: (link: Link) => Syntax): Link[] {
  const chain = [first];
  for (const link of chain) if (next(link).type === first.type) chain.push(next(link) as Link);
  return chain;
}

const syntaxOf = oncePer(({ typed }: Expression): Syntax => parseExpression(String(typed)));

/** The expressions of one file, with some variables bound to nodes of one graph. */
export class Scope {
  readonly #language: Language;
  readonly #graph: Graph;
  readonly #bound: ReadonlyMap<string, Node>;
  readonly #cases?: Cases;
  /** By case, axis and name. */
  readonly #parameters = new Map<string, Lowered>();
  /** By term, and then by axis. */
  readonly #ranges = new Map<Syntax, Map<number | undefined, Node>>();
  /** The parameters that are being lowered, outermost first. */
  readonly #open: string[] = [];
  #case = 0;
  #axis?: number;
  #current: Expression = { keys: [], typed: 0 };
  #outermost: Expression = this.#current;
  #depth = 0;
  #operations = 0;

  constructor(language: Language, graph: Graph, bound: Iterable<readonly [string, Node]>, cases?: Cases) {
    this.#cases = cases;
    this.#language = language;
    this.#graph = graph;
    this.#bound = new Map(bound);
  }

  number(expression: Expression, which = 0): Node {
    this.#case = which;
    return this.#asNumber(this.#expression(expression));
  }

  /** A test node, or the constant 1 or 0. */
  condition(expression: Expression): Node {
    const { node, isCondition } = this.#expression(expression);
    if (!isCondition) throw this.#language.document.error(expression.keys, "expected a condition, such as x < 1");
    return node;
  }

  #expression(expression: Expression): Lowered {
    const outer = this.#current;
    this.#current = expression;
    if (this.#open.length === 0) this.#outermost = expression;
    try {
      const { typed } = expression;
      if (typeof typed === "boolean") return this.#constant(typed);
      const isNumber = parseDecimal(String(typed)) !== undefined;
      return isNumber ? this.#constant(new Numeral(String(typed))) : this.#lower(syntaxOf(expression));
    } catch (error) {
      throw error instanceof ExpressionError ? this.#language.document.error(expression.keys, error.message) : error;
    } finally {
      this.#current = outer;
    }
  }

  #asNumber({ node, isCondition }: Lowered): Node {
    return isCondition ? choose(this.#graph, node, 1, 0) : node;
  }

  #asCondition({ node, isCondition }: Lowered): Node {
    return isCondition ? node : compare(this.#graph, "unequal", node, this.#graph.node(0));
  }

  #numbers(args: readonly Syntax[]): Node[] {
    return args.map((arg) => this.#asNumber(this.#lower(arg)));
  }

  #computed(node: Node): Lowered {
    return { node: folded(this.#graph, node), isCondition: false };
  }

  #count(terms: number): void {
    this.#operations += terms;
    const limit = this.#cases?.limit ?? MAX_OPERATIONS;
    if (this.#operations > limit) refuse(`the expressions have more than ${limit} terms`);
  }

  #lower(syntax: Syntax): Lowered {
    if (++this.#depth > MAX_DEPTH) refuse(`the expression is nested more than ${MAX_DEPTH} operations deep`);
    this.#count(1);
    const lowered = this.#dispatch(syntax);
    this.#depth--;
    return lowered;
  }

  #dispatch(syntax: Syntax): Lowered {
    switch (syntax.type) {
      case "ConstantNode":
        return this.#constant((syntax as mathjs.ConstantNode).value);
      case "SymbolNode":
        return this.#symbol((syntax as mathjs.SymbolNode).name);
      case "ParenthesisNode":
        return this.#lower((syntax as mathjs.ParenthesisNode).content);
      case "FunctionNode":
        return this.#call(syntax as mathjs.FunctionNode);
      case "OperatorNode":
        return this.#operators(syntax as mathjs.OperatorNode);
      case "RelationalNode": {
        const { conditionals, params } = syntax as mathjs.RelationalNode;
        return this.#comparisons(conditionals, this.#numbers(params));
      }
      case "ConditionalNode":
        return this.#choices(syntax as mathjs.ConditionalNode);
      case "AccessorNode":
        return this.#entry(syntax as mathjs.AccessorNode);
      default:
        return refuseNode(syntax);
    }
  }

  #constant(value: unknown): Lowered {
    if (typeof value === "boolean") return { node: this.#graph.node(Number(value)), isCondition: true };
    if (value === undefined) refuse("the expression is empty");
    if (!(value instanceof Numeral)) refuse(`expected a number or a name, not ${quote(String(value))}`);
    const nearest = parseDecimal(value.text) ?? refuse(`${quote(value.text)} is not a finite decimal number`);
    if (!Number.isFinite(nearest)) refuse(`${quote(value.text)} is too large for double precision`);
    try {
      return this.#computed(this.#graph.node(nearest === 0 ? 0 : parseExact(value.text.replace(/d/i, "e"))));
    } catch (error) {
      throw error instanceof InputError ? new ExpressionError(error.message) : error;
    }
  }

  #names(): string[] {
    const given = [...this.#bound.keys(), ...Object.keys(this.#cases?.values ?? {})];
    return [...given, ...this.#language.parameters.keys(), ...Object.keys(CONSTANTS)];
  }

  #resolve(typed: string): string {
    const { parameters, variables, document } = this.#language;
    if (this.#bound.has(typed) || parameters.has(typed)) return typed;
    const name = matchName(typed, [...new Set([...this.#names(), ...variables])]);
    // Among small letters, T is more likely an end time or a temperature than t. E and e are never each other.
    const mixed = /[a-z]/.test(String(this.#current.typed));
    const ambiguous = name !== typed && (name?.toLowerCase() === "e" || (typed === "T" && mixed));
    if (name === undefined || ambiguous) {
      if (Object.hasOwn(FUNCTIONS, typed)) refuse(`${typed} is a function: write ${typed}(...)`);
      if (!this.#cases && /^d?y$/.test(typed)) refuse(`there is no ${typed} in a one-dimensional problem`);
      refuse(unknownName("name", typed, this.#names()));
    }
    if (this.#names().includes(name)) return name;
    const through = this.#open.length > 0 ? ` (through the parameter ${this.#open[0]})` : "";
    const allowed = this.#bound.size > 0 ? `can depend on ${[...this.#bound.keys()].join(", ")}` : "must be constant";
    throw document.error(this.#outermost.keys, `this ${allowed}, and cannot use ${name}${through}`);
  }

  #symbol(typed: string): Lowered {
    const name = this.#resolve(typed);
    const bound = this.#bound.get(name);
    if (bound) return { node: bound, isCondition: false };
    const parameter = this.#language.parameters.get(name);
    if (!parameter) {
      return this.#computed(this.#cases?.values[name]?.(this.#case) ?? this.#graph.node(exactly(CONSTANTS[name])));
    }
    const key = `${this.#case} ${this.#axis} ${name}`;
    const known = this.#parameters.get(key);
    if (known) return known;
    if (this.#open.includes(name)) {
      refuse(`the parameters define each other in a circle: ${[...this.#open, name].slice(-12).join(" → ")}`);
    }
    this.#open.push(name);
    const { node, isCondition } = this.#expression(parameter);
    this.#open.pop();
    this.#cases?.onParameter?.(name, node);
    this.#parameters.set(key, { node, isCondition });
    return { node, isCondition };
  }

  #entry(syntax: mathjs.AccessorNode): Lowered {
    const { object, index } = syntax;
    if (!this.#cases || object.type !== "SymbolNode" || index.dotNotation) return refuseNode(syntax);
    const indices = this.#numbers(index.dimensions).map(({ value }) =>
      value?.d === 1n ? value.valueOf() : refuse("an index must be a whole number that does not depend on the data"),
    );
    return this.#computed(this.#cases.entry((object as mathjs.SymbolNode).name, indices, this.#axis));
  }

  /** It is the same in every case. */
  #range(cases: Cases, op: Range, term: Syntax): Lowered {
    const outer = this.#case;
    const inCase = (which: number): Node => {
      this.#case = which;
      return this.#asNumber(this.#lower(term));
    };
    const byAxis = remembered(this.#ranges, term, () => new Map<number | undefined, Node>());
    const node = remembered(byAxis, this.#axis, () => cases.over(op, inCase));
    this.#case = outer;
    return this.#computed(node);
  }

  #overAxes({ dimension }: Cases, term: Syntax): Lowered {
    if (this.#axis !== undefined) refuse(`${AXES}(…) cannot stand inside another`);
    const terms = Array.from({ length: dimension }, (_, axis) => {
      this.#axis = axis;
      return this.#asNumber(this.#lower(term));
    });
    this.#axis = undefined;
    return this.#computed(this.#graph.reduce("add", terms));
  }

  #call({ fn, args }: mathjs.FunctionNode): Lowered {
    const typed = fn.type === "SymbolNode" ? fn.name : refuseNode(fn);
    const known = [...Object.keys(FUNCTIONS), ...(this.#cases ? [...Object.keys(RANGES), AXES] : [])];
    const name = matchName(typed, known);
    if (name === undefined) {
      // Reading u(1 - u)^2 as a product would square the u too.
      if (this.#names().includes(typed)) refuse(`${typed} is not a function: write ${typed}*(...) for a product`);
      const inverse = matchName(typed.replace(/^arc/i, "a"), known);
      refuse(inverse ? `write ${inverse} for ${typed}` : unknownName("function", typed, known));
    }
    if (this.#cases && !Object.hasOwn(FUNCTIONS, name)) {
      if (args.length !== 1) refuse(`${name} takes 1 argument, not ${args.length}`);
      if (name === AXES) return this.#overAxes(this.#cases, args[0]);
      return this.#range(this.#cases, RANGES[name as keyof typeof RANGES], args[0]);
    }
    const { arity, build } = FUNCTIONS[name];
    if (args.length < arity[0] || args.length > arity[1]) {
      const count = arity[0] === arity[1] ? arity[0] : arity.join(" to ");
      refuse(`${name} takes ${count} argument${count === 1 ? "" : "s"}, not ${args.length}`);
    }
    return this.#computed(build(this.#graph, ...this.#numbers(args)));
  }

  #operators(last: mathjs.OperatorNode): Lowered {
    const chain = chainOf(last, ({ args }) => args[0]).reverse();
    this.#count(chain.length - 1);
    return chain.reduce((left, link) => this.#operator(link, left), this.#lower(chain[0].args[0]));
  }

  #operator(operator: mathjs.OperatorNode, first: Lowered): Lowered {
    const { op: sign, fn: name, args } = operator;
    if ("isPercentage" in operator && operator.isPercentage) refuse("% needs a value on each side");
    const operands = [first, ...args.slice(1).map((arg) => this.#lower(arg))];
    const numbers = (): Node[] => operands.map((operand) => this.#asNumber(operand));
    if (Object.hasOwn(OPERATORS, name)) {
      const node = this.#fused(name, operands) ?? OPERATORS[name](this.#graph, ...numbers());
      return { ...this.#computed(node), ...(this.#cases && name === "multiply" && { factors: numbers() }) };
    }
    if (RELATIONS.includes(name)) return this.#comparisons([name], numbers());
    if (name === "and" || name === "or") {
      const [a, b] = operands.map((operand) => this.#asCondition(operand));
      return { node: connect(this.#graph, name, a, b), isCondition: true };
    }
    if (name !== "not") refuse(`there is no operator ${sign}${/[&|]/.test(sign) ? "; write and, or" : ""}`);
    // mathjs reads `not x < 1` as `(not x) < 1`, which nobody means.
    if (!first.isCondition) refuse("not needs a condition in parentheses: not (x < 1)");
    return { node: negate(this.#graph, first.node), isCondition: true };
  }

  /** ±a·b ± c as one operation, whatever the signs, which a mirror may change. Two products stay apart, so that the sum does not depend on their order. */
  #fused(operator: string, operands: readonly Lowered[]): Node | undefined {
    const products = operands.filter(({ factors }) => factors);
    if (!["add", "subtract"].includes(operator) || products.length !== 1) return undefined;
    const [a, b] = products[0].factors as Node[];
    const place = operands.indexOf(products[0]);
    const signed = (node: Node, k: number): Node => (k && operator === "subtract" ? this.#graph.neg(node) : node);
    return this.#graph.fma(signed(a, place), b, signed(this.#asNumber(operands[1 - place]), 1 - place));
  }

  #comparisons(relations: readonly string[], terms: readonly Node[]): Lowered {
    const links = relations.map((relation, k) => compare(this.#graph, relation, terms[k], terms[k + 1]));
    return { node: links.reduce((a, b) => connect(this.#graph, "and", a, b)), isCondition: true };
  }

  #choices(first: mathjs.ConditionalNode): Lowered {
    const chain = chainOf(first, ({ falseExpr }) => falseExpr);
    this.#count(chain.length - 1);
    const branches: Lowered[][] = [];
    let last = chain[chain.length - 1].falseExpr;
    for (const { condition, trueExpr } of chain) {
      const test = this.#lower(condition);
      // A branch that is another case's may name what this case has not.
      const settled = this.#cases && this.#asCondition(test).value;
      if (!settled) branches.push([test, this.#lower(trueExpr)]);
      else if (settled.n !== 0n) {
        last = trueExpr;
        break;
      }
    }
    return branches.reduceRight((otherwise, [test, then]) => {
      const node = choose(this.#graph, this.#asCondition(test), this.#asNumber(then), this.#asNumber(otherwise));
      const chosen = { node, isCondition: false };
      const isCondition = then.isCondition && otherwise.isCondition;
      return isCondition ? { node: this.#asCondition(chosen), isCondition } : chosen;
    }, this.#lower(last));
  }
}
