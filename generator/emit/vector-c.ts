// Prints kernel sets as C on the vector extensions of GCC and Clang, at the widest vectors that the compiler targets.
//
// Every cell goes through the same vector instructions: a run's last vector is filled from the padding behind it, and
// there is no scalar remainder loop. With contraction off, a result therefore does not depend on where a cell stands in
// a row, a thread or a rank.

import {
  argumentIndex,
  BRANCH,
  CALL_FIELDS,
  HEAD,
  JOB,
  ORDER,
  ORDER_KIND,
  type Variant,
} from "../../runtime/convention.ts";
import { CURSOR, CURSORS, JOB_LENGTH, MOVING_CURSORS } from "../../runtime/program.ts";
import { LIBRARY_FUNCTIONS, type Node } from "../graph/graph.ts";
import type { Kernel, KernelSet } from "../kernel/kernel.ts";
import { DEFINE_EXPORT } from "./c-export.ts";
import { describeKernel, halfway, kernelBody, type LoopSyntax } from "./loops.ts";
import { isCondition } from "./statements.ts";

export const VECTOR_FLAGS = ["-O2", "-ffp-contract=off", "-fno-math-errno"];

/** Values that one loop of a kernel may leave on the stack for the next. More would cost more than the split saves. */
const MOST_HANDED = 16;

/** Statements in a repeat that gains by unrolling. Longer ones would crowd the instruction cache. */
const MOST_UNROLLED = 40;

