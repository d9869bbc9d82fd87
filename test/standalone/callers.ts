// Programs that make the calls of calls.ts. Each reads its arrays from stdin and prints the outputs.

const UNTOUCHED = 77;
const isIndex = (name) => name === "first" || name === "column";

/** A call's arrays, in the order of the arguments but with a table's edges first. */
function arraysOf({ inputs, outputs, table, prefix }, real) {
  const read = (name, values, type = real) => ({ name, type, length: values.length, values });
  return [
    ...(table ? [read("edges", table.edges, "double")] : []),
    ...inputs.map((values, k) => read(`field${k}`, values)),
    ...(table ? [{ name: "table", type: real, length: `${prefix.toUpperCase()}_ENTRIES * ${table.nx}` }] : []),
    ...Object.entries(outputs).map(([name, values]) => ({
      ...read(
        name,
        values.map(() => UNTOUCHED),
      ),
      isOutput: true,
    })),
  ];
}

/** The routines to run for a call, with their arguments. */
function stepsOf(call, real) {
  const arrays = arraysOf(call, real);
  if (!call.table) return [{ ...call, arrays }];
  const [edges, ...others] = arrays;
  const filling = { name: `${call.prefix}_table`, over: "edges", integers: { nx: call.table.nx }, constants: [] };
  return [
    { ...filling, arrays: [edges, others.find(({ name }) => name === "table")] },
    { ...call, arrays: others },
  ];
}

export const inputOf = (calls) =>
  calls.flatMap((call) => arraysOf(call).flatMap(({ values = [] }) => values)).join("\n");

/** What a program should print. */
export const expectedOf = (calls, keepsGaps = true) =>
  calls.flatMap(({ name, outputs, tolerance }) =>
    Object.entries(outputs).flatMap(([output, values]) =>
      values.flatMap((value, k) =>
        keepsGaps || value !== undefined
          ? { what: `${name} ${output}[${k}]`, value: value ?? UNTOUCHED, tolerance }
          : [],
      ),
    ),
  );

const plainCall = ({ name, integers, constants, arrays }, type = "") =>
  `${name}${type}(${[...Object.values(integers), ...constants, ...arrays.map((array) => array.name)].join(", ")});`;

/** `allocate` declares an array, and `run` gives the statements of a step. */
function inC(calls, real, allocate, run) {
  const each = ({ name, length }, statement) => `for (int k = 0; k < ${length}; k++) ${statement(`${name}[k]`)};`;
  return calls.flatMap((call) => {
    const arrays = arraysOf(call, real);
    return [
      "{",
      ...arrays.map(allocate),
      ...arrays.flatMap((array) => (array.values ? each(array, (entry) => `${entry} = (${array.type})next()`) : [])),
      ...stepsOf(call, real).flatMap(run),
      ...arrays.flatMap((array) => (array.isOutput ? each(array, (entry) => `printf("%.17g\\n", ${entry})`) : [])),
      "}",
    ];
  });
}

const C_OPENING = [
  "#include <stdio.h>",
  'static double next(void) { double x; return scanf("%lf", &x) == 1 ? x : 0; }',
];
const included = (calls, extension) => [...new Set(calls.map(({ prefix }) => `#include "${prefix}.${extension}"`))];
const onStack = ({ type, name, length }) => `${type} ${name}[${length}];`;

export const cCaller = (calls, real) => [
  ...C_OPENING,
  ...included(calls, "h"),
  "int main(void) {",
  ...inC(calls, real, onStack, (step) => plainCall(step)),
  "}",
];

/** A strided call becomes one for each of its cells, as on a device. */
function perThread(step, real) {
  const { over, integers, arrays } = step;
  if (over !== "strided") return [1, plainCall(step, `<${real}>`)];
  const own = { ...integers, n: 1, first: `${integers.first} + i` };
  if (integers.step === 1 && "column" in own) own.column = `${own.column} + i`;
  const moved = arrays.map(({ name, isOutput }) => ({ name: isOutput ? `${name} + i` : name }));
  return [integers.n, plainCall({ ...step, integers: own, arrays: moved }, `<${real}>`)];
}

