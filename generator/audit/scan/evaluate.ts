// An expression's value in a scope: constants and temporaries are followed, and nothing is ever run.

import Fraction from "fraction.js";
import { ONE, ZERO } from "../../exact/rational.ts";
import { asRational, canonicalText, collect, constant, type Expansion, show } from "../../formula/printed/algebra.ts";
import type { Language } from "../../formula/source/languages.ts";
import {
  type Expression,
  type Factor,
  partsOf,
  type Routine,
  SOURCE_LIMITS,
  type Span,
} from "../../formula/source/syntax.ts";
import { InputError } from "../../input/errors.ts";
import { oncePer } from "../../memo/remember.ts";
import type { Budget } from "./budget.ts";
import { numberShape } from "./decimals.ts";
import type { Naming } from "./names.ts";
import { type Binding, Scope, valuesOf } from "./scope.ts";
import { type Atom, asComputed, compose, loneAtom, type Value } from "./value.ts";

type Call = Expression & { kind: "apply" };

const POWERS: ReadonlyMap<string, number> = new Map([
  ...["square", "sqr", "sq", "pow2", "abs2"].map((name) => [name, 2] as const),
  ...["sqrt", "sqrtf", "dsqrt"].map((name) => [name, 0.5] as const),
]);
/** Which way each moves an array. */
const ROLLS: ReadonlyMap<string, number> = new Map(Object.entries({ roll: -1, circshift: -1, cshift: 1 }));
const NONLINEAR =
  /^(?:[df]?(?:abs|min|max|sign|exp|log)[f1]?|a(?:min|max)1|m(?:in|ax)imum|copysign|where|merge|ifelse|.*minmod.*)$/i;
const MAX_EXPONENT = 64;
const MAX_CALLS = 3;
const MAX_NAME = 300;

export class Evaluator {
  private unknowns = 0;
  private depth = 0;
  private isIndex = false;

  constructor(
    private readonly language: Language,
    private readonly naming: Naming,
    private readonly budget: Budget,
  ) {}

  make(shape: Parameters<typeof compose>[0], parts: readonly Value[], span: Span): Value {
    return compose(shape, parts, span, this.budget) ?? this.unknown(parts, span);
  }

  atom(atom: Omit<Atom, "name">, parts: readonly Value[] = []): Value {
    const indices = atom.indices.map((index) => `[${canonicalText(index)}]`);
    const name = atom.stem + indices.join("") + (atom.rolled?.by ? `>${atom.rolled.axis}>${atom.rolled.by}` : "");
    return name.length > MAX_NAME
      ? this.unknown(parts, atom)
      : this.make({ kind: "atom", atom: { ...atom, name } }, parts, atom);
  }

  /** Of a sign such as (−1)ⁿ, the square is known. */
  private unknown(parts: readonly Value[], { from, to }: Span, square?: Expansion): Value {
    return this.atom({ stem: `?${this.unknowns++}`, indices: [], nonlinear: true, square, from, to }, parts);
  }

  private number(value: Fraction, span: Span): Value {
    return this.make({ kind: "number", value }, [], span);
  }

  value(expression: Expression, scope: Scope): Value {
    return this.asOne(this.binding(expression, scope), expression);
  }

  /** The entries of an array that is used by its name are formulas where they are set, and not here. */
  private asOne(found: Binding, expression: Expression): Value {
    if (!(found instanceof Map)) return found;
    const isNamed = expression.kind === "name" || (expression.kind === "apply" && !expression.round);
    const entries = valuesOf(found).map((entry) =>
      isNamed ? this.make({ kind: "named" }, [entry], expression) : entry,
    );
    return this.unknown(entries, expression);
  }

  /** `first` is the index of a list's first entry. */
  binding(expression: Expression, scope: Scope, first = this.language.first): Binding {
    if (expression.kind === "excess" || this.depth > 8 * SOURCE_LIMITS.depth) {
      throw new InputError("it is longer, or nested more deeply, than the limit allows");
    }
    this.depth++;
    try {
      return this.evaluate(expression, scope, first);
    } finally {
      this.depth--;
    }
  }

