import { decode } from "fast-png";
import { describe, expect, it } from "vitest";
import { toPng, toSvg } from "../../app/plot/render.ts";
import { loadProblem } from "../../app/problems/load.ts";
import { specOf, state } from "./support.ts";

const svgOf = ([problem, fields], options) => toSvg(specOf(problem, fields, options));

/** The box around the pixels of one colour, left of the colour bar. */
function boxOf({ width, height, data }, colour) {
  const box = { left: Infinity, right: 0, top: Infinity, bottom: 0 };
  const has = (x, y) => colour.every((level, k) => data[4 * (y * width + x) + k] === level);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x + 40 < width; x++) {
      if (!(has(x, y) && has(x + 20, y) && has(x + 40, y))) continue;
      Object.assign(box, { left: Math.min(box.left, x), right: Math.max(box.right, x + 41) });
      Object.assign(box, { top: Math.min(box.top, y), bottom: y + 1 });
    }
  }
  return box;
}

describe("a map", () => {
  it("has y upwards, true aspect, masked solids and lettering", async () => {
    const [problem, fields] = state(
      "forward-step",
      [30, 20],
      (x, y) => (x < 1 && y > 0.5 ? 2 : 1),
      (x, y) => x > 0.6 && y < 0.2,
    );
    const image = decode(await toPng(specOf(problem, fields)));
    const [high, low] = [
      [253, 231, 37],
      [68, 1, 84],
    ].map((colour) => boxOf(image, colour));
    const unit = (low.right - low.left) / 3;
    const place = ({ left, right, top, bottom }) =>
      [left - low.left, right - low.left, low.bottom - bottom, low.bottom - top].map((pixels) => pixels / unit);
    const within = (values) => values.map((value) => expect.closeTo(value, 1.7));
    expect(place(high)).toEqual(within([0, 1, 0.5, 1]));
    const title = image.data.subarray(0, 4 * image.width * (low.top - 20));
    expect(title.filter((level) => level < 100).length).toBeGreaterThan(1000);
    const { data, width } = image;
    const inStep = 4 * (Math.round(low.bottom - 0.1 * unit) * width + Math.round(low.left + 2 * unit));
    expect([...data.subarray(inStep, inStep + 3)]).toEqual([190, 190, 190]);
  });

  it("draws contours at the levels that were asked for", async () => {
    const svg = await svgOf(
      state("double-mach", [40, 10], (x) => x),
      { contours: 3, range: [1, 3] },
    );
    const paths = [...svg.matchAll(/ d="(M[^"]{200,})"/g)].map(([, path]) => path);
    const lefts = paths.map((path) => Math.min(...[...path.matchAll(/[ML](-?[\d.]+)/g)].map(([, x]) => Number(x))));
    // The domain [0, 4] is 900 wide.
    expect(lefts).toEqual([225, 450, 675].map((x) => expect.closeTo(x, 2)));
  });

  it("keeps ridges and walls one cell wide when cells are smaller than pixels", async () => {
    const cellOf = (x) => Math.floor(x * 1000);
    const [ridges, walls] = [(x) => Number(cellOf(x) % 301 === 150), (x) => cellOf(x) % 301 === 299];
    const image = decode(await toPng(specOf(...state("double-mach", [4000, 2], ridges, walls))));
    const row = Array.from({ length: image.width - 120 }, (_, x) => {
      const at = 4 * (Math.round(image.height / 2) * image.width + x);
      return image.data.subarray(at, at + 3).join();
    });
    const stripes = (colour) => row.filter((pixel, x) => pixel === colour && row[x - 1] !== colour).length;
    expect([stripes("253,231,37"), stripes("190,190,190")]).toEqual([13, 13]);
  });

  it("stretches a domain that is too thin to see", () => {
    const thin = {
      ...loadProblem("burgers-2d").document,
      domain: [
        [0, 1],
        [0, 1e-5],
      ],
    };
    expect(specOf(...state(thin, [50, 2], (x) => x))).toMatchObject({ width: 900, height: 20 });
  });

  it("paints contours that are too many to trace, where they belong", () => {
    const noisyLeft = (x, y) => (x < 2 ? Math.sin(999 * x * y) : x - 3);
    const spec = specOf(...state("double-mach", [800, 200], noisyLeft), { contours: 21, range: [-0.9, 0.9] });
    expect(spec.data).toEqual([]);
    const { data, width } = decode(Buffer.from(spec.marks[0].marks[0].encode.enter.url.value.split(",")[1], "base64"));
    const lines = [...Array(width).keys()].filter((x) => x > 0.51 * width && data[4 * x + 3] > 0);
    const levels = Array.from({ length: 21 }, (_, k) => expect.closeTo(2.1 + 0.09 * k, 2));
    expect(lines.map((x) => (4 * (x + 1)) / width)).toEqual(levels);
  });

  it("takes a log scale for a density that spans decades, unless told not to", () => {
    const scale = (value, options) =>
      specOf(...state("jet", [8, 4], value), options).scales.find(({ name }) => name === "bar").type;
    expect(scale((x) => 1000 ** x)).toBe("log");
    expect(scale((x) => 1000 ** x, { log: false })).toBe("linear");
    expect(scale((x) => 1000 ** x, { variable: "u" })).toBe("linear");
    expect(scale((x) => 1 + x)).toBe("linear");
  });

  it.each([0, 1, -3, 1e-30])("draws a field that is %d everywhere", async (value) => {
    for (const [name, cells] of [
      ["jet", [8, 4]],
      ["blast", [8]],
    ]) {
      expect(await svgOf(state(name, cells, () => value))).not.toContain("NaN");
    }
  });
});

