// The calls that draw a direction's points toward the cell's average: for a gas's positivity, for a problem's own bounds,
// and at a jump that a flux which is not convex must not steepen.

import { type Linker, turned, type View } from "./blocks.ts";
import { along } from "./convention.ts";
import type { Block } from "./program.ts";

export const keepsPositive = (linker: Linker): boolean => linker.plan.method.positivity && linker.has("limit");

/** Whether the β of a cell can prove that no limiter acts on it. */
export const canSkipLimits = (linker: Linker): boolean =>
  linker.equation.limiters.length === 0 &&
  !linker.has("inflection") &&
  !linker.has("restore") &&
  (linker.scheme.reachSquared > 0 || !keepsPositive(linker));

/** Gives the guard that lets a gas's limiter run only where β does not prove it idle. */
export function assessRisk(linker: Linker, { whole }: View): Block | undefined {
  const { plan, space } = linker;
  if (!keepsPositive(linker) || !canSkipLimits(linker) || plan.method.weights === "linear") return undefined;
  const result = linker.inTile(space.inTile.risk);
  const [roughness, doubt] = [space.inTile.roughness, space.inTile.doubt].map((offset) => linker.inTile(offset));
  linker.call("risk", 1, { average: turned(whole), roughness, doubt, result });
  return result;
}

export function limitPoints(linker: Linker, direction: number, view: View, points: Block, risk?: Block): void {
  const { scheme, equation, space, assembler } = linker;
  const count = scheme.points[direction].length;
  const blocks = {
    average: turned(view.whole),
    departure: turned(view.state),
    points: turned(points),
    shift: linker.shifts(direction),
    theta: linker.inTile(space.inTile.theta),
  };
  const withRemainder = (names: readonly string[]): void => {
    linker.call("remainder", equation.variables, { state: view.whole, points });
    for (const name of names) linker.call(name, count + 1, blocks);
  };
  if (linker.has("inflection")) {
    const steep = linker.inTile(space.inTile.steep);
    linker.call(along("steep", direction), 1, { state: view.whole, points, result: steep });
    assembler.branch(steep, () => {
      linker.call("inflection", 1, { ...blocks, steep, result: blocks.theta });
      linker.call(along("clip", direction), count, { ...blocks, risk: blocks.theta });
    });
  }
  if (keepsPositive(linker)) assembler.branch(risk, () => withRemainder(["densityScale", "pressureScale", "limit"]));
  if (equation.limiters.length > 0) withRemainder(equation.limiters);
}
