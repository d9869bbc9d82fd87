// The properties of the audit of files. The quick tests try a few cases of each, and the slow ones many.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { generate } from "../../app/kernels/generate.ts";
import { loadStencil } from "../../app/stencils/load.ts";
import { scan } from "../../generator/audit/scan/scan.ts";
import { root } from "../support/cli.ts";
import { formulasOf, LANGUAGES, manners, programOf, SLIPS, schemes } from "./programs.ts";
import { SAMPLES } from "./samples.ts";

export const having = (claims, wanted) => claims.filter(({ status }) => status === wanted);

const shape = ({ terms }) => `${terms.map(({ factor, cells }) => `${cells.toSorted()}:${factor}`).sort()}`;

export function testPlantedSlips(numRuns) {
  test.each(Object.keys(LANGUAGES))("a slip planted in %s is found on its line, and nothing else is", (language) => {
    const slips = fc.record({
      kind: fc.constantFrom(...Object.keys(SLIPS)),
      formula: fc.nat(),
      where: fc.nat(1 << 16),
    });
    fc.assert(
      fc.property(schemes, manners, slips, (scheme, manner, { kind, formula, where }) => {
        const right = formulasOf(scheme);
        const k = formula % right.length;
        const wrong = SLIPS[kind](right[k], where);
        // A symmetric formula is its own mirror image.
        fc.pre(shape(wrong) !== shape(right[k]));
        const { text, lines } = programOf(right.with(k, wrong), language, manner);
        const claims = scan(text, language);
        const expected = lines.map((line, j) => ({ line, status: j === k ? "mismatch" : "ok" }));
        expect(
          claims.map(({ line, status }) => ({ line, status })),
          text,
        ).toEqual(expected);
        // The correction, pasted in, leaves each formula right, and in the sense that was planted.
        const at = text.indexOf(claims[k].printed, text.split("\n", lines[k] - 1).join("\n").length);
        const mended = text.slice(0, at) + claims[k].derived + text.slice(at + claims[k].printed.length);
        const verdicts = (some) => scan(some, language).map(({ status, meaning }) => [status, meaning]);
        expect(verdicts(mended), mended).toEqual(verdicts(programOf(right, language, manner).text));
      }),
      { numRuns },
    );
  });
}

export function testOwnLatex(names) {
  test.each(names)("our own LaTeX of %s is right with its stencil, and raises no alarm without", async (name) => {
    const { text } = await generate(name, { lang: "latex" });
    const found = scan(text, "latex", { stencils: [loadStencil(name)] });
    // τ is a scheme's own choice, and follows from nothing.
    expect(found.filter(({ status, name }) => status !== "ok" && !name.includes("\\tau"))).toEqual([]);
    // Each β and each coefficient over several data is there.
    const rows = text.split("\n").flatMap((row, k) => (/^ +(\\beta_.* &=|c_.* &=.*bar.*bar)/.test(row) ? k + 1 : []));
    expect(rows.length).toBeGreaterThan(1);
    expect(found.map(({ line }) => line)).toEqual(expect.arrayContaining(rows.filter((row) => !isLone(text, row))));
    expect(having(scan(text, "latex"), "mismatch")).toEqual([]);
  });
}

export function testOwnKernels(cases) {
  test.each(cases)(
    "each β of our own %s in %s is right with its stencil, and no alarm is raised",
    async (name, lang) => {
      const { text } = await generate(name, { lang });
      const found = scan(text, lang, { stencils: [loadStencil(name)] });
      const betas = text.split("\n").flatMap((row, k) => (/\bbeta\d+ = /.test(row) ? k + 1 : []));
      expect(betas.length).toBeGreaterThan(3);
      const right = having(found, "ok").filter(({ meaning }) => meaning.startsWith("the smoothness indicator"));
      expect(right.map(({ line }) => line)).toEqual(expect.arrayContaining(betas));
      for (const claims of [found, scan(text, lang)])
        expect(claims.filter(({ status, note }) => status === "mismatch" || /limit/.test(note))).toEqual([]);
    },
  );
}