  private evaluate(expression: Expression, scope: Scope, first?: number): Binding {
    const values = (): Value[] => partsOf(expression).map((part) => this.value(part, scope));
    switch (expression.kind) {
      case "number":
        return this.make(numberShape(expression), [], expression);
      case "name": {
        const { name, from, to } = expression;
        const parameter = scope.routine?.parameters.indexOf(name) ?? -1;
        const known = this.used(scope.binding(name), expression) ?? this.givenConstant(expression);
        return known ?? this.atom({ stem: name, indices: [], from, to, ...(parameter >= 0 && { parameter }) });
      }
      case "group": {
        const inner = this.binding(expression.parts[0], scope, first);
        return inner instanceof Map ? inner : { ...inner, from: expression.from, to: expression.to };
      }
      case "sum": {
        const terms = expression.terms.map(({ negative, sign, value }) =>
          this.make({ kind: "term", negative, sign }, [this.value(value, scope)], value),
        );
        return this.make({ kind: "sum" }, terms, expression);
      }
      case "product":
        return this.broadcast(expression, scope, first);
      case "power":
        return this.power(values(), expression);
      case "apply":
        return this.apply(expression, scope, first);
      case "slice":
        return values()[0] ?? this.number(new Fraction(first ?? 1), expression);
      case "list":
        if (first === undefined) return this.unknown(values(), expression);
        return new Map(expression.parts.map((part, k) => [`${first + k}`, this.binding(part, scope, first)]));
      default:
        return this.unknown(values(), expression);
    }
  }

  private givenConstant(span: Span): Value | undefined {
    const value = this.naming.constant(span);
    return value && this.number(value, span);
  }

  private used(binding: Binding | undefined, span: Span): Binding | undefined {
    return binding instanceof Map || !binding ? binding : this.make({ kind: "named" }, [binding], span);
  }

  /** A product, or each entry of a list times the same numbers. */
  private broadcast(expression: Expression & { kind: "product" }, scope: Scope, first?: number): Binding {
    const { factors } = expression;
    const bindings = factors.map(({ value }) => this.binding(value, scope, first));
    const at = bindings.findIndex((each) => each instanceof Map);
    const values = bindings.map((each, k) => this.asOne(each, factors[k].value));
    const others = values.filter((_, k) => k !== at);
    // In Python a whole number repeats a list.
    const repeats = first === 0 && factors.every(({ operator }) => operator === "*") && others.every((x) => x.integer);
    if (factors[at]?.operator !== "*" || repeats || !others.every(({ expansion }) => asRational(expansion)))
      return this.product(factors, values, expression);
    const scaled = (entry: Binding): Binding =>
      entry instanceof Map
        ? new Map([...entry].map(([key, each]) => [key, scaled(each)]))
        : this.product(factors, values.with(at, entry), entry);
    return scaled(bindings[at]);
  }

  private product(factors: readonly Factor[], values: readonly Value[], span: Span): Value {
    let parts: Value[] = [];
    for (const [k, value] of values.entries()) {
      const { operator } = factors[k];
      const sofar = (): Value => this.make({ kind: "product" }, parts, { from: span.from, to: values[k - 1].to });
      if (operator === "%") parts = [this.remainder([sofar(), value], span)];
      else if (operator === "÷" && value.integer && parts.every((part) => part.integer))
        parts = [this.quotient(sofar(), value)];
      // Only C and Fortran write a division of reals with the same sign.
      else if (operator === "÷" && !this.language.realSuffix) parts = [this.unknown([sofar(), value], span)];
      else parts.push(operator === "*" ? value : this.make({ kind: "reciprocal" }, [value], value));
    }
    return this.make({ kind: "product" }, parts, span);
  }

