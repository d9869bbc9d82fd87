// The page's state, and its form in the address's fragment.

import { ANALYSED_INTEGRATORS, type AnalysedIntegrator } from "../../../generator/analysis/amplification.ts";
import { LANGUAGES, type Language, REALS, type Real } from "../../../generator/emit/standalone/languages.ts";
import { named, SCHEMES, STENCILS } from "./catalogue.ts";

export const VIEWS = ["formulas", "stability", "run", "kernel", "audit"] as const;
const SYSTEMS = ["scalar", "euler"] as const;
/** Multiples of 4, so that the square wave's jumps lie on faces. */
export const CELLS = ["100", "200", "400", "800"] as const;

export interface State {
  /** The text of the stencil file. */
  readonly stencil: string;
  readonly view: (typeof VIEWS)[number];
  readonly at: string;
  readonly second: string;
  readonly integrator: AnalysedIntegrator;
  readonly cells: (typeof CELLS)[number];
  readonly cfl: string;
  readonly lang: Language;
  readonly real: Real;
  readonly system: (typeof SYSTEMS)[number];
}

export type Update = (change: Partial<State>) => void;

const OPENING: State = {
  stencil: named(STENCILS, "hweno-u-1d")?.text as string,
  view: "formulas",
  at: "",
  second: "weno-5",
  integrator: "ssprk3",
  cells: "200",
  cfl: "",
  lang: "c",
  real: "double",
  system: "scalar",
};

const CHOICES: Partial<Record<keyof State, readonly string[]>> = {
  view: VIEWS,
  second: SCHEMES.map(({ name }) => name),
  integrator: ANALYSED_INTEGRATORS,
  cells: CELLS,
  lang: LANGUAGES,
  real: REALS,
  system: SYSTEMS,
};

const KEYS = Object.keys(OPENING) as (keyof State)[];

/** A choice that the page does not have is left as it opens. */
export function stateOf(fragment: string): State {
  const given = new URLSearchParams(fragment.replace(/^#/, ""));
  const entries = KEYS.flatMap((key) => {
    const value = given.get(key);
    return value !== null && (CHOICES[key]?.includes(value) ?? true) ? [[key, value]] : [];
  });
  const state: State = { ...OPENING, ...Object.fromEntries(entries) };
  return { ...state, stencil: named(STENCILS, state.stencil)?.text ?? state.stencil };
}

/** Only what differs from the opening state. A stencil of the catalogue goes by its name. */
export function fragmentOf(state: State): string {
  const short = { ...state, stencil: STENCILS.find(({ text }) => text === state.stencil)?.name ?? state.stencil };
  return `#${new URLSearchParams(KEYS.flatMap((key) => (state[key] === OPENING[key] ? [] : [[key, short[key]]])))}`;
}
