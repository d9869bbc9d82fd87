import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { audit } from "../../app/claims/audit.ts";
import { loadStencil } from "../../app/stencils/load.ts";
import { namedConstants, namedData } from "../../generator/audit/scan/given-data.ts";
import { scan } from "../../generator/audit/scan/scan.ts";
import { hweno, root, scratch } from "../support/cli.ts";
import { pageOf } from "../support/manual.ts";
import { having, testMangledFiles, testOwnLatex, testPlantedSlips, testThePaper } from "./properties.ts";
import { SAMPLES } from "./samples.ts";

const kernel = join(root, "test/audit/cases/kernel.c");

test.each(SAMPLES)("%s: %s", (language, _, text, expected) => {
  const verdicts = scan(text, language).map(({ line, status, meaning }) => `${line} ${status}: ${meaning}`);
  expect(verdicts.map((verdict, k) => verdict.slice(0, expected[k]?.length))).toEqual(expected);
});

testPlantedSlips(3);
testMangledFiles(15);
testOwnLatex(["weno-5", "cweno-3", "hweno-qs-slope"]);
testThePaper(["hweno-u-1d", "hweno-u-2d"]);

test("a kernel's two slips are named, with their lines and their corrections", () => {
  const { claims } = audit(kernel);
  expect(having(claims, "ok").map(({ line }) => line)).toEqual([5, 8, 9, 10]);
  expect(having(claims, "mismatch")).toMatchObject([
    {
      name: "b1",
      line: 6,
      derived: expect.stringMatching(/SQ\(q\[i-1\] - q\[i\+1\]\)$/),
      note: "the sign of q[i+1] is wrong",
    },
    {
      name: "b2",
      line: 7,
      derived: expect.stringMatching(/^13\/12\.0 \* SQ/),
      note: "13/12 is 1 in integer arithmetic",
    },
  ]);
  expect(having(claims, "mismatch")[0].differences).toEqual([
    { term: "q[i-1]*q[i+1]", printed: "8/3", derived: "5/3" },
  ]);
});

test.each([
  ["c", "p = 1/6*(-q[i-1] + 5*q[i] + 2*q[i+1]);", "1/6"],
  ["c", "p = 1/3*q[i] + 5/6*q[i+1] - 1/6*q[i+2];", "1/3"],
  ["c", "p = 1/3*q[i-2] - 1/6*7*q[i-1] + 11./6*q[i];", "1/3"],
  ["fortran", "p = 1/6*(-q(i-1) + 5*q(i) + 2*q(i+1))", "1/6"],
  ["python", "p = 1//6*(-q[i-1] + 5*q[i] + 2*q[i+1])", "1//6"],
])("in %s, a division of integers may leave no formula at all: %s", (language, text, quotient) => {
  expect(scan(text, language)).toMatchObject([
    { status: "mismatch", note: expect.stringContaining(`${quotient} is 0 in integer arithmetic`) },
  ]);
});

test("a slip in a row of factors is named by its entry", () => {
  expect(scan("double c[4] = {-3./12, 13./12, 23./12, 25./12};", "c")).toMatchObject([
    {
      derived: "-3./12, 13./12, -23./12, 25./12",
      differences: [{ term: "entry 3", printed: "23/12", derived: "-23/12" }],
    },
  ]);
});

test("a part of a statement is named as one, and a factor that is not known is told", () => {
  const text = "a = abs(q[i-1] - 2*q[i] + q[i+1])\nb = w*(2*q[i-2] - 7*q[i-1] + 11*q[i])/6";
  expect(scan(text, "python")).toMatchObject([
    { name: "part of a", status: "ok" },
    { name: "b", meaning: expect.stringMatching(/^the value .*, times a factor that is not known$/) },
  ]);
});

