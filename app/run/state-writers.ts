// Writes one state in each of the formats. All ranks call a writer together.

import { writeWhole } from "../files/write.ts";
import type { Group } from "../parallel/group.ts";
import { onEachRank } from "../parallel/together.ts";
import { shapeOf } from "../results/checkpoint-header.ts";
import { writeCsv } from "../results/csv.ts";
import { outputFieldsOf } from "../results/fields.ts";
import type { Format } from "../results/formats.ts";
import { writeNpy } from "../results/npy.ts";
import { Snapshot } from "../results/snapshot.ts";
import { writeVtk } from "../results/vtk.ts";
import type { Plan } from "./plan.ts";

/** `stem` is a path without its extension. Gives the files written, the one to open first. */
type StateWriter = (group: Group, stem: string, snapshot: Snapshot, plan: Plan) => string[] | Promise<string[]>;

const oneFile =
  (extension: string, write: (...args: Parameters<StateWriter>) => unknown): StateWriter =>
  async (group, stem, ...rest) => {
    await write(group, `${stem}.${extension}`, ...rest);
    return [`${stem}.${extension}`];
  };

/** The whole grid, on the first rank alone. */
async function gathered(group: Group, snapshot: Snapshot): Promise<Snapshot | undefined> {
  if (group.size === 1) return snapshot;
  const { problem, state } = snapshot;
  const { rows, rowLength } = shapeOf(problem, state.moments);
  const slabs = group.gather(state.slab);
  const values = await onEachRank(group, () => (group.rank === 0 ? new Float64Array(rows * rowLength) : undefined));
  if (!values) {
    group.send(0, state.values);
    return undefined;
  }
  values.set(state.values);
  for (let rank = 1; rank < group.size; rank++) {
    const { first, count } = slabs[rank];
    group.receive(rank, values.subarray(first * rowLength, (first + count) * rowLength));
  }
  return new Snapshot(problem, { ...state, slab: { first: 0, count: rows }, values });
}

async function writePng(
  group: Group,
  path: string,
  snapshot: Snapshot,
  { problem, stencil, weighting }: Plan,
): Promise<void> {
  const whole = await gathered(group, snapshot);
  await onEachRank(group, async () => {
    if (!whole) return;
    const { renderState } = await import("../plot/state.ts");
    const picture = await renderState(
      { problem, scheme: stencil.name, weights: weighting.name },
      outputFieldsOf(whole),
    );
    writeWhole(path, picture);
  });
}

export const STATE_WRITERS: Readonly<Record<Format, StateWriter>> = {
  csv: oneFile("csv", writeCsv),
  vtk: writeVtk,
  npy: oneFile("npy", writeNpy),
  png: oneFile("png", writePng),
};
