// A gas's limiter: it draws a cell's points toward its average until density and pressure are positive.

import type { Kernel } from "../kernel.ts";
import { type Law, type Positivity, startKernel, variableLines } from "./law.ts";
import { largestScale, startLimiter, thetaLines } from "./limiter.ts";

const THETA_LINES = thetaLines(["thetaDensity", "thetaAll"]);

function riskKernel(law: Law): Kernel {
  const { kernel, graph, formulas } = startKernel(
    law,
    "risk",
    "Above zero unless the β prove that the limiter is idle.",
  );
  const average = kernel.fixed("average", "strided", variableLines(law)).loadAll("Bar");
  const largest = kernel.fixed("roughness", "tile").load();
  const reachSquared = kernel.fixed("reachSquared", "uniform").load();
  const safe = (formulas.positivity as Positivity).safeDeviation(average);
  const excess = graph.sub(graph.mul(reachSquared, largest), graph.square(safe));
  // The proof does not hold for the fields of a warmer gas.
  const always = graph.max(kernel.fixed("flatten", "uniform").load(), kernel.fixed("doubt", "tile").load());
  kernel.fixed("result", "tile").store(0, graph.select(graph.test("less", 0, always), 1, excess));
  return kernel;
}

function densityKernel(law: Law): Kernel {
  const { kernel, graph, average, point } = startLimiter(law, "densityScale", "θ for the density.");
  kernel.fixed("theta", "tile", THETA_LINES).store(0, largestScale(graph, average[0], point[0]));
  return kernel;
}

function pressureKernel(law: Law): Kernel {
  const limiter = startLimiter(law, "pressureScale", "θ for all variables, from the pressure.");
  const { kernel, graph, average, point, isFlat, scaled } = limiter;
  const { pressure } = limiter.formulas.positivity as Positivity;
  const theta = kernel.fixed("theta", "tile", THETA_LINES);
  const atPoint = pressure(point.with(0, scaled(theta.load(0), 0)));
  theta.store(1, graph.select(isFlat, 0, largestScale(graph, pressure(average), atPoint)));
  return kernel;
}

function limitKernel(law: Law): Kernel {
  const { kernel, points, point, scaled } = startLimiter(law, "limit", "Applies both θ.");
  const [ofDensity, ofAll] = kernel.fixed("theta", "tile", THETA_LINES).loadAll();
  points.storeAll(
    point.with(0, scaled(ofDensity, 0)).map((value, q) => scaled(ofAll, q, value)),
    "Limited",
  );
  return kernel;
}

export const positivityKernels = (law: Law): Kernel[] =>
  [riskKernel, densityKernel, pressureKernel, limitKernel].map((build) => build(law));