const PRELUDE = `#include <math.h>
#include <stdint.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

#if defined(WIDTH)
/* Given on the command line: plain vector extensions, at any width up to 8. */
#elif defined(__AVX512F__)
#include <immintrin.h>
#define WIDTH 8
#define NATIVE(name) _mm512_##name##_pd
#elif defined(__AVX2__) && defined(__FMA__)
#include <immintrin.h>
#define WIDTH 4
#define NATIVE(name) _mm256_##name##_pd
#else
#define WIDTH 2
#endif

typedef double Vector __attribute__((vector_size(8 * WIDTH)));
typedef double Unaligned __attribute__((vector_size(8 * WIDTH), aligned(8), may_alias));
typedef int64_t Bits __attribute__((vector_size(8 * WIDTH)));

#define INLINE static inline __attribute__((always_inline, unused))
#define LANES(expression) Vector r = {0}; for (int l = 0; l < WIDTH; l++) r[l] = expression; return r;

INLINE Vector all(double x) { return x - (Vector){0}; }
INLINE Vector load(const double *at) { return *(const Unaligned *)at; }
INLINE void store(double *at, Vector x) { *(Unaligned *)at = x; }
#if defined(NATIVE) && WIDTH == 8
/* AVX-512 keeps a condition in bits, which compilers do not always find from a vector of them. */
typedef __mmask8 Mask;
#define COMPARE(a, sign, predicate, b) _mm512_cmp_pd_mask(a, b, predicate)
#else
typedef Bits Mask;
#define COMPARE(a, sign, predicate, b) (Mask)((a) sign (b))
#endif
typedef union { Vector asVector; Mask asMask; } Either;
INLINE Mask v_less(Vector a, Vector b) { return COMPARE(a, <, _CMP_LT_OQ, b); }
INLINE Mask v_lessEqual(Vector a, Vector b) { return COMPARE(a, <=, _CMP_LE_OQ, b); }
INLINE Mask v_equal(Vector a, Vector b) { return COMPARE(a, ==, _CMP_EQ_OQ, b); }
INLINE Mask v_and(Mask a, Mask b) { return a & b; }
INLINE Mask v_or(Mask a, Mask b) { return a | b; }
INLINE Mask v_not(Mask a) { return ~a; }

#if defined(NATIVE) && WIDTH == 8
INLINE Vector v_select(Mask c, Vector a, Vector b) { return _mm512_mask_blend_pd(c, b, a); }
#elif defined(NATIVE)
INLINE Vector v_select(Mask c, Vector a, Vector b) { return NATIVE(blendv)(b, a, (Vector)c); }
#else
INLINE Vector v_select(Mask c, Vector a, Vector b) { return (Vector)((c & (Mask)a) | (~c & (Mask)b)); }
#endif
INLINE Vector v_abs(Vector a) { return (Vector)((Bits)a & INT64_MAX); }

#if defined(NATIVE)
INLINE Vector v_fma(Vector a, Vector b, Vector c) { return NATIVE(fmadd)(a, b, c); }
INLINE Vector v_sqrt(Vector a) { return NATIVE(sqrt)(a); }
INLINE Vector v_min(Vector a, Vector b) { return NATIVE(min)(a, b); }
INLINE Vector v_max(Vector a, Vector b) { return NATIVE(max)(a, b); }
#else
#if defined(__aarch64__) && WIDTH == 2
#include <arm_neon.h>
INLINE Vector v_fma(Vector a, Vector b, Vector c) { return vfmaq_f64(c, a, b); }
INLINE Vector v_sqrt(Vector a) { return vsqrtq_f64(a); }
#else
INLINE Vector v_fma(Vector a, Vector b, Vector c) { return a * b + c; }
INLINE Vector v_sqrt(Vector a) { LANES(sqrt(a[l])) }
#endif
INLINE Vector v_min(Vector a, Vector b) { return v_select(v_less(a, b), a, b); }
INLINE Vector v_max(Vector a, Vector b) { return v_select(v_less(b, a), a, b); }
#endif

${LIBRARY_FUNCTIONS.map((name) => `INLINE Vector v_${name}(Vector a) { LANES(${name}(a[l])) }`).join("\n")}
INLINE Vector v_pow(Vector a, Vector b) { LANES(pow(a[l], b[l])) }
INLINE Vector v_atan2(Vector a, Vector b) { LANES(atan2(a[l], b[l])) }

INLINE double scalar_max(double a, double b) { return a > b ? a : b; }
INLINE double v_largest(Vector a) {
#if defined(NATIVE) && WIDTH == 8
  return _mm512_reduce_max_pd(a);
#else
  double largest = a[0];
  for (int l = 1; l < WIDTH; l++) largest = scalar_max(a[l], largest);
  return largest;
#endif
}
/* Lanes past the last cell must not count. */
INLINE Vector v_raise(Vector running, Vector x, intptr_t left) {
  static const double lane[8] = {0, 1, 2, 3, 4, 5, 6, 7};
  return v_max(left >= WIDTH ? x : v_select(v_less(load(lane), all(left)), x, running), running);
}
INLINE int v_any(Vector x, intptr_t left) {
  const Mask above = v_less(all(0), v_raise(all(0), x, left));
#if defined(NATIVE) && WIDTH == 8
  return above != 0;
#elif defined(NATIVE)
  return NATIVE(movemask)((Vector)above) != 0;
#else
  int64_t any = 0;
  for (int l = 0; l < WIDTH; l++) any |= above[l];
  return any != 0;
#endif
}

/* Hides the pointer's progress. Otherwise compilers keep one running pointer per line, and run out of registers. */
#define STEP(pointer, by) pointer += by; __asm__("" : "+r"(pointer))
#define PARAMETERS double *memory, const int32_t *args, const int32_t *cursors, intptr_t cells
`;

