// Every routine in every language and type, optimised and inside the frameworks for devices, against exact values.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { root } from "../support/cli.ts";
import { lacks, lacksFile, pythonWith } from "../support/tools.ts";
import { cppCaller, openClHost, openClKernels } from "./callers.ts";
import { routineCases, stencilCases } from "./cases.ts";
import { checkC, checkFortran, checkPython, checkTypeScript, STRICT, workshop } from "./workshop.ts";

const [STENCILS, ROUTINES] = [stencilCases(), routineCases()];
const ALL = [...STENCILS, ...ROUTINES];
/** For slow compilers: each operation, 3D, the faces, a table and a system. */
const FEW = [...STENCILS.slice(-2), ...ROUTINES.slice(0, 2), ROUTINES[3]];
const REALS = ["double", "float"];
const NATIVE = process.arch === "x64" ? "-march=native" : "-mcpu=native";
const python = pythonWith("numpy");

/** Debian's Kokkos is part of its Trilinos. */
const KOKKOS = "/usr/include/trilinos";

test.skipIf(lacks("gcc"))("C in double precision, as vector code", () =>
  checkC(ROUTINES, "double", "gcc", "-O3", NATIVE),
);

test.skipIf(lacks("gcc"))("C in single precision stays in it, and within its arrays", () =>
  checkC(ALL, "float", "gcc", "-Wfloat-conversion", "-fsanitize=address,undefined"),
);

describe.skipIf(lacks("gfortran"))("Fortran", () => {
  test("as vector code", () => checkFortran(ROUTINES, "double", ["-O3", NATIVE]));
  test("in single precision", () => checkFortran(ALL, "float", ["-fcheck=bounds"]));
});

// The link compiles for a GPU, and fails on a routine without its directive. With no GPU, the host runs the region.
describe.skipIf(lacks("gfortran", ["-foffload=nvptx-none", "--version"]) || lacks("nvptx-none-as"))(
  "Fortran on a device",
  () => {
    test.each([
      ["-fopenacc", "!$acc parallel num_gangs(1)", "!$acc end parallel"],
      ["-fopenmp", "!$omp target", "!$omp end target"],
    ])("%s", (flag, ...region) => {
      const offload = ["-foffload=nvptx-none", "-foffload-options=-lm", "-foffload-options=nvptx-none=-misa=sm_80"];
      return checkFortran(ROUTINES.slice(0, 4), "double", [flag, ...offload, "-no-pie"], region);
    });
  },
);

/** That of a strided routine, or that over a run of a grid routine's cells. */
const isCellLoop = (line, next) => / i < n;|do i = 1, n$/.test(line) || / i = first \+ n/.test(next);

// AVX2 has no masks, so there a branch that a compiler brings in keeps a loop scalar.
test.skipIf(lacks("gcc") || lacks("clang") || lacks("gfortran"))(
  "each compiler vectorises every loop over cells",
  async () => {
    const target = process.arch === "x64" ? ["-march=x86-64-v3"] : [];
    const cases = [
      { source: "weno-5", prefix: "js" },
      STENCILS[1],
      ...ROUTINES.slice(0, 2),
      { source: "weno-z", system: "euler", prefix: "gas" },
    ];
    for (const real of REALS) {
      for (const [extension, compiler, report] of [
        ["c", "gcc", "-fopt-info-vec-optimized"],
        ["c", "clang", "-Rpass=loop-vectorize"],
        ["f90", "gfortran", "-fopt-info-vec-optimized"],
      ]) {
        const { files, folder } = await workshop(cases, extension, real);
        const flags = ["-O3", ...target, "-fno-math-errno", report, "-c"];
        const { stderr } = spawnSync(compiler, [...flags, ...files], { cwd: folder, encoding: "utf8" });
        const loops = files.flatMap((file) =>
          readFileSync(join(folder, file), "utf8")
            .split("\n")
            .flatMap((line, k, lines) => (isCellLoop(line, lines[k + 1]) ? `${file}:${k + 1}:` : [])),
        );
        expect(loops).toHaveLength(18);
        expect(
          loops.filter((loop) => !stderr.includes(loop)),
          `${compiler} in ${real}`,
        ).toEqual([]);
      }
    }
  },
);

test.skipIf(python.lacks)("Python keeps its input's type and library", () =>
  checkPython(
    ALL,
    python.command,
    REALS.flatMap((real) => ["", "Foreign"].map((wrap) => [real, wrap])),
  ),
);

test("TypeScript", () => checkTypeScript(ROUTINES.slice(0, 4)));

test.skipIf(lacks("g++") || lacks("clang++"))("C++", async () => {
  const { run, write, check, calls } = await workshop(ALL, "hpp");
  for (const [real, compiler, ...flags] of [
    ["double", "g++"],
    ["float", "clang++", "-O2", NATIVE],
  ]) {
    write("main.cpp", cppCaller(calls, real));
    run(compiler, "-std=c++11", ...STRICT, "-Wshadow", ...flags, "main.cpp", "-o", "main");
    check(["./main"], calls, real);
  }
});

test.skipIf(lacksFile(join(KOKKOS, "Kokkos_Core.hpp")))("C++ inside Kokkos's parallel_for", async () => {
  const { run, write, check, calls } = await workshop(FEW, "hpp");
  for (const real of REALS) {
    write("main.cpp", cppCaller(calls, real, "kokkos"));
    run("g++", "-std=c++17", "-isystem", KOKKOS, "main.cpp", "-o", "main", "-ltrilinos_kokkoscore");
    check(["./main"], calls, real);
  }
});

/** Not even CI installs a GPU maker's compiler. */
const isAbsent = (compiler) => spawnSync(compiler, ["--version"]).status !== 0;

test.skipIf(isAbsent("hipcc"))("a HIP caller compiles", async () => {
  const { run, write, calls, folder } = await workshop(FEW, "hpp");
  write("main.hip", cppCaller(calls, "double", "hip"));
  run(
    "hipcc",
    "--offload-arch=gfx906",
    "--cuda-device-only",
    "-O1",
    "-Qunused-arguments",
    "-S",
    "main.hip",
    "-o",
    "main.s",
  );
  expect(readFileSync(join(folder, "main.s"), "utf8")).toContain("v_fma_f64");
});

test.skipIf(isAbsent("nvcc"))("a CUDA caller compiles", async () => {
  const { run, write, calls, folder } = await workshop(FEW, "hpp");
  for (const real of REALS) {
    write(
      "main.cu",
      cppCaller(
        calls.filter(({ table }) => real === "double" || !table),
        real,
        "cuda",
      ),
    );
    run("nvcc", "--extended-lambda", "--Werror", "all-warnings", "--ptx", "main.cu");
    const divisions = new Set(readFileSync(join(folder, "main.ptx"), "utf8").match(/(?<=div\.rn\.)f\d+/g));
    expect(divisions).toEqual(new Set([real === "float" ? "f32" : "f64"]));
  }
});

test.skipIf(lacksFile("/usr/include/CL/cl.h") || lacksFile("/etc/OpenCL/vendors/pocl.icd")).each(REALS)(
  "OpenCL in %s",
  async (real) => {
    const { run, write, check, calls, files, folder } = await workshop(FEW, "cl", real);
    const defines = files.flatMap((file) => readFileSync(join(folder, file), "utf8").match(/^#define .*/gm));
    write("main.cl", openClKernels(calls, real));
    write("main.c", openClHost(calls, real, defines));
    run("cc", "-I", join(root, "test/standalone"), "main.c", "-o", "main", "-lOpenCL");
    check(["./main"], calls, real);
  },
);
