// Goes through a file's statements in order, and gives each one's value in terms of what the file does not define.

import { asRational } from "../../formula/printed/algebra.ts";
import type { Language } from "../../formula/source/languages.ts";
import {
  type Assignment,
  type Expression,
  implicitName,
  type Routine,
  type Span,
  type Statement,
} from "../../formula/source/syntax.ts";
import type { Datum } from "../../stencil/types.ts";
import type { Budget } from "./budget.ts";
import { Evaluator } from "./evaluate.ts";
import { centreStems, type Naming, neighbourOf, numberedOf, stemsOf } from "./names.ts";
import { type Binding, changesIn, nameOf, Scope, valuesOf } from "./scope.ts";
import { formulasOfTable } from "./tables.ts";
import { unpackedIn } from "./unpacked.ts";
import { atomsOf, isSpacing, loneAtom, type Value, variablesIn } from "./value.ts";

export interface Traced {
  /** What the value is assigned to. */
  readonly target?: Expression;
  /** The target's name, with its indices worked out. Only in print, where it says what the formula is meant to be. */
  readonly label?: Value;
  readonly routine: string;
  /** The same for statements that belong together: those of one routine, or a row of one-line routines. */
  readonly group: object;
  /** Why the value is not all there is to the statement. */
  readonly doubt?: string;
  /** Whether it is an entry or a row of a list. */
  readonly listed?: boolean;
  readonly span: Span;
  /** Or why there is none. */
  readonly value: Value | string;
}

const MEMBER = /^(?:self|this)\./;
/** Followed, `stride = nx + 2` would make a step along y a step of two along x as well. */
const STRIDE = /^(?:(?:[xyzijk]_?)?stride(?:_?[xyzijk])?|layer|pitch)$/i;
const CENTRE = /^cent(?:re|er)$/i;

class Tracer {
  readonly traced: Traced[] = [];
  private readonly evaluator: Evaluator;
  private readonly unpacked = new Map<Expression, Datum>();

  constructor(
    private readonly language: Language,
    private readonly naming: Naming,
    private readonly budget: Budget,
  ) {
    this.evaluator = new Evaluator(language, naming, budget);
  }

  /** Routines come last, since they may use constants that are defined below them. */
  body(body: readonly Statement[], scope: Scope): void {
    const routines = body.filter((each) => each.kind === "routine");
    for (const routine of routines)
      scope.routines.set(routine.name, scope.routines.has(routine.name) ? undefined : routine);
    this.statements(
      body.filter((each) => each.kind !== "routine"),
      scope,
    );
    // What a routine changes is no constant, but for a member that is set just once. Nor is what is set twice out here.
    const changed = changesIn(routines);
    if (routines.length > 0)
      scope.forget([
        ...changed.keys(),
        ...[...changesIn(body)].flatMap(([name, n]) => (n > 1 && !(scope.binding(name) instanceof Map) ? name : [])),
      ]);
    for (const routine of routines) {
      for (const [name, binding] of this.routine(routine, scope).bindings) {
        if (MEMBER.test(name) && changed.get(name) === 1) scope.bindings.set(name, binding);
      }
    }
  }

  private routine(routine: Routine, outer: Scope): Scope {
    const scope = new Scope(outer, routine);
    for (const [target, datum] of unpackedIn(routine.body)) this.unpacked.set(target, datum);
    this.body(routine.body, scope);
    return scope;
  }

  private statements(body: readonly Statement[], scope: Scope): void {
    for (const statement of body) {
      if (statement.kind === "assign") this.assignment(statement, scope);
      else if (statement.kind === "routine") this.routine(statement, scope);
      else if (statement.kind === "forget") scope.forget(statement.names.filter((name) => !scope.routines.has(name)));
      else if (statement.kind === "declare") {
        scope.declarations.set(statement.name, statement);
        scope.forget([statement.name]);
      } else {
        if (statement.kind === "loop") scope.forget(changesIn(statement.body).keys());
        this.statements(statement.body, scope);
        scope.forget(changesIn(statement.body).keys());
      }
    }
  }

  private assignment(assignment: Assignment, scope: Scope): void {
    const { target, value, implicit, unfollowed } = assignment;
    const isAlone = scope.routine?.body.length === 1;
    const context = {
      target,
      doubt: implicit ? "its equation is not solved for one name" : this.rounding(target, scope),
      routine: scope.routine?.name ?? "",
      group: isAlone ? (scope.outer ?? scope) : scope,
    };
    const fault = this.budget.forFormula(() => {
      const first =
        target?.kind === "name" ? (scope.declaration(target.name)?.first ?? this.language.first) : this.language.first;
      const binding = this.evaluator.binding(value, scope, first);
      const named = target?.kind === "power" ? target.base : target;
      const label = named && this.language.printed ? this.evaluator.value(named, new Scope()) : undefined;
      for (const each of valuesOf(binding))
        this.traced.push({
          ...context,
          label,
          listed: each !== binding,
          span: each === binding ? value : each,
          value: each,
        });
      for (const row of formulasOfTable(binding, this.evaluator)) {
        if (row.from >= value.from && row.to <= value.to)
          this.traced.push({ ...context, listed: true, span: row, value: row });
      }
      if (target && !unfollowed) this.assign(target, binding, scope);
    });
    if (typeof fault !== "string") return;
    this.traced.push({ ...context, span: value, value: fault });
    scope.forget(changesIn([assignment]).keys());
  }

