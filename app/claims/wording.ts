// What is said of an audited claim, by the command and by the workbench.

import type { AuditedClaim } from "../../generator/audit/verdict.ts";

const SHOWN_TERMS = 12;

/** What follows the claim's name. */
export const remarkOn = ({ status, meaning, note }: AuditedClaim): string | undefined =>
  ({ ok: meaning ?? note, unread: note, mismatch: meaning })[status];

/** The first wrong terms, each with its fault, and the number of the others. */
export const wrongTerms = ({
  differences,
}: AuditedClaim): { shown: [term: string, fault: string][]; more: number } => ({
  shown: differences
    .slice(0, SHOWN_TERMS)
    .map(({ term, printed, derived }) => [term, `printed ${printed}, should be ${derived}`]),
  more: Math.max(0, differences.length - SHOWN_TERMS),
});
