// Thins a curve to what the pixels can show, so that a million points cost no more than a few thousand.

export interface Vertex {
  /** From the left of the panel, in the picture's units. */
  readonly across: number;
  /** NaN breaks the line. */
  readonly y: number;
}

/** A curve's points, by index. One that cannot be drawn, such as a solid cell's, has a `y` of NaN. */
interface Curve {
  readonly length: number;
  across(index: number): number;
  y(index: number): number;
}

/** Of the points from `start` up to `end`: the first, the lowest, the highest and the last. They cover the same pixels. */
function outline(curve: Curve, start: number, end: number): Vertex[] {
  let [first, lowest, highest, last] = [-1, -1, -1, -1];
  for (let index = start; index < end; index++) {
    const y = curve.y(index);
    if (Number.isNaN(y)) continue;
    if (first < 0) first = lowest = highest = index;
    if (y < curve.y(lowest)) lowest = index;
    if (y > curve.y(highest)) highest = index;
    last = index;
  }
  const kept = first < 0 ? [] : [...new Set([first, lowest, highest, last])].sort((a, b) => a - b);
  return kept.map((index) => ({ across: curve.across(index), y: curve.y(index) }));
}

/** The points that share the column of pixels from `left` to `right`. A gap among them is widened to fill it. */
function thinColumn(curve: Curve, start: number, end: number, left: number, right: number): Vertex[] {
  let [firstGap, lastGap] = [-1, -1];
  for (let index = start; index < end; index++) {
    if (!Number.isNaN(curve.y(index))) continue;
    if (firstGap < 0) firstGap = index;
    lastGap = index;
  }
  if (firstGap < 0) return outline(curve, start, end);
  const gap = { across: left, y: Number.NaN };
  return [
    ...outline(curve, start, firstGap).map(({ y }) => ({ across: left, y })),
    gap,
    ...outline(curve, firstGap, lastGap),
    gap,
    ...outline(curve, lastGap, end).map(({ y }) => ({ across: right, y })),
  ];
}

/** `pixel` is a pixel's width. Every extreme and every gap stays in sight. */
export function thinLine(curve: Curve, pixel: number): Vertex[] {
  const columnOf = (index: number): number => Math.floor(curve.across(index) / pixel);
  const vertices: Vertex[] = [];
  for (let start = 0, end = 1; start < curve.length; start = end++) {
    const column = columnOf(start);
    while (end < curve.length && columnOf(end) === column) end++;
    vertices.push(...thinColumn(curve, start, end, column * pixel, (column + 1) * pixel));
  }
  // A point between two gaps would be a line of no length.
  const isGap = (index: number): boolean => Number.isNaN(vertices[index]?.y ?? Number.NaN);
  return vertices.flatMap(({ across, y }, index) =>
    isGap(index - 1) && isGap(index + 1)
      ? [-pixel, pixel].map((shift) => ({ across: across + shift, y }))
      : { across, y },
  );
}