test.each([
  ["a filter", "(a + 2*b + c)/4"],
  ["a wider filter", "(a + 4*(b + d) + 6*c + e)/16"],
  ["Simpson's rule", "(a + 4*b + c)/6"],
  ["Numerov's weights", "(a + 10*b + c)/12"],
  ["a Helmholtz operator", "a - 3*b + c"],
  ["Fromm's scheme", "b + (c - a)/4"],
  ["a κ scheme", "b + (c - a)/4 + (a - 2*b + c)/6"],
  ["a bound of MP5", "4*(b - 2*c + d) - (a - 2*b + c)"],
  ["the right side of a compact scheme", "(a + 19*b + 10*c)/30"],
  ["Adams and Bashforth's weights", "(5*a - 16*b + 23*c)/12"],
  ["a slope by least squares", "(-2*a - b + d + 2*e)/10"],
  ["another definition of β", "(a - 2*b + c)**2 + (a - 4*b + 3*c)**2/4"],
  ["a balance of fluxes", "h[i] - (c - b)"],
  ["a β with a cube", "13/12*(b - 2*c + d)**3 + (b - d)**2/4"],
  ["a β whose bracket cancels", "13/12*(b - 2*c + d)**2 + (b - b)**2/4"],
  ["three terms that name a cell twice", "3*c/8 + 3*e/4 - e/8"],
  ["one square of a β", "(b - d)**2/4"],
  ["a product of differences", "(b - c)*(d - c)"],
  ["a flux of Lax and Friedrichs", "(f[i] + f[i+1])/2 - (d - c)/2"],
])("%s neither passes nor raises an alarm", (_, formula) => {
  const text = `y = ${formula.replace(/\b[a-e]\b/g, (letter) => `q[i+${"abcde".indexOf(letter) - 2}]`)}`;
  for (const stencils of [[], [loadStencil("weno-5")]])
    expect(scan(text, "python", { stencils })).toMatchObject([{ status: "unread" }]);
});

describe("options", () => {
  const unnamed = "p = (2*far + 7*near + 11*here)/6";

  test.each(["far,near,here=u[-2..0]", "far, near, here"])("--data %s places names that tell nothing", (option) => {
    expect(scan(unnamed, "python", { data: namedData([option], []) })).toMatchObject([
      { derived: unnamed.slice(4).replace("+ 7", "- 7") },
    ]);
  });

  test.each([
    ["a,b=u[0]", /--data "a,b=u\[0\]": it has 2 names for 1 data/],
    ["a=p[0]", /is not a datum/],
    ["a,,b", /expected names/],
    ["a,a", /"a" is named twice/],
  ])("--data %s is refused", (data, message) => {
    expect(() => audit(kernel, { data })).toThrow(message);
  });

  test("--set gives the constants that a file lacks, and changes none that it has", () => {
    const text = "p = Third*q(i-2) - c(1)*q(i-1) + 11./6*q(i)\nthird = 1./3\np = third*q(i) + 5./6*q(i+1) - q(i+2)/6";
    const statuses = (set) => scan(text, "fortran", { constants: namedConstants(set) }).map(({ status }) => status);
    expect(statuses({})).toEqual(["unread", "ok"]);
    expect(statuses({ THIRD: "1/3", "c(1)": "7/6" })).toEqual(["ok", "ok"]);
    expect(statuses({ third: "-1/3", "c(1)": "7/6" })).toEqual(["mismatch", "ok"]);
    expect(() => audit(kernel, { set: { k: "a third" } })).toThrow(/--set "k": "a third" is not a number/);
  });

  test("a stencil narrows what is right, and brings formulas that no search would find", () => {
    const stencil = { dimension: 1, candidates: [{ degree: 1, match: ["u[0]"], fit: ["u[-2..2]"] }] };
    const text = "a = u[i] + (2*u[i+2] + u[i+1] - u[i-1] - 2*u[i-2])/20\nb = (3*u[i-2] - 10*u[i-1] + 15*u[i])/8";
    expect(scan(text, "python").map(({ status }) => status)).toEqual(["unread", "ok"]);
    expect(scan(text, "python", { stencils: [loadStencil(stencil)] })).toMatchObject([
      { status: "ok", meaning: expect.stringMatching(/^the value at 1\/2, of candidate 0/) },
      { status: "unread", note: expect.stringMatching(/no formula of the stencil, but .* point values/) },
    ]);
  });
});

