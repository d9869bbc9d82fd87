// Times kernels in turn, in one process, and prints each one's best nanoseconds per cell and the mean square of its
// results. entries.h, which the bench writes, lists them.

#include <math.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#ifdef FORTRAN
#define STRIDED(name, n, first, step, gap, ...) \
  name(&(int){n}, &(int){first + 1}, &(int){step}, &(int){gap}, __VA_ARGS__)
#define GRID(name, n, ...) name(&(int){n}, &(int){n}, __VA_ARGS__)
typedef const int *Integer;
#else
#define STRIDED(name, ...) name(__VA_ARGS__)
#define GRID(name, n, ...) name(n, n, __VA_ARGS__)
typedef ptrdiff_t Integer;
#endif

enum { GHOST = 2, RUNS = 4, INPUT = 1 << 19, OUTPUT = 1 << 21 };
static double double_in[INPUT], double_out[OUTPUT];
static float float_in[INPUT], float_out[OUTPUT];

// A 1D stencil along one axis of a padded array of nx by ny by nz cells.
#define SWEEP(id, name, real, axis, nx, ny, nz) \
  void name(Integer, Integer, Integer, Integer, const real *, real *); \
  static double id(int check) { \
    const ptrdiff_t strides[] = {1, nx + 2 * GHOST, (nx + 2 * GHOST) * (ny + 2 * GHOST)}, cells = nx * ny * nz; \
    for (ptrdiff_t k = 0; k < nz; k++) { \
      for (ptrdiff_t j = 0; j < ny; j++) { \
        const ptrdiff_t first = (k + GHOST) * strides[2] + (j + GHOST) * strides[1] + GHOST; \
        STRIDED(name, nx, first, strides[axis], cells, real##_in, real##_out + (k * ny + j) * nx); \
      } \
    } \
    double squares = 0; \
    for (ptrdiff_t i = 0; check && i < 2 * cells; i++) squares += real##_out[i] * real##_out[i]; \
    return check ? squares / (2 * cells) : cells; \
  }

// HWENO-U on n by n cells.
#define SQUARE(id, name, n) \
  void name(Integer, Integer, const double *, const double *, const double *, double *, double *); \
  static double id(int check) { \
    const ptrdiff_t field = (n + 2) * (n + 2); \
    GRID(name, n, double_in, double_in + field, double_in + 2 * field, double_out + 2 * n * n, double_out); \
    return check ? double_out[0] * double_out[0] : n * n; \
  }

// The same row by row, with the outputs one cache line further apart.
#define PADDED(id, name, n) \
  void name(Integer, Integer, Integer, Integer, const double *, const double *, const double *, double *, double *); \
  static double id(int check) { \
    const ptrdiff_t field = (n + 2) * (n + 2), gap = n * n + 8; \
    for (ptrdiff_t j = 0; j < n; j++) { \
      double *row = double_out + j * n; \
      STRIDED(name, n, (j + 1) * (n + 2) + 1, n + 2, gap, double_in, double_in + field, double_in + 2 * field, \
              row + 2 * gap, row); \
    } \
    return check ? double_out[0] * double_out[0] : n * n; \
  }

#include "entries.h"

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return 1e9 * t.tv_sec + t.tv_nsec;
}

int main(int count, char **arguments) {
  enum { COUNT = sizeof ENTRIES / sizeof *ENTRIES };
  const int rounds = count > 1 ? atoi(arguments[1]) : 1;
  double best[COUNT];
  // Waves with a jump here and there.
  for (int i = 0; i < INPUT; i++) float_in[i] = double_in[i] = sin(0.3 * i) + (i % 53 > 20);
  for (int round = 0; round < rounds; round++) {
    for (int k = 0; k < COUNT; k++) {
      // It takes a few runs for the caches to forget what ran before.
      for (int run = 0; run < RUNS; run++) {
        const double start = now(), cells = ENTRIES[k](0), cost = (now() - start) / cells;
        if (round + run == 0 || cost < best[k]) best[k] = cost;
      }
    }
  }
  for (int k = 0; k < COUNT; k++) printf("%g %.17g\n", best[k], ENTRIES[k](1));
}
