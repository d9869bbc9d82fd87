// The processes that share a run.

import { type Exchange, noExchange } from "../../runtime/exchange.ts";

/** The processes that share one run: one alone, or the ranks of an MPI job. */
export interface Group {
  readonly rank: number;
  readonly size: number;
  readonly exchange: Exchange;
  /** Every rank's JSON value, in rank order. Every rank must call it, so it is a barrier too. */
  gather<T>(value: T): T[];
  /** Hands bytes to another rank, and waits until that rank takes them. */
  send(to: number, bytes: ArrayBufferView): void;
  /** Fills the view with what that rank sends next, which must be just as long. */
  receive<View extends ArrayBufferView>(from: number, into: View): View;
  /** Ends all ranks at once with this exit status, for a failure that the others cannot be told about. */
  abort(status: number): never;
  close(): void;
}

function noOtherRank(): never {
  throw new Error("a process that runs alone has no other rank");
}

export const alone: Group = {
  rank: 0,
  size: 1,
  exchange: noExchange,
  gather: (value) => [value],
  send: noOtherRank,
  receive: noOtherRank,
  abort: (status) => process.exit(status),
  close() {},
};
