// Every command's help says what is required and what the defaults are, and has examples that work.

import { expect, test } from "vitest";
import { hweno, scratch } from "../support/cli.ts";

/** The entries under a heading, each on one line. */
const entriesOf = (help: string, heading: string) =>
  (new RegExp(`^${heading}:\\n((?: .*\\n?)*)`, "m").exec(help)?.[1] ?? "")
    .split(/\n(?= {2}\S)/)
    .map((entry) => entry.replace(/\s+/g, " ").trim())
    .filter(Boolean);

const overview = hweno(["--help"]).stdout;
const names = entriesOf(overview, "Commands").map((entry) => entry.split(" ")[0]);
const helps = names.filter((name) => name !== "help").map((name) => [name, hweno([name, "--help"]).stdout]);

test.each(helps)("hweno %s --help has examples, and a default for each value that is not required", (name, help) => {
  const examples = entriesOf(help, "Examples");
  expect(examples.length).toBeGreaterThan(0);
  for (const example of examples) expect(example.split(" ").slice(0, 2)).toEqual(["hweno", name]);
  const values = [
    ...entriesOf(help, "Arguments"),
    ...entriesOf(help, "Options").filter((entry) => /^\S+ </.test(entry)),
  ];
  for (const entry of values) expect(entry).toMatch(/[(;] ?(default|required)/);
  for (const entry of values.filter((each) => each.includes("(required)"))) {
    expect(hweno([name]).status, entry).toBe(2);
  }
});

test("the examples work, in the order of the help", () => {
  expect(names).toEqual(expect.arrayContaining(["run", "plot", "list"]));
  const cwd = scratch();
  for (const example of [...helps.map(([, help]) => help), overview].flatMap((help) => entriesOf(help, "Examples"))) {
    const { status, stderr } = hweno(example.split(" ").slice(1), { cwd });
    // The paper has misprints.
    expect(status, `${example}: ${stderr}`).toBe(example.includes("hweno-u-paper") ? 1 : 0);
  }
});