describe("a line plot", () => {
  it("shows each variable, with the exact solution when there is one", async () => {
    const svg = await svgOf(state("lax", [10], Math.cos));
    for (const text of ["rho", "u", "p", "exact", "lax, mine, 10 cells, t = 0.16"])
      expect(svg).toContain(`>${text}</text>`);
    expect(await svgOf(state("blast", [10], Math.cos))).not.toContain("exact");
  });

  it("of many cells has few points, and keeps each spike and each solid's gap", async () => {
    const cellOf = (x) => Math.floor(x * 100_000);
    const spikes = { 30001: 4, 70002: -2, 80004: 3 };
    const value = (x) => spikes[cellOf(x)] ?? 1;
    const solid = (x) => (x > 0.5 && x < 0.6 && cellOf(x) !== 55_000) || cellOf(x) === 80_003;
    const svg = await svgOf(state("blast", [100_000], value, solid), { range: [-5, 5] });
    const [, path] = /class="mark-line.*? d="([^"]*)"/.exec(svg);
    // The panel is 720 by 400.
    const pieces = path
      .split("M")
      .slice(1)
      .map((piece) => piece.split("L").map((point) => point.split(",").map(Number.parseFloat)));
    expect(pieces.flat().length).toBeLessThan(6000);
    const ends = [0, 360, 395.5, 396.5, 432, 576, 576.5, 720];
    expect(pieces.flatMap((piece) => [piece[0][0], piece.at(-1)[0]])).toEqual(ends.map((x) => expect.closeTo(x, 1)));
    const peaks = pieces.flat().filter(([, y]) => y !== 160);
    expect(peaks).toEqual(
      [
        [216, 40],
        [504, 280],
        [576.5, 80],
      ].map((point) => point.map((at) => expect.closeTo(at, 1))),
    );
  });

  it("keeps a problem's name as text", async () => {
    const name = `<script>"{a}&'\\\uffff`;
    const svg = await svgOf(state({ ...loadProblem("lax").document, name }, [10], Math.cos));
    expect(svg).toContain(`>&lt;script&gt;"{a}&amp;'\\\ufffd, mine, 10 cells`);
    expect(svg).not.toMatch(/>[^"]*<script/);
  });
});

it.each([
  ["lax", { variable: "v" }, /unknown name "v"; the choices are .*rho, u, p/],
  ["lax", { contours: 5 }, "contours need a 2D run"],
  ["jet", { contours: 2.5 }, "whole number"],
  ["jet", { range: [2, 1] }, "from a lower to a higher"],
  ["jet", { range: [0, 1], log: true }, "cannot start at 0"],
  ["jet", { log: true }, "nowhere positive"],
  ["jet", { variable: "sqrt(rho)" }, "sqrt(rho) is not finite in any fluid cell"],
  ["jet", { variable: "process.exit(1)" }, "no lists, indices or dotted names"],
  ["jet", { variable: "mahc" }, 'did you mean "mach"'],
  ["jet", { slice: { z: 0 } }, 'unknown coordinate "z"'],
  ["jet", { slice: { x: 7 } }, "x = 7 is outside the domain"],
  ["jet", { slice: { x: Number.NaN } }, "outside the domain"],
  ["jet", { slice: { x: 0.5, y: 0 } }, "leaves one cell"],
  ["jet", { slice: { x: 0.5 }, contours: 3 }, "contours need"],
  ["jet", { line: [[0], [1]] }, "each end needs x,y"],
  [
    "jet",
    {
      line: [
        [0, 0],
        [0, 0],
      ],
    },
    "the same point",
  ],
  [
    "jet",
    {
      line: [
        [0, 0],
        [0, 9],
      ],
    },
    "y = 9 is outside",
  ],
  [
    "jet",
    {
      line: [
        [0, 0],
        [1, 0],
      ],
      slice: { y: 0 },
    },
    "not both",
  ],
])("refuses %s with %o", (name, options, message) => {
  expect(() => specOf(...state(name, name === "lax" ? [4] : [4, 2], () => -1), options)).toThrow(message);
});

it.each([
  ["constructor", [4]],
  ["if", [4, 2]],
])("labels a variable named %s on %j cells", async (name, cells) => {
  const equation = { variables: [name], flux: cells.map(() => [name]) };
  const domain = cells.map(() => [0, 1]);
  const problem = { equation, domain, cells, end: 1, initial: { [name]: 0 }, boundary: "periodic" };
  expect(await svgOf(state(problem, cells, Math.cos))).toContain(`>${name}</text>`);
});