export function testOwnSingle() {
  test.each([
    ["weno-5", { lang: "c", real: "float" }],
    ["weno-ao-5-3", { lang: "python" }],
  ])("our own %s in single precision raises no alarm", async (name, options) => {
    const found = scan((await generate(name, options)).text, options.lang);
    expect(having(found, "ok").length).toBeGreaterThan(20);
    expect(having(found, "mismatch")).toEqual([]);
  });
}

/** β = c² and β = 0 have no neighbours. */
const isLone = (text, row) => /&= (0|c_\{[\d,]+\}\^2) \\\\$/.test(text.split("\n")[row - 1]);

export function testThePaper(stencils) {
  test(`the three misprints of HWENO-U are found with the stencils [${stencils}]`, () => {
    const { claims } = JSON.parse(readFileSync(join(root, "examples/claims/hweno-u-paper.json"), "utf8"));
    const equations = claims.map(({ printed }) => `\\[ ${printed} \\]`).join("\n");
    const found = scan(equations, "latex", { stencils: stencils.map((name) => loadStencil(name)) });
    const wrong = having(found, "mismatch");
    expect(wrong.map(({ line }) => claims[line - 1].name)).toEqual([
      "1D beta_0",
      "face value u^-_{i+1/2}",
      "2D c_{0,4}",
    ]);
    expect(wrong[0].derived).toMatch(/^\(c_\{0,1\} \+ \\frac\{1\}\{4\} c_\{0,3\}\)/);
    expect(wrong[1].derived).toMatch(/^-\\frac\{79\}\{456\}\\,\\bar\{u\}_\{i-1\}/);
    expect(wrong[2].differences).toMatchObject([{ printed: "7/22", derived: "-7/22" }]);
    const right = having(found, "ok").map(({ line }) => claims[line - 1].name);
    expect(right.filter((name) => name.startsWith("2D c_{0,"))).toHaveLength(14);
  });
}

const PIECES =
  String.raw`( ) [ ] { } , ; : = + - * / ^ ** _ . & $ $$ # % ! ' " \ \\ @ < > ? 0 0* 1/2* 1//2* 9e99 1.5 i é 😀 // /* end if do
  else #define \frac \sqrt \bar \begin{align} \end{align} \def\q{\q\q} function def`.split(/\s+/);

export function testMangledFiles(numRuns) {
  test.each(Object.keys(LANGUAGES))("mangled %s gets verdicts, and no crash", (language) => {
    const manner = { style: 0, apart: false };
    const program = programOf(formulasOf({ width: 3, points: false, side: 1 }), language, manner).text;
    const texts = [program, ...SAMPLES.flatMap(([own, , text]) => (own === language ? text : []))];
    const piece = fc.oneof(fc.constantFrom(...PIECES, "\n", " "), fc.string({ unit: "binary", maxLength: 2 }));
    const edit = fc.record({ at: fc.nat(), cut: fc.nat(8), piece, count: fc.constantFrom(0, 1, 1, 1, 2, 150) });
    fc.assert(
      fc.property(fc.constantFrom(...texts), fc.array(edit, { minLength: 1, maxLength: 5 }), (original, edits) => {
        const text = edits.reduce((sofar, { at, cut, piece, count }) => {
          const place = at % (sofar.length + 1);
          return sofar.slice(0, place) + piece.repeat(count) + sofar.slice(place + cut);
        }, original);
        for (const { line, status, derived, note } of scan(text, language)) {
          expect(line).toBeGreaterThan(0);
          expect(line).toBeLessThanOrEqual(text.split(/\r\n?|\n/).length);
          expect(status === "unread" ? note : derived).toBeTruthy();
        }
      }),
      { numRuns },
    );
  });
}
