// The whole time of a tiny run: with its kernels in the cache, and with all of them yet to compile.

import { execute, inScratchFolder, jobArguments, MAIN } from "../commands.ts";
import { race } from "../measure.ts";
import { figure } from "../report.ts";
import { type Case, SHARP, settingsName, waveJob } from "./case.ts";

function wallTime(args: readonly string[], env?: NodeJS.ProcessEnv): { seconds: number } {
  const start = performance.now();
  execute([process.execPath, ...args], env);
  return { seconds: (performance.now() - start) / 1000 };
}

const timeRun = (args: readonly string[], env?: NodeJS.ProcessEnv): { seconds: number } =>
  inScratchFolder((out) => wallTime([MAIN, "run", ...args, "--out", out], env));

const warm: Case = {
  name: "startup/warm",
  title: "A warm `hweno run lax`, from start to exit",
  run({ repeats }) {
    const [bare, lax] = race(
      [() => wallTime(["-e", "0"]), () => timeRun(["lax"])],
      // The first run warms the cache.
      1 + 2 * repeats,
    ).map(({ seconds }) => seconds);
    return [
      figure("node -e 0", bare, "s"),
      figure("hweno run lax", lax, "s", { atMost: Math.max(8 * bare, 0.5) }),
      figure("hweno run lax / node -e 0", lax / bare, "×"),
    ];
  },
};

const cold: Case = {
  name: "startup/cold",
  needs: ["a C compiler"],
  title: "One native step of the 3D Euler wave at 8³ with an empty cache, from start to exit",
  run({ repeats }) {
    const job = [...jobArguments(waveJob([8, 8, 8], { steps: 1 })), "--backend", "native"];
    const settings = [SHARP, []];
    const firstRuns = settings.map(
      (options) => () => inScratchFolder((cache) => timeRun([...job, ...options], { XDG_CACHE_HOME: cache })),
    );
    return race(firstRuns, repeats).map(({ seconds }, k) =>
      figure(settingsName(settings[k]), seconds, "s", { atMost: 30 }),
    );
  },
};

export const startup: readonly Case[] = [warm, cold];
