// Keeps the time for a file in proportion to its length. Work is counted, not timed, so verdicts are the same everywhere.

import { InputError } from "../../input/errors.ts";

/** In sums or products of two terms. */
const WORK = { formula: 1_500_000, file: 5_000_000, character: 40 };

export const FILE_SPENT = "the file takes more work than the limit allows";

export class Budget {
  private left: number;
  private leftForFormula: number = WORK.formula;

  constructor(characters: number) {
    this.left = WORK.file + WORK.character * characters;
  }

  /** One formula must not use up what the others need. If it reaches any limit, the result is why it is unread. */
  forFormula<T>(work: () => T): T | string {
    this.leftForFormula = WORK.formula;
    try {
      return work();
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  }

  spend(work: number): void {
    this.left -= work;
    this.leftForFormula -= work;
    if (this.left < 0) throw new InputError(FILE_SPENT);
    if (this.leftForFormula < 0) throw new InputError("it takes more work than the limit allows");
  }
}
