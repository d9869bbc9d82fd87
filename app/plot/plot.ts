// Draws what the folders of some runs hold: the last state or a frame as PNG or SVG, or all frames as a GIF.

import { join } from "node:path";
import { InputError } from "../../generator/input/errors.ts";
import { blaming } from "../files/faults.ts";
import { newFile } from "../files/output.ts";
import { FINAL, frameStem } from "../results/folder.ts";
import { SavedRun } from "../results/saved-run.ts";
import { animationOf } from "./animation.ts";
import { toGif } from "./gif.ts";
import { MOST_LINES } from "./lines.ts";
import { pictureFile } from "./picture-file.ts";
import { stateSpec } from "./state.ts";
import { type PictureOptions, type Viewer, viewerOf } from "./view.ts";

export interface PlotOptions extends PictureOptions {
  /** Draw the frame of this number instead of the last state. */
  readonly frame?: number;
  /**
   * A .png or .svg file, or a .gif for an animation of all frames. For one run, it is by default final.png or the frame's
   * .png in the run's folder, which is replaced.
   */
  readonly out?: string;
  /** Replace `out` if it exists. */
  readonly overwrite?: boolean;
  /** An animation's frames a second. 10 by default. */
  readonly fps?: number;
}

/** GIF counts hundredths of a second, and browsers slow down a frame of less than two. */
const [LEAST_FPS, MOST_FPS] = [0.01, 50];

function check(folders: readonly string[], { frame, out, fps }: PlotOptions, isAnimation: boolean): void {
  const twice = folders.find((folder, k) => folders.indexOf(folder) < k);
  const faults: [boolean, string][] = [
    [folders.length < 1 || folders.length > MOST_LINES, `a picture takes from 1 to ${MOST_LINES} runs`],
    [twice !== undefined, `${twice} is named twice`],
    [folders.length > 1 && out === undefined, "a picture of several runs needs --out"],
    [frame !== undefined && !(Number.isInteger(frame) && frame >= 0), `a frame's number cannot be ${frame}`],
    [frame !== undefined && isAnimation, "a .gif has all the frames; draw one --frame to a .png or .svg file"],
    [fps !== undefined && !isAnimation, "--fps is for an animation; give --out a name that ends in .gif"],
    [fps !== undefined && !(fps >= LEAST_FPS && fps <= MOST_FPS), `--fps must be from ${LEAST_FPS} to ${MOST_FPS}`],
  ];
  for (const [isFault, cause] of faults) if (isFault) throw new InputError(cause);
}

function viewersOf(runs: readonly SavedRun[], options: PictureOptions): Viewer[] {
  const [{ folder: firstFolder, problem: first }] = runs;
  return runs.map(({ folder, problem, scheme, weights }) =>
    blaming(folder, () => {
      if (problem.dimension !== first.dimension) {
        throw new InputError(`this run is ${problem.dimension}D, but ${firstFolder} is ${first.dimension}D`);
      }
      return viewerOf({ problem, scheme, weights, name: folder }, options, first.variables);
    }),
  );
}

/** Gives the path of the file that it wrote. */
export async function plot(source: string | readonly string[], options: PlotOptions = {}): Promise<string> {
  const folders = [source].flat();
  const isAnimation = /\.gif$/i.test(options.out ?? "");
  check(folders, options, isAnimation);
  const { frame, fps = 10, overwrite = options.out === undefined } = options;
  const { out = join(folders[0], `${frame === undefined ? FINAL : frameStem(frame)}.png`) } = options;
  const runs: SavedRun[] = [];
  try {
    for (const folder of folders) runs.push(new SavedRun(folder));
    const viewers = viewersOf(runs, options);
    if (isAnimation) {
      const write = newFile(out, overwrite, "--out");
      const reels = runs.map((run, k) => ({ states: run.states(), viewer: viewers[k] }));
      write(await toGif(animationOf(reels, options), fps));
    } else {
      const write = pictureFile(out, overwrite, "--out");
      const views = runs.map((run, k) => viewers[k]((frame === undefined ? run.last : run.frame(frame)).read()));
      await write(stateSpec(views, options));
    }
    return out;
  } finally {
    for (const run of runs) run.close();
  }
}