describe("limits", () => {
  const right = "p = (2*q[i-2] - 7*q[i-1] + 11*q[i])/6";

  test.each([
    ["brackets", `x = ${"(".repeat(150)}q[i] + q[i+1]${")".repeat(150)}`],
    ["length", `x = ${"q[i] + ".repeat(5000)}q[i+1]`],
  ])("a formula past the limit of %s is listed, and the next is still judged", (_, formula) => {
    expect(scan(`${formula}\n${right}`, "fortran")).toMatchObject([
      { status: "unread", note: expect.stringMatching(/limit/) },
      { status: "ok" },
    ]);
  });

  test("a display may be longer than one formula may", () => {
    const rows = `& ${" ".repeat(110_000)} a = 1 \\\\ p &= (2u_{i-2} - 7u_{i-1} + 11u_i)/6`;
    expect(scan(`\\begin{align} ${rows} \\end{align}`, "latex")).toMatchObject([{ status: "ok" }]);
  });

  test("macros and functions that double at each step come to an end", () => {
    const steps = Array.from({ length: 60 }, (_, k) => k);
    const macros = steps.map((k) => `#define M${k} M${k + 1} + M${k + 1}\n`).join("");
    expect(scan(`${macros}void f() { x = M0; ${right}; }`, "c").at(-1).status).toBe("ok");
    const functions = steps.map((k) => `f${k}(x) = f${k + 1}(x) + f${k + 1}(x)\n`).join("");
    expect(scan(`${functions}${right}`, "julia").at(-1).status).toBe("ok");
  });
});

describe("the command", () => {
  test("gives the manual's output for the manual's file, and exits 1", () => {
    const [, example, output] = /```c\n(.*?)```.*?```text\n(.*?)```/s.exec(pageOf("docs/audit.md"));
    const cwd = scratch();
    writeFileSync(join(cwd, "weno.c"), example);
    expect(hweno(["audit", "weno.c"], { cwd })).toEqual({ status: 1, stdout: output, stderr: "" });
  });

  test("takes folders and several files, and is not stopped by one that is no text", () => {
    const cwd = scratch();
    for (const folder of ["src", "src/.hidden"]) mkdirSync(join(cwd, folder));
    const files = {
      "src/a.F90": "p = (2*q(i-2) - 7*q(i-1) + 11*q(i))/6",
      "src/b.py": "ab\ncdefghijklmnopqrs\0",
      "src/.hidden/c.c": readFileSync(kernel),
      "d.jl": "x = 1",
    };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
    const { status, stdout, stderr } = hweno(["audit", "src", "d.jl", "--stencil", "weno-5", "--json"], { cwd });
    expect(JSON.parse(stdout).claims).toMatchObject([
      { file: join("src", "a.F90"), line: 1, status: "ok" },
      { file: join("src", "b.py"), status: "unread" },
    ]);
    expect({ status, stderr }).toEqual({
      status: 0,
      stderr: "hweno: d.jl: no formula over neighbouring data was found\n",
    });
  });

  test("refuses what it cannot audit", () => {
    const folder = scratch();
    expect(() => audit(folder)).toThrow(/holds no paper and no source file/);
    writeFileSync(join(folder, "weno.rs"), "fn main() {}");
    expect(() => audit(join(folder, "weno.rs"))).toThrow(/weno.rs: the audit reads .* \.tex .*\.jl/);
    expect(() => audit(join(folder, "absent.c"))).toThrow(/absent.c: there is no such file/);
    expect(() => audit("weno-5-classic", { stencil: "weno-5" })).toThrow(/are for papers and source files/);
  });
});

test("a τ is told from a formula that is not known", () => {
  const text = `a = 13/12*(q[i-2] - 2*q[i-1] + q[i])**2 + (q[i-2] - 4*q[i-1] + 3*q[i])**2/4
b = 13/12*(q[i+2] - 2*q[i+1] + q[i])**2 + (q[i+2] - 4*q[i+1] + 3*q[i])**2/4
tau = abs(a - b)`;
  expect(scan(text, "python")).toMatchObject([
    { status: "ok" },
    { status: "ok" },
    { status: "unread", note: expect.stringMatching(/combines smoothness indicators/) },
  ]);
});

test("a wrong index is found in 2D", () => {
  const right = "13/12*(q[i-1,j] - 2*q[i,j] + q[i+1,j])**2 + (q[i+1,j] - q[i-1,j])**2/4";
  const alongY = "13/12*(q[i,j-1] - 2*q[i,j] + q[i,j+1])**2 + (q[i,j+1] - q[i-1,j])**2/4";
  expect(scan(`b = ${right} + ${alongY}`, "python")).toMatchObject([{ note: "q[i-1,j] should be q[i,j-1]" }]);
});

test("a factor that the file does not define is named", () => {
  const [{ status, note }] = scan("b = big*(q[i-1] - 2*q[i] + q[i+1])**2 + small*(q[i-1] - q[i+1])**2", "python");
  expect([status, note]).toEqual(["unread", expect.stringMatching(/depend on big and small; .* --set/)]);
});

