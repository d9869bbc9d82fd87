// A folder of emitted files, in which to build and run a caller.

import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { generate } from "../../app/kernels/generate.ts";
import { root, scratch } from "../support/cli.ts";
import { cCaller, expectedOf, fortranCaller, inputOf, pythonCaller, typeScriptCaller } from "./callers.ts";

export const STRICT = ["-Wall", "-Wextra", "-Werror", "-pedantic"];
const SINGLE_TOLERANCE = 1e-4;

/** `real` goes to `generate`. */
export async function workshop(cases, extension, real = undefined) {
  const folder = scratch();
  for (const { source, weights, at, system, prefix } of cases) {
    await generate(source, { weights, at, system, real, prefix, out: join(folder, `${prefix}.${extension}`) });
  }
  const spawn = ([command, ...args], input = "") => {
    const env = { ...process.env, POCL_CACHE_DIR: folder, PYTHONDONTWRITEBYTECODE: "1", OMP_PROC_BIND: "false" };
    const done = spawnSync(command, args, { cwd: folder, encoding: "utf8", input, env, maxBuffer: 1 << 28 });
    expect(done.status, `${done.error ?? ""}${done.stderr}${done.stdout?.slice(-2000)}`).toBe(0);
    expect(done.stderr).toBe("");
    return done.stdout;
  };
  return {
    folder,
    files: cases.map(({ prefix }) => `${prefix}.${extension}`),
    calls: cases.flatMap(({ calls = [] }) => calls),
    write: (name, lines) => writeFileSync(join(folder, name), `${lines.join("\n")}\n`),
    run: (...command) => spawn(command),
    /** Runs a caller, and compares what it prints with the exact results. */
    check(command, calls, type = "double", keepsGaps = true) {
      const numbers = spawn(command, `${inputOf(calls)}\n`)
        .trim()
        .split(/\s+/)
        .map(Number);
      const expected = expectedOf(calls, keepsGaps);
      expect(numbers.length).toBe(expected.length);
      const wrong = expected.flatMap(({ what, value, tolerance }, k) => {
        const allowed = (type === "float" ? SINGLE_TOLERANCE : tolerance) * Math.max(1, Math.abs(value));
        return Math.abs(numbers[k] - value) < allowed ? [] : `${what} is ${numbers[k]}, not ${value}`;
      });
      expect(wrong.slice(0, 10)).toEqual([]);
    },
  };
}

export async function checkC(cases, real, compiler, ...flags) {
  const { run, write, check, files, calls } = await workshop(cases, "c", real);
  write("main.c", cCaller(calls, real));
  run(compiler, "-std=c99", ...STRICT, ...flags, "main.c", ...files, "-o", "main", "-lm");
  check(["./main"], calls, real);
}

export async function checkFortran(cases, real, flags, region = undefined) {
  const { run, write, check, files, calls, folder } = await workshop(cases, "f90", real);
  write("main.f90", fortranCaller(calls, real, region));
  run("gfortran", "-std=f2008", "-Wall", "-Werror", ...flags, ...files, "main.f90", "-o", "main");
  check(["./main"], calls, real);
  return { files, folder };
}

/** Each of `runs` has a type, and a class to wrap the arrays in. */
export async function checkPython(cases, python, runs) {
  const shop = await workshop(cases, "py");
  const calls = shop.calls.filter(({ whole }) => whole);
  const path = JSON.stringify(join(root, "test/standalone"));
  for (const [real, wrap] of runs) {
    const opening = ["import sys", `sys.path.append(${path})`, "from foreign import Foreign"];
    shop.write("main.py", [...opening, ...pythonCaller(calls, real, wrap)]);
    shop.check([python, "-W", "error", "main.py"], calls, real, false);
  }
  return shop;
}

export async function checkTypeScript(cases) {
  const { run, write, check, calls: all } = await workshop(cases, "ts");
  const calls = all.filter(({ over, isFace }) => over !== "strided" && !isFace);
  write("main.ts", typeScriptCaller(calls));
  const flags = ["--strict", "--noUnusedLocals", "--noUnusedParameters", "--lib", "es2015", "--skipLibCheck"];
  run(process.execPath, join(root, "node_modules/typescript/bin/tsc"), ...flags, "main.ts");
  write("package.json", ['{ "type": "commonjs" }']);
  write("plain.js", ["console.log = (value) => process.stdout.write(value + ' ');", "require('./main.js');"]);
  check([process.execPath, "plain.js"], calls);
}
