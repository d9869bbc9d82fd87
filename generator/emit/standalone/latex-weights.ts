// The formulas of a stencil's nonlinear weights, in LaTeX.

import { type Typesetter, typeset } from "../../formula/expression/typeset.ts";
import { listed } from "../../input/text.ts";
import { type Formula, usedParameters, type Weighting, wordsOf } from "../../kernel/scheme/weights.ts";
import { walk } from "../../stencil/blends.ts";
import type { Stencil } from "../../stencil/types.ts";

const GREEK: readonly string[] = "alpha delta epsilon eta theta kappa lambda mu nu pi rho sigma tau phi chi psi".split(
  " ",
);

const RANGES: ReadonlyMap<string, string> = new Map([
  ["total", "\\sum_m"],
  ["least", "\\min_m"],
  ["greatest", "\\max_m"],
  ["axes", "\\sum_{\\mathrm{axes}}"],
]);

const MEANINGS: Readonly<Record<string, string>> = {
  n: "the number of candidates",
  central: "1 in a central blend, and else 0",
  high: "the $\\beta$ of the first candidate's terms of its two highest degrees",
  magnitude: "the mean absolute value of the cell's average and those of its face neighbours",
  axes: "the set of directions: in each, a datum with one offset lies along it, and $v$ is its moment",
  lowest: "0 for a scalar",
};

/** Names hold only letters, digits and a little punctuation, of which pdfLaTeX sets the Latin letters. */
export function escaped(name: string): string {
  const latin = name.normalize("NFD").replace(/\p{M}/gu, "");
  return latin.replace(/[^\w .,+()-]/gu, "?").replaceAll("_", "\\_");
}

export const ownSymbol = (name: string): string => (name.length > 1 ? `\\mathrm{${escaped(name)}}` : escaped(name));

/** A parameter's name wins over ours, which may be typed in any case. */
function setterFor(parameters: readonly string[], parts: string[]): Typesetter {
  const ofMember = (typed: string): string | undefined =>
    /^(beta|gamma)$/i.test(typed) && !parameters.includes(typed) ? `\\${typed.toLowerCase()}` : undefined;
  const symbol = (typed: string): string => {
    if (GREEK.includes(typed)) return `{\\${typed}}`;
    return /^\w+$/.test(typed) ? `{${ownSymbol(typed)}}` : `{\\mathrm{name}_{${parameters.indexOf(typed)}}}`;
  };
  return {
    name: (typed) => (ofMember(typed) ? `${ofMember(typed)}_m` : symbol(typed)),
    entry: (typed, indices) => (ofMember(typed) ? `${ofMember(typed)}_{${indices}}` : `${symbol(typed)}[${indices}]`),
    part: (definition) => `E_{${parts.push(`E_{${parts.length + 1}} = ${definition}`)}}`,
    call(typed, args) {
      const name = typed.toLowerCase();
      if (name === "abs") return `\\left|${args}\\right|`;
      if (name === "sqrt") return `\\sqrt{${args}}`;
      return `${RANGES.get(name) ?? `\\operatorname{${escaped(name)}}`}\\left(${args}\\right)`;
    },
  };
}

/** Equations between two sentences. */
export interface TypesetFormula {
  readonly opening: string;
  readonly lines: readonly string[];
  readonly closing?: string;
}

/** `whose` ends the sentence "The nonlinear weights…". */
function typesetFormula({ document }: Formula, whose: string): TypesetFormula {
  const { name = "", alpha, parameters = {} } = document;
  const used = usedParameters(document);
  const parts: string[] = [];
  const setter = setterFor(Object.keys(parameters), parts);
  const rows = [["\\alpha_m", alpha] as const, ...used.map((each) => [setter.name(each), parameters[each]] as const)];
  const lines = [...rows.map(([left, typed]) => `${left} = ${typeset(typed, setter)}`), ...parts];
  const words = rows.flatMap(([, typed]) => wordsOf(typed));
  const meanings = Object.entries(MEANINGS).flatMap(([word, meaning]) =>
    words.includes(word) && !used.includes(word) ? `$${setter.name(word)}$ is ${meaning}` : [],
  );
  if (rows.some(([, typed]) => /(?<!beta|gamma)\[/i.test(`${typed}`)))
    meanings.push("square brackets hold a datum's offset, or after $c$ the exponents of a term of the first candidate");
  return {
    opening: `The nonlinear weights${whose} (${escaped(name)}) are $\\omega_m = \\alpha_m / \\sum_k \\alpha_k$, with`,
    lines,
    ...(meanings.length > 0 && { closing: `Here ${meanings.join("; ")}.` }),
  };
}

/** Each distinct formula of the stencil's blends. */
export function typesetWeights(stencil: Stencil, { formulas }: Weighting): TypesetFormula[] {
  const all = walk(stencil).flatMap(({ member }) =>
    typeof member === "number" ? [] : (formulas.get(member) as Formula),
  );
  const texts = all.map(({ document }) => JSON.stringify(document));
  return all.flatMap((formula, k) => {
    if (stencil.candidates.length === 1 || texts.indexOf(texts[k]) < k) return [];
    const blends = [...texts.keys()].filter((j) => texts[j] === texts[k]).map((j) => `blend ${j}`);
    return typesetFormula(formula, stencil.members ? ` of the members of ${listed(blends)}` : "");
  });
}
