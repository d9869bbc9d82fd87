// Loads kernels that are ready to run. Every thread does this for itself, so nothing here needs the generator.

import { interpret } from "../../runtime/interpret.ts";
import type { Kernels } from "../../runtime/kernels.ts";
import type { Backend } from "../../runtime/program.ts";

/** Where a run's kernels are, as plain data. */
export type KernelSource =
  | { readonly backend: "native"; readonly library: string; readonly kernels: Kernels }
  | { readonly backend: "ts"; readonly scheme: string; readonly equation: string };

export interface LoadedKernels {
  readonly kernels: Kernels;
  readonly backend: Backend;
  /** Readies a fresh buffer. Gives how many bytes into it a cache line starts, where that can be known. */
  adopt(buffer: ArrayBufferLike): number;
}

export async function loadKoffi(): Promise<Pick<typeof import("koffi"), "load">> {
  try {
    return (await import("koffi")).default;
  } catch {
    throw new Error("the optional package koffi is not installed");
  }
}

/** A kernel module has one export. */
export async function importSet<T>(url: string): Promise<T> {
  return Object.values(await import(url))[0] as T;
}

export async function loadKernels(source: KernelSource): Promise<LoadedKernels> {
  if (source.backend === "ts") {
    const kernels: Kernels = { scheme: await importSet(source.scheme), equation: await importSet(source.equation) };
    return { kernels, backend: interpret, adopt: () => 0 };
  }
  const library = (await loadKoffi()).load(source.library);
  const execute = library.func(
    "int32_t hweno_execute(void *memory, void *code, void *jobs, void *orders, int32_t from, int32_t to)",
  );
  const adopt = library.func("int32_t hweno_adopt(void *memory, int64_t bytes)");
  return {
    kernels: source.kernels,
    backend:
      (memory, { code }, _, jobs) =>
      (orders, from, to) =>
        execute(memory, code, jobs, orders, from, to),
    adopt: (buffer) => adopt(new Uint8Array(buffer, 0, 1), buffer.byteLength),
  };
}
