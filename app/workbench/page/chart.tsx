// Lines on a canvas that follows its column's width.

import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import uPlot from "uplot";

/** The colours stay apart for colour-blind readers. */
const STYLES = {
  own: { stroke: "#0b62a4", width: 2 },
  second: { stroke: "#d55e00", width: 1.5 },
  reference: { stroke: "#6b7280", width: 1, dash: [4, 3] },
} satisfies Record<string, uPlot.Series>;

export interface Line {
  readonly name: string;
  readonly style: keyof typeof STYLES;
  readonly x: readonly number[];
  readonly y: readonly number[];
}

/** The stencil's line comes first, and the second scheme's after it. */
export const styleOf = (place: number): Line["style"] => (place === 0 ? "own" : "second");

const HEIGHT = 250;
/** The search for ticks fails on the numbers of a run that is blowing up. */
const LARGEST = 1e12;

const dataOf = (lines: readonly Line[]): uPlot.AlignedData =>
  uPlot.join(lines.map(({ x, y }) => [[...x], y.map((value) => (Math.abs(value) < LARGEST ? value : null))]));

export function Chart(props: { title: string; xLabel: string; yLabel: string; lines: readonly Line[] }): VNode {
  const { title, xLabel, yLabel, lines } = props;
  const host = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(null);

  useLayoutEffect(() => {
    const element = host.current as HTMLElement;
    const size = (): { width: number; height: number } => ({ width: element.clientWidth, height: HEIGHT });
    const axis = (label: string, room: number): uPlot.Axis => ({
      label,
      size: room,
      labelSize: 20,
      labelFont: "13px system-ui, sans-serif",
      grid: { stroke: "#eef0f2", width: 1 },
    });
    const options: uPlot.Options = {
      ...size(),
      pxAlign: false,
      legend: { live: false },
      cursor: { y: false, points: { show: false } },
      scales: { x: { time: false } },
      axes: [axis(xLabel, 30), axis(yLabel, 44)],
      series: [
        {},
        ...lines.map(({ name, style }) => ({
          label: name,
          points: { show: false },
          ...STYLES[style],
        })),
      ],
    };
    const made = new uPlot(options, dataOf(lines), element);
    plot.current = made;
    const observer = new ResizeObserver(() => made.width !== element.clientWidth && made.setSize(size()));
    observer.observe(element);
    return () => {
      observer.disconnect();
      made.destroy();
    };
  }, [JSON.stringify(lines.map(({ name }) => name))]);

  useLayoutEffect(() => plot.current?.setData(dataOf(lines)), [lines]);

  return (
    <figure class="chart">
      <figcaption>{title}</figcaption>
      <div ref={host} />
    </figure>
  );
}
