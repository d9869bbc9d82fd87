// Scripts: what a step does around its programs, as orders that a back end carries out. They sweep the grid, copy ghost
// cells and gather the wave speeds. So a plain step is one foreign call, and a short run waits little for V8's compiler.

import { ORDER, ORDER_KIND } from "./convention.ts";
import type { Plan } from "./plan.ts";
import type { Execute } from "./program.ts";

const LENGTH = ORDER.names.length;
/** Past the end of any table of jobs, and small enough for V8 to pass without allocating. */
const TABLE_END = 2 ** 30 - 1;

/** What no back end can do. It gets the two numbers of its order. */
export type Errand = (first: number, second: number) => void;

/** Writing one anew allocates nothing, once it has had its length. */
export class Script {
  readonly #plan: Plan;
  readonly #execute: Execute;
  readonly #errands: Errand[] = [];
  #orders = new Int32Array(16 * LENGTH);
  #end = 0;

  constructor(plan: Plan, execute: Execute) {
    this.#plan = plan;
    this.#execute = execute;
  }

  clear(): this {
    this.#end = 0;
    return this;
  }

  /** Sets a cursor or a slot at the start of the code. */
  set(place: number, value: number): void {
    this.#add(ORDER_KIND.set, place, value);
  }

  /** Does the jobs from a place in their table. Without `to`, up to the table's end as it then is. */
  work(from: number, to = TABLE_END): void {
    this.#add(ORDER_KIND.work, to, from);
  }

  copy(into: number, from: number, count: number, stride = 1): void {
    this.#add(ORDER_KIND.copy, into, from, count, stride, 1, this.#plan.at.one);
  }

  /** Copies all planes of a cell, each times its number from the line at `factors`. */
  copyCell(into: number, from: number, factors: number): void {
    const orders = this.#orders;
    const last = this.#end - LENGTH;
    // Cells at even distances share an order.
    if (last >= 0 && orders[last + ORDER.factors] === factors) {
      const moved = into - orders[last + ORDER.into];
      const count = orders[last + ORDER.count];
      if (
        from - orders[last + ORDER.from] === moved &&
        (count === 1 || moved === count * orders[last + ORDER.stride])
      ) {
        orders[last + ORDER.stride] = moved / count;
        orders[last + ORDER.count]++;
        return;
      }
    }
    this.#add(ORDER_KIND.copy, into, from, 1, 0, this.#plan.grid.planes, factors);
  }

  /** Raises each number to its fellow, if that is larger. */
  raise(into: number, from: number, count: number): void {
    this.#add(ORDER_KIND.raise, into, from, count);
  }

  /** Stops with this result if the number at `place` is above zero. */
  check(place: number, result: number): void {
    this.#add(ORDER_KIND.check, result, place);
  }

  call(errand: Errand, first = 0, second = 0): void {
    if (!this.#errands.includes(errand)) this.#errands.push(errand);
    this.#add(ORDER_KIND.errand, first, second, this.#errands.indexOf(errand));
  }

  /** Gives the result of the check that stopped it, or zero. */
  run(): number {
    const orders = this.#orders;
    for (let at = 0; at < this.#end; at += LENGTH) {
      if (orders[at + ORDER.kind] !== ORDER_KIND.errand) at = this.#execute(orders, at, this.#end);
      if (at === this.#end) break;
      const into = orders[at + ORDER.into];
      if (orders[at + ORDER.kind] === ORDER_KIND.check) return into;
      this.#errands[orders[at + ORDER.count]](into, orders[at + ORDER.from]);
    }
    return 0;
  }

  #add(kind: number, into: number, from: number, count = 0, stride = 0, planes = 0, factors = -1): void {
    const at = this.#end;
    if (at === this.#orders.length) {
      const longer = new Int32Array(2 * at);
      longer.set(this.#orders);
      this.#orders = longer;
    }
    const orders = this.#orders;
    orders[at + ORDER.kind] = kind;
    orders[at + ORDER.into] = into;
    orders[at + ORDER.from] = from;
    orders[at + ORDER.count] = count;
    orders[at + ORDER.stride] = stride;
    orders[at + ORDER.planes] = planes;
    orders[at + ORDER.pitch] = this.#plan.grid.pitch;
    orders[at + ORDER.factors] = factors;
    this.#end += LENGTH;
  }
}
