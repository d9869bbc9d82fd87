// Scripts: their orders, and how much of a step they do without coming back.

import fc from "fast-check";
import { expect, test } from "vitest";
import { loadProblem } from "../../app/problems/load.ts";
import { euler2d, hwenoU2d } from "../../generated/index.ts";
import { noExchange } from "../../runtime/exchange.ts";
import { interpret } from "../../runtime/interpret.ts";
import { link } from "../../runtime/link.ts";
import { planRun } from "../../runtime/plan.ts";
import { pointwise } from "../../runtime/sampling.ts";
import { Script } from "../../runtime/script.ts";
import { createSolver, Driver } from "../../runtime/solver.ts";
import { signalsFor } from "../../runtime/threads.ts";
import { swirl } from "./support.ts";

const kernels = { scheme: hwenoU2d, equation: euler2d };
const setupOf = (boundary) => loadProblem({ ...swirl, cells: [6, 5], boundary }).setup;
const plan = planRun(kernels, setupOf("periodic"), {});
const programs = link(kernels, plan, 0);
const scriptOn = (memory) => new Script(plan, interpret(memory, programs, kernels, new Int32Array(0)));

test("cells that share an order are copied as they would be one by one", () => {
  const { planes, pitch } = plan.grid;
  const place = fc.integer({ min: 0, max: 3 });
  fc.assert(
    fc.property(fc.array(fc.tuple(place, place, fc.constantFrom(0, planes)), { maxLength: 40 }), (copies) => {
      const memory = Float64Array.from({ length: 2 * planes * pitch }, (_, k) => Math.cos(k));
      const expected = memory.slice();
      const script = scriptOn(memory);
      const start = 2 * planes;
      for (const [into, from, factors] of copies) {
        script.copyCell(start + into, start + from, factors);
        for (let p = 0, line = start; p < planes; p++, line += pitch)
          expected[line + into] = expected[factors + p] * expected[line + from];
      }
      expect([script.run(), memory]).toEqual([0, expected]);
    }),
  );
});

test.each([
  [0, 0, 9],
  [3, 7, 0],
])("a check of the %d that an errand has left ends a script with %d", (left, result, raised) => {
  const memory = Float64Array.of(-1, 0, 9);
  const script = scriptOn(memory);
  script.call((place, value) => memory.set([value], place), 0, left);
  script.check(0, 7);
  script.raise(1, 2, 1);
  expect([script.run(), memory[1]]).toEqual([result, raised]);
});

test.each(["periodic", "outflow", "wall"])("a step between %s sides is one call of the back end", (boundary) => {
  const setup = setupOf(boundary);
  const own = planRun(kernels, setup, {});
  let calls = 0;
  const backend = (...linked) => {
    const execute = interpret(...linked);
    return (...orders) => {
      calls++;
      return execute(...orders);
    };
  };
  const machine = { memory: new Float64Array(own.length), backend, signals: signalsFor(own), exchange: noExchange };
  const solver = new Driver(kernels, setup, own, machine);
  solver.start();
  calls = 0;
  for (let step = 0; step < 4; step++) solver.step(1);
  expect([calls, solver.stages]).toEqual([4, 12]);
});

test("a side that changes in time is sampled once for each time", () => {
  const times = [];
  const field = pointwise((_x, _y, time) => [1 + time, 0.4, 0, 3]);
  const at = (...points) => {
    const sample = field.at(...points);
    return (time) => times.push(time) && sample(time);
  };
  const setup = setupOf("outflow");
  const left = [{ condition: { state: { steady: false, at } } }];
  const solver = createSolver(kernels, { ...setup, boundary: [[left, setup.boundary[0][1]], setup.boundary[1]] });
  const [first, second] = [1, 2].map(() => solver.step(9) ?? solver.time);
  expect(times).toEqual([0, first, first / 2, second, expect.closeTo((first + second) / 2, 14)]);
});
