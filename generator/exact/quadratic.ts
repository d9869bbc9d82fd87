// Quadratic forms as sums of squares.

import type Fraction from "fraction.js";
import { type Matrix, unitVector } from "./linear.ts";
import { isZero } from "./rational.ts";

interface SumOfSquares {
  readonly diagonal: Fraction[];
  readonly rows: Fraction[][];
}

/**
 * The exact LDLᵀ factors of a symmetric positive semidefinite matrix: xᵀMx = Σ diagonal[k]·(rows[k]·x)², with
 * rows[k][k] = 1 and rows[k][j] = 0 for j < k. A zero pivot gives diagonal 0 and a unit row.
 */
export function ldl(matrix: Matrix): SumOfSquares {
  const rest = matrix.map((row) => [...row]);
  const rows = rest.map((pivotRow, k) => {
    const row = unitVector(rest.length, k);
    for (let i = k + 1; i < rest.length; i++) {
      if (isZero(pivotRow[i])) continue;
      if (isZero(pivotRow[k])) throw new Error("the matrix is not positive semidefinite");
      row[i] = pivotRow[i].div(pivotRow[k]);
      for (let j = i; j < rest.length; j++) {
        if (!isZero(pivotRow[j])) rest[i][j] = rest[i][j].sub(row[i].mul(pivotRow[j]));
      }
    }
    return row;
  });
  return { diagonal: rest.map((row, k) => row[k]), rows };
}
