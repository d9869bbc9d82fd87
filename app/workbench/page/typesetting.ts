// Typesets what is in sight before the next frame, and the rest after it. KaTeX builds elements and not markup, and is
// not trusted with links or attributes.

import katex from "katex";

/** Work out of sight gives way to the user this often. */
const SLICE_MILLISECONDS = 10;
const FIRST_PAUSE_MILLISECONDS = 100;

const waiting = new Map<HTMLElement, string>();
let isPlanned = false;
let timer: ReturnType<typeof setTimeout> | undefined;

function set(element: HTMLElement, source: string): void {
  waiting.delete(element);
  element.classList.remove("unset");
  if (element.isConnected) katex.render(source, element, { throwOnError: false, strict: false, trust: false });
}

function setSlice(): void {
  const deadline = performance.now() + SLICE_MILLISECONDS;
  for (const [element, source] of waiting) {
    if (performance.now() > deadline) break;
    set(element, source);
  }
  if (waiting.size > 0) timer = setTimeout(setSlice);
}

function setInSight(): void {
  isPlanned = false;
  // All places are read before any is changed, so that the page is laid out once.
  const inSight = [...waiting].filter(([element]) => {
    const { top, bottom } = element.getBoundingClientRect();
    return bottom >= 0 && top <= innerHeight;
  });
  for (const [element, source] of inSight) set(element, source);
  clearTimeout(timer);
  requestAnimationFrame(() => {
    clearTimeout(timer);
    timer = setTimeout(setSlice, FIRST_PAUSE_MILLISECONDS);
  });
}

/** Until its turn comes, the element has the class `unset`. */
export function typesetInto(element: HTMLElement, source: string): void {
  element.classList.add("unset");
  waiting.set(element, source);
  if (!isPlanned) queueMicrotask(setInSight);
  isPlanned = true;
}
