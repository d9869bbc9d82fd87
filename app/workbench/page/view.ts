import type { TextFile } from "../worker/disk.ts";
import type { State, Update } from "./link.ts";

/** What each view of the stencil gets. */
export interface ViewProps {
  readonly file: TextFile;
  readonly state: State;
  readonly update: Update;
  /** If the file can be read. */
  readonly dimension?: number;
  /** The fault that stands above the views. */
  readonly known?: string;
}