/** The native twin of the runtime's `interpret`. */
const interpreter = (names: readonly string[]): string => `
${DEFINE_EXPORT}

static void (*const kernels[])(PARAMETERS) = {${names.join(", ")}};

static void run(double *memory, const int32_t *call, const int32_t *cursors, intptr_t cells) {
  for (; call[${HEAD.length}] > 0; call += call[${HEAD.length}]) {
    if (call[${HEAD.variant}] != ${BRANCH.variant}) {
      kernels[call[${HEAD.variant}]](memory, call + ${HEAD.names.length}, cursors, cells);
      continue;
    }
    /* A branch goes by whole vectors. */
    const double *const guard = memory + call[${BRANCH.guard}] + cursors[${CURSOR.tile}];
    for (intptr_t from = 0, to; from < cells; from = to) {
      const int holds = v_any(load(guard + from), cells - from);
      for (to = from + WIDTH; to < cells && v_any(load(guard + to), cells - to) == holds;) to += WIDTH;
      int32_t moved[${CURSORS}];
      for (int c = 0; c < ${CURSORS}; c++) moved[c] = cursors[c] + (c < ${MOVING_CURSORS} ? from : 0);
      const int32_t *const program = call + (holds ? ${BRANCH.length} : call[${BRANCH.otherwise}]);
      run(memory, program, moved, (to < cells ? to : cells) - from);
    }
  }
}

static void work(double *memory, const int32_t *code, const int32_t *jobs, int32_t from, int32_t to) {
  for (; from < to && jobs[from + ${JOB.cells}] > 0; from += ${JOB_LENGTH}) {
    const int32_t *const job = jobs + from;
    int32_t cursors[${CURSORS}];
    for (int c = 0; c < ${CURSORS}; c++) cursors[c] = code[c] + job[${JOB.names.length} + c];
    for (int32_t left = job[${JOB.cells}]; left > 0; left -= TILE) {
      cursors[${CURSOR.tile}] = 0;
      run(memory, code + code[job[${JOB.slot}]], cursors, left < TILE ? left : TILE);
      for (int c = 0; c < ${MOVING_CURSORS}; c++) cursors[c] += TILE;
    }
  }
}

static void copy(double *memory, const int32_t *order) {
  const intptr_t distance = order[${ORDER.from}] - order[${ORDER.into}];
  const double *const factors = memory + order[${ORDER.factors}];
  for (intptr_t n = 0; n < order[${ORDER.count}]; n++) {
    double *into = memory + order[${ORDER.into}] + n * order[${ORDER.stride}];
    for (int p = 0; p < order[${ORDER.planes}]; p++, into += order[${ORDER.pitch}]) *into = factors[p] * into[distance];
  }
}

EXPORT int32_t hweno_execute(double *memory, int32_t *code, const int32_t *jobs, const int32_t *orders, int32_t at,
                             int32_t end) {
#ifdef __x86_64__
  /* Ahead of a shock the disturbances fade through the subnormal numbers, below 1e-307, where x86 is slow: flush them. */
  const unsigned mode = __builtin_ia32_stmxcsr();
  __builtin_ia32_ldmxcsr(mode | 0x8040);
#endif
  for (; at < end; at += ${ORDER.names.length}) {
    const int32_t *const order = orders + at;
    const int32_t kind = order[${ORDER.kind}], into = order[${ORDER.into}], from = order[${ORDER.from}];
    if (kind == ${ORDER_KIND.set}) code[into] = from;
    else if (kind == ${ORDER_KIND.work}) work(memory, code, jobs, from, into);
    else if (kind == ${ORDER_KIND.copy}) copy(memory, order);
    else if (kind == ${ORDER_KIND.raise}) {
      for (int n = 0; n < order[${ORDER.count}]; n++) memory[into + n] = scalar_max(memory[into + n], memory[from + n]);
    } else if (kind == ${ORDER_KIND.errand} || memory[from] > 0) break;
  }
#ifdef __x86_64__
  __builtin_ia32_ldmxcsr(mode);
#endif
  return at;
}

/* Gives the distance to the first cache line. A stage reads from too many pages at once for the processor to keep their
   addresses, unless the pages are huge. */
EXPORT int32_t hweno_adopt(char *memory, int64_t bytes) {
#ifdef MADV_HUGEPAGE
  const int64_t page = 1 << 21, lead = -(uintptr_t)memory % page;
  if (bytes >= lead + page) madvise(memory + lead, (bytes - lead) / page * page, MADV_HUGEPAGE);
#endif
  return -(uintptr_t)memory % 64;
}
`;

const typeOf = (node: Node): string => (isCondition(node) ? "Mask" : "Vector");

