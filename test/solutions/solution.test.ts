import { describe, expect, it } from "vitest";
import { alone } from "../../app/parallel/group.ts";
import { loadProblem } from "../../app/problems/load.ts";
import { exactAverages } from "../../app/solutions/averages.ts";
import { measureErrors } from "../../app/solutions/errors.ts";
import { exactSolution } from "../../app/solutions/solution.ts";

const scalar = (equation, u, more = {}) =>
  loadProblem({ equation, domain: [[0, 1]], cells: [10], end: 1, initial: { u }, boundary: "periodic", ...more });
const tube = (more = {}) =>
  loadProblem({
    equation: "euler",
    domain: [[0, 1]],
    cells: [20],
    end: 0.1,
    initial: { rho: "x < 0.37 ? 1 : 0.125", u: 0, p: "x < 0.37 ? 1 : 0.1" },
    boundary: "outflow",
    ...more,
  });
const at = (problem, time, x, y = 0) =>
  exactSolution(problem, time)
    .sample([x, y].slice(0, problem.dimension).map((place) => Float64Array.of(place)))
    .map(([value]) => value);
const rowsOf = (problem, time) => {
  const [solution, [count]] = [exactSolution(problem, time), problem.setup.cells];
  return (row) => exactAverages(solution, problem.setup, { first: row * count, count });
};
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

describe("characteristics", () => {
  it.each([
    ["burgers-1d", (x) => 0.5 + Math.sin(Math.PI * x)],
    ["burgers-2d", (x, y) => 0.5 + Math.sin((Math.PI * (x + y)) / 2)],
  ])("carry the data of %s at their own speed, until they cross", (name, initial) => {
    const problem = loadProblem(name);
    for (const time of [problem.end, 0.99 / Math.PI]) {
      const x = Float64Array.from({ length: 200 }, (_, k) => k / 50);
      const u = x.map((foot) => initial(foot, 0.3));
      const moved = x.map((foot, k) => foot + u[k] * time);
      const heights = u.map((speed) => 0.3 + speed * time);
      expect([...exactSolution(problem, time).sample([moved, heights].slice(0, problem.dimension))[0]]).toEqual(
        near([...u], 12),
      );
    }
    expect(exactSolution(problem, 1.001 / Math.PI)).toBeUndefined();
  });

  it("see the shock that data with a seam have from the start", () => {
    expect(exactSolution(scalar("burgers", "x"), 0.01)).toBeUndefined();
  });

  it("advect a square wave around the domain, with exact averages in the cut cells", () => {
    const problem = scalar({ name: "advection", velocity: [-2] }, "x > 0.2 and x < 0.5 ? 1 : 0");
    const [averages, moments] = rowsOf(problem, 0.665)(0);
    expect([...averages]).toEqual(near([1, 0.7, 0, 0, 0, 0, 0, 0, 0.3, 1], 13));
    expect(moments[1]).toBeCloseTo((0.2 ** 2 - 0.5 ** 2) / 2, 13);
  });

  it.each([{ source: { u: "1" } }, { boundary: "outflow" }])("do not apply with %o", (more) => {
    expect(exactSolution(scalar("advection", "sin(2 * pi * x)", more), 0.1)).toBeUndefined();
  });
});