describe("an unpacked list", () => {
  const verdict = (loads, formula) =>
    scan(`def f(d, e):\n ${[...loads, `y = ${formula}`].join("\n ")}`, "python").at(-1).status;
  const unpack = (names) => names.map((name, k) => `${name} = d[${k + 1}]`);
  const hermite = [unpack(["u_0", "u_p1", "g_0", "g_p1"]), "(u_0 + u_p1)/2 + (g_0 - g_p1)/8"];
  const block = [unpack(["u_m1_m1", "u_p1_m1", "u_m1_p1", "u_p1_p1"]), "(u_p1_p1 - u_m1_p1 - u_p1_m1 + u_m1_m1)/4"];

  test.each([hermite, block])("is right with no other entry in any place: %s", (loads, formula) => {
    expect(verdict(loads, formula)).toBe("ok");
    for (const [k, load] of loads.entries()) {
      const others = [0, 1, 2, 3, 4, 5].flatMap((index) => (index === k + 1 ? [] : `d[${index}]`));
      for (const entry of [...others, `e[${k + 1}]`]) {
        const wrong = load.replace(/d\[\d\]/, entry);
        expect(verdict(loads.with(k, wrong), formula), wrong).not.toBe("ok");
      }
    }
  });

  test("does not name an entry that is rolled, or that the file has set", () => {
    const [loads, formula] = hermite;
    expect(verdict(loads, formula.replace("u_0", "np.roll(u_0, 1)"))).toBe("unread");
    const filled = (next) => ["d[1] = q[i]", `d[2] = ${next}`, "d[3] = r[i]", "d[4] = r[i+1]", ...loads];
    expect(["q[i+1]", "q[i+2]"].map((next) => verdict(filled(next), formula))).toEqual(["ok", "unread"]);
  });

  test("leaves no β of two cells where one entry is loaded twice", () => {
    const loads = [...unpack(["u_0", "u_p1", "u_p2"]), "a = u_p1 - u_0", "b = u_p2 - u_0"];
    const beta = "(b - 4*a)**2 + 13/3*(b - 2*a)**2";
    expect(verdict(loads, beta)).toBe("ok");
    expect(verdict(loads.with(2, "u_p2 = d[2]"), beta)).not.toBe("ok");
  });
});

test.each([
  ["bx + by", "ok"],
  ["bx - by", "mismatch"],
  ["bx + 2*by", "mismatch"],
])("the β of two axes, combined as %s, are no τ", (sum, status) => {
  const text = `bx = 13/12*(q[i-1,j] - 2*q[i,j] + q[i+1,j])**2 + (q[i+1,j] - q[i-1,j])**2/4
by = 13/12*(q[i,j-1] - 2*q[i,j] + q[i,j+1])**2 + (q[i,j+1] - q[i,j-1])**2/4
b = ${sum}`;
  expect(scan(text, "python").at(-1)).toMatchObject({ line: 3, status });
});

test("a table with a float's digits is listed, even alone", () => {
  expect(scan("double c[5] = {0.03333333, -0.21666667, 0.78333336, 0.45, -0.05};", "c")).toMatchObject([
    { status: "unread", note: "0.78333336 is right only in single precision" },
  ]);
});

test("a centre that is a step from an index is followed", () => {
  const text = "void f(int i) { int center = i + 1; p = (2*q[i-1] + 7*q[i] + 11*q[center])/6; }";
  expect(scan(text, "c")).toMatchObject([{ status: "mismatch", note: "the sign of 7*q[i] is wrong" }]);
});

test("a short decimal excuses no digit of a long one in the same terms", () => {
  const status = (slope) =>
    scan(
      `a = ${slope}*(q[i+1] - q[i-1]) - 0.08333333333333333*(q[i+2] - q[i-2])
b = 87/130*(q[i+1] + q[i-1] - 2*q[i]) - 11/260*(q[i+2] + q[i-2] - 2*q[i])
c = (q[i+2] - q[i-2] - 2*(q[i+1] - q[i-1]))/12
d = (q[i+2] + q[i-2] - 4*(q[i+1] + q[i-1]) + 6*q[i])/24
beta = a**2 + 4.333333333333333*b**2 + 39.05*c**2 + 1421461/2275*d**2`,
      "python",
    ).at(-1).status;
  expect(status("0.6666666666666666")).toBe("ok");
  for (const slope of ["0.6666766666666666", "0.6666666667666666"]) expect(status(slope)).not.toBe("ok");
});