const FRAMEWORKS = {
  plain: { opening: [], start: [], allocate: onStack, run: (step, real) => plainCall(step, `<${real}>`) },
  kokkos: {
    opening: ["#include <Kokkos_Core.hpp>"],
    start: ["Kokkos::ScopeGuard guard;"],
    allocate: ({ type, name, length }) =>
      `Kokkos::View<${type} *> ${name}View("${name}", ${length}); ${type} *${name} = ${name}View.data();`,
    run: (step, real) =>
      `Kokkos::parallel_for(${perThread(step, real).join(", KOKKOS_LAMBDA(int i) { ")} }); Kokkos::fence();`,
  },
  cuda: {
    opening: ["template <class Work> __global__ void each(Work work) { work(threadIdx.x); }"],
    start: [],
    allocate: ({ type, name, length }) => `${type} *${name}; cudaMallocManaged(&${name}, ${length} * sizeof *${name});`,
    run: (step, real) =>
      `each<<<1, ${perThread(step, real).join(">>>([=] __device__(int i) { ")} }); cudaDeviceSynchronize();`,
  },
};

FRAMEWORKS.hip = {
  opening: ["#include <hip/hip_runtime.h>", ...FRAMEWORKS.cuda.opening],
  start: [],
  allocate: (array) => FRAMEWORKS.cuda.allocate(array).replace("cuda", "(void)hip"),
  run: (step, real) => FRAMEWORKS.cuda.run(step, real).replace("cuda", "(void)hip"),
};

export function cppCaller(calls, real, framework = "plain") {
  const { opening, start, allocate, run } = FRAMEWORKS[framework];
  const body = inC(calls, real, allocate, (step) => run(step, real));
  return [...C_OPENING, ...opening, ...included(calls, "hpp"), "int main() {", ...start, ...body, "}"];
}

/** A kernel of the caller's own around each function for one cell, which takes private arrays. */
export function openClKernels(calls, real) {
  const wrapper = ({ name, integers, constants, arrays }) => {
    const own = arrays.filter((array) => array.name !== "table");
    const copy = ({ name, length }, to, from) =>
      `for (int k = 0; k < ${length}; k++) ${to}${name}[k] = ${from}${name}[k];`;
    return [
      `__kernel void with_${name}(${arrays.map((array) => `__global ${real} *${own.includes(array) ? "all_" : ""}${array.name}`)}) {`,
      ...own.flatMap((array) => [onStack(array), copy(array, "", "all_")]),
      plainCall({ name, integers, constants, arrays }),
      ...own.map((array) => copy(array, "all_", "")),
      "}",
    ];
  };
  const cells = calls.filter(({ over }) => over === "cell");
  return [...included(calls, "cl"), ...cells.flatMap((call) => wrapper(stepsOf(call, real).at(-1)))];
}

/** `defines` are the kernel files' constants, which the host needs too. */
export function openClHost(calls, real, defines) {
  const run = ({ name, over, integers, constants, arrays }) => {
    const scalars = [...Object.values(integers).map((n) => ["cl_long", n]), ...constants.map((x) => [real, x])];
    const counts = { cell: [1], strided: [integers.n] }[over] ?? Object.values(integers);
    // One more work-item than cells, along each axis.
    const sizes = counts.map((count) => count + (over !== "cell"));
    return [
      `begin("${over === "cell" ? "with_" : ""}${name}");`,
      ...(over === "cell" ? [] : scalars).map(([type, value]) => `scalar(&(${type}){${value}}, sizeof(${type}));`),
      ...arrays.map((array) => `array(${array.name}, sizeof ${array.name});`),
      `launch(${sizes.length}, (size_t[]){${sizes}});`,
    ];
  };
  const body = inC(calls, real, onStack, run);
  return [...C_OPENING, ...defines, '#include "opencl-host.h"', "int main(void) {", "build();", ...body, "}"];
}