  private quotient(top: Value, bottom: Value): Value {
    const span = { from: top.from, to: bottom.to };
    const meant = this.make({ kind: "product" }, [top, this.make({ kind: "reciprocal" }, [bottom], bottom)], span);
    const [dividend, divisor] = [top, bottom].map((side) => this.rational(side));
    if (!dividend || !divisor || divisor.equals(0)) return this.unknown([top, bottom], span);
    return this.asInteger(meant, dividend.div(divisor), bottom);
  }

  /** `computed` differs from `meant` if an earlier division has rounded. */
  asInteger(meant: Value, computed = this.rational(meant), divisor?: Span): Value {
    if (!computed) return meant;
    if (computed.d === 1n) return { ...meant, integer: true };
    const actual = new Fraction((computed.s * computed.n) / computed.d);
    return this.make({ kind: "truncated", actual, divisor }, [meant], meant);
  }

  private rational(value: Value): Fraction | undefined {
    const computed = asComputed(value, this.budget);
    return computed && asRational(computed.expansion);
  }

  /** In an index, a remainder only wraps around a periodic grid. */
  private remainder(parts: readonly Value[], span: Span): Value {
    const modulus = parts.length === 2 && this.isIndex ? loneAtom(parts[1]) : undefined;
    if (!modulus) return this.unknown(parts, span);
    const terms = [...parts[0].expansion.values()].filter(({ factors }) =>
      factors.every(([{ name }]) => name !== modulus.name),
    );
    return { ...parts[0], expansion: collect(terms) };
  }

  private power([base, exponent, ...more]: readonly Value[], span: Span): Value {
    const n = exponent && more.length === 0 && !exponent.truncates ? asRational(exponent.expansion) : undefined;
    if (!n && asRational(base.expansion)?.equals(-1)) return this.unknown([], span, constant(1));
    if (!n || n.d > 2n || n.n > MAX_EXPONENT) return this.unknown([base, exponent ?? [], ...more].flat(), span);
    const root = n.d === 2n ? this.make({ kind: "root" }, [base], span) : base;
    const raised =
      n.n === 0n ? this.number(ONE, span) : this.make({ kind: "product" }, Array(Number(n.n)).fill(root), span);
    if (n.s >= 0n) return { ...raised, integer: raised.integer && exponent.integer };
    const inverse = this.make({ kind: "reciprocal" }, [raised], span);
    return this.language.implicitIntegers && base.integer && exponent.integer ? this.asInteger(inverse) : inverse;
  }

  /** The indices of an element, as values and as the keys of a table. */
  indices({ parts, round }: Call, scope: Scope): { values: Value[]; expansions: Expansion[]; path: string[] } {
    const { isIndex } = this;
    this.isIndex = !round || this.language.implicitIntegers !== undefined;
    try {
      // Python's `...` moves the indices after it to other axes.
      const given = parts.flatMap((part, k): Expression[] => {
        if (round || part.kind !== "other" || part.parts.length > 0) return [part];
        return k < parts.length - 1 ? [{ kind: "name", name: "...", from: part.from, to: part.to }] : [];
      });
      const values = given.map((part) => this.value(part, scope));
      const expansions = values.map((value) => (asComputed(value, this.budget) ?? value).expansion);
      return {
        values,
        expansions,
        path: expansions.map((index, k) => (given[k].kind === "slice" ? ":" : "") + show(index)),
      };
    } finally {
      this.isIndex = isIndex;
    }
  }

  private apply(call: Call, scope: Scope, first?: number): Binding {
    const { name, from, to } = call;
    const isFunction = call.round || this.language.printed;
    const known = isFunction && !scope.declaration(name) ? this.call(call, scope, first) : undefined;
    if (known) return known;
    const { values, expansions, path } = this.indices(call, scope);
    const element = path.reduce<Binding | undefined>(
      (at, key) => (at instanceof Map ? at.get(key) : undefined),
      scope.binding(name),
    );
    return (
      (path.length > 0 && this.used(element, call)) ||
      this.givenConstant(call) ||
      this.atom({ stem: name, indices: expansions, from, to }, values)
    );
  }

