// Line plots: one or more panels of curves and markers under one legend.

import type { GroupMark, Mark, Spec } from "vega";
import { axis, extent, framed, type Interval, PIXELS_PER_UNIT, panelOf, shareOf, verbatim } from "./axes.ts";
import { thinLine, type Vertex } from "./thin-line.ts";

export interface Series {
  /** Series of one name share a colour and a place in the legend. */
  readonly name: string;
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  /** A `reference` is a black line, and a `printed` series is dashed, with the markers of the series `like`. */
  readonly style: "line" | "markers" | "both" | "reference" | "printed";
  readonly like?: string;
}

export interface Ruler {
  readonly label: string;
  readonly log?: boolean;
  /** The data's own when left out. */
  readonly interval?: Interval;
  /** More values that the data's own interval takes in. */
  readonly covering?: readonly number[];
}

export interface Panel {
  readonly title?: string;
  readonly x: Ruler;
  readonly y: Ruler;
  readonly series: readonly Series[];
}

interface LinePlot {
  readonly title?: string;
  readonly panels: readonly Panel[];
  /** Of each panel. */
  readonly size: readonly [width: number, height: number];
  readonly columns?: number;
}

// Okabe and Ito's palette, which colour-blind readers can tell apart.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const SHAPES = ["circle", "square", "triangle-up", "diamond", "triangle-down", "cross"];
const STROKE = "M-1.6,0H1.6";
const DASHES = "M-1.6,0H-0.4M0.4,0H1.6";

/** About as many fit in a row. */
const LEGEND_LETTERS = 100;

/** Lines are dashed once the colours have run out. */
export const MOST_LINES: number = 2 * COLOURS.length;

type IsDashed = (series: Series) => boolean;

function intervalOf(ruler: Ruler, values: readonly ArrayLike<number>[]): Interval {
  if (ruler.interval) return ruler.interval;
  const [low, high] = extent([...values, ruler.covering ?? []], ruler.log);
  const margin = ruler.log ? (high / low) ** 0.05 : (high - low) * 0.05;
  return ruler.log ? [low / margin, high * margin] : [low - margin, high + margin];
}

/** A line is thinned, and broken where it cannot be drawn. Markers are all kept. */
function verticesOf({ x, y, style }: Series, panel: Panel, across: Interval, width: number): Vertex[] {
  const drawable = (value: number, ruler: Ruler): boolean => Number.isFinite(value) && (!ruler.log || value > 0);
  const share = shareOf(across, panel.x.log);
  const curve = {
    length: x.length,
    across: (k: number): number => width * share(x[k]),
    y: (k: number): number => (drawable(x[k], panel.x) && drawable(y[k], panel.y) ? y[k] : Number.NaN),
  };
  if (style === "line" || style === "reference") return thinLine(curve, 1 / PIXELS_PER_UNIT);
  return Array.from(x, (_, k) => ({ across: curve.across(k), y: curve.y(k) })).filter(({ y }) => !Number.isNaN(y));
}

function panelMark(panel: Panel, index: number, [width, height]: LinePlot["size"], isDashed: IsDashed): GroupMark {
  const across = intervalOf(
    panel.x,
    panel.series.map((series) => series.x),
  );
  const vertices = panel.series.map((series) => verticesOf(series, panel, across, width));
  const inView = vertices.map((all) => all.filter((vertex) => vertex.across >= 0 && vertex.across <= width));
  const up = intervalOf(
    panel.y,
    inView.map((shown) => shown.map(({ y }) => y)),
  );
  const axes = [
    axis({ ...panel.x, name: "x", interval: across, length: width, grid: true }),
    axis({ ...panel.y, name: "y", interval: up, length: height, grid: true }),
  ];
  const data = panel.series.map(({ name }, k) => ({
    name: `series${index}_${k}`,
    values: vertices[k].map((vertex) => ({ name, ...vertex, defined: !Number.isNaN(vertex.y) })),
  }));
  const place = { x: { field: "across" }, y: { scale: "y", field: "y" } };
  const stroke = { scale: "colour", field: "name" };
  const marks = panel.series.flatMap((series, k): Mark[] => {
    const { style } = series;
    const from = { data: data[k].name };
    const strokeWidth = { value: style === "reference" ? 1 : 1.4 };
    const strokeDash = { value: isDashed(series) ? [5, 4] : [] };
    const defined = { field: "defined" };
    const line: Mark = {
      type: "line",
      from,
      encode: { enter: { ...place, defined, stroke, strokeWidth, strokeDash } },
    };
    const shown = inView[k].length;
    const size = { value: shown > width / 2 ? 7 : shown > width / 8 ? 16 : 32 };
    const shape = { scale: "marker", field: "name" };
    const look = { stroke, shape, size, strokeWidth: { value: 0.9 }, fill: { value: "transparent" } };
    const markers: Mark = { type: "symbol", from, encode: { enter: { ...place, ...look } } };
    return style === "markers" ? [markers] : style === "both" || style === "printed" ? [line, markers] : [line];
  });
  return {
    ...panelOf(panel.title, width, height),
    data,
    scales: axes.map(({ scale }) => scale),
    axes: axes.map(({ axis }) => axis),
    // The first series is drawn last, on top.
    marks: framed(marks.toReversed(), width, height),
  };
}

export function linePlot({ title, panels, size, columns }: LinePlot): Spec {
  const entries = [...new Map(panels.flatMap((panel) => panel.series).map((one) => [one.name, one])).values()];
  const coloured = [...new Set(entries.filter((one) => one.style !== "reference").map((one) => one.like ?? one.name))];
  const slot = (one: Series): number => Math.max(0, coloured.indexOf(one.like ?? one.name)) % COLOURS.length;
  const isDashed: IsDashed = ({ style, name }) =>
    style === "printed" || (style === "line" && coloured.indexOf(name) >= COLOURS.length);
  const scale = (name: string, pick: (one: Series) => string) => ({
    name,
    type: "ordinal" as const,
    domain: entries.map((one) => one.name),
    range: entries.map(pick),
  });
  const key = (one: Series): string =>
    isDashed(one) ? DASHES : one.style === "line" || one.style === "reference" ? STROKE : SHAPES[slot(one)];
  const letters = entries.reduce((sum, { name }) => sum + name.length, 0);
  const longest = Math.max(...entries.map(({ name }) => name.length));
  return {
    title: title === undefined ? undefined : { text: verbatim(title) },
    layout: { columns: columns ?? panels.length, padding: { row: 12, column: 18 }, bounds: "full", align: "all" },
    scales: [
      scale("colour", (one) => (one.style === "reference" ? "#000" : COLOURS[slot(one)])),
      scale("marker", (one) => SHAPES[slot(one)]),
      scale("key", key),
    ],
    legends: [
      {
        stroke: "colour",
        shape: "key",
        orient: "bottom",
        direction: "horizontal",
        columns: letters > LEGEND_LETTERS ? Math.max(1, Math.min(4, Math.floor(LEGEND_LETTERS / longest))) : undefined,
        symbolFillColor: "transparent",
        symbolSize: 70,
        labelOffset: 8,
        columnPadding: 14,
        offset: 8,
      },
    ],
    marks: panels.map((panel, index) => panelMark(panel, index, size, isDashed)),
  };
}
