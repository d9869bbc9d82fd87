// Pictures, one after another, as a GIF file that loops.

import { createRequire } from "node:module";
import type { Spec } from "vega";
import { type Pixels, toPixels } from "./render.ts";

type Palette = number[][];

/** What we use of gifenc, which has no types. */
interface Gifenc {
  nearestColorIndexWithDistance(palette: Palette, colour: readonly number[]): [index: number, squared: number];
  GIFEncoder(): {
    writeFrame(indices: Uint8Array, width: number, height: number, options: { palette?: Palette; delay: number }): void;
    finish(): void;
    bytesView(): Uint8Array;
  };
}

const { GIFEncoder, nearestColorIndexWithDistance: nearest }: Gifenc = createRequire(import.meta.url)("gifenc");

const MOST_COLOURS = 256;

/** A pixel's bytes are red, green, blue and alpha. */
const channelsOf = (pixel: number): number[] => [...new Uint8Array(Uint32Array.of(pixel).buffer, 0, 3)];

/**
 * The commonest colours, as close together as their number allows. gifenc's own quantiser drops the low bits, which
 * would put false contours into a smooth field.
 */
function paletteOf(pixels: Uint32Array): Palette {
  const counts = new Map<number, number>();
  for (const pixel of pixels) counts.set(pixel, (counts.get(pixel) ?? 0) + 1);
  const colours = [...counts].sort(([, a], [, b]) => b - a).map(([pixel]) => channelsOf(pixel));
  for (let gap = 1; ; gap *= 1.5) {
    const palette = colours.slice(0, 1);
    for (const colour of colours) {
      if (palette.length <= MOST_COLOURS && nearest(palette, colour)[1] >= gap) palette.push(colour);
    }
    if (palette.length <= MOST_COLOURS) return palette;
  }
}

function indexed(pixels: Uint32Array, palette: Palette): Uint8Array {
  const known = new Map<number, number>();
  return new Uint8Array(pixels.length).map((_, k) => {
    if (!known.has(pixels[k])) known.set(pixels[k], nearest(palette, channelsOf(pixels[k]))[0]);
    return known.get(pixels[k]) as number;
  });
}

/** Cropped, or filled out with white. A legend that gains an entry may change a picture's size. */
function resized({ width, height, rgba }: Pixels, size: Pixels): Uint32Array {
  const result = new Uint8Array(size.rgba.length).fill(255);
  for (let row = 0; row < Math.min(height, size.height); row++) {
    result.set(rgba.subarray(4 * row * width, 4 * (row * width + Math.min(width, size.width))), 4 * row * size.width);
  }
  return new Uint32Array(result.buffer);
}

/** The first picture gives the size and the palette: its colour bar or its legend has the colours of them all. */
export async function toGif(specs: Iterable<Spec>, perSecond: number): Promise<Uint8Array> {
  const gif = GIFEncoder();
  let first: Pixels | undefined;
  let palette: Palette | undefined;
  for (const spec of specs) {
    const pixels = await toPixels(spec);
    first ??= pixels;
    const rgba = resized(pixels, first);
    palette ??= paletteOf(rgba);
    const options = { delay: 1000 / perSecond, ...(pixels === first && { palette }) };
    gif.writeFrame(indexed(rgba, palette), first.width, first.height, options);
  }
  gif.finish();
  return gif.bytesView();
}
