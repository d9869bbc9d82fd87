// What the label of a column stands for: a name of the problem's own, or a long name that other programs write.

import { VELOCITIES } from "../../generator/kernel/equations/gas.ts";
import { AXES } from "../../runtime/axes.ts";
import type { Meaning } from "../tables/table.ts";
import { splitUnit } from "../tables/units.ts";
import { variableNamed } from "./variables.ts";

/** It may as well be the internal energy, or be per mass. */
export const BARE_ENERGY = /^(energy|ener|energydensity)$/;

/** In brackets these make another quantity, and are no unit. */
const QUALIFIER = /internal|specific|kinetic|total|stagnation|gauge|log|error|per (unit )?mass/i;
const PER_MASS = /^[kM]?J ?\/ ?k?g$|^[kM]?J[ .·*]?k?g(\^?-1|⁻¹)$|^erg ?\/ ?g$|^m(\^?2|²) ?\/ ?s(\^?2|²)$/;

/** Without letter case, and the marks between words. */
export const folded = (label: string): string => label.toLowerCase().replace(/[\s_\-.:*·$\\{}()[\]]/g, "");

type LongNames = (readonly [name: string, pattern: RegExp])[];

/** The x-velocity is also velocity_x or vel1. In 1D it needs no direction. */
function component(words: string, d: number, dimension: number): RegExp {
  const axis = AXES[d];
  const alone = d === 0 && dimension === 1 ? `|${words}` : "";
  return new RegExp(`^((${axis}|${d + 1})(${words})|(${words})(${axis}|${d + 1})${alone})$`);
}

function coordinateNames(axes: readonly string[]): LongNames {
  return axes.flatMap(
    (axis, d): LongNames => [
      [axis, component("position|pos|coordinate|coord|centre|center|cellcentre|cellcenter", d, axes.length)],
      [axis, new RegExp(`^(${axis}c|x${d + 1}v?)$`)],
    ],
  );
}

/** The quantities that are none of a gas's variables are known too, so that no column of theirs is taken for one. */
function gasNames(dimension: number): LongNames {
  return [
    ["rho", /^(density|dens|den|massdensity|ρ|ϱ|varrho)$/],
    ["p", /^(pressure|press|pres|prs|staticpressure|gaspressure|pgas)$/],
    ["E", /^(totalenergy(density)?|energytotal|etot|etotal|tote|rhoe(t|tot)|ρe(t|tot))$/],
    ["E", BARE_ENERGY],
    [dimension === 1 ? "u" : "v", /^v$/],
    ...VELOCITIES.flatMap(
      (velocity, d): LongNames => [
        [velocity, component("velocity|vel", d, dimension)],
        [velocity, new RegExp(`^([uv]${AXES[d]}|[uv]${d + 1}|vx${d + 1}|${velocity}vel(ocity)?|velocity${velocity})$`)],
        [`rho${velocity}`, component("momentum(density)?|mom|rhov", d, dimension)],
        [`rho${velocity}`, new RegExp(`^((rho|ρ)(${velocity}|u${AXES[d]})|m${AXES[d]}|m${d + 1})$`)],
      ],
    ),
    ["another energy", /^e$|^e(int|kin)$|^[ik]e$|^rhoe$|^(specific|internal|kinetic).*energy/],
    ["another quantity", /^(t|temp|temperature|time|mach(number)?|entropy|enthalpy|(sound)?speed|totalpressure)$/],
    ["a row's number", /^([ijk]|index|id|cell)$/],
  ];
}

/** The problem's own names come first. Only the coordinates, a gas's variables and a lone u have long names. */
export function meaningsFor(
  axes: readonly string[],
  spellings: readonly (readonly string[])[],
): (label: string) => Meaning | undefined {
  const known = [...axes, ...spellings.flat()];
  const isGas = ["rho", "rhou", "E"].every((name) => known.includes(name));
  const longNames = [...coordinateNames(axes), ...(isGas ? gasNames(axes.length) : [])];
  if (`${spellings}` === "u") longNames.push(["u", /^velocity$/]);
  const longName = (text: string): string | undefined => {
    const plain = folded(text);
    // A number in brackets or after a colon counts from 0 in one program and from 1 in the next.
    return /[:[(]\d/.test(text) ? undefined : longNames.find(([, pattern]) => pattern.test(plain))?.[0];
  };
  const named = (text: string): string | undefined => variableNamed(text, known) ?? longName(text);

  return (label) => {
    const own = variableNamed(label, known);
    if (own !== undefined) return { name: own, exact: true };
    if (label.length > 100) return undefined;
    const { stem, unit = "" } = splitUnit(label.replace(/^'(.*)'$/, "$1"));
    // As in "Density (rho)" or "Pressure p".
    const [word, symbol, more] = stem.replace(/[()]/g, "").split(" ").map(named);
    const twice = word === symbol && more === undefined ? word : undefined;
    const byStem = QUALIFIER.test(unit) ? undefined : (named(stem) ?? twice);
    // The brackets belong to the name in "velocity (y)", and not in "v(x)".
    const name = variableNamed(stem, known) ? byStem : (longName(label) ?? byStem);
    if (name === undefined) return undefined;
    return { name: isGas && name === "E" && PER_MASS.test(unit) ? "another energy" : name, exact: false };
  };
}

/** Components count from 1, as vel1 does, unless one of them has the number 0. */
export function countedFromOne(labels: readonly string[]): string[] {
  const parts = labels.map((label) => /^(.*?\p{L})[_:[( ]?(\d)[\])]?((?: ?[[(].*)?)$/u.exec(label) ?? []);
  const fromZero = parts.filter(([, , number]) => number === "0").map(([, stem]) => stem);
  return parts.map(([, stem, number, unit], k) =>
    fromZero.includes(stem) ? `${stem}${Number(number) + 1}${unit}` : labels[k],
  );
}
