// Stencils' dispersion and dissipation against wavenumber, and their error against points per wavelength.

import type { Spec } from "vega";
import type { Dispersion, DispersionPoint } from "../../generator/analysis/dispersion.ts";
import { linePlot, type Ruler, type Series } from "./lines.ts";

interface NamedDispersion extends Dispersion {
  readonly name: string;
}

/** `error` is marked, and sets what the last panel spans. */
export function dispersionSpec(title: string, schemes: readonly NamedDispersion[], error: number): Spec {
  // Series of one name would share a colour.
  const names = schemes.map(({ name }, k) =>
    schemes.filter((other) => other.name === name).length > 1 ? `${name} #${k + 1}` : name,
  );
  const curves = (place: (point: DispersionPoint, pointsPerCell: number) => [x: number, y: number]): Series[] =>
    schemes.map(({ curve, pointsPerCell }, k) => {
      const places = curve.map((point) => place(point, pointsPerCell));
      return { name: names[k], style: "line", x: places.map(([x]) => x), y: places.map(([, y]) => y) };
    });
  const reference = (x: number[], y: number[]): Series => ({
    name: "exact, or the error allowed",
    style: "reference",
    x,
    y,
  });
  const wavenumbers: Ruler = { label: "wavenumber K = kΔx", interval: [0, Math.PI] };
  const needs = schemes.map((scheme) => (scheme.cellsPerWavelength(error) ?? 0) * scheme.pointsPerCell);
  const mostPoints = Math.max(50, ...needs.map((points) => 2 * points));
  return linePlot({
    title,
    size: [300, 300],
    panels: [
      {
        title: "Dispersion",
        x: wavenumbers,
        y: { label: "Re K*" },
        series: [
          ...curves(({ wavenumber, modified }) => [wavenumber, modified.re]),
          reference([0, Math.PI], [0, Math.PI]),
        ],
      },
      {
        title: "Dissipation",
        x: wavenumbers,
        y: { label: "−Im K*" },
        series: [...curves(({ wavenumber, modified }) => [wavenumber, -modified.im]), reference([0, Math.PI], [0, 0])],
      },
      {
        title: "Error over one wavelength",
        x: { label: "points (unknowns) per wavelength", log: true, interval: [2, mostPoints] },
        y: { label: "2π |K* − K| / K", log: true, interval: [error / 100, 10] },
        series: [
          ...curves((point, perCell) => [(2 * Math.PI * perCell) / point.wavenumber, point.error]),
          reference([2, mostPoints], [error, error]),
        ],
      },
    ],
  });
}
