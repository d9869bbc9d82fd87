import { describe, expect, test } from "vitest";
import { scratch } from "../support/cli.ts";
import { CORRECTIONS } from "./corrections.ts";
import { differences } from "./differences.ts";
import { answersOf } from "./probes.ts";

/** One test for each recorded answer of a group. Those of its variant win, and corrections win over both. */
export function testPins(group: string, probes, skips = (_name: string) => false, variant = "") {
  const answers = Object.assign({}, ...[group, group + variant].map(answersOf));
  for (const name of Object.keys(CORRECTIONS[group] ?? {})) {
    answers[name] = answersOf("corrected")[`${group}${variant} ${name}`];
  }
  describe(group, () => {
    for (const [name, pinned] of Object.entries(answers)) {
      test.skipIf(skips(name))(name, async () => {
        expect(differences(await probes[group][name](scratch()), pinned)).toEqual([]);
      });
    }
  });
}
