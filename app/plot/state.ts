// A picture of one state of each of some runs: their lines in common panels, or their maps side by side.

import type { Spec } from "vega";
import { InputError } from "../../generator/input/errors.ts";
import type { OutputFields } from "../results/fields.ts";
import { bounds, extent, type Interval, validXml } from "./axes.ts";
import { linePlot, type Panel, type Series } from "./lines.ts";
import { type FieldMap, fieldMap, fieldMaps } from "./map.ts";
import { toPng } from "./render.ts";
import { type Layer, type PictureOptions, type Subject, type View, viewerOf } from "./view.ts";

/** A log scale shows at most this ratio unless told more, or a near vacuum would take up all the colours. */
const LOG_SPAN = 1e4;
/** Weaker gradients than this are mostly the scheme's own ripples. */
const SCHLIEREN_SPAN = 300;

/** For each layer, the few of its values that settle a scale, linear or logarithmic. */
export type Extremes = readonly (readonly number[])[];

export function extremesOf(views: readonly View[], earlier: Extremes = []): Extremes {
  return views[0].layers.map((_, k) => {
    const arrays = [earlier[k] ?? [], ...views.flatMap(({ layers }) => [layers[k].values, layers[k].exact?.y ?? []])];
    return [...bounds(arrays), ...bounds(arrays, true)].filter(Number.isFinite);
  });
}

/** The title has the facts that the views share, and each one's name the rest. */
function captions(views: readonly View[]): { title: string; names: string[] } {
  const isShared = (k: number): boolean => views.every(({ facts }) => facts[k] === views[0].facts[k]);
  const listOf = ({ facts }: View, shared: boolean): string =>
    facts.filter((fact, k) => fact && isShared(k) === shared).join(", ");
  return {
    title: listOf(views[0], true),
    names: views.map((view) => validXml([view.name, listOf(view, false)].filter(Boolean).join(": "))),
  };
}

/** The exact solution is drawn only if it is that of every run. */
function sharedExact(layers: readonly Layer[]): Series[] {
  const [{ exact }] = layers;
  const isSame = (other: Layer["exact"]): boolean =>
    !!other?.y.every((y, n) => Object.is(y, exact?.y[n]) && other.x[n] === exact?.x[n]);
  return exact && layers.every((layer) => isSame(layer.exact)) ? [{ name: "exact", style: "reference", ...exact }] : [];
}

function profiles(views: readonly View[], { range, log }: PictureOptions, extremes: Extremes): Spec {
  const { title, names } = captions(views);
  const across = extent(views.map(({ sides }) => sides[0].interval));
  const panels = views[0].layers.map(({ label }, k): Panel => {
    const truth = sharedExact(views.map(({ layers }) => layers[k]));
    const computed = views.map(({ sides: [{ centres }], layers }, run): Series => {
      const style = truth.length > 0 && centres.length <= 1000 ? "markers" : "line";
      return { name: views.length > 1 ? names[run] : "cell averages", style, x: centres, y: layers[k].values };
    });
    return {
      x: { label: views[0].sides[0].label, interval: across },
      y: { label, interval: range, log, covering: extremes[k] },
      series: [...truth, ...computed],
    };
  });
  return linePlot({ title, panels, columns: 1, size: [720, panels.length === 1 ? 400 : 200] });
}

function colourScale({ kind }: Layer, options: PictureOptions, covering: readonly number[]): Partial<FieldMap> {
  const [low, high] = options.range ?? extent([covering]);
  const isWide = kind === "positive" && low > 0 && high >= 100 * low;
  const isSchlieren = kind === "gradient" && (options.range ? low > 0 : covering.some((value) => value > 0));
  const log = options.log ?? (isWide || isSchlieren);
  const floor = high / (kind === "gradient" ? SCHLIEREN_SPAN : LOG_SPAN);
  const most = Math.max(-low, high);
  if (kind === "rotation" && !log) return { range: options.range ?? [-most, most], colours: "diverging" };
  const cropped: Interval | undefined = log && low < floor ? [floor, high] : undefined;
  return { log, range: options.range ?? cropped, covering, colours: kind === "gradient" ? "greys" : "viridis" };
}

function maps(views: readonly View[], options: PictureOptions, [covering]: Extremes): Spec {
  const { title, names } = captions(views);
  const scale = colourScale(views[0].layers[0], options, covering);
  const each = views.map(
    ({ sides, layers: [{ label, values }] }, run): FieldMap => ({
      title: views.length > 1 ? names[run] : title,
      label,
      axes: sides.map((side) => side.label),
      domain: sides.map(({ interval }) => interval),
      cells: sides.map(({ centres }) => centres.length),
      values,
      contours: options.contours,
      ...scale,
    }),
  );
  return views.length > 1 ? fieldMaps(title, each) : fieldMap(each[0]);
}

/** The scales take in `extremes`, which an animation gathers from all its frames. */
export function stateSpec(views: readonly View[], options: PictureOptions = {}, extremes = extremesOf(views)): Spec {
  const [{ sides, layers }] = views;
  for (const [k, { label }] of layers.entries()) {
    // A run's own picture must not fail where its slice is all solid.
    if (options.variable !== undefined && extremes[k].length === 0)
      throw new InputError(`${label} is not finite in any fluid cell of the picture`);
    if (options.log && !extremes[k].some((value) => value > 0)) {
      throw new InputError(`${label} is nowhere positive, so it has no log scale`);
    }
  }
  return (sides.length === 1 ? profiles : maps)(views, options, extremes);
}

/** One state's default picture, as the bytes of a PNG file. */
export function renderState(subject: Subject, fields: OutputFields): Promise<Uint8Array> {
  return toPng(stateSpec([viewerOf(subject, {})(fields)]));
}