const syntax: LoopSyntax = {
  fused: true,
  literal: (value) => `all(${Number.isFinite(value) ? value.toExponential() : "INFINITY"})`,
  call: (op, args) => `v_${op}(${args.join(", ")})`,
  infinity: "all(INFINITY)",
  ofCall: (field) => `args[${CALL_FIELDS.indexOf(field)}]`,
  ofOperand: (_, position, field) => `args[${argumentIndex(position, field)}]`,
  line: ({ line }) => `${line}`,
  integer: (name, expression) => `const intptr_t ${name} = ${expression};`,
  operand: (name, index) => `double *const ${name} = memory + (${index});`,
  stepper: (name, address) => `double *${name} = ${address};`,
  step: (name, by) => `STEP(${name}, ${by});`,
  number: (address) => `*(${address})`,
  value: ({ node, name, expression }, changing) =>
    `${changing ? "" : "const "}${typeOf(node)} ${name} = ${expression};`,
  load: (address, uniform) => (uniform ? `all(*(${address}))` : `load(${address})`),
  prefetch: (address) => `__builtin_prefetch(${address});`,
  store: (address, value) => `store(${address}, ${value});`,
  cellLoop: "for (intptr_t i = 0; i < cells; i += WIDTH) {",
  repeatLoop: (statements) =>
    `${statements > MOST_UNROLLED ? "" : '_Pragma("GCC unroll 4") '}for (intptr_t left = repeats; left > 0; left--) {`,
  raise: (running, value) => `v_raise(${running}, ${value}, cells - i)`,
  largest: (running) => `v_largest(${running})`,
  scalarMax: (a, b) => `scalar_max(${a}, ${b})`,
};

/** The whole body is printed twice, and the compiler drops from each loop what its results do not need. */
function inTwoLoops(kernel: Kernel, tile: number, handed: readonly Node[]): string[] {
  const first: LoopSyntax = {
    ...syntax,
    value: (statement, changing) =>
      syntax.value(statement, changing) +
      (handed.includes(statement.node) ? ` Next++->as${typeOf(statement.node)} = ${statement.name};` : ""),
    store: () => ";",
  };
  const second: LoopSyntax = {
    ...syntax,
    value({ node, name, expression }, changing) {
      const taken = `Next++->as${typeOf(node)}`;
      return syntax.value({ node, name, expression: handed.includes(node) ? taken : expression }, changing);
    },
  };
  return [
    `Either Handed[${handed.length} * TILE / WIDTH * ${syntax.ofCall("repeats")}];`,
    ...[first, second].flatMap((half) => [
      "{",
      "  Either *Next = Handed;",
      ...kernelBody(kernel, tile, half, handed).map((line) => `  ${line}`),
      "}",
    ]),
  ];
}

function bodyOf(kernel: Kernel, tile: number): string[] {
  const handed = kernel.stores.some(({ mode }) => mode === "raise") ? [] : halfway(kernel);
  const splits = handed.length > 0 && handed.length <= MOST_HANDED;
  return splits ? inTwoLoops(kernel, tile, handed) : kernelBody(kernel, tile, syntax);
}

const printed = new WeakMap<Kernel, string>();

function printKernel(kernel: Kernel, tile: number): string {
  const text =
    printed.get(kernel) ??
    [
      `/* ${describeKernel(kernel).join("\n   ")} */`,
      `INLINE void kernel_${kernel.name}(PARAMETERS) {`,
      ...bodyOf(kernel, tile).map((line) => `  ${line}`),
      "}\n",
    ].join("\n");
  printed.set(kernel, text);
  return text;
}

/** With repeat counts and distances constant, addresses fold into the instructions. */
function printVariant({ kernel, args }: Variant, name: string): string {
  const values = args.map((value, k) => value ?? `args[${k}]`).join(", ");
  return `static void ${name}(PARAMETERS) { kernel_${kernel}(memory, (const int32_t[]){${values}}, cursors, cells); }`;
}

/** One translation unit, with the variants that a run calls, numbered in order. No name of the user's enters it. */
export function printVectorC(sets: readonly KernelSet[], variants: readonly Variant[]): string {
  const { tile } = sets[0].facts;
  const used = sets.flatMap((set) => set.kernels).filter(({ name }) => variants.some(({ kernel }) => kernel === name));
  const names = variants.map(({ kernel }, k) => `kernel_${kernel}_${k}`);
  return [
    PRELUDE,
    `#define TILE ${tile}`,
    ...used.map((kernel) => printKernel(kernel, tile)),
    ...variants.map((variant, k) => printVariant(variant, names[k])),
    interpreter(names),
  ].join("\n");
}
