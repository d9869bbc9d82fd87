import { Command } from "commander";
import fc from "fast-check";
import { expect, test } from "vitest";
import { addSolverOptions, parseCells } from "../../app/cli/options.ts";
import { explain } from "../../app/system/failure.ts";
import { printable } from "../../app/system/notices.ts";
import { InputError } from "../../generator/input/errors.ts";

function parse(...args) {
  const command = new Command().exitOverride().configureOutput({ outputError() {} });
  return addSolverOptions(command).option("--cells <cells>", "", parseCells).parse(args, { from: "user" }).opts();
}

test("options that are left out stay out, and those given are typed", () => {
  expect(parse()).toEqual({});
  expect(parse(..."--dt-power 5/3 --steps 1e3 --end 0 --flux HLLC --no-positivity --cells 480X120".split(" "))).toEqual(
    {
      dtPower: 5 / 3,
      steps: 1000,
      end: 0,
      flux: "hllc",
      positivity: false,
      cells: [480, 120],
    },
  );
});

test.each([
  ["--cfl", ["", " ", "0", "-1", "0.6x", "0,6", "0x1", "NaN", "Infinity", "1e999", "1/0", "1/2/3"]],
  ["--end", ["-1", "0/0"]],
  ["--steps", ["1.5", "-1", "1e30"]],
  ["--threads", ["0", "two"]],
  ["--cells", ["0", "40x", "x40", "4x0", "4x4x4x4", "4.5", "40,80", "9".repeat(30)]],
  ["--set", ["", "epsilon", "=1", "p="]],
])("%s refuses what it cannot read exactly", (flag, values) => {
  for (const value of values) expect(() => parse(flag, value), value).toThrow(/is invalid\. (Expected|The choices)/);
});

test("no text puts a control character or a second line into a message", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary-ascii" }), fc.string({ unit: "binary" }), (ascii, any) => {
      expect(explain(new InputError(ascii + any))).toEqual({
        status: 2,
        lines: [expect.not.stringMatching(/\p{Cc}/u)],
      });
    }),
  );
  expect(printable("ρ\x1b[2J\x9b\n\u202e")).toBe("ρ\\u001b[2J\\u009b\\n\\u202e");
});
