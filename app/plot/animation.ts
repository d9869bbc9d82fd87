// A picture for each time at which some runs all have a state, on one scale throughout.

import type { Spec } from "vega";
import { InputError } from "../../generator/input/errors.ts";
import { rounded } from "../../runtime/axes.ts";
import type { SavedState } from "../results/saved-run.ts";
import { type Extremes, extremesOf, stateSpec } from "./state.ts";
import type { PictureOptions, View, Viewer } from "./view.ts";

interface Reel {
  readonly states: readonly SavedState[];
  readonly viewer: Viewer;
}

/** All of one length, so that the title stands still. */
function timeTexts(times: readonly number[]): string[] {
  const isEnough = (decimals: number): boolean =>
    times.every((time) => Math.abs(Number(time.toFixed(decimals)) - time) <= 1e-6 * times[times.length - 1]);
  const decimals = [0, 1, 2, 3, 4, 5, 6, 7, 8].find(isEnough);
  const texts = times.map((time) => (decimals === undefined ? time.toExponential(5) : time.toFixed(decimals)));
  const width = texts.reduce((most, { length }) => Math.max(most, length), 0);
  return texts.map((text) => text.padStart(width, "\u2007"));
}

/** Each state is read twice, for the scales and for its picture, so that only one is in memory at a time. */
export function* animationOf(reels: readonly Reel[], options: PictureOptions): Generator<Spec> {
  const byTime = reels.map(({ states }) => new Map(states.map((state) => [rounded(state.time, 14), state])));
  const times = [...byTime[0].keys()].filter((time) => byTime.every((states) => states.has(time)));
  if (times.length < 2) throw new InputError("an animation needs two times or more at which every run has a frame");
  const texts = timeTexts(times);
  const viewsAt = (frame: number): View[] =>
    reels.map(({ viewer }, run) => viewer((byTime[run].get(times[frame]) as SavedState).read(), texts[frame]));
  const extremes = times.reduce<Extremes>((earlier, _, frame) => extremesOf(viewsAt(frame), earlier), []);
  for (const frame of times.keys()) yield stateSpec(viewsAt(frame), options, extremes);
}
