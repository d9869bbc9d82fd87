// Measured figures, their targets, and how both are printed.

type Target = { readonly atMost: number } | { readonly atLeast: number };

interface Figure {
  readonly name: string;
  readonly value: number;
  readonly unit: string;
  readonly target?: Target;
  /** Present where there is a target. */
  readonly met?: boolean;
}

/** What could not be measured here. It is printed, so that a missing figure never passes for a met one. */
interface Skip {
  readonly name: string;
  readonly skipped: string;
}

export type Line = Figure | Skip;

export function figure(name: string, value: number, unit: string, target?: Target): Figure {
  if (!target) return { name, value, unit };
  return { name, value, unit, target, met: "atMost" in target ? value <= target.atMost : value >= target.atLeast };
}

/** "400", "200²" or "64³" */
export const gridName = (dimension: number, side: number): string => `${side}${["", "²", "³"][dimension - 1]}`;

const rounded = (value: number): string =>
  Math.abs(value) < 1e-3
    ? value.toExponential(2)
    : String(Math.abs(value) < 1000 ? +value.toPrecision(3) : Math.round(value));

function verdict({ target, met }: Figure): string {
  if (!target) return "";
  const bound = "atMost" in target ? `≤ ${rounded(target.atMost)}` : `≥ ${rounded(target.atLeast)}`;
  return `   target ${bound}: ${met ? "met" : "MISSED"}`;
}

export function formatLines(lines: readonly Line[]): string {
  const width = Math.max(...lines.map(({ name }) => name.length));
  const detail = (line: Line): string =>
    "skipped" in line ? `skipped: ${line.skipped}` : `${rounded(line.value).padStart(8)} ${line.unit}${verdict(line)}`;
  return lines.map((line) => `  ${line.name.padEnd(width)}  ${detail(line)}`).join("\n");
}
