// The `hweno` library: what the command does, as typed calls.

export { InputError } from "../generator/input/errors.ts";
export type { StencilDocument, WeightsDocument } from "../generator/stencil/document.ts";
export type { StencilReport } from "../generator/stencil/report.ts";
export { BlowUpError, SetupError } from "../runtime/errors.ts";
export { type AuditedClaim, type AuditOptions, type AuditReport, audit } from "./claims/audit.ts";
export type { ClaimsDocument } from "./claims/schema.ts";
export { type Builtin, init, list } from "./files/builtins.ts";
export { type GenerateOptions, type GenerateResult, generate } from "./kernels/generate.ts";
export type { ProblemFile } from "./problems/types.ts";
export type { Fields } from "./results/fields.ts";
export type { Format } from "./results/formats.ts";
export { readResult } from "./results/read-result.ts";
export { run } from "./run/run.ts";
export type { RunOptions, RunProgress, RunResult, RunSummary, SolverOptions } from "./run/types.ts";
export type { Norms } from "./solutions/norms.ts";
export { type DeriveOptions, deriveStencil as derive } from "./stencils/derive.ts";
export { type StabilityOptions, type StabilityReport, stability } from "./stencils/stability.ts";
export { type CompareOptions, type Comparison, compareStencils } from "./studies/compare-stencils.ts";
export * from "./studies/index.ts";
