// A weights formula by built-in name, path or object.

import { basename, dirname } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { checkName, MAX_PARAMETERS } from "../../generator/formula/expression/names.ts";
import { type KeyPath, type Locator, placed } from "../../generator/input/errors.ts";
import type { Formula } from "../../generator/kernel/scheme/weights.ts";
import { remembered } from "../../generator/memo/remember.ts";
import type { WeightsDocument } from "../../generator/stencil/document.ts";
import { checkName as checkLabel, nameFrom } from "../../generator/stencil/parse.ts";
import { checkDocument } from "../files/check.ts";
import { type Document, documentOf, readDocument } from "../files/document.ts";
import { builtinMeant, builtinNames, builtinPath, locate } from "../files/locate.ts";
import { blamingSettings, type Settings } from "../files/settings.ts";
import { weightsSchema } from "./schema.ts";

export type WeightsSource = string | WeightsDocument;

/** The name of a formula that has none. */
export const OWN = "own";

// A later name of ours must give way to a file's own: only these are refused.
const TAKEN = ["m", "beta", "gamma"];

const builtIns = new Map<string, Formula>();

export function builtInFormula(name: string): Formula {
  return remembered(builtIns, name, () => {
    const place = readDocument(builtinPath("weights", name));
    const { description: _, ...document } = checkDocument(weightsSchema, place);
    return { document: { name, ...document }, place, builtIn: true };
  });
}

function formulaFrom(
  place: Locator,
  { $schema: _, description: __, ...contents }: WeightsDocument,
  label: string,
): Formula {
  const { name = label, parameters = {} } = contents;
  const document = { ...contents, name };
  // A checkpoint spells out the built-in formulas too.
  const namesake = builtinNames("weights").includes(name) ? builtInFormula(name) : undefined;
  if (namesake && isDeepStrictEqual(namesake.document, document)) return namesake;
  placed(place, [], () => checkLabel(name));
  const names = Object.keys(parameters);
  if (names.length > MAX_PARAMETERS) throw place.error(["parameters"], `there are more than ${MAX_PARAMETERS}`);
  for (const parameter of names) checkName(place, ["parameters", parameter], parameter, TAKEN);
  return { document, place, builtIn: false };
}

/** The weights that stand at `keys` in a checked document. A path is relative to that document's folder. */
export function formulaAt(document: Document, keys: KeyPath, source: WeightsSource): Formula {
  if (typeof source !== "string") {
    return formulaFrom({ error: (inner, cause) => document.error([...keys, ...inner], cause) }, source, OWN);
  }
  const folder = dirname(document.path ?? ".");
  const builtIn = builtinMeant("weights", source, folder);
  if (builtIn !== undefined) return builtInFormula(builtIn);
  const file = placed(document, keys, () => readDocument(locate("weights", source, folder)));
  return formulaFrom(file, checkDocument(weightsSchema, file), nameFrom(basename(file.path ?? source)));
}

/** The weights that an option names. */
export function loadFormula(source: WeightsSource): Formula {
  const document = documentOf(source, "weights");
  return formulaAt(document, [], typeof source === "string" ? source : checkDocument(weightsSchema, document));
}

/** The formula with those of the settings that it has parameters for. */
export function withSettings(formula: Formula, settings: Settings): Formula {
  const { parameters = {} } = formula.document;
  const own = Object.fromEntries(Object.entries(settings).filter(([name]) => Object.hasOwn(parameters, name)));
  if (Object.keys(own).length === 0) return formula;
  const document = { ...formula.document, parameters: { ...parameters, ...own } };
  return { document, place: blamingSettings(formula.place, own), builtIn: false };
}
