// `hweno audit`: printed formulas against their derivation.

import type { Command } from "commander";
import type { AuditedClaim, AuditOptions } from "../claims/audit.ts";
import { remarkOn, wrongTerms } from "../claims/wording.ts";
import { notify, printable } from "../system/notices.ts";
import { addExamples, collect, collectSetting } from "./options.ts";
import { printJson } from "./terminal.ts";

const oneLine = (text: string): string => text.replace(/\s+/g, " ").trim();

function linesOf(claim: AuditedClaim): string[] {
  const { name, file, line, status, printed, derived, note } = claim;
  const title = `${file === undefined ? "" : `${file}${line ? `:${line}` : ""}  `}${name}`;
  const remark = remarkOn(claim);
  if (status !== "mismatch") return [`${status.padEnd(10)}${title}${remark ? `: ${oneLine(remark)}` : ""}`];
  const { shown, more } = wrongTerms(claim);
  const details = [
    ...shown.map(([term, fault]) => `${term}: ${fault}`),
    ...(more > 0 ? [`and ${more} more terms (see --json)`] : []),
    ...(note ? [`note:    ${oneLine(note)}`] : []),
    `printed: ${oneLine(printed)}`,
    `derived: ${oneLine(derived)}`,
  ];
  return [`MISMATCH  ${title}${remark ? `: ${remark}` : ""}`, ...details.map((each) => `            ${each}`)];
}

export function register(program: Command): void {
  const command = program
    .command("audit")
    .description("check the formulas of a paper or a program against the exact derivation; exits 1 if any is wrong")
    .argument(
      "[files...]",
      "papers, source files, folders, claims files or a built-in name (default: the paper of HWENO-U)",
    )
    .option(
      "--stencil <stencil>",
      "count only this stencil's formulas as right; repeatable (default: any built-in's)",
      collect,
    )
    .option(
      "--data <names>",
      'the data that names stand for, as in "a,b,c=u[-1..1]"; repeatable (default: inferred)',
      collect,
    )
    .option(
      "--set <name=value>",
      "the value of a constant that the file does not define; repeatable (default: none)",
      collectSetting,
    )
    .option("--json", "print one JSON document")
    .action(async (files: string[], { json, ...options }: AuditOptions & { json?: boolean }) => {
      const report = (await import("../claims/audit.ts")).audit(files.length > 0 ? files : undefined, options);
      const [right, unread, wrong] = ["ok", "unread", "mismatch"].map((wanted) =>
        report.claims.filter(({ status }) => status === wanted),
      );
      const counts = `${right.length} right, ${wrong.length} wrong${unread.length > 0 ? `, ${unread.length} unread` : ""}`;
      // The mismatches come last, where they stay on the screen.
      const lines = [...[...right, ...unread, ...wrong].flatMap(linesOf), "", counts];
      if (json) printJson(report);
      else console.log(lines.map(printable).join("\n"));
      // Any program has formulas that the audit does not know, but a claim that cannot be read is a fault in its file.
      const fault = unread.find(({ line }) => line === undefined)?.note;
      if (fault !== undefined) notify(fault);
      if (wrong.length > 0) process.exitCode = 1;
      else if (fault !== undefined) process.exitCode = 2;
    });
  addExamples(command, "hweno-u-paper", "weno5.c --stencil weno-5");
}
