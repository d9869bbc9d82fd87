// Turns a Vega specification into SVG or PNG, with no browser and no font of the machine's.

import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import { type Config, parse, type Spec, View } from "vega";
import { PIXELS_PER_UNIT } from "./axes.ts";

const FONT = "DejaVu Sans";

const STYLE: Config = {
  background: "white",
  padding: 12,
  title: { font: `${FONT}, sans-serif`, fontSize: 13, fontWeight: "normal", offset: 8 },
  axis: { titleFontWeight: "normal", domainColor: "#333", tickColor: "#333", gridColor: "#e8e8e8" },
  legend: { titleFontWeight: "normal", labelLimit: 900 },
  style: {
    "guide-label": { font: `${FONT}, sans-serif`, fontSize: 11, fill: "#222" },
    "guide-title": { font: `${FONT}, sans-serif`, fontSize: 12, fill: "#222" },
  },
};

export async function toSvg(spec: Spec): Promise<string> {
  const view = new View(parse(spec, STYLE), { renderer: "none" });
  // Vega would log a failure and draw half a picture.
  let failure: unknown;
  Object.assign(view, { error: (error: unknown) => (failure ??= error) });
  try {
    const svg = await view.toSVG();
    if (failure !== undefined) throw failure;
    return svg;
  } finally {
    view.finalize();
  }
}

let rasteriser: Promise<Uint8Array> | undefined;

/** Starts the rasteriser, and gives the font. */
async function startRasteriser(): Promise<Uint8Array> {
  const { resolve } = createRequire(import.meta.url);
  await initWasm(readFile(resolve("@resvg/resvg-wasm/index_bg.wasm")));
  return readFile(resolve("dejavu-fonts-ttf/ttf/DejaVuSans.ttf"));
}

export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly rgba: Uint8Array;
}

type Image = ReturnType<InstanceType<typeof Resvg>["render"]>;

async function rasterise<T>(spec: Spec, take: (image: Image) => T): Promise<T> {
  rasteriser ??= startRasteriser();
  const [svg, font] = await Promise.all([toSvg(spec), rasteriser]);
  const drawing = new Resvg(svg, {
    font: { fontBuffers: [font], defaultFontFamily: FONT },
    // Cells stay squares. The rasteriser does not know the style by which Vega asks for that.
    imageRendering: 1,
    fitTo: { mode: "zoom", value: PIXELS_PER_UNIT },
  });
  const image = drawing.render();
  try {
    return take(image);
  } finally {
    image.free();
    drawing.free();
  }
}

export const toPng = (spec: Spec): Promise<Uint8Array> => rasterise(spec, (image) => image.asPng());

export const toPixels = (spec: Spec): Promise<Pixels> =>
  rasterise(spec, ({ width, height, pixels }) => ({ width, height, rgba: pixels }));