describe("two-state problems", () => {
  const SOD_STAR = [0.26557, 0.92745, 0.30313];

  it("are found in a user's file, with the diaphragm inside a cell", () => {
    expect(at(tube(), 0.1, 0.37 + 0.15)).toEqual(near(SOD_STAR, 4));
    expect(mean(rowsOf(tube(), 0.1)(0)[0])).toBeCloseTo(0.37 + 0.63 * 0.125, 13);
    expect(rowsOf(tube(), 0)(0)[0][7]).toBeCloseTo(0.4 + 0.6 * 0.125, 13);
  });

  it("are found along y, and carry the cross flow with the contact", () => {
    const initial = { rho: "y < 0.5 ? 1 : 0.125", u: "y < 0.5 ? 3 : -4", v: 0, p: "y < 0.5 ? 1 : 0.1" };
    const sides = (flank) => ({ left: flank, right: flank, bottom: "wall", top: "outflow" });
    const plane = (flank) =>
      tube({
        domain: [
          [0, 2],
          [0, 1],
        ],
        cells: [4, 9],
        initial,
        boundary: sides(flank),
      });
    expect(at(plane("periodic"), 0.1, 1, 0.65)).toEqual(near(SOD_STAR.toSpliced(1, 0, -4), 4));
    expect(at(plane("periodic"), 0.1, 1, 0.55)[1]).toBe(3);
    const row = rowsOf(plane("periodic"), 0.1);
    expect(mean(Array.from({ length: 9 }, (_, j) => row(j)[0][2]))).toBeCloseTo(0.5625, 13);
    expect(exactSolution(plane("wall"), 0.1)).toBeUndefined();
  });

  it("hold until a wave reaches an end", () => {
    const arrival = 0.37 / Math.sqrt(1.4);
    expect(exactSolution(tube(), 0.999 * arrival)).toBeDefined();
    expect(exactSolution(tube(), 1.001 * arrival)).toBeUndefined();
  });

  it("hold only while the ends start no wave", () => {
    const inflow = (rho) => ({ left: { state: { rho, u: 0, p: 1 } }, right: "wall" });
    const moving = { rho: "x < 0.5 ? 1 : 2", u: 1, p: 1 };
    expect(exactSolution(tube({ boundary: inflow(1) }), 0.1)).toBeDefined();
    for (const more of [{ boundary: inflow(2) }, { boundary: "periodic" }, { boundary: "wall", initial: moving }]) {
      expect(exactSolution(tube(more), 0.1)).toBeUndefined();
    }
  });

  it("allow data that are undefined at the diaphragm itself", () => {
    const problem = tube({ initial: { rho: "2 - (x - 0.5) / abs(x - 0.5)", u: 1, p: 1 } });
    expect([0.89, 0.91].map((x) => at(problem, 0.4, x)[0])).toEqual([3, 1]);
  });

  it("give Burgers' shock and fan", () => {
    const [shock, fan] = ["1 : 0", "-1 : 1"].map((u) => scalar("burgers", `x < 0.5 ? ${u}`, { boundary: "outflow" }));
    expect([0.69, 0.71].flatMap((x) => at(shock, 0.4, x))).toEqual([1, 0]);
    expect([0.05, 0.6].flatMap((x) => at(fan, 0.4, x))).toEqual(near([-1, 0.25], 13));
  });

  it.each(["blast", "shu-osher", "riemann-2d", "double-mach", "forward-step", "jet"])("are not seen in %s", (name) => {
    expect(exactSolution(loadProblem(name), 1e-4)).toBeUndefined();
  });
});

describe("Sedov's problems", () => {
  it("keep the mass of the 2D domain, and end when the shock leaves it", () => {
    const problem = loadProblem("sedov-2d", { cells: [40] });
    const row = rowsOf(problem, 1);
    expect(mean(Array.from({ length: 40 }, (_, j) => mean(row(j)[0])))).toBeCloseTo(1, 4);
    expect([0.99, 1.01].map((x) => at(problem, 1, x)[0] > 4)).toEqual([true, false]);
    expect(exactSolution(problem, 1.25)).toBeUndefined();
  });
});