  /** The functions that are understood: the file's own of one expression, and the languages' powers, rolls and conversions. */
  private call(call: Call, scope: Scope, first?: number): Binding | undefined {
    const { parts, from, to } = call;
    const name = call.name.replace(/^.*\./, "");
    const values = (): Value[] => parts.map((part) => this.value(part, scope));
    const callee = scope.callee(name);
    const body = callee?.routine.parameters.length === parts.length ? onlyExpression(callee.routine) : undefined;
    if (callee && body && scope.calls < MAX_CALLS) {
      const inner = new Scope(callee.scope, undefined, scope.calls + 1);
      for (const [k, value] of values().entries()) inner.bindings.set(callee.routine.parameters[k], value);
      return this.used(this.value(body, inner), call);
    }
    if (callee || parts.length === 0) return undefined;
    const exponent = parts.length === 1 ? POWERS.get(name.toLowerCase()) : undefined;
    if (exponent)
      return { ...this.power([...values(), this.number(new Fraction(exponent), call)], call), integer: false };
    if (/^(?:pow[fln]?|power)$/.test(name)) return { ...this.power(values(), call), integer: false };
    if (/^(?:fma[fl]?|muladd)$/.test(name) && parts.length === 3) {
      const [a, b, c] = values();
      const terms = [this.make({ kind: "product" }, [a, b], { from: a.from, to: b.to }), c];
      return this.make(
        { kind: "sum" },
        terms.map((term) => this.make({ kind: "term", negative: false }, [term], term)),
        call,
      );
    }
    if (/^mod(?:1|ulo)?$/.test(name)) return this.remainder(values(), call);
    if (name === "O()") return this.number(ZERO, call);
    if (NONLINEAR.test(name)) return this.unknown(values(), call);
    if (ROLLS.has(name) && parts.length > 1) {
      const [array, count, ...axes] = values();
      const [atom, steps] = [loneAtom(array), asRational(count.expansion)];
      if (!atom || atom.rolled || steps?.d !== 1n) return this.unknown([array], call);
      const axis = `${axes.map(({ expansion }) => show(expansion))}`;
      const rolled = { axis, by: (ROLLS.get(name) ?? 0) * steps.valueOf() + 0 };
      return this.atom({ ...atom, alias: undefined, datum: undefined, rolled, from, to });
    }
    if (/^u?int(?:\d+(?:_t)?)?$|^long$/i.test(name)) {
      const [whole] = values();
      return asRational(whole.expansion) ? this.asInteger(whole) : undefined;
    }
    if (!this.language.converters?.test(name)) return undefined;
    const converted = this.binding(parts[/^(convert|oftype)$/.test(name) ? parts.length - 1 : 0], scope, first);
    if (converted instanceof Map) return converted;
    // `T(i)` may as well be a temperature.
    const isSure = /^(?:double|float\d*|real|dble)$/i.test(name);
    if (name === "SVector" || !(isSure || asRational(converted.expansion))) return undefined;
    return { ...converted, integer: false, from, to };
  }
}

/** What a routine returns, if that is all it does, and if it takes numbers rather than arrays. */
const onlyExpression = oncePer(({ body, parameters }: Routine): Expression | undefined => {
  const [only, ...more] = body.filter(({ kind }) => kind !== "forget");
  const isPlain = only?.kind === "assign" && !only.target && more.length === 0;
  return isPlain && !indexesParameter(only.value, parameters) ? only.value : undefined;
});

function indexesParameter(expression: Expression, parameters: readonly string[]): boolean {
  const isElement = "name" in expression && (expression.kind === "apply" || expression.name.includes("."));
  if (isElement && parameters.includes(expression.name.split(".")[0])) return true;
  return partsOf(expression).some((part) => indexesParameter(part, parameters));
}
