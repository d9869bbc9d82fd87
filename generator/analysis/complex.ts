// Small complex matrices in floating point. A search takes the eigenvalues of a million of them, so the loops are plain.

export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** A square matrix: the real and imaginary part of each entry, row by row. */
export type ComplexMatrix = readonly number[];

const [STALLED, MOST_SWEEPS] = [48, 500];

const sizeOf = (m: ComplexMatrix): number => Math.sqrt(m.length / 2) | 0;

export const modulus = ({ re, im }: Complex): number => Math.sqrt(re * re + im * im);

export const distance = (p: Complex, q: Complex): number => Math.hypot(p.re - q.re, p.im - q.im);

export const nearest = (values: readonly Complex[], to: Complex): Complex =>
  values.reduce((best, value) => (distance(value, to) < distance(best, to) ? value : best));

export function identity(size: number): ComplexMatrix {
  return Array.from({ length: 2 * size * size }, (_, k) => (k % (2 * size + 2) === 0 ? 1 : 0));
}

export function product(a: ComplexMatrix, b: ComplexMatrix): ComplexMatrix {
  const width = 2 * sizeOf(a);
  const c = a.slice();
  for (let row = 0; row < a.length; row += width) {
    for (let column = 0; column < width; column += 2) {
      let re = 0;
      let im = 0;
      for (let i = row, j = column; j < b.length; i += 2, j += width) {
        re += a[i] * b[j] - a[i + 1] * b[j + 1];
        im += a[i] * b[j + 1] + a[i + 1] * b[j];
      }
      c[row + column] = re;
      c[row + column + 1] = im;
    }
  }
  return c;
}

/** p·a + q·b. */
export function mix(p: number, a: ComplexMatrix, q: number, b: ComplexMatrix): ComplexMatrix {
  const c = a.slice();
  for (let k = 0; k < c.length; k++) c[k] = p * a[k] + q * b[k];
  return c;
}

/** The root of the sum of the entries' squares. */
export function norm(m: ComplexMatrix): number {
  let squares = 0;
  for (let k = 0; k < m.length; k++) squares += m[k] * m[k];
  return Math.sqrt(squares);
}

/** The eigenvalues of the 2×2 block that ends at the entry `d`. The first is the nearer to that entry. */
function blockEigenvalues(m: ComplexMatrix, d: number, width: number): Complex[] {
  const a = d - width - 2;
  const b = d - width;
  const c = d - 2;
  // ((a − d)/2)² + bc, which does not cancel as (trace/2)² − det does when the two are close.
  const gapRe = (m[a] - m[d]) / 2;
  const gapIm = (m[a + 1] - m[d + 1]) / 2;
  const re = gapRe * gapRe - gapIm * gapIm + m[b] * m[c] - m[b + 1] * m[c + 1];
  const im = 2 * gapRe * gapIm + m[b] * m[c + 1] + m[b + 1] * m[c];
  const larger = Math.sqrt((Math.sqrt(re * re + im * im) + Math.abs(re)) / 2);
  const smaller = larger && im / (2 * larger);
  const rootRe = re < 0 ? smaller : larger;
  const rootIm = re < 0 ? larger : smaller;
  const sign = gapRe * rootRe + gapIm * rootIm < 0 ? 1 : -1;
  return [
    { re: m[d] + gapRe + sign * rootRe, im: m[d + 1] + gapIm + sign * rootIm },
    { re: m[d] + gapRe - sign * rootRe, im: m[d + 1] + gapIm - sign * rootIm },
  ];
}

/** Applies to the rows `row − 1` and `row` the rotation that turns (p, q) onto the first axis, and its inverse to those columns. */
function rotate(m: number[], size: number, row: number, pRe: number, pIm: number, qRe: number, qIm: number): void {
  const length = Math.sqrt(pRe * pRe + pIm * pIm + qRe * qRe + qIm * qIm);
  if (length < 1e-150) return;
  const cRe = pRe / length;
  const sRe = qRe / length;
  const width = 2 * sizeOf(m);
  for (let side = 1; side >= -1; side -= 2) {
    const cIm = (side * pIm) / length;
    const sIm = (side * qIm) / length;
    const across = side > 0 ? width : 2;
    const along = side > 0 ? 2 : width;
    for (let k = 0, j = row * across; k < size; k++, j += along) {
      const xRe = m[j - across];
      const xIm = m[j - across + 1];
      const yRe = m[j];
      const yIm = m[j + 1];
      m[j - across] = cRe * xRe + cIm * xIm + sRe * yRe + sIm * yIm;
      m[j - across + 1] = cRe * xIm - cIm * xRe + sRe * yIm - sIm * yRe;
      m[j] = cRe * yRe - cIm * yIm - sRe * xRe + sIm * xIm;
      m[j + 1] = cRe * yIm + cIm * yRe - sRe * xIm - sIm * xRe;
    }
  }
}

/** By the shifted QR algorithm. Roots of the characteristic polynomial would lose half their digits where two meet. */
export function eigenvalues(matrix: ComplexMatrix): Complex[] {
  let size = sizeOf(matrix);
  if (size === 1) return [{ re: matrix[0], im: matrix[1] }];
  const m = matrix.slice();
  const width = 2 * size;
  const diagonal = (row: number): number => row * (width + 2);
  const clear = (row: number, column: number): void => {
    const at = row * width + 2 * column;
    rotate(m, size, row, m[at - width], m[at - width + 1], m[at], m[at + 1]);
  };
  for (let column = 0; column < size - 2; column++)
    for (let row = size - 1; row > column + 1; row--) clear(row, column);

  const negligible = Number.EPSILON * norm(m);
  const isSplit = (row: number): boolean =>
    Math.abs(m[diagonal(row) - 2]) + Math.abs(m[diagonal(row) - 1]) <= negligible;
  const found: Complex[] = [];
  for (let sweep = 1; size > 2; sweep++) {
    if (sweep > MOST_SWEEPS) throw new Error("the QR algorithm does not converge");
    const last = diagonal(size - 1);
    let first = size - 1;
    while (first > 0 && !isSplit(first)) first--;
    if (first === size - 1) {
      found.push({ re: m[last], im: m[last + 1] });
      size--;
      continue;
    }
    // Small entries below the diagonal can swallow a large shift, and with none the large eigenvalue rises instead.
    const [shift] = sweep > STALLED && sweep % 24 < 12 ? [{ re: 0, im: 0 }] : blockEigenvalues(m, last, width);
    // A symmetric spectrum can hold the usual shift in a cycle.
    const nudge = sweep % 12 === 0 ? Math.hypot(m[last - 2], m[last - 1]) : 0;
    const top = diagonal(first);
    rotate(m, size, first + 1, m[top] - shift.re - nudge, m[top + 1] - shift.im, m[top + width], m[top + width + 1]);
    for (let row = first + 2; row < size; row++) clear(row, row - 2);
  }
  found.push(...blockEigenvalues(m, diagonal(1), width));
  return found;
}

export function spectralRadius(m: ComplexMatrix): number {
  let radius = 0;
  for (const value of eigenvalues(m)) radius = Math.max(radius, modulus(value));
  return radius;
}