/** `region` gives the directives around a call. */
export function fortranCaller(calls, real, region = ["", ""]) {
  const kinds = { double: "kind(1d0)", float: "kind(1.0)" };
  const run = ({ name, integers, constants, arrays }) => {
    const whole = Object.entries(integers).map(([key, value]) => value + isIndex(key));
    const args = [
      ...whole,
      ...constants.map((x) => `real(${x}, ${kinds[real]})`),
      ...arrays.map((array) => array.name),
    ];
    return [region[0], `call ${name}( &`, `${args.join(", ")})`, region[1]];
  };
  const contained = calls.map((call, k) => {
    const arrays = arraysOf(call, real);
    return [
      `subroutine call${k}`,
      ...arrays.map(({ type, name, length }) => `real(${kinds[type]}), save :: ${name}(${length})`),
      ...arrays.flatMap(({ name, values }) => (values ? `read *, ${name}` : [])),
      ...stepsOf(call, real).flatMap(run),
      ...arrays.flatMap(({ name, isOutput }) => (isOutput ? `print '(es26.17e3)', ${name}` : [])),
      "end subroutine",
    ];
  });
  return [
    "program main",
    ...new Set(calls.map(({ prefix }) => `use ${prefix}_kernels`)),
    "implicit none",
    ...calls.map((_, k) => `call call${k}`),
    "contains",
    ...contained.flat(),
    "end program",
  ];
}

/** `wrap` turns a NumPy array into one of the library under test. */
export function pythonCaller(calls, real, wrap = "") {
  const dtype = `np.${real === "float" ? "float32" : "float64"}`;
  const run = ({ name, prefix, over, integers, constants, inputs, outputs, table, whole }) => {
    const { column } = integers;
    const args = [
      ...constants,
      ...inputs.map((values) => `${wrap}(np.array([${values}], ${dtype}).reshape([${whole.shape}]))`),
      ...(table
        ? [{ grid: "table", cell: `table, ${column}`, strided: `table[:, ${column} : ${column + 1}]` }[over]]
        : []),
      ...("axis" in whole ? [`axis=${whole.axis}`] : []),
    ];
    return [
      ...(table ? [`table = ${prefix}_table(${wrap}(np.array([${table.edges}])))`] : []),
      `${Object.keys(outputs)} = ${whole.name ? `${prefix}_${whole.name}` : name}(${args.join(", ")})`,
      ...Object.keys(outputs).map((output) => `show(${output})`),
    ];
  };
  return [
    "import numpy as np",
    ...new Set(calls.map(({ prefix }) => `from ${prefix} import *`)),
    "def show(result):",
    `    assert type(result) is type(${wrap}(np.zeros(1))) and result.dtype == ${dtype}, (type(result), result.dtype)`,
    '    print(*np.ravel(getattr(result, "plain", result)).tolist())',
    ...calls.flatMap(run),
  ];
}

export function typeScriptCaller(calls) {
  const run = (call) => {
    const arrays = arraysOf(call);
    const { prefix } = call;
    return [
      "{",
      ...arrays.map(
        ({ name, length, values }) =>
          `const ${name} = new Float64Array(${values ? `[${values}]` : `${prefix}.${length}`});`,
      ),
      ...stepsOf(call).map((step) => `${prefix}.${plainCall(step)}`),
      ...arrays.flatMap(({ name, isOutput }) => (isOutput ? `${name}.forEach((value) => console.log(value));` : [])),
      "}",
    ];
  };
  return [
    "declare const console: { log(...values: number[]): void };",
    ...new Set(calls.map(({ prefix }) => `import * as ${prefix} from "./${prefix}";`)),
    ...calls.flatMap(run),
  ];
}
