// The stencil's kernels in each language.

import type { VNode } from "preact";
import { LANGUAGES, type Language, REALS, UNTYPED } from "../../../generator/emit/standalone/languages.ts";
import { Choice } from "./controls.tsx";
import { CopyAndSave } from "./copy-and-save.tsx";
import { Editor } from "./editor.tsx";
import { Activity, Outcome, Warnings } from "./outcome.tsx";
import { useJob } from "./use-job.ts";
import type { ViewProps } from "./view.ts";

const NAMES: Readonly<Record<Language, string>> = {
  ts: "TypeScript",
  c: "C",
  cpp: "C++",
  opencl: "OpenCL",
  fortran: "Fortran",
  python: "Python",
  latex: "LaTeX appendix",
};

export function KernelView({ file, state, update, known }: ViewProps): VNode {
  const { lang, real, system } = state;
  const [isTyped, isCode] = [!(lang in UNTYPED), lang !== "latex"];
  const job = useJob("kernel", {
    file,
    lang,
    real: isTyped && real === "float" ? real : undefined,
    system: isCode && system === "euler" ? system : undefined,
  });
  return (
    <>
      <div class="row inline">
        <Choice
          label="Language"
          value={lang}
          options={LANGUAGES.map((each) => [each, NAMES[each]] as const)}
          onChange={(chosen) => update({ lang: chosen })}
        />
        {isTyped && (
          <Choice label="Numbers" value={real} options={REALS} onChange={(chosen) => update({ real: chosen })} />
        )}
        {isCode && (
          <Choice
            label="For"
            value={system}
            options={[
              ["scalar", "one field"],
              ["euler", "the Euler equations too"],
            ]}
            onChange={(chosen) => update({ system: chosen })}
          />
        )}
        <Activity jobs={[job]} />
      </div>
      <Outcome job={job} known={known}>
        {(kernel) => (
          <div class="kernel">
            <div class="row">
              <CopyAndSave file={kernel} disabled={!job.current} />
            </div>
            <Warnings lines={kernel.warnings} />
            <Editor label="Kernel" language={lang} text={kernel.text} />
          </div>
        )}
      </Outcome>
    </>
  );
}
