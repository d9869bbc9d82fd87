import { isExpected } from "../../system/failure.ts";

/** Why a job failed, in the command's words. */
export const causeOf = (error: unknown): string => (isExpected(error) ? error.message : `internal error: ${error}`);
