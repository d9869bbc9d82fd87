// Which columns of a data file give the state and the coordinates.

import { InputError } from "../../generator/input/errors.ts";
import { listed, quote } from "../../generator/input/text.ts";
import { namesByPosition, type Table, unnamedFault, type Wanted } from "../tables/table.ts";
import { splitUnit } from "../tables/units.ts";
import { BARE_ENERGY, countedFromOne, folded } from "./stored-names.ts";

export interface Column {
  readonly index: number;
  readonly label: string;
  /** The variable or the axis that it gives. */
  readonly name: string;
  readonly exact: boolean;
  readonly unit?: string;
}

interface Columns {
  /** One for each variable. */
  readonly state: readonly Column[];
  /** One for each axis, or none. */
  readonly coordinates: readonly Column[];
  /** What the user should know was assumed. */
  readonly assumed: readonly string[];
}

const isBareEnergy = ({ label, exact }: Column): boolean => !exact && BARE_ENERGY.test(folded(splitUnit(label).stem));

export function chooseColumns(table: Table, wanted: Wanted): Columns {
  const { axes, spellings, meaningOf } = wanted;
  const { headerPlace, encoding = "" } = table;
  const refuse = (cause: string): never => {
    throw new InputError(`${headerPlace}: ${cause}${encoding}`);
  };
  const labels = table.names ?? namesByPosition(wanted, table.width) ?? refuse(unnamedFault(wanted, table.width));
  const renumbered = countedFromOne(labels);
  const columns = labels.flatMap((label, index): Column[] => {
    const own = meaningOf(label);
    const meaning = own?.exact ? own : meaningOf(renumbered[index]);
    if (meaning?.exact && !own?.exact) return [];
    const unit = (meaning?.exact ? undefined : splitUnit(label).unit) ?? table.units?.[index];
    return meaning ? [{ index, label, unit, ...meaning }] : [];
  });
  const only = (name: string, exact: boolean): Column | undefined => {
    const found = columns.filter((column) => column.name === name && column.exact === exact);
    const sure = found.filter((column) => !isBareEnergy(column));
    // Coordinates under long names may come in several units, and are checked against the grid.
    if (sure.length > 1 && (exact || !axes.includes(name)))
      refuse(`there are two columns named ${name}: ${quote(sure[0].label)} and ${quote(sure[1].label)}`);
    return sure[0] ?? found[0];
  };
  // A conserved column is the average itself, so it comes before its primitive one. Under long names the primitive one
  // comes first, because programs do not agree on what an energy is.
  const find = (names: readonly string[]): Column | undefined =>
    names.map((name) => only(name, true)).findLast(Boolean) ??
    names.reduce<Column | undefined>((found, name) => found ?? only(name, false), undefined);

  const state = spellings.map((names) => {
    const other = names.includes("E") && columns.find(({ name }) => name === "another energy");
    const hint = other ? `; ${quote(other.label)} is not E, the total energy per volume` : "";
    return (
      find(names) ?? refuse(`there is no column ${names.join(" or ")} in the header ${quote(`${labels}`, 100)}${hint}`)
    );
  });
  const assumed = table.names ? [] : [`the columns are taken by position as ${labels.join(", ")}`];
  for (const { label, name, index } of state) {
    if (renumbered[index] !== label && !meaningOf(label)?.exact) assumed.push(`${quote(label)} is taken as ${name}`);
  }

  const energy = state.find(({ name }) => name === "E");
  // The unit may stand in a row of its own.
  if (energy?.unit && meaningOf(`E [${energy.unit}]`)?.name === "another energy") {
    refuse(`${quote(energy.label)} is per mass, but E is the total energy per volume; multiply it by the density`);
  }
  if (energy && isBareEnergy(energy)) {
    // Beside a momentum it is the conserved variable.
    if (!state.some(({ name }) => name === "rhou")) {
      refuse(`${quote(energy.label)} may be internal or specific; name it E if it is the total energy per volume`);
    }
    assumed.push(`${quote(energy.label)} is taken as E, the total energy per volume`);
  }

  const given = axes.flatMap((axis) => find([axis]) ?? []);
  if (given.length < axes.length && given.some(({ exact }) => exact)) {
    refuse(`give the columns ${listed(axes)} together, or none of them`);
  }
  const coordinates = given.length === axes.length ? given : [];
  const units = [...coordinates, ...state].flatMap(({ name, unit }) => (unit ? [`${name} in ${quote(unit, 30)}`] : []));
  if (units.length > 0) {
    const garbled = /\P{ASCII}/u.test(`${units}`) ? encoding : "";
    assumed.push(
      `units are not converted, so these must agree with each other and with the problem: ${units.join(", ")}${garbled}`,
    );
  }
  return { state, coordinates, assumed };
}