  /** Undefined if the type is not known. */
  private isInteger(name: string, scope: Scope): boolean | undefined {
    const declaration = scope.declaration(name) ?? scope.declaration(implicitName(name));
    return declaration ? declaration.integer : this.language.implicitIntegers?.test(name);
  }

  /** Fortran's `is0` is an integer unless it is declared. A function's type may stand in its heading. */
  private rounding(target: Expression | undefined, scope: Scope): string | undefined {
    const name = target && nameOf(target);
    return name && name !== scope.routine?.name && this.isInteger(name, scope)
      ? `${name} is an integer, which rounds it`
      : undefined;
  }

  private assign(target: Expression, binding: Binding | undefined, scope: Scope): void {
    const name = nameOf(target);
    if (target.kind === "list" && binding instanceof Map && binding.size === target.parts.length) {
      for (const [k, entry] of [...binding.values()].entries()) this.assign(target.parts[k], entry, scope);
    } else if (name === undefined) scope.forget(changesIn([{ kind: "assign", target, value: target }]).keys());
    else {
      const path = target.kind === "apply" ? this.evaluator.indices(target, scope).path : [];
      const kept = binding instanceof Map || !binding ? binding : this.kept(name, target, binding, scope);
      // An array that is filled cell by cell is data in its own right, unless it holds a formula over neighbours.
      const isData =
        path.some((index) => !/^-?\d+$/.test(index)) && (kept instanceof Map || !kept || !hasRelatives(kept));
      scope.store(name, path, isData || this.naming.given(target) ? undefined : kept);
      this.budget.spend(path.length * 10);
    }
  }

  /** What a variable stands for from here on. A name such as `f_im1` makes it a datum, if it holds one cell's values. */
  private kept(name: string, target: Expression, value: Value, scope: Scope): Value {
    const integer = this.isInteger(name, scope);
    if (asRational(value.expansion))
      return integer ? this.evaluator.asInteger(value) : { ...value, integer: integer ?? value.integer };
    if (target.kind !== "name") return value;
    const atoms = atomsOf(value.expansion).filter((atom) => !isSpacing(atom));
    const nonlinear = atoms.some((atom) => atom.nonlinear && !atom.square);
    const isCell = (each: string): boolean => (neighbourOf(each) ?? numberedOf(each)) !== undefined;
    const isOneCell = atoms.length > 1 && atoms.some(({ stem, indices }) => indices.length > 0 || isCell(stem));
    const hasNeighbours = centreStems(name).some((stem) => this.naming.sided.has(stem));
    const { from, to } = target;
    const isAddress = STRIDE.test(name) ? value.expansion.size > 1 : CENTRE.test(name) && atoms.length > 1;
    // A step from its own last value is followed.
    if (integer && isAddress && !atoms.some(({ stem }) => stem.endsWith(`@${name}`)))
      return this.evaluator.atom({ stem: `${from}@${name}`, indices: [], from, to });
    if (!hasRelatives(value) && (nonlinear || (isOneCell && !integer && (isCell(name) || hasNeighbours)))) {
      return this.evaluator.atom({ stem: name, indices: [], nonlinear, from, to });
    }
    const lone = loneAtom(value);
    if (!lone) return value;
    const told = this.unpacked.get(target);
    // An entry that the file has set is what it was set to, whatever its new name says.
    const datum = told && variablesIn(value).size === 0 ? told : lone.datum;
    return this.evaluator.atom({ ...lone, alias: name, datum });
  }
}

/** Whether two of its atoms may be one quantity in different cells. */
function hasRelatives(value: Value): boolean {
  const stems = atomsOf(value.expansion).flatMap(({ stem, indices, nonlinear }) =>
    nonlinear && !neighbourOf(stem) ? [] : [...new Set([...stemsOf(stem), ...(indices.length > 0 ? [stem] : [])])],
  );
  return new Set(stems).size < stems.length;
}

export function trace(statements: readonly Statement[], language: Language, naming: Naming, budget: Budget): Traced[] {
  const tracer = new Tracer(language, naming, budget);
  tracer.body(statements, new Scope());
  return tracer.traced;
}
