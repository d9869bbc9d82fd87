// A stencil's exact formulas as a LaTeX appendix. The file compiles alone, and its body needs only amsmath.

import type { Weighting } from "../../kernel/scheme/weights.ts";
import { derive } from "../../stencil/derive.ts";
import { nestingOf } from "../../stencil/describe.ts";
import { SHOWN_DIGITS, wrap } from "../../stencil/formulas.ts";
import { facePoints } from "../../stencil/order.ts";
import { type Point, pointAt } from "../../stencil/point.ts";
import type { Derivation, Stencil } from "../../stencil/types.ts";
import {
  candidateEquations,
  candidateSentence,
  type Equation,
  SETTER,
  SPLITTING,
  symbolsOf,
  type Value,
  valuesOf,
  weightEquations,
} from "./latex-equations.ts";
import { escaped, typesetWeights } from "./latex-weights.ts";
import type { Library } from "./library.ts";
import { stamp } from "./opening.ts";
import { commented, paragraph } from "./text.ts";

/** A right-hand side's width, in digits. It fits a text block of 14 cm at 10 pt. */
const WIDTH = 66;

/** About how many digits wide a term is set. */
function typesetWidth(term: string): number {
  const plain = term
    .replace(/\\frac\{(\d+)\}\{(\d+)\}/g, (_, top, bottom) => "0".repeat(Math.max(top.length, bottom.length) + 1))
    .replace(/_\{([^}]*)\}/g, (_, index) => "0".repeat(Math.ceil(0.85 * index.length)))
    .replace(/\\[A-Za-z]+|\\,|[{}^]/g, "");
  return plain.length + 1;
}

function aligned(equations: readonly Equation[]): string[] {
  const widest = Math.max(...equations.map(([left]) => typesetWidth(left)));
  const rows = equations.flatMap(([left, right]) =>
    wrap(right, WIDTH + 7 - Math.max(widest, 7), typesetWidth).map((line, k) =>
      k === 0 ? `${left} &= ${line}` : `&\\quad ${line}`,
    ),
  );
  return ["\\begin{align*}", ...rows.map((row, k) => `  ${row}${k < rows.length - 1 ? " \\\\" : ""}`), "\\end{align*}"];
}

function definitions(stencil: Stencil): string[] {
  const { sentences, beta } = symbolsOf(stencil);
  return [...sentences.flatMap(paragraph), `\\[ ${beta[0]}`, `   ${beta[1]}. \\]`];
}

function candidateSection(derivation: Derivation, m: number, values: readonly Value[]): string[] {
  return [
    "",
    ...paragraph(`${candidateSentence(derivation.stencil, m)}:`),
    ...aligned(candidateEquations(derivation, m, values)),
  ];
}

function weightsSection(derivation: Derivation, value?: Value): string[] {
  const { ownWeights, members } = derivation.stencil;
  if (members) return ["", ...nestingOf(derivation.stencil, SETTER).flatMap(paragraph)];
  const opening = value
    ? `The ${ownWeights ? "" : "optimal "}linear weights for the values $${value.symbol("m")}$ are`
    : "The linear weights are";
  const { gamma, split } = weightEquations(derivation, value);
  return ["", opening, ...aligned([gamma]), ...(split.length > 0 ? [SPLITTING, ...aligned(split)] : [])];
}

function formulaSections(stencil: Stencil, weighting: Weighting): string[] {
  return typesetWeights(stencil, weighting).flatMap(({ opening, lines, closing }) => [
    "",
    ...paragraph(opening),
    "\\begin{gather*}",
    ...lines.map((line, k) => `  ${line}${k < lines.length - 1 ? " \\\\" : ""}`),
    "\\end{gather*}",
    ...(closing ? paragraph(closing) : []),
  ]);
}

function sections(stencil: Stencil, weighting: Weighting, points: readonly Point[]): string[] {
  const derivation = derive(stencil);
  const optimal = stencil.linearWeights === "optimal";
  const values = valuesOf(stencil, points);
  return [
    ...definitions(stencil),
    ...(values.some(({ exact }) => !exact) ? [`Decimals are rounded to ${SHOWN_DIGITS} digits.`] : []),
    ...derivation.candidates.flatMap((_, m) => candidateSection(derivation, m, values)),
    ...(optimal ? values.flatMap((value) => weightsSection(derivation, value)) : weightsSection(derivation)),
    ...formulaSections(stencil, weighting),
  ];
}

/** The middles of the x faces, where the formulas are rational. Beyond 1D, only optimal weights need them. */
function defaultPoints({ stencil: { dimension, linearWeights }, points }: Library): Point[] {
  const needed = points.length > 0 && (dimension === 1 || linearWeights === "optimal");
  return needed ? facePoints(dimension).slice(0, 2).map(pointAt) : [];
}

export function printLatex(library: Library, command: string, points?: readonly Point[]): string[] {
  const { stencil, weighting, prefix } = library;
  const { momentLimiter } = stencil;
  return [
    ...commented("%", stamp(library, command)),
    "",
    "\\documentclass{article}",
    "\\usepackage{amsmath}",
    "\\usepackage[textwidth=15cm, textheight=23cm]{geometry}",
    "\\begin{document}",
    "\\appendix",
    "",
    "% For a paper, copy from \\begingroup to \\endgroup.",
    "\\begingroup\\allowdisplaybreaks\\sloppy",
    `\\section{The stencil ${escaped(stencil.name)}}\\label{${prefix}:stencil}`,
    "",
    ...sections(stencil, weighting, points ?? defaultPoints(library)),
    ...(momentLimiter
      ? [
          "",
          `\\subsection{The moment limiter}\\label{${prefix}:limiter}`,
          "",
          "Before the reconstruction, each first moment is replaced by that of a blend of these candidates, along its own direction.",
          ...sections(momentLimiter, weighting, []),
        ]
      : []),
    "\\endgroup",
    "",
    "\\end{document}",
  ];
}
