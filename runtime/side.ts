// The ghost cells beyond one side of the domain.

import { type Faces, facesOf } from "./faces.ts";
import type { Kernels } from "./kernels.ts";
import type { Grid, Plan } from "./plan.ts";
import { bindField, cellBinder } from "./sampling.ts";
import type { Errand, Script } from "./script.ts";
import type { Completion, Segment, Setup } from "./setup.ts";

/** The factor of each plane in a mirror across a face: the normal momentum and the normal moment each flip. */
export function mirrorSigns({ scheme, equation }: Kernels, direction: number): Float64Array {
  return Float64Array.from({ length: equation.variables * scheme.moments }, (_, plane) => {
    const sign = equation.wallSigns?.[direction][Math.floor(plane / scheme.moments)] ?? 1;
    return plane % scheme.moments === 1 + direction ? -sign : sign;
  });
}

/** Marks of cells that are not fluid: one inside a solid, and a ghost behind the domain's wall. */
export const [SOLID, WALL] = [1, 2];

interface Stretch {
  /** Where the factors stand of copies: from the cell at the side (outflow), or from as deep inside as they are outside. */
  readonly factors?: number;
  readonly mirrors: boolean;
  /** Fills `given` anew, if time enters it. */
  readonly sample?: (time: number) => void;
  /** Each face's place among those that `sample` covers. */
  readonly slots: Int32Array;
  /** As [plane][cell]: what `sample` gave, the equilibrium, and the states that the ghosts take. */
  readonly given: Float64Array;
  readonly resting?: Float64Array;
  readonly values: Float64Array;
  /** Of a state that is given in part. */
  readonly completer?: Completer;
}

/** The averages that are given and those inside, by variable, and the function that makes states of them. */
interface Completer {
  readonly given: readonly Float64Array[];
  readonly inner: readonly Float64Array[];
  complete(): readonly Float64Array[];
}

function completerOf(completion: Completion, variables: number, cells: number): Completer {
  const [given, inner] = [0, 1].map(() => Array.from({ length: variables }, () => new Float64Array(cells)));
  return { given, inner, complete: completion(given, inner) };
}

/** SSP-RK3's last stage ends at the time of its first, so the values before the latest are kept. */
function recalling(sample: (time: number) => void, values: Float64Array): (time: number) => void {
  const earlier = values.slice();
  // Of the values, and of the earlier ones.
  const times = new Float64Array(2);
  return (time) => {
    if (time === times[1]) values.set(earlier);
    else if (time !== times[0]) {
      earlier.set(values);
      times[1] = times[0];
      sample(time);
    }
    times[0] = time;
  };
}

export class GhostSide {
  readonly steady: boolean;
  /** Whether its ghosts change only as the cells beside them do, and uniform flow there stays so. */
  readonly isClosed: boolean;
  /** Whether the same segment always holds at each face. */
  readonly steadyChoice: boolean;
  readonly prescribes: boolean;
  /** Whether it can prescribe during a sweep: it reads no cell, and no row's last vector runs over into its ghosts. */
  readonly isEarly: boolean;
  readonly high: boolean;
  readonly #memory: Float64Array;
  readonly #grid: Grid;
  /** Its layers of ghost cells. */
  readonly #depth: number;
  readonly #moments: number;
  /** Its plane. */
  readonly #firstTracer: number;
  readonly #faces: Faces;
  readonly #tests: (((time: number) => readonly Float64Array[]) | undefined)[];
  /** The segment that holds at each face. */
  readonly #choice: Int32Array;
  readonly #stretches: Stretch[];

