// WENO5 as a careful programmer writes it from the papers: both faces in one pass, with the β shared between them.
//
// Compilers differ in which spelling they vectorise, so this is compiled once for each, with its NAME, STEP,
// RESTRICT and JS or Z defined. The bench takes the fastest.

#include <math.h>
#include <stddef.h>

static inline double square(double x) { return x * x; }

// The value on the face that lies towards e, from the weights of the stencils that begin at a, b and c.
static inline double face(double a, double b, double c, double d, double e, double w0, double w1, double w2) {
  return (w0 * (2 * a - 7 * b + 11 * c) + w1 * (-b + 5 * c + 2 * d) + w2 * (2 * c + 5 * d - e)) / (6 * (w0 + w1 + w2));
}

void NAME(ptrdiff_t n, ptrdiff_t first, ptrdiff_t step, ptrdiff_t gap, const double *RESTRICT u,
          double *RESTRICT values) {
  const double *q = u + first;
#ifdef __clang__
#pragma clang loop vectorize(assume_safety)
#else
#pragma GCC ivdep
#endif
  for (ptrdiff_t i = 0; i < n; i++) {
    const double a = q[i - 2 * STEP], b = q[i - STEP], c = q[i], d = q[i + STEP], e = q[i + 2 * STEP];
    const double b0 = 13.0 / 12 * square(a - 2 * b + c) + 0.25 * square(a - 4 * b + 3 * c);
    const double b1 = 13.0 / 12 * square(b - 2 * c + d) + 0.25 * square(b - d);
    const double b2 = 13.0 / 12 * square(c - 2 * d + e) + 0.25 * square(3 * c - 4 * d + e);
#if defined JS
    const double g0 = 1 / square(b0 + 1e-6), g1 = 1 / square(b1 + 1e-6), g2 = 1 / square(b2 + 1e-6);
#elif defined Z
    const double tau = fabs(b0 - b2);
    const double g0 = 1 + square(tau / (b0 + 1e-40));
    const double g1 = 1 + square(tau / (b1 + 1e-40));
    const double g2 = 1 + square(tau / (b2 + 1e-40));
#else
    // No textbook's: with its denominators multiplied out JS has two divisions, but overflows on data beyond 1e34.
    const double s0 = square(b0 + 1e-6), s1 = square(b1 + 1e-6), s2 = square(b2 + 1e-6);
    const double g0 = s1 * s2, g1 = s0 * s2, g2 = s0 * s1;
#endif
    values[i] = face(e, d, c, b, a, 0.1 * g2, 0.6 * g1, 0.3 * g0);
    values[i + gap] = face(a, b, c, d, e, 0.1 * g0, 0.6 * g1, 0.3 * g2);
  }
}
