// Buttons that take a text out of the page.

import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { TextFile } from "../worker/disk.ts";
import { Button } from "./controls.tsx";

export function CopyButton({
  children,
  text,
  disabled,
}: {
  children: string;
  text(): string;
  disabled?: boolean;
}): VNode {
  const [outcome, setOutcome] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setOutcome(undefined), 2000);
    return () => clearTimeout(timer);
  }, [outcome]);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text());
      setOutcome("Copied");
    } catch {
      setOutcome("The browser refused");
    }
  };
  return (
    <Button disabled={disabled} onClick={copy}>
      <span aria-live="polite">{outcome ?? children}</span>
    </Button>
  );
}

function save({ name, text }: TextFile): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export const CopyAndSave = ({ file, disabled }: { file: TextFile; disabled?: boolean }): VNode => (
  <>
    <CopyButton disabled={disabled} text={() => file.text}>
      Copy
    </CopyButton>
    <Button disabled={disabled} onClick={() => save(file)}>
      Save {file.name}
    </Button>
  </>
);
