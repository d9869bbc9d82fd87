// A field on a 2D grid as a colour map or as contour lines, at true aspect, with a colour bar and solid cells masked.

import { encode } from "fast-png";
import { type Data, type Mark, type Scale, type Spec, scheme } from "vega";
import { AXES } from "../../runtime/axes.ts";
import {
  axis,
  extent,
  framed,
  type Interval,
  logTicks,
  PIXELS_PER_UNIT,
  panelOf,
  shareOf,
  tickFormat,
  verbatim,
} from "./axes.ts";
import { contourShares, isTooDenseToTrace, padded, paintedLevels } from "./contours.ts";
import { type Raster, thinMap } from "./thin-map.ts";

export interface FieldMap extends Raster {
  readonly title?: string;
  /** The variable's name, over the colour bar. */
  readonly label: string;
  readonly domain: readonly Interval[];
  /** The names of the two directions; x and y when left out. */
  readonly axes?: readonly string[];
  /** Contour lines always take viridis, since the others have white in them. */
  readonly colours?: keyof typeof SCHEMES;
  readonly log?: boolean;
  /** What the colours or the contours span; the field's own extent when left out. */
  readonly range?: Interval;
  /** More values that the field's own extent takes in. */
  readonly covering?: readonly number[];
  /** Draws this many contour lines, equally spaced on the scale, instead of colours. */
  readonly contours?: number;
  /** The room that the picture may take. */
  readonly size?: readonly [width: number, height: number];
}

const GREY = [190, 190, 190, 255];

/** Each colour by its share of the range, and one for solid cells that is none of them. */
const SCHEMES = {
  viridis: { at: (share: number): string => scheme("viridis")(share), solid: GREY },
  diverging: { at: (share: number): string => scheme("redblue")(1 - share), solid: [130, 130, 130, 255] },
  greys: {
    at: (share: number): string => `rgb(${Array(3).fill(Math.round(255 * (1 - share)))})`,
    solid: [222, 196, 150, 255],
  },
};
const SHADES = 256;
/** A domain so thin that its true aspect would show nothing is stretched to this size. */
const LEAST_SIDE = 20;

/** The palest end of viridis is left out for lines, which would not show on white. */
function palette(at: (share: number) => string, forLines: boolean): string[] {
  return Array.from({ length: SHADES }, (_, k) => at((k / (SHADES - 1)) * (forLines ? 0.85 : 1)));
}

/** One pixel a cell. Numbers are painted only if there are `colours`, and NaN only if there is a `blank`. */
function imageUrl({ cells: [nx, ny], values: shares }: Raster, colours?: readonly string[], blank?: number[]): string {
  const shades = colours?.map((colour) => [...(colour.match(/\d+/g) ?? []).map(Number), 255]);
  const data = new Uint8Array(4 * nx * ny);
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) {
      const share = shares[j * nx + i];
      const shade = Math.round(Math.min(1, Math.max(0, share)) * (SHADES - 1));
      const pixel = Number.isNaN(share) ? blank : shades?.[shade];
      if (pixel) data.set(pixel, 4 * ((ny - 1 - j) * nx + i));
    }
  }
  const png = encode({ width: nx, height: ny, data }, { zlib: { level: 1 } });
  return `data:image/png;base64,${Buffer.from(png).toString("base64")}`;
}

export function fieldMap(map: FieldMap): Spec & { width: number; height: number } {
  const { domain, axes: labels = AXES, contours, log = false, size: [roomX, roomY] = [900, 520] } = map;
  const [spanX, spanY] = domain.map(([low, high]) => high - low);
  const zoom = Math.min(roomX / spanX, roomY / spanY);
  const [width, height] = [spanX, spanY].map((span) => Math.max(LEAST_SIDE, span * zoom));
  const range = map.range ?? extent([map.values, map.covering ?? []], log);
  const share = shareOf(range, log);
  const pixels = [width, height].map((side) => Math.floor(side * PIXELS_PER_UNIT));
  const { cells, values } = thinMap(map, pixels);
  const shares = { cells, values: values.map(share) };
  const { at, solid } = SCHEMES[(contours === undefined && map.colours) || "viridis"];
  const colours = palette(at, contours !== undefined);
  const box = { width: { value: width }, height: { value: height } };
  const data: Data[] = [];
  const marks: Mark[] = [];

  const addImage = (url: string): void => {
    const off = { value: false };
    marks.push({ type: "image", encode: { enter: { ...box, url: { value: url }, smooth: off, aspect: off } } });
  };
  const addContours = (count: number): void => {
    const [grid, thresholds] = [padded(shares), contourShares(count, map.range !== undefined)];
    if (isTooDenseToTrace(grid, thresholds)) {
      addImage(imageUrl(paintedLevels(grid, thresholds, pixels), colours));
      return;
    }
    const [dx, dy] = [width / cells[0], height / cells[1]];
    data.push({
      name: "contours",
      values: [
        {
          width: grid.cells[0],
          height: grid.cells[1],
          values: grid.values,
          scale: [dx, -dy],
          translate: [-dx, height + dy],
        },
      ],
      transform: [{ type: "isocontour", thresholds }],
    });
    marks.push({
      type: "path",
      from: { data: "contours" },
      encode: { enter: { stroke: { scale: "share", field: "contour.value" }, strokeWidth: { value: 0.6 } } },
      transform: [{ type: "geopath", field: "datum.contour" }],
    });
  };
  if (contours === undefined) addImage(imageUrl(shares, colours, solid));
  else {
    addContours(contours);
    if (values.some(Number.isNaN)) addImage(imageUrl(shares, undefined, solid));
  }

  const axes = [
    axis({ name: "x", label: labels[0], interval: domain[0], length: width }),
    axis({ name: "y", label: labels[1], interval: domain[1], length: height }),
  ];
  const bar: Scale = log
    ? { name: "bar", type: "log", domain: [...range], range: colours, interpolate: "rgb" }
    : { name: "bar", type: "linear", domain: [...range], range: colours, interpolate: "rgb", zero: false };
  return {
    title: map.title === undefined ? undefined : { text: verbatim(map.title), frame: "group" },
    width,
    height,
    data,
    scales: [
      ...axes.map(({ scale }) => scale),
      bar,
      { name: "share", type: "quantize", domain: [0, 1], range: colours },
    ],
    axes: axes.map(({ axis }) => axis),
    legends: [
      {
        fill: "bar",
        type: "gradient",
        title: verbatim(map.label),
        gradientLength: Math.max(100, height - 20),
        gradientThickness: 14,
        format: tickFormat(range, log),
        values: log ? logTicks(range) : undefined,
      },
    ],
    marks: framed(marks, width, height),
  };
}

/** Several maps under one title: wide ones above each other, and others side by side. */
export function fieldMaps(title: string, maps: readonly FieldMap[]): Spec {
  const [spanX, spanY] = maps[0].domain.map(([low, high]) => high - low);
  const isWide = spanX > 1.5 * spanY;
  const marks = maps.map((map): Mark => {
    const { width, height, data, scales, axes, legends, marks } = fieldMap({
      ...map,
      size: isWide ? [900, 320] : [420, 420],
    });
    return { ...panelOf(map.title, width, height), data, scales, axes, legends, marks };
  });
  const columns = isWide ? 1 : Math.ceil(Math.sqrt(maps.length));
  return { title: { text: verbatim(title) }, layout: { columns, padding: 18, bounds: "full", align: "all" }, marks };
}
