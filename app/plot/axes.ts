// Scales and axes that line plots and maps share.

import { type Axis, type GroupMark, type Mark, type Scale, type SignalRef, stringValue } from "vega";

export type Interval = readonly [number, number];

/** A PNG has this many pixels to each of a specification's units. */
export const PIXELS_PER_UNIT = 2;

export const validXml = (text: string): string => text.replace(/[\p{Cc}\ufffe\uffff]/gu, "\ufffd");

/**
 * Any text, as a title. Vega turns a title into an expression, and its parser takes a string such as "constructor" or
 * "if" for the name of a signal. It does not once the string has a space in front.
 */
export function verbatim(text: string): SignalRef {
  return { signal: `slice(${stringValue(` ${validXml(text)}`)}, 1)` };
}

/** The share of the way that a value lies along a range. */
export function shareOf([low, high]: Interval, log = false): (value: number) => number {
  if (!log) return (value) => (value - low) / (high - low);
  return (value) => (value <= 0 ? -1 : Math.log(value / low) / Math.log(high / low));
}

/** The least and greatest finite value, or on a log scale positive value. Both are infinite if there is none. */
export function bounds(arrays: readonly ArrayLike<number>[], log = false): Interval {
  let [low, high] = [Infinity, -Infinity];
  for (const values of arrays) {
    for (let k = 0; k < values.length; k++) {
      if (!Number.isFinite(values[k]) || (log && values[k] <= 0)) continue;
      low = Math.min(low, values[k]);
      high = Math.max(high, values[k]);
    }
  }
  return [low, high];
}

/** The same for a scale: a flat field gets some room around it. */
export function extent(arrays: readonly ArrayLike<number>[], log = false): Interval {
  const [low, high] = bounds(arrays, log);
  if (low > high) return [1, 10];
  const size = Math.max(Math.abs(low), Math.abs(high));
  return high - low > 1e-12 * size ? [low, high] : [low - (size || 20) / 20, high + (size || 20) / 20];
}

/** The number format for the ticks of an interval. Vega picks the digits that tell neighbouring ticks apart. */
export function tickFormat([low, high]: Interval, log = false): string {
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (log) return low >= 1e-3 && high < 1e5 ? "~f" : "~e";
  return size >= 1e-3 && size < 1e5 ? "~f" : "~e";
}

/** Round values on a log scale: decades when there are several, else 1, 2, 5; Vega's own within a factor of five. */
export function logTicks([low, high]: Interval): number[] | undefined {
  const decades = Math.log10(high / low);
  if (decades < 0.7) return undefined;
  const stride = Math.ceil(decades / 8);
  const ticks: number[] = [];
  for (let power = Math.floor(Math.log10(low) / stride) * stride; 10 ** power <= high; power += stride) {
    for (const digit of decades < 2.5 ? [1, 2, 5] : [1]) ticks.push(Number(`${digit}e${power}`));
  }
  return ticks.filter((tick) => tick >= low && tick <= high);
}

interface AxisRequest {
  readonly name: "x" | "y";
  readonly label: string;
  readonly interval: Interval;
  readonly length: number;
  readonly log?: boolean;
  readonly grid?: boolean;
}

export function axis({ name, label, interval, length, log, grid }: AxisRequest): { scale: Scale; axis: Axis } {
  const range = name === "x" ? [0, length] : [length, 0];
  const domain = [...interval];
  return {
    scale: log ? { name, type: "log", domain, range } : { name, type: "linear", domain, range, zero: false },
    axis: {
      scale: name,
      orient: name === "x" ? "bottom" : "left",
      title: verbatim(label),
      format: tickFormat(interval, log),
      tickCount: log ? 20 : Math.max(2, Math.round(length / (name === "x" ? 75 : 50))),
      values: log ? logTicks(interval) : undefined,
      labelOverlap: "greedy",
      grid: grid ?? false,
    },
  };
}

/** A group with a title, scales and axes of its own, for a layout of several. */
export function panelOf(title: string | undefined, width: number, height: number): GroupMark {
  return {
    type: "group",
    title: title === undefined ? undefined : { text: verbatim(title), frame: "group", fontSize: 12 },
    signals: [
      { name: "width", value: width },
      { name: "height", value: height },
    ],
    encode: { enter: { width: { value: width }, height: { value: height } } },
  };
}

/** Marks clipped to the axes, with a frame around them. */
export function framed(marks: Mark[], width: number, height: number): Mark[] {
  const box = { width: { value: width }, height: { value: height } };
  return [
    { type: "group", encode: { enter: { ...box, clip: { value: true } } }, marks },
    { type: "rect", encode: { enter: { ...box, stroke: { value: "#333" } } } },
  ];
}
