// The scheme that the stencil is compared with.

import type { VNode } from "preact";
import { SCHEMES } from "./catalogue.ts";
import { Choice } from "./controls.tsx";
import type { ViewProps } from "./view.ts";

export function SecondScheme({ state, update, only1d }: ViewProps & { only1d?: boolean }): VNode {
  // One that was chosen in another view stays in the list, and its run says why it fails.
  const offered = SCHEMES.filter(({ name, contents }) => !only1d || contents.dimension === 1 || name === state.second);
  return (
    <Choice
      label="Beside"
      value={state.second}
      options={offered.map(({ name }) => name)}
      onChange={(second) => update({ second })}
    />
  );
}

/** An edited stencil may well keep the name of the scheme beside it. */
export const labelOf = (name: string, place: number): string => (place === 0 ? `${name} (yours)` : name);