describe("measureErrors", () => {
  const plane = {
    domain: [
      [0, 3],
      [0, 5],
    ],
    cells: [3, 5],
    exact: { u: "x^2 + 12 * y * t" },
  };
  const problem = scalar("advection", 0, plane);
  // On unit cells at t = 1: the average, and the moments in x and y.
  const exact = (i, j) => [(i + 0.5) ** 2 + 1 / 12 + 12 * (j + 0.5), (i + 0.5) / 6, 1];
  const stateOf = (first, count, error) => {
    const values = Float64Array.from({ length: 9 * count }, (_, k) => {
      const [i, moment, j] = [k % 3, Math.floor(k / 3) % 3, first + Math.floor(k / 9)];
      return exact(i, j)[moment] + error(i, j, moment);
    });
    return { time: 1, slab: { first, count }, moments: 3, values };
  };

  it("gives the mean and the largest error of the averages and of each moment", () => {
    const errors = measureErrors(
      problem,
      stateOf(0, 5, (i, j, moment) => (i === 1 && j < 3 ? -5 * (moment + 1) : 0)),
      alone,
    );
    const norms = (size) => ({ l1: expect.closeTo(size, 12), linf: expect.closeTo(5 * size, 12) });
    expect(errors).toEqual({ ...norms(1), moments: [norms(2), norms(3)] });
  });

  it("leaves solid cells out", () => {
    const state = stateOf(0, 5, (i) => (i === 0 ? 100 : 1));
    const blocked = scalar("advection", 0, { ...plane, solid: "x < 1" });
    expect(measureErrors(blocked, state, alone).l1).toBeCloseTo(1, 12);
  });

  it("gives none where all is solid, or the solution is not finite", () => {
    const [state, broken] = [1, Number.NaN].map((error) => stateOf(0, 5, (i) => (i === 1 ? error : 0)));
    expect(measureErrors(scalar("advection", 0, { ...plane, solid: "x < 9" }), state, alone)).toBeUndefined();
    expect(measureErrors(problem, broken, alone)).toBeUndefined();
  });

  /** The errors from ranks that start at these layers, and the most bytes that one of them sent. */
  function onSlabs(problem, starts, stateOf) {
    const sent = [];
    const results = starts.map((first, rank) => {
      const gather = (value) => {
        sent[rank] = JSON.stringify(value);
        return sent.map((text) => JSON.parse(text));
      };
      const count = (starts[rank + 1] ?? problem.setup.cells.at(-1)) - first;
      return measureErrors(problem, stateOf(first, count), { rank, size: starts.length, gather });
    });
    return { errors: results.at(-1), bytes: Math.max(...sent.map((text) => text.length)) };
  }

  it("is the same to the last bit on any slabs", () => {
    const noisy = (first, count) => stateOf(first, count, (i, j, moment) => Math.sin(i + 7 * j + moment) / 3);
    expect(onSlabs(problem, [0, 2, 3], noisy).errors).toEqual(measureErrors(problem, noisy(0, 5), alone));
  });

  const cells = [3001];
  it.each([
    [
      "a formula with a solid",
      scalar("advection", 0, { cells, exact: { u: "sin(x + t)" }, solid: "abs(x - 0.5) < 0.1" }),
    ],
    ["advected jumps", scalar("advection", "floor(7 * x)", { cells })],
    ["Burgers", scalar("burgers", "sin(2 * pi * x)", { cells })],
    ["two states", tube({ cells })],
    ["Sedov", loadProblem("sedov-1d", { cells })],
  ])("has the same bits on any 1D slabs, which send no record per cell: %s", (_, line) => {
    const length = 2 * line.variables.length;
    const noisy = (first, count) => {
      const values = new Float64Array(length * count).map((_, k) => Math.sin(length * first + k));
      return { time: 0.001, slab: { first, count }, moments: 2, values };
    };
    const whole = measureErrors(line, noisy(0, 3001), alone);
    expect(whole.l1).toBeGreaterThan(0.5);
    const { errors, bytes } = onSlabs(line, [0, 511, 1024, 1027, 2999], noisy);
    expect(errors).toEqual(whole);
    expect(bytes).toBeLessThan(3000);
  });
});

describe("exactAverages", () => {
  it.each([4.01, 4.99, 6.01, 6.99])("finds a jump at %d cells, beside the edge of a block", (jump) => {
    const problem = scalar("advection", `x < ${jump / 10} ? 1 : 0`);
    const [averages] = exactAverages(exactSolution(problem, 0), problem.setup, { first: 4, count: 3 });
    expect([...averages]).toEqual(
      near(
        [4, 5, 6].map((cell) => Math.min(1, Math.max(0, jump - cell))),
        13,
      ),
    );
  });
});
