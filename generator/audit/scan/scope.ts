// What is known of the variables at one point of a program. When in doubt it forgets, as a stale value would be a false alarm.

import { type Expression, partsOf, type Routine, type Statement } from "../../formula/source/syntax.ts";
import { oncePer } from "../../memo/remember.ts";
import type { Value } from "./value.ts";

/** An array's known elements, by index. */
type Table = Map<string, Binding>;
export type Binding = Value | Table;

interface Declaration {
  readonly integer?: boolean;
  readonly first?: number;
}

const MAX_ELEMENTS = 256;
const MAX_INDICES = 8;

/** The value, or a table's own entries without those of inner tables. */
export const valuesOf = (binding: Binding): Value[] =>
  binding instanceof Map ? [...binding.values()].flatMap((entry) => (entry instanceof Map ? [] : entry)) : [binding];

export const nameOf = (expression: Expression): string | undefined =>
  "name" in expression ? expression.name : undefined;

function targetsOf(target: Expression): string[] {
  return nameOf(target) === undefined ? partsOf(target).flatMap(targetsOf) : [nameOf(target) as string];
}

/** How often statements may change each variable, but for a routine's own. */
export const changesIn = oncePer((body: readonly Statement[]): ReadonlyMap<string, number> => {
  const counts = new Map<string, number>();
  const count = (name: string, times = 1): unknown => counts.set(name, (counts.get(name) ?? 0) + times);
  for (const statement of body) {
    if (statement.kind === "forget") for (const name of statement.names) count(name);
    else if (statement.kind === "declare") count(statement.name, 0);
    else if (statement.kind === "assign")
      for (const name of statement.target ? targetsOf(statement.target) : []) count(name);
    else {
      const own = statement.kind === "routine" ? ownNames(statement) : undefined;
      for (const [name, times] of changesIn(statement.body)) if (!own?.has(name)) count(name, times);
    }
  }
  return counts;
});

function ownNames({ parameters, body }: Routine): Set<string> {
  const declared = (statements: readonly Statement[]): string[] =>
    statements.flatMap((each) =>
      each.kind === "declare" ? each.name : "body" in each && each.kind !== "routine" ? declared(each.body) : [],
    );
  return new Set([...parameters, ...declared(body)]);
}

export class Scope {
  /** `undefined` hides the outer scope's. */
  readonly bindings = new Map<string, Binding | undefined>();
  readonly declarations = new Map<string, Declaration>();
  /** `undefined` for a name that several routines have. */
  readonly routines = new Map<string, Routine | undefined>();

  constructor(
    readonly outer?: Scope,
    readonly routine?: Routine,
    /** How many calls deep an expression is being followed. */
    readonly calls = 0,
  ) {
    for (const name of routine?.parameters ?? []) this.bindings.set(name, undefined);
  }

  binding(name: string): Binding | undefined {
    return this.bindings.has(name) ? this.bindings.get(name) : this.outer?.binding(name);
  }

  declaration(name: string): Declaration | undefined {
    return this.declarations.get(name) ?? this.outer?.declaration(name);
  }

  /** A routine, and the scope that it is defined in. */
  callee(name: string): { routine: Routine; scope: Scope } | undefined {
    if (this.bindings.has(name)) return undefined;
    if (!this.routines.has(name)) return this.outer?.callee(name);
    const routine = this.routines.get(name);
    return routine && { routine, scope: this };
  }

  forget(names: Iterable<string>): void {
    for (const name of names) this.bindings.set(name, undefined);
  }

  /** An element's index may be the same cell as another's unless both are numbers. Tables may be shared, so they are copied. */
  store(name: string, path: readonly string[], binding: Binding | undefined): void {
    const isNumber = (index: string): boolean => /^-?\d+$/.test(index);
    const stored = (old: Binding | undefined, [index, ...rest]: readonly string[]): Binding | undefined => {
      if (index === undefined) return binding;
      const entries = old instanceof Map && old.size < MAX_ELEMENTS ? [...old] : [];
      const table: Table = new Map(entries.filter(([key]) => key === index || (isNumber(key) && isNumber(index))));
      const entry = stored(table.get(index), rest);
      if (entry) table.set(index, entry);
      else table.delete(index);
      return table;
    };
    this.bindings.set(name, path.length > MAX_INDICES ? undefined : stored(this.binding(name), path));
  }
}
