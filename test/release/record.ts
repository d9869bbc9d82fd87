// Records a release's answers: `npx tsx test/release/record.ts FOLDER`, where FOLDER is a built checkout of it.
// Answers that are already recorded stay. Those of corrections.ts come from today's build.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { root } from "../support/cli.ts";
import { CORRECTIONS } from "./corrections.ts";
import { differences } from "./differences.ts";
import { answersOf, PINS, probesOf, SOLVING } from "./probes.ts";

const shortened = (_: string, value: unknown) => (typeof value === "number" ? Number(value.toPrecision(13)) : value);

/** Keeps the answers that differ from those in `usual`. */
async function record(file: string, probes, usual = {}) {
  const answers = answersOf(file);
  for (const [name, probe] of Object.entries(probes)) {
    const folder = mkdtempSync(join(tmpdir(), "hweno-"));
    const answer = answers[name] ?? (await probe(folder));
    if (differences(answer, usual[name]).length > 0) answers[name] = answer;
    rmSync(folder, { recursive: true });
  }
  const lines = Object.entries(answers).map(([name, answer]) => `"${name}": ${JSON.stringify(answer, shortened)}`);
  if (lines.length > 0) writeFileSync(join(PINS, `${file}.json`), `{\n${lines.join(",\n")}\n}\n`);
}

const release = resolve(process.argv[2]);
for (const [group, probes] of Object.entries(await probesOf(release))) await record(group, probes);
const native = await probesOf(release, "native");
for (const group of SOLVING) await record(`${group}-native`, native[group], answersOf(group));
for (const [variant, backend] of Object.entries({ "": "ts", "-native": "native" })) {
  const today = await probesOf(root, backend);
  const corrected = Object.entries(CORRECTIONS).flatMap(([group, faults]) =>
    Object.keys(faults).map((name) => [`${group}${variant} ${name}`, today[group][name]]),
  );
  await record("corrected", Object.fromEntries(corrected));
}