  constructor(
    kernels: Kernels,
    { grid, at }: Plan,
    setup: Setup,
    memory: Float64Array,
    direction: number,
    high: boolean,
    segments: readonly Segment[],
  ) {
    const { scheme, equation } = kernels;
    const faces = facesOf(grid, setup, direction, high);
    this.high = high;
    this.#memory = memory;
    this.#grid = grid;
    this.#depth = grid.ghosts[direction];
    this.#moments = scheme.moments;
    this.#firstTracer = (equation.variables - equation.tracers) * scheme.moments;
    this.#faces = faces;
    this.#tests = segments.map(({ where }) => where && bindField(where, faces.middles));
    this.steadyChoice = segments.every(({ where }) => where?.steady ?? true);
    this.#choice = new Int32Array(faces.inner.length);
    this.#choose(0);

    const bindCells = cellBinder(grid, scheme.boundaryRule, scheme.moments);
    this.#stretches = segments.map(({ condition }, s) => {
      const slots = new Int32Array(faces.inner.length);
      const none = new Float64Array(0);
      const plain = { mirrors: condition === "wall", slots, given: none, values: none };
      if (typeof condition === "string") return { ...plain, factors: at.ghostFactors[direction][condition] };
      const covered = [...faces.inner.keys()].filter((k) => !this.steadyChoice || this.#choice[k] === s);
      if (covered.length === 0) return plain;
      for (const [slot, k] of covered.entries()) slots[k] = slot * this.#depth;
      const centres = faces.ghostCentres(covered);
      const bound = bindCells(condition.state, centres);
      const given = bound(0);
      const sample = condition.state.steady ? undefined : recalling(bound, given);
      const completer = condition.complete && completerOf(condition.complete, equation.variables, centres[0].length);
      const resting = setup.equilibrium && bindCells(setup.equilibrium, centres)(0);
      const values = completer ? new Float64Array(given.length) : given;
      return { ...plain, sample, given, resting, values, completer };
    });
    this.steady = this.steadyChoice && this.#stretches.every(({ sample }) => !sample);
    this.prescribes = this.#stretches.some(({ given }) => given.length > 0);
    const readsCells = this.#stretches.some(({ completer }) => completer);
    this.isClosed = this.steady && !readsCells;
    this.isEarly = this.prescribes && !readsCells && !(direction === 0 && high);
  }

  #choose(time: number): void {
    for (let s = this.#tests.length - 1; s >= 0; s--) {
      const holds = this.#tests[s]?.(time)[0];
      for (let k = 0; k < this.#choice.length; k++) if (holds?.[k] !== 0) this.#choice[k] = s;
    }
  }

  moveTo(time: number): void {
    if (!this.steadyChoice) this.#choose(time);
    for (let s = 0; s < this.#stretches.length; s++) this.#stretches[s].sample?.(time);
  }

  /** Takes what a state leaves out from the last cell, with no slopes. Of a departure it is the departure that carries on. */
  #complete(state: number, isDeparture: number, s: number): void {
    const memory = this.#memory;
    const { completer, slots, given, resting, values } = this.#stretches[s];
    if (!completer) return;
    const { pitch } = this.#grid;
    const cells = completer.given[0].length;
    for (let q = 0; q < completer.given.length; q++) {
      const plane = q * this.#moments;
      for (let k = 0; k < this.#choice.length; k++) {
        for (let cell = slots[k]; this.#choice[k] === s && cell < slots[k] + this.#depth; cell++) {
          const inner = memory[state + this.#faces.inner[k] + plane * pitch];
          completer.inner[q][cell] = inner + (isDeparture && resting ? resting[plane * cells + cell] : 0);
          completer.given[q][cell] = given[plane * cells + cell];
        }
      }
    }
    const whole = completer.complete();
    if (resting) values.set(resting);
    for (let q = 0; q < whole.length; q++) values.set(whole[q], q * this.#moments * cells);
  }

  /** Fills the ghost cells that take prescribed states. The state may be a departure from the equilibrium. */
  readonly prescribe: Errand = (state, isDeparture) => {
    const memory = this.#memory;
    const { planes, pitch } = this.#grid;
    for (let s = 0; s < this.#stretches.length; s++) this.#complete(state, isDeparture, s);
    for (let k = 0; k < this.#choice.length; k++) {
      const { factors, slots, values, resting } = this.#stretches[this.#choice[k]];
      const cells = (values.length / planes) | 0;
      for (let layer = 0; !factors && layer < this.#depth; layer++) {
        const ghost = state + this.#faces.inner[k] + (layer + 1) * this.#faces.outward;
        for (let p = 0, at = slots[k] + layer; p < planes; p++, at += cells)
          memory[ghost + p * pitch] = isDeparture && resting ? values[at] - resting[at] : values[at];
      }
    }
  };

  /** Has a script fill the other ghost cells at this depth, 0 being those at the side. */
  fill(script: Script, state: number, layer: number): void {
    for (let k = 0; k < this.#choice.length; k++) this.#copy(script, k, state + this.#faces.inner[k], layer);
  }

  /**
   * Carries a wall or an outflow on through the ghosts of a side that is filled later. So it wins over a prescribed state
   * where they meet, whichever of them comes first.
   */
  fillEdge(script: Script, state: number, layer: number, later: number, high: boolean): void {
    const { inner, nearest } = this.#faces.edges[later][Number(high)];
    for (let k = 0; k < inner.length; k++) this.#copy(script, nearest[k], state + inner[k], layer);
  }

  #copy(script: Script, face: number, inner: number, layer: number): void {
    const { factors, mirrors } = this.#stretches[this.#choice[face]];
    const { outward } = this.#faces;
    if (factors) script.copyCell(inner + (layer + 1) * outward, mirrors ? inner - layer * outward : inner, factors);
  }

  /** Marks this side's walls among the solids. Next to a solid, mirrored ghosts alone would let a wall leak. */
  markWalls(marks: number): void {
    const memory = this.#memory;
    for (let k = 0; k < this.#choice.length; k++) {
      const at = marks + this.#faces.marks[k];
      if (memory[at] !== SOLID) memory[at] = this.#stretches[this.#choice[k]].mirrors ? WALL : 0;
    }
  }

  /** Lists the averages of the prescribed cells at the side, and their places, as the probe holds them. Gives the new count. */
  listPrescribed(plan: Plan, listed: number): number {
    const memory = this.#memory;
    const { probeLength: stride, hasSolids } = plan;
    const { probe: list, solid } = plan.at;
    const { planes } = this.#grid;
    const { marks, middles } = this.#faces;
    let count = listed;
    for (let k = 0; k < this.#choice.length; k++) {
      const { factors, slots, values, completer } = this.#stretches[this.#choice[k]];
      // A solid cell has no state to complete one from.
      const isVoid = completer && hasSolids && memory[solid + marks[k]] === SOLID;
      if (factors || isVoid) continue;
      const cells = (values.length / planes) | 0;
      // The gas is listed again with the next ghost's mass fractions, or the limiter would flatten new values coming in.
      for (let layer = 0; layer < (this.#firstTracer < planes ? 2 : 1); layer++, count++) {
        const scale = values[slots[k]] / values[slots[k] + layer];
        for (let p = 0, at = list + count; p < planes; p += this.#moments, at += stride) {
          const own = p * cells + slots[k];
          memory[at] = p < this.#firstTracer ? values[own] : scale * values[own + layer];
        }
        for (let axis = 0; axis < middles.length; axis++)
          memory[list + count + (planes / this.#moments + 2 + axis) * stride] = middles[axis][k];
      }
    }
    return count;
  }
}
