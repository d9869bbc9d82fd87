// What `hweno generate` prints.

import type { Language, Real } from "../../../generator/emit/standalone/languages.ts";
import { EXTENSIONS, emitKernels } from "../../kernels/emit.ts";
import { loadStencil } from "../../stencils/load.ts";
import { type TextFile, withFile } from "./disk.ts";

interface KernelFile extends TextFile {
  readonly warnings: readonly string[];
}

export async function* kernel(request: {
  file: TextFile;
  lang: Language;
  real?: Real;
  system?: string;
}): AsyncGenerator<KernelFile> {
  const { file, lang, ...options } = request;
  const stencil = withFile(file, (path) => loadStencil(path, undefined, true));
  const { source, warnings } = await emitKernels(stencil, options, { lang, origin: file.name });
  yield { name: stencil.name + EXTENSIONS[lang][0], text: source, warnings };
}
