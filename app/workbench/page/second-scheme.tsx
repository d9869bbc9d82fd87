import type { VNode } from "preact";
import { SCHEMES } from "./catalogue.ts";
import { Choice } from "./controls.tsx";
import type { ViewProps } from "./view.ts";

export const SecondScheme = ({ state, update }: ViewProps): VNode => (
  <Choice
    label="Beside"
    value={state.second}
    options={SCHEMES.map(({ name }) => name)}
    onChange={(second) => update({ second })}
  />
);

/** An edited stencil may well keep the name of the scheme beside it. */
export const labelOf = (name: string, place: number): string => (place === 0 ? `${name} (yours)` : name);
