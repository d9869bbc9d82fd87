import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { GifReader } from "omggif";
import { expect, it } from "vitest";
import { plot, run } from "../../app/index.ts";
import { scratch } from "../support/cli.ts";

const quiet = { backend: "ts", threads: 1 };
/** u = t everywhere. */
const rising = {
  equation: "advection",
  domain: [
    [0, 4],
    [0, 1],
  ],
  cells: [8, 2],
  end: 10,
  initial: { u: 0 },
  source: { u: 1 },
  boundary: "periodic",
};

it("animates every frame and the last state, on one colour scale, in a picture that stands still", async () => {
  const folder = scratch();
  await run(rising, { ...quiet, out: folder, every: 5, end: 10 });
  await run(undefined, { ...quiet, restart: folder, every: 100, end: 20 });
  const out = await plot(folder, { out: join(folder, "film.GIF"), fps: 4 });
  const gif = new GifReader(readFileSync(out));
  const { width, height } = gif;
  expect([gif.numFrames(), gif.loopCount(), gif.frameInfo(1).delay]).toEqual([4, 0, 25]);
  const frames = [0, 1, 2, 3].map((k) => {
    const pixels = Buffer.alloc(4 * width * height);
    gif.decodeAndBlitFrameRGBA(k, pixels);
    return pixels;
  });
  // Viridis at 0, 1/4, 1/2 and 1, as matplotlib has it.
  const viridis = [
    [68, 1, 84],
    [59, 82, 139],
    [33, 145, 140],
    [253, 231, 37],
  ];
  const middle = 4 * (Math.floor(height / 2) * width + Math.floor(width / 2));
  for (const [k, pixels] of frames.entries()) {
    expect(Math.hypot(...viridis[k].map((level, channel) => pixels[middle + channel] - level))).toBeLessThan(8);
  }
  const [first, ...later] = frames.map((pixels) => pixels.subarray(4 * width * (height - 80)).toString("hex"));
  expect(later.map((axis) => axis === first)).toEqual([true, true, true]);
  await expect(plot(folder, { out })).rejects.toThrow("--overwrite");
});

it("draws a frame beside its files, and animates the times that runs share", async () => {
  const [one, other] = [scratch(), scratch()];
  await run("sod", { ...quiet, cells: 20, out: one, every: 0.05 });
  await run("sod", { ...quiet, cells: 30, out: other, every: 0.1, scheme: "weno-5", format: ["npy"] });
  expect(await plot(one, { frame: 1, variable: "u" })).toBe(join(one, "frame-0001.png"));
  const still = await plot([one, other], { frame: 1, out: join(one, "both.svg") });
  expect(readFileSync(still, "utf8")).toMatch(
    /hweno-u-1d, scale-invariant weights, 20 cells, t = 0\.05<.*weno-5, .*30 cells, t = 0\.1</,
  );
  const film = await plot([one, other], { variable: "rho", out: join(one, "both.gif") });
  expect(new GifReader(readFileSync(film)).numFrames()).toBe(3);
});

it("refuses what it cannot draw, and writes nothing", async () => {
  const [line, plane, pictures] = [scratch(), scratch(), scratch()];
  await run("sod", { ...quiet, cells: 20, out: line, every: 1, steps: 0 });
  await run(rising, { ...quiet, out: plane, steps: 0 });
  const [png, gif] = ["a.png", "a.gif"].map((name) => join(pictures, name));
  for (const [folders, options, message] of [
    [[], {}, "from 1 to 12 runs"],
    [[line, plane], {}, "needs --out"],
    [[line, line], { out: png }, "named twice"],
    [[line, plane], { out: png }, `${plane}: this run is 2D`],
    [line, { frame: -1 }, "cannot be -1"],
    [line, { frame: 0, out: gif }, "has all the frames"],
    [line, { fps: 5 }, "ends in .gif"],
    [line, { fps: 500, out: gif }, "from 0.01 to 50"],
    [line, { out: gif }, "two times or more"],
    [plane, { out: gif }, "--every"],
  ]) {
    await expect(plot(folders, options)).rejects.toThrow(message);
  }
  expect(readdirSync(pictures)).toEqual([]);
  expect(existsSync(join(line, "final.png"))).toBe(false);
});
