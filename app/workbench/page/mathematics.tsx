// Typeset mathematics, alone and in prose.

import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Passage } from "../worker/formulas.ts";
import { typesetInto } from "./typesetting.ts";

export function Tex({ source }: { source: string }): VNode {
  const place = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => typesetInto(place.current as HTMLElement, source), [source]);
  return <span ref={place} />;
}

/** Text with mathematics between dollar signs. */
export const Prose = ({ text }: { text: string }): VNode => (
  <>{text.split("$").map((part, k) => (k % 2 === 1 ? <Tex key={k} source={part} /> : part))}</>
);

/** They are set inline, where KaTeX lets a long sum break at its signs. */
export const Equations = ({ sources }: { sources: readonly string[] }): VNode => (
  <>
    {sources.map((source, k) => (
      <div key={k} class="equation">
        <Tex source={`\\displaystyle ${source}`} />
      </div>
    ))}
  </>
);

export const Passages = ({ passages }: { passages: readonly Passage[] }): VNode => (
  <>
    {passages.map(({ prose, equations }, k) => (
      <div key={k}>
        <p>
          <Prose text={prose} />
        </p>
        <Equations sources={equations} />
      </div>
    ))}
  </>
);
