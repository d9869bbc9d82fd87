// Typesets what is in sight before the next frame, and the rest after it. KaTeX builds elements and not markup, and is
// not trusted with links or attributes.

import katex from "katex";

/** Work out of sight gives way to the user this often. */
const SLICE_MILLISECONDS = 10;
const FIRST_PAUSE_MILLISECONDS = 100;

const waiting = new Map<HTMLElement, string>();
let isPlanned = false;
let timer: ReturnType<typeof setTimeout> | undefined;

function set(element: HTMLElement, source: string, output: "html" | "htmlAndMathml"): void {
  element.className = output === "html" ? "unspoken" : "";
  if (element.isConnected) katex.render(source, element, { output, throwOnError: false, strict: false, trust: false });
}

function setSlice(): void {
  const deadline = performance.now() + SLICE_MILLISECONDS;
  for (const [element, source] of waiting) {
    if (performance.now() > deadline) break;
    waiting.delete(element);
    set(element, source, "htmlAndMathml");
  }
  if (waiting.size > 0) timer = setTimeout(setSlice);
}

function setInSight(): void {
  isPlanned = false;
  // All places are read before any is changed, so that the page is laid out once.
  const inSight = [...waiting].filter(([element]) => {
    const { top, bottom } = element.getBoundingClientRect();
    return element.className === "unset" && bottom >= 0 && top <= innerHeight;
  });
  for (const [element, source] of inSight) {
    set(element, source, "html");
    // The MathML for screen readers follows, after what is not yet set at all.
    waiting.delete(element);
    waiting.set(element, source);
  }
  clearTimeout(timer);
  requestAnimationFrame(() => {
    clearTimeout(timer);
    timer = setTimeout(setSlice, FIRST_PAUSE_MILLISECONDS);
  });
}

/** The element's class is `unset` until it can be read, and `unspoken` while it lacks MathML. */
export function typesetInto(element: HTMLElement, source: string): void {
  element.className = "unset";
  waiting.set(element, source);
  if (!isPlanned) queueMicrotask(setInSight);
  isPlanned = true;
}
